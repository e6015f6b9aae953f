"""An estimate of every beam, then the study's metrics, tables and maps."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.geodesy import itrs_to_geodetic, local_axes
from dil_sim.declarations.base import Metric
from dil_sim.declarations.units import FRACTION, SECOND
from dil_sim.errors import InputError
from dil_sim.inputs.errors import listed, quoted
from dil_sim.inputs.schema.beams import Beam
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.frames import Frame, finite, frame, place_columns, utc_times
from dil_sim.results.result_set import ResultSet
from dil_sim.simulation.study import RunContext, Study, StudyResult, by_name
from dil_sim.studies.beam_map import geojson
from dil_sim.studies.beam_map.beam_estimates import BeamEstimate
from dil_sim.studies.beam_map.settings import BeamMapSettings, EmitterError
from dil_sim.studies.beam_map.survey import KINDS, Belief, Fixes
from dil_sim.studies.shared.beam_log import Log, beam_targets, check_beams_are_logged, read_logs
from dil_sim.studies.shared.rows import largest
from dil_sim.studies.shared.track_gaps import GAP_METRICS, find_nodes, gap_metrics, repeat_warnings

HOURS = replace(SECOND, shown=("h", 3600.0))
# fmt: off
METRICS = by_name(
    Metric("beams", "Beams", "The beams among the targets"),
    Metric("beams_found", "Beams found", "Beams with at least one sample delivered to the ground"),
    Metric("fixed_beams", "Fixed beams", "Beams that do not appear, vanish or move during the run"),
    Metric("fixed_beams_found", "Fixed beams found",
           "Beams with at least one sample delivered to the ground"),
    Metric("fixed_beams_mapped", "Fixed beams mapped",
           "Fixed beams whose delivered edge crossings determine a centre and a width"),
    Metric("all_found_s", "Time to find all fixed beams", "None if one is never found",
           unit=HOURS),
    Metric("map_complete_s", "Time to map all fixed beams", "None if one is never mapped",
           unit=HOURS),
    Metric("map_error_m", "Beam sample error",
           "The RMS error of a sample's ground point, in the worst beam"),
    Metric("center_error_max_km", "Largest beam centre error",
           "The error in the centre of a fixed beam, on the ground"),
    Metric("width_error_max", "Largest beamwidth error",
           "The error in the width of a fixed beam, as a fraction of that width", unit=FRACTION),
    Metric("revisit_max_s", "Longest beam revisit time",
           "The longest interval of the run with no pass through a fixed beam", unit=HOURS),
    Metric("hole_max_km", "Largest hole in a beam",
           "The widest disc within a fixed beam that holds no delivered sample"),
    *GAP_METRICS,
    Metric("changes", "Beam changes",
           "How often a beam appears, vanishes, jumps or starts to move"),
    Metric("changes_noticed", "Beam changes noticed", "The changes that the delivered data show"),
    Metric("sample_interval_needed_s", "Sampling interval needed",
           "The longest sampling interval that suits the narrowest beam"),
)
# fmt: on


def check(mission: Mission, settings: BeamMapSettings) -> None:
    check_beams_are_logged(mission, settings.where())
    if settings.use_estimate and "emitter" not in mission.studies:
        message, fix = "There is no estimate to use.", "Add 'emitter: {}' under 'studies'."
        raise InputError(message, fix, settings.where("use_estimate"))


def run(mission: Mission, settings: BeamMapSettings, context: RunContext) -> StudyResult:
    logs, random = read_logs(mission, context), np.random.default_rng(settings.seed)
    beams = [
        BeamEstimate(t, mission, settings, logs, _belief(t.beam, settings, context.results), random)
        for t in beam_targets(mission)
        if t.beam
    ]
    fleet = find_nodes({log.satellite.name: log.geometry.ephemeris for log in logs}.values())
    metrics: dict[str, Any] = _metrics(beams) | gap_metrics(fleet, mission.duration_s)
    warnings = []
    if names := metrics["not_found"]:
        warnings.append(
            f"{len(names)} of {len(beams)} beams were not found, as no sample of them reached the "
            f"ground: {listed(map(quoted, names))}."
        )
    if "ground_track" not in mission.studies:
        swath_m = min((beam.narrowest_m.min(initial=math.inf) for beam in beams), default=0.0)
        warnings += repeat_warnings(fleet, mission.duration_s, swath_m)
    tables = _fix_tables(beams, logs, mission.start) | {"outlines": _outline_table(beams)}
    files = {}
    if context.options.timelines:
        files["space_map.geojson"] = geojson.space_map(tables["fixes"])
        files["ground_map.geojson"] = geojson.ground_map(tables["ground_fixes"], tables["outlines"])
    return StudyResult(metrics, tables, files, warnings)


def misplaced_m(position_m: Array, error: EmitterError) -> Array:
    """Where an emitter at these ITRS positions is taken to be."""
    axes = local_axes(*itrs_to_geodetic(position_m)[:2])
    return position_m + np.array([error.east, error.north, error.up]) @ axes


def _belief(beam: Beam, settings: BeamMapSettings, results: ResultSet) -> Belief:
    located = results.summary["studies"]["emitter"]["emitter"] if settings.use_estimate else None
    if located == beam.emitter.label and len(estimate := results.table("emitter/estimate")):
        known_s, errors_m = results.seconds(estimate.pop("time")), estimate.to_numpy().T
        return lambda t, true_m: true_m + np.transpose([np.interp(t, known_s, e) for e in errors_m])
    return lambda _, true_m: misplaced_m(true_m, settings.emitter_error)


def _worst(rows: Iterable[dict[str, Any]], key: str) -> float | None:
    """The largest value of a key, among the rows in which it is known."""
    return max((row[key] for row in rows if row[key] is not None), default=None)


def _metrics(beams: Sequence[BeamEstimate]) -> dict[str, Any]:
    rows = [beam.row for beam in beams]
    fixed = [row for row in rows if row["fixed"]]
    fits = [fit for row in fixed for fit in row["fits"] if fit]
    changes = [
        {"beam": beam.name, "change": kind, "at_s": at_s, "delay_s": finite(noticed_s - at_s)}
        for beam in beams
        for kind, at_s, noticed_s in beam.changes
    ]
    needed_s = [row["sample_interval_needed_s"] for row in rows]
    return {
        "beams": len(rows),
        "beams_found": sum(row["found"] for row in rows),
        "fixed_beams": len(fixed),
        "fixed_beams_found": sum(row["found"] for row in fixed),
        "fixed_beams_mapped": len(fits),
        "all_found_s": largest(fixed, "found_s"),
        "map_complete_s": largest(fixed, "mapped_s"),
        "map_error_m": _worst(rows, "map_error_m"),
        "center_error_max_km": _worst(fits, "center_error_km"),
        "width_error_max": max((abs(fit["width_error"]) for fit in fits), default=None),
        "revisit_max_s": _worst(fixed, "revisit_max_s"),
        "hole_max_km": _worst(fixed, "hole_km"),
        "changes": len(changes),
        "changes_noticed": sum(change["delay_s"] is not None for change in changes),
        "sample_interval_needed_s": min(filter(None, needed_s), default=None),
        "not_found": [row["name"] for row in rows if not row["found"]],
        "by_beam": rows,
        "by_change": changes,
    }


def _fix_tables(
    beams: Sequence[BeamEstimate], logs: Sequence[Log], start: datetime
) -> dict[str, Frame]:
    """Every fix in space, and on the ground those whose ray does not pass beyond the limb."""
    fixes = Fixes.joined([beam.fixes for beam in beams])
    labels = {
        "beam": np.repeat([beam.name for beam in beams], [len(beam.fixes) for beam in beams]),
        "satellite": np.array([log.satellite.name for log in logs], str)[fixes.log],
        "kind": np.array(KINDS)[fixes.kind],
        "time": utc_times(start, fixes.t_s),
    }
    rows, lands = frame(labels), np.isfinite(fixes.ground_error_m)
    *place_rad, altitude_m = itrs_to_geodetic(fixes.position_m)
    space = rows.assign(delivered=utc_times(start, fixes.delivered_s), **place_columns(*place_rad))
    space["altitude_km"] = altitude_m / 1e3
    if np.isfinite(fixes.received_power_dbw).any():
        space["received_power_dbw"] = fixes.received_power_dbw
    place = place_columns(*itrs_to_geodetic(fixes.ground_m[lands])[:2])
    ground = rows[lands].assign(**place, error_m=fixes.ground_error_m[lands])
    return {"fixes": space, "ground_fixes": ground}


def _outline_table(beams: Sequence[BeamEstimate]) -> Frame:
    rows = [
        (beam.name, kind, leg, *corner_deg)
        for beam in beams
        for kind, leg, ring_m in beam.outlines()
        for corner_deg in np.degrees(itrs_to_geodetic(ring_m)[:2]).T.tolist()
    ]
    return frame(rows, columns=["beam", "kind", "leg", "latitude_deg", "longitude_deg"])


STUDY = Study(BeamMapSettings, METRICS, run, check)
