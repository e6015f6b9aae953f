"""The work that is sent to an executor: one batch of satellites, start to finish."""

import math
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pyarrow as pa
import simpy

from dil_sim.astro.constants import DAY_S
from dil_sim.declarations import METRICS
from dil_sim.environment.geometry import Geometry, Memo, find_geometry
from dil_sim.environment.profiles import BLOCK_S
from dil_sim.ground.contacts import Contact, schedule_contacts, usable_passes
from dil_sim.ground.on_demand import Customer, Stations, requests
from dil_sim.inputs.schema.conditions import Comparison
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.results.accumulator import Outcome
from dil_sim.results.antennas import AntennaUse
from dil_sim.results.budgets import budget_metrics
from dil_sim.results.rows import EventRow
from dil_sim.results.store import ResultStore, timeline_path
from dil_sim.results.tables import fleet_table
from dil_sim.results.timeline import FleetTimeline, empty_timeline
from dil_sim.simulation.progress import Progress, silent
from dil_sim.simulation.recorder import Recorder
from dil_sim.simulation.tabulate import SATELLITE_TABLES, Tabulation
from dil_sim.spacecraft.custom import SubsystemProcess
from dil_sim.spacecraft.model import SpacecraftModel
from dil_sim.spacecraft.state import SpacecraftState

_BATCH_SATELLITES = 25
_BATCH_SATELLITE_S = 90 * DAY_S
_LARGE_GROUP = 100  # satellites, whose samples would take over 60 MB for each day of a block


@dataclass(frozen=True)
class Job:
    """A batch of satellites, which alone are in `mission`. Each of `groups` shares one clock.

    `plan` is their contacts, if these had to be booked against other satellites. With no
    `directory`, as on a worker with no shared disk, timelines come back in the result.
    """

    mission: Mission
    groups: Sequence[Sequence[int]]
    geometries: Sequence[Geometry | None] | None = None
    plan: Sequence[Sequence[Contact]] | None = None
    directory: Path | None = None
    timelines: bool = True
    subsystems: Mapping[str, SubsystemProcess] = field(default_factory=dict)

    @property
    def wants_tables(self) -> bool:
        return self.timelines or bool(self.mission.studies)


@dataclass(frozen=True)
class JobResult:
    outcomes: list[Outcome]
    tables: dict[str, pa.Table]
    antennas: AntennaUse
    fleet: FleetTimeline | None
    files: dict[str, bytes]


def coupled_groups(mission: Mission) -> list[list[int]]:
    """Satellites that affect each other as they run: followers, and rivals for antennas."""
    count = len(mission.satellites)
    if mission.spec.booking == "on_demand" and any(t.antennas for t in mission.terminals):
        return [list(range(count))]
    leaders = {satellite.name: satellite.follows for satellite in mission.satellites}
    groups: dict[str, list[int]] = {}
    for number, satellite in enumerate(mission.satellites):
        head = satellite.name
        while leader := leaders[head]:
            head = leader
        groups.setdefault(head, []).append(number)
    return list(groups.values())


def batches(mission: Mission) -> Iterator[list[list[int]]]:
    """Groups packed into jobs. The executor has no say, so results cannot depend on it."""
    most = max(min(_BATCH_SATELLITES, _BATCH_SATELLITE_S // mission.duration_s), 1)
    batch: list[list[int]] = []
    for group in coupled_groups(mission):
        if batch and sum(map(len, batch)) + len(group) > most:
            yield batch
            batch = []
        batch.append(group)
    yield batch


def _usable(mission: Mission, satellite: Satellite, geometry: Geometry | None) -> list[Contact]:
    return usable_passes(mission, satellite, geometry.passes(mission.terminals)) if geometry else []


def survey(
    mission: Mission, keep_geometry: bool, shared: Memo | None = None
) -> tuple[list[list[Contact]], list[Geometry | None] | None]:
    """The passes that a batch would like to book."""
    geometries = find_geometry(mission, mission.satellites, shared)
    pairs = zip(mission.satellites, geometries, strict=True)
    return [_usable(mission, *pair) for pair in pairs], geometries if keep_geometry else None


def run_job(job: Job, shared: Memo | None = None, progress: Progress = silent) -> JobResult:
    """Simulate a batch. `progress` is told of the satellite-seconds simulated, as they are."""
    mission = job.mission
    geometries = job.geometries or find_geometry(mission, mission.satellites, shared)
    batch = _Batch(job, geometries, progress)
    outcomes, rows = [], dict[str, list[Any]]()
    for group in job.groups:
        for outcome, tables in batch.run(group):
            outcomes.append(outcome)
            for name, new in tables.items():
                rows.setdefault(name, []).extend(new)
    wanted = rows.items() if job.wants_tables else ()
    arrow = {name: fleet_table(name, each, mission.start) for name, each in wanted}
    antennas = AntennaUse(rows.get("contacts", []))
    return JobResult(outcomes, arrow, antennas, batch.fleet, batch.files.held)


class _Batch:
    """Runs a job's groups one after another, streaming their timelines into `files`."""

    def __init__(self, job: Job, geometries: Sequence[Geometry | None], progress: Progress) -> None:
        self._job, self._geometries, self._progress = job, geometries, progress
        self._mission = job.mission
        atoms = [atom for each in job.mission.requirements for atom in each.atoms()]
        self._limits = [atom for atom in atoms if isinstance(atom, Comparison)]
        self.files = ResultStore(job.directory)
        self.fleet = FleetTimeline(job.mission) if job.timelines else None

    def run(self, group: Sequence[int]) -> Iterator[tuple[Outcome, dict[str, list[Any]]]]:
        """Each satellite's outcome, and its rows of every table or of the summary's two."""
        mission, env = self._mission, simpy.Environment(0.0)
        recorders: dict[str, Recorder] = {}
        for number in group:
            satellite = mission.satellites[number]
            if geometry := self._geometries[number]:
                geometry.saves_memory = len(group) > _LARGE_GROUP
                recorders[satellite.name] = Recorder(
                    self._build(env, number, geometry), self._limits
                )
                continue
            if self.fleet:
                self.files.write_table(timeline_path(satellite.name), empty_timeline(mission.start))
            yield _never_flown(satellite)
        _couple(env, mission, {name: recorder.model for name, recorder in recorders.items()})
        self._simulate(env, recorders, len(group))
        names = SATELLITE_TABLES if self._job.wants_tables else ("contacts", "modes")
        for recorder in recorders.values():
            rows = Tabulation(recorder).tables(names)
            missed_s = {r.mode: r.payload_missed_s for r in rows["modes"] if r.payload_missed_s}
            yield recorder.outcome(missed_s), rows

    def _build(self, env: simpy.Environment, number: int, geometry: Geometry) -> SpacecraftModel:
        job, mission, satellite = self._job, self._mission, self._mission.satellites[number]
        usable = _usable(mission, satellite, geometry)
        (unrivalled,) = schedule_contacts(mission, [satellite], [usable])
        expected = job.plan[number] if job.plan else unrivalled
        if mission.spec.booking == "on_demand":
            expected = requests(mission, satellite, usable)
        state = SpacecraftState(env, mission, satellite, geometry, expected)
        return SpacecraftModel(state, unrivalled, job.subsystems)

    def _simulate(
        self, env: simpy.Environment, recorders: Mapping[str, Recorder], count: int
    ) -> None:
        duration_s = self._mission.duration_s
        with ExitStack() as stack:
            recordings = [
                stack.enter_context(closing(self._record(r, count > 1))) for r in recorders.values()
            ]
            for start_s in range(0, math.ceil(duration_s), int(BLOCK_S)):
                end_s = min(start_s + BLOCK_S, duration_s)
                env.run(until=end_s)
                for recording in recordings:
                    next(recording, None)
                self._progress((end_s - start_s) * count)

    def _record(self, recorder: Recorder, streams: bool) -> Generator[None, None, None]:
        """Record a block at each step. The last closes the timeline, which frees its buffers."""
        state = recorder.state
        path = timeline_path(state.satellite.name)
        with self.files.table_writer(path, streams) if self.fleet else nullcontext() as writer:
            for start_s in range(0, math.ceil(state.end_s), int(BLOCK_S)):
                if start_s:
                    yield
                chunk = recorder.record(min(start_s + BLOCK_S, state.end_s))
                if writer and self.fleet:
                    for table in recorder.timeline(chunk, self.fleet):
                        writer.write(table)


def _never_flown(satellite: Satellite) -> tuple[Outcome, dict[str, list[Any]]]:
    metrics = dict.fromkeys(METRICS) | budget_metrics(satellite.spacecraft)
    metrics |= {"flight_s": 0.0, "contact_cost_usd": 0.0}
    cause = "The satellite has re-entered before the start, and is not flown."
    event = EventRow(satellite.name, 0.0, "reentry", cause)
    return Outcome(satellite.name, metrics, True), {"events": [event]}


def _couple(
    env: simpy.Environment, mission: Mission, members: Mapping[str, SpacecraftModel]
) -> None:
    if mission.spec.booking == "on_demand":
        Stations(env, mission, [_customer(member) for member in members.values()])
    for member in members.values():
        if name := member.state.satellite.follows:
            leader = members.get(name)
            leading = (leader.payloads.instruments, leader.state.end_s) if leader else ([], 0.0)
            for payload in member.payloads.instruments:
                payload.follow(*leading)


def _customer(member: SpacecraftModel) -> Customer:
    state, storage = member.state, member.storage

    def fill() -> tuple[float, float]:
        return float(storage.at(state.env.now)), storage.capacity

    return Customer(state.satellite, state.expected, state.in_view, state.contacts, fill)
