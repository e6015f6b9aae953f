"""Angular momentum under disturbance torques and magnetorquers, as a vector in GCRS.

    dh/dt = T - k h_perp,    with |k h_perp| <= m |B| and |h| <= capacity

Magnetorquers act only across the local field B, so they remove only h_perp, the part of h at right
angles to it. Source: the cross-product (B-dot) law of Markley and Crassidis, "Fundamentals of
Spacecraft Attitude Determination and Control", section 7.5. Limits: the envelopes of the reaction
wheels and the magnetorquers are spheres, and magnetorquers work without pause.
"""

import math
from collections.abc import Sequence

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.frames import rotate_back
from dil_sim.astro.vectors import norm


def dumping_gain_per_s(period_s: float, sin_inclination: float) -> float:
    """k = 2 n (1 + sin i). A higher gain would only drag the momentum round with the field.

    After Avanzini and Giulietti, "Magnetic Detumbling of a Rigid Spacecraft". They take i from the
    magnetic equator and scale by the least inertia; here i is the orbit's inclination and the gain
    acts on the momentum itself.
    """
    return 4 * math.pi / period_s * (1 + sin_inclination)


def body_momentum_nms(
    poses: Array, t_s: Array, inertia_kg_m2: Array, starts: Sequence[int] = (0,)
) -> Array:
    """H = A^T J w in GCRS, from runs of three or more attitudes that are evenly spaced in time.

    The body rate w is that of [w x] = -(dA/dt) A^T, by differences over the turn between samples.
    `starts` are the first rows of the runs.
    """
    turn = poses[:-1] @ poses[1:].swapaxes(1, 2)
    sine = (turn - turn.swapaxes(1, 2))[:, (2, 0, 1), (1, 2, 0)] / 2
    length = norm(sine)
    angle = np.arctan2(length, (turn.trace(axis1=1, axis2=2) - 1) / 2)
    between = sine * (angle / np.maximum(length, 1e-9 * angle + 1e-300) / np.diff(t_s))[:, None]
    rate_rad_s = np.empty((len(poses), 3))
    rate_rad_s[1:-1] = (between[:-1] + between[1:]) / 2
    first, last = np.array(starts), np.array([*starts[1:], len(poses)]) - 1
    rate_rad_s[first] = 1.5 * between[first] - 0.5 * between[first + 1]
    rate_rad_s[last] = 1.5 * between[last - 1] - 0.5 * between[last - 2]
    return rotate_back(poses, rate_rad_s * inertia_kg_m2)


def stepped_momentum(
    first_nms: Array,
    t_s: Array,
    torque_nm: Array,
    field_t: Array,
    dipole_a_m2: float,
    gain_per_s: float,
    capacity_nms: float,
) -> tuple[Array, Array]:
    """The momentum at each of `t_s`, and between each two the torque that could not be taken."""
    x, y, z = first_nms.tolist()
    vectors, refused_nm = [(x, y, z)], []
    for dt, (tx, ty, tz), (bx, by, bz) in zip(
        (t_s[1:] - t_s[:-1]).tolist(), torque_nm.tolist(), field_t.tolist(), strict=True
    ):
        x, y, z = x + tx * dt, y + ty * dt, z + tz * dt
        if field := math.hypot(bx, by, bz):
            along = (x * bx + y * by + z * bz) / field**2
            px, py, pz = x - along * bx, y - along * by, z - along * bz
            most = dipole_a_m2 * field * dt / (math.hypot(px, py, pz) or math.inf)
            cut = min(most, -math.expm1(-gain_per_s * dt))
            x, y, z = x - cut * px, y - cut * py, z - cut * pz
        excess = max(math.hypot(x, y, z) - capacity_nms, 0.0)
        if excess:
            kept = capacity_nms / (capacity_nms + excess)
            x, y, z = x * kept, y * kept, z * kept
        vectors.append((x, y, z))
        refused_nm.append(excess / dt)
    return np.array(vectors), np.array(refused_nm)
