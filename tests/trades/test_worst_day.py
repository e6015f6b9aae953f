import math

import numpy as np
import pytest

import dil_sim
from dil_sim.astro.bodies import sun_position
from dil_sim.astro.elements import beta_angle
from dil_sim.environment.orbits import propagate
from dil_sim.studies.missions import open_mission
from dil_sim.trades.drift import beta_rad, drifting
from tests.trade_missions import trial

INCLINED = [
    "1 99999U 22001A   22001.00000000  .00000000  00000-0  00000-0 0  9995",
    "2 99999  51.6000 258.8000 0001000   0.0000   0.0000 15.03862358    04",
]


def test_the_drifted_beta_angle_follows_sgp4_for_a_year():
    """SGP4 also has J4 and J2 squared, which turn this node by about 2 deg in the year."""
    mission = open_mission(trial(duration="365 d"), changes={"orbit": {"tle": INCLINED}})
    t_s = np.arange(0, 365, 7) * 86400.0
    (path,), (orbit,) = propagate(mission, mission.satellites), drifting(mission)
    expected = beta_angle(*path.state(t_s), sun_position(mission.start, t_s))
    assert np.ptp(expected) > math.radians(120)
    found = [beta_rad(mission, orbit, each, 0.0) for each in t_s]
    assert found == pytest.approx(expected, abs=math.radians(2))


@pytest.mark.slow
def test_the_worst_power_day_of_a_noon_orbit_is_near_aphelion_and_its_file_repeats_it(tmp_path):
    """A zenith panel's mean power goes as cos(beta) / distance squared, and beta stays small."""
    changes = {"orbit.ltan": "12:00", "top.degradation": "10 %/yr"}
    days = dil_sim.worst_day(
        trial(), tmp_path, life="1 yr", step="30 d", set=changes, report=False, jobs=1
    )
    worst = days.attrs["summary"]["worst"]
    assert "2022-06-10" < worst["power"]["start"] < "2022-07-25"
    assert worst["data"]["metrics"]["data_margin"] == days.data_margin.min()
    repeated = dil_sim.run(tmp_path / "worst-power-day.yaml").summary["fleet"]
    assert repeated["power_margin"] == days.power_margin.min()
    new = dil_sim.run(tmp_path / "worst-power-day.yaml", set={"age": "0 s"}).summary["fleet"]
    assert repeated["solar_mean_w"] / new["solar_mean_w"] == pytest.approx(0.9)


def test_the_first_day_is_the_mission_s_own_and_a_pattern_keeps_its_members():
    changes = {"duration": "1 d", "satellites.0.walker": {"satellites": 2, "planes": 2}}
    mission = open_mission(trial(), changes=changes)
    entries = [orbit.entry_after(0.0, 0.0) for orbit in drifting(mission)]
    moved = open_mission(mission, changes={"satellites": entries})
    for before, after in zip(mission.satellites, moved.satellites, strict=True):
        assert after.name == before.name
        assert math.dist(after.orbit.position_m, before.orbit.position_m) < 1.0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"life": "3"}, "--life.*no unit"),
        ({"life": "1 yr", "set": {"age": "2 yr"}}, "shorter"),
        ({"life": "20 yr", "step": "1 d", "nodes": 2}, "limit of 10,000"),
        ({"life": "200 yr"}, "2099"),
        ({"life": "1e30 yr"}, "2099"),
        ({"nodes": 0}, "--nodes"),
    ],
)
def test_bad_input(options, words):
    with pytest.raises(dil_sim.InputError, match=words):
        dil_sim.worst_day(trial(), **options)


@pytest.mark.slow
def test_days_that_are_propagated_together_are_the_same_on_any_number_of_cores():
    one, two = (dil_sim.worst_day(trial(), step="20 d", jobs=jobs) for jobs in (1, 2))
    assert one.power_margin.count() == len(one) > 16
    assert one.equals(two)
