"""Parts in the terminal, in plain columns: a name is never cut or wrapped, which suits grep."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import typer

from dil_sim.wording import counted

if TYPE_CHECKING:
    from dil_sim.inputs.catalog.importer import Imported
    from dil_sim.inputs.catalog.search import Listing

_KEY_VALUES = (
    "band", "capacity", "peak_power", "cells", "data_rate", "momentum_capacity", "storage", "gain",
)  # fmt: skip
_TEXT_FIELDS = ("kind", "description", "manufacturer", "source")


print_text = typer.echo
"""Prints a file's text, without its escape codes if the output is piped."""


def print_parts(parts: Sequence[Listing], sorted_by: str) -> None:
    """A line for each part, with its key values and the field that the list is sorted by."""
    if not parts:
        typer.echo("No part passes those filters.")
        return
    headings = ("Name", "Kind", "Mass", "Power", "Cost", "Key values")
    _print_table(headings, (part_row(item, sorted_by) for item in parts))
    typer.echo(f"\n{len(parts)} listed. * marks an assumed value, and ? an unknown one.")


def part_row(item: Listing, sorted_by: str) -> tuple[str, ...]:
    def shown(field: str, missing: str = "") -> str:
        value = item.written.get(field)
        if isinstance(value, dict):
            value = value.get(item.part.working_state)
        star = "*" if field in item.part.assumed else ""
        return missing if value is None else f"{value}{' cells' * (field == 'cells')}{star}"

    has_column = sorted_by in ("mass", "power", "cost", "name", *_TEXT_FIELDS)
    fields = dict.fromkeys(_KEY_VALUES if has_column else (sorted_by, *_KEY_VALUES))
    values = ", ".join(filter(None, map(shown, fields)))
    budgets = shown("mass", "?"), shown("power"), shown("cost", "?")
    return item.name, item.part.kind, *budgets, values


def print_import(imported: Imported, written: Sequence[str]) -> None:
    """How a spreadsheet was read, and the files `written`, which end in the mission and bill."""
    _print_source(imported)
    _print_table(("Line", "Part", "Kind", "Count", "Read as"), import_rows(imported))
    if any(item.fields.get("assumed") for item in imported.items):
        typer.echo("* marks a guess or a placeholder. Correct one with --set PART.FIELD=VALUE.")
    if imported.skipped:
        typer.echo()
        skips = ((row.line, row.reason, row.text[:60]) for row in imported.skipped)
        _print_table(("Line", "Skipped as", "Text"), skips)
    _print_totals(imported)
    if notes := import_notes(imported):
        typer.echo(_printable("\n  ".join(["\nCheck these:", *notes])))
    if imported.questions:
        asks = (f"{each.message} {each.fix}" for each in imported.questions)
        typer.echo(_printable("\n  ".join(["\nStill to answer:", *asks])))
    typer.echo(_printable(f"\nPlaceholders in the mission: {', '.join(imported.placeholders)}."))
    if written:
        parts = counted(len(imported.items), "part file")
        typer.echo(f"Wrote {parts}, {written[-1]} and {written[-2]}, which `dil-sim run` takes.")
    else:
        typer.echo("Nothing was written.")


def import_rows(imported: Imported) -> list[tuple[Any, ...]]:
    """Each part's line, name, kind, count and values."""
    return [
        (item.line, item.name, _kind(item.fields), item.slot.get("count", 1), _flat(item.fields))
        for item in imported.items
    ]


def import_notes(imported: Imported) -> list[str]:
    own = [f"{item.name}: {note}" for item in imported.items for note in item.notes]
    return [*imported.notes, *own]


def _print_source(imported: Imported) -> None:
    tables = (f"Table {t}: {'read' if used else 'not read'}" for t, used in imported.tables.items())
    used = ", ".join(f"{heading} as {to}" for heading, to in imported.columns.items() if to)
    unused = ", ".join(heading for heading, to in imported.columns.items() if not to)
    lines = [*tables, f"Columns read: {used}", f"Columns skipped: {unused or 'none'}", ""]
    typer.echo(_printable("\n".join(lines)))


def _print_totals(imported: Imported) -> None:
    rows = [
        (
            total.heading,
            f"{total.imported:g} {total.unit}",
            "none" if total.sheet is None else f"{total.sheet:g} {total.unit}",
            "" if total.agrees else "DIFFERS",
        )
        for total in imported.totals
    ]
    if rows:
        typer.echo()
        _print_table(("Total of", "Imported", "In the sheet", ""), rows)
    loads_w: dict[str, float] = {}
    for item in imported.items:
        for mode, watts in item.modes_w.items():
            loads_w[mode] = loads_w.get(mode, 0.0) + watts * item.slot.get("count", 1)
    if loads_w:
        typer.echo()
        _print_table(("Mode", "Mean load"), ((m, f"{watts:g} W") for m, watts in loads_w.items()))


def _kind(fields: dict[str, Any]) -> str:
    return f"{fields['kind']}{'*' * ('kind' in fields.get('assumed', ()))}"


def _flat(fields: dict[str, Any]) -> str:
    pairs = {**fields, **fields.get("power", {})}
    return ", ".join(
        f"{key} {' x '.join(value) if isinstance(value, list) else value}"
        + "*" * (key in fields.get("assumed", ()))
        for key, value in pairs.items()
        if key not in (*_TEXT_FIELDS, "power", "assumed")
    )


def _print_table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    lines = [headings, *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for number, line in enumerate(lines):
        text = "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True))
        typer.secho(_printable(text.rstrip()), bold=number == 0 or None)


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() or c == "\n" else "?" for c in text)
