"""Properties of the atmosphere's loss. Its outside values are in tests/validation/links.py."""

import numpy as np
import pytest

from dil_sim.models.slant_path import (
    AttenuationTable,
    Site,
    attenuation,
    sky_noise_db,
    zonal_climate,
)


@pytest.mark.parametrize("seed", range(30))
def test_the_loss_is_finite_largest_at_the_horizon_and_grows_with_availability(seed):
    rng = np.random.default_rng(seed)
    latitude_rad, frequency_hz = rng.uniform(-1.57, 1.57), 10 ** rng.uniform(8, 10.6)
    site = Site(latitude_rad, rng.uniform(-100, 5e3), zonal_climate(latitude_rad), 0.01, seed)
    elevation_rad = np.radians(np.arange(-5.0, 91))
    usual_db, rare_db = (
        sum(attenuation(frequency_hz, elevation_rad, site._replace(outage=p))[:3])
        for p in (0.01, 0.001)
    )
    assert np.isfinite(rare_db).all() and (usual_db > 0).all() and (usual_db <= rare_db).all()
    assert usual_db[0] == usual_db.max()


def test_opaque_rain_adds_its_own_temperature():
    assert sky_noise_db(100.0, 275.0) == pytest.approx(3.0103, abs=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_the_table_follows_the_model_from_the_horizon_to_the_zenith(seed):
    rng = np.random.default_rng(seed)
    latitude_rad, frequency_hz = rng.uniform(-1.57, 1.57), 10 ** rng.uniform(8, 10.6)
    outage = 10 ** rng.uniform(-4, -1.5)
    site = Site(latitude_rad, rng.uniform(0, 2e3), zonal_climate(latitude_rad), outage, seed)
    elevation_rad = np.radians([-1, 0, 5, 24.999, 25.001, 89.97, 90, *rng.uniform(0, 90, 2000)])
    exact = attenuation(frequency_hz, elevation_rad, site)
    found = AttenuationTable(frequency_hz, site)(elevation_rad)
    assert sum(found[:3]) == pytest.approx(sum(exact[:3]), rel=3e-4, abs=1e-6)
    assert found.absorbed_db == pytest.approx(exact.absorbed_db, rel=3e-4)
