"""Running every design check on a mission, before or after its run."""

from collections.abc import Iterable, Mapping

from dil_sim.checks import (
    activities,
    adcs,
    commanding,
    comms,
    completeness,
    damage,
    drift,
    panels,
    power,
    structure,
    thermal,
)
from dil_sim.checks.base import Design, Finding, Flight
from dil_sim.inputs.schema.mission import Mission

_MODULES = (
    *(panels, structure, adcs, power, comms, commanding, thermal),
    *(damage, drift, completeness, activities),
)


def design_findings(mission: Mission, flights: Mapping[str, Flight] | None = None) -> list[Finding]:
    """What the checks find. With no `flights`, only those that need no simulation can.

    Where a finding is not true of every spacecraft, its message starts with their names.
    """
    owners: dict[Finding, dict[str, None]] = {}
    for members in mission.designs:
        flown = [flights[each.name] for each in members if each.name in flights] if flights else []
        design = Design(mission, members, flown)
        for check in (check for module in _MODULES for check in module.CHECKS):
            for found in check(design):
                owners.setdefault(found, {})[members[0].spacecraft_name] = None
    count = len({each.spacecraft_name for each in mission.satellites})
    return [_owned(found, names, count) for found, names in owners.items()] + list(
        completeness.ideal_figures(mission)
    )


def drag_area_warnings(mission: Mission) -> list[str]:
    """The findings that bear on the drag area, for a study of drag that runs no other check."""
    if "deployable_area" in mission.spec.waivers:
        return []
    designs = (Design(mission, members, ()) for members in mission.designs)
    derived = (design for design in designs if design.spacecraft.drag.area is None)
    found = (each for design in derived for each in panels.deployables_have_area(design))
    return list(dict.fromkeys(f"{each.message} {each.fix}" for each in found))


def _owned(found: Finding, names: Iterable[str], count: int) -> Finding:
    if len(names := list(names)) == count or found.message.startswith("On "):
        return found
    return found._replace(message=f"{', '.join(names)}: {found.message}")
