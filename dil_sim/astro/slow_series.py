"""Cheap values of a costly function that changes slowly with time."""

import math
from collections.abc import Callable
from datetime import datetime
from functools import lru_cache

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.time import days_at, days_since_j2000
from dil_sim.astro.vectors import extremes

_BLOCK = 16
_MANY = 100


class SlowSeries:
    """A function of time, interpolated linearly between cached nodes.

    The nodes lie on a grid fixed to J2000, so a value never depends on the other times asked for.
    `exact` maps n UTC days since J2000 to an array of n values of any shape.
    """

    def __init__(self, exact: Callable[[Array], Array], step_days: float) -> None:
        self._exact = exact
        self._step_days = step_days
        self._block = lru_cache(maxsize=2048)(self._compute_block)
        self._span = lru_cache(maxsize=16)(self._join_blocks)

    def __call__(self, start: datetime, t_s: Array | float) -> Array:
        if isinstance(t_s, float):
            whole, fraction = divmod(days_at(start, t_s) / self._step_days, 1)
            block, row = divmod(int(whole), _BLOCK)
            values, rises = self._span(block, block)
            return values[row] + fraction * rises[row]
        steps = days_since_j2000(start, t_s) / self._step_days
        first, last = map(math.floor, extremes(steps)) if steps.size else (0, 0)
        if first == last:
            values, rises = self._span(first // _BLOCK, first // _BLOCK)
            return values[first % _BLOCK] + np.multiply.outer(steps - first, rises[first % _BLOCK])
        if (
            steps.ndim == 1
            and len(steps) > _MANY * (last - first)
            and (steps[1:] >= steps[:-1]).all()
        ):
            return self._in_runs(steps, first, last)
        node = np.floor(steps)
        value, rise = self._at_nodes(node.astype(np.intp).ravel(), first, last)
        rise *= (steps - node).reshape((-1,) + (1,) * (rise.ndim - 1))
        value += rise
        return value.reshape(steps.shape + value.shape[1:])

    def _in_runs(self, steps: Array, first: int, last: int) -> Array:
        """For sorted times, many to a node. The result is stored a component at a time."""
        nodes = np.arange(first, last + 2)
        counts = np.diff(steps.searchsorted(nodes))
        tables = self._at_nodes(nodes[:-1], first, last)
        value, rise = (np.moveaxis(each, 0, -1).repeat(counts, -1) for each in tables)
        rise *= steps - np.floor(steps)
        value += rise
        return np.moveaxis(value, -1, 0)

    def _at_nodes(self, node: np.ndarray, first: int, last: int) -> tuple[Array, Array]:
        """The value at each node, and its rise to the next."""
        if last - first > 2 * node.size + 4 * _BLOCK:  # too sparse to repay filling the cache
            node, row = np.unique(node, return_inverse=True)
            value = self._exact(node * self._step_days)
            return value[row], (self._exact((node + 1) * self._step_days) - value)[row]
        values, rises = self._span(first // _BLOCK, last // _BLOCK)
        row = node - first // _BLOCK * _BLOCK
        return values.take(row, axis=0), rises.take(row, axis=0)

    def _join_blocks(self, first: int, last: int) -> tuple[Array, Array]:
        blocks = [self._block(number) for number in range(first, last + 1)]
        values = np.concatenate([block[:-1] for block in blocks])
        return values, np.concatenate([block[1:] for block in blocks]) - values

    def _compute_block(self, number: int) -> Array:
        return self._exact((number * _BLOCK + np.arange(_BLOCK + 1, dtype=float)) * self._step_days)
