format: 1
kind: adcs
description: One reaction wheel. Three-axis control takes three, and magnetorquers besides.
manufacturer: Blue Canyon Technologies
suits: [2U, 3U, 6U]
mass: 130 g
size: [45 mm, 45 mm, 20 mm]
power: 0.6 W
momentum_capacity: 15 mNms
torque: 4 mNm
wheels: 1
source: >-
  Second-hand, from a public transcription of
  https://storage.googleapis.com/blue-canyon-tech-news/1/2019/10/BCT_DataSheet_Components_ReactionWheels_F2.pdf
  (the original was not opened). No draw or size was transcribed.
assumed: [size, power]
