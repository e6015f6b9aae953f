"""Vector algebra along the last axis, by ERFA, which has less overhead than numpy's general forms.

The arguments of each function broadcast against each other. Long runs of vectors are best stored a
component at a time: numpy's inner loops are then long, not three wide, and several times as quick.
"""

import erfa
import numpy as np

from dil_sim.astro.constants import Array

_LONG_RUN = 500


def is_by_component(a: Array) -> bool:
    """Whether an array is a long run of vectors or matrices, stored a component at a time."""
    return type(a) is np.ndarray and a.ndim > 1 and len(a) > _LONG_RUN and a.strides[0] == 8


def dot(a: Array, b: Array) -> Array:
    """The scalar product."""
    return erfa.ufunc.pdp(a, b)


def norm(a: Array) -> Array:
    """The length of each vector."""
    return erfa.ufunc.pm(a)


def unit(a: Array) -> Array:
    """The unit vector along each vector. A zero vector stays zero."""
    return a / np.maximum(norm(a), 1e-300)[..., None]


def extremes(a: np.ndarray) -> tuple[float, float]:
    """The least and the greatest element. On short arrays, argmin is much quicker than min."""
    return a.item(a.argmin()), a.item(a.argmax())


def largest(a: Array) -> float:
    """The largest magnitude of any element."""
    magnitudes = np.abs(a)
    return magnitudes.item(magnitudes.argmax())


def least_radius(start: Array, step: Array) -> Array:
    """The least distance from the origin of each line from `start` to `start + step`."""
    along = np.clip(-dot(start, step) / np.maximum(dot(step, step), 1.0), 0, 1)
    return norm(start + along[:, None] * step)


def cross(a: Array, b: Array) -> Array:
    """The vector product."""
    if is_by_component(a) or is_by_component(b):
        return erfa.ufunc.pxp(a, b, np.empty(np.broadcast(a, b).shape, order="F"))
    return erfa.ufunc.pxp(a, b)
