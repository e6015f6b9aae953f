"""What the studies of drag need of a satellite: its mass and its area."""

from dataclasses import replace

from dil_sim.environment.body import Body
from dil_sim.errors import InputError
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.studies.shared.variants import with_forces


def with_drag(mission: Mission, duration_s: float) -> Mission:
    """The mission over another span, with drag switched on."""
    return replace(with_forces(mission, drag=True), duration_s=duration_s)


def require_mass_and_area(satellite: Satellite, *pointings: str | None) -> None:
    """Raise InputError unless it has a mass, and a drag area in each of these attitudes."""
    spacecraft, name = satellite.spacecraft, quoted(satellite.spacecraft_name)
    if spacecraft.mass_kg <= 0:
        message = f"The mass of {name} is not known, so drag cannot be computed."
        raise InputError(message, "Give it a 'mass'.", spacecraft.where())
    for pointing in pointings:
        if Body(spacecraft).drag_area_m2(pointing) <= 0:
            key = {None: "area", "low_drag": "low_area", "high_drag": "high_area"}.get(pointing)
            message = f"The drag area of {name}{f' in {pointing}' * bool(pointing)} is not known."
            fix = "Give it a 'size'" + (f", or 'drag: {{{key}: 0.03 m2}}'." if key else ".")
            if not key and spacecraft.drag.area:
                fix += " Or name no attitude, and 'drag.area' is used."
            raise InputError(message, fix, spacecraft.where("drag"))
