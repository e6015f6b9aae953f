import numpy as np
from pytest import approx

from dil_sim.models import battery
from dil_sim.models.battery import Pack
from tests.bench import load, run

LOSSY = Pack(1000.0, 0.8, 0.5, charge_limit_w=10.0)


def test_a_deficit_and_a_limited_surplus_pass_through_their_efficiencies():
    t_s, surplus_w = np.array([0.0, 10.0, 35.0, 45.0]), np.array([-5.0, 30.0, 30.0])
    # 100 J out, and then 200 J to fill at 8 W.
    assert 0.9 + battery.soc_gained(LOSSY, t_s, surplus_w) == approx([0.9, 0.8, 1, 1.08])
    terminal_w, stored_w = battery.powers_w(LOSSY, np.array([0.9, 0.8, 1.0]), surplus_w)
    assert (terminal_w, stored_w) == (approx([-5, 10, 0]), approx([-10, 8, 0]))


def test_packs_in_parallel_weight_their_efficiencies_by_capacity():
    both = battery.in_parallel([LOSSY, Pack(3000.0)])
    assert both[:5] == approx((4000, 0.95, 0.875, np.inf, np.inf))


def test_ripples_are_no_cycles():
    assert battery.cycle_depths([1, 0.995, 1, 0.7, 0.705, 0.6, 0.9, 0.8, 1]) == approx([0.4, 0.2])


def test_the_reported_loss_follows_the_battery_model(monkeypatch):
    """A battery with internal resistance loses (P / V)^2 R: 0.5 W of 8 W at 8 V and 0.5 ohm."""
    monkeypatch.setattr(battery, "stored_power_w", lambda _, w: w - (w / 8) ** 2 * 0.5)
    result = run({"obc": load("8 W")})
    assert result["battery_loss_mean_w"] == approx(0.5)
    assert result["battery_soc_end"] == approx(1 - 17 / 40)
