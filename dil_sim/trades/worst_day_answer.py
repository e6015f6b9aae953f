"""What the search for the worst days found, in words, charts and missions that repeat them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from dil_sim.astro.constants import YEAR_S, Array
from dil_sim.checks.base import some
from dil_sim.inputs.mission.loader import mission_yaml
from dil_sim.inputs.schema.fields import value_at
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.parts import Part, SolarPanel
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.trades import wording
from dil_sim.trades.panels import MARKS, panels, scatter
from dil_sim.trades.plan import Answer
from dil_sim.trades.reasons import reason
from dil_sim.trades.rows import is_untested
from dil_sim.trades.table import CaseTable
from dil_sim.wording import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WORST = {
    "power": "power_margin",
    "data": "data_margin",
    "battery": "battery_soc_min",
    "payload": "payload_availability",
}
"""The metric that decides each kind of worst day.

A mode that sheds work can flatter the two margins, so the other two are searched as well.
"""

_BETA = "Beta angle (deg)"


def worst_day_answer(
    mission: Mission, table: CaseTable, betas_deg: Array, step_days: int, metrics: Sequence[str]
) -> Answer:
    """The worst day of each kind among those in `table`, which were scanned `step_days` apart."""
    known = {kind: name for kind, name in WORST.items() if np.isfinite(table.values(name)).any()}
    worst = {
        kind: int(np.nanargmin(table.values(name)))
        for kind, name in known.items()
        if kind in ("power", "data") or table.varies(name)
    }
    metrics = metrics or list(dict.fromkeys([*(WORST[k] for k in worst), *table.telling_metrics()]))
    days: dict[str, dict[str, Any]] = {
        kind: {
            "case": number,
            **table.cases[number].inputs,
            "beta_deg": float(betas_deg[number]),
            "passed": table.rows[number].passed,
            "viable": table.rows[number].viable,
            "reason": reason(table.rows[number]),
            "unmet": table.rows[number].unmet,
            "metrics": {m: table.rows[number].metrics.get(m) for m in (*WORST.values(), *metrics)},
            "mission": f"worst-{kind}-day.yaml",
        }
        for kind, number in worst.items()
    }
    files = {
        day["mission"]: mission_yaml(table.cases[day["case"]].mission(mission)).encode("utf-8")
        for day in days.values()
    }
    blocks: list[Table | Chart] = [_days_table(table, days, metrics, step_days)]
    if failed := [number for number in table.ranking[::-1] if not table.viable[number]]:
        blocks.append(_failed_table(table, failed, betas_deg, metrics))
    if table.requirements:
        blocks.append(_requirements_table(table))
    blocks += [*_charts(table, betas_deg, metrics), *wording.troubles(table)]
    section = Section("Worst days", _headline(mission, table, days), blocks)
    details: dict[str, Any] = {"age_s": mission.spec.age, "step_days": step_days, "worst": days}
    details["failed_days"] = [table.cases[number].inputs for number in sorted(failed)]
    closes = not failed and not _unverified(table) and not _loses(table)
    return Answer(not failed, closes, table, details, [section], {"beta_deg": betas_deg}, files)


def _unverified(table: CaseTable) -> list[str]:
    """The rules that some day leaves unverified, except those that another day settles."""
    rules = dict.fromkeys(rule for row in table.rows for rule in row.unverified)
    for rule in ("no_eclipse", "payload_untried"):
        if not all(rule in row.unverified for row in table.rows):
            rules.pop(rule, None)
    if len(table.rows) not in _untested_days(table).values():
        rules.pop("requirement_untested", None)
    return list(rules)


def _loses(table: CaseTable) -> bool:
    return any(row.verdict == "meets_requirements" for row in table.rows)


def _untested_days(table: CaseTable) -> Counter[str]:
    judged = (each for row in table.rows for each in row.requirements)
    return Counter(each["requirement"] for each in judged if is_untested(each))


def _requirements_table(table: CaseTable) -> Table:
    untested = _untested_days(table)
    rows: list[list[str | float]] = [
        [text, sum(met is False for met in each), *[untested[text]] * bool(untested)]
        for text, each in table.requirements.items()
    ]
    headings = ["Requirement", "Days that fail", *["Days with nothing to measure"] * bool(untested)]
    return Table("Requirements", headings, rows)


def _failed_table(
    table: CaseTable, failed: Sequence[int], betas_deg: Array, metrics: Sequence[str]
) -> Table:
    listing = wording.case_list("", table, failed, metrics)
    rows = [
        [table.cases[number].inputs["start"][:10], round(float(betas_deg[number]), 1), *row[2:]]
        for number, row in zip(failed, listing.rows, strict=False)
    ]
    headings = ["Date", _BETA, *listing.headings[2:]]
    return Table("Days that fail, worst first", headings, rows, listing.note)


def _age_text(mission: Mission) -> str:
    """What the age does, which is nothing to a part with no rate of ageing."""
    if not mission.spec.age:
        return "The hardware is at beginning of life (BOL): give --life to age it."
    rates = [
        (slot, value_at(part, "degradation") or value_at(part, "fade"))
        for members in mission.designs
        for slot, part in members[0].spacecraft.parts(Part).items()
        if isinstance(part, SolarPanel) or value_at(part, "capacity")
    ]
    age, new = f"{mission.spec.age / YEAR_S:.3g} yr", [slot for slot, rate in rates if not rate]
    if len(new) == len(rates):
        fix = "State each 'degradation' and 'fade', or set 'unstated: typical'."
        return f"Nothing ages in the {age}, so these results are for beginning of life (BOL). {fix}"
    but = f", except {some(new)}, with no rate of ageing" if new else ""
    return f"The hardware is {age} old on every day{but}."


def _headline(mission: Mission, table: CaseTable, days: Mapping[str, Mapping[str, Any]]) -> str:
    sentences = [
        f"The worst {kind} day is {day['start'][:10]}, at a beta angle of {day['beta_deg']:.1f} "
        f"deg: its margin is {table.metric(WORST[kind]).text(day['metrics'][WORST[kind]])}."
        for kind, day in days.items()
        if kind in ("power", "data")
    ]
    failed, total = int((~table.viable).sum()), counted(len(table.rows), "day")
    sentences.append(f"Of {total} run, {failed:,} fail." if failed else f"All {total} run pass.")
    if failed:
        worst = table.ranking[-1]
        date = table.cases[worst].inputs["start"][:10]
        sentences.append(f"The worst of them, {date}, {reason(table.rows[worst])}.")
    elif unverified := _unverified(table):
        sentences.append(f"They leave {some(unverified)} unverified.")
    sentences.append(_age_text(mission))
    return " ".join(sentences) + wording.not_run_text(table)


def _days_table(
    table: CaseTable, days: Mapping[str, Mapping[str, Any]], metrics: Sequence[str], step_days: int
) -> Table:
    listing = wording.case_list("", table, [day["case"] for day in days.values()], metrics)
    rows = [
        [kind, day["start"][:10], round(day["beta_deg"], 1), *row[2:]]
        for (kind, day), row in zip(days.items(), listing.rows, strict=True)
    ]
    note = "Each day starts as the mission does. The files worst-*-day.yaml repeat them."
    if step_days > 1:
        note += f" Days were run {step_days} apart, and more closely around the worst."
    return Table("Days", ["Worst for", "Date", _BETA, *listing.headings[2:]], rows, note)


def _charts(table: CaseTable, betas_deg: Array, metrics: Sequence[str]) -> list[Chart]:
    by_date, by_beta = scatter(table, table.inputs[0].places, ""), scatter(table, betas_deg, _BETA)

    def betas(figure: Figure) -> None:
        by_date(figure.subplots(subplot_kw={"title": _BETA}), betas_deg, [])

    if not metrics:
        return []
    return [
        panels("by-date", f"Against the date. {MARKS}", table, metrics, by_date),
        panels("by-beta", "Against the first satellite's beta angle.", table, metrics, by_beta),
        Chart("beta", "The first satellite's beta angle.", betas, (10.0, 2.6)),
    ]
