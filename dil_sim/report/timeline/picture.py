"""A timeline as a still picture, for slides and print."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from dil_sim.astro.constants import DAY_S
from dil_sim.presentation import style
from dil_sim.presentation.charts import Axes, Figure, with_set_labels
from dil_sim.report.timeline.model import Lane, Panel, Timeline
from dil_sim.report.timeline.thinning import joined, thinned
from dil_sim.wording import clipped, number

_WIDTH_IN, _LEFT_IN, _RIGHT_IN, _TOP_IN, _BOTTOM_IN = 12.0, 1.45, 1.85, 0.66, 0.48
_LANE_IN, _PANEL_IN, _GAP_IN, _TEXT_IN = 0.165, 0.92, 0.13, 0.135
_BUCKETS = 1500  # about one for each pixel
_BUSY = 80  # a curve that crosses its panel more often than this is drawn finer
_MOST_IN_LEGEND = 8


def draw_timeline(
    figure: Figure,
    timeline: Timeline,
    start: datetime,
    title: str,
    span_s: tuple[float, float] | None = None,
) -> None:
    """Sets the figure's height to suit. Places are in inches, which spares a layout pass."""
    span_s = span_s or (0.0, timeline.duration_s)
    rows = _with_headings(timeline.lanes)
    panels_in = len(timeline.panels) * (_PANEL_IN + _GAP_IN)
    height_in = _TOP_IN + len(rows) * _LANE_IN + panels_in + _BOTTOM_IN
    figure.set_layout_engine("none")
    figure.set_size_inches(_WIDTH_IN, height_in)
    top_in, axes = height_in - _TOP_IN, []
    for tall_in in [len(rows) * _LANE_IN, *[_PANEL_IN] * len(timeline.panels)]:
        wide = 1 - (_LEFT_IN + _RIGHT_IN) / _WIDTH_IN
        box = (_LEFT_IN / _WIDTH_IN, (top_in - tall_in) / height_in, wide, tall_in / height_in)
        axes.append(with_set_labels(figure.add_axes(box, xlim=span_s)))
        top_in -= tall_in + _GAP_IN
    _draw_lanes(axes[0], rows, span_s)
    for each, panel in zip(axes[1:], timeline.panels, strict=True):
        _draw_panel(each, panel, span_s)
    time_axis(axes, start, span_s)
    left = _LEFT_IN / _WIDTH_IN
    figure.text(left, 1 - 0.26 / height_in, clipped(title, 90), size=12, weight="bold")
    _draw_legend(axes[0], timeline)


def time_axis(axes: Sequence[Axes], start: datetime, span_s: tuple[float, float]) -> None:
    """Mark UTC on axes whose x is seconds from `start`, with labels under the last."""
    from matplotlib import dates

    first, last = (start + timedelta(seconds=t_s) for t_s in span_s)
    locator = dates.AutoDateLocator(minticks=4, maxticks=12)
    locator.intervald[dates.DAILY] = [1, 2, 4, 7, 14]
    days = locator.tick_values(first, max(last, first + timedelta(seconds=5)))
    moments = [moment for moment in dates.num2date(days) if first <= moment <= last]
    step_s = min(((b - a).total_seconds() for a, b in pairwise(moments)), default=0)
    clock = "%H:%M" if step_s >= 60 else "%H:%M:%S"
    labels = [
        f"{m.day} {m:%b}" if step_s >= DAY_S or f"{m:%H%M%S}" == "000000" else f"{m:{clock}}"
        for m in moments
    ]
    if step_s > 80 * DAY_S:
        labels = [f"{m:%b %Y}" for m in moments]
    ticks_s = [(moment - start).total_seconds() for moment in moments]
    for each in axes[:-1]:
        each.set_xticks([])
        grid: dict[str, Any] = {"color": style.RULE, "linewidth": 0.5, "zorder": 0}
        each.vlines(ticks_s, 0, 1, transform=each.get_xaxis_transform(), **grid)
    axes[-1].set_xticks(ticks_s, labels)
    axes[-1].set_xlabel(f"UTC, from {first:%Y-%m-%d %H:%M}", color=style.MUTED)


def _with_headings(lanes: Sequence[Lane]) -> list[Lane | str]:
    groups = groupby(lanes, key=lambda lane: lane.group)
    return [row for heading, own in groups for row in (heading, *own) if row]


def _draw_lanes(axes: Axes, rows: Sequence[Lane | str], span_s: tuple[float, float]) -> None:
    from matplotlib.collections import PolyCollection

    axes.set(ylim=(len(rows), 0), yticks=[])
    axes.spines[:].set_visible(False)
    beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "va": "center", "size": 8}
    for y, lane in enumerate(rows):
        if isinstance(lane, str):
            axes.text(0, y + 0.55, lane, color=style.MUTED, weight="bold", **beside)
            continue
        axes.text(-0.008, y + 0.5, clipped(lane.label, 19), ha="right", **beside)
        axes.axhspan(y + 0.1, y + 0.9, color="#f3f5f8", linewidth=0, zorder=-1)
        for bars in lane.bars:
            seen = (bars.end_s > span_s[0]) & (bars.start_s < span_s[1])
            if not seen.any():
                continue
            left, right = joined(bars.start_s[seen], bars.end_s[seen], 4 * _BUCKETS)
            right = np.maximum(right, left + (span_s[1] - span_s[0]) / _BUCKETS)
            heights = np.array([1, 1, 0, 0]) * 0.8 * bars.height
            x = np.column_stack([left, right, right, left])
            corners: Any = np.stack([x, np.broadcast_to(y + 0.9 - heights, x.shape)], axis=-1)
            boxes = PolyCollection(corners, facecolors=bars.colour, linewidths=0, snap=False)
            axes.add_collection(boxes, autolim=False)


def _draw_panel(axes: Axes, panel: Panel, span_s: tuple[float, float]) -> None:
    from matplotlib.ticker import MaxNLocator

    low, high = panel.limits
    for curve in panel.curves:
        first, last = curve.t_s.searchsorted(span_s)
        t_s, values = (each[max(first - 1, 0) : last + 1] for each in (curve.t_s, curve.values))
        keep = thinned(t_s, values, _BUCKETS, curve.steps)
        if curve.filled:
            axes.fill_between(
                t_s[keep], values[keep], color=curve.colour, alpha=0.5, linewidth=0, zorder=2
            )
            continue
        axes.plot(
            t_s[keep],
            values[keep],
            color=curve.colour,
            linewidth=0.6 if np.abs(np.diff(values)).sum() > _BUSY * (high - low) else 1.1,
            drawstyle="steps-post" if curve.steps else "default",
        )
    axes.set_ylim(low, high)
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10], integer=not panel.unit))
    axes.yaxis.set_major_formatter(lambda value, _: number(round(value, 12)))
    axes.tick_params(labelsize=8)
    name = panel.label.replace(" ", "\n", 1) + (f"\n({panel.unit})" if panel.unit else "")
    axes.text(-0.055, 0.5, name, transform=axes.transAxes, ha="right", va="center", size=8.5)
    for line in panel.thresholds:
        axes.axhline(line.value, color=line.colour, linewidth=0.9, dashes=(4, 2.5), zorder=1.5)
    keys = [(line.value, line.label, line.colour, "╌") for line in panel.thresholds]
    if any(curve.label != panel.label for curve in panel.curves):
        keys += [(high, each.label, each.colour, "━") for each in reversed(panel.curves)]
    _draw_keys(axes, keys[-int(_PANEL_IN / _TEXT_IN + 1) :], low, high)


def _draw_keys(
    axes: Axes, keys: Sequence[tuple[float, str, str, str]], low: float, high: float
) -> None:
    """Names in the right margin, each as near its level as the others allow."""
    heights = _spread([(key[0] - low) / (high - low) for key in keys], _TEXT_IN / _PANEL_IN)
    at: dict[str, Any] = {"transform": axes.transAxes, "va": "center", "size": 7.5}
    for y, (_, label, colour, mark) in zip(heights, keys, strict=True):
        axes.text(1.005, y, mark, color=colour, weight="bold", **at)
        axes.text(1.018, y, clipped(label, 30), **at)


def _spread(wanted: Sequence[float], gap: float) -> list[float]:
    """Rising places from 0 to 1, each moved as little as keeps it `gap` from its neighbours."""
    places = list(wanted)
    for i in range(1, len(places)):
        places[i] = max(places[i], places[i - 1] + gap)
    ceiling = 1 - gap / 3
    for i in reversed(range(len(places))):
        places[i] = min(places[i], ceiling)
        ceiling = places[i] - gap
    return places


def _draw_legend(axes: Axes, timeline: Timeline) -> None:
    from matplotlib.patches import Patch

    if entries := list(timeline.legend.items())[: 2 * _MOST_IN_LEGEND]:
        crowded = len(entries) > _MOST_IN_LEGEND
        axes.legend(
            [Patch(color=colour) for _, colour in entries],
            [clipped(label, 16) for label, _ in entries],
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=_MOST_IN_LEGEND,
            fontsize=7 if crowded else 8.5,
            labelspacing=0.1,
            borderaxespad=0.1 if crowded else 0.5,
            borderpad=0,
            handlelength=1.1,
            handletextpad=0.45,
            columnspacing=1.3,
        )
