"""The options that commands share, and how a command ends."""

import json
from collections.abc import Callable, Sequence
from functools import wraps
from inspect import Signature, signature
from pathlib import Path
from typing import Annotated, Any

import typer

from dil_sim.api.request import Reply, Request
from dil_sim.errors import InputError, Problem, Where

FAILED, BAD_INPUT, TROUBLE = 1, 2, 3


def option(metavar: str, text: str, *flags: str, **more: Any) -> Any:
    """An option that takes a value. With no `flags`, it is named after its parameter."""
    return typer.Option(*flags, metavar=metavar, help=text, **more)


Text = str | None
Texts = list[str] | None
OutputOption = Annotated[
    Path | None, option("DIR", "Default: a folder under results/.", "--output", "-o")
]
CatalogOption = Annotated[
    list[Path] | None, option("DIR", "A folder of your own parts.", "--catalog")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def _request(
    mission: Annotated[
        str, typer.Argument(metavar="MISSION", help="A mission file, or a bundled mission's name.")
    ],
    output: OutputOption = None,
    swap: Annotated[Texts, option("SLOT=PART", "Fit another part.")] = None,
    changes: Annotated[Texts, option("KEY.PATH=VALUE", "Change an input.", "--set")] = None,
    catalog: CatalogOption = None,
    no_report: Annotated[bool, typer.Option("--no-report", help="Write the tables only.")] = False,
    jobs: Annotated[
        int | None, option("N", "The number of processes. Default: as many as save time.", min=1)
    ] = None,
    scheduler: Annotated[Text, option("ADDRESS", "Run on a Dask cluster.")] = None,
    as_json: JsonOption = False,
) -> Request:
    """The request that the shared options make. Its parameters declare them for every command."""
    inputs = pairs("--swap", swap), pairs("--set", changes), catalog or ()
    return Request(mission, output, *inputs, not no_report, jobs, scheduler, from_command_line=True)


def on_mission(*, without: Sequence[str] = ()) -> Callable[[Callable[..., Reply]], Any]:
    """Make a command of a function that takes a `Request` and options of its own.

    The command takes MISSION, then those options, then the shared ones that it is not `without`.
    """
    shared = {name: p for name, p in signature(_request).parameters.items() if name not in without}

    def decorate(function: Callable[..., Reply]) -> Any:
        @wraps(function)
        def command(**given: Any) -> None:
            common = {name: given.pop(name) for name in shared}
            finish(function(_request(**common), **given), common["as_json"])

        (mission, *rest), (_, *own) = shared.values(), signature(function).parameters.values()
        command.__signature__ = Signature([mission, *own, *rest])  # type: ignore[attr-defined]
        return command

    return decorate


def finish(reply: Reply, as_json: bool) -> None:
    """Print a reply, and exit with its verdict."""
    if as_json:
        print(json.dumps(reply.data, indent=1, allow_nan=False))
    else:
        reply.show()
    raise typer.Exit(0 if reply.passed else FAILED)


def pairs(flag: str, items: Sequence[str] | None) -> dict[str, str]:
    """`KEY=VALUE` options as a mapping."""
    split = [item.partition("=") for item in items or ()]
    example = "battery=pack-40" if flag in ("--swap", "--vary") else "duration='3 d'"
    example = "'Vb=battery voltage (mV)'" if flag == "--column" else example
    problems = [
        Problem("This is not KEY=VALUE.", f"Write {flag} {example}.", Where(f"{flag} {key}"))
        for key, equals, _ in split
        if not equals or not key.strip()
    ]
    if problems:
        raise InputError(problems)
    return {key.strip(): value.strip() for key, _, value in split}
