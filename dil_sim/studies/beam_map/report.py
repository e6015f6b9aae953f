"""The beam-map study in a report."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from dil_sim.declarations.units import Unit
from dil_sim.presentation import maps
from dil_sim.presentation.charts import Axes, Figure, draw_limit
from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.presentation.style import BLUE, GREY, INK, MUTED, ORANGE
from dil_sim.presentation.tables import Column, record_table, texts
from dil_sim.results.frames import Frame
from dil_sim.results.result_set import ResultSet
from dil_sim.studies.beam_map.analysis import HOURS, METRICS
from dil_sim.wording import angle

_PLACE = Unit("_deg", "deg", format="{:z.2f}°".format)
_MOST_DRAWN = 40_000
_DOTS: dict[str, Any] = {"linewidths": 0, "rasterized": True}
_MAP_SIZE_IN = (10.0, 7.0)


def section(results: ResultSet) -> Section:
    found = results.summary["studies"]["beam_map"]
    ground = (
        "The ground map: each delivered GNSS position, projected along the ray from the emitter "
        f"to the Earth. A moving beam is outlined halfway through its passes. {maps.CREDIT}"
    )
    space = (
        "The space map: where the satellites were when they took each sample. A beam that spills "
        "over the Earth's limb is also heard beyond it."
    )
    progress = "What the ground knows over time. A sample counts only once it has been downlinked."
    blocks: list[Block] = []
    if found["beams_found"]:
        blocks += [
            Chart("beam-ground-map", ground, partial(_draw_ground, results), _MAP_SIZE_IN),
            Chart("beam-space-map", space, partial(_draw_space, results), _MAP_SIZE_IN),
            Chart("beam-progress", progress, partial(_draw_progress, results), (10.0, 3.0)),
        ]
    blocks += [_coverage(found), _fits(found["by_beam"])]
    if found["by_change"]:
        blocks.append(_changes(found["by_change"]))
    return Section("Beam map", _headline(found), blocks)


def _headline(found: dict[str, Any]) -> str:
    text = texts(METRICS, found)
    clauses = [f"{text['beams_found']} of {text['beams']} beams found"]
    if found["map_complete_s"] is not None:
        clauses.append(f"the fixed ones are all mapped after {text['map_complete_s']}")
    elif found["fixed_beams"]:
        clauses.append(f"{text['fixed_beams_mapped']} of {text['fixed_beams']} fixed ones mapped")
    if found["map_error_m"] is not None:
        clauses.append(f"samples are placed on the ground to {text['map_error_m']}")
    if found["changes"]:
        clauses.append(f"{text['changes_noticed']} of {text['changes']} changes noticed")
    return "; ".join(clauses) + "."


def _coverage(found: dict[str, Any]) -> Table:
    beams = [b if b["found"] else b | {"found_s": "not found"} for b in found["by_beam"]]
    columns: list[Column] = [("name", "Beam"), ("emitter", "Emitter"), ("passes", "Passes")]
    columns += [("found_s", "Found", HOURS), ("mapped_s", "Mapped", HOURS)]
    columns += [METRICS["revisit_max_s"], replace(METRICS["hole_max_km"], name="hole_km")]
    columns += [METRICS["sample_interval_needed_s"]]
    note = (
        "Found: its first sample is on the ground. Mapped: enough edge crossings are delivered "
        "to determine its centre. A hole is the widest disc in the beam with no sample."
    )
    if (gap_deg := found["gap_max_deg"]) is not None:
        note += f" The tracks leave a gap of up to {angle(gap_deg)} at the equator."
    return record_table("Coverage", beams, columns, note)


def _fits(beams: list[dict[str, Any]]) -> Table:
    legs = []
    for beam in beams:
        for leg, fit in enumerate(beam["fits"], 1):
            name = beam["name"] + (f", leg {leg}" if len(beam["fits"]) > 1 else "")
            fitted = {f"fit_{key}": value for key, value in (fit or {}).items()}
            legs.append(beam | fitted | {"name": name})
    columns: list[Column] = [("name", "Beam")]
    columns += [(f"fit_{x}_deg", x.title(), _PLACE) for x in ("latitude", "longitude")]
    columns += [("fit_center_error_km", "Centre error"), ("fit_width_deg", "Width")]
    columns += [("width_deg", "True width"), METRICS["map_error_m"]]
    columns += [("received_power_max_dbw", "Peak power")]
    note = (
        "Sample error is the RMS error of a sample's ground point, from the errors of GNSS and of "
        "the emitter's position. An edge is known only to half a sampling interval, which is what "
        "limits the centre. A dash: too few crossings for a fit."
    )
    return record_table("Fitted beams", legs, columns, note)


def _changes(changes: list[dict[str, Any]]) -> Table:
    rows = [c | {"delay_s": "not noticed"} if c["delay_s"] is None else c for c in changes]
    columns: list[Column] = [("beam", "Beam"), ("change", "Change"), ("at_s", "At", HOURS)]
    columns += [("delay_s", "Noticed after", HOURS)]
    return record_table("Changes", rows, columns)


def _base_map(figure: Figure, places: Frame) -> Axes:
    axes = figure.subplots()
    maps.draw_map(axes, maps.extent_around(places["latitude_deg"], places["longitude_deg"]))
    return axes


def _some(results: ResultSet, table: str) -> Frame:
    fixes = results.table(f"beam_map/{table}")
    return fixes[:: 1 + len(fixes) // _MOST_DRAWN]


def _draw_ground(results: ResultSet, figure: Figure) -> None:
    fixes, outlines = _some(results, "ground_fixes"), results.table("beam_map/outlines")
    axes = _base_map(figure, outlines)
    is_sample = fixes["kind"] == "sample"
    for rows, label, size, colour in (
        (fixes[is_sample], "Samples", 0.8, BLUE),
        (fixes[~is_sample], "Edge crossings", 4, ORANGE),
    ):
        place = rows["latitude_deg"], rows["longitude_deg"]
        maps.draw_points(axes, *place, s=size, color=colour, label=label, **_DOTS)
    styles: dict[str, dict[str, Any]] = {
        "true": {"color": GREY, "linewidth": 2.2},
        "fitted": {"color": INK, "linewidth": 0.6},
    }
    for kind, style in styles.items():
        for _, ring in outlines[outlines["kind"] == kind].groupby(["beam", "leg"]):
            maps.draw_polygon(axes, ring["latitude_deg"], ring["longitude_deg"], fill=0, **style)
        axes.plot([], [], label=f"{kind.capitalize()} edge", **style)
    figure.legend(loc="outside upper center", ncols=4, markerscale=3)
    for (name, _), ring in outlines[outlines["kind"] == "true"].groupby(["beam", "leg"]):
        east_deg = np.unwrap(ring["longitude_deg"], period=360).mean()
        maps.draw_points(axes, ring["latitude_deg"].mean(), east_deg, [name], s=5, color=INK)


def _draw_space(results: ResultSet, figure: Figure) -> None:
    fixes = _some(results, "fixes")
    if "received_power_dbw" not in fixes:
        fixes = fixes.assign(received_power_dbw=np.nan)
    samples = fixes[fixes["kind"] == "sample"].sort_values("received_power_dbw")
    axes = _base_map(figure, samples)
    known = samples["received_power_dbw"].notna()
    plain, rated = samples[~known], samples[known]
    maps.draw_points(axes, plain["latitude_deg"], plain["longitude_deg"], s=2, color=MUTED, **_DOTS)
    if len(rated):
        place = rated["latitude_deg"], rated["longitude_deg"]
        points = maps.draw_points(axes, *place, c=rated["received_power_dbw"], s=2, **_DOTS)
        figure.colorbar(points, label="Received power (dBW)", shrink=0.6)


def _draw_progress(results: ResultSet, figure: Figure) -> None:
    found, axes = results.summary["studies"]["beam_map"], figure.subplots()
    end_h = results.summary["duration_s"] / 3600
    for key, label in (("found_s", "Found"), ("mapped_s", "Mapped")):
        hours = sorted(beam[key] / 3600 for beam in found["by_beam"] if beam[key] is not None)
        counts = np.minimum(np.arange(len(hours) + 2), len(hours))
        axes.step([0, *hours, end_h], counts, where="post", label=label)
    draw_limit(axes, found["beams"], "All beams", MUTED)
    axes.set(xlabel="Time (h)", ylabel="Beams", xlim=(0, end_h), ylim=(0, found["beams"] * 1.08))
    axes.locator_params(axis="y", integer=True)
    axes.legend(loc="lower right")
