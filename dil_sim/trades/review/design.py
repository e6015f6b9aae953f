"""What a review finds with no day in the life: mass properties, orbit decay and design checks."""

from dataclasses import dataclass, replace

from dil_sim.astro.constants import DAY_S, YEAR_S
from dil_sim.checks.findings import design_findings
from dil_sim.declarations.base import Metrics
from dil_sim.inputs.schema.review import RuleSet
from dil_sim.results.budgets import budget_metrics
from dil_sim.results.result_set import ResultSet
from dil_sim.results.summary_format import SavedFinding
from dil_sim.results.verdict import saved_findings
from dil_sim.studies.lifetime.analysis import find_lifetimes
from dil_sim.studies.lifetime.settings import LifetimeSettings
from dil_sim.studies.standalone import standalone_results
from dil_sim.trades.case_runner import why_not_run
from dil_sim.trades.review.baseline import Baseline, flown_spacecraft
from dil_sim.trades.review.decay import falls_of
from dil_sim.trades.review.flights import Flight
from dil_sim.trades.review.mass import MassProperties, mass_properties

_HORIZON_AFTER_LIFE_S = 30 * YEAR_S  # beyond the longest disposal limit in use, 25 years


@dataclass(frozen=True)
class Design:
    """`decay` has the lifetime study's results, or else `no_decay` says why there are none."""

    mass: dict[str, MassProperties]
    findings: list[SavedFinding]
    flight: Flight
    decay: ResultSet | None = None
    no_decay: str | None = None

    def decayed(self, baseline: Baseline) -> Baseline:
        """The baseline with this decay, unless the mission switches drag off."""
        if not (self.decay and baseline.mission.spec.forces.drag):
            return baseline
        span_s = baseline.days * DAY_S + baseline.window_s
        return replace(baseline, falls=falls_of(self.decay, baseline.remaining_s, span_s))


def assess(baseline: Baseline, rule_set: RuleSet, with_decay: bool = True) -> Design:
    mission = baseline.mission
    mass = mass_properties(mission, rule_set)
    decay, no_decay, shared = None, None, Metrics()
    try:
        decay = _decay(baseline) if with_decay else None
    except Exception as error:
        no_decay = why_not_run(error)
    if decay:
        found = decay.summary["studies"]["lifetime"]
        shared = {f"studies.lifetime.{name}": value for name, value in found.items()}
        spare_s = found["lifetime_min_days"] * DAY_S - baseline.remaining_s
        shared["life_margin_years"] = spare_s / YEAR_S
    spacecraft = flown_spacecraft(mission).items()
    metrics = {name: budget_metrics(each) | mass[name].metrics() for name, each in spacecraft}
    findings = saved_findings(mission, design_findings(mission))
    return Design(mass, findings, Flight(None, metrics, shared), decay, no_decay)


def _decay(baseline: Baseline) -> ResultSet:
    """Once its life ends a satellite tumbles, unless the mission's own study says otherwise."""
    mission, life_s = baseline.mission, baseline.remaining_s
    own = mission.studies.get("lifetime") or LifetimeSettings()
    assert isinstance(own, LifetimeSettings)
    has_shape = all(each.size_m for each in flown_spacecraft(mission).values())
    is_stated = any(each.drag.area is not None for each in flown_spacecraft(mission).values())
    after = own.pointing_after or ("tumble" if has_shape and not is_stated else None)
    horizon_s = life_s + _HORIZON_AFTER_LIFE_S
    changes = {"operations": life_s, "pointing_after": after, "horizon": horizon_s}
    found = find_lifetimes(mission, own.model_copy(update=changes))
    return standalone_results(mission, "lifetime", found)
