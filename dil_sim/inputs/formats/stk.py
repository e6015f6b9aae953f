"""STK ephemeris files (.e), read into the segments of an OEM.

The keywords are those of "Ephemeris File Format (*.e)" in STK's help.
"""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from pathlib import PurePath
from typing import TypeVar

import numpy as np

from dil_sim.astro.constants import DAY_S
from dil_sim.astro.time import J2000_JD, tt_minus_utc_s
from dil_sim.errors import InputError, Where
from dil_sim.inputs.errors import Invalid, listed, quoted, reported_at
from dil_sim.inputs.formats.dates import parse_instant
from dil_sim.inputs.formats.oem import Oem, OemSegment
from dil_sim.inputs.formats.sheets import check_count

T = TypeVar("T")
Keywords = dict[str, tuple[str, Where]]  # by their names in lower case
Line = tuple[Where, list[str]]

_TABLE = re.compile(r"ephemeris(eci|ecf)?timepos(vel)?(acc)?")
_FRAMES = {
    **{"ICRF": "ICRF", "Inertial": "ICRF", "J2000": "J2000", "Fixed": "ITRF", "TEME": "TEME"},
    **{"TrueOfDate": "TOD", "MeanOfDate": "MOD", "TEMEOfDate": "TEME"},
    **{"TrueOfEpoch": "TOD", "MeanOfEpoch": "MOD", "TEMEOfEpoch": "TEME"},
}
_UNITS_KM = {"Meters": 1e-3, "m": 1e-3, "Kilometers": 1.0, "km": 1.0, "Feet": 3.048e-4}
_TIME_UNITS_S = {"EpSec": 1.0, "EpMin": 60.0, "EpHr": 3600.0, "EpDay": DAY_S}
_TIME_FORMATS = {name: name for name in (*_TIME_UNITS_S, "UTCG", "ISO-YMD", "JDate")}
_SPLINE_DEGREE = 7
_EXPORT = "Export it again."


def is_stk(text: str) -> bool:
    """Whether a text starts as STK's files do."""
    return bool(re.search(r'(?im)^[ \t"]*(stk\.v\.\d|begin[ \t]+ephemeris)', text[:20_000]))


def read_stk(text: str, file: str) -> list[Oem]:
    """The ephemeris in a file, named after it. A time that repeats starts a new segment."""
    check_count("rows", text.count("\n") / 2, file)
    keywords, table, lines = _parts(text, file)
    metadata, where = _metadata(keywords, table[1], file), Where(file)
    unit_km = _choice(keywords, "DistanceUnit", _UNITS_KM, "Meters")
    form = _choice(keywords, "TimeFormat", _TIME_FORMATS, "EpSec")
    # Seconds from an epoch run on through a leap second, as those of TT do.
    metadata["TIME_SYSTEM"] = "TT" if form in _TIME_UNITS_S else "UTC"
    epoch = _in_tt(_date(keywords, "ScenarioEpoch", file)) if form in _TIME_UNITS_S else None
    segments: list[OemSegment] = []
    for where, words in lines:
        with reported_at(where):
            time, values = _row(words, 3 + 3 * bool(table[2]) + 3 * bool(table[3]), form, epoch)
        if segments and time < segments[-1].times[-1]:
            raise InputError("This time is before the one above.", "List states in order.", where)
        if not segments or time == segments[-1].times[-1]:
            segments.append(OemSegment(where, metadata))
        segments[-1].times.append(time)
        segments[-1].states.append([unit_km * value for value in values[:6]])
    if not (segments := [segment for segment in segments if segment.times[1:]]):
        raise InputError("The STK ephemeris has fewer than two states.", _EXPORT, where)
    for segment in () if table[2] else segments:
        _add_velocities(segment)
    return [Oem(PurePath(file).stem, "", segments, kind="STK ephemeris")]


def _parts(text: str, file: str) -> tuple[Keywords, re.Match[str], list[Line]]:
    """The keywords, the name of the table of states, and its lines."""
    keywords: Keywords = {}
    table, lines = None, list[Line]()
    for number, line in enumerate(text.split("\n"), start=1):
        if not (words := line.partition("#")[0].split()):
            continue
        where, key = Where(file, number), words[0].lower()
        if table and key.startswith(("end", "begin", "covariance", "stateerror")):
            return keywords, table, lines
        if table:
            lines.append((where, words))
        elif re.fullmatch(r"ephemeris\w*timepos\w*", key):
            if not (table := _TABLE.fullmatch(key)):
                message = f"The table {quoted(words[0])} does not hold Cartesian states."
                raise InputError(message, "Export it as EphemerisTimePosVel.", where)
        elif key[0].isalpha() and key not in ("begin", "end"):
            if key in keywords:
                raise InputError(f"The keyword {words[0]} is a duplicate.", "Keep one.", where)
            keywords[key] = " ".join(words[1:]).strip('"'), where
    if table:
        raise InputError("The file is cut short: it has no END Ephemeris.", _EXPORT, Where(file))
    message = "This STK file has no table of states, such as EphemerisTimePosVel."
    raise InputError(message, "Export the satellite's ephemeris, as a .e file.", Where(file))


def _choice(keywords: Keywords, key: str, known: Mapping[str, T], default: str) -> T:
    written, where = keywords.get(key.lower(), (default, Where("")))
    for name, value in known.items():
        if name.lower() == written.lower():
            return value
    fix = f"Export it with one of: {listed(known)}."
    raise InputError(f"The {key} {quoted(written)} cannot be read.", fix, where)


def _date(keywords: Keywords, key: str, file: str) -> datetime:
    if key.lower() not in keywords:
        fix = f"Add it in UTC, as in '{key} 1 Jan 2026 00:00:00'."
        raise InputError(f"The STK ephemeris has no {key}.", fix, Where(file))
    written, where = keywords[key.lower()]
    with reported_at(where):
        return parse_instant(written)


def _metadata(keywords: Keywords, axes: str | None, file: str) -> dict[str, str]:
    """The centre and the frame. Old files name their `axes` in the table's name."""
    _choice(keywords, "TimeScale", {"UTC": None}, "UTC")
    frame = _choice(keywords, "CoordinateSystem", _FRAMES, "J2000" if axes == "eci" else "Fixed")
    centre = _choice(keywords, "CentralBody", {"Earth": "EARTH"}, "Earth")
    metadata = {"CENTER_NAME": centre, "REF_FRAME": frame}
    if keywords.get("coordinatesystem", ("",))[0].lower().endswith("ofepoch"):
        metadata["REF_FRAME_EPOCH"] = _date(keywords, "CoordinateSystemEpoch", file).isoformat()
    return metadata


def _in_tt(utc: datetime) -> datetime:
    return utc + timedelta(seconds=float(tt_minus_utc_s(utc, 0.0)))


def _row(
    words: list[str], count: int, form: str, epoch: datetime | None
) -> tuple[datetime, list[float]]:
    """The time and the `count` numbers of a line. Raises Invalid."""
    when = " ".join(words[:-count])
    try:
        values = [float(word.upper().replace("D", "E")) for word in words[-count:]]
        if when and np.isfinite(values).all():
            if epoch:
                return epoch + timedelta(seconds=float(when) * _TIME_UNITS_S[form]), values
            if form == "JDate":
                noon = datetime(2000, 1, 1, 12, tzinfo=UTC)
                return noon + timedelta(days=float(when) - J2000_JD), values
            return parse_instant(when), values
    except (ValueError, OverflowError):
        pass
    raise Invalid(
        f"{quoted(' '.join(words))} is not a time in {form} and {count} numbers.", _EXPORT
    )


def _add_velocities(segment: OemSegment) -> None:
    """Complete a table of positions with the slopes of a spline through them."""
    from scipy.interpolate import make_interp_spline

    if len(segment.times) <= _SPLINE_DEGREE:
        message = f"Velocities cannot be found from only {len(segment.times)} positions."
        raise InputError(message, "Export it as EphemerisTimePosVel.", segment.where)
    t_s = [(time - segment.times[0]).total_seconds() for time in segment.times]
    velocities = make_interp_spline(t_s, segment.states, _SPLINE_DEGREE)(t_s, 1)
    segment.states = np.hstack([segment.states, velocities]).tolist()
