"""The area and the moments of the part of a unit square that some convex polygons cover.

The square is centred on the origin. Each polygon is where some strips, |a x + b y + c| < 1/2, all
overlap. By Green's theorem, a straight piece of a region's boundary, from t0 to t1 along a line at
the distance h from the origin, with the outward normal n and the direction u, adds

    area = h (t1 - t0) / 2,   moment = 2 / 3 area (h n + (t0 + t1) / 2 u)

The boundary of what is left bare is made of the parts of the edges that no other polygon covers.
Limit: the result is exact but for a margin of about 1e-8.
"""

import numpy as np

from dil_sim.astro.constants import Array

_MARGIN, _FAR = 1e-9, 1e300
_MOST_NUMBERS = 16_000  # in one array: larger ones fall out of the processor's cache


def covered(polygons: Array) -> Array:
    """In three rows, the area that is covered and its moments in x and y, for each of many cases.

    The axes of `polygons` are (a, b, c), the polygon, its strips, and the case.
    """
    _, count, each, cases = polygons.shape
    size = max(_MOST_NUMBERS // (count * each + 2) ** 2, 16)
    parts = (polygons[..., first : first + size] for first in range(0, cases, size))
    return np.concatenate([_covered(part) for part in parts], axis=1)


def _covered(polygons: Array) -> Array:
    _, count, each, cases = polygons.shape
    x, y, edges = _strips(polygons.reshape(3, -1, cases))
    enters, leaves = _crossings(x, y, edges)
    # Each edge is kept where it is in the square and in its own polygon.
    first, last = enters[-2:].max(axis=0), leaves[-2:].min(axis=0)
    enters = enters[:-2].reshape(count, each, *first.shape).max(axis=1)
    leaves = leaves[:-2].reshape(count, each, *first.shape).min(axis=1)
    for k in range(count):
        own = np.s_[:, k * each : (k + 1) * each]
        np.maximum(first[own], enters[k][own], out=first[own])
        np.minimum(last[own], leaves[k][own], out=last[own])
        leaves[k][own] = -_FAR
    first = np.minimum(first, 1.0)
    last = np.maximum(last, first)
    length, moment = _union(enters, leaves, first, last)
    # The union's boundary is the polygons' edges where bare, and the square's where covered.
    length[:, :-2] = (last - first)[:, :-2] - length[:, :-2]
    moment[:, :-2] = (last * last - first * first)[:, :-2] / 2 - moment[:, :-2]
    area, outward, along = (
        v[1] - v[0] for v in (edges * length, edges**2 * length, edges * moment)
    )
    found = np.array([area / 2, (outward * x - along * y) / 3, (outward * y + along * x) / 3])
    return found.cumsum(axis=1)[:, -1]  # `sum` would round one case alone in another way


def _strips(coefficients: Array) -> tuple[Array, Array, Array]:
    """Each strip's unit normal (x, y), and where its edges are along that. The square's last."""
    a, b, c = coefficients
    count, cases = a.shape
    x, y, edges = *np.zeros((2, count + 2, cases)), np.empty((2, count + 2, cases))
    a = a + 1e-100  # a strip with no slope is everywhere or nowhere, and any normal will do
    scale = 1 / np.sqrt(a * a + b * b)
    x[:-2], y[:-2], x[-2], y[-1] = a * scale, b * scale, 1.0, 1.0
    # Each is widened by a different margin, so that no two edges are on one line.
    margins = _MARGIN * np.arange(1, count + 1)[:, None]
    for side, sign in enumerate((-1, 1)):
        edges[side, :-2] = np.minimum(np.maximum((sign / 2 - c) * scale, -1), 1) + sign * margins
        edges[side, -2:] = sign / 2
    return x, y, edges


def _crossings(x: Array, y: Array, edges: Array) -> tuple[Array, Array]:
    """Where along each edge (axes 1 and 2) its line enters and leaves each strip (axis 0)."""
    per_rate = 1 / (y[:, None] * x - x[:, None] * y + 1e-150)
    slant = (x[:, None] * x + y[:, None] * y) * per_rate
    low, high = edges[:, :, None] * per_rate
    low, high, own = np.minimum(low, high), np.maximum(low, high), np.arange(len(x))
    low[own, own], high[own, own] = -_FAR, _FAR
    shift = slant[:, None] * edges
    return low[:, None] - shift, high[:, None] - shift


def _union(starts: Array, ends: Array, first: Array, last: Array) -> tuple[Array, Array]:
    """The length and the moment of the union of intervals (axis 0), between `first` and `last`."""
    starts = np.minimum(np.maximum(starts, first), last)
    spans = list(np.stack([starts, np.minimum(np.maximum(ends, starts), last)], axis=1))
    # Sorting the starts and the ends apart leaves their union as it was. `np.sort` is far slower.
    for top in range(len(spans) - 1, 0, -1):
        for k in range(top):
            spans[k : k + 2] = np.minimum(*spans[k : k + 2]), np.maximum(*spans[k : k + 2])
    length, moment = np.zeros((2, *first.shape))
    for start, end in spans:
        start, first = np.maximum(start, first), end
        length += end - start
        moment += end * end - start * start
    return length, moment / 2
