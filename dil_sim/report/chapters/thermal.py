"""Temperatures: against time, by node, and against each part's limits."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from dil_sim import wording as n
from dil_sim.presentation import style
from dil_sim.presentation.charts import Figure, stacked_axes
from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.presentation.tables import tabulated
from dil_sim.report.run import Run
from dil_sim.report.timeline.picture import time_axis
from dil_sim.report.timeline.thinning import joined, thinned
from dil_sim.results.columns import Columns, selected
from dil_sim.wording import mode_label

_NETWORK_CURVES = {
    "panel_temperature_max_c": ("Hottest panel", style.ORANGE, 0.6),
    "panel_temperature_min_c": ("Coldest panel", style.SKY, 0.6),
    "temperature_c": ("Interior", style.RED, 1.0),
    "battery_temperature_c": ("Battery", style.INK, 1.2),
}
_MOST_BARS = 30


def section(run: Run) -> Section | None:
    modelled = [
        name for name in run.lead_first if run.metrics(name)["temperature_min_c"] is not None
    ]
    if not modelled:
        return None
    name = modelled[0]
    is_network = run.metrics(name).get("battery_temperature_min_c") is not None
    activities = run.columns("activities", name)
    heating = {k: activities[k][activities["kind"] == "heater"] for k in ("name", "start", "end")}
    columns = list(_NETWORK_CURVES) if is_network else ["temperature_c"]
    caption = f"Temperature{run.of(name)}."
    caption += " The satellite is one node, so no part has its own." * (not is_network)
    draw = partial(_draw, run, run.curves(name, ["time", *columns]), heating)
    blocks: list[Block] = [Chart("temperature", caption, draw, (10, 3.4 if is_network else 2.6))]
    parts = run.columns("part_temperatures", name)
    if count := len(parts["slot"]):
        margin_k = np.minimum(parts["cold_margin_k"], parts["hot_margin_k"])
        worst = selected(parts, margin_k.argsort(kind="stable"))
        caption = f"Each part's range while it is not off, against its limits{run.of(name)}."
        size_in = (10, 0.9 + 0.3 * min(count, _MOST_BARS))
        draw = partial(_draw_limits, selected(worst, slice(_MOST_BARS)))
        blocks += [Chart("temperature-limits", caption, draw, size_in), _by_part(run, name, worst)]
    blocks += [_by_node(run, name)] * is_network + [_by_mode(run, name, is_network)]
    return Section("Temperature", " ".join(_headline(run, name, heating)), blocks)


def _headline(run: Run, satellite: str, heating: Columns) -> Iterator[str]:
    fleet = run.summary["fleet"]

    def between(what: str) -> str:
        return "between {:z.1f} and {:z.1f} °C".format(
            fleet[f"{what}_min_c"], fleet[f"{what}_max_c"]
        )

    if fleet.get("battery_temperature_min_c") is None:
        yield f"{'The fleet stays' if run.is_fleet else 'It stays'} {between('temperature')}."
    else:
        yield (
            f"The interior stays {between('temperature')}, the battery "
            f"{between('battery_temperature')}, and the panels {between('panel_temperature')}."
        )
    if fleet.get("cold_margin_k") is not None:
        cold, hot = fleet["cold_margin_k"], fleet["hot_margin_k"]
        yield f"The minimum margins are {cold:+z.1f} K cold and {hot:+z.1f} K hot."
    whose, times_s = f" of {satellite}" * run.is_fleet, heating["end"] - heating["start"]
    for heater in dict.fromkeys(heating["name"]):
        duty = times_s[heating["name"] == heater].sum() / run.metrics(satellite)["flight_s"]
        which = "The heater" if heater == "heater" else f"The heater {heater}"
        yield f"{which}{whose} has a duty cycle of {n.percent(duty)}."
    if not len(times_s):
        yield f"No heater{whose} runs."


def _by_part(run: Run, satellite: str, parts: Columns) -> Table:
    keys = ["slot", "node", "lowest_allowed_c", "temperature_min_c", "cold_margin_k"]
    keys += ["highest_allowed_c", "temperature_max_c", "hot_margin_k"]
    columns = {"Part": None, "Node": None, "Lower limit (°C)": 1, "Coldest (°C)": 1}
    columns |= {"Cold margin (K)": 1, "Upper limit (°C)": 1, "Warmest (°C)": 1, "Hot margin (K)": 1}
    rows = zip(*(parts[key] for key in keys), strict=True)
    return tabulated(f"Temperature margins{run.of(satellite)}", columns, rows)


def _by_node(run: Run, satellite: str) -> Table:
    keys = ["node", "heat_capacity_j_k", "temperature_min_c", "temperature_max_c"]
    columns = {"Node": None, "Heat capacity (J/K)": 0, "Coldest (°C)": 1, "Warmest (°C)": 1}
    rows = zip(*map(run.columns("nodes", satellite).__getitem__, keys), strict=True)
    note = "These include the start of the run, at the initial temperature."
    return tabulated(f"Temperature by node{run.of(satellite)}", columns, rows, note)


def _by_mode(run: Run, satellite: str, is_network: bool) -> Table:
    extremes_c: dict[str, list[float]] = {}
    for piece in run.results.timeline_pieces(satellite, ["mode", "temperature_c"]):
        for mode in set(piece["mode"]):
            own_c = piece["temperature_c"][piece["mode"] == mode]
            extremes_c.setdefault(mode, []).extend([own_c.min(), own_c.max()])
    rows = [[mode_label(mode), min(each), max(each)] for mode, each in sorted(extremes_c.items())]
    columns = {"Mode": None, "Coldest (°C)": 1, "Warmest (°C)": 1}
    note = "These are the interior's." * is_network
    return tabulated(f"Temperature by mode{run.of(satellite)}", columns, rows, note)


def _draw(run: Run, timeline: Columns, heating: Columns, figure: Figure) -> None:
    (axes,), span_s, t_s = stacked_axes(figure), (0.0, run.summary["duration_s"]), timeline["time"]
    curves = {name: looks for name, looks in _NETWORK_CURVES.items() if name in timeline}
    for name, (label, colour, width) in curves.items():
        keep, legend = thinned(t_s, timeline[name], 1500), label if len(curves) > 1 else None
        axes.plot(t_s[keep], timeline[name][keep], color=colour, linewidth=width, label=legend)
    if len(heating["start"]):
        order = heating["start"].argsort()
        start_s, end_s = joined(heating["start"][order], heating["end"][order], 3000)
        bars = list(zip(start_s, end_s - start_s, strict=True))
        shade = axes.broken_barh(bars, (0, 1), transform=axes.get_xaxis_transform())
        shade.set(color=style.PINK, alpha=0.25, linewidth=0, label="Heater on")
    if len(heating["start"]) or len(curves) > 1:
        axes.legend(ncols=5, **style.LEGEND_ABOVE)
    values = np.concatenate([timeline[name] for name in curves])
    axes.set(ylabel="Temperature (°C)", xlim=span_s, ylim=(values.min() - 1, values.max() + 1))
    time_axis([axes], run.results.start, span_s)


def _draw_limits(parts: Columns, figure: Figure) -> None:
    axes, rows = figure.subplots(), np.arange(len(parts["slot"]))
    low_c, high_c = parts["lowest_allowed_c"], parts["highest_allowed_c"]
    min_c, max_c = parts["temperature_min_c"], parts["temperature_max_c"]
    axes.barh(rows, high_c - low_c, 0.7, low_c, color=style.PALE_BLUE, label="Operating limits")
    inside = (min_c >= low_c) & (max_c <= high_c)
    for which, colour, label in ((inside, style.NAVY, "Within"), (~inside, style.RED, "Outside")):
        if which.any():
            bars = {"height": 0.3, "left": min_c[which], "color": colour, "edgecolor": colour}
            axes.barh(rows[which], (max_c - min_c)[which], label=label, **bars)
    axes.set_yticks(rows, [n.clipped(slot, 24) for slot in parts["slot"]])
    axes.set(xlabel="Temperature (°C)", ylim=(len(rows) - 0.4, -0.6))
    axes.use_sticky_edges = False
    axes.grid(False, axis="y")
    axes.legend(ncols=3, **style.LEGEND_ABOVE)
