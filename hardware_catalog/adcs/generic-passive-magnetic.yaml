format: 1
kind: adcs
description: Permanent magnet and hysteresis rods, which align one axis with the Earth's field.
suits: [1U, 1.5U, 2U, 3U]
mass: 30 g
size: [80 mm, 80 mm, 5 mm]
power: 0 W
wheels: 0
magnet: 0.3 A m2
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, magnet]
