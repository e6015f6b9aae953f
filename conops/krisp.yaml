format: 1
description: The six modes of the KRISP ice sounder.
source: >-
  Miller, Feasibility Assessment of an Uncontrolled Nanosatellite Constellation Mission for Radar
  Depth Sounding of Ice Sheets (2022), section 3.4.2 and Table 3.5. The thresholds are from his
  published simulation settings. His 25 Wh, 78 Wh and 32 GB are written as fractions of the 80 Wh
  battery and the 32 GB store, so that they suit other hardware too. The end of a momentum dump
  and the attitude in Critical are assumed.
modes:
  - name: detumble
    description: Stop the spin left by the deployer.
    priority: 0
    enter: tumbling
    pointing: tumble
    tasks: [detumble, downlink]

  - name: critical
    description: Do only what is vital, and wait for the ground.
    priority: 0
    enter: fault
    pointing: sun

  - name: momentum_dump
    description: Unload the reaction wheels with the magnetorquers.
    priority: 1
    enter: momentum >= 10 mNms
    exit: momentum <= 1 mNms
    pointing: nadir_sun_yaw
    tasks: [dump_momentum]

  - name: low_power
    description: Face the Sun and recharge, with the radar off.
    priority: 2
    enter: battery_soc < 31.25 %
    exit: battery_soc > 97.5 %
    pointing: sun
    tasks: [downlink]

  - name: data_purge
    description: Empty the store, with the radar off.
    priority: 3
    enter: storage_fill >= 100 %
    exit: data_stored <= 0.05 GB
    pointing: nadir_sun_yaw
    tasks: [downlink]

  - name: nominal
    description: Sound the ice, and send data at every contact.
    priority: 5
    pointing: nadir_sun_yaw
    tasks: [downlink, payload]
