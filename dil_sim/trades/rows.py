"""What is kept of one case, and how cases rank."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, cast

from dil_sim.declarations import MARGINS
from dil_sim.results.summary_format import Judged, RequirementResult, SavedFinding, Summary
from dil_sim.results.verdict import ALL_MARGINS, negative_margins, open_findings, status_of
from dil_sim.studies.registry import metric_named

_OPTION = re.compile(r'^--s(?:wap|et) .*?(?<!"): ')  # without it, many cases share one warning
_RELATIVE_ERROR = "studies.beam_map.width_error_max"  # shown in %, but ranked as other errors are


@dataclass(frozen=True)
class Row:
    """The verdict and the metrics of one case.

    `metrics` are the fleet's and the studies'. `error` says why a case did not run. `lacks` names
    the figures that its parts alone leave out, and `rerun` is the same case with `stand_ins`, the
    worst values of its rivals, in its gaps.
    """

    passed: bool = False
    metrics: Mapping[str, Any] = field(default_factory=dict)
    requirements: list[RequirementResult] = field(default_factory=list)
    failure: str | None = None
    error: str | None = None
    warnings: list[str] = field(default_factory=list)
    verdict: str | None = None
    findings: list[SavedFinding] = field(default_factory=list)
    lacks: list[str] = field(default_factory=list)
    stand_ins: Mapping[str, str] = field(default_factory=dict)
    rerun: "Row | None" = None

    @classmethod
    def of(cls, summary: Judged) -> "Row":
        """The row of a run, or of a standalone study, which has no fleet and no failures."""
        run = cast(Summary, summary)
        metrics = dict(run.get("fleet", {}))
        for study, theirs in summary["studies"].items():
            plain = {k: v for k, v in theirs.items() if not isinstance(v, list | tuple | dict)}
            metrics |= {f"studies.{study}.{name}": value for name, value in plain.items()}
        failure = next((each["cause"] for each in run.get("failures", ())), None)
        warnings = [" ".join(_OPTION.sub("", text).split()) for text in summary["warnings"]]
        row = cls(summary["passed"], metrics, summary["requirements"], failure, None, warnings)
        return replace(row, verdict=run.get("verdict"), findings=run.get("findings", []))

    @property
    def failed_checks(self) -> list[str]:
        return open_findings(self.findings, "fail")

    @property
    def unverified(self) -> list[str]:
        return open_findings(self.findings, "unverified")

    @property
    def deficits(self) -> list[str]:
        """The margins that are negative."""
        return list(negative_margins({name: self.metrics.get(name) for name in ALL_MARGINS}))

    @property
    def reenters(self) -> bool:
        """Whether a satellite comes down in the run, where no requirement says how soon it may."""
        names = {each["metric"].removeprefix("fleet.") for each in self.requirements}
        is_judged = names & {"satellites_reentered", "flight_s"}
        return bool(self.metrics.get("satellites_reentered")) and not is_judged

    @property
    def viable(self) -> bool:
        """Whether it may be recommended: it and any rerun pass with no deficit or re-entry."""
        is_sound = self.passed and not (self.deficits or self.reenters)
        return is_sound and (self.rerun is None or self.rerun.viable)

    @property
    def closes(self) -> bool:
        """Whether it is viable, and its verdict is a plain Closes. A standalone study has none."""
        return self.viable and self.verdict in ("closes", None)

    @property
    def unmet(self) -> list[str]:
        """The requirements that fail, a brown-out or other failure, and the checks that fail."""
        texts = [each["requirement"] for each in self.requirements if not each["passed"]]
        checks = (f"the {rule} check" for rule in self.failed_checks)
        return [*texts, *filter(None, [self.failure]), *checks]

    @property
    def doubts(self) -> tuple[int, bool, int]:
        """What it lacks, whether it loses work, and what is unverified. Less ranks higher."""
        loses = any(run.verdict == "meets_requirements" for run in (self, self.rerun or self))
        return len(self.lacks), self.viable and loses, len(self.unverified) if self.viable else 0

    @property
    def rank(self) -> tuple[Any, ...]:
        """A sort key: the viable before the rest, then by `doubts`, then by its worse run."""
        merit = max(run._merit for run in (self, self.rerun or self))
        return self.error is not None, not self.viable, self.doubts, merit

    @property
    def _merit(self) -> tuple[Any, ...]:
        """Those that pass, by their tightest margins; then the rest, by shortfall."""
        judged = sorted(slack(each) for each in self.requirements if not is_untested(each))
        margins = [value for name in MARGINS[:2] if (value := self.metrics.get(name)) is not None]
        shortfall = len(self.failed_checks) - sum(min(each, 0.0) for each in judged)
        if self.passed:
            shortfall -= sum(min(each, 0.0) for each in margins)
        if self.failure:
            shortfall += 1 + (self.metrics["brown_out_s"] or 0) / (self.metrics["flight_s"] or 1)
        # Rounded, so that the next margin settles a tie, and not rounding error.
        ranks = [-round(each, 9) for each in judged or sorted(margins)]
        return self.error is not None, not self.passed, round(shortfall, 9), ranks


def is_untested(requirement: RequirementResult) -> bool:
    """Whether the run gave a requirement nothing to measure, which is no failure."""
    return status_of(requirement) == "not tested"


def slack(requirement: RequirementResult) -> float:
    """A requirement's margin with no unit: as it is for a fraction, else relative to its size."""
    name, margin, value = requirement["metric"], requirement["margin"], requirement["value"]
    if margin is None or value is None:
        return -1.0
    size = max(abs(value), abs(requirement["limit"]))
    is_fraction = metric_named(name).unit.display(size)[0] == "%" and name != _RELATIVE_ERROR
    return float(margin if is_fraction or not size else margin / size)
