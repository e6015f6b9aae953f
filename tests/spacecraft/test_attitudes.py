"""Attitudes that a file writes out, against vector algebra done here and closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from dil_sim.environment.body import Body
from dil_sim.environment.samples import Samples
from dil_sim.errors import InputError
from dil_sim.report.exports.aem import aem_lines
from dil_sim.report.run import Run as ReportRun
from dil_sim.studies.missions import open_mission
from tests.bench import CAMERA, EQUATORIAL, NOMINAL, POLAR, Run, geometry, mission, panel, run

BODY = {"mass": "10 kg", "inertia": ["0.1 kg m2", "0.2 kg m2", "0.3 kg m2"]}
WHEELS = {"kind": "adcs", "torque": "3 mNm", "momentum_capacity": "30 mNms"}
TARGET = {"name": "t", "latitude": 0, "longitude": 30, "max_off_nadir": "45 deg"}
TILTED = {"orbit": POLAR | {"inclination": "60 deg", "raan": "40 deg"}}
QUATERNION = ["attitude_q1", "attitude_q2", "attitude_q3", "attitude_qc"]


def held(toward, axis="+Z", **more):
    return {"align": {"axis": axis, "with": toward}} | more


def mode(pointing):
    return [NOMINAL | {"pointing": pointing}]


def failed(result):
    return [each["rule"] for each in result.summary["findings"] if each["severity"] == "fail"]


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def surroundings(document):
    loaded, found = geometry(document)
    samples = Samples(found.ephemeris, np.arange(0.5, 7200), loaded.weather, "exponential")
    r, v = samples.position_m, samples.velocity_m_s
    directions = {"nadir": -r, "zenith": r, "velocity": v, "orbit_normal": np.cross(r, v)}
    directions |= {"sun": samples.sun, "magnetic_field": samples.field_t}
    return samples, {name: unit(each) for name, each in directions.items()}


@pytest.mark.parametrize(
    ("first", "second"),
    [("nadir", "sun"), ("zenith", "orbit_normal"), ("magnetic_field", "velocity")],
)
def test_power_follows_the_aligned_and_the_constrained_axis(first, second):
    parts = {"a": panel("+Z"), "b": panel("+Y", peak_power="7 W"), "c": panel("-X")}
    pointing = held(first, constrain={"axis": "+Y", "with": second})
    document = mission(parts, mode(pointing), satellite=TILTED)
    samples, directions = surroundings(document)
    z = directions[first]
    x = unit(np.cross(directions[second], z))
    lit = [np.maximum((each * samples.sun).sum(1), 0) for each in (z, np.cross(z, x), -x)]
    expected_w = ((20 * lit[0] + 7 * lit[1] + 20 * lit[2]) * samples.sunlight).mean()
    assert Run(document)["solar_mean_w"] == approx(expected_w, rel=0.005)


@pytest.mark.parametrize("spin", [{}, {"spin": "2 deg/s"}, {"spin": "12 deg/s"}])
@pytest.mark.parametrize("toward", ["magnetic_field", {"ra": "50 deg", "dec": "30 deg"}])
def test_a_side_panel_is_averaged_over_the_roll(toward, spin):
    # At 12 deg/s the body turns exactly once between samples.
    document = mission({"side": panel("+X")}, mode(held(toward, **spin)), satellite=TILTED)
    samples, directions = surroundings(document)
    star = Rotation.from_euler("yz", [-30, 50], degrees=True).apply([1, 0, 0])
    axis = directions[toward] if isinstance(toward, str) else star
    sine = np.linalg.norm(np.cross(axis, samples.sun), axis=1)
    expected_w = (20 * sine / np.pi * samples.sunlight).mean()
    assert Run(document)["solar_mean_w"] == approx(expected_w, rel=0.005)


@pytest.mark.parametrize(
    ("pointing", "area_m2"),
    [
        (held("velocity", spin="1 deg/s"), 0.02),
        (held("nadir", constrain={"axis": "+X", "with": "orbit_normal"}), 0.03),
        (held("nadir"), 2 / np.pi * (0.06 + 0.03)),
        (held("magnetic_field"), (0.02 + 0.03 + 0.06) / 2),
    ],
)
def test_drag_area(pointing, area_m2):
    craft = {"size": ["100 mm", "200 mm", "300 mm"]}
    (satellite,) = open_mission(mission(None, mode(pointing), craft)).satellites
    assert Body(satellite.spacecraft).drag_area_m2() == approx(area_m2, rel=0.005)


@pytest.mark.parametrize(
    ("pointing", "words"),
    [
        (held("nadir", constrain={"axis": [0, 0, -2], "with": "sun"}), "axes are parallel"),
        (held("nadir", constrain={"axis": "+X", "with": "zenith"}), "directions are parallel"),
        (held("nadir", [0, 0, 0]), "no direction"),
        (held("station"), "'downlink' task"),
    ],
)
def test_an_attitude_that_cannot_be_is_refused(pointing, words):
    with pytest.raises(InputError, match=words):
        open_mission(mission(None, mode(pointing)))


def test_a_magnet_needs_no_wheels():
    result = run({"magnet": "generic-passive-magnetic"}, mode(held("magnetic_field")), BODY)
    assert "pointing_hardware" not in [each["rule"] for each in result.summary["findings"]]
    assert result["momentum_max_nms"] == 0


def imaging(camera, pointing=None, wheels=WHEELS):
    tasks = [{"name": "payload", "pointing": pointing}]
    parts, modes = {"adcs": wheels, "camera": camera}, [NOMINAL | {"tasks": tasks}]
    return run(parts, modes, BODY, {"orbit": EQUATORIAL}, targets=[TARGET])


def test_a_payload_sees_a_target_only_within_its_field():
    def arc(off_nadir_deg):
        angle = np.radians(off_nadir_deg)
        return np.arcsin(6978.137 / 6378.137 * np.sin(angle)) - angle

    narrow = CAMERA | {"field_of_view": "30 deg"}
    assert imaging(narrow)["payload_availability"] == approx(arc(15) / arc(45), rel=0.005)
    assert imaging({"part": narrow, "face": "+Y"})["payload_s"] == 0
    aimed = held("target", "+Y", constrain={"axis": "+Z", "with": "orbit_normal"})
    assert imaging({"part": narrow, "face": "+Y"}, aimed)["payload_availability"] == approx(1)


def test_a_payload_waits_for_the_sun_and_a_blinded_tracker_is_reported():
    # At the equinox the zenith sweeps through the Sun once an orbit.
    period_s = 2 * np.pi * np.sqrt(6978.137**3 / 398600.4418)
    limits = {"sun_exclusion": "45 deg", "earth_exclusion": "20 deg"}
    parts = {"camera": CAMERA | limits, "tracker": {"kind": "adcs"} | limits}
    parts = {slot: {"part": part, "face": "-Z"} for slot, part in parts.items()}
    result = run(parts, satellite={"orbit": EQUATORIAL}, duration=f"{period_s} s")
    assert result["payload_availability"] == approx(0.75, rel=0.005)
    assert "tracker_blinded" in [each["rule"] for each in result.summary["findings"]]
    assert result.causes("blinded")


@pytest.mark.parametrize("weak", [{"momentum_capacity": "2 mNms"}, {"torque": "0.005 mNm"}])
def test_wheels_that_cannot_follow_a_target_fail(weak):
    assert not failed(imaging(CAMERA, "track_target"))
    assert "tracking_momentum" in failed(imaging(CAMERA, "track_target", WHEELS | weak))


def test_a_vanishing_torque_fails():
    assert "tracking_momentum" in failed(imaging(CAMERA, None, WHEELS | {"torque": "1e-12 Nm"}))


def test_saturation_loses_the_attitude_until_the_wheels_are_unloaded():
    wheels = WHEELS | {"momentum_capacity": "2 mNms", "dipole": "2 A m2"}
    dump = {"name": "dump", "priority": 1, "enter": "time > 1 h", "tasks": ["dump_momentum"]}
    craft = BODY | {"residual_dipole": ["0.1 A m2", "0 A m2", "0 A m2"]}
    result = run({"adcs": wheels}, [dump, NOMINAL], craft)
    timeline = result.results.timeline()
    lost_s = result.seconds(timeline.time[timeline.pointing == "tumble"])
    assert result.at("momentum_nms", lost_s[0]) == approx(2e-3)
    assert lost_s[0] < 3600 <= lost_s[-1]
    assert timeline.pointing.iloc[-1] == "nadir"
    assert result["momentum_margin"] < 0


def test_quaternions_turn_the_body_axes_onto_their_directions():
    result = run(None, mode(held("nadir", spin="0.1 deg/s")), {"record_attitude": True})
    timeline = result.results.timeline()
    turns = Rotation.from_quat(timeline[QUATERNION].to_numpy())
    assert turns.apply([0, 0, 1]) == approx(-unit(timeline[["x_m", "y_m", "z_m"]].to_numpy()))
    rate = (turns[0].inv() * turns[1]).as_rotvec(degrees=True) / result.seconds(timeline.time)[1]
    assert rate[2] == approx(0.1, rel=0.005)
    lines = aem_lines(ReportRun(result.results._results), "sat")
    rows = lines[lines.index("DATA_START") + 1 : lines.index("DATA_STOP")]
    exported = Rotation.from_quat(np.array([row.split()[1:] for row in rows], float))
    assert (exported.inv() * turns).magnitude().max() < 1e-8


@pytest.mark.parametrize(("spin", "found"), [("5.7 deg/s", False), ("5.8 deg/s", True)])
def test_a_spin_that_the_wheels_cannot_give_is_found(spin, found):
    result = run({"adcs": WHEELS}, mode(held("sun", spin=spin)), BODY)  # 30 mNms is 5.73 deg/s
    assert any(each["rule"] == "tracking_momentum" for each in result.summary["findings"]) == found
