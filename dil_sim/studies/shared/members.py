"""Which satellites fly together, for the studies of formations and swarms."""

import re
from collections.abc import Iterable

import numpy as np
from pydantic import Field

from dil_sim.astro.constants import DAY_S, Array
from dil_sim.astro.sgp4_orbit import MeanElements
from dil_sim.astro.vectors import norm
from dil_sim.errors import NOWHERE, InputError, Where
from dil_sim.inputs.errors import quoted, suggestion, unknown_names
from dil_sim.inputs.schema.base import Many, Name, Spec
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.inputs.schema.satellites import SatelliteEntry
from dil_sim.studies.shared.relative_motion import sample_step_s
from dil_sim.studies.shared.variants import first_state, with_state

MAX_MEMBERS = 500
MAX_SAMPLES = 4_000_000  # of all members together; about 1 GB at the peak
_SAME_POINT_M = 0.05  # the side of the smallest PocketQube


class Group(Spec):
    """Satellites that fly together."""

    members: Many[Name] = Field((), description="Satellites or whole entries. Default: all.")
    chief: Name | None = Field(
        None, description="The member whose RSW frame is used. Default: the first member."
    )


def _check_names(names: Iterable[str | None], known: Iterable[str], where: Where) -> None:
    if problems := list(unknown_names(names, known, "satellite", where)):
        raise InputError(problems)


def satellite_named(mission: Mission, name: str | None, where: Where = NOWHERE) -> Satellite:
    """The satellite of this name; with no name, the first."""
    known = {satellite.name: satellite for satellite in mission.satellites}
    _check_names([name], known, where)
    return mission.satellites[0] if name is None else known[name]


def names_of(entry: SatelliteEntry, mission: Mission) -> list[str]:
    """The satellites that an entry expands to."""
    others = {other.name for other in mission.spec.satellites if other is not entry}
    pattern = re.escape(entry.name or "") + (r"-\d+" if entry.pattern else "")
    names = (satellite.name for satellite in mission.satellites)
    return [name for name in names if re.fullmatch(pattern, name) and name not in others]


def members_of(mission: Mission, group: Group) -> list[Satellite]:
    """The chief, then the others in the mission's order."""
    known = {e.name: names_of(e, mission) for e in mission.spec.satellites if e.name}
    known |= {satellite.name: [satellite.name] for satellite in mission.satellites}
    _check_names(group.members, known, group.where("members"))
    wanted = {each for name in group.members for each in known[name]}
    members = {s.name: s for s in mission.satellites if not group.members or s.name in wanted}
    if group.chief is not None and group.chief not in members:
        message = f"The chief, {quoted(group.chief)}, is not one of the members."
        raise InputError(message, suggestion(group.chief, members), group.where("chief"))
    return sorted(members.values(), key=lambda satellite: satellite.name != group.chief)


def check_group(mission: Mission, group: Group) -> None:
    members = members_of(mission, group)
    where = group.where("members") if group.members else mission.spec.where("satellites")
    if len(members) < 2:
        fix = "Add satellites, as with 'formation: {satellites: 4, step: {raan: 1e-6 rad}}'."
        message = "A formation needs at least two satellites, and this one has only one."
        raise InputError(message, "Name more members." if group.members else fix, where)
    if len(members) > MAX_MEMBERS:
        message = f"{len(members)} satellites are over the limit of {MAX_MEMBERS} in a formation."
        raise InputError(message, "Name fewer under 'members'.", where)
    position_m, velocity_m_s = _first_states(mission, members)
    distance_m = norm(position_m[:, None] - position_m)
    for first, second in np.argwhere(np.triu(distance_m < _SAME_POINT_M, 1))[:1]:
        pair = f"{quoted(members[first].name)} and {quoted(members[second].name)}"
        message = f"The satellites {pair} start at the same point."
        fix = "Set them apart, as with a step in 'true_anomaly'. "
        fix += "Orbits that differ only in inclination meet at the node."
        raise InputError(message, fix, mission.spec.where("satellites"))
    longest_s = MAX_SAMPLES / len(members) * sample_step_s(position_m[0], velocity_m_s[0])
    if mission.duration_s > longest_s:
        message = f"{len(members)} satellites can be followed for {longest_s / DAY_S:.0f} days."
        fix = "Shorten 'duration', or name fewer 'members'."
        raise InputError(message, fix, mission.spec.where("duration"))


def _first_states(mission: Mission, members: list[Satellite]) -> Array:
    """Positions and velocities, (2, members, 3)."""
    states = []
    for member in members:
        if not (placed := with_state(mission, member)):
            message = f"{quoted(member.name)} has re-entered before the start."
            fix = "Leave it out of 'members', or move 'start'."
            raise InputError(message, fix, mission.spec.where("satellites"))
        states.append(first_state(placed))
    return np.stack(states, axis=1)


def element_set_warnings(members: list[Satellite]) -> list[str]:
    if not any(isinstance(member.orbit, MeanElements) for member in members):
        return []
    return [
        "The formation is flown from element sets, which place a satellite only to about a "
        "kilometre. Give elements or states for smaller separations."
    ]
