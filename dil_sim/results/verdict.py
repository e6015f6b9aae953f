"""The findings as they are saved, and which of the four verdicts a run has."""

from collections.abc import Iterable, Iterator
from typing import Literal

from dil_sim.checks.base import Finding
from dil_sim.declarations import MARGINS
from dil_sim.declarations.subsystems.payload import NOTABLE_FRACTION
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.summary_format import (
    Outcomes,
    RequirementResult,
    SavedFinding,
    Summary,
    Values,
)

ALL_MARGINS = (*MARGINS, "link_margin_min_db", "uplink_margin_min_db", "uplink_data_margin")


def saved_findings(mission: Mission, findings: Iterable[Finding]) -> list[SavedFinding]:
    """The findings with the mission's waivers applied: failures first, and those waived last."""
    saved = [
        SavedFinding(rule=rule, severity=severity, message=message, fix=fix, waived=waived)
        for rule, severity, message, fix in findings
        for waived in [rule in mission.spec.waivers]
    ]
    return sorted(saved, key=lambda each: (each["waived"], each["severity"] != "fail"))


def open_findings(findings: Iterable[SavedFinding], severity: str) -> list[str]:
    """The rules that have a finding of this severity and no waiver."""
    found = (each for each in findings if each["severity"] == severity and not each["waived"])
    return list(dict.fromkeys(each["rule"] for each in found))


def status_of(requirement: RequirementResult) -> Literal["met", "FAILED", "not tested"]:
    """A requirement with nothing to measure is not tested, which is no failure."""
    if not requirement["passed"]:
        return "FAILED"
    return "not tested" if requirement["value"] is None else "met"


def missed_fraction(metrics: Values) -> float:
    available = metrics["payload_availability"]
    return 0.0 if available is None else 1 - available


def misses_too_much(summary: Summary) -> bool:
    """Whether a payload misses notably much, where no requirement says how much it may."""
    names = (each["metric"].removeprefix("fleet.") for each in summary["requirements"])
    is_judged = "payload_availability" in names
    return not is_judged and missed_fraction(summary["fleet"]) >= NOTABLE_FRACTION


def negative_margins(fleet: Values) -> Iterator[str]:
    return (name for name in ALL_MARGINS if (fleet.get(name) or 0) < 0)


def verdict_of(summary: Summary) -> Outcomes:
    """The verdict, also of results that were saved before there were design checks."""
    fleet = summary["fleet"]
    if not summary["passed"]:
        return "does_not_close"
    losses = fleet["data_lost_bytes"] or fleet["satellites_reentered"]
    if losses or any(negative_margins(fleet)) or misses_too_much(summary):
        return "meets_requirements"
    if "findings" not in summary or open_findings(summary["findings"], "unverified"):
        return "closes_on_paper"
    return "closes"
