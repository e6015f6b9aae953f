import numpy as np
import pytest
from pytest import approx

from dil_sim.astro.atmosphere import density
from dil_sim.environment.ephemeris import time_grid
from dil_sim.environment.geometry import find_geometry
from dil_sim.environment.samples import Samples
from dil_sim.studies.missions import open_mission
from tests import bench


@pytest.mark.parametrize("eccentricity", [0, 0.02, 0.17, 0.73])
def test_sampled_density_keeps_the_drag_of_a_perigee_pass(eccentricity):
    axis = f"{6630 / (1 - eccentricity)} km"
    orbit = {"semi_major_axis": axis, "eccentricity": eccentricity, "inclination": "30 deg"}
    mission = open_mission(bench.mission(satellite={"orbit": orbit}, duration="12 h"))
    ephemeris = find_geometry(mission, mission.satellites)[0].ephemeris
    t_s, air = (
        time_grid(0.0, ephemeris.end_s, 10.0),
        (mission.weather, mission.spec.forces.atmosphere),
    )
    exact = density(mission.start, t_s, ephemeris.itrs_position(t_s), *air)
    assert np.sum(Samples(ephemeris, t_s, *air).density_kg_m3) / exact.sum() == approx(1, abs=0.01)
