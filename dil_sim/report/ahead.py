"""Short cuts to a run's report that only the command line may take, as the process is its own.

A program that calls dil-sim keeps its garbage collector and matplotlib's help, and is never forked.
"""

import gc
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from importlib import import_module
from typing import Any

from dil_sim.presentation.forks import can_fork, prepared
from dil_sim.results.result_set import ResultSet

Files = dict[str, bytes]


def pack_maker(
    own_process: bool, may_fork: bool
) -> AbstractContextManager[Callable[[ResultSet], Files]]:
    """What makes the report's files. With a second core, it loads as the simulation runs."""
    if not own_process:
        return nullcontext(_files)
    if may_fork and can_fork():
        return prepared(_load, partial(_quickly, two_cores=True))
    return nullcontext(_quickly)


def _files(results: ResultSet, two_cores: bool = False) -> Files:
    from dil_sim.report.pack import pack_files

    return pack_files(results, two_cores=two_cores)


def _quickly(results: ResultSet, two_cores: bool = False) -> Files:
    try:
        _load()
        return _files(results, two_cores)
    finally:
        gc.freeze()
        gc.enable()


def _load() -> None:
    """Load what makes a page, and pause the garbage collector, which would search all of it.

    A quarter of matplotlib's loading time goes to `kwdoc`, which lists properties for docstrings.
    """
    gc.disable()
    artist: Any = import_module("matplotlib.artist")
    kwdoc, artist.kwdoc = artist.kwdoc, lambda _: ""
    try:
        from dil_sim.report.pack import load_templates
    finally:
        artist.kwdoc = kwdoc
    load_templates()
