"""For a failed rule: the inputs that matter most, and a change that is shown to close it.

Each input is moved one step, which ranks them. The best is then moved until the rule is met in
the run that fails it most. That change is tried in every other run that fails the rule, and in the
cases that it may make worse. If it breaks something there, the next input is tried. The days stay
the same, so a large change calls for another review. In a fleet of several designs, the change is
for the design that fails worst.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from dil_sim.errors import InputError
from dil_sim.inputs.catalog.library import PART
from dil_sim.inputs.errors import Invalid
from dil_sim.inputs.schema.base import validate
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.parts import AnyPart
from dil_sim.trades.axes import read_axes
from dil_sim.trades.fit import fitted
from dil_sim.trades.review.baseline import Changes
from dil_sim.trades.review.cases import Cases
from dil_sim.trades.review.compliance import CaseRun, Line, Reading
from dil_sim.trades.review.flights import Steps
from dil_sim.trades.review.levers import Lever, Levers
from dil_sim.trades.review.trials import Faults, Trial, TrialInputs, Trials, all_faults

_STEP = 0.2
_FEW_RULES = 4
_RISKS_OF_A_SWAP = ("worst_data",)  # the part may also have less storage, or smaller wheels
_MOST_LEVERS_SOLVED, _MOST_PARTS = 3, 3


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
    what then fails afresh, there or in the cases at risk. `parts` close the rule when they are
    swapped into `slot`.
    """

    rule: str
    metric: str
    spacecraft: str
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


def remedy(line: Line, cases: Cases, inputs: TrialInputs, failed: int) -> Steps[Remedy]:
    """Fewer inputs are tried if many rules have `failed`: that design must change anyway."""
    # The nominal run may be far longer than the others, so it drives only where it alone fails.
    failures = sorted(line.failures, key=lambda each: each.run.kind == "nominal")
    driver, metric = failures[0], failures[0].result["metric"]
    own = Levers(driver, cases.design.mass)
    trials, levers = Trials(inputs, line.criterion, own.spacecraft), own.of(metric)
    steps = [(each, each.at(each.fraction_of_step(_STEP))) for each in levers]
    found = yield from trials.of(*((driver.run, each.changes(v), {}) for each, v in steps))
    ranked = sorted(zip(steps, found, strict=True), key=lambda each: -_gain(driver, each[1]))
    effects = [Effect(k.label, k.text(k.now), k.text(v), trial.value) for (k, v), trial in ranked]
    answer = Remedy(line.criterion.name, metric, own.spacecraft, driver.run.name, effects)
    flown = (run for run in cases.runs if not run.flight.error)
    before = frozenset().union(*(all_faults(run, cases.design, inputs.criteria) for run in flown))
    helpful = [each for each in ranked if not -math.inf < _gain(driver, each[1]) < 0]
    fallback, is_brief = None, failed > _FEW_RULES
    for (lever, value), trial in helpful[: _MOST_LEVERS_SOLVED - is_brief]:
        if not (closing := (yield from _closing(trials, failures, lever, {value: trial}))):
            continue
        value, found = closing
        at_risk = _others(cases, failures, lever.risks)
        further = yield from trials.of(*((run, lever.changes(value), {}) for run in at_risk))
        after = frozenset().union(*(each.faults for each in (*found, *further)))
        at_risk = _others(cases, failures, (*lever.risks, *_RISKS_OF_A_SWAP))
        parts = yield from _parts(trials, failures, at_risk, lever, value, before)
        closed = replace(
            answer,
            input=lever.label,
            now=lever.text(lever.now),
            needed=lever.text(value),
            changes=lever.changes(value),
            value=min(found, key=lambda each: each.margin or 0.0).value,
            verified_in=[each.run.name for each in failures],
            breaks=sorted({name for name, _ in after - before}),
            slot=lever.slot if parts else None,
            parts=parts,
        )
        if is_brief or not closed.breaks:
            return closed
        fallback = fallback or closed
    return fallback or answer


def _others(cases: Cases, failures: Sequence[Reading], names: Sequence[str]) -> list[CaseRun]:
    """The named runs that took place, and that do not fail the rule."""
    left = set(names) - {each.run.name for each in failures}
    return [run for run in cases.runs if run.name in left and not run.flight.error]


def _gain(before: Reading, after: Trial) -> float:
    margin = before.result["margin"]
    if after.margin is None or margin is None:
        return math.inf if after.closes else -math.inf if after.margin is None else 0.0
    return round(after.margin - margin, 6)


def _closing(
    trials: Trials, failures: Sequence[Reading], lever: Lever, tried: dict[float, Trial]
) -> Steps[tuple[float, list[Trial]] | None]:
    """The least change that meets the rule in every run that fails it, with those runs."""
    driver = failures[0]
    for _ in failures:
        tried = {lever.now: Trial(driver.result["value"], driver.result["margin"])} | tried
        if (value := (yield from trials.least_change(driver.run, lever, tried))) is None:
            return None
        others = [each for each in failures if each is not driver]
        found = yield from trials.of(*((each.run, lever.changes(value), {}) for each in others))
        still = [pair for pair in zip(others, found, strict=True) if not pair[1].closes]
        if not still:
            return value, [tried[value], *found]
        driver, trial = min(still, key=lambda pair: pair[1].margin or 0.0)
        tried = {value: trial}
    return None


def _parts(
    trials: Trials,
    failures: Sequence[Reading],
    at_risk: Sequence[CaseRun],
    lever: Lever,
    needed: float,
    before: Faults,
) -> Steps[list[str]]:
    """The lightest catalog parts that have the value, that fit, and that then close the rule."""
    if not lever.slot:
        return []
    names = _candidates(failures[0].run.scenario.baseline.written, lever, needed)
    for number, run in enumerate([*(each.run for each in failures), *at_risk]):
        found = yield from trials.of(*((run, {}, {lever.slot: name}) for name in names))
        pairs, had_failed = zip(names, found, strict=True), number < len(failures)
        names = [name for name, t in pairs if t.faults <= before and (t.closes or not had_failed)]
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
