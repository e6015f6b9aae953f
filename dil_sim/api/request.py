"""What a command is asked and what it replies, and the one path from a mission to a folder."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from dil_sim.errors import RunError
from dil_sim.simulation.progress import Tracker, untracked

if TYPE_CHECKING:
    from dil_sim.inputs.catalog.library import Draft
    from dil_sim.inputs.schema.mission import Mission
    from dil_sim.results.store import ResultStore
    from dil_sim.simulation.simulate import Options

T = TypeVar("T")
MissionSource = str | Path | Mapping[str, Any]
"""A path, a bundled name, or a mapping laid out as a mission file is."""


class Reply(NamedTuple):
    """What a command found, in each form that it is wanted in.

    `data` is JSON, `show` prints it for people, and `value` is for the Python function to return.
    """

    data: Any
    show: Callable[[], None]
    passed: bool = True
    value: Any = None


@dataclass(frozen=True)
class Request:
    """A mission, and the options that the commands on missions share.

    One `from_command_line` shows its progress on standard error, and with no `output` writes to a
    folder under results/. Any other is silent, and with no `output` writes nothing.
    """

    mission: MissionSource | Draft
    output: str | Path | None = None
    swaps: Mapping[str, str] | None = None
    changes: Mapping[str, Any] | None = None
    catalogs: Sequence[str | Path] = ()
    report: bool = True
    jobs: int | None = None
    scheduler: str | None = None
    from_command_line: bool = False

    def load(self) -> Mission:
        from dil_sim.studies.missions import open_mission

        return open_mission(self.mission, self.swaps, self.changes, self.catalogs)

    def folder(self, default_name: str) -> Path | None:
        if self.output is not None:
            return Path(self.output)
        return default_folder(default_name) if self.from_command_line else None

    def progress(self) -> AbstractContextManager[Tracker]:
        if not (self.from_command_line and sys.stderr.isatty()):
            return nullcontext(untracked)
        from dil_sim.report.render.terminal_progress import progress_bars

        return progress_bars()

    def remark(self, text: str) -> None:
        if self.from_command_line:
            print(text, file=sys.stderr)


def default_folder(name: str) -> Path:
    """Where a command writes when it is not told."""
    from dil_sim.results.store import safe_name

    return Path("results", safe_name(name))


def carry_out(
    request: Request,
    mission: Mission,
    directory: Path | None,
    expected: Sequence[str],
    work: Callable[[ResultStore, Options], T],
    report: Callable[[T, Path], object],
    cpu_s: float = 0.0,
    committed: Callable[[Path], None] | None = None,
) -> T:
    """Do the `work` of a run, a trade or a standalone study, and `report` on what it returns.

    Their files reach `directory` whole or not at all, and `committed` is then called. `expected`
    names those that a user's own file may clash with. `cpu_s` is the work that other processes
    could share. An error in the report is raised only once the results are safe.
    """
    from dil_sim.results.folders import staged
    from dil_sim.results.store import ResultStore
    from dil_sim.simulation.executors import open_runner
    from dil_sim.simulation.simulate import Options

    inputs = [Path(each.file) for each in mission.document.files.values()]
    inputs += [Path(request.mission)] if isinstance(request.mission, str | Path) else []
    folder = staged(directory, expected, inputs=inputs) if directory else nullcontext()
    report_error = None
    with request.progress() as tracker, folder as staging:
        with open_runner(request.jobs, request.scheduler, cpu_s) as runner:
            result = work(ResultStore(staging), Options(runner, tracker))
        try:
            if staging and request.report:
                report(result, staging)
        except OSError:
            raise  # a full disk may have cut a file short, so nothing is kept
        except Exception as error:
            report_error = error
    if directory and committed:
        committed(directory)
    if report_error:
        kept = f"The results are kept in {directory}, but the report failed"
        raise RunError(f"{kept}: {type(report_error).__name__}: {report_error}") from report_error
    return result
