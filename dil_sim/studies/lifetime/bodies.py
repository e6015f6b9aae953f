"""Any satellite as a body for drag to act on, however its orbit was given."""

from dataclasses import replace

from dil_sim.astro.constants import YEAR_S
from dil_sim.astro.forces import PointMass
from dil_sim.environment.body import Body
from dil_sim.environment.orbits import point_mass
from dil_sim.inputs.schema.conops import Command
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.inputs.schema.units import Moment
from dil_sim.studies.lifetime.settings import LifetimeSettings
from dil_sim.studies.shared.drag import with_drag
from dil_sim.studies.shared.variants import with_state


def falling_body(
    mission: Mission, satellite: Satellite, settings: LifetimeSettings
) -> PointMass | None:
    """The body, with the attitudes of the settings and of its own commands."""
    placed = with_state(mission, satellite)
    if placed is None:
        return None
    attitudes = [(0.0, settings.pointing), (settings.operations or 0.0, settings.pointing_after)]
    held = [
        Command.model_construct(at=Moment(after_s=at_s), pointing=pointing)
        for at_s, pointing in attitudes
        if pointing
    ]
    commanded = replace(placed, commands=(*held, *placed.commands))
    return point_mass(with_drag(mission, settings.horizon), commanded)


def area_basis(satellite: Satellite, settings: LifetimeSettings) -> str:
    """Where the drag area comes from, in words."""
    spacecraft = satellite.spacecraft
    pointing = str(settings.pointing or spacecraft.conops.default_mode.pointing)
    stated = {"low_drag": "low_area", "high_drag": "high_area"}.get(pointing)
    if settings.pointing is None and spacecraft.drag.area is not None:
        basis = "as given in drag.area"
    elif stated and getattr(spacecraft.drag, stated) is not None:
        basis = f"as given in drag.{stated}"
    else:
        basis = f"its projected area in {pointing}" + (
            "" if settings.pointing else " (the default mode)"
        )
    if settings.pointing_after:
        after_m2 = Body(spacecraft).drag_area_m2(settings.pointing_after)
        years = (settings.operations or 0.0) / YEAR_S
        basis += f"; {after_m2:.3g} m2 in {settings.pointing_after} after {years:.3g} yr"
    return basis + ("; and as commanded" if any(c.pointing for c in satellite.commands) else "")
