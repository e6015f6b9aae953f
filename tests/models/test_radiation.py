import numpy as np
from pytest import approx

from dil_sim.astro.vectors import unit
from dil_sim.models.radiation import mean_view_factor, two_sided_view_factor, view_factor


def test_the_view_factor_is_the_integral_over_the_earths_disc():
    rays = unit(np.random.default_rng(0).normal(size=(1_000_000, 3)))
    rays = rays[rays[:, 2] > np.sqrt(1 - (6371 / 7000) ** 2)]
    tilts = np.radians([0, 20, 50, 90, 130, 170, 180])
    normals = np.column_stack([np.sin(tilts), np.zeros_like(tilts), np.cos(tilts)])
    counted = 4 * np.maximum(rays @ normals.T, 0).sum(axis=0) / 1_000_000
    radius_m = np.array([7e6])
    assert view_factor(np.cos(tilts)[None], radius_m)[0] == approx(counted, abs=3e-3)
    everywhere = view_factor(np.linspace(-1, 1, 20_001)[None], radius_m).mean()
    assert everywhere == approx(mean_view_factor(radius_m)[0], rel=1e-3)


def test_the_two_sides_of_a_plate_add_up():
    cosine, radius_m = np.tile(np.linspace(-1, 1, 401), (2, 1)), np.array([6.7e6, 4.2e7])
    both = view_factor(cosine, radius_m) + view_factor(-cosine, radius_m)
    assert two_sided_view_factor(cosine, radius_m) == approx(both, abs=1e-9)
