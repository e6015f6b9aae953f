format: 1
kind: adcs
description: Three reaction wheels, magnetorquers and a star tracker for 6U to 12U, with the largest wheels.
manufacturer: AAC Hyperion
suits: [6U, 12U, 16U]
mass: 1700 g
size: [95.4 mm, 95.9 mm, 67.3 mm]
power: {idle: 0.9 W, active: 2 W, peak: 5 W}
momentum_capacity: 30 mNms
torque: 2 mNm
dipole: 0.5 A m2
source: >-
  Second-hand, from a public transcription of
  https://www.aac-clyde.space/wp-content/uploads/2021/11/iADCS400-1.pdf (the original was not
  opened). The datasheet contradicts itself on momentum; 30 mNms is its text's figure.
assumed: [momentum_capacity]
