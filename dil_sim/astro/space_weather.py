"""Solar flux and geomagnetic activity, in the form that MSIS takes them.

The bundled table is derived from CelesTrak's, https://celestrak.org/SpaceData/. Flux is as
observed at the Earth, not adjusted to 1 AU, in solar flux units.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import extremes

BUNDLED_FILE = Path(__file__).parent / "data" / "space_weather.npz"
CASES = {"low": 0.6, "nominal": 1.0, "high": 1.4}
"""Factors on forecast activity: about the weakest and strongest cycles on record."""

QUIET_SUN_F107 = 65.0
FORECAST_AP = 13.0
"""For forecasts that give none: the mean daily Ap since 1957."""

SOLAR_CYCLE_DAYS = 4018
AP_STEP_S = 10800.0
_FLARE_RATIO = 1.4
_AVERAGE_DAYS = 81
_FIRST_MIDNIGHT = datetime(1, 1, 1, tzinfo=UTC)


class SpaceWeather(ABC):
    """A source of solar flux and geomagnetic indices for any time.

    It is immutable, and equal to another with the same content.
    """

    @staticmethod
    def bundled() -> "WeatherTable":
        """The table that ships with the package."""
        return _bundled("nominal")

    @staticmethod
    def constant(f107: float, f107_average: float, ap: float | Sequence[float]) -> "SpaceWeather":
        """Weather that never changes. `ap` is a daily Ap, or all seven of MSIS's values."""
        values = tuple(np.ravel(ap).astype(float).tolist())
        if len(values) not in (1, 7):
            raise ValueError(f"ap needs one value or seven, not {len(values)}")
        return ConstantWeather(float(f107), float(f107_average), values)

    @staticmethod
    def from_rows(observed: Array, daily: Array, monthly: Array) -> "WeatherTable":
        """A table from observed rows and daily and monthly forecast rows, any of them empty.

        A row is the day as `date.toordinal()`, F10.7, its centred 81-day average, the daily Ap and
        the eight 3-hour ap. Monthly rows may stop after the average. NaN stands for a blank.
        """
        given = np.concatenate([_padded(rows) for rows in (observed, daily, monthly)])
        days, first = np.unique(given[:, 0], return_index=True)  # the best source of a day wins
        values = _every_day(days, given[first, 1:])
        _remove_flares(values)
        last_observed = int(_padded(observed)[:, 0].max(initial=days[0] - 1))
        return WeatherTable(int(days[0]), last_observed, np.rint(values * 10).astype(np.uint16))

    @property
    def observed_until(self) -> date | None:
        """The last day that was measured. None for constants."""
        return None

    @property
    def forecast_until(self) -> date | None:
        """The table's last day, forecast or not. None for constants."""
        return None

    @property
    def has_ap_history(self) -> bool:
        """Whether the six 3-hour values mean anything, beyond the daily Ap."""
        return True

    def scaled(self, case: str) -> "SpaceWeather":
        """The "low", "nominal" or "high" forecast. Observed days and constants do not change.

        Ap, and the flux above the quiet Sun's, are multiplied by the factor in `CASES`.
        """
        if case not in CASES:
            raise ValueError(f"the case must be one of {', '.join(CASES)}, not {case!r}")
        return replace(self, case=case) if isinstance(self, WeatherTable) else self

    @abstractmethod
    def indices(self, start: datetime, t_s: Array) -> tuple[Array, Array, Array]:
        """The previous day's F10.7, the centred 81-day average, and MSIS's seven ap (n, 7).

        Those are the daily Ap; ap now and 3, 6 and 9 hours ago; and the means of 12 to 33 and of
        36 to 57 hours ago.
        """


@dataclass(frozen=True)
class ConstantWeather(SpaceWeather):
    """Space weather that is the same at all times. `SpaceWeather.constant` makes it."""

    f107: float
    f107_average: float
    ap: tuple[float, ...]

    @property
    def has_ap_history(self) -> bool:
        return len(self.ap) > 1

    def indices(self, start: datetime, t_s: Array) -> tuple[Array, Array, Array]:
        n = np.size(t_s)
        return np.full(n, self.f107), np.full(n, self.f107_average), np.full((n, 7), self.ap)


@dataclass(frozen=True, eq=False)
class WeatherTable(SpaceWeather):
    """Space weather by day, observed and then forecast.

    `tenths` has a row for each day: F10.7, its average, Ap and eight ap, all times ten.

    Past its end, a table's last eleven years repeat. The bundled table stands in before a user's
    table starts, and after one too short to repeat. Before 1957 its first eleven years repeat.
    """

    first_day: int
    last_observed_day: int
    tenths: np.ndarray = field(repr=False)
    case: str = "nominal"

    @property
    def observed_until(self) -> date:
        return date.fromordinal(self.last_observed_day)

    @property
    def forecast_until(self) -> date:
        return date.fromordinal(self.first_day + len(self.tenths) - 1)

    def indices(self, start: datetime, t_s: Array) -> tuple[Array, Array, Array]:
        since = start - _FIRST_MIDNIGHT
        seconds = since.seconds + since.microseconds * 1e-6 + np.ravel(t_s)
        if not seconds.size:
            return np.empty(0), np.empty(0), np.empty((0, 7))
        slot = (seconds // AP_STEP_S).astype(np.intp) + 8 * (since.days + 1)
        first_day, last_day = (int(each) // 8 for each in extremes(slot))
        found = _indices_by_slot(self, first_day, last_day).take(slot - 8 * first_day, axis=0)
        return found[:, 0], found[:, 1], found[:, 2:]

    def _rows(self, days: np.ndarray) -> Array:
        row, count = days - self.first_day, len(self.tenths)
        if count >= SOLAR_CYCLE_DAYS:
            repeated = count - SOLAR_CYCLE_DAYS + (row - count) % SOLAR_CYCLE_DAYS
            row = np.where(row >= count, repeated, row)
        if row[0] < 0 and self._is_bundled:
            row = np.where(row < 0, row % SOLAR_CYCLE_DAYS, row)
        rows = self.tenths.take(row, axis=0, mode="clip") / 10
        if self.case != "nominal":
            forecast = days > self.last_observed_day
            floor = np.minimum(rows[forecast], [QUIET_SUN_F107] * 2 + [0.0] * 9)
            rows[forecast] = floor + CASES[self.case] * (rows[forecast] - floor)
        if (outside := (row < 0) | (row >= count)).any():
            rows[outside] = _bundled(self.case)._rows(days[outside])
        return rows

    @property
    def _is_bundled(self) -> bool:
        return self.tenths is _bundled("nominal").tenths

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, WeatherTable)
            and (self.first_day, self.last_observed_day)
            == (other.first_day, other.last_observed_day)
            and self.case == other.case
            and np.array_equal(self.tenths, other.tenths)
        )

    def __hash__(self) -> int:
        return hash((self.first_day, self.last_observed_day, len(self.tenths)))

    def __reduce__(self) -> tuple[object, ...]:
        if self._is_bundled:  # every worker has its own copy, so it need not travel with each job
            return _bundled, (self.case,)
        return WeatherTable, (self.first_day, self.last_observed_day, self.tenths, self.case)


@lru_cache(maxsize=2)  # a propagation asks for one day many times over
def _indices_by_slot(table: WeatherTable, first_day: int, last_day: int) -> Array:
    """A row of `indices` for each three hours of some days."""
    rows = table._rows(np.arange(first_day - 3, last_day + 1))  # ap reaches back 57 hours
    slot = np.arange(8 * 3, 8 * len(rows))
    day, ap = slot // 8, rows[:, 3:].ravel()
    day_mean = np.convolve(ap, np.full(8, 1 / 8))  # of the eight that end at each slot
    history = [ap[slot - back] for back in range(4)] + [day_mean[slot - 4], day_mean[slot - 12]]
    return np.column_stack([rows[day - 1, 0], rows[day, 1], rows[day, 2], *history])


@cache
def _bundled(case: str) -> WeatherTable:
    if case != "nominal":
        return replace(_bundled("nominal"), case=case)
    with np.load(BUNDLED_FILE) as file:
        return WeatherTable(int(file["first_day"]), int(file["last_observed_day"]), file["tenths"])


def _padded(rows: Array) -> Array:
    padded = np.full((len(rows), 12), np.nan)
    if len(rows):
        padded[:, : np.shape(rows)[1]] = rows
    return padded


def _every_day(days: Array, given: Array) -> Array:
    """A row for every day, with gaps filled.

    Flux is interpolated, a 3-hour ap takes the daily Ap, and that takes `FORECAST_AP`.
    """
    every_day = np.arange(days[0], days[-1] + 1)
    values = np.full((len(every_day), 11), np.nan)
    values[(days - days[0]).astype(np.intp)] = given
    for flux in values.T[:2]:
        known = flux > 0
        flux[:] = np.interp(every_day, every_day[known], flux[known])
    values[:, 2] = np.where(values[:, 2] >= 0, values[:, 2], FORECAST_AP)
    values[:, 3:] = np.where(values[:, 3:] >= 0, values[:, 3:], values[:, 2:3])
    return values


def _remove_flares(values: Array) -> None:
    """Replace one-day spikes by the week's median, and take them out of the average too.

    A radio burst during the measurement says nothing of the ultraviolet that heats the atmosphere.
    """
    flux = values[:, 0]
    median = np.median(sliding_window_view(np.pad(flux, 3, mode="reflect"), 7), axis=1)
    excess = np.where(flux > _FLARE_RATIO * median, flux - median, 0.0)
    values[:, 0] -= excess
    spread = sliding_window_view(np.pad(excess, _AVERAGE_DAYS // 2), _AVERAGE_DAYS).mean(axis=1)
    values[:, 1] -= spread
