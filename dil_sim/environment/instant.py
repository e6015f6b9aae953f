"""A constrained law's attitude at one instant, in plain floats.

Planning a slew asks for one time after another, and numpy is slow on single vectors. What this
does not cover is left to `pointing.attitude`, which defines every attitude.
"""

import math
from collections.abc import Sequence

import numpy as np

from dil_sim.astro.bodies import sun_position
from dil_sim.astro.constants import Array
from dil_sim.astro.frames import gcrs_to_itrs
from dil_sim.declarations.pointing import PointingLaw, Vector, X, Z
from dil_sim.environment.ephemeris import Ephemeris
from dil_sim.environment.pointing import body_triad
from dil_sim.models.solar_array import SolarArray

_NEARLY_PARALLEL = 1e-6


def attitude_at(
    law: PointingLaw, t_s: float, ephemeris: Ephemeris, array: SolarArray
) -> Array | None:
    """The TRIAD attitude. None if the law rolls, follows the field, or has parallel directions."""
    align, constrain = law.align, law.constrain
    if align is None or constrain is None or law.follows_field:
        return None
    state = ephemeris.state_at(t_s)
    first = _direction(align.direction, law, t_s, ephemeris, *state)
    hint = _direction(constrain.direction, law, t_s, ephemeris, *state)
    normal = _cross(first, hint)
    if math.hypot(*normal) < _NEARLY_PARALLEL:
        return None
    third = _unit(normal)
    (a, b, c), (d, e, f), (g, h, i) = first, _cross(third, first), third
    if constrain.axis == "array":
        x, y = array.best_azimuth_at(a * hint[0] + b * hint[1] + c * hint[2])
        x_axis = x * d - y * g, x * e - y * h, x * f - y * i
        return np.array((*x_axis, y * d + x * g, y * e + x * h, y * f + x * i, a, b, c)).reshape(
            3, 3
        )
    axis = tuple(array.best_direction.tolist()) if align.axis == "array" else align.axis
    inertial = np.array((a, b, c, d, e, f, g, h, i)).reshape(3, 3)
    return body_triad(axis, constrain.axis)[:, 0].T.dot(inertial)


def _direction(
    name: str | Vector,
    law: PointingLaw,
    t_s: float,
    ephemeris: Ephemeris,
    position_m: Vector,
    velocity_m_s: Vector,
) -> Vector:
    match name:
        case "nadir":
            return _toward((0.0, 0.0, 0.0), position_m)
        case "sun":
            return _toward(sun_position(ephemeris.start, t_s).tolist(), position_m)
        case "aim":
            point_m = gcrs_to_itrs(ephemeris.start, t_s).T.dot(law.aim_itrs_m or ())
            return _toward(point_m.tolist(), position_m)
        case "velocity":
            return _unit(velocity_m_s)
        case "anti_normal":
            return _unit(_cross(velocity_m_s, position_m))
        case str():
            return {"north": Z, "equinox": X}[name]
    return name


def _toward(point_m: Sequence[float], position_m: Vector) -> Vector:
    (a, b, c), (x, y, z) = point_m, position_m
    return _unit((a - x, b - y, c - z))


def _unit(vector: Vector) -> Vector:
    x, y, z = vector
    length = math.hypot(x, y, z) or 1.0
    return x / length, y / length, z / length


def _cross(first: Vector, second: Vector) -> Vector:
    (a, b, c), (x, y, z) = first, second
    return b * z - c * y, c * x - a * z, a * y - b * x
