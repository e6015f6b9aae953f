"""Cells of equal area over a region, from a Fibonacci spiral about its centre."""

import math
from collections.abc import Sequence

import numpy as np

from dil_sim.astro.constants import MEAN_EARTH_RADIUS_M, Array
from dil_sim.astro.geodesy import latitude_longitude, local_axes, vertical
from dil_sim.environment.polygons import Polygon
from dil_sim.errors import InputError, Where
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.schema.ground import Target
from dil_sim.models.directions import GOLDEN_ANGLE_RAD

DEFAULT_CELLS = 200
MAX_CELLS = 20_000
MAX_TOTAL_CELLS = 250_000
_SURVEY_POINTS = 4000
_MOST_TRIED = 1_000_000


def grids(
    regions: Sequence[Target], spacing_m: float | None, where: Where
) -> list[tuple[Array, float]]:
    """The `grid` of each region. Too many cells in all are refused before the rest are made."""
    found, total = [], 0 if spacing_m else DEFAULT_CELLS * len(regions)
    for region in regions:
        if total > MAX_TOTAL_CELLS:
            break
        found.append(grid(region, spacing_m, where))
        total += len(found[-1][0]) if spacing_m else 0
    if total > MAX_TOTAL_CELLS:
        message = (
            f"The {len(regions):,} regions pass the limit of {MAX_TOTAL_CELLS:,} cells in all."
        )
        raise InputError(message, "Give a wider 'grid_spacing', or list fewer regions.", where)
    return found


def grid(region: Target, spacing_m: float | None, where: Where) -> tuple[Array, float]:
    """The direction "up" at each cell, and the area of one cell."""
    polygon = Polygon(region.polygon, region.ring_parts) if region.polygon else None
    if polygon and region.polygon:
        corners = vertical(*np.concatenate(region.polygon).T)
        centre, nearest = polygon.centre, float((corners @ polygon.centre).min())
        depth = 1 - nearest if nearest > 0.02 else 2.0  # a wider cap need not hold the edges
    else:
        corners = vertical(*np.array([[region.latitude], [region.longitude]], float))
        reach_rad = min((region.radius or 0.0) / MEAN_EARTH_RADIUS_M, math.pi)
        centre, depth = corners[0], 2 * math.sin(reach_rad / 2) ** 2
    cap_m2 = math.tau * depth * MEAN_EARTH_RADIUS_M**2

    def inside(count: int) -> Array:
        points = _spiral(centre, depth, count)
        return points[polygon.contains(points)] if polygon else points

    area_m2 = cap_m2 * max(len(inside(_SURVEY_POINTS)), 1) / _SURVEY_POINTS
    cell_m2 = spacing_m**2 if spacing_m else area_m2 / DEFAULT_CELLS
    if area_m2 / cell_m2 > MAX_CELLS:
        too_many = f"{area_m2 / cell_m2:,.0f} cells, over the limit of {MAX_CELLS:,}"
        least_km = math.ceil(math.sqrt(area_m2 / MAX_CELLS) / 1e3)
        fix = f"Give a 'grid_spacing' of {least_km} km or more."
        message = f"Region {quoted(region.name)} would have {too_many}."
        raise InputError(message, fix, where)
    count = min(max(round(cap_m2 / cell_m2), 1), _MOST_TRIED)
    cells = inside(count)
    return (cells, cap_m2 / count) if len(cells) else (corners[:1], area_m2)


def _spiral(centre: Array, depth: float, count: int) -> Array:
    """Even points on the cap whose rim has a cosine of 1 - `depth` from the centre."""
    number = np.arange(count)
    drop = depth * (number + 0.5) / count
    out, turn_rad = np.sqrt(drop * (2 - drop)), number * GOLDEN_ANGLE_RAD
    local = np.column_stack([out * np.cos(turn_rad), out * np.sin(turn_rad), 1 - drop])
    return local @ local_axes(*latitude_longitude(centre))
