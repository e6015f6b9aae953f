"""Judging runs by the criteria, and gathering the lines of the compliance matrix."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from dil_sim.inputs.schema.review import DESIGN
from dil_sim.results.accumulator import Outcome
from dil_sim.results.requirements import judge
from dil_sim.results.summary_format import RequirementResult, SavedFinding
from dil_sim.results.verdict import status_of
from dil_sim.trades.review.criteria import PART_FAILURE, Criterion
from dil_sim.trades.review.flights import Flight
from dil_sim.trades.review.scenarios import Scenario

Status = Literal["met", "FAILED", "not tested", "waived"]

# What a single day cannot show, or what the review settles in another way.
_OF_THE_NOMINAL_RUN = (
    *("no_eclipse", "payload_untried", "activity_undone", "uplink", "fault_recovery"),
    *("storage_drift", "momentum_drift", "temperature_drift"),
)
_OF_SURVIVAL = ("temperature_range", "battery_drift", "peak_load", "wheel_saturation")
_LINK = "link_margin_min_db"
_ROUNDED_DB = 2  # a link is used to the instant of its required margin, which is found by search


@dataclass(frozen=True)
class CaseRun:
    """One run of a case. `purpose` says in words why its day was chosen."""

    name: str
    case: str
    scenario: Scenario
    flight: Flight
    purpose: str = ""

    @property
    def kind(self) -> str:
        return self.scenario.kind


class Reading(NamedTuple):
    """A criterion in one run."""

    run: CaseRun
    result: RequirementResult

    @property
    def status(self) -> Status:
        return status_of(self.result)

    @property
    def rank(self) -> tuple[int, float]:
        """Worst first."""
        margin = self.result["margin"]
        order = ("FAILED", "met", "not tested").index(self.status)
        return order, -float("inf") if margin is None else round(margin, 9)


def reading(criterion: Criterion, run: CaseRun) -> Reading | None:
    """None if the criterion does not apply to the run, or the run did not take place."""
    flight = run.flight
    if run.kind not in criterion.cases or flight.error:
        return None
    known = set(flight.shared).union(*flight.metrics.values())
    names = [atom.name for atom in criterion.condition.atoms()]
    # Without the fleet's load, `judge` would fail a requirement that has nothing to measure.
    shared = {"fleet.load_mean_w": 0.0, **flight.shared}
    outcomes = [
        Outcome(name, {k: _rounded(k, own.get(k)) for k in own}, False)
        for name, own in flight.metrics.items()
    ]
    if names == [_LINK]:  # a day on which nothing is sent is for the data margin to judge
        outcomes = [each for each in outcomes if each.metrics[_LINK] is not None]
        if not outcomes:
            return None
    result = judge(criterion.condition, outcomes, shared, datetime.min.replace(tzinfo=UTC))
    if run.kind == DESIGN:
        # One spacecraft's margin says nothing of another's, nor does a study that did not run.
        unknown = [
            n for n in names if any(n not in shared | own for own in flight.metrics.values())
        ]
        if unknown and (result["passed"] or result["metric"] not in known):
            result |= {"passed": True, "value": None, "margin": None}
    return Reading(run, result)


def _rounded(name: str, value: float | None) -> float | None:
    return round(value, _ROUNDED_DB) if value is not None and name.endswith("_db") else value


@dataclass(frozen=True)
class Line:
    """A criterion in all the runs that it applies to, the worst first."""

    criterion: Criterion
    readings: Sequence[Reading]

    @classmethod
    def of(cls, criterion: Criterion, runs: Sequence[CaseRun]) -> "Line":
        found = filter(None, (reading(criterion, run) for run in runs))
        return cls(criterion, sorted(found, key=lambda each: each.rank))

    @property
    def worst(self) -> Reading | None:
        return next((each for each in self.readings if each.status != "not tested"), None)

    @property
    def failures(self) -> list[Reading]:
        return [each for each in self.readings if each.status == "FAILED"]

    @property
    def status(self) -> Status:
        home = self.criterion.measured_in
        measured = [each.run.case for each in self.readings if each.status == "met"]
        if not self.failures and (home in measured if home else measured):
            return "met"
        return "waived" if self.criterion.waiver else "FAILED" if self.failures else "not tested"

    @property
    def is_shown(self) -> bool:
        """A condition of cases that are all switched off, or that nothing measures, is left out."""
        return not (self.criterion.optional and self.worst is None)

    @property
    def passed(self) -> bool:
        return self.status in ("met", "waived") or not self.is_shown


def own_findings(run: CaseRun, static: Sequence[SavedFinding]) -> Iterator[SavedFinding]:
    """The findings that count against a run. Those of the design alone count once, elsewhere."""
    known = {(each["rule"], each["severity"]) for each in static}
    for found in run.flight.results.summary["findings"] if run.flight.results else ():
        rule = found["rule"]
        if run.kind == "nominal":
            counts = found["severity"] == "fail" or (rule, "unverified") not in known
        elif (rule, found["severity"]) in known:
            counts = False
        elif run.kind in ("tumbling", "first_day", PART_FAILURE):
            counts = rule in (*_OF_SURVIVAL, "fault_survival")
        else:
            counts = rule not in _OF_THE_NOMINAL_RUN
        if counts and rule != "requirement_untested":
            yield found


def settled_elsewhere(runs: Sequence[CaseRun]) -> set[str]:
    """The nominal run's findings that the other cases answer."""
    flown = [run for run in runs if run.flight.results and run.kind != "nominal"]
    cases, settled = {run.case for run in flown}, set[str]()
    if "worst_power" in cases:
        settled.add("no_eclipse")
    if {"hot", "cold"} <= cases:
        settled.add("temperature_drift")
    steady = [run for run in flown if run.case in ("worst_power", "worst_data")]
    if any(all(m["payload_s"] for m in run.flight.metrics.values()) for run in steady):
        settled.add("payload_untried")
    return settled


def faults_of(
    run: CaseRun, criteria: Sequence[Criterion], findings: Sequence[SavedFinding]
) -> list[str]:
    """The criteria and the checks that a run fails, and that are not waived."""
    readings = ((each, reading(each, run)) for each in criteria if not each.waiver)
    failed = [each.name for each, found in readings if found and found.status == "FAILED"]
    checks = (f"the {each['rule']} check" for each in findings if not each["waived"])
    return [*failed, *dict.fromkeys(checks)]
