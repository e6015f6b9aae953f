"""The attitude at one instant, against the one that is found for arrays of times."""

import numpy as np
import pytest
from pytest import approx

from dil_sim.declarations.pointing import NADIR, PRESETS, Alignment, PointingLaw, X, Y, Z
from dil_sim.environment.array import solar_array
from dil_sim.environment.body import Body
from dil_sim.environment.pointing import attitude
from dil_sim.environment.profiles import Profiles
from tests.bench import POLAR, geometry, mission, panel

POINT_M = (4e6, 3e6, 3.9e6)
LAWS = [
    *(law.tracking(POINT_M, (0.6, 0.0, 0.8)) if law.tracks else law for law in PRESETS.values()),
    PointingLaw("star", Alignment(X, (0.0, 0.6, -0.8)), Alignment((0.0, 0.6, 0.8), "sun")),
    PointingLaw("compass", Alignment(Z, "nadir"), Alignment(Y, "magnetic_field")),
    PointingLaw("spin", Alignment(Z, "sun"), spin_rad_s=0.01),
    NADIR._replace(name="parallel", constrain=Alignment(X, "nadir")),
]


@pytest.mark.parametrize("law", [law for law in LAWS if law.name != "tumble"], ids=lambda x: x.name)
def test_one_instant_has_the_attitude_of_the_law(law):
    craft = {"size": ["0.1 m", "0.2 m", "0.3 m"], "mass": "6 kg"}
    orbit = POLAR | {"inclination": "50 deg", "raan": "40 deg", "eccentricity": 0.02}
    parts = {"side": panel("+Y"), "back": panel("-X"), "top": panel("-Z")}
    loaded, found = geometry(mission(parts, craft=craft, satellite={"orbit": orbit}))
    spacecraft = loaded.satellites[0].spacecraft
    body, array = Body(spacecraft), solar_array(spacecraft, 0.0, dict.fromkeys(parts, 1))
    profiles = Profiles(loaded, found, body)
    for t_s in [0.0, *np.random.default_rng(1).uniform(0, 7200, 20).tolist(), 7200.0]:
        (expected,) = attitude(law, profiles.sampled(np.array([t_s])), body, array)
        assert profiles.attitude(t_s, law, array) == approx(expected, abs=1e-9)
