"""Tables as people save them: CSV in any dialect, or a workbook, with titles above the header."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from dil_sim.errors import Where
from dil_sim.inputs.errors import Invalid, listed, quoted
from dil_sim.inputs.formats.quantities import clean, parse_number, split_quantity, unit_scale
from dil_sim.inputs.formats.sheets import Row, Sheet, check_count, too_many
from dil_sim.inputs.formats.text import decode, refusal
from dil_sim.inputs.limits import MAX_TEXT_LINES

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ROWS_SEARCHED = 100
_EMPTY_CELLS = {"", "-", "--", "\N{EM DASH}", "n/a", "na", "null", "none"}
_SUFFIX_UNITS = re.compile(r"(.+?)[ _,]+(?:in )?(deg|degrees|rad|°|m|km|ft|s|sec|min|h|%)", re.I)


@dataclass(frozen=True)
class Table:
    """A header and the rows below it.

    `columns` and `units` go by the keys that the caller asked for.
    """

    file: str
    header: Row
    columns: dict[str, int]
    units: dict[str, str]
    rows: list[Row]
    decimal: str | None

    def where(self, row: Row) -> Where:
        """The file and line of a row."""
        return Where(self.file, row.line)

    def record(self, row: Row) -> dict[str, str]:
        """The cells of a row that hold something, by key."""
        cells = {key: row.cells[i] for key, i in self.columns.items() if i < len(row.cells)}
        return {
            k: c for k, c in cells.items() if c.lower() not in _EMPTY_CELLS or (c and k == "name")
        }

    @property
    def unused_headings(self) -> list[str]:
        """The headings that give none of the keys."""
        return [c for i, c in enumerate(self.header.cells) if c and i not in self.columns.values()]


def is_workbook(data: bytes) -> bool:
    """Whether a file's content is an Excel workbook, new or old."""
    return data.startswith((_XLSX, _XLS))


def parse_sheets(data: bytes, file: str, only: Sequence[str] = ()) -> list[Sheet]:
    """The sheets of a workbook, or the one sheet of a CSV file. The content decides which."""
    if data.startswith(_XLS):
        message = "This is an old Excel file (.xls), or one with a password."
        raise refusal(file, message, "Save it as .xlsx or CSV, with no password.")
    if data.startswith(_XLSX):
        from dil_sim.inputs.formats.workbooks import sheets_of  # openpyxl is slow to import

        return [replace(s, rows=_kept(s.rows, file)) for s in sheets_of(data, file, only)]
    return [parse_csv(decode(data, file), file)]


def parse_csv(text: str, file: str) -> Sheet:
    """The sheet in a CSV text, whatever its delimiter and decimal mark."""
    declared = re.match(r'"?sep=(.)"?[,;]*(?=\n)', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _delimiter(text)
    rows = _kept(_csv_rows(text[declared.end() if declared else 0 :], delimiter, file), file)
    return Sheet("", rows, _decimal_mark(rows, delimiter))


def _csv_rows(text: str, delimiter: str, file: str) -> Iterator[Row]:
    if text.count("\n") > MAX_TEXT_LINES:
        raise too_many("rows", file)
    if re.search(rf"^(?:[^{re.escape(delimiter)}\n]*+{re.escape(delimiter)}){{20000}}", text, re.M):
        raise too_many("columns", file)
    lines = (f"{line}\n" for line in text.split("\n"))
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if any(cell.count("\n") > 1 and cell.count(delimiter) > 3 for cell in cells[-1:]):
                raise csv.Error("a quote is not closed")
            yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise refusal(
            file, f"The row cannot be read: {error}.", "Check its quotes.", line
        ) from None


def _kept(rows: Iterable[Row], file: str) -> list[Row]:
    """The rows that are not empty, trimmed, and within the limits on a table's size."""
    kept, total = [], 0
    for line, raw in rows:
        if not any(raw):
            continue
        cells = [" ".join(cell.replace("\u200b", "").split()) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        check_count("columns", len(cells), file)
        if cells:
            kept.append(Row(line, cells))
        total += len(cells)
        check_count("cells", total, file)
        check_count("rows", len(kept), file)
    return kept


def _delimiter(text: str) -> str:
    """The mark that cuts the most lines into one same number of cells."""
    lines = re.sub(r'"[^"]*"', "", text[:50_000]).split("\n")[:_ROWS_SEARCHED]

    def agreement(mark: str) -> int:
        return max(Counter(line.count(mark) for line in lines if mark in line).values(), default=0)

    best = max("\t;|,", key=agreement)  # a tie goes to the mark that no number holds
    return best if agreement(best) else ","


def _decimal_mark(rows: Sequence[Row], delimiter: str) -> str | None:
    """The decimal mark that the numbers in the rows prove, if they prove one."""
    numbers = (
        re.match(r"[+-]?(\d*)([.,])(\d+)(?![\d.,])", c) for r in rows[:2000] for c in r.cells
    )
    seen, certain = set(), set()
    for whole, mark, decimals in (number.groups() for number in numbers if number):
        seen.add(mark)
        if len(decimals) != 3 or not 0 < int(whole[:9] or 0) < 1000:
            certain.add(mark)
    if len(certain) == 1:
        return certain.pop()
    return "," if delimiter == ";" and seen == {","} else None


def split_heading(heading: str) -> tuple[str, str]:
    """A heading's words in lower case, and its unit: `Mass (g)` and `mass [g]` give mass, g."""
    heading = clean(heading[:200]).lstrip("# ")
    match = re.fullmatch(r"(.*?) ?[(\[](.*?)[)\]][ :*]*", heading) or _SUFFIX_UNITS.fullmatch(
        heading
    )
    words, unit = match.groups() if match else (heading, "")
    return words_of(words), unit.strip()


def words_of(text: str) -> str:
    """Lower-case words, with single spaces between them."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", clean(text))
    return " ".join(re.sub(r"[\W_]+", " ", text.lower()).split())


def find_table(
    sheets: Sequence[Sheet],
    file: str,
    columns: Mapping[str, Sequence[str]],
    required: Sequence[str],
    split: Callable[[str], tuple[str, str]] = split_heading,
) -> Table:
    """The one table whose header has the `required` keys. `columns` lists each key's headings.

    `split` gives a heading's words and unit.
    """
    keys = {name: key for key, names in columns.items() for name in (split_heading(key)[0], *names)}
    tables, misses = [], []
    for sheet in sheets:
        for index, row in enumerate(islice(sheet.rows, _ROWS_SEARCHED)):
            found = [keys.get(split(cell)[0]) for cell in row.cells]
            missing = [key for key in required if key not in found]
            if not missing:
                tables.append((sheet.name, _table(sheet, index, keys, split, file)))
                break
            misses.append((row, missing))
    if len(tables) > 1:
        message = f"Several sheets hold such a table: {listed(name for name, _ in tables)}."
        raise refusal(file, message, "Pick one with 'sheet: NAME'.")
    if not tables:
        row, missing = min(misses, key=lambda miss: len(miss[1]), default=(Row(1, []), [*required]))
        message = f"No column is headed {listed(missing)}; found {quoted(' | '.join(row.cells))}."
        raise refusal(file, message, f"Give it a header row with {listed(required)}.", row.line)
    return tables[0][1]


def _table(
    sheet: Sheet,
    index: int,
    keys: Mapping[str, str],
    split: Callable[[str], tuple[str, str]],
    file: str,
) -> Table:
    """The table whose header is a sheet's row at `index`, where `keys` go by heading."""
    header, rows = sheet.rows[index], sheet.rows[index + 1 :]
    file = f"{file} [{sheet.name}]" if sheet.name else file
    headings = header.cells
    if rows and _is_row_of_units(rows[0]):
        below, rows = [cell.strip("()[]-") for cell in rows[0].cells], rows[1:]
        pairs = zip(headings, below + [""] * len(headings), strict=False)
        headings = [f"{h} ({unit})" if unit and not split_heading(h)[1] else h for h, unit in pairs]
    columns: dict[str, int] = {}
    for position, key in enumerate(keys.get(split(heading)[0]) for heading in headings):
        if key and key in columns:
            both = f"{quoted(header.cells[columns[key]])} and {quoted(header.cells[position])}"
            raise refusal(file, f"The columns {both} both give {key}.", "Keep one.", header.line)
        if key:
            columns[key] = position
    units = {key: split(headings[position])[1] for key, position in columns.items()}
    rows = [row for row in rows if row.cells != header.cells and not _is_remark(row)]
    for row in rows:
        if not sheet.name and len(row.cells) > len(header.cells):
            message = f"The row has {len(row.cells)} cells, but the header has {len(header.cells)}."
            raise refusal(file, message, "Put quotes around a cell that holds a comma.", row.line)
    return Table(file, header, columns, units, rows, sheet.decimal)


def _is_row_of_units(row: Row) -> bool:
    return all(_is_unit(cell.strip("()[]")) for cell in row.cells if cell.strip("()[]-"))


def _is_unit(text: str) -> bool:
    try:
        return bool(unit_scale(text[:50]))
    except Invalid:
        return text.lower() in ("text", "count", "utc")


def _is_remark(row: Row) -> bool:
    """Whether a row is a comment, or the total under a table."""
    first = next(cell for cell in row.cells if cell)
    is_comment = first.startswith("# ") or (len(row.cells) == 1 and first.startswith("#"))
    return is_comment or first.lower().rstrip(":") in ("total", "totals", "grand total")


def small_number(cell: str) -> float:
    """A number that cannot reach a thousand, so that a comma in it is a decimal one."""
    return parse_number(cell.removeprefix("'").replace(",", "."))


def quantity_text(cell: str, unit: str, decimal: str | None) -> str:
    """A cell as a mission file would write it, with the column's unit if it has none of its own."""
    parts = split_quantity(cell.removeprefix("'"), decimal)
    if parts is None:
        return cell
    return f"{parts[0]!r}".removesuffix(".0") + f" {parts[1] or unit}".rstrip()
