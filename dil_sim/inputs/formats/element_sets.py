"""Element sets as downloaded: TLEs of two or three lines, and OMM as JSON, CSV, XML or KVN."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

from sgp4.alpha5 import from_alpha5
from sgp4.io import compute_checksum

from dil_sim.astro.sgp4_orbit import MeanElements
from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import InputErrors, Invalid, quoted, reported_at
from dil_sim.inputs.formats.dates import parse_instant
from dil_sim.inputs.formats.sheets import Sheet, check_count
from dil_sim.inputs.formats.tables import find_table, small_number
from dil_sim.inputs.limits import MAX_PROBLEMS

_NUMBER = r"[ \dA-HJ-NP-Z][ \d]{3}\d"
_EXPONENTIAL = r"[ +-][ \d]{4}\d[ +-]\d"
_ANGLE = r" [ \d]{2}\d\.\d{4}"
_TLE_LAYOUTS = (
    re.compile(
        rf"1 {_NUMBER}[A-Z ] .{{8}} \d\d[ \d]{{2}}\d\.\d{{8}} [ +0-]\.\d{{8}} "
        rf"{_EXPONENTIAL} {_EXPONENTIAL} [ \d] [ \d]{{4}}\d?",
        re.ASCII,
    ),
    re.compile(
        rf"2 {_NUMBER}{_ANGLE * 2} [ \d]{{7}}{_ANGLE * 2} [ \d]\d\.\d{{8}}[ \d]{{5}}\d?", re.ASCII
    ),
)
_TLE_LINE = re.compile(r"([12])\s+\w*\d\w?\s+.*\d\.\d")
_OMM_NUMBERS = (
    *("MEAN_MOTION", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE"),
    *("ARG_OF_PERICENTER", "MEAN_ANOMALY", "BSTAR"),
)
_OMM_SETTINGS = {  # what each must be, if it is stated, for SGP4 to apply
    "CENTER_NAME": ("EARTH",),
    "MEAN_ELEMENT_THEORY": ("SGP4", "SGP/SGP4", "SDP4", "SGP4/SDP4", "TLE"),
    "REF_FRAME": ("TEME",),
    "TIME_SYSTEM": ("UTC",),
    "EPHEMERIS_TYPE": ("0", "2", "3"),
}
_OMM_KEYS = ("OBJECT_NAME", "OBJECT_ID", "NORAD_CAT_ID", "EPOCH", *_OMM_NUMBERS, *_OMM_SETTINGS)
_ONLY_SGP4 = "Use standard SGP4 elements about the Earth, or an OEM."

Record = tuple[Mapping[str, Any], Where]


@dataclass(frozen=True)
class ElementSet:
    """The mean elements of one object at one epoch, with the names of that object.

    `number` is its catalog number, and `designator` is as in 2003-031E.
    """

    name: str
    number: str
    designator: str
    elements: MeanElements


@dataclass(frozen=True)
class OtherTheory:
    """An object whose elements are not for SGP4. The rest of its file can still be flown."""

    name: str
    number: str
    designator: str
    problem: Problem


def parse_tle(
    line1: str, line2: str, places: tuple[Where, Where], name: str = ""
) -> ElementSet | OtherTheory:
    """The element set in two lines. sgp4's reader trusts its columns, so they are checked first."""
    lines = [line.replace("\N{NO-BREAK SPACE}", " ").strip().upper() for line in (line1, line2)]
    errors = InputErrors()
    for index, (line, where) in enumerate(zip(lines, places, strict=True)):
        with errors.gathering(where):
            _check_tle_line(line, index + 1)
    errors.raise_any()
    with reported_at(places[1]):
        numbers = [line[2:7].replace(" ", "0") for line in lines]
        if numbers[0] != numbers[1]:
            message = f"Line 1 is of object {numbers[0]}, but line 2 is of {numbers[1]}."
            raise Invalid(message, "Give both lines of one element set.")
        elements = _plausible(MeanElements.from_tle(*lines))
    number, launch = str(from_alpha5(numbers[0])), lines[0][9:17].strip()
    century = "19" if launch[:2] >= "57" else "20"
    designator = launch and f"{century}{launch[:2]}-{launch[2:]}"
    if lines[0][62] == "4":
        message = f"The TLE of {quoted(name or number)} is of type 4, for SGP4-XP."
        return OtherTheory(
            name or number, number, designator, Problem(message, _ONLY_SGP4, places[0])
        )
    return ElementSet(name or number, number, designator, elements)


def _check_tle_line(line: str, number: int) -> None:
    if not (line.isascii() and _TLE_LAYOUTS[number - 1].fullmatch(line)):
        raise Invalid(
            f"{quoted(line)} does not have the columns of a TLE's line {number} "
            f"(it has {len(line)} characters, of 69).",
            "Copy it again, with every space kept.",
        )
    if len(line) == 69 and int(line[68]) != (checksum := compute_checksum(line)):
        raise Invalid(
            f"The checksum of TLE line {number} is {line[68]}, but its digits give {checksum}.",
            f"Copy it again. If you edited it on purpose, end it with {checksum}.",
        )
    if number == 1 and not 1 <= float(line[20:32].replace(" ", "0")) < 367:
        raise Invalid(
            f"The TLE's epoch {quoted(line[18:32])} is not a valid day.", "Copy it again."
        )


def _plausible(elements: MeanElements) -> MeanElements:
    """The elements, if each is within its range. Raises Invalid."""
    ranges = {
        "mean motion": (elements.mean_motion_rev_day, 0.01, 18),
        "eccentricity": (elements.eccentricity, 0, 0.9999999),
        "inclination": (elements.inclination_deg, 0, 180),
        "node": (elements.raan_deg, -360, 360),
        "argument of perigee": (elements.argument_of_perigee_deg, -360, 360),
        "mean anomaly": (elements.mean_anomaly_deg, -360, 360),
        "drag term": (elements.bstar, -1e3, 1e3),
        "epoch's year": (elements.epoch.year, 1957, 2099),
    }
    for name, (value, low, high) in ranges.items():
        if not low <= value <= high:
            message = f"The element set's {name}, {value:g}, is not from {low:g} to {high:g}."
            raise Invalid(message, "Check it against its source.")
    return elements


def holds_tles(text: str) -> bool:
    """Whether a line near the top of a text looks like one of a TLE."""
    return any(_TLE_LINE.match(line.strip()) for line in text[:20_000].split("\n"))


def read_tles(text: str, file: str) -> list[ElementSet | OtherTheory]:
    """Every element set of a text. The line above each, if it is no part of one, is its name."""
    check_count("rows", text.count("\n") / 3, file)  # three lines to an element set
    stripped = ((n, line.strip()) for n, line in enumerate(text.split("\n"), start=1))
    lines = [(Where(file, n), line) for n, line in stripped if line and not line.startswith("#")]
    kinds = [(match[1] if (match := _TLE_LINE.match(line)) else "") for _, line in lines] + [""]
    errors, sets = InputErrors(), []
    for i, (where, line) in enumerate(lines):
        if kinds[i] == "1" and kinds[i + 1] == "2":
            name = "" if kinds[i - 1] or not i else re.sub(r"^0\s+", "", lines[i - 1][1])
            with errors.gathering(where):
                places = (where, lines[i + 1][0])
                sets.append(parse_tle(line, lines[i + 1][1], places, " ".join(name.split())))
        elif kinds[i] == "1" or (kinds[i] == "2" and kinds[i - 1] != "1"):
            message = f"This line {kinds[i]} of a TLE has no line {3 - int(kinds[i])} beside it."
            errors.add(message, "The file may be cut short. Download it again.", where)
        elif sets and not kinds[i] and not kinds[i + 1]:
            message = f"{quoted(line)} is not part of a TLE, and no TLE follows it."
            errors.add(message, "Remove the line, or download the file again.", where)
        if len(errors.problems) > MAX_PROBLEMS:
            break
    errors.raise_any()
    return sets


def read_omms(records: Iterator[Record]) -> list[ElementSet | OtherTheory]:
    """The element set of each OMM record, from any of the `_records` functions below."""
    errors, sets = InputErrors(), []
    for record, where in records:
        with errors.gathering(where):
            fields = {k.strip().upper(): str(v).strip() for k, v in record.items() if v is not None}
            sets.append(_omm({key: value for key, value in fields.items() if value}, where))
        if len(errors.problems) > MAX_PROBLEMS:
            break
    errors.raise_any()
    return sets


def _omm(fields: dict[str, str], where: Where) -> ElementSet | OtherTheory:
    number = fields.get("NORAD_CAT_ID", "").removesuffix(".0").lstrip("0")
    name = " ".join(fields.get("OBJECT_NAME", "").split()) or number or fields.get("OBJECT_ID", "")
    about = f"The OMM of {quoted(name)}" if name else "The OMM"
    for key, allowed in _OMM_SETTINGS.items():
        if fields.get(key, allowed[0]).upper().removesuffix(".0") not in allowed:
            message = f"{about} has {key} {quoted(fields[key])}, not {allowed[0]}."
            problem = Problem(message, _ONLY_SGP4, where)
            return OtherTheory(name, number, fields.get("OBJECT_ID", ""), problem)
    values: list[Any] = []
    for key in ("EPOCH", *_OMM_NUMBERS):
        if key not in fields:
            raise Invalid(f"{about} has no {key}.", "Download it again, with all its fields.")
        try:
            text = fields[key].partition("[")[0]
            values.append(parse_instant(text) if key == "EPOCH" else small_number(text))
        except Invalid as error:
            raise Invalid(f"{about}, {key}: {error.message}", error.fix) from None
    if ":" not in fields["EPOCH"] or (
        fields["EPOCH"].count(":") == 1 and "T" not in fields["EPOCH"]
    ):
        message = f"{about} has the EPOCH {quoted(fields['EPOCH'])}, which has lost its seconds."
        raise Invalid(message, "A spreadsheet may have cut it. Use the file as downloaded.")
    elements = _plausible(MeanElements(*values))
    return ElementSet(name or "unnamed", number, fields.get("OBJECT_ID", ""), elements)


def json_records(data: Any, file: str) -> Iterator[Record]:
    """The OMM records in JSON data, each with its place."""
    for number, record in enumerate(data if isinstance(data, list) else [data], start=1):
        where = Where(f"{file} (object {number})")
        if not isinstance(record, dict):
            message = f"Found {quoted(record)} where an OMM belongs."
            raise InputError(message, "Use CelesTrak's or Space-Track's JSON.", where)
        yield record, where


def xml_records(root: Element, file: str) -> Iterator[Record]:
    """The OMM records in an XML document, each with its place."""
    for number, segment in enumerate(root.iter("segment"), start=1):
        yield {node.tag: node.text for node in segment.iter()}, Where(f"{file} (object {number})")


def kvn_records(text: str, file: str) -> Iterator[Record]:
    """The OMM records in KEY = VALUE lines. Each starts at its CCSDS_OMM_VERS."""
    record: dict[str, str] = {}
    start = Where(file, 1)
    for number, line in enumerate(text.split("\n"), start=1):
        key, _, value = line.partition("=")
        key = key.strip().upper()
        if key == "CCSDS_OMM_VERS" and record:
            yield record, start
            record, start = {}, Where(file, number)
        elif key in record:
            message = f"The key {key} is a duplicate within one message."
            raise InputError(message, "Keep one.", Where(file, number))
        elif key in _OMM_KEYS:
            record[key] = value
    yield record, start


def table_records(sheets: list[Sheet], file: str) -> Iterator[Record]:
    """The OMM records in the rows of a CSV file or workbook."""
    table = find_table(sheets, file, dict.fromkeys(_OMM_KEYS, ()), ("EPOCH", "MEAN_MOTION"))
    for row in table.rows:
        yield table.record(row), table.where(row)
