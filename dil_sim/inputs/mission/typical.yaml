# What `unstated: typical` puts in place of a value that a mission leaves out.
# A `value` may be given for each band. One that is `per` a key is multiplied by that key's value.

solar_panel:
  degradation: {value: 2 %/yr, source: "Assumed: triple-junction cells under glass, in low orbit."}
  temperature_coefficient: {value: -0.25 %/K, source: "Assumed: triple-junction cells."}
  grazing_loss: {value: true, source: The Kelly cosine.}
  absorptivity: {value: 88 %, source: "Assumed: cells under glass on a dark board, giving no power."}
  emissivity: {value: 85 %, source: "Assumed: cover glass."}

# A thermal network has no ideal values, so it uses these for any setting of `unstated`.
thermal:
  absorptivity: {value: 60 %, source: "Assumed: a mix of anodised aluminium and circuit board."}
  emissivity: {value: 70 %, source: "Assumed: the same mix."}
  face_conductance: {value: 2 W/K, per: metre of edge, source: "Assumed: through a light frame."}
  interior_conductance: {value: 10 W/K, per: square metre, source: "Assumed: a stack on spacers."}
  panel_conductance: {value: 10 W/K, per: square metre, source: "Assumed: screwed at its corners."}
  hinge_conductance: {value: 0.05 W/K, source: Assumed.}
  battery_conductance: {value: 0.05 W/K, source: "Assumed: a pack on insulating mounts."}
  interior_emissivity: {value: 50 %, source: "Assumed: between boards and partly bare walls."}
  shell_mass_fraction: {value: 25 %, source: Assumed.}
  panel_mass: {value: 4 kg, per: square metre, source: "Assumed: cells on a circuit board."}
  cell_mass: {value: 7 g, per: watt-hour, source: "Assumed: a lithium-ion pack."}

eps:
  solar_efficiency: {value: 90 %, source: "Assumed: MPPT, diodes and harness."}
  converter_efficiency: {value: 90 %, source: "Assumed: a switching regulator at part load."}
  output_limit: {value: 100 W, source: "Assumed: a large CubeSat board."}

battery:
  charge_efficiency: {value: 95 %, source: "Assumed: lithium-ion."}
  discharge_efficiency: {value: 95 %, source: "Assumed: lithium-ion."}
  charge_limit: {value: 0.5 W, per: capacity, source: "Assumed: 0.5 C, which is 0.5 W for each Wh."}
  discharge_limit: {value: 2 W, per: capacity, source: "Assumed: 2 C, which is 2 W for each Wh."}
  fade: {value: 5 %/yr, source: "Assumed: lithium-ion, in shallow cycles of every orbit."}

adcs:
  max_slew_rate: {value: 2 deg/s, source: "Assumed: the rate at which a star tracker keeps lock."}
  settling_time: {value: 10 s, source: Assumed.}
  slew_power: {value: 0.5 W, source: Assumed.}
  torquer_power: {value: 0.5 W, source: Assumed.}

radio:
  overhead: {value: 15 %, source: "Assumed: framing, headers and idle fill."}
  acquisition_time: {value: 10 s, source: "Assumed: carrier, symbol and frame lock."}
  receiver:
    value: {VHF: true, UHF: true, L: true, S: true, C: false, X: false, Ku: false, Ka: false, Optical: false}
    source: "Assumed: CubeSat radios above S band are mostly transmitters."
  frequency:
    value: {VHF: 146 MHz, UHF: 437 MHz, L: 1620 MHz, S: 2245 MHz, C: 5840 MHz, X: 8200 MHz, Ku: 12 GHz, Ka: 26 GHz}
    source: "Assumed: the middle of a usual downlink band."
  rf_power: {value: 1 W, source: Assumed.}
  required_ebn0:
    value: {VHF: 10.4 dB, UHF: 10.4 dB, L: 5 dB, S: 5 dB, C: 5 dB, X: 5 dB, Ku: 5 dB, Ka: 5 dB}
    source: >-
      VHF and UHF: the uncoded 436.5 MHz downlink of OreSat's AMSAT link budget. The rest are
      assumed, for QPSK with a code of rate 1/2.
  losses:
    value: {VHF: 5 dB, UHF: 4.8 dB, L: 5 dB, S: 5 dB, C: 5 dB, X: 5 dB, Ku: 7 dB, Ka: 10 dB}
    source: >-
      UHF: the line, pointing, polarisation, atmospheric, ionospheric and implementation losses of
      OreSat's AMSAT link budget, at 10 deg. The rest are assumed.
  line_loss: {value: 1.5 dB, source: "Assumed: cable, connectors and a filter."}
  implementation_loss: {value: 1.5 dB, source: Assumed.}
  required_margin: {value: 3 dB, source: "Assumed: what an early design review requires."}

uplink:
  frequency:
    value: {VHF: 146 MHz, UHF: 437 MHz, L: 1265 MHz, S: 2070 MHz, C: 5660 MHz, X: 7210 MHz, Ku: 14 GHz, Ka: 29 GHz}
    source: "Assumed: the middle of a usual uplink band."
  data_rate: {value: 9.6 kbit/s, source: "Assumed: for commands, or the radio's rate if that is less."}
  required_ebn0: {value: 10.4 dB, source: "The uncoded uplink of OreSat's AMSAT link budget."}
  noise_temperature:
    value: {VHF: 1500 K, UHF: 700 K, L: 600 K, S: 600 K, C: 600 K, X: 600 K, Ku: 800 K, Ka: 800 K}
    source: "Assumed: a small receiver that sees the Earth, with man-made noise at VHF and UHF."
  losses:
    value: {VHF: 5 dB, UHF: 5 dB, L: 5.3 dB, S: 5 dB, C: 5 dB, X: 5 dB, Ku: 7 dB, Ka: 10 dB}
    source: "L: every loss after the EIRP in OreSat's AMSAT link budget, at 10 deg. The rest are assumed."
  line_loss: {value: 1.5 dB, source: "Assumed: cable, connectors and a filter."}
  implementation_loss: {value: 1.5 dB, source: Assumed.}
  required_margin: {value: 6 dB, source: "Assumed: more than the downlink's, as commands must get through."}

payload:
  warm_up: {value: 10 s, source: Assumed.}

spacecraft:
  center_of_pressure: {value: 3 %, per: size, source: "Assumed: a fraction of the size along each axis."}
  residual_dipole: {value: 0.003 A m2, source: "Assumed: along each axis, for a magnetically clean design."}

station:
  availability: {value: 99 %, source: Assumed.}
  eirp:
    value: {VHF: 27 dBW, UHF: 30 dBW, L: 24.2 dBW, S: 45 dBW, C: 50 dBW, X: 55 dBW, Ku: 58 dBW, Ka: 62 dBW}
    source: >-
      L: the station of OreSat's AMSAT link budget. The rest are assumed: 50 W into a Yagi at VHF
      and UHF, and otherwise 10 W or so into a dish of 3 to 4 m.
  equipment.noise_temperature:
    value: {VHF: 1000 K, UHF: 530 K, L: 200 K, S: 200 K, C: 200 K, X: 200 K, Ku: 250 K, Ka: 300 K}
    source: "Assumed: an uncooled amplifier at the feed, with man-made noise at VHF and UHF."
  equipment.rf_power:
    value: {VHF: 50 W, UHF: 50 W, L: 10 W, S: 10 W, C: 10 W, X: 10 W, Ku: 10 W, Ka: 10 W}
    source: Assumed.
  min_elevation: {value: 10 deg, source: Assumed.}
  g_over_t:
    value: {VHF: -15 dB/K, UHF: -11.9 dB/K, L: 5 dB/K, S: 12 dB/K, C: 20 dB/K, X: 25 dB/K, Ku: 28 dB/K, Ka: 32 dB/K}
    source: >-
      UHF: the station of OreSat's AMSAT link budget. The rest are assumed: a Yagi at VHF, and
      otherwise a dish of 3 to 4 m.
