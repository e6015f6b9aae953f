"""The heat balance of isothermal nodes that conduct and radiate to each other and to space.

    C_i dT_i/dt = Q_i + sum_j G_ij (T_j - T_i) + sigma sum_j R_ij (T_j^4 - T_i^4) - sigma E_i T_i^4

Source: Gilmore, "Spacecraft Thermal Control Handbook". The step is the exponential method ETD2RK
of Cox and Matthews, "Exponential Time Differencing for Stiff Systems": conduction is exact at any
step, and the rest is of second order. Heat is conserved to rounding.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from dil_sim.astro.constants import STEFAN_BOLTZMANN, Array

_WARM_K = 330.0
_ROUNDING_S = 1e-9  # the steps of an even grid differ by less than this
_END_AND_MIDDLE = np.array([[1.0], [0.5]])
_RIGID_W_K = 1e5  # a stiffer link changes no temperature, but rounding would hide the weak ones


def _laplacian(links: Array) -> Array:
    return np.diag(links.sum(axis=1)) - links


class Network:
    """The nodes' C, the symmetric matrices G in W/K and R in m2, and each node's E in m2.

    `longest_step_s` is a third of the shortest radiative time constant.
    """

    def __init__(self, capacity_j_k: Array, conductance: Array, exchange: Array, emitting: Array):
        self.capacity_j_k, self.emitting_w_k4 = capacity_j_k, STEFAN_BOLTZMANN * emitting
        self.radiating_w_k4 = STEFAN_BOLTZMANN * _laplacian(exchange) + np.diag(self.emitting_w_k4)
        root, conductance = np.sqrt(capacity_j_k), np.minimum(conductance, _RIGID_W_K)
        rates, vectors = np.linalg.eigh(_laplacian(conductance) / np.outer(root, root))
        # A rate that is only rounding error would leak heat from a long run.
        self._rates_per_s = np.where(rates > 1e-13 * rates.max(), rates, 0.0)
        self._from_modes = vectors / root[:, None]
        of_heat, radiating = self._from_modes.T, self.radiating_w_k4
        self._to_modes = np.array([of_heat, vectors.T * root, of_heat, -of_heat @ radiating])
        count = len(root)
        self._unstepped = np.zeros((3 * count + 1, 4, count))  # the rows that no step changes
        self._unstepped[:count, 2], self._unstepped[:count, 3] = np.eye(count), -radiating
        self._unstepped[-1, 3] = self.emitting_w_k4
        self.cooling_per_s = 4 * _WARM_K**3 * np.diag(self.radiating_w_k4) / capacity_j_k
        self.longest_step_s = 1 / max(3 * float(self.cooling_per_s.max()), 1e-9)
        self.step_matrices = lru_cache(maxsize=32)(self._step_matrices)

    def _step_matrices(self, step_s: float) -> tuple[Array, Array]:
        """A step's predictor and corrector, as matrices that act on (q0, T) and (q0, T, Q1, T1^4).

        The net heat q is all but conduction, and is linear in time from q0 to q1. A mode m of
        conduction, whose rate is r, then has the exact solution

            m(t) = exp(-z) m(0) + t phi1(z) q0 + t^2 / h phi2(z) (q1 - q0),   z = r t
            phi1 = (1 - exp(-z)) / z,   phi2 = (1 - phi1) / z

        The predictor gives T(h) with q1 = q0. For the corrector, q1 is the heat Q1 that is put in,
        less the radiation at the predicted T1. It gives q1, T(h), how far T(h / 2) is from the
        middle of the chord, and the power that goes to space.
        """
        t_s, count = step_s * _END_AND_MIDDLE, len(self._rates_per_s)
        z = np.maximum(t_s * self._rates_per_s, 1e-300)
        change = np.expm1(-z)
        first = -change / z
        second = np.where(z > 1e-4, (1 - first) / z, 0.5 - z / 6) * _END_AND_MIDDLE
        late_s = t_s * second
        weights = np.array([t_s * first - late_s, change, late_s, late_s])
        weights[:, 1] -= weights[:, 0] / 2
        weights[1, 0] += 1
        blocks = (self._from_modes * weights[:, :, None]).reshape(4, -1, count) @ self._to_modes
        corrector = self._unstepped.copy()
        corrector[count:-1] = blocks.swapaxes(0, 1)
        held = blocks[0, :count] + blocks[2, :count], blocks[1, :count]
        return np.concatenate(held, axis=1), corrector.reshape(len(corrector), -1)


class Stepper:
    """Takes a network through steps: `start`, then for each `predict`, `correct` and `accept`.

    A step that is not accepted may be tried again, shorter. `now_k` is after the last that was.
    """

    def __init__(self, network: Network, first_k: Array) -> None:
        self._network, self._step_s = network, -1.0
        count, fourth = len(first_k), first_k**4
        self._state = np.concatenate([first_k, first_k, first_k, fourth])
        self._carried, self._bends = slice(2 * count), slice(2 * count, -1)
        self._start = self._state[self._carried]
        self._start_w, self.now_k, self._end_w, self._end_fourth = self._state.reshape(4, -1)
        self._now_fourth, self._steps = fourth, [self._state[: 3 * count + 1].copy()]
        self._steps[0][-1] = network.emitting_w_k4.dot(fourth)

    def start(self, heat_w: Sequence[float]) -> None:
        """Set the heat put in at the next step's start, if it is not that at the last one's end."""
        self._start_w[:] = heat_w
        self._start_w -= self._network.radiating_w_k4.dot(self._now_fourth)

    def predict(self, step_s: float) -> list[float]:
        """An estimate of the temperatures after a step."""
        if not -_ROUNDING_S < step_s - self._step_s < _ROUNDING_S:
            self._step_s = step_s
            self._predictor, self._corrector = self._network.step_matrices(step_s)
        kelvin = self._predictor.dot(self._start)
        squares = kelvin * kelvin
        self._end_fourth[...] = self._fourth = squares * squares
        return kelvin.tolist()

    def correct(self, heat_w: Sequence[float]) -> float:
        """Take the heat put in at the step's end. Gives how far the worst node is off its chord."""
        self._end_w[...] = heat_w
        self._found = self._corrector.dot(self._state)
        bends_k = sorted(self._found[self._bends].tolist())  # quicker than `max` of `abs`
        return bends_k[-1] if bends_k[-1] > -bends_k[0] else -bends_k[0]

    def accept(self) -> None:
        self._start[...] = self._found[self._carried]
        self._steps.append(self._found)
        self._now_fourth = self._fourth

    def path(self) -> tuple[Array, Array]:
        """At each time, a row of temperatures, and the power that went to space."""
        steps, count = np.array(self._steps), len(self.now_k)
        return steps[:, count : 2 * count], steps[:, -1]
