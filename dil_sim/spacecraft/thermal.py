"""The single thermal node, and the heaters' thermostats.

Every watt that is drawn, RF included, stays on board.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations.units import CELSIUS
from dil_sim.engine.forecasts import Forecast
from dil_sim.engine.signal import Signal
from dil_sim.engine.traces import Curve
from dil_sim.inputs.schema.thermal import BATTERY, INTERIOR, Heater, Thermal
from dil_sim.models.thermal import ALUMINIUM_J_KG_K, node_temperatures_k
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.subsystem import History, Rank, StateSubsystem

NODE_CELLS_AHEAD = 80


class NodeRecord(NamedTuple):
    """The latest stretch of the temperatures, with a column for each node."""

    t_s: Array
    kelvin: Array
    capacity_j_k: Array


def single_node(state: SpacecraftState) -> tuple[float, float]:
    """The whole spacecraft's heat capacity, and its emissivity times its area."""
    spec, body = state.spacecraft.thermal, state.body
    assert spec and spec.emissivity
    emitting_m2 = spec.emissivity * 2 * float(body.face_area_m2.sum())
    return spec.heat_capacity or body.mass_kg * ALUMINIUM_J_KG_K, emitting_m2


def load_nodes(state: SpacecraftState) -> Iterator[str]:
    """The node that each load heats. Its converter's loss goes with it."""
    spacecraft = state.spacecraft
    heaters = {h.name: h.node for h in spacecraft.thermal.heaters} if spacecraft.thermal else {}
    for load in state.loads:
        if load.group == "thermal":
            yield heaters.get(load.name, BATTERY if spacecraft.has_network else INTERIOR)
        else:
            is_part = load.name in spacecraft.bill_of_materials
            yield spacecraft.node_of(load.name) if is_part else INTERIOR


def add_thermostats(owner: StateSubsystem, components: Mapping[str, int]) -> None:
    """Have a state switch every heater. `components` says where each node's temperature is."""
    state, spec = owner.state, owner.state.spacecraft.thermal
    assert spec
    _thermostat(owner, state.heating, spec, components.get(BATTERY, components[INTERIOR]))
    for each in spec.heaters:
        _thermostat(owner, state.heaters[each.name], each, components[each.sensor or each.node])


def _thermostat(owner: StateSubsystem, on: Signal[bool], spec: Heater | Thermal, k: int) -> None:
    cold = owner.detect("<=", lambda: spec.heater_on, k)
    warm = owner.detect(">=", lambda: spec.heater_off, k)

    def switch() -> None:
        if cold.value or warm.value:
            on.set(cold.value, owner)

    owner.own(on)
    for signal in (cold, warm):
        signal.listeners.append(switch)
    switch()


class ThermalNode(StateSubsystem):
    """The temperature in kelvin, of a design whose battery does not depend on it."""

    rank, channels = Rank.THERMAL, ("temperature_c",)

    def __init__(self, state: SpacecraftState) -> None:
        assert state.spacecraft.thermal
        super().__init__(state, state.spacecraft.thermal.initial_temperature)
        self._node = single_node(state)
        self.on_forecast: list[Callable[[], None]] = []
        add_thermostats(self, {INTERIOR: 0})
        self.listen(state.law, *(load.power_w for load in state.loads))

    def predict(self) -> Forecast:
        profile = self.state.profile()
        t_s, cells = profile.ahead(self.env.now, NODE_CELLS_AHEAD)
        heat_w = profile.heat_mean_w[cells] + self.state.load_w()
        for listener in self.on_forecast:
            listener()
        return Forecast(t_s, node_temperatures_k(self.value, t_s, heat_w, *self._node))

    def history(self, now_s: float) -> History:
        self.recorded_k = t_s, kelvin = Curve(*self.flush_history(now_s)[:2])
        self.nodes = NodeRecord(t_s, kelvin[:, None], np.array(self._node[:1]))
        celsius = Curve(t_s, CELSIUS.from_si(kelvin))
        return History({"temperature_c": celsius}, self.recorded_k.extremes_s())
