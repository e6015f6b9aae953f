"""CZML, read as its schema says, against SGP4 and the geometry of each pointing law."""

import json
from datetime import datetime
from pathlib import Path

import erfa
import numpy as np
from pytest import approx
from scipy.spatial.transform import Rotation
from sgp4.api import Satrec
from sgp4.propagation import gstime

import dil_sim
from dil_sim.astro.vectors import unit
from dil_sim.report.exports import write_exports
from dil_sim.report.opening import open_whole
from dil_sim.report.run import Run
from tests.inputs.samples import LINE_1, LINE_2
from tests.report import samples

UNIX_JD = 2440587.5


def packets(results, folder):
    (path,) = write_exports(Run(open_whole(results)), folder, ["czml"], only_lead=False)
    return {each["id"]: each for each in json.loads((folder / path).read_text("ascii"))}


def satellite(mission, folder):
    mission["satellites"][0]["orbit"] = {"tle": [LINE_1, LINE_2]}
    dil_sim.run(mission, folder, report=False)
    return packets(folder, folder)["satellite/one"]


def sgp4_state(epoch, t_s):
    """Position and inertial velocity in Earth-fixed axes, from TEME by the sidereal time alone."""
    days = (datetime.fromisoformat(epoch).timestamp() + t_s) / 86400
    _, *state_km = Satrec.twoline2rv(LINE_1, LINE_2).sgp4_array(0 * days + UNIX_JD, days)
    turn = Rotation.from_rotvec([[0, 0, -gstime(UNIX_JD + each)] for each in days])
    return [turn.apply(each * 1e3) for each in state_km]


def turns(interval):
    rows = np.reshape(interval["unitQuaternion"], (-1, 5))
    return rows[:, 0], Rotation.from_quat(rows[:, 1:])


def test_positions_are_earth_fixed_and_orientations_take_body_axes_to_that_frame(tmp_path):
    packet = satellite(samples.deployed("nadir"), tmp_path)
    position, (interval,) = packet["position"], packet["orientation"]
    rows = np.reshape(position["cartesian"], (-1, 4))
    assert position["referenceFrame"] == "FIXED" and len(rows) == 181
    assert rows[:, 1:] == approx(sgp4_state(position["epoch"], rows[:, 0])[0], abs=1.0)
    t_s, turn = turns(interval)
    fixed_m, velocity_m_s = sgp4_state(interval["epoch"], t_s)
    assert turn.apply([0, 0, 1]) == approx(-unit(fixed_m), abs=1e-5)
    assert turn.apply([0, 1, 0]) == approx(unit(np.cross(velocity_m_s, fixed_m)), abs=1e-5)
    assert interval["interval"] == packet["availability"]
    assert packet["box"]["dimensions"]["cartesian"] == approx([0.1, 0.1, 0.3])


def test_a_tracked_station_is_on_the_boresight_and_a_tumble_has_no_orientation(tmp_path):
    mission = samples.deployed("tumble", duration="12 h")
    mission["ground_stations"][0] |= {"latitude": 45.0}
    spacecraft = mission["spacecraft"]["imager"]
    spacecraft["conops"]["modes"][0]["tasks"] = [{"name": "downlink", "pointing": "track_station"}]
    spacecraft["housekeeping"] = {"data_rate": "1 Mbit/s"}
    intervals = satellite(mission, tmp_path)["orientation"]
    assert 0 < sum(np.ptp(turns(each)[0]) for each in intervals) < 3600
    for interval in intervals:
        t_s, turn = turns(interval)
        toward = (
            erfa.gd2gc(erfa.WGS84, *np.radians([15.4, 45.0]), 0.0)
            - sgp4_state(interval["epoch"], t_s)[0]
        )
        assert turn.apply([0, 0, 1]) == approx(unit(toward), abs=1e-5)


def test_results_of_release_1_0_give_positions_alone(tmp_path):
    found = packets(Path(__file__).parents[1] / "fixtures/format_1/results", tmp_path)
    assert next(iter(found)) == "document" and found["document"]["version"] == "1.0"
    assert "position" in found["satellite/lead"] and "orientation" not in found["satellite/lead"]


def test_names_stay_text(hostile, tmp_path):
    found = packets(hostile, tmp_path).values()
    assert {each["name"] for each in found} == set(samples.HOSTILE)
    assert not any("description" in each for each in found)
    assert [each["position"] for each in found if each["id"] == "station/=1+1"] == [
        {"cartographicDegrees": [15.4, 78.2, 0.0]}
    ]
