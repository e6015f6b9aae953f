format: 1
kind: radio
description: L-band modem for short messages through a relay network, with its antenna built in.
suits: [2P, 3P, 1U, 1.5U, 2U, 3U, 6U, 12U, 16U]
mass: 60 g
size: [45 mm, 45 mm, 15 mm]
band: L
data_rate: 2.4 kbit/s
power: {idle: 0.05 W, transmit: 2 W}
rf_power: 0.5 W
frequency: 1620 MHz
required_ebn0: 4.5 dB
receiver: true
antenna_gain: 0 dBi
source: >-
  No product: round values for an early study. Replace it with a real part before buying. The
  Eb/N0 is for QPSK with a convolutional code of rate 1/2.
assumed: [mass, size, band, data_rate, power, rf_power, frequency, required_ebn0, receiver,
  antenna_gain]
