"""Holding an attitude, and slewing from one to the next.

Limits: a slew is timed for the largest principal inertia, and for the momentum that the wheels have
left in their fullest direction.
"""

import math
from collections.abc import Callable, Hashable, Iterator
from typing import TypeVar

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations.base import Metrics
from dil_sim.declarations.pointing import TUMBLE, PointingLaw
from dil_sim.declarations.subsystems.adcs import QUATERNION
from dil_sim.environment.geometry import Memo
from dil_sim.environment.pointing import Slew, attitude
from dil_sim.inputs.schema.parts import Adcs
from dil_sim.models.attitude import quaternions, slew_rate_rad_s, slew_time_s, turn_angle_rad
from dil_sim.spacecraft.momentum import Wheels
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.subsystem import (
    Activity,
    Measured,
    Rank,
    Subsystem,
)

T = TypeVar("T")

_SAME_ATTITUDE_RAD = 1e-3
_REFINEMENTS = 4
_FILL_STEP = 0.01  # so that a planned slew keeps its length while the wheels hardly change
_GUARD_S = 1.0  # the goal moves during the turn, so a planned slew starts this much early


class AttitudeControl(Subsystem):
    """The attitude in force. With neither `torque` nor `max_slew_rate`, every turn is instant."""

    rank = Rank.ATTITUDE

    def __init__(self, state: SpacecraftState, wheels: Wheels) -> None:
        super().__init__(state)
        self.own(state.law)
        self.goal, self._wheels, self._plans = TUMBLE, wheels, Memo(6)
        parts = state.spacecraft.parts(Adcs)
        with_wheels = [slot for slot, part in parts.items() if part.momentum_capacity]
        self._actuators = with_wheels or list(parts)
        inertia = float(state.body.inertia_kg_m2.max())
        torque, max_rate = state.attitude_rating("torque"), state.attitude_rating("max_slew_rate")
        capacity = state.attitude_rating("momentum_capacity")
        self.takes_time = bool((torque and inertia) or max_rate)
        self._acceleration = torque / inertia if torque and inertia else math.inf
        self._allowed_rate = max_rate or math.inf
        self._empty_rate = capacity / inertia if capacity and inertia else math.inf
        self._settling_s = state.attitude_rating("settling_time") or 0.0
        self._rated = (
            math.nan,
            wheels.forecast,
            math.inf,
        )  # the last `_max_rate`, and what it rests on

    @property
    def _max_rate(self) -> float:
        now_s, wheels = self.env.now, self._wheels
        if now_s != self._rated[0] or wheels.forecast is not self._rated[1]:
            fill = float(wheels.at(now_s)) / wheels.capacity
            left = max(1 - round(fill / _FILL_STEP) * _FILL_STEP, _FILL_STEP)
            self._rated = now_s, wheels.forecast, min(self._allowed_rate, self._empty_rate * left)
        return self._rated[2]

    def uncontrolled(self, wanted: PointingLaw) -> PointingLaw | None:
        """The attitude that the body takes if it cannot be steered: a magnet's, or a tumble."""
        state = self.state
        if self.in_control and not state.saturated.value:
            return None
        return wanted if state.body.magnet_holds(wanted) and not state.tumbling.value else TUMBLE

    @property
    def in_control(self) -> bool:
        state = self.state
        if state.tumbling.value or state.brown_out.value:
            return False
        return not self._actuators or any(
            state.part_states.value[s] != "off" for s in self._actuators
        )

    @property
    def settled(self) -> bool:
        return isinstance(self.state.law.value, PointingLaw)

    def turn_s(self, angle_rad: float) -> float:
        if angle_rad < _SAME_ATTITUDE_RAD:
            return 0.0
        return slew_time_s(angle_rad, self._acceleration, self._max_rate) + self._settling_s

    def lead_s(self, held: PointingLaw, goal: PointingLaw, arrive_s: float) -> float:
        """How long before `arrive_s` to leave `held`, to be on `goal` in time."""
        return self._kept(self._lead_s, held, goal, arrive_s)

    def expect(self, held: PointingLaw, goal: PointingLaw, arrive_s: float, end_s: float) -> None:
        """Plan a later slew now, so that its profile can be found with that of the next."""
        if goal.tracks and (start_s := arrive_s - self.lead_s(held, goal, arrive_s)) > self.env.now:
            slew = self._kept(self._plan, held, goal, start_s)
            self.state.profiles.expected = (slew, end_s) if slew else None

    def point(self, goal: PointingLaw) -> None:
        """Start for `goal` from wherever the body is now. A run begins on its first goal."""
        if goal == self.goal:
            return
        self.goal, now_s, slew = goal, self.env.now, None
        if self.takes_time and now_s > 0:
            slew = self._kept(self._plan, self.state.law.value, goal, now_s)
        self.state.law.set(slew or goal, self)
        self.set_alarm(slew.end_s if slew else math.inf)

    def _kept(self, find: Callable[..., T], *arguments: Hashable) -> T:
        """A plan holds for as long as the array and the fastest slew rate stay the same."""
        key = find, arguments, self.state.array.value, self._max_rate
        return self._plans.get(key, lambda: find(*arguments))

    def _lead_s(self, held: PointingLaw, goal: PointingLaw, arrive_s: float) -> float:
        profiles, array = self.state.profiles, self.state.array.value
        if (last := profiles.attitude(arrive_s, goal, array)) is None:
            return 0.0
        lead_s = 0.0
        for _ in range(_REFINEMENTS):
            first = profiles.attitude(max(arrive_s - lead_s, 0.0), held, array)
            lead_s = self.turn_s(turn_angle_rad(first, last)) + _GUARD_S
        return lead_s

    def _plan(self, held: PointingLaw | Slew, goal: PointingLaw, start_s: float) -> Slew | None:
        profiles, array = self.state.profiles, self.state.array.value
        first = profiles.attitude(start_s, held, array)
        duration_s = 0.0
        for _ in range(_REFINEMENTS):
            last = profiles.attitude(start_s + duration_s, goal, array)
            if last is None or not (duration_s := self.turn_s(turn_angle_rad(first, last))):
                return None
        assert last is not None
        rate = slew_rate_rad_s(turn_angle_rad(first, last), self._acceleration, self._max_rate)
        ramp_s = rate / self._acceleration
        return Slew(start_s, start_s + duration_s, first, last, goal, rate, ramp_s)

    def step(self) -> None:
        law = self.state.law.value
        if isinstance(law, Slew) and self.env.now >= law.end_s:
            self.state.law.set(self.goal, self)

    def quaternions(self, t_s: Array) -> dict[str, Array]:
        """The attitude at sorted times, by channel; NaN in a tumble."""
        state, found = self.state, np.full((len(t_s), 4), np.nan)
        laws, index = state.law.steps_at(t_s)
        for k in np.unique(index):
            rows = slice(*index.searchsorted([k, k + 1]))
            samples, array = state.profiles.sampled(t_s[rows]), state.array.at(t_s[rows][0])
            if (poses := attitude(laws[k], samples, state.body, array)) is not None:
                found[rows] = quaternions(poses)
        return dict(zip(QUATERNION, found.T.copy(), strict=True))

    def activities(self) -> Iterator[Activity]:
        spans = self.state.law.spans(self.end_s)
        return (
            ("slew", law.name, start, end) for start, end, law in spans if isinstance(law, Slew)
        )

    def metrics(self, recorded: Metrics) -> Measured:
        slews_s = [end_s - start_s for _, _, start_s, end_s in self.activities()]
        return {"slews": len(slews_s), "slew_s": sum(slews_s)}
