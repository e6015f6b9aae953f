"""`dil-sim lifetime` and `dil-sim phase`."""

from typing import Annotated

import typer

from dil_sim.api import studies
from dil_sim.api.request import Reply, Request
from dil_sim.cli.common import Text, on_mission, option

_standalone = on_mission(without=("no_report", "jobs", "scheduler"))


@_standalone
def lifetime(
    request: Request,
    pointing: Annotated[
        Text, option("LAW", "Use the projected area in this attitude, such as tumble.")
    ] = None,
    min_lifetime: Annotated[
        Text, option("TIME", "Fail if it re-enters sooner than this, such as '2 yr'.")
    ] = None,
    operations: Annotated[
        Text, option("TIME", "The mission's length; disposal follows it.")
    ] = None,
    disposal_limit: Annotated[Text, option("TIME", "Fail if disposal takes longer.")] = None,
    horizon: Annotated[Text, option("TIME", "How far ahead to look. Default: 100 yr.")] = None,
) -> Reply:
    """Predict re-entry, and check the disposal limits."""
    return studies.lifetime(request, pointing, min_lifetime, operations, disposal_limit, horizon)


@_standalone
def phase(
    request: Request,
    deadline: Annotated[
        Text, option("TIME", "The time allowed, from the start. Default: 180 d.")
    ] = None,
    satellites: Annotated[
        int | None, option("N", "Plan for N copies of the first, released together.")
    ] = None,
    no_fly: Annotated[
        bool, typer.Option("--no-fly", help="Only plan; do not propagate the schedule.")
    ] = False,
    plane_angle: Annotated[
        Text, option("ANGLE", "Also shift a plane's RAAN by this, such as '90 deg'.")
    ] = None,
    altitude_difference: Annotated[
        Text,
        option(
            "LENGTH", "The altitude difference for that plane. Default: what the deadline needs."
        ),
    ] = None,
) -> Reply:
    """Plan and propagate a drag schedule that spreads a cluster."""
    fly = False if no_fly else None
    return studies.phase(request, deadline, satellites, fly, plane_angle, altitude_difference)
