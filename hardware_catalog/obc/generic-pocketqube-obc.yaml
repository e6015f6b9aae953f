format: 1
kind: obc
description: PocketQube computer.
suits: [1P, 2P, 3P]
mass: 15 g
size: [42 mm, 42 mm, 8 mm]
power: 0.03 W
storage: 64 MB
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, power, storage]
