"""A process that runs the workbench's jobs, one at a time, and may be killed at any moment.

It reads a job as a line of JSON, and writes a line for each reply and then an empty line. An empty
line asks it to drop the job in hand. It ends when the server does.
"""

import gc
import json
import os
import sys
import threading
import time
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any

from dil_sim.api.workbench import parts, runs, sheets
from dil_sim.api.workbench.problems import failure

JOBS: dict[str, Any] = {
    "warm-up": runs.warm_up,
    "run": runs.assess,
    "candidates": parts.candidates,
    "report": runs.report,
    "review": runs.review,
    "import": sheets.imported,
}
_PROGRESS_EVERY_S = 0.5


class Dropped(BaseException):
    """Nobody waits for the job any more. It passes through handlers that make rows of errors."""


def work(folder: Path, job: dict[str, Any], dropped: threading.Event, output: IO[str]) -> None:
    told_s = time.monotonic()

    def send(reply: Any) -> None:
        print(json.dumps(reply, allow_nan=False), file=output, flush=True)

    def advance(stage: str, fraction: float) -> None:
        nonlocal told_s
        if dropped.is_set():
            raise Dropped
        if stage and time.monotonic() - told_s > _PROGRESS_EVERY_S:
            told_s = time.monotonic()
            send({"progress": {"stage": stage, "fraction": fraction}})

    send({"progress": None})  # it has begun
    try:
        for reply in JOBS[job["name"]](folder, advance, **job["arguments"]):
            send(reply)
    except Dropped:
        pass
    except Exception as error:
        send(failure(error))
    print(file=output, flush=True)


def listen(jobs: "SimpleQueue[tuple[Any, threading.Event]]") -> None:
    dropped = threading.Event()
    for line in sys.stdin.buffer:
        if line.strip():
            jobs.put((json.loads(line), dropped := threading.Event()))
        else:
            dropped.set()
    os._exit(0)


def main() -> None:
    output = os.fdopen(os.dup(1), "w", encoding="ascii", newline="\n")
    os.dup2(2, 1)  # whatever a library prints must not pass for a reply
    gc.set_threshold(50_000)
    jobs: SimpleQueue[tuple[Any, threading.Event]] = SimpleQueue()
    threading.Thread(target=listen, args=(jobs,), daemon=True).start()
    while True:
        work(Path(sys.argv[1]), *jobs.get(), output)


if __name__ == "__main__":
    main()
