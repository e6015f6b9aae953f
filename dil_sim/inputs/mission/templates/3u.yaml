# A 3U that photographs a region by day and sends the pictures down on S-band.
#
#   dil-sim run THIS_FILE                   simulate it and write a report
#   dil-sim catalog list --kind battery     see what else fits a slot
#   dil-sim run THIS_FILE --swap battery=aac-optimus-40
format: 1
start: 2026-03-20T00:00:00Z
duration: 3 d
unstated: typical  # efficiencies, limits and link losses that are left out; the report lists them

spacecraft:
  cubesat:
    thermal: {model: network}  # a node for each face and panel, the interior and the battery

    # +Z faces the Earth and +X leads. Each line is a slot: a catalog part, or {part: NAME, ...}
    # to set its count, face or any field.
    bill_of_materials:
      structure: endurosat-3u-frame
      harness: {part: generic-harness, count: 3}
      eps: aac-starbuck-nano
      battery: {part: aac-optimus-30, chemistry: li_ion, series: 2}
      side_panel: {part: endurosat-3u-panel, face: +Y}
      # Stowed on +X, and hinged on its edge with +Y. It swings out level with the side panel.
      array: {part: endurosat-3u-panel, hinge: {face: +X, edge: +Y, angle: 90 deg}}
      front_panel: {part: endurosat-3u-panel, face: +X}
      rear_panel: {part: endurosat-3u-panel, face: -X}
      obc: aac-kryten-m3
      adcs: aac-iadcs200
      uhf:
        part: isispace-trxvu
        uplink: {band: VHF, frequency: 146 MHz, data_rate: 1.2 kbit/s, modulation: FSK, noise_temperature: 1500 K}
      uhf_antenna: {part: isispace-ants-uhf, face: -Z, shape: turnstile}
      vhf_antenna: {part: isispace-vhf-antenna, face: +Y}  # a dipole, whose wire is along Y
      sband: {part: aac-pulsar-stx, overhead: 15 %, line_loss: 0.5 dB, implementation_loss: 1 dB}
      sband_antenna: {part: isispace-s-band-patch, face: +Z}
      payload: {part: dragonfly-gecko, lighting: day}

    # The eligible mode with the lowest priority number runs. Or name a bundled table: `conops: standard`.
    conops:
      modes:
        - {name: detumble, priority: 0, enter: tumbling, pointing: tumble, tasks: [detumble, downlink]}
        - {name: critical, priority: 1, enter: fault, pointing: sun}
        - name: momentum_dump  # early and in eclipse, so that it never blocks the only image of a day
          priority: 2
          enter: momentum_fill >= 80 % or (momentum_fill >= 40 % and eclipse)
          exit: momentum_fill <= 20 %
          pointing: nadir_sun_yaw
          tasks: [dump_momentum, downlink]
        - name: low_power
          priority: 3
          enter: battery_soc < 50 %
          exit: battery_soc > 90 %
          pointing: sun
          tasks: [downlink]
        - name: data_purge
          priority: 4
          enter: storage_fill >= 95 %
          exit: storage_fill <= 50 %
          pointing: nadir_sun_yaw
          tasks: [downlink]
        - {name: nominal, priority: 5, pointing: nadir_sun_yaw, tasks: [downlink, payload]}

satellites:
  - name: cubesat-1
    spacecraft: cubesat
    orbit: {altitude: 520 km, sun_synchronous: true, ltan: "10:30"}

ground_stations:
  - name: Home
    latitude: 48.1
    longitude: 11.6
    min_elevation: 10 deg
    bands: [UHF, S]
    availability: 99 %
    equipment:  # assumed: two Yagis and a dish; or give `g_over_t` and `eirp`
      VHF: {gain: 12 dBi, rf_power: 50 W, line_loss: 1 dB}
      UHF: {gain: 15.5 dBi, noise_temperature: 530 K, line_loss: 1 dB}
      S: {dish: 3.7 m, noise_temperature: 150 K, line_loss: 0.5 dB}

# The payload runs while the satellite is over a target.
targets:
  - {name: Amazon, latitude: -5, longitude: -62, radius: 1200 km}

# For `dil-sim review THIS_FILE --phase pdr`, which tries the worst cases over this life.
review: {life: 2 yr}

# If one of these fails, so does the run.
requirements:
  - power_margin >= 10 %
  - battery_soc_min >= 60 %
  - data_margin >= 10 %
  - payload_availability >= 90 %
  - mass <= 4 kg
