from itertools import pairwise

import numpy as np
import simpy
from pytest import approx

from dil_sim.engine.forecasts import Forecast
from dil_sim.engine.process import FIRST_FREE_RANK
from dil_sim.engine.state import ContinuousState
from dil_sim.engine.traces import Curve, Steps


class Tanks(ContinuousState):
    """The first drains into the second at 2 a second, until the second holds 7."""

    rank = FIRST_FREE_RANK

    def __init__(self, env):
        super().__init__(env, 10.0, np.array([20.0, 0.0]))
        self.full = self.detect(">=", lambda: 7.0, component=1)
        self.low = self.detect("<", lambda: 16.0)

    def predict(self):
        t_s, flow = np.array([self.env.now, self.end_s]), 0.0 if self.full.value else 2.0
        return Forecast(
            t_s, self.value + np.outer(t_s - t_s[0], [-flow, flow]), (np.array([flow]),)
        )


def test_a_vector_advances_together_and_each_component_has_its_own_crossings():
    env = simpy.Environment(0.0)
    tanks = Tanks(env)
    env.run(until=10.0)
    assert (tanks.low.times_s, tanks.full.times_s) == (approx([0, 2]), approx([0, 3.5]))
    t_s, values, (flow,) = tanks.flush_history(10.0)
    assert t_s == approx([0, 2, 3.5, 10])
    assert values == approx(np.array([[20, 0], [16, 4], [13, 7], [13, 7]]))
    assert Steps(t_s, flow).integral() == approx(7)
    assert tanks.at(5.0, component=1) == 7


def test_a_curves_minima_are_those_of_fine_sampling():
    rng = np.random.default_rng(0)
    for _ in range(50):
        curve = Curve(
            np.sort(rng.choice(100, 12, replace=False)).astype(float), rng.normal(size=12)
        )
        edges_s = np.sort(rng.choice(np.arange(-5.0, 105), 6, replace=False))
        spans = pairwise(edges_s)
        assert curve.minima(edges_s) == approx([curve(np.arange(a, b + 1)).min() for a, b in spans])
