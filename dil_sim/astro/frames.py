"""Rotations between the inertial (GCRS), Earth-fixed (ITRS), SGP4 (TEME) and orbit frames.

Precession and nutation are IAU 2000B, from ERFA. UT1 is taken as UTC and polar motion as zero,
which misplaces the ground by at most 420 m and 20 m.
"""

from datetime import datetime
from functools import lru_cache

import erfa
import numpy as np

from dil_sim.astro.constants import EARTH_RATE_RAD_S, Array
from dil_sim.astro.slow_series import SlowSeries
from dil_sim.astro.time import J2000_JD, julian_date, terrestrial_days
from dil_sim.astro.vectors import cross, is_by_component, unit

_EARTH_SPIN_RAD_S = np.array([0.0, 0.0, EARTH_RATE_RAD_S])


def _exact_gcrs_to_intermediate(utc_days: Array) -> Array:
    return erfa.c2i00b(J2000_JD, terrestrial_days(utc_days))


def _exact_teme_to_gcrs(utc_days: Array) -> Array:
    """r_gcrs = C^T Rz(GMST - ERA) r_teme, with the C and ERA of `gcrs_to_itrs`.

    GMST is the 1982 mean sidereal time, which defines TEME by turning it Earth-fixed (Vallado,
    Crawford, Hujsak and Kelso, Revisiting Spacetrack Report #3, appendix C).
    """
    angle_rad = erfa.era00(J2000_JD, utc_days) - erfa.gmst82(J2000_JD, utc_days)
    return erfa.tr(erfa.rz(angle_rad, _exact_gcrs_to_intermediate(utc_days)))


_gcrs_to_intermediate = SlowSeries(_exact_gcrs_to_intermediate, step_days=0.25)
teme_to_gcrs = SlowSeries(_exact_teme_to_gcrs, step_days=0.25)
"""Of `start` and `t_s`: matrices (..., 3, 3) that turn SGP4's vectors inertial."""


def gcrs_to_itrs(start: datetime, t_s: Array | float) -> Array:
    """Matrices (..., 3, 3) that turn inertial vectors Earth-fixed.

        r_itrs = Rz(ERA) C r_gcrs

    ERA is the Earth rotation angle (ERFA's `era00`), and C the celestial-to-intermediate matrix of
    IAU 2000B (`c2i00b`).
    """
    angle_rad = _rotation_angle_rad(start) + EARTH_RATE_RAD_S * t_s
    matrices = _gcrs_to_intermediate(start, t_s)
    if matrices.ndim != 3 or not is_by_component(matrices):
        return erfa.ufunc.rz(angle_rad, matrices)
    cos, sin, (x, y, _) = np.cos(angle_rad), np.sin(angle_rad), np.moveaxis(matrices, 0, -1)
    x[:], y[:] = cos * x + sin * y, cos * y - sin * x  # ERFA's `rz` cannot write in this layout
    return matrices


@lru_cache(maxsize=16)
def _rotation_angle_rad(start: datetime) -> float:
    return float(erfa.ufunc.era00(*julian_date(start, 0.0)))


def earth_pole(start: datetime, t_s: Array | float) -> Array:
    """The Earth's axis of date, as a unit vector in GCRS."""
    return unit(_gcrs_to_intermediate(start, t_s)[..., 2, :])


def rotate(matrices: Array, vectors: Array) -> Array:
    """Each matrix times its vector. The arguments broadcast against each other."""
    if is_by_component(matrices):
        return np.einsum("...ij,...j->...i", matrices, vectors, order="F")
    return erfa.ufunc.rxp(matrices, vectors)


def rotate_back(matrices: Array, vectors: Array) -> Array:
    """Each matrix's transpose times its vector: the inverse of `rotate`."""
    if is_by_component(matrices):
        return np.einsum("...ji,...j->...i", matrices, vectors, order="F")
    return erfa.ufunc.trxp(matrices, vectors)


def itrs_state(matrices: Array, position_m: Array, velocity_m_s: Array) -> tuple[Array, Array]:
    """Earth-fixed position, and velocity over the ground, given `gcrs_to_itrs` matrices M.

        r' = M r        v' = M v - w x r'

    w is the Earth's angular velocity.
    """
    position_itrs_m = rotate(matrices, position_m)
    return position_itrs_m, rotate(matrices, velocity_m_s) - corotation_m_s(position_itrs_m)


def corotation_m_s(position_m: Array) -> Array:
    """The inertial velocity w x r of a point that turns with the Earth, about Z."""
    return cross(_EARTH_SPIN_RAD_S, position_m)


def rsw_axes(position_m: Array, velocity_m_s: Array) -> Array:
    """Matrices (..., 3, 3) whose rows are the radial, along-track and orbit-normal directions.

    R = r / |r|        W = r x v / |r x v|        S = W x R
    """
    radial = unit(position_m)
    normal = unit(cross(position_m, velocity_m_s))
    axes = np.empty((*normal.shape, 3))
    axes[..., 0, :], axes[..., 1, :], axes[..., 2, :] = radial, cross(normal, radial), normal
    return axes
