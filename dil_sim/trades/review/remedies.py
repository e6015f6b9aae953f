"""For a failed rule: the inputs that matter most, and a change that is shown to close it.

Each input is moved one step, which ranks them. The best is then moved until the rule is met in
the run that fails it most, and that change is tried in every other run that fails it. The days
stay the same, so a large change calls for another review.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from dil_sim.errors import InputError
from dil_sim.inputs.catalog.library import PART
from dil_sim.inputs.errors import Invalid
from dil_sim.inputs.schema.base import validate
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.parts import AnyPart
from dil_sim.inputs.schema.review import RuleSet
from dil_sim.trades.axes import read_axes
from dil_sim.trades.fit import fitted
from dil_sim.trades.review.baseline import Changes
from dil_sim.trades.review.compliance import (
    CaseRun,
    Line,
    Reading,
    faults_of,
    own_findings,
    reading,
)
from dil_sim.trades.review.criteria import Criterion
from dil_sim.trades.review.design import Design, assess
from dil_sim.trades.review.flights import Flight, Steps, Temperatures, fly
from dil_sim.trades.review.levers import Lever, Levers, is_of_the_battery
from dil_sim.trades.review.metrics import DESIGN

_STEP, _CLOSE_ENOUGH = 0.2, 0.03  # of the value; or of the range, where that crosses zero
_MOST_TRIALS, _MOST_LEVERS_SOLVED, _MOST_PARTS = 8, 3, 3


class Effect(NamedTuple):
    """One step of an input, and the rule's metric after it."""

    input: str
    now: str
    tried: str
    value: float | None


@dataclass(frozen=True)
class Remedy:
    """`effects` are from the run `driver`, the strongest first. With no `changes`, none closes.

    `value` is the metric with the changes, in the worst of the runs `verified_in`. `breaks` is
    what those runs then fail afresh, and `parts` close the rule when they are swapped into `slot`.
    """

    rule: str
    metric: str
    driver: str
    effects: Sequence[Effect]
    input: str | None = None
    now: str | None = None
    needed: str | None = None
    changes: Changes = field(default_factory=dict)
    value: float | None = None
    verified_in: Sequence[str] = ()
    breaks: Sequence[str] = ()
    slot: str | None = None
    parts: Sequence[str] = ()


class _Trial(NamedTuple):
    """A run with a change: the rule's reading in it, and all that it or the design fails."""

    value: float | None
    margin: float | None
    closes: bool
    faults: frozenset[str]


@dataclass(frozen=True)
class _Bench:
    """All that a trial needs, wherever it runs."""

    criterion: Criterion
    criteria: Sequence[Criterion]
    rule_set: RuleSet
    guess: Temperatures

    def job(self, run: CaseRun, changes: Changes, swaps: Mapping[str, str] | None = None) -> Any:
        return partial(self._trial, replace(run, flight=Flight()), swaps or {}, changes)

    def _trial(self, run: CaseRun, swaps: Mapping[str, str], changes: Changes) -> _Trial:
        try:
            scenario = replace(run.scenario, baseline=run.scenario.baseline.varied(swaps, changes))
            decays = any("life" in name for name in self.criterion.metrics)
            design = assess(scenario.baseline, self.rule_set, decays)
            flight = design.flight if run.kind == DESIGN else fly(scenario, self.guess)
        except InputError:
            return _Trial(None, None, False, frozenset())
        run = replace(run, scenario=scenario, flight=flight)
        faults = all_faults(run, design, self.criteria)
        if not (found := reading(self.criterion, run)):
            return _Trial(None, None, False, faults)
        # A larger battery only puts off the day on which a deficit empties it.
        is_short = any((own.get("power_margin") or 0) < 0 for own in flight.metrics.values())
        closes = found.status == "met" and not (
            is_short and is_of_the_battery(found.result["metric"])
        )
        return _Trial(found.result["value"], found.result["margin"], closes, faults)


def all_faults(run: CaseRun, design: Design, criteria: Sequence[Criterion]) -> frozenset[str]:
    static = replace(run, scenario=replace(run.scenario, kind=DESIGN), flight=design.flight)
    own = faults_of(run, criteria, list(own_findings(run, design.findings)))
    return frozenset([*own, *faults_of(static, criteria, design.findings)])


def remedy(
    line: Line,
    criteria: Sequence[Criterion],
    design: Design,
    rule_set: RuleSet,
    guess: Temperatures,
) -> Steps[Remedy]:
    bench = _Bench(line.criterion, criteria, rule_set, guess)
    # The nominal run may be far longer than the others, so it drives only where it alone fails.
    failures = sorted(line.failures, key=lambda each: each.run.kind == "nominal")
    driver, metric = failures[0], failures[0].result["metric"]
    levers = Levers(driver, design.mass).of(metric)
    steps = [_rounded(each, _between(each, _first_step(each))) for each in levers]
    pairs = list(zip(levers, steps, strict=True))
    trials = yield [bench.job(driver.run, lever.changes(value)) for lever, value in pairs]
    ranked = sorted(zip(pairs, trials, strict=True), key=lambda each: -_gain(driver, each[1]))
    effects = [Effect(k.label, k.text(k.now), k.text(v), trial.value) for (k, v), trial in ranked]
    found = Remedy(line.criterion.name, metric, driver.run.name, effects)
    for (lever, value), trial in ranked[:_MOST_LEVERS_SOLVED]:
        closing = yield from _closing(bench, failures, lever, {value: trial})
        if closing is None:
            continue
        value, trials = closing
        before = frozenset().union(*(all_faults(e.run, design, criteria) for e in failures))
        found = replace(
            found,
            **{"input": lever.label, "now": lever.text(lever.now), "needed": lever.text(value)},
            changes=lever.changes(value),
            value=min(trials, key=lambda each: each.margin or 0.0).value,
            verified_in=[each.run.name for each in failures],
            breaks=sorted(frozenset().union(*(each.faults for each in trials)) - before),
        )
        parts = yield from _parts(bench, failures, lever, value, before)
        return replace(found, slot=lever.slot if parts else None, parts=parts)
    return found


def _gain(before: Reading, after: _Trial) -> float:
    margin = before.result["margin"]
    if after.margin is None or margin is None:
        return math.inf if after.closes else -math.inf if after.margin is None else 0.0
    return round(after.margin - margin, 6)


def _is_a_ratio(lever: Lever) -> bool:
    return lever.now * lever.furthest > 0 and lever.unit not in ("dB", "degC", "mm")


def _between(lever: Lever, fraction: float) -> float:
    """The value that is a fraction of the way to the furthest."""
    if _is_a_ratio(lever):
        return float(lever.now * (lever.furthest / lever.now) ** fraction)
    return lever.now + (lever.furthest - lever.now) * fraction


def _fraction(lever: Lever, value: float) -> float:
    if _is_a_ratio(lever):
        return math.log(value / lever.now) / math.log(lever.furthest / lever.now)
    return (value - lever.now) / (lever.furthest - lever.now)


def _first_step(lever: Lever, step: float = _STEP) -> float:
    if not _is_a_ratio(lever):
        return step
    return min(
        _fraction(lever, lever.now * (1 + math.copysign(step, lever.furthest - lever.now))), 1
    )


def _rounded(lever: Lever, value: float) -> float:
    """To three figures, or to a tenth."""
    return float(f"{value:.3g}") if _is_a_ratio(lever) else round(value, 1) + 0.0


def _closing(
    bench: _Bench, failures: Sequence[Reading], lever: Lever, known: dict[float, _Trial]
) -> Steps[tuple[float, list[_Trial]] | None]:
    """The least change that meets the rule in every run that fails it, with those runs."""
    driver = failures[0]
    for _ in failures:
        start = _Trial(driver.result["value"], driver.result["margin"], False, frozenset())
        tried = yield from _bracket(bench, driver.run, lever, {lever.now: start} | known)
        if not (closed := [value for value, trial in tried.items() if trial.closes]):
            return None
        value = min(closed, key=partial(_fraction, lever))
        others = [each for each in failures if each is not driver]
        trials = yield [bench.job(each.run, lever.changes(value)) for each in others]
        still = [pair for pair in zip(others, trials, strict=True) if not pair[1].closes]
        if not still:
            return value, [tried[value], *trials]
        driver, trial = min(still, key=lambda pair: pair[1].margin or 0.0)
        known = {value: trial}
    return None


def _bracket(
    bench: _Bench, run: CaseRun, lever: Lever, tried: dict[float, _Trial]
) -> Steps[dict[float, _Trial]]:
    """The secant method, held within its bracket once it has one."""
    tolerance = _first_step(lever, _CLOSE_ENOUGH if lever.unit != "km" else _CLOSE_ENOUGH / 5)
    for count in range(_MOST_TRIALS):
        points = sorted((_fraction(lever, v), trial) for v, trial in tried.items())
        high = next((each for each in points if each[1].closes), None)
        lows = [each for each in points if not high or each[0] < high[0]]
        if high:
            (low, _), width = lows[-1], high[0] - lows[-1][0]
            if width <= 1.2 * tolerance:
                break
            root = _root(lows[-1], high) if count % 3 < 2 else None
            is_plain = root is None or root >= high[0] or root <= low
            guess = low + width / 2 if is_plain or root is None else root + tolerance / 4
            guess = min(
                max(guess, low + min(tolerance, width / 2)), high[0] - min(tolerance, width / 2)
            )
        elif lows[-1][0] > 0.99:
            break
        else:
            last, root = lows[-1][0], _root(*lows[-2:]) if len(lows) > 1 else None
            guess = min(root + tolerance if root and root > last else max(4 * last, 0.5), 1.0)
            guess = 1.0 if count >= 3 else guess
        if (value := _rounded(lever, _between(lever, guess))) in tried:
            break
        (tried[value],) = yield [bench.job(run, lever.changes(value))]
    return tried


def _root(first: tuple[float, _Trial], second: tuple[float, _Trial]) -> float | None:
    (a, low), (b, high) = ((x, trial.margin) for x, trial in (first, second))
    if low is None or high is None or high <= low:
        return None
    return a - low * (b - a) / (high - low)


def _parts(
    bench: _Bench, failures: Sequence[Reading], lever: Lever, needed: float, before: frozenset[str]
) -> Steps[list[str]]:
    """The lightest catalog parts that have the value, that fit, and that then close the rule."""
    if not lever.slot:
        return []
    names = _candidates(failures[0].run.scenario.baseline.written, lever, needed)
    for failure in failures:
        trials = yield [bench.job(failure.run, {}, {lever.slot: name}) for name in names]
        pairs = zip(names, trials, strict=True)
        names = [name for name, trial in pairs if trial.closes and trial.faults <= before]
    return names


def _candidates(mission: Mission, lever: Lever, needed: float) -> list[str]:
    assert lever.slot and lever.rating
    (axis,), masses_kg = read_axes(mission, {lever.slot: "all"}), dict[str, float]()
    for name in axis.values:
        with suppress(InputError, Invalid):
            part = mission.spec.parts.get(name)
            part = part or validate(AnyPart, mission.document.library.read(name, PART))
            rating = lever.rating(part)
            if rating is not None and (rating - needed) * (lever.furthest - lever.now) >= 0:
                masses_kg[name] = part.mass or math.inf
    with suppress(InputError):
        (axis,) = fitted(mission, [replace(axis, values=tuple(masses_kg))])
        return sorted(axis.values, key=lambda name: masses_kg[name])[:_MOST_PARTS]
    return []
