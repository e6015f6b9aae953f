format: 1
kind: radio
description: Half-duplex UHF transceiver.
manufacturer: GomSpace
suits: [1U, 1.5U, 2U, 3U, 6U, 12U, 16U]
mass: 24.5 g
size: [40 mm, 70 mm, 10 mm]
band: UHF
data_rate: 38.4 kbit/s
power: {idle: 0.2 W, transmit: 3 W}
rf_power: 30 dBm
frequency: 435 MHz
required_ebn0: 10.4 dB
receiver: true
duplex: half
source: >-
  Second-hand, from a public transcription of NASA's State of the Art of Small Spacecraft
  Technology (2026, Table 9-3): the mass, rate, output and band. Some GomSpace datasheets are
  marked confidential, so none is used: the other values are round and assumed. Its top rate needs
  more than a 25 kHz channel. The Eb/N0 is for uncoded GMSK.
assumed: [size, power, required_ebn0]
