"""When the Sun is hidden from the satellite, and when it is up on the ground below."""

from collections.abc import Callable
from datetime import datetime

import numpy as np

from dil_sim.astro.bodies import sun_position
from dil_sim.astro.constants import EARTH_RADIUS_M, YEAR_S, Array
from dil_sim.astro.elements import Elements, secular_rates
from dil_sim.astro.geodesy import surface_normal
from dil_sim.astro.shadow import eclipse_fraction, shadow_angles
from dil_sim.astro.vectors import dot, norm, unit
from dil_sim.engine.search import find_windows
from dil_sim.engine.windows import Windows
from dil_sim.environment.ephemeris import Ephemeris

_ACROSS_PENUMBRA = np.linspace(-1.0, 1.0, 5)
_SLOWEST_CROSSING_S = 120.0


def _windows(ephemeris: Ephemeris, depth: Callable[[Array, Array], Array], rate: float) -> Windows:
    """Where a function of time and GCRS position is positive, given a bound on its rate."""
    return find_windows(
        lambda t_s, _: depth(t_s, ephemeris.position(t_s)),
        ephemeris.t_s,
        rate,
        lambda part: depth(ephemeris.t_s[part], ephemeris.position_m[part])[None],
    )[0]


def find_eclipses(ephemeris: Ephemeris, hidden: float = 0.0) -> Windows:
    """Where the Sun's centre is behind the ellipsoid.

    With `hidden` -1, where any of the disc is (penumbra); with +1, where all of it is (umbra).
    """

    def depth_rad(t_s: Array, position_m: Array) -> Array:
        clearance_rad, sun_radius_rad = shadow_angles(
            position_m, sun_position(ephemeris.start, t_s)
        )
        return -clearance_rad - hidden * sun_radius_rad

    radius = norm(ephemeris.position_m)
    climb = np.abs(dot(ephemeris.position_m, ephemeris.velocity_m_s)) / radius
    to_limb = np.sqrt(np.maximum(radius**2 - EARTH_RADIUS_M**2, 1e11))
    rate = (norm(ephemeris.velocity_m_s) + EARTH_RADIUS_M * climb / to_limb) / radius
    return _windows(ephemeris, depth_rad, 1.05 * rate.max())


def penumbra_times(ephemeris: Ephemeris, eclipses: Windows) -> Array:
    """Times across each passage through the penumbra, where sunlight changes too fast for a
    regular grid. Slow, grazing passages are left to the grid."""
    edges = np.concatenate([eclipses.start_s, eclipses.end_s])
    edges = edges[(edges > 1) & (edges < ephemeris.end_s - 1)]
    if not len(edges):
        return edges
    t_s = np.concatenate([edges - 1, edges + 1])
    angles_rad = shadow_angles(ephemeris.position(t_s), sun_position(ephemeris.start, t_s))
    (before, after), (sun_radius_rad, _) = (each.reshape(2, -1) for each in angles_rad)
    rate = np.maximum(np.abs(after - before) / 2, sun_radius_rad / _SLOWEST_CROSSING_S)
    times = edges[:, None] + (sun_radius_rad / rate)[:, None] * _ACROSS_PENUMBRA
    return np.sort(times.ravel())


def find_daylight(ephemeris: Ephemeris, sun_elevation_rad: float) -> Windows:
    """Where the Sun is higher than this at the sub-satellite point."""

    def height(t_s: Array, position_m: Array) -> Array:
        up = surface_normal(position_m)
        return dot(up, unit(sun_position(ephemeris.start, t_s))) - np.sin(sun_elevation_rad)

    rate = (norm(ephemeris.velocity_m_s) / norm(ephemeris.position_m)).max()
    return _windows(ephemeris, height, 1.05 * rate)


def longest_eclipse_of_the_year(start: datetime, orbit: Elements) -> tuple[float, float]:
    """The largest fraction of an orbit in eclipse over the next year, and its time.

    Limits: the orbit is a circle whose node J2 turns, and the shadow is a cylinder.
    """
    t_s, axis_m, tilt = np.linspace(0, YEAR_S, 366), orbit.semi_major_axis_m, orbit.inclination_rad
    node = orbit.raan_rad + secular_rates(axis_m, orbit.eccentricity, tilt)[0] * t_s
    x, y, z = unit(sun_position(start, t_s)).T
    sin_beta = np.sin(tilt) * (x * np.sin(node) - y * np.cos(node)) + z * np.cos(tilt)
    k = int(np.abs(sin_beta).argmin())
    return float(eclipse_fraction(axis_m, np.arcsin(sin_beta[k]))), float(t_s[k])
