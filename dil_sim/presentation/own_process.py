"""Short cuts to a page's figures that only the command line may take, as the process is its own.

A program that calls dil-sim keeps its garbage collector and matplotlib's help, and is never forked.
"""

import gc
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, NoReturn, TypeVar

T = TypeVar("T")
_MOST_SHARED = 256  # an item's number is one byte


@contextmanager
def ready_to_draw() -> Iterator[None]:
    """Load matplotlib, and pause the garbage collector, which would search all that it loads."""
    gc.disable()
    try:
        _load_matplotlib()
        yield
    finally:
        gc.freeze()
        gc.enable()


def _load_matplotlib() -> None:
    """A quarter of its loading time goes to `kwdoc`, which lists properties for docstrings."""
    artist: Any = import_module("matplotlib.artist")
    kwdoc, artist.kwdoc = artist.kwdoc, lambda _: ""
    try:
        import_module("matplotlib.figure")
    finally:
        artist.kwdoc = kwdoc


def on_two_cores(function: Callable[[T], bytes], items: Sequence[T]) -> list[bytes]:
    """The function of each item. This process and a fork of it each take the next that is left.

    The workers of a run would not do: starting one takes longer than drawing a page. Whatever the
    fork fails to give is done here, so an error is raised as it would be on one core.
    """
    found: dict[int, bytes] = {}
    # Only on Linux is a fork safe once the system's libraries are loaded.
    if sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1 and len(items) > 1:
        found = _shared(lambda k: function(items[k]), min(len(items), _MOST_SHARED))
    return [found.get(k) or function(item) for k, item in enumerate(items)]


def _shared(work: Callable[[int], bytes], count: int) -> dict[int, bytes]:
    (queue, queue_end), (answer, answer_end) = os.pipe(), os.pipe()
    os.write(queue_end, bytes(range(count)))
    os.close(queue_end)

    def take_turns() -> dict[int, bytes]:
        return {k: work(k) for (k,) in iter(lambda: os.read(queue, 1), b"")}

    parent, child = os.getpid(), None
    with os.fdopen(queue, "rb"), os.fdopen(answer, "rb") as answers:
        try:
            with suppress(OSError), warnings.catch_warnings(action="ignore"):
                child = os.fork()  # the only other thread, a progress bar's, shares no lock with it
            if child == 0:
                answers.close()
                _answer(take_turns, answer_end)
            os.close(answer_end)
            found = take_turns()
            with suppress(EOFError, pickle.UnpicklingError):
                found |= pickle.load(answers)
            return found
        finally:
            if os.getpid() != parent:  # it was interrupted as it began
                os._exit(0)
            if child:
                with suppress(ProcessLookupError, ChildProcessError):
                    os.kill(child, signal.SIGKILL)
                    os.waitpid(child, 0)


def _answer(work: Callable[[], Any], pipe: int) -> NoReturn:
    """The fork ends here, however it fares: it must not unwind into its parent's clean-up."""
    try:
        with os.fdopen(pipe, "wb") as file:
            pickle.dump(work(), file)
    finally:
        os._exit(0)
