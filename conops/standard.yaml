format: 1
description: A starting point for a three-axis spacecraft with reaction wheels, magnetorquers and a data store.
source: >-
  The modes follow those of KRISP (Miller, 2022). The thresholds are assumed, and are shares so
  that they suit any battery, store and wheels.
modes:
  - name: detumble
    description: Stop the spin left by the deployer.
    priority: 0
    enter: tumbling
    pointing: tumble
    tasks: [detumble, downlink]

  - name: critical
    description: Face the Sun after a fault, and wait for the ground.
    priority: 1
    enter: fault
    pointing: sun

  - name: momentum_dump
    description: Unload the reaction wheels with the magnetorquers.
    priority: 2
    enter: momentum_fill >= 80 %
    exit: momentum_fill <= 20 %
    pointing: nadir_sun_yaw
    tasks: [dump_momentum, downlink]

  - name: low_power
    description: Face the Sun and recharge, with the payload stopped.
    priority: 3
    enter: battery_soc < 50 %
    exit: battery_soc > 90 %
    pointing: sun
    tasks: [downlink]

  - name: data_purge
    description: Make room in the store, with the payload stopped.
    priority: 4
    enter: storage_fill >= 95 %
    exit: storage_fill <= 50 %
    pointing: nadir_sun_yaw
    tasks: [downlink]

  - name: nominal
    description: Run the payload over its targets, and send data at every contact.
    priority: 5
    pointing: nadir_sun_yaw
    tasks: [downlink, payload]
