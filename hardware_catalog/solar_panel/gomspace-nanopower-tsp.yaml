format: 1
kind: solar_panel
description: Sun-tracking deployable panel, model 2030-3P. Give its slot a tracking_axis.
manufacturer: GomSpace
suits: [6U, 12U, 16U]
mass: 750 g
size: [2 mm, 600 mm, 300 mm]
peak_power: 45 W
deployed: true
source: >-
  Datasheet, GomSpace NanoPower TSP 2030-3P flyer. The power is approximate, when new. The vendor's
  mass is quoted as 885 g in 2026. The drive's draw is not stated. The same 45 W, at 60 W/kg, is in
  NASA's State of the Art of Small Spacecraft Technology (2024, Table 3-2). The size is that of the
  whole panel, taken as three leaves of 200 by 300 mm.
assumed: [size]
