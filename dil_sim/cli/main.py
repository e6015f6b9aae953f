"""The `dil-sim` command, and what its exit status means."""

import gc
import os
import sys
from typing import Annotated

import typer

from dil_sim.cli import catalog, files, reports, reviews, runs, serve, studies, telemetry, trades
from dil_sim.cli.common import BAD_INPUT, TROUBLE
from dil_sim.cli.encoding import spell_out_missing_characters
from dil_sim.cli.interrupts import stopping_cleanly
from dil_sim.errors import InputError, RunError

app = typer.Typer(
    help="A day-in-the-life simulator for CubeSats and their fleets. Try: dil-sim run krisp",
    epilog="Exit status: 0 done and requirements met, 1 a requirement failed, 2 bad input, "
    "3 anything else.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    *(runs.run, runs.check, files.new, reports.report, reports.compare, files.schema),
    *(trades.sweep, trades.size, trades.worst_day, studies.lifetime, studies.phase),
    *(reviews.review, telemetry.calibrate, serve.serve),
):
    app.command()(command)
app.add_typer(catalog.app, name="catalog")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"dil-sim {version('dil-sim')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command line, and turn any error into one message and an exit status."""
    # The arrays are small, so a pool of BLAS threads costs start-up time and gains nothing.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # its own takes far more room
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it reads every package to look
    os.environ.setdefault("PYTHONSAFEPATH", "1")  # or loky's processes import a user's ./random.py
    _put_off_collecting()
    spell_out_missing_characters()
    try:
        with stopping_cleanly():
            app(prog_name="dil-sim")
    except InputError as error:
        _stop(str(error), BAD_INPUT)
    except (RunError, OSError) as error:
        if os.environ.get("DIL_SIM_DEBUG"):
            raise
        _stop(str(error), TROUBLE)
    except MemoryError:
        _stop("Out of memory. Shorten the run, or lengthen its output_step.", TROUBLE)
    except Exception as error:
        if os.environ.get("DIL_SIM_DEBUG"):
            raise
        hint = "This is a bug in dil-sim; set DIL_SIM_DEBUG=1 to see where."
        _stop(f"{type(error).__name__}: {error}\n{hint}", TROUBLE)
    finally:
        gc.freeze()  # or else the interpreter spends 30 ms collecting as it exits


def _put_off_collecting() -> None:
    """Imports make many objects and no garbage, and collecting every 700 takes a tenth of a run."""

    def after_the_first(*_: object) -> None:
        gc.set_threshold(50_000)
        gc.callbacks.remove(after_the_first)

    gc.set_threshold(250_000)
    gc.callbacks.append(after_the_first)


def _stop(message: str, status: int) -> None:
    print(message, file=sys.stderr)
    sys.exit(status)
