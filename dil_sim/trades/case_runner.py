"""Running cases: in chunks on an executor, sharing geometry, and skipping those already done."""

import threading
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice
from pathlib import PurePath

from dil_sim.astro.constants import DAY_S
from dil_sim.environment.geometry import Memo, geometry_of_days
from dil_sim.environment.orbits import is_lone_and_numerical
from dil_sim.errors import InputError, Problem, RunError, Where
from dil_sim.inputs.mission.loader import mission_document
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.result_set import ResultSet
from dil_sim.results.store import ResultStore
from dil_sim.simulation.progress import Progress
from dil_sim.simulation.run import run_mission
from dil_sim.simulation.simulate import Options
from dil_sim.studies.registry import studies_of, study
from dil_sim.studies.standalone import judge_standalone
from dil_sim.trades.cases import Case
from dil_sim.trades.checkpoint import Checkpoint
from dil_sim.trades.rows import Row

_CPU_S_PER_CASE, _CPU_S_PER_SATELLITE_DAY, _CPU_S_PER_STUDY = 0.01, 0.015, 0.2
_CHUNK_CPU_S, _CHUNK_CASES, _CHUNK_DAYS = 1.0, 25, 16
_ORBITS_KEPT = 16
_ORBIT_KEYS = ("orbit", "satellites", "start", "duration", "forces", "space_weather")
_worker = threading.local()


def case_cpu_s(mission: Mission) -> float:
    """A rough guess at one case's work, to size chunks and to decide on more processes."""
    days = len(mission.satellites) * mission.duration_s / DAY_S
    studies_s = _CPU_S_PER_STUDY * len(mission.studies)
    return _CPU_S_PER_CASE + _CPU_S_PER_SATELLITE_DAY * days + studies_s


@dataclass
class CaseRunner:
    """Runs variants of `mission`. They are loaded here, so that workers need no files.

    With `same_orbit`, drag and solar radiation pressure act on each satellite as in `mission`.
    """

    mission: Mission
    options: Options
    checkpoint: Checkpoint
    same_orbit: bool = False
    resumed: int = 0
    _shared: Memo = field(default_factory=lambda: Memo(_ORBITS_KEPT))

    def __post_init__(self) -> None:
        if self.same_orbit and self.mission.studies:
            message = "The mission's studies may depend on how drag differs between cases."
            fix = "Leave this out, or leave the studies out with --set studies=null."
            raise InputError(Problem(message, fix, Where("--same-orbit")))

    def run(
        self,
        cases: Sequence[Case],
        progress: Progress | None = None,
        only: str | None = None,
        are_days: bool = False,
    ) -> list[Row]:
        """A row for each case. `only` names a standalone study, to run by itself.

        Cases that `are_days` differ only in their orbits, and in their starts by whole days.
        """
        advance = progress or self.options.tracker("Running cases", len(cases))
        rows: dict[int, Row] = {}
        waiting: deque[tuple[int, str]] = deque()
        context = [only, are_days, mission_document(self.mission) if self.same_orbit else None]

        def to_run() -> Iterator[Mission]:
            for number in _by_orbit(cases):
                try:
                    mission = self._load(cases[number])
                    key = self.checkpoint.key(mission, context)
                    known = self.checkpoint.find(key)
                    self.resumed += known is not None
                except InputError as error:
                    known = Row(error=why_not_run(error))
                if known is None:
                    waiting.append((number, key))
                    yield mission
                else:
                    rows[number] = known
                    advance(1)

        for row in self._rows(to_run(), len(cases), only, are_days):
            number, key = waiting.popleft()
            rows[number] = row
            self.checkpoint.add(key, row)
            advance(1)
        return [rows[number] for number in range(len(cases))]

    def results(self, cases: Sequence[Case], progress: Progress) -> Iterator[ResultSet]:
        """Each case's timelines, in memory and with no studies. One that cannot run raises."""
        missions, runner = [self._load(case) for case in cases], self.options.runner
        here = (_with_timelines(mission, self._shared) for mission in missions)
        for each in here if runner.in_process else runner.map(_with_timelines, missions):
            progress(1)
            yield each

    def _load(self, case: Case) -> Mission:
        mission = case.mission(self.mission)
        if not self.same_orbit:
            return mission
        designs = {each.name: each.spacecraft for each in self.mission.satellites}
        held = (replace(s, propagated_as=designs.get(s.name)) for s in mission.satellites)
        return replace(mission, satellites=tuple(held))

    def _rows(
        self, missions: Iterator[Mission], count: int, only: str | None, are_days: bool
    ) -> Iterator[Row]:
        runner = self.options.runner
        if only:  # the same chunks on every executor, as a batch's make-up moves its last digits
            chunks = _chunks(missions, _CHUNK_CASES)
            return chain.from_iterable(runner.map(partial(_standalone_rows, only), chunks))
        if are_days and is_lone_and_numerical(self.mission):  # likewise
            return chain.from_iterable(runner.map(_run_days, _chunks(missions, _CHUNK_DAYS)))
        if runner.in_process:
            return (_run_case(mission, self._shared) for mission in missions)
        size = max(min(int(_CHUNK_CPU_S / case_cpu_s(self.mission)), _CHUNK_CASES, count // 8), 1)
        return chain.from_iterable(runner.map(_run_on_worker, _chunks(missions, size)))


def _chunks(missions: Iterator[Mission], size: int) -> Iterator[list[Mission]]:
    return iter(lambda: list(islice(missions, size)), [])


def _by_orbit(cases: Sequence[Case]) -> list[int]:
    """The cases' numbers, with those that type the same orbit next to each other."""
    groups: dict[object, list[int]] = {}
    for number, case in enumerate(cases):
        orbit = str([item for item in case.changes.items() if item[0].startswith(_ORBIT_KEYS)])
        groups.setdefault(orbit, []).append(number)
    return [number for group in groups.values() for number in group]


def _run_on_worker(missions: Sequence[Mission]) -> list[Row]:
    if not hasattr(_worker, "shared"):
        _worker.shared = Memo(_ORBITS_KEPT)
    return [_run_case(mission, _worker.shared) for mission in missions]


def _run_days(missions: Sequence[Mission]) -> list[Row]:
    try:
        shared = geometry_of_days(missions)
    except Exception:  # each is then propagated by itself, and the one at fault says why
        shared = Memo(1)
    return [_run_case(mission, shared) for mission in missions]


def _run_case(mission: Mission, shared: Memo) -> Row:
    options = Options(timelines=False, shared=shared)
    try:
        return Row.of(run_mission(mission, ResultStore(), options, studies_of(mission)).summary)
    except Exception as error:
        return Row(error=why_not_run(error))


def _with_timelines(mission: Mission, shared: Memo | None = None) -> ResultSet:
    return run_mission(mission, ResultStore(), Options(shared=shared), {})


def _standalone_rows(name: str, missions: Sequence[Mission]) -> list[Row]:
    """The rows of one study on a batch of missions. If the batch fails, each is tried by itself."""
    standalone = study(name).standalone
    assert standalone is not None
    try:
        found = standalone(missions)
    except Exception as error:
        if len(missions) == 1:
            return [Row(error=why_not_run(error))]
        return [row for mission in missions for row in _standalone_rows(name, [mission])]
    return [
        Row.of(judge_standalone(mission, name, metrics, [w.message for w in mission.warnings]))
        for mission, metrics in zip(missions, found, strict=True)
    ]


def why_not_run(error: Exception) -> str:
    """Why a case did not run. Results travel, so it names a file and not the folders above it."""
    if not isinstance(error, InputError):
        return str(error) if isinstance(error, RunError) else f"{type(error).__name__}: {error}"
    reasons = []
    for problem in error.problems:
        file = "" if problem.where.file.startswith("--") else PurePath(problem.where.file).name
        place = f"{replace(problem.where, file=file)}: " if file else ""
        reasons.append(f"{place}{problem.message} {problem.fix}".strip())
    return " ".join(reasons)
