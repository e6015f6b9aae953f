import math
import pickle
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from dil_sim.astro.constants import EARTH_MU
from dil_sim.astro.elements import Elements, from_state, mean_to_true_anomaly, period_s, to_state
from dil_sim.astro.forces import Forces, PointMass, accelerations
from dil_sim.astro.frames import gcrs_to_itrs, rotate, rsw_axes
from dil_sim.astro.geodesy import itrs_to_geodetic
from dil_sim.astro.numerical import propagate
from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.vectors import norm

START = datetime(2003, 10, 29, 1, 2, 3, tzinfo=UTC)  # a great storm: ap jumps every three hours
WEATHER = SpaceWeather.bundled()
TWO_BODY = Forces(zonal_degree=0, drag=False)


def satellite(axis_m, e=0.0, inclination_rad=1.7, anomaly_rad=0.0, area_m2=0.1):
    r, v = to_state(Elements(axis_m, e, inclination_rad, 1.0, 0.3, anomaly_rad))
    return PointMass(tuple(r), tuple(v), 4.0, area_m2, 2.2, area_m2, 1.3)


def positions(bodies, t_s, forces):
    return np.array(
        [path.state(t_s)[0] for path in propagate(bodies, START, t_s[-1], forces, WEATHER)]
    )


@pytest.mark.parametrize(
    ("axis_m", "e", "orbits"), [(7e6, 0.0, 120), (24400e3, 0.73, 10), (42164e3, 0.0, 30)]
)
def test_two_body_motion_is_keplers_to_a_millimetre(axis_m, e, orbits):
    turns = np.random.default_rng(6).uniform(0, orbits, 100)
    exact = [satellite(axis_m, e, anomaly_rad=mean_to_true_anomaly(math.tau * n, e)) for n in turns]
    (path,) = propagate([satellite(axis_m, e)], START, orbits * period_s(axis_m), TWO_BODY, WEATHER)
    r, v = pickle.loads(pickle.dumps(path)).state(turns * period_s(axis_m))
    assert_allclose(r, [body.position_m for body in exact], rtol=0, atol=1e-3)
    assert_allclose(v, [body.velocity_m_s for body in exact], rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("body", "max_step_s", "duration_s"),
    [
        (satellite(6850e3, 0.002), 50.0, 12000),
        (satellite(24400e3, 0.73, anomaly_rad=-2.0), 50.0, 7000),
        (satellite(42164e3, inclination_rad=0.0), 3000.0, 86400),
    ],
    ids=["low", "transfer", "geostationary"],
)
@pytest.mark.slow
def test_all_forces_together_match_dop853(body, max_step_s, duration_s):
    forces = Forces(6, True, "nrlmsise00", True, True, True)

    def rates(t_s, y):
        parts = accelerations(
            body, START, np.array([t_s]), y[None, :3], y[None, 3:], forces, WEATHER
        )
        return np.append(y[3:], sum(parts.values()))

    t_s, first = np.linspace(0, duration_s, 40), body.position_m + body.velocity_m_s
    solved = solve_ivp(rates, t_s[[0, -1]], first, "DOP853", t_s, rtol=1e-13, max_step=max_step_s)
    assert norm(positions([body], t_s, forces)[0] - solved.y[:3].T).max() < 0.05


@pytest.mark.parametrize("forces", [Forces(), Forces(6, True, "msis2.1", True, True, True)])
@pytest.mark.slow
def test_relative_positions_hold_to_a_millimetre_over_120_orbits(forces):
    """Other arcs and another leader give other rounding noise, and other nodes at shadow edges."""
    pair = [satellite(6933e3, 1e-4), satellite(6933e3, 1.004e-4, anomaly_rad=1e-6)]
    t_s = np.linspace(0, 120 * period_s(6933e3), 1000)
    first, second = positions(pair, t_s, forces)
    again_second, again_first, _ = positions(
        [*pair[::-1], satellite(6600e3, area_m2=0)], t_s, forces
    )
    assert norm((second - first) - (again_second - again_first)).max() < 1e-3


def test_neighbours_that_share_density_samples_fly_as_they_would_alone():
    pair = [satellite(6800e3), satellite(6800e3, 1e-4, 1.7001, 1e-4)]
    t_s = np.linspace(0, 20000, 50)
    together, alone = positions(pair, t_s, Forces())[1], positions(pair[1:], t_s, Forces())[0]
    drag_effect_m = norm(alone - positions(pair[1:], t_s, Forces(drag=False))[0]).max()
    assert norm(together - alone).max() < 1e-5 * drag_effect_m


def test_a_deputy_follows_clohessy_wiltshire():
    chief, rate = satellite(7e6), math.tau / period_s(7e6)
    push_m_s = 1e-3 * rsw_axes(np.array(chief.position_m), np.array(chief.velocity_m_s)).sum(axis=0)
    deputy = replace(chief, velocity_m_s=tuple(chief.velocity_m_s + push_m_s))
    t_s = np.linspace(0, 12000, 50)
    ours, theirs = (
        path.state(t_s) for path in propagate([chief, deputy], START, 12000, TWO_BODY, WEATHER)
    )
    sine, versine = np.sin(rate * t_s), 1 - np.cos(rate * t_s)
    expected = [sine + 2 * versine, 4 * sine - 2 * versine - 3 * rate * t_s, sine]
    offset_m = rotate(rsw_axes(*ours), theirs[0] - ours[0])
    assert_allclose(offset_m.T, 1e-3 / rate * np.array(expected), rtol=0, atol=1e-3)


def test_decay_follows_the_closed_form_for_each_area_in_turn():
    axis_m, forces = 6378137 + 520e3, Forces(0, atmosphere="exponential")
    body = replace(
        satellite(axis_m, inclination_rad=0.0), area_changes=((20000.0, 0.5), (50000.0, 0.0))
    )
    (path,) = propagate([body], START, 60000, forces, WEATHER)
    states = path.state(np.array([0, 20000, 50000, 60000.0]))
    axes_m = [from_state(r, v).semi_major_axis_m for r, v in zip(*states, strict=True)]
    speed_m_s = math.sqrt(EARTH_MU / axis_m)
    density = 6.967e-13 * math.exp(-20 / 63.822)
    fall = density * 2.2 / 4 * axis_m * (speed_m_s - 7.292115e-5 * axis_m) ** 2 / speed_m_s
    assert -np.diff(axes_m) == pytest.approx(fall * np.array([2000, 15000, 0]), rel=3e-3, abs=1e-5)


def test_bodies_that_re_enter_end_at_100_km_while_the_rest_go_on():
    doomed = [satellite(6560e3), satellite(6700e3, area_m2=300), satellite(6700e3, 0.3, 1, 3)]
    bodies = [*doomed, satellite(6400e3), satellite(6950e3)]
    *fallen, buried, survivor = propagate(bodies, START, 86400, Forces(), WEATHER)
    for path in fallen:
        t_s = np.linspace(0, path.end_s, 2000)
        altitude_m = itrs_to_geodetic(rotate(gcrs_to_itrs(START, t_s), path.state(t_s)[0]))[2]
        assert path.reentered
        assert altitude_m.min() == altitude_m[-1] == pytest.approx(100e3, abs=5)
    assert (buried.end_s, buried.reentered) == (0, True)
    assert_allclose(buried.state(np.zeros(1))[0][0], bodies[3].position_m)
    assert (survivor.end_s, survivor.reentered) == (86400, False)
    t_s = np.array([86400.0])
    assert norm(survivor.state(t_s)[0] - positions(bodies[4:], t_s, Forces())[0]) < 0.5


def test_bodies_on_different_days_fly_as_each_does_alone():
    forces, days, t_s = Forces(4, solar_pressure=True, moon=True), [0, 1, 400], np.array([20e3])
    bodies = [satellite(6.8e6), satellite(6.8e6), satellite(6.53e6, area_m2=1.0)]
    together = propagate(bodies, START, 20e3, forces, WEATHER, days)
    assert [path.reentered for path in together] == [False, False, True]
    assert norm(together[0].state(t_s)[0] - together[1].state(t_s)[0]) > 100
    for body, day, path in zip(bodies, days, together, strict=True):
        (alone,) = propagate([body], START + timedelta(days=day), 20e3, forces, WEATHER)
        assert (path.start, path.end_s) == (alone.start, pytest.approx(alone.end_s, abs=0.1))
        assert_allclose(
            path.state(t_s)[0], alone.state(t_s)[0], atol=1e3 if path.reentered else 0.1
        )
