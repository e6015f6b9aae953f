"""A continuous state: it follows a forecast, and sleeps until that crosses a threshold."""

import math
from bisect import bisect_left
from collections.abc import Callable, Container
from typing import Any, NamedTuple

import numpy as np
import simpy

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import extremes
from dil_sim.engine.process import Process
from dil_sim.engine.signal import Signal

_FEW_DETECTORS = 32


class Forecast(NamedTuple):
    """A piecewise-linear stretch of a state, with a row of `value` for each of `t_s`.

    Each array of `cells` has one entry for each piece, such as a power, and is recorded with it.
    """

    t_s: Array
    value: Array
    cells: tuple[Array, ...] = ()


class ThresholdDetector:
    """Whether a state, or one component of it, is past a threshold.

    The state flips it at the predicted crossing and snaps exactly to the threshold, so its truth
    never rests on comparing two nearly equal floats.
    """

    def __init__(
        self, state: "ContinuousState", operator: str, threshold: Callable[[], float], k: int
    ) -> None:
        self._find_threshold, self.threshold, self.component = threshold, threshold(), k
        self._true_above = operator in (">", ">=")
        self._equal_is_above = operator in (">=", "<")
        self._above = self._is_above(state.value)
        self.holds = Signal(state.env, self._above == self._true_above, self)

    def _is_above(self, state: Any) -> bool:
        value = state.item(self.component) if isinstance(state, np.ndarray) else state
        return value >= self.threshold if self._equal_is_above else value > self.threshold

    def flip(self) -> None:
        self._above = not self._above
        self.holds.set(self._above == self._true_above, self)

    def refresh(self, state: Any) -> None:
        self.threshold = self._find_threshold()
        if self._is_above(state) != self._above:
            self.flip()

    def is_within(self, lowest: float, highest: float) -> bool:
        """Whether a path with these extremes reaches it."""
        return lowest <= self.threshold if self._above else highest >= self.threshold

    def crossing_s(self, t_s: Array, values: Array) -> float:
        """When a forecast of its component first flips it; infinity if it never does."""
        threshold, after = self.threshold, values[1:]
        if self._above:
            crosses = after < threshold if self._equal_is_above else after <= threshold
        else:
            crosses = after >= threshold if self._equal_is_above else after > threshold
        if crosses[0]:  # it may begin past the threshold, by rounding, and be on its way back
            crosses &= after < values[:-1] if self._above else after > values[:-1]
        k = int(crosses.argmax())
        if not crosses[k]:
            return math.inf
        (start_s, end_s), (first, last) = t_s[k : k + 2].tolist(), values[k : k + 2].tolist()
        fraction = max((threshold - first) / (last - first), 0.0)
        return min(start_s + fraction * (end_s - start_s), end_s)


class ContinuousState(Process):
    """A number, or a vector whose components advance together, that changes between events.

    A subclass gives `predict`. This keeps the clock, the threshold detectors and the history.
    """

    def __init__(self, env: simpy.Environment, end_s: float, value: float | Array) -> None:
        super().__init__(env, end_s)
        self.value: Any = value
        self.forecast = Forecast(np.zeros(1), np.array([value]))
        self._updated_s = self._jumped_s = 0.0
        self._detectors: list[ThresholdDetector] = []
        self._ladders: dict[int, list[tuple[float, list[int]]]] = {}  # their order, by component
        self._due: list[ThresholdDetector] = []
        self._record: list[list[bytes]] = []  # times, values and cells: copied, and quick to join

    def predict(self) -> Forecast:
        """The state from now, at the present rates, as far ahead as is worth computing."""
        raise NotImplementedError

    def on_advance(self, fraction: float) -> None:
        """The state has moved on, to this fraction of the way through a piece of its forecast."""

    def snap_to(self, value: float, component: int = 0) -> None:
        """Take the exact value that rounding has only come near."""
        if isinstance(self.value, np.ndarray):
            self.value[component] = value
        else:
            self.value = value

    def detect(
        self, operator: str, threshold: Callable[[], float], component: int = 0
    ) -> Signal[bool]:
        """A signal of whether `state operator threshold` holds. `jump` reads it again."""
        self._detectors.append(ThresholdDetector(self, operator, threshold, component))
        self._ladders = {}
        return self._detectors[-1].holds

    def at(self, t_s: Any, component: int = 0) -> Any:
        """The value that is forecast for a time or times."""
        values = self.forecast.value
        return np.interp(
            t_s, self.forecast.t_s, values[:, component] if values.ndim > 1 else values
        )

    def step(self) -> None:
        self.advance(self.env.now)
        self.forecast = t_s, values, _ = self.predict()
        next_s, self._due = t_s.item(-1), []
        ranges: dict[int, tuple[float, float]] = {}
        for detector in self._nearest_detectors(values):
            k = detector.component
            path = values[:, k] if values.ndim > 1 else values
            if k not in ranges:
                ranges[k] = extremes(path)
            if not detector.is_within(*ranges[k]):
                continue
            crossing_s = detector.crossing_s(t_s, path)
            if crossing_s < next_s:
                next_s, self._due = crossing_s, [detector]
            elif crossing_s == next_s:
                self._due.append(detector)
        self.set_alarm(next_s)

    def _nearest_detectors(self, values: Array) -> list[ThresholdDetector]:
        """The detectors that a forecast can reach first: of many, the two on each side."""
        if len(self._detectors) <= _FEW_DETECTORS:
            return self._detectors
        if not self._ladders:
            rungs: dict[int, dict[float, list[int]]] = {}
            for number, each in enumerate(self._detectors):
                rungs.setdefault(each.component, {}).setdefault(each.threshold, []).append(number)
            self._ladders = {k: sorted(found.items()) for k, found in rungs.items()}
        numbers = []
        for k, ladder in self._ladders.items():
            at = bisect_left(ladder, np.ravel(values[0])[k], key=lambda rung: rung[0])
            numbers += [n for _, found in ladder[max(at - 2, 0) : at + 3] for n in found]
        return [self._detectors[number] for number in sorted(numbers)]

    def on_timeout(self) -> None:
        self.advance(self.env.now)
        for detector in self._due:
            self.snap_to(detector.threshold, detector.component)
            detector.flip()
        self.wake()

    def advance(self, now_s: float) -> None:
        """Follow the forecast up to `now_s`, and record it. A new forecast must follow."""
        if now_s <= self._updated_s:
            return
        t_s, values, cells = self.forecast
        k = min(int(t_s.searchsorted(now_s)), len(t_s) - 1)
        self._record.append([array[:k].tobytes() for array in (t_s, values, *cells)])
        start_s, end_s = t_s.item(k - 1), t_s.item(k)
        first, last = values[k - 1 : k + 1] if values.ndim > 1 else values[k - 1 : k + 1].tolist()
        fraction = 1.0 if now_s >= end_s else (now_s - start_s) / (end_s - start_s)
        self.value = last + 0.0 if now_s >= end_s else first + fraction * (last - first)
        self._updated_s = now_s
        self.on_advance(fraction)

    def jump(self, value: float | Array, components: Container[int] | None = None) -> None:
        """Change at once, or take in that the thresholds have moved. Call from `predict`.

        With `components`, only their thresholds are looked at, and a value that is replaced within
        the same instant is not recorded.
        """
        is_passing = components is not None and self._jumped_s == self.env.now
        if self._record and not is_passing and np.any(value != self.value):
            self._jumped_s = self.env.now
            point = (self.env.now, self.value, *(0.0 for _ in self.forecast.cells))
            self._record.append([np.asarray(each, float).tobytes() for each in point])
        self.value, self._ladders = value, {}
        for detector in self._detectors:
            if components is None or detector.component in components:
                detector.refresh(value)

    def flush_history(self, now_s: float) -> Forecast:
        """What has happened since the last call, so that a long run holds only days of it."""
        self.advance(now_s)
        self.wake()
        self._jumped_s = now_s
        pieces, self._record = self._record, []
        t_s, values, *cells = (np.frombuffer(b"".join(each)) for each in zip(*pieces, strict=True))
        values = np.append(values, self.value).reshape(-1, *np.shape(self.value))
        return Forecast(np.append(t_s, now_s), values, tuple(cells))
