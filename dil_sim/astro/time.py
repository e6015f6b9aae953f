"""Time scales. A time is an aware UTC `start` plus seconds `t_s`.

Every day has 86400 s, as in SGP4 and Parquet, so a leap second inside a run is not counted. UT1 is
taken as UTC, which it follows to 0.9 s.
"""

from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Any, TypeVar

import erfa
import numpy as np
from numpy.typing import NDArray

from dil_sim.astro.constants import DAY_S, Array

J2000_JD = 2451545.0
T = TypeVar("T", float, Array)
_J2000 = datetime(2000, 1, 1, 12, tzinfo=UTC)
_UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_UNIX_EPOCH_JD = 2440587.5
_TT_MINUS_TAI_S = 32.184


def julian_date(start: datetime, t_s: Array | float) -> tuple[Array, Array]:
    """The UTC Julian date in two parts: the midnight before `start`, and days since then."""
    since = start - _UNIX_EPOCH
    fraction = (since.seconds + since.microseconds * 1e-6 + np.asarray(t_s, float)) / DAY_S
    return np.full(fraction.shape, _UNIX_EPOCH_JD + since.days), fraction


def days_since_j2000(start: datetime, t_s: Array | float) -> Array:
    """UTC days since 2000-01-01 12:00, good to a microsecond."""
    return days_at(start, np.asarray(t_s, float))


def days_at(start: datetime, t_s: T) -> T:
    """`days_since_j2000`, of which one time stays a plain float."""
    return ((start - _J2000).total_seconds() + t_s) / DAY_S


def timestamps(start: datetime, t_s: Array | float) -> NDArray[np.datetime64]:
    """The UTC times as `datetime64[us]`."""
    start_us = (start - _UNIX_EPOCH) // timedelta(microseconds=1)
    offset_us = np.rint(np.asarray(t_s, float) * 1e6).astype(np.int64)
    return np.asarray(start_us + offset_us).view("datetime64[us]")


def terrestrial_days(utc_days: Array) -> Array:
    """Terrestrial Time from UTC, both in days since J2000.

        TT = UTC + (TAI - UTC) + 32.184 s

    TAI - UTC is from ERFA's table of leap seconds, whose first and last values are held.
    """
    _, step_days, tai_minus_utc_s = _leap_table()
    row = np.maximum(np.searchsorted(step_days, utc_days, side="right") - 1, 0)
    return utc_days + (tai_minus_utc_s[row] + _TT_MINUS_TAI_S) / DAY_S


def tt_minus_utc_s(start: datetime, t_s: Array | float) -> Array:
    """How far Terrestrial Time is ahead of UTC, to a millisecond."""
    days = days_since_j2000(start, t_s)
    return np.round((terrestrial_days(days) - days) * DAY_S, 3)


def leap_seconds_within(start: datetime, duration_s: float) -> list[datetime]:
    """The midnights within a run that directly follow a leap second."""
    end = start + timedelta(seconds=duration_s)
    return [midnight for midnight in _leap_table()[0][1:] if start < midnight <= end]


@cache
def _leap_table() -> tuple[list[datetime], Array, Array]:
    table = erfa.leap_seconds.get()
    table = table[table["year"] >= 1972]  # before then UTC was steered, not stepped
    midnights = [datetime(int(row["year"]), int(row["month"]), 1, tzinfo=UTC) for row in table]
    days = np.array([days_since_j2000(midnight, 0.0) for midnight in midnights])
    return midnights, days, np.array(table["tai_utc"])


def merged_times(*times_s: Any) -> Array:
    """The times of several arrays, sorted and each once.

    `np.unique` would do, but it imports all of `numpy.ma`.
    """
    merged_s = np.sort(np.concatenate(times_s), kind="stable")
    is_last = np.ones(len(merged_s), bool)
    is_last[:-1] = merged_s[1:] > merged_s[:-1]
    return merged_s[is_last]
