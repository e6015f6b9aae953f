"""Antenna gain against the angle off boresight, and polarisation loss.

Sources: Wertz and Larson, "Space Mission Analysis and Design" (SMAD), chapter 13, for the main
beam; the closed forms of thin dipoles. Limits: a pattern is the same all round its boresight, and
the body and its panels neither block nor bend it.
"""

import math
from typing import Any

import numpy as np

from dil_sim.astro.constants import LIGHT_SPEED_M_S, Array

DIPOLE_DBI = 10 * math.log10(1.641)
TURNSTILE_DBI = 10 * math.log10(1.5)
_DEEPEST_DB = 30.0  # assumed: scattering fills a null, or the back of a beam, to this depth
_BACK_LOBE_DBI = -10.0  # assumed: the most behind a high-gain antenna
_ISOLATION_DB = 20.0  # assumed: between opposite hands


def implied_beamwidth_rad(gain_db: float) -> float:
    """The full half-power width, from G = 27,000 / width^2 in degrees (SMAD).

    A gain no higher than a dipole's implies no beam, and the width is then infinite.
    """
    if round(gain_db, 2) <= round(DIPOLE_DBI, 2):
        return math.inf
    return math.radians(math.sqrt(27_000 / 10 ** (gain_db / 10)))


def beam_gain_db(angle_rad: Array, gain_db: float, beamwidth_rad: float) -> Any:
    """G = G0 - 12 (angle / width)^2, down to a floor that stands for the side and back lobes."""
    floor_db = min(gain_db - _DEEPEST_DB, _BACK_LOBE_DBI)
    return np.maximum(gain_db - 12 * (angle_rad / beamwidth_rad) ** 2, floor_db)


def dipole_gain_db(angle_rad: Array, gain_db: float = DIPOLE_DBI) -> Any:
    """A half-wave dipole, at an angle from its wire: G = G0 (cos(pi/2 cos a) / sin a)^2."""
    field = np.cos(math.pi / 2 * np.cos(angle_rad)) / np.maximum(np.sin(angle_rad), 1e-6)
    return gain_db + 10 * np.log10(np.maximum(field**2, 10 ** (-_DEEPEST_DB / 10)))


def turnstile_gain_db(angle_rad: Array, gain_db: float = TURNSTILE_DBI) -> Any:
    """Crossed short dipoles in quadrature, from their normal: G = G0 (1 + cos^2 a) / 2."""
    return gain_db + 10 * np.log10((1 + np.cos(angle_rad) ** 2) / 2)


def largest_gain_db(diameter_m: float, frequency_hz: float) -> float:
    """The most that an ordinary antenna within a sphere gives: G = (ka)^2 + 2 ka (Harrington)."""
    ka = math.pi * diameter_m * frequency_hz / LIGHT_SPEED_M_S
    return 10 * math.log10(ka**2 + 2 * ka)


def mean_gain_db(angle_rad: Array, gain_db: Array) -> float:
    """The gain averaged over the sphere. It is the antenna's efficiency, so 0 dB at most."""
    ratio = 10 ** (gain_db / 10)
    return 10 * math.log10(-np.diff(np.cos(angle_rad)) @ (ratio[1:] + ratio[:-1]) / 4)


def mispointed_db(angle_rad: Array, gain_db: Array, error_rad: float) -> Any:
    """The least gain of a tabulated pattern within a pointing error of each of its angles."""
    low, high = angle_rad - error_rad, angle_rad + error_rad
    inside = zip(angle_rad.searchsorted(low), angle_rad.searchsorted(high, "right"), strict=True)
    ends_db = np.interp([low, high], angle_rad, gain_db).min(axis=0)
    return np.minimum(ends_db, [gain_db[first:last].min() for first, last in inside])


def polarization_loss_db(first: float, second: float) -> float:
    """The loss between two polarisations at their worst alignment.

    Each is the minor over the major axis of its ellipse: 1 for right-hand circular, -1 for left,
    and 0 for linear. The fraction received is (a + b)^2 / ((1 + a^2) (1 + b^2)). Two linear
    antennas turn against each other through a pass, and are given their mean of one half.
    """
    fraction = (first + second) ** 2 / ((1 + first**2) * (1 + second**2))
    fraction = fraction if first or second else 0.5
    return 10 * math.log10(1 / max(fraction, 10 ** (-_ISOLATION_DB / 10)))
