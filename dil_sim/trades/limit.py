"""The limit of one input at which the requirements just hold.

A ConOps can make the verdict change more than once, so the whole range is scanned and every change
is then bisected. A window narrower than the scan's step can still be missed.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any

from dil_sim.inputs.schema.mission import Mission
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.trades import wording
from dil_sim.trades.axes import Axis, Span, listed
from dil_sim.trades.case_runner import CaseRunner
from dil_sim.trades.cases import Case, case_of, check_some_load
from dil_sim.trades.grid_charts import grid_charts
from dil_sim.trades.plan import Answer, Plan, case_entry
from dil_sim.trades.reasons import reason
from dil_sim.trades.rows import Row
from dil_sim.trades.table import CaseTable
from dil_sim.wording import counted

SCAN_VALUES = 17
TOLERANCE = 1e-3  # of the value, or of the range if that is smaller
_NEAR_ZERO = 1e-3  # of the range: the tolerance shrinks no further
_CLOSER_LOOKS = 5


def plan_limit(mission: Mission, axis: Axis, metrics: Sequence[str]) -> Plan:
    """A checked search for the limits of an axis that is a range."""
    assert axis.span is not None
    span = axis.span
    values = listed(replace(axis, span=replace(span, count=span.count or SCAN_VALUES))).values
    numbers = [span.scale.number(value) for value in values]
    scan = sorted({float(round(number)) if span.whole else number for number in numbers})

    def case(number: float) -> Case:
        return case_of([(axis, span.scale.text(number))])

    check_some_load(mission, [case(number) for number in scan])

    def run(case_runner: CaseRunner) -> Answer:
        rows: dict[float, Row] = {}
        wanted, looks = scan, 0
        while wanted:
            rows |= zip(wanted, case_runner.run([case(number) for number in wanted]), strict=True)
            rows = dict(sorted(rows.items()))
            gaps = [(a, b) for a, b in pairwise(rows) if rows[a].viable != rows[b].viable]
            if not any(row.viable for row in rows.values()) and looks < _CLOSER_LOOKS:
                # Two requirements that pull opposite ways may leave a narrow window.
                nearest, looks = min(rows, key=lambda number: rows[number].rank), looks + 1
                gaps = [gap for gap in pairwise(rows) if nearest in gap]
            wanted = [middle for gap in gaps if (middle := _middle(span, *gap)) is not None]
        table = CaseTable([case(number) for number in rows], list(rows.values()))
        return _answer(table, axis.key, span, len(scan), metrics or table.telling_metrics())

    return Plan("size", mission, len(scan), run, metrics)


def _middle(span: Span, low: float, high: float) -> float | None:
    """A round number near the middle, or None if the two are close enough."""
    if span.whole:
        return (low + high) // 2 if high - low > 1 else None
    width = abs(span.high - span.low)
    size = min(max(min(abs(low), abs(high)), _NEAR_ZERO * width), width)
    if high - low <= TOLERANCE * size * (1 + 1e-9):
        return None
    middle = round((low + high) / 2, -math.floor(math.log10((high - low) / 2)))
    middle = span.scale.number(span.scale.text(middle))
    return middle if low < middle < high else None


def _runs_that_pass(table: CaseTable) -> Iterator[tuple[int, int]]:
    for passed, group in groupby(range(len(table.rows)), lambda k: table.rows[k].viable):
        numbers = list(group)
        if passed:
            yield numbers[0], numbers[-1]


def _answer(table: CaseTable, key: str, span: Span, scanned: int, metrics: Sequence[str]) -> Answer:
    texts, runs = table.inputs[0].texts, list(_runs_that_pass(table))
    edges = [(k, k + step) for run in runs for k, step in zip(run, (-1, 1), strict=True)]
    edges = [(inside, outside) for inside, outside in edges if 0 <= outside < len(texts)]
    limits: list[dict[str, Any]] = [
        {
            "side": "lowest" if outside < inside else "highest",
            "value": span.scale.number(texts[inside]),
            "passes_at": texts[inside],
            "fails_at": texts[outside],
            "unmet": table.rows[outside].unmet,
            "reason": reason(table.rows[outside]),
            "unverified": table.rows[inside].unverified,
            "error": table.rows[outside].error,
        }
        for inside, outside in edges
    ]
    best, passing = table.ranking[0], [[texts[first], texts[last]] for first, last in runs]
    whole = f"from {texts[0]} to {texts[-1]}"
    if not runs:
        nearest = f"The nearest is {texts[best]}, which {reason(table.rows[best])}."
        headline = f"Nothing closes with {key} {whole}. {nearest}"
    elif not edges:
        fix = "" if wording.eclipse_text(table.rows[best]) else ": widen the range"
        headline = f"Every {key} tried, {whole}, closes{fix}."
    else:
        beyond = [f"At {texts[k]} it {reason(table.rows[k])}." for _, k in edges[:2]]
        headline = " ".join([_where_it_closes(key, limits, passing), *beyond])
    answers = [inside for inside, _ in edges] or [best]
    if runs:
        row = table.rows[answers[0]]
        headline = wording.eclipse_text(row) + headline
        headline += wording.caveat_text(row, f"At {texts[answers[0]]} it")
    shown = sorted({0, len(texts) - 1, best, *(k for edge in edges for k in edge)})
    note = (
        f"{counted(scanned, 'value')} were scanned, and {len(texts) - scanned} more tried "
        "between them. A window narrower than the scan's step can be missed."
    )
    listing = wording.case_list("Limits and ends", table, shown, metrics, note)
    blocks: list[Table | Chart] = [*grid_charts(table, metrics), listing, *wording.troubles(table)]
    details = {
        "input": key,
        "unit": span.scale.unit,
        "limits": limits,
        "passing": passing,
        "nearest": None if runs else case_entry(table, best, metrics),
    }
    closes = all(table.rows[k].closes for k in answers)
    return Answer(bool(runs), closes, table, details, [Section("Size", headline, blocks)])


def _where_it_closes(key: str, limits: list[dict[str, Any]], passing: list[list[str]]) -> str:
    if len(limits) == 1:
        return f"The {limits[0]['side']} {key} that closes is {limits[0]['passes_at']}."
    spans = " and ".join(f"from {first} to {last}" for first, last in passing)
    warning = (
        " It fails in between, so a larger value is not always better." if len(passing) > 1 else ""
    )
    return f"The design closes with {key} {spans}.{warning}"
