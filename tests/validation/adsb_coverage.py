"""The ADS-B thesis's table of constellations: the longest gap at Unalaska in three days."""

import math
from datetime import UTC, datetime

import numpy as np

import dil_sim
from tests.validation import independent as plain
from tests.validation.comparison import Comparison, Kind, Reference, exactly, within

THESIS = Reference(
    Kind.OUTSIDE,
    "ADS-B thesis, section 2.1.2",
    "The thesis gives only verdicts, against a longest gap of 15 min. The gaps themselves are "
    "among the recomputed values.",
)
RECOMPUTED = Reference(
    Kind.RECOMPUTED,
    "ADS-B thesis: the longest gap at Unalaska in three days",
    "The reference uses circular orbits with the first-order J2 rates and the J2 terms in the "
    "radius. They are sampled every 10 s, with the edges interpolated (`adsb_coverage.py`). The "
    "tolerance is 3 s, because the second-order J2 terms move a pass by 1 or 2 s in three days.",
)
# Inclination, altitude, planes, satellites in each, the planes' spacing, and the thesis's verdict.
TABLE = [
    (90, 500, 2, 8, 90, "fails"),
    (90, 500, 2, 9, 90, "fails"),
    (90, 600, 2, 8, 90, "nearly passes"),
    (90, 600, 2, 9, 90, "nearly passes"),
    (70, 600, 2, 8, 90, "fails"),
    (70, 600, 3, 8, 120, "passes"),
    (70, 600, 2, 8, 180, "not tried"),
]
START, STEP_S, PLACE_DEG = datetime(2024, 3, 20, tzinfo=UTC), 10.0, (53.9, -166.54)
UNALASKA = {
    "studies": {
        "coverage": {
            "points": [{"name": "DUT", "latitude": PLACE_DEG[0], "longitude": PLACE_DEG[1]}]
        }
    },
    "requirements": [],
    "ground_stations": [],
    "forces.drag": False,
    "spacecraft.listener.conops": {
        "modes": [{"name": "idle", "priority": 1, "pointing": "tumble"}]
    },
    # Only the orbits matter here, so the day in the life is made trivial.
    "spacecraft.listener.bill_of_materials": {"battery": "generic-battery-10wh"},
    "output_step": "1 h",
}


def _our_gap_min(inclination, altitude, planes, each, spacing):
    walker = {"satellites": planes * each, "planes": planes, "phasing": 1}
    design = {
        "orbit": {"altitude": f"{altitude} km", "inclination": f"{inclination} deg"},
        "satellites.adsb.walker": walker | {"spread": f"{planes * spacing} deg"},
    }
    summary = dil_sim.run("adsb-alaska", set=UNALASKA | design, jobs=1).summary
    return summary["studies"]["coverage"]["gap_max_s"] / 60


def _recomputed_gap_min(inclination, altitude, planes, each, spacing):
    t_s = np.arange(0, 3 * plain.DAY_S + 1, STEP_S)
    shape = plain.RADIUS_M + 1e3 * altitude, math.radians(inclination)
    highest_deg = np.full(len(t_s), -90.0)
    for plane, slot in np.ndindex(planes, each):
        place_rad = math.radians(plane * spacing), math.tau * (slot + plane / planes) / each
        fixed_m = plain.earth_fixed(plain.circular_orbit_m(*shape, *place_rad, t_s), START, t_s)
        highest_deg = np.maximum(highest_deg, plain.elevation_deg(fixed_m, *PLACE_DEG))
    k = np.flatnonzero(np.diff(highest_deg > 0))
    edges_s = t_s[k] + STEP_S * highest_deg[k] / (highest_deg[k] - highest_deg[k + 1])
    spans_s = np.diff([0, *edges_s, t_s[-1]])
    return spans_s[int(highest_deg[0] > 0) :: 2].max() / 60


def comparisons():
    rows, agreed = [], 0
    for *design, verdict in TABLE:
        name = "{2} x {3} at {0} deg, {1} km, {4} deg apart (min)".format(*design)
        theirs, ours = _recomputed_gap_min(*design), _our_gap_min(*design)
        rows.append(
            Comparison(RECOMPUTED, name, theirs, ours, within(theirs, 0.05), printed=verdict)
        )
        agreed += verdict == (
            "passes" if ours <= 15 else "nearly passes" if ours <= 30 else "fails"
        )
    note = '"Nearly passes" is taken as a gap of 15 to 30 min.'
    return [
        Comparison(THESIS, "Verdicts that agree, of six", 6, agreed, exactly(6), note),
        *rows,
    ]
