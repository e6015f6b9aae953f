"""`dil-sim catalog`: list, show and import parts."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from dil_sim.api import catalog
from dil_sim.cli.common import CatalogOption, JsonOption, Text, Texts, finish, option

app = typer.Typer(help="List, show and import hardware.", no_args_is_help=True)


@app.command("list")
def list_parts(
    text: Annotated[Texts, typer.Argument(help="Words in the name, maker or description.")] = None,
    kind: Annotated[Text, typer.Option(help="Such as battery, radio or payload.")] = None,
    band: Annotated[Text, typer.Option(help="Such as UHF, S or X.")] = None,
    where: Annotated[Texts, option("LIMIT", "Such as 'mass <= 300 g'.")] = None,
    sort: Annotated[Text, option("FIELD", "Such as mass; -mass for largest first.")] = None,
    catalogs: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """List the parts that pass every filter."""
    finish(catalog.list_parts(text or (), kind, band, where or (), sort, catalogs or ()), as_json)


@app.command()
def show(
    name: Annotated[str, typer.Argument(help="A part, ConOps, station network or mission.")],
    catalogs: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Print a named file, with its source and what is assumed."""
    finish(catalog.show(name, catalogs or ()), as_json)


@app.command("import")
def import_parts(
    file: Annotated[Path, typer.Argument(help="A parts list or power budget: CSV, xlsx or ods.")],
    output: Annotated[Path, option("DIR", "Where the mission is kept.", "--output", "-o")] = Path(),
    sheet: Annotated[Texts, option("NAME", "Read only this sheet.")] = None,
    cells: Annotated[Texts, option("[SHEET!]B4:F20", "Read only this table.", "--range")] = None,
    column: Annotated[
        Texts,
        option("COLUMN=FIELD", "Assign a column, by heading or letter, to a field or to ignore."),
    ] = None,
    unit: Annotated[Texts, option("COLUMN=UNIT", "The unit of a column.")] = None,
    per: Annotated[
        Texts, option("COLUMN=unit|line", "Whether a value is for one unit or the whole line.")
    ] = None,
    row: Annotated[Texts, option("CELL=part|skip", "Whether a row lists a part.")] = None,
    figure: Annotated[
        Texts, option("PART.FIELD=VALUE", "Set a value or the kind of a part.", "--set")
    ] = None,
    no_input: Annotated[bool, typer.Option("--no-input", help="Ask no questions.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Read, but write nothing.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Turn a spreadsheet into part files and a mission that runs."""
    given = {"--sheet": sheet, "--range": cells, "--column": column, "--unit": unit}
    given |= {"--per": per, "--row": row, "--set": figure}
    options = [(flag, value) for flag, values in given.items() for value in values or ()]
    can_ask = sys.stdin.isatty() and sys.stdout.isatty() and not (no_input or as_json)
    reply = catalog.import_parts(file, output, options, dry_run, _ask if can_ask else None)
    if reply.value:
        reply.show()
        typer.echo(f"\nTo repeat these answers:\n  {reply.value}")
    else:
        finish(reply, as_json)


def _ask(question: Any, is_needed: bool, fault: str) -> Sequence[tuple[str, str]]:
    """Put a question of the import at the terminal. An empty answer gives no options."""
    typer.echo(f"\n{fault or f'{question.where}: {question.message}'}")
    ways = ["a value"] * question.is_open
    if len(question.answers) > 1 or not question.is_open:
        ways.insert(0, "a number")
        for number, answer in enumerate(question.answers, start=1):
            typer.echo(f"  {number}  {answer.meaning}")
    prompt = f"Type {' or '.join(ways)}, or Enter to {'stop' if is_needed else 'go on'}"
    while True:
        try:
            typed = input(f"{prompt}: ").strip()
        except EOFError:
            typed = ""
        options: Sequence[tuple[str, str]] = question.options_for(typed)
        if options or not typed:
            return options
