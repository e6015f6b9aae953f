"""How much of each outer surface's view is of the spacecraft itself.

Source: the Monte Carlo method of Modest, "Radiative Heat Transfer". Limits: surfaces are diffuse,
a tracking panel is taken where it is mounted, and each factor is good to about 0.01.
"""

import math
from collections.abc import Sequence

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import dot, unit
from dil_sim.models.rectangles import Rectangle
from dil_sim.models.shadows import BOX_FACES, shading_octants, skin

_RAYS = 2048


def view_factors(shape: Sequence[Rectangle]) -> Array:
    """The fraction of each side of `skin` (rows) whose view ends on each other side.

    Rays leave by Lambert's law, from a quasi-random sequence. A_i F_ij = A_j F_ji is then imposed,
    by trusting each surface's count in inverse proportion to its area.
    """
    sides = skin(shape)
    found = np.zeros((len(sides), len(sides)))
    if len(shape) == BOX_FACES:
        return found
    x, y, turn, sine2 = ((np.arange(_RAYS) + 0.5) * np.sqrt([[2], [3], [5], [7]])) % 1
    places = np.array([np.ones(_RAYS), x - 0.5, y - 0.5])
    level = np.array([np.cos(math.tau * turn), np.sin(math.tau * turn)]) * np.sqrt(sine2)
    slants = np.vstack([level, np.sqrt(1 - sine2)])
    for row, (index, side, *_) in enumerate(sides):
        octants = shading_octants(shape, index, side)
        if not (others := [k for k, each in enumerate(sides) if octants[each.rectangle].any()]):
            continue
        vectors = np.array(shape[index][:4])
        points, rays = vectors[:3].T @ places, (unit(vectors[1:]).T * (1, 1, side)) @ slants
        hits = np.array(
            [_distance(shape[sides[k].rectangle], sides[k].side, points, rays) for k in others]
        )
        first = hits.argmin(axis=0)[np.isfinite(hits.min(axis=0))]
        found[row, others] = np.bincount(first, minlength=len(others)) / _RAYS
    areas = np.array([[shape[each.rectangle].area_m2] for each in sides])
    shared = (found + found.T) / (1 / areas + 1 / areas.T)
    # Sampling error must not let a side that is all but hidden see more than everything.
    excess = np.maximum((shared / areas).sum(axis=1), 1.0)
    return shared / np.maximum.outer(excess, excess) / areas


def _distance(other: Rectangle, side: int, points: Array, rays: Array) -> Array:
    """How far each ray (columns) goes to meet one side of a rectangle; infinity if it misses."""
    axes = np.array(other[1:4])
    axes /= dot(axes, axes)[:, None]
    starts, rates = axes @ points - (axes @ other.centre_m)[:, None], axes @ rays
    distance = -starts[2] / np.where(-side * rates[2] > 1e-9, rates[2], np.inf)
    is_inside = (np.abs(starts[:2] + distance * rates[:2]) <= 0.5).all(axis=0)
    return np.where((distance > 1e-7) & is_inside, distance, np.inf)
