import numpy as np
import pytest
from pytest import approx

from dil_sim.astro.frames import rotate
from dil_sim.astro.vectors import unit
from dil_sim.declarations.pointing import PRESETS
from dil_sim.environment.array import solar_array
from dil_sim.environment.body import Body
from dil_sim.environment.exposure import Exposure
from dil_sim.environment.pointing import Slew, attitude
from dil_sim.environment.profiles import Profiles
from dil_sim.environment.samples import Samples
from dil_sim.models.attitude import turn_angle_rad
from tests.bench import EQUATORIAL, NOMINAL, PANEL, POLAR, geometry, mission, panel, run

BOX = {"size": ["0.1 m", "0.2 m", "0.3 m"], "mass": "6 kg"}
STRENGTH = 1 / 0.99587**2
TILTED = POLAR | {"inclination": "50 deg", "raan": "40 deg", "eccentricity": 0.02}


def scene(parts=None, craft=BOX, orbit=TILTED):
    loaded, found = geometry(mission(parts, craft=craft, satellite={"orbit": orbit}))
    spacecraft = loaded.satellites[0].spacecraft
    counts = {name: slot.count for name, slot in spacecraft.bill_of_materials.items()}
    samples = Samples(found.ephemeris, np.arange(0.0, 6000, 150), loaded.weather, "nrlmsise00")
    return samples, Body(spacecraft), solar_array(spacecraft, 0.0, counts)


@pytest.mark.parametrize(
    ("law", "ram_axis", "area_m2"),
    [("nadir", 0, 0.06), ("velocity", 2, 0.02), ("low_drag", 2, 0.02), ("high_drag", 0, 0.06)],
)
def test_a_law_holds_its_axis_into_the_flow(law, ram_axis, area_m2):
    samples, body, array = scene()
    pose = attitude(PRESETS[law], samples, body, array)
    assert np.linalg.det(pose) == approx(1)
    assert rotate(pose, unit(samples.velocity_m_s))[:, ram_axis] == approx(1, abs=3e-4)
    assert body.drag_area_m2(law) == approx(area_m2)
    if ram_axis == 0:
        assert pose[:, 2] == approx(samples.nadir)


def test_tracking_holds_the_boresight_on_the_point():
    samples, body, array = scene()
    point = (4e6, 3e6, 3.9e6)
    pose = attitude(
        PRESETS["track_station"].tracking(point, (0.0, -1.0, 0.0)), samples, body, array
    )
    assert np.linalg.det(pose) == approx(1)
    assert -pose[:, 1] == approx(unit(samples.toward(np.array(point))))


@pytest.mark.parametrize("seed", range(6))
def test_sun_and_yaw_laws_find_the_most_power_that_brute_force_does(seed):
    rng = np.random.default_rng(seed)
    parts = {
        f"p{k}": {"part": PANEL | {"peak_power": f"{rng.uniform(2, 20)} W"}, "normal": normal}
        for k, normal in enumerate(rng.normal(size=(5, 3)).tolist())
    }
    if seed % 2:
        parts["wing"] = panel(tracking_axis="+X")
    samples, body, array = scene(parts)

    def power_w(sun):
        return np.maximum(array.cosines(sun), 0) @ array.rating_w

    def flown_w(law):
        return power_w(rotate(attitude(PRESETS[law], samples, body, array), samples.sun))

    assert flown_w("sun") == approx(power_w(unit(rng.normal(size=(200_000, 3)))).max(), rel=1e-4)
    turn = np.radians(np.arange(0, 360, 0.25))
    for height, found_w in zip(
        (samples.sun * samples.nadir).sum(1), flown_w("nadir_sun_yaw"), strict=True
    ):
        level = np.sqrt(1 - height**2)
        suns = np.column_stack(
            [level * np.cos(turn), level * np.sin(turn), np.full_like(turn, height)]
        )
        assert found_w == approx(power_w(suns).max(), rel=5e-3)


@pytest.mark.parametrize("angle_rad", [0.3, 2.0, np.pi])
def test_a_slew_turns_evenly_from_one_attitude_to_the_other(angle_rad):
    samples, body, array = scene()
    first = attitude(PRESETS["nadir"], samples, body, array)[3]
    cosine, sine = np.cos(angle_rad), np.sin(angle_rad)
    last = np.array([[cosine, 0, -sine], [0, 1, 0], [sine, 0, cosine]]) @ first
    pose = attitude(Slew(0, samples.t_s[-1], first, last, PRESETS["nadir"]), samples, body, array)
    assert pose[-1] == approx(last)
    turned = [turn_angle_rad(first, each) for each in pose]
    assert turned == approx(np.linspace(0, angle_rad, len(pose)), abs=1e-6)


@pytest.mark.parametrize(
    ("slot", "pointing", "share"),
    [
        (panel("-Z"), "nadir", 1 / np.pi),
        (panel("+Y"), "nadir", 0.0),
        (panel("-Z", tracking_axis="+Y"), "nadir", 1 - np.arcsin(6378.137 / 6978.137) / np.pi),
        (panel("+X"), "tumble", (1 - np.arcsin(6378.137 / 6978.137) / np.pi) / 4),
    ],
)
def test_orbit_average_power_at_zero_beta(slot, pointing, share):
    modes = [NOMINAL | {"pointing": pointing}]
    result = run({"panel": slot}, modes, satellite={"orbit": EQUATORIAL}, duration="5801.2 s")
    assert result["solar_mean_w"] == approx(20 * STRENGTH * share, rel=1e-3, abs=0.03)


def test_a_panel_given_by_cells_and_a_fixed_temperature():
    cells = {"kind": "solar_panel", "cells": 7, "cell_area": "30 cm2", "efficiency": "30 %"}
    cells |= {"temperature": "68 degC", "temperature_coefficient": "-0.25 %/K"}
    *_, array = scene({"panel": {"part": cells, "face": "-Z"}})
    assert array.rating_w == approx([1361 * 7 * 30e-4 * 0.3 * 0.9])


def test_albedo_lights_a_panel_that_faces_the_earth_at_noon():
    result = run({"panel": panel("+Z")}, satellite={"orbit": EQUATORIAL}, albedo="30 %")
    assert result.at("solar_w", 0) == approx(20 * STRENGTH * 0.3 * (6371 / 6978.137) ** 2, rel=1e-3)


def test_each_torque_has_its_textbook_size_and_sense():
    # Wertz and Larson, Space Mission Analysis and Design, on disturbance torques.
    def in_body(law, **figures):
        """With equal moments of inertia unless others are given, so that each stands alone."""
        craft = BOX | {"inertia": ["0.05 kg m2"] * 3} | figures
        samples, body, array = scene(craft=craft, orbit=EQUATORIAL)
        pose = attitude(PRESETS[law], samples, body, array)
        return samples, pose, rotate(pose, Exposure(samples, pose, None).torque_nm(body))

    lever = ["0 m", "0 m", "0.02 m"]
    assert in_body("nadir", inertia=None)[2] == approx(0, abs=1e-18)
    samples, _, torque_nm = in_body("nadir", center_of_pressure=lever, reflectivity=0)
    airspeed = np.sqrt(3.986004418e14 / 6978137) - 7.292115e-5 * 6978137
    drag_n = 0.5 * samples.density_kg_m3 * airspeed**2 * 2.2 * 0.06
    assert torque_nm[:, 1] == approx(-0.02 * drag_n, rel=1e-3)
    _, pose, torque_nm = in_body("nadir", residual_dipole=["0 A m2", "0 A m2", "0.1 A m2"])
    assert torque_nm == approx(rotate(pose, 0.1 * np.cross(samples.nadir, samples.field_t)))
    *_, torque_nm = in_body("inertial", center_of_pressure=lever, drag={"coefficient": 1e-9})
    light_n = 1361 * STRENGTH / 299_792_458 * 1.3 * 0.06  # the Sun is along +X
    assert torque_nm[0, 1] == approx(-0.02 * light_n, rel=1e-2)
    turned = 2 * np.arctan2(samples.position_m[:, 1], samples.position_m[:, 0])
    gradient_nm = 1.5 * 3.986004418e14 / 6978137**3 * (0.05 - 0.065) * np.sin(turned)
    assert in_body("inertial", inertia=None)[2][:, 2] == approx(gradient_nm, abs=1e-12)


def test_profiles_that_are_found_together_are_those_that_are_found_alone():
    craft = BOX | {"center_of_pressure": ["0 mm", "5 mm", "-15 mm"]}
    loaded, found = geometry(
        mission({"top": panel("-Z")}, craft=craft, satellite={"orbit": TILTED})
    )
    spacecraft = loaded.satellites[0].spacecraft
    body, array = Body(spacecraft), solar_array(spacecraft, 0.0, {"top": 1})
    nadir, track = PRESETS["nadir"], PRESETS["track_target"].tracking((4e6, 3e6, 3.9e6), (0, 0, 1))
    together = Profiles(loaded, found, body)

    def slew(start_s, held, goal):
        ends = together.attitude(start_s, held, array), together.attitude(start_s + 61, goal, array)
        return Slew(start_s, start_s + 61, *ends, goal)

    back, out = slew(100.3, track, nadir), slew(900.7, nadir, track)
    together.expected = out, 1300.0
    profiles = []
    for law, now_s in ((back, back.start_s), (out, out.start_s), (track, out.end_s)):
        profiles.append(one := together.at(now_s, law, array))
        alone, count = Profiles(loaded, found, body).at(now_s, law, array), len(one.t_s)
        assert one.t_s == approx(alone.t_s[:count])
        assert one.solar_w == approx(alone.solar_w[:count], abs=1e-9)
        assert one.torque_mean_nm == approx(alone.torque_mean_nm[: count - 1], abs=1e-16)
    assert profiles[0].samples is profiles[2].samples and profiles[2].end_s >= 1300
