"""Finding and running every case of a review."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import call

import numpy as np

from dil_sim.inputs.errors import InputErrors, unknown_names
from dil_sim.inputs.schema.parts import Part
from dil_sim.inputs.schema.review import FAILURE, STANDARD_CASES, RuleSet
from dil_sim.results.summary_format import SavedFinding
from dil_sim.simulation.progress import silent
from dil_sim.simulation.simulate import Options
from dil_sim.trades.case_runner import why_not_run
from dil_sim.trades.review.baseline import Baseline, flown_spacecraft
from dil_sim.trades.review.calendar import Calendar, calendar_of
from dil_sim.trades.review.compliance import CaseRun, faults_of, own_findings
from dil_sim.trades.review.criteria import PART_FAILURE, Criterion
from dil_sim.trades.review.design import Design, assess
from dil_sim.trades.review.flights import (
    Flight,
    Steps,
    Temperatures,
    can_derive,
    end_temperatures,
    fly,
    together,
)
from dil_sim.trades.review.metrics import review_metric
from dil_sim.trades.review.scenarios import Scenario
from dil_sim.trades.review.screening import Screen, screens
from dil_sim.trades.review.search import OBJECTIVES, TOLERANCE, search
from dil_sim.wording import listed

# These two differ only in how they are judged, so each sees the other's days.
_ALIKE = {"worst_data": "worst_power"}
_AT_THE_START = ("nominal", "first_day")
_NEVER_FAILS = ("structure", "other")


@dataclass(frozen=True)
class Cases:
    """The runs of all cases. `tried` has every day that the searches ran, by standard case."""

    runs: list[CaseRun]
    design: Design
    calendar: Calendar
    screens: list[Screen]
    tried: Mapping[str, Mapping[int, Flight]]
    guess: Temperatures


def failure_cases(baseline: Baseline) -> dict[str, str]:
    """The slot that fails in each case of a single failure."""
    designs = flown_spacecraft(baseline.mission).values()
    parts = (item for each in designs for item in each.parts(Part).items())
    return {FAILURE + slot: slot for slot, part in parts if part.kind not in _NEVER_FAILS}


def check_skipped(baseline: Baseline) -> None:
    settings, errors = baseline.settings, InputErrors()
    named = [name for name in settings.skip if name.startswith(FAILURE)]
    errors.problems += unknown_names(named, failure_cases(baseline), "case", settings.where("skip"))
    errors.raise_any()


def run_cases(
    baseline: Baseline,
    rule_set: RuleSet,
    criteria: Sequence[Criterion],
    with_failures: bool,
    options: Options,
) -> Cases:
    settings = baseline.settings
    own = {name: case for name, case in settings.cases.items() if name not in settings.skip}
    wanted = {*STANDARD_CASES} - {*settings.skip} | {each.like for each in own.values()}
    wanted |= {"worst_power"} if with_failures else set()
    advance = options.tracker("Reviewing", len(STANDARD_CASES) + 2)
    nominal = Scenario(baseline, "nominal")
    first = [partial(fly, nominal, {}), partial(_surveyed, baseline, rule_set)]
    flight, (design, calendar, found) = options.runner.map(call, first)
    baseline = design.decayed(baseline)
    advance(2)
    guess = end_temperatures(flight.results) if flight.results else {}
    tried, runs = dict[str, dict[int, Flight]](), [CaseRun("nominal", "nominal", nominal, flight)]
    scenarios = [Scenario(baseline.for_case(k), k) for k in STANDARD_CASES[1:] if k in wanted]
    errors = {
        each.kind: found if isinstance(found, str) else can_derive(each) for each in scenarios
    }
    screened = [] if isinstance(found, str) else found
    derived = [each for each in scenarios if not errors[each.kind]]
    works = [_search(each, calendar, screened, guess) for each in derived]
    tried |= zip(
        (each.kind for each in derived), together(works, options.runner, advance), strict=True
    )
    for each in scenarios:
        if error := errors[each.kind]:
            runs.append(CaseRun(each.kind, each.kind, each, Flight(error=error)))
        else:
            runs += _chosen(each, calendar, tried, criteria, design.findings)
    days = {run.case: run.scenario.day for run in reversed(runs)}
    further = {}
    for name, case in own.items():
        varied = replace(baseline.varied(case.swap, case.set), falls={})
        varied = assess(varied, rule_set, case.like not in _AT_THE_START).decayed(varied)
        further[name] = Scenario(varied.for_case(case.like), case.like, days[case.like])
    for name, slot in failure_cases(baseline).items() if with_failures else ():
        further[name] = Scenario(baseline, PART_FAILURE, days["worst_power"], slot)
    runs += _further(further, settings.skip, guess, options)
    advance(1)
    runs = [run for run in runs if run.case not in settings.skip]
    return Cases(runs, design, calendar, screened, tried, guess)


def _surveyed(baseline: Baseline, rule_set: RuleSet) -> tuple[Design, Calendar, list[Screen] | str]:
    """All that needs no run. In place of the screens may come the reason that there are none."""
    design, calendar = assess(baseline, rule_set), calendar_of(baseline)
    try:
        return design, calendar, screens(design.decayed(baseline).with_thermal, calendar)
    except Exception as error:
        return design, calendar, why_not_run(error)


def _search(
    scenario: Scenario, calendar: Calendar, found: Sequence[Screen], guess: Temperatures
) -> Steps[dict[int, Flight]]:
    if scenario.kind in OBJECTIVES:
        objectives = list(OBJECTIVES[scenario.kind].values())
        return (yield from search(scenario, objectives, calendar, found, guess))
    # The launch date is the mission's start, but the node may be any that gives the least light.
    light_w = np.min(
        [each["tumbling_w"] / each["tumbling_w"].max(initial=1e-9) for each in found], 0
    )
    index = int(np.where(calendar.numbers == 0, light_w, np.inf).argmin())
    (flight,) = yield [partial(fly, replace(scenario, day=calendar[index]), guess)]
    return {index: flight}


def _chosen(
    scenario: Scenario,
    calendar: Calendar,
    tried: Mapping[str, Mapping[int, Flight]],
    criteria: Sequence[Criterion],
    static: Sequence[SavedFinding],
) -> Iterator[CaseRun]:
    """A case's worst day; any that is worse in another way; and any that fails something else."""
    case, family = scenario.kind, _ALIKE.get(scenario.kind, scenario.kind)
    alike = (own for kind, own in tried.items() if _ALIKE.get(kind, kind) == family)
    flights = {index: flight for own in alike for index, flight in own.items()}

    def run(index: int, suffix: str, purpose: str) -> CaseRun:
        name = f"{case}-{suffix}" if suffix else case
        return CaseRun(name, case, replace(scenario, day=calendar[index]), flights[index], purpose)

    def faults(each: CaseRun) -> set[str]:
        # A day with one short window may miss all of it, and so is no fair test of availability.
        steady = [c for c in criteria if "payload_availability" not in c.metrics]
        return set(faults_of(each, steady, list(own_findings(each, static))))

    crashed = [index for index in tried[case] if flights[index].error]
    if crashed or case not in OBJECTIVES:
        yield run([*crashed, *tried[case]][0], "", "")
        return
    chosen: dict[int, CaseRun] = {}
    for suffix, objective in OBJECTIVES[case].items():
        scores = {i: objective.worst(each) for i, each in flights.items() if not each.error}
        index = min(scores, key=lambda i: scores[i])
        if not chosen or scores[index] < min(scores[i] for i in chosen) - TOLERANCE:
            chosen[index] = run(
                index, suffix, f"worst for {review_metric(objective.metric).label.lower()}"
            )
    seen = set[str]().union(*map(faults, chosen.values()))
    for index in (i for i in flights if i not in chosen and not flights[i].error):
        other = run(index, f"day-{len(chosen) + 1}", "")
        if fresh := faults(other) - seen:
            chosen[index], seen = (
                replace(other, purpose=f"another day, which fails {listed(sorted(fresh))}"),
                seen | fresh,
            )
    yield from chosen.values()


def _further(
    scenarios: Mapping[str, Scenario], skipped: Sequence[str], guess: Temperatures, options: Options
) -> Iterator[CaseRun]:
    names = [name for name in scenarios if name not in skipped]
    advance = options.tracker("Running further cases", len(names)) if names else silent
    flights = options.runner.map(call, [partial(fly, scenarios[name], guess) for name in names])
    for name, flight in zip(names, flights, strict=True):
        advance(1)
        yield CaseRun(name, name, scenarios[name], flight)
