import json
from importlib.resources import files

import pytest

import dil_sim
from dil_sim.trades.review import flights
from tests.trades.review.designs import DAWN_DUSK, NO_BODY, ONE_PANEL, SMALL, only, review, verdicts

pytestmark = pytest.mark.slow
NADIR = {"name": "on", "priority": 0, "pointing": "nadir", "tasks": ["downlink", "payload"]}


def remedy(summary, rule):
    return next(each for each in summary["remedies"] if each["rule"] == rule)


@pytest.mark.parametrize("size", ["1u", "3u", "6u"])
def test_the_templates_pass_pdr(size):
    summary = dil_sim.review(files("dil_sim.inputs.mission.templates") / f"{size}.yaml", "pdr")
    assert summary["passed"], summary["headline"]
    assert list(verdicts(summary).values()) == [True] * 7


def test_krisp_as_its_datasheets_have_it_fails_on_power():
    changes = only("worst_power") | {"duration": "1 d", "satellites.rx": None, "requirements": None}
    summary = dil_sim.review("krisp-datasheet", "pdr", set=changes)
    assert not summary["passed"]
    assert not summary["cases"]["worst_power"]["passed"]
    assert summary["rules"]["power"]["value"] < 0


def test_one_sun_pointing_panel_passes_a_run_and_fails_a_tumble():
    assert dil_sim.run(SMALL, set=ONE_PANEL).summary["passed"]
    summary = review(ONE_PANEL | only("tumbling"))
    assert verdicts(summary) == {"nominal": True, "tumbling": False}
    assert summary["rules"]["power_positive"]["status"] == "failed"
    assert "capacity" not in remedy(summary, "no_outage")["input"]


def test_a_dawn_dusk_design_with_a_tiny_battery_passes_in_march_and_is_told_what_it_needs():
    summary = review(DAWN_DUSK | only("worst_power"))
    assert verdicts(summary) == {"nominal": True, "worst_power": False}
    found = remedy(summary, "depth_of_discharge")
    assert found["input"] == "battery.capacity"
    assert found["parts"]
    fixed = review(DAWN_DUSK | only("worst_power") | found["changes"])
    assert 0.28 < fixed["rules"]["depth_of_discharge"]["value"] <= 0.303


def test_each_saved_case_repeats_and_the_result_is_the_same_on_two_cores(tmp_path):
    summary = review(None, tmp_path, report=False)
    assert summary["passed"]
    assert summary == json.loads((tmp_path / "summary.json").read_text())
    for name, case in summary["cases"].items():
        again = dil_sim.run(tmp_path / case["mission"]).summary["fleet"]
        assert again == pytest.approx(case["metrics"]), name
    assert review(jobs=2) == summary


def test_what_is_not_run_or_not_measured_never_passes():
    summary = review(NO_BODY | {"camera.mass": None} | only("hot"))
    assert verdicts(summary) == {"nominal": True, "hot": False}
    assert "thermal" in summary["cases"]["hot"]["error"]
    assert {summary["rules"][k]["status"] for k in ("mass", "hot_temperature", "power")} == {
        "not_tested"
    }
    assert not summary["passed"]


def test_a_mission_with_no_thermal_section_can_pass_and_the_verdict_names_what_was_left_out():
    changes = {"thermal": None, "camera.operating_temperature": ["-40 degC", "85 degC"]}
    waived = ["power", "depth_of_discharge", "data", "memory"]
    summary = review(
        changes | only("hot", "cold") | {"review.waivers": dict.fromkeys(waived, "No.")}
    )
    assert summary["passed"], summary["headline"]
    assert "Waived: power, depth_of_discharge" in summary["headline"]
    assert "Switched off: worst_power, worst_data, tumbling and first_day" in summary["headline"]


def test_a_change_that_closes_the_cold_case_says_that_it_breaks_the_hot_one():
    changes = {"battery.heater_power": "0 W", "camera.operating_temperature": ["5 degC", "35 degC"]}
    summary = review(changes | only("hot", "cold"))
    assert summary["rules"]["hot_temperature"]["status"] == "met"
    assert "hot_temperature" in remedy(summary, "cold_temperature")["breaks"]


def test_a_part_is_not_offered_if_its_new_finding_hides_behind_an_open_one():
    wheels = {"kind": "adcs", "mass": "500 g", "power": "3.3 W", "stack_height": "30 mm"}
    changes = {"adcs": wheels, "conops": {"modes": [NADIR]}, "review.node_tolerance": "0 deg"}
    summary = review(changes | only("worst_power") | {"thermal": None})
    found = remedy(summary, "power")
    assert found["input"] == "adcs.power"  # since larger panels would not fit
    assert "aac-iadcs200" in found["parts"]
    assert summary["rules"]["no_power_deficit"]["status"] == "failed"
    assert "no_power_deficit" not in [each["rule"] for each in summary["remedies"]]
    assert "generic-magnetorquer-board" not in found["parts"]


def test_the_link_is_judged_at_the_start_too_and_a_day_that_sends_nothing_does_not_fail_it():
    orbit = {"altitude": "400 km", "inclination": "51.6 deg"}
    pair = {"orbit": orbit, "satellites.sat.walker": {"satellites": 2, "planes": 2}}
    rules = review(pair | only())["rules"]
    assert (rules["downlink"]["status"], rules["downlink"]["case"]) == ("met", "nominal")
    assert rules["orbit_life"]["status"] == "failed"


def test_a_crash_fails_its_case_alone(monkeypatch):
    run = flights._run
    monkeypatch.setattr(
        flights, "_run", lambda mission: 1 / 0 if mission.spec.age else run(mission)
    )
    summary = review(only("cold", "first_day"))
    assert verdicts(summary) == {"nominal": True, "cold": False, "first_day": True}
    assert "ZeroDivisionError" in summary["cases"]["cold"]["error"]


WAIVED = ["power", "depth_of_discharge", "data", "memory", "downlink", "uplink", "heater_duty"]
NOMINAL_ONLY = only() | {
    "review.waivers": dict.fromkeys([*WAIVED, "hot_temperature", "cold_temperature"], "Not here.")
}


@pytest.mark.parametrize(
    ("changes", "passes"),
    [
        ({}, True),
        ({"requirements": ["data_downlinked >= 1 GB"]}, False),
        ({"requirements": ["battery_voltage_min >= 6 V"]}, False),  # which nothing measures
        ({"camera.stack_height": "300 mm"}, False),
        ({"placeholders": ["camera"]}, False),
        ({"placeholders": ["camera"], "waivers": {"missing_figures": "It is on order."}}, True),
    ],
)
def test_requirements_and_findings_count_unless_waived(changes, passes):
    summary = review(NOMINAL_ONLY | changes)
    assert summary["passed"] == passes, summary["headline"]


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"camera.mass": "4 kg"}, "mass"),
        (
            {"camera.mass": "3 kg", "camera.position": ["45 mm", "0 mm", "0 mm"]},
            "center_of_gravity",
        ),
        ({"orbit.altitude": "900 km"}, "disposal"),  # beyond the study's horizon
    ],
)
def test_the_change_that_is_given_closes_its_rule(changes, rule):
    summary = review(NOMINAL_ONLY | changes)
    assert summary["rules"][rule]["status"] == "failed"
    fixed = review(NOMINAL_ONLY | changes | remedy(summary, rule)["changes"])
    assert fixed["rules"][rule]["status"] == "met"


def test_own_cases_and_single_failures_are_judged():
    slots = ["front", "rear", "left", "adcs", "camera", "uhf_antenna", "eps", "battery", "obc"]
    skipped = [*only()["review.skip"], *(f"failure_{slot}" for slot in slots)]
    cases = {
        "same": {"like": "first_day"},
        "flat": {"like": "first_day", "swap": {"obc": "aac-sirius-obc"}},
    }
    cases["flat"]["set"] = {"ground_stations.0.transmits": False}
    summary = review({"review": {"skip": skipped, "cases": cases}}, failures=True)
    assert verdicts(summary) == {
        **{"nominal": True, "same": True, "flat": False},
        **{"failure_right": True, "failure_uhf": False},
    }
