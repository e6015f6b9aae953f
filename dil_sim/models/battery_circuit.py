"""A battery as an open-circuit voltage behind a resistance, with a CC-CV charger.

    V = OCV(SoC) + I R(T),   P = V I,   dE/dt = OCV I,   with I positive while it charges
    I <= min(I_cc, (V_cv - OCV) / R)

Source: the static equivalent circuit of Plett, "Battery Management Systems". The rise of R in the
cold follows Kollmeyer's tests of a Panasonic 18650PF (University of Wisconsin-Madison). Limits: no
relaxation, hysteresis or self-discharge; R depends on neither the state of charge nor age.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dil_sim.declarations.units import ZERO_CELSIUS_K

COLD_RESISTANCE_FACTOR = 2.18
"""The resistance at 0 degC over that at 25 degC, of the cell that was tested."""

_TESTED_K = [ZERO_CELSIUS_K + celsius for celsius in (-20, -10, 0, 10, 25)]
_TESTED_POWERS = [
    math.log(factor, COLD_RESISTANCE_FACTOR)
    for factor in (7.07, 3.79, COLD_RESISTANCE_FACTOR, 1.41, 1.0)
]


def _along(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear through some points, and on past their ends. For one number, numpy is far slower."""
    k = bisect_right(xs, x, 1, len(xs) - 1)
    x0, y0 = xs[k - 1], ys[k - 1]
    return y0 + (ys[k] - y0) * (x - x0) / (xs[k] - x0)


class VoltageCurve(NamedTuple):
    """The state of charge and the open-circuit voltage, against the fraction of full energy."""

    energy: tuple[float, ...] = (0.0, 1.0)
    soc: tuple[float, ...] = (0.0, 1.0)
    volts: tuple[float, ...] = (1.0, 1.0)

    @classmethod
    def of(cls, points: Sequence[tuple[float, float]]) -> "VoltageCurve":
        """From (state of charge, voltage) points, with E = the integral of OCV over charge."""
        own_soc, own_v = np.transpose(points)
        soc = np.unique(np.append(own_soc, np.linspace(0, 1, 201)).round(9))
        volts = np.interp(soc, own_soc, own_v)
        energy = np.append(0.0, np.cumsum(np.diff(soc) * (volts[1:] + volts[:-1])))
        return cls(*(tuple(each.tolist()) for each in (energy / energy[-1], soc, volts)))

    def energy_at(self, soc: float) -> float:
        return _along(soc, self.soc, self.energy)

    def soc_at(self, energy: float) -> float:
        """It goes on below zero, so that a forecast crosses empty."""
        return _along(energy, self.energy, self.soc) if energy < 1.0 else 1.0

    def open_circuit_v(self, energy: float) -> float:
        return _along(energy, self.energy, self.volts) if energy > 0.0 else self.volts[0]

    def energy_at_voltage(self, volts: float) -> float:
        return 1.0 if volts >= self.volts[-1] else float(np.interp(volts, self.volts, self.energy))


class Circuit(NamedTuple):
    """A whole pack and its charger. By default, a store that has no voltage to speak of.

    `full` is the fraction of its energy at which charging ends.
    """

    curve: VoltageCurve = VoltageCurve()
    resistance_ohm: float = 0.0
    cold_resistance_factor: float = COLD_RESISTANCE_FACTOR
    charge_v: float = math.inf
    charge_a: float = math.inf
    cutoff_v: float = -math.inf
    full: float = 1.0
    min_charge_k: float = 0.0

    def resistance_at(self, kelvin: float) -> float:
        """The tested cell's curve, whose logarithm is scaled to this one's factor at 0 degC."""
        if kelvin >= _TESTED_K[-1] or not self.resistance_ohm:
            return self.resistance_ohm
        power = _along(kelvin, _TESTED_K, _TESTED_POWERS)
        return self.resistance_ohm * math.pow(self.cold_resistance_factor, power)

    def charging_a(self, power_w: float, open_v: float, ohm: float) -> float:
        """The current that the charger lets in, when it is offered a power."""
        amperes = current_a(power_w, open_v, ohm)
        if amperes > self.charge_a:
            amperes = self.charge_a
        if ohm and open_v + amperes * ohm > self.charge_v:
            amperes = (self.charge_v - open_v) / ohm if open_v < self.charge_v else 0.0
        return amperes


def current_a(power_w: float, open_v: float, ohm: float) -> float:
    """The root of P = (OCV + I R) I.

    A draw of more than OCV^2 / 4 R has no solution; it gives under half of the OCV, which is past
    any cut-off.
    """
    square = open_v * open_v + 4.0 * ohm * power_w
    return 2.0 * power_w / (open_v + math.sqrt(square) if square > 0.0 else open_v)
