# NEPALISAT, a 1U of the BIRDS-3 project, calibrated against its flight telemetry
# (see docs/case-studies/birds-3.md). The comments give the origin of each value:
#   published:  Jara, Lepcha, Kim, Masui, Yamauchi, Maeda and Cho, Data in Brief 45 (2022) 108697,
#               or the team's schematic
#   calibrated: fitted to the flight record of 2020-11-25, +/- one standard deviation
#   assumed:    from no source. The typical values, which the report lists, are also assumed
# For another day, add --set start=2021-04-10. For a failed panel, --set px.peak_power='0 W'.
format: 1
name: birds-3
description: NEPALISAT, a tumbling 1U with a NiMH battery, calibrated against flight telemetry.
start: 2020-11-09T00:00:00Z  # published: the date of the first record
duration: 1 d
output_step: 30 s
unstated: typical

parts:
  side:
    kind: solar_panel
    peak_power: 2.4 W  # published: two AZUR 3G30A cells of 1.2 W, in series
    peak_voltage: 4.82 V  # assumed: 2.41 V a cell
    assumed: peak_voltage

spacecraft:
  birds:
    size: [100 mm, 100 mm, 113.5 mm]  # assumed: a standard 1U
    mass: 1.05 kg  # assumed
    bill_of_materials:
      px: {part: side, face: +X}  # published: five panels, and none on -Y
      mx: {part: side, face: -X}
      py: {part: side, face: +Y}
      pz: {part: side, face: +Z}
      mz: {part: side, face: -Z}
      battery:  # published: its heater was off
        kind: battery
        chemistry: nimh  # published
        series: 3  # published
        parallel: 2  # published
        cell_capacity: 2000 mAh  # published
        cell_charge_voltage: 1.403 V  # published: the charger holds the pack at 4.21 V
        cell_resistance: 177 mohm  # calibrated, +/- 11 mohm
        # This curve and the resistance also compensate for polarisation, which the model lacks. They
        # are fitted to the top 4 % of the charge, and are not valid for a deeper discharge.
        cell_voltage_curve:
          - [0 %, 1 V]  # assumed
          - [10 %, 1.2 V]  # assumed: the nominal voltage
          - [97 %, 1.314 V]  # calibrated, +/- 0.006 V
          - [100 %, 1.4 V]  # assumed
      eps:
        kind: eps
        regulator: fixed_voltage  # published
        array_voltage: 4.71 V  # published: 4.41 V at the charger
      bus:
        kind: other
        power: 0.829 W  # calibrated, +/- 0.012 W, after a typical converter. BIRDS-4's budget has 0.74 W
    thermal:
      model: network
      faces: {-Y: {absorptivity: 52.2 %}}  # calibrated, +/- 6.2 %
      battery_conductance: 0.0375 W/K  # calibrated, +/- 0.024 W/K
      panel_conductance: 0.068 W/K  # calibrated, +/- 0.062 W/K: poorly determined by the record
      initial_temperature: 5 degC  # assumed: the battery's mean once it has settled
    conops:
      modes: [{name: nominal, priority: 1, pointing: tumble}]  # published: no attitude control

satellites:
  - {name: NEPALISAT, spacecraft: birds, orbit: {file: nepalisat.tle}}

files:
  nepalisat.tle:  # published, by CelesTrak. The element set nearest to the start is used
    - NEPALISAT
    - 1 44331U 98067QG  20299.55434912  .00022467  00000-0  26849-3 0  9993
    - 2 44331  51.6390  40.5717 0004642 129.3165 230.8240 15.60912104 77291
    - NEPALISAT
    - 1 44331U 98067QG  20312.48448511  .00021419  00000-0  25095-3 0  9999
    - 2 44331  51.6369 335.4243 0004087 167.8431 192.2663 15.61463685 79314
    - NEPALISAT
    - 1 44331U 98067QG  21006.77096221  .00030510  00000-0  31062-3 0  9992
    - 2 44331  51.6360  30.7828 0006416  45.1683 314.9833 15.64838580 88746
    - NEPALISAT
    - 1 44331U 98067QG  21130.35678914  .00033383  00000-0  23555-3 0  9998
    - 2 44331  51.6291 121.0558 0004310 105.9382 254.2092 15.73720574108148
