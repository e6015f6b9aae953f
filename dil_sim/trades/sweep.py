"""A sweep: the grid of cases, ranked; or, where inputs are drawn, a Monte Carlo study."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import quoted, suggestion
from dil_sim.inputs.schema.mission import Mission
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.studies.registry import study
from dil_sim.trades import wording
from dil_sim.trades.axes import listed, read_axes
from dil_sim.trades.case_runner import CaseRunner
from dil_sim.trades.cases import check_some_load, grid, whole_number
from dil_sim.trades.fit import fitted
from dil_sim.trades.grid_charts import grid_charts
from dil_sim.trades.monte_carlo import sampled_answer
from dil_sim.trades.plan import Answer, Plan, case_entry
from dil_sim.trades.reasons import assignments
from dil_sim.trades.rivals import fair_rows
from dil_sim.trades.saved import SWEEP, FinishedSweep
from dil_sim.trades.table import CaseTable, metric_columns
from dil_sim.wording import counted

DEFAULT_SAMPLES = 200


def plan_sweep(
    mission: Mission,
    vary: Mapping[str, Any],
    changes: Mapping[str, Any] | None = None,
    samples: int | None = None,
    seed: int = 0,
    metrics: Sequence[str] = (),
    only: str | None = None,
) -> Plan:
    """A checked sweep. `only` names a standalone study, to run in place of the day in the life."""
    _check_standalone(mission, only)
    axes = [listed(axis) for axis in fitted(mission, read_axes(mission, vary, changes))]
    drawn = {axis.key: axis.distribution.text for axis in axes if axis.distribution}
    if samples is not None and not drawn:
        fix = "Give an input one, as in --vary 'obc.power=normal(1 W, 0.1 W)'."
        raise InputError(Problem("No input has a distribution.", fix, Where("--samples")))
    if samples is None:
        samples = DEFAULT_SAMPLES if drawn else 1
    samples, seed = whole_number(samples, 1, "--samples"), whole_number(seed, 0, "--seed")
    chosen, cases = metric_columns(mission, metrics), grid(axes, samples, seed)
    check_some_load(mission, cases)

    def run(case_runner: CaseRunner) -> Answer:
        table = CaseTable(cases, fair_rows(case_runner, cases, only))
        shown = chosen or table.telling_metrics()
        finished = FinishedSweep(cases, list(table.rows), list(shown), drawn, samples, seed)
        answer = sweep_answer(finished)
        return replace(answer, files={**answer.files, SWEEP: finished.packed()})

    return Plan("monte_carlo" if drawn else "sweep", mission, len(cases), run, chosen, axes)


def sweep_answer(sweep: FinishedSweep) -> Answer:
    """What a sweep found, whether it has just run or was saved."""
    table = CaseTable(sweep.cases, sweep.rows)
    if sweep.drawn:
        return sampled_answer(table, sweep.metrics, sweep.drawn, sweep.samples, sweep.seed)
    return _ranked_answer(table, sweep.metrics)


def _check_standalone(mission: Mission, name: str | None) -> None:
    able = [each for each in mission.studies if study(each).standalone]
    if name is not None and name not in able:
        message = f"{quoted(name)} is not a study of this mission that can run by itself."
        fix = suggestion(name, able) if able else "Leave --study out."
        raise InputError(Problem(message, fix, Where("--study")))


def _ranked_answer(table: CaseTable, metrics: Sequence[str]) -> Answer:
    count, best = int(table.viable.sum()), table.ranking[0]
    inputs, total = assignments(table.cases[best].inputs), len(table.rows)
    if count:
        passes = "passes" if count == 1 else "pass"
        headline = f"{count:,} of {counted(total, 'case')} {passes}."
        if len({row.doubts for row in table.rows if row.viable}) > 1:
            headline += f" Of the most fully verified cases, the widest margins are with {inputs}."
        else:
            headline += f" The widest margins are with {inputs}."
        headline += wording.caveat_text(table.rows[best])
    else:
        headline = f"None of {counted(total, 'case')} can be recommended."
        if table.rows[best].error is None:
            headline += f" {wording.nearest_text(table)}"
    listing = wording.case_list("Cases, best first", table, table.ranking, metrics)
    blocks: list[Table | Chart] = [*grid_charts(table, metrics), listing, *wording.troubles(table)]
    headline += wording.set_aside_text(table) + wording.not_run_text(table)
    ranked = [case_entry(table, number, metrics) for number in table.ranking[: wording.MOST_ROWS]]
    details = {"best": ranked[0] if count else None, "ranked": ranked}
    sections = [Section("Sweep", headline, blocks)]
    passed = any(row.passed for row in table.rows)
    return Answer(passed, table.rows[best].closes, table, details, sections)
