"""Tables C.1 and C.2 of B. Miller, Feasibility Assessment of an Uncontrolled Nanosatellite
Constellation Mission for Radar Depth Sounding of Ice Sheets (University of Kansas, 2022).
"""

from datetime import UTC, datetime

import numpy as np

from dil_sim.astro.forces import Forces, PointMass
from dil_sim.astro.numerical import propagate
from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.vectors import norm
from tests.validation.comparison import Band, Comparison, Kind, Reference, within
from tests.validation.independent import integrate_j2

TABLES = Reference(
    Kind.OUTSIDE,
    "Miller 2022, Tables C.1 and C.2: two orbits",
    "The tables list the states of one satellite. The rounding of the initial velocity causes an "
    "error of 1 or 2 m. So does the gravitational parameter, which is smaller than dil-sim's by "
    "2e-8. J2 is applied about the frame's Z axis, as in the tables.",
)
CONTROL = Reference(
    Kind.RECOMPUTED,
    "Miller 2022, Table C.2 with no drag",
    "The reference is J2 alone, integrated by SciPy's LSODA (`independent.py`). This is a "
    "control: it shows that the table is accurate enough to reveal whether drag is modelled.",
)
FIRST_VELOCITY_M_S = (989.0423, 174.9823, 7515.5340)
WEATHER = SpaceWeather.constant(78.0, 78.71, [3, 3, 3, 2, 3, 3, 4])

# Time in seconds, and position in metres.
TWO_BODY = """
0.0000 -1207858.9402 6827112.5259 0.0000
27.9572 -1179647.8538 6828812.9079 210080.6277
55.9144 -1150334.0744 6824129.9573 419964.8795
83.8716 -1119945.0034 6813068.0518 629456.5629
111.8288 -1088509.0474 6795637.5315 838359.8527
139.7861 -1056055.5918 6771854.6899 1046479.4733
167.7433 -1022614.9728 6741741.7584 1253620.8820
195.7005 -988218.4495 6705326.8854 1459590.4503
223.6577 -952898.1746 6662644.1103 1664195.6451
251.6149 -916687.1642 6613733.3314 1867245.2088
503.2298 -556539.0623 5902702.3272 3593989.1436
1006.4596 259137.3926 3235111.7882 6126604.8870
2012.9191 1442621.1277 -3896304.4192 5550319.1454
3019.3787 1047786.6653 -6764918.6347 -1098364.5930
4025.8383 -493392.2903 -2232286.5090 -6545368.4062
5004.3406 -1487771.6994 4590182.5965 -4978468.3312
6010.8002 -898257.9936 6586956.2013 1968128.2305
7017.2598 674006.3749 1377185.9886 6761468.8676
8023.7193 1508865.4016 -5339312.1812 4157337.6506
9002.2217 733583.0019 -6297925.5607 -2804705.8735
10008.6812 -843255.6632 -498862.8647 -6863559.0023
11015.1408 -1497519.6347 5845987.2136 -3413247.1406
11518.3706 -1179647.5231 6828812.8276 210082.9600
"""
J2_AND_DRAG = """
0.0000 -1207858.9402 6827112.5259 0.0000
27.9572 -1179647.0843 6828808.5241 210080.4927
55.9144 -1150331.0264 6824112.4543 419963.8013
83.8716 -1119938.2215 6813028.7957 629452.9317
111.8288 -1088497.1412 6795568.0619 838351.2703
139.7861 -1056037.2454 6771746.7891 1046462.7732
167.7433 -1022588.9545 6741587.5197 1253592.1548
195.7005 -988183.6192 6705118.7780 1459545.0762
223.6577 -952853.4907 6662375.0416 1664128.3319
251.6149 -916631.6889 6613396.7054 1867150.0348
503.2298 -556362.3664 5901565.6360 3593300.1206
1006.4596 259519.0801 3232951.3832 6122886.4041
2012.9191 1444007.6122 -3895792.3542 5541256.7311
3019.3787 1047790.6421 -6755393.4476 -1115267.0019
4025.8383 -498326.7997 -2203196.8208 -6547335.1127
5004.3406 -1493859.7161 4610230.7373 -4954404.9826
6010.8002 -900066.7430 6577037.0735 1998781.8424
7017.2598 679269.1473 1344926.2058 6761534.5610
8023.7193 1516701.7163 -5356215.8144 4120852.6615
9002.2217 733319.1561 -6269708.7122 -2850837.0720
10008.6812 -854169.9351 -438276.0131 -6859769.5385
11015.1408 -1509021.3278 5874312.0176 -3356735.6327
11518.3706 -1186468.3112 6825337.0009 274338.7599
"""


def worst_error_m(table, forces):
    rows = np.loadtxt(table.splitlines())
    t_s, position_m = rows[:, 0], rows[:, 1:]
    body = PointMass(tuple(position_m[0]), FIRST_VELOCITY_M_S, 3.33, 0.36, 1.28, 0.0, 0.0)
    (path,) = propagate([body], datetime(2022, 1, 1, tzinfo=UTC), t_s[-1], forces, WEATHER)
    return float(norm(path.state(t_s)[0] - position_m).max())


def _recomputed_without_drag_m():
    rows = np.loadtxt(J2_AND_DRAG.splitlines())
    states = integrate_j2([*rows[0, 1:], *FIRST_VELOCITY_M_S], rows[:, 0])
    return np.linalg.norm(states[:, 0, :3] - rows[:, 1:], axis=1).max()


def comparisons():
    two_body_m = worst_error_m(TWO_BODY, Forces(zonal_degree=0, drag=False))
    with_drag_m = worst_error_m(J2_AND_DRAG, Forces(pole="j2000"))
    theirs_m = _recomputed_without_drag_m()
    ours_m = worst_error_m(J2_AND_DRAG, Forces(drag=False, pole="j2000"))
    return [
        Comparison(TABLES, "Worst position error, two-body (m)", 0, two_body_m, Band(0, 3)),
        Comparison(
            TABLES, "The same, with J2 and NRLMSISE-00 drag (m)", 0, with_drag_m, Band(0, 3)
        ),
        Comparison(CONTROL, "Worst position error (m)", theirs_m, ours_m, within(theirs_m, 0.05)),
    ]
