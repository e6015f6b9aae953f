format: 1
kind: adcs
description: Three small reaction wheels and magnetorquers for 2U and 3U, first generation.
manufacturer: CubeSpace
suits: [2U, 3U]
cost: 37000 USD
mass: 500 g
size: [90 mm, 96 mm, 57 mm]
power: 1.5 W
momentum_capacity: 1.77 mNms
torque: 0.2 mNm
dipole: 0.24 A m2
source: >-
  Second-hand, from a public transcription of
  https://www.cubesatshop.com/wp-content/uploads/2023/05/GEN-1-ADCS-Jan-2023-web.pdf (the original
  was not opened). The mass is an upper bound and the price is 2023's. The momentum and dipole are
  from a second transcription. Its draw and torque are not stated.
assumed: [power, torque]
