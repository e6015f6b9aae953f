"""Settle whether a figure is for one unit or the whole line, and check the sheet's own totals."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer.choices import Question, question
from dil_sim.inputs.catalog.importer.entries import Entry, divided
from dil_sim.inputs.catalog.importer.modes import mode_powers_w
from dil_sim.inputs.catalog.importer.rows import Reading, Sum
from dil_sim.inputs.catalog.importer.subtotals import SUMMED, number
from dil_sim.inputs.catalog.importer.table import Column, cell_at
from dil_sim.inputs.errors import Invalid, listed, quoted
from dil_sim.inputs.formats.quantities import split_quantity
from dil_sim.inputs.formats.tables import words_of

_TOLERANCE = 2e-3


@dataclass(frozen=True)
class Total:
    """The sum of a column over the imported parts, beside the sheet's own if it has one."""

    heading: str
    unit: str
    imported: float
    sheet: float | None
    agrees: bool


@dataclass(frozen=True)
class Settled:
    """What was decided, what must be asked, and what is taken as usual but may be asked."""

    notes: list[str]
    needed: list[Question]
    optional: list[Question]


def settle(reading: Reading) -> Settled:
    """Make every figure that of one unit, except in the columns headed as totals."""
    table, settled = reading.table, Settled([], [], [])
    many = [entry for entry in reading.entries if entry.count > 1]
    columns = [c for c in table.columns if c.field in SUMMED and c.field not in h.LINE_TOTALS]
    bases = {column: _basis(reading, column) for column in columns}
    for family in dict.fromkeys(map(_family, columns)):
        own = [c for c in columns if _family(c) == family]
        # An average is often of the whole line where the other powers are not.
        shown = {bases[c] for c in own if c.field != "mean_power" and not _is_unused(c, own)} - {
            None
        }
        shared = shown.pop() if len(shown) == 1 else None
        own = [c for c in own if any(_value(entry, c) for entry in many)]
        for column in (c for c in own if (bases[c] or shared) == "line"):
            settled.notes.append(f"{quoted(column.heading)} is read as for the whole line.")
            for figures, entry in ((e.figures(column.mode), e) for e in many if _value(e, column)):
                figures[column.field or ""] = divided(figures[column.field or ""], entry.count)
        if unsettled := [c for c in own if not (bases[c] or shared)]:
            _ask(reading, unsettled, settled)
    return settled


def _ask(reading: Reading, columns: list[Column], settled: Settled) -> None:
    table = reading.table
    many = [e for e in reading.entries if e.count > 1 and any(_value(e, c) for c in columns)]
    names = listed(quoted(column.heading) for column in columns)
    # Beside a column of quantities, a figure is by custom for one unit.
    is_disputed = any("line" in _total_votes(reading, column) for column in columns)
    is_usual = all(entry.count_from == "column" for entry in many) and not is_disputed
    if is_usual or columns[0].field == "cost":
        settled.notes.append(f"{names}: read as for one unit, and multiplied by the count.")
        questions = settled.optional
    else:
        questions = settled.needed
    message = (
        f"Is the value under {names} for one {quoted(many[0].name)}, or for all {many[0].count}?"
    )
    answers = {
        text: [("--per", f"{table.key(column)}={basis}") for column in columns]
        for text, basis in (("For one unit", "unit"), ("For the whole line", "line"))
    }
    questions.append(question(message, many[0].where, answers))


def _is_unused(column: Column, others: list[Column]) -> bool:
    """Whether a column of currents has one of powers beside it."""
    return any((f"{c.field}_current", c.mode) == (column.field, column.mode) for c in others)


def _family(column: Column) -> str:
    return "power" if column.field in (*h.DRAWS, "peak_power") else column.field or ""


def _value(entry: Entry, column: Column) -> float:
    return entry.si(column.field or "", column.mode)


def _basis(reading: Reading, column: Column) -> str | None:
    """`unit` or `line`, where the user, the heading or the sheet's own arithmetic says which."""
    table = reading.table
    if said := table.said("--per", column.index, [c.heading for c in table.columns]):
        return said
    if h.has("each|unit|ea|piece|single", words_of(column.heading)):
        return "unit"
    votes = {*_row_votes(reading, column)}
    if not votes:
        votes = {*_total_votes(reading, column)} - (
            {"line"} if _sums_every_column(reading) else set()
        )
    return votes.pop() if len(votes) == 1 else None


def _sums_every_column(reading: Reading) -> bool:
    """Whether a total adds up the counts too, as one copied across a row does, right or wrong."""
    counts = reading.table.used.get("count")
    return bool(counts and any(number(reading.table, total.row, counts) for total in reading.sums))


def _row_votes(reading: Reading, column: Column) -> Iterator[str]:
    """What the other figures of a row show: a line's total, or the terms of a product."""
    for entry in (e for e in reading.entries if e.count > 1 and _value(e, column)):
        value, mode = _value(entry, column), column.mode
        duty = entry.si("duty", mode) or 1.0
        for total in (key for key, each in h.LINE_TOTALS.items() if each == column.field):
            if any(_close(value * entry.count * f, entry.si(total, mode)) for f in (1, duty)):
                yield "unit"
        working_w = entry.si("active", mode) or entry.si("active") or entry.si("peak")
        of_one = {
            "active": entry.si("voltage") * entry.si("active_current", mode),
            "mean_power": working_w * duty,
        }.get(column.field or "", 0.0)
        if _close(of_one * entry.count, value):
            yield "line"
        line_w = value * entry.si("voltage") * entry.count
        if column.field == "active_current" and _close(line_w, entry.si("active", mode)):
            yield "unit"
        if column.field in ("active", "peak") and _close(
            value * duty * entry.count, entry.si("mean_power", mode)
        ):
            yield "unit"


def _total_votes(reading: Reading, column: Column) -> Iterator[str]:
    start = 0
    for total in reading.sums:
        scopes = reading.entries[start : total.parts_above], reading.entries[: total.parts_above]
        start = total.parts_above
        for entries in (*scopes, reading.entries):
            fits = [
                basis
                for basis in ("unit", "line")
                if any(_is(s, reading, total, column) for s in _sums(entries, column, basis))
            ]
            if fits:
                yield from fits[:1] if len(fits) == 1 else ()
                break


def _sums(entries: list[Entry], column: Column, basis: str) -> list[float]:
    """The ways to add up a column: of loads or of all, with duty cycles or without."""
    is_power = column.field in h.DRAWS

    def term(entry: Entry, by_duty: bool) -> float:
        has_duty = by_duty and is_power and "duty" in entry.figures(column.mode)
        duty = entry.si("duty", column.mode) if has_duty else 1.0
        return _value(entry, column) * (entry.count if basis == "unit" else 1) * duty

    loads = [entry for entry in entries if not (is_power and entry.generates)]
    sums = [sum(term(e, d) for e in group) for group in (loads, entries) for d in (False, True)]
    return [*sums, abs(2 * sums[0] - sums[2])]  # the last is the loads minus the generation


def _close(one: float, other: float) -> bool:
    return other > 0 and math.isclose(one, other, rel_tol=_TOLERANCE)


def _is(value: float, reading: Reading, total: Sum, column: Column) -> bool:
    """Whether a value is a stated total, to the decimals that the total shows."""
    stated, cell = number(reading.table, total.row, column), cell_at(total.row, column.index)
    if not stated or not (decimals := re.search(r"[.,](\d+)", cell)):
        return _close(value, stated)
    shown = (split_quantity(cell, reading.table.decimal) or (0, ""))[0] or math.inf
    return (
        _close(value, stated) or abs(value - stated) <= stated / shown / 10 ** len(decimals[1]) / 2
    )


def compare(reading: Reading) -> Iterator[Total]:
    """Each column's sum beside the sheet's total. The figures must have been settled."""
    table = reading.table
    for column in (c for c in table.columns if c.field in SUMMED and "cost" not in c.field):
        ours = _sums(reading.entries, column, "line" if column.field in h.LINE_TOTALS else "unit")
        sums = [total for total in reading.sums if number(table, total.row, column)]
        grand = [total for total in sums if total.is_grand]
        values = [number(table, total.row, column) for total in grand or sums]
        covers_all = bool(sums) and sums[-1].parts_above == len(reading.entries)
        pairs = [
            (value, number(table, total.row, column))
            for value in ours
            for total in sums
            if _is(value, reading, total, column)
        ] + [(value, sum(values)) for value in ours if _close(value, sum(values))]
        stated = (values[-1] if grand else sum(values)) if covers_all or len(grand) == 1 else None
        imported, stated = pairs[0] if pairs else (ours[0], stated)
        if imported or stated:
            unit = h.QUANTITIES[column.field or ""].unit
            yield Total(column.heading, unit, imported, stated, bool(pairs) or stated is None)
    yield from _mode_totals(reading)


def _mode_totals(reading: Reading) -> Iterator[Total]:
    """Each mode's power beside the total below its column of states or duty cycles."""
    table, power = reading.table, reading.table.used.get("active")
    grand = [total for total in reading.sums if total.is_grand][:1]
    if not power or any(c.mode and c.field in h.DRAWS for c in table.columns):
        return
    loads = [entry for entry in reading.entries if not entry.generates]
    for total, column in product(grand, (c for c in table.columns if c.field in ("state", "duty"))):
        as_power = replace(power, index=column.index)
        if not column.mode or not (stated := number(table, total.row, as_power)):
            continue
        with suppress(Invalid):  # a current with no voltage is refused later, with its line
            ours = sum(mode_powers_w(e).get(column.mode, e.si("active")) * e.count for e in loads)
            agrees = _is(ours, reading, total, as_power)
            if agrees or not _is_tally(loads, column, cell_at(total.row, column.index)):
                yield Total(column.heading, "W", ours, stated, agrees)


def _is_tally(entries: list[Entry], column: Column, cell: str) -> bool:
    """Whether a total only adds up the marks or the duty cycles above it."""
    marks = sum(entry.figures(column.mode).get("state") == "on" for entry in entries)
    tally = marks + sum(entry.si("duty", column.mode) for entry in entries)
    shown = (split_quantity(cell) or (0.0, ""))[0]
    return _close(tally, shown) or _close(100 * tally, shown)


def line_total_notes(reading: Reading) -> Iterator[str]:
    """A note on each row whose own total is not its figure times its count."""
    for entry in reading.entries:
        for total, each in list(h.LINE_TOTALS.items())[::2]:
            ours, stated = entry.si(each) * entry.count, entry.si(total)
            both = (ours, ours * entry.si("duty"))
            if ours and stated and not any(math.isclose(v, stated, rel_tol=0.02) for v in both):
                yield (
                    f"{quoted(entry.name)} is read as {entry.count} x {entry.values[each]}, but "
                    f"its row's total is {entry.values[total]}."
                )
