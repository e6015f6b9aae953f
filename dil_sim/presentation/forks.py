"""Drawing on a second core, in a fork of this process.

A run's own workers would not do: starting one takes longer than drawing a page. Whatever a fork
fails to give is done in the first process instead, so an error is raised as it is on one core.
"""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")
_MOST_SHARED = 256  # an item's number is one byte


def can_fork() -> bool:
    """Whether a second core is idle. On a busy machine a fork only adds the cost of its copies.

    A fork is safe only on Linux, and with no other thread.
    """
    if sys.platform == "linux" and threading.active_count() == 1:
        with suppress(OSError, ValueError, IndexError):
            running = int(Path("/proc/loadavg").read_bytes().split()[3].partition(b"/")[0])
            return len(os.sched_getaffinity(0)) > 1 and running < (os.cpu_count() or 1)
    return False


@contextmanager
def prepared(
    prepare: Callable[[], object], function: Callable[[T], R]
) -> Iterator[Callable[[T], R]]:
    """A function to call once. It runs in a fork, which meanwhile calls `prepare`."""
    inbox, outbox = _pipe()

    def serve() -> R:
        outbox.close()  # so that it sees the end of the file if its parent dies
        prepare()
        return function(pickle.load(inbox))

    def call(argument: T) -> R:
        with suppress(BrokenPipeError), outbox:
            pickle.dump(argument, outbox)
        return answer() or function(argument)

    with inbox, outbox, _forked(serve) as answer:
        inbox.close()
        yield call


def on_two_cores(function: Callable[[T], bytes], items: Sequence[T]) -> list[bytes]:
    """The function of each item. This process and a fork each take the next that is left."""
    queue, end = _pipe()
    with end:
        end.write(bytes(range(min(len(items), _MOST_SHARED))))

    def take_turns() -> dict[int, bytes]:
        return {k: function(items[k]) for (k,) in iter(lambda: os.read(queue.fileno(), 1), b"")}

    with queue, _forked(take_turns) as answer:
        found = take_turns() | (answer() or {})
    return [found.get(k) or function(item) for k, item in enumerate(items)]


def _pipe() -> tuple[IO[bytes], IO[bytes]]:
    first, second = os.pipe()
    return os.fdopen(first, "rb"), os.fdopen(second, "wb")


@contextmanager
def _forked(work: Callable[[], Any]) -> Iterator[Callable[[], Any]]:
    """Start some work in a fork, and give a function that waits for its result, or else None."""
    (inbox, outbox), parent, child = _pipe(), os.getpid(), None

    def answer() -> Any:
        with suppress(EOFError, pickle.UnpicklingError):
            return pickle.load(inbox)

    try:
        with outbox:
            with suppress(OSError):  # no memory, or no more processes allowed
                child = os.fork()
            if child == 0:
                inbox.close()
                pickle.dump(work(), outbox)
        if child != 0:
            yield answer
    finally:
        if os.getpid() != parent:  # however it fared, it must not unwind into its parent's clean-up
            os._exit(0)
        inbox.close()
        if child:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
