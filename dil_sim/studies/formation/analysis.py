"""A formation's release, its assessment, and the variants and search that its settings ask for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from dil_sim.astro.trajectory import Trajectory
from dil_sim.declarations.base import Metric
from dil_sim.environment.geometry import Memo
from dil_sim.environment.orbits import orbit_key, propagate
from dil_sim.errors import InputError
from dil_sim.inputs.schema.conops import Command
from dil_sim.inputs.schema.mission import Mission, Satellite, State
from dil_sim.inputs.schema.units import Moment
from dil_sim.simulation.study import RunContext, Study, StudyResult, by_name
from dil_sim.studies.formation import search
from dil_sim.studies.formation.assessment import Assessment, GroundTrack
from dil_sim.studies.formation.propagation import jettisoned, propagate_many
from dil_sim.studies.formation.settings import FormationSettings
from dil_sim.studies.formation.tables import drag_table, tables
from dil_sim.studies.shared.members import check_group, element_set_warnings, members_of
from dil_sim.studies.shared.relative_motion import RelativeMotion
from dil_sim.studies.shared.variants import with_forces, with_satellites

# fmt: off
METRICS = by_name(
    Metric("line_km", "Line-km gathered",
           "Ground track over targets while the spacing holds, before any collision"),
    Metric("line_possible_km", "Line-km over targets", "In the whole run, whatever the spacing"),
    Metric("useful_life_orbits", "Useful life of the formation",
           "Until the first collision or, if there is none, until the last data"),
    Metric("first_collision_orbits", "Time to the first collision",
           "When two members first come within the collision distance"),
    Metric("last_data_orbits", "Time to the last line-km", "Zero if none is gathered"),
    Metric("collisions", "Pairs that collide", "The pairs that come within the collision distance"),
    Metric("separation_min_m", "Closest approach", "Of any pair, in the whole run"),
    Metric("passive_separation_min_m", "Minimum passive separation",
           "The closest approach, not counting distance along the track"),
    Metric("length_max_m", "Maximum formation length", "Along the track"),
    Metric("spacing_share", "Time within the spacing limits", "As a fraction of the run"),
)
# fmt: on


def check(mission: Mission, settings: FormationSettings) -> None:
    check_group(mission, settings)
    numerical = all(isinstance(member.orbit, State) for member in members_of(mission, settings))
    for key in ("jettison", "compare_drag"):
        if getattr(settings, key) and not numerical:
            message = f"'{key}' cannot change an orbit that is an element set or an ephemeris."
            fix = "Give the members' orbits as elements or as states."
            raise InputError(message, fix, settings.where(key))
    if settings.search:
        search.stepped_entry(mission, settings)


def _assess(
    mission: Mission,
    settings: FormationSettings,
    members: Sequence[Satellite],
    paths: Sequence[Trajectory] | None = None,
    grounds: Memo | None = None,
) -> Assessment:
    """The members' assessment. Cases with one chief and the same `grounds` share its track."""
    paths, chief, spec = paths or propagate(mission, members), members[0], mission.spec
    make = partial(GroundTrack, paths[0], spec.targets, spec.keep_out)
    key = orbit_key(mission, chief), spec.targets, spec.keep_out
    ground = grounds.get(key, make) if grounds else make()
    return Assessment(RelativeMotion.of(paths), ground, settings, chief.period_s)


def prepare(mission: Mission, settings: FormationSettings) -> Mission:
    """The mission as released, and with `gate_payload` the commands that stop the payloads."""
    mission = jettisoned(mission, settings)
    if not settings.gate_payload:
        return mission
    members = members_of(mission, settings)
    found = _assess(mission, settings, members)
    ended_s = min(found.collision_s, found.motion.end_s)
    spans = [(*span, "the formation's spacing is out of limits") for span in ~found.spaced]
    spans = [(max(start_s, 0.0), min(end_s, ended_s), why) for start_s, end_s, why in spans]
    lost = "collided" if ended_s == found.collision_s else "lost a member"
    spans.append((ended_s, mission.duration_s, f"the formation has {lost}"))
    commands = tuple(
        Command(
            at=Moment(after_s=start_s),
            until=Moment(after_s=end_s),
            inhibit=("payload",),
            reason=why,
        )
        for start_s, end_s, why in spans
        if end_s > start_s
    )
    gated = (replace(member, commands=(*member.commands, *commands)) for member in members)
    return with_satellites(mission, gated)


def run(mission: Mission, settings: FormationSettings, context: RunContext) -> StudyResult:
    members = members_of(mission, settings)
    names = [member.name for member in members]
    found = _assess(mission, settings, members)
    metrics: dict[str, Any] = {**found.metrics(), "chief": names[0]}
    metrics["rule"] = {f"{key}_m": value for key, value in settings.spacing}
    metrics["rule"]["collision_distance_m"] = settings.collision_distance
    frames = tables(names, found)
    if settings.compare_drag:
        drag = mission.spec.forces.drag
        other = _assess(with_forces(mission, drag=not drag), settings, members)
        on, off = (found, other) if drag else (other, found)
        metrics |= {"with_drag": on.metrics(), "without_drag": off.metrics()}
        frames["drag"] = drag_table(mission, members, on, off)
    if settings.search:
        step = search.best_step(mission, settings, found.ground)
        best = _assess(mission, settings, search.with_step(mission, settings, step))
        metrics["search"] = {
            **best.metrics(),
            "entry": search.stepped_entry(mission, settings).name,
            "step": search.written(step),
            "clearance_m": settings.search.clearance,
        }
    warnings = element_set_warnings(members)
    if found.motion.end_s < mission.duration_s:
        warnings.append("The formation is followed only until its first member re-enters.")
    return StudyResult(metrics, frames, warnings=warnings)


def standalone(missions: Sequence[Mission]) -> list[Mapping[str, Any]]:
    settings: list[Any] = [mission.studies["formation"] for mission in missions]
    released = [jettisoned(*case) for case in zip(missions, settings, strict=True)]
    cases = [(m, members_of(m, each)) for m, each in zip(released, settings, strict=True)]
    grounds, metrics = Memo(2), {}
    for number, paths in propagate_many(cases):
        mission, members = cases[number]
        metrics[number] = _assess(mission, settings[number], members, paths, grounds).metrics()
    return [metrics[number] for number in range(len(missions))]


STUDY = Study(FormationSettings, METRICS, run, check, prepare, standalone)
