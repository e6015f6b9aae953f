# The constellation, the drag areas and the link are from a thesis on CubeSat constellations for
# air-traffic monitoring (see docs/case-studies/aircraft-tracking.md). The goal is that no aircraft
# over Alaska is without coverage for 15 minutes.
# The parts, the stations, the date and the flights are assumed.
#
#   dil-sim run adsb-alaska        coverage, power and data
#   dil-sim lifetime adsb-alaska   when the satellites re-enter
#   dil-sim phase adsb-alaska      how one plane is spread after its launch
format: 1
name: adsb-alaska
description: Twenty-four 3U CubeSats in three planes listen to aircraft over Alaska.
start: 2024-03-20T00:00:00Z  # near the solar maximum, when there is enough drag for phasing
duration: 3 d

spacecraft:
  listener:
    description: A 3U that flies end first, with its helix down and its panels flat on top.
    mass: 3 kg
    size: [340.5 mm, 100 mm, 100 mm]
    drag: {low_area: 0.01 m2, high_area: 0.09 m2}
    bill_of_materials:
      structure: isispace-3u-frame
      harness: {part: generic-harness, count: 3}
      # The size is that of the two leaves that extend beyond the body.
      array: {part: endurosat-3u-double-deployable, face: -Z, size: [340.5 mm, 165 mm, 2 mm]}
      left_panel: {part: endurosat-3u-panel, face: -Y}
      right_panel: {part: endurosat-3u-panel, face: +Y}
      eps: {part: gomspace-nanopower-p31u, solar_efficiency: 90 %, converter_efficiency: 90 %}
      battery: {part: aac-optimus-30, charge_efficiency: 95 %, discharge_efficiency: 95 %}
      obc: gomspace-nanomind-a3200
      adcs: cubespace-cubeadcs-3-axis-small
      sband: satlab-srs-3
      sband_antenna: isispace-s-band-patch
      payload: generic-adsb-receiver
    conops:
      modes:
        - name: low_power
          priority: 1
          enter: battery_soc < 50 %
          exit: battery_soc > 80 %
          pointing: sun
          tasks: [downlink]
        - {name: listen, priority: 2, pointing: nadir, tasks: [payload, downlink], concurrent: true}

satellites:
  - name: adsb
    spacecraft: listener
    orbit: {altitude: 600 km, inclination: 70 deg}
    walker: {satellites: 24, planes: 3, phasing: 1}

ground_stations:
  - {network: ksat, only: [Fairbanks, Svalbard, Troll]}

studies:
  coverage:
    revisit_limit: 15 min
    # Airports, from the airportsdata package (MIT licence), to 0.01 deg.
    points:
      - {name: Anchorage, latitude: 61.17, longitude: -150.00}
      - {name: Bethel, latitude: 60.78, longitude: -161.84}
      - {name: Cold Bay, latitude: 55.21, longitude: -162.73}
      - {name: Cordova, latitude: 60.49, longitude: -145.48}
      - {name: Deadhorse, latitude: 70.19, longitude: -148.47}
      - {name: Dillingham, latitude: 59.04, longitude: -158.51}
      - {name: Fairbanks, latitude: 64.82, longitude: -147.86}
      - {name: Fort Yukon, latitude: 66.57, longitude: -145.25}
      - {name: Galena, latitude: 64.74, longitude: -156.93}
      - {name: Homer, latitude: 59.65, longitude: -151.48}
      - {name: Juneau, latitude: 58.35, longitude: -134.58}
      - {name: Kenai, latitude: 60.57, longitude: -151.24}
      - {name: Ketchikan, latitude: 55.35, longitude: -131.71}
      - {name: King Salmon, latitude: 58.68, longitude: -156.65}
      - {name: Kodiak, latitude: 57.75, longitude: -152.49}
      - {name: Kotzebue, latitude: 66.88, longitude: -162.60}
      - {name: Nome, latitude: 64.51, longitude: -165.44}
      - {name: Sitka, latitude: 57.05, longitude: -135.36}
      - {name: St Paul, latitude: 57.17, longitude: -170.22}
      - {name: Unalakleet, latitude: 63.89, longitude: -160.80}
      - {name: Unalaska, latitude: 53.90, longitude: -166.55}
      - {name: Utqiagvik, latitude: 71.28, longitude: -156.77}
      - {name: Valdez, latitude: 61.13, longitude: -146.24}
      - {name: Yakutat, latitude: 59.50, longitude: -139.66}

    regions:
      - name: Mainland Alaska  # an approximate outline
        polygon: [[69.6, -141], [71.3, -156.6], [68.3, -166.7], [66.2, -161.5], [65.6, -168],
                  [64.4, -165.5], [64.5, -161], [61.6, -166], [58.7, -162], [58.7, -157.5],
                  [54.7, -164.5], [57.8, -155], [59.3, -151.5], [60.3, -146], [59.7, -141]]

    flights:
      - {name: Anchorage-Unalaska, route: [Anchorage, Unalaska], departs: 0 h}
      - {name: Unalaska-Cold Bay, route: [Unalaska, Cold Bay], departs: 4 h}
      - {name: Anchorage-Utqiagvik, route: [Anchorage, Utqiagvik], departs: 1 h}
      - {name: Deadhorse-Fairbanks, route: [Deadhorse, Fairbanks], departs: 5 h}
      - {name: Fort Yukon-Galena, route: [Fort Yukon, Galena], departs: 8 h}
      - {name: Anchorage-Juneau, route: [Anchorage, Juneau], departs: 2 h}
      - {name: Ketchikan-Sitka, route: [Ketchikan, Sitka], departs: 6 h}
      - {name: Yakutat-Cordova, route: [Yakutat, Cordova], departs: 9 h}
      - {name: Valdez-Kenai, route: [Valdez, Kenai], departs: 11 h}
      - {name: Nome-Kotzebue, route: [Nome, Kotzebue], departs: 3 h}
      - {name: Bethel-Unalakleet, route: [Bethel, Unalakleet], departs: 7 h}
      - {name: St Paul-Anchorage, route: [St Paul, Anchorage], departs: 10 h}
      - {name: Dillingham-Homer, route: [Dillingham, Homer], departs: 12 h}
      - {name: King Salmon-Kodiak, route: [King Salmon, Kodiak], departs: 14 h}
      - {name: Paris-Brasilia, route: [[49.01, 2.55], [-15.87, -47.92]]}
      # The shortest way crosses the Atlantic, so a waypoint takes this one over the Pacific.
      - {name: Brasilia-Beijing, route: [[-15.87, -47.92], [20, -160], [40.08, 116.59]]}

    # The thesis gives the frequency, the power and the helix's gain, and asks for a bit error rate
    # of 1e-9, which needs 16 dB. The noise and the losses are assumed.
    link:
      frequency: 1090 MHz
      eirp: 34 dBW
      data_rate: 1 Mbit/s
      modulation: ppm
      antenna_gain: 10 dB
      noise_temperature: 500 K
      losses: 3 dB
      required_ebn0: 16 dB

  lifetime: {operations: 5 yr, pointing_after: tumble}

requirements:
  - studies.coverage.gap_max < 15 min
  - studies.coverage.payload_gap_max < 15 min
  - studies.coverage.region_gap_max < 15 min
  - studies.lifetime.disposal <= 25 yr
  - power_margin >= 10 %
  - data_lost <= 0 B
