"""The thermal network against ESATAN-TMS.

The values are a few of those in Frank Meijering's ThermalAnalysis (TU Delft, 2024).
"""

from itertools import combinations

import numpy as np

from dil_sim.models.thermal_network import Network, Stepper
from tests import bench
from tests.validation.comparison import Band, Comparison, Kind, Reference

FIVE_NODES = Reference(
    Kind.OUTSIDE,
    "ESATAN-TMS: five conducting nodes",
    "The reference is from Meijering's ThermalAnalysis (TU Delft). Nodes of 1 to 1000 J/K start "
    "50 K apart, and one is heated. dil-sim takes steps of 1 s, which is more than ten times the "
    "shortest time constant.",
)
BOX = Reference(
    Kind.OUTSIDE,
    "ESATAN-TMS: a black box in orbit",
    "The source is the same. A cube of 1 m points to nadir at 408 km, and is compared at eight "
    "times in its second orbit. dil-sim runs it as a whole mission. The reference fluxes imply a "
    "solar flux of 1410.77 W/m2 and an albedo of 30.6 %. dil-sim runs at perihelion, where the "
    "solar flux is 1407 W/m2.",
)
FIVE_NODES_C = {
    1: (34.6145, 33.6818, 38.2986, 28.9089, 0.0725),
    2: (29.4176, 28.4176, 36.1935, 22.9199, 0.1235),
    5: (19.1581, 18.4248, 27.2148, 14.2894, 0.2303),
    10: (11.4982, 10.8979, 15.8311, 8.317, 0.336),
}
FACES = ("+X", "+Y", "-Z", "-Y", "+Z", "-X")  # ram, side, zenith, side, nadir, wake
CONDUCTING_C = {
    5561: (17.9, 4.4, 96.3, 4.4, 32.3, 0.6),
    6273: (-4.8, 3.5, 75.0, 3.5, 27.6, 80.5),
    6985: (-32.0, -18.1, -14.8, -18.1, 0.2, 97.3),
    7696: (-56.2, -54.0, -66.3, -53.9, -34.4, -51.0),
    8408: (-74.0, -73.6, -87.2, -73.6, -52.4, -73.9),
    9120: (-79.1, -78.8, -92.9, -78.7, -56.9, -79.2),
    9832: (87.0, -44.8, -53.2, -44.7, -15.6, -62.3),
    10544: (78.3, -2.6, 71.5, -2.5, 22.8, -14.3),
}
RADIATING_C = {
    5561: (21.2, 16.3, 72.9, 16.4, 34.9, 15.7),
    6273: (14.2, 17.3, 59.6, 17.4, 33.0, 64.9),
    6985: (-10.0, -4.8, -5.1, -4.6, 7.3, 68.0),
    7696: (-51.2, -50.9, -58.5, -50.9, -37.9, -50.6),
    8408: (-72.9, -72.8, -82.2, -72.7, -57.1, -72.8),
    9120: (-78.4, -78.4, -88.4, -78.3, -62.0, -78.4),
    9832: (55.7, -31.4, -34.0, -31.2, -14.8, -40.0),
    10544: (59.9, 13.2, 58.9, 13.4, 29.8, 9.5),
}


def five_nodes_c(t_s):
    conductance = np.zeros((5, 5))
    conductance[[0, 1, 1, 3], [1, 2, 3, 4]] = 10, 1, 5, 2
    capacity, heat_w = np.array([1.0, 2, 3, 4, 1000]), np.array([5.0, 0, 0, 0, 0])
    network = Network(capacity, conductance + conductance.T, np.zeros((5, 5)), np.zeros(5))
    stepper = Stepper(network, np.array([20.0, 30, 40, 50, 0]) + 273.15)
    stepper.start(heat_w)
    for step_s in np.diff(t_s):
        stepper.predict(step_s)
        stepper.correct(heat_w)
        stepper.accept()
    return stepper.path()[0] - 273.15


def box_c(t_s, radiates_inside):
    """The faces' temperatures. The nodes that a spacecraft must have are cut off from them."""
    thermal = {"model": "network", "absorptivity": 1, "emissivity": 1, "interior_emissivity": 0}
    thermal |= {"face_conductance": "1 W/K", "interior_conductance": "0 W/K"}
    thermal["nodes"] = [{"name": face, "heat_capacity": "1000 J/K"} for face in FACES]
    pairs = combinations(FACES, 2) if radiates_inside else ()
    thermal["links"] = [{"between": list(pair), "radiative_area": "0.2 m2"} for pair in pairs]
    # The Sun is at 282.9 deg of ecliptic longitude, so an orbit in the ecliptic starts at noon.
    orbit = {"semi_major_axis": "6783.6 km", "inclination": "23.44 deg", "elements": "osculating"}
    document = bench.mission(
        modes=[bench.NOMINAL | {"pointing": "nadir"}],
        craft={"size": ["1 m"] * 3, "mass": "10 kg", "thermal": thermal},
        satellite={"orbit": orbit | {"true_anomaly": "282.9 deg"}},
        start="2022-01-03T12:00:00Z",
        duration="11130 s",
        albedo="30.6 %",
    )
    _, nodes = bench.run_with_nodes(document)
    return np.column_stack([nodes[face](t_s) for face in FACES]) - 273.15


def comparisons():
    ours_c = five_nodes_c(np.arange(11.0))[list(FIVE_NODES_C)]
    worst_k = np.abs(ours_c - list(FIVE_NODES_C.values())).max()
    rows = [Comparison(FIVE_NODES, "Worst error of any node (K)", 0, worst_k, Band(0, 0.05))]
    for name, theirs in (("Conduction", CONDUCTING_C), ("With radiation inside", RADIATING_C)):
        error_k = box_c(list(theirs), theirs is RADIATING_C) - list(theirs.values())
        rms_k = np.sqrt(np.mean(error_k**2, axis=0)).max()
        quantity = f"{name}: RMS error of the worst face (K)"
        rows.append(Comparison(BOX, quantity, 0, rms_k, Band(0, 1.5)))
    return rows
