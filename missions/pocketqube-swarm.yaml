# After C. Bruce Rosete, V. Franzese and A. M. Hein, "Mission design and analysis of a PocketQube
# swarm mission for distributed beamforming", University of Luxembourg.
#
# The paper gives the forces and the array factor, but no design and no results. So the hardware,
# the orbit, the layout and the errors here are all assumed.
# See docs/case-studies/pocketqube-swarm.md.
format: 1
name: pocketqube-swarm
description: A chief and fifteen PocketQubes that send as one UHF antenna while they drift apart.
start: 2026-03-01T00:00:00Z
duration: 5 d
forces: {zonal_degree: 2, drag: true, solar_pressure: true, moon: true}

spacecraft:
  chief:
    description: A 3P that gives the swarm its clock and its place.
    conops: pocketqube
    mass: 545 g  # ballasted to within 1 % of a deputy's mass per unit area
    bill_of_materials:
      structure: generic-pocketqube-3p-frame
      eps: generic-pocketqube-eps
      obc: generic-pocketqube-obc
      radio: generic-pocketqube-radio
      payload: generic-pocketqube-beamformer
      gnss: {part: {kind: gnss, mass: 20 g, power: 0.125 W}}
      front_panel: {part: generic-pocketqube-panel, count: 3, face: +X}
      rear_panel: {part: generic-pocketqube-panel, count: 3, face: -X}
      right_panel: {part: generic-pocketqube-panel, count: 3, face: +Y}
      left_panel: {part: generic-pocketqube-panel, count: 3, face: -Y}

  deputy:
    description: A 1P element of the array.
    conops: pocketqube
    bill_of_materials:
      structure: generic-pocketqube-1p-frame
      eps: generic-pocketqube-eps
      obc: generic-pocketqube-obc
      radio: generic-pocketqube-radio
      payload: generic-pocketqube-beamformer
      front_panel: {part: generic-pocketqube-panel, face: +X}
      rear_panel: {part: generic-pocketqube-panel, face: -X}
      right_panel: {part: generic-pocketqube-panel, face: +Y}
      left_panel: {part: generic-pocketqube-panel, face: -Y}
      top_panel: {part: generic-pocketqube-panel, face: -Z}

satellites:
  - name: chief
    spacecraft: chief
    orbit: &orbit {altitude: 550 km, sun_synchronous: true, ltan: "10:30"}
  - name: deputy
    spacecraft: deputy
    orbit: *orbit
    follows: chief
    formation:
      # A spiral: deputy k circles the chief at 8 m x sqrt(k), 137.5 deg after the previous one. Its
      # eccentricity and inclination vectors are equal, which keeps every pair passively separated.
      offsets:
        - {eccentricity: 1.15e-6, argument_of_perigee: 138 deg, true_anomaly: -138 deg,
           inclination: -8.58e-7 rad, raan: 7.80e-7 rad}
        - {eccentricity: 1.63e-6, argument_of_perigee: 275 deg, true_anomaly: -275 deg,
           inclination: 1.42e-7 rad, raan: -1.64e-6 rad}
        - {eccentricity: 2.00e-6, argument_of_perigee: 53 deg, true_anomaly: -53 deg,
           inclination: 1.20e-6 rad, raan: 1.61e-6 rad}
        - {eccentricity: 2.31e-6, argument_of_perigee: 190 deg, true_anomaly: -190 deg,
           inclination: -2.27e-6 rad, raan: -4.05e-7 rad}
        - {eccentricity: 2.58e-6, argument_of_perigee: 328 deg, true_anomaly: -328 deg,
           inclination: 2.19e-6 rad, raan: -1.38e-6 rad}
        - {eccentricity: 2.83e-6, argument_of_perigee: 105 deg, true_anomaly: -105 deg,
           inclination: -7.32e-7 rad, raan: 2.76e-6 rad}
        - {eccentricity: 3.06e-6, argument_of_perigee: 243 deg, true_anomaly: -243 deg,
           inclination: -1.39e-6 rad, raan: -2.75e-6 rad}
        - {eccentricity: 3.27e-6, argument_of_perigee: 20 deg, true_anomaly: -20 deg,
           inclination: 3.07e-6 rad, raan: 1.13e-6 rad}
        - {eccentricity: 3.46e-6, argument_of_perigee: 158 deg, true_anomaly: -158 deg,
           inclination: -3.21e-6 rad, raan: 1.31e-6 rad}
        - {eccentricity: 3.65e-6, argument_of_perigee: 295 deg, true_anomaly: -295 deg,
           inclination: 1.54e-6 rad, raan: -3.34e-6 rad}
        - {eccentricity: 3.83e-6, argument_of_perigee: 73 deg, true_anomaly: -73 deg,
           inclination: 1.12e-6 rad, raan: 3.69e-6 rad}
        - {eccentricity: 4.00e-6, argument_of_perigee: 210 deg, true_anomaly: -210 deg,
           inclination: -3.46e-6 rad, raan: -2.02e-6 rad}
        - {eccentricity: 4.16e-6, argument_of_perigee: 348 deg, true_anomaly: -348 deg,
           inclination: 4.07e-6 rad, raan: -8.73e-7 rad}
        - {eccentricity: 4.32e-6, argument_of_perigee: 125 deg, true_anomaly: -125 deg,
           inclination: -2.48e-6 rad, raan: 3.57e-6 rad}
        - {eccentricity: 4.47e-6, argument_of_perigee: 263 deg, true_anomaly: -263 deg,
           inclination: -5.45e-7 rad, raan: -4.48e-6 rad}

ground_stations:
  - {name: Luxembourg, latitude: 49.63, longitude: 6.16, min_elevation: 10 deg, bands: UHF}

targets:
  - {name: Terminal, latitude: 64.15, longitude: -21.94, radius: 1500 km}

studies:
  formation: {collision_distance: 1 m}
  beamforming:
    frequency: 437 MHz
    aim: Terminal
    min_elevation: 15 deg
    position_error: 2 cm
    baseline_error: 0.05 %
    phase_error: 10 deg
    useful: {gain_loss_max: 3 dB}
  forces: {satellite: deputy-1}

requirements:
  - power_margin > 10 %
  - battery_soc_min >= 50 %
  - data_lost <= 0 B
  - studies.formation.separation_min > 1 m
  - studies.beamforming.useful_life >= 15 orbits
