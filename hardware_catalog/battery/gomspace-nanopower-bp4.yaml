format: 1
kind: battery
description: Four lithium-ion cells of 3000 mAh, as 2S2P.
manufacturer: GomSpace
suits: [1U, 1.5U, 2U, 3U, 6U]
mass: 255 g
size: [90 mm, 90 mm, 25 mm]
capacity: 43 Wh
discharge_limit: 28.8 W
heater_power: 5 W
source: >-
  Second-hand, from a public transcription of NASA's State of the Art of Small Spacecraft
  Technology (2026, Table 3-5): 6 Ah, 4 A and 168.8 Wh/kg, taken at 7.2 V. Some GomSpace datasheets
  are marked confidential, so none is used: the other values are round and assumed. Without a
  thermal model the heater runs through every eclipse, which overstates its use.
assumed: [size, heater_power]
