"""A whole review: its plan, its outcome, and the files that keep it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

from dil_sim.checks.findings import design_findings
from dil_sim.inputs.schema.conditions import Comparison
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.review import DESIGN, Phase, RuleSet
from dil_sim.results.frames import frame, write_frame
from dil_sim.results.result_set import MISSION
from dil_sim.results.store import ResultStore, safe_name
from dil_sim.results.summary_format import SavedFinding
from dil_sim.results.tables import FORMAT
from dil_sim.simulation.run import save_summary
from dil_sim.simulation.simulate import Options
from dil_sim.trades.case_runner import case_cpu_s
from dil_sim.trades.plan import CASES
from dil_sim.trades.review import criteria as rules
from dil_sim.trades.review.baseline import Baseline, check_settings, life_of
from dil_sim.trades.review.cases import Cases, check_skipped, run_cases
from dil_sim.trades.review.compliance import (
    CaseRun,
    Line,
    faults_of,
    own_findings,
    settled_elsewhere,
)
from dil_sim.trades.review.flights import together
from dil_sim.trades.review.metrics import review_metric
from dil_sim.trades.review.remedies import Remedy, remedy
from dil_sim.trades.review.scenarios import Scenario
from dil_sim.trades.review.search import OBJECTIVES
from dil_sim.trades.review.trials import TrialInputs
from dil_sim.wording import counted, listed

RULES = "rules.yaml"
_USUAL_RUNS, _COST_OF_A_SETTLED_DAY = 30, 5


@dataclass(frozen=True)
class ReviewPlan:
    """A review whose inputs are checked. `rules_file` is the rule set as it is written."""

    baseline: Baseline
    phase: Phase
    rule_set: RuleSet
    rules_file: bytes
    criteria: Sequence[rules.Criterion]
    with_failures: bool

    @property
    def cpu_s(self) -> float:
        day = replace(self.baseline.mission, duration_s=self.baseline.window_s, studies={})
        return _USUAL_RUNS * _COST_OF_A_SETTLED_DAY * case_cpu_s(day)


def plan_review(
    mission: Mission, phase: str, life: str | None, rule_set: str | Path | None, failures: bool
) -> ReviewPlan:
    checked = rules.checked_phase(phase)
    source = rules.DEFAULT_RULES if rule_set is None else rule_set
    found, file = rules.read_rule_set(source, mission.document.library)
    criteria = rules.criteria(mission, found, checked)
    baseline = Baseline.of(mission, life_of(mission, life))
    check_settings(baseline)
    check_skipped(baseline)
    return ReviewPlan(baseline, checked, found, file, criteria, failures)


@dataclass(frozen=True)
class Review:
    """A finished review."""

    plan: ReviewPlan
    cases: Cases
    remedies: Sequence[Remedy] = ()

    @cached_property
    def lines(self) -> list[Line]:
        """The compliance matrix."""
        scenario = Scenario(self.plan.baseline, DESIGN)
        runs = [*self.cases.runs, CaseRun(DESIGN, DESIGN, scenario, self.cases.design.flight)]
        lines = (Line.of(each, runs) for each in self.plan.criteria)
        return [line for line in lines if line.is_shown]

    @cached_property
    def findings(self) -> dict[str, list[SavedFinding]]:
        """Those that count, of the design and of each run."""
        static, settled = self.cases.design.findings, settled_elsewhere(self.cases.runs)
        found = {DESIGN: [each for each in static if each["message"] not in self._answered]}
        for run in self.cases.runs:
            own = own_findings(run, static)
            found[run.name] = [f for f in own if run.kind != "nominal" or f["rule"] not in settled]
        return found

    @cached_property
    def _answered(self) -> set[str]:
        """The findings about a missing thermal model, if `hot` and `cold` had the typical one."""
        flown = {run.case: run.scenario.baseline for run in self.cases.runs if run.flight.results}
        if not {"hot", "cold"} <= set(flown) or flown["hot"].added == self.plan.baseline.added:
            return set()
        left = {each.message for each in design_findings(flown["hot"].mission)}
        return {each["message"] for each in self.cases.design.findings} - left

    @cached_property
    def waived_checks(self) -> list[str]:
        every = (each for own in self.findings.values() for each in own)
        return list(dict.fromkeys(each["rule"] for each in every if each["waived"]))

    @cached_property
    def open_checks(self) -> list[str]:
        every = (each for own in self.findings.values() for each in own)
        return list(dict.fromkeys(each["rule"] for each in every if not each["waived"]))

    @cached_property
    def by_case(self) -> dict[str, list[CaseRun]]:
        found: dict[str, list[CaseRun]] = {}
        for run in self.cases.runs:
            found.setdefault(run.case, []).append(run)
        return found

    def unmet(self, run: CaseRun) -> list[str]:
        return faults_of(run, self.plan.criteria, self.findings[run.name])

    def stricter(self, line: Line) -> Line | None:
        """A failed rule that wants more of the same margin, and fails in the same worst cases."""

        def floor(each: Line) -> float:
            root, metric = each.criterion.condition.root, line.criterion.metrics[0]
            is_floor = each.criterion.keeps_positive(metric)
            return root.value if is_floor and isinstance(root, Comparison) else math.nan

        kinds = {each.run.kind for each in line.failures} - {"nominal"}
        failed = (e for e in self.lines if e.status == "FAILED" and floor(e) > floor(line))
        alike = (e for e in failed if kinds <= {each.run.kind for each in e.failures})
        return max(alike, key=floor, default=None)

    def waived(self, run: CaseRun) -> list[str]:
        """What a run would fail, but for the waivers."""
        lines = (line for line in self.lines if line.status == "waived")
        names = [e.criterion.name for e in lines if any(f.run is run for f in e.failures)]
        checks = (f"the {f['rule']} check" for f in self.findings[run.name] if f["waived"])
        return [*names, *dict.fromkeys(checks)]

    def gap(self, run: CaseRun) -> str | None:
        """Why a run shows nothing, if it did not take place or lacks what its case is for."""
        if run.flight.error or run.kind not in OBJECTIVES or run.name != run.case:
            return run.flight.error
        objective = OBJECTIVES[run.kind][""]
        if objective.worst(run.flight) < math.inf:
            return None
        need = "a payload or housekeeping that makes data" if run.kind == "worst_data" else "a load"
        label = review_metric(objective.metric).label.lower()
        return f"No day has a {label}. Add {need}, or switch the case off under 'review: skip'."

    def status(self, case: str) -> str:
        runs = self.by_case[case]
        if any(map(self.unmet, runs)):
            return "FAILED"
        return "not tested" if any(map(self.gap, runs)) else "met"

    @cached_property
    def passed(self) -> bool:
        statuses = {self.status(case) for case in self.by_case}
        return statuses == {"met"} and not self.open_checks and all(e.passed for e in self.lines)

    @property
    def headline(self) -> str:
        def named_as(status: str) -> list[str]:
            return [line.criterion.name for line in self.lines if line.status == status]

        phase = self.plan.phase.upper()
        met = f"{counted(len(named_as('met')), 'rule')} met in {counted(len(self.by_case), 'case')}"
        named = {
            "Failed": named_as("FAILED"),
            "Not tested": named_as("not tested"),
            "Cases not tested": [run.name for run in self.cases.runs if self.gap(run)],
            "Open findings": self.open_checks,
            "Waived": [*named_as("waived"), *(f"the {rule} check" for rule in self.waived_checks)],
            "Switched off": list(self.plan.baseline.settings.skip),
        }
        reasons = (f"{label}: {listed(names)}." for label, names in named.items() if names)
        verdict = f"Passes {phase}: {met}." if self.passed else f"Does not pass {phase}."
        return " ".join([verdict, *reasons])


def run_review(plan: ReviewPlan, options: Options) -> Review:
    cases = run_cases(plan.baseline, plan.rule_set, plan.criteria, plan.with_failures, options)
    review = Review(plan, cases)
    failed = [e for e in review.lines if e.status == "FAILED" and not review.stricter(e)]
    inputs = TrialInputs(plan.criteria, plan.rule_set, cases.guess)
    works = [remedy(line, cases, inputs, len(failed)) for line in failed]
    if not works:
        return review
    advance = options.tracker("Closing the failed rules", len(works))
    return replace(review, remedies=together(works, options.runner, advance))


def mission_file(run: CaseRun) -> str | None:
    return f"cases/{safe_name(run.name)}.yaml" if run.flight.results else None


def save_review(review: Review, files: ResultStore) -> dict[str, Any]:
    """The summary. It is written with the cases if `files` are in a folder."""
    summary = _summary(review)
    if files.directory:
        save_summary(files, review.plan.baseline.written, summary)
        files.write(RULES, review.plan.rules_file)
        for run in review.cases.runs:
            if run.flight.results and (path := mission_file(run)):
                files.write(path, run.flight.results.files.read(MISSION))
        rows = list(_rows(review))
        names = dict.fromkeys(name for row in rows for name in row)
        write_frame(files, CASES, frame({n: [row.get(n) for row in rows] for n in names}))
    return summary


def _rows(review: Review) -> Iterator[dict[str, Any]]:
    for run in review.cases.runs:
        entry = _run_entry(review, run)
        row = {key: entry[key] for key in ("start", "beta_deg", "passed")}
        metrics = {k: v for k, v in entry["metrics"].items() if v is not None}
        reasons = {"unmet": "; ".join(entry["unmet"]), "error": entry["error"] or ""}
        yield {"case": run.case, "run": run.name} | row | reasons | metrics


def _run_entry(review: Review, run: CaseRun) -> dict[str, Any]:
    results, unmet, gap = run.flight.results, review.unmet(run), review.gap(run)
    return {
        "passed": not (unmet or gap),
        "unmet": unmet,
        "error": gap,
        "mission": mission_file(run),
        "start": results.summary["start"] if results else None,
        "node_shift_deg": math.degrees(run.scenario.day.node_shift_rad) if results else None,
        "beta_deg": math.degrees(run.scenario.beta_rad) if results else None,
        "metrics": dict(results.summary["fleet"]) if results else {},
    }


def _case_entry(review: Review, runs: Sequence[CaseRun]) -> dict[str, Any]:
    first, *others = (_run_entry(review, run) for run in runs)
    unmet = dict.fromkeys(text for each in (first, *others) for text in each["unmet"])
    further = {run.name: entry for run, entry in zip(runs[1:], others, strict=True)}
    passed = review.status(runs[0].case) == "met"
    return first | {"passed": passed, "unmet": list(unmet), "further_days": further}


def _line_entry(line: Line) -> dict[str, Any]:
    criterion, worst = line.criterion, line.worst
    result: dict[str, Any] = dict(worst.result) if worst else {"metric": criterion.metrics[0]}
    return {
        "requirement": criterion.condition.text,
        "passed": line.passed,
        "status": line.status.lower().replace(" ", "_"),
        **{key: result.get(key) for key in ("metric", "limit", "value", "margin", "satellite")},
        "case": worst.run.name if worst else None,
        **{"source": criterion.source, "evidence": criterion.evidence, "waiver": criterion.waiver},
    }


def _summary(review: Review) -> dict[str, Any]:
    plan, cases = review.plan, review.cases
    mass = {
        name: {
            **{key: getattr(own, key) for key in ("basic_kg", "predicted_kg", "allowable_kg")},
            "unknown": own.unknown,
            **{
                state: {"center_of_gravity_m": centre_m.tolist(), "inertia_kg_m2": tensor.tolist()}
                for state, (centre_m, tensor) in own.inertia.items()
            },
        }
        for name, own in cases.design.mass.items()
    }
    return {
        "format": FORMAT,
        "mission": plan.baseline.mission.name,
        "version": version("dil-sim"),
        "trade": "review",
        "phase": plan.phase,
        "rule_set": plan.rule_set.name,
        "life_s": plan.baseline.life_s,
        "passed": review.passed,
        "headline": review.headline,
        "rules": {line.criterion.name: _line_entry(line) for line in review.lines},
        "cases": {name: _case_entry(review, runs) for name, runs in review.by_case.items()},
        "skipped_cases": list(plan.baseline.settings.skip),
        "findings": [{**f, "case": case} for case, own in review.findings.items() for f in own],
        "remedies": [
            asdict(each) | {"effects": [effect._asdict() for effect in each.effects]}
            for each in review.remedies
        ],
        "mass_properties": mass,
    }
