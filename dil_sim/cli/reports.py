"""`dil-sim report` and `dil-sim compare`."""

from pathlib import Path
from typing import Annotated

import typer

from dil_sim.api import reports, telemetry
from dil_sim.cli.common import JsonOption, OutputOption, Text, Texts, finish, option, pairs
from dil_sim.cli.telemetry import AlignOption, ColumnOption, OffsetOption
from dil_sim.errors import InputError, Where

_FORMATS = ", ".join(reports.FORMATS)


def report(
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The results of a run.")],
    export: Annotated[Texts, option("FORMAT", f"Also write {_FORMATS}, or all.")] = None,
    satellite: Annotated[Text, option("NAME", "Detail this satellite, not the worst.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Rebuild a run's report, and export its results."""
    finish(reports.report(directory, export or (), satellite), as_json)


def compare(
    a: Annotated[Path, typer.Argument(metavar="A", help="The results of one run.")],
    b: Annotated[Path, typer.Argument(metavar="B", help="The results of another, or telemetry.")],
    output: OutputOption = None,
    satellite: Annotated[
        Text,
        option(
            "NAME", "The satellite to plot. Default: the worst in A, or the first with telemetry."
        ),
    ] = None,
    column: ColumnOption = None,
    align: AlignOption = None,
    current_offset: OffsetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show how two runs or reviews differ in inputs and margins, or a run from telemetry."""
    reading = pairs("--column", column), align, current_offset
    if telemetry.is_telemetry(b):
        reply = telemetry.compare(a, b, output, satellite, *reading, from_command_line=True)
    elif any(reading):
        message = (
            "This is not a telemetry file, and --column, --align and --current-offset need one."
        )
        raise InputError(message, "Leave them out to compare two runs.", Where(str(b)))
    else:
        reply = reports.compare(a, b, output, satellite)
    finish(reply, as_json)
