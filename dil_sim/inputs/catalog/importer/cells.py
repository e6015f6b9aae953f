"""Read one cell of a parts table: a quantity, a size or a count."""

import math
import re
from dataclasses import replace

from dil_sim.errors import InputError
from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer.choices import question
from dil_sim.inputs.catalog.importer.table import Column, Table, state_of
from dil_sim.inputs.errors import Invalid, listed, quoted
from dil_sim.inputs.formats.quantities import Kind, clean, split_quantity
from dil_sim.inputs.formats.tables import quantity_text

_ROUGHLY = re.compile(
    r"^([<~\u2248\u2264]=?|approx\.?|about|ca\.|up to) ?| ?(\*+|\(?\b(tbc|typ|est|max)\.?\)?)$",
    re.IGNORECASE,
)
_USUAL_UNITS = {"kg": ("g", "kg"), "W": ("W", "mW"), "A": ("mA", "A"), "s": ("min", "s", "h")}
FRACTION = "fraction"
"""The unit of a duty cycle that runs from 0 to 1."""
_PIECES = ("", "x", "pc", "pcs", "ea")


def without_hedges(cell: str) -> str:
    """A cell without its qualifiers: `<100` and `100 (TBC)` give `100`."""
    return _ROUGHLY.sub("", clean(cell))


def read_count(cell: str, table: Table) -> int:
    """The whole number in a cell such as `2`, `x2` or `2 pcs`."""
    number, unit = split_quantity(cell.lstrip("xX\u00d7'"), table.decimal) or (math.nan, "")
    if not (number >= 0 and number.is_integer()) or unit.lower() not in _PIECES:
        raise Invalid(f"The quantity {quoted(cell)} is not a whole number.", "Write one such as 2.")
    return int(number)


def read_size(cell: str, column: Column, table: Table) -> list[str]:
    """Three lengths, from `[89, 95, 80]` or `89 x 95 x 80 mm`."""
    text = re.sub(r"[\[\]()]", "", cell)
    splits = (re.split(mark, text) for mark in (r"[xX\u00d7*]", r";|, ", ","))
    sides = next((sides for sides in splits if len(sides) == 3), None)
    if sides is None:
        fix = "Write it as '90 x 96 x 15 mm'."
        raise Invalid(f"The size {quoted(cell)} is not three lengths.", fix)
    _, last_unit = split_quantity(sides[-1], table.decimal) or (0, "")
    column = replace(column, unit=last_unit or column.unit)
    return [read_quantity(side.strip(), column, table) for side in sides]


def read_quantity(cell: str, column: Column, table: Table) -> str:
    """A cell as checked text with a unit. The cell's own unit comes before its column's."""
    kind = h.QUANTITIES[column.field or ""]
    if column.field == "voltage" and re.fullmatch(r"\dV\d", cell):
        return f"{h.rail_v(cell)} V"
    try:
        text = quantity_text(cell, column.unit, table.decimal)
        number, unit = split_quantity(text) or (None, "")
        if cell.startswith("="):
            fix = "Open the workbook in a spreadsheet program, and save it."
            raise Invalid(f"the formula {quoted(cell)} has no saved value.", fix)
        if re.match(r"(-|to |/) ?\d", unit):
            raise Invalid(f"{quoted(cell)} is ambiguous: it is a range.", "Write one value.")
        if number is not None and unit == FRACTION:
            return f"{100 * number:.12g} %"
        if number is not None and not unit:
            return _without_unit(number, kind, column, table)
        is_charge = column.field == "capacity" and unit.lower().endswith("ah")
        if column.field == "rail" and unit.endswith("A"):
            current_a = h.QUANTITIES["active_current"].parse(text)
            return f"{current_a * (h.rail_v(column.heading) or 0):.12g} W"
        (h.CHARGE if is_charge else kind).parse(text)
    except Invalid as error:
        raise Invalid(f"Under {quoted(column.heading)}, {error.message}", error.fix) from None
    return text


def _without_unit(number: float, kind: Kind, column: Column, table: Table) -> str:
    """The text of a number that has no unit, which only zero may lack.

    The error is the column's, so that it is reported once.
    """
    units = _USUAL_UNITS.get(kind.unit, (kind.example.partition(" ")[2],))
    if number == 0:
        return f"0 {units[0]}"
    if column.field == "duty":
        figures = (split_quantity(cell, table.decimal) for cell in table.figures(column.index))
        bare = [figure[0] for figure in figures if figure and not figure[1]]
        return f"{number * (100 if max(bare, default=number) <= 1 else 1):.12g} %"
    alike = [c for c in table.columns if column.mode and c.mode and c.field == column.field]
    alike = [c for c in alike if not c.unit] or [column]
    if column.mode and kind.unit == "W":
        are_small = all(
            re.match(r"0|1([.,]0*)?$", f) for c in alike for f in table.figures(c.index)
        )
        units += (FRACTION if are_small else "%",)
    names = listed(quoted(c.heading) for c in alike)
    message = f"The column {names} is ambiguous: its values have no unit."
    if len(alike) > 1:
        message = f"The columns {names} are ambiguous: their values have no unit."
    answers = {unit: [("--unit", f"{table.key(c)}={unit}") for c in alike] for unit in units}
    raise InputError(question(message, table.where(), answers, is_open=True))


def read_state(cell: str) -> str:
    """`on`, `idle` or `off`, from a cell of a matrix of modes."""
    if state := state_of(cell):
        return state
    raise Invalid(f"{quoted(cell)} is neither on nor off.", "Write on, idle or off.")
