"""Fleets as a whole: followers, mixtures, re-entries, totals and streaming."""

import gc
import math

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from sgp4.api import WGS72, Satrec
from sgp4.exporter import export_tle

import dil_sim
from dil_sim.environment.profiles import BLOCK_S, Profile
from dil_sim.results.store import ResultStore
from dil_sim.simulation.simulate import Options, simulate
from dil_sim.studies.missions import open_mission
from tests.simulation.samples import (
    NORTH,
    POLAR,
    constellation,
    contents,
    entry,
    fleet,
    spacecraft,
)

LOW = POLAR | {"altitude": "165 km"}
EPOCH_DAYS = 27089.0  # 2024-03-01, from SGP4's 1949-12-31


def doomed_tle(days_before=0.0):
    satellite, radians_per_minute = Satrec(), 16.35 * 2 * np.pi / 1440
    elements = (0.003, 0.0, 0.0, 1e-4, 0.0, 1.7, 0.0, radians_per_minute, 0.0)
    satellite.sgp4init(WGS72, "i", 90001, EPOCH_DAYS - days_before, *elements)
    return {"tle": list(export_tle(satellite))}


def spans(results, satellite, kind):
    rows = results.activities.query("satellite == @satellite and kind == @kind")
    return list(zip(rows.start, rows.end, strict=True))


def test_followers_run_only_while_their_leader_does():
    pause = {"at": "1 h", "until": "2 h", "inhibit": ["payload"]}
    results = dil_sim.run(
        fleet(
            entry("last", follows="middle"),
            entry("free"),
            entry("middle", follows="tx"),
            entry("tx", commands=[pause]),
        )
    )
    assert results.metrics.payload_s.to_dict() == pytest.approx(
        {"last": 18000, "free": 21600, "middle": 18000, "tx": 18000}
    )
    assert spans(results, "last", "payload") == spans(results, "tx", "payload")
    assert list(results.metrics.index) == ["last", "free", "middle", "tx"]


def test_a_mixed_fleet_gives_each_satellite_what_it_has_alone():
    big = spacecraft(battery={"kind": "battery", "capacity": "80 Wh"})
    rest = {"modes": [{"name": "rest", "priority": 1, "pointing": "nadir"}]}
    entries = [entry("a"), entry("b", spacecraft="big"), entry("c", conops=rest)]
    designs = {"spacecraft": {"cube": spacecraft(), "big": big}}
    together = dil_sim.run(fleet(*entries, **designs))
    for each in entries:
        alone = dil_sim.run(fleet(each, **designs)).metrics.iloc[0].dropna()
        pd.testing.assert_series_equal(together.metrics.loc[each["name"], alone.index], alone)
    counts = together.table("timeline")[["satellites_in_work", "satellites_in_rest"]]
    assert counts.drop_duplicates().to_numpy().tolist() == [[2, 1]]
    assert together.summary["fleet"]["battery_capacity_wh"] == pytest.approx(160)
    assert together.summary["fleet"]["battery_soc_min"] == together.metrics.battery_soc_min.min()


@pytest.mark.parametrize(
    ("requirement", "passed"),
    [
        ("mass <= 5 kg", True),
        ("fleet.mass <= 5 kg", False),
        ("fleet.mass <= 8 kg", True),
        ("battery_capacity >= 50 Wh", False),
        ("fleet.battery_capacity >= 50 Wh", True),
    ],
)
def test_requirements_hold_for_every_satellite_or_for_the_total(requirement, passed):
    designs = {
        "cube": spacecraft(),
        "big": spacecraft(battery={"kind": "battery", "capacity": "80 Wh"}),
    }
    entries = entry("a", spacecraft="big"), entry("b")
    mission = fleet(*entries, spacecraft=designs, duration="10 min", requirements=[requirement])
    assert dil_sim.run(mission).passed == passed


@pytest.mark.parametrize("booking", ["ahead", "on_demand"])
@pytest.mark.parametrize("orbit", [LOW, doomed_tle()], ids=["numerical", "sgp4"])
def test_one_satellite_reenters_and_the_rest_go_on(orbit, booking):
    entries = entry("doomed", orbit=orbit), entry("rx", follows="doomed"), entry("other")
    stations = [NORTH | {"antennas": 1}]
    results = dil_sim.run(fleet(*entries, stations=stations, booking=booking, duration="2 d"))
    (event,) = results.events.query("kind == 'reentry'").itertuples()
    flight_s = results.metrics.flight_s
    assert event.satellite == "doomed"
    assert 0 < flight_s["doomed"] < flight_s["rx"] == flight_s["other"] == 2 * 86400
    assert results.timeline("doomed").time.iloc[-1] == event.time
    assert results.metrics.payload_s["rx"] == pytest.approx(flight_s["doomed"])
    later = set(results.table("contacts").query("end > @event.time").satellite)
    assert "other" in later and "doomed" not in later
    assert results.summary["fleet"]["satellites_reentered"] == 1
    timeline = results.table("timeline")
    assert (timeline.satellites == np.where(timeline.time <= event.time, 3, 2)).all()
    collected_bytes = results.metrics.data_collected_bytes.sum()
    assert timeline.data_collected_bytes.iloc[-1] == pytest.approx(collected_bytes)
    assert timeline.notna().all(axis=None)


@pytest.mark.parametrize("booking", ["ahead", "on_demand"])
def test_a_satellite_that_fell_before_the_start_is_not_flown(booking):
    entries = entry("gone", orbit=doomed_tle(20)), entry("rx", follows="gone"), entry("other")
    results = dil_sim.run(fleet(*entries, stations=[NORTH | {"antennas": 1}], booking=booking))
    assert results.events.query("satellite == 'gone'").kind.tolist() == ["reentry"]
    assert results.timeline("gone").empty
    assert list(results.timeline("gone")) == list(results.timeline("other"))
    assert results.metrics.payload_s[["rx", "other"]].tolist() == pytest.approx([0, 21600])


@pytest.mark.parametrize("orbit", [LOW, doomed_tle(20)], ids=["falls", "fell"])
def test_the_tables_end_with_the_last_reentry_and_hold_no_nan(orbit, tmp_path):
    pair = fleet(entry("a", orbit=orbit), entry("b", orbit=orbit), duration="2 d")
    results = dil_sim.run(pair, tmp_path)
    flight_s = results.metrics.flight_s["a"]
    assert flight_s < 2 * 86400
    assert len(results.table("timeline")) == math.ceil(flight_s / 60)
    for path in tmp_path.rglob("*.parquet"):
        assert not pd.read_parquet(path).isna().any().any(), path.name


def test_the_fleet_timeline_is_the_sum_of_the_satellites():
    results = dil_sim.run(constellation(), jobs=1)
    total = results.table("timeline").set_index("time")
    rows = pd.concat(map(results.timeline, results.metrics.index))
    steps = rows[rows.time.isin(total.index)].groupby("time")
    assert (steps.size() == 30).all() and (total.satellites == 30).all()
    summed = [name for name in total if name.endswith(("_w", "_bytes"))]
    assert len(summed) == 6
    pd.testing.assert_frame_equal(steps[summed].sum(), total[summed])
    assert (steps.battery_soc.min() == total.battery_soc_min).all()
    contacts = results.table("contacts")
    in_use = [((contacts.start <= t) & (t < contacts.end)).sum() for t in total.index]
    assert total.antennas_in_use.tolist() == in_use
    assert max(in_use) == 2


def test_a_past_blocks_profiles_are_freed_without_the_garbage_collector():
    """The command seldom collects, so a reference cycle would cost a year's run 150 MB."""

    def profiles():
        return sum(type(each) is Profile for each in gc.get_objects())

    def counter(onboard):
        while True:
            counts.append(profiles())
            yield onboard.wait(2 * BLOCK_S)

    counts = []
    gc.collect()
    gc.disable()
    try:
        dil_sim.run("krisp", set={"duration": "13 d"}, subsystems={"counter": counter}, jobs=1)
    finally:
        gc.enable()
    assert len(counts) == 4 and counts[-1] <= counts[1] + 1


def test_a_long_run_is_written_a_block_at_a_time(tmp_path):
    """A lone satellite's blocks wait until they fill a row group, as each of these does."""
    mission = open_mission(fleet(entry("a"), duration=f"{2.5 * BLOCK_S} s", output_step="3 s"))
    path, sizes = tmp_path / "satellites/a/timeline.parquet", []

    def tracker(stage, total):
        return lambda done: sizes.append(path.stat().st_size)

    simulate(mission, ResultStore(tmp_path), Options(tracker=tracker))
    assert 0 < sizes[0] < sizes[1] < path.stat().st_size
    assert pq.ParquetFile(path).num_row_groups == 3
    steps_s = pq.read_table(path)["time"].to_pandas().diff().dt.total_seconds()[1:]
    assert steps_s.min() > 0 and steps_s.max() == 3


@pytest.mark.parametrize(
    ("booking", "limits"),
    [
        ("ahead", ["simulate._GEOMETRY_IN_MEMORY_S"]),
        ("ahead", ["simulate._GEOMETRY_IN_MEMORY_S", "simulate._GEOMETRY_ON_DISK_S"]),
        ("on_demand", ["jobs._LARGE_GROUP"]),
    ],
    ids=["geometry on disk", "geometry found twice", "samples freed"],
)
def test_saving_memory_changes_no_result_and_leaves_no_file(booking, limits, tmp_path, monkeypatch):
    mission = constellation(booking=booking, duration="1 h")
    dil_sim.run(mission, output=tmp_path / "small", jobs=1)
    for limit in limits:
        monkeypatch.setattr(f"dil_sim.simulation.{limit}", 0)
    dil_sim.run(mission, output=tmp_path / "large", jobs=1)
    small, large = tmp_path / "small", tmp_path / "large"
    assert contents(large) == contents(small)
    assert len(list(large.rglob("*"))) == len(list(small.rglob("*")))


def test_each_stage_reports_all_its_work():
    left = {}

    def tracker(stage, total):
        left[stage] = total
        return lambda done: left.update({stage: left[stage] - done})

    simulate(
        open_mission(constellation(duration="10 min")), ResultStore(), Options(tracker=tracker)
    )
    assert left == {"Finding passes": 0, "Simulating": 0}


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ([entry("a-2"), entry("a", train={"satellites": 3, "spacing": "9 s"})], "'a-2'"),
        ([entry("w", walker={"satellites": 10, "planes": 3})], "do not divide into 3 planes"),
    ],
)
def test_a_bad_fleet_is_refused(entries, words):
    with pytest.raises(dil_sim.InputError, match=words):
        dil_sim.run(fleet(*entries))
