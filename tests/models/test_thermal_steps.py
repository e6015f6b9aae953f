"""One step of a network, against the closed form for two nodes that only conduct."""

import numpy as np
import pytest
from pytest import approx

from dil_sim.models.thermal_network import Network, Stepper

CAPACITY_J_K, FIRST_K, CONDUCTANCE_W_K = np.array([10.0, 40.0]), np.array([320.0, 280.0]), 0.8
START_W, END_W = 2.0, 6.0


def exact_k(t_s, step_s):
    """The first node is heated at a rate that rises evenly through the step."""
    rate, ramp_w_s = CONDUCTANCE_W_K * (1 / CAPACITY_J_K).sum(), (END_W - START_W) / step_s
    settled = [(START_W + ramp_w_s * (t - 1 / rate)) / (CAPACITY_J_K[0] * rate) for t in (0, t_s)]
    gap_k = settled[1] + (FIRST_K[0] - FIRST_K[1] - settled[0]) * np.exp(-rate * t_s)
    heat_j = CAPACITY_J_K @ FIRST_K + START_W * t_s + ramp_w_s * t_s**2 / 2
    return (heat_j + gap_k * CAPACITY_J_K[::-1] * (1, -1)) / CAPACITY_J_K.sum()


@pytest.mark.parametrize("step_s", [0.5, 30.0, 600.0])
def test_a_step_and_its_bend_are_exact_after_a_step_that_was_not_accepted(step_s):
    links = CONDUCTANCE_W_K * (1 - np.eye(2))
    stepper = Stepper(Network(CAPACITY_J_K, links, 0 * links, np.zeros(2)), FIRST_K)
    stepper.start([START_W, 0.0])
    for each_s in (2 * step_s, step_s):
        stepper.predict(each_s)
        bend_k = stepper.correct([END_W, 0.0])
    stepper.accept()
    middle_k, last_k = exact_k(step_s / 2, step_s), exact_k(step_s, step_s)
    assert stepper.now_k == approx(last_k, abs=1e-8)
    assert bend_k == approx(np.abs(middle_k - (FIRST_K + last_k) / 2).max(), abs=1e-8)
