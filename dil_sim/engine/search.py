"""Finding where smooth functions of time are positive, without missing a short window.

A function that changes no faster than L cannot reach zero between two samples whose
magnitudes add up to more than L times their spacing. Every other interval is split again, down
to a quarter of a second, and the edge is then interpolated. So a pass that peaks between two
samples, or dips below the mask and returns, is found like any other.

Limit: a window or a gap shorter than `RESOLUTION_S` can be missed.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import largest
from dil_sim.engine.windows import Windows

RESOLUTION_S = 0.25
_SPLIT, _SPLIT_TWICE = np.linspace(0.0, 1.0, 5), np.linspace(0.0, 1.0, 17)
_FEW_CELLS = 100  # for so few, a second round costs more than the samples that it saves
_SAMPLES_AT_ONCE = 400_000

Index = NDArray[np.intp]
Function = Callable[[Array, Index], Array]
"""Given times and, for each, which of several functions to evaluate."""


def find_windows(
    function: Function,
    grid_s: Array,
    max_rate: ArrayLike,
    on_grid: Callable[[slice], Array] | None = None,
) -> list[Windows]:
    """Where each function is positive. Windows open at an end of the grid are clipped to it.

    `max_rate` holds a bound on |df/dt| for each function. `on_grid`, if given, returns all
    functions (rows) on a slice of the grid (columns) more cheaply than `function` can.
    """
    rate = np.atleast_1d(np.asarray(max_rate, float))
    if not len(rate):
        return []
    size = max(_SAMPLES_AT_ONCE // len(rate), 2)
    found, open_at_start = [], None
    for first in range(0, len(grid_s) - 1, size):
        part = slice(first, first + size + 1)
        t = grid_s[part]
        values = on_grid(part) if on_grid else _sample(function, t, len(rate))
        if open_at_start is None:
            open_at_start = values[:, 0] > 0
        found.append(_edges(function, t, values, rate))
    assert open_at_start is not None, "the grid has at least two points"
    times, which = (np.concatenate(column) for column in zip(*found, strict=True))
    return [
        _pair_up(np.sort(times[which == k]), bool(open_at_start[k]), grid_s)
        for k in range(len(rate))
    ]


def _sample(function: Function, t_s: Array, count: int) -> Array:
    return np.array([function(t_s, np.full(len(t_s), k)) for k in range(count)])


def _edges(function: Function, t_s: Array, values: Array, rate: Array) -> tuple[Array, Index]:
    """Every zero crossing, and the function that it belongs to."""
    t, which = np.broadcast_to(t_s, values.shape), np.arange(len(values))
    while True:
        before, after, width = values[:, :-1], values[:, 1:], t[:, 1:] - t[:, :-1]
        positive = values > 0
        suspect = positive[:, :-1] != positive[:, 1:]
        fine = largest(width) <= RESOLUTION_S
        if not fine:
            suspect |= np.abs(before + after) < rate[which, None] * width
        cell = suspect.nonzero()
        start, width, before, after = t[cell], width[cell], before[cell], after[cell]
        which = which[cell[0]]
        if fine or not len(which):
            return start + width * before / (before - after), which
        twice = len(which) < _FEW_CELLS and largest(width) / 4 > RESOLUTION_S
        t = start[:, None] + width[:, None] * (_SPLIT_TWICE if twice else _SPLIT)
        values = np.empty(t.shape)
        inner = function(t[:, 1:-1].ravel(), which.repeat(t.shape[1] - 2))
        values[:, 0], values[:, 1:-1], values[:, -1] = before, inner.reshape(len(t), -1), after


def _pair_up(edges_s: Array, open_at_start: bool, grid_s: Array) -> Windows:
    before, after = int(open_at_start), (len(edges_s) + open_at_start) % 2
    edges_s = np.concatenate([grid_s[:before], edges_s, grid_s[len(grid_s) - after :]])
    return Windows.merged(edges_s[0::2], edges_s[1::2])
