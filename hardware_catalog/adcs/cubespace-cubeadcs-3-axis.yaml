format: 1
kind: adcs
description: Three reaction wheels, three magnetorquers and star trackers, as chosen for KRISP.
manufacturer: CubeSpace
suits: [3U, 6U]
cost: 37400 USD
mass: 554 g
size: [90 mm, 96 mm, 75 mm]
power: {active: 2.3 W, peak: 5.6 W}
momentum_capacity: 10 mNms
torque: 3 mNm
dipole: 0.1 A m2
torquer_power: 0.75 W
source: >-
  Second-hand, from Miller, Feasibility Assessment of an Uncontrolled Nanosatellite Constellation
  Mission for Radar Depth Sounding of Ice Sheets (2022), Tables 3.10, 3.12, A.1 and A.2. The wheel
  and magnetorquer values are from the author's published simulation settings
  (github.com/gamer10bm/Dissertation_Code), not from the vendor.
assumed: [momentum_capacity, torque, dipole, torquer_power]
