"""A costly smooth function at evenly spaced times, from its values at every fifth one.

Lagrange's polynomial through the n = 24 nearest values f_k, which are h apart, has the error

    e = f^(n) h^n / n! * product of (x - k)

at x steps along, and the n-th difference of the values stands for f^(n) h^n.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dil_sim.astro.constants import Array

_STRIDE, _POINTS = 5, 24
_WORTHWHILE = 400


@cache
def _weights() -> Array:
    """For n + 1 values: a column for each time, and one for the error."""
    nodes = range(1 - _POINTS // 2, _POINTS // 2 + 1)
    columns = [
        [math.prod((x - other) / (k - other) for other in nodes if other != k) for k in nodes] + [0]
        for x in (each / _STRIDE for each in range(_STRIDE))
    ]
    worst = math.prod(0.5 - k for k in nodes) / math.factorial(_POINTS)
    columns.append([worst * (-1) ** k * math.comb(_POINTS, k) for k in range(_POINTS + 1)])
    return np.array(columns).T


def filled_in(
    exact: Callable[[Array], Array], first_s: float, step_s: float, count: int, tolerance: float
) -> Array | None:
    """The rows of `exact` at `count` times; None if they are few, or if the error is too great.

    `exact` is also asked for times up to 65 steps beyond each end, and may give NaN.
    """
    if count < _WORTHWHILE:
        return None
    spans = -(-count // _STRIDE)
    steps = _STRIDE * np.arange(1 - _POINTS // 2, spans + _POINTS // 2 + 1)
    rows = exact(first_s + step_s * steps)
    found = np.empty((len(rows), spans, _STRIDE))
    for row, filled in zip(rows, found, strict=True):
        sums = sliding_window_view(row, _POINTS + 1).copy() @ _weights()
        if not np.abs(sums[:, -1]).max() <= tolerance:
            return None
        filled[:] = sums[:, :-1]
    return found.reshape(len(rows), -1)[:, :count]
