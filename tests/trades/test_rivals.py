import copy
import random

import pytest

import dil_sim
from tests.trade_missions import trial

# For each slot: what its candidates share, and the range and unit of each figure that may go.
FIELDS = {
    "battery": (
        {"kind": "battery", "capacity": "20 Wh"},
        {
            "charge_efficiency": (80, 99, "%"),
            "discharge_efficiency": (80, 99, "%"),
            "charge_limit": (8, 20, "W"),
            "fade": (1, 8, "%/yr"),
            "heater_power": (0.1, 1, "W"),
        },
    ),
    "top": ({"kind": "solar_panel", "peak_power": "25 W"}, {"degradation": (1, 8, "%/yr")}),
    "obc": ({"kind": "obc"}, {"power": (1, 3, "W"), "storage": (1, 8, "GB")}),
    "radio": (
        {"kind": "radio", "band": "X", "data_rate": "10 Mbit/s", "antenna_gain": "6 dB"},
        {
            "frequency": (8000, 8400, "MHz"),
            "rf_power": (1, 3, "W"),
            "required_ebn0": (4, 9, "dB"),
            "overhead": (5, 30, "%"),
            "power.idle": (0.1, 1, "W"),
        },
    ),
}


def mission_with(parts, **changes):
    requirements = ["battery_soc_min >= 50 %", "power_margin >= 0 %", "data_margin >= 0 %"]
    mission = trial(forces={"drag": False}, requirements=requirements) | changes
    mission["parts"] |= copy.deepcopy(parts)
    for station in mission["ground_stations"]:
        station["g_over_t"] = {"X": "25 dB/K"}
    return mission


def drawn_parts(rng, slot):
    shared, ranges = FIELDS[slot]
    ranges = ranges | {"mass": (100, 400, "g"), "cost": (100, 900, "USD")}
    parts = {}
    for name in "abc":
        part = shared | {k: f"{rng.uniform(lo, hi):.4g} {u}" for k, (lo, hi, u) in ranges.items()}
        if idle := part.pop("power.idle", None):
            part["power"] = {"idle": idle, "transmit": "4 W"}  # more than any of the RF powers
        parts[name] = part
    return parts, list(ranges)


def without(parts, name, key):
    parts = copy.deepcopy(parts)
    *above, last = key.split(".")
    del (parts[name][above[0]] if above else parts[name])[last]
    return parts


@pytest.mark.slow
@pytest.mark.parametrize("unstated", ["ideal", "typical"])
@pytest.mark.parametrize("slot", FIELDS)
def test_deleting_a_figure_never_improves_a_rank_or_wins_a_sizing(slot, unstated):
    rng = random.Random(f"{slot} {unstated}")
    parts, keys = drawn_parts(rng, slot)

    def standing(parts, minimize):
        mission, vary = mission_with(parts, age="2 yr", unstated=unstated), {slot: list(parts)}
        mission["parts"]["wing"]["peak_power"] = "30 W"
        cases = dil_sim.sweep(mission, vary, jobs=1).set_index(slot)
        best = dil_sim.size(mission, vary, minimize=minimize, jobs=1).attrs["summary"]["best"]
        return cases, best["inputs"][slot]

    before = {aim: standing(parts, aim) for aim in ("mass", "cost")}
    for key in keys:
        aim = key if key in before else rng.choice(list(before))
        cases, _ = before[aim]
        name = rng.choice([each for each in parts if cases["rank"][each] > 1])
        after, new_best = standing(without(parts, name, key), aim)
        assert after["rank"][name] >= cases["rank"][name], key
        assert new_best != name, key


PACK = {"kind": "battery", "capacity": "20 Wh", "mass": "200 g"}


def test_parts_that_pass_only_for_want_of_a_figure_are_not_viable():
    parts = {"stated": PACK | {"charge_limit": "0.5 W"}, "bare": PACK, "twin": PACK}
    cases = dil_sim.sweep(mission_with(parts), {"battery": list(parts)}, jobs=1)
    assert list(cases.passed) == [False, True, True] and not cases.viable.any()
    assert cases.rerun_with[1] == "battery.charge_limit=0.5 W" and "alternatives" in cases.reason[1]
    assert cases.power_margin[1] > 0 and cases.attrs["summary"]["best"] is None


def test_a_small_rival_s_limit_is_taken_for_each_watt_hour():
    parts = {"small": PACK | {"capacity": "1 Wh", "charge_limit": "1 W"}, "bare": PACK}
    cases = dil_sim.size(mission_with(parts), {"battery": list(parts)}, jobs=1)
    summary = cases.attrs["summary"]
    assert summary["best"]["rerun_with"] == {"battery.charge_limit": "20 W"}
    assert "lacks battery.charge_limit" in summary["headline"]


def test_a_lighter_part_that_alone_lacks_a_figure_is_passed_over_and_named():
    parts = {"stated": PACK | {"charge_efficiency": "95 %"}, "bare": PACK | {"mass": "100 g"}}
    mission, vary = mission_with(parts), {"battery": list(parts)}
    summary = dil_sim.size(mission, vary, jobs=1).attrs["summary"]
    assert summary["best"]["swap"] == {"battery": "stated"}
    assert "A lighter one, battery=bare, is not recommended" in summary["headline"]
    alike = dil_sim.size(mission, vary, set={"battery.charge_efficiency": "95 %"}, jobs=1)
    assert alike.attrs["summary"]["best"]["swap"] == {"battery": "bare"}


def test_a_part_with_no_maturity_is_weighed_with_its_rivals_contingency():
    parts = {"new": PACK | {"maturity": "new"}, "bare": PACK | {"mass": "210 g"}}
    cases = dil_sim.size(mission_with(parts), {"battery": list(parts)}, jobs=1)
    assert list(cases.varied_mass_kg) == pytest.approx([0.2 * 1.2, 0.21 * 1.2])


def test_monte_carlo_does_not_prefer_the_part_that_lacks_a_figure():
    parts = {"bare": PACK, "stated": PACK | {"charge_efficiency": "95 %"}}
    vary = {"battery": list(parts), "obc.power": "uniform(1, 2 W)"}
    summary = dil_sim.sweep(mission_with(parts), vary, samples=2, jobs=1).attrs["summary"]
    assert "with battery=stated" in summary["headline"]
