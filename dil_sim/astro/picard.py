"""Picard-Chebyshev integration of second-order motion over one arc.

    r_(k+1)(t) = r0 + v0 (t - t0) + the double integral from t0 to t of a(r_k)

Accelerations at the nodes are fitted by a Chebyshev series, which is integrated twice to give new
positions, until they settle (Clenshaw and Norton 1963; Bai and Junkins 2011). The nodes are Gauss's
rather than Chebyshev's: the state at the arc's end is then of twice the order, and no node lies on
the ends, where forces may jump.

Arrays of values have the nodes on their first axis. The arc runs from -1 to 1 in `tau`.
"""

import numpy as np
from numpy.polynomial import chebyshev, legendre

from dil_sim.astro.constants import Array

NODE_COUNT = 24
TERM_COUNT = NODE_COUNT + 2
NODES: Array
WEIGHTS: Array
NODES, WEIGHTS = legendre.leggauss(NODE_COUNT)

_FIT: Array = np.linalg.inv(chebyshev.chebvander(NODES, NODE_COUNT - 1)).astype(float)
_TWICE_INTEGRATED: Array = chebyshev.chebint(_FIT, 2, lbnd=-1).astype(float)
TO_POSITION: Array = chebyshev.chebvander(NODES, NODE_COUNT + 1) @ _TWICE_INTEGRATED
_TO_VELOCITY: Array = chebyshev.chebvander(NODES, NODE_COUNT) @ chebyshev.chebint(_FIT, lbnd=-1)
_DIFFERENTIATE = chebyshev.chebder(np.eye(TERM_COUNT))


def interpolation_matrix(tau: Array) -> Array:
    """The matrix that turns values at the nodes into values at `tau`."""
    return chebyshev.chebvander(tau, NODE_COUNT - 1) @ _FIT


def along_nodes(matrix: Array, values: Array) -> Array:
    """`matrix` applied to the first axis of `values`."""
    return (matrix @ values.reshape(len(values), -1)).reshape(matrix.shape[:-1] + values.shape[1:])


def unresolved(values: Array) -> Array:
    """The size of each body's last Chebyshev terms: what the nodes fail to capture."""
    return np.abs(along_nodes(_FIT[-2:], values)).max(axis=(0, 2))


class Arc:
    """An interval of time, and the states (bodies, 3) at its start.

    Its methods take accelerations (nodes, bodies, 3) and give the motion that they cause.
    `elapsed_s` is the time since the start at each node, shaped (nodes, 1, 1).
    """

    def __init__(self, from_s: float, to_s: float, position_m: Array, velocity_m_s: Array) -> None:
        self.from_s, self.to_s, self.half_s = from_s, to_s, (to_s - from_s) / 2
        self.position_m, self.velocity_m_s = position_m, velocity_m_s
        self.elapsed_s: Array = self.half_s * (NODES[:, None, None] + 1)
        self._coasting_m = position_m + velocity_m_s * self.elapsed_s

    def positions(self, acceleration: Array) -> Array:
        """The positions at the nodes."""
        return self._coasting_m + self.half_s**2 * along_nodes(TO_POSITION, acceleration)

    def velocities(self, acceleration: Array) -> Array:
        """The velocities at the nodes."""
        return self.velocity_m_s + self.half_s * along_nodes(_TO_VELOCITY, acceleration)

    def end_state(self, acceleration: Array) -> tuple[Array, Array]:
        """Position and velocity at the arc's end, by Gauss-Legendre quadrature."""
        fall = self.half_s * along_nodes(WEIGHTS * (1 - NODES), acceleration)
        position_m = self.position_m + self.half_s * (2 * self.velocity_m_s + fall)
        return position_m, self.velocity_m_s + self.half_s * along_nodes(WEIGHTS, acceleration)

    def series(self, acceleration: Array) -> Array:
        """Chebyshev coefficients of position, (terms, bodies, 3)."""
        terms = self.half_s**2 * along_nodes(_TWICE_INTEGRATED, acceleration)
        terms[0] += self.position_m + self.velocity_m_s * self.half_s
        terms[1] += self.velocity_m_s * self.half_s
        return terms


def evaluate(edges_s: Array, series: Array, t_s: Array) -> tuple[Array, Array]:
    """Position and velocity from one body's `series` (arcs, terms, 3) between `edges_s`."""
    arc, half_s, basis = _basis(edges_s, t_s)
    both = np.stack([basis, basis[:, :-1] @ _DIFFERENTIATE], axis=1) @ series.take(arc, axis=0)
    return both[:, 0], both[:, 1] / half_s[:, None]


def evaluate_rising(edges_s: Array, series: Array, t_s: Array) -> Array:
    """The values of many `series` (arcs, terms, columns) at rising times."""
    arc, _, basis = _basis(edges_s, t_s)
    pieces = np.split(basis, np.searchsorted(arc, np.arange(1, len(series))))
    return np.concatenate([piece @ terms for piece, terms in zip(pieces, series, strict=True)])


def _basis(edges_s: Array, t_s: Array) -> tuple[np.ndarray, Array, np.ndarray]:
    """The arc of each time, half that arc's length, and the Chebyshev polynomials there."""
    arc = np.searchsorted(edges_s[1:-1], t_s, side="right")
    from_s = edges_s[arc]
    half_s = (edges_s[arc + 1] - from_s) / 2
    return arc, half_s, chebyshev.chebvander((t_s - from_s) / half_s - 1, TERM_COUNT - 1)
