format: 1
kind: adcs
description: Three reaction wheels, magnetorquers and a star tracker for 3U, with the largest wheels.
manufacturer: AAC Hyperion
suits: [2U, 3U]
mass: 470 g
size: [90 mm, 95 mm, 32 mm]
power: {idle: 1.15 W, active: 1.4 W, peak: 4.5 W}
momentum_capacity: 6 mNms
torque: 0.1 mNm
dipole: 0.2 A m2
source: >-
  Second-hand, from a public transcription of
  https://www.aac-clyde.space/wp-content/uploads/2021/11/iADCS200.pdf (the original was not
  opened). The torque is that of its RW210 wheels in NASA's State of the Art of Small Spacecraft
  Technology (2024, Table 5-3). No dipole was transcribed.
assumed: [dipole]
