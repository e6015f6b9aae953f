# From B. Miller, "Feasibility Assessment of an Uncontrolled Nanosatellite Constellation Mission
# for Radar Depth Sounding of Ice Sheets", PhD dissertation, University of Kansas, 2022.
#
# Miller's Tables A.1 and A.2 give the computer 2.3 W and the GNSS receiver 1.8 W. His simulation
# (the mission krisp) has 0.2 W and 0 W. With the tabulated values neither design closes, so this
# mission fails on purpose. Low Power stops the radar, which makes the power margin look better than
# it is. Read the state of charge and the payload availability too.
# See docs/case-studies/krisp.md.
format: 1
name: krisp-datasheet
description: Both KRISP designs with the powers in their hardware tables. They do not close.
start: 2022-01-01T00:00:00Z
duration: 150 orbits
space_weather: {f107: 78, f107_average: 78.71, ap: [3, 3, 3, 2, 3, 3, 4]}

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
      eps: endurosat-eps-ii
      top_panel: {part: endurosat-6u-panel, face: -Z}
      front_panel: {part: endurosat-3u-panel, face: +X}
      rear_panel: {part: endurosat-3u-panel, face: -X}
      adcs: cubespace-cubeadcs-3-axis
      obc: endurosat-obc
      gnss: novatel-gnss-receiver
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
      battery: aac-optimus-40
      top_panel: {part: endurosat-3u-panel, face: -Z}
      # Each side has two panels. The faces are assumed to be those of the TX.
      front_panel: {part: endurosat-1.5u-panel, face: +X}
      front_small_panel: {part: endurosat-1u-panel, face: +X}
      rear_panel: {part: endurosat-1.5u-panel, face: -X}
      rear_small_panel: {part: endurosat-1u-panel, face: -X}
      adcs: cubespace-cubeadcs-3-axis
      obc: endurosat-obc
      gnss: novatel-gnss-receiver
      gnss_antenna: taoglas-gnss-antenna
      uhf: endurosat-uhf-transceiver
      uhf_antenna: endurosat-uhf-antenna
      xband: endurosat-x-band-transmitter
      xband_antenna: endurosat-x-band-4x4-array

satellites:
  - name: tx
    spacecraft: tx
    orbit: &orbit  # the first row of Table C.1: 555 km, Sun-synchronous
      position: [-1207858.9402 m, 6827112.5259 m, 0 m]
      velocity: [989.0423 m/s, 174.9823 m/s, 7515.5340 m/s]
  - name: rx
    spacecraft: rx
    orbit: *orbit

ground_stations: krisp

targets:  # Table 4.1
  - {name: Greenland, latitude: 71, longitude: -43, radius: 1300 km}
  - {name: Antarctica, latitude: -87, longitude: 90, radius: 2500 km}

requirements:
  - power_margin >= 0 %
  - battery_soc_min >= 40 %
  - data_margin >= 0 %
  - payload_availability >= 95 %
