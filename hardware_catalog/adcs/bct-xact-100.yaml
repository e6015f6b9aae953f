format: 1
kind: adcs
description: Reaction wheels, magnetorquers and a star tracker for 12U. The wheels mount outside it.
manufacturer: Blue Canyon Technologies
suits: [6U, 12U, 16U]
mass: 1813 g
size: [100 mm, 100 mm, 50 mm]
stack_height: 100 mm
power: 4 W
momentum_capacity: 100 mNms
torque: 6 mNm
max_slew_rate: 10 deg/s
dipole: 0.5 A m2
source: >-
  Second-hand, from a public transcription of
  https://www.bluecanyontech.com/wp-content/uploads/ADCS-2026.pdf (the original was not opened).
  Its draw and dipole are not stated. The mass, with three wheels and three magnetorquers, is from
  NASA's State of the Art of Small Spacecraft Technology (2024, Table 5-2); the vendor's 520 g and
  1 kg of wheels do not mention magnetorquers. The size is the electronics', and the stack height
  leaves room for the rest.
assumed: [stack_height, power, dipole]
