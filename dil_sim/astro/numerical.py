"""The numerical propagator: many satellites at once, over shared arcs of up to half an orbit.

It integrates the equation of motion directly (Cowell's method), with the accelerations of
`forces.py` and the Picard-Chebyshev iteration of `picard.py`, which `newton.py` speeds up:

    d2r/dt2 = gravity + drag + solar radiation pressure + Sun + Moon

Arcs shorten where the motion needs it (perigee passes, re-entry), and end where a force jumps (a
change of area, a new space-weather index).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from dil_sim.astro import picard
from dil_sim.astro.arc_forces import ArcForces
from dil_sim.astro.constants import DAY_S, EARTH_MU, EARTH_RADIUS_M, REENTRY_ALTITUDE_M, Array
from dil_sim.astro.forces import Forces, PointMass, gravity
from dil_sim.astro.newton import NewtonIteration
from dil_sim.astro.space_weather import AP_STEP_S, SpaceWeather
from dil_sim.astro.time import julian_date
from dil_sim.astro.trajectory import Trajectory, has_reentered, last_time_before
from dil_sim.astro.vectors import dot, largest, norm
from dil_sim.errors import RunError

_SETTLED = 2e-14  # of the radius: the last sweep's change
_UNRESOLVED_M = 1e-5  # the position error allowed inside an arc; its end is far better
_UNRESOLVED_FRACTION = 3e-3  # of the small forces, whose models are not smooth to the last digit
_FIRST_REFRESH_M = 100.0
_STALE_M = 0.02  # how far a satellite may lie from where its small forces were taken
_MAX_SWEEPS = 80
_SHORTEST_ARC_S = 1e-3
_LOW_RADIUS_M = EARTH_RADIUS_M + REENTRY_ALTITUDE_M + 50e3
_CHUNK = 2048


@dataclass(eq=False)
class NumericalTrajectory(Trajectory):
    """A propagated trajectory, held as a Chebyshev series of position for each arc.

    `series` is shaped (arcs, terms, 3), and the arcs lie between `edges_s`.
    """

    start: datetime
    end_s: float
    reentered: bool
    edges_s: Array
    series: Array

    def state(self, t_s: Array) -> tuple[Array, Array]:
        # A series soon diverges outside its arc; a little slack serves finite differences.
        t_s = np.clip(np.asarray(t_s, float), -1.0, self.end_s + 1.0)
        position_m, velocity_m_s = np.empty((2, len(t_s), 3))
        for first in range(0, len(t_s), _CHUNK):
            rows = slice(first, first + _CHUNK)
            position_m[rows], velocity_m_s[rows] = picard.evaluate(
                self.edges_s, self.series, t_s[rows]
            )
        return position_m, velocity_m_s


def propagate(
    bodies: Sequence[PointMass],
    start: datetime,
    duration_s: float,
    forces: Forces,
    weather: SpaceWeather,
    days_later: Sequence[int] = (),
) -> list[Trajectory]:
    """A trajectory for each body. One that re-enters ends there, and the rest go on.

    With `days_later`, each body has its own start, that many days after `start`.
    """
    if not bodies:
        return []
    propagation = _Propagation(bodies, start, forces, weather, days_later)
    for stop_s in propagation.stops_s(duration_s):
        propagation.propagate_to(stop_s)
    return [propagation.trajectory(number, duration_s) for number in range(len(bodies))]


def positions_together(paths: Sequence[Trajectory], t_s: Array) -> Array:
    """Positions (times, paths, 3) at rising times. Paths that share arcs are evaluated as one."""
    numerical = [path for path in paths if isinstance(path, NumericalTrajectory)]
    if len(numerical) < len(paths) or not all(
        np.array_equal(path.edges_s, numerical[0].edges_s) for path in numerical
    ):
        return np.stack([path.state(t_s)[0] for path in paths], axis=1)
    series = np.concatenate([path.series for path in numerical], axis=2)
    positions_m = picard.evaluate_rising(numerical[0].edges_s, series, t_s)
    return positions_m.reshape(len(t_s), len(paths), 3)


class _Propagation:
    """A propagation in progress: the bodies still in orbit, and the arcs so far."""

    def __init__(
        self,
        bodies: Sequence[PointMass],
        start: datetime,
        forces: Forces,
        weather: SpaceWeather,
        days_later: Sequence[int],
    ) -> None:
        self._bodies, self._start, self._forces, self._weather = bodies, start, forces, weather
        self._delays_s = DAY_S * np.array(days_later or [0] * len(bodies))
        self._is_staggered = any(days_later)
        self._solar_m2_kg = np.array([body.solar_m2_kg for body in bodies])
        self._drag_m2_kg = np.array([body.drag_m2_kg(0.0) for body in bodies])
        self._changing = [number for number, body in enumerate(bodies) if body.area_changes]
        self._position_m = np.array([body.position_m for body in bodies], float)
        self._velocity_m_s = np.array([body.velocity_m_s for body in bodies], float)
        self._arc_fraction = 1.0  # of the natural arc length, to try next
        self._edges_s = [0.0]
        self._series: list[Array] = []
        below = has_reentered(start, self._delays_s, self._position_m)
        self._reentries_s = dict.fromkeys(np.flatnonzero(below).tolist(), 0.0)
        self._in_orbit = np.flatnonzero(~below)

    def stops_s(self, duration_s: float) -> list[float]:
        """The times at which drag jumps, then the end."""
        forces, changes = self._forces, (c for body in self._bodies for c in body.area_changes)
        jumps_s = [at_s for at_s, _ in changes] if forces.drag else []
        if forces.drag and forces.atmosphere != "exponential":
            # Even in constant weather, MSIS steps its day of the year at midnight.
            step_s = DAY_S if self._weather.observed_until is None else AP_STEP_S
            since_midnight_s = round(float(julian_date(self._start, 0.0)[1]) * DAY_S, 6)
            jumps_s += np.arange(-since_midnight_s, duration_s, step_s).tolist()
        stops_s = [0.0]
        for jump_s in sorted(jumps_s):
            if stops_s[-1] + _SHORTEST_ARC_S < jump_s < duration_s - _SHORTEST_ARC_S:
                stops_s.append(jump_s)
        return [*stops_s[1:], duration_s]

    def propagate_to(self, stop_s: float) -> None:
        """Advance to a time before which no force jumps."""
        for number in self._changing:
            middle_s = (self._edges_s[-1] + stop_s) / 2
            self._drag_m2_kg[number] = self._bodies[number].drag_m2_kg(middle_s)
        while self._in_orbit.size and self._edges_s[-1] < stop_s:
            arc = self._next_arc(stop_s)
            with np.errstate(all="ignore"):  # too long an arc may overflow before it is refused
                acceleration, error = self._solve(arc)
            if error <= 1:
                self._keep(arc, acceleration)
                self._arc_fraction = min(1.0, self._arc_fraction * (1.5 if error < 0.1 else 1.05))
            elif arc.half_s < _SHORTEST_ARC_S:
                raise RunError(f"the orbit cannot be integrated past {arc.from_s:.0f} s")
            else:
                self._arc_fraction = arc.half_s / self._natural_length_s()

    def trajectory(self, number: int, duration_s: float) -> Trajectory:
        end_s = self._reentries_s.get(number, duration_s)
        count = int(np.searchsorted(self._edges_s, end_s))
        if count:
            edges_s = np.array(self._edges_s[: count + 1])
            series = np.stack([terms[:, number] for terms in self._series[:count]])
        else:  # it starts below the re-entry altitude: a line through its first state
            edges_s, series = np.array([-1.0, 1.0]), np.zeros((1, picard.TERM_COUNT, 3))
            series[0, :2] = self._bodies[number].position_m, self._bodies[number].velocity_m_s
        reentered = number in self._reentries_s
        return NumericalTrajectory(self._start_of(number), end_s, reentered, edges_s, series)

    def _start_of(self, number: int) -> datetime:
        return self._start + timedelta(seconds=self._delays_s.item(number))

    def _natural_length_s(self) -> float:
        """The longest arc to try: half a circular orbit at the lowest body's radius.

        It is shorter while a body climbs or falls.
        """
        position_m = self._position_m[self._in_orbit]
        velocity_m_s = self._velocity_m_s[self._in_orbit]
        radius_m = norm(position_m)
        climb_m_s = np.abs(dot(position_m, velocity_m_s)) / radius_m
        return math.pi * float((radius_m / (np.sqrt(EARTH_MU / radius_m) + 3 * climb_m_s)).min())

    def _next_arc(self, stop_s: float) -> picard.Arc:
        from_s = self._edges_s[-1]
        count = math.ceil((stop_s - from_s) / (self._arc_fraction * self._natural_length_s()))
        to_s = stop_s if count == 1 else from_s + (stop_s - from_s) / count
        in_orbit = self._in_orbit
        return picard.Arc(from_s, to_s, self._position_m[in_orbit], self._velocity_m_s[in_orbit])

    def _solve(self, arc: picard.Arc) -> tuple[Array, float]:
        """Accelerations at the nodes, and the error as a multiple of what is allowed.

        Gravity is taken afresh in each sweep, the costly small forces only when they are stale.
        """
        t_s = arc.from_s + arc.elapsed_s[..., 0]
        if self._is_staggered:
            t_s = t_s + self._delays_s[self._in_orbit]
        pole = self._forces.zonal_axis(self._start, t_s)
        areas_m2_kg = self._drag_m2_kg[self._in_orbit], self._solar_m2_kg[self._in_orbit]
        small_forces = ArcForces(self._start, t_s, self._forces, self._weather, *areas_m2_kg)
        newton = NewtonIteration(arc)
        position_m = newton.guess_m()
        size_m = largest(position_m)
        smooth = small = np.zeros(position_m.shape)
        taken_at_m = None
        for _ in range(_MAX_SWEEPS):
            pull = gravity(position_m, pole, self._forces.zonal_degree)
            acceleration = pull + small
            correction_m = newton.correction_m(position_m, acceleration)
            position_m, change_m = position_m + correction_m, largest(correction_m)
            if not change_m < 100 * size_m:
                break
            if small_forces.active and change_m < _FIRST_REFRESH_M:
                moved_m = np.inf if taken_at_m is None else largest(position_m - taken_at_m)
                if moved_m > max(_STALE_M, 100 * change_m):
                    smooth, radiation = small_forces(position_m, arc.velocities(acceleration))
                    small, taken_at_m = smooth + radiation, position_m
                    continue
            if change_m < _SETTLED * size_m:
                return acceleration, _error(arc, pull, smooth)
        return acceleration, math.inf

    def _keep(self, arc: picard.Arc, acceleration: Array) -> None:
        """Record a solved arc, and retire the bodies that re-enter within it."""
        in_orbit = self._in_orbit
        series = np.zeros((picard.TERM_COUNT, len(self._bodies), 3))
        series[:, in_orbit] = arc.series(acceleration)
        self._series.append(series)
        self._edges_s.append(arc.to_s)
        self._position_m[in_orbit], self._velocity_m_s[in_orbit] = arc.end_state(acceleration)
        low = norm(arc.positions(acceleration)).min(axis=0) < _LOW_RADIUS_M
        for number in in_orbit[low].tolist():
            reentry_s = _reentry_time(self._start_of(number), arc, series[:, number])
            if reentry_s is not None:
                self._reentries_s[number] = reentry_s
                self._in_orbit = self._in_orbit[self._in_orbit != number]


def _error(arc: picard.Arc, pull: Array, smooth: Array) -> float:
    """The error that the arc's series leaves, as a multiple of what is allowed."""
    # Integrating twice divides a Chebyshev term by about the square of its degree.
    allowed = _UNRESOLVED_M * (picard.NODE_COUNT / arc.half_s) ** 2
    allowed_small = allowed + _UNRESOLVED_FRACTION * np.abs(smooth).max(axis=(0, 2))
    errors = picard.unresolved(pull) / allowed, picard.unresolved(smooth) / allowed_small
    return largest(np.maximum(*errors))


def _reentry_time(start: datetime, arc: picard.Arc, series: Array) -> float | None:
    edges_s = np.array([arc.from_s, arc.to_s])
    return last_time_before(
        lambda t_s: has_reentered(start, t_s, picard.evaluate(edges_s, series[None], t_s)[0]),
        np.linspace(arc.from_s, arc.to_s, 257),
    )
