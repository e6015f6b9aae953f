"""The 3D view shows the attitude and the light that the simulation used."""

import json
from pathlib import Path

import numpy as np
import pytest
from matplotlib.path import Path as Polygon
from pytest import approx
from scipy.spatial.transform import Rotation

import dil_sim
from dil_sim.astro.bodies import sun_position
from dil_sim.astro.constants import AU_M
from dil_sim.astro.vectors import norm, unit
from dil_sim.declarations.subsystems.adcs import QUATERNION
from dil_sim.report.opening import open_whole
from dil_sim.report.pack import packed_views
from dil_sim.report.run import Run
from dil_sim.report.scene import data as scene_module
from dil_sim.report.scene.data import scene_data
from dil_sim.results.result_set import ResultSet
from tests.report import samples

PANEL_W = 20
ROUNDING = 1e-3  # the scene is in thousandths
POINTS = np.outer(np.arange(4181) + 0.5, [1, 2584]) / 4181 % 1 - 0.5  # a Fibonacci lattice
SPIN = {"align": {"axis": "+X", "with": "nadir"}, "spin": "0.1 deg/s"}
FAST_SPIN = {"align": {"axis": "+Z", "with": "nadir"}, "spin": "5 deg/s"}
MAGNETIC = {"align": {"axis": "+Z", "with": "magnetic_field"}, "spin": "0.05 deg/s"}


def scene_of(results):
    run = Run(results)
    return scene_data(run, run.lead)


def flown(mission, folder):
    dil_sim.run(mission, folder, report=False, jobs=1)
    results = ResultSet.open(folder)
    return results, json.loads(json.dumps(scene_of(results), allow_nan=False))


def fractions(values):
    return np.array(values).T / 1000


def shown_power_w(results, scene):
    """The array's power in each frame, from the illumination on the page."""
    timeline = results.timeline("one")
    light = [
        sum(fractions(cells["light"]) for cells in each["cells"])
        for each in scene["configurations"]
    ]
    sun_m = sun_position(results.start, results.seconds(timeline["time"]))
    distance_m = norm(sun_m - timeline[["x_m", "y_m", "z_m"]].to_numpy())
    return PANEL_W * np.concatenate(light) * (AU_M / distance_m) ** 2


@pytest.mark.parametrize(
    "pointing", ["nadir", "sun", "nadir_sun_yaw", "low_drag", "tumble", SPIN, FAST_SPIN, MAGNETIC]
)
def test_the_illumination_gives_the_power_of_the_simulation(tmp_path, pointing):
    mission = samples.deployed(pointing, "40 min", duration="100 min")
    results, scene = flown(mission, tmp_path)
    on_step = np.array(scene["frames"]["times"]) % 60 == 0  # between, the run interpolates
    used_w = results.timeline("one")["solar_w"].to_numpy()[on_step]
    rounding_w = 4 * PANEL_W * ROUNDING / 2 * 1.04  # of four sides, at perihelion
    assert used_w.max() > 5
    assert shown_power_w(results, scene)[on_step] == approx(used_w, abs=rounding_w)


def test_directions_are_those_of_the_recorded_quaternions_through_slews_and_tracking(tmp_path):
    mission = samples.deployed("nadir_sun_yaw")
    spacecraft = mission["spacecraft"]["imager"]
    spacecraft["record_attitude"], mission["parts"]["wheels"]["max_slew_rate"] = True, "0.5 deg/s"
    spacecraft["conops"]["modes"][0]["tasks"] = [{"name": "downlink", "pointing": "track_station"}]
    spacecraft["housekeeping"] = {"data_rate": "1 Mbit/s"}
    results, scene = flown(mission, tmp_path)
    timeline = results.timeline("one")
    turns = Rotation.from_quat(timeline[list(QUATERNION)].to_numpy())
    for key, columns, sign in ("nadir", "x_m y_m z_m", -1), ("velocity", "vx_m_s vy_m_s vz_m_s", 1):
        inertial = sign * unit(timeline[columns.split()].to_numpy())
        assert fractions(scene["frames"][key]) == approx(turns.inv().apply(inertial), abs=ROUNDING)
    texts = {state["text"] for state in scene["states"]}
    assert {"Slewing to track_station.", "Pointing: track_station."} < texts


@pytest.mark.parametrize("tracks", [False, True])
def test_the_shadows_drawn_cover_the_fraction_that_was_lost(tmp_path, tracks):
    mission = samples.deployed(SPIN)
    if tracks:
        mission["spacecraft"]["imager"]["bill_of_materials"]["fore"]["tracking_axis"] = "+X"
    _, scene = flown(mission, tmp_path)
    drawn = {}
    for shadow in scene["shadows"]:
        corners = np.split(fractions(shadow["corners"]).reshape(-1, 2), np.cumsum(shadow["counts"]))
        for frame, each in zip(shadow["frames"], corners, strict=False):
            key = shadow["rectangle"], shadow["side"], frame
            drawn.setdefault(key, []).append(Polygon(each))
    partly_shaded = 0
    for cells in scene["configurations"][0]["cells"]:
        (piece,), shaded = cells["pieces"], fractions(cells["shaded"])
        # At grazing incidence, the table's cosine times fraction says little of the fraction.
        for frame in np.flatnonzero(fractions(cells["light"]) > 0.15):
            polygons = drawn.get((piece["rectangle"], piece["side"], frame), [])
            area = np.any([each.contains_points(POINTS) for each in polygons], axis=0).mean()
            assert area == approx(shaded[frame], abs=0.01)
            partly_shaded += area > 0.05
    assert partly_shaded > 15


def test_eclipse_stowed_panels_and_a_tumble_are_shown_as_such(tmp_path):
    results, scene = flown(samples.deployed("tumble", "1 h"), tmp_path)
    frames, (stowed, out) = scene["frames"], scene["configurations"]
    eclipse, sunlit = results.timeline("one")["eclipse"].to_numpy(), fractions(frames["sunlit"])
    assert (sunlit == 0).any() and eclipse[sunlit == 0].all() and not eclipse[sunlit == 1].any()
    assert frames["times"][out["first_frame"]] == 3600
    assert (stowed["text"], out["text"]) == ("Stowed: fore, side.", "")
    assert stowed["rectangles"][6]["centre"] == approx([0.05, 0, 0], abs=1e-3)
    assert out["rectangles"][6]["centre"] == approx([0.2, 0, -0.15])
    assert max(stowed["cells"][0]["light"]) < 5 < max(out["cells"][0]["light"])  # it is covered
    (state,) = scene["states"]
    assert "no definite attitude" in state["text"] and not state["has_attitude"]
    assert not scene["shadows"]


def test_a_long_run_keeps_to_its_frames_and_has_most_at_its_lowest_charge(tmp_path, monkeypatch):
    monkeypatch.setattr(scene_module, "MOST_FRAMES", 200)
    results, scene = flown(samples.mission(duration="6 d"), tmp_path)
    timeline, t_s = results.timeline("one"), np.array(scene["frames"]["times"])
    lowest_s = results.seconds(timeline["time"])[timeline["battery_soc"].argmin()]
    assert 150 < len(t_s) <= 200 and (t_s[0], t_s[-1]) == (0, 6 * 86400)
    assert np.abs(t_s - lowest_s).min() < 900 and "only some" in scene["notes"][-1]


def test_results_of_release_1_0_say_what_they_lack():
    results = open_whole(Path(__file__).parents[2] / "fixtures/format_1/results")
    scene = scene_of(results)
    assert packed_views(Run(results))[1]["no_scene"] == scene["notes"][0]
    assert list(scene) == ["notes"] and "no attitude" in scene["notes"][0]


def test_a_fleet_has_scenes_for_its_worst_within_the_room_of_the_page(fleet):
    run = Run(ResultSet.open(fleet))
    views = packed_views(run)
    assert [view["name"] for view in views if "scene" in view] == run.ranked[:3]
    room_bytes = len(json.dumps(views)) // 2
    assert len(json.dumps(packed_views(run, room_bytes))) <= room_bytes
