"""Light and heat from the Earth on a flat plate.

Source: the plate-to-sphere view factor, as in Gilmore, "Spacecraft Thermal Control Handbook",
with yearly mean albedo and infrared flux. Limits: the Earth is a uniform diffuse sphere, and all
of its visible cap is lit as the point below is, so albedo is lost near the terminator.
"""

import math

import numpy as np

from dil_sim.astro.constants import MEAN_EARTH_RADIUS_M, Array

MEAN_ALBEDO = 0.30
EARTH_INFRARED_W_M2 = 237.0
_EXTREME_EARTH = (  # up to an inclination in degrees: the cold and the hot albedo and infrared
    (30, (0.14, 228.0), (0.24, 275.0)),
    (60, (0.19, 218.0), (0.26, 257.0)),
    (90, (0.19, 218.0), (0.26, 244.0)),
)


def view_factor(cosine: Array, radius_m: Array) -> Array:
    """The view factor to the Earth of plates (columns), at each orbit radius (rows).

    With c and s the cosine and sine of the angle from a plate's normal to nadir, H = r / R_Earth,
    x = sqrt(H^2 - 1) and y = sqrt(1 - H^2 c^2):

        F = (c arccos(-x c / s) - x y) / (pi H^2) + arctan(y / x) / pi
    """
    square = np.square(radius_m / MEAN_EARTH_RADIUS_M)[:, None]
    tangent = np.sqrt(square - 1)
    # Where the plate sees all of the Earth or none, y = 0 reduces this to c / H^2 or 0.
    cut = np.sqrt(np.maximum(1 - square * cosine * cosine, 0.0))
    around = cosine * np.arctan2(cut, -tangent * cosine) - tangent * cut  # as s^2 = y^2 + x^2 c^2
    return (around / square + np.arctan2(cut, tangent)) * (1 / np.pi)


def two_sided_view_factor(cosine: Array, radius_m: Array) -> Array:
    """The sum of `view_factor` over both sides of each plate, by F(c) - F(-c) = c / H^2."""
    difference = cosine * ((MEAN_EARTH_RADIUS_M / radius_m) ** 2)[:, None]
    return 2 * view_factor(cosine, radius_m) - difference


def mean_view_factor(radius_m: Array) -> Array:
    """The view factor averaged over all of a plate's directions: (1 - sqrt(1 - 1 / H^2)) / 2."""
    return (1 - np.sqrt(1 - (MEAN_EARTH_RADIUS_M / radius_m) ** 2)) / 2


def reflected_light(albedo: float, sun_strength: Array, cos_sun_zenith: Array) -> Array:
    """Sunlight leaving the ground below, in solar constants: a (1 AU / d)^2 max(cos z, 0)."""
    return albedo * sun_strength * np.maximum(cos_sun_zenith, 0)


def extreme_earth(inclination_rad: float, beta_rad: float, is_hot: bool) -> tuple[float, float]:
    """The albedo, and the infrared flux in W/m2, of a hot or a cold case.

        albedo = table + 0.04 + 0.27 (|beta| / 90 deg)^3

    Source: an account of the 90 min averages of NASA TM-2001-211221, which was not itself seen.
    It gives the two ends of the correction for a low Sun; the cubic between them is assumed.
    """
    tilt_deg = 90 - abs(90 - math.degrees(inclination_rad))
    cold, hot = next(pair for most_deg, *pair in _EXTREME_EARTH if tilt_deg <= most_deg)
    albedo, infrared_w_m2 = hot if is_hot else cold
    return albedo + 0.04 + 0.27 * (abs(beta_rad) / (math.pi / 2)) ** 3, infrared_w_m2
