format: 1
kind: radio
description: PocketQube UHF transceiver.
suits: [1P, 2P, 3P]
mass: 15 g
size: [42 mm, 42 mm, 8 mm]
band: UHF
data_rate: 1.2 kbit/s
power: {idle: 0.04 W, transmit: 0.5 W}
rf_power: 20 dBm
frequency: 437 MHz
required_ebn0: 13.4 dB
receiver: true
source: >-
  No product: round values for an early study. Replace it with a real part before buying. The
  Eb/N0 is for uncoded FSK with non-coherent detection.
assumed: [mass, size, band, data_rate, power, rf_power, frequency, required_ebn0, receiver]
