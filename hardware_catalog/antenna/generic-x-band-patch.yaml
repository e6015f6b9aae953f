format: 1
kind: antenna
description: Single X-band patch with a wide beam.
suits: [1U, 1.5U, 2U, 3U, 6U, 12U, 16U]
mass: 10 g
size: [30 mm, 30 mm, 5 mm]
band: X
gain: 6 dBi
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, band, gain]
