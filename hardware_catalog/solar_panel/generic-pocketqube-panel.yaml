format: 1
kind: solar_panel
description: Body panel for a PocketQube 1P face.
suits: [1P, 2P, 3P]
mass: 10 g
size: [45 mm, 45 mm, 2 mm]
peak_power: 0.5 W
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, peak_power]
