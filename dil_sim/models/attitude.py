"""Attitudes and turns. An attitude is a matrix whose rows are the body's X, Y and Z axes in GCRS.

Source: Markley and Crassidis, "Fundamentals of Spacecraft Attitude Determination and Control", for
the TRIAD construction and Euler's rotation; Wie, "Space Vehicle Dynamics and Control", for slews.
"""

import math
from collections.abc import Sequence

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import cross, dot, norm, unit

_IDENTITY = tuple(np.eye(3).ravel().tolist())
_ROUNDING = 1e-9
_FAVOURED_AXIS = 1.0, math.e, math.pi  # at right angles to no axis that a design would have


def triad(first: Array, hint: Array) -> Array:
    """Three orthonormal vectors for each row: `first`, the nearest to `hint`, and their product.

    The three are along the first axis. Where `hint` is parallel to `first`, any second will do.
    """
    across = np.subtract(hint, dot(hint, first)[..., None] * first, order="F")
    if np.count_nonzero(parallel := (length := norm(across)) < 1e-9):
        least = np.eye(3)[np.abs(first).argmin(axis=-1)]
        second = unit(np.where(parallel[..., None], cross(first, least), across))
    else:
        second = across / length[..., None]
    return np.array([first.T, second.T, cross(first, second).T]).swapaxes(1, 2)


def align_and_constrain(body: Array, inertial: Array) -> Array:
    """The attitudes that carry triads in body axes onto triads in GCRS: A = sum of b_k r_k^T.

    So each triad's first vectors coincide, and their hints come as near as that allows.
    """
    if body.shape[1] > 1:
        return np.einsum("kni,knj->nij", body, inertial)
    rows = body[:, 0].T @ inertial.swapaxes(1, 2).reshape(3, -1)  # with time along the last axis
    return rows.reshape(3, 3, -1).transpose(2, 0, 1)


def rolled(pose: Array, axis: Sequence[float] | Array, angle_rad: Array) -> Array:
    """Each attitude after a right-handed turn of the body about one of its own unit axes.

    Rodrigues' formula: R = (1 - cos a) e e^T + cos a I - sin a K, K being the skew matrix of e.
    """
    x, y, z = map(float, axis)
    along = x * x, x * y, x * z, x * y, y * y, y * z, x * z, y * z, z * z
    skew = 0.0, -z, y, z, 0.0, -x, -y, x, 0.0
    factors = np.array([along, _IDENTITY, skew])
    cosine = np.cos(angle_rad)
    turn = np.array([1 - cosine, cosine, -np.sin(angle_rad)]).T.dot(factors).reshape(-1, 3, 3)
    if pose.ndim == 2:  # here and below, one product and not many small ones
        return turn.reshape(-1, 3).dot(pose).reshape(-1, 3, 3)
    return turn @ pose if len(turn) > 1 else np.tensordot(turn[0], pose, (1, 1)).swapaxes(0, 1)


def turn_angle_rad(first: Array | None, last: Array) -> float:
    """The smallest turn between two attitudes, cos(angle) = (trace(A2 A1^T) - 1) / 2.

    From a tumble, which has no attitude, it is the worst case.
    """
    if first is None:
        return math.pi
    return math.acos(min(max((float(np.vdot(first, last)) - 1) / 2, -1.0), 1.0))


def euler_turn(first: Array, last: Array) -> tuple[list[float], float]:
    """The Euler axis, in body axes, and the angle of the turn from one attitude to another.

    The body turns right-handedly about the axis, by an angle from 0 to pi. Half a turn is as short
    either way round, so a fixed rule picks the way, where rounding would pick it at random.
    """
    turn = last.dot(first.T)
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = turn.tolist()
    x, y, z = yz - zy, zx - xz, xy - yx  # twice the sine, along the axis
    if (sine := math.hypot(x, y, z)) < 1e-3:  # near 0 and pi it hardly shows the axis
        axis = np.linalg.eigh(turn + turn.T)[1][:, -1]
        sine = float(axis @ (x, y, z))
        way = math.copysign(1, sine if abs(sine) > _ROUNDING else axis @ _FAVOURED_AXIS)
        return (axis * way).tolist(), math.atan2(abs(sine), xx + yy + zz - 1)
    return [x / sine, y / sine, z / sine], math.atan2(sine, xx + yy + zz - 1)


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
