"""The small design, and variants of it that each have one flaw."""

from pathlib import Path

import dil_sim
from dil_sim.studies.missions import open_mission
from dil_sim.trades.review.design import assess
from dil_sim.trades.review.outcome import plan_review

SMALL = Path(__file__).with_name("small.yaml")
SEARCHED = ["worst_power", "worst_data", "hot", "cold", "tumbling", "first_day"]
ONE_PANEL = {
    **dict.fromkeys(["rear", "right", "left"]),
    "modes.nominal.pointing": "sun",
    "modes.momentum_dump.pointing": "sun",
    "modes.nominal.tasks": ["downlink"],
    "camera": None,
    "spacecraft.sat.housekeeping": {"data_rate": "20 bit/s"},
    "thermal": None,
}
NO_BODY = {"thermal": None, "structure": None, "spacecraft.sat.inertia": ["0.03 kg m2"] * 3}
DAWN_DUSK = {"orbit.ltan": "'06:00'", "battery.capacity": "0.5 Wh", "thermal": None}
DAWN_DUSK |= {"camera.power": "0.5 W", "uhf.power.transmit": "1.2 W", "battery.heater_power": "0 W"}


def only(*cases):
    return {"review.skip": [case for case in SEARCHED if case not in cases]}


def plan(changes=None, phase="pdr", life=None, rules=None):
    return plan_review(open_mission(SMALL, None, changes), phase, life, rules, False)


def decayed(changes=None, life=None):
    found = plan(changes, life=life)
    return assess(found.baseline, found.rule_set).decayed(found.baseline)


def review(changes=None, output=None, **options):
    return dil_sim.review(SMALL, "pdr", output, set=changes, **{"jobs": 1} | options)


def verdicts(summary):
    return {name: case["passed"] for name, case in summary["cases"].items()}
