# From J. LaSarge, "A CubeSat Mission for Mapping Spot Beams of Geostationary Communications
# Satellites", MS thesis, Air Force Institute of Technology, 2015.
#
# The thesis gives the constellation (Table 16), the emitters (Table 4), the beams' names
# (Appendix A), the dishes and frequencies (section 3.3), the downlink rate (4.7) and the
# requirements (Table 1). See docs/case-studies/spot-beam-mapping.md.
# Assumed: every aim point, which is chosen from the beam's name; the beams' power; the ship's
# speed; the Walker phasing; the bus; and the stations' masks.
format: 1
name: spot-beam-mapper
description: >-
  Six CubeSats map 20 spot beams of two geostationary satellites. The aim points are assumed.
start: 2014-10-01T04:00:00Z
duration: 3 d

spacecraft:
  mapper:
    conops: spot-beam-mapper
    mass: 12 kg
    bill_of_materials:
      structure: isispace-6u-frame
      payload: generic-spot-beam-receiver
      eps: gomspace-nanopower-p60
      battery: aac-optimus-40
      panel: {part: endurosat-6u-panel, face: -Z}
      adcs: bct-xact-15
      obc: endurosat-obc
      gnss: {part: skyfox-pinav-ng, position_error: 10 m}
      radio: endurosat-s-band-transceiver

satellites:
  - name: mapper
    spacecraft: mapper
    orbit: {altitude: 450 km, inclination: 68 deg}
    walker: {satellites: 6, planes: 3, phasing: 1, pattern: star}  # the thesis's "6-3-2", over 180 deg

ground_stations:  # the thesis names the first, of the MC3 network; the second is at the author's institute
  - {name: Monterey, latitude: 36.6, longitude: -121.9, min_elevation: 10 deg, max_data_rate: 57.6 kbit/s}
  - {name: Dayton, latitude: 39.8, longitude: -84.1, min_elevation: 10 deg, max_data_rate: 57.6 kbit/s}

targets:
  - name: British Columbia
    latitude: 53
    longitude: -123
    beam: &galaxy
      emitter: {name: Galaxy 28, longitude: -89}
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

  - name: Equator
    latitude: 0
    longitude: -151
    beam: &ku
      emitter: &g2 {name: G-II, longitude: -151}
      dish: 1 m
      frequency: 12 GHz
      rf_power: 10 W
  # As far north and south as the whole beam still lands on the Earth.
  - {name: North, latitude: 55, longitude: -151, beam: *ku}
  - {name: South, latitude: -55, longitude: -151, beam: *ku}
  - name: French Polynesia
    latitude: -17.5
    longitude: -149.5
    beam: {emitter: *g2, dish: 1 m, frequency: 40 GHz, rf_power: 10 W}
  - name: Vanishing
    latitude: -14
    longitude: -171
    beam: {emitter: *g2, dish: 1 m, frequency: 40 GHz, rf_power: 10 W, until: 36 h}
  - name: Jumping
    latitude: 9
    longitude: 168
    beam:
      emitter: *g2
      dish: 1 m
      frequency: 12 GHz
      rf_power: 10 W
      moves: [{at: 36 h, latitude: -25, longitude: -130}]
  - name: Ship  # from Honolulu toward Guadalcanal
    latitude: 21.3
    longitude: -157.9
    beam:
      emitter: *g2
      dish: 1 m
      frequency: 40 GHz
      rf_power: 10 W
      moves: [{latitude: -9.4, longitude: 160, speed: 20 kn}]

studies:
  beam_map:
    emitter_error: {north: 1 km}  # assumed: an operator shares its orbit. Table 15's first row
  ground_track:
    swath: 320 km  # the narrowest beam, at the satellites' height

waivers:
  panel_fits: >-
    The bus is a stand-in that only has to power the receiver. A real one would turn its largest
    face to the zenith.

requirements:  # Table 1
  - studies.beam_map.map_error <= 1 km
  - studies.beam_map.map_complete <= 72 h  # the threshold: every fixed beam has a centre and width
  - studies.beam_map.all_found <= 24 h  # the objective: every fixed beam is found
  - data_lost <= 0 B
