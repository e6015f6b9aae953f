"""Shadows, through the table that a run uses, against exact polygon areas and against CADRE."""

import math
from itertools import product

import numpy as np

from dil_sim import InputError
from dil_sim.environment.array import solar_array
from dil_sim.studies.missions import open_mission
from tests import bench
from tests.validation.comparison import Band, Comparison, Kind, Reference

POLYGONS = Reference(
    Kind.RECOMPUTED,
    "Shadows: exact polygon areas",
    "Random boxes with hinged, placed and tracking panels, in random light. Each shadow is cut out "
    "of each panel by polygon clipping. The error is of the lit projected area, over the panel's.",
)
CADRE = Reference(
    Kind.OUTSIDE,
    "CADRE: a cell beside a hinged fin",
    "A few values from the table of OpenMDAO's CADRE (Apache-2.0), where the fin's shadow is on "
    "the cell. Its geometry is not published and was fitted, so this checks a shadow's shape only.",
)
AXES = {
    sign + name: int(sign + "1") * np.eye(3)[k] for k, name in enumerate("XYZ") for sign in "+-"
}
CELL_CM2 = 26.6
# The fin's angle, the Sun's azimuth and polar angle in degrees, and the lit projected cm2.
CADRE_CM2 = [
    (30, 0, 40, 16.818),
    (30, 0, 70, 24.21),
    (30, 60, 40, 5.537),
    (30, 60, 70, 12.454),
    (60, 0, 40, 0.0),
    (60, 0, 70, 25.205),
    (60, 60, 40, 1.143),
    (60, 60, 70, 12.365),
    (90, 0, 40, 0.0),
    (90, 0, 70, 0.0),
    (90, 60, 40, 0.623),
    (90, 60, 70, 7.496),
]


def metres(values):
    return [f"{float(each)!r} m" for each in values]


def light(size_m, mounts, sun):
    """The part of full sunlight on each side that has cells, as a run finds it."""
    parts = {f"p{k}": bench.PANEL | mount for k, mount in enumerate(mounts)}
    document = bench.mission(parts, craft={"size": metres(size_m), "mass": "4 kg"})
    spacecraft = open_mission(document).satellites[0].spacecraft
    return solar_array(spacecraft, 0.0, dict.fromkeys([*parts, "battery"], 1)).light(sun)


def placed(centre, length, width):
    """The keys of a rectangle whose cells face length x width."""
    length_m, width_m = metres(np.linalg.norm([length, width], axis=1))
    place = {"center": metres(centre), "length": length_m, "width": width_m}
    normal = np.cross(length, width).tolist()
    return {"normal": normal, "rectangle": place | {"along": np.asarray(length).tolist()}}


def _unit(vector):
    return vector / np.linalg.norm(vector, axis=-1, keepdims=True)


def _kept(polygon, heights):
    """The part of a convex polygon where a linear function is positive (Sutherland-Hodgman)."""
    found = []
    for k in range(len(polygon)):
        a, b = heights[k - 1], heights[k]
        if a * b < 0:
            found.append(polygon[k - 1] + a / (a - b) * (polygon[k] - polygon[k - 1]))
        if b >= 0:
            found.append(polygon[k])
    return np.array(found)


def _area(polygon):
    x, y = polygon.T if len(polygon) > 2 else np.zeros((2, 1))
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def _without(piece, shadow):
    """What is left of a convex piece, in convex pieces."""
    for a, b in zip(shadow, np.roll(shadow, -1, axis=0), strict=True):
        if len(piece) > 2 and np.abs(b - a).max() > 1e-12:
            left = (piece - a) @ (a[1] - b[1], b[0] - a[0])
            if _area(outside := _kept(piece, -left)) > 1e-12:
                yield outside
            piece = _kept(piece, left)


def exact_light(plate, others, sun):
    """The cosine times the lit fraction of a plate, which is a centre, a length and a width."""
    centre, length, width = plate
    if (cosine := _unit(np.cross(length, width)) @ sun) <= 1e-9:
        return 0.0
    square = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2
    lit, to_plate = [square], np.linalg.inv([length, width, sun])
    for middle, *edges in others:
        corners = (middle - centre + square @ edges) @ to_plate
        sunward = _kept(corners, corners[:, 2] - 1e-9).reshape(-1, 3)[:, :2]
        if abs(area := _area(sunward)) > 1e-12:
            shadow = sunward if area > 0 else sunward[::-1]
            lit = [rest for piece in lit for rest in _without(piece, shadow)]
    return cosine * sum(map(_area, lit))


def _face(size_m, name):
    normal = AXES[name]
    first = np.roll(normal, 1)
    return normal * size_m / 2, first * size_m, np.cross(normal, first) * size_m


def _random_panel(rng, size_m, kind):
    """Its keys, its plate, and the axis about which it tracks."""
    name = str(rng.choice(list(AXES)))
    other = str(rng.choice([each for each in AXES if each[1] != name[1]]))
    face, edge, (length_m, width_m) = AXES[name], AXES[other], rng.uniform(0.08, 0.35, 2)
    if kind == "hinged":
        degrees, leaves = rng.uniform(30, 220), int(rng.integers(1, 3))
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        out = (sin * face - cos * edge) * leaves * (abs(edge) @ size_m)
        side = int(rng.choice([1, -1]))
        across = np.cross(side * (cos * face + sin * edge), _unit(out)) * size_m
        hinge = {"face": name, "edge": other, "angle": f"{degrees!r} deg", "leaves": leaves}
        keys = {"hinge": hinge | {"cells": "outer" if side > 0 else "inner"}}
        return keys, ((face + edge) * size_m / 2 + out / 2, out, across), None
    centre = _unit(rng.normal(size=3)) * rng.uniform(0.2, 0.4)
    along, normal = (edge, face) if kind == "tracking" else _unit(rng.normal(size=(2, 3)))
    plate = centre, along * length_m, _unit(np.cross(normal, along)) * width_m
    if kind == "tracking":
        return placed(*plate) | {"tracking_axis": other}, plate, edge
    return placed(*plate), plate, None


def _turned(plate, axis, sun):
    if axis is None:
        return plate
    return *plate[:2], _unit(np.cross(sun, axis)) * np.linalg.norm(plate[2])


def random_layout(seed, directions=25):
    """Our light and the exact light, on six faces and four panels (columns)."""
    rng = np.random.default_rng(seed)
    size_m, sun = rng.uniform(0.1, 0.34, 3), _unit(rng.normal(size=(directions, 3)))
    while True:
        kinds = ("hinged", "hinged", "placed", ("hinged", "tracking")[seed % 2])
        panels = [_random_panel(rng, size_m, kind) for kind in kinds]
        panels += [({"face": name}, _face(size_m, name), None) for name in AXES]
        try:
            ours = light(size_m, [keys for keys, *_ in panels], sun)
            break
        except InputError as error:
            if "intersect" not in str(error):
                raise
    exact = np.zeros_like(ours)
    for row, k in product(range(directions), range(len(panels))):
        plates = [_turned(plate, axis, sun[row]) for _, plate, axis in panels]
        exact[row, k] = exact_light(plates.pop(k), plates, sun[row])
    return ours, exact


def cadre_cm2(fin_deg, azimuth_deg, polar_deg):
    """The lit projected area of the cell, which covers the +X face of a thin box."""
    fin, azimuth, polar = map(np.radians, (fin_deg, azimuth_deg, polar_deg))
    level, along = np.sin(polar), np.array([np.sin(fin), 0, np.cos(fin)])
    sun = np.column_stack([level * np.cos(azimuth), level * np.sin(azimuth), np.cos(polar)])
    plate = placed([0.005, 0, 0.0285] + 0.18 * along, 0.36 * along, [0, 0.118, 0])
    return CELL_CM2 * light((0.01, 0.084, 0.043), [{"face": "+X"}, plate], sun)[:, 0]


def comparisons():
    worst = max(np.abs(np.subtract(*random_layout(seed))).max() for seed in range(8))
    errors = [cadre_cm2(f, [a], [p])[0] - theirs for f, a, p, theirs in CADRE_CM2]
    rms = math.sqrt(np.mean(np.square(errors))) / CELL_CM2
    return [
        Comparison(POLYGONS, "Worst error in 2,000 (%)", 0, 100 * worst, Band(0, 1)),
        Comparison(CADRE, "RMS error, of the cell's area (%)", 0, 100 * rms, Band(0, 2)),
    ]
