"""Phasing campaigns as metrics, verdicts and tables."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from dil_sim.astro.constants import DAY_S, Array
from dil_sim.astro.decay import mean_elements
from dil_sim.declarations.base import Metric
from dil_sim.declarations.units import Unit
from dil_sim.environment.body import Body
from dil_sim.errors import InputError
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.frames import Frame, frame
from dil_sim.results.requirements import utc_text
from dil_sim.simulation.study import RunContext, Study, StudyResult, by_name
from dil_sim.studies.phasing.campaign import Campaign, run_campaigns
from dil_sim.studies.phasing.closed_loop import Course, Interval
from dil_sim.studies.phasing.clusters import find_clusters, phased_satellites, planes
from dil_sim.studies.phasing.commands import with_schedule
from dil_sim.studies.phasing.precession import wait_at, wait_within
from dil_sim.studies.phasing.settings import PhasingSettings, PlaneChange
from dil_sim.studies.shared.rows import largest
from dil_sim.studies.shared.variants import first_state
from dil_sim.studies.standalone import details_file

# fmt: off
_OF_A_CLUSTER = by_name(
    Metric("first_order_drop_m", "First-order phasing drop",
           "The altitude that it would cost if all the time were spent drifting"),
    Metric("planned_drop_m", "Planned phasing drop",
           "The altitude that the plan costs, beyond coasting, under known space weather"),
    Metric("flown_drop_m", "Propagated phasing drop",
           "The altitude that it costs when the space weather is not known in advance"),
    Metric("altitude_loss_km", "Altitude lost in phasing", "By the deadline, coasting included"),
    Metric("high_drag_days", "Time in high drag", "The longest of any satellite"),
    Metric("slot_error_max_deg", "Largest slot error", "At the deadline, when propagated"),
    Metric("drift_max_deg_per_day", "Largest residual drift",
           "Relative to the other satellites at the deadline, when propagated",
           unit=Unit("", "deg/d")),
)
METRICS = by_name(
    Metric("clusters_failed", "Planes not phased",
           "Those whose satellites are not at rest in their slots by the deadline"),
    *_OF_A_CLUSTER.values(),
    Metric("plane_time_days", "Plane change time",
           "The longest time that a plane spends in its drift orbit"),
    Metric("plane_delta_v_m_s", "Plane change delta-v",
           "The largest of any plane, to its drift orbit and back"),
)
# fmt: on
_SAME_INCLINATION_RAD = math.radians(1)


def check(mission: Mission, settings: PhasingSettings) -> None:
    if not find_clusters(mission, settings) and not settings.planes:
        message = "No two satellites share a plane, so there is nothing to spread."
        fix = "Add a 'train' to the satellite, or 'satellites: 8' to the study."
        raise InputError(message, fix, mission.spec.where("studies"))
    if not mission.spec.forces.drag and not settings.satellites:
        message = "Drag is switched off, so a drag schedule would do nothing."
        raise InputError(message, "Remove 'drag: false'.", mission.spec.where("forces"))


def prepare(mission: Mission, settings: PhasingSettings) -> Mission:
    """The mission with its drag schedule. A plan for copies leaves its own satellites alone."""
    if settings.satellites:
        return mission
    return with_schedule(mission, settings, run_campaigns(mission, settings))


def run(mission: Mission, settings: PhasingSettings, context: RunContext) -> StudyResult:
    return campaign_result(
        mission, settings, run_campaigns(mission, settings, context.options.tracker)
    )


def standalone(missions: Sequence[Mission]) -> list[Mapping[str, Any]]:
    pairs: list[tuple[Mission, Any]] = [(each, each.studies["phasing"]) for each in missions]
    return [campaign_result(*pair, run_campaigns(*pair)).metrics for pair in pairs]


def campaign_result(
    mission: Mission, settings: PhasingSettings, campaigns: Sequence[Campaign]
) -> StudyResult:
    """The study's result, from campaigns that have been run."""
    satellites = [_satellites(mission, campaign) for campaign in campaigns]
    clusters = [_cluster(*pair, settings) for pair in zip(campaigns, satellites, strict=True)]
    turns = list(_plane_changes(mission, settings))
    metrics: dict[str, Any] = {"clusters_failed": sum(not each["met"] for each in clusters)}
    metrics |= {name: largest(clusters, name) for name in _OF_A_CLUSTER}
    metrics["plane_time_days"] = largest(turns, "time_days")
    metrics["plane_delta_v_m_s"] = largest(turns, "delta_v_m_s")
    stuck = bool(settings.planes) and metrics["plane_time_days"] is None
    details = {
        "passed": not metrics["clusters_failed"] and not stuck,
        "deadline_days": settings.deadline / DAY_S,
        "tolerance_deg": math.degrees(settings.tolerance),
        "copies_of": mission.satellites[0].name if settings.satellites else None,
        "coast": settings.coast,
        "clusters": clusters,
        "satellites": {name: entry for each in satellites for name, entry in each.items()},
        "planes": turns,
    }
    warnings = list(_warnings(mission, settings, campaigns))
    warnings += [
        f"The plane of {each['satellites'][0]} does not end at rest in its slots."
        for each in clusters
        if each["feasible"] and not each["met"]
    ]
    return StudyResult(metrics, {"phases": _phases(campaigns)}, details_file(details), warnings)


def _from_middle(values: Array) -> Array:
    return values - (values.max() + values.min()) / 2


def _loss_m(campaign: Campaign, course: Course) -> Array:
    """How far each axis has fallen (times, satellites), by Kepler's third law."""
    axes_m = np.array([mean.semi_major_axis_m for mean in campaign.cluster.elements()])
    return axes_m * (1 - (course.rate_rad_s[0] / course.rate_rad_s) ** (2 / 3))


def _dated(mission: Mission, intervals_s: Sequence[Interval]) -> list[dict[str, str]]:
    return [
        {"start": utc_text(mission.start, start_s), "end": utc_text(mission.start, end_s)}
        for start_s, end_s in intervals_s
    ]


def _satellites(mission: Mission, campaign: Campaign) -> dict[str, dict[str, Any]]:
    plan, course, cluster = campaign.plan, campaign.course, campaign.cluster
    if plan is None or course is None:
        return {}
    errors_deg = np.degrees(_from_middle(course.phase_rad[-1] - plan.slot_rad))
    drifts_deg = np.degrees(_from_middle(course.rate_rad_s[-1])) * DAY_S
    loss_m = _loss_m(campaign, course)[-1]
    return {
        name: {
            "slot_deg": round(math.degrees(plan.slot_rad[k]), 6) % 360,
            "planned_high_drag": _dated(mission, plan.course.intervals_s[k]),
            "high_drag": _dated(mission, course.intervals_s[k]),
            "high_drag_days": sum(until_s - at_s for at_s, until_s in course.intervals_s[k])
            / DAY_S,
            "altitude_loss_km": float(loss_m[k]) / 1e3,
            "slot_error_deg": float(errors_deg[k]) if campaign.propagated else None,
            "drift_deg_per_day": float(drifts_deg[k]) if campaign.propagated else None,
        }
        for k, name in enumerate(cluster.names)
    }


def _cluster(
    campaign: Campaign, satellites: dict[str, dict[str, Any]], settings: PhasingSettings
) -> dict[str, Any]:
    cluster, plan, entries = campaign.cluster, campaign.plan, list(satellites.values())
    shortest_s = campaign.shortest_deadline_s
    found: dict[str, Any] = {
        "satellites": list(cluster.names),
        "feasible": plan is not None,
        "met": plan is not None and not campaign.reenters,
        "reenters": campaign.reenters,
        "shortest_deadline_days": shortest_s and shortest_s / DAY_S,
        "mass_kg": cluster.bodies[0].mass_kg,
        "low_area_m2": cluster.bodies[0].drag_area_m2,
        "high_area_m2": cluster.high_areas_m2[0],
        "first_order_drop_m": campaign.first_order_drop_m,
        "planned_drop_m": plan and plan.drop_m,
        "flown_drop_m": campaign.propagated_drop_m,
        "altitude_loss_km": largest(entries, "altitude_loss_km"),
        "high_drag_days": largest(entries, "high_drag_days"),
    }
    if campaign.propagated:
        error_deg, drift_deg = (
            max(abs(each[key]) for each in entries)
            for key in ("slot_error_deg", "drift_deg_per_day")
        )
        found["met"] &= math.radians(error_deg) <= settings.tolerance
        found["met"] &= math.radians(drift_deg) / DAY_S <= settings.stopped_drift_rad_s
        found |= {"slot_error_max_deg": error_deg, "drift_max_deg_per_day": drift_deg}
    return found


def _plane_changes(mission: Mission, settings: PhasingSettings) -> Iterator[dict[str, Any]]:
    own = phased_satellites(mission, settings.model_copy(update={"satellites": None}))
    states, degree = [first_state(g[0]) for g in planes(own)], mission.spec.forces.zonal_degree
    first, *others = (mean_elements(mission.start, r, v, degree) for r, v in states)
    # A higher node moves more slowly: it falls behind to the east if the orbit is prograde.
    side = math.copysign(1.0, math.cos(first.inclination_rad))
    wanted = settings.planes or [
        PlaneChange.model_construct(angle=side * (other.raan_rad - first.raan_rad) % math.tau)
        for other in others
        if abs(other.inclination_rad - first.inclination_rad) < _SAME_INCLINATION_RAD
    ]
    for change in wanted:
        orbit = first.semi_major_axis_m, first.inclination_rad, change.angle
        if change.altitude_difference is None:
            wait = wait_within(*orbit, change.time or settings.deadline)
        else:
            wait = wait_at(*orbit, change.altitude_difference)
        yield {
            "angle_deg": math.degrees(change.angle),
            "altitude_difference_km": wait and wait.altitude_difference_m / 1e3,
            "time_days": wait and wait.time_s / DAY_S,
            "delta_v_each_way_m_s": wait and wait.delta_v_m_s,
            "delta_v_m_s": wait and 2 * wait.delta_v_m_s,
        }


def _warnings(
    mission: Mission, settings: PhasingSettings, campaigns: Sequence[Campaign]
) -> Iterator[str]:
    named = {each.name: each for each in phased_satellites(mission, settings)}
    for campaign in campaigns:
        names = campaign.cluster.names
        if campaign.plan is None:
            yield f"The plane of {names[0]} cannot be phased by the deadline, and has no schedule."
        designs = [named[name].spacecraft for name in names]
        drags = [d.drag.coefficient * Body(d).drag_area_m2() / d.mass_kg for d in designs]
        if campaign.plan and max(drags) > 1.01 * min(drags):
            yield f"The satellites in the plane of {names[0]} differ in drag, and will drift again."


def _phases(campaigns: Sequence[Campaign]) -> Frame:
    """Each satellite's lead on the first of its plane, and the altitude that it has lost."""
    rows = []
    for campaign in campaigns:
        courses = {"planned": campaign.plan and campaign.plan.course, "flown": campaign.propagated}
        for basis, course in courses.items():
            if campaign.plan and course:
                lead_rad = course.phase_rad - course.phase_rad[:, :1]
                lead_deg = np.degrees(lead_rad - math.tau * np.round(lead_rad[0] / math.tau))
                loss_km = _loss_m(campaign, course) / 1e3
                rows += [
                    (name, basis, t_s / DAY_S, lead_deg[i, k], loss_km[i, k])
                    for k, name in enumerate(campaign.cluster.names)
                    for i, t_s in enumerate(course.t_s)
                ]
    types: dict[str, type] = {"satellite": str, "basis": str}
    types |= dict.fromkeys(["elapsed_days", "lead_deg", "altitude_loss_km"], float)
    return frame(rows, columns=list(types)).astype(types)


STUDY = Study(PhasingSettings, METRICS, run, check, prepare, standalone)
