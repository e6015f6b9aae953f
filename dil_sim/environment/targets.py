"""When a satellite is over a target."""

import numpy as np

from dil_sim.astro.constants import MEAN_EARTH_RADIUS_M, Array
from dil_sim.astro.geodesy import (
    geodetic_to_itrs,
    latitude_longitude,
    surface_normal,
    vertical,
)
from dil_sim.astro.vectors import dot, norm, unit
from dil_sim.engine.windows import Windows
from dil_sim.environment.beams import cones
from dil_sim.environment.ephemeris import Ephemeris
from dil_sim.environment.polygons import Polygon
from dil_sim.inputs.mission.beams import emitter_station
from dil_sim.inputs.schema.ground import Target


def find_target_windows(ephemeris: Ephemeris, target: Target) -> Windows:
    if target.beam:
        legs = cones(target, ephemeris.start, ephemeris.end_s)
        return Windows.union(cone.windows(ephemeris) for cone in legs)
    if target.polygon:
        polygon = Polygon(target.polygon, target.ring_parts)
        return ephemeris.windows(
            lambda position_m: polygon.depth(surface_normal(position_m)),
            ephemeris.max_ground_rate_rad_s,
        )
    if target.radius:
        return _over_circle(ephemeris, target, target.radius)
    assert target.max_off_nadir, "a target has one of the four shapes"
    return _point_in_view(ephemeris, target, target.max_off_nadir)


def target_position(target: Target) -> Array:
    """The ITRS point that `track_target` looks at: the centre, on the ellipsoid.

    For a beam it is the emitter, and for one given by an element set, its place at the epoch.
    """
    if target.beam:
        return emitter_station(target.beam.emitter)
    if target.polygon:
        return geodetic_to_itrs(*latitude_longitude(Polygon(target.polygon).centre), 0.0)
    return geodetic_to_itrs(*_place(target), 0.0)


def _place(target: Target) -> tuple[float, float]:
    assert target.latitude is not None and target.longitude is not None
    return target.latitude, target.longitude


def _over_circle(ephemeris: Ephemeris, target: Target, radius_m: float) -> Windows:
    """When the geodetic sub-satellite point is within the radius, measured on the mean sphere."""
    centre = vertical(*_place(target))
    chord = 2 * np.sin(min(radius_m / MEAN_EARTH_RADIUS_M, np.pi) / 2)

    def depth(position_m: Array) -> Array:
        return chord - norm(surface_normal(position_m) - centre)

    return ephemeris.windows(depth, ephemeris.max_ground_rate_rad_s)


def _point_in_view(ephemeris: Ephemeris, target: Target, max_off_nadir_rad: float) -> Windows:
    """When a point is within a cone about nadir, and not beyond the horizon."""
    point, up = target_position(target), vertical(*_place(target))

    def depth_m(position: Array) -> Array:
        sight = position - point
        in_cone = dot(sight, unit(position)) - norm(sight) * np.cos(max_off_nadir_rad)
        return np.minimum(in_cone, sight @ up)

    return ephemeris.windows(depth_m, 3 * ephemeris.max_ground_speed_m_s)
