# A 6U multispectral imager that sends its data on X-band to a commercial network.
#
#   dil-sim run THIS_FILE                             simulate it and write a report
#   dil-sim catalog list --kind radio --band X        see what else fits a slot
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
      structure: endurosat-6u-frame
      harness: {part: generic-harness, count: 6}
      eps: aac-starbuck-nano-plus
      battery: {part: aac-optimus-80, chemistry: li_ion, series: 2}
      front_panel: {part: endurosat-6u-panel, face: +X}
      # Stowed over the front panel, it opens like a book about the edge with +Y.
      array: {part: endurosat-6u-panel, hinge: {face: +X, edge: +Y, angle: 180 deg, cells: inner}}
      right_panel: {part: endurosat-3u-panel, face: +Y}
      left_panel: {part: endurosat-3u-panel, face: -Y}
      obc: aac-sirius-obc
      adcs: bct-xact-50
      gnss: skyfox-pinav-ng
      sband:
        part: satlab-srs-3
        uplink: {frequency: 2070 MHz, data_rate: 128 kbit/s, modulation: GMSK, noise_temperature: 600 K}
      sband_antenna: {part: isispace-s-band-patch, face: +Z}
      xband:
        part: generic-x-band-transmitter
        overhead: 10 %
        adaptive: true  # it halves its rate toward the horizon, where the patch gives less
        line_loss: 1 dB
        implementation_loss: 1 dB
      xband_antenna: {part: generic-x-band-patch, face: +Z}
      payload: {part: simera-multiscape50, lighting: day, compression_ratio: 2}

    # The eligible mode with the lowest priority number runs. Or name a bundled table: `conops: standard`.
    conops:
      modes:
        - name: detumble
          priority: 0
          enter: tumbling
          pointing: tumble
          tasks: [detumble, downlink]
          parts: {payload: "off", gnss: "off"}
        - name: critical  # the safe mode: with the payload idling, a tumble would empty the battery
          priority: 1
          enter: fault
          pointing: sun
          parts: {payload: "off", gnss: "off"}
        - name: momentum_dump
          priority: 2
          enter: momentum_fill >= 80 %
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
    orbit: {altitude: 525 km, sun_synchronous: true, ltan: "10:30"}

# Two sites of a bundled network. A station of your own is {name, latitude, longitude, ...}.
ground_stations:
  - network: ksat
    only: [Svalbard, Troll]
    g_over_t: {S: 12 dB/K, X: 25 dB/K}  # assumed, as is the EIRP: ask the operator
    eirp: {S: 45 dBW}
    availability: 99 %

# The payload runs while the satellite is over a target.
targets:
  - {name: Amazon, latitude: -5, longitude: -62, radius: 1500 km}
  - {name: Congo, latitude: 0, longitude: 22, radius: 1200 km}
  - {name: Borneo, latitude: 1, longitude: 114, radius: 800 km}

# For `dil-sim review THIS_FILE --phase pdr`, which tries the worst cases over this life.
review: {life: 2 yr}

# If one of these fails, so does the run.
requirements:
  - power_margin >= 10 %
  - battery_soc_min >= 60 %
  - data_margin >= 10 %
  - payload_availability >= 90 %
  - mass <= 12 kg
