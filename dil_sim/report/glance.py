"""The report's first screen as JSON, with the changes from a baseline, for the workbench."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from dil_sim import wording as n
from dil_sim.declarations import METRICS
from dil_sim.presentation.sections import Table
from dil_sim.presentation.style import STATUSES
from dil_sim.presentation.tables import numeric_columns
from dil_sim.report import budgets, overview
from dil_sim.report.pack import packed_views
from dil_sim.report.run import Run
from dil_sim.report.verdict import verdict
from dil_sim.results.result_set import ResultSet
from dil_sim.results.summary_format import Summary

Json = dict[str, Any]
Metrics = Mapping[str, Any]
_VIEW_BYTES = 3_000_000  # for all but the first satellite, whose timeline is always sent
_LESS_IS_BETTER = {"mass_kg", "cost_usd"}
_NEITHER_IS_BETTER = {"temperature_max_c"}


def first_screen(summary: Summary, baseline: Metrics) -> Json:
    """The verdict, margins, checks, requirements and bill of materials of a run."""
    fleet = summary["fleet"]
    return {
        "mission": summary["mission"],
        "scope": overview.scope(summary),
        "verdict": asdict(verdict(summary)),
        "margins": [
            asdict(each) | change(each.metric, each.value, baseline.get(each.metric))
            for each in overview.margins(summary)
        ],
        "totals": [
            figure("mass_kg", fleet, baseline) | {"text": budgets.total_mass(summary) or n.UNKNOWN},
            figure("cost_usd", fleet, baseline),
        ],
        "checks": _table(overview.checks_table(summary)),
        "requirements": _table(overview.requirements_table(summary)),
        "flags": list(overview.flags(summary)),
        "parts": [_part(each) for each in summary["parts"]],
        "values": fleet,
    }


def views(results: ResultSet) -> Json:
    """What the script of the timeline and the 3D view takes."""
    return {"start": results.summary["start"], "views": packed_views(Run(results), _VIEW_BYTES)}


def label_of(metric: str) -> str:
    return METRICS[metric].label


def figure(metric: str, values: Metrics, baseline: Metrics) -> Json:
    """One metric in words, with its change. A price that is partly known is a lower bound."""
    value, text = values.get(metric), METRICS[metric].text(values.get(metric))
    if metric == "cost_usd" and value is None and values.get("cost_known_usd"):
        text = f"{n.at_least(values['cost_known_usd'], 0)} USD"
    shown = {"metric": metric, "label": label_of(metric), "value": value, "text": text}
    return shown | change(metric, value, baseline.get(metric))


def change(metric: str, now: float | None, then: float | None) -> Json:
    """A change in words and whether it is for the better, if it shows in the metric's text."""
    if now is None or then is None or METRICS[metric].text(now) == METRICS[metric].text(then):
        return {}
    is_better = (now > then) != (metric in _LESS_IS_BETTER)
    trend = "" if metric in _NEITHER_IS_BETTER else "better" if is_better else "worse"
    return {"change": METRICS[metric].unit.difference_text(now - then), "trend": trend}


def _table(table: Table) -> Json:
    rows = [[n.cell(value) for value in row] for row in table.rows]
    grades = [next((STATUSES[text] for text in row[1:] if text in STATUSES), "") for row in rows]
    return asdict(table) | {"rows": rows, "grades": grades, "numeric": numeric_columns(table)}


def _part(line: Mapping[str, Any]) -> Json:
    def cell(key: str, decimals: int) -> str:
        return n.UNKNOWN if line[key] is None else n.cell(n.fixed(line[key], decimals))

    cells = {"mass": cell("mass_kg", 3), "power": cell("power_active_w", 2)}
    names = {key: line[key] for key in ("spacecraft", "slot", "part", "kind", "assumed")}
    return names | cells | {"cost": cell("cost_usd", 0)}
