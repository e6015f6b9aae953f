"""The worst days: one run for each date, with the node drifted and the hardware at its oldest."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from dil_sim.astro.constants import DAY_S
from dil_sim.environment.orbits import is_lone_and_numerical
from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import InputErrors
from dil_sim.inputs.limits import YEARS
from dil_sim.inputs.schema import units
from dil_sim.inputs.schema.mission import Mission
from dil_sim.studies.missions import open_mission
from dil_sim.trades.case_runner import CaseRunner
from dil_sim.trades.cases import Case, check_count, check_some_load, whole_number
from dil_sim.trades.drift import Drifting, beta_rad, drifting, start_after
from dil_sim.trades.plan import Answer, Plan
from dil_sim.trades.rows import Row
from dil_sim.trades.table import CaseTable, metric_columns
from dil_sim.trades.worst_day_answer import WORST, worst_day_answer

YEAR_DAYS = 366
_DAYS_LOOKED_AROUND = 2

Day = tuple[int, int]
"""Days from the start, and which of the starting nodes."""


@dataclass(frozen=True)
class _Calendar:
    """The days that may be run. `mission` lasts one day, and is at end of life (EOL)."""

    mission: Mission
    orbits: Sequence[Drifting]
    days: int
    step_days: int
    nodes: int

    def case(self, day: Day) -> Case:
        t_s, shift_rad = day[0] * DAY_S, math.tau * day[1] / self.nodes
        start = start_after(self.mission, t_s)
        inputs = {"start": start}
        if self.nodes > 1:
            inputs["node_shift"] = f"{math.degrees(shift_rad):.6g} deg"
        entries = [orbit.entry_after(t_s, shift_rad) for orbit in self.orbits]
        return Case(inputs, {}, {"start": start, "satellites": entries})

    def beta_deg(self, day: Day) -> float:
        """The first satellite's beta angle, in the middle of the day."""
        t_s, shift_rad = (day[0] + 0.5) * DAY_S, math.tau * day[1] / self.nodes
        return math.degrees(beta_rad(self.mission, self.orbits[0], t_s, shift_rad))

    def scan(self) -> list[Day]:
        return [(d, n) for d in range(0, self.days, self.step_days) for n in range(self.nodes)]


def plan_worst_day(
    mission: Mission,
    life: str | None = None,
    step: str | None = None,
    nodes: int = 1,
    metrics: Sequence[str] = (),
) -> Plan:
    """A checked search of the days to the end of `life`, and for a year at least."""
    age_s = mission.spec.age if life is None else option_seconds(life, "--life")
    if age_s < mission.spec.age:
        message = "The life is shorter than the mission's 'age' at its start."
        raise InputError(Problem(message, "Give the whole life, from launch.", Where("--life")))
    nodes = whole_number(nodes, 1, "--nodes")
    days = max(math.ceil((age_s - mission.spec.age) / DAY_S), YEAR_DAYS)
    if mission.start.year + days / YEAR_DAYS >= YEARS[-1]:
        message = f"The search would pass the year {YEARS[-1]}."
        raise InputError(Problem(message, "Shorten the life, or start earlier.", Where("--life")))
    step_days = math.ceil(days * nodes / YEAR_DAYS)
    if step is not None:
        step_days = max(round(option_seconds(step, "--step") / DAY_S), 1)
    check_count([math.ceil(days / step_days), nodes])
    one_day = _one_day(mission, life)
    calendar = _Calendar(one_day, drifting(one_day), days, step_days, nodes)
    scan = calendar.scan()
    for day in (scan[0], scan[-1]):
        check_some_load(one_day, [calendar.case(day)])
    chosen = metric_columns(one_day, metrics)
    return Plan("worst_day", one_day, len(scan), partial(_search, calendar, chosen), chosen)


def option_seconds(text: str, option: str) -> float:
    errors, seconds = InputErrors(), 0.0
    with errors.gathering(Where(option)):
        seconds = units.kind_of(units.Time).parse(text)
    errors.raise_any()
    return seconds


def _one_day(mission: Mission, life: str | None) -> Mission:
    """One day of the mission, with no studies, commands or tumble after release."""
    kept = [
        each.text
        for each in mission.requirements
        if not any(atom.name.startswith("studies.") for atom in each.atoms())
    ]
    changes: dict[str, Any] = {"duration": "1 d", "studies": None, "requirements": kept}
    changes["satellites.*.commands"] = None
    changes["start"] = mission.start.isoformat()
    if life is not None:
        changes["age"] = life
    if any(each.spacecraft.initial.body_rate for each in mission.satellites):
        changes["spacecraft.*.initial.body_rate"] = None
    return open_mission(mission, None, changes)


def _search(calendar: _Calendar, metrics: Sequence[str], case_runner: CaseRunner) -> Answer:
    rows: dict[Day, Row] = {}

    def run(days: Sequence[Day], stage: str, together: bool = True) -> None:
        progress = case_runner.options.tracker(stage, len(days))
        found = case_runner.run([calendar.case(day) for day in days], progress, are_days=together)
        rows.update(zip(days, found, strict=True))

    run(calendar.scan(), "Searching the days")
    step_days = calendar.step_days
    while step_days > 1:
        step_days = math.ceil(step_days / 2)
        near = {(d + side, node) for d, node in _lowest(rows) for side in (-step_days, step_days)}
        wanted = sorted(day for day in near - rows.keys() if 0 <= day[0] < calendar.days)
        run(wanted, "Refining the search")
    if is_lone_and_numerical(calendar.mission):
        # A batch moves the last digits, and a worst day's file must repeat its row.
        run(sorted(set(_lowest(rows))), "Repeating the worst", together=False)
    days = sorted(rows)
    table = CaseTable([calendar.case(day) for day in days], [rows[day] for day in days])
    betas_deg = np.array([calendar.beta_deg(day) for day in days])
    return worst_day_answer(calendar.mission, table, betas_deg, calendar.step_days, metrics)


def _lowest(rows: Mapping[Day, Row]) -> Iterator[Day]:
    """The worst few days so far, by each measure that tells days apart."""
    for metric in WORST.values():
        found = ((row.metrics.get(metric), day) for day, row in rows.items())
        known = sorted((value, day) for value, day in found if value is not None)
        if known and known[0][0] < known[-1][0]:
            yield from (day for _, day in known[:_DAYS_LOOKED_AROUND])
