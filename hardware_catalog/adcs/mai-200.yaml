format: 1
kind: adcs
description: Three reaction wheels and magnetorquers, with a magnetometer. No longer sold.
manufacturer: Maryland Aerospace
suits: [3U, 6U]
mass: 930 g
size: [100 mm, 100 mm, 78.74 mm]
power: {active: 3.5 W, peak: 6 W}
momentum_capacity: 10.8 mNms
torque: 0.625 mNm
dipole: 0.1 A m2
source: >-
  Second-hand, from a public transcription of
  https://www.cubesatkit.com/docs/datasheet/DS_CSK_ADACS_634-00458-A.pdf (the original was not
  opened). No dipole was transcribed.
assumed: [dipole]
