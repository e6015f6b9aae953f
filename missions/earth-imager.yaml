# A 6U imager at end of life (EOL) after three years, with every optional model switched on.
# The parts are from the catalog. Each value written in this file is assumed, and is typical of
# its kind: replace it with your own before you quote a result.
format: 1
name: earth-imager
description: A 6U multispectral imager with a ship-tracking receiver, after three years in orbit.
start: 2026-03-20T00:00:00Z
duration: 3 d
age: 3 yr
albedo: 30 %
unstated: typical  # for the few values that are not written here

spacecraft:
  imager:
    description: The camera looks along +Z, out of the end of the frame.
    center_of_pressure: [0 mm, 5 mm, -15 mm]
    residual_dipole: [0.005 A m2, 0.005 A m2, 0.01 A m2]
    initial: {battery_soc: 90 %, body_rate: 5 deg/s}  # it starts by recovering from a tumble
    thermal:
      model: network
      faces: {-X: clear_anodised}
      heater_on: 5 degC  # the battery's thermostat
      heater_off: 10 degC
      nodes: [{name: optics, heat_capacity: 500 J/K}]
      links: [{between: [optics, interior], conductance: 0.3 W/K}]
      heaters:
        - {name: optics_heater, node: optics, power: 3 W, heater_on: 4 degC, heater_off: 8 degC}
    housekeeping: {data_rate: 200 bit/s, queue: telemetry}
    queues:
      - {name: telemetry, priority: 0, bands: [L, S], drop: oldest}
      - {name: ships, priority: 1, bands: [S, X], drop: oldest}
      - {name: images, priority: 2, bands: [X], drop: newest}
      - {name: raw, priority: 3}  # it is processed on board, and never sent

    bill_of_materials:
      structure: {part: endurosat-6u-frame, maturity: off_the_shelf}
      harness: {part: generic-harness, count: 6, maturity: new}
      eps:
        part: aac-starbuck-nano-plus
        solar_efficiency: 92 %
        converter_efficiency: 90 %
        rails: [{name: 5v, voltage: 5 V, efficiency: 92 %, current_limit: 4.5 A}]
        maturity: off_the_shelf
      battery:
        part: gomspace-nanopower-bpx
        chemistry: li_ion
        series: 4
        parallel: 2
        charge_current: 2.4 A
        cell_charge_voltage: 4.15 V  # below full charge, for a longer life
        min_charge_temperature: 0 degC
        operating_temperature: [0 degC, 45 degC]
        discharge_limit: 80 W
        fade: 3 %/yr
        cycle_fade: 5 %  # in each 1,000 full cycles
        maturity: off_the_shelf
      right_wing: &wing
        part: endurosat-3u-single-deployable
        hinge: {face: +Y, edge: -Z, angle: 90 deg, leaves: 2}
        tracking_axis: +Y
        degradation: 2 %/yr
        temperature_coefficient: -0.25 %/K
        maturity: modified
      left_wing: {<<: *wing, hinge: {face: -Y, edge: -Z, angle: 90 deg, leaves: 2}}
      front_panel: {part: generic-3u-cell-panel, face: +X}
      rear_panel: {part: generic-3u-cell-panel, face: -X}
      obc: {part: aac-sirius-obc, rail: 5v, maturity: off_the_shelf}
      gnss: {part: skyfox-pinav-ng, maturity: off_the_shelf}
      adcs:
        part: bct-xact-50
        max_slew_rate: 1.5 deg/s
        settling_time: 15 s
        slew_power: 3 W
        torquer_power: 1 W
        maturity: off_the_shelf
      sband:
        part: satlab-srs-3
        required_ebn0: 7 dB
        losses: 4 dB
        uplink: {data_rate: 128 kbit/s, modulation: GMSK, daily_volume: 1 MB}
        required_margin: 3.5 dB
        acquisition_time: 10 s
        beacon_duty: 1 %
        maturity: off_the_shelf
      sband_antenna: {part: isispace-s-band-patch, face: +Z}
      xband:
        part: endurosat-x-band-transmitter-2026
        frequency: 8200 MHz
        required_ebn0: 9.5 dB
        rates:  # lower rates, with stronger codes, for the ends of a pass
          - {data_rate: 100 Mbit/s, required_ebn0: 6.5 dB}
          - {data_rate: 50 Mbit/s, required_ebn0: 3 dB}
        losses: 4 dB
        required_margin: 3.5 dB
        overhead: 5 %
        acquisition_time: 15 s
        maturity: off_the_shelf
      xband_antenna: {part: endurosat-x-band-4x4-array, face: +Z, pointing_error: 1 deg}
      modem: {part: generic-relay-modem, maturity: modified}
      payload:
        part: simera-multiscape100
        node: optics
        operating_temperature: [-10 degC, 50 degC]
        maturity: off_the_shelf
      ais:
        part: generic-ais-receiver
        rail: 5v
        queue: ships
        targets: [North Atlantic, Indian Ocean]
        maturity: new

    conops:
      activities:
        - name: scene
          at_target:
            step: expose
            targets: [Nile Delta, Singapore, Punjab, Great Plains, Europe, Sahel, Cerrado, Australia]
            lighting: day
            sun_elevation: 15 deg
          max_per_day: 10
          guard: battery_soc > 60 % and storage_fill < 90 %
          steps:
            - {name: warm_up, duration: 60 s, parts: {payload: active}}
            - name: expose
              duration: 60 s
              parts: {payload: active}
              pointing: track_target
              produce: {raw: 4370 MB}  # at the camera's 583 Mbit/s
        - name: process
          when: queue.raw >= 4370 MB
          concurrent: true
          on_interrupt: resume
          steps:
            - name: compress
              duration: 10 min
              power: 3 W
              consume: {raw: 4370 MB}
              produce: {images: 1750 MB}
      modes:
        - name: detumble
          priority: 0
          enter: tumbling
          pointing: tumble
          tasks: [detumble, {name: downlink, parts: [sband]}]
          parts: &instruments_off {payload: off, ais: off, xband: off}
        - name: critical
          description: Wait for the ground after a fault.
          priority: 1
          enter: fault
          pointing: sun
          parts: *instruments_off
        - name: low_power
          priority: 2
          enter: battery_soc < 50 %
          exit: battery_soc > 85 %
          min_stay: 30 min
          pointing: sun
          tasks: [{name: downlink, parts: [sband]}]
          parts: *instruments_off
        - name: too_hot
          priority: 3
          enter: temperature > 40 degC
          exit: temperature < 35 degC
          pointing: velocity
          tasks: [{name: downlink, parts: [sband]}]
          parts: *instruments_off
        - name: checkout
          description: Keep the instruments off until the attitude has settled after the tumble.
          priority: 3
          enter: time < 90 min
          pointing: sun
          tasks: [{name: downlink, parts: [sband]}]
          parts: *instruments_off
        - name: calibration
          description: Stare at a star field when the ground asks for it.
          priority: 4
          enter: commanded and not target
          pointing: inertial
        - name: momentum_dump
          description: Unload the reaction wheels in an idle interval, or at once if they are nearly full.
          priority: 5
          enter: >-
            momentum_fill > 80 %
            or (momentum_fill > 20 % and eclipse and not contact and time_to_target > 10 min)
          exit: momentum_fill < 5 %
          max_stay: 20 min
          cool_down: 30 min
          pointing: nadir
          tasks: [dump_momentum]
        - name: nominal
          priority: 6
          pointing: nadir_sun_yaw
          tasks:
            - scene
            - process
            - {name: payload, parts: [ais], pointing: track_target}
            - {name: downlink, pointing: track_station}

satellites:
  - name: imager-1
    spacecraft: imager
    orbit: {altitude: 525 km, sun_synchronous: true, ltan: "22:30"}
    commands:
      - {at: 20 h, until: 20.25 h, mode: calibration, reason: Star-field calibration}
      - {at: 44 h, until: 45 h, pointing: high_drag, reason: Dodge a close approach}
    faults:
      - {at: 30 h, kind: reset}
      - {at: 52 h, kind: part_failure, part: rear_panel}
      - {at: 60 h, kind: capacity_drop, remaining: 87.5 %}  # one cell of eight

ground_stations:
  - network: ksat
    only: [Svalbard, Troll]
    g_over_t: {S: 12 dB/K, X: 25 dB/K}
    eirp: {S: 45 dBW}
    availability: 99 %
    min_contact: 2 min

relays:
  - {name: Message network, bands: [L], session_interval: 3 h, session_length: 2 min}

targets:
  - {name: Nile Delta, latitude: 30.9, longitude: 31.1, max_off_nadir: 35 deg, priority: -1}
  - {name: Singapore, latitude: 1.3, longitude: 103.8, max_off_nadir: 35 deg, priority: -1}
  - {name: Punjab, latitude: 30.9, longitude: 75.4, max_off_nadir: 35 deg, priority: -1}
  - {name: Great Plains, polygon: [[53, -113], [50, -95], [40, -83], [31, -97], [36, -104]]}
  - {name: Europe, polygon: [[55, -3], [57, 38], [45, 40], [38, 22], [38, -8]]}
  - {name: Sahel, polygon: [[17, -16], [17, 36], [9, 36], [9, -13]]}
  - {name: Cerrado, latitude: -14, longitude: -51, radius: 1100 km}
  - {name: Australia, latitude: -28, longitude: 140, radius: 1300 km, revisit: 20 h}
  - {name: North Atlantic, polygon: [[55, -50], [55, -15], [25, -20], [25, -65]]}
  - {name: Indian Ocean, latitude: -10, longitude: 75, radius: 2000 km}

keep_out:
  - {name: Azores, latitude: 38.5, longitude: -28, radius: 400 km}  # shore stations cover it

requirements:
  - power_margin >= 10 %
  - battery_soc_min >= 70 %
  - data_margin >= 10 %
  - data_lost <= 0 B
  - data_latency_max <= 12 h
  - link_margin_min >= 3 dB
  - temperature_min >= 0 degC
  - payload_availability >= 80 %
  - activity.scene.done >= 20
  - mass <= 12 kg
