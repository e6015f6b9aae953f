format: 1
kind: adcs
description: Three magnetorquers and a magnetometer, with no reaction wheels.
suits: [1U, 1.5U, 2U, 3U, 6U]
mass: 200 g
size: [90 mm, 96 mm, 17 mm]
power: 0.2 W
dipole: 0.2 A m2
torquer_power: 1 W
wheels: 0
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, power, dipole, torquer_power]
