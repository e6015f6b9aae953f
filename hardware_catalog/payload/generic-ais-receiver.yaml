format: 1
kind: payload
description: Receiver for ship identification messages.
suits: [1U, 1.5U, 2U, 3U, 6U, 12U, 16U]
mass: 180 g
size: [90 mm, 96 mm, 15 mm]
power: {idle: 0 W, active: 1.4 W}
data_rate: 4 kbit/s
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, power, data_rate]
