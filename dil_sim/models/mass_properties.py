"""Centre of mass, inertia and projected area of uniform boxes and flat plates.

Source: the standard moments of a cuboid, and Cauchy's theorem on the mean projected area.
Limits: a plate whose place is not known shades nothing and adds no inertia.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.models.rectangles import Rectangle


class Solid(NamedTuple):
    """A uniform cuboid or plate. The rows of `edges_m` are its edges, in body axes."""

    mass_kg: float
    centre_m: Array
    edges_m: Array

    @classmethod
    def plate(cls, mass_kg: float, shape: Rectangle) -> "Solid":
        return cls(mass_kg, np.array(shape.centre_m), np.array([shape.length_m, shape.width_m]))


def box_inertia_kg_m2(mass_kg: float, size_m: tuple[float, float, float]) -> Array:
    """The principal moments of a uniform box: J_x = m (y^2 + z^2) / 12, and so on."""
    x, y, z = size_m
    return mass_kg / 12 * np.array([y * y + z * z, x * x + z * z, x * x + y * y])


def with_plates(
    box_kg: float, size_m: tuple[float, float, float], plates: Sequence[tuple[float, Rectangle]]
) -> tuple[Array, Array]:
    """The centre of mass of a box and of (mass, rectangle) plates, and the moments about it."""
    box = Solid(box_kg, np.zeros(3), np.diag(size_m))
    centre_m, tensor_kg_m2 = composite([box, *(Solid.plate(*each) for each in plates)])
    return centre_m, tensor_kg_m2.diagonal().copy()


def composite(solids: Sequence[Solid]) -> tuple[Array, Array]:
    """The centre of mass of several solids, and their inertia tensor about it.

    By the parallel-axis theorem, with d from that centre to a solid's, and its edges e:

        S = sum of m (d d^T + sum of e e^T / 12),    J = trace(S) I - S
    """
    masses_kg = np.array([each.mass_kg for each in solids])
    centres_m = np.array([each.centre_m for each in solids])
    centre_m = masses_kg @ centres_m / max(masses_kg.sum(), 1e-30)
    offsets_m = centres_m - centre_m
    own_m2 = np.array([each.edges_m.T @ each.edges_m for each in solids]) / 12
    squares_m2 = own_m2 + offsets_m[:, :, None] * offsets_m[:, None, :]
    second_kg_m2 = np.tensordot(masses_kg, squares_m2, 1)
    return centre_m, second_kg_m2.trace() * np.eye(3) - second_kg_m2


def projected_area_m2(area_vectors_m2: Array, direction: Array) -> Array:
    """The area seen from each direction d: the sum of |A_k . d|.

    Each row A_k is area times normal, of a plate or of one of a box's two opposite faces.
    """
    return np.abs(direction @ area_vectors_m2.T).sum(axis=-1)


def mean_projected_area_m2(area_vectors_m2: Array) -> float:
    """The projected area averaged over all directions: a quarter of the surface (Cauchy)."""
    return float(np.linalg.norm(area_vectors_m2, axis=1).sum() / 2)
