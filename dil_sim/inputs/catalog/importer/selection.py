"""Choose which of a file's tables to read."""

import re
from collections.abc import Sequence
from itertools import combinations

from openpyxl.utils import column_index_from_string

from dil_sim.errors import InputError, Where
from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer.choices import Choices, Option, question
from dil_sim.inputs.catalog.importer.kinds import kind_in
from dil_sim.inputs.catalog.importer.layout import cut, find_tables
from dil_sim.inputs.catalog.importer.subtotals import is_sum
from dil_sim.inputs.catalog.importer.table import Table, is_figure
from dil_sim.inputs.catalog.library import Draft
from dil_sim.inputs.errors import listed, quoted, suggestion
from dil_sim.inputs.formats.sheets import Sheet
from dil_sim.inputs.formats.tables import is_workbook, parse_sheets, words_of
from dil_sim.inputs.formats.workbooks import sheet_names

_RANGE = re.compile(r"(?:(.+)!)?\$?([A-Z]{1,3})\$?(\d{0,7}):\$?([A-Z]{1,3})\$?(\d{0,7})", re.I)


def tables_of(source: Draft, choices: Choices) -> tuple[list[Table], list[Table]]:
    """Every table that was found, and those of them to read."""
    file, found = str(source.path), []
    ranges = [_range(text) for text in dict.fromkeys(choices.ranges)]
    named = [(r[1] or "").strip("'") for r in ranges]
    sheets = _sheets(source, [*choices.sheets, *filter(None, named)])
    for each, name in zip(ranges, named, strict=True):
        left, right = sorted(column_index_from_string(each[n].upper()) for n in (2, 4))
        for sheet in (s for s in sheets if s.name.lower() == name.lower() or not name):
            top, bottom = int(each[3] or 1), int(each[5] or 10**7)
            rows = cut([row for row in sheet.rows if top <= row.line <= bottom], left - 1, right)
            titles = [row for row in sheet.rows if top - 3 <= row.line < top]
            titles = [r for r in cut(titles, left - 1, right) if len(set(r.cells) - {""}) == 1]
            found += find_tables(file, sheet, [*titles, *rows] if rows else [], choices)
    if not ranges:
        found = [t for sheet in sheets for t in find_tables(file, sheet, sheet.rows, choices)]
    if not found:
        fix = "Head the columns as in 'Component, Qty, Mass (g), Power (W)', or use --column."
        raise InputError("No row looks like the header of a parts list.", fix, Where(file))
    return found, found if ranges and all(named or [not sheets[1:]]) else _chosen(found, choices)


def _range(text: str) -> re.Match[str]:
    if match := _RANGE.fullmatch(text.strip()):
        return match
    fix = "Write it as in --range B4:F20, or --range 'Power!B4:F20'."
    raise InputError(f"{quoted(text)} is not a range of cells.", fix, Where("--range"))


def _sheets(source: Draft, wanted: Sequence[str]) -> list[Sheet]:
    data, file = source.content, str(source.path)
    names = sheet_names(data, file) if is_workbook(data) and data.startswith(b"PK") else []
    for name in wanted:
        if name.lower() not in map(str.lower, names):
            message = f"There is no sheet {quoted(name)}."
            raise InputError(message, suggestion(name, names), Where("--sheet"))
    try:
        return parse_sheets(data, file, [n for n in names if n.lower() in map(str.lower, wanted)])
    except InputError as error:
        if wanted or len(names) < 2 or "limit" not in str(error):
            raise
        answers = {f"Read only {quoted(name)}": [("--sheet", name)] for name in names}
        raise InputError(question(error.problems[0].message, Where(file), answers)) from None


def _chosen(found: list[Table], choices: Choices) -> list[Table]:
    """The tables of parts, if they fit together as one bill of materials."""
    tables = found
    for is_wanted in (_has_names, _has_figures, _is_a_budget, _names_hardware):
        tables = list(filter(is_wanted, tables)) or tables
    if detailed := list(filter(_is_detailed, tables)):  # a summary stays if it alone gives a figure
        given = {topic for table in detailed for topic in table.gives}
        tables = [table for table in tables if _is_detailed(table) or table.gives - given]
    if not any(_clash(*pair, len(choices.sheets) > 1) for pair in combinations(tables, 2)):
        return tables
    answers: dict[str, list[Option]] = {}
    for table in tables:
        group = [table]
        for other in tables:
            if not any(other is t or _clash(t, other, False) for t in group):
                group.append(other)
        group.sort(key=lambda t: t.place)
        answers[" with ".join(map(summary, group))] = [("--range", t.place) for t in group]
    if not any(_names(a) & _names(b) for a, b in combinations(tables, 2)):
        answers["All of them"] = [("--range", table.place) for table in tables]
    sheets = list(dict.fromkeys(table.sheet.name for table in tables))
    where = f", on {listed(map(quoted, sheets))}" if any(sheets) else ""
    message = f"Several tables could give the same values{where}."
    raise InputError(question(message, Where(found[0].file), answers))


def summary(table: Table) -> str:
    """A table's place, and what it states."""
    return f"{table.place} ({', '.join(sorted(table.gives)) or 'no mass or power'})"


def _names(table: Table) -> set[str]:
    rows = (row for row in table.body if any(map(is_figure, row.cells)) or table.modes)
    names = {words_of(table.name(row)) for row in rows}
    return {name for name in names if name and not is_sum(name)}


def _has_names(table: Table) -> bool:
    return "name" in table.used


def _has_figures(table: Table) -> bool:
    return bool(_names(table))


def _is_a_budget(table: Table) -> bool:
    return bool(table.gives or table.used.keys() & {"capacity", "peak_power", "duty"})


def _names_hardware(table: Table) -> bool:
    """Whether it could list parts, as a table of orbits or of results could not."""
    heading = table.used["name"].heading if "name" in table.used else ""
    is_headed = h.name_rank(heading) is not None or h.has("sources?", words_of(heading))
    return (is_headed and not table.is_turned) or any(map(kind_in, _names(table)))


def _is_detailed(table: Table) -> bool:
    """Whether it lists parts, and is not a summary by subsystem."""
    return bool(table.modes) or not all(re.fullmatch(h.SUBSYSTEMS, n) for n in _names(table))


def _clash(one: Table, other: Table, are_both_named: bool) -> bool:
    """Whether two tables state the same thing, and may be two versions of one list."""
    is_together = one.sheet is other.sheet or are_both_named
    shared = one.gives & other.gives
    return bool(shared and (not is_together or _names(one) & _names(other)))
