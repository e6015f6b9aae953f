"""The emitter study in a report."""

from functools import partial
from typing import Any

from dil_sim.presentation.charts import Figure, draw_limit, log_scale
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.presentation.style import BLUE, INK, MUTED, ORANGE
from dil_sim.presentation.tables import Column, record_table, texts
from dil_sim.results.result_set import ResultSet
from dil_sim.studies.emitter.analysis import METRICS

_GOAL = METRICS["fused_rmse_m"].unit
_COLUMNS = 3
_MOST_PANELS = 12
_LINES: dict[str, dict[str, Any]] = {
    "filter": {"label": "Extended Kalman filter", "color": ORANGE, "linewidth": 1.2},
    "bound": {"label": "Cramér-Rao bound", "color": INK, "linewidth": 1.0},
    "batch": {"label": "Batch estimator", "color": BLUE, "linestyle": "", "marker": "o", "ms": 3},
}


def section(results: ResultSet) -> Section:
    found = results.summary["studies"]["emitter"]
    if not found["cases"][0]["bearings"]:
        return Section("Emitter location", f"No bearing to {found['emitter']} reached the ground.")
    cases = [case for case in found["cases"] if case["bearings"]][:_MOST_PANELS]
    caption = (
        f"RMS position error over {found['trials']} trials as bearings come in. No estimator can "
        "beat the bound, though the trials scatter about it. The dashed line is the goal."
    )
    draw, rows = partial(_draw, results, cases, found["goal_m"]), -(-len(cases) // _COLUMNS)
    chart = Chart("emitter-error", caption, draw, (10.0, 0.8 + 2.4 * rows))
    blocks = (_accuracy(found["cases"]), chart, _timing(found["cases"], found["goal_m"]))
    return Section("Emitter location", _headline(found), blocks)


def _headline(found: dict[str, Any]) -> str:
    text, goal = texts(METRICS, found), _GOAL.text(found["goal_m"])
    reached = f"reach {goal} {text['time_to_goal_s']} after the first bearing"
    return (
        f"One pass locates {found['emitter']} to {text['position_rmse_m']} (bound "
        f"{text['position_bound_m']}); all passes give {text['fused_rmse_m']}, and "
        f"{f'never reach {goal}' if found['time_to_goal_s'] is None else reached}."
    )


def _marked(case: dict[str, Any]) -> dict[str, Any]:
    """A case with a remark on each NEES that lies outside its interval."""
    return case | {
        f"{whose}nees": f"{METRICS['nees'].text(nees)} (too {'sure' if nees > 1 else 'cautious'})"
        for whose in ("", "filter_")
        if (nees := case[f"{whose}nees"]) is not None and not case[f"{whose}consistent"]
    }


def _accuracy(cases: list[dict[str, Any]]) -> Table:
    columns: list[Column] = [("name", "Case"), ("bearing_error_deg", "Noise")]
    columns += [("bearings", "Bearings"), ("position_bound_m", "Cramér-Rao bound")]
    columns += [("position_rmse_m", "Batch RMSE"), METRICS["nees"]]
    columns += [("filter_rmse_m", "Kalman filter RMSE"), METRICS["filter_nees"]]
    note = (
        "At the last bearing. NEES is the mean squared error divided by the estimator's own "
        "covariance, per state. A consistent estimator has 1, and a value outside its 99 % "
        "interval is marked. Bearing errors are assumed to be white noise, so an attitude bias "
        "would add to every value."
    )
    return record_table("Accuracy", map(_marked, cases), columns, note)


def _timing(cases: list[dict[str, Any]], goal_m: float) -> Table:
    columns: list[Column] = [("name", "Case"), ("passes", "Passes"), ("span_s", "Span")]
    columns += [METRICS["convergence_s"], ("filter_convergence_s", "Filter convergence time")]
    columns += [METRICS["time_to_goal_s"], METRICS["goal_delivered_s"]]
    note = (
        "An estimator has converged once it stays within twice its final error, and has located "
        f"the emitter once it stays within {_GOAL.text(goal_m)}. Times count from the first "
        "bearing, but the last column counts from the start of the run, until the ground has all "
        "the bearings that the goal needs. A dash: never."
    )
    return record_table("Time", cases, columns, note)


def _draw(results: ResultSet, cases: list[dict[str, Any]], goal_m: float, figure: Figure) -> None:
    curves = results.table("emitter/curves")
    columns = min(len(cases), _COLUMNS)
    panels = figure.subplots(-(-len(cases) // columns), columns, sharey=True, squeeze=False).ravel()
    for axes, case in zip(panels, cases, strict=False):
        unit, unit_s = ("h", 3600) if case["span_s"] > 7200 else ("s", 1)
        for estimator, style in _LINES.items():
            rows = curves[(curves["case"] == case["name"]) & (curves["estimator"] == estimator)]
            axes.plot(rows["elapsed_s"] / unit_s, rows["rmse_m"] / 1e3, **style)
        draw_limit(axes, goal_m / 1e3, color=MUTED)
        log_scale(axes.yaxis)
        axes.set_xlabel(f"Since the first bearing ({unit})")
        axes.set_title(case["name"][:40], fontsize=9.5)
    for axes in panels[::columns]:
        axes.set_ylabel("RMS error (km)")
    for axes in panels[len(cases) :]:
        axes.remove()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
