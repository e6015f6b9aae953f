"""The budgets as an xlsx workbook: a sheet for each section, with numbers as numbers."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path
from textwrap import wrap
from typing import Any

from dil_sim import wording as n
from dil_sim.declarations import unit_of
from dil_sim.presentation.sections import Section, Table
from dil_sim.presentation.tables import lined_up, numeric_columns, tabulated
from dil_sim.report import overview
from dil_sim.report.chapters import sections
from dil_sim.report.run import Run
from dil_sim.report.verdict import verdict

Line = tuple[str, Sequence[Any], Sequence[bool]]
"""A row's role and values, and for a row of a table which columns are numeric."""

_WIDEST, _WIDEST_HEADING, _MOST_PROSE_COLUMNS = 60, 16, 8
_LONGEST_TITLE, _LONGEST_TEXT, _LINE_PT, _TALLEST_PT = 28, 32_000, 15, 409
_MOST_FITTED_COLUMNS = 20  # a sheet of no more than these is printed one page wide
_MOST_SATELLITE_COLUMNS = 16_381  # Excel holds 16,384 columns; a larger fleet has a row for each
_NOT_IN_TITLES = str.maketrans(dict.fromkeys("[]:*?/\\'", " "))


def write_workbook(run: Run, path: Path) -> None:
    write_sheets([_summary(run), *sections(run, None), _metrics(run)], run.summary["version"], path)


def write_sheets(chapters: Sequence[Section], version: str, path: Path) -> None:
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    book.properties.creator = f"dil-sim {version}"
    for section in chapters:
        title = n.plain(section.title).translate(_NOT_IN_TITLES)[:_LONGEST_TITLE]
        _fill(book.create_sheet(title), section)
    book.save(path)


def _summary(run: Run) -> Section:
    summary, found = run.summary, verdict(run.summary)
    margins = [
        [f"{each.label} ({unit})", None if each.value is None else each.value / size, each.basis]
        for each in overview.margins(summary)
        for unit, size in [unit_of(each.metric).display(0.0)]
    ]
    blocks: list[str | Table] = [
        f"{found.answer}.",
        found.limit,
        *(f"Warning: {flag}" for flag in overview.flags(summary)),
        tabulated("Margins", {"Metric": None, "Value": 1, "Basis": None}, margins),
        overview.requirements_table(summary),
        overview.checks_table(summary),
    ]
    return Section("Summary", f"{summary['mission']}: {overview.scope(summary)}", blocks)


def _metrics(run: Run) -> Section:
    owners = [run.summary["fleet"], *map(run.metrics, run.ranked)]
    rows = [
        [name, unit_of(name).symbol, *(each.get(name) for each in owners)] for name in owners[0]
    ]
    headings = ["Metric", "Unit", "Fleet", *run.ranked]
    if len(run.ranked) > _MOST_SATELLITE_COLUMNS:
        turned = [list(column) for column in zip(headings, *rows, strict=True)]
        headings, rows = ["Satellite", *turned[0][1:]], turned[1:]
    table = Table("", headings, rows)
    return Section("Metrics", "As in summary.json: percentages are given as fractions.", [table])


def _fill(sheet: Any, section: Section) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill

    bold, wash = Font("Calibri", 11, bold=True), PatternFill("solid", fgColor="E8ECF1")
    sides = {  # the indent keeps a number apart from text in the next column
        True: Alignment("right", "top", wrap_text=True, indent=1),
        False: Alignment("left", "top", wrap_text=True),
    }
    lines = list(_lines(section))
    for row, (role, values, numeric) in enumerate(lines, 1):
        for column, value in enumerate(values, 1):
            cell = _put(sheet.cell(row, column), value)
            cell.alignment = sides[bool(numeric) and numeric[column - 1]]
            if role in ("title", "heading", "total"):
                cell.font = bold
            if role == "heading":
                cell.fill = wash
    _lay_out(sheet, lines)


def _lay_out(sheet: Any, lines: Sequence[Line]) -> None:
    """Sizes are in characters. Not every program makes a row tall enough for its wrapped text."""
    from openpyxl.utils import get_column_letter

    widths = _widths(lines)
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width + 4
    for row, (_, values, numeric) in enumerate(lines, 1):
        room = widths
        if values and not numeric:  # prose runs across the columns
            span = min(len(widths), _MOST_PROSE_COLUMNS)
            sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=span)
            room = [sum(widths[:span])]
        texts = [(v, w) for v, w in zip(values, room, strict=False) if isinstance(v, str)]
        count = max(
            (len(wrap(text, width)) for text, width in texts if len(text) > width), default=1
        )
        if count > 1:
            sheet.row_dimensions[row].height = min(count * _LINE_PT, _TALLEST_PT)
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr.fitToPage = len(widths) <= _MOST_FITTED_COLUMNS
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0


def _widths(lines: Sequence[Line]) -> list[int]:
    widths: dict[int, int] = {}
    for role, values, numeric in lines:
        for column, value in enumerate(values if numeric else ()):
            width = min(len(n.cell(value)), _WIDEST_HEADING if role == "heading" else _WIDEST)
            widths[column] = max(widths.get(column, 8), width)
    return list(widths.values()) or [_WIDEST]


def _lines(section: Section) -> Iterator[Line]:
    yield "title", [section.headline], ()
    for block in section.blocks:
        if isinstance(block, str):
            yield "text", [block], ()
        elif isinstance(block, Table):
            numeric = numeric_columns(block)
            yield from (("text", [], ()), ("title", [block.title or None], ()))
            yield "heading", block.headings, numeric
            for row in lined_up(block).rows:
                values = list(map(_dated, block.headings, row))
                yield "total" if row[0] == "Total" else "row", values, numeric
            if block.note:
                yield "text", [block.note], ()


def _dated(heading: str, value: Any) -> Any:
    try:
        return datetime.fromisoformat(value) if heading.endswith("(UTC)") else value
    except (TypeError, ValueError):
        return value


def _put(cell: Any, value: Any) -> Any:
    if isinstance(value, str):
        cell.value = n.plain(value)[:_LONGEST_TEXT]
        cell.data_type = "s"  # or "=1+1" would be a formula
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # and stays text if it is edited
    elif isinstance(value, n.Fixed):
        cell.value = float(value)
        cell.number_format = f"#,##0.{'0' * value.decimals}".rstrip(".")
    elif isinstance(value, datetime):
        cell.value, cell.number_format = value.replace(tzinfo=None), "yyyy-mm-dd hh:mm:ss"
    elif value is not None and n.cell(value) != n.DASH:
        cell.value = value
    return cell
