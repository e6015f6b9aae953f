"""summary.json: the verdict, the metrics, and what a report needs to know of the mission."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from pathlib import PurePath

from dil_sim.checks.assumptions import assumptions
from dil_sim.checks.base import Finding, Flight, finding
from dil_sim.checks.findings import design_findings
from dil_sim.declarations import MARGINS
from dil_sim.declarations.base import Metrics
from dil_sim.errors import Problem
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.accumulator import Outcome
from dil_sim.results.budgets import part_lines
from dil_sim.results.description import describe_designs, describe_region, describe_station
from dil_sim.results.requirements import judge, utc_text
from dil_sim.results.summary_format import (
    Failure,
    NegativeMargin,
    RequirementResult,
    Summary,
    Values,
)
from dil_sim.results.tables import FORMAT
from dil_sim.results.verdict import open_findings, saved_findings, verdict_of


def summarise(
    mission: Mission,
    outcomes: Sequence[Outcome],
    fleet: Metrics,
    studies: Mapping[str, Values],
    warnings: Sequence[str] = (),
) -> Summary:
    shared = {f"fleet.{name}": value for name, value in fleet.items()}
    for study, metrics in studies.items():
        shared |= {f"studies.{study}.{name}": value for name, value in metrics.items()}
    requirements = [judge(each, outcomes, shared, mission.start) for each in mission.requirements]
    failures: list[Failure] = [
        {"satellite": outcome.name, "time": utc_text(mission.start, t_s), "cause": cause}
        for outcome in outcomes
        for t_s, cause in outcome.failures
    ]
    spec, satellites = mission.spec, {outcome.name: outcome.metrics for outcome in outcomes}
    flown = dict.fromkeys(satellite.spacecraft_name for satellite in mission.satellites)
    flights = {
        o.name: Flight(o.name, o.metrics, o.evidence) for o in outcomes if o.metrics["flight_s"]
    }
    findings = saved_findings(
        mission, [*design_findings(mission, flights), *_untested(requirements)]
    )
    fails = failures or open_findings(findings, "fail")
    summary: Summary = {
        "format": FORMAT,
        "mission": mission.name,
        "description": spec.description,
        "version": _version(),
        "start": utc_text(mission.start),
        "end": utc_text(mission.start, mission.duration_s),
        "duration_s": mission.duration_s,
        "passed": not fails and all(each["passed"] for each in requirements),
        "requirements": requirements,
        "failures": failures,
        "findings": findings,
        "waivers": dict(spec.waivers),
        "negative_margins": list(_negative_margins(outcomes)),
        "warnings": [
            *map(_portable, mission.warnings),
            *_reentries(mission, outcomes),
            *_endless_contacts(outcomes),
            *warnings,
        ],
        "satellites": satellites,
        "designators": {s.name: s.designator for s in mission.satellites if s.designator},
        "fleet": fleet,
        "studies": dict(studies),
        "payload_missed_s": {o.name: o.payload_missed_s for o in outcomes if o.payload_missed_s},
        "leaders": {each.name: each.follows for each in mission.satellites if each.follows},
        "worst_queues": {o.name: q for o in outcomes if (q := o.evidence.get("worst_queues"))},
        "typical_figures": sum(gap.typical is not None for gap in mission.unstated),
        "assumptions": assumptions(mission),
        "designs": describe_designs(mission, satellites),
        "parts": [line for name in flown for line in part_lines(name, spec.spacecraft[name])],
        "stations": [describe_station(terminal) for terminal in mission.terminals],
        "targets": [describe_region(target, mission) for target in spec.targets],
        "keep_out": [describe_region(region, mission) for region in spec.keep_out],
    }
    summary["verdict"] = verdict_of(summary)
    return summary


@cache
def _version() -> str:
    return version("dil-sim")


def _untested(requirements: Sequence[RequirementResult]) -> Iterator[Finding]:
    for each in requirements:
        if each["passed"] and each["value"] is None:
            message = f"The run has no {each['metric']}, so '{each['requirement']}' is not tested."
            fix = "Lengthen or move the run, or state the values that this metric needs."
            yield finding("requirement_untested", False, message, fix)


def _portable(warning: Problem) -> str:
    """A warning that names its file but not the folders above it, since results travel."""
    file = warning.where.file
    name = file if file.startswith("--") else PurePath(file).name
    return str(replace(warning, where=replace(warning.where, file=name)))


def _reentries(mission: Mission, outcomes: Sequence[Outcome]) -> Iterator[str]:
    down = sorted(
        (each.metrics["flight_s"] or 0.0, each.name) for each in outcomes if each.reentered
    )
    if down:
        t_s, name = down[0]
        when = (
            f"re-enters at {utc_text(mission.start, t_s)}" if t_s else "re-enters before the start"
        )
        others = f" {len(down) - 1} more re-enter." if len(down) > 1 else ""
        yield f"{name} {when}; its metrics cover its flight only.{others}"


def _endless_contacts(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """A run starts with nothing to send, so a radio in one unbroken contact never wakes."""
    for each in outcomes:
        metrics = each.metrics
        unsent = metrics["data_collected_bytes"] and not metrics["data_downlinked_bytes"]
        if unsent and metrics["contacts"] == 1 and metrics["contact_gap_max_s"] == 0:
            yield (
                f"{each.name} sends nothing: its one contact never ends, and a radio with no data "
                "rests until the next. Give the station a 'session_interval'."
            )
            return


def _negative_margins(outcomes: Sequence[Outcome]) -> Iterator[NegativeMargin]:
    for metric in MARGINS:
        values = [(each.metrics[metric] or 0.0, each.name) for each in outcomes]
        if short := sorted(item for item in values if item[0] < 0):
            value, name = short[0]
            yield {"metric": metric, "value": value, "satellite": name, "satellites": len(short)}
