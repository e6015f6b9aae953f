"""A thermal network in a mission: its heaters, its parts' limits, and what it refuses."""

import pytest
from pytest import approx

from dil_sim import InputError
from dil_sim.declarations.units import CELSIUS
from tests import bench

LENS = {"nodes": [{"name": "lens", "heat_capacity": "20 J/K"}]}
LENS |= {"links": [{"between": ["lens", "interior"], "conductance": "0.5 W/K"}]}
STILL = {"heat_capacity": "1e9 J/K"}  # so that the interior stays at 20 degC


def run(thermal, parts=None, modes=(bench.NOMINAL,), **top):
    craft = {"size": ["0.1 m", "0.1 m", "0.3 m"], "mass": "4 kg"}
    craft["thermal"] = {"model": "network"} | thermal
    return bench.Run(
        bench.mission(
            {"top": bench.panel("+X", peak_power="8 W")} | (parts or {}), modes, craft, **top
        )
    )


def test_a_part_heats_its_node_and_gets_its_margins():
    camera = bench.load("5 W") | {"node": "lens", "operating_temperature": ["0 degC", "28 degC"]}
    result = run(LENS | STILL, {"camera": camera})
    assert (result["cold_margin_k"], result["hot_margin_k"]) == approx((20, -2), abs=1e-3)
    (found,) = (each for each in result.summary["findings"] if each["severity"] == "fail")
    assert (
        found["rule"] == "temperature_range" and "camera runs from 20 to 30 °C" in found["message"]
    )


def test_the_limits_of_an_eps_bind_the_cells_that_it_holds():
    eps = {"kind": "eps", "capacity": "20 Wh", "operating_temperature": ["0 degC", "45 degC"]}
    cold = {"nodes": [{"name": "battery", "initial_temperature": "-7 degC"}]}
    result = run(STILL | cold, {"battery": eps})
    assert result["cold_margin_k"] == approx(-7) and not result.summary["passed"]


def test_a_battery_that_has_grown_too_cold_to_charge_has_no_margin():
    cells = bench.BATTERY | {"chemistry": "li_ion", "series": 2}
    parts, sun = {"obc": bench.load("2 W")}, [bench.NOMINAL | {"pointing": "sun"}]
    assert run({}, parts | {"battery": cells}, sun, duration="10 h")["power_margin"] > 1
    cells["min_charge_temperature"] = "10 degC"
    result = run({}, parts | {"battery": cells}, sun, duration="10 h")
    # It is never recharged, so it is short by what it gives in eclipse.
    assert result["power_margin"] == approx(-result["eclipse_share"], abs=0.04)


def test_a_heavy_spacecraft_that_cools_slowly_has_not_settled():
    findings = run({"heat_capacity": "3e5 J/K"}, duration="4 h").summary["findings"]
    assert "temperature_drift" in {each["rule"] for each in findings}


def test_a_rigid_link_leaves_the_weak_ones_as_they_are():
    stiff, rigid = (run({"face_conductance": f"{w_k} W/K"}) for w_k in (1e3, 1e13))
    for metric in ("temperature_min_c", "battery_temperature_min_c"):
        assert rigid[metric] == approx(stiff[metric], abs=0.01)


def test_limits_do_not_bind_a_part_that_is_off():
    camera = bench.CAMERA | {"operating_temperature": ["30 degC", "40 degC"]}
    result = run(STILL, {"camera": camera}, [bench.NOMINAL | {"parts": {"camera": "off"}}])
    assert result["cold_margin_k"] is None


def test_each_thermostat_holds_its_own_node():
    def heater(node, on_c):
        switching = {"heater_on": f"{on_c} degC", "heater_off": f"{on_c + 0.2} degC"}
        return {"name": f"{node}_heater", "node": node, "power": "8 W"} | switching

    nodes = [
        {"name": n, "heat_capacity": "400 J/K", "initial_temperature": f"{c} degC"}
        for n, c in (("lens", 24), ("tank", 28))
    ]
    links = [{"between": [node["name"], "interior"], "conductance": "0.5 W/K"} for node in nodes]
    heaters = [heater("lens", 23.9), heater("tank", 27.9)]
    result = run(STILL | {"nodes": nodes, "links": links, "heaters": heaters})
    used_w = result.results.table("loads").set_index("name").load_wh / 2
    assert used_w[["lens_heater", "tank_heater"]].tolist() == approx([2, 4], rel=0.01)


def test_heat_and_energy_balance():
    cells = bench.BATTERY | {"chemistry": "li_ion", "series": 2, "heater_power": "2 W"}
    wing = bench.PANEL | {"peak_power": "8 W", "temperature_coefficient": "-0.25 %/K"}
    wing |= {"hinge": {"face": "+Y", "edge": "-Z", "angle": "120 deg"}, "deploys_at": "40 min"}
    parts = {"battery": cells, "wing": wing, "obc": bench.load("3 W")}
    parts["eps"] = {"kind": "eps", "solar_efficiency": "85 %"}
    result = run({"heater_on": "18 degC", "heater_off": "19 degC"}, parts, duration="5 h")
    stored_w = (result.results.timeline("sat").battery_wh.iloc[-1] - 40) / 5
    used_w = 0.85 * result["solar_harvested_mean_w"]
    spent_w = result["load_mean_w"] + result["battery_loss_mean_w"]
    assert used_w - spent_w == approx(stored_w, abs=1e-6 * used_w)
    nodes = result.results.table("nodes")
    warming_w = nodes.heat_capacity_j_k @ (nodes.temperature_end_c - 20) / 18000
    net_w = result["heat_absorbed_mean_w"] - result["heat_emitted_mean_w"]
    assert net_w - stored_w == approx(warming_w, abs=1e-6 * result["heat_absorbed_mean_w"])
    assert nodes.heat_capacity_j_k.sum() == approx(4 * 900)


def test_a_network_that_has_not_settled_is_unverified():
    def rules(duration):
        findings = run({"initial_temperature": "50 degC"}, duration=duration).summary["findings"]
        return {each["rule"] for each in findings}

    assert "temperature_drift" in rules("4 h") - rules("1 d")


@pytest.mark.parametrize(
    ("thermal", "words"),
    [
        ({"nodes": LENS["nodes"]}, "'lens' has no thermal link"),
        ({"heater_on": "4 degC", "heater_off": "4.001 degC"}, "dead band of 0.001 K"),
        ({"links": LENS["links"]}, "no node 'lens'"),
        (LENS | {"nodes": [{"name": "lens"}]}, "has no heat capacity"),
        (LENS | {"model": "single_node"}, "is for a network"),
        (LENS | {"nodes": [LENS["nodes"][0] | {"face": "+Z", "area": "1 m2"}]}, "Only 0.01 m2"),
        ({"links": [{"between": ["+X", "-X"], "radiative_area": "100 m2"}]}, "too light"),
    ],
)
def test_a_network_that_cannot_be_is_refused(thermal, words):
    with pytest.raises(InputError, match=words):
        run(thermal)


def test_a_node_held_at_freezing_reads_as_zero():
    assert (CELSIUS.text(-1.14e-13), CELSIUS.text(-0.004)) == ("0 °C", "-0.004 °C")
