"""Runners turn jobs into results, in the order of the jobs, wherever they run."""

import pickle
import re
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from itertools import islice
from typing import Any, TypeVar

from dil_sim.errors import RunError

T = TypeVar("T")

_JOBS_AHEAD_PER_WORKER = 3  # keeps workers busy behind a slow job, and bounds what waits in memory
_TRIES = 3


class Runner:
    """Runs jobs in this process."""

    in_process = True
    shares_disk = True
    workers = 1

    def map(self, function: Callable[[Any], T], jobs: Iterable[Any]) -> Iterator[T]:
        """Each job's result. A job runs again if a worker dies, so that must do no harm."""
        return map(function, jobs)

    def accepts(self, value: Any) -> bool:
        """Whether a job may hold this value, such as a user's function."""
        return True


class PoolRunner(Runner, ABC):
    """Runs jobs on a `concurrent.futures` executor, whose workers call `worker.answer`.

    `Executor.map` will not do: it holds every job and result in memory, and ends if a worker dies.
    """

    in_process = False
    pack: Callable[[Any], bytes] = staticmethod(pickle.dumps)

    @abstractmethod
    def submit(self, request: bytes) -> Future[Any]:
        """Hand a request to the executor; or to a new one, if a worker's death has broken it."""

    @abstractmethod
    def reply(self, future: Future[Any]) -> bytes:
        """Wait for a worker's reply."""

    def map(self, function: Callable[[Any], T], jobs: Iterable[Any]) -> Iterator[T]:
        requests = (self.pack((function, job)) for job in jobs)
        from dil_sim.simulation.worker import result_of

        return map(result_of, self._replies(requests))

    def accepts(self, value: Any) -> bool:
        try:
            list(self.map(id, [value]))
        except RunError:
            raise
        except Exception:  # pickle raises whatever the value's own methods do
            return False
        return True

    def _replies(self, requests: Iterator[bytes]) -> Iterator[bytes]:
        """A broken executor fails all its jobs. The first then runs alone, to see if it is why."""
        waiting, futures, deaths = deque[bytes](), deque[Future[Any]](), 0
        while deaths < _TRIES:
            waiting += islice(requests, _JOBS_AHEAD_PER_WORKER * self.workers - len(waiting))
            if not waiting:
                return
            try:
                futures += map(self.submit, islice(waiting, len(futures), 1 if deaths else None))
                yield self.reply(futures.popleft())
            except BrokenExecutor as error:
                futures.clear()
                status = re.search(r"\((-?\d+)\)", str(error))  # loky gives it only in words
                deaths += 1
            else:
                waiting.popleft()
                deaths = 0
        last = f", last with status {status[1]}" if status else ""
        raise RunError(
            f"A job's worker died {_TRIES} times{last}. If memory is short, try --jobs 1."
        )
