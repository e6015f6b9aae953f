"""`dil-sim review`."""

from typing import Annotated

import typer

from dil_sim.api import reviews
from dil_sim.api.request import Reply, Request
from dil_sim.cli.common import Text, on_mission, option


@on_mission()
def review(
    request: Request,
    phase: Annotated[str, option("srr|pdr|cdr", "The review, which sets the margins.")],
    life: Annotated[
        Text, option("TIME", "The mission life: '2 yr'. Default: the mission's, or one year.")
    ] = None,
    rules: Annotated[Text, option("NAME|FILE", "gold (the default), esa, or your own.")] = None,
    failures: Annotated[
        bool, typer.Option("--failures", help="Also fail each part in turn.")
    ] = False,
) -> Reply:
    """Run the worst cases of a design review, and write its pack. Exits with 0 if it passes."""
    return reviews.review(request, phase, life, rules, failures)
