"""All that a review requires: the rule set's rules, its own conditions, and the mission's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from dil_sim.errors import InputError, Where
from dil_sim.inputs.catalog.library import RULE_SET, Library, file_type
from dil_sim.inputs.errors import InputErrors, quoted, reported_at, unknown_names
from dil_sim.inputs.schema.base import validate
from dil_sim.inputs.schema.conditions import (
    Comparison,
    Condition,
    bind_requirement,
    parse_requirement,
)
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.review import DESIGN, PHASES, STANDARD_CASES, Phase, RuleSet
from dil_sim.studies.missions import all_metric_names
from dil_sim.trades.review.metrics import DESIGN_METRICS, RUN_METRICS, cases_for

PART_FAILURE = "failure"
"""The kind of a case in which one part has failed."""
DEFAULT_RULES = "gold"

_SHEDDING = "no_load_shedding"  # a mode that sheds work would flatter the power margin
_SURVIVAL = ("tumbling", "first_day", PART_FAILURE)
_OWN = {
    "no_outage": ("outage <= 0 s", (*STANDARD_CASES, PART_FAILURE)),
    "power_positive": ("power_margin >= 0 %", _SURVIVAL),
    "commandable": ("uplinks_heard >= 1", _SURVIVAL),
    "detumble": ("tumbling < 24 h", ("first_day",)),
    _SHEDDING: ("load_shedding_share <= 0 %", ("worst_power", "cold")),
    "orbit_life": ("life_margin >= 0 yr", (DESIGN,)),
}
_NO_DEFICIT = {
    "no_power_deficit": "power_margin >= 0 %",
    "no_data_deficit": "data_margin >= 0 %",
    "no_data_lost": "data_lost <= 0 B",
    "wheel_capacity": "momentum_margin >= 0 %",
    "uplink_volume": "uplink_data_margin >= 0 %",
}
_LIFETIME = "studies.lifetime."


@dataclass(frozen=True)
class Criterion:
    """One line of the compliance matrix.

    It is judged in each of `cases`. It is not met unless the case `measured_in` gives its metric
    a value; or, without that, unless any does. One that is `optional` may have nothing to measure.
    """

    name: str
    condition: Condition
    cases: tuple[str, ...]
    source: str
    evidence: str = "read"
    measured_in: str | None = None
    optional: bool = False
    waiver: str | None = None

    @property
    def metrics(self) -> list[str]:
        return [atom.name.removeprefix("fleet.") for atom in self.condition.atoms()]

    def keeps_positive(self, metric: str) -> bool:
        """Whether it holds this one metric at or above zero."""
        root = self.condition.root
        is_a_floor = isinstance(root, Comparison) and root.operator[0] == ">" and root.value >= 0
        return is_a_floor and self.metrics == [metric]


def checked_phase(phase: str) -> Phase:
    for known in PHASES:
        if str(phase).strip().lower() == known:
            return known
    fix = f"Use one of: {', '.join(PHASES)}."
    raise InputError(f"There is no review phase {quoted(phase)}.", fix, Where("--phase"))


def read_rule_set(source: str | Path, library: Library) -> tuple[RuleSet, bytes]:
    """A rule set from a name or a path, and its file."""
    with reported_at(Where("--rules")):
        data = library.read(str(source), RULE_SET)
    path = library.find(str(source), RULE_SET)
    assert path
    if (found := file_type(data)) not in (RULE_SET, None):
        message = f"This file is a {found and found.noun}, not a rule set."
        raise InputError(message, "Copy the rules.yaml that a review saves.", Where(str(path)))
    return validate(RuleSet, data), path.read_bytes()


def criteria(mission: Mission, rule_set: RuleSet, phase: Phase) -> list[Criterion]:
    """The criteria of a phase. Raises InputError for a rule or a waiver that names nothing."""
    known = [*all_metric_names(["lifetime"], mission.mode_names), *DESIGN_METRICS, *RUN_METRICS]
    errors, waivers = InputErrors(), mission.spec.review.waivers
    rules = list(_rules(rule_set, phase, known, errors))
    names = [*rule_set.rules, *_OWN, *_NO_DEFICIT]
    errors.problems += unknown_names(waivers, names, "rule", mission.spec.review.where("waivers"))
    errors.raise_any()
    if not rules:
        phases = [p for p in PHASES if any(p in each.require for each in rule_set.rules.values())]
        message = f"The rule set has no rule for the phase '{phase}'."
        raise InputError(message, f"Add one, or use {' or '.join(phases)}.", Where("--phase"))
    may_be_untested = "requirement_untested" in mission.spec.waivers
    required = [
        Criterion(
            each.text,
            each,
            cases_for(a.name for a in each.atoms()),
            "The mission",
            optional=may_be_untested,
        )
        for each in mission.requirements
    ]
    # To waive a margin is not to accept a deficit, which needs a waiver of its own.
    found = [*rules, *_own_criteria(known, [each for each in rules if each.name not in waivers])]
    if any("payload_availability" in each.metrics for each in required):  # it says how much may go
        found = [each for each in found if each.name != _SHEDDING]
    found = [replace(each, waiver=waivers.get(each.name)) for each in found]
    return [*found, *{each.name: each for each in required}.values()]


def _rules(
    rule_set: RuleSet, phase: Phase, known: Sequence[str], errors: InputErrors
) -> Iterator[Criterion]:
    for name, rule in rule_set.rules.items():
        with errors.gathering(where := rule.where("require")):
            if name in _OWN or name in _NO_DEFICIT:
                raise InputError(f"Every review has a rule {quoted(name)}.", "Rename this.", where)
            bound = {p: _bound(replace(c, where=where), known) for p, c in rule.require.items()}
            if condition := bound.get(phase):
                metrics = [atom.name for atom in condition.atoms()]
                is_static = any(m in DESIGN_METRICS or m.startswith(_LIFETIME) for m in metrics)
                cases = (DESIGN,) if is_static else rule.cases or cases_for(metrics)
                first = cases[0] if rule.cases else None
                yield Criterion(name, condition, cases, rule.source, rule.evidence, first)


def _bound(condition: Condition, known: Sequence[str]) -> Condition:
    try:
        return bind_requirement(condition, known)
    except InputError as error:
        unknown = [each for each in error.problems if each.message.endswith("is not a metric.")]
        if not unknown:
            raise
        own = [name for name in known if not name.startswith("fleet.")]
        guess = unknown[0].fix if unknown[0].fix.startswith("Did you mean") else ""
        fix = f"{guess} The metrics are: {', '.join(own)}.".strip()
        raise InputError(replace(unknown[0], fix=fix)) from None


def _own_criteria(known: Sequence[str], rules: Sequence[Criterion]) -> Iterator[Criterion]:
    """What the cases mean, and the margins that no rule set may let fall below zero."""
    source = "Every review"
    for name, (text, cases) in _OWN.items():
        condition = bind_requirement(parse_requirement(text), known)
        yield Criterion(name, condition, cases, source, optional=cases != (DESIGN,))
    for name, text in _NO_DEFICIT.items():
        condition = bind_requirement(parse_requirement(text), known)
        (atom,) = condition.atoms()
        covered = {case for each in rules if each.keeps_positive(atom.name) for case in each.cases}
        # It keeps the covered cases too, so that its worst value is the review's worst.
        if not covered.issuperset(cases := cases_for([atom.name])):
            yield Criterion(name, condition, cases, source, optional=True)
