import numpy as np
import pytest

from dil_sim import InputError
from dil_sim.studies.missions import open_mission
from dil_sim.trades.axes import listed, read_axes
from dil_sim.trades.cases import grid
from tests.trade_missions import trial

MISSION = open_mission(trial())


def values(key, typed):
    (axis,) = read_axes(MISSION, {key: typed})
    return list(listed(axis).values)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("1 W, 2 W", ["1 W", "2 W"]),
        ("10,20,40 Wh", ["10 Wh", "20 Wh", "40 Wh"]),
        ("1 W..2 W/3", ["1 W", "1.5 W", "2 W"]),
        ("1..2 W/3", ["1 W", "1.5 W", "2 W"]),
        ("500 mW..1 W/2", ["500 mW", "1000 mW"]),
        ("1 Mbit/s..3 Mbit/s/3", ["1 Mbit/s", "2 Mbit/s", "3 Mbit/s"]),
        ("0 m/s..4 m/s", [f"{k} m/s" for k in range(5)]),
        ("-10 degC..283.15 K/3", ["-10 degC", "0 degC", "10 degC"]),
        ("2..4", ["2", "3", "4"]),
        ("0.0..1.0/3", ["0", "0.5", "1"]),
        ("1..2,7", ["1", "2", "7"]),
        ("06:00..12:00/3", ["06:00", "09:00", "12:00"]),
        ("2026-01-01..2026-01-02/2", ["2026-01-01T00:00:00Z", "2026-01-02T00:00:00Z"]),
        ("[1 m, 2 m], {a: 1, b: 2}, 'x, y'", ["[1 m, 2 m]", "{a: 1, b: 2}", "'x, y'"]),
        ("../a.csv, ../b.csv", ["../a.csv", "../b.csv"]),
        ("1, 3u-frame", ["1", "3u-frame"]),
        (np.arange(2), ["0", "1"]),
        ([True, None, ["1 m"]], ["true", "null", '["1 m"]']),
    ],
)
def test_ways_to_list_values(typed, expected):
    assert values("obc.power", typed) == expected


def test_all_means_the_mission_s_own_parts_and_the_catalog_s():
    assert {"tiny", "aac-optimus-40"} <= set(values("battery", "all"))
    assert "wing" not in values("cube.battery", "all")


def test_subsets_of_stations():
    assert len(values("ground_stations", "subsets")) == 2**3 - 1
    assert values("ground_stations", "subsets(1)") == ["North", "South", "Middle"]


def test_keys_that_move_together_share_a_column():
    first, _ = grid(read_axes(MISSION, {"obc.power,camera.power": "1 W,2 W"}))
    assert first.changes == {"obc.power": "1 W", "camera.power": "1 W"}
    assert list(first.inputs) == ["obc.power,camera.power"]


def test_each_draws_for_every_item_by_itself():
    axes = read_axes(MISSION, {"ground_stations.*.min_elevation": "each uniform(0, 20 deg)"})
    (case,) = grid(axes)
    assert list(case.changes) == [f"ground_stations.{k}.min_elevation" for k in range(3)]
    assert len(set(case.changes.values())) == 3


@pytest.mark.parametrize(
    ("key", "typed", "words"),
    [
        ("battery", "light,wing", "These fit: tiny, light"),
        ("battery", "choice(light, wing)", "These fit"),
        ("batery", "all", "Did you mean 'battery'"),
        ("obc.power", "", "no values"),
        ("obc.power", "1 W..2 kg", "Give it in W"),
        ("obc.power", "1 W..2 W/1", "fewer than two"),
        ("obc.power", "1 W..2 W/999999999", "limit of 10,000"),
        ("obc.power", "norml(1 W, 2 W)", "Did you mean 'normal'"),
        ("obc.power", "normal(1 W)", "Write normal"),
        ("obc.power", "normal(1 W, -1 W)", "Write normal"),
        ("obc.power", "normal(1 W, 0.1)", "Give it in W"),
        ("obc.power", "uniform(2 W, 1 W)", "Write uniform"),
        ("obc.power", "normal(1e308 W, 1e308 W)", "too large"),
        ("obc.power", "subsets", "ground stations"),
        ("obc.power,battery", "1 W", "all slots, or all paths"),
        ("nothing.*.x", "each uniform(0, 1)", "matches nothing"),
    ],
)
def test_bad_values_are_refused_with_the_fix(key, typed, words):
    with pytest.raises(InputError, match=words):
        values(key, typed)


@pytest.mark.parametrize("slot", ["sband", "sband_antenna"])
def test_all_keeps_to_the_band_of_a_radio_or_an_antenna(slot):
    mission = open_mission("adsb-alaska", changes={"studies": {}, "requirements": []})
    (axis,) = read_axes(mission, {slot: "all"})
    designs = [open_mission(mission, {slot: name}).satellites[0].spacecraft for name in axis.values]
    assert {design.bill_of_materials[slot].part.band for design in designs} == {"S"}
