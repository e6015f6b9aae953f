format: 1
kind: other
description: Cables and fasteners for about 1U. Set count to the size.
suits: [1U, 1.5U, 2U, 3U, 6U, 12U, 16U]
mass: 60 g
stack_height: 0 mm
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, stack_height]
