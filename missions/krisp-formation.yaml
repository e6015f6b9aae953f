# From B. Miller, "Feasibility Assessment of an Uncontrolled Nanosatellite Constellation Mission
# for Radar Depth Sounding of Ice Sheets", PhD dissertation, University of Kansas, 2022.
#
# This is Miller's chosen formation, propagated with J2 only. The report also shows it with drag.
# He reports 121,500 line-km in 21.6 orbits. In the chief's true RSW frame it collects no data and
# collides, so this mission fails its requirements. See docs/case-studies/krisp.md.
format: 1
name: krisp-formation
description: The eight satellites of the KRISP ice sounder, drifting as an uncontrolled array.
start: 2022-01-01T00:00:00Z
duration: 120 orbits
space_weather: {f107: 78, f107_average: 78.71, ap: [3, 3, 3, 2, 3, 3, 4]}
forces: {zonal_degree: 2, drag: false}

spacecraft:
  tx:
    description: The 6U that transmits the radar pulse, and receives it.
    conops: krisp
    size: [226.3 mm, 366 mm, 100 mm]  # the frame, with its largest face to the zenith
    drag: {coefficient: 1.28}
    center_of_pressure: [0 mm, 10 mm, 0 mm]  # assumed
    bill_of_materials:
      structure: endurosat-6u-frame
      payload: cresis-krisp-tx-radar
      payload_antenna: isispace-vhf-antenna
      eps: {part: endurosat-eps-ii, heater_power: 0.8 W}
      top_panel: {part: endurosat-6u-panel, face: -Z}
      front_panel: {part: endurosat-3u-panel, face: +X}
      rear_panel: {part: endurosat-3u-panel, face: -X}
      adcs: cubespace-cubeadcs-3-axis
      obc: {part: endurosat-obc, power: 0.2 W}
      gnss: {part: novatel-gnss-receiver, power: 0 W}
      gnss_antenna: taoglas-gnss-antenna
      uhf: endurosat-uhf-transceiver
      uhf_antenna: endurosat-uhf-antenna
      xband: endurosat-x-band-transmitter
      xband_antenna: endurosat-x-band-4x4-array

  rx:
    description: The 3U that only receives.
    conops: krisp
    size: [100 mm, 340.5 mm, 100 mm]  # the frame, with a long face to the zenith
    drag: {coefficient: 1.28}
    center_of_pressure: [0 mm, 10 mm, 0 mm]  # assumed
    bill_of_materials:
      structure: endurosat-3u-frame
      payload: cresis-krisp-rx-radar
      payload_antenna: isispace-vhf-antenna
      eps: aac-starbuck-nano
      battery: {part: aac-optimus-40, heater_power: 0.8 W}
      top_panel: {part: endurosat-3u-panel, face: -Z}
      # Each side has two panels. The faces are assumed to be those of the TX.
      front_panel: {part: endurosat-1.5u-panel, face: +X}
      front_small_panel: {part: endurosat-1u-panel, face: +X}
      rear_panel: {part: endurosat-1.5u-panel, face: -X}
      rear_small_panel: {part: endurosat-1u-panel, face: -X}
      adcs: cubespace-cubeadcs-3-axis
      obc: {part: endurosat-obc, power: 0.2 W}
      gnss: {part: novatel-gnss-receiver, power: 0 W}
      gnss_antenna: taoglas-gnss-antenna
      uhf: endurosat-uhf-transceiver
      uhf_antenna: endurosat-uhf-antenna
      xband: endurosat-x-band-transmitter
      xband_antenna: endurosat-x-band-4x4-array

satellites:
  - name: tx
    spacecraft: tx
    orbit: &orbit  # Table 3.1, with its perigee at 555 km, starting at the node
      elements: osculating
      semi_major_axis: 6940.077 km
      eccentricity: 0.001
      inclination: 97.61 deg
      raan: 90 deg
  - name: rx
    spacecraft: rx
    orbit: *orbit
    follows: tx  # there is no echo to record unless the transmitter is sounding
    formation:
      satellites: 7
      first: 1
      step: {inclination: 2.556e-6 rad, raan: 1.0e-6 rad, true_anomaly: 2.222e-8 rad}  # Table 5.3

ground_stations: krisp

targets:  # Table 4.1
  - {name: Greenland, latitude: 71, longitude: -43, radius: 1300 km}
  - {name: Antarctica, latitude: -87, longitude: 90, radius: 2500 km}

studies:
  formation:  # the rules of section 5.1
    spacing: {cross_track_min: 0.5 m, cross_track_max: 5 m}
    collision_distance: 0.25 m
    gate_payload: true
    compare_drag: true
    # search: {clearance: 1 m}
    # jettison: {position: 5 mm, velocity: 0.1 mm/s, seed: 1}
  sounder:  # section 3.3.3
    range: 555 km
    depth: 3 km
    attenuation: 9 dB/km
    plate_side: 500 m
  forces: {}

requirements:
  - studies.formation.separation_min > 0.25 m
  - studies.formation.line_km > 0
  - studies.sounder.snr > 0 dB
