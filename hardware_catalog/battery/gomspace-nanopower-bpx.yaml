format: 1
kind: battery
description: Eight lithium-ion cells of 3000 mAh, as 4S2P.
manufacturer: GomSpace
suits: [3U, 6U, 12U, 16U]
mass: 500 g
size: [90 mm, 90 mm, 40 mm]
capacity: 86 Wh
discharge_limit: 57.6 W
heater_power: 5 W
source: >-
  Second-hand, from a public transcription of NASA's State of the Art of Small Spacecraft
  Technology (2026, Table 3-5): 6 Ah, 4 A and 172 Wh/kg, taken at 14.4 V. Some GomSpace datasheets
  are marked confidential, so none is used: the other values are round and assumed. Without a
  thermal model the heater runs through every eclipse, which overstates its use.
assumed: [size, heater_power]
