# To change a rule, copy this file and pass it with `dil-sim review MISSION --rules FILE`.
# A rule is judged in each of its `cases`, and the first of them must measure it. With no
# `cases`, it is judged wherever its metric has a meaning.
format: 1
description: >-
  System margins after ESA's margin philosophy, with the limits of the CubeSat Design Specification
  and some common practice. Confirm each rule that is second-hand or assumed with your own programme.

sizes:  # CubeSat Design Specification rev 14.1, Tables 1 and 2; shortest side first
  1U: {mass: 2 kg, center_of_gravity: [2 cm, 2 cm, 2 cm]}
  1.5U: {mass: 3 kg, center_of_gravity: [2 cm, 2 cm, 3 cm]}
  2U: {mass: 4 kg, center_of_gravity: [2 cm, 2 cm, 4.5 cm]}
  3U: {mass: 6 kg, center_of_gravity: [2 cm, 2 cm, 7 cm]}
  6U: {mass: 12 kg, center_of_gravity: [2 cm, 4.5 cm, 7 cm]}
  12U: {mass: 24 kg, center_of_gravity: [4.5 cm, 4.5 cm, 7 cm]}

rules:
  mass:
    require: system_mass_margin >= 20 %
    source: ESA margin philosophy
    evidence: second_hand
  cubesat_mass:
    require: dispenser_mass_margin >= 0 kg
    source: CubeSat Design Specification 14.1, Table 1
  center_of_gravity:
    require: center_of_gravity_margin >= 0 mm
    source: CubeSat Design Specification 14.1, Table 2
  power:
    require: power_margin >= 20 %
    cases: [worst_power, cold]
    source: ESA margin philosophy
    evidence: second_hand
  depth_of_discharge:
    require: depth_of_discharge_max <= 30 %
    cases: [worst_power, cold]
    source: Common practice in low orbit, 20 to 30 %
    evidence: second_hand
  data:
    require: data_margin >= 20 %
    cases: [worst_data]
    source: As the power margin
    evidence: assumed
  memory:
    require: memory_margin >= 50 %
    cases: [worst_data, nominal]
    source: ESA margin philosophy
    evidence: second_hand
  downlink:
    require: {srr: link_margin_min >= 3 dB, pdr: link_margin_min >= 3 dB, cdr: link_margin_min >= 1 dB}
    source: GSFC GOLD rule 1.06
    evidence: second_hand
  uplink:
    require: {srr: uplink_margin_min >= 3 dB, pdr: uplink_margin_min >= 3 dB, cdr: uplink_margin_min >= 1 dB}
    source: GSFC GOLD rule 1.06
    evidence: second_hand
  hot_temperature:
    require: hot_margin >= 5 K
    cases: [hot, tumbling, first_day]
    source: Common practice
    evidence: assumed
  cold_temperature:
    require: cold_margin >= 5 K
    cases: [cold, tumbling, first_day]
    source: Common practice
    evidence: assumed
  heater_duty:
    require: heater_duty <= 70 %
    cases: [cold, tumbling, first_day]
    source: Common practice
    evidence: assumed
  disposal:
    require: studies.lifetime.disposal <= 5 yr
    source: FCC, 47 CFR 25.283(e)
    evidence: second_hand
