"""A trajectory sampled once, for the many quick look-ups that geometry needs."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.frames import gcrs_to_itrs, itrs_state
from dil_sim.astro.trajectory import Trajectory
from dil_sim.astro.vectors import dot, norm
from dil_sim.engine.search import find_windows
from dil_sim.engine.windows import Windows

STEP_S = 60.0
_NODES_AT_ONCE = 20_000
_GCRS, _ITRS = 0, 1


def time_grid(start_s: float, end_s: float, step_s: float) -> Array:
    """Steps from `start_s`, then `end_s` itself, with no sliver of a step before it."""
    count = max(math.ceil((end_s - start_s) / step_s - 1e-3), 1)
    t_s = start_s + step_s * np.arange(count + 1.0)
    t_s[-1] = end_s
    return t_s


class Ephemeris:
    """Cubic Hermite interpolation of a trajectory, in GCRS and in ITRS.

    The error is under half a metre in low orbit, a few tens of microseconds in a window's edge.
    Work that needs more, such as formation flying, uses the trajectory itself.
    """

    def __init__(self, trajectory: Trajectory) -> None:
        self.start = trajectory.start
        self.end_s = float(trajectory.end_s)
        self.reentered = trajectory.reentered
        self.t_s = time_grid(0.0, self.end_s, STEP_S)
        # Time runs along the last axis, which makes numpy's inner loops long, not three wide.
        self._nodes = nodes = np.empty((2, 2, 3, len(self.t_s)))
        for first in range(0, len(self.t_s), _NODES_AT_ONCE):
            part = slice(first, first + _NODES_AT_ONCE)
            inertial = trajectory.on_grid(self.t_s[part])
            fixed = itrs_state(gcrs_to_itrs(self.start, self.t_s[part]), *inertial)
            for frame, (position_m, velocity_m_s) in ((_GCRS, inertial), (_ITRS, fixed)):
                nodes[frame, 0, :, part], nodes[frame, 1, :, part] = position_m.T, velocity_m_s.T

    @property
    def position_m(self) -> Array:
        """At each of `t_s`, as are the three that follow."""
        return self._nodes[_GCRS, 0].T

    @property
    def velocity_m_s(self) -> Array:
        return self._nodes[_GCRS, 1].T

    @property
    def itrs_position_m(self) -> Array:
        return self._nodes[_ITRS, 0].T

    @property
    def itrs_velocity_m_s(self) -> Array:
        return self._nodes[_ITRS, 1].T

    @cached_property
    def max_ground_speed_m_s(self) -> float:
        """A bound on the speed in the Earth-fixed frame, with room for peaks between nodes."""
        return 1.02 * float(norm(self.itrs_velocity_m_s).max())

    @cached_property
    def max_ground_rate_rad_s(self) -> float:
        """A bound on the angular rate of the sub-satellite point."""
        return 1.03 * float((norm(self.itrs_velocity_m_s) / norm(self.itrs_position_m)).max())

    @cached_property
    def max_radial_acceleration_m_s2(self) -> float:
        """The greatest d2r/dt2, which is mu e / r^2 at perigee."""
        climb_m_s = dot(self.position_m, self.velocity_m_s) / norm(self.position_m)
        return float((np.diff(climb_m_s) / np.diff(self.t_s)).max())

    def windows(self, depth: Callable[[Array], Array], max_rate: float) -> Windows:
        """Where a function of the ITRS position is positive, given a bound on its rate."""
        return find_windows(
            lambda t_s, _: depth(self.itrs_position(t_s)),
            self.t_s,
            max_rate,
            lambda part: depth(self.itrs_position_m[part])[None],
        )[0]

    def position(self, t_s: Array) -> Array:
        return _position(*self._cells(t_s, _GCRS)).T

    def itrs_position(self, t_s: Array) -> Array:
        return _position(*self._cells(t_s, _ITRS)).T

    def state(self, t_s: Array) -> tuple[Array, Array]:
        """Position and velocity in GCRS."""
        cells = self._cells(t_s, _GCRS)
        return _position(*cells).T, _velocity(*cells).T

    def state_at(self, t_s: float) -> tuple[Any, Any]:
        """`state` at one time, as floats, which are then quicker than arrays."""
        i = min(int(t_s * (1 / STEP_S)), len(self.t_s) - 2)
        start_s = self.t_s.item(i)
        dt_s, width_s = t_s - start_s, self.t_s.item(i + 1) - start_s
        (rx, ry, rz), (vx, vy, vz) = self._nodes[_GCRS, :, :, i : i + 2].tolist()
        r0, v0, r1, v1, v0_rate, mean_rate, v1_rate = _weights(dt_s, width_s)
        return (
            (
                r0 * rx[0] + v0 * vx[0] + r1 * rx[1] + v1 * vx[1],
                r0 * ry[0] + v0 * vy[0] + r1 * ry[1] + v1 * vy[1],
                r0 * rz[0] + v0 * vz[0] + r1 * rz[1] + v1 * vz[1],
            ),
            (
                v0_rate * vx[0] + mean_rate * (rx[1] - rx[0]) + v1_rate * vx[1],
                v0_rate * vy[0] + mean_rate * (ry[1] - ry[0]) + v1_rate * vy[1],
                v0_rate * vz[0] + mean_rate * (rz[1] - rz[0]) + v1_rate * vz[1],
            ),
        )

    def _cells(self, t_s: Array, frame: int) -> tuple[Array, ...]:
        i = np.minimum((t_s * (1 / STEP_S)).astype(np.intp), len(self.t_s) - 2)
        start_s, nodes, j = self.t_s.take(i), self._nodes[frame], i + 1
        first, last = nodes.take(i, axis=2), nodes.take(j, axis=2)
        width_s = self.t_s.take(j) - start_s
        return _cubic(t_s - start_s, width_s, first[0], last[0], first[1], last[1])


def _weights(dt_s: float, width_s: float) -> tuple[float, ...]:
    """Hermite's basis: on the states at a cell's ends for position, then for velocity."""
    s = dt_s / width_s
    rest, r1 = 1 - s, s * s * (3 - 2 * s)
    position = 1 - r1, dt_s * rest * rest, r1, -dt_s * s * rest
    return (*position, rest * (1 - 3 * s), 6 * s * rest / width_s, s * (3 * s - 2))


def _cubic(dt_s: Any, width_s: Any, r0: Any, r1: Any, v0: Any, v1: Any) -> tuple[Any, ...]:
    """The time into a cell, and the coefficients of the cubic through the states at its ends."""
    per_width = 1 / width_s
    mean = (r1 - r0) * per_width
    early, late = mean - v0, v1 - mean
    third = (late - early) * per_width
    return dt_s, r0, v0, early * per_width - third, third * per_width


def _position(dt: Any, constant: Any, first: Any, second: Any, third: Any) -> Any:
    total = dt * third  # Horner's rule, in place
    total += second
    total *= dt
    total += first
    total *= dt
    total += constant
    return total


def _velocity(dt: Any, _: Any, first: Any, second: Any, third: Any) -> Any:
    return first + dt * (2 * second + 3 * dt * third)
