# The peer case's orbit, span and stations, flown by a 3U imager with three modes and a target.
# It is short of both power and downlink, so every mode is used.
format: 1
name: imager
start: 2022-01-01T00:00:00Z
duration: 10 d

parts:
  frame: {kind: structure, mass: 300 g, size: [100 mm, 100 mm, 340 mm]}
  panel: {kind: solar_panel, mass: 130 g, peak_power: 8.4 W}
  pack-20: {kind: battery, mass: 200 g, capacity: 20 Wh, charge_efficiency: 95 %, discharge_efficiency: 95 %, heater_power: 0.8 W}
  pack-40: {kind: battery, mass: 350 g, capacity: 40 Wh, charge_efficiency: 95 %, discharge_efficiency: 95 %, heater_power: 0.8 W}
  power-board: {kind: eps, mass: 90 g, power: 0.2 W, solar_efficiency: 90 %}
  computer: {kind: obc, mass: 100 g, power: 0.6 W, storage: 4 GB}
  attitude-unit: {kind: adcs, mass: 500 g, power: 2.3 W}
  uhf-radio: {kind: radio, mass: 90 g, band: UHF, data_rate: 9.6 kbit/s, power: {idle: 0.2 W, transmit: 2.6 W}}
  x-radio: {kind: radio, mass: 270 g, band: X, data_rate: 20 Mbit/s, power: {idle: 0 W, transmit: 12 W}}
  camera: {kind: payload, mass: 900 g, data_rate: 7 Mbit/s, power: {idle: 0 W, active: 18 W}}

spacecraft:
  imager:
    bill_of_materials:
      structure: frame
      top_panels: {part: panel, face: -Z, count: 2}
      side_panel: {part: panel, face: +Y}
      battery: pack-20
      eps: power-board
      obc: computer
      adcs: attitude-unit
      uhf: uhf-radio
      xband: x-radio
      payload: camera
    conops:
      modes:
        - name: low_power
          priority: 2
          enter: battery_soc < 50 %
          exit: battery_soc > 90 %
          pointing: sun
          tasks: [downlink]
        - name: data_purge
          priority: 3
          enter: data_stored >= 3 GB
          exit: data_stored <= 500 MB
          pointing: nadir
          tasks: [downlink]
        - name: nominal
          priority: 5
          pointing: nadir
          tasks: [downlink, payload]

satellites:
  - name: imager-1
    spacecraft: imager
    orbit:
      tle:
        - "1 99999U 22001A   22001.00000000  .00000000  00000-0  00000-0 0  9995"
        - "2 99999  97.6100 258.8000 0001000   0.0000   0.0000 15.03862358    05"

ground_stations:
  - {name: Lawrence, latitude: 38.97, longitude: -95.24, min_elevation: 24.5 deg}
  - {name: North Pole, latitude: 64.80, longitude: -147.65, min_elevation: 24.5 deg}
  - {name: South Point, latitude: 19.00, longitude: -155.67, min_elevation: 24.5 deg}
  - {name: Punta Arenas, latitude: -52.93, longitude: -70.85, min_elevation: 24.5 deg}

targets:
  - {name: Eurasia, latitude: 50, longitude: 70, radius: 4000 km}

requirements:
  - battery_soc_min >= 30 %
  - data_lost <= 0 B
  - mass <= 6 kg
