format: 1
kind: radio
description: X-band transmitter.
suits: [3U, 6U, 12U, 16U]
mass: 280 g
size: [90 mm, 96 mm, 25 mm]
band: X
data_rate: 50 Mbit/s
power: 12 W
rf_power: 33 dBm
frequency: 8200 MHz
required_ebn0: 1.05 dB
receiver: false
source: >-
  No product: round values for an early study. Replace it with a real part before buying. The
  Eb/N0 is for DVB-S2 QPSK 1/2 (ETSI EN 302 307-1, Table 13), at 51 MBd.
assumed: [mass, size, band, data_rate, power, rf_power, frequency, required_ebn0, receiver]
