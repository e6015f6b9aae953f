format: 1
kind: structure
description: 2U frame.
suits: [2U]
mass: 220 g
size: [100 mm, 100 mm, 227 mm]
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size]
