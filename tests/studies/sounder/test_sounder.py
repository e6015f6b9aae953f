import pytest
from pytest import approx

import dil_sim
from tests import bench

SCENE = {"plate_side": "500 m"}


def run(settings=SCENE, **changes):
    document = bench.mission({"radar": "cresis-krisp-tx-radar"}, studies={"sounder": settings})
    return dil_sim.run(document, set={"orbit.inclination": "0 deg"} | changes).summary


def snr_db(settings=SCENE, **changes):
    return run(settings, **changes)["studies"]["sounder"]["snr_db"]


def test_the_range_is_the_height_unless_given():
    summary = run()
    assert summary["studies"]["sounder"]["range_km"] == approx(600, abs=0.01)
    assert not [each for each in summary["warnings"] if "radar's parameters" in each]


def test_the_budget_scales_as_the_radar_equation_does():
    base_db = snr_db()
    assert snr_db(SCENE | {"range": "1200 km"}) - base_db == approx(-12.04, abs=0.01)
    assert snr_db(SCENE | {"depth": "1 km", "attenuation": "9 dB/km"}) - base_db == approx(-18)
    assert snr_db({"cross_section": "1.863e11 m2"}) == approx(base_db, abs=0.01)
    # Compression wins back exactly the noise that a wider band lets in.
    assert snr_db(**{"radar.radar.bandwidth": "9 MHz"}) == approx(base_db)


def test_a_draw_that_disagrees_with_the_part_is_flagged():
    warnings = run(**{"radar.radar.efficiency": "50 %"})["warnings"]
    assert any("57.4 W" in each and "36.3 W" in each for each in warnings)


@pytest.mark.parametrize(
    ("settings", "changes", "words"),
    [
        ({}, {}, "exactly one of"),
        (SCENE | {"payload": "battery"}, {}, "no payload 'battery' with radar parameters"),
        (SCENE | {"satellite": "set"}, {}, "no satellite 'set'"),
        (SCENE, {"radar.radar.pulse_duration": "21 ms"}, "no time for the echo"),
    ],
)
def test_bad_input_is_refused(settings, changes, words):
    with pytest.raises(dil_sim.InputError, match=words):
        run(settings, **changes)
