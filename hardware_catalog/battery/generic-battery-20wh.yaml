format: 1
kind: battery
description: Lithium-ion pack with a heater.
suits: [1U, 1.5U, 2U, 3U, 6U]
mass: 200 g
size: [90 mm, 96 mm, 20 mm]
capacity: 20 Wh
discharge_limit: 40 W
heater_power: 0.6 W
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, capacity, discharge_limit, heater_power]
