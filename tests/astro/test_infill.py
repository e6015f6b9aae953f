from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from dil_sim.astro.infill import filled_in
from dil_sim.astro.sgp4_orbit import MeanElements, Sgp4Trajectory
from dil_sim.environment.ephemeris import time_grid

START = datetime(2022, 1, 1, tzinfo=UTC)
LOW = MeanElements(START, 15.04, 1e-4, 97.6, 258.8, 0.0, 0.0, 0.0)


def test_a_smooth_function_is_filled_in_and_a_rough_one_is_refused():
    def wave(t_s):
        return np.array([np.sin(t_s / 50), np.cos(t_s / 20)])

    found = filled_in(wave, 7.0, 2.0, 503, 1e-9)
    assert np.abs(found - wave(7.0 + 2.0 * np.arange(503))).max() < 1e-9
    assert filled_in(lambda t_s: np.abs(wave(t_s)), 7.0, 2.0, 503, 1e-9) is None
    assert filled_in(lambda t_s: np.where(t_s > 900, np.nan, wave(t_s)), 7, 2, 503, 1e-9) is None


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"eccentricity": 0.02, "inclination_deg": 51.6, "bstar": 3e-4},
        {"eccentricity": 0.1, "mean_motion_rev_day": 13.5},
        {"eccentricity": 0.72, "mean_motion_rev_day": 2.006, "inclination_deg": 63.4},
        {"mean_motion_rev_day": 1.0027, "inclination_deg": 0.05},
        {"mean_motion_rev_day": 16.3, "bstar": 2e-3},  # it re-enters
    ],
)
def test_a_grid_of_states_is_within_a_millimetre_of_sgp4(changes):
    path = Sgp4Trajectory(replace(LOW, **changes), START, 200_017.0)
    t_s = time_grid(0.0, path.end_s, 60.0)
    (position_m, velocity_m_s), exact = path.on_grid(t_s), path.state(t_s)
    assert np.abs(position_m - exact[0]).max() < 1e-3
    assert np.abs(velocity_m_s - exact[1]).max() < 1e-5
