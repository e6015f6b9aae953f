"""`dil-sim sweep`, `dil-sim size` and `dil-sim worst-day`."""

from typing import Annotated

import typer

from dil_sim.api import trades
from dil_sim.api.request import Reply, Request
from dil_sim.cli.common import Text, Texts, on_mission, option, pairs
from dil_sim.errors import InputError, Where

_SWEPT = (
    "A slot or a path, and its values: A,B or all (every fitting part), '1 W..5 W/9', or a "
    "distribution such as 'normal(5 W, 0.2 W)'."
)
_SIZED = (
    "One range, as battery.capacity='5 Wh..80 Wh', to find its limit. Or choices to combine: "
    "SLOT=A,B, SLOT=all, ground_stations=subsets."
)
_SAME_ORBIT = "Faster: ignore how a case's mass and size change its orbit's decay."
SameOrbitOption = Annotated[bool, typer.Option("--same-orbit", help=_SAME_ORBIT)]
_STRICT = "Exit with 1 unless the answer's verdict is a plain Closes."
StrictOption = Annotated[bool, typer.Option("--strict", help=_STRICT)]
MetricOption = Annotated[
    Texts, option("NAME", "A metric to show. Default: those that requirements name.")
]


@on_mission()
def sweep(
    request: Request,
    vary: Annotated[Texts, option("KEY=VALUES", _SWEPT)] = None,
    samples: Annotated[
        int | None, option("N", "The number of Monte Carlo samples. Default: 200.")
    ] = None,
    seed: Annotated[int, option("N", "The same seed gives the same samples.")] = 0,
    metric: MetricOption = None,
    study: Annotated[Text, option("NAME", "Run this study alone, with no day in the life.")] = None,
    same_orbit: SameOrbitOption = False,
    strict: StrictOption = False,
) -> Reply:
    """Run a grid of cases or a Monte Carlo study. Exits with 0 if any case passes."""
    return trades.sweep(
        request, varied(vary), samples, seed, metric or (), study, same_orbit, strict
    )


@on_mission()
def size(
    request: Request,
    vary: Annotated[Texts, option("KEY=VALUES", _SIZED)] = None,
    minimize: Annotated[
        Text, option("mass|cost", "What to minimize among the combinations. Default: mass.")
    ] = None,
    metric: MetricOption = None,
    same_orbit: SameOrbitOption = False,
    strict: StrictOption = False,
) -> Reply:
    """Find an input's limit, or the best design that closes."""
    return trades.size(request, varied(vary), minimize, metric or (), same_orbit, strict)


@on_mission()
def worst_day(
    request: Request,
    life: Annotated[
        Text, option("TIME", "Age the hardware this much, and search as long: '3 yr'.")
    ] = None,
    step: Annotated[
        Text, option("TIME", "The interval between the days tried. Default: about 366 days in all.")
    ] = None,
    nodes: Annotated[
        int, option("N", "The number of initial RAANs to try, if the launch is not fixed.", min=1)
    ] = 1,
    metric: MetricOption = None,
    strict: StrictOption = False,
) -> Reply:
    """Find the worst days of the year for power and data."""
    return trades.worst_day(request, life, step, nodes, metric or (), strict)


def varied(items: Texts) -> dict[str, str]:
    vary: dict[str, str] = {}
    for item in items or ():
        ((key, values),) = pairs("--vary", [item]).items()
        if key in vary:
            where = Where(f"--vary {key}")
            raise InputError("This is varied twice.", "Give all its values once.", where)
        vary[key] = values
    return vary
