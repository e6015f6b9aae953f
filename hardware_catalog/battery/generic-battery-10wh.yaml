format: 1
kind: battery
description: Lithium-ion pack with a heater.
suits: [1U, 1.5U, 2U, 3U]
mass: 130 g
size: [90 mm, 96 mm, 20 mm]
capacity: 10 Wh
discharge_limit: 20 W
heater_power: 0.4 W
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, capacity, discharge_limit, heater_power]
