import math

import numpy as np
import pytest

from dil_sim.astro.constants import DAY_S, YEAR_S
from dil_sim.trades.review.calendar import Day, calendar_of
from dil_sim.trades.review.decay import Decaying, Fall
from dil_sim.trades.review.flights import fly
from dil_sim.trades.review.scenarios import Scenario
from tests.trades.review.designs import decayed, plan


def test_a_steady_fall_turns_the_node_as_the_closed_form_says():
    # The node's rate is as a^-3.5, and its mean from a0 to a1 is the integral of that.
    (orbit,), t_s = plan().baseline.orbits, np.linspace(0, YEAR_S, 100)
    falling = Decaying.of(orbit, Fall(t_s, 80e3 * t_s / YEAR_S, np.ones(100)))
    left = 1 - 80e3 / orbit.elements.semi_major_axis_m
    gain_rad = math.tau * ((left**-2.5 - 1) / 2.5 / (1 - left) - 1)
    then, held = falling.after(YEAR_S, 0.0), orbit.after(YEAR_S, 0.0)
    assert then.raan_rad - held.raan_rad == pytest.approx(gain_rad, rel=1e-3)
    assert held.semi_major_axis_m - then.semi_major_axis_m == pytest.approx(80e3)


def test_each_member_of_a_pattern_falls_unless_drag_is_off():
    train = {"satellites.sat.train": {"satellites": 2, "spacing": "10 deg"}}
    assert Scenario(decayed(train), "cold", Day(360)).altitude_m < 480e3
    held = decayed({"forces.drag": False})
    assert Scenario(held, "cold", Day(360)).altitude_m == pytest.approx(500e3, abs=100)


def test_an_orbit_that_re_enters_within_the_life_is_held_where_a_case_can_still_run():
    scenario = Scenario(decayed({"orbit.altitude": "420 km"}, "2 yr"), "worst_power", Day(700))
    assert 250e3 < scenario.altitude_m < 380e3
    assert fly(scenario, {}).metrics["sat"]["flight_s"] == DAY_S


def test_with_an_open_node_the_search_still_reaches_the_end_of_life():
    calendar = calendar_of(plan({"orbit.ltan": None}, life="5 yr").baseline)
    assert calendar.numbers.max() == 1826
