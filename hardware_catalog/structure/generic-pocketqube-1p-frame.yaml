format: 1
kind: structure
description: PocketQube 1P frame.
suits: [1P]
mass: 45 g
size: [50 mm, 50 mm, 50 mm]
source: >-
  No product: round values for an early study. Replace it with a real part before buying. The 50
  mm cube is from The PocketQube Standard (Alba Orbital, TU Delft and GAUSS).
assumed: [mass]
