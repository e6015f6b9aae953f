"""The ADS-B thesis's phasing cases (section 3.1.2) and its spreading of planes (section 2.2)."""

import math

import dil_sim
from dil_sim.studies.phasing.precession import wait_at
from tests.validation import independent as plain
from tests.validation.comparison import Comparison, Kind, Reference, near, regression_only

THESIS = Reference(
    Kind.OUTSIDE,
    "ADS-B thesis, section 3.1.2",
    "The thesis gives the loss of semi-major axis for phasing, assuming that the satellites drift "
    "for the whole time. The tolerance is 0.1 %, for its four digits and its constants.",
)
RECOMPUTED = Reference(
    Kind.RECOMPUTED,
    "ADS-B thesis: phasing, and the spreading of planes",
    "The references are closed forms (`adsb_phasing.py`). The drop is $2 a θ / (3 n t)$, for a "
    "semi-major axis $a$, a mean motion $n$, and a spread $θ$ in a time $t$. The wait is the "
    "angle divided by the difference in the J2 nodal rates. The delta-v is that of one Hohmann "
    "transfer. The tolerance is 0.01 %, because dil-sim's satellites start 100 m apart.",
)
# Satellites, semi-major axis in km, days, the printed drop in m, and whether that is a miss; then
# the regression values of our first-order and planned drops.
CASES = [
    (2, 6900, 120, 1265, False, 1265.4, 1340.0),
    (8, 6900, 120, 2213, False, 2214.4, 2412.2),
    (9, 6978, 180, 1499, True, 1542.4, 1693.9),
]
FLOWN = 2  # the other two take twice as long each; `dil-sim phase` flies them
NOT_ITS_FORMULA = "The published value does not follow from the thesis's own formula."
LATE = "The first-order drop ends late by one high-drag interval; keeping the deadline takes more."


def _findings(count, axis_km, days):
    changes = {
        "satellites.sat.train.satellites": count,
        "orbit.semi_major_axis": f"{axis_km} km",
        "studies.phasing": {"deadline": f"{days} d", "fly": count == FLOWN},
    }
    results = dil_sim.run("drag-phasing", set=changes | {"duration": "1 h"}, jobs=1)
    return results.summary["studies"]["phasing"]


def _phasing(count, axis_km, days, printed_m, miss, first_order_m, planned_m):
    found, case = _findings(count, axis_km, days), f"{count} satellites in {days} d"
    quantity, ours = f"First-order drop, {case} (m)", found["first_order_drop_m"]
    yield Comparison(
        THESIS,
        quantity,
        printed_m,
        ours,
        near(printed_m, 1e-3),
        NOT_ITS_FORMULA if miss else "",
        regression=near(first_order_m, 1e-4) if miss else None,
        miss=miss,
    )
    axis_m, spread_rad = 1e3 * axis_km, math.tau * (count - 1) / count
    drop_m = 2 * axis_m * spread_rad / (3 * math.sqrt(plain.MU / axis_m**3) * days * plain.DAY_S)
    yield Comparison(RECOMPUTED, quantity, drop_m, ours, near(drop_m, 1e-4))
    yield regression_only(
        f"Phasing: planned drop, {case} (m)", found["planned_drop_m"], near(planned_m, 0.005), LATE
    )
    if count == FLOWN:
        error_deg, drift = found["slot_error_max_deg"], found["drift_max_deg_per_day"]
        note = (
            "This remains after 120 days of replanning. The study requires 3 deg and 0.033 deg/d."
        )
        yield regression_only(
            f"Phasing: flown slot error, {case} (deg)", error_deg, near(0.085, 0.2), note
        )
        yield regression_only(
            f"Phasing: flown drift, {case} (deg/d)", drift, near(0.0069, 0.2), note
        )


def _hohmann_m_s(low_m, high_m):
    def speed_m_s(radius_m, axis_m):
        return math.sqrt(plain.MU * (2 / radius_m - 1 / axis_m))

    return sum(abs(speed_m_s(r, (low_m + high_m) / 2) - speed_m_s(r, r)) for r in (low_m, high_m))


def _planes():
    axis_m, tilt_rad = plain.RADIUS_M + 600e3, math.radians(70)
    for angle_deg, higher_km, printed, note in (
        (90, 300, "about 9 months", ""),
        (240, 700, "6 months", NOT_ITS_FORMULA),
    ):
        wait = wait_at(axis_m, tilt_rad, math.radians(angle_deg), 1e3 * higher_km)
        low, high = (plain.node_rate_rad_s(a, tilt_rad) for a in (axis_m, axis_m + 1e3 * higher_km))
        days, ours = math.radians(angle_deg) / (high - low) / plain.DAY_S, wait.time_s / plain.DAY_S
        quantity = f"Wait for {angle_deg} deg from {higher_km} km higher (d)"
        yield Comparison(RECOMPUTED, quantity, days, ours, near(days, 1e-4), note, printed=printed)
    theirs, ours = _hohmann_m_s(axis_m, axis_m + 700e3), wait.delta_v_m_s
    quantity = "Delta-v to 700 km higher (m/s)"
    yield Comparison(
        RECOMPUTED, quantity, theirs, ours, near(theirs, 1e-4), NOT_ITS_FORMULA, printed="143"
    )


def comparisons():
    return [*(row for case in CASES for row in _phasing(*case)), *_planes()]
