"""The light on a saved design's panels, from the same array model and shadow tables as its run."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.environment.shape import shared_shape
from dil_sim.models.rectangles import Rectangle
from dil_sim.models.shadows import Patch, shadow_polygons
from dil_sim.models.solar_array import Panel, SolarArray
from dil_sim.results.summary_format import CellsSummary, Configuration

_NO_SIZE_M = (0.1, 0.1, 0.1)


def _vector(values: Sequence[float]) -> Any:
    return tuple(values)


def pieces(cells: CellsSummary) -> tuple[Patch, ...]:
    return tuple(Patch(int(k), int(s), (x, y), (a, b)) for k, s, x, y, a, b in cells["pieces"])


class Lighting:
    """One configuration of a design's panels. `sun` is always unit vectors in body axes."""

    def __init__(self, size_m: Sequence[float] | None, configuration: Configuration) -> None:
        placed = configuration["rectangles"].items()
        panels = tuple((slot, Rectangle(*map(_vector, vectors))) for slot, vectors in placed)
        self.shape = shared_shape(_vector(size_m or _NO_SIZE_M), panels)
        surfaces = tuple((pieces(each), each["by_strings"]) for each in configuration["cells"])
        self._shading = self.shape.shading(surfaces) if panels and surfaces else None
        self._array = SolarArray([_panel(each) for each in configuration["cells"]], self._shading)

    def on_cells(self, sun: Array) -> Array:
        """For each side with cells (columns): the light used, the shadow loss and the cosine."""
        cosines = np.maximum(self._array.cosines(sun), 0)
        lost = self._shading.lost(sun) if self._shading else 0 * cosines
        return np.array([self._array.light(sun), np.minimum(lost, cosines), cosines])

    def tumbling(self) -> Array:
        """The same, in one row, as the mean over all attitudes."""
        used = self._array.tumbling_light
        lost = self._shading.tumbling.mean(axis=0) if self._shading else 0 * used
        return np.array([used, lost, 0 * used + 0.25])[:, None]

    def shadows(self, sun: Array) -> Iterator[tuple[Patch, Any, Array, Any]]:
        """Each side that a shadow falls on, and what `shadow_polygons` gives of that shadow."""
        for patch in self.shape.skin if self.shape.slots and len(sun) else ():
            yield from (
                (patch, *each) for each in shadow_polygons(self.shape.rectangles, patch, sun)
            )


def _panel(cells: CellsSummary) -> Panel:
    normal, axis = _vector(cells["normal"]), _vector(cells["tracking_axis"])
    return Panel(1.0, normal, axis, side=cells["side"], grazing_loss=cells["grazing_loss"])
