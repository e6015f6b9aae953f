format: 1
kind: eps
description: Power system with one input and one output module, and no battery.
manufacturer: GomSpace
suits: [3U, 6U, 12U, 16U]
mass: 200 g
size: [90 mm, 95 mm, 25 mm]
output_limit: 100 W
power: 0.6 W
source: >-
  Second-hand, from a public transcription of NASA's State of the Art of Small Spacecraft
  Technology (2026, Table 3-8): the peak output. Some GomSpace datasheets are marked confidential,
  so none is used: the other values are round and assumed.
assumed: [mass, size, power]
