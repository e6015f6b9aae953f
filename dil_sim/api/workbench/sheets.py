"""A spreadsheet that was dropped on the page: its tables to look at, and the mission in it."""

from base64 import b64decode
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from dil_sim.api.workbench.files import unsaved
from dil_sim.api.workbench.problems import Json, described
from dil_sim.api.workbench.runs import Advance
from dil_sim.errors import InputError, Problem
from dil_sim.inputs.catalog.importer import Imported, every_column, read_parts
from dil_sim.inputs.catalog.importer.choices import Choices, Question
from dil_sim.inputs.catalog.importer.headings import FIELDS, QUANTITIES
from dil_sim.inputs.catalog.importer.selection import tables_of
from dil_sim.inputs.catalog.importer.table import Column, Table, cell_at
from dil_sim.inputs.catalog.library import Draft, confined
from dil_sim.inputs.formats.tables import parse_sheets
from dil_sim.report.render.terminal_catalog import import_notes, import_rows

_ROWS_SHOWN = 6


def imported(
    folder: Path, advance: Advance, name: str, content: str, options: Sequence[Sequence[str]]
) -> Iterator[Json]:
    """Read a spreadsheet, given in base 64, with the `options` of `catalog import`."""
    source = Draft(Path(Path(name).name), b64decode(content))
    given = [(flag, value) for flag, value in options]
    reply: Json = {"fields": FIELDS, "quantities": [*QUANTITIES, "mode"], "tables": []}
    with confined(folder):
        try:
            reply["tables"] = [_preview(t) for t in tables_of(source, Choices.of(given))[1]]
            found = read_parts(source, given)
        except InputError as error:
            if not (reply["tables"] or isinstance(error.problems[0], Question)):
                reply["tables"] = list(_bare_sheets(source, given))
            yield reply | {"needed": [_question(each) for each in error.problems]}
            return
    yield reply | _reading(found) | {"mission": unsaved(folder, name, found.whole_mission())}


def _preview(table: Table) -> Json:
    columns = every_column(table)
    return {
        "place": table.place,
        "columns": [_column(table.key(each), each) for each in columns],
        "rows": [[cell_at(row, c.index) for c in columns] for row in table.body[:_ROWS_SHOWN]],
        "more": max(len(table.body) - _ROWS_SHOWN, 0),
    }


def _bare_sheets(source: Draft, options: Sequence[tuple[str, str]]) -> Iterator[Json]:
    """The top of each sheet in which no table was found, for its columns to be picked by letter."""
    picked = dict(text.rpartition("=")[::2] for flag, text in options if flag == "--column")
    with suppress(InputError):
        for sheet in parse_sheets(source.content, str(source.path), []):
            rows, prefix = sheet.rows[:_ROWS_SHOWN], f"{sheet.name}!" * bool(sheet.name)
            width = max((len(row.cells) for row in rows), default=0)
            columns = [Column(index, "", None) for index in range(width)]
            keys = [(prefix + each.letter, each) for each in columns]
            yield {
                "place": sheet.name or source.path.name,
                "columns": [_column(k, replace(c, field=picked.get(k))) for k, c in keys],
                "rows": [[cell_at(row, index) for index in range(width)] for row in rows],
                "more": len(sheet.rows) - len(rows),
            }


def _column(key: str, column: Column) -> Json:
    return {"key": key, "letter": column.letter, **asdict(column)}


def _question(problem: Problem) -> Json:
    (shown,) = described([problem])
    if not isinstance(problem, Question):
        return shown
    answers = [asdict(each) for each in problem.answers]
    return shown | {"fix": "", "answers": answers, "is_open": problem.is_open}


def _reading(found: Imported) -> Json:
    return {
        "parts": import_rows(found),
        "skipped": [(row.line, row.reason, row.text[:60]) for row in found.skipped],
        "notes": import_notes(found),
        "optional": [_question(each) for each in found.questions],
        "placeholders": found.placeholders,
    }
