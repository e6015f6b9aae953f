"""A battery with a voltage, its trips, rails and regulators, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from dil_sim import InputError
from dil_sim.models.solar_array import off_peak_fraction
from tests import bench

# 2 Ah between 6 V and 8 V, behind 0.2 ohm at 25 degC: 14 Wh.
PACK = {"kind": "battery", "capacity": "2 Ah", "series": 2, "temperature": "25 degC"}
PACK |= {"cell_voltage_curve": [["0 %", "3 V"], ["100 %", "4 V"]], "cell_resistance": "0.1 ohm"}
SUNLIT = {"orbit": bench.POLAR | {"raan": "90 deg"}}
SUN = [bench.NOMINAL | {"pointing": "sun", "tasks": []}]


def run(pack=(), parts=(), modes=SUN, soc=None, craft=(), **top):
    craft = dict(craft) | ({"initial": {"battery_soc": soc}} if soc else {})
    parts = {"battery": PACK | dict(pack)} | dict(parts)
    return bench.Run(bench.mission(parts, modes, craft, SUNLIT, **top))


def timeline(result):
    rows = result.results.timeline("sat")
    return rows.assign(t_s=(rows.time - rows.time[0]).dt.total_seconds())


def at(result, column, t_s):
    rows = timeline(result)
    return np.interp(t_s, rows.t_s, rows[column])


def test_a_capacity_in_ampere_hours_is_times_the_mean_voltage():
    assert run()["battery_capacity_wh"] == approx(14)
    cells = {"capacity": None, "cell_capacity": "2000 mAh", "parallel": 3}
    assert run(cells)["battery_capacity_wh"] == approx(42)


@pytest.mark.parametrize(("celsius", "factor"), [(25, 1), (40, 1), (0, 2.18), (-20, 7.07)])
def test_the_voltage_sags_by_the_current_times_the_resistance(celsius, factor):
    result = run({"temperature": f"{celsius} degC"}, {"obc": bench.load("4 W")}, duration="10 min")
    volts = 4 + math.sqrt(16 - 4 * 0.2 * factor)  # the larger root of V^2 - 8 V + R P = 0
    assert at(result, "battery_voltage_v", 0) == approx(volts)
    assert at(result, "battery_current_a", 0) == approx(-4 / volts)
    assert result["battery_loss_mean_w"] == approx(0.2 * factor * (4 / volts) ** 2, rel=0.03)


def test_it_charges_at_constant_current_and_then_tapers():
    result = run({"charge_current": "1 A"}, {"top": bench.panel()}, soc="50 %")
    # 1 A until 6 + 2 SoC + 0.2 = 8 V, after 0.4 x 7200 s; then a decay of R Q / 2 V = 720 s.
    assert at(result, "battery_soc", 1440) == approx(0.7, abs=1e-4)
    assert at(result, "battery_current_a", [1440, 3600]) == approx([1, 1 / math.e], rel=2e-3)
    assert result["battery_voltage_max_v"] == approx(8)
    harvested_w = at(result, "solar_harvested_w", 1440)
    assert harvested_w == approx(7.6, rel=1e-3) and at(result, "solar_w", 1440) > 20


def test_the_taper_of_a_full_battery_leaves_the_power_margin():
    parts = {"top": bench.panel(peak_power="8 W"), "obc": bench.load("4 W")}
    result = run({}, parts)
    assert result["power_margin"] == approx(result["solar_mean_w"] / 4 - 1)


def test_what_a_half_charged_battery_could_not_take_is_no_margin():
    result = run({"cell_resistance": "2 ohm"}, {"top": bench.panel(), "obc": bench.load("4 W")})
    half_v = math.sqrt((6**2 + 8**2) / 2)  # with half of its energy; the charger is at 8 V
    assert result["power_margin"] == approx(8 * (8 - half_v) / 4 / 4, rel=1e-5)


def test_a_cold_battery_takes_no_charge_and_has_no_margin():
    cold = {"temperature": "-5 degC", "min_charge_temperature": "0 degC"}
    result = run(cold, {"top": bench.panel(), "obc": bench.load("4 W")}, soc="40 %")
    assert (result["battery_soc_end"], result["power_margin"]) == approx((0.4, 0))


@pytest.mark.parametrize("limit", [{"charge_ceiling": "80 %"}, {"cell_charge_voltage": "3.8 V"}])
def test_it_starts_at_its_ceiling_and_never_passes_it(limit):
    for soc in (None, "70 %"):
        assert timeline(run(limit, {"top": bench.panel()}, soc=soc)).battery_soc.max() == approx(
            0.8, abs=1e-4
        )


def test_the_loads_trip_at_the_cut_off():
    result = run({"cell_cutoff_voltage": "3.5 V"}, {"obc": bench.load("7 W")})
    (failure,) = result.summary["failures"]
    assert "under-voltage" in failure["cause"] and not result.summary["passed"]
    assert result["battery_voltage_min_v"] == approx(7, abs=1e-3)
    assert result["battery_soc_end"] == approx(0.6, abs=1e-3)  # 7.2 V at rest, with 1 A


@pytest.mark.parametrize(
    ("pack", "eps"),
    [
        ({"discharge_limit": "5 W"}, {}),
        ({}, {"output_limit": "5 W"}),
        ({"cell_resistance": "9 ohm"}, {}),
    ],
)
def test_a_draw_past_a_limit_is_not_served(pack, eps):
    result = run(pack, {"obc": bench.load("6 W"), "eps": {"kind": "eps"} | eps})
    assert (result["load_mean_w"], result["battery_soc_min"]) == (0, 1)
    assert result["brown_out_s"] == approx(7200) and not result.summary["passed"]
    assert result["battery_voltage_min_v"] == approx(8)


def test_a_failed_board_takes_its_output_with_it():
    parts = {"battery": PACK, "obc": bench.load("4 W")}
    parts["eps"] = {"kind": "eps", "count": 2, "output_limit": "3 W"}
    fault = {"kind": "part_failure", "part": "eps", "count": 1, "at": "30 min"}
    assert bench.run(parts, satellite={"faults": [fault]})["brown_out_s"] == approx(5400)


def test_a_mode_can_watch_the_voltage():
    safe = {"name": "safe", "priority": 1, "enter": "battery_voltage < 7.5 V", "min_stay": "3 h"}
    result = run({}, {"obc": bench.load("7.5 W")}, [safe | {"parts": {"obc": "off"}}, *SUN])
    assert result["battery_soc_end"] == approx(0.85, abs=1e-3)  # 7.7 V at rest, with 1 A


def test_an_overloaded_rail_drops_only_its_own_parts():
    rail = {"name": "3v3", "voltage": "3.3 V", "efficiency": "80 %", "current_limit": "1 A"}

    def fed(power):
        parts = {"eps": {"kind": "eps", "rails": [rail]}, "obc": bench.load("1 W")}
        parts |= {name: {"kind": "other", "power": power, "rail": "3v3"} for name in "ab"}
        return run({}, parts, duration="1 h")

    assert fed("1.6 W")["load_mean_w"] == approx(1 + 3.2 / 0.8)
    tripped = fed("1.7 W")
    assert tripped["load_mean_w"] == approx(1) and not tripped.summary["passed"]
    assert "1.03 A" in tripped.summary["failures"][0]["cause"]
    assert (tripped.results.events.kind == "trip").sum() == 6  # tried every ten minutes


def test_the_diode_curve_has_its_peak_at_one():
    ratios = np.linspace(0, 1.3, 1301)
    fractions = np.array([off_peak_fraction(ratio) for ratio in ratios])
    assert (ratios[fractions.argmax()], fractions.max()) == approx((1, 1))
    assert ratios[fractions > 0].max() == approx(2700 / 2411, abs=0.002)  # an AZUR 3G30 cell


@pytest.mark.parametrize(
    ("eps", "ratio"),
    [
        ({"regulator": "fixed_voltage", "array_voltage": "12 V"}, 0.75),
        ({"regulator": "direct"}, 0.5),
    ],
)
def test_a_regulator_that_does_not_track_gets_less(eps, ratio):
    panel = bench.panel(peak_voltage="16 V")
    peak_w = run({}, {"top": panel})["solar_mean_w"]
    found_w = run({}, {"top": panel, "eps": {"kind": "eps"} | eps})["solar_mean_w"]
    assert found_w == approx(peak_w * ratio * (1 + 1 / 28), rel=1e-4)  # on the flat of the curve


def test_cycles_fade_it_beside_the_calendar():
    aged = {"fade": "10 %/yr", "cycle_fade": "20 %", "full_cycles": 2000}
    assert run(aged, age="1 yr")["battery_capacity_wh"] == approx(14 * 0.9 * 0.64)


@pytest.mark.parametrize(
    ("pack", "words"),
    [
        ({"cell_voltage_curve": [["0 %", "3 V"], ["50 %", "2.9 V"], ["100 %", "4 V"]]}, "falls"),
        ({"cell_voltage_curve": [["10 %", "3 V"], ["100 %", "4 V"]]}, "empty to full"),
        ({"cell_voltage_curve": [["0 %", "6 V"], ["100 %", "8.4 V"]]}, "a pack's"),
        ({"series": None}, "'series'"),
        ({"cell_resistance": None}, "no resistance"),
        ({"cell_charge_voltage": "8.4 V"}, "one cell"),
        ({"cell_cutoff_voltage": "6 V"}, "one cell"),
        ({"cell_voltage_curve": None, "capacity": "9 Wh"}, "needs a battery that has a voltage"),
        ({"cell_capacity": "2 Ah"}, "Keep one"),
    ],
)
def test_a_battery_that_cannot_be_is_refused(pack, words):
    with pytest.raises(InputError, match=words):
        run(pack)


def test_a_slot_s_cells_replace_a_catalog_part_s_capacity():
    cells = PACK | {"part": "aac-optimus-30", "cell_capacity": "1 Ah", "parallel": 3}
    slot = {key: value for key, value in cells.items() if key not in ("kind", "capacity")}
    assert bench.Run(bench.mission({"battery": slot}))["battery_capacity_wh"] == approx(21)
