"""The spot-beam mapper against LaSarge's thesis."""

import math
from functools import partial

import numpy as np
from scipy.optimize import brentq

import dil_sim
from dil_sim.astro.constants import GEOSTATIONARY_RADIUS_M
from dil_sim.astro.geodesy import geodetic_to_itrs
from dil_sim.environment.beams import ground_point
from dil_sim.models.link_budget import path_loss_db
from dil_sim.studies.beam_map.analysis import misplaced_m
from dil_sim.studies.beam_map.settings import EmitterError
from dil_sim.studies.missions import open_mission
from tests.validation import independent as plain
from tests.validation.comparison import (
    Band,
    Comparison,
    Kind,
    Reference,
    by_factor,
    exactly,
    near,
    within,
)

THESIS = Reference(
    Kind.OUTSIDE,
    "LaSarge, A CubeSat Mission for Mapping Spot Beams (2015)",
    "Each value must agree to its last published digit, unless a note says otherwise. LaSarge "
    "gives no aim points, so they are assumed.",
)
RECOMPUTED = Reference(
    Kind.RECOMPUTED,
    "LaSarge 2015, Table 15's geometry",
    "Both lines of sight are followed to the ellipsoid by a root search (`spot_beams.py`).",
)
row = partial(Comparison, THESIS)
IDLE = {"modes": [{"name": "idle", "priority": 1, "pointing": "sun"}]}
SMALL_ANGLE = (
    "The thesis gives no direction for the error, and dil-sim takes it as northward. The "
    "tolerance is 5 %, for its two digits. At 0 deg, its value fits an angle seen from the "
    "Earth's centre, 42,164 km from the emitter, and not from the satellite at 35,436 km. Its "
    "values are also proportional to the error, which is not true near the limb."
)
# The emitter's error in km and the latitude; the printed ground error in km, our regression value,
# and whether it is a miss. The rows for 1 and 10 km are those for 100 km, scaled.
TABLE_15 = [
    (100, 0, 0.86, 0.9877, True),
    (100, 30, 1.3, 1.4931, True),
    (100, 60, 16, 16.061, False),
    (1000, 0, 8.5, 9.8772, True),
    (1000, 30, 13.4, 14.676, True),
    (1000, 60, 162, 138.65, True),
]
OFF_PLOTS = "The thesis's gaps were read from plots, so the tolerance is a factor of 1.5."
INTERLEAVED = (
    "The gap depends on how the tracks of the three days interleave, and so on the exact "
    "altitude. From 5 km higher, dil-sim gives 2.6 deg. The thesis's 400 km may not be a mean "
    "altitude, as dil-sim's is."
)
# Satellites and days; the printed gap in deg, our regression value, and the cause of a miss.
TABLE_12 = [
    (1, 1, 25, 32.24, ""),
    (1, 3, 12, 8.857, ""),
    (3, 1, 8, 8.827, ""),
    (3, 3, 5.5, 5.741, ""),
    (6, 1, 4, 3.902, ""),
    (6, 3, 3, 1.839, INTERLEAVED),
    (8, 1, 3, 2.927, ""),
    (8, 3, 2.25, 2.814, ""),
]
WALKER = "satellites.mapper.walker"


def comparisons():
    return [*_beams(), *_design(), *_volumes(), *_ground_errors(), *_gaps(), *_finds()]


def _beams():
    beams = {target.name: target.beam for target in open_mission("spot-beam-mapper").spec.targets}
    for name, band, theirs, digit in (("Equator", 12, 1.75, 0.01), ("Ship", 40, 0.525, 0.001)):
        quantity = f"Beam width of a 1 m dish at {band} GHz (deg)"
        yield row(quantity, theirs, math.degrees(beams[name].width_rad), within(theirs, digit / 2))
    yield row(
        "Path loss to 450 km at 12 GHz (dB)",
        204.95,
        path_loss_db(35_336e3, 12e9),
        within(204.95, 0.05),
        "LaSarge rounds the formula's constant from 32.45 dB to 32.4 dB.",
        regression=near(204.996, 1e-5),
    )


def _design():
    found = dil_sim.run("spot-beam-mapper", jobs=1).summary["studies"]["beam_map"]
    yield row("Table 16: fixed beams found", 17, found["fixed_beams_found"], exactly(17))
    yield row("Table 16: beams found", 20, found["beams_found"], exactly(20))
    yield row(
        "Table 16: sampling interval for a 0.5 deg beam (s)",
        5,
        found["sample_interval_needed_s"],
        within(5, 0.5),
        "The table says 5 samples a second, but its 1.37 MB a day is one each 5 s.",
        regression=near(4.813, 1e-3),
    )


def _volumes():
    """His volumes are for logging without a stop, and he writes Mb for megabytes."""
    always = {
        WALKER: None,
        "duration": "1 d",
        "targets": [],
        "studies": {},
        "requirements": [],
        "payload.power": "0 W",
        "spacecraft.mapper.conops": {
            "modes": [{"name": "log", "priority": 1, "pointing": "sun", "tasks": ["payload"]}]
        },
    }
    cells = [(1, 1, 6.83), (2, 1, 3.41), (5, 1, 1.37), (10, 1, 0.68), (5, 3, 4.10)]
    for interval_s, days, theirs in cells:
        changes = always | {"payload.sample_interval": f"{interval_s} s", "duration": f"{days} d"}
        ours = dil_sim.run("spot-beam-mapper", set=changes).metrics.data_collected_bytes.iloc[0]
        quantity = f"Table 14: data in {days} d at a sample each {interval_s} s (MB)"
        yield row(quantity, theirs, ours / 1e6, within(theirs, 0.005))


def _our_ground_error_km(error_km, latitude_deg):
    true_m = np.array([GEOSTATIONARY_RADIUS_M, 0.0, 0.0])
    believed_m = misplaced_m(true_m, EmitterError(north=f"{error_km} km"))
    fix_m = geodetic_to_itrs(math.radians(latitude_deg), 0.0, 350e3)
    right_m, wrong_m = (ground_point(apex, fix_m - apex) for apex in (true_m, believed_m))
    return np.linalg.norm(wrong_m - right_m) / 1e3


def _recomputed_ground_error_km(error_km, latitude_deg):
    fix_m, _ = plain.site(latitude_deg, 0, 350e3)
    axes_m = plain.RADIUS_M * np.array([1, 1, 1 - plain.FLATTENING])

    def ground_m(north_m):
        sight_m = fix_m - [42_164_170, 0, north_m]
        reach = brentq(lambda k: np.linalg.norm((fix_m + k * sight_m) / axes_m) - 1, 0, 0.05)
        return fix_m + reach * sight_m

    return np.linalg.norm(ground_m(1e3 * error_km) - ground_m(0)) / 1e3


def _ground_errors():
    differences = []
    for error_km, latitude_deg, printed_km, regression_km, miss in TABLE_15:
        ours = _our_ground_error_km(error_km, latitude_deg)
        quantity = f"Table 15: ground error at {latitude_deg} deg, emitter {error_km} km out (km)"
        accept, regression = near(printed_km, 0.05), near(regression_km, 1e-4)
        yield row(quantity, printed_km, ours, accept, SMALL_ANGLE, regression=regression, miss=miss)
        differences.append(ours / _recomputed_ground_error_km(error_km, latitude_deg) - 1)
    quantity = f"Worst relative difference in the {len(differences)} ground errors"
    yield Comparison(RECOMPUTED, quantity, 0, np.abs(differences).max(), Band(0, 1e-5))


def _one_plane(satellites, days, **changes):
    changes |= {
        WALKER: {"satellites": satellites, "planes": 1},
        "satellites.mapper.orbit.altitude": "400 km",
        "duration": f"{days} d",
    }
    return dil_sim.run("spot-beam-mapper", set=changes, jobs=1).summary["studies"]


def _gaps():
    tracks_only = {"studies": {"ground_track": {}}, "targets": [], "requirements": []}
    tracks_only |= {"ground_stations": [], "spacecraft.mapper.conops": IDLE}
    for satellites, days, printed_deg, regression_deg, cause in TABLE_12:
        ours = _one_plane(satellites, days, **tracks_only)["ground_track"]["gap_max_deg"]
        yield row(
            f"Table 12: gap in longitude, {satellites} in one plane for {days} d (deg)",
            printed_deg,
            ours,
            by_factor(printed_deg, 1.5),
            cause or OFF_PLOTS,
            regression=near(regression_deg, 0.005),
            miss=bool(cause),
        )


def _galaxy_28(satellites):
    beams = _one_plane(satellites, 1)["beam_map"]["by_beam"]
    return [beam for beam in beams if beam["emitter"] == "Galaxy 28"]


def _finds():
    quantity, one, six = "Table 11: Galaxy 28 beams that {} in a day", _galaxy_28(1), _galaxy_28(6)
    yield row(quantity.format("six satellites find"), 13, sum(b["found"] for b in six), exactly(13))
    yield row(
        quantity.format("one satellite finds"),
        "3 to 6",
        sum(beam["found"] for beam in one),
        Band(3, 6),
        "dil-sim counts a beam as found after one sample. LaSarge counted by eye on maps, where "
        "one track across overlapping beams shows none of them. The next row is therefore the "
        "better comparison.",
        regression=exactly(9),
        miss=True,
    )
    mapped = sum(beam["mapped_s"] is not None for beam in one)
    quantity = quantity.format("one satellite maps (centre and width)")
    yield row(quantity, "3 to 6", mapped, Band(3, 6), regression=exactly(4))
