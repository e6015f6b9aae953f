"""Attitudes and turns. An attitude is a matrix whose rows are the body's X, Y and Z axes in GCRS.

Source: Markley and Crassidis, "Fundamentals of Spacecraft Attitude Determination and Control", for
the TRIAD construction and Euler's rotation; Wie, "Space Vehicle Dynamics and Control", for slews.
"""

import math

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import cross, dot, norm, unit


def triad(first: Array, hint: Array) -> Array:
    """Three orthonormal vectors for each row: `first`, the nearest to `hint`, and their product.

    The three are along the first axis. Where `hint` is parallel to `first`, any second will do.
    """
    across = hint - dot(hint, first)[..., None] * first
    if np.count_nonzero(parallel := (length := norm(across)) < 1e-9):
        least = np.eye(3)[np.abs(first).argmin(axis=-1)]
        second = unit(np.where(parallel[..., None], cross(first, least), across))
    else:
        second = across / length[..., None]
    return np.array([first, second, cross(first, second)])


def align_and_constrain(body: Array, inertial: Array) -> Array:
    """The attitudes that carry triads in body axes onto triads in GCRS: A = sum of b_k r_k^T.

    So each triad's first vectors coincide, and their hints come as near as that allows.
    """
    if body.shape[1] > 1:
        return np.einsum("kni,knj->nij", body, inertial)
    return (body[:, 0].T @ inertial.reshape(3, -1)).reshape(inertial.shape).swapaxes(0, 1)


def rolled(pose: Array, axis: Array, angle_rad: Array) -> Array:
    """Each attitude after a right-handed turn of the body about one of its own unit axes.

    Rodrigues' formula: R = I - sin(angle) K + (1 - cos(angle)) K^2, K being the axis's skew matrix.
    """
    x, y, z = axis.tolist()
    skew = np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])
    angle = angle_rad[:, None, None]
    turn = np.eye(3) - np.sin(angle) * skew + (1 - np.cos(angle)) * (skew @ skew)
    if len(turn) > 1 or pose.ndim == 2:
        return turn @ pose
    return np.tensordot(turn[0], pose, (1, 1)).swapaxes(0, 1)  # one product, not many small ones


def turn_angle_rad(first: Array | None, last: Array) -> float:
    """The smallest turn between two attitudes, cos(angle) = (trace(A2 A1^T) - 1) / 2.

    From a tumble, which has no attitude, it is the worst case.
    """
    if first is None:
        return math.pi
    return math.acos(min(max((float(np.vdot(first, last)) - 1) / 2, -1.0), 1.0))


def euler_turn(first: Array, last: Array) -> tuple[Array, Array]:
    """The Euler axes, in body axes, and the angles of the turns between attitudes (..., 3, 3).

    The body turns right-handedly about the axis, by an angle from -pi to pi.
    """
    turn = last @ first.swapaxes(-1, -2)
    sine = (turn - turn.swapaxes(-1, -2)).reshape(*turn.shape[:-2], 9).take([5, 6, 1], axis=-1)
    if np.count_nonzero((length := norm(sine)) < 1e-3):  # near 0 and pi it hardly shows the axis
        axis = np.linalg.eigh(turn + turn.swapaxes(-1, -2))[1][..., -1]
    else:
        axis = sine / length[..., None]
    return axis, np.arctan2(dot(axis, sine), turn.trace(axis1=-2, axis2=-1) - 1)


def part_way(first: Array, last: Array, fraction: Array) -> Array:
    """The attitudes at fractions of the turn from one to another, about its Euler axis."""
    axis, angle_rad = euler_turn(first, last)
    return rolled(first, axis, angle_rad * fraction)


def quaternions(poses: Array) -> Array:
    """Each attitude's quaternion, scalar last: q = (e sin(a / 2), cos(a / 2)), with a up to pi.

    The body's axes are those of GCRS, turned right-handedly by a about e.
    """
    from scipy.spatial.transform import Rotation  # slow to load, and seldom wanted

    return np.asarray(Rotation.from_matrix(poses.swapaxes(1, 2)).as_quat(canonical=True))


def slew_rate_rad_s(angle_rad: float, acceleration_rad_s2: float, max_rate_rad_s: float) -> float:
    """The peak rate of a rest-to-rest turn: min(sqrt(angle acceleration), limit)."""
    return min(math.sqrt(angle_rad * acceleration_rad_s2), max_rate_rad_s)


def slew_time_s(angle_rad: float, acceleration_rad_s2: float, max_rate_rad_s: float) -> float:
    """The time of a rest-to-rest turn: full torque, a coast at the rate limit, full torque back.

    t = angle / rate + rate / acceleration, at the peak rate.
    """
    rate_rad_s = slew_rate_rad_s(angle_rad, acceleration_rad_s2, max_rate_rad_s)
    return angle_rad / rate_rad_s + rate_rad_s / acceleration_rad_s2
