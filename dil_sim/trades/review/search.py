"""The search for the worst day of a calendar, in few runs.

Screening gives each day an estimate. A Gaussian process learns how the runs differ from it, and
the next run is on the day with the lowest confidence bound, mean - 2 sigma. The search ends when
no day is likely to be worse than the worst that was run.

Limit: a ConOps that sheds work, or that misses a window, can make a day worse than its geometry
suggests. Only a run shows that.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.trades.review.calendar import Calendar
from dil_sim.trades.review.flights import Flight, Steps, Temperatures, fly
from dil_sim.trades.review.scenarios import Scenario
from dil_sim.trades.review.screening import Screen

TOLERANCE = 0.003
"""Scores are logarithms, or kelvin over `_SCORE_K`, so this is 0.3 % or 0.6 K."""
_SCORE_K = 200.0
_LEAST_RATIO = 1e-3
_BETA_SCALE_RAD = math.radians(20)
# How far the runs may stray from the estimate: in proportion, and smoothly with the beta angle,
# as fractions of how much it varies.
_SLOPE_SPREAD, _BEND = 0.2, 0.2
_FEWEST_RUNS = 3
_ROOM_K = 290.0


@dataclass(frozen=True)
class Objective:
    """A metric to find the worst of. Its `score`, and screening's `estimate`, are lower if worse.

    `spread` is how far a score may stray with each of the `features` of the screen. `noise` is how
    far it strays from day to day for no reason that the screen shows, as a fraction of `spread`.
    """

    metric: str
    score: Callable[[float], float]
    estimate: Callable[[Screen], Array]
    features: tuple[str, ...]
    spread: float
    most_runs: int
    noise: float = 0.25

    def worst(self, flight: Flight, satellite: str | None = None) -> float:
        """A flight's score, for one satellite or the worst; infinite with nothing to measure."""
        values = (m[self.metric] for name, m in flight.metrics.items() if satellite in (None, name))
        return min((self.score(v) for v in values if v is not None), default=math.inf)


def _log_ratio(margin: float) -> float:
    return math.log(max(1 + margin, _LEAST_RATIO))


def _log(values: Array, least: float) -> Array:
    return np.log(values + least * values.max() + 1e-30)


def _supply(name: str, screen: Screen) -> Array:
    return _log(screen[name], 1e-3) - np.log(screen["load_w"])


def _data(screen: Screen) -> Array:
    made = screen["made_bytes_s"] if screen["made_bytes_s"].any() else screen["working"]
    return _log(screen["contact"], 1e-4) - _log(made, 1e-3)


def _warmth(load: str, sign: int, screen: Screen) -> Array:
    """By the Stefan-Boltzmann law, T is as the fourth root of the heat. Work adds to its peaks."""
    heat_w = screen["heat_w"] + (screen[load] - screen["load_w"].mean()) + 1e-9
    return sign * _ROOM_K / _SCORE_K * np.abs(heat_w / heat_w.mean()) ** 0.25


_WORK = ("contact", "working", "sunlit")
_DATA = ("contact", "high", "passes", "overlap", "working")
_WARMTH = ("sunlit", "busiest_w", "strength", "axis_m")
_hot, _cold = partial(_warmth, "busiest_w", -1), partial(_warmth, "load_w", 1)
POWER = Objective("power_margin", _log_ratio, partial(_supply, "eol_w"), _WORK, 0.005, 10)
OBJECTIVES: Mapping[str, Mapping[str, Objective]] = {
    "worst_power": {
        "": POWER,
        "battery": Objective(
            "depth_of_discharge_max",
            lambda depth: -math.log(max(depth, _LEAST_RATIO)),
            lambda screen: -_log(screen["drawn_j"], 1e-2),
            _WORK,
            0.015,
            14,
            noise=2.0,  # a momentum dump may or may not fall in the deepest eclipse
        ),
    },
    "worst_data": {"": Objective("data_margin", _log_ratio, _data, _DATA, 0.02, 10)},
    "hot": {
        "": Objective("temperature_max_c", lambda c: -c / _SCORE_K, _hot, _WARMTH, 0.003, 7),
        "margin": Objective("hot_margin_k", lambda k: k / _SCORE_K, _hot, _WARMTH, 0.003, 2),
    },
    "cold": {
        "": Objective("temperature_min_c", lambda c: c / _SCORE_K, _cold, _WARMTH, 0.003, 7),
        "margin": Objective("cold_margin_k", lambda k: k / _SCORE_K, _cold, _WARMTH, 0.003, 2),
    },
    "tumbling": {
        "": Objective(
            "power_margin", _log_ratio, lambda s: _log(s["tumbling_w"], 1e-3), _WORK[::2], 0.003, 4
        )
    },
}
"""For each case, what its own day is worst for, and then what a further day may be worse for."""


def search(
    scenario: Scenario,
    objectives: Sequence[Objective],
    calendar: Calendar,
    screens: Sequence[Screen],
    guess: Temperatures,
) -> Steps[dict[int, Flight]]:
    """The flights of a scenario on the days that it takes to find the worst of each objective."""
    flights: dict[int, Flight] = {}
    for count in range(max(each.most_runs for each in objectives)):
        wanted = (_next_day(o, screens, flights) for o in objectives if count < o.most_runs)
        if not (days := list(dict.fromkeys(day for day in wanted if day is not None))):
            break
        jobs = [partial(fly, replace(scenario, day=calendar[day]), guess) for day in days]
        flights |= zip(days, (yield jobs), strict=True)
        if any(each.error for each in flights.values()):
            break
    return flights


def _next_day(
    objective: Objective, screens: Sequence[Screen], flights: Mapping[int, Flight]
) -> int | None:
    bounds = np.min([_lower_bounds(objective, each, flights) for each in screens], axis=0)
    bounds[list(flights)] = math.inf
    worst = min(map(objective.worst, flights.values()), default=math.inf)
    if (
        worst == math.inf and len(flights) > _FEWEST_RUNS
    ):  # it has nothing to measure, even on likely days
        return None
    is_floor = objective.score is _log_ratio and worst <= _log_ratio(-1)
    is_open = bounds.min() < (worst - TOLERANCE if len(flights) >= _FEWEST_RUNS else math.inf)
    return int(bounds.argmin()) if is_open and not is_floor else None


def _lower_bounds(objective: Objective, screen: Screen, flights: Mapping[int, Flight]) -> Array:
    estimate = objective.estimate(screen)
    scores = {day: objective.worst(flight, screen.satellite) for day, flight in flights.items()}
    days = [day for day, score in scores.items() if score < math.inf]
    if not days:
        return estimate + (math.inf if len(flights) > _FEWEST_RUNS else 0.0)
    misses = np.array([scores[day] for day in days]) - estimate[days]
    columns = [_standard(screen[name]) * objective.spread for name in objective.features]
    slope = _SLOPE_SPREAD * np.minimum(estimate - estimate[days].mean(), 1.0)
    features = np.column_stack([*columns, slope, np.full(len(estimate), 0.3)])
    apart = (screen["beta_rad"][:, None] - screen["beta_rad"][days]) / _BETA_SCALE_RAD
    bend = math.hypot(objective.spread, _BEND * min(estimate.std(), 0.3)) ** 2
    covariance = features @ features[days].T + bend * np.exp(-(apart**2) / 2)
    noise = (objective.noise * objective.spread) ** 2
    inverse = np.linalg.inv(covariance[days] + noise * np.eye(len(days)))
    weights = inverse @ (misses - misses.mean())
    # The bounds widen or narrow with how far the runs stray, against what was expected.
    surprise = (1 + (misses - misses.mean()) @ weights) / len(days)
    variance = (features**2).sum(axis=1) + bend + noise
    variance -= ((covariance @ inverse) * covariance).sum(axis=1)
    mean = estimate + misses.mean() + covariance @ weights
    return mean - 2 * np.sqrt(surprise * np.maximum(variance, 0))


def _standard(values: Array) -> Array:
    return (values - values.mean()) / max(values.std(), 1e-3 * abs(values.mean()), 1e-12)
