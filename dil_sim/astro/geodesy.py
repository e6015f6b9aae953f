"""Positions on and above the WGS-84 ellipsoid. Latitudes are geodetic."""

import erfa
import numpy as np

from dil_sim.astro.constants import EARTH_FLATTENING, EARTH_RADIUS_M, MEAN_EARTH_RADIUS_M, Array
from dil_sim.astro.vectors import dot, norm, unit

_AXIS_RATIO = 1 - EARTH_FLATTENING
ECCENTRICITY_SQUARED = 1 - _AXIS_RATIO**2


def geodetic_to_itrs(
    latitude_rad: Array | float, longitude_rad: Array | float, altitude_m: Array | float
) -> Array:
    """The Earth-fixed position in metres, by ERFA's `gd2gce`.

    (x, y) = (N + h) cos(lat) (cos(lon), sin(lon))        z = (N (1 - e^2) + h) sin(lat)
    N = a / sqrt(1 - e^2 sin^2(lat))
    """
    ellipsoid = EARTH_RADIUS_M, EARTH_FLATTENING
    return erfa.ufunc.gd2gce(*ellipsoid, longitude_rad, latitude_rad, altitude_m)[0]


def itrs_to_geodetic(position_m: Array) -> tuple[Array, Array, Array]:
    """Latitude, longitude (within +-pi) and altitude of a position, by ERFA's `gc2gde`."""
    longitude_rad, latitude_rad, altitude_m, _ = erfa.ufunc.gc2gde(
        EARTH_RADIUS_M, EARTH_FLATTENING, position_m
    )
    return latitude_rad, longitude_rad, altitude_m


def local_axes(latitude_rad: Array | float, longitude_rad: Array | float) -> Array:
    """Matrices (..., 3, 3) whose rows are east, north and up in ITRS."""
    latitude, longitude = np.broadcast_arrays(latitude_rad, longitude_rad)
    sin_lat, cos_lat = np.sin(latitude), np.cos(latitude)
    sin_lon, cos_lon = np.sin(longitude), np.cos(longitude)
    east = [-sin_lon, cos_lon, np.zeros_like(sin_lon)]
    north = [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat]
    up = [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
    return np.stack(east + north + up, axis=-1).reshape(*latitude.shape, 3, 3)


def vertical(latitude_rad: Array | float, longitude_rad: Array | float) -> Array:
    """The unit vectors "up" (..., 3) in ITRS. `latitude_longitude` is its inverse."""
    return local_axes(latitude_rad, longitude_rad)[..., 2, :]


def surface_normal(position_itrs_m: Array) -> Array:
    """The unit vector "up" at the geodetic sub-point.

    One step of Bowring's 1976 formula, good to 1e-8 rad at any altitude:

        tan(lat) = (z + e'^2 b sin^3(u)) / (p - e^2 a cos^3(u))        tan(u) = a z / (b p)

    p is the distance from the polar axis, a and b are the semi-axes, and e'^2 = e^2 a^2 / b^2.
    """
    x, y, z = position_itrs_m[..., 0], position_itrs_m[..., 1], position_itrs_m[..., 2]
    equatorial_squared = x * x + y * y
    polar_squared = z * z / _AXIS_RATIO**2
    reduced_squared = equatorial_squared + polar_squared
    shift = ECCENTRICITY_SQUARED * EARTH_RADIUS_M / (reduced_squared * np.sqrt(reduced_squared))
    shrink = 1 - shift * equatorial_squared
    stretch = 1 + shift * polar_squared / _AXIS_RATIO**2
    return unit(np.stack([x * shrink, y * shrink, z * stretch], axis=-1))


def latitude_longitude(up: Array) -> tuple[Array, Array]:
    """The latitude and longitude at which the surface normals (..., 3) are `up`."""
    x, y, z = np.moveaxis(up, -1, 0)
    return np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)


def great_circle(from_up: Array, to_up: Array) -> tuple[Array, Array]:
    """The initial heading, as a unit vector, and the distance between two surface normals.

        d = R atan2(|a x b|, a . b)

    R is the radius of the mean sphere.
    """
    cosine = dot(from_up, to_up)
    across = to_up - from_up * cosine[..., None]
    return unit(across), MEAN_EARTH_RADIUS_M * np.arctan2(norm(across), cosine)


def along_great_circle(up: Array, heading: Array, distance_m: Array) -> Array:
    """The surface normal after a distance d along a great circle of the mean sphere.

    up' = up cos(d / R) + heading sin(d / R)
    """
    arc_rad = distance_m[..., None] / MEAN_EARTH_RADIUS_M
    return np.cos(arc_rad) * up + np.sin(arc_rad) * heading
