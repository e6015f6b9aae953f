import numpy as np
import pytest
from pytest import approx

from dil_sim.astro.frames import rotate
from dil_sim.astro.vectors import dot, unit
from dil_sim.models.attitude import align_and_constrain, euler_turn, slew_time_s, triad


def test_the_aligned_axis_is_exact_and_the_constrained_one_as_near_as_can_be():
    axis, second, direction, hint = unit(np.random.default_rng(0).normal(size=(4, 50, 3)))
    for count in (1, 50):  # one pair of body axes for all samples, or a pair for each
        pose = align_and_constrain(triad(axis[:count], second[:count]), triad(direction, hint))
        assert np.linalg.det(pose) == approx(1)
        assert rotate(pose, direction) - axis[:count] == approx(0, abs=1e-12)
        apart_rad = np.arccos(dot(axis, second)[:count]) - np.arccos(dot(direction, hint))
        assert dot(rotate(pose, hint), second[:count]) == approx(np.cos(apart_rad))


def test_a_hint_along_the_axis_still_gives_a_triad():
    axes = np.eye(3)
    assert np.linalg.det(triad(axes, axes).swapaxes(0, 1)) == approx(1)


def test_a_slew_is_bang_bang_until_it_meets_the_rate_limit():
    assert slew_time_s(1.0, 0.01, np.inf) == approx(2 * np.sqrt(1.0 / 0.01))
    assert slew_time_s(1.0, 0.01, 0.05) == approx(5 + 15 + 5)


@pytest.mark.parametrize("angle_rad", [1e-4, 2e-3, 1.0, 3.1, np.pi - 1e-5, np.pi])
def test_the_euler_turn_is_scipy_s_at_any_angle(angle_rad):
    from scipy.spatial.transform import Rotation

    rng = np.random.default_rng(4)
    first, axes = Rotation.random(20, rng), Rotation.random(20, rng).apply([0, 0, 1])
    last = first * Rotation.from_rotvec(axes * angle_rad)
    turns = map(euler_turn, first.inv().as_matrix(), last.inv().as_matrix())
    axis, angle = map(np.array, zip(*turns, strict=True))
    left = last.inv() * first * Rotation.from_rotvec(axis * angle[:, None])
    assert left.magnitude().max() < 1e-9


@pytest.mark.parametrize("axis", [(1, 0, 0), (0, -1, 0), (0, 0, 1), (0.6, -0.8, 0)])
def test_rounding_does_not_choose_the_way_round_half_a_turn(axis):
    half_turn = 2 * np.outer(axis, axis) - np.eye(3)
    firsts = np.linalg.qr(np.random.default_rng(1).normal(size=(20, 3, 3)))[0]
    axes, angles = zip(*(euler_turn(first, half_turn @ first) for first in firsts), strict=True)
    assert np.ptp(axes, axis=0).max() < 1e-12
    assert abs(np.dot(axes[0], axis)) == approx(1)
    assert angles == approx([np.pi] * 20)
