"""The shadows that a box and its panels cast on each other.

In parallel light, the points of one rectangle that another shades are a convex polygon. The ray
from such a point toward the light meets the other's plane within its length, within its width, and
at a positive distance. Each of the three is linear in the point, and so is a strip. `polygon_union`
measures the union of those polygons exactly.

Limits: the Sun is a point, and no light is reflected from one surface to another.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dil_sim.astro.constants import Array
from dil_sim.models.polygon_union import covered
from dil_sim.models.rectangles import Rectangle, clipped_square

BOX_FACES = 6
"""A shape is a sequence of rectangles, of which the first six are the faces of its box."""

_OCTANTS = np.array(list(product((-1, 1), repeat=3)))
_GRAZING, _TOUCHING_M = 1e-9, 1e-7
_MOST_PAIRS = 40_000  # of a patch and a rectangle in one light, at once: it bounds the memory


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
    """For each direction (rows) and patch (columns): its cosine, and its shaded fraction.

    `along` and `across` are that fraction times the place of its centroid, from the patch's centre,
    in fractions of the patch's length and width.
    """

    cosine: Array
    fraction: Array
    along: Array
    across: Array


class Shadows(NamedTuple):
    """Shadows, in order of the row of the light that casts each, and of the patch that it is on.

    Each is where all three |a x + b y + c| < 1/2, with x and y in fractions of the patch's length
    and width from its centre. The axes of `strips` are (a, b, c), the strip, and the shadow.
    """

    row: NDArray[np.intp]
    patch: NDArray[np.intp]
    caster: NDArray[np.intp]
    strips: Array


class Scene:
    """Some patches of a shape, and the rectangles that can shade each.

    Light comes from the unit vectors `toward`. With `turning`, tracking panels have turned to it.
    """

    def __init__(self, shape: Sequence[Rectangle], patches: Sequence[Patch]) -> None:
        self.shape, self.patches = shape, patches
        self._owners = np.array([patch.rectangle for patch in patches], np.intp)
        octants = [shading_octants(shape, patch.rectangle, patch.side) for patch in patches]
        in_octant = np.array(octants, bool).reshape(len(patches), len(shape), len(_OCTANTS))
        self._shaded, self._casters = np.nonzero(in_octant.any(axis=2))
        self._in_octant = in_octant[self._shaded, self._casters].T.copy()
        rows = [(patch.side, *patch.centre, *patch.size) for patch in patches]
        self._sides, *self._place = np.array(rows).reshape(-1, 5).T
        vectors = np.array([each[:4] for each in shape]).transpose(1, 2, 0)
        self._centres_m, self._at_rest = vectors[0], vectors[1:, :, None]
        self._squares = (self._at_rest**2).sum(axis=1, keepdims=True)
        self._tracking = [k for k, each in enumerate(shape) if any(each.tracking_axis)]
        self._span_m = 2 * max(
            math.hypot(*each.centre_m) + math.hypot(*each.reach_m) for each in shape
        )

    def shade(self, toward: Array, turning: bool = True) -> Shade:
        """How much of each patch is in shadow. Its lit fraction is one minus `fraction`."""
        found = np.zeros((4, len(toward), len(self.patches)))
        size = _MOST_PAIRS // max(len(self._casters), 1) + 1
        for first in range(0, len(toward), size):
            part = found[:, first : first + size]
            part[0], (row, patch, _, strips) = self.shadows(toward[first : first + size], turning)
            starts = np.flatnonzero(np.diff(row * len(self.patches) + patch, prepend=-1))
            counts = np.diff(starts, append=len(row))
            for count in np.flatnonzero(np.bincount(counts)):
                alike = starts[counts == count]
                polygons = strips.take(alike + np.arange(count)[:, None], axis=2).swapaxes(1, 2)
                part[1:, row[alike], patch[alike]] = covered(polygons)
        return Shade(*found)

    def shadows(self, toward: Array, turning: bool = True) -> tuple[Array, Shadows]:
        """Each patch's cosine (columns), and the shadows that may fall on the patches."""
        frames = self._frames(toward if turning else None)
        sun = _dot(frames.swapaxes(0, 1), toward.T[:, :, None])
        cosine = np.maximum(sun[2][:, self._owners] * self._sides, 0.0)
        # A ray that enters the box also leaves it, so the faces toward the light are enough.
        is_seen = sun[2] > _GRAZING
        is_seen[:, BOX_FACES:] |= sun[2, :, BOX_FACES:] < -_GRAZING
        may_shade = self._in_octant.take((toward > 0) @ (4, 2, 1), axis=0)
        may_shade &= (cosine > _GRAZING)[:, self._shaded] & is_seen[:, self._casters]
        row, pair = np.divmod(np.flatnonzero(may_shade), len(self._casters))
        patch, caster = self._shaded[pair], self._casters[pair]
        pose = row if frames.shape[2] > 1 else 0
        own = _picked(self._patch_vectors(frames), pose, patch)
        own[2] -= self._centres_m.take(caster, axis=1)
        # The patch's edges and centre, and the light, in units of the caster's edges and normal.
        axes = _picked(frames / self._squares, pose, caster)
        own = _dot(own.swapaxes(0, 1)[:, :, None], axes.swapaxes(0, 1))
        sun = _picked(sun / self._squares[:, 0], row, caster)
        distance_m = own[:, 2] / -sun[2]
        own[:, :2] += distance_m[:, None] * sun[:2]
        # The third strip runs from just off the patch to farther than any part of the shape.
        distance_m[2] -= _TOUCHING_M + self._span_m / 2
        own[:, 2] = distance_m / self._span_m
        kept = np.flatnonzero(_reaches(own))
        return cosine, Shadows(row[kept], patch[kept], caster[kept], own.take(kept, axis=2))

    def _frames(self, sun: Array | None) -> Array:
        """Lengths, widths and normals, by component, row of `sun` (or one) and rectangle."""
        if sun is None or not self._tracking:
            return self._at_rest
        frames = self._at_rest.repeat(len(sun), axis=2)
        for k in self._tracking:
            frames[..., k] = np.swapaxes(self.shape[k].posed(sun, len(sun)), 1, 2)
        return frames

    def _patch_vectors(self, frames: Array) -> Array:
        """The same of each patch's length, width and centre."""
        (length, width), (x, y, along, across) = frames[:2].take(self._owners, axis=3), self._place
        centre_m = self._centres_m[:, None, self._owners] + x * length + y * width
        return np.array([length * along, width * across, centre_m])


def _dot(a: Array, b: Array) -> Array:
    """Scalar products along the first axis. A matrix product's rounding depends on its size."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _picked(table: Array, row: NDArray[np.intp] | int, column: NDArray[np.intp]) -> Array:
    """`table[..., row, column]`, several times quicker."""
    return table.reshape(*table.shape[:-2], -1).take(row * table.shape[-1] + column, axis=-1)


def _reaches(strips: Array) -> NDArray[np.bool_]:
    """Whether a shadow may touch its patch: no edge of either separates the two."""
    (a, b, c), (size_a, size_b, size_c) = strips, np.abs(strips)
    found = (2 * size_c - size_a - size_b < 1 - 1e-9).all(axis=0)
    spread = np.abs(a[0] * b[1] - a[1] * b[0])
    for slope, size in ((a, size_a), (b, size_b)):
        found &= 2 * np.abs(slope[0] * c[1] - slope[1] * c[0]) < spread + size[0] + size[1]
    return found


def shading_octants(shape: Sequence[Rectangle], index: int, side: int) -> NDArray[np.bool_]:
    """Whether each rectangle (rows) can shade one side of another, in light from each octant.

    It must reach in front of that side. If it is wholly beyond it along an axis, so is the light.
    """
    own, centres_m = shape[index], np.array([each.centre_m for each in shape])
    reach_m, offsets_m = np.array([each.reach_m for each in shape]), centres_m - own.centre_m
    is_beyond = np.abs(offsets_m) > reach_m + reach_m[index] - 1e-9
    found = ~(is_beyond[:, None] & (offsets_m[:, None] * _OCTANTS <= 0)).any(axis=2)
    if not any(own.tracking_axis):
        edges_m = np.array([each[1:3] for each in shape]) @ own.normal
        ahead_m = side * offsets_m @ own.normal + np.abs(edges_m).sum(axis=1) / 2
        found[(ahead_m < 1e-9) & [not any(each.tracking_axis) for each in shape]] = False
    found[index] = False
    return found


def shadow_polygons(
    shape: Sequence[Rectangle], patch: Patch, sun: Array
) -> Iterator[tuple[NDArray[np.intp], Array, NDArray[np.intp]]]:
    """The shadow of each other rectangle on one patch, with tracking panels turned.

    Each is the rows of `sun` that cast it, its corners as fractions of the patch's length and width
    from the centre, and the number of those corners. They are the polygons that a `Scene` measures.
    """
    _, (rows, _, casters, strips) = Scene(shape, [patch]).shadows(sun)
    sides = np.concatenate([strips, -strips], axis=1)
    for own in (casters == k for k in np.unique(casters)):
        a, b, c = sides[..., own]
        corners, counts = clipped_square(c + 0.5, np.stack([a, b], axis=-1))
        yield rows[own][counts > 2], corners[counts > 2], counts[counts > 2]


def skin(shape: Sequence[Rectangle]) -> list[Patch]:
    """Every side that can see out: the box's faces, then each panel's front and back."""
    panels = range(BOX_FACES, len(shape))
    return [*map(Patch, range(BOX_FACES)), *(Patch(k, side) for k in panels for side in (1, -1))]


def outline(whole: Scene, toward: Array) -> Array:
    """In four columns, the area seen from each direction, and that area times its centroid.

    `whole` is the scene of a shape's skin.
    """
    total = np.zeros((4, len(toward)))
    shades = np.array(whole.shade(toward, turning=False)).transpose(2, 0, 1)
    for patch, (cosine, fraction, along, across) in zip(whole.patches, shades, strict=True):
        own = whole.shape[patch.rectangle]
        centre_m, length_m, width_m = np.array(own[:3])[..., None]
        total[0] += own.area_m2 * cosine * (1 - fraction)
        total[1:] += (
            own.area_m2 * cosine * (centre_m * (1 - fraction) - along * length_m - across * width_m)
        )
    return total.T
