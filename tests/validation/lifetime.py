"""Orbit-averaged decay, against STK's lifetimes, real CubeSats and our numerical propagator."""

from datetime import UTC, datetime
from functools import cache, partial

import numpy as np

from dil_sim.astro.constants import DAY_S, YEAR_S
from dil_sim.astro.decay import decay
from dil_sim.astro.forces import Forces, PointMass
from dil_sim.astro.numerical import propagate
from dil_sim.astro.sgp4_orbit import MeanElements, Sgp4Trajectory
from dil_sim.astro.space_weather import SpaceWeather
from tests.falling import falling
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

# LaSarge, "A CubeSat Mission for Mapping Spot Beams of Geostationary Communications Satellites":
# days by mass and altitude, for each of three areas. None is "over 25 years".
AREAS_M2 = (0.02, 0.03, 0.06)
TABLES_7_AND_8 = {
    (12, 200): (9, 6, 3),
    (12, 300): (167, 108, 51),
    (12, 350): (584, 365, 177),
    (12, 400): (2519, 1351, 548),
    (12, 450): (5402, 4088, 2263),
    (12, 500): (None, 8870, 4672),
    (6, 200): (5, 3, 2),
    (6, 300): (79, 51, 27),
    (6, 350): (274, 177, 83),
    (6, 400): (912, 548, 256),
    (6, 450): (3468, 2263, 803),
    (6, 500): (7373, 4672, 3176),
    (6, 550): (None, None, 5366),
}
# Regression values in days, for the middle area. Those of over ten years run into the forecast of
# solar activity, and move with it. Processors differ by up to 0.2 %.
REGRESSION_DAYS = (
    5.501,
    80.17,
    288.7,
    1418,
    3575,
    7138,
    2.721,
    39.88,
    119.7,
    433.3,
    2435,
    3734,
    7628,
)
FACTOR, REGRESSION = 1.5, 0.01
STK = Reference(
    Kind.OUTSIDE,
    "LaSarge 2015, Tables 7 and 8: lifetimes from STK",
    "LaSarge does not state the solar flux. dil-sim uses the observed flux, at an inclination of "
    "68 deg. Changing F10.7 from 125 to 100 or 150 changes a lifetime by a factor of about 1.5, "
    "so that is the tolerance.",
)
LOWEST = (
    "6 kg and 0.06 m2 from 400 km. The F10.7 observed was about 145; at a steady 125 the ratio is "
    "0.86."
)

# 1U CubeSats, from CelesTrak's element sets: an epoch with its mean motion, eccentricity and four
# angles; then a later day, and the mean motion on it; then the regression value of our fall in km.
TRACKED = """\
CUTE-1 2024-12-31T22:55 14.23738 0.00087 98.7 11.3 293.9 66.2 2026-04-26 14.24303 1.245
XI-IV 2024-12-30T11:53 14.23107 0.00088 98.7 10.0 316.9 43.2 2026-04-26 14.23592 1.228
XI-V 2024-12-31T08:06 14.69783 0.00160 98.2 143.1 94.5 265.8 2026-04-27 14.72494 7.642
SEEDS-II 2024-12-31T16:02 15.12037 0.00055 97.7 338.1 23.8 336.3 2026-04-26 15.30966 55.36
SWISSCUBE 2024-12-31T15:26 14.60510 0.00083 98.4 253.8 69.4 290.8 2026-04-27 14.62379 4.340
BEESAT-1 2024-12-31T15:04 14.60046 0.00067 98.4 254.4 80.8 279.4 2026-04-27 14.61634 4.270
ITUPSAT1 2025-01-01T03:11 14.58905 0.00089 98.5 254.6 86.2 274.0 2026-04-27 14.60361 4.074
ZACUBE-1 2024-12-31T20:33 14.93714 0.00452 97.8 319.3 223.9 135.9 2026-04-27 15.00757 22.45
FUNCUBE-1 2024-12-31T14:52 14.98031 0.00424 97.7 322.8 200.3 159.7 2026-04-26 15.08755 27.68
UWE-3 2024-12-31T19:43 14.90232 0.00543 97.8 313.1 289.4 70.1 2026-04-27 14.96595 19.34
"""
# The known misses, with their causes. They are held to their regression values like the rest.
TRACKED_MISSES = {
    "CUTE-1": "The cause is not known. The plain cube omits everything that is deployed, and "
    "dil-sim is also 25 % low for XI-IV at the same altitude."
}
TRACKING = Reference(
    Kind.OUTSIDE,
    "CelesTrak's element sets: the fall of 1U CubeSats in 16 months",
    "Each satellite is modelled as a plain tumbling cube of 1 kg, with a drag coefficient of 2.2. "
    "The tolerance is a factor of 1.5, for its true area, mass and drag coefficient, and for the "
    "density. dil-sim gives less decay for nine of the ten, so its lifetimes from these altitudes "
    "may be too long.",
)
PROPAGATOR = Reference(
    Kind.OURSELVES,
    "Orbit-averaged lifetimes against our numerical propagator",
    "Orbit averaging finds the re-entry only to within about one orbit, or 0.06 d. The tolerance "
    "is 0.1 d.",
)

# Year, perigee in km, eccentricity, inclination in degrees, area on 1 kg in m2, zonal degree.
SHORT_CASES = [
    (2014, 200, 0.0, 68, 0.003, 2),
    (2024, 300, 0.0, 97, 0.03, 2),
    (2019, 280, 0.0, 0, 0.04, 2),
    (2022, 200, 0.03, 51, 0.04, 2),
    (2003, 250, 0.01, 90, 0.04, 4),
]


@cache
def _lifetime_days(altitude_km, area_m2_kg):
    start = datetime(2014, 10, 1, 4, tzinfo=UTC)
    body = falling(start, altitude_km, 0.0, 68, area_m2_kg)
    return decay(body, start, 100 * YEAR_S, Forces(), SpaceWeather.bundled()).t_s[-1] / DAY_S


def _against_stk():
    row = partial(Comparison, STK)
    ours = np.array([[_lifetime_days(km, m2 / kg) for m2 in AREAS_M2] for kg, km in TABLES_7_AND_8])
    for k, ((mass_kg, altitude_km), (_, days, _)) in enumerate(TABLES_7_AND_8.items()):
        quantity = f"{mass_kg} kg and {AREAS_M2[1]} m2 from {altitude_km} km (d)"
        accept = by_factor(days, FACTOR) if days else Band(9125 / FACTOR, np.inf)
        regression = near(REGRESSION_DAYS[k], REGRESSION)
        yield row(quantity, days or "over 9125", ours[k, 1], accept, regression=regression)
    printed = np.array(list(TABLES_7_AND_8.values()), float)
    ratios, accept = (ours / printed)[~np.isnan(printed)], by_factor(1, FACTOR)
    quantity = f"ratio of dil-sim to the thesis, in all {len(ratios)}"
    yield row(f"Highest {quantity}", 1, ratios.max(), accept, regression=near(1.08, REGRESSION))
    yield row(
        f"Lowest {quantity}",
        1,
        ratios.min(),
        accept,
        LOWEST,
        regression=near(0.646, REGRESSION),
        miss=True,
    )
    yield row(
        "Lifetimes within the tolerance",
        len(ratios),
        int(np.sum(np.abs(np.log(ratios)) <= np.log(FACTOR))),
        exactly(len(ratios)),
        "The other miss is 6 kg and 0.02 m2 from 500 km, at 0.647. Its 20 years depend on a "
        "forecast of solar activity.",
        regression=exactly(34),
        miss=True,
    )
    rises = [-np.diff(ours), *(np.diff(table, axis=0) for table in np.split(ours, [6]))]
    out_of_order = sum(int(np.sum(~(rise > 0))) for rise in rises)
    yield row("Neighbours in the tables out of order", 0, out_of_order, exactly(0))


def _against_tracking():
    for line in TRACKED.splitlines():
        name, epoch, *numbers, later, later_motion, regression_km = line.split()
        start, end = (datetime.fromisoformat(t).replace(tzinfo=UTC) for t in (epoch, later))
        elements = MeanElements(start, *map(float, numbers), 0.0)
        growth = (float(later_motion) / elements.mean_motion_rev_day) ** (-2 / 3)
        seen_km = elements.semi_major_axis_m * (1 - growth) / 1e3
        state = (tuple(v[0]) for v in Sgp4Trajectory(elements, start, 1.0).state(np.zeros(1)))
        body, span_s = PointMass(*state, 1.0, 0.015, 2.2, 0.0, 1.0), (end - start).total_seconds()
        axis_m = decay(body, start, span_s, Forces(3), SpaceWeather.bundled()).semi_major_axis_m
        altitude_km = axis_m[0] / 1e3 - 6378
        yield Comparison(
            TRACKING,
            f"{name} from {altitude_km:.0f} km (km)",
            seen_km,
            (axis_m[0] - axis_m[-1]) / 1e3,
            by_factor(seen_km, FACTOR),
            TRACKED_MISSES.get(name, ""),
            regression=near(float(regression_km), REGRESSION),
            miss=name in TRACKED_MISSES,
        )


def _against_the_propagator():
    for year, perigee_km, e, inclination_deg, area_m2, degree in SHORT_CASES:
        start = datetime(year, 5, 1, tzinfo=UTC)
        body = falling(start, perigee_km, e, inclination_deg, area_m2)
        setting = Forces(degree), SpaceWeather.bundled()
        ours_s = decay(body, start, YEAR_S, *setting).t_s[-1]
        days = propagate([body], start, 2 * ours_s, *setting)[0].end_s / DAY_S
        quantity = f"From {perigee_km} km, e {e}, {inclination_deg} deg, in {year} (d)"
        yield Comparison(PROPAGATOR, quantity, days, ours_s / DAY_S, within(days, 0.1))


def comparisons():
    return [*_against_stk(), *_against_tracking(), *_against_the_propagator()]
