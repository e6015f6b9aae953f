"""The coverage study's maps and charts."""

from typing import Any

import numpy as np

from dil_sim.astro.constants import HOUR_S, Array
from dil_sim.presentation import maps
from dil_sim.presentation.charts import Axes, Figure, draw_intervals, draw_limit, label_rows
from dil_sim.presentation.style import BLUE, GREEN, HEAT, INK, ORANGE, PALE_BLUE, PINK, RED
from dil_sim.results.frames import Frame, stacked
from dil_sim.results.result_set import ResultSet


def gap_maps(results: ResultSet, figure: Figure) -> None:
    points, cells = results.table("coverage/points"), results.table("coverage/cells")
    both = stacked([rows for rows in (points, cells) if len(rows)])
    extent = maps.extent_around(both.latitude_deg, both.longitude_deg, 2.0)
    panels = {"gap_max_s": "Geometric access", "payload_gap_max_s": "With the payload on"}
    for axes, (column, title) in zip(figure.subplots(1, 2), panels.items(), strict=True):
        maps.draw_map(axes, extent, coast_on_top=True)
        colours = {"cmap": HEAT, "vmin": 0, "vmax": max(both[column].max() / 60, 1)}
        cell_pt = 250 * np.sqrt(cells.area_km2) / (111 * max(extent[3] - extent[2], 1)) * 0.8
        styles: list[tuple[Any, dict[str, Any]]] = [
            (cells, {"s": np.clip(cell_pt, 1, 14) ** 2, "linewidths": 0, "zorder": 2}),
            (points, {"edgecolors": INK, "linewidths": 0.7, "s": 26}),
        ]
        for rows, style in styles:
            names = list(rows.nlargest(6, column).name) if rows is points else []
            rows = rows.sort_values(column, ascending=False, kind="stable")
            style |= {"c": rows[column] / 60, **colours}
            dots = maps.draw_points(axes, rows.latitude_deg, rows.longitude_deg, names, **style)
        axes.set_title(title)
        figure.colorbar(dots, label="Longest gap (min)", location="bottom", shrink=0.7, aspect=30)


def timeline(results: ResultSet, figure: Figure) -> None:
    kinds = dict(list(results.table("coverage/timeline").groupby("kind", sort=False)))
    *panels, counts = figure.subplots(len(kinds) + 1, sharex=True)
    for k, (axes, (kind, rows)) in enumerate(zip(panels, kinds.items(), strict=True)):
        hours, rows = _broken(results.seconds(rows.time) / HOUR_S, rows)
        served = {"color": ORANGE, "lw": 0.7, "label": "With the payload on"}
        axes.plot(hours, 100 * rows.payload_covered_share, **served)
        axes.plot(hours, 100 * rows.covered_share, color=BLUE, lw=0.7, label="Geometric access")
        axes.set(ylabel=f"{kind.capitalize()}s (%)", ylim=(-4, 104))
        style = {"color": (GREEN, INK, PINK)[k], "lw": 0.6, "zorder": 5 - k}
        counts.plot(hours, rows.in_view_mean, label=f"{kind.capitalize()}s", **style)
    panels[0].legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.98))
    counts.legend(ncols=3, loc="lower right", bbox_to_anchor=(1, 0.95))
    counts.set(ylabel="In view", ylim=(0, None))
    _hours_axis(counts, results)


def _broken(hours: Array, rows: Frame) -> tuple[Array, Frame]:
    """The rows with an empty one wherever time jumps, as while no flight is in the air."""
    steps = np.diff(hours)
    jumps = np.flatnonzero(steps > 1.5 * np.median(steps)) + 1 if len(steps) else np.empty(0, int)
    order = np.insert(np.arange(len(rows)), jumps, -1)
    return np.insert(hours, jumps, np.nan), rows.reset_index(drop=True).reindex(order)


def gap_bars(
    results: ResultSet, kind: str, names: list[str], limit_s: float | None, figure: Figure
) -> None:
    from matplotlib.patches import Patch

    axes = figure.subplots()
    seen, gaps = results.table("coverage/accesses"), results.table("coverage/gaps")
    seen, gaps = seen[seen.kind == kind], gaps[gaps.kind == kind]
    geometric = gaps[gaps.basis == "geometric"]
    unserved = gaps.drop_duplicates(["name", "start", "end"])  # geometric gaps come first
    too_long = (geometric.end - geometric.start).dt.total_seconds() > (limit_s or np.inf)
    layers = [
        ("In view", PALE_BLUE, seen),
        ("In view, but not served", ORANGE, unserved[unserved.basis == "payload"]),
        ("Gap", INK, geometric[~too_long]),
        ("Gap over the limit", RED, geometric[too_long]),
    ]
    for _, colour, rows in layers:
        _bars(axes, results, rows, "name", names, colour)
    keys = [Patch(color=colour, label=label) for label, colour, rows in layers if len(rows)]
    figure.legend(handles=keys, loc="outside upper right", ncols=4)
    label_rows(axes, names)
    _hours_axis(axes, results, whole_run=kind != "flight")


def accesses(results: ResultSet, kind: str, name: str, figure: Figure) -> None:
    axes, rows = figure.subplots(), results.table("coverage/accesses")
    rows = rows[(rows.kind == kind) & (rows.name == name)]
    _bars(axes, results, rows, "satellite", results.satellites, BLUE)
    label_rows(axes, results.satellites)
    _hours_axis(axes, results)


def routes(results: ResultSet, figure: Figure) -> None:
    axes, paths = figure.subplots(), results.table("coverage/flight_paths")
    maps.draw_map(axes, maps.extent_around(paths.latitude_deg, paths.longitude_deg))
    for _, rows in paths.groupby("name"):
        maps.draw_track(axes, rows.latitude_deg, rows.longitude_deg, color=BLUE, linewidth=1.0)
    unseen = paths[~paths.in_view]
    maps.draw_points(axes, unseen.latitude_deg, unseen.longitude_deg, color=RED, s=5)


def link(results: ResultSet, name: str, required_db: float | None, figure: Figure) -> None:
    paths = results.table("coverage/flight_paths")
    # The lines break where the flight has no row of links.
    rows = paths.loc[paths.name == name, ["name", "time"]]
    rows = rows.merge(results.table("coverage/links"), "left", ["name", "time"])
    hours = results.seconds(rows.time) / HOUR_S
    distance, strength, errors = figure.subplots(3, sharex=True)
    distance.plot(hours, rows.range_km, linewidth=0.8)
    distance.set(ylabel="Range (km)")
    strength.plot(hours, rows.ebn0_db, linewidth=0.8)
    strength.set(ylabel="Eb/N0 (dB)")
    if required_db is not None:
        draw_limit(strength, required_db, "Required")
        strength.legend(loc="lower right")
    errors.plot(hours, np.log10(rows.bit_error_rate.clip(lower=1e-30)), linewidth=0.8)
    errors.yaxis.set_major_formatter(lambda power, _: f"1e{power:g}")
    errors.set(ylabel="Bit error rate\n(floor 1e-30)", ylim=(-31, 0), yticks=[-30, -20, -10, 0])
    _hours_axis(errors, results, whole_run=False)


def _bars(
    axes: Axes, results: ResultSet, rows: Frame, column: str, names: list[str], colour: str
) -> None:
    hours = np.transpose([results.seconds(rows[edge]) / HOUR_S for edge in ("start", "end")])
    groups = rows.groupby(column).indices
    for k, name in enumerate(names):
        if name in groups:
            draw_intervals(axes, k, hours[groups[name]].tolist(), colour)


def _hours_axis(axes: Axes, results: ResultSet, whole_run: bool = True) -> None:
    axes.set_xlabel(f"Hours after {results.start:%Y-%m-%d %H:%M} UTC")
    for each in axes.figure.axes:
        each.margins(x=0)
    if whole_run:
        axes.set_xlim(0, results.summary["duration_s"] / HOUR_S)
