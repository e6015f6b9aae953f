"""Turn an OEM's segments into a trajectory: in GCRS, on the run's clock, and covering the run."""

import math
from datetime import datetime, timedelta
from functools import partial

import erfa
import numpy as np

from dil_sim.astro import elements as kepler
from dil_sim.astro.constants import Array
from dil_sim.astro.frames import corotation_m_s, gcrs_to_itrs, rotate, rotate_back, teme_to_gcrs
from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.time import J2000_JD, days_since_j2000, terrestrial_days, tt_minus_utc_s
from dil_sim.astro.trajectory import Segment, TabulatedTrajectory, interpolation_error_m
from dil_sim.astro.vectors import norm
from dil_sim.errors import InputError, Problem
from dil_sim.inputs.errors import InputErrors, listed, quoted, reported_at
from dil_sim.inputs.formats.dates import parse_instant
from dil_sim.inputs.formats.oem import Oem, OemSegment

_TT_AHEAD_S = {"TAI": 32.184, "GPS": 51.184, "TT": 0.0, "TDB": 0.0}  # TDB is within 2 ms of TT
_TIME_SYSTEMS = ("UTC", "UT1", *_TT_AHEAD_S)
_INERTIAL = ("EME2000", "J2000", "GCRF", "GCRS", "ICRF")  # these differ by under a metre here
_EARTH_FIXED = ("ITRF", "GRC", "TDR")  # these differ by polar motion, which is left out
_FRAMES = (*_INERTIAL, "TEME", "TOD", "MOD", *_EARTH_FIXED)
_SLACK_S = 5e-3  # covers TDB taken as TT, and times that were rounded to the millisecond
_SPARE_STATES = 4
_FINE_ENOUGH_M = 100.0
_TOO_COARSE_M = 10e3
_LONGEST_GAP_S = 4 * 3600.0
_FILLED_STEP_S = 120.0


def first_time(ephemeris: Oem) -> datetime:
    """The first usable moment, in UTC."""
    _check(ephemeris)
    reference = ephemeris.segments[0].times[0]
    first_s = min(_usable_s(segment, reference)[0] for segment in ephemeris.segments)
    return reference + timedelta(seconds=first_s)


def period_s(ephemeris: Oem, start: datetime) -> float:
    """The orbital period, from the mean semi-major axis at the state nearest the start."""
    _check(ephemeris)
    segment = min(ephemeris.segments, key=lambda each: abs(each.times[0] - start))
    t_s, position_m, velocity_m_s = _in_gcrs(segment, start)
    row = int(np.abs(t_s).argmin())
    with np.errstate(all="ignore"):
        osculating = kepler.from_state(position_m[row], velocity_m_s[row])
    if not (osculating.eccentricity < 1 and 6e6 < osculating.semi_major_axis_m < 1e9):
        message = f"The states of {quoted(ephemeris.name)} are not of an orbit about the Earth."
        raise InputError(
            message, "Check the units: an OEM has km, and STK its DistanceUnit.", segment.where
        )
    return float(kepler.period_s(kepler.osculating_to_mean(osculating).semi_major_axis_m))


def trajectory(
    ephemeris: Oem, start: datetime, duration_s: float, warnings: list[Problem]
) -> TabulatedTrajectory:
    """The trajectory through a run. States too far apart are bridged, with a warning."""
    _check_cover(ephemeris, start, duration_s)
    _check_nesting(ephemeris, start, duration_s)
    tables: list[Segment] = []
    for segment in _in_order(ephemeris, start):
        first_s, last_s = _usable_s(segment, start)
        if last_s > 0 and first_s < duration_s:
            table = _within(_in_gcrs(segment, start), max(first_s, 0.0), min(last_s, duration_s))
            if interpolation_error_m(table) > _FINE_ENOUGH_M:
                table = _filled_in(table, start, ephemeris.title, segment, warnings)
            tables.append(_from(table, first_s, start) if tables else table)
    return TabulatedTrajectory(start, duration_s, tables)


def _check(ephemeris: Oem) -> None:
    """Refuse a centre, a frame or a time system that cannot be converted, and a lone state."""
    errors, about = InputErrors(), ephemeris.title
    for segment in ephemeris.segments:
        centre, system = segment.metadata["CENTER_NAME"], segment.metadata["TIME_SYSTEM"]
        if centre.upper() != "EARTH":
            message = f"{about} is centred on {quoted(centre)}, not on the Earth."
            errors.add(message, "Only orbits about the Earth can be flown.", segment.where)
        elif _frame(segment) not in _FRAMES:
            message = f"{about} is in the frame {quoted(segment.metadata['REF_FRAME'])}."
            errors.add(message, f"Export it in one of: {listed(_FRAMES)}.", segment.where)
        elif system.upper() not in _TIME_SYSTEMS:
            message = f"{about} is in the time system {quoted(system)}."
            errors.add(message, f"Export it in one of: {listed(_TIME_SYSTEMS)}.", segment.where)
        elif len(segment.times) < 2:
            message = f"{about} has a segment of fewer than two states."
            errors.add(message, "The file may be cut short. Export it again.", segment.where)
    errors.raise_any()


def _frame(segment: OemSegment) -> str:
    frame = segment.metadata["REF_FRAME"].upper()
    return frame[:4] if frame.startswith(("ITRF", "ICRF")) else frame


def _seconds(times: list[datetime], segment: OemSegment, start: datetime) -> Array:
    """Seconds that really pass from `start`, a UTC time, to times in the segment's system."""
    t_s = np.array([(time - start).total_seconds() for time in times])

    ahead_s = _TT_AHEAD_S.get(segment.metadata["TIME_SYSTEM"].upper())
    ahead = tt_minus_utc_s(start, t_s) if ahead_s is None else ahead_s
    return t_s + (ahead - tt_minus_utc_s(start, np.zeros(1)))


def _stated_time(segment: OemSegment, key: str) -> datetime | None:
    with reported_at(segment.where):
        return parse_instant(text) if (text := segment.metadata.get(key)) else None


def _usable_s(segment: OemSegment, start: datetime) -> tuple[float, float]:
    first, last = segment.times[0], segment.times[-1]
    first = max(first, _stated_time(segment, "USEABLE_START_TIME") or first)
    last = min(last, _stated_time(segment, "USEABLE_STOP_TIME") or last)
    first_s, last_s = _seconds([first, last], segment, start).tolist()
    return first_s, last_s


def _in_order(ephemeris: Oem, start: datetime) -> list[OemSegment]:
    return sorted(ephemeris.segments, key=lambda segment: _usable_s(segment, start))


def _utc(start: datetime, t_s: float) -> str:
    """A time for a message, rounded up to the millisecond so that it can serve as a start."""
    time = start + timedelta(seconds=t_s, microseconds=900)
    return f"{time:%Y-%m-%dT%H:%M:%S.%f}"[:-3].removesuffix(".000") + "Z"


def _check_nesting(ephemeris: Oem, start: datetime, duration_s: float) -> None:
    """Refuse a segment that ends during the run and inside another: neither is known to follow."""
    outer, covered_s = ephemeris.segments[0], 0.0
    for segment in _in_order(ephemeris, start):
        first_s, last_s = _usable_s(segment, start)
        if 0 < last_s < min(covered_s, duration_s) - _SLACK_S:
            raise InputError(
                f"{ephemeris.title} has segments that overlap: this one, from "
                f"{_utc(start, first_s)} to {_utc(start, last_s)}, lies inside the one at "
                f"{outer.where}.",
                "Remove one, or split the longer one around the shorter.",
                segment.where,
            )
        if last_s > covered_s:
            outer, covered_s = segment, last_s


def _check_cover(ephemeris: Oem, start: datetime, duration_s: float) -> None:
    """Refuse an ephemeris that leaves part of the run uncovered."""
    utc = partial(_utc, start)
    about, covered_s = ephemeris.title, 0.0
    for number, segment in enumerate(_in_order(ephemeris, start)):
        first_s, last_s = _usable_s(segment, start)
        if first_s > covered_s + _SLACK_S:
            gap = f"has a gap from {utc(covered_s)} until" if number else "starts after the run, at"
            fix = "Move 'start' to that time, or give an ephemeris that covers the run."
            raise InputError(f"{about} {gap} {utc(first_s)}.", fix, segment.where)
        covered_s = max(covered_s, last_s)
        if covered_s + _SLACK_S >= duration_s:
            return
    message = f"{about} ends at {utc(last_s)}, before the run does at {utc(duration_s)}."
    fix = f"Shorten 'duration' to {math.floor(covered_s)} s" if covered_s else "Move 'start'"
    raise InputError(message, f"{fix}, or give a longer ephemeris.", segment.where)


def _in_gcrs(segment: OemSegment, start: datetime) -> Segment:
    """A segment's times on the run's clock, and its states in GCRS and SI."""
    t_s, states = _seconds(segment.times, segment, start), 1e3 * np.array(segment.states)
    position_m, velocity_m_s, frame = states[:, :3], states[:, 3:], _frame(segment)
    if frame in _INERTIAL:
        return t_s, position_m, velocity_m_s
    if frame == "TEME":
        matrices = teme_to_gcrs(start, _frame_dates_s(segment, start, t_s))
        return t_s, rotate(matrices, position_m), rotate(matrices, velocity_m_s)
    if frame in _EARTH_FIXED:
        matrices = gcrs_to_itrs(start, t_s)
        velocity_m_s = velocity_m_s + corotation_m_s(position_m)
    else:
        of_date = erfa.pnm00b if frame == "TOD" else erfa.pmat00
        days = days_since_j2000(start, _frame_dates_s(segment, start, t_s))
        matrices = of_date(J2000_JD, terrestrial_days(days))
    return t_s, rotate_back(matrices, position_m), rotate_back(matrices, velocity_m_s)


def _frame_dates_s(segment: OemSegment, start: datetime, t_s: Array) -> Array:
    """The date of each state's equator and equinox: its own, unless the segment fixes one."""
    epoch = _stated_time(segment, "REF_FRAME_EPOCH")
    return t_s if epoch is None else np.full_like(t_s, (epoch - start).total_seconds())


def _within(table: Segment, first_s: float, last_s: float) -> Segment:
    """The states that interpolation between two times needs."""
    low, high = np.searchsorted(table[0], [first_s, last_s])
    rows = slice(max(low - _SPARE_STATES, 0), high + _SPARE_STATES)
    return table[0][rows], table[1][rows], table[2][rows]


def _from(table: Segment, first_s: float, start: datetime) -> Segment:
    """A table that begins at `first_s`, since a later segment applies from its first state."""
    if table[0][0] >= first_s - _SLACK_S:
        return table
    time_s, later = np.array([first_s]), table[0] > first_s + _SLACK_S
    first = (time_s, *TabulatedTrajectory(start, first_s, [table]).state(time_s))
    t_s, position_m, velocity_m_s = (
        np.concatenate([head, column[later]]) for head, column in zip(first, table, strict=True)
    )
    return t_s, position_m, velocity_m_s


def _filled_in(
    table: Segment, start: datetime, title: str, segment: OemSegment, warnings: list[Problem]
) -> Segment:
    """Bridge states too far apart to interpolate, or refuse them."""
    gap_s = float(np.diff(table[0]).max())
    filled, miss_m = _bridged(table, start) if gap_s <= _LONGEST_GAP_S else (table, math.inf)
    about = f"{title} has states up to {gap_s:.0f} s apart"
    fix = "Export a state every minute or so, and a new segment at each manoeuvre."
    if not miss_m <= _TOO_COARSE_M:
        message = f"{about}. They are too coarse to interpolate, and no free orbit joins them."
        raise InputError(message, fix, segment.where)
    message = f"{about}, so the path between them is propagated, to about {miss_m / 1e3:.1g} km."
    warnings.append(Problem(message, fix, segment.where))
    return filled


def _bridged(table: Segment, start: datetime) -> tuple[Segment, float]:
    """A finer table, and the worst miss in making it.

    Each state is propagated under zonal gravity, and its miss of the next is spread over the gap by
    a cubic.
    """
    from dil_sim.astro.forces import Forces, PointMass
    from dil_sim.astro.numerical import propagate

    t_s, position_m, velocity_m_s = table
    gaps_s = np.diff(t_s)
    states = zip(position_m[:-1].tolist(), velocity_m_s[:-1].tolist(), strict=True)
    bodies = [PointMass(tuple(r), tuple(v), 0.0, 0.0, 0.0, 0.0, 0.0) for r, v in states]
    forces = Forces(zonal_degree=6, drag=False)
    paths = propagate(bodies, start, gaps_s.max(), forces, SpaceWeather.constant(150, 150, 15))
    pieces, worst_m = [], 0.0
    for row, (path, gap_s) in enumerate(zip(paths, gaps_s, strict=True)):
        fraction = np.linspace(0, 1, math.ceil(gap_s / _FILLED_STEP_S) + 1)[:, None]
        r_m, v_m_s = path.state(fraction[:, 0] * gap_s)
        miss_m, miss_m_s = position_m[row + 1] - r_m[-1], velocity_m_s[row + 1] - v_m_s[-1]
        r_m += fraction**2 * ((3 - 2 * fraction) * miss_m + (fraction - 1) * gap_s * miss_m_s)
        v_m_s += fraction * (6 * (1 - fraction) * miss_m / gap_s + (3 * fraction - 2) * miss_m_s)
        pieces.append((t_s[row] + fraction[:-1, 0] * gap_s, r_m[:-1], v_m_s[:-1]))
        worst_m = max(worst_m, float(norm(miss_m)))
    pieces.append((t_s[-1:], position_m[-1:], velocity_m_s[-1:]))
    t_s, position_m, velocity_m_s = map(np.concatenate, zip(*pieces, strict=True))
    return (t_s, position_m, velocity_m_s), worst_m
