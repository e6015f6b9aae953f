format: 1
kind: structure
description: PocketQube 3P frame.
suits: [3P]
mass: 130 g
size: [50 mm, 50 mm, 178 mm]
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size]
