"""Sort the rows of a table into parts, sections and totals."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from dil_sim.errors import InputError
from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer.choices import Question, as_typed, question
from dil_sim.inputs.catalog.importer.entries import ORBIT_S, Entry, mode_lengths_s, read_entry
from dil_sim.inputs.catalog.importer.kinds import kind_in
from dil_sim.inputs.catalog.importer.merged import copies
from dil_sim.inputs.catalog.importer.subtotals import (
    GRAND_TOTAL,
    MARGIN,
    is_sum,
    leading_sums,
    number,
    trailing_sums,
    unnamed_sums,
)
from dil_sim.inputs.catalog.importer.table import Table, cell_at, is_blank, is_figure, state_of
from dil_sim.inputs.errors import InputErrors, Invalid, quoted
from dil_sim.inputs.formats.quantities import split_quantity
from dil_sim.inputs.formats.sheets import Row
from dil_sim.inputs.formats.tables import words_of

_SECTION, _TOTAL, _RESULT = "a section heading", "a total or a margin", "a result, not a part"
_TIME_IN_MODE = (
    r"(mode |orbit )?(duration|time|share|fraction|duty cycle)\b(?! of flight).*|of (orbit|time)"
)
_SOURCES = r"((solar|power|energy) )*(generation|sources)|solar (panels|arrays?)"
_PANEL_PLACES = r"[pm]?[xyz]|top|bottom|sides?|body|faces?|nadir|zenith|deploy\w+|panels?"
_CHOSEN = r"included?|selected|fitted|installed|in use|used?|baseline|enabled?"
_RESULTS = re.compile(
    r"((orbit|orbital|average|avg|mean|peak|max|maximum|net|available|required|remaining|allowed"
    r"|allowable|power|energy|mass|dry|wet|consumption|consumed|generated|generation|balance|budget"
    r"|limit|target|allocation|requirement|difference|surplus|period|eclipse|time|efficiency|per|in"
    r"|oap|input|harvested|m?wh?|k?g|min)\b ?)+"
    r"|(.* )?(capacity|efficiency|voltage|area|dod|depth of discharge|soc|state of charge"
    r"|temperature)( (m?[wa]h|v|cm2|m2|c|bol|eol))*"
    r"|(.* )?(limit|allowed|allowable|allocation|requirement)( (mass|power|\d+u|k?g|m?w))*"
    r"|(launch|lift ?off) (mass|weight)( k?g)?|battery (dis)?charge( power)?( m?w)?"
)


@dataclass(frozen=True)
class Skipped:
    """A row that lists no part, and the reason."""

    line: int
    text: str
    reason: str


@dataclass(frozen=True)
class Sum:
    """A row of totals, and the number of parts above it."""

    row: Row
    parts_above: int
    is_grand: bool


@dataclass
class Reading:
    """The rows of a table, sorted. `shares` is any fraction of time given for each mode."""

    table: Table
    entries: list[Entry] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    sums: list[Sum] = field(default_factory=list)
    shares: dict[str, float] = field(default_factory=dict)

    def skip(self, row: Row, reason: str) -> None:
        text = " | ".join(dict.fromkeys(filter(None, row.cells)))
        self.skipped.append(Skipped(row.line, text, reason))


def read_rows(table: Table) -> Reading:
    """The parts in the rows below a header."""
    reading, errors, section, name = Reading(table), InputErrors(), "", ""
    for row in table.above:
        reading.skip(row, "above the header")
        title = _label(table, row)
        section = title if names_a_mode(title) or re.fullmatch(_SOURCES, words_of(title)) else ""
    rows = list(zip(table.body, _reasons(table), strict=True))
    repeated = copies(table, [row for row, reason in rows if reason is None])
    for row, reason in rows:
        words = _words(table, row)
        if reason is None:
            section = _cell(table, row, "subsystem") or section
            name = table.name(row) or (name if _cell(table, row, "in_mode") else _label(table, row))
            with errors.gathering(table.where(row)):
                _check_row(table, row, name)
                reading.entries.append(
                    _entry(table, row, name, section, repeated.get(row.line, ()))
                )
            continue
        reading.skip(row, reason)
        if reason == _SECTION:
            section = _label(table, row)
        elif reason == _TOTAL and not h.has(rf"{MARGIN}|energy|m?wh|generat\w+|available", words):
            is_grand = bool(GRAND_TOTAL.fullmatch(words))
            reading.sums.append(Sum(row, len(reading.entries), is_grand))
        elif table.modes and re.fullmatch(_TIME_IN_MODE, words):
            reading.shares = reading.shares or _shares(table, row)
    errors.raise_any()
    _weigh_once(reading.entries)
    lengths_s = mode_lengths_s(table) if reading.entries else {}
    if not reading.shares and "eclipse" not in lengths_s:
        reading.shares = {mode: s / sum(lengths_s.values()) for mode, s in lengths_s.items()}
    return reading


def _entry(table: Table, row: Row, name: str, section: str, repeated: Collection[int]) -> Entry:
    cells = ["0" if index in repeated else cell for index, cell in enumerate(row.cells)]
    entry = read_entry(table, row._replace(cells=cells), name, section)
    for index in sorted(repeated):
        heading = quoted(table.columns[index].heading)
        entry.notes.append(f"Its cell under {heading} is merged, and is counted in the row above.")
    if row.line in table.sheet.hidden and not table.is_turned:
        skip = as_typed(("--row", f"{table.row_key(row)}=skip"))
        entry.notes.append(f"Its row is hidden, but is read. To leave it out, add {skip}")
    return entry


def _weigh_once(entries: list[Entry]) -> None:
    """Drop a mass that repeats for each state of a part, as in `Radio (TX)` and `Radio (RX)`."""
    first: dict[tuple[str, str, str], Entry] = {}
    for entry in entries:
        found = re.fullmatch(
            rf"(.+?) ?(?:\(|- |, )({h.STATE_NAMES})( mode)?\)?", entry.name.lower()
        )
        for key in (key for key in h.MASSES if found and key in entry.values):
            other = first.setdefault((found[1] if found else "", key, entry.values[key]), entry)
            if other.name != entry.name:
                entry.values[key] = "0 g"
                entry.notes.append(f"Its mass is counted once, under {quoted(other.name)}.")


def names_a_mode(text: str) -> bool:
    """Whether a section's heading is that of a mode, such as `Safe mode`."""
    return len(text) < 40 and h.has("mode|phase", words_of(text)) and bool(h.mode_in(text))


def _cell(table: Table, row: Row, key: str) -> str:
    cell = cell_at(row, table.used[key].index) if key in table.used else ""
    return "" if is_blank(cell) else cell


def _label(table: Table, row: Row) -> str:
    texts = (cell for cell in row.cells[: len(table.columns)] if cell and not is_figure(cell))
    first = next(texts, "")
    return table.name(row) or ("" if is_blank(first) else first)


def _words(table: Table, row: Row) -> str:
    return words_of(_label(table, row))


def _has_figures(table: Table, row: Row, zeros_too: bool = True) -> bool:
    columns = (c for c in table.columns if c.is_read and (c.field in h.QUANTITIES or c.mode))
    cells = (cell_at(row, column.index) for column in columns)
    return any(
        not is_blank(cell) and (zeros_too or not re.fullmatch(r"0([.,]0*)?( ?\D+)?", cell))
        for cell in cells
        if cell != _label(table, row)
    )


def _row_question(table: Table, row: Row, message: str, as_part: str = "") -> Question:
    answers = {as_part: "part", "Leave the row out": "skip"}
    options = {
        text: [("--row", f"{table.row_key(row)}={v}")] for text, v in answers.items() if text
    }
    return question(message, table.where(row), options)


def _said(table: Table, row: Row) -> str | None:
    return table.said_of_cell("--row", table.row_key(row))


def _check_row(table: Table, row: Row, name: str) -> None:
    if not name and not _said(table, row):
        message = "The row has values but no name."
        raise InputError(_row_question(table, row, message, "It is a part"))
    extra = cell_at(row, len(table.columns))
    if not table.sheet.name and extra.isdigit() and len(table.figures(len(table.columns))) < 3:
        message = f"The row has {len(row.cells)} cells, but the header has {len(table.columns)}."
        raise Invalid(message, "Put quotes around a cell that holds a comma.")


def _reasons(table: Table) -> list[str | None]:
    """Why each row is skipped; None for a part."""
    reasons = [_reason(table, index) for index in range(len(table.body))]
    for index in unnamed_sums(table, [reason is None for reason in reasons]):
        reasons[index] = _TOTAL
    grand = [i for i, row in enumerate(table.body) if GRAND_TOTAL.fullmatch(_words(table, row))]
    parts = [i for i, reason in enumerate(reasons) if reason is None]
    doubts, leading = [], leading_sums(table, parts, grand)
    trailing = {} if any(leading.values()) else trailing_sums(table, parts, grand)
    for index, is_sure in (trailing if any(trailing.values()) else trailing | leading).items():
        row = table.body[index]
        reasons[index], side = (_TOTAL, "above") if index in trailing else (_SECTION, "below")
        if not is_sure:
            message = (
                f"{quoted(_label(table, row))} may be a part, or the sum of what is {side} it."
            )
            doubts.append((index, _row_question(table, row, message, "It is a part")))
    doubts += _mark_the_end(table, reasons, grand)
    if unsettled := [d for index, d in doubts if not _said(table, table.body[index])]:
        raise InputError(unsettled)
    said = {"part": None, "skip": "as --row asks"}
    return [
        said.get(_said(table, r) or "", why) for r, why in zip(table.body, reasons, strict=True)
    ]


def _reason(table: Table, index: int) -> str | None:
    row = table.body[index]
    words = _words(table, row)
    if any(row.cells == other.cells for other in table.header):
        return "the header again"
    if is_sum(words) or is_sum(words_of(_cell(table, row, "subsystem"))):
        return _TOTAL
    for column in table.columns:
        is_off = column.field is None and state_of(cell_at(row, column.index)) == "off"
        if is_off and re.fullmatch(_CHOSEN, words_of(column.heading)):
            return f"ruled out under {quoted(column.heading)}"
    if _has_figures(table, row, zeros_too=bool(table.name(row))):
        is_time = table.modes and re.fullmatch(_TIME_IN_MODE, words)
        has_mass = any(_cell(table, row, key) for key in h.MASSES) and kind_in(words)
        is_result = _RESULTS.fullmatch(words) and words not in ("power", "mass") and not has_mass
        return _RESULT if is_time or is_result else None
    if not words:
        return "no part in it"
    texts = [cell for cell in row.cells[: len(table.columns)] if cell]
    if len(set(texts)) > 1:
        return None if table.name(row) else "no part in it"
    if (
        len(words.split()) > 6
        or re.match(r"(notes?|nb|source)\b|all ", words)
        or texts[0][0] == "*"
    ):
        return "a note"
    below = [_label(table, other) for other in table.body[index + 1 : index + 2]]
    kind = kind_in(words)
    is_group = words.endswith("s") and kind in map(kind_in, below)
    if kind == "solar_panel" and below and not kind_in(below[0]):
        is_group = h.has(_PANEL_PLACES, words_of(below[0]))
    is_part = texts == [table.name(row)] and kind and not is_group and not names_a_mode(words)
    return None if is_part and not re.fullmatch(h.SUBSYSTEMS, words) else _SECTION


def _mark_the_end(
    table: Table, reasons: list[str | None], totals: list[int]
) -> list[tuple[int, Question]]:
    """Mark the rows below the last total, where limits and notes stand. Ask about any part."""
    if not totals or table.is_turned or None not in reasons[: totals[-1]]:
        return []
    below = range(totals[-1] + 1, len(table.body))
    for after in (table.body[index] for index in below[:1]):
        is_section = reasons[below[0]] == _SECTION
        section = _label(table, after) if is_section else _cell(table, after, "subsystem")
        if re.fullmatch(h.SUBSYSTEMS, words_of(section)) or names_a_mode(section):
            return []
    doubts = []
    for index in below:
        row = table.body[index]
        is_figure_of = h.has(r"capacity|area|efficiency|dod|depth|voltage|size", _words(table, row))
        is_hardware = kind_in(table.name(row)) and not is_figure_of
        if reasons[index] is None and is_hardware and _has_figures(table, row):
            message = f"{quoted(table.name(row))} looks like a part, but is below the total."
            doubts.append((index, _row_question(table, row, message, "It is a part")))
        reasons[index] = reasons[index] if reasons[index] == _RESULT else "below the total"
    return doubts


def _shares(table: Table, row: Row) -> dict[str, float]:
    """The fraction of time in each mode, from a row of times or percentages in any one unit."""
    times: dict[str, float] = {}
    for column in (c for c in table.columns if c.mode):
        cell = cell_at(row, column.index)
        if is_figure(cell) and (parts := split_quantity(cell, table.decimal)):
            is_time = parts[1] in ("s", "min", "h")
            as_time = replace(column, field="on_time")
            times.setdefault(
                column.mode, number(table, row, as_time) / ORBIT_S if is_time else parts[0]
            )
    total = sum(times.values())
    return {mode: time / total for mode, time in times.items()} if total > 0 else {}
