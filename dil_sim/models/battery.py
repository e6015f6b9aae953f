"""A battery as an energy store.

    dE/dt = eta_charge P    while the terminal power P is positive
    dE/dt = P / eta_discharge    while it is negative

Source: the energy balance of Wertz and Larson, "Space Mission Analysis and Design", on power.
Limits: no self-discharge, and capacity does not change during a run. For a voltage and a taper, see
`battery_circuit`.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import YEAR_S, Array
from dil_sim.models.battery_circuit import Circuit

SMALLEST_CYCLE = 0.01


class Pack(NamedTuple):
    """One battery, or several in parallel."""

    capacity_j: float = 0.0
    charge_efficiency: float = 1.0
    discharge_efficiency: float = 1.0
    charge_limit_w: float = math.inf
    discharge_limit_w: float = math.inf
    circuit: Circuit = Circuit()


def remaining_fraction(loss_per_year: float, age_s: float) -> float:
    """What calendar fade leaves of a capacity, or degradation of a rating: (1 - loss)^years."""
    return (1 - loss_per_year) ** (age_s / YEAR_S)


def remaining_after_cycles(loss_per_thousand: float, full_cycles: float) -> float:
    """What cycling leaves of a capacity: (1 - loss)^(N / 1000), whatever each cycle's depth."""
    return (1 - loss_per_thousand) ** (full_cycles / 1000)


def in_parallel(packs: Sequence[Pack]) -> Pack:
    """Capacities and limits add up, and efficiencies are weighted by capacity."""
    if not (total_j := sum(pack.capacity_j for pack in packs)):
        return Pack()
    return Pack(
        total_j,
        sum(pack.charge_efficiency * pack.capacity_j for pack in packs) / total_j,
        sum(pack.discharge_efficiency * pack.capacity_j for pack in packs) / total_j,
        sum(pack.charge_limit_w for pack in packs),
        sum(pack.discharge_limit_w for pack in packs),
    )


def stored_power_w(pack: Pack, terminal_w: Array) -> Array:
    """dE/dt for a power into the terminals. The difference is the battery's loss."""
    if pack.charge_efficiency == pack.discharge_efficiency == 1:
        return terminal_w
    return np.minimum(
        terminal_w * pack.charge_efficiency, terminal_w * (1 / pack.discharge_efficiency)
    )


def over_charge_limit_w(charge_limit_w: float | Array, surplus_w: Array) -> Array:
    """The part of a surplus that no amount of room in the battery would let in."""
    return np.maximum(surplus_w - charge_limit_w, 0.0)


def soc_gained(pack: Pack, t_s: Array, surplus_w: Array) -> Array:
    """What a surplus between each two of `t_s` adds to the state of charge, from the first on.

    It is as if the battery were never full or empty: those bounds are for the caller.
    """
    gained = np.zeros(len(t_s))
    if pack.capacity_j:
        if pack.charge_limit_w < math.inf:
            surplus_w = np.minimum(surplus_w, pack.charge_limit_w)
        steps = t_s[1:] - t_s[:-1]
        steps *= stored_power_w(pack, surplus_w)
        steps *= 1 / pack.capacity_j
        np.add.accumulate(steps, out=gained[1:])
    return gained


def powers_w(pack: Pack, soc: Array, surplus_w: Array) -> tuple[Array, Array]:
    """The power into the terminals and the power stored. A full battery takes none."""
    terminal_w = np.minimum(surplus_w, pack.charge_limit_w)
    terminal_w[(soc >= 1.0) & (terminal_w > 0) if pack.capacity_j else ...] = 0.0
    return terminal_w, stored_power_w(pack, terminal_w)


def cycle_depths(turning_soc: Sequence[float]) -> list[float]:
    """The depth of discharge, 1 - SoC, at the foot of each cycle, from the turning points of SoC.

    A swing of less than `SMALLEST_CYCLE` is a ripple, and neither starts nor ends a cycle.
    """
    depths: list[float] = []
    peak, discharging = turning_soc[0], False
    for soc in turning_soc[1:]:
        if not discharging:
            peak, discharging = max(peak, soc), peak - soc >= SMALLEST_CYCLE
            if discharging:
                depths.append(1 - soc)
        elif 1 - soc > depths[-1]:
            depths[-1] = 1 - soc
        elif soc - (1 - depths[-1]) >= SMALLEST_CYCLE:
            peak, discharging = soc, False
    return depths
