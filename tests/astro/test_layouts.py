"""Long runs are stored a component at a time and short ones are not. Both must agree."""

from datetime import UTC, datetime

import numpy as np
from pytest import approx

from dil_sim.astro.bodies import sun_position
from dil_sim.astro.frames import gcrs_to_itrs, rotate, rotate_back, teme_to_gcrs
from dil_sim.astro.vectors import cross, is_by_component

START = datetime(2022, 1, 1, 5, tzinfo=UTC)
T_S = np.arange(3000) * 60.0


def test_sorted_times_give_what_the_same_times_backwards_do():
    for find in (gcrs_to_itrs, teme_to_gcrs, sun_position):
        found, backwards = find(START, T_S), find(START, T_S[::-1])
        assert is_by_component(found) and not is_by_component(backwards)
        assert np.abs(found - backwards[::-1]).max() <= 1e-15 * np.abs(found).max()


def test_products_are_the_same_in_either_layout():
    matrices, rng = gcrs_to_itrs(START, T_S), np.random.default_rng(0)
    a, b = rng.normal(size=(3, len(T_S))).T, rng.normal(size=(len(T_S), 3))
    for vectors in (a, b, b[0]):
        for turn in (rotate, rotate_back):
            expected = turn(np.ascontiguousarray(matrices), vectors)
            assert np.abs(turn(matrices, vectors) - expected).max() == approx(0, abs=1e-14)
        assert np.abs(cross(vectors, a) - np.cross(vectors, a)).max() == approx(0, abs=1e-14)
