"""The spacecraft's shape as it is deployed, seen from two opposite corners."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import cross, unit
from dil_sim.presentation import style
from dil_sim.presentation.charts import Figure
from dil_sim.presentation.sections import Chart
from dil_sim.report.run import Run
from dil_sim.results.summary_format import SurfaceSummary
from dil_sim.wording import clipped

_VIEWS = {"From +X, +Y, -Z": (1.0, 0.75, -0.6), "From -X, -Y, +Z": (-1.0, -0.75, 0.6)}
_CELLS, _BARE = np.array([0.16, 0.30, 0.55]), np.array([0.86, 0.87, 0.89])
_TILES = 12  # each surface is drawn in small tiles, the farthest first, so that near ones hide them
_SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


def charts(run: Run, satellites: Sequence[str]) -> list[Chart]:
    """One for each spacecraft that has a shape."""
    shapes = {run.designs[s]["spacecraft"]: run.designs[s].get("shape") for s in satellites}
    note = "as deployed, with its solar cells in blue. Tracking panels are as they are mounted."
    return [
        Chart("shape" + f"-{k + 1}" * bool(k), f"{name} {note}", partial(_draw, shape), (10, 3.8))
        for k, (name, shape) in enumerate(item for item in shapes.items() if item[1])
        if shape
    ]


def _draw(shape: Sequence[SurfaceSummary], figure: Figure) -> None:
    figure.set_layout_engine("none")
    spacing = {"left": 0.01, "right": 0.99, "bottom": 0.01, "top": 0.93, "wspace": 0.02}
    pair = figure.subplots(1, 2, gridspec_kw=spacing)
    for axes, (title, toward) in zip(pair, _VIEWS.items(), strict=True):
        near = unit(np.array(toward))
        right = unit(cross(np.array([0.0, 0.0, -1.0]), near))  # +Z is down, as it is in orbit
        view = np.column_stack([right, cross(near, right), near])
        seen = [surface for surface in shape if near @ surface["normal"] > 0]
        _draw_surfaces(axes, seen, view)
        _draw_axes(axes, view)
        axes.set_title(title)
        axes.set_aspect("equal", "datalim")
        axes.set_axis_off()


def _draw_surfaces(axes: Any, seen: Sequence[SurfaceSummary], view: Array) -> None:
    from matplotlib.collections import PolyCollection

    steps = (np.array(list(np.ndindex(_TILES, _TILES)))[:, None] + _SQUARE) / _TILES - 0.5
    tiles, depths, colours = [], [], []
    for surface in seen:
        corners = (surface["center_m"] + steps @ [surface["length_m"], surface["width_m"]]) @ view
        tiles.append(corners[..., :2])
        # Cells on a face lie in its plane, and must come out in front of all its tiles.
        lift_m = np.ptp(corners[..., 2]) / _TILES * 1.5 * surface["has_cells"]
        depths.append(corners[..., 2].mean(axis=1) + lift_m)
        light = 0.7 + 0.3 * float(view[:, 2] @ surface["normal"])
        colours += [light * (_CELLS if surface["has_cells"] else _BARE)] * len(steps)
    order = np.concatenate(depths).argsort(kind="stable")
    polygons: Any = np.concatenate(tiles)[order]  # an array is taken far quicker than a list
    shades = np.array(colours)[order]
    axes.add_collection(PolyCollection(polygons, facecolors=shades, edgecolors=shades, lw=0.4))
    axes.autoscale()
    axes.margins(0.12, 0.04)
    label = {"fontsize": 7.5, "ha": "center", "va": "center", "color": style.INK}
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.85, "linewidth": 0}
    for surface in (each for each in seen if each["has_cells"]):
        if _is_in_view(surface, seen, view[:, 2]):
            x, y, _ = surface["center_m"] @ view
            axes.text(x, y, clipped(surface["name"], 20), bbox=box, **label)


def _is_in_view(surface: SurfaceSummary, seen: Sequence[SurfaceSummary], near: Array) -> bool:
    """Whether nothing stands before its middle."""
    for other in seen:
        edges = np.column_stack([other["length_m"], other["width_m"], -near])
        *across, distance_m = np.linalg.solve(
            edges, np.subtract(surface["center_m"], other["center_m"])
        )
        if distance_m > 1e-6 and np.abs(across).max() < 0.5:
            return False
    return True


def _draw_axes(axes: Any, view: Array) -> None:
    """The body axes, as arrows at the foot of the picture."""
    arrow = {"arrowstyle": "<-", "color": style.MUTED, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8}
    looks = {"ha": "center", "va": "center", "fontsize": 8, "arrowprops": arrow}
    for name, (x, y, _) in zip("XYZ", view, strict=True):
        tip = {"xytext": (36 * x, 36 * y), "textcoords": "offset points"}
        axes.annotate(f"+{name}", (0.1, 0.2), xycoords="axes fraction", **tip, **looks)
