format: 1
kind: payload
description: One phase-locked UHF element of a distributed array. Its data is its ranging log.
suits: [1P, 2P, 3P]
mass: 20 g
size: [42 mm, 42 mm, 8 mm]
power: {idle: 0.01 W, active: 0.6 W}
data_rate: 400 bit/s
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, power, data_rate]
