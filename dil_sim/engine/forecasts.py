"""The forms that a state's forecast can take. Each is a path of straight pieces.

`Forecast` holds any path, in arrays. `Line` and `Accrual` are paths of one number that take no
array arithmetic to follow, which on a short stretch costs more than all else in an event.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import neg
from typing import Any, NamedTuple, Protocol

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import extremes
from dil_sim.engine.thresholds import ThresholdDetector, time_at

Crossings = list[tuple[float, ThresholdDetector]]
_LEGS_AHEAD = 3


class Path(Protocol):
    """What a continuous state asks of its forecast. One state keeps to one form."""

    @property
    def end_s(self) -> float: ...

    def at(self, t_s: Any, component: int) -> Any:
        """The value of a component at a time."""

    def crossings(self, detectors: Sequence[ThresholdDetector]) -> Crossings:
        """When it first flips each of those detectors that it does."""

    def follow(self, now_s: float) -> tuple[Any, float, Any]:
        """The value at a time, the fraction of that piece that is done, and a record up to then."""

    def point(self, t_s: float, value: Any) -> Any:
        """A record of one instant."""

    def joined(self, records: Sequence[Any]) -> list[Array]:
        """The time and the value at the start of each recorded piece, and then its cells."""


def _unpacked(columns: Any) -> list[Array]:
    return [np.frombuffer(b"".join(column)) for column in columns]


class Forecast(NamedTuple):
    """A piecewise-linear stretch of a state, with a row of `value` for each of `t_s`.

    Each array of `cells` has one entry for each piece, such as a power, and is recorded with it.
    """

    t_s: Array
    value: Array
    cells: tuple[Array, ...] = ()

    @property
    def end_s(self) -> float:
        return self.t_s.item(-1)

    def at(self, t_s: Any, component: int) -> Any:
        knots_s, values = self.t_s, self.value[:, component] if self.value.ndim > 1 else self.value
        if isinstance(t_s, float) and 0 < (k := bisect_right(knots_s.data, t_s)) < len(knots_s):
            start_s, first = knots_s.item(k - 1), values.item(k - 1)
            return first + (values.item(k) - first) / (knots_s.item(k) - start_s) * (t_s - start_s)
        return np.interp(t_s, knots_s, values)

    def crossings(self, detectors: Sequence[ThresholdDetector]) -> Crossings:
        values, found, ranges = self.value, [], dict[int, tuple[float, float]]()
        for each in detectors:
            k = each.component
            path = values[:, k] if values.ndim > 1 else values
            if k not in ranges:
                ranges[k] = extremes(path)
            lowest, highest = ranges[k]
            if lowest <= each.threshold if each.above else highest >= each.threshold:
                found.append((each.crossing_s(self.t_s, path), each))
        return found

    def follow(self, now_s: float) -> tuple[Any, float, Any]:
        t_s, values, cells = self
        k = min(int(t_s.searchsorted(now_s)), len(t_s) - 1)
        record = [array[:k].tobytes() for array in (t_s, values, *cells)]  # copied, quick to join
        start_s, end_s = t_s.item(k - 1), t_s.item(k)
        first, last = values[k - 1 : k + 1] if values.ndim > 1 else values[k - 1 : k + 1].tolist()
        if now_s >= end_s:
            return last + 0.0, 1.0, record
        fraction = (now_s - start_s) / (end_s - start_s)
        return first + fraction * (last - first), fraction, record

    def point(self, t_s: float, value: Any) -> Any:
        point = (t_s, value, *(0.0 for _ in self.cells))
        return [np.asarray(each, float).tobytes() for each in point]

    def joined(self, records: Sequence[Any]) -> list[Array]:
        return _unpacked(zip(*records, strict=True))


class Line:
    """One straight piece."""

    __slots__ = ("_first", "_last", "_start_s", "end_s")

    def __init__(self, start_s: float, first: float, end_s: float, last: float) -> None:
        self._start_s, self._first, self.end_s, self._last = start_s, first, end_s, last

    def at(self, t_s: float, component: int) -> float:
        return self.follow(t_s)[0]

    def crossings(self, detectors: Sequence[ThresholdDetector]) -> Crossings:
        first, last = self._first, self._last
        return [
            (time_at(each.threshold, self._start_s, first, self.end_s, last), each)
            for each in (detectors if last != first else ())
            if each.is_crossed(first, last)
        ]

    def follow(self, now_s: float) -> tuple[float, float, Any]:
        record = start_s, first = self._start_s, self._first
        if now_s >= self.end_s:
            return self._last, 1.0, record
        fraction = (now_s - start_s) / (self.end_s - start_s)
        return first + fraction * (self._last - first), fraction, record

    def point(self, t_s: float, value: float) -> Any:
        return t_s, value

    def joined(self, records: Sequence[Any]) -> list[Array]:
        return [np.array(column) for column in zip(*records, strict=True)]


class RunningTotal:
    """What a number would gain from the first of `t_s` to each, and one cell between each two.

    It serves every forecast that begins within it. `turns` are the knots that end its legs, in
    each of which it only rises, only falls, or stays level.
    """

    __slots__ = ("cells", "end_s", "t_s", "totals", "turns")

    def __init__(self, t_s: Array, totals: Array, cells: Array) -> None:
        before, after = totals[:-1], totals[1:]
        rises, falls = after > before, after < before
        turns = ((rises[1:] != rises[:-1]) | (falls[1:] != falls[:-1])).nonzero()[0] + 1
        self.turns: list[int] = [*turns.tolist(), len(rises)]
        # A memoryview gives plain floats as a list does, with no copy.
        self.t_s: Any = t_s.data
        self.totals: Any = totals.data
        self.cells: Any = cells.data
        self.end_s: float = self.t_s[-1]


class Accrual:
    """A number that gains what a running total does, for a few legs or until it reaches `ceiling`.

    One that begins at its ceiling stays there until the total next falls.
    """

    __slots__ = (
        "_base",
        "_ceiling",
        "_first",
        "_free",
        "_k",
        "_legs",
        "_start_s",
        "_table",
        "end_s",
    )

    def __init__(self, table: RunningTotal, start_s: float, first: float, ceiling: float) -> None:
        self._table, self._start_s, self._first, self._ceiling = table, start_s, first, ceiling
        t_s, totals, turns = table.t_s, table.totals, table.turns
        self._k = k = bisect_right(t_s, start_s)  # the first knot ahead
        before, after, leg = totals[k - 1], totals[k], bisect_left(turns, k)
        legs: list[tuple[int, float]] = []  # the knot and the value at the end of each
        if first >= ceiling and after >= before:
            k = turns[leg]
            legs.append((k, ceiling))
            base, k, leg = totals[k], k + 1, leg + 1
        else:
            before_s = t_s[k - 1]
            base = before + (after - before) * ((start_s - before_s) / (t_s[k] - before_s))
        # From the knot `_free` on, the value is `first` plus the total's gain over `base`.
        self._base, self._free, self._legs = base, k, legs
        for turn in turns[leg : leg + _LEGS_AHEAD]:
            if (last := first + (totals[turn] - base)) > ceiling:
                turn = bisect_right(totals, ceiling - first + base, k, turn)
                from_s, start = self._knot(turn - 1)
                full_s = time_at(ceiling, from_s, start, t_s[turn], first + (totals[turn] - base))
                legs.append((turn, ceiling))
                self.end_s: float = full_s if full_s > from_s else math.nextafter(from_s, math.inf)
                return
            legs.append((turn, last))
            k = turn + 1
        self.end_s = t_s[k - 1]

    def _knot(self, k: int) -> tuple[float, float]:
        """The time and the value at the start of the piece that follows a knot."""
        table = self._table
        if k < self._free:
            return self._start_s if k < self._k else table.t_s[k], self._first
        return table.t_s[k], self._first + (table.totals[k] - self._base)

    def _piece(self, k: int) -> tuple[float, float, float, float]:
        """The start and the end of the piece that leads to a knot."""
        last_k, last = self._legs[-1]
        return self._knot(k - 1) + (self._knot(k) if k < last_k else (self.end_s, last))

    def at(self, t_s: float, component: int) -> float:
        return self.follow(t_s)[0]

    def crossings(self, detectors: Sequence[ThresholdDetector]) -> Crossings:
        """Only those of the first leg that has any, as the state forecasts again from there."""
        found: Crossings = []
        k, first = self._k, self._first
        for turn, last in self._legs:
            for each in detectors:
                level = each.threshold
                if (last <= level if each.above else last >= level) and each.is_crossed(
                    first, last
                ):
                    total, totals = level - self._first + self._base, self._table.totals
                    if level == last:
                        found.append((self._piece(turn)[2], each))
                        continue
                    if each.above:
                        knot = bisect_left(totals, -total, k, turn, key=neg)
                    else:
                        knot = bisect_left(totals, total, k, turn)
                    found.append((time_at(level, *self._piece(knot)), each))
            if found:
                break
            k, first = turn + 1, last
        return found

    def follow(self, now_s: float) -> tuple[float, float, Any]:
        table, ahead = self._table, self._k
        k = bisect_left(table.t_s, now_s, ahead, self._legs[-1][0])
        start_s, first, end_s, last = self._piece(k)
        done = slice(ahead - 1, k)
        record = (
            self._start_s,
            self._first,
            self._base,
            k + 1 - ahead,  # how many pieces
            self._free + 1 - ahead,  # how many of them begin at `first`
            table.t_s[done].tobytes(),
            table.totals[done].tobytes(),
            table.cells[done].tobytes(),
        )
        if now_s >= end_s:
            return last, 1.0, record
        fraction = (now_s - start_s) / (end_s - start_s)
        return first + fraction * (last - first), fraction, record

    def point(self, t_s: float, value: float) -> Any:
        return t_s, value, 0.0, 1, 1, *[bytes(8)] * 3

    def joined(self, records: Sequence[Any]) -> list[Array]:
        columns = list(zip(*records, strict=True))
        start_s, first, base, count, level = map(np.array, columns[:5])
        t_s, totals, cells = _unpacked(columns[5:])
        t_s, starts = t_s.copy(), count.cumsum() - count
        t_s[starts], is_free = start_s, np.arange(len(t_s)) >= (starts + level).repeat(count)
        values = first.repeat(count) + (totals - base.repeat(count)) * is_free
        return [t_s, np.minimum(values, self._ceiling), cells]
