format: 1
kind: obc
description: Data recorder.
suits: [1U, 1.5U, 2U, 3U, 6U, 12U, 16U]
mass: 80 g
size: [90 mm, 96 mm, 12 mm]
power: 0.5 W
storage: 128 GB
processor: false
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, power, storage]
