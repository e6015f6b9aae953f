"""Newton's method for the Picard iteration of an orbit, which cuts its sweeps from about 17 to 6.

A sweep P turns positions r into better ones. Newton's method for r = P(r) is

    r_(k+1) = r_k + (I - P')^-1 (P(r_k) - r_k)

P' is the double integral of the gravity gradient, taken here as that of a circular orbit:
n^2 (3 u u^T - I), with n the mean motion and u the unit vector to the satellite. That choice sets
only how fast the iteration settles, and not where.
"""

from functools import lru_cache

import numpy as np

from dil_sim.astro import picard
from dil_sim.astro.constants import EARTH_MU, Array
from dil_sim.astro.frames import rotate, rotate_back, rsw_axes
from dil_sim.astro.vectors import norm

_ANGLE_STEP_RAD = 0.004  # arcs that are this much alike share a matrix


class NewtonIteration:
    """The first guess of the positions at an arc's nodes, and each better one."""

    def __init__(self, arc: picard.Arc) -> None:
        self._arc, self._axes = arc, rsw_axes(arc.position_m, arc.velocity_m_s)
        self._rate_rad_s = np.sqrt(EARTH_MU / norm(arc.position_m) ** 3)[:, None]
        steps = np.rint(self._rate_rad_s[:, 0] * (arc.half_s / _ANGLE_STEP_RAD))
        alike = set(steps.tolist())
        self._groups = [
            (steps == each if len(alike) > 1 else ..., _inverse(each)) for each in alike
        ]

    def guess_m(self) -> Array:
        """The positions on a circular orbit."""
        arc, rate = self._arc, self._rate_rad_s
        angle_rad = rate * arc.elapsed_s
        return arc.position_m * np.cos(angle_rad) + arc.velocity_m_s / rate * np.sin(angle_rad)

    def correction_m(self, position_m: Array, acceleration: Array) -> Array:
        """What to add to the positions at which these accelerations were taken."""
        residual_m = rotate(self._axes, self._arc.positions(acceleration) - position_m)
        by_body = residual_m.swapaxes(0, 1).reshape(len(self._axes), -1)
        for bodies, inverse in self._groups:
            by_body[bodies] = by_body[bodies] @ inverse
        return rotate_back(self._axes, by_body.reshape(len(self._axes), -1, 3).swapaxes(0, 1))


@lru_cache(maxsize=128)
def _inverse(steps: float) -> Array:
    """(I - P')^-1 transposed, in the R, S and W axes of the start of an arc of twice this angle."""
    half_angle_rad = steps * _ANGLE_STEP_RAD
    angle_rad = half_angle_rad * (picard.NODES + 1)
    up = np.column_stack([np.cos(angle_rad), np.sin(angle_rad), np.zeros_like(angle_rad)])
    gradient = half_angle_rad**2 * (3 * up[:, :, None] * up[:, None] - np.eye(3))
    slope = np.einsum("ij,jab->jbia", picard.TO_POSITION, gradient).reshape(up.size, up.size)
    return np.linalg.inv(np.eye(up.size) - slope)
