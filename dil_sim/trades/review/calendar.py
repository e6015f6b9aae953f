"""The dates and ascending nodes among which a worst case may lie."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import DAY_S, YEAR_S, Array
from dil_sim.astro.elements import MEAN_SUN_RATE_RAD_S
from dil_sim.inputs.schema.satellites import SatelliteEntry
from dil_sim.trades.drift import Drifting
from dil_sim.trades.review.baseline import Baseline
from dil_sim.trades.worst_day import YEAR_DAYS

_INJECTION_ERROR_RAD = math.radians(0.1)  # assumed, in inclination
_SUN_SYNCHRONOUS = 0.1  # the node keeps pace with the Sun to within this fraction
_NODE_STEP_RAD, _TURNING_NODE_STEP_RAD = math.radians(10), math.radians(30)
_TURNING_RAD_S = math.radians(1) / DAY_S  # against the Sun, which then fills in between the nodes
_MOST_DAYS_OF_MANY_NODES = 13_200


class Day(NamedTuple):
    """Whole days from the mission's start, and how far the node is from where J2 puts it."""

    number: int = 0
    node_shift_rad: float = 0.0


@dataclass(frozen=True)
class Calendar:
    """Each candidate's day and node, and in words which nodes these are."""

    numbers: Array
    node_shifts_rad: Array
    nodes: str

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, index: int) -> Day:
        return Day(int(self.numbers[index]), float(self.node_shifts_rad[index]))


def calendar_of(baseline: Baseline) -> Calendar:
    """Every day to the end of life, and for a year at least, at each node that may be flown."""
    days, orbits, tolerance_rad = baseline.days, baseline.orbits, baseline.settings.node_tolerance
    is_stated = all(map(_states_its_node, baseline.mission.spec.satellites))
    if tolerance_rad is None and is_stated and all(map(_is_sun_synchronous, orbits)):
        return _drifting_node(days, orbits[0])
    if tolerance_rad is None or tolerance_rad >= math.pi - 1e-9:
        turns = min(abs(each.rates_rad_s[0] - MEAN_SUN_RATE_RAD_S) for each in orbits)
        count = round(
            math.tau / (_TURNING_NODE_STEP_RAD if turns > _TURNING_RAD_S else _NODE_STEP_RAD)
        )
        words = f"The ascending node is open: {count} are tried, evenly apart"
        return _every(days, np.arange(count) * math.tau / count, words)
    steps = math.ceil(tolerance_rad / _NODE_STEP_RAD - 1e-9)
    words = f"The ascending node is within {math.degrees(tolerance_rad):g} deg of the stated one"
    return _every(days, np.linspace(-tolerance_rad, tolerance_rad, 2 * steps + 1), words)


def _every(days: int, shifts_rad: Array, words: str) -> Calendar:
    """With many nodes each year repeats the geometry of the last, so some days are left out."""
    count = min(days, max(_MOST_DAYS_OF_MANY_NODES // len(shifts_rad), YEAR_DAYS))
    kept = np.linspace(0, days - 1, count).round()
    numbers, shifts_rad = np.meshgrid(kept, shifts_rad, indexing="ij")
    return Calendar(numbers.ravel(), shifts_rad.ravel(), words)


def _drifting_node(days: int, orbit: Drifting) -> Calendar:
    """An error di in inclination changes the node's rate by the fraction -tan(i) di."""
    fraction = abs(math.tan(orbit.elements.inclination_rad)) * _INJECTION_ERROR_RAD
    rate_rad_s = fraction * MEAN_SUN_RATE_RAD_S
    numbers, sides = np.meshgrid(np.arange(days, dtype=float), [0.0, -1.0, 1.0], indexing="ij")
    kept = (numbers > 0) | (sides == 0)
    words = (
        "The orbit is Sun-synchronous. Its local time of the ascending node (LTAN) may drift "
        f"either way by {rate_rad_s * YEAR_S / math.tau * 24 * 60:.0f} min a year, from an "
        f"assumed error of {math.degrees(_INJECTION_ERROR_RAD):g} deg in inclination"
    )
    return Calendar(numbers[kept], (sides * numbers * DAY_S * rate_rad_s)[kept], words)


def _is_sun_synchronous(orbit: Drifting) -> bool:
    return abs(orbit.rates_rad_s[0] / MEAN_SUN_RATE_RAD_S - 1) < _SUN_SYNCHRONOUS


def _states_its_node(entry: SatelliteEntry) -> bool:
    orbit = entry.orbit
    given = orbit.ltan, orbit.raan, orbit.tle, orbit.file, orbit.position
    return any(each is not None for each in given)
