format: 1
kind: eps
description: PocketQube power board with one cell.
suits: [1P, 2P, 3P]
mass: 55 g
size: [42 mm, 42 mm, 15 mm]
capacity: 3 Wh
discharge_limit: 6 W
output_limit: 5 W
power: 0.02 W
solar_efficiency: 85 %
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, capacity, discharge_limit, output_limit, power, solar_efficiency]
