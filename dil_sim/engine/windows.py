"""Sets of time intervals, with and, or and not."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dil_sim.astro.constants import Array


@dataclass(frozen=True, eq=False)
class Windows:
    """Sorted, separate intervals `[start, end)`, in seconds from the mission's start."""

    start_s: Array
    end_s: Array

    @classmethod
    def merged(cls, start_s: ArrayLike, end_s: ArrayLike) -> "Windows":
        """From intervals in any order; those that overlap or touch become one."""
        start, end = np.asarray(start_s, float), np.asarray(end_s, float)
        keep = (end > start).nonzero()[0]
        order = keep[start[keep].argsort()]
        start, end = start[order], np.maximum.accumulate(end[order])
        if len(start) < 2:
            return cls(start, end)
        gap = np.ones(len(start) + 1, bool)  # before each interval, and after the last
        gap[1:-1] = start[1:] > end[:-1]
        return cls(start[gap[:-1]], end[gap[1:]])

    @classmethod
    def of(cls, spans: Iterable[tuple[float, float]]) -> "Windows":
        return cls.merged(*np.array(list(spans), float).reshape(-1, 2).T)

    @classmethod
    def union(cls, sets: Iterable["Windows"]) -> "Windows":
        parts = [NEVER, *sets]
        return cls.merged(
            np.concatenate([w.start_s for w in parts]), np.concatenate([w.end_s for w in parts])
        )

    def __len__(self) -> int:
        return len(self.start_s)

    def __iter__(self) -> Iterator[tuple[float, float]]:
        return zip(self.start_s.tolist(), self.end_s.tolist(), strict=True)

    def __or__(self, other: "Windows") -> "Windows":
        return Windows.union([self, other])

    def __invert__(self) -> "Windows":
        return Windows.merged(
            np.concatenate([[-np.inf], self.end_s]), np.concatenate([self.start_s, [np.inf]])
        )

    def __and__(self, other: "Windows") -> "Windows":
        return ~(~self | ~other)

    def __sub__(self, other: "Windows") -> "Windows":
        return ~(~self | other) if len(other) else self

    @property
    def duration_s(self) -> float:
        return float(np.sum(self.end_s - self.start_s))

    def clipped(self, start_s: float, end_s: float) -> "Windows":
        return Windows.merged(np.maximum(self.start_s, start_s), np.minimum(self.end_s, end_s))

    def widened(self, before_s: float, after_s: float) -> "Windows":
        return Windows.merged(self.start_s - before_s, self.end_s + after_s)

    def contains(self, t_s: ArrayLike) -> NDArray[np.bool_]:
        t = np.asarray(t_s)
        return self.start_s.searchsorted(t, "right") > self.end_s.searchsorted(t, "right")

    def spread(self, count: int) -> Array:
        """Times that each stand for an equal fraction of the windows; none if there are none."""
        if not len(self):
            return np.empty(0)
        after_s = np.cumsum(self.end_s - self.start_s)
        inside_s = (np.arange(count) + 0.5) / count * after_s[-1]
        k = after_s.searchsorted(inside_s)
        return self.end_s[k] - (after_s[k] - inside_s)

    def elapsed(self, t_s: Array) -> Array:
        """Time spent inside the windows before each `t_s`."""
        if not len(self):
            return np.zeros_like(t_s)
        after = np.cumsum(self.end_s - self.start_s)
        edges = np.column_stack([self.start_s, self.end_s]).ravel()
        return np.interp(t_s, edges, np.column_stack([np.append(0, after[:-1]), after]).ravel())


NEVER = Windows(np.empty(0), np.empty(0))
