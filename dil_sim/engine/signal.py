"""A value that changes in steps, which one process owns and any may read."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import pairwise, starmap
from typing import Any, Generic, TypeVar

import numpy as np
import simpy
from numpy.typing import NDArray

from dil_sim.astro.constants import Array
from dil_sim.engine.windows import Windows

T = TypeVar("T")


class Signal(Generic[T]):
    """A value that changes in steps, wakes its listeners, and keeps its history.

    Only its `owner` may set it. The history holds only the last value of each instant.
    """

    __slots__ = ("_env", "listeners", "owner", "times_s", "value", "values")

    def __init__(self, env: simpy.Environment, value: T, owner: object = None) -> None:
        self._env, self.value, self.owner = env, value, owner
        self.listeners: list[Callable[[], None]] = []
        self.times_s: list[float] = [0.0]
        self.values: list[T] = [value]

    def set(self, value: T, by: object) -> None:
        if value is self.value or value == self.value:
            return
        assert by is self.owner, f"{by} sets a signal of {self.owner}"
        self.value, now_s = value, self._env.now
        if self.times_s[-1] != now_s:
            self.times_s.append(now_s)
            self.values.append(value)
        elif len(self.values) > 1 and self.values[-2] == value:
            del self.times_s[-1], self.values[-1]
        else:
            self.values[-1] = value
        for listener in self.listeners:
            listener()

    def spans(self, end_s: float) -> list[tuple[float, float, T]]:
        """The history as (start, end, value)."""
        steps = zip(self.times_s, [*self.times_s[1:], end_s], self.values, strict=True)
        return [step for step in steps if step[1] > step[0]]

    def windows(self, end_s: float) -> Windows:
        """When the value was true."""
        return Windows.of((start, end) for start, end, value in self.spans(end_s) if value)

    def changes_s(self, start_s: float, end_s: float = math.inf) -> list[float]:
        """The times from `start_s`, and before `end_s`, at which it changed."""
        return self.times_s[bisect_left(self.times_s, start_s) : bisect_left(self.times_s, end_s)]

    def at(self, t_s: float) -> T:
        return self.values[bisect_right(self.times_s, t_s) - 1]

    def since_s(self, t_s: float) -> float:
        """When it took the value that it had at this time."""
        return self.times_s[bisect_right(self.times_s, t_s) - 1]

    def _bounds(self, t_s: Array) -> tuple[list[T], NDArray[np.intp]]:
        """The values that cover the sorted times `t_s`, the row where each begins, and the end."""
        first = bisect_right(self.times_s, t_s.item(0)) - 1
        last = bisect_right(self.times_s, t_s.item(-1))
        return self.values[first:last], t_s.searchsorted([*self.times_s[first:last], math.inf])

    def stretches(self, t_s: Array) -> list[tuple[T, slice]]:
        """Each value that covers the sorted times `t_s`, and the rows at which it holds."""
        values, rows = self._bounds(t_s)
        return list(zip(values, starmap(slice, pairwise(rows.tolist())), strict=True))

    def steps_at(self, t_s: Array) -> tuple[list[T], NDArray[np.intp]]:
        """The values that cover the sorted times `t_s`, and which of them holds at each."""
        values, rows = self._bounds(t_s)
        return values, np.arange(len(values)).repeat(rows[1:] - rows[:-1])

    def sample(self, t_s: Array, of: Callable[[T], Any] | None = None) -> NDArray[Any]:
        """The value, or a function of it, at each of the sorted times `t_s`."""
        values, rows = self._bounds(t_s)
        return np.array(list(map(of, values)) if of else values).repeat(rows[1:] - rows[:-1], 0)

    def integral(self, t_s: Array) -> Array:
        """The integral of a numeric signal from the start to each of the sorted `t_s`."""
        return self._integral(t_s, self.values)

    def time_true(self, t_s: Array) -> Array:
        """How long the value was true before each of the sorted `t_s`."""
        return self._integral(t_s, [bool(value) for value in self.values])

    def total(self, end_s: float) -> float:
        return float(self.integral(np.array([end_s]))[0])

    def _integral(self, t_s: Array, values: list[Any]) -> Array:
        if len(values) == 1:
            return t_s * values[0]
        knots = np.array([*self.times_s, max(t_s[-1], self.times_s[-1])])
        totals = np.zeros(len(knots))
        ((knots[1:] - knots[:-1]) * values).cumsum(out=totals[1:])
        return np.interp(t_s, knots, totals)
