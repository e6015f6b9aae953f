format: 1
kind: adcs
description: Three reaction wheels, magnetorquers and a star tracker for 3U.
manufacturer: Blue Canyon Technologies
suits: [3U, 6U]
mass: 890 g
size: [100 mm, 100 mm, 50 mm]
power: 2.5 W
momentum_capacity: 15 mNms
torque: 5 mNm
max_slew_rate: 10 deg/s
dipole: 0.2 A m2
source: >-
  Second-hand, from a public transcription of
  https://www.bluecanyontech.com/wp-content/uploads/ADCS-2026.pdf (the original was not opened).
  Its draw and dipole are not stated.
assumed: [power, dipole]
