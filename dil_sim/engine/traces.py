"""Recorded quantities over a stretch of a run."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dil_sim.astro.constants import Array
from dil_sim.engine.windows import Windows


class Curve(NamedTuple):
    """A quantity that is linear between its values at the sorted times `t_s`."""

    t_s: Array
    value: Array

    def __call__(self, t_s: Array) -> Array:
        return np.interp(t_s, self.t_s, self.value)

    @classmethod
    def held(cls, t_s: Array, values: Array) -> "Curve":
        """From values at times in any order, each of which holds until the next."""
        order = np.lexsort((values, t_s))
        return cls(np.repeat(t_s[order], 2)[1:], np.repeat(values[order], 2)[:-1])

    @classmethod
    def time_in(cls, windows: Windows, unit_s: float = 1.0) -> "Curve":
        """The running total of time spent in the windows."""
        t_s = np.sort(np.concatenate([[0.0], windows.start_s, windows.end_s]))
        return cls(t_s, windows.elapsed(t_s) / unit_s)

    def integral(self) -> float:
        return float(np.trapezoid(self.value, self.t_s))

    def minima(self, edges_s: Array) -> Array:
        """Its least value between each two of the sorted times `edges_s`."""
        at, ends = self.t_s.searchsorted(edges_s), self(edges_s)
        lowest = np.minimum(ends[:-1], ends[1:])
        inner = np.minimum.reduceat(np.append(self.value, np.inf), at)[:-1]
        return np.minimum(lowest, inner, out=lowest, where=at[1:] > at[:-1])

    def first_beyond_s(self, limit: float, above: bool) -> float | None:
        """When it first goes above, or below, a limit."""
        t_s, values = self
        beyond = values > limit if above else values < limit
        if not beyond.any():
            return None
        k = int(beyond.argmax())
        fraction = (limit - values[k - 1]) / (values[k] - values[k - 1]) if k else 1.0
        return float(t_s[k] - (1 - fraction) * (t_s[k] - t_s[k - 1]))

    def extremes_s(self) -> list[float]:
        """When it is least and greatest."""
        return [self.t_s.item(self.value.argmin()), self.t_s.item(self.value.argmax())]


class Steps(NamedTuple):
    """A quantity that is constant between each two of the sorted times `t_s`."""

    t_s: Array
    value: NDArray[Any]

    def amounts(self) -> Array:
        """Its integral over each step."""
        return self.value * (self.t_s[1:] - self.t_s[:-1])

    def running_total(self, first: float = 0.0) -> Curve:
        return Curve(self.t_s, first + np.append(0.0, self.amounts().cumsum()))

    def integral(self) -> float:
        return float(self.amounts().sum())

    def windows(self) -> Windows:
        """When it is not zero."""
        return Windows.merged(self.t_s[:-1][self.value != 0], self.t_s[1:][self.value != 0])


Trace = Curve | Steps | Callable[[Array], Any]
"""A timeline's column is a trace that can be called with times. A metric's has `value`."""


class PeriodMinima:
    """The least value of a curve, which comes a stretch at a time, in each of some periods."""

    def __init__(self, edges_s: Array) -> None:
        self.edges_s, self.values = edges_s, np.full(len(edges_s) - 1, np.inf)

    def add(self, curve: Curve) -> None:
        first = self.edges_s.searchsorted(curve.t_s[0], "right") - 1
        last = self.edges_s.searchsorted(curve.t_s[-1])
        lowest = self.values[first:last]
        np.minimum(lowest, curve.minima(self.edges_s[first : last + 1]), out=lowest)

    def whole(self, since_s: float = 0.0) -> tuple[Array, Array]:
        """The ends and the minima of the periods of full length that begin after a time."""
        lengths_s = np.diff(self.edges_s)
        keep = (self.edges_s[:-1] >= since_s) & (lengths_s > 0.999 * lengths_s[0])
        return self.edges_s[1:][keep], self.values[keep]
