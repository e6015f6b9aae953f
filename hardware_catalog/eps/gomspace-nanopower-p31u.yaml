format: 1
kind: eps
description: Power board for up to 30 W, with no battery.
manufacturer: GomSpace
suits: [1U, 1.5U, 2U, 3U]
mass: 100 g
size: [90 mm, 95 mm, 15 mm]
output_limit: 30 W
power: 0.2 W
source: >-
  Second-hand, from a public transcription of NASA's State of the Art of Small Spacecraft
  Technology (2026, Table 3-8): the mass, the peak output and a volume of 127 cm3. Some GomSpace
  datasheets are marked confidential, so none is used: the other values are round and assumed.
assumed: [size, power]
