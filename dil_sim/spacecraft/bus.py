"""The power bus: each part's state, and the power of those with no process of their own."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations.subsystems.power import LOAD_GROUPS
from dil_sim.engine.signal import Signal
from dil_sim.environment.pointing import Slew
from dil_sim.inputs.schema.activities import SWITCHED
from dil_sim.inputs.schema.parts import Adcs, EnergyStore, Payload, Radio
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.subsystem import (
    Activity,
    History,
    Rank,
    Subsystem,
)

HEATER = "heater"


class Bus(Subsystem):
    """The parts' states and steady loads, the heaters, and the housekeeping telemetry."""

    rank = Rank.BUS

    def __init__(self, state: SpacecraftState) -> None:
        super().__init__(state)
        self.own(state.part_states, state.part_powers_w)
        spacecraft = state.spacecraft
        self._parts = [
            (
                name,
                slot.part,
                spacecraft.bus_factor(name),
                self.add_load(name, slot.part.default_subsystem),
            )
            for name, slot in spacecraft.bill_of_materials.items()
            if slot.count
            and not isinstance(slot.part, Radio | Payload)
            and (slot.part.power or slot.part.power_states or isinstance(slot.part, Adcs))
        ]
        self._heaters = {
            slot: pack.heater_power * spacecraft.growth(pack)
            for slot, pack in spacecraft.parts(EnergyStore).items()
            if pack.heater_power
        }
        if self._heaters:
            self._heater_w = self.add_load(HEATER, "thermal")
            state.heating.listeners.append(self._draw_heaters)
        heaters = spacecraft.thermal.heaters if spacecraft.thermal else ()
        self._own_heaters = [(each, self.add_load(each.name, "thermal")) for each in heaters]
        for thermostat in state.heaters.values():
            thermostat.listeners.append(self._draw_heaters)
        if housekeeping := spacecraft.housekeeping:
            self._telemetry = self.add_source(housekeeping.queue or spacecraft.queues[0].name)
        self._heating_w = 0.0
        self._may_switch = True  # many steps are for a turn alone
        orders: list[Signal[Any]] = [state.mode, state.commands, state.working, state.brown_out]
        for signal in (*orders, *state.steps.values(), *state.tripped.values()):
            signal.listeners.append(self._on_order)
        self.listen(state.law, state.dumping, state.detumbling)

    def _on_order(self) -> None:
        self._may_switch = True
        self.wake()

    def step(self) -> None:
        if self._may_switch:
            self._may_switch = False
            self.state.part_states.set(states := self._states(), self)
            self.state.part_powers_w.set(self._stepped_w(states), self)
            working = self.state.working.value
            on = [w * working[slot] for slot, w in self._heaters.items() if states[slot] != "off"]
            self._heating_w = sum(on)
        self._draw_parts()
        self._draw_heaters()

    def _draw_parts(self) -> None:
        state, stepped_w = self.state, self.state.part_powers_w.value
        working, states = state.working.value, state.part_states.value
        slewing = isinstance(state.law.value, Slew)
        torquing = state.dumping.value or state.detumbling.value
        for slot, part, factor, load_w in self._parts:
            switched, power_w = states[slot], 0.0
            if part.power and switched != "off":
                power_w = part.power.active if switched == "on" else part.idle_w
            power_w = stepped_w.get(slot, power_w)
            if isinstance(part, Adcs) and switched != "off":
                power_w += part.slew_power * slewing + part.torquer_power * torquing
            load_w.set(power_w * working[slot] * factor, self)
        if housekeeping := state.spacecraft.housekeeping:
            self._telemetry.set(housekeeping.data_rate / 8 * state.computer_runs(), self)

    def _draw_heaters(self) -> None:
        state = self.state
        if self._heaters:
            self._heater_w.set(self._heating_w * state.heating.value, self)
        for heater, load_w in self._own_heaters:
            is_on = state.heaters[heater.name].value and not state.brown_out.value
            load_w.set(heater.power * is_on, self)

    def _stepped(self) -> list[tuple[str, str]]:
        """The part states that steps ask for. Where two name one part, the more awake is last."""
        steps = (each.value for each in self.state.steps.values())
        asked = [item for step in steps if step for item in step.parts.items()]
        return sorted(asked, key=lambda item: {"off": 0, "idle": 1}.get(item[1], 2))

    def _stepped_w(self, states: dict[str, str]) -> dict[str, float]:
        """The draw of one of each part that a step puts to work."""
        bill, found = self.state.spacecraft.bill_of_materials, dict[str, float]()
        for slot, asked in self._stepped():
            if asked not in SWITCHED and states[slot] == "on":
                found[slot] = max(found.get(slot, 0.0), bill[slot].part.working_w(asked))
        return found

    def _states(self) -> dict[str, str]:
        state = self.state
        ordered: dict[str, str] = dict(state.mode.value.parts)
        ordered |= {slot: to if to in SWITCHED else "on" for slot, to in self._stepped()}
        for command in state.commands.value:
            ordered |= command.parts
        if tripped := [rail for rail, is_open in state.tripped.items() if is_open.value]:
            slots = state.spacecraft.bill_of_materials.items()
            ordered |= {name: "off" for name, slot in slots if slot.part.rail in tripped}
        dark = state.brown_out.value
        return {
            slot: ordered.get(slot, "on") if count and not dark else "off"
            for slot, count in state.working.value.items()
        }

    def history(self, now_s: float) -> History:
        return History({f"load_{group}_w": partial(self._group_w, group) for group in LOAD_GROUPS})

    def _group_w(self, group: str, t_s: Array) -> Array:
        loads = (load.power_w.sample(t_s) for load in self.state.loads if load.group == group)
        return sum(loads, np.zeros(len(t_s)))

    def activities(self) -> Iterator[Activity]:
        if self._heaters and self.state.spacecraft.thermal:
            yield from self.intervals("heater", HEATER, self._heater_w)
        for heater, load_w in self._own_heaters:
            yield from self.intervals("heater", heater.name, load_w)
