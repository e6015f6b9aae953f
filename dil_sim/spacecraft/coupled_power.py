"""The power system of a design whose battery, array and temperatures act on each other."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations import CHANNELS, Variable
from dil_sim.declarations.units import FRACTION, J_PER_WH
from dil_sim.engine.forecasts import Forecast
from dil_sim.engine.traces import Curve, Steps
from dil_sim.environment.pointing import Slew
from dil_sim.inputs.mission.network_checks import node_names
from dil_sim.inputs.schema.parts import Eps, SolarPanel
from dil_sim.inputs.schema.thermal import BATTERY, INTERIOR
from dil_sim.models import power_and_heat
from dil_sim.models.battery_circuit import VoltageCurve
from dil_sim.models.power_and_heat import Flows, Plant
from dil_sim.models.thermal_network import Network
from dil_sim.spacecraft.pack import working_pack
from dil_sim.spacecraft.power import PowerSystem
from dil_sim.spacecraft.protection import Breaker
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.subsystem import History
from dil_sim.spacecraft.thermal import NodeRecord, add_thermostats, load_nodes, single_node

_FEWEST_CELLS, _MOST_CELLS, _SETUP_CELLS = 6, 120, 8
_MOST_REMEMBERED = 256
_SPARE_W = 1e-6


class At:
    """The components of the state. The nodes' temperatures come last.

    Those from `VOLTS` to `DRAW` follow the load and the light at once. `DRAW` is the greatest
    fraction in use of the battery's and the EPS's limits.
    """

    SOC, INTERIOR, BATTERY, COLDEST_PANEL, HOTTEST_PANEL = range(5)
    VOLTS, AMPERES, SOLAR, HARVESTED, DRAW = range(5, 10)
    ENERGY, NODES = 10, 11


_SUDDEN = slice(At.VOLTS, At.ENERGY)


class _Horizon:
    """How far to forecast, since what lies past the next change of the inputs is thrown away.

    Inputs are expected to last as long as they did the last time. Setting up a forecast costs as
    much as s cells, so n cells are cheapest in forecasts of sqrt(2 s n) each.
    """

    def __init__(self) -> None:
        self._inputs: Hashable = None
        self._since_s, self._cells = 0.0, 0
        self._lasted: dict[Hashable, tuple[float, int]] = {}

    def plan(self, inputs: Hashable, now_s: float, followed: int) -> tuple[int, float]:
        """The most cells to forecast, and a time that is far enough, after `followed` more."""
        self._cells += followed
        if inputs != self._inputs:
            if len(self._lasted) > _MOST_REMEMBERED:
                self._lasted.clear()
            self._lasted[self._inputs] = now_s - self._since_s, self._cells
            self._inputs, self._since_s, self._cells = inputs, now_s, 0
        lasted_s, cells = self._lasted.get(inputs, (0.0, 0))
        count = math.isqrt(2 * _SETUP_CELLS * max(cells, self._cells))
        until_s = self._since_s + lasted_s
        return min(max(count, _FEWEST_CELLS), _MOST_CELLS), until_s if until_s > now_s else math.inf


class CoupledPowerSystem(PowerSystem):
    """The battery's energy and every node's temperature, with what follows from them.

    A battery that has a voltage trips all loads at its cut-off, or at a draw past a limit.
    """

    channels = (
        *("battery_soc", "temperature_c", "battery_temperature_c", "panel_temperature_min_c"),
        *("panel_temperature_max_c", "battery_voltage_v", "battery_current_a", "solar_w"),
        "solar_harvested_w",
    )

    def __init__(self, state: SpacecraftState) -> None:
        spacecraft, self._names = state.spacecraft, node_names(state.spacecraft)
        self._battery_node = self._names.index(BATTERY if spacecraft.has_network else INTERIOR)
        self._load_nodes = [self._names.index(name) for name in load_nodes(state)]
        panels = [self._names.index(spacecraft.node_of(s)) for s in spacecraft.parts(SolarPanel)]
        self._panel_nodes, self._breaker = np.array(panels or [0]), Breaker(state)
        super().__init__(state, None, self._first_value(state))
        if spacecraft.has_voltage:
            low = self.detect("<=", lambda: self.pack.value.circuit.cutoff_v, At.VOLTS)
            self.add_trip(low, "the battery is at its under-voltage cut-off", self._breaker)
            over = self.detect(">", lambda: 1 + 1e-9, At.DRAW)
            self.add_trip(over, "the load is past the battery's or the EPS's limit", self._breaker)
        if spacecraft.thermal:
            add_thermostats(self, {name: At.NODES + k for k, name in enumerate(self._names)})
        self._horizon, self._inputs = _Horizon(), tuple[Any, ...]()
        self._plant = self._built_plant()
        self._output_w, self._too_cold_s = self._output_limit_w(), -math.inf

    def _output_limit_w(self) -> float:
        boards, working = self.state.spacecraft.parts(Eps), self.state.working.value
        limits_w = ((eps.output_limit or 0.0) * working[slot] for slot, eps in boards.items())
        return sum(limits_w) or math.inf

    def _first_value(self, state: SpacecraftState) -> Array:
        spacecraft, circuit = state.spacecraft, working_pack(state).circuit
        energy = circuit.curve.energy_at(spacecraft.initial.battery_soc)
        if "battery_soc" not in spacecraft.initial.model_fields_set:
            energy = circuit.full
        kelvin = [min(part.temperature for part in spacecraft.batteries.values())]
        if thermal := spacecraft.thermal:
            stated = {node.name: node.initial_temperature for node in thermal.nodes}
            kelvin = [stated.get(name) or thermal.initial_temperature for name in self._names]
        value = self._values(circuit.curve, [energy], np.array([kelvin]))
        value[0, At.VOLTS] = circuit.curve.volts[-1]  # until the first forecast knows the load
        return value[0]

    def _values(self, curve: VoltageCurve, energy: list[float], kelvin: Array) -> Array:
        """Rows of the state, without what follows the load."""
        nodes_k = kelvin.T
        values = np.zeros((At.NODES + len(nodes_k), len(energy)))
        values[At.SOC], values[At.ENERGY] = list(map(curve.soc_at, energy)), energy
        values[At.INTERIOR], values[At.BATTERY] = nodes_k[0], nodes_k[self._battery_node]
        panels_k = nodes_k.take(self._panel_nodes, axis=0)
        panels_k.sort(axis=0)
        values[At.COLDEST_PANEL], values[At.HOTTEST_PANEL] = panels_k[0], panels_k[-1]
        values[At.NODES :] = nodes_k
        return values.T

    def _built_plant(self) -> Plant:
        spacecraft, array = self.state.spacecraft, self.state.array.value
        if spacecraft.has_network:
            network = self.state.profiles.layout(array).network
        else:  # with no thermal model, a node that nothing can warm holds the battery's temperature
            capacity_j_k, emitting_m2 = (
                single_node(self.state) if spacecraft.thermal else (1e30, 0.0)
            )
            unlinked = np.zeros((1, 1))
            network = Network(np.array([capacity_j_k]), unlinked, unlinked, np.array([emitting_m2]))
        board = next(iter(spacecraft.parts(Eps)), None)
        return Plant(
            network,
            self.pack.value,
            array,
            [self._names.index(spacecraft.node_of(panel.slot)) for panel in array.panels],
            self._battery_node,
            self._names.index(spacecraft.node_of(board)) if board else 0,
            (spacecraft.regulator.array_voltage or 0.0) if spacecraft.regulator else None,
            cools_panels=spacecraft.has_network,
        )

    def threshold(self, variable: Variable, value: float) -> float:
        found = super().threshold(variable, value)
        is_energy = variable.channel.name == "battery_soc" and variable.unit is not FRACTION
        return self.pack.value.circuit.curve.soc_at(found) if is_energy and found < 1 else found

    def _lose_capacity(self) -> None:
        value = self.value.copy()
        value[[At.SOC, At.ENERGY]] *= bool(self.capacity)
        self.jump(value)

    def predict(self) -> Forecast:
        state = self.state
        if self._damaged:
            self._output_w = self._output_limit_w()
        self._take_damage()
        if self._plant.pack is not self.pack.value or self._plant.array is not state.array.value:
            self._plant = self._built_plant()
        loads_w = [load.power_w.value for load in state.loads]
        self.load_w.set(load_w := sum(loads_w), self)
        t_s, light, absorbed_w = self._knots_ahead(load_w)
        dissipated_w = np.bincount(self._load_nodes, loads_w, len(self._names)).tolist()
        first = self.value.item(At.ENERGY), self.value[At.NODES :]
        path = power_and_heat.advance(self._plant, *first, t_s, light, absorbed_w, dissipated_w)
        values = self._values(self.pack.value.circuit.curve, path.energy, path.kelvin)
        values.T[_SUDDEN] = self._sudden(path.flows, load_w)
        if (inputs := (load_w, self._output_w, state.law.value, id(self._plant))) != self._inputs:
            self._inputs, value = inputs, self.value.copy()
            value[_SUDDEN] = values[0, _SUDDEN]
            self.jump(value, range(At.VOLTS, At.ENERGY))
        values[0] = self.value
        return Forecast(path.t_s, values, (*path.mean_flows[:4], path.absorbed_w, path.emitted_w))

    def _knots_ahead(self, load_w: float) -> list[Array]:
        now_s, law = self.env.now, self.state.law.value
        assert isinstance(self.forecast, Forecast)
        followed = int(self.forecast.t_s.searchsorted(now_s))
        inputs = load_w, isinstance(law, Slew), law.name
        count, until_s = self._horizon.plan(inputs, now_s, followed)
        tables = self.state.profile().knots_ahead(now_s, count)
        last = tables[0].searchsorted(until_s)
        return [each[: last + 1] for each in tables]

    def _sudden(self, flows: Flows, load_w: float) -> tuple[Array, ...]:
        used_w = np.minimum(load_w + flows.terminal_w, flows.solar_w)
        draw = flows.terminal_w / -max(self.pack.value.discharge_limit_w, 1e-30)
        harvested_w = np.maximum(used_w, 0.0) / (self._plant.array.to_bus or 1.0)
        draw = np.maximum(draw, load_w / self._output_w)
        return flows.volts, flows.amperes, flows.solar_w, harvested_w, draw

    def _is_shut_out(self) -> bool:
        return self._too_cold_s >= self.end_s - self.state.satellite.period_s

    def history(self, now_s: float) -> History:
        t_s, values, (*powers_w, absorbed_w, emitted_w) = self.flush_history(now_s)
        spacecraft, soc = self.state.spacecraft, values[:, At.SOC]
        traces = self._traces(t_s, soc, *powers_w)
        # Where less charge would have let more in, the battery is as full as its charger allows.
        has_spare = traces["solar_unused_w"].value - traces["solar_clipped_w"].value > _SPARE_W
        self._last_full_s = t_s[1:][has_spare].max(initial=self._last_full_s)
        is_too_cold = values[:, At.BATTERY] < self.pack.value.circuit.min_charge_k
        self._too_cold_s = t_s[is_too_cold].max(initial=self._too_cold_s)
        curves = {
            name: Curve(t_s, CHANNELS[name].unit.from_si(values[:, k]))
            for k, name in enumerate(self.channels)
            if CHANNELS[name].is_modelled(spacecraft)
        }
        capacity_wh = self.pack.sample(t_s, lambda pack: pack.capacity_j / J_PER_WH)
        traces["battery_wh"] = Curve(t_s, values[:, At.ENERGY] * capacity_wh)
        if spacecraft.has_network:
            traces |= {
                "heat_absorbed_w": Steps(t_s, absorbed_w),
                "heat_emitted_w": Steps(t_s, emitted_w),
            }
        self.nodes = NodeRecord(t_s, values[:, At.NODES :], self._plant.network.capacity_j_k)
        return History(traces | curves, [t for each in curves.values() for t in each.extremes_s()])
