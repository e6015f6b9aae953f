"""`dil-sim calibrate`, and the options on telemetry that it shares with `compare`."""

from typing import Annotated

from dil_sim.api import telemetry as api
from dil_sim.api.request import Reply, Request
from dil_sim.cli.common import Text, Texts, on_mission, option, pairs
from dil_sim.cli.trades import varied

ColumnOption = Annotated[
    Texts, option("HEADING=NAME", "Read a column as, say, 'battery voltage (mV)'; or 'ignore' it.")
]
AlignOption = Annotated[
    Text, option("utc|eclipse|start", "Default: by UTC if the telemetry has it, else by eclipse.")
]
OffsetOption = Annotated[
    Text, option("CURRENT", "The battery sensor's offset, + toward charge. Default: estimated.")
]


@on_mission()
def calibrate(
    request: Request,
    telemetry: Annotated[
        Texts, option("FILE[@DATE]", "A record to fit. With a date, its run starts then.")
    ] = None,
    vary: Annotated[Texts, option("KEY=LOW..HIGH", "An input to fit, and its range.")] = None,
    channel: Annotated[Texts, option("NAME", "Fit this channel. Default: all.")] = None,
    satellite: Annotated[
        Text, option("NAME", "The satellite that the telemetry is from. Default: the first.")
    ] = None,
    column: ColumnOption = None,
    align: AlignOption = None,
    current_offset: OffsetOption = None,
) -> Reply:
    """Fit a few inputs to flight or bench telemetry."""
    reading = satellite, pairs("--column", column), align, current_offset
    return api.calibrate(request, telemetry or (), varied(vary), channel or (), *reading)
