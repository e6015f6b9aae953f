"""The questions that a table's columns leave open."""

import re
from collections.abc import Iterator

from dil_sim.errors import Problem
from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer.cells import FRACTION
from dil_sim.inputs.catalog.importer.choices import question
from dil_sim.inputs.catalog.importer.table import Column, Table
from dil_sim.inputs.errors import listed, quoted
from dil_sim.inputs.formats.tables import words_of

_FRACTION = re.compile(r"0?[.,]\d+|[01]([.,]0*)?")


def column_questions(table: Table) -> Iterator[Problem]:
    """What must be settled before the table's rows can be read."""

    def giving(column: Column, field: str) -> list[tuple[str, str]]:
        return [("--column", f"{table.key(column)}={field}")]

    if "name" not in table.used:
        free = [c for c in table.columns if c.heading and not c.is_read] or table.columns[:1]
        answers = {f"Column {c.letter}": giving(c, "name") for c in free[:5]}
        yield question("No column names the parts.", table.where(), answers)
    yield from _duty_questions(table)
    seen: dict[tuple[str | None, str], Column] = {}
    for column in (c for c in table.columns if c.is_read and c.field != "rail"):
        first = seen.setdefault((column.field, column.mode), column)
        if column.field == h.UNCLEAR_POWER:
            meanings = {
                "active": "The active power",
                "idle": "The idle power",
                "peak": "The peak power",
                "mode": "The power in a mode of that name",
                h.IGNORE: "Leave it out",
            }
            answers = {text: giving(column, field) for field, text in meanings.items()}
            message = f"The column {quoted(column.heading)} is an ambiguous power."
            yield question(message, table.where(), answers)
        elif first is not column:
            both = f"{quoted(first.heading)} and {quoted(column.heading)}"
            message = f"The columns {both} are ambiguous: both could give {quoted(column.field)}."
            answers = {
                f"Read column {kept.letter}": giving(dropped, h.IGNORE)
                for kept, dropped in ((first, column), (column, first))
            }
            yield question(message, table.where(), answers)


def _duty_questions(table: Table) -> Iterator[Problem]:
    """Ask about duty cycles that could be read a hundred times too small, or applied twice."""
    headings = [column.heading for column in table.columns]
    duties = [c for c in table.columns if c.field == "duty" and c.unit == "%"]
    duties = [c for c in duties if not table.said("--unit", c.index, headings)]
    cells = [cell for column in duties for cell in table.figures(column.index)]
    if any(re.search("[1-9]", cell) for cell in cells) and all(map(_FRACTION.fullmatch, cells)):
        names = listed(quoted(column.heading) for column in duties)
        answers = {
            text: [("--unit", f"{table.key(column)}={unit}") for column in duties]
            for text, unit in (("1 is always on", FRACTION), ("1 is 1 %", "%"))
        }
        message = f"The values under {names} are ambiguous: none of these percentages is above 1."
        yield question(message, table.where(), answers)
    mean, time = table.used.get("mean_power"), table.used.get("duty") or table.used.get("on_time")
    is_alone = {c.field for c in table.columns} & {*h.DRAWS} == {"mean_power"}
    if mean and time and is_alone and not h.has(r"orbit\w*|oap", words_of(mean.heading)):
        answers = {
            "While the part is on": [("--column", f"{table.key(mean)}=active")],
            "Over the whole orbit": [("--column", f"{table.key(time)}={h.IGNORE}")],
        }
        message = f"Is {quoted(mean.heading)} the average while a part is on, or over the orbit?"
        yield question(message, table.where(), answers)
