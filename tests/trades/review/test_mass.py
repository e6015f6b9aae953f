import numpy as np
import pytest

from dil_sim.studies.missions import open_mission
from dil_sim.trades.review.mass import mass_properties
from tests.trades.review.designs import SMALL, plan

RULES = plan().rule_set
CELL = {"kind": "battery", "capacity": "10 Wh", "mass": "1 kg", "stack_height": "100 mm"}
FRAME = {"kind": "structure", "mass": "1 kg", "size": ["100 mm", "100 mm", "340 mm"]}


def properties(parts, changes=None):
    bill = {"frame": FRAME, "battery": CELL, **parts}
    modes = {"modes": [{"name": "on", "priority": 0}]}
    design = {"bill_of_materials": bill, "conops": modes}
    mission = open_mission(SMALL, None, {"spacecraft.sat": design, **(changes or {})})
    return mass_properties(mission, RULES)["sat"]


def test_the_margin_is_the_allowable_minus_the_predicted_over_the_basic():
    found = properties({"new": {"kind": "other", "mass": "2 kg", "maturity": "new"}})
    assert (found.basic_kg, found.predicted_kg) == pytest.approx((4, 2 * 1.05 + 2 * 1.2))
    assert found.metrics()["mass_margin"] == pytest.approx((6 - 4.5) / 4)
    assert found.metrics()["system_mass_margin"] == pytest.approx(1.5 / 4.5)


def test_the_missions_own_limit_is_the_allowable_if_it_is_less():
    assert properties({}, {"requirements": ["mass <= 4 kg"]}).allowable_kg == 4
    assert properties({}, {"requirements": ["mass <= 9 kg"]}).allowable_kg == 6


def test_an_unknown_mass_can_fail_but_cannot_pass():
    assert properties({"mystery": {"kind": "other"}}).metrics() == {}
    heavy = {"mystery": {"kind": "other"}, "lead": {"kind": "other", "mass": "5 kg"}}
    assert properties(heavy).metrics()["mass_margin"] < 0


def test_a_stated_mass_covers_unknown_parts_but_hides_no_known_one():
    stated = properties({"mystery": {"kind": "other"}}, {"spacecraft.sat.mass": "3 kg"})
    assert stated.predicted_kg == pytest.approx(3)
    assert stated.metrics()["mass_margin"] > 0
    assert properties({}, {"spacecraft.sat.mass": "1 kg"}).predicted_kg == pytest.approx(2.1)


def test_a_point_mass_moves_the_centre_and_adds_inertia_by_the_parallel_axis_theorem():
    found = properties({"battery": CELL | {"position": ["40 mm", "0 mm", "100 mm"]}})
    centre_m, tensor = found.inertia["stowed"]
    mass_kg, reduced_kg = 1.05, 1.05 / 2
    assert centre_m == pytest.approx([0.02, 0, 0.05])
    assert tensor[2, 2] == pytest.approx(mass_kg * 0.02 / 12 + reduced_kg * 0.04**2)
    assert tensor[0, 2] == pytest.approx(-reduced_kg * 0.04 * 0.1)
    assert found.metrics()["center_of_gravity_margin_mm"] == pytest.approx(0, abs=1e-9)


def test_the_stack_runs_from_the_negative_end_with_equal_gaps():
    found = properties({"top": {"kind": "other", "mass": "3 kg", "stack_height": "60 mm"}})
    heights_mm = {each.slot: 1e3 * each.centre_m[2] for each in found.lines}
    assert heights_mm == pytest.approx({"frame": 0, "battery": -60, "top": 80})


def test_the_limits_follow_the_sides_of_a_6u_however_it_is_turned():
    frame = FRAME | {"size": ["226 mm", "366 mm", "100 mm"]}
    assert properties({"frame": frame}).offset_limits_m == pytest.approx([0.045, 0.07, 0.02])


def test_a_hinged_panel_is_on_its_face_when_stowed_and_further_out_when_deployed():
    hinge = {"face": "+X", "edge": "-Z", "angle": "90 deg"}
    panel = {"kind": "solar_panel", "peak_power": "5 W", "mass": "1 kg", "hinge": hinge}
    inertia = properties({"wing": panel}).inertia
    assert inertia["stowed"][0] == pytest.approx([0.05 / 3, 0, 0], abs=3e-4)
    assert inertia["deployed"][0] == pytest.approx(np.array([0.22, 0, -0.17]) / 3)
