import math

import numpy as np
import pytest

from dil_sim.models.radiation import extreme_earth
from dil_sim.results.columns import records
from dil_sim.trades.review.calendar import Day, calendar_of
from dil_sim.trades.review.flights import can_derive, fly
from dil_sim.trades.review.scenarios import Scenario, safe_mode
from dil_sim.trades.review.screening import screens
from tests.trades.review.designs import NO_BODY, decayed, plan

ONE_MODE = {"conops": {"modes": [{"name": "on", "priority": 0, "tasks": ["downlink"]}]}}
TLE = [
    "1 99999U 22001A   22001.00000000  .00000000  00000-0  00000-0 0  9995",
    "2 99999  97.6100 258.8000 0001000   0.0000   0.0000 15.03862358    05",
]


def flown(kind, changes=None, day=0, guess=None):
    flight = fly(Scenario(plan(changes, life="2 yr").baseline, kind, Day(day)), guess or {})
    assert flight.error is None
    return flight


def shifts_deg(changes):
    return np.degrees(calendar_of(plan(changes).baseline).node_shifts_rad)


def test_a_stated_ltan_drifts_by_what_an_error_in_inclination_gives():
    # d(node)/dt = -tan(i) di x 360 deg a year, at 97.4 deg and 0.1 deg.
    assert shifts_deg({}).max() == pytest.approx(7.7 * math.radians(0.1) * 360, rel=0.01)
    assert shifts_deg({"orbit": {"tle": TLE}, "start": "2022-01-01"}).max() < 5


@pytest.mark.parametrize(
    "changes", [{"orbit.ltan": None}, {"orbit": {"altitude": "450 km", "inclination": "52 deg"}}]
)
def test_any_other_node_is_open(changes):
    assert np.ptp(shifts_deg(changes)) >= 330


def test_the_user_may_fix_the_node_or_open_it():
    assert not shifts_deg({"review.node_tolerance": "0 deg"}).any()
    assert np.ptp(shifts_deg({"review.node_tolerance": "15 deg"})) == pytest.approx(30)
    assert np.ptp(shifts_deg({"review.node_tolerance": "180 deg"})) >= 330


def test_screening_gives_the_eclipses_contacts_and_windows_of_a_run():
    baseline = decayed({"review.node_tolerance": "0 deg"}, life="2 yr")
    (screen,) = screens(baseline, calendar_of(baseline))
    own = fly(Scenario(baseline, "worst_power", Day(500)), {}).metrics
    # Screening's Earth is a sphere. Over the poles it is 21 km too large, which adds
    # 21 km / (pi sqrt(r^2 - R^2)) to the eclipse.
    eclipse = own["sat"]["eclipse_share"] + 0.0027
    assert 1 - screen["sunlit"][500] == pytest.approx(eclipse, abs=0.001)
    assert 86400 * screen["contact"][500] == pytest.approx(own["sat"]["contact_s"], rel=0.05)
    assert 86400 * screen["working"][500] == pytest.approx(own["sat"]["payload_s"], rel=0.05)
    assert screen.generation.eol_w == pytest.approx(0.98**2 * screen.generation.bol_w)


def test_the_hot_and_cold_earth_are_those_of_the_table():
    assert extreme_earth(math.radians(98), 0, True) == pytest.approx((0.30, 244))
    assert extreme_earth(math.radians(160), -math.pi / 2, False) == pytest.approx((0.45, 228))


def test_hot_has_new_hardware_and_cold_has_old_and_neither_earth_lights_the_panels():
    hot, cold, usual = (flown(kind).metrics["sat"] for kind in ("hot", "cold", "worst_power"))
    assert (hot["battery_capacity_wh"], cold["battery_capacity_wh"]) == pytest.approx((30, 27.075))
    assert hot["temperature_max_c"] > usual["temperature_max_c"] > cold["temperature_max_c"]
    assert cold["solar_mean_w"] == pytest.approx(usual["solar_mean_w"], rel=0.02)


@pytest.mark.parametrize("thermal", [{}, {"thermal": {"model": "network"}}])
def test_a_settled_case_forgets_where_it_began(thermal):
    far = thermal | {
        "thermal.initial_temperature": "90 degC",
        "spacecraft.sat.initial.battery_soc": 0.1,
    }
    usual, other = (flown("hot", changes).metrics["sat"] for changes in (thermal, far))
    assert other["temperature_max_c"] == pytest.approx(usual["temperature_max_c"], abs=0.5)
    assert other["battery_soc_min"] == pytest.approx(usual["battery_soc_min"], abs=0.005)


def test_a_hot_case_that_does_not_settle_is_not_run():
    changes = {"thermal.heat_capacity": "1e5 J/K", "thermal.initial_temperature": "-100 degC"}
    assert "still move" in fly(Scenario(plan(changes).baseline, "hot"), {}).error


def test_a_deficit_is_not_hidden_by_a_full_battery():
    flight = flown("tumbling", {"obc.power": "3 W", "battery.capacity": "100 Wh"})
    assert flight.results.timeline_arrays("sat", ["battery_soc"])["battery_soc"][0] < 0.7
    assert flight.metrics["sat"]["power_margin"] < 0


def test_a_brown_out_does_not_flatter_the_power_margin():
    own = flown("tumbling", {"obc.power": "6 W", "battery.capacity": "5 Wh", "thermal": None})
    own = own.metrics["sat"]
    assert own["brown_out_s"] > 0
    assert own["power_margin"] < own["solar_mean_w"] / 8 - 1  # the loads ask for over 8 W


def test_a_tumble_has_no_attitude_control_whatever_the_mode_says():
    tracking = {"modes.critical.tasks": [{"name": "downlink", "pointing": "track_station"}]}
    flight = flown("tumbling", tracking)
    timeline = flight.results.timeline_arrays("sat", ["mode", "pointing"])
    assert (set(timeline["mode"]), set(timeline["pointing"])) == ({"critical"}, {"tumble"})
    assert flight.metrics["sat"]["uplinks_heard"] == 1


@pytest.mark.parametrize(
    "changes",
    [{"modes.critical.parts": {"uhf": "off"}}, {"ground_stations.0.eirp": {"UHF": "-30 dBW"}}],
)
def test_a_tumble_with_no_working_uplink_hears_nothing(changes):
    assert flown("tumbling", changes).metrics["sat"]["uplinks_heard"] == 0


def test_the_safe_mode_is_the_named_one_or_else_that_of_a_fault_or_else_of_a_low_battery():
    def found(changes, name=None):
        mode = safe_mode(plan(changes).baseline.mission.satellites[0].spacecraft.conops, name)
        return mode and mode.name

    assert found({}, "data_purge") == "data_purge"
    assert found({}) == "critical"
    assert found({"modes.critical": None}) == "low_power"
    assert found(ONE_MODE) is None
    assert found(ONE_MODE | {"modes.on.name": "unsafe"}) is None


@pytest.mark.parametrize(
    ("kind", "changes", "fix"),
    [
        ("tumbling", ONE_MODE, "enter: fault"),
        ("first_day", ONE_MODE, "detumble"),
        ("hot", NO_BODY, "'size'"),
    ],
)
def test_a_case_that_cannot_be_derived_says_what_to_add(kind, changes, fix):
    assert fix in can_derive(Scenario(plan(changes).baseline.for_case(kind), kind))


def test_with_no_thermal_section_only_hot_and_cold_get_the_typical_network():
    baseline = plan({"thermal": None}).baseline
    assert baseline.for_case("worst_power") is baseline
    own = fly(Scenario(baseline.for_case("cold"), "cold"), {}).metrics["sat"]
    stated = fly(Scenario(plan({"thermal": {"model": "network"}}).baseline, "cold"), {})
    assert own["cold_margin_k"] == stated.metrics["sat"]["cold_margin_k"] > 0


@pytest.mark.parametrize(("stated", "taken"), [(1, 0.5), (0.95, 0.5), (0.3, 0.3)])
def test_the_first_day_starts_half_charged_at_most(stated, taken):
    baseline = plan({"spacecraft.sat.initial.battery_soc": stated}).baseline
    changes = Scenario(baseline, "first_day").changes()
    assert changes["spacecraft.sat.initial"]["battery_soc"] == taken


@pytest.mark.parametrize(("band", "hears"), [("UHF", True), ("X", False)])
def test_a_radio_that_does_not_say_if_it_receives_is_typical_of_its_band(band, hears):
    radio = {"kind": "radio", "band": band, "data_rate": "9.6 kbit/s", "power": "1 W"}
    added = plan({"uhf": radio, "ground_stations.0.bands": [band]}).baseline.added
    assert ("spacecraft.sat.bill_of_materials.uhf.uplink" in added) == hears


def test_time_in_a_mode_that_a_low_battery_starts_counts_as_load_shedding():
    changes = {
        "modes.low_power.enter": "battery_soc < 98 %",
        "modes.low_power.exit": "battery_soc > 99 %",
    }
    own = flown("worst_power", changes).metrics["sat"]
    assert own["load_shedding_share"] == own["mode_share.low_power"] > 0


def test_the_first_day_keeps_the_timers():
    hinge = {"face": "+X", "edge": "+Y", "angle": "90 deg", "cells": "inner"}
    changes = {"front": {"part": "endurosat-3u-panel", "hinge": hinge}, "uhf.beacon_duty": 0.5}
    changes |= dict.fromkeys(["rear", "right", "left"])
    changes |= {
        "ground_stations.0.latitude": 80,
        "spacecraft.sat.housekeeping.data_rate": "1 kbit/s",
    }
    results = flown("first_day", changes).results
    names = ["time", "solar_w", "load_radio_w", "battery_soc", "data_downlinked_bytes"]
    t_s, solar_w, radio_w, soc, sent = results.timeline_arrays("sat", names).values()
    assert soc[0] == 0.5
    assert not solar_w[t_s < 1800].any()
    assert solar_w[t_s > 1800].any()
    assert radio_w[t_s < 2700].max() < 0.3 < radio_w[t_s > 2700].min()
    contacts = records(results.columns("contacts"))
    assert contacts[0].start < 2700
    assert not sent[t_s < 2700].any()
    assert results.summary["fleet"]["tumbling_s"] > 0
