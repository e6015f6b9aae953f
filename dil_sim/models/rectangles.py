"""A spacecraft's shape: a box, and flat rectangles that stand out from it.

Positions are in body axes, from the centre of the box. Limit: a panel has no thickness.
"""

import math
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import cross, dot, norm, unit
from dil_sim.declarations.pointing import Vector

NO_AXIS = (0.0, 0.0, 0.0)
_CLEARANCE_M = 1e-3  # panels may touch, as they do at a hinge


def as_vector(values: Array) -> Vector:
    """An array as a tuple, without the rounding error that would hide an exact zero."""
    x, y, z = (np.round(values, 14) + 0.0).tolist()
    return x, y, z


class Rectangle(NamedTuple):
    """A flat rectangle. `length_m` and `width_m` are its edges, and `normal` is its front.

    One with a `tracking_axis` turns its front to the Sun, about that axis through its centre.
    """

    centre_m: Vector
    length_m: Vector
    width_m: Vector
    normal: Vector
    tracking_axis: Vector = NO_AXIS

    @classmethod
    def of(cls, *vectors: Array | Vector) -> "Rectangle":
        return cls(*(as_vector(np.asarray(each, float)) for each in vectors))

    @property
    def area_m2(self) -> float:
        return math.hypot(*self.length_m) * math.hypot(*self.width_m)

    @property
    def corners_m(self) -> Array:
        signs = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])
        return self.centre_m + signs @ np.array([self.length_m, self.width_m])

    @property
    def reach_m(self) -> list[float]:
        """How far it can reach from its centre along each body axis, however it turns."""
        if not any(self.tracking_axis):
            return [(abs(a) + abs(b)) / 2 for a, b in zip(self.length_m, self.width_m, strict=True)]
        corners_m, axis = self.corners_m - self.centre_m, np.array(self.tracking_axis)
        along_m, out_m = np.abs(dot(corners_m, axis)).max(), norm(cross(corners_m, axis)).max()
        return list(along_m * np.abs(axis) + out_m * np.sqrt(np.maximum(1 - axis**2, 0)))

    def posed(self, sun: Array | None, count: int) -> tuple[Array, Array, Array]:
        """Its length, width and normal in `count` rows, turned to the Sun if that is given."""
        own = [np.array(each) for each in (self.length_m, self.width_m, self.normal)]
        if sun is not None and any(self.tracking_axis):
            axis = np.array(self.tracking_axis)
            across = sun - dot(sun, axis)[:, None] * axis
            front = np.where(norm(across)[:, None] > 1e-9, unit(across), own[2])
            before, after = cross(axis, own[2]), cross(axis, front)
            own = [*((edge @ axis) * axis + (edge @ before) * after for edge in own[:2]), front]
        length, width, normal = (np.broadcast_to(each, (count, 3)) for each in own)
        return length, width, normal


def box_faces(size_m: Vector) -> tuple[Rectangle, ...]:
    """The faces +X, -X, +Y, -Y, +Z and -Z. The length of each is its longer edge."""
    edges, faces = np.diag(size_m), []
    for k, sign in product(range(3), (1.0, -1.0)):
        width, length = sorted(np.delete(edges, k, axis=0), key=np.linalg.norm)
        faces.append(Rectangle.of(sign * edges[k] / 2, length, width, sign * np.eye(3)[k]))
    return tuple(faces)


def hinged(
    size_m: Vector, face: Vector, edge: Vector, angle_rad: float, length_m: float, width_m: float
) -> Rectangle:
    """A panel that swings out from `face`, about the middle of the line where that meets `edge`.

    It runs from the hinge along sin(angle) face - cos(angle) edge, and its front, which is its
    outer side when it is stowed, faces cos(angle) face + sin(angle) edge.
    """
    f, e, cos, sin = np.array(face), np.array(edge), math.cos(angle_rad), math.sin(angle_rad)
    along_m = (sin * f - cos * e) * length_m
    centre_m = (f + e) * size_m / 2 + along_m / 2
    return Rectangle.of(centre_m, along_m, cross(f, e) * width_m, cos * f + sin * e)


def cuts(one: Rectangle, other: Rectangle | Vector) -> bool:
    """Whether a rectangle passes through or lies on another, or enters a box of this size.

    Each is an oriented box, a little smaller than it is. They overlap unless one of 15 axes
    separates them (Gottschalk, Lin and Manocha, "OBBTree").
    """
    (centre_a, axes_a, half_a), (centre_b, axes_b, half_b) = map(_oriented_box, (one, other))
    axes = np.vstack([axes_a, axes_b, cross(axes_a[:, None], axes_b[None]).reshape(9, 3)])
    reach = np.abs(axes @ axes_a.T) @ half_a + np.abs(axes @ axes_b.T) @ half_b
    return not (np.abs(axes @ (centre_a - centre_b)) > reach + 1e-12).any()


def _oriented_box(shape: Rectangle | Vector) -> tuple[Array, Array, Array]:
    if not isinstance(shape, Rectangle):
        return np.zeros(3), np.eye(3), np.maximum(np.array(shape) / 2 - _CLEARANCE_M, 0)
    edges = np.array([shape.length_m, shape.width_m])
    half_m = np.append(np.maximum(norm(edges) / 2 - _CLEARANCE_M, 0), 1e-6)
    return np.array(shape.centre_m), np.vstack([unit(edges), shape.normal]), half_m


def clipped_square(offsets: Array, slopes: Array) -> tuple[Array, Any]:
    """For each column, the part of a unit square where every `offsets + slopes . p > 0`.

    It gives each polygon's corners, padded with copies of the first, and how many are its own. The
    method is Sutherland and Hodgman's: the polygon is cut by one half-plane after another.
    """
    square = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])
    corners, counts = np.tile(square, (offsets.shape[1], 1, 1)), np.full(offsets.shape[1], 4)
    for offset, slope in zip(offsets, slopes, strict=True):
        height = offset[:, None] + np.einsum("nkj,nj->nk", corners, slope)
        following, next_height = np.roll(corners, -1, axis=1), np.roll(height, -1, axis=1)
        crosses = (height > 0) != (next_height > 0)
        fraction = height / np.where(crosses, height - next_height, 1.0)
        points = np.stack([corners, corners + fraction[..., None] * (following - corners)], axis=2)
        is_own = np.arange(corners.shape[1]) < counts[:, None]
        kept = (np.stack([height > 0, crosses], axis=2) & is_own[..., None]).reshape(len(slope), -1)
        counts = kept.sum(axis=1)
        order = np.argsort(~kept, axis=1, kind="stable")[:, : max(counts.max(), 1)]
        order = np.where(np.arange(order.shape[1]) < counts[:, None], order, order[:, :1])
        corners = np.take_along_axis(points.reshape(len(slope), -1, 2), order[..., None], axis=1)
    return corners, counts
