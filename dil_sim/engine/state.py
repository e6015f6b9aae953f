"""A continuous state: it follows a forecast, and sleeps until that crosses a threshold."""

from bisect import bisect_left
from collections.abc import Callable, Container
from typing import Any

import numpy as np
import simpy

from dil_sim.astro.constants import Array
from dil_sim.engine.forecasts import Forecast, Path
from dil_sim.engine.process import Process
from dil_sim.engine.signal import Signal
from dil_sim.engine.thresholds import ThresholdDetector

_FEW_DETECTORS = 32


class ContinuousState(Process):
    """A number, or a vector whose components advance together, that changes between events.

    A subclass gives `predict`. This keeps the clock, the threshold detectors and the history.
    It is `exact` if its path is the same wherever it stops to forecast again.
    """

    exact = False

    def __init__(self, env: simpy.Environment, end_s: float, value: float | Array) -> None:
        super().__init__(env, end_s)
        self.value: Any = value
        self.forecast: Path = Forecast(np.zeros(1), np.array([value]))
        self._updated_s = self._jumped_s = 0.0
        self._detectors: list[ThresholdDetector] = []
        self._heeded: list[ThresholdDetector] = []
        self._ladders: dict[int, list[tuple[float, list[int]]]] = {}  # their order, by component
        self._due: list[ThresholdDetector] = []
        self._record: list[Any] = []

    def predict(self) -> Path:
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
        self._heeded.append(self._detectors[-1])
        self._ladders = {}
        return self._detectors[-1].holds

    def heed(self, detector: ThresholdDetector, is_needed: bool) -> None:
        """Say whether anyone needs a detector. An exact state does not stop for one that none does.

        It still does if another has the same threshold, as a tie could not be judged later.
        """
        if is_needed == detector.is_heeded or not self.exact:
            return
        if is_needed:
            now_s = self.env.now
            detector.refresh(self.value if now_s == self._updated_s else self.at(now_s))
            self.wake()
        elif sum(each.threshold == detector.threshold for each in self._detectors) > 1:
            return
        detector.is_heeded = is_needed
        self._heeded, self._ladders = [each for each in self._detectors if each.is_heeded], {}

    def at(self, t_s: Any, component: int = 0) -> Any:
        """The value that is forecast for a time; or for times, if the forecast is in arrays."""
        return self.forecast.at(t_s, component)

    def step(self) -> None:
        self.advance(self.env.now)
        self.forecast = forecast = self.predict()
        next_s, due, detectors = forecast.end_s, [], self._heeded
        if len(detectors) > _FEW_DETECTORS:
            detectors = self._nearest_detectors()
        for crossing_s, detector in forecast.crossings(detectors):
            if crossing_s < next_s:
                next_s, due = crossing_s, [detector]
            elif crossing_s == next_s:
                due.append(detector)
        self._due = due
        self.set_alarm(next_s)

    def _nearest_detectors(self) -> list[ThresholdDetector]:
        """The detectors that a forecast can reach first: the two on each side."""
        if not self._ladders:
            rungs: dict[int, dict[float, list[int]]] = {}
            for number, each in enumerate(self._heeded):
                rungs.setdefault(each.component, {}).setdefault(each.threshold, []).append(number)
            self._ladders = {k: sorted(found.items()) for k, found in rungs.items()}
        numbers = []
        for k, ladder in self._ladders.items():
            at = bisect_left(ladder, np.ravel(self.value)[k], key=lambda rung: rung[0])
            numbers += [n for _, found in ladder[max(at - 2, 0) : at + 3] for n in found]
        return [self._heeded[number] for number in sorted(numbers)]

    def on_timeout(self) -> None:
        self.advance(self.env.now)
        for detector in self._due:
            self.snap_to(detector.threshold, detector.component)
            detector.flip()
        self.wake()

    def advance(self, now_s: float) -> None:
        """Follow the forecast up to `now_s`, and record it. A new forecast must follow."""
        if now_s > self._updated_s:
            self.value, fraction, record = self.forecast.follow(now_s)
            self._record.append(record)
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
            self._record.append(self.forecast.point(self.env.now, self.value))
        self.value, self._ladders = value, {}
        for detector in self._detectors:
            if components is None or detector.component in components:
                detector.refresh(value)

    def flush_history(self, now_s: float) -> Forecast:
        """What has happened since the last call, so that a long run holds only days of it."""
        self.advance(now_s)
        self.wake()
        self._jumped_s = now_s
        (t_s, values, *cells), self._record = self.forecast.joined(self._record), []
        values = np.append(values, self.value).reshape(-1, *np.shape(self.value))
        return Forecast(np.append(t_s, now_s), values, tuple(cells))
