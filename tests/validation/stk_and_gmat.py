"""Passes against STK, and an eclipse against GMAT."""

import numpy as np

from dil_sim.environment.eclipse import find_eclipses
from tests.bench import Run, geometry, mission
from tests.validation.comparison import Band, Comparison, Kind, Reference, exactly, within

STK = Reference(
    Kind.OUTSIDE,
    "STK: a day of passes over Svalbard",
    "The reference is STK output that the brahe project records. dil-sim takes UT1 as UTC and has "
    "no polar motion, which moves this station by about 20 m. The tolerance is the time in which "
    "the satellite travels 150 m.",
)
GMAT = Reference(
    Kind.OUTSIDE,
    "GMAT: an eclipse",
    "The reference is GMAT's event-location tutorial. dil-sim is 0.1 s later at every edge, which "
    "corresponds to the Sun's aberration of 20 arcseconds. GMAT's 4x4 gravity field also has "
    "tesseral terms, which dil-sim lacks.",
)
# STK's rises and sets at Svalbard, in seconds from 2020-01-01, as the brahe project records them.
STK_PASSES_S = [
    (1199.776, 1839.293),
    (6916.331, 7595.211),
    (12613.201, 13315.695),
    (18294.081, 18990.793),
    (23959.083, 24622.98),
    (29604.935, 30225.935),
    (35227.465, 35821.775),
    (40829.103, 41431.919),
    (46425.755, 47065.698),
    (52040.723, 52721.177),
    (57692.672, 58394.011),
    (63390.019, 64082.441),
    (69129.407, 69788.406),
    (74894.588, 75516.775),
    (80660.109, 81270.297),
]
STK_TLE = [
    "1 00001U          20001.00000000  .00000000  00000-0  00000-0 0    07",
    "2 00001  90.0000   0.0000 0010000   0.0000   0.0000 15.21936719    07",
]
# From NASA GMAT's event-location tutorial, in seconds from 2000-01-01T11:59:28Z.
GMAT_EDGES_S = {
    "Penumbra entry": 637.136,
    "Umbra entry": 647.516,
    "Umbra exit": 2732.414,
    "Penumbra exit": 2742.670,
}


def stk():
    svalbard = {"name": "Svalbard", "latitude": 78.230306, "longitude": 15.396518}
    day = {"start": "2020-01-01T00:00:00Z", "duration": "1 d", "ground_stations": [svalbard]}
    passes_s = Run(mission(satellite={"orbit": {"tle": STK_TLE}}, **day)).windows("pass")
    yield Comparison(STK, "Passes", len(STK_PASSES_S), len(passes_s), exactly(len(STK_PASSES_S)))
    worst_s = np.abs(passes_s - STK_PASSES_S).max()
    yield Comparison(STK, "Worst error in AOS or LOS (s)", 0, worst_s, Band(0, 0.02))


def gmat():
    orbit = {
        "position": ["7100 km", "0 km", "1300 km"],
        "velocity": ["0 km/s", "7.35 km/s", "1 km/s"],
    }
    setting = {"start": "2000-01-01T11:59:28Z", "forces": {"zonal_degree": 4, "drag": False}}
    _, found = geometry(mission(satellite={"orbit": orbit}, duration="1 h", **setting))
    (penumbra,), (umbra,) = find_eclipses(found.ephemeris, -1), find_eclipses(found.ephemeris, 1)
    for (edge, theirs), ours in zip(GMAT_EDGES_S.items(), sorted([*penumbra, *umbra]), strict=True):
        yield Comparison(
            GMAT, f"{edge}: dil-sim minus {theirs:.3f} (s)", 0, ours - theirs, within(0, 0.2)
        )


def comparisons():
    return [*stk(), *gmat()]
