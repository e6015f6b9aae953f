"""Shadows over the directions of the Sun, each found once.

Limit: between the nodes of the fine grid, a table is out by up to about 0.5 % of a panel's area.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from dil_sim.astro.constants import Array
from dil_sim.models.directions import sphere
from dil_sim.models.rectangles import Rectangle
from dil_sim.models.shadows import Patch, Scene

FINE_DEG, COARSE_DEG = 1, 3
"""The grid for the cells' power; and that for heat and for torque, which need less."""
DARK_STRING = 0.01  # assumed: a string gives nothing once this fraction of it is in shade
_FEW_MISSES, _TILE = 12, 20

Surface = tuple[tuple[Patch, ...], bool]
"""Its equal pieces, and whether they are strings. With no pieces, it is never shaded."""


ALL_ROUND = sphere(1000)


class DirectionTable:
    """A function of direction, bilinear on a grid of `step_deg` that is filled as it is needed.

    A steady attitude needs few nodes. After some misses, as in slews, whole tiles are filled. The
    function must give a direction the same value whatever others come with it.
    """

    def __init__(self, function: Callable[[Array], Array], columns: int, step_deg: int) -> None:
        self._function, self._step_deg, self._misses = function, step_deg, 0
        self._known = np.zeros((180 // step_deg + 1, 360 // step_deg + 1), bool)
        self._values = np.zeros((self._known.size, columns))
        self._corners = np.array([[0], [1], [len(self._known[0])], [len(self._known[0]) + 1]])
        self._last_cell = np.subtract(self._known.shape, 2.0)[:, None]

    def __call__(self, toward: Array) -> Array:
        (x, y, z), places = toward.T, np.empty((2, len(toward)))
        np.arctan2(np.sqrt(x * x + y * y), z, out=places[0])
        np.add(np.arctan2(y, x), math.pi, out=places[1])
        # Rounded, so that a direction along a body axis is on a node, whatever its rounding error.
        places = np.rint(places * (180e9 / math.pi)) / (1e9 * self._step_deg)
        cells = np.minimum(np.floor(places), self._last_cell)
        nodes = (cells[0] * len(self._known[0]) + cells[1]).astype(np.intp) + self._corners
        places -= cells
        sides = np.array([1 - places, places])
        weights = (sides[:, None, 0] * sides[:, 1]).reshape(4, -1)
        known = self._known.take(nodes)
        if not known.all() and len(missing := nodes[~known & (weights > 0)]):
            self._fill(missing)
        return np.einsum("kn,knc->nc", weights, self._values.take(nodes, axis=0))

    def _fill(self, nodes: NDArray[np.intp]) -> None:
        self._misses += 1
        wanted, tile = np.zeros_like(self._known), _TILE if self._misses > _FEW_MISSES else 1
        row, column = np.divmod(nodes, len(wanted[0]))
        wanted[row // tile, column // tile] = True
        if tile > 1:
            rows, columns = (np.arange(count) // tile for count in wanted.shape)
            wanted = wanted.take(rows, axis=0).take(columns, axis=1) & ~self._known
        nodes = np.flatnonzero(wanted)
        row, column = np.divmod(nodes, len(wanted[0]))
        polar, azimuth = np.radians(row * self._step_deg), np.radians(column * self._step_deg - 180)
        level = np.sin(polar)
        toward = np.column_stack([level * np.cos(azimuth), level * np.sin(azimuth), np.cos(polar)])
        self._values[nodes] = self._function(toward)
        self._known[row, column] = True


class Shading:
    """The light that each of some surfaces loses to shadow: its cosine times the fraction lost."""

    def __init__(
        self, shape: Sequence[Rectangle], surfaces: Sequence[Surface], step_deg: int
    ) -> None:
        self._scene = Scene(shape, [piece for pieces, _ in surfaces for piece in pieces])
        self._surfaces = surfaces
        self.lost = DirectionTable(self.exactly, len(surfaces), step_deg)

    def exactly(self, sun: Array, turning: bool = True) -> Array:
        """Not from the table."""
        cosines, fractions, _, _ = self._scene.shade(sun, turning)
        found, columns = (
            np.zeros((len(self._surfaces), len(sun))),
            zip(cosines.T, fractions.T, strict=True),
        )
        for lost, (pieces, by_strings) in zip(found, self._surfaces, strict=True):
            for cosine, fraction in islice(columns, len(pieces)):
                lost += cosine * (fraction > DARK_STRING if by_strings else fraction) / len(pieces)
        return found.T

    @cached_property
    def tumbling(self) -> Array:
        """In each direction of `ALL_ROUND`, with tracking panels at rest."""
        return self.exactly(ALL_ROUND, turning=False)
