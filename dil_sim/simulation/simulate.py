"""One run of a mission: book the antennas, run the batches, and gather their tables."""

import gc
import os
import pickle
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import accumulate, pairwise
from tempfile import TemporaryFile
from typing import IO

from dil_sim.astro.constants import DAY_S
from dil_sim.declarations.base import Metrics
from dil_sim.environment.geometry import Geometry, Memo
from dil_sim.errors import InputError, Problem
from dil_sim.ground.contacts import schedule_contacts
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.accumulator import Outcome
from dil_sim.results.antennas import AntennaUse
from dil_sim.results.metrics import fleet_metrics
from dil_sim.results.store import ResultStore, TableWriter
from dil_sim.results.tables import FLEET_TABLES, fleet_table
from dil_sim.results.timeline import FleetTimeline
from dil_sim.simulation.executors import Runner
from dil_sim.simulation.jobs import Job, JobResult, batches, run_job, survey
from dil_sim.simulation.progress import Tracker, untracked
from dil_sim.spacecraft.custom import SubsystemProcess

_CPU_S_PER_SATELLITE, _CPU_S_PER_SATELLITE_DAY = 0.005, 0.03
_COLLECT_AFTER_S = 365 * DAY_S
# Between booking and simulation, the geometry of a satellite-day takes about 150 kB. It waits in
# memory, or else beside the results; the geometry of a still larger run is found twice.
_GEOMETRY_IN_MEMORY_S, _GEOMETRY_ON_DISK_S = 2000 * DAY_S, 20_000 * DAY_S


@dataclass(frozen=True)
class Options:
    """How to run. None of it changes a metric, the user's own subsystems aside.

    Runs that share a `shared` memo in one process share the geometry of orbits that they have in
    common. Without `timelines`, only the tables that the mission's studies need are written.
    """

    runner: Runner = field(default_factory=Runner)
    tracker: Tracker = untracked
    timelines: bool = True
    shared: Memo | None = None
    subsystems: Mapping[str, SubsystemProcess] = field(default_factory=dict)


def parallel_cpu_s(mission: Mission) -> float:
    """A rough guess at the work that could be spread over cores."""
    if len(list(batches(mission))) < 2:
        return 0.0
    each_s = _CPU_S_PER_SATELLITE + _CPU_S_PER_SATELLITE_DAY * mission.duration_s / DAY_S
    return each_s * len(mission.satellites)


def simulate(
    mission: Mission, files: ResultStore, options: Options
) -> tuple[list[Outcome], Metrics]:
    """Write the mission's tables, and return each satellite's outcome and the fleet's metrics."""
    options = replace(options, runner=_runner_for(mission, options))
    with ExitStack() as stack:
        jobs = _booked(mission, _jobs(mission, files, options), options, stack)
        names = FLEET_TABLES if options.timelines or mission.studies else ()
        writers = {n: stack.enter_context(files.table_writer(f"fleet/{n}.parquet")) for n in names}
        gathering = _Gathering(mission, files, writers)
        for result in _results(mission, jobs, options):
            gathering.add(result)
            if mission.duration_s > _COLLECT_AFTER_S:
                gc.collect()  # a finished model is a cycle that holds its ephemeris: 55 MB a year
        return gathering.finish()


def _results(mission: Mission, jobs: Iterator[Job], options: Options) -> Iterator[JobResult]:
    progress = options.tracker("Simulating", len(mission.satellites) * mission.duration_s)
    if options.runner.in_process:
        yield from (run_job(job, options.shared, progress) for job in jobs)
        return
    for result in options.runner.map(run_job, jobs):
        progress(len(result.outcomes) * mission.duration_s)
        yield result


class _Gathering:
    """Joins the jobs' results as they come, and keeps only their totals."""

    def __init__(
        self, mission: Mission, files: ResultStore, writers: Mapping[str, TableWriter]
    ) -> None:
        self._mission, self._files, self._writers = mission, files, writers
        self._outcomes: dict[str, Outcome] = {}
        self._antennas = AntennaUse()
        self._timeline: FleetTimeline | None = None
        for name in writers:
            self._write(name, [])

    def add(self, result: JobResult) -> None:
        self._outcomes |= {outcome.name: outcome for outcome in result.outcomes}
        self._antennas.add(result.antennas)
        for name, table in result.tables.items():
            self._writers[name].write(table)
        for path, content in result.files.items():
            self._files.write(path, content)
        if self._timeline and result.fleet:
            self._timeline.add(result.fleet)
        self._timeline = self._timeline or result.fleet

    def finish(self) -> tuple[list[Outcome], Metrics]:
        mission, satellites = self._mission, self._mission.satellites
        if self._writers:
            self._write("antennas", self._antennas.rows(mission))
        if self._timeline:
            with self._files.table_writer("fleet/timeline.parquet") as writer:
                for table in self._timeline.tables(mission.mode_names, self._antennas.spans_s):
                    writer.write(table)
        outcomes = [self._outcomes[satellite.name] for satellite in satellites]
        fleet: Metrics = {
            "satellites": len(outcomes),
            "satellites_reentered": sum(outcome.reentered for outcome in outcomes),
            "antenna_use_max": self._antennas.use_max(mission),
        }
        return outcomes, fleet | fleet_metrics({each.name: each.metrics for each in outcomes})

    def _write(self, name: str, rows: Sequence[Sequence[object]]) -> None:
        self._writers[name].write(fleet_table(name, rows, self._mission.start))


def _runner_for(mission: Mission, options: Options) -> Runner:
    """Local workers are passed over for a single job, and for subsystems they cannot load."""
    runner = options.runner
    if runner.shares_disk and len(list(batches(mission))) < 2:
        return Runner()
    stuck = [name for name, process in options.subsystems.items() if not runner.accepts(process)]
    if stuck and not runner.shares_disk:
        fix = "Define it in your script, or install its module on the workers; hold no open files."
        raise InputError(Problem(f"Subsystem {stuck[0]!r} cannot be sent to the cluster.", fix))
    return Runner() if stuck else runner


def _jobs(mission: Mission, files: ResultStore, options: Options) -> list[Job]:
    lean = replace(
        mission,
        document=None,
        warnings=(),
        unstated=(),
        spec=mission.spec.model_copy(update={"satellites": (), "parts": {}, "studies": {}}),
    )
    directory = files.directory if options.runner.shares_disk else None
    jobs = []
    for groups in batches(mission):
        members = tuple(mission.satellites[number] for group in groups for number in group)
        bounds = pairwise(accumulate(map(len, groups), initial=0))
        jobs.append(
            Job(
                replace(lean, satellites=members),
                [range(*bound) for bound in bounds],
                directory=directory,
                timelines=options.timelines,
                subsystems=options.subsystems,
            )
        )
    return jobs


def _booked(mission: Mission, jobs: list[Job], options: Options, stack: ExitStack) -> Iterator[Job]:
    """The jobs with their share of the antennas, where satellites compete for them ahead."""
    count, limited = len(mission.satellites), any(t.antennas for t in mission.terminals)
    if mission.spec.booking != "ahead" or count < 2 or not limited:
        return iter(jobs)
    size_s, directory = count * mission.duration_s, jobs[0].directory
    spills = directory is not None and _GEOMETRY_IN_MEMORY_S < size_s <= _GEOMETRY_ON_DISK_S
    keep = spills or (options.runner.shares_disk and size_s <= _GEOMETRY_IN_MEMORY_S)
    file = stack.enter_context(TemporaryFile(dir=directory)) if spills else None  # noqa: SIM115
    waiting = _GeometryQueue(file)
    shared = options.shared if options.runner.in_process else None
    progress = options.tracker("Finding passes", count)
    usable, work = [], partial(survey, keep_geometry=keep, shared=shared)
    for passes, found in options.runner.map(work, [job.mission for job in jobs]):
        usable += passes
        waiting.put(found)
        progress(len(passes))
    plan = iter(
        schedule_contacts(mission, [s for job in jobs for s in job.mission.satellites], usable)
    )
    return (
        replace(job, geometries=waiting.take(), plan=[next(plan) for _ in job.mission.satellites])
        for job in jobs
    )


class _GeometryQueue:
    """Each batch's geometry until its job starts, first in, first out: in `file`, or in memory."""

    def __init__(self, file: IO[bytes] | None) -> None:
        self._file = file
        self._held: deque[list[Geometry | None] | None] = deque()
        self._offsets: deque[int] = deque()

    def put(self, geometries: list[Geometry | None] | None) -> None:
        if self._file is None:
            self._held.append(geometries)
        else:
            self._offsets.append(self._file.seek(0, os.SEEK_END))
            pickle.dump(geometries, self._file, pickle.HIGHEST_PROTOCOL)

    def take(self) -> list[Geometry | None] | None:
        if self._file is None:
            return self._held.popleft()
        self._file.seek(self._offsets.popleft())
        geometries: list[Geometry | None] | None = pickle.load(self._file)
        return geometries
