# From B. Miller, "Feasibility Assessment of an Uncontrolled Nanosatellite Constellation Mission
# for Radar Depth Sounding of Ice Sheets", PhD dissertation, University of Kansas, 2022.
#
# Three slots override the catalog with the powers of Miller's published simulation, which are lower
# than those in his tables. The mission krisp-datasheet has the values in the tables.
# See docs/case-studies/krisp.md.
format: 1
name: krisp
description: The transmitter of the KRISP ice sounder, as its author simulated it.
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

satellites:
  - name: tx
    spacecraft: tx
    orbit:  # the first row of Table C.1: 555 km, Sun-synchronous
      position: [-1207858.9402 m, 6827112.5259 m, 0 m]
      velocity: [989.0423 m/s, 174.9823 m/s, 7515.5340 m/s]

ground_stations: krisp

targets:  # Table 4.1
  - {name: Greenland, latitude: 71, longitude: -43, radius: 1300 km}
  - {name: Antarctica, latitude: -87, longitude: 90, radius: 2500 km}

requirements:
  - power_margin > 0 %
  - battery_soc_min >= 31.25 %  # it never needs Low Power
  - data_lost <= 0 B
  - mass <= 12 kg
