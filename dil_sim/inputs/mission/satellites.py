"""Expand a mission's satellite entries into satellites, and settle its start and duration."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from dil_sim.astro.sgp4_orbit import MeanElements, earliest_time
from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import InputErrors, Invalid, quoted
from dil_sim.inputs.formats.element_sets import ElementSet
from dil_sim.inputs.formats.oem import Oem
from dil_sim.inputs.limits import MAX_DURATION_S, MAX_SATELLITES, YEARS
from dil_sim.inputs.mission import ephemerides
from dil_sim.inputs.mission.attachments import Attachments
from dil_sim.inputs.mission.orbit_files import SpaceObject, chosen, read_objects, written_tle
from dil_sim.inputs.mission.orbits import numerical_members, sgp4_members
from dil_sim.inputs.schema.mission import MissionFile, Satellite
from dil_sim.inputs.schema.satellites import SatelliteEntry

OLD_ELEMENT_SET = timedelta(days=14)
"""The age that earns a warning: in low orbit, along-track errors are then tens of km or more."""


@dataclass(frozen=True)
class Fleet:
    """The satellites of a mission, with the start and duration that their orbits settle."""

    start: datetime
    duration_s: float
    satellites: tuple[Satellite, ...]
    entries: tuple[SatelliteEntry, ...]  # the one that each satellite came from
    warnings: tuple[Problem, ...]


@dataclass(frozen=True)
class _Member:
    """One satellite of an entry, before the run's duration is known."""

    entry: SatelliteEntry
    name: str
    orbit: Any
    period_s: float
    designator: str = ""


def build_fleet(spec: MissionFile, files: Attachments) -> Fleet:
    """The fleet of a mission. Raises InputError."""
    errors, warnings = InputErrors(), list[Problem]()
    sources: list[tuple[SatelliteEntry, list[SpaceObject]]] = []
    for entry in spec.satellites:
        with errors.gathering(entry.orbit.where("file"), entry.orbit):
            sources.append((entry, _objects(entry, spec.start, files, warnings)))
    errors.raise_any()
    _check_count(sum(entry.count * max(len(found), 1) for entry, found in sources), spec)
    start = _start(spec, [each for _, found in sources for each in found])
    members: list[_Member] = []
    for entry, found in sources:
        with errors.gathering(entry.where("orbit"), entry.orbit):
            members += _members(entry, found, start, spec.forces.zonal_degree >= 2)
    errors.raise_any()
    duration_s = _duration_s(spec, members[0].period_s)
    warnings += _old_element_sets(members, start, duration_s)
    satellites = _satellites(members, spec, start, duration_s, warnings)
    return Fleet(start, duration_s, satellites, tuple(m.entry for m in members), tuple(warnings))


def _objects(
    entry: SatelliteEntry, start: datetime | None, files: Attachments, warnings: list[Problem]
) -> list[SpaceObject]:
    """The element sets or ephemerides that an entry's orbit names, if it names any."""
    orbit = entry.orbit
    if orbit.tle:
        return [written_tle(orbit)]
    if orbit.file is not None:
        return chosen(read_objects(files.open(orbit.file)), orbit.object, start, warnings)
    return []


def _check_count(count: int, spec: MissionFile) -> None:
    if count > MAX_SATELLITES:
        message = f"The mission has {count} satellites, over the limit of {MAX_SATELLITES}."
        fix = "Fly fewer; 'object' picks one from an orbit file."
        raise InputError(message, fix, spec.where("satellites"))


def _start(spec: MissionFile, objects: list[SpaceObject]) -> datetime:
    """The stated start, or else the latest first time of an OEM, or the newest epoch."""
    tables = [ephemerides.first_time(each) for each in objects if isinstance(each, Oem)]
    epochs = [each.elements.epoch for each in objects if isinstance(each, ElementSet)]
    start = spec.start or max(tables or epochs, default=None)
    if start is None:
        message = "The mission has no 'start', and no element set to take one from."
        raise InputError(message, "Add 'start: 2026-02-01T00:00:00Z'.", spec.where())
    if start.year not in YEARS:
        message = f"The start, {start:%Y-%m-%d}, is outside the limit of {YEARS[0]} to {YEARS[-1]}."
        raise InputError(message, "Check the year.", spec.where("start"))
    return start


def _duration_s(spec: MissionFile, period_s: float) -> float:
    duration_s = spec.duration.seconds(period_s)
    if not 1 <= duration_s <= MAX_DURATION_S:
        longest = f"{MAX_DURATION_S / 86400 / 365.25:g} years"
        message = f"A duration of {spec.duration} is outside the limit of 1 s to {longest}."
        raise InputError(message, "Give one such as '1 d'.", spec.where("duration"))
    return duration_s


def _members(
    entry: SatelliteEntry, objects: list[SpaceObject], start: datetime, has_j2: bool
) -> list[_Member]:
    if not objects:
        orbits = numerical_members(entry.orbit, entry.pattern, start, has_j2)
        return _named(entry, entry.name or "", orbits)
    members = []
    for each in objects:
        name = (
            f"{entry.name}-{each.name}" if entry.name and objects[1:] else entry.name or each.name
        )
        if isinstance(each, ElementSet):
            _check_reach(each, start)
            members += _named(entry, name, sgp4_members(entry, each.elements), each.designator)
        elif entry.pattern:
            raise Invalid(
                f"An {each.kind} cannot be expanded into a pattern.", "Give its orbit as elements."
            )
        else:
            members.append(
                _Member(entry, name, each, ephemerides.period_s(each, start), each.designator)
            )
    return members


def _check_reach(found: ElementSet, start: datetime) -> None:
    """Refuse a start that SGP4 cannot reach backward. The object was up, so that is no re-entry."""
    if (earliest := earliest_time(found.elements, start)) > start:
        raise Invalid(
            f"The element set of {quoted(found.name)} cannot be carried back from its epoch, "
            f"{found.elements.epoch:%Y-%m-%d}, to the start: it fails before {earliest:%Y-%m-%d}.",
            "Use an element set from nearer the run, or move 'start' to its epoch.",
        )


def _named(
    entry: SatelliteEntry, name: str, orbits: list[Any], designator: str = ""
) -> list[_Member]:
    designator = "" if entry.pattern else designator  # a pattern's members are not that object
    return [
        _Member(entry, f"{name}-{number}" if entry.pattern else name, orbit, period_s, designator)
        for number, (orbit, period_s) in enumerate(orbits, start=1)
    ]


def _satellites(
    members: list[_Member],
    spec: MissionFile,
    start: datetime,
    duration_s: float,
    warnings: list[Problem],
) -> tuple[Satellite, ...]:
    errors, satellites, designs = InputErrors(), [], {}
    for entry in spec.satellites:
        design = spec.spacecraft[entry.spacecraft]
        designs[id(entry)] = (
            design.model_copy(update={"conops": entry.conops}) if entry.conops else design
        )
    for member in members:
        entry, orbit = member.entry, member.orbit
        if isinstance(orbit, Oem):
            with errors.gathering(entry.where("orbit")):
                orbit = ephemerides.trajectory(orbit, start, duration_s, warnings)
        orders = (entry.priority, entry.follows, entry.commands, entry.faults)
        satellites.append(
            Satellite(
                member.name,
                entry.spacecraft,
                designs[id(entry)],
                orbit,
                member.period_s,
                *orders,
                designator=member.designator,
            )
        )
    errors.raise_any()
    return tuple(satellites)


def _old_element_sets(members: list[_Member], start: datetime, duration_s: float) -> list[Problem]:
    """A warning for each entry with an element set far from the run, about its worst."""
    old: dict[Where, list[tuple[timedelta, _Member]]] = {}
    for member in members:
        if isinstance(member.orbit, MeanElements):
            age = start - member.orbit.epoch
            age = max(age, age + timedelta(seconds=duration_s), key=abs)
            if abs(age) > OLD_ELEMENT_SET:
                old.setdefault(member.entry.where("orbit"), []).append((age, member))
    warnings = []
    for where, found in old.items():
        age, member = max(found, key=lambda pair: abs(pair[0]))
        when = "old by the end" if age > timedelta() else "later than the start"
        others = f" {len(found)} satellites of this entry are affected." if found[1:] else ""
        message = (
            f"The element set of {quoted(member.name)} is {abs(age).days} days {when} of the run "
            f"(its epoch is {member.orbit.epoch:%Y-%m-%d}), so pass times will be off.{others}"
        )
        warnings.append(Problem(message, "Use one from nearer the run, or move 'start'.", where))
    return warnings
