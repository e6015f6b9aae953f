import pytest

import dil_sim
from tests.beam_missions import TLE, beam, mission


def located(*targets, more=(), keys=(), **settings):
    studies = {"emitter": {"trials": 50} | settings} | dict(more)
    plan = mission(*targets, studies=studies, **{"duration": "14 h"} | dict(keys))
    return dil_sim.run(plan).summary


def test_the_batch_meets_the_bound_and_a_seed_repeats():
    found = located()["studies"]["emitter"]
    for case in found["cases"]:
        assert 0.75 < case["position_rmse_m"] / case["position_bound_m"] < 1.3
        assert case["consistent"]
    assert found["fused_bound_m"] < found["position_bound_m"] / 10
    assert found == located()["studies"]["emitter"]
    assert found["fused_rmse_m"] != located(seed=1)["studies"]["emitter"]["fused_rmse_m"]


def test_the_constrained_bound_is_the_closed_form():
    found = located(beam(latitude=0, longitude=-89), geostationary=True, goal="2 km")
    one, _ = found["studies"]["emitter"]["cases"]
    each_m = 35_400e3 * 1.745e-4 * 2**0.5  # two angles of 0.01 deg, from just below it
    assert one["position_bound_m"] == pytest.approx(each_m / one["bearings"] ** 0.5, rel=0.01)
    assert one["time_to_goal_s"] == pytest.approx(5 * (each_m / 2000) ** 2, rel=0.4)
    assert one["consistent"] and one["filter_consistent"]


def test_a_constraint_that_does_not_hold_is_warned_of():
    summary = located(
        beam(emitter={"tle": TLE}), cases=[{"name": "held", "geostationary": True, "fused": True}]
    )
    _, free, held = summary["studies"]["emitter"]["cases"]
    assert free["consistent"] and not held["consistent"]
    assert any(
        "'held'" in warning and "may move more than" in warning for warning in summary["warnings"]
    )


def test_the_estimate_feeds_the_beam_map():
    errors_m = [
        located(more={"beam_map": {"use_estimate": True}}, geostationary=True, bearing_error=noise)[
            "studies"
        ]["beam_map"]["map_error_m"]
        for noise in ("0.01 deg", "0.1 deg")
    ]
    assert errors_m[0] > 0
    assert errors_m[1] == pytest.approx(10 * errors_m[0], rel=0.01)


def test_a_very_poor_first_guess_still_gives_finite_figures():
    worst = {"initial_position_error": "10000 km", "initial_velocity_error": "500 m/s"}
    found = located(bearing_error="2 deg", **worst)["studies"]["emitter"]
    assert 0 < found["fused_bound_m"] < found["position_bound_m"] < 1e7
    assert 0 < found["fused_rmse_m"] < 1e12


def test_no_bearing_is_no_estimate():
    summary = located(keys={"relays": []}, more={"beam_map": {"use_estimate": True}})
    assert summary["studies"]["emitter"]["position_rmse_m"] is None
    assert any("No bearing" in warning for warning in summary["warnings"])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"emitter": "98 W"}, "no emitter '98 W'"),
        ({"cases": [{"name": "a", "beams": "spit"}]}, "Did you mean 'spot'"),
        ({"cases": [{"name": "One pass"}]}, "duplicate"),
        ({"keys": {"payload": {"bearing_error": None}}}, "measures bearings"),
    ],
)
def test_bad_settings_are_refused(settings, words):
    with pytest.raises(dil_sim.InputError, match=words):
        located(**settings)
