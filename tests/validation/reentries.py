"""Lifetimes against CubeSats that have re-entered. Nothing is fitted.

Each is taken as a bare, tumbling box (a quarter of its surface) with a drag coefficient of 2.2.
Masses and dates of re-entry are from Wikipedia's articles on PharmaSat, EQUiSat and (in Polish)
KRAKsat, and from Grokipedia's on Delfi-C3, which gives only the month. PharmaSat's orbit is its
article's. The element sets are the US Space Force's, as quoted in public source code.
"""

from datetime import UTC, datetime

import dil_sim
from tests.validation.comparison import Comparison, Kind, Reference, by_factor, near

REENTRIES = Reference(
    Kind.OUTSIDE,
    "Re-entries of real CubeSats",
    "Each satellite is modelled as a plain tumbling box, with a drag coefficient of 2.2. The "
    "tolerance is a factor of 1.5, for its true area, attitude and drag coefficient, and for the "
    "density.",
)
FACTOR = 1.5
AREAS_M2 = {"1U": 0.015, "3U": 0.035}
PHARMASAT = {"semi_major_axis": "6825 km", "eccentricity": 0.0028, "inclination": "40.4 deg"}
EQUISAT = [
    "1 43552U 98067PA  18203.24282627  .00006515  00000-0  10313-3 0  9994",
    "2 43552  51.6412 203.9371 0005837 350.6408   9.4476 15.54781596  1354",
]
KRAKSAT = [
    "1 44427U 98067QM  21192.54020985  .00022355  00000-0  19763-3 0  9995",
    "2 44427  51.6376 177.8799 0003618 359.5888  93.1405 15.68562202115256",
]
DELFI = [
    "1 32789U 08021G   22311.04873525  .00016534  00000+0  82325-3 0  9994",
    "2 32789  97.3291 332.4371 0009552 174.0994 186.0355 15.17618347793628",
]
PANELS = "The plain box omits its four deployed panels."
# Size, mass in kg, orbit, start (by default the element set's epoch) and re-entry; then our
# regression value in days, and the cause of a miss.
FLOWN = {
    "PharmaSat": ("3U", 4.5, PHARMASAT, "2009-05-20", "2012-08-14", 1123.3, ""),
    "EQUiSat": ("1U", 1.3, {"tle": EQUISAT}, None, "2020-12-26", 640.5, ""),
    "KRAKsat": ("1U", 1.4, {"tle": KRAKSAT}, None, "2022-01-18", 180.4, ""),
    "Delfi-C3": ("3U", 2.2, {"tle": DELFI}, None, "2023-11-15", 623.2, PANELS),
}


def _summary(size, mass_kg, orbit, start):
    spacecraft = {
        "mass": f"{mass_kg} kg",
        "drag": {"area": f"{AREAS_M2[size]} m2", "coefficient": 2.2},
        "bill_of_materials": {"battery": "generic-battery-10wh"},
        "conops": {"modes": [{"name": "idle", "priority": 1, "pointing": "tumble"}]},
    }
    written = {
        "format": 1,
        "name": "fall",
        "duration": "1 d",
        "spacecraft": {"box": spacecraft},
        "satellites": [{"name": "box", "spacecraft": "box", "orbit": orbit}],
        "studies": {"lifetime": {}},
    }
    return dil_sim.run(written | ({"start": start} if start else {}), jobs=1).summary


def comparisons():
    rows = []
    for name, (size, mass_kg, orbit, start, down, regression_days, cause) in FLOWN.items():
        summary = _summary(size, mass_kg, orbit, start)
        ours, began = (
            summary["studies"]["lifetime"]["lifetime_min_days"],
            datetime.fromisoformat(summary["start"]),
        )
        days = (datetime.fromisoformat(down).replace(tzinfo=UTC) - began).days
        quantity = f"{name} ({size}, {mass_kg} kg) from {began:%Y-%m-%d} (d)"
        accept, regression = by_factor(days, FACTOR), near(regression_days, 0.01)
        rows.append(
            Comparison(
                REENTRIES,
                quantity,
                days,
                ours,
                accept,
                cause,
                regression=regression,
                miss=bool(cause),
            )
        )
    return rows
