"""Shadows without their tables, against polygon clipping and closed forms."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from dil_sim.astro.vectors import unit
from dil_sim.models.directions import sphere
from dil_sim.models.polygon_union import covered
from dil_sim.models.rectangles import Rectangle, box_faces, hinged
from dil_sim.models.shadow_tables import DirectionTable, Shading
from dil_sim.models.shadows import Patch, Scene, outline, skin
from tests.validation.shadows import exact_light

SIZE_M = (0.1, 0.2, 0.3)
X, Y, Z = np.eye(3)
# In light along an axis or a diagonal, the edges of shadows lie on each other and on the panels'.
SYMMETRIC = unit(np.array([each for each in product((-1.0, 0.0, 1.0), repeat=3) if any(each)]))


def square_shape():
    petals = [hinged(SIZE_M, face, -Z, np.pi / 2, 0.3, 0.2) for face in (X, -X)]
    wing = hinged(SIZE_M, Y, -Z, np.pi / 2, 0.3, 0.1)._replace(tracking_axis=(0.0, 1.0, 0.0))
    return (*box_faces(SIZE_M), *petals, wing, Rectangle.of(0.25 * Z, 0.1 * X, 0.2 * Y, Z))


def random_shape(seed):
    """Its panels may pass through each other, as a tracking one can when it turns."""
    rng, panels = np.random.default_rng(seed), []
    for _ in range(5):
        centre, length, other = rng.normal(size=(3, 3))
        normal = unit(np.cross(length, other))
        edges = 0.3 * unit(length), 0.2 * unit(np.cross(normal, length))
        panels.append(Rectangle.of(0.4 * unit(centre), *edges, normal))
    return (*box_faces(SIZE_M), *panels)


@pytest.mark.parametrize(
    ("shape", "suns"),
    [(square_shape(), SYMMETRIC), (random_shape(0), sphere(12)), (random_shape(1), sphere(12))],
)
def test_shadows_are_exact(shape, suns):
    found = Scene(shape, skin(shape)).shade(suns)
    for sun, lit in zip(suns, found.cosine * (1 - found.fraction), strict=True):
        poses = [np.array(each.posed(sun[None], 1))[:, 0] for each in shape]
        exact = []
        for index, side, *_ in skin(shape):
            plates = [(each.centre_m, *pose[:2]) for each, pose in zip(shape, poses, strict=True)]
            (centre, length, width), normal = plates.pop(index), side * poses[index][2]
            width = width * np.sign(np.cross(length, width) @ normal)
            exact.append(exact_light((np.array(centre), length, width), plates, sun))
        assert lit == approx(exact, abs=1e-5)


def test_a_polygon_that_is_there_twice_counts_once():
    corner = np.array([[1, 0, -0.5], [0, 1, -0.75]]).T  # x > 0 and y > 1/4
    area, *moments = covered(np.stack([corner, corner], axis=1)[..., None])[:, 0]
    assert [area, *moments] == approx([1 / 8, 1 / 8 * 1 / 4, 1 / 8 * 3 / 8], abs=1e-7)


def test_an_outline_is_the_same_from_behind():
    shape, toward = random_shape(2), sphere(50)
    front, back = (outline(Scene(shape, skin(shape)), sign * toward) for sign in (1, -1))
    assert front[:, 0] == approx(back[:, 0], abs=1e-7)
    assert np.cross(front[:, 1:], toward) == approx(np.cross(back[:, 1:], toward), abs=1e-7)


def test_a_table_does_not_depend_on_what_it_was_asked_before():
    shape, suns = square_shape(), sphere(60)
    surfaces = [((patch,), False) for patch in skin(shape)] + [(Patch(6, -1).split(2, 3), True)]
    at_once, singly = (Shading(shape, surfaces, 3) for _ in range(2))
    for sun in suns:
        singly.lost(sun[None])
    assert np.array_equal(at_once.lost(suns), singly.lost(suns))
    assert np.array_equal(at_once.exactly(suns), [at_once.exactly(s[None])[0] for s in suns])


def test_a_table_is_exact_on_its_nodes_and_near_between_them():
    table = DirectionTable(lambda toward: toward, 3, 3)
    assert table(np.vstack([np.eye(3), -np.eye(3)])) == approx(np.vstack([np.eye(3), -np.eye(3)]))
    assert table(sphere(200)) == approx(sphere(200), abs=np.radians(3) ** 2 / 4)
