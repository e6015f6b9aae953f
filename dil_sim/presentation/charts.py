"""The parts that many charts are made of.

matplotlib is slow to load, and the terminal prints a section without drawing it. So `Axes` and
`Figure` are here for annotations only.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from dil_sim.presentation.style import RED
from dil_sim.wording import clipped

if TYPE_CHECKING:
    import matplotlib.axes
    import matplotlib.figure

Axes: TypeAlias = "matplotlib.axes.Axes"
Figure: TypeAlias = "matplotlib.figure.Figure"
_MOST_ROW_LABELS = 40
_LEFT_IN, _RIGHT_IN, _BELOW_IN = 0.92, 0.25, 0.48  # at the left, six digits and two lines of label


def stacked_axes(
    figure: Figure, heights: Sequence[float] = (1,), legend_rows: int = 1, left_in: float = _LEFT_IN
) -> list[Axes]:
    """Axes above each other that share x, within set margins and under room for a legend.

    Fitting the margins to the labels would take as long again as drawing them.
    """
    spacing = _spacing(figure, left_in, legend_rows) | {"hspace": 0.05 * len(heights)}
    grid = figure.subplots(
        len(heights), sharex=True, squeeze=False, height_ratios=heights, gridspec_kw=spacing
    )
    return [with_set_labels(axes) for axes in grid[:, 0]]


def paired_axes(figure: Figure, legend_rows: int = 1) -> tuple[Axes, Axes]:
    """Two axes side by side, within set margins. The second has room for long numbers."""
    spacing = _spacing(figure, _LEFT_IN, legend_rows + 0.5) | {"wspace": 0.3}
    first, second = figure.subplots(1, 2, gridspec_kw=spacing)
    return with_set_labels(first), with_set_labels(second, 0.76)


def with_set_labels(axes: Axes, left_in: float = 0.56) -> Axes:
    """The axes with their labels in set places, which spares measuring each tick's twice more."""
    width_in, height_in = (length / axes.figure.dpi for length in axes.bbox.size)
    axes.xaxis.set_label_coords(0.5, -0.27 / height_in)
    axes.yaxis.set_label_coords(-left_in / width_in, 0.5)
    return axes


def _spacing(figure: Figure, left_in: float, legend_rows: float) -> dict[str, float]:
    figure.set_layout_engine("none")
    (width_in, height_in), above_in = figure.get_size_inches(), 0.11 + 0.19 * legend_rows
    across = {"left": left_in / width_in, "right": 1 - _RIGHT_IN / width_in}
    return across | {"bottom": _BELOW_IN / height_in, "top": 1 - above_in / height_in}


def draw_limit(
    axes: Axes, value: float, label: str = "", color: str = RED, upright: bool = False
) -> None:
    """A dashed line at a limit or a goal."""
    line = axes.axvline if upright else axes.axhline
    line(value, color=color, linestyle="--", linewidth=0.9, label=label)


def log_scale(axis: Any, ticks: str = "{x:g}") -> None:
    """Make an x or y axis logarithmic, with plain numbers at its major ticks."""
    axis.axes.set(**{f"{axis.axis_name}scale": "log"})
    axis.set_major_formatter(ticks)
    axis.set_minor_formatter("")


def draw_intervals(axes: Axes, row: int, intervals: Iterable[Any], color: str) -> None:
    """A bar for each start and end, on one of the rows that `label_rows` names."""
    bars = [(start, end - start) for start, end in intervals]
    axes.broken_barh(bars, (row - 0.38, 0.76), color=color, linewidth=0.3, snap=False)


def label_rows(axes: Axes, names: Sequence[str], most: int = _MOST_ROW_LABELS) -> None:
    """Name the rows of a bar chart from the top down, leaving some out if there are many."""
    shown = range(0, len(names), -(-len(names) // most))
    axes.set_yticks(shown, [clipped(names[k], 28) for k in shown], fontsize=7.5)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.grid(False, axis="y")
