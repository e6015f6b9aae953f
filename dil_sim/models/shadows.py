"""The shadows that a box and its panels cast on each other.

In parallel light, the points of one rectangle that another shades are a convex polygon: five
half-planes, for the other's four edges and for its being nearer the light. The union of those
polygons is measured exactly along slanted scan lines, and summed across them by the midpoint rule.

Source: the scan-line method of Watkins, "A Real Time Visible Surface Algorithm". Limits: the Sun
is a point, and no light is reflected from one surface to another.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import dot
from dil_sim.models.rectangles import Rectangle, clipped_square

BOX_FACES = 6
"""A shape is a sequence of rectangles, of which the first six are the faces of its box."""

DARK_STRING = 0.01  # assumed: a string gives nothing once this fraction of it is in shade
_LINES, _SLANT_RAD = 96, 0.55  # slanted, so that no edge along a body axis runs along a line


class Patch(NamedTuple):
    """One side, +1 or -1, of one of a shape's rectangles; or a part of that side.

    `centre` and `size` are fractions of the rectangle's length and width.
    """

    rectangle: int
    side: int = 1
    centre: tuple[float, float] = (0.0, 0.0)
    size: tuple[float, float] = (1.0, 1.0)

    def split(self, along: int, across: int) -> tuple["Patch", ...]:
        """It in equal pieces."""
        (x, y), size = self.centre, (self.size[0] / along, self.size[1] / across)
        steps = ((i - (along - 1) / 2, j - (across - 1) / 2) for i, j in np.ndindex(along, across))
        return tuple(
            self._replace(centre=(x + i * size[0], y + j * size[1]), size=size) for i, j in steps
        )


class Shade(NamedTuple):
    """For each direction: a patch's cosine to it, its shaded fraction, and that part's moment.

    The moment is the shaded fraction times the position of its centroid.
    """

    cosine: Array
    fraction: Array
    moment_m: Array


def _scan_lines() -> tuple[Array, Array, Array]:
    """The offset of each line across a unit square, and where it enters and leaves."""
    cos, sin = math.cos(_SLANT_RAD), math.sin(_SLANT_RAD)
    z = ((np.arange(_LINES) + 0.5) / _LINES - 0.5) * (cos + sin)
    low = np.maximum((z * sin - 0.5) / cos, (-z * cos - 0.5) / sin)
    return z, low, np.minimum((z * sin + 0.5) / cos, (0.5 - z * cos) / sin)


_OFFSETS, _ENTRIES, _EXITS = _scan_lines()


def shade(shape: Sequence[Rectangle], patch: Patch, toward: Array, turning: bool) -> Shade:
    """The shade on a patch, in light from the unit vectors `toward`.

    With `turning`, tracking panels have turned to the light.
    """
    count, sun = len(toward), toward if turning else None
    length, width, normal = shape[patch.rectangle].posed(sun, count)
    centre = shape[patch.rectangle].centre_m + patch.centre[0] * length + patch.centre[1] * width
    cosine = np.maximum(patch.side * dot(normal, toward), 0.0)
    x, y = length * patch.size[0], width * patch.size[1]
    cos, sin = math.cos(_SLANT_RAD), math.sin(_SLANT_RAD)
    along, across, found = cos * x + sin * y, cos * y - sin * x, []
    for k, other in enumerate(shape):
        if k == patch.rectangle or _is_behind(other, shape[patch.rectangle], patch.side):
            continue
        slopes, limits, facing = _half_planes(other, toward, sun)
        middle = dot(slopes, centre - other.centre_m) + limits
        reaches = (middle + (np.abs(dot(slopes, x)) + np.abs(dot(slopes, y))) / 2 > 1e-9).all(0)
        # A ray that enters the box also leaves it, so the faces toward the light are enough.
        is_seen = (facing if k < BOX_FACES else np.abs(facing)) > 1e-9
        if len(rows := np.flatnonzero(reaches & is_seen & (cosine > 1e-9))):
            rates = (dot(slopes[:, rows], each[rows]) for each in (along, across))
            found.append((rows, *_spans(middle[:, rows], *rates)))
    fraction, mean_along, mean_across = _union(found, count)[:, :, None]
    moment_m = fraction * centre + mean_along * along + mean_across * across
    return Shade(cosine, fraction[:, 0], moment_m)


@lru_cache(maxsize=4096)
def _is_behind(other: Rectangle, own: Rectangle, side: int) -> bool:
    """Whether it can never stand between one side of `own` and any light."""
    ahead_m = side * (other.corners_m - own.centre_m) @ own.normal
    return not any((*own.tracking_axis, *other.tracking_axis)) and bool(ahead_m.max() < 1e-9)


def _half_planes(other: Rectangle, toward: Array, sun: Array | None) -> tuple[Array, Array, Array]:
    """It shades a point p, taken from its centre, where all five `slopes . p + limits > 0`."""
    length, width, normal = other.posed(sun, len(toward))
    facing = dot(normal, toward)
    distance = -normal / np.where(np.abs(facing) > 1e-9, facing, 1.0)[:, None]
    a, b = (
        (edge + distance * dot(edge, toward)[:, None]) / dot(edge, edge)[:, None]
        for edge in (length, width)
    )
    return np.array([a, -a, b, -b, distance]), np.array([[0.5] * 4 + [-1e-7]]).T, facing


def _spans(middle: Array, along: Array, across: Array) -> tuple[Array, Array]:
    """Where each scan line enters and leaves the intersection of some half-planes."""
    along = np.where(np.abs(along) > 1e-12, along, 1e-12)[..., None]
    roots = (middle[..., None] + across[..., None] * _OFFSETS) / -along
    low = np.maximum(np.where(along > 0, roots, -np.inf).max(axis=0), _ENTRIES)
    high = np.minimum(np.where(along < 0, roots, np.inf).min(axis=0), _EXITS)
    return np.where(high > low, low, _ENTRIES), np.where(high > low, high, _ENTRIES)


def _union(found: Sequence[tuple[Any, Array, Array]], count: int) -> Array:
    """The area of the union of spans, and its moments along and across the lines."""
    sums = np.zeros((3, count))
    if not found:
        return sums
    rows = np.unique(np.concatenate([each[0] for each in found]))
    low, high = np.tile(_ENTRIES, (2, len(found), len(rows), 1))
    for k, (own, first, last) in enumerate(found):
        low[k, rows.searchsorted(own)], high[k, rows.searchsorted(own)] = first, last
    if len(found) > 1:  # sorting the starts and the ends apart leaves their union as it was
        low, high = np.sort(low, axis=0), np.sort(high, axis=0)
        low[1:] = np.maximum(low[1:], high[:-1])
    spans = high - low
    weighted = (spans, spans * (high + low) / 2, spans * _OFFSETS)
    sums[:, rows] = [each.sum(axis=0).sum(axis=1) for each in weighted]
    return sums / (_EXITS - _ENTRIES).sum()


def shadow_polygons(
    shape: Sequence[Rectangle], patch: Patch, sun: Array
) -> Iterator[tuple[Any, Array, Any]]:
    """The shadow of each other rectangle on one whole side, with tracking panels turned.

    Each is the rows of `sun` that cast it, its corners as fractions of the side's length and width
    from the centre, and the number of those corners. They are the polygons that `shade` measures.
    """
    own = shape[patch.rectangle]
    length, width, normal = own.posed(sun, len(sun))
    if not len(lit := np.flatnonzero(patch.side * dot(normal, sun) > 1e-9)):
        return
    sun, length, width = sun[lit], length[lit], width[lit]
    for k, other in enumerate(shape):
        if k == patch.rectangle or _is_behind(other, own, patch.side):
            continue
        slopes, limits, facing = _half_planes(other, sun, sun)
        middle = dot(slopes, np.subtract(own.centre_m, other.centre_m)) + limits
        rates = np.stack([dot(slopes, length), dot(slopes, width)], axis=-1)
        reaches = (middle + np.abs(rates).sum(axis=-1) / 2 > 1e-9).all(axis=0)
        is_seen = (facing if k < BOX_FACES else np.abs(facing)) > 1e-9
        if len(rows := np.flatnonzero(reaches & is_seen)):
            corners, counts = clipped_square(middle[:, rows], rates[:, rows])
            yield lit[rows][counts > 2], corners[counts > 2], counts[counts > 2]


def lost_light(
    shape: Sequence[Rectangle], pieces: Sequence[Patch], by_strings: bool, sun: Array, turning: bool
) -> Array:
    """The cosine of incidence times the fraction lost, of a surface made of equal pieces."""
    total = np.zeros(len(sun))
    for piece in pieces:
        cosine, fraction, _ = shade(shape, piece, sun, turning)
        total += cosine * (fraction > DARK_STRING if by_strings else fraction) / len(pieces)
    return total


def skin(shape: Sequence[Rectangle]) -> list[Patch]:
    """Every side that can see out: the box's faces, then each panel's front and back."""
    panels = range(BOX_FACES, len(shape))
    return [*map(Patch, range(BOX_FACES)), *(Patch(k, side) for k in panels for side in (1, -1))]


def outline(shape: Sequence[Rectangle], toward: Array) -> Array:
    """In four columns, the area seen from each direction, and that area times its centroid."""
    total = np.zeros((len(toward), 4))
    for patch in skin(shape):
        cosine, fraction, moment_m = shade(shape, patch, toward, turning=False)
        seen = np.column_stack([1 - fraction, shape[patch.rectangle].centre_m - moment_m])
        total += seen * (cosine * shape[patch.rectangle].area_m2)[:, None]
    return total
