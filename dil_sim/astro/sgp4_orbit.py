"""Orbits from two-line or OMM element sets, by the `sgp4` package with WGS-72 constants.

The theory is that of Vallado, Crawford, Hujsak and Kelso, Revisiting Spacetrack Report #3. It
models drag as polynomials in time. Far from the epoch they bring a decayed object back to life, or
fling it outward, with no error code. So the whole way from the epoch is checked once.
"""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import Self

import numpy as np
from sgp4.api import WGS72, Satrec

from dil_sim.astro.constants import DAY_S, EARTH_MU, EARTH_RADIUS_M, REENTRY_ALTITUDE_M, Array
from dil_sim.astro.elements import Elements, mean_to_true_anomaly, perigee_radius_m, to_state
from dil_sim.astro.frames import rotate, teme_to_gcrs
from dil_sim.astro.geodesy import itrs_to_geodetic
from dil_sim.astro.infill import filled_in
from dil_sim.astro.time import merged_times
from dil_sim.astro.trajectory import Trajectory, last_time_before
from dil_sim.astro.vectors import dot, norm

_SGP4_EPOCH = datetime(1949, 12, 31, tzinfo=UTC)
_SGP4_EPOCH_JD = 2433281.5
_REV_DAY_PER_RAD_MIN = 1440 / math.tau

_LARGEST_AXIS_GROWTH = 1.1
_LARGEST_VELOCITY_MISMATCH = 0.05
_PERIGEE_MARGIN_M = 50e3  # more than J2 moves the osculating perigee
_FINE_STEP_S = 30.0
_INFILL_TOLERANCE_M = 3e-4


@dataclass(frozen=True)
class MeanElements:
    """SGP4's own mean elements, as in an OMM. `bstar` is per Earth radius."""

    epoch: datetime
    mean_motion_rev_day: float
    eccentricity: float
    inclination_deg: float
    raan_deg: float
    argument_of_perigee_deg: float
    mean_anomaly_deg: float
    bstar: float

    @classmethod
    def from_tle(cls, line1: str, line2: str) -> Self:
        """The elements in a TLE, whose layout and checksums the caller must check first."""
        record = Satrec.twoline2rv(line1, line2)
        midnight = _SGP4_EPOCH + timedelta(days=record.jdsatepoch - _SGP4_EPOCH_JD)
        # Rounding to the columns' own digits undoes the trip through radians.
        return cls(
            epoch=midnight + timedelta(days=record.jdsatepochF),
            mean_motion_rev_day=round(record.no_kozai * _REV_DAY_PER_RAD_MIN, 8),
            eccentricity=record.ecco,
            inclination_deg=round(math.degrees(record.inclo), 4),
            raan_deg=round(math.degrees(record.nodeo), 4),
            argument_of_perigee_deg=round(math.degrees(record.argpo), 4),
            mean_anomaly_deg=round(math.degrees(record.mo), 4),
            bstar=float(f"{record.bstar:.6e}"),
        )

    @property
    def semi_major_axis_m(self) -> float:
        """The two-body semi-major axis for this mean motion: a = (mu / n^2)^(1/3)."""
        return (EARTH_MU / (self.mean_motion_rev_day * math.tau / DAY_S) ** 2) ** (1 / 3)

    def keplerian(self) -> Elements:
        """The same values, taken as the elements of a two-body orbit."""
        angles_deg = self.inclination_deg, self.raan_deg, self.argument_of_perigee_deg
        tilt, node, perigee, mean = map(math.radians, (*angles_deg, self.mean_anomaly_deg))
        anomaly = mean_to_true_anomaly(mean, self.eccentricity)
        return Elements(self.semi_major_axis_m, self.eccentricity, tilt, node, perigee, anomaly)


class Sgp4Trajectory(Trajectory):
    """The trajectory of an element set, propagated by SGP4.

    It ends where the object first re-enters, or where SGP4 first stops making sense. If that lies
    between the epoch and `start`, then `end_s` is 0 and the state is the last valid one.
    """

    def __init__(self, elements: MeanElements, start: datetime, duration_s: float) -> None:
        self.elements = elements
        self.start = start
        self._start_age_s = age_s = (start - elements.epoch).total_seconds()
        last_age_s = _last_valid_age(elements, 0.0, age_s)
        self._over_before_start = last_age_s is not None
        if last_age_s is None:
            last_age_s = _last_valid_age(elements, age_s, age_s + duration_s)
        self.reentered = last_age_s is not None
        self.end_s, self._last_age_s = duration_s, age_s + duration_s
        if last_age_s is not None:
            self.end_s = 0.0 if self._over_before_start else last_age_s - age_s
            self._last_age_s = last_age_s

    def state(self, t_s: Array) -> tuple[Array, Array]:
        t_s = np.asarray(t_s, float)
        age_s = self._start_age_s + t_s
        if self._over_before_start:
            age_s = np.full_like(age_s, self._last_age_s)
        elif self.reentered:
            age_s = np.minimum(age_s, self._last_age_s)
        failed, position_m, velocity_m_s = _teme_state(self.elements, age_s)
        if failed.any():
            position_m[failed], velocity_m_s[failed] = self._last_state()
        matrices = teme_to_gcrs(self.start, t_s)
        return rotate(matrices, position_m), rotate(matrices, velocity_m_s)

    def on_grid(self, t_s: Array) -> tuple[Array, Array]:
        """A near-circular orbit is so smooth that SGP4 need give only some of the states."""

        def exact(age_s: Array) -> Array:
            failed, position_m, velocity_m_s = _teme_state(self.elements, age_s)
            return np.where(failed, np.nan, np.concatenate([position_m.T, velocity_m_s.T]))

        if self.reentered or len(t_s) < 3:
            return self.state(t_s)
        age_s, step_s = self._start_age_s + t_s, t_s[1] - t_s[0]
        rows = filled_in(exact, age_s[0], step_s, len(t_s), _INFILL_TOLERANCE_M)
        if rows is None:
            return self.state(t_s)
        rows[:, -1:] = exact(age_s[-1:])
        matrices = teme_to_gcrs(self.start, t_s)
        return rotate(matrices, rows[:3].T), rotate(matrices, rows[3:].T)

    def _last_state(self) -> tuple[Array, Array]:
        """The last valid state; the elements as a two-body orbit if SGP4 never had one."""
        failed, position_m, velocity_m_s = _teme_state(self.elements, np.array([self._last_age_s]))
        if failed[0]:
            return to_state(self.elements.keplerian())
        return position_m[0], velocity_m_s[0]


def earliest_time(elements: MeanElements, start: datetime) -> datetime:
    """`start`, or the later time at which SGP4 stops making sense on its way back there."""
    age_s = (start - elements.epoch).total_seconds()
    last_age_s = _last_valid_age(elements, 0.0, age_s) if age_s < 0 else None
    return start if last_age_s is None else elements.epoch + timedelta(seconds=last_age_s)


@lru_cache(maxsize=256)
def _record(elements: MeanElements) -> Satrec:
    """SGP4's initialised record. It is kept outside the trajectory, as it cannot be pickled."""
    record = Satrec()
    record.sgp4init(
        WGS72,
        "i",
        0,
        (elements.epoch - _SGP4_EPOCH) / timedelta(days=1),
        elements.bstar,
        0.0,  # SGP4 ignores both derivatives of the mean motion
        0.0,
        elements.eccentricity,
        math.radians(elements.argument_of_perigee_deg),
        math.radians(elements.inclination_deg),
        math.radians(elements.mean_anomaly_deg),
        elements.mean_motion_rev_day / _REV_DAY_PER_RAD_MIN,
        math.radians(elements.raan_deg),
    )
    return record


def _teme_state(elements: MeanElements, age_s: Array) -> tuple[np.ndarray, Array, Array]:
    """A mask of where SGP4 failed, and TEME position and velocity, at seconds since the epoch."""
    record = _record(elements)
    errors, position, velocity = record.sgp4_array(
        np.full(age_s.shape, record.jdsatepoch), record.jdsatepochF + age_s / DAY_S
    )
    position *= 1e3
    velocity *= 1e3
    return (errors != 0) | ~np.isfinite(position[:, 0]), position, velocity


def _inspect(elements: MeanElements, age_s: Array) -> tuple[np.ndarray, np.ndarray]:
    """Two masks: where the orbit is over, and where it is over or may end within a revolution."""
    failed, position_m, velocity_m_s = _teme_state(elements, age_s)
    _, later_m, _ = _teme_state(elements, age_s + 1.0)
    with np.errstate(all="ignore"):
        speed_squared = dot(velocity_m_s, velocity_m_s)
        mismatch = norm(later_m - position_m - velocity_m_s) / np.sqrt(speed_squared)
        inverse_axis = 2 / norm(position_m) - speed_squared / EARTH_MU
        over = (
            failed
            | (mismatch > _LARGEST_VELOCITY_MISMATCH)
            | (inverse_axis * elements.semi_major_axis_m * _LARGEST_AXIS_GROWTH < 1)
            | (itrs_to_geodetic(position_m)[2] < REENTRY_ALTITUDE_M)  # TEME shares the pole
        )
        perigee_altitude_m = perigee_radius_m(position_m, velocity_m_s) - EARTH_RADIUS_M
        return over, over | (perigee_altitude_m < REENTRY_ALTITUDE_M + _PERIGEE_MARGIN_M)


def _last_valid_age(elements: MeanElements, from_s: float, to_s: float) -> float | None:
    """The last age before the orbit is over, going from one age to another; None if it never is."""
    ages_s = _coarse_ages(from_s, to_s)
    _, doubtful = _inspect(elements, ages_s)

    def search(step: int) -> float | None:
        count = int(abs(ages_s[step + 1] - ages_s[step]) / _FINE_STEP_S) + 2
        fine_s = np.linspace(ages_s[step], ages_s[step + 1], count)
        return last_time_before(lambda age_s: _inspect(elements, age_s)[0], fine_s)

    for step in np.flatnonzero(doubtful[:-1] | doubtful[1:]).tolist():
        if (found_s := search(step)) is not None:
            # Errors come and go within an orbit at first, so coarse samples can miss their onset.
            while step > 0 and (earlier_s := search(step := step - 1)) is not None:
                found_s = earlier_s
            return found_s
    return None


def _coarse_ages(from_s: float, to_s: float) -> Array:
    """Ages to inspect: a day apart, and closer near the epoch so that a fast decay is seen."""
    low_s, high_s = sorted((from_s, to_s))
    near_s = 0.1 * DAY_S * np.arange(-50, 51)
    daily_s = DAY_S * np.arange(math.ceil(low_s / DAY_S), high_s / DAY_S)
    inner_s = merged_times(near_s, daily_s[abs(daily_s) > near_s[-1]])
    ages_s = np.concatenate([[low_s], inner_s[(inner_s > low_s) & (inner_s < high_s)], [high_s]])
    return ages_s if from_s <= to_s else ages_s[::-1].copy()
