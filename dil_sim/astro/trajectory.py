"""A satellite's path through a run, and the kind that is read from a table of states."""

import hashlib
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from datetime import datetime

import numpy as np

from dil_sim.astro.constants import EARTH_MU, REENTRY_ALTITUDE_M, Array
from dil_sim.astro.frames import gcrs_to_itrs, rotate
from dil_sim.astro.geodesy import itrs_to_geodetic
from dil_sim.astro.vectors import norm

Segment = tuple[Array, Array, Array]
"""Rising times `t_s`, with `position_m` and `velocity_m_s` in GCRS."""

_HERMITE_POINTS = 4


class Trajectory(ABC):
    """A satellite's position and velocity as a function of the time since `start`.

    `end_s` is the run's duration, or the time of re-entry if `reentered`.
    """

    start: datetime
    end_s: float
    reentered: bool

    @abstractmethod
    def state(self, t_s: Array) -> tuple[Array, Array]:
        """GCRS position and velocity, each (n, 3), at times from 0 to `end_s` in any order."""

    def on_grid(self, t_s: Array) -> tuple[Array, Array]:
        """`state`, to a millimetre, at times that rise in equal steps but for the last."""
        return self.state(t_s)


def has_reentered(start: datetime, t_s: Array, position_m: Array) -> np.ndarray:
    """Whether each GCRS position is below the re-entry altitude."""
    return itrs_to_geodetic(rotate(gcrs_to_itrs(start, t_s), position_m))[2] < REENTRY_ALTITUDE_M


def last_time_before(failed: Callable[[Array], np.ndarray], t_s: Array) -> float | None:
    """The last good time, to a millisecond, before the first of `t_s` that has `failed`.

    None if none has; the first of `t_s` if that one has.
    """
    found = None
    while (bad := failed(t_s)).any():
        first = int(bad.argmax())
        found = float(t_s[max(first - 1, 0)])
        if abs(t_s[first] - found) < 1e-3:
            break
        t_s = np.linspace(found, t_s[first], 65)
    return found


class TabulatedTrajectory(Trajectory):
    """A trajectory interpolated through tabulated states, as in a CCSDS OEM.

    The polynomial is Hermite's of degree 7, which matches position and velocity at the four nearest
    states. A manoeuvre may lie between two segments, so no polynomial spans them. Each segment
    applies from its first time. The caller sees to it that the segments cover the run. Two with the
    same states are equal, so that the cases of a trade study can share their geometry.
    """

    def __init__(self, start: datetime, duration_s: float, segments: Sequence[Segment]) -> None:
        ordered = sorted((s for s in segments if len(s[0]) > 1), key=lambda segment: segment[0][0])
        if not ordered:
            raise ValueError("a trajectory needs a segment of at least two states")
        self.start = start
        self._segments = ordered
        self._starts_s = np.array([segment[0][0] for segment in ordered[1:]])
        times_s = np.concatenate([[0.0, duration_s], *(segment[0] for segment in ordered)])
        reentry_s = last_time_before(
            lambda t_s: has_reentered(start, t_s, self.state(t_s)[0]),
            np.unique(times_s.clip(0.0, duration_s)),
        )
        self.reentered = reentry_s is not None
        self.end_s = duration_s if reentry_s is None else reentry_s
        digests = (hashlib.sha256(np.column_stack(each).tobytes()).digest() for each in ordered)
        self._content = (start, self.end_s, *digests)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TabulatedTrajectory) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)

    def state(self, t_s: Array) -> tuple[Array, Array]:
        t_s = np.asarray(t_s, float)
        position_m, velocity_m_s = np.empty((2, len(t_s), 3))
        owner = np.searchsorted(self._starts_s, t_s, side="right")
        for number in np.unique(owner):
            rows = owner == number
            position_m[rows], velocity_m_s[rows] = _hermite(self._segments[number], t_s[rows])
        return position_m, velocity_m_s


def interpolation_error_m(segment: Segment) -> float:
    """An estimate of the worst position error between a segment's states.

    It is the change at each midpoint when one more state is used. With too few states for that, it
    is Hermite's remainder for k states on a circle of radius r and mean motion n:

        error = r prod((n (t - t_i))^2) / (2 k)!
    """
    t_s, position_m, _ = segment
    if len(t_s) < 2:
        return 0.0
    middle_s = (t_s[1:] + t_s[:-1]) / 2
    if len(t_s) > _HERMITE_POINTS:
        finer_m, _ = _hermite(segment, middle_s, _HERMITE_POINTS + 1)
        return float(norm(finer_m - _hermite(segment, middle_s)[0]).max())
    # With no state to spare, take Hermite's remainder for a circular orbit at the lowest one.
    radius_m = norm(position_m).min()
    angles_rad = (middle_s[:, None] - t_s) * math.sqrt(EARTH_MU / radius_m**3)
    return float(radius_m * (angles_rad**2).prod(axis=1).max() / math.factorial(2 * len(t_s)))


def _hermite(segment: Segment, t_s: Array, points: int = _HERMITE_POINTS) -> tuple[Array, Array]:
    """Newton's form of the polynomial through the states nearest each time, and its slope."""
    times_s, position_m, velocity_m_s = segment
    points = min(points, len(times_s))
    first = np.searchsorted(times_s, t_s, side="right") - points // 2
    firsts, stencil = np.unique(first.clip(0, len(times_s) - points), return_inverse=True)
    rows = np.repeat(np.arange(points), 2)[:, None] + firsts
    nodes_s, terms = times_s[rows][..., None], position_m[rows].astype(float)
    terms[2::2] = np.diff(terms[::2], axis=0) / np.diff(nodes_s[::2], axis=0)
    terms[1::2] = velocity_m_s[rows[::2]]
    for order in range(2, 2 * points):
        terms[order:] = np.diff(terms[order - 1 :], axis=0) / (nodes_s[order:] - nodes_s[:-order])

    value, slope = np.zeros((2, len(t_s), 3))
    for node_s, term in zip(nodes_s[::-1], terms[::-1], strict=True):
        since_s = t_s[:, None] - node_s.take(stencil, axis=0)
        slope = slope * since_s + value
        value = value * since_s + term.take(stencil, axis=0)
    return value, slope
