"""Decide what each column of a table gives, from its heading, its cells and the user's word."""

import math
import re
from contextlib import suppress
from dataclasses import replace

from dil_sim.errors import InputError
from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer.cells import FRACTION, read_quantity
from dil_sim.inputs.catalog.importer.kinds import kind_in
from dil_sim.inputs.catalog.importer.subtotals import is_sum, number
from dil_sim.inputs.catalog.importer.table import (
    Column,
    Table,
    cell_at,
    is_blank,
    is_figure,
    state_of,
)
from dil_sim.inputs.errors import Invalid
from dil_sim.inputs.formats.tables import words_of

_OF_A_MODE = (*h.DRAWS, h.UNCLEAR_POWER, "duty", "on_time", "count", "state")
_NEVER_TWICE = (*h.DRAWS, *h.MASSES, "count", "name", "duty", "state", "voltage", "capacity")
_MASS_WORDS = "mass|weight"
_TIMES = ("duty", "on_time", "state")


def with_columns(table: Table, texts: list[str]) -> Table:
    """The table with its columns, whose headings are `texts`."""
    table = _with_row_units(table, texts)
    said = [table.said("--column", index, texts) for index in range(len(texts))]
    units = [table.said("--unit", index, texts) for index in range(len(texts))]
    columns = [Column(i, text, said[i] or _field(table, i, text)) for i, text in enumerate(texts)]
    free = [c.index for c in columns if not said[c.index]]
    if "name" not in said and (index := _name_index(table, [columns[i] for i in free])) is not None:
        columns[index] = replace(columns[index], field="name")
    for column in _mode_columns(table, columns, said, units):
        columns[column.index] = column
    for index in free:
        columns[index] = _in_place_of_the_plain(columns[index], columns)
    columns = [replace(c, unit=units[c.index] or _unit(table, c, columns, units)) for c in columns]
    for index in free:
        columns[index] = _as_line_total(table, columns[index], columns)
        if _is_spare(table, columns[index], columns):
            columns[index] = replace(columns[index], field=None)
    columns = [replace(c, is_negated=_is_negated(table, c)) for c in columns]
    return replace(table, columns=tuple(columns))


def _with_row_units(table: Table, texts: list[str]) -> Table:
    """The table with the units in a `Unit` column written after the figures to their left."""
    for index in (i for i, text in enumerate(texts) if i and words_of(text) in ("unit", "units")):
        field, body = h.field_of(texts[index - 1]) or "", []
        for row in table.body:
            figure, unit = cell_at(row, index - 1), cell_at(row, index)
            is_bare = is_figure(figure) and figure[-1].isdigit()
            if is_bare and h.is_unit_of(unit, "active" if field == h.UNCLEAR_POWER else field):
                cells = [*row.cells[: index - 1], f"{figure} {unit}", *row.cells[index:]]
                row = row._replace(cells=cells)
            body.append(row)
        table = replace(table, body=body)
    return table


def _is_negated(table: Table, column: Column) -> bool:
    """Whether most of the loads in a column are below zero."""
    if column.field not in h.DRAWS or not any(f[0] == "-" for f in table.figures(column.index)):
        return False
    rows = (row for row in table.body if "solar_panel" not in map(kind_in, row.cells))
    cells = [cell for row in rows if is_figure(cell := cell_at(row, column.index))]
    signs = [cell.startswith("-") for cell in cells if re.search("[1-9]", cell)]
    return sum(signs) > max(len(signs) / 2, 1)


def _filled(table: Table, index: int) -> list[str]:
    """The first cells of a column, without those of rows that are merged across."""
    rows = (
        row for row in table.body[:500] if row.cells.count(cell_at(row, index)) < 3 or _wide(row)
    )
    return [cell for row in rows if not is_blank(cell := cell_at(row, index))]


def _wide(row: tuple[int, list[str]]) -> bool:
    return len(set(row[1]) - {""}) > 1


def _field(table: Table, index: int, heading: str) -> str | None:
    field, cells = h.field_of(heading) if heading else None, _filled(table, index)
    if field in h.MASSES and "%" in heading:
        return None
    if field == "in_mode" and all(state_of(cell) in ("on", "off") for cell in cells):
        return None
    if words_of(heading) in ("units", "number", "n") and cells and all(map(str.isdigit, cells)):
        is_numbering = len(cells) > 2 and cells == [str(n + 1) for n in range(len(cells))]
        return None if is_numbering else "count"
    if field in ("on_time", None) and h.has("on|active", words_of(heading)) and "%" in heading:
        return "duty"
    if field is None and heading and not h.is_derived(heading) and cells:
        is_watts = any(is_figure(cell) and cell.endswith("W") for cell in cells)
        return h.UNCLEAR_POWER if is_watts else None
    return field


def _name_index(table: Table, columns: list[Column]) -> int | None:
    """The column of text with the best heading; failing that, the first that has no other use."""
    texts = {c.index: [t for t in _filled(table, c.index) if not is_figure(t)] for c in columns}
    worded = [c for c in columns if len(texts[c.index]) * 2 >= len(_filled(table, c.index))]
    worded = [c for c in worded if texts[c.index] or not table.body]
    ranked = [(rank, c.index) for c in worded if (rank := h.name_rank(c.heading)) is not None]
    first_figure = next((c.index for c in columns if c.field in h.QUANTITIES), len(columns))
    unclaimed = (None, "kind", *(() if ranked else ("source",)))  # as in a list of power sources
    others = [c.index for c in worded if c.field in unclaimed and c.index < first_figure]
    others = [index for index in others if not all(map(state_of, texts[index]))]
    most = max((len(texts[index]) for _, index in ranked), default=0)
    best = min((each for each in ranked if len(texts[each[1]]) * 2 >= most), default=None)
    if best and columns and not any(c.index == best[1] and c.field == "subsystem" for c in columns):
        return best[1]
    rivals = [best[1], *(i for i in others if i > best[1])] if best else others
    return max(rivals, key=lambda index: len(set(texts[index])), default=None)


def _mode_columns(
    table: Table, columns: list[Column], said: list[str | None], units: list[str | None]
) -> list[Column]:
    """The columns of a matrix of parts against modes, if the table is one."""
    has_power = any(c.field in h.DRAWS and not h.mode_in(c.heading) for c in columns)
    found = [
        replace(c, field=field, mode=h.mode_in(c.heading) or words_of(c.heading) or c.letter)
        for c in columns
        if said[c.index] == "mode" or (not said[c.index] and _may_be_of_a_mode(c))
        if (field := _field_in_mode(table, c, units[c.index], has_power))
    ]
    sure = [
        c
        for c in found
        if said[c.index] or h.has(h.MODES, words_of(c.heading)) or table.is_turned
        if said[c.index] or columns[c.index].field != "peak_power"
    ]
    working = [c for c in found if c.field == "active" and re.fullmatch(h.STATE_NAMES, c.mode)]
    if not sure and len({c.mode for c in working} - {"idle", "standby", "sleep", "rx"}) > 1:
        sure = [c for c in working if columns[c.index].field == "active"]
        sure = sure if len(sure) > 1 else []  # such as Nominal and Transmit: no part has both
    if any(c.field == "active" and not columns[c.index].field for c in sure):
        # Among bare numbers, a column of only 0 and 1 is no more on and off than the others.
        bare = [c for c in found if c.field == "state" and table.figures(c.index)]
        found = [replace(c, field="active") if c in bare else c for c in found]
        sure = [c for c in found if any(c.index == each.index for each in sure)]
    # Beside a matrix of duty cycles, `Idle (W)` and `Active (W)` are the part's own states.
    timed = {c.mode for c in found if c.field in _TIMES}
    if all(c.field in _TIMES or c.mode in timed for c in sure):
        found = [c for c in found if c.mode in timed]
    else:
        found = [c for c in found if c in sure or _is_like(c, sure, columns)]
    is_matrix = sure and len({c.mode for c in found}) > 1
    return found if is_matrix or "mode" in said or (table.is_turned and sure) else []


def _may_be_of_a_mode(column: Column) -> bool:
    is_plain = not h.is_derived(column.heading) and not h.has(
        "energy|m?wh|efficiency|temp\\w*|id|trl", words_of(column.heading)
    )
    fits = column.field in (None, *_OF_A_MODE) and column.field != "rail"
    return fits and is_plain and bool(h.mode_in(column.heading))


def _is_like(column: Column, sure: list[Column], columns: list[Column]) -> bool:
    """Whether a column with a name of no known mode is one, by its unit or its neighbours."""
    is_among = min(c.index for c in sure) - 1 <= column.index <= max(c.index for c in sure) + 1
    has_unit = any(h.unit_of(c.heading, c.field or "") for c in sure)
    return columns[column.index].field is not None or (is_among and not has_unit)


def _field_in_mode(table: Table, column: Column, unit: str | None, has_power: bool) -> str | None:
    rows = [
        r
        for r in table.body
        if not any(is_sum(words_of(c)) for c in r.cells[: column.index] if c[:1].isalpha())
    ]
    cells = _filled(replace(table, body=rows), column.index)
    words = [cell for cell in cells if not is_figure(cell)]
    stated = h.unit_of(column.heading, column.field or "active") if column.field else ""
    title = " ".join(cell for row in table.above[-2:] for cell in row.cells)
    if column.field in ("duty", "on_time", "count"):
        return column.field
    if has_power and re.search(r"[(\[](min|s|h|minutes|hours)[)\]]", column.heading) and not unit:
        return "on_time"
    if words and sum(map(bool, map(state_of, words))) * 2 > max(len(words), len(cells) / 2):
        return "state"
    if len(words) * 2 > len(cells) or not (cells or column.field):
        return None
    if (
        unit == FRACTION
        or "%" in (unit or column.heading)
        or sum("%" in cell for cell in cells) * 2 > len(cells)
    ):
        return "duty"
    if not (unit or stated or h.has("power|current", words_of(column.heading))):
        if h.has("duty", words_of(title)):
            return "duty"
        if has_power and set(cells) <= {"0", "1"}:
            return "state"
    rest = " ".join(
        w for w in words_of(column.heading).split() if w not in h.mode_in(column.heading).split()
    )
    if column.field in h.CURRENTS:
        return "peak_current" if h.has("peak|max", rest) else "active_current"
    own = h.field_of(f"power {rest}")
    return own if own in ("peak", "mean_power", "total_power", "idle") else "active"


def _in_place_of_the_plain(column: Column, columns: list[Column]) -> Column:
    """A column such as `Mass with margin`, which is read only if the table has no other mass."""
    if column.field or not h.has(
        "(with|w|incl?|including|plus) (\\d+ )?(margin|contingency)", words_of(column.heading)
    ):
        return column
    field = h.field_of(column.heading, even_if_derived=True)
    family = h.MASSES if field in h.MASSES else (*h.DRAWS, h.UNCLEAR_POWER)
    if field not in family or any(c.field in family for c in columns):
        return column
    return replace(column, field="active" if field == h.UNCLEAR_POWER else field)


def _unit(table: Table, column: Column, columns: list[Column], said: list[str | None]) -> str:
    field = column.field or ""
    if unit := h.unit_of(column.heading, field):
        return unit
    for plain in (c for c in columns if c.field == h.LINE_TOTALS.get(field, "") and not c.mode):
        return said[plain.index] or h.unit_of(plain.heading, plain.field or "")
    if field not in (*h.POWER_FIELDS, "total_power"):
        return ""
    names = [c.heading for c in columns if c.field == "name"]
    titles = [*names, *(cell for row in table.above[-3:] for cell in row.cells)]
    stated = set(filter(None, map(h.power_unit_in, titles)))
    return stated.pop() if len(stated) == 1 else ""


def _as_line_total(table: Table, column: Column, columns: list[Column]) -> Column:
    """A second mass or power, as the line's total if it is the first times the count."""
    total = next((key for key, each in h.LINE_TOTALS.items() if each == column.field), None)
    earlier = [
        c for c in columns[: column.index] if (c.field, c.mode) == (column.field, column.mode)
    ]
    counts = [c for c in columns if c.field == "count" and not c.mode]
    if not (total and earlier and counts) or any(c.field == total for c in columns):
        return column
    rows = [[number(table, row, c) for c in (earlier[0], counts[0], column)] for row in table.body]
    fits = [math.isclose(one * n, line, rel_tol=5e-3) for one, n, line in rows if one and n > 1]
    return replace(column, field=total) if fits and all(fits) else column


def _is_spare(table: Table, column: Column, columns: list[Column]) -> bool:
    """Whether a column only repeats, or stands in for, another that is read."""
    fields = {c.field for c in columns if c.mode == column.mode}
    if column.field in h.MASSES and not h.has(_MASS_WORDS, words_of(column.heading)):
        rivals = (c for c in columns if c.field == column.field)
        if any(h.has(_MASS_WORDS, words_of(c.heading)) for c in rivals):
            return True
    if column.field in h.MASSES and h.has("sub ?system|group", words_of(column.heading)):
        return any(c.field == column.field and c is not column for c in columns)
    if column.field == "voltage" and not h.has("volt\\w+", words_of(column.heading)):
        is_needed = any(c.field in (*h.CURRENTS, "capacity") for c in columns)
        if not is_needed or any(h.has("voltage", words_of(c.heading)) for c in columns):
            return True
    if column.field == "rail":
        return "active" in fields
    if column.field == h.UNCLEAR_POWER and h.field_of(column.heading) is None:
        return "active" in fields
    alike = [c for c in columns if (c.field, c.mode) == (column.field, column.mode)]
    is_empty = column.field in h.QUANTITIES and not _filled(table, column.index)
    if is_empty and any(table.figures(c.index) for c in alike):
        return True
    earlier = alike[: alike.index(column)]
    if not earlier or column.field in (None, h.UNCLEAR_POWER):
        return False
    return column.field not in _NEVER_TWICE or _are_equal(table, earlier[0], column)


def _are_equal(table: Table, *pair: Column) -> bool:
    """Whether two columns hold the same figures, as in grams and in kilograms."""
    with suppress(Invalid, InputError, KeyError):
        kind = h.QUANTITIES[pair[0].field or ""]
        one, other = (
            [kind.parse(read_quantity(cell, c, table)) for cell in table.figures(c.index)]
            for c in pair
        )
        return len(one) == len(other) and all(map(math.isclose, one, other))
    return False
