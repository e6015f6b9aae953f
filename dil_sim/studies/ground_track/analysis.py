"""The shift and repeat cycle of the first satellite's track, and how the gaps close over time."""

import math
from typing import Any

import numpy as np

from dil_sim.astro.constants import DAY_S, EARTH_RADIUS_M
from dil_sim.declarations.base import Metric
from dil_sim.environment.geometry import find_geometry
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.frames import frame
from dil_sim.simulation.study import RunContext, Study, StudyResult, by_name
from dil_sim.studies.ground_track.settings import GroundTrackSettings
from dil_sim.studies.shared.track_gaps import (
    AHEAD_DAYS,
    GAP_METRICS,
    find_nodes,
    gap_metrics,
    repeat_cycle,
    repeat_warnings,
    widest_gap_rad,
)

# fmt: off
METRICS = by_name(
    Metric("shift_per_orbit_deg", "Track shift per orbit", "Westward, of the first satellite"),
    Metric("shift_per_day_deg", "Track shift per day",
           "How far west of a track the nearest one lies a day later"),
    Metric("repeat_orbits", "Repeat cycle in orbits",
           f"Revolutions after which the track repeats, if within {AHEAD_DAYS} days"),
    Metric("repeat_days", "Repeat cycle in days", "The length of the repeat cycle"),
    *GAP_METRICS,
)
# fmt: on


def run(mission: Mission, settings: GroundTrackSettings, context: RunContext) -> StudyResult:
    geometries = find_geometry(mission, mission.satellites, context.options.shared)
    fleet = find_nodes(found.ephemeris for found in geometries if found)
    metrics: dict[str, Any] = dict.fromkeys(METRICS) | gap_metrics(fleet, mission.duration_s)
    elapsed_s = np.geomspace(0.25, max(AHEAD_DAYS, mission.duration_s / DAY_S), 80) * DAY_S
    elapsed_s = elapsed_s[: len(elapsed_s) if fleet else 0]
    if fleet:
        shift_rad, cycle = fleet[0].shift_rad, repeat_cycle(fleet[0]) or (None, None)
        metrics |= {
            "shift_per_orbit_deg": math.degrees(shift_rad),
            "shift_per_day_deg": math.degrees(math.remainder(-math.tau, shift_rad)),
            "repeat_orbits": cycle[0],
            "repeat_days": cycle[1],
        }
    gaps_km = [widest_gap_rad(fleet, t_s) * EARTH_RADIUS_M / 1e3 for t_s in elapsed_s]
    table = frame({"elapsed_s": elapsed_s, "gap_km": np.array(gaps_km)})
    warnings = list(repeat_warnings(fleet, mission.duration_s, settings.swath or 0.0))
    return StudyResult(metrics, {"gaps": table}, warnings=warnings)


STUDY = Study(GroundTrackSettings, METRICS, run)
