"""Turn a parts list or a power budget, as CSV, xlsx or ods, into part files and a mission."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer import joining, mission, totals
from dil_sim.inputs.catalog.importer.choices import Choices, Option, Question
from dil_sim.inputs.catalog.importer.column_questions import column_questions
from dil_sim.inputs.catalog.importer.items import items_of, missing_figures
from dil_sim.inputs.catalog.importer.modes import Item
from dil_sim.inputs.catalog.importer.rows import Reading, Skipped, read_rows
from dil_sim.inputs.catalog.importer.selection import summary, tables_of
from dil_sim.inputs.catalog.importer.table import Column, Table
from dil_sim.inputs.catalog.library import FORMAT, PART, Draft
from dil_sim.inputs.errors import InputErrors, listed, quoted, suggestion
from dil_sim.inputs.formats.new_files import write_new_files
from dil_sim.inputs.formats.text import read_bytes
from dil_sim.inputs.formats.yaml_files import write_yaml

BILL_OF_MATERIALS = "bill_of_materials.yaml"
MISSION = "imported.yaml"  # not mission.yaml, which the folder may well hold already


@dataclass(frozen=True)
class Imported:
    """The result of importing a spreadsheet: its parts, and what was left out.

    `tables` says of each table whether it was read. `columns` maps each heading to its field,
    or to None if it is unused. `questions` are those that the import could do without.
    """

    sheet: str
    tables: dict[str, bool]
    columns: dict[str, str | None]
    items: list[Item]
    skipped: list[Skipped]
    notes: list[str]
    totals: list[totals.Total]
    mode_shares: dict[str, float]
    placeholders: list[str]
    questions: list[Question]

    def files(self, folder: Path) -> dict[Path, str]:
        """The text of each file to write, by its path. The mission and the bill come last."""
        catalog = folder / PART.folders[0]
        texts = {
            catalog / item.fields["kind"] / f"{item.name}.yaml": write_yaml(
                {"format": FORMAT, **item.fields}
            )
            for item in self.items
        }
        bill = write_yaml({"format": FORMAT, "bill_of_materials": mission.bill_of(self.items)})
        advice = (
            "# Copy the bill into a spacecraft of a mission file that is kept in this folder.\n"
        )
        text = mission.mission_text(self.items, self.mode_shares, self.placeholders)
        return {**texts, folder / MISSION: text, folder / BILL_OF_MATERIALS: advice + bill}

    def whole_mission(self) -> str:
        """The mission as one file, with its parts inside."""
        parts = write_yaml({"parts": {item.name: item.fields for item in self.items}})
        return f"{mission.mission_text(self.items, self.mode_shares, self.placeholders)}\n{parts}"

    def write(self, folder: Path) -> None:
        """Write the part files, the mission and the bill of materials, all or none."""
        write_new_files(self.files(folder), "Move it away, or name another folder with -o.")


def read_parts(source: Path | Draft, options: Iterable[Option] = ()) -> Imported:
    """The parts in a spreadsheet. What `options` could settle is raised as a Question."""
    choices = Choices.of(options)
    source = source if isinstance(source, Draft) else Draft(source, read_bytes(source))
    path, (found, tables) = source.path, _checked_tables(source, choices)
    readings = _readings(tables)
    joining.share_counts(readings)
    settled = [totals.settle(reading) for reading in readings]
    _raise_any([*_unmatched(choices, "--per", tables), *(q for s in settled for q in s.needed)])
    sums = [total for reading in readings for total in totals.compare(reading)]
    notes = [*_total_notes(sums), *(n for r in readings for n in totals.line_total_notes(r))]
    entries, alone = joining.joined([(reading, joining.folded(reading)) for reading in readings])
    notes += [*alone, *(n for s in settled for n in s.notes)]
    notes += [note for table in tables for note in _column_notes(table)]
    items, faceless = items_of(entries, choices, path.name)
    _raise_any(_unmatched(choices, "--set", tables, [item.name for item in items]))
    questions = [q for s in settled for q in s.optional]
    return Imported(
        ", ".join(dict.fromkeys(table.sheet.name for table in tables)),
        {summary(table): any(table is each for each in tables) for table in found},
        {heading: use for table in tables for heading, use in _uses(table)},
        items,
        [row for reading in readings for row in reading.skipped],
        notes,
        sums,
        {mode: share for reading in readings for mode, share in reading.shares.items()},
        mission.placeholders_of(items, faceless),
        questions + [q for item in items for q in missing_figures(item, str(path))],
    )


def _raise_any(problems: Iterable[Problem]) -> None:
    if problems := list(problems):
        raise InputError(problems)


def _checked_tables(source: Draft, choices: Choices) -> tuple[list[Table], list[Table]]:
    for field in choices.under("--column").values():
        if field not in h.FIELDS:
            message = f"A column cannot give {quoted(field)}."
            raise InputError(message, suggestion(field, h.FIELDS), Where("--column"))
    found, tables = tables_of(source, choices)
    _raise_any(p for flag in ("--column", "--unit") for p in _unmatched(choices, flag, tables))
    _raise_any(problem for table in tables for problem in column_questions(table))
    return found, tables


def _readings(tables: list[Table]) -> list[Reading]:
    errors, readings = InputErrors(), []
    for table in tables:
        with errors.gathering(table.where()):
            readings.append(read_rows(table))
    errors.raise_any()
    _raise_any(_unmatched(tables[0].choices, "--row", tables))
    if not any(reading.entries for reading in readings):
        fix = "List a part on each row below it."
        raise InputError("The header has no parts below it.", fix, tables[0].where())
    return readings


def _unmatched(
    choices: Choices, flag: str, tables: list[Table], parts: Iterable[str] = ()
) -> Iterator[Problem]:
    """A problem for each option that applied to nothing."""
    for key in (key for key in choices.under(flag) if (flag, key) not in choices.matched):
        if flag == "--set":
            name = key.rpartition(".")[0] or key
            yield Problem(f"No part is named {quoted(name)}.", suggestion(name, parts), Where(flag))
        elif flag == "--row":
            fix = f"Give the cell of the row's name, in {listed(t.place for t in tables)}."
            yield Problem(f"No row has its name in {quoted(key)}.", fix, Where(flag))
        else:
            headings = [c.heading for table in tables for c in table.columns if c.heading]
            message = f"No column is headed {quoted(key)}."
            yield Problem(message, suggestion(key, headings), Where(flag))


def every_column(table: Table) -> list[Column]:
    """The columns that have a heading or hold numbers."""
    width = max((len(row.cells) for row in table.body), default=0)
    beyond = [Column(index, "", None) for index in range(len(table.columns), width)]
    return [
        c for c in (*table.columns, *beyond) if c.heading or c.is_read or table.figures(c.index)
    ]


def _uses(table: Table) -> Iterator[tuple[str, str | None]]:
    headings = [column.heading for column in table.columns]
    for column in every_column(table):
        label = column.heading or f"column {column.letter}, with no heading"
        label += f" (column {column.letter})" * bool(column.heading and headings.count(label) > 1)
        use = f"{column.field} in {column.mode}" if column.mode else column.field
        yield label, use if column.is_read else None


def _column_notes(table: Table) -> Iterator[str]:
    unread = [c for c in every_column(table) if c.field is None and table.figures(c.index)]
    if unread:
        names = listed(quoted(c.heading) if c.heading else f"column {c.letter}" for c in unread)
        yield f"The numbers under {names} are not read. --column can give them a field."
    for column in (c for c in table.columns if c.is_read and h.is_derived(c.heading)):
        yield f"{quoted(column.heading)} is read unchanged, including its margin."


def _total_notes(sums: list[totals.Total]) -> Iterator[str]:
    for total in (total for total in sums if not total.agrees):
        yield (
            f"Under {quoted(total.heading)} the parts add up to {total.imported:g} {total.unit}, "
            f"but the sheet's total is {total.sheet:g} {total.unit}."
        )
