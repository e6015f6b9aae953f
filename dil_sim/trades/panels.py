"""What the trades' charts share: a panel for each metric, and marks for the verdict."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.presentation import style
from dil_sim.presentation.charts import draw_limit
from dil_sim.presentation.sections import Chart
from dil_sim.trades.table import CaseTable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PASSES, FAILS = style.BLUE, style.RED
MARKS = "Dots pass and crosses fail. A dashed line is a requirement's limit."
_ACROSS, _TITLE_CHARACTERS = 2, 45

Draw = Callable[["Axes", Array, list[float]], object]
"""Draws one metric's values and limits, which are in the unit that heads its panel."""


def axis_of(table: CaseTable, name: str) -> tuple[str, Array, list[float]]:
    """A metric's label with the unit that suits its values, and those and its limits in it."""
    metric, values = table.metric(name), table.values(name)
    symbol, size = metric.unit.display(np.nanmax(np.abs(values), initial=0.0))
    label = f"{metric.label} ({symbol})" if symbol else metric.label
    return label, values / size, [limit / size for limit in table.limits(name)]


def panels(
    name: str,
    caption: str,
    table: CaseTable,
    metrics: Sequence[str],
    draw: Draw,
    height_in: float = 2.9,
    share_y: bool = False,
) -> Chart:
    """A chart with a panel for each metric, each `height_in` high."""
    across, down = min(_ACROSS, len(metrics)), math.ceil(len(metrics) / _ACROSS)

    def fill(figure: Figure) -> None:
        grid = list(figure.subplots(down, across, squeeze=False, sharey=share_y).flat)
        for axes, metric in zip(grid, metrics, strict=False):
            label, values, limits = axis_of(table, metric)
            axes.set_title(textwrap.fill(label, _TITLE_CHARACTERS))
            draw(axes, values, limits)
        for spare in grid[len(metrics) :]:
            spare.remove()
        handles, labels = grid[0].get_legend_handles_labels()
        if labels:
            columns = max(min(len(labels), 110 // (max(map(len, labels)) + 6)), 1)
            figure.legend(handles, labels, loc="outside lower center", ncols=columns)

    return Chart(name, caption, fill, (10.0, height_in * down + 0.3))


def scatter(table: CaseTable, x: Any, x_label: str) -> Draw:
    """The drawing of a mark for each case, at `x`."""

    def draw(axes: Axes, values: Array, limits: list[float]) -> None:
        mark(axes, x, values, table.viable)
        draw_limits(axes, limits)
        axes.set_xlabel(x_label)

    return draw


def mark(axes: Axes, x: Any, y: Array, passed: np.ndarray, color: str | None = None) -> None:
    """Draw a dot for each case that passes, and a cross for each that fails."""
    size = 5 if len(x) < 100 else 3
    axes.plot(x[~passed], y[~passed], "x", color=color or FAILS, markersize=size)
    axes.plot(x[passed], y[passed], "o", color=color or PASSES, markersize=size)


def draw_limits(axes: Axes, limits: Sequence[float], upright: bool = False) -> None:
    for limit in limits[:4]:
        draw_limit(axes, limit, color=style.INK, upright=upright)
