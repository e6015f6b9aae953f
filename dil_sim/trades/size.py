"""Sizing: the limit of one input, or the lightest or cheapest design, at which a mission closes."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.schema.mission import Mission
from dil_sim.presentation import style
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.trades import designs, wording
from dil_sim.trades.axes import listed, read_axes
from dil_sim.trades.case_runner import CaseRunner
from dil_sim.trades.cases import Case, check_some_load, grid
from dil_sim.trades.designs import CONTACT_COST, COST, MASS, STATIONS, Score
from dil_sim.trades.fit import fitted
from dil_sim.trades.grid_charts import grid_charts
from dil_sim.trades.limit import plan_limit
from dil_sim.trades.panels import axis_of, mark
from dil_sim.trades.plan import Answer, Plan, case_entry
from dil_sim.trades.reasons import assignments, reason
from dil_sim.trades.table import CaseTable, metric_columns
from dil_sim.wording import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FRONT = "No design that closes, and is as fully verified, is better than these in every respect."


def plan_size(
    mission: Mission,
    vary: Mapping[str, Any],
    changes: Mapping[str, Any] | None = None,
    minimize: str | None = None,
    metrics: Sequence[str] = (),
) -> Plan:
    """A checked search: for the limit of a single range, and else for the best combination."""
    axes, chosen = read_axes(mission, vary, changes), metric_columns(mission, metrics)
    if minimize not in (None, "mass", "cost"):
        message = f"{quoted(minimize)} cannot be minimized."
        raise InputError(Problem(message, "Give mass or cost.", Where("--minimize")))
    if not mission.requirements:
        fix = "Add some, as with --set 'requirements=[power_margin >= 0 %, data_margin >= 0 %]'."
        raise InputError(Problem("The mission has no requirements to size it against.", fix))
    if drawn := next((axis for axis in axes if axis.distribution), None):
        fix = "Give a range or a list, or use `dil-sim sweep`."
        where = Where(f"--vary {drawn.key}")
        raise InputError(Problem("A design cannot be sized over a distribution.", fix, where))
    if len(axes) == 1 and axes[0].span and minimize is None:
        return plan_limit(mission, axes[0], chosen)
    axes = fitted(mission, axes)
    cases = grid([listed(axis) for axis in axes])
    check_some_load(mission, cases)
    search = partial(_best, cases, minimize or "mass", chosen)
    return Plan("size", mission, len(cases), search, chosen, axes)


def _best(
    cases: Sequence[Case], minimize: str, metrics: Sequence[str], case_runner: CaseRunner
) -> Answer:
    offer = designs.weigh(case_runner, cases)
    offered, aims = offer.scores, designs.objectives(minimize, offer.stations_vary)
    rows = designs.search(case_runner, offer, aims)
    table = CaseTable([cases[number] for number in rows], list(rows.values()))
    scores = [{aim: offered[number][aim] for aim in aims} for number in rows]
    first_aims = [each[aims[0]] for each in scores]
    contenders = set(designs.contenders(table.rows, first_aims))
    front = designs.front({k: [*scores[k].values()] for k in table.ranking if k in contenders})
    known = [{aim: v if math.isfinite(v) else None for aim, v in each.items()} for each in scores]
    scored = table.with_metrics(known, designs.SCORES)
    metrics = metrics or table.telling_metrics()

    def entry(number: int) -> dict[str, Any]:
        return case_entry(table, number, metrics) | known[number]

    if front:
        best = table.rows[front[0]]
        ahead = [k for k, value in enumerate(first_aims) if value < first_aims[front[0]]]
        ahead = sorted(
            (k for k in ahead if table.rows[k].error is None), key=first_aims.__getitem__
        )
        headline = wording.eclipse_text(best) + _headline(scored, front[0], offered, minimize)
        headline += wording.caveat_text(best) + _passed_over_text(table, ahead, minimize)
        shown = list(dict.fromkeys([*aims, *metrics]))
        listings = [wording.case_list("Pareto front", scored, front, shown, _FRONT)]
        if others := sorted({*range(len(rows))} - {*front}, key=first_aims.__getitem__):
            listings.append(wording.case_list("Other designs that were run", scored, others, shown))
    else:
        headline = f"Nothing closes. {wording.nearest_text(table)}{wording.set_aside_text(table)}"
        listings = [wording.case_list("Designs, nearest first", table, table.ranking, metrics)]
    headline += f" {len(rows):,} of {counted(len(cases), 'design')} had to be run."
    charts = [*_front_chart(scored, front, aims, metrics), *grid_charts(table, metrics)]
    blocks: list[Table | Chart] = [*listings, *charts, *wording.troubles(table)]
    details = {
        "minimize": minimize,
        "designs": len(cases),
        "best": entry(front[0]) if front and known[front[0]][aims[0]] is not None else None,
        "front": [entry(number) for number in front],
        "nearest": None if front else entry(table.ranking[0]),
    }
    columns: dict[str, Any] = {aim: scored.values(aim) for aim in aims if aim != CONTACT_COST}
    columns["front"] = np.isin(range(len(rows)), front)
    section = Section("Size", headline + wording.not_run_text(table), blocks)
    closes = details["best"] is not None and table.rows[front[0]].closes
    return Answer(bool(front), closes, table, details, [section], columns)


def _passed_over_text(table: CaseTable, ahead: Sequence[int], aim: str) -> str:
    """A sentence on the first design `ahead` of the answer that meets its requirements."""
    for number in (number for number in ahead if table.rows[number].passed):
        inputs, row = assignments(table.cases[number].inputs), table.rows[number]
        better = "lighter" if aim == "mass" else "cheaper"
        return f" A {better} one, {inputs}, is not recommended: it {reason(row)}."
    return ""


def _headline(scored: CaseTable, first: int, offered: Sequence[Score], aim: str) -> str:
    """What is said of the `first` design of the front. `offered` includes those skipped."""
    name, best, noun = (MASS, "lightest", "mass") if aim == "mass" else (COST, "cheapest", "price")
    inputs_text = assignments(scored.cases[first].inputs)
    if scored.rows[first].metrics[name] is None:
        return (
            f"No design that closes has a known {noun}, so none can be called the {best}. "
            f"One that closes is {inputs_text}."
        )
    if len({score[name] for score in offered}) == 1 and len(offered) > 1:
        return f"The designs do not differ in {noun}. The best that closes is {inputs_text}."
    headline = f"The {best} design that closes is {inputs_text}."
    if any(score[name] == designs.UNKNOWN for score in offered):
        headline += f" Designs with a part of unknown {noun} are ranked last, and may be better."
    return headline


def _front_chart(
    scored: CaseTable, front: Sequence[int], aims: Sequence[str], metrics: Sequence[str]
) -> list[Chart]:
    """The designs over the first two aims that tell them apart; or over one, against a metric."""
    found = ((aim, scored.values(aim)) for aim in aims)
    shown = [
        aim
        for aim, values in found
        if len(np.unique(values[np.isfinite(values)])) > 1 and np.isfinite(values[front]).any()
    ]
    if not shown or not metrics:
        return []
    x_name, y_name, *_ = *shown, metrics[0]
    (x_label, x, _), (y_label, y, _) = axis_of(scored, x_name), axis_of(scored, y_name)

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        mark(axes, x, y, scored.viable)
        axes.plot(x[front], y[front], "o", color=style.INK, fillstyle="none", markersize=11)
        labelled = {(x[number], y[number]): number for number in reversed(front[:20])}
        for place, number in labelled.items():
            axes.annotate(f"case {number}", place, (8, 6), textcoords="offset points")
        axes.set(xlabel=x_label, ylabel=y_label)
        axes.margins(0.08)
        axes.locator_params("x", integer=x_name == STATIONS)
        axes.locator_params("y", integer=y_name == STATIONS)

    caption = (
        "The designs that were run. Dots close, crosses fail, and rings mark the Pareto front."
    )
    if hidden := int((~np.isfinite(x + y)).sum()):
        caption += f" Not shown, as a mass or a price is unknown: {hidden}."
    return [Chart("front", caption, draw)]
