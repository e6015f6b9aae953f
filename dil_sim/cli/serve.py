"""`dil-sim serve`."""

from typing import Annotated

import typer

from dil_sim.cli.common import option


def serve(
    mission: Annotated[
        str | None,
        typer.Argument(metavar="[MISSION]", help="A mission file, or a bundled mission's name."),
    ] = None,
    port: Annotated[int, option("N", "0 takes any free port.", min=0, max=65535)] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Open no browser.")] = False,
) -> None:
    """Edit a mission in the browser, and watch its margins."""
    from dil_sim.workbench import server

    def announce(address: str) -> None:
        typer.echo(f"{address}\nThe workbench is at this address. Press Ctrl-C to stop it.")

    server.serve(mission, port, announce, browse=not no_browser)
