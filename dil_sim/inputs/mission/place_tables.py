"""Stations, targets and points from the rows of a table."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from dil_sim.errors import Problem
from dil_sim.inputs.errors import InputErrors, Invalid, listed, quoted, suggestion
from dil_sim.inputs.formats.located import LocatedDict
from dil_sim.inputs.formats.quantities import clean, split_quantity
from dil_sim.inputs.formats.sheets import Row
from dil_sim.inputs.formats.tables import (
    Table,
    find_table,
    parse_sheets,
    quantity_text,
    small_number,
    split_heading,
    words_of,
)
from dil_sim.inputs.formats.text import refusal
from dil_sim.inputs.limits import MAX_PLACES_IN_A_FILE

_POINT_COLUMNS = {
    "name": (
        "station",
        "station name",
        "ground station",
        "site",
        "site name",
        "target",
        "target name",
    ),
    "latitude": ("lat", "lat dd", "geodetic latitude"),
    "longitude": ("lon", "long", "lng", "lon dd"),
}
_HEIGHT_COLUMNS = {
    "altitude": ("alt", "height"),
    "elevation": ("elev",),  # of the ground, or of the mask: its unit tells which
}
COLUMNS: dict[str, Mapping[str, Sequence[str]]] = {
    "place": _POINT_COLUMNS,
    "point": {**_POINT_COLUMNS, **_HEIGHT_COLUMNS},
    "target": {**_POINT_COLUMNS, "radius": (), "max_off_nadir": ("off nadir",)},
    "station": {
        **_POINT_COLUMNS,
        **_HEIGHT_COLUMNS,
        "min_elevation": ("min el", "min elev", "minimum elevation", "mask", "elevation mask"),
        "bands": ("band",),
        "antennas": (),
        "turnaround": ("turnaround time",),
        "min_contact": (),
        "price": (),
        "max_data_rate": (),
        "source": (),
    },
}
_REMARKS = re.compile(
    r"note|comment|remark|desc|provider|operator|owner|network|country|city|region|id$"
)
_OWNERS = ("provider", "operator", "owner", "network", "country")
_SIDES = {"latitude": ("n", "north", "s", "south"), "longitude": ("e", "east", "w", "west")}
_SIDE_HEADING = re.compile(
    r"n ?s|s ?n|e ?w|w ?e|north south|east west|.*\b(hem|dir|ref|lat|lon).*|"
)
_COORDINATE_HEADING = re.compile(
    r"(?:(n|s|e|w|north|south|east|west) )?(lat|latitude|lon|long|lng|longitude)"
    r"(?: deg| degrees)?(?: (n|s|e|w|north|south|east|west))?"
)
_ANGLE_UNITS = ("deg", "°", "rad")


def read_table(
    data: bytes, file: str, kind: str, sheet: str | None
) -> tuple[list[LocatedDict], list[Problem]]:
    """A mapping for each row of a table, and the warnings. `kind` is a key of `COLUMNS`."""
    sheets = parse_sheets(data, file)
    if sheet is not None:
        names = [each.name for each in sheets]
        sheets = [each for each in sheets if each.name.lower() == sheet.lower()]
        if not sheets:
            raise Invalid(f"There is no sheet {quoted(sheet)}.", suggestion(sheet, names))
    table = find_table(sheets, file, COLUMNS[kind], ("name", "latitude", "longitude"), _split)
    table = replace(table, columns=table.columns | dict(_hemisphere_columns(table)))
    return _places_in(table), _unread_columns(table, kind)


def _split(heading: str) -> tuple[str, str]:
    """A heading's words and unit. The W of `Lon W` joins the unit; an elevation's unit names it."""
    words, unit = split_heading(heading)
    if words in ("elevation", "elev", "el") and unit:
        return "min elevation" if unit.lower().startswith(_ANGLE_UNITS) else "altitude", unit
    for text, own in ((words, unit), (words_of(heading), "")):
        if (match := _COORDINATE_HEADING.fullmatch(text)) and (side := match[1] or match[3]):
            return match[2], f"{own} {side}".strip()
    return words, unit


def _hemisphere_columns(table: Table) -> Iterator[tuple[str, int]]:
    """The columns that hold N or S for the latitude, and E or W for the longitude."""
    rows = [row.cells for row in table.rows if not _is_caption(row)]
    for column, heading in enumerate([*table.header.cells, ""]):
        cells = {row[column].lower().rstrip(".") for row in rows if column < len(row)} - {""}
        for key, sides in _SIDES.items():
            is_beside = abs(column - table.columns[key]) == 1 and cells <= set(sides[::2])
            is_headed = _SIDE_HEADING.fullmatch(words_of(heading)) and cells & set(sides)
            if cells and (is_beside or is_headed) and column not in table.columns.values():
                yield f"{key} side", column


def _places_in(table: Table) -> list[LocatedDict]:
    if len(table.rows) > MAX_PLACES_IN_A_FILE:
        message = f"The table passes the limit of {MAX_PLACES_IN_A_FILE} places."
        raise refusal(table.file, message, "Keep fewer, or cover them with a polygon.")
    errors, places = InputErrors(), []
    rows = [row for row in table.rows if not _is_caption(row)]
    for row in rows:
        with errors.gathering(table.where(row)):
            places.append(_place(table, row))
    errors.raise_any()
    if not places:
        raise refusal(table.file, "The table has no rows.", "Add some.", table.header.line)
    _tell_namesakes_apart(places, rows, table.header)
    return places


def _tell_namesakes_apart(places: list[LocatedDict], rows: list[Row], header: Row) -> None:
    """Add the provider to names that repeat: `Svalbard` becomes `Svalbard (KSAT)`."""
    headings = [cell.lower() for cell in header.cells]
    column = next((headings.index(owner) for owner in _OWNERS if owner in headings), None)
    counts = Counter(place.get("name") for place in places)
    for place, row in zip(places, rows, strict=True):
        owner = row.cells[column] if column is not None and column < len(row.cells) else ""
        if owner and place.get("name") and counts[place["name"]] > 1:
            place["name"] = f"{place['name']} ({owner})"


def _is_caption(row: Row) -> bool:
    """Whether a row is one text merged across the table, as a section's title is."""
    texts = [cell for cell in row.cells if cell]
    return len(texts) > 2 and len(set(texts)) == 1 and split_quantity(texts[0]) is None


def _place(table: Table, row: Row) -> LocatedDict:
    place = LocatedDict((), table.where(row))
    record = table.record(row)
    sides = {key: record.pop(f"{key} side", "") for key in _SIDES}
    for key, cell in record.items():
        unit = table.units[key]
        if key in ("name", "source"):
            place[key] = cell
        elif key == "bands":
            cell = re.sub(r"[- ]?bands?\b|\band\b", " ", cell, flags=re.IGNORECASE)
            place[key] = re.findall(r"\w+", cell)
        elif key in ("latitude", "longitude"):
            place[key] = _coordinate(key, cell, unit, sides[key])
        else:
            text = quantity_text(cell, unit, table.decimal)
            place[_meaning_of_elevation(text, table) if key == "elevation" else key] = text
    return place


def _coordinate(key: str, cell: str, unit: str, side: str) -> str:
    """A cell as an angle. `side` is the row's hemisphere, if a column gives it.

    With none, the heading may say which way is positive, as in `Longitude (W)`.
    """
    sides, words = _SIDES[key], re.findall("[a-z]+", unit.lower())
    own, side = re.findall(r"(?<![A-Z])[NSEW](?![A-Z])", cell.upper()), side.lower().rstrip(".")
    if side and side not in sides:
        raise Invalid(f"{quoted(side)} is not a hemisphere of a {key}.", f"Use {listed(sides)}.")
    is_negative = clean(cell).removeprefix("'").startswith("-")
    if side and ((own and own[0].lower() != side[0]) or (is_negative and side in sides[:2])):
        message = f"The {key} {quoted(cell)} contradicts its hemisphere, {side.upper()}."
        raise Invalid(message, "Correct one of them.")
    counts_back = bool(words) and words[-1] in sides[2:] and not set(words) & set(sides[:2])
    flips = (side in sides[2:] and not is_negative) if side else counts_back
    try:
        degrees = small_number(cell)
    except Invalid:
        if own or not flips:
            return cell
        return clean(cell).removeprefix("-") if is_negative else f"-{cell}"
    return (
        f"{-degrees if flips else degrees!r} {'rad' if unit.lower().startswith('rad') else 'deg'}"
    )


def _meaning_of_elevation(text: str, table: Table) -> str:
    """The key that a column headed `elevation` gives, by its unit."""
    unit = (split_quantity(text) or (0, ""))[1].lower()
    key = "min_elevation" if unit.startswith(_ANGLE_UNITS) else "altitude"
    if not unit or key in table.columns:
        message = (
            "The column 'elevation' is ambiguous: it may be the site's altitude or the minimum "
            "elevation."
        )
        fix = "Head it 'altitude (m)' or 'min_elevation (deg)'."
        raise refusal(table.file, message, fix, table.header.line)
    return key


def _unread_columns(table: Table, kind: str) -> list[Problem]:
    unread = [heading for heading in table.unused_headings if not _REMARKS.search(heading.lower())]
    if not unread:
        return []
    known = [key for key in COLUMNS[kind] if key != "elevation"]
    message = f"These columns are not read: {listed(map(quoted, unread))}."
    return [Problem(message, f"Those that are: {listed(known)}.", table.where(table.header))]
