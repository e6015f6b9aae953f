format: 1
kind: eps
description: Power system for 6U and above, with no battery.
manufacturer: GomSpace
suits: [6U, 12U, 16U]
mass: 360 g
size: [90 mm, 95 mm, 40 mm]
output_limit: 300 W
power: 1.5 W
source: >-
  Second-hand, from a public transcription of NASA's State of the Art of Small Spacecraft
  Technology (2026, Table 3-8): the peak output, and the smallest stack of 360 to 610 g and 350 to
  586 cm3. Some GomSpace datasheets are marked confidential, so none is used: the other values are
  round and assumed.
assumed: [size, power]
