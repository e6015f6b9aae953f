# A 1U with a passive magnet and one small instrument, which uses one amateur-band station.
#
#   dil-sim run THIS_FILE                 simulate it and write a report
#   dil-sim catalog list --kind radio     see what else fits a slot
#   dil-sim run THIS_FILE --swap uhf=isispace-trxvu
format: 1
start: 2026-03-20T00:00:00Z
duration: 3 d
unstated: typical  # efficiencies, limits and link losses that are left out; the report lists them

spacecraft:
  cubesat:
    # A node for each face and panel, the interior and the battery. Bare metal keeps a 1U warmer.
    thermal: {model: network, faces: {+Z: bare_aluminium}}

    # Each line is a slot: a catalog part, or {part: NAME, ...} to set its count, face or any field.
    bill_of_materials:
      structure: pumpkin-1u-frame
      harness: generic-harness
      # It has a battery built in. The heater's power is assumed.
      eps: {part: endurosat-eps-i, chemistry: li_ion, series: 1, heater_power: 0.8 W}
      front_panel: {part: endurosat-1u-panel, face: +X}
      rear_panel: {part: endurosat-1u-panel, face: -X}
      right_panel: {part: endurosat-1u-panel, face: +Y}
      left_panel: {part: endurosat-1u-panel, face: -Y}
      top_panel: {part: endurosat-1u-panel, face: -Z}
      magnet: generic-passive-magnetic
      obc: gomspace-nanomind-a3200
      uhf:
        part: gomspace-nanocom-ax100
        data_rate: 9.6 kbit/s
        overhead: 20 %
        line_loss: 1 dB
        implementation_loss: 1 dB
        uplink: {frequency: 435 MHz, modulation: GMSK, noise_temperature: 700 K, daily_volume: 20 kB}
      uhf_antenna: {part: isispace-ants-uhf, face: +Z, shape: turnstile}
      payload: generic-sensor-board

    # The eligible mode with the lowest priority number runs.
    conops:
      activities:  # tasks of your own; these values are assumed
        - name: beacon
          every: 5 min
          concurrent: true
          steps: [{name: transmit, duration: 3 s, parts: {uhf: active}}]
        - name: experiment
          every: 2 h
          on_interrupt: resume
          steps:
            - {name: settle, duration: 2 min, parts: {payload: active}}
            - {name: measure, duration: 30 min, parts: {payload: active}, produce: {data: 40 kB}}
      modes:
        - name: low_power
          priority: 1
          enter: battery_soc < 50 %
          exit: battery_soc > 90 %
          pointing: {align: {axis: +Z, with: magnetic_field}}
          tasks: [downlink, beacon]
        - name: nominal
          priority: 2
          pointing: {align: {axis: +Z, with: magnetic_field}}
          tasks: [downlink, experiment, beacon]
          concurrent: true

satellites:
  - name: cubesat-1
    spacecraft: cubesat
    orbit: {altitude: 515 km, sun_synchronous: true, ltan: "10:30"}

ground_stations:
  - name: Home
    latitude: 48.1
    longitude: 11.6
    min_elevation: 10 deg
    bands: [UHF]
    equipment:  # an assumed Yagi; or give `g_over_t` and `eirp`
      UHF: {gain: 15.5 dBi, noise_temperature: 530 K, rf_power: 50 W, line_loss: 1 dB}

# For `dil-sim review THIS_FILE --phase pdr`, which tries the worst cases over this life.
review: {life: 2 yr}

# If one of these fails, so does the run.
requirements:
  - power_margin >= 10 %
  - battery_soc_min >= 60 %
  - data_margin >= 10 %
  - payload_availability >= 95 %
  - mass <= 1.33 kg
