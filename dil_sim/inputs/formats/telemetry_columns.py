"""The times and the known columns of a telemetry table, as numbers in order of time."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.errors import InputError, Where
from dil_sim.inputs.errors import Invalid, quoted, suggestion
from dil_sim.inputs.formats.dates import parse_instant
from dil_sim.inputs.formats.quantities import parse_number, split_quantity, to_si
from dil_sim.inputs.formats.tables import Table, find_table, parse_sheets
from dil_sim.inputs.formats.telemetry_headings import (
    UNITS,
    Meaning,
    is_unit_of,
    meaning,
    words_and_unit,
)
from dil_sim.inputs.formats.text import read_bytes, refusal

IGNORE = "ignore"
_ROWS_SEARCHED = 100
_UNIX_S = (9e8, 4.2e9)  # 1998 to 2103
_POSSIBLE = {
    "voltage": (-1, 200),
    "current": (-50, 50),
    "power": (-900, 900),
    "temperature": (-200, 200),
    "fraction": (0, 1.05),
    "flag": (0, 1),
}
"""What a small satellite can report. A value beyond it is a fill value, or is in another unit."""
_FLAGS = {"true": "1", "yes": "1", "false": "0", "no": "0"}


@dataclass(frozen=True)
class Column:
    """A column whose heading is understood. Its `values` are NaN where there is none."""

    heading: str
    meaning: Meaning
    values: Array


@dataclass(frozen=True)
class Columns:
    """A telemetry table. `t_s` is Unix time if it `is_utc`. `others` are the unread headings."""

    t_s: Array
    is_utc: bool
    time_headings: list[str]
    columns: list[Column]
    others: list[str]
    notes: list[str]


def read_columns(path: Path, renamed: Mapping[str, str]) -> Columns:
    """Read a table. `renamed` gives headings that are understood, in place of the file's own."""
    table = _table(path, renamed)
    headings = {key: table.header.cells[i] for key, i in table.columns.items()}
    meanings = {
        key: found
        for key, heading in headings.items()
        if (found := meaning(renamed.get(heading, heading), table.units[key]))
    }
    records = [table.record(row) for row in table.rows]
    notes: list[str] = []
    clocks = {key: each for key, each in meanings.items() if each.subject == "time"}
    keys = _time_keys(clocks, records)
    t_s, is_utc = _times(table, records, keys, clocks[keys[0]].unit, notes)
    order = np.argsort(t_s, kind="stable")[: np.count_nonzero(np.isfinite(t_s))]
    if np.any(np.diff(order) < 0):
        notes.append("The rows were not in order of time, and have been sorted.")
    columns = []
    for key, each in meanings.items():
        if key not in clocks:
            cells = [record.get(key, "") for record in records]
            values = _values(table, headings[key], each, cells, notes)[order]
            columns += [Column(headings[key], each, values)] * bool(np.isfinite(values).any())
    times = [headings[key] for key in keys]
    read = {*times, *(column.heading for column in columns)}
    others = [cell for cell in table.header.cells if cell and cell not in read]
    return Columns(t_s[order], is_utc, times, columns, others, notes)


def _table(path: Path, renamed: Mapping[str, str]) -> Table:
    """The table under the first row that has a heading for time."""
    for heading, name in renamed.items():
        if name != IGNORE and meaning(name) is None:
            fix = f"Write one such as 'battery voltage (mV)' or 'time (s)', or {IGNORE}."
            where = Where(f"--column {heading}")
            raise InputError(f"{quoted(name)} is not a known heading.", fix, where)
    file = str(path)
    sheets = parse_sheets(read_bytes(path), file)
    for row in (row for sheet in sheets for row in islice(sheet.rows, _ROWS_SEARCHED)):
        meanings = {cell: meaning(renamed.get(cell, cell)) for cell in row.cells if cell}
        times = [cell for cell, each in meanings.items() if each and each.subject == "time"]
        if times and sum(not cell[0].isdigit() for cell in meanings) > 1:
            break
    else:
        fix = "Head one 'time (UTC)' or 'time (s)', or name it: --column 'HEADING=time (s)'."
        raise refusal(file, "There is no header with a column of times and one of values.", fix)
    if missing := [heading for heading in renamed if heading not in meanings]:
        message = f"No column is headed {quoted(missing[0])}."
        raise refusal(file, message, suggestion(missing[0], list(meanings)), row.line)

    def split(heading: str) -> tuple[str, str]:
        written = heading if heading in meanings else heading.rpartition(" (")[0]
        return written, words_and_unit(heading)[1]

    keys = {f"the column {c}": [c] for c, m in meanings.items() if m or row.cells.count(c) == 1}
    return find_table(sheets, file, keys, [f"the column {times[0]}"], split)


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[\d,]*\.?\d*(e[-+]?\d+)?( ?(m?s|min|h|d))?", cell, re.I))


def _time_keys(clocks: Mapping[str, Meaning], records: list[dict[str, str]]) -> list[str]:
    """The column that gives the time, UTC for choice; or a date's and a time of day's."""
    first = {key: next((r[key] for r in records if key in r), "") for key in clocks}
    of_day = [key for key, cell in first.items() if re.match(r"\d\d?:\d\d", cell)]
    dated = [key for key, cell in first.items() if key not in of_day and not _is_number(cell)]
    if stamps := [key for key in dated if re.search(r":|\dT\d", first[key])]:
        return stamps[:1]
    if dated and of_day:
        return [dated[0], of_day[0]]
    return [next((key for key in clocks if first[key] and key not in dated), next(iter(clocks)))]


def _times(
    table: Table, records: list[dict[str, str]], keys: list[str], unit: str, notes: list[str]
) -> tuple[Array, bool]:
    cells = [" ".join(r[key] for key in keys) if {*keys} <= {*r} else "" for r in records]
    if len(set(cells) - {""}) < 2:
        raise refusal(table.file, "There are fewer than two times.", "Give more rows.")
    is_elapsed = _is_number(next(cell for cell in cells if cell))
    unit = "" if unit.lower() in ("utc", "unix") else unit
    t_s = np.full(len(cells), np.nan)
    for k, cell in enumerate(cells):
        try:
            if cell and is_elapsed:
                t_s[k] = _number(cell, unit or "s", "s", table.decimal)
            elif cell:
                t_s[k] = parse_instant(cell).timestamp()
        except Invalid as error:
            raise InputError(error.message, error.fix, table.where(table.rows[k])) from None
    if blank := cells.count(""):
        notes.append(f"Rows with no time are left out: {blank:,}.")
    is_unix = is_elapsed and _UNIX_S[0] < np.nanmin(t_s) < _UNIX_S[1]
    if is_unix:
        notes.append("The times are taken as Unix time, in UTC.")
    elif is_elapsed and not unit:
        notes.append("The times have no unit in their heading. Bare numbers are taken as seconds.")
    return t_s, bool(is_unix or not is_elapsed)


def _number(cell: str, unit: str, wanted: str, decimal: str | None) -> float:
    """A cell in the `wanted` unit. Its own unit, if it has one, comes before the column's."""
    number, own = split_quantity(cell.removeprefix("'"), decimal) or (parse_number(cell), "")
    unit = own or unit
    if unit == wanted:
        return number
    if not is_unit_of(unit, wanted):
        raise Invalid(f"{quoted(unit)} cannot be converted to {wanted}.", f"Give it in {wanted}.")
    return to_si(number, unit) - to_si(0, wanted)


def _values(table: Table, heading: str, of: Meaning, cells: list[str], notes: list[str]) -> Array:
    """A column's numbers. A few cells that cannot be read are gaps; most of them are an error."""
    wanted, (low, high) = UNITS.get(of.quantity, ""), _POSSIBLE[of.quantity]
    values, faults = np.full(len(cells), np.nan), []
    if of.unit and not is_unit_of(of.unit, wanted):
        notes.append(f"{quoted(heading)} is not used: {quoted(of.unit)} is the wrong kind of unit.")
        return values
    for k, cell in enumerate(cells):
        if cell.lower() in ("", "nan"):
            continue
        try:
            value = _number(
                _FLAGS.get(cell.lower(), cell), of.unit or wanted, wanted, table.decimal
            )
        except Invalid:
            value = math.nan
        if low <= value <= high:
            values[k] = value
        else:
            faults.append(k)
    if faults:
        cell, line = quoted(cells[faults[0]]), table.rows[faults[0]].line
        if len(faults) > np.count_nonzero(np.isfinite(values)):
            message = f"{cell} under {quoted(heading)} is not a likely {of.quantity}."
            fix = f"Put its unit in the heading, or leave it out: --column '{heading}={IGNORE}'."
            raise refusal(table.file, message, fix, line)
        what = f"Cells under {quoted(heading)} with an unlikely {of.quantity} are left out"
        notes.append(f"{what}: {len(faults):,}, such as {cell} on line {line}.")
    if wanted and not of.unit and any(cell[-1:].isdigit() for cell in cells):
        notes.append(f"{quoted(heading)} has no unit, and is taken to be in {wanted}.")
    return values
