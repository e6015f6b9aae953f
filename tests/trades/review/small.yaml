# A small design that passes PDR, in the keys of release 1.0 alone. Its values are assumed.
format: 1
start: 2026-03-20T00:00:00Z
duration: 1 d
spacecraft:
  sat:
    thermal: {absorptivity: 0.7, emissivity: 0.75}
    bill_of_materials:
      structure: endurosat-3u-frame
      eps: aac-starbuck-nano
      battery: aac-optimus-30
      front: {part: endurosat-3u-panel, face: +X}
      rear: {part: endurosat-3u-panel, face: -X}
      right: {part: endurosat-3u-panel, face: +Y}
      left: {part: endurosat-3u-panel, face: -Y}
      obc: aac-kryten-m3
      adcs: aac-iadcs200
      uhf: gomspace-nanocom-ax100
      uhf_antenna: isispace-ants-uhf
      camera: {kind: payload, mass: 400 g, stack_height: 80 mm, power: 5 W, data_rate: 3 kbit/s, lighting: day}
    conops: standard
satellites:
  - name: sat
    spacecraft: sat
    orbit: {altitude: 500 km, sun_synchronous: true, ltan: "10:30"}
ground_stations:
  - {name: Home, latitude: 60, longitude: 11, min_elevation: 10 deg, bands: [UHF]}
targets:
  - {name: Amazon, latitude: -5, longitude: -62, radius: 2000 km}
