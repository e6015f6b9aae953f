"""Radios that could not work as they are written, and the typical figures of a link."""

import math

import numpy as np
import pytest
from pytest import approx

from dil_sim.models.antenna import dipole_gain_db, largest_gain_db, mean_gain_db
from tests.bench import CAMERA, EQUATORIAL, NOMINAL, RADIO, run

BUDGET = {"frequency": "2.2 GHz", "rf_power": "1 W", "required_ebn0": "9.6 dB"}
SITE = {"name": "site", "latitude": 0, "longitude": 90, "min_elevation": "10 deg"}
STATION = SITE | {"g_over_t": {"S": "10 dB/K"}}
FRAME = {"kind": "structure", "size": ["100 mm", "100 mm", "340 mm"]}
PATCH = {"kind": "antenna", "band": "S", "gain": "6 dBi"}
FLAT = [["0 deg", "6 dBi"], ["180 deg", "6 dBi"]]
FAILS = [{"at": "1 s", "kind": "part_failure", "part": "patch"}]


def flown(radio=(), parts=(), station=STATION, pointing="nadir", unstated="ideal", **satellite):
    own = {"frame": FRAME, "camera": CAMERA, "radio": RADIO | BUDGET | dict(radio), "patch": PATCH}
    return run(
        own | dict(parts),
        [NOMINAL | {"pointing": pointing}],
        satellite={"orbit": EQUATORIAL} | satellite,
        ground_stations=[station],
        unstated=unstated,
    )


def severities(result, rule):
    return [each["severity"] for each in result.summary["findings"] if each["rule"] == rule]


def lowest(result, direction="down"):
    rows = result.results.table("link_budgets")
    return rows[rows.direction == direction].iloc[0]


# fmt: off
CASES = [
    ("rf_power", "fail", {"radio": {"rf_power": "6 W"}}),
    ("rf_power", "unverified", {"radio": {"rf_power": None, "power": "0.5 W"},
                                "unstated": "typical"}),
    ("antenna_gain", "unverified", {"parts": {"patch": PATCH | {"gain": "21 dBi"}}}),
    ("antenna_gain", "unverified", {"radio": {"antenna_gain": "21 dBi"}}),
    ("antenna_gain", "unverified", {"parts": {"patch": PATCH | {"pattern": FLAT}}}),
    ("antenna", "unverified", {"parts": {"spare": PATCH | {"gain": "8 dBi"}}}),
    ("antenna", "unverified", {"parts": {"spare": PATCH | {"gain": "0 dBi"}}, "faults": FAILS}),
    ("boresight", "unverified", {"pointing": "tumble"}),
    ("boresight", "unverified", {"parts": {"patch": PATCH | {"face": "-Z"},
                                           "spare": PATCH | {"gain": "16 dBi"}}}),
    ("uplink", "unverified", {"radio": {"receiver": False}}),
    ("uplink", "unverified", {"station": STATION | {"transmits": False}}),
    ("downlink_stopped", "unverified", {"commands": [{"at": "1 h", "inhibit": ["downlink"]}]}),
    ("downlink_stopped", "unverified", {"commands": [{"at": "1 h", "parts": {"radio": "off"}}]}),
    ("fault_recovery", "unverified", {"faults": FAILS}),
]
# fmt: on


@pytest.mark.parametrize(("rule", "severity", "changes"), CASES)
def test_each_is_a_finding(rule, severity, changes):
    assert severities(flown(**changes), rule) == [severity]


def test_a_sound_design_has_none_of_them():
    commands = [
        {"at": "60 min", "until": "61 min", "inhibit": ["downlink"]},
        {"at": "62 min", "parts": {"radio": "off"}},
        {"at": "63 min", "parts": {"radio": "on"}},
    ]
    result = flown(parts={"spare": PATCH}, commands=commands, faults=FAILS)
    assert [rule for rule, _, _ in CASES if severities(result, rule)] == []


@pytest.mark.parametrize(("tasks", "found"), [([], ["unverified"]), (["downlink"], [])])
def test_a_mode_that_is_commanded_for_good_must_have_the_downlink(tasks, found):
    quiet = {"name": "quiet", "priority": 0, "enter": "commanded", "tasks": tasks}
    result = run(
        {"frame": FRAME, "camera": CAMERA, "radio": RADIO | BUDGET, "patch": PATCH},
        [quiet, NOMINAL],
        satellite={"orbit": EQUATORIAL, "commands": [{"at": "1 h", "mode": "quiet"}]},
        ground_stations=[STATION],
    )
    assert severities(result, "downlink_stopped") == found


def test_a_volume_to_send_up_needs_a_receiver():
    result = flown({"receiver": False, "uplink": {"daily_volume": "1 kB"}})
    assert "fail" in severities(result, "uplink")


def test_losing_the_antenna_of_the_uplink_is_damage():
    parts = {"whip": {"kind": "antenna", "band": "VHF", "gain": "0 dBi"}}
    result = flown({"uplink": {"band": "VHF"}}, parts, faults=[FAILS[0] | {"part": "whip"}])
    assert severities(result, "fault_survival") == ["unverified"]


def test_the_limits_on_gain_have_their_closed_forms():
    angle_rad = np.linspace(0, math.pi, 721)
    assert mean_gain_db(angle_rad, dipole_gain_db(angle_rad)) == approx(0, abs=0.01)
    assert largest_gain_db(1 / math.pi, 299_792_458) == approx(10 * math.log10(3))  # ka = 1


@pytest.mark.parametrize(
    ("radio", "station", "losses_db", "has_air"),
    [
        ({}, {}, (5, 0, 0), False),
        ({}, {"availability": "99 %"}, (0, 1.5, 1.5), True),
        ({"line_loss": "0.5 dB"}, {}, (0, 0.5, 1.5), True),
        ({"losses": "2 dB"}, {"availability": "99 %"}, (2, 0, 0), True),
    ],
)
def test_typical_losses_count_everything_once(radio, station, losses_db, has_air):
    row = lowest(flown(radio, station=STATION | station, unstated="typical"))
    assert (row.other_losses_db, row.line_loss_db, row.implementation_loss_db) == losses_db
    assert (row.gas_loss_db > 0) == has_air


def test_typical_figures_keep_the_antenna_of_a_station():
    station = SITE | {"equipment": {"S": {"gain": "20 dBi"}}}
    result = flown({"uplink": {"modulation": "GMSK"}}, station=station, unstated="typical")
    assert lowest(result).g_over_t_db == approx(20 - 10 * math.log10(200))
    assert (lowest(result, "up").rf_power_dbw, lowest(result, "up").antenna_gain_db) == (10, 20)


def test_a_dipole_loses_half_to_a_circular_antenna():
    wire = {"kind": "antenna", "band": "S", "shape": "dipole"}
    assert lowest(flown(parts={"patch": wire})).polarization_loss_db == approx(3.01, abs=0.001)


def test_a_pointing_error_counts_with_no_face():
    def overhead_db(**fields):
        rows = flown(parts={"patch": PATCH | fields}).results.table("link_budgets")
        return rows.spacecraft_pointing_loss_db.iloc[-1]

    expected_db = 12 * 20**2 / (27_000 / 10**0.6)
    assert (overhead_db(), overhead_db(pointing_error="20 deg")) == approx((0, expected_db), 1e-3)
