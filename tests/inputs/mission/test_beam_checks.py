import pytest

from dil_sim.errors import InputError
from dil_sim.inputs.mission.loader import load_mission
from tests.beam_missions import TLE, beam, mission

SAILS = {"latitude": 30, "longitude": -85, "speed": "20 kn"}


@pytest.mark.parametrize(
    ("target", "words"),
    [
        (beam(longitude=95), "cannot see the aim point of the beam 'spot'"),
        (beam(latitude=82, longitude=-89), "0.7 deg below the horizon"),
        (beam(moves=[{"at": "2 h", "latitude": 0, "longitude": 20}]), "cannot see"),
        (beam(moves=[{"latitude": 0, "longitude": 20, "speed": "250 m/s"}]), "h into the run"),
        (beam(latitude=80.5, longitude=-89, emitter={"tle": TLE}), "h into the run"),
        (beam(emitter={"tle": [TLE[0], TLE[1][:-3]]}), "columns of a TLE"),
        (beam(emitter={"name": "nowhere"}), "'longitude' or 'tle'"),
        (beam(dish="1 m", frequency="12 GHz"), "exactly one way"),
        (beam(width=None, dish="1 m"), "needs a frequency"),
        (beam(width=None, dish="1 m", frequency="12 MHz"), "Check their units"),
        (beam(at="3 h", until="2 h"), "is not after"),
        (beam(moves=[{"latitude": 0, "longitude": -80}]), "no time"),
        (beam(moves=[SAILS, SAILS | {"at": "1 h"}]), "before the previous one ends"),
        (beam() | {"radius": "5 km"}, "2 shapes"),
    ],
)
def test_a_bad_beam_is_refused(target, words):
    with pytest.raises(InputError, match=words):
        load_mission(mission(target))


def test_one_name_is_one_emitter():
    twins = [beam(f"b{east}", emitter={"name": "G", "longitude": east}) for east in (-89, -90)]
    with pytest.raises(InputError, match="has a different position"):
        load_mission(mission(*twins))
