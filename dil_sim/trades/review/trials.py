"""A case run again with a change, and the search along one input for the least that closes."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from dil_sim.errors import InputError
from dil_sim.inputs.schema.review import DESIGN, RuleSet
from dil_sim.trades.review.baseline import Changes
from dil_sim.trades.review.compliance import CaseRun, faults_of, own_findings, reading
from dil_sim.trades.review.criteria import Criterion
from dil_sim.trades.review.design import Design, assess
from dil_sim.trades.review.flights import Flight, Steps, Temperatures, fly
from dil_sim.trades.review.levers import Lever, is_of_the_battery

_CLOSE_ENOUGH = 0.03  # of the value; or of the range, where that is no ratio
_MOST_TRIALS = 8


Faults = frozenset[tuple[str, str]]
"""Each rule or check that fails. A check of the design is there once for each kind of finding."""


_NOT_RUN: Faults = frozenset([("to run", "")])


class Trial(NamedTuple):
    """A rule in a run with a change, and all that the run or the design then fails."""

    value: float | None = None
    margin: float | None = None
    closes: bool = False
    faults: Faults = frozenset()


@dataclass(frozen=True)
class TrialInputs:
    """All that a trial needs, wherever it runs."""

    criteria: Sequence[Criterion]
    rule_set: RuleSet
    guess: Temperatures


@dataclass(frozen=True)
class _Rerun:
    """A job that gives a trial for every rule, on one spacecraft. Equal jobs are run only once."""

    key: str
    spacecraft: str
    with_decay: bool
    inputs: TrialInputs = field(compare=False)
    run: CaseRun = field(compare=False)
    swaps: Mapping[str, str] = field(compare=False)
    changes: Changes = field(compare=False)

    def __call__(self) -> tuple[dict[str, Trial], Faults]:
        inputs, run = self.inputs, self.run
        try:
            baseline = run.scenario.baseline.varied(self.swaps, self.changes)
        except InputError:
            return {}, _NOT_RUN
        design = assess(baseline, inputs.rule_set, self.with_decay)
        scenario = replace(run.scenario, baseline=design.decayed(baseline).for_case(run.kind))
        flight = design.flight if run.kind == DESIGN else fly(scenario, inputs.guess)
        run = replace(run, scenario=scenario, flight=flight)
        faults = _NOT_RUN if flight.error else all_faults(run, design, inputs.criteria)
        names = [
            s.name for s in baseline.mission.satellites if s.spacecraft_name == self.spacecraft
        ]
        kept = [self.spacecraft] if run.kind == DESIGN else names
        own = {name: metrics for name, metrics in flight.metrics.items() if name in kept}
        run, found = replace(run, flight=replace(flight, metrics=own)), {}
        # A larger battery only puts off the day on which a deficit empties it.
        is_short = any((metrics.get("power_margin") or 0) < 0 for metrics in own.values())
        for criterion in inputs.criteria if own else ():
            if read := reading(criterion, run):
                result = read.result
                closes = read.status == "met" and not (
                    is_short and is_of_the_battery(result["metric"])
                )
                found[criterion.name] = Trial(result["value"], result["margin"], closes, faults)
        return found, faults


def all_faults(run: CaseRun, design: Design, criteria: Sequence[Criterion]) -> Faults:
    static = replace(run, scenario=replace(run.scenario, kind=DESIGN), flight=design.flight)
    own = faults_of(run, criteria, list(own_findings(run, design.findings)))
    names = [*own, *faults_of(static, criteria, [])]
    still_open = (each for each in design.findings if not each["waived"])
    kinds = ((f"the {e['rule']} check", e["severity"] + e["fix"]) for e in still_open)
    return frozenset([*((name, "") for name in names), *kinds])


@dataclass(frozen=True)
class Trials:
    """Trials of one rule on one spacecraft."""

    inputs: TrialInputs
    criterion: Criterion
    spacecraft: str

    def of(self, *wanted: tuple[CaseRun, Changes, Mapping[str, str]]) -> Steps[list[Trial]]:
        """One for each run, with its changes and its swaps."""
        with_decay = any("life" in name for name in self.criterion.metrics)
        jobs = [
            _Rerun(
                json.dumps([run.name, changes, swaps]),
                self.spacecraft,
                with_decay,
                self.inputs,
                replace(run, flight=Flight()),
                swaps,
                changes,
            )
            for run, changes, swaps in wanted
        ]
        name = self.criterion.name
        return [found.get(name, Trial(faults=faults)) for found, faults in (yield jobs)]

    def least_change(
        self, run: CaseRun, lever: Lever, tried: dict[float, Trial]
    ) -> Steps[float | None]:
        """The secant method, held within its bracket once it has one. `tried` gains its trials."""
        tolerance = lever.fraction_of_step(_CLOSE_ENOUGH / (5 if lever.unit == "km" else 1))
        for count in range(_MOST_TRIALS):
            points = sorted(((lever.fraction(v), t) for v, t in tried.items()), key=lambda p: p[0])
            guess = _next_fraction(points, tolerance, count)
            if guess is None or (value := lever.at(guess)) in tried:
                break
            (tried[value],) = yield from self.of((run, lever.changes(value), {}))
        return min(
            (v for v, trial in tried.items() if trial.closes), key=lever.fraction, default=None
        )


_Point = tuple[float, Trial]


def _next_fraction(points: list[_Point], tolerance: float, count: int) -> float | None:
    high = next((each for each in points if each[1].closes), None)
    lows = [each for each in points if not high or each[0] < high[0]]
    low = lows[-1][0]
    if not high:
        root = _root(lows[-2], lows[-1]) if len(lows) > 1 and count < 2 else math.nan
        return None if low > 0.99 else min(root + tolerance, 1.0) if root > low else 1.0
    if (width := high[0] - low) <= 1.2 * tolerance:
        return None
    root, least = _root(lows[-1], high), min(tolerance, width / 2)
    # Where the curve bends, the secant creeps up from one side, so every other trial bisects.
    is_steady = low < root < high[0] and (count % 2 == 0 or width < 0.25)
    guess = root + tolerance / 4 if is_steady else low + width / 2
    return min(max(guess, low + least), high[0] - least)


def _root(first: _Point, second: _Point) -> float:
    (a, low), (b, high) = ((x, trial.margin) for x, trial in (first, second))
    if low is None or high is None or high <= low:
        return math.nan
    return a - low * (b - a) / (high - low)
