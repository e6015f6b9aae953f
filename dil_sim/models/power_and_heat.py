"""The array, the battery and the temperatures, advanced together by Heun's method.

Panels' temperatures set their power, and what is drawn from them cools them. The battery's
temperature sets its resistance, and its loss warms it. Energy and heat are conserved to rounding.
Limits: the array's conversion loss is all at one node. Between two times of a path, a temperature
is within 0.1 K of the straight line at the middle, and within about 0.2 K throughout.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.models.battery import Pack
from dil_sim.models.battery_circuit import current_a
from dil_sim.models.solar_array import SolarArray, off_peak_fraction
from dil_sim.models.thermal_network import Network, Stepper

_HALF_CHARGED, _ROUNDING_W = 0.5, 1e-9
_CHORD_K, _SHORTEST_CUT_S = 0.1, 0.01
_SAME_ENERGY, _SAME_ROOM = 1e-4, 0.005  # fractions of the capacity, and of what is left to fill


class Flows(NamedTuple):
    """The powers, and the battery's voltage and current, at several instants.

    `clipped_w` is the surplus that even a half-charged battery could not take.
    """

    solar_w: Array
    terminal_w: Array
    stored_w: Array
    clipped_w: Array
    volts: Array
    amperes: Array


_Instant = tuple[float, float, float, float, float, float]
"""`Flows` at one instant. Steps work on plain floats, since numpy is slow on so few numbers."""
_STORED, _VOLTS, _FLOWS = 2, 4, 6


class Path(NamedTuple):
    """The state and the flows at each time, and the mean flows and heat of each step."""

    t_s: Array
    energy: list[float]
    kelvin: Array
    flows: Flows
    mean_flows: Flows
    absorbed_w: Array
    emitted_w: Array


@dataclass(frozen=True)
class Plant:
    """What is advanced. The panels, the battery and the regulator are each at a node.

    `array_v` is where the regulator holds the panels: None at their peak, and 0 at the battery's
    voltage. With `cools_panels` off, absorptivities are already net of the power that is drawn.
    """

    network: Network
    pack: Pack
    array: SolarArray
    panel_nodes: Sequence[int]
    battery_node: int = 0
    regulator_node: int = 0
    array_v: float | None = None
    cools_panels: bool = False

    @cached_property
    def _panels(self) -> list[tuple[int, float, float, float, float]]:
        """Each one's node, and its power and its peak-power voltage as lines in temperature."""
        lines = self.array.rating_w, self.array.slope_w_k, *self.array.peak_voltages
        return list(zip(self.panel_nodes, *(each.tolist() for each in lines), strict=True))

    @cached_property
    def _half_charged_v(self) -> float:
        return self.pack.circuit.curve.open_circuit_v(_HALF_CHARGED * self.pack.circuit.full)

    def panels_w(
        self, light: Sequence[float], kelvin: Sequence[float], battery_v: float
    ) -> tuple[float, list[tuple[int, float]]]:
        """The power that the array could give the bus: in all, and by each lit panel's node."""
        if not any(light):
            return 0.0, []
        total_w, found, panels, off_peak = 0.0, [], self._panels, self.array_v is not None
        for k, lit in enumerate(light):
            if lit > 0.0:
                node, rating_w, slope_w_k, peak_v, slope_v_k = panels[k]
                power_w = lit * (rating_w + slope_w_k * kelvin[node])
                if off_peak:
                    peak_v = max(peak_v + slope_v_k * kelvin[node], 1e-3)
                    power_w *= off_peak_fraction((self.array_v or battery_v) / peak_v)
                if power_w > 0.0:
                    total_w += power_w
                    found.append((node, power_w))
        return total_w, found

    def flows(
        self, solar_w: float, load_w: float, energy: float, kelvin: float, most_stored_w: float
    ) -> _Instant:
        """What the battery takes of a surplus, or gives toward a deficit."""
        capacity_j, charging, discharging, limit_w, _, circuit = self.pack
        if not capacity_j:
            return solar_w, 0.0, 0.0, 0.0, 0.0, 0.0
        open_v, ohm = circuit.curve.open_circuit_v(energy), circuit.resistance_at(kelvin)
        if (surplus_w := solar_w - load_w) <= 0.0:
            amperes = current_a(surplus_w / discharging, open_v, ohm)
            return solar_w, surplus_w, open_v * amperes, 0.0, open_v + amperes * ohm, amperes
        if kelvin < circuit.min_charge_k:
            return solar_w, 0.0, 0.0, surplus_w, open_v, 0.0
        offered_w = (surplus_w if surplus_w < limit_w else limit_w) * charging
        amperes = circuit.charging_a(offered_w, open_v, ohm)
        if open_v * amperes > most_stored_w:
            amperes = most_stored_w / open_v if most_stored_w > 0 else 0.0
        volts = open_v + amperes * ohm
        terminal_w, clipped_w = volts * amperes / charging, 0.0
        if terminal_w < surplus_w - _ROUNDING_W:
            low_v = open_v if open_v < self._half_charged_v else self._half_charged_v
            low_a = circuit.charging_a(offered_w, low_v, ohm)
            if (low_w := (low_v + low_a * ohm) * low_a / charging) < surplus_w - _ROUNDING_W:
                clipped_w = surplus_w - max(low_w, terminal_w)
        return solar_w, terminal_w, open_v * amperes, clipped_w, volts, amperes

    def heat_w(
        self,
        given_w: list[float],
        dissipated_w: Sequence[float],
        load_w: float,
        panels_w: Sequence[tuple[int, float]],
        flows: _Instant,
    ) -> list[float]:
        """The heat put into each node, of which `given_w` is what it absorbs and dissipates."""
        solar_w, terminal_w, stored_w, _, _, _ = flows
        heat_w, used_w = given_w.copy(), load_w + terminal_w
        if self.cools_panels and panels_w and used_w > 0.0:
            used_w = used_w if used_w < solar_w else solar_w
            drawn_w = used_w / self.array.to_bus
            fraction = drawn_w / solar_w
            for node, power_w in panels_w:
                left_w = heat_w[node] - power_w * fraction
                # A rating that its area could never give must not cool a panel to nothing.
                heat_w[node] = left_w if left_w > dissipated_w[node] else dissipated_w[node]
            heat_w[self.regulator_node] += drawn_w - used_w
        heat_w[self.battery_node] += terminal_w - stored_w
        return heat_w


_Knot = tuple[float, list[float], list[float]]
"""A time, the light on each panel, and the heat that each node absorbs and dissipates."""


def advance(
    plant: Plant,
    energy: float,
    kelvin: Array,
    t_s: Array,
    light: Array,
    absorbed_w: Array,
    dissipated_w: list[float],
) -> Path:
    """The path from a fraction of full energy and the nodes' temperatures, at a steady load.

    `light` on each panel and the heat `absorbed_w` by each node have a row for each of `t_s`.
    `dissipated_w` is the load, by node. Stopping the loads is for the caller.

    The path is read as straight between its times, so a step is halved where a temperature bends,
    as a light node's does at dawn or when its load changes.
    """
    knots = list(
        zip(t_s.tolist(), light.tolist(), (absorbed_w + dissipated_w).tolist(), strict=True)
    )
    stepper = Stepper(plant.network, kelvin)
    times_s, energies, stages = _stepped(plant, stepper, energy, knots, dissipated_w)
    # The flows at each step's start and end, and those at the last end again.
    flows = np.fromiter(stages + stages[-_FLOWS:], float).reshape(-1, _FLOWS).T
    mean_flows = (flows[:, :-1:2] + flows[:, 1::2]) * 0.5
    total_w = np.add.reduce(absorbed_w, axis=1)
    if len(times_s) > len(t_s):
        t_s, total_w = np.array(times_s), np.interp(times_s, t_s, total_w)
    kelvin, emitted_w = stepper.path()
    means_w = ((each[1:] + each[:-1]) * 0.5 for each in (total_w, emitted_w))
    return Path(t_s, energies, kelvin, _rows(flows[:, ::2]), _rows(mean_flows), *means_w)


def _rows(flows: Array) -> Flows:
    return Flows(flows[0], flows[1], flows[2], flows[3], flows[4], flows[5])


def _stepped(
    plant: Plant, stepper: Stepper, energy: float, knots: list[_Knot], dissipated_w: list[float]
) -> tuple[list[float], list[float], list[float]]:
    """The times, the energy at each, and the flows at the start and the end of each step."""
    node, load_w, longest_s = plant.battery_node, sum(dissipated_w), plant.network.longest_step_s
    capacity_j, full = plant.pack.capacity_j or 1.0, plant.pack.circuit.full
    here, pending = knots[0], knots[:0:-1]
    solar_w, panels_w = _first_power(plant, here[1], stepper.now_k.tolist(), energy, load_w)
    times_s, energies, stages = [here[0]], [energy], list[float]()
    first: _Instant | None = None
    while pending:
        then_s, light, given_w = pending[-1]
        step_s = then_s - here[0] or 1e-9
        if step_s > longest_s * (1 + 1e-9):
            pending.append(_between(here, pending[-1], 1 / math.ceil(step_s / longest_s)))
            continue
        per_w = step_s / capacity_j
        room_w = (full - energy) / per_w if energy < full else 0.0
        if first is None or first[_STORED] > room_w:
            first = plant.flows(solar_w, load_w, energy, stepper.now_k.item(node), room_w)
            stepper.start(plant.heat_w(here[2], dissipated_w, load_w, panels_w, first))
        kelvin, ahead = stepper.predict(step_s), energy + first[_STORED] * per_w
        then_w, then_panels_w = plant.panels_w(light, kelvin, first[_VOLTS])
        last = plant.flows(then_w, load_w, ahead, kelvin[node], 2.0 * room_w - first[_STORED])
        bend_k = stepper.correct(plant.heat_w(given_w, dissipated_w, load_w, then_panels_w, last))
        if bend_k > _CHORD_K and step_s > _SHORTEST_CUT_S:
            pending.append(_between(here, pending[-1], 0.5))
            first = None
            continue
        stepper.accept()
        energy += (first[_STORED] + last[_STORED]) * per_w / 2.0
        here, solar_w, panels_w = pending.pop(), then_w, then_panels_w
        times_s.append(then_s)
        energies.append(energy)
        stages += first + last
        # The flows at a step's end start the next, if the energy that they took was near enough.
        missed = abs(ahead - energy)
        is_same = missed <= _SAME_ENERGY and missed <= _SAME_ROOM * (full - energy) + 1e-12
        first = last if is_same else None
    return times_s, energies, stages


def _first_power(
    plant: Plant, light: list[float], kelvin: list[float], energy: float, load_w: float
) -> tuple[float, list[tuple[int, float]]]:
    found = plant.panels_w(light, kelvin, plant.pack.circuit.curve.open_circuit_v(energy))
    if plant.array_v == 0:  # the battery's voltage and the array's power set each other
        flows = plant.flows(found[0], load_w, energy, kelvin[plant.battery_node], math.inf)
        return plant.panels_w(light, kelvin, flows[_VOLTS])
    return found


def _between(first: _Knot, last: _Knot, fraction: float) -> _Knot:
    light, heat_w = (
        [a + fraction * (b - a) for a, b in zip(*ends, strict=True)]
        for ends in ((first[1], last[1]), (first[2], last[2]))
    )
    return first[0] + fraction * (last[0] - first[0]), light, heat_w
