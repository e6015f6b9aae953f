"""Hinged and placed panels in a mission, against shadows that can be worked out by hand."""

import math

import numpy as np
import pytest
from pytest import approx

from dil_sim import InputError
from dil_sim.astro.constants import STEFAN_BOLTZMANN
from dil_sim.environment.array import solar_array
from dil_sim.environment.body import Body
from dil_sim.environment.network import ThermalLayout
from dil_sim.inputs.schema.thermal import Thermal
from dil_sim.models.directions import sphere
from dil_sim.studies.missions import open_mission
from tests import bench

CUBE = {"size": ["1 m"] * 3, "mass": "13 kg"}
PANEL = bench.PANEL | {"peak_power": "100 W"}
SQUARE = {"face": "+X", "edge": "-Z", "angle": "90 deg"}  # a shelf at the foot of +X


def design(**parts):
    return open_mission(bench.mission(parts, craft=CUBE)).satellites[0].spacecraft


def array_of(spacecraft, *stowed):
    counts = {name: slot.count for name, slot in spacecraft.bill_of_materials.items()}
    return solar_array(spacecraft, 0.0, counts, frozenset(stowed))


def power_w(array, *sun):
    return array.light(np.array([sun]) / math.hypot(*sun))[0] * array.rating_w


def shelf(**hinge):
    return PANEL | {"hinge": SQUARE | hinge}


def test_a_hinged_panel_faces_as_its_angle_says():
    array = array_of(design(wing=shelf(angle="30 deg", cells="both")))
    outer = (math.cos(math.pi / 6), 0, -0.5)
    assert power_w(array, *outer) == approx([100, 0])
    assert array.cosines(np.array([outer]))[0] == approx([1, -1])


def test_a_panel_and_the_box_shade_each_other():
    array = array_of(design(side=PANEL | {"face": "+X"}, wing=shelf(cells="inner")))
    cos, sin = 2 / math.sqrt(5), 1 / math.sqrt(5)
    assert power_w(array, 2, 0, -1) == approx([100 * cos / 2, 0], abs=0.2)  # half of the face
    assert power_w(array, -1, 0, 2) == approx([0, 100 * cos / 2], abs=0.2)  # half of the shelf
    assert power_w(array, 1, 0, 2) == approx([100 * sin, 100 * cos], abs=0.01)


def test_a_shadow_puts_out_each_string_that_it_touches():
    strings = shelf(cells="inner", leaves=2) | {"shading": "strings", "strings": 4}
    # The box's shadow covers half of the inner leaf, and so all four of its strings.
    assert power_w(array_of(design(wing=strings)), -1, 0, 2) == approx(
        [50 * 2 / math.sqrt(5)], 1e-3
    )


def test_a_stowed_panel_hides_its_face_and_gives_one_leaf():
    spacecraft = design(side=PANEL | {"face": "+X"}, wing=shelf(leaves=4))
    assert power_w(array_of(spacecraft, "wing"), 1, 0, 0) == approx([0, 25], abs=1e-6)
    assert power_w(array_of(spacecraft), 1, 0, 0) == approx([100, 0], abs=1e-6)


def layout(*stowed, **parts):
    thermal = {"model": "network", "emissivity": 0.1, "interior_emissivity": 0}
    spacecraft = design(**parts).model_copy(update={"thermal": Thermal(**thermal)})
    return ThermalLayout(spacecraft, frozenset(stowed))


def test_a_face_does_not_radiate_through_a_panel_that_is_stowed_on_it():
    found = layout("wing", wing=shelf())
    face, wing = map(found.names.index, ("+X", "wing"))
    between_m2 = -found.network.radiating_w_k4[face, wing] / STEFAN_BOLTZMANN
    assert between_m2 == approx(1 / (1 / 0.1 + 1 / 0.1 - 1), rel=0.02)  # parallel plates
    assert found.network.emitting_w_k4[face] / STEFAN_BOLTZMANN < 0.002


def test_a_body_panel_at_a_slant_has_one_side_and_hides_its_face():
    panel = PANEL | {"size": ["0.8 m", "0.8 m", "2 mm"]}
    flat, slanted = (layout(side=panel | {"normal": [1, y, 0]}) for y in (0, 1e-3))
    assert slanted.emitting_m2.sum(axis=0) == approx(flat.emitting_m2.sum(axis=0), rel=1e-3)


def test_a_tumble_loses_the_view_factor():
    array = array_of(design(side=PANEL | {"face": "+X"}, wing=shelf(cells="inner")))
    # Two unit squares at a right angle see 0.20004 of each other.
    assert array.tumbling_light == approx([0.25 * 0.79996] * 2, rel=3e-3)
    assert array.open_sky == approx([0.79996] * 2, abs=5e-3)


def test_a_tracking_panel_turns_its_shadow():
    mast = {"center": ["0 m", "0 m", "2 m"], "length": "1 m", "width": "1 m", "along": "+Y"}
    wing = PANEL | {"face": "+X", "tracking_axis": "+Y", "rectangle": mast}
    array = array_of(design(top=PANEL | {"face": "+Z"}, wing=wing))
    assert power_w(array, 0, 0, 1) == approx([0, 100], abs=1e-6)


def test_the_sun_is_sought_where_the_shade_costs_least():
    canopy = {"center": ["0 m", "0 m", "1.5 m"], "length": "1 m", "width": "1 m", "along": "+X"}
    shade = PANEL | {"peak_power": "1 W", "face": "+Z", "rectangle": canopy}
    array = array_of(design(top=PANEL | {"face": "+Z"}, canopy=shade))
    assert power_w(array, 0, 0, 1).sum() == approx(1)
    best_w = (array.light(sphere(4000)) @ array.rating_w).max()
    assert power_w(array, *array.best_direction).sum() >= 0.995 * best_w > 70
    sun_z = np.cos(np.radians([40.5]))
    level = array.best_azimuth(sun_z)[0] * np.sqrt(1 - sun_z**2)
    turns = np.radians(np.arange(360))
    every = [
        power_w(array, *math.hypot(*level) * np.array([np.cos(t), np.sin(t)]), *sun_z)
        for t in turns
    ]
    assert power_w(array, *level, *sun_z).sum() >= 0.98 * np.sum(every, axis=1).max()


def test_the_shape_gives_the_area_the_lever_and_the_inertia():
    body = Body(design(wing=shelf() | {"mass": "1 kg"}))
    assert body.projected_area_m2(np.eye(3)) == approx([1, 1, 2])
    # Seen from 45 deg, the shelf is wholly behind the box.
    assert body.projected_area_m2(np.array([-1, 0, 1]) / math.sqrt(2)) == approx(math.sqrt(2), 1e-3)
    _, lever_m = body.pressure_area(np.array([[0.0, 0.0, 1.0]]))
    assert lever_m[0, :2] == approx([0.5 - 1 / 13, 0], abs=1e-6)
    reduced_kg = 12 / 13  # of a 12 kg box, and a 1 kg plate at (1, 0, -0.5) m
    offsets_m2, own = np.array([0.25, 1.25, 1]), np.array([1, 1, 2]) / 12
    assert body.inertia_kg_m2 == approx(2 + own + reduced_kg * offsets_m2)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"a": shelf(edge="-X")}, "do not meet"),
        ({"a": shelf(angle="280 deg")}, "in the body"),
        ({"a": shelf(), "b": shelf()}, "intersect or overlap"),
        (
            {"a": shelf(angle="45 deg"), "b": shelf(edge="+Z", angle="45 deg")},
            "intersect or overlap",
        ),
        ({"a": shelf() | {"face": "+X"}}, "already says"),
        ({"a": bench.CAMERA | {"hinge": SQUARE}}, "Only a solar panel"),
        (
            {
                "a": PANEL
                | {
                    "face": "+Z",
                    "rectangle": {
                        "center": ["0.9 m", "0 m", "0 m"],
                        "length": "1 m",
                        "width": "1 m",
                        "along": "+X",
                    },
                }
            },
            "intersects the body",
        ),
    ],
)
def test_a_layout_that_cannot_be_is_refused(parts, words):
    with pytest.raises(InputError, match=words):
        design(**parts)


def test_panels_may_meet_at_a_hinge():
    assert design(a=shelf(), b=shelf(face="-Z", edge="+X"), c=shelf(edge="+Y")).has_placed_panels
