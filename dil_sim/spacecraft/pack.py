"""The batteries that work, as one pack, after fade and damage."""

import math
from collections.abc import Mapping
from typing import Any

from dil_sim.inputs.schema.parts import EnergyStore
from dil_sim.models import battery
from dil_sim.models.battery_circuit import COLD_RESISTANCE_FACTOR, Circuit, VoltageCurve
from dil_sim.spacecraft.state import SpacecraftState


def working_pack(state: SpacecraftState) -> battery.Pack:
    batteries, working = state.spacecraft.batteries, state.working.value
    packs = [
        battery.Pack(
            (part.capacity or 0.0) * count * _remaining_fraction(part, state),
            part.charge_efficiency,
            part.discharge_efficiency,
            math.inf if part.charge_limit is None else part.charge_limit * count,
            math.inf if part.discharge_limit is None else part.discharge_limit * count,
        )
        for slot, part in batteries.items()
        if (count := working[slot])
    ]
    whole = battery.in_parallel(packs)
    whole = whole._replace(capacity_j=whole.capacity_j * state.battery_health.value)
    if state.spacecraft.has_voltage:
        return whole._replace(circuit=_circuit(batteries, working))
    return whole


def _remaining_fraction(part: EnergyStore, state: SpacecraftState) -> float:
    calendar = battery.remaining_fraction(part.fade, state.mission.spec.age)
    if not part.cycle_fade:
        return calendar
    cycles = estimated_cycles(state) if part.full_cycles is None else part.full_cycles
    return calendar * battery.remaining_after_cycles(part.cycle_fade, cycles)


def estimated_cycles(state: SpacecraftState) -> float:
    """The full cycles before the run, from the default mode's steady load in eclipse."""
    spacecraft, load_w = state.spacecraft, state.spacecraft.steady_load_w
    new_j = sum((p.capacity or 0) * spacecraft.count(s) for s, p in spacecraft.batteries.items())
    return (
        load_w * state.mission.spec.age * state.geometry.eclipses.duration_s / state.end_s / new_j
    )


def _circuit(batteries: Mapping[str, EnergyStore], working: Mapping[str, int]) -> Circuit:
    """Packs in parallel add their conductances and currents. The tightest setting binds."""
    fitted = [(part, working[slot]) for slot, part in batteries.items() if working[slot]]
    parts = [part for part, _ in fitted] or list(batteries.values())
    series = parts[0].series or 1
    curve = VoltageCurve.of([(soc, volts * series) for soc, volts in parts[0].cell_curve])
    charge_v = series * min(part.charge_v for part in parts)
    ceiling = curve.energy_at(min(part.charge_ceiling for part in parts))

    def most(key: str, default: float) -> Any:
        return max(getattr(part, key) or default for part in parts)

    siemens = sum(count / max(part.resistance_ohm, 1e-9) for part, count in fitted)
    return Circuit(
        curve,
        1 / siemens if siemens else 0.0,
        most("cold_resistance_factor", COLD_RESISTANCE_FACTOR),
        charge_v,
        sum(math.inf if p.charge_current is None else p.charge_current * n for p, n in fitted),
        max(series * most("cutoff_v", 0.0), curve.volts[-1] / 2),  # below half, it has collapsed
        min(ceiling, curve.energy_at_voltage(charge_v)),
        most("min_charge_temperature", 0.0),
    )
