"""Whether a continuous state is past a threshold."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.engine.signal import Signal

if TYPE_CHECKING:
    from dil_sim.engine.state import ContinuousState


class ThresholdDetector:
    """Whether a state, or one component of it, is past a threshold.

    The state flips it at the predicted crossing and snaps exactly to the threshold, so its truth
    never rests on comparing two nearly equal floats. A path may begin past the threshold, by
    rounding, and be on its way back; so only a move towards the other side counts.
    """

    def __init__(
        self,
        state: "ContinuousState",
        operator: str,
        threshold: Callable[[], float],
        component: int,
    ) -> None:
        self._find_threshold, self.threshold, self.component = threshold, threshold(), component
        self._true_above = operator in (">", ">=")
        self._equal_is_above = operator in (">=", "<")
        self.state, self.above, self.is_heeded = state, self._is_above(state.value), True
        self.holds = Signal(state.env, self.above == self._true_above, self)

    def _is_above(self, state: Any) -> bool:
        value = state.item(self.component) if isinstance(state, np.ndarray) else state
        return value >= self.threshold if self._equal_is_above else value > self.threshold

    def flip(self) -> None:
        self.above = not self.above
        self.holds.set(self.above == self._true_above, self)

    def refresh(self, state: Any) -> None:
        self.threshold = self._find_threshold()
        if self._is_above(state) != self.above:
            self.flip()

    def is_crossed(self, first: Any, last: Any) -> Any:
        """Whether a move from one value to another flips it; or which moves do, of arrays."""
        threshold = self.threshold
        if self.above:
            return (last < first) & (
                last < threshold if self._equal_is_above else last <= threshold
            )
        return (last > first) & (last >= threshold if self._equal_is_above else last > threshold)

    def crossing_s(self, t_s: Array, values: Array) -> float:
        """When a forecast of its component first flips it; infinity if it never does."""
        crosses = self.is_crossed(values[:-1], values[1:])
        k = int(crosses.argmax())
        if not crosses[k]:
            return math.inf
        return time_at(
            self.threshold, t_s.item(k), values.item(k), t_s.item(k + 1), values.item(k + 1)
        )


def time_at(level: float, start_s: float, first: float, end_s: float, last: float) -> float:
    """When a straight line between two points is at a level, or at the nearer of its ends."""
    fraction = (level - first) / (last - first) if last != first else 0.0
    at_s = start_s + fraction * (end_s - start_s)
    return start_s if at_s < start_s else end_s if at_s > end_s else at_s
