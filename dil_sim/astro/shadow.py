"""The shadow of the WGS-84 ellipsoid.

Stretching the polar axis makes the Earth a sphere and keeps straight lines straight, so the moment
at which the Sun's centre sets is exact. The Sun is a uniform disc and the limb is straight across
it. There is no refraction and no eclipse by the Moon.

Positions may be in GCRS or ITRS: Z is taken as the pole.
"""

import numpy as np

from dil_sim.astro.constants import EARTH_FLATTENING, EARTH_RADIUS_M, SUN_RADIUS_M, Array
from dil_sim.astro.vectors import dot, norm

TO_SPHERE = np.array([1.0, 1.0, 1 / (1 - EARTH_FLATTENING)])
"""The factors on a position that make the ellipsoid a sphere of the equatorial radius."""


def shadow_angles(position_m: Array, sun_m: Array) -> tuple[Array, Array]:
    """The angle of the Sun's centre above the limb (negative: hidden), and the Sun's radius.

        clearance = angle(-r, s - r) - asin(R / |r|)        radius = R_sun / |s - r|

    r and s are the stretched positions of the satellite and the Sun, and R the equatorial radius.
    """
    stretched_m = position_m * TO_SPHERE
    to_sun_m = sun_m * TO_SPHERE - stretched_m
    radius_m, sun_range_m = norm(stretched_m), norm(to_sun_m)
    cos_zenith = dot(stretched_m, to_sun_m) / (radius_m * sun_range_m)
    from_nadir_rad = np.arccos(np.minimum(np.maximum(-cos_zenith, -1.0), 1.0))
    earth_radius_rad = np.arcsin(np.minimum(EARTH_RADIUS_M / radius_m, 1.0))
    return from_nadir_rad - earth_radius_rad, SUN_RADIUS_M / sun_range_m


def visible_fraction(clearance_rad: Array, sun_radius_rad: Array) -> Array:
    """The fraction of the Sun's disc above the limb, from `shadow_angles`.

    It is the area of a circular segment, with h = clearance / radius held from -1 to 1:

        f = 1/2 + (asin(h) + h sqrt(1 - h^2)) / pi
    """
    height = np.minimum(np.maximum(clearance_rad / sun_radius_rad, -1.0), 1.0)
    return 0.5 + (np.arcsin(height) + height * np.sqrt(1 - height * height)) / np.pi


def sunlit_fraction(position_m: Array, sun_m: Array) -> Array:
    """The visible fraction of the Sun's disc: 0 in umbra, 1 in full sunlight."""
    return visible_fraction(*shadow_angles(position_m, sun_m))


def eclipse_fraction(radius_m: Array | float, beta_rad: Array | float) -> Array:
    """The fraction of a circular orbit that lies in a cylindrical shadow, at a beta angle.

    f = arccos(sqrt(1 - R^2 / r^2) / cos(beta)) / pi
    """
    horizon = np.sqrt(np.maximum(1 - (EARTH_RADIUS_M / radius_m) ** 2, 0))
    return np.arccos(np.minimum(horizon / np.cos(beta_rad), 1.0)) / np.pi
