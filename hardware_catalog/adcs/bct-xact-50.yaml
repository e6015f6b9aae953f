format: 1
kind: adcs
description: Three reaction wheels, magnetorquers and a star tracker for 6U.
manufacturer: Blue Canyon Technologies
suits: [6U, 12U]
mass: 1230 g
size: [100 mm, 100 mm, 75.4 mm]
power: 3 W
momentum_capacity: 50 mNms
torque: 6 mNm
max_slew_rate: 10 deg/s
dipole: 0.3 A m2
source: >-
  Second-hand, from a public transcription of
  https://www.bluecanyontech.com/wp-content/uploads/ADCS-2026.pdf (the original was not opened).
  Its draw and dipole are not stated.
assumed: [power, dipole]
