"""Which constellations cover Unalaska, the hardest Alaskan airport, every 15 minutes?

The first table repeats that of the thesis in docs/case-studies/aircraft-tracking.md.
"""

import dil_sim

WALKER, GAP = "satellites.adsb.walker", "studies.coverage.gap_max_s"
GEOMETRY_ONLY = {
    "studies": {"coverage": {"points": [{"name": "DUT", "latitude": 53.9, "longitude": -166.54}]}},
    "requirements": ["studies.coverage.gap_max < 15 min"],
    "ground_stations": [],
    "forces.drag": False,
}
# Inclination, altitude, planes, satellites in each, the planes' spacing, and the thesis's verdict.
THESIS = [
    (90, 500, 2, 8, 90, "fails"),
    (90, 500, 2, 9, 90, "fails"),
    (90, 600, 2, 8, 90, "nearly passes"),
    (90, 600, 2, 9, 90, "nearly passes"),
    (70, 600, 2, 8, 90, "fails"),
    (70, 600, 3, 8, 120, "passes"),
    (70, 600, 2, 8, 180, "not tried"),
]


def walker(planes, each, spacing_deg):
    spread = f"{planes * spacing_deg} deg"
    return {"satellites": planes * each, "planes": planes, "phasing": 1, "spread": spread}


print(f"{'Constellation':<38}{'Longest gap':>12}  {'Verdict':<15}Thesis")
for inclination, altitude, planes, each, spacing, printed in THESIS:
    orbit = {"altitude": f"{altitude} km", "inclination": f"{inclination} deg"}
    design = {"satellites.adsb.orbit": orbit, WALKER: walker(planes, each, spacing)}
    results = dil_sim.run("adsb-alaska", set=GEOMETRY_ONLY | design, jobs=1)
    gap_min = results.summary["studies"]["coverage"]["gap_max_s"] / 60
    verdict = "passes" if results.passed else "nearly passes" if gap_min < 30 else "fails"
    name = f"{inclination} deg, {altitude} km, {planes} x {each}, {spacing} deg apart"
    print(f"{name:<38}{gap_min:8.1f} min  {verdict:<15}{printed}")

# At 70 deg and 600 km, with the planes spread over 360 deg, how few satellites are enough?
shapes = [(2, each) for each in (3, 4, 5)] + [(3, each) for each in (2, 3)]
walkers = [walker(planes, each, 360 / planes) for planes, each in shapes]
cases = dil_sim.sweep("adsb-alaska", {WALKER: walkers}, set=GEOMETRY_ONLY, metrics=[GAP], jobs=1)
print()
for (planes, each), gap_s in zip(shapes, cases[GAP], strict=True):
    print(f"{planes} x {each}: {gap_s / 60:5.1f} min")
passing = [shape for shape, passed in zip(shapes, cases["passed"], strict=True) if passed]
planes, each = min(passing, key=lambda shape: shape[0] * shape[1])
print(f"The smallest that passes has {planes * each} satellites, in {planes} planes.")
