"""Warm worker processes, so that an edit waits for no import and for no run that it outdates."""

import asyncio
import json
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import AsyncGenerator, Coroutine
from contextlib import suppress
from pathlib import Path
from typing import Any

from dil_sim.api.workbench.problems import failure
from dil_sim.errors import RunError

_WARM, _MOST = 2, 4  # the second takes an edit while the first drops the one before
_PATIENCE_S = 1.5  # for a free worker, before another is started
_GRACE_S = 2.0  # for a worker to drop a job, before it is killed
_LONGEST_REPLY_BYTES = 200_000_000
_DIED = "The run ended without a result, perhaps for lack of memory. Shorten it, and try again."


class Pool:
    """The workers of one folder. The last to be free goes first, as it has the orbit at hand."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._workers = folder, list[Process]()
        self._idle: asyncio.LifoQueue[Process | None] = asyncio.LifoQueue()
        self._tasks: set[asyncio.Task[None]] = set()
        self._count, self._is_closed = 0, False

    def start(self) -> None:
        """Start workers until there are enough."""
        while self._count < _WARM:
            self._add()

    async def close(self) -> None:
        """End every worker, even in the middle of a job."""
        self._is_closed = True
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await asyncio.gather(*map(self._kill, list(self._workers)))

    async def replies(self, name: str, arguments: dict[str, Any]) -> AsyncGenerator[bytes]:
        """The lines that a job writes. To stop asking for them is to cancel it."""
        for _ in range(_MOST + 1):  # a worker may have died while it was idle
            if (worker := await self._free_worker()) is None:
                continue
            line, has_begun = b"unread", False
            try:
                _send(worker, {"name": name, "arguments": arguments})
                while (line := await _line(worker)).strip():
                    has_begun = True
                    yield line
            finally:
                self._background(self._take_back(worker, is_done=line == b"\n"))
            if line:
                return
            if has_begun:
                break
        yield json.dumps(failure(RunError(_DIED))).encode() + b"\n"

    async def _free_worker(self) -> Process | None:
        """The next that is free, or None for one that could not be started."""
        while True:
            self.start()
            with suppress(TimeoutError):
                async with asyncio.timeout(_PATIENCE_S):
                    return await self._idle.get()
            if not self._tasks and self._count < _MOST:  # all are busy, and none will be free soon
                self._add()

    def _add(self) -> None:
        self._count += 1
        self._background(self._warm())

    async def _warm(self) -> None:
        command = [sys.executable, "-P", "-m", "dil_sim.workbench.worker", str(self.folder)]
        try:
            worker = await asyncio.create_subprocess_exec(
                *command,
                stdin=PIPE,
                stdout=PIPE,
                limit=_LONGEST_REPLY_BYTES,
                start_new_session=True,
            )
        except OSError:
            self._count -= 1
            self._idle.put_nowait(None)
            return
        self._workers.append(worker)
        _send(worker, {"name": "warm-up", "arguments": {}})
        await _skip_replies(worker)
        self._idle.put_nowait(worker)

    async def _take_back(self, worker: Process, is_done: bool) -> None:
        if not is_done:
            _send(worker, None)
            with suppress(TimeoutError):
                is_done = await asyncio.wait_for(_skip_replies(worker), _GRACE_S)
        if is_done:
            self._idle.put_nowait(worker)
        else:
            await self._kill(worker)
            self.start()

    async def _kill(self, worker: Process) -> None:
        assert worker.stdout
        if not worker.stdout.at_eof():  # to kill the dead reaps them, of which asyncio complains
            with suppress(ProcessLookupError):
                worker.kill()
        await worker.wait()
        self._workers.remove(worker)
        self._count -= 1

    def _background(self, work: Coroutine[Any, Any, None]) -> None:
        if self._is_closed:
            work.close()
            return
        self._tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(self._tasks.discard)


def _send(worker: Process, job: dict[str, Any] | None) -> None:
    assert worker.stdin
    worker.stdin.write((json.dumps(job) if job else "").encode() + b"\n")


async def _line(worker: Process) -> bytes:
    """A worker's next whole line, or nothing if it has died."""
    assert worker.stdout
    line = await worker.stdout.readline()
    return line if line.endswith(b"\n") else b""


async def _skip_replies(worker: Process) -> bool:
    """Read to the end of a job, and say whether the worker lived to reach it."""
    while (line := await _line(worker)).strip():
        pass
    return bool(line)
