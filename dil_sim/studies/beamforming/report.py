"""The beamforming study in a report."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from dil_sim.presentation.charts import Figure, draw_limit, log_scale
from dil_sim.presentation.sections import Block, Chart, Section
from dil_sim.presentation.tables import metric_table, texts
from dil_sim.results.result_set import ResultSet
from dil_sim.studies.beamforming.analysis import METRICS
from dil_sim.studies.beamforming.array import FLOOR_DB, SIDELOBE_REACH
from dil_sim.studies.shared.charts import motion_chart

_ENDINGS = {
    "gain_loss_max": "it loses too much gain",
    "beam_width_min": "it is too narrow",
    "beam_width_max": "it is too wide",
    "sidelobe_max": "its sidelobes are too high",
    "pointing_error_max": "its pointing error is too large",
}
_WIDTHS = ["beam_width_min_deg", "beam_width_max_deg"]
_PANELS = {
    "Gain (dB)": ["gain_db"],
    "Half-power width (deg)": _WIDTHS,
    "Highest sidelobe (dB)": ["sidelobe_db"],
    "Pointing error (deg, rms)": ["pointing_error_deg"],
}
_LOWEST_DRAWN_DB = -25
_NO_WIDTH_DEG = 180


def section(results: ResultSet) -> Section:
    found, motion = results.summary["studies"]["beamforming"], []
    if results.summary["studies"].get("formation", {}).get("chief") != found["chief"]:
        positions = results.table("beamforming/positions")
        motion = [motion_chart("swarm-motion", positions, found["chief"])]
    if not found["in_view_s"]:
        return Section("Beamforming", f"The swarm never sees {found['aim']}.", motion)
    note = (
        "Gain is relative to one element that radiates the same total power. Every value is a "
        "mean over the errors, and pointing errors are RMS. Sidelobes are those within "
        f"{SIDELOBE_REACH} beamwidths of the aim point. A width of {_NO_WIDTH_DEG}° means no "
        "half-power points."
    )
    over_time = (
        "The beam while the aim point is in view, with its narrowest (blue) and widest (orange) "
        "cuts. Dashed lines are the limits of a useful beam."
    )
    patterns = "The pattern about the aim point, first and last, and its cut along the narrow axis."
    blocks: list[Block] = [
        metric_table("The beam", METRICS.values(), {"Value": found}, note),
        Chart("beam-over-time", over_time, partial(_over_time, results, found), (10.0, 5.2)),
        Chart("beam-patterns", patterns, partial(_patterns, results), (10.0, 6.2)),
    ]
    return Section("Beamforming", _headline(found), [*blocks, *motion])


def _headline(found: Mapping[str, Any]) -> str:
    text, aim = texts(METRICS, found), found["aim"] or "the ground below"
    gain = f"{found['elements']} satellites give up to {text['gain_peak_db']} toward {aim}"
    why = " and ".join(_ENDINGS[name] for name in found["ended_by"])
    if not why:
        return f"{gain}, and the beam is useful all through the run."
    if not found["useful_life_orbits"]:
        return f"{gain}, but the beam is not useful at the start: {why}."
    return f"{gain}. The beam is useful for {text['useful_life_orbits']}; then {why}."


def _over_time(results: ResultSet, found: Mapping[str, Any], figure: Figure) -> None:
    beam, limits = results.table("beamforming/beam"), found["limits"]
    # A beam with no half-power points has no width to draw, and one with no sidelobe no level.
    beam[_WIDTHS] = beam[_WIDTHS].where(beam[_WIDTHS] < _NO_WIDTH_DEG)
    beam["sidelobe_db"] = beam.sidelobe_db.where(beam.sidelobe_db > FLOOR_DB)
    grid = figure.subplots(2, 2, sharex=True)
    for axes, (title, columns) in zip(grid.flat, _PANELS.items(), strict=True):
        for column in columns:
            axes.plot(beam.elapsed_orbits, beam[column], ".", ms=3.5)
            if column in limits:
                draw_limit(axes, limits[column])
        axes.set_title(title)
    if beam.beam_width_max_deg.max() > 10 * beam.beam_width_min_deg.min():
        log_scale(grid[0, 1].yaxis)
    grid[1, 1].set_ylim(bottom=0)
    for axes in grid[1]:
        axes.set(xlabel="Orbits", xlim=(0, None))


def _patterns(results: ResultSet, figure: Figure) -> None:
    patterns = results.table("beamforming/patterns").groupby("elapsed_orbits")
    grid = figure.subplots(2, 2, sharex="col", height_ratios=[2, 1])
    for (top, cut), (orbits, rows) in zip(grid.T, patterns, strict=True):
        side = math.isqrt(len(rows))
        values = rows[["narrow_deg", "wide_deg", "level_db"]].to_numpy()
        narrow_deg, wide_deg, level_db = values.T.reshape(3, side, side)
        style = {"vmin": _LOWEST_DRAWN_DB, "vmax": 0, "shading": "nearest", "rasterized": True}
        mesh = top.pcolormesh(narrow_deg[0], wide_deg[:, 0], level_db, **style)
        top.set(title=f"After {orbits:.1f} orbits", ylabel="Along the wide axis (deg)")
        top.grid(False)
        cut.plot(narrow_deg[0], level_db[side // 2])
        cut.set(xlabel="Along the narrow axis (deg)", ylabel="Level (dB)")
        cut.set_ylim(_LOWEST_DRAWN_DB, 1)
    figure.colorbar(mesh, ax=grid[0], label="Level (dB)")
