# From W. Yang, Q. Chang, A. Kealy, Y. Xu and T. Lan, "A Novel Location-Awareness Method Using
# CubeSats for Locating the Spot Beam Emitters of Geostationary Communications Satellites", 2018.
#
# The article gives the fleet (Table 1), the emitter, the dishes and frequencies, the noise levels
# and the initial estimates. The date, the bus, the stations and the assumed aim points are those of
# the mission spot-beam-mapper. The published errors are below the Cramer-Rao bound of any single
# pass here, so the estimators are checked against the bound.
# See docs/case-studies/emitter-location.md.
format: 1
name: emitter-location
description: Three CubeSats locate Galaxy 28 from bearings in its beams. The aim points are assumed.
start: 2014-10-01T04:00:00Z
duration: 3 d

spacecraft:
  mapper:
    conops: spot-beam-mapper
    mass: 12 kg
    bill_of_materials:
      structure: isispace-6u-frame
      payload: {part: generic-spot-beam-receiver, sample_interval: 1 s, bearing_error: 0.01 deg}
      eps: gomspace-nanopower-p60
      battery: aac-optimus-40
      panel: {part: endurosat-6u-panel, face: -Z}
      adcs: bct-xact-15
      obc: endurosat-obc
      gnss: {part: skyfox-pinav-ng, position_error: 10 m}
      radio: endurosat-s-band-transceiver

satellites:  # three in two planes; the split and the spacing are assumed
  - name: lead
    spacecraft: mapper
    orbit: {altitude: 450 km, inclination: 68 deg}
    walker: {satellites: 2, planes: 1}
  - name: cross
    spacecraft: mapper
    orbit: {altitude: 450 km, inclination: 68 deg, raan: 90 deg}

ground_stations:
  - {name: Monterey, latitude: 36.6, longitude: -121.9, min_elevation: 10 deg, max_data_rate: 57.6 kbit/s}
  - {name: Dayton, latitude: 39.8, longitude: -84.1, min_elevation: 10 deg, max_data_rate: 57.6 kbit/s}

targets:
  - name: British Columbia
    latitude: 53
    longitude: -123
    beam: &galaxy
      emitter: &g28 {name: Galaxy 28, longitude: -89}
      dish: 1 m
      frequency: 12 GHz
      rf_power: 10 W
  - {name: California, latitude: 37, longitude: -118, beam: *galaxy}
  - {name: Central US, latitude: 39, longitude: -100, beam: *galaxy}
  - {name: Quebec, latitude: 49, longitude: -74, beam: *galaxy}
  - {name: Carolina coast, latitude: 36, longitude: -78, beam: *galaxy}
  - {name: Florida, latitude: 28, longitude: -83, beam: *galaxy}
  - {name: Hawaii, latitude: 21, longitude: -157, beam: *galaxy}
  - {name: Puerto Rico, latitude: 18, longitude: -66, beam: *galaxy}
  - {name: East Brazil, latitude: -9, longitude: -40, beam: *galaxy}
  - {name: Rio de Janeiro, latitude: -22, longitude: -45, beam: *galaxy}
  - {name: Uruguay, latitude: -32, longitude: -56, beam: *galaxy}
  - {name: East Argentina, latitude: -40, longitude: -63, beam: *galaxy}
  - {name: West South America, latitude: -20, longitude: -69, beam: *galaxy}

  - name: Ka  # a pass through it lasts under three minutes, as in the article
    latitude: 53
    longitude: -123
    beam: {emitter: *g28, dish: 1 m, frequency: 30 GHz, rf_power: 10 W}

studies:
  emitter:
    initial_position_error: 1000 km
    initial_velocity_error: 0 m/s  # as in the article's first case, which is optimistic
    goal: 1 km
    cases:
      - {name: 0.05 deg, bearing_error: 0.05 deg}
      - {name: 0.1 deg, bearing_error: 0.1 deg}
      - {name: Ka beam, beams: Ka}
      - {name: Their process noise, process_noise: 0.1 m/s2}
      - {name: Velocity unknown, initial_velocity_error: 100 m/s}
      - {name: "All passes, velocity unknown", initial_velocity_error: 100 m/s, fused: true}
      - {name: Known to be geostationary, geostationary: true}
  beam_map:
    use_estimate: true

waivers:
  panel_fits: >-
    The bus is a stand-in that only has to power the receiver. A real one would turn its largest
    face to the zenith.

requirements:
  - studies.emitter.fused_rmse <= 1 km
  - studies.beam_map.map_error <= 1 km
