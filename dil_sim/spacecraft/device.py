"""What radios and payloads have in common: they ask to work, and the task scheduler answers."""

from enum import IntEnum
from typing import Any, NamedTuple

from dil_sim.declarations.pointing import Vector
from dil_sim.engine.signal import Signal
from dil_sim.inputs.schema.conops import Mode
from dil_sim.inputs.schema.pointing import TaskPointing
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.subsystem import Subsystem


class Grant(IntEnum):
    NO = 0
    GET_READY = 1
    GO = 2


class Opportunity(NamedTuple):
    """A span in which there is work, and the point to track for it, if there is one.

    `pointing` is that of an activity's step. Other work takes its task's.
    """

    start_s: float
    end_s: float
    aim_itrs_m: Vector | None
    pointing: TaskPointing | None = None
    axis: Vector | None = None  # what to turn to that point, if not the device's `boresight`


class Performer(Subsystem):
    """What the task scheduler grants work to: a radio, a payload or an activity."""

    task: str

    def __init__(self, state: SpacecraftState, boresight: Vector) -> None:
        super().__init__(state)
        self.boresight = boresight
        self.request: Signal[Opportunity | None] = self.signal(None)
        self.grant = Signal(state.env, Grant.NO)  # the task scheduler's

    def upcoming(self) -> Opportunity | None:
        """The next opportunity that has not begun, for a slew to start ahead of."""
        raise NotImplementedError

    def used_in(self, mode: Mode) -> bool:
        return mode.task(self.task) is not None


class Device(Performer):
    """The process of one radio or payload slot. `active` is true while it works."""

    def __init__(self, state: SpacecraftState, slot: str, at_rest: Any) -> None:
        fitted = state.spacecraft.bill_of_materials[slot]
        super().__init__(state, fitted.direction)
        self.slot, self.active = slot, self.signal(at_rest)
        power = fitted.part.power
        self._idle_w, self._active_w = (power.idle, power.active) if power else (0.0, 0.0)
        self._bus_factor = state.spacecraft.bus_factor(slot)
        self.load_w = self.add_load(slot, fitted.part.default_subsystem, self.active)
        self._take_state()
        signals: list[Signal[Any]] = [state.part_states, state.part_powers_w, state.working]
        for signal in signals:
            signal.listeners.append(self._take_state)
            signal.listeners.append(self.on_change)
        self.grant.listeners.append(self.on_grant)

    def _take_state(self) -> None:
        state, slot = self.state, self.slot
        switched, self.count = state.part_states.value[slot], state.working.value[slot]
        self.is_on, self._is_off = switched == "on", switched == "off"
        self._stepped_w = state.part_powers_w.value.get(slot)

    def on_change(self) -> None:
        self.wake()

    def on_grant(self) -> None:
        self.wake()

    def used_in(self, mode: Mode) -> bool:
        task = mode.task(self.task)
        return task is not None and (task.parts is None or self.slot in task.parts)

    def draw(self, active_fraction: float) -> None:
        power_w = 0.0
        if not self._is_off:
            power_w = self._idle_w * (1 - active_fraction) + self._active_w * active_fraction
        if (stepped_w := self._stepped_w) is not None:
            power_w = max(stepped_w, power_w) if self.active.value else stepped_w
        self.load_w.set(power_w * self.count * self._bus_factor, self)
