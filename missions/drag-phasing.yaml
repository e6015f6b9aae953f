# Eight 3U CubeSats leave one deployer and spread around their orbit in 120 days. One after another,
# they fly in a high-drag attitude. This is the second phasing case of a thesis on CubeSat
# constellations for air-traffic monitoring (see docs/case-studies/aircraft-tracking.md).
# The thesis gives the orbit, the mass and the areas. The date and the parts are assumed.
#
#   dil-sim phase drag-phasing   the whole schedule, verified by propagation
#   dil-sim run drag-phasing     what its first days cost in power and payload time
format: 1
name: drag-phasing
description: Eight 3U CubeSats spread around one orbit by differential drag.
start: 2023-01-01T00:00:00Z
duration: 10 d

spacecraft:
  cubesat:
    mass: 3 kg
    size: [340.5 mm, 100 mm, 100 mm]
    drag: {low_area: 0.01 m2, high_area: 0.09 m2}
    bill_of_materials:
      # The size is that of the two leaves that extend beyond the body.
      array: {part: endurosat-3u-double-deployable, face: -Z, size: [340.5 mm, 165 mm, 2 mm]}
      left_panel: {part: endurosat-3u-panel, face: -Y}
      right_panel: {part: endurosat-3u-panel, face: +Y}
      eps: {part: gomspace-nanopower-p31u, solar_efficiency: 90 %, converter_efficiency: 90 %}
      battery: aac-optimus-30
      obc: gomspace-nanomind-a3200
      adcs: cubespace-cubeadcs-3-axis-small
      sband: satlab-srs-3
      payload: generic-adsb-receiver
    conops:
      modes:
        - {name: listen, priority: 1, pointing: nadir, tasks: [payload, downlink], concurrent: true}

satellites:
  - name: sat
    spacecraft: cubesat
    orbit:
      semi_major_axis: 6900 km
      eccentricity: 0.02
      inclination: 85 deg
      argument_of_perigee: 90 deg
    train: {satellites: 8, spacing: 100 m}

ground_stations:
  - {network: ksat, only: [Svalbard]}

studies:
  phasing: {deadline: 120 d}

requirements:
  - studies.phasing.clusters_failed <= 0
  - battery_soc_min >= 50 %
