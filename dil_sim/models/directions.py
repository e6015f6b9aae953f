"""Directions that sample the whole sphere evenly, for a mean over all attitudes."""

import math

import numpy as np

from dil_sim.astro.constants import Array

GOLDEN_ANGLE_RAD = math.pi * (3 - math.sqrt(5))


def sphere(count: int, phase: float = 0.5) -> Array:
    """Unit vectors that each stand for the same solid angle: a Fibonacci lattice about Z.

    z = 1 - (2 k + 1) / count        azimuth = (k + phase) golden angle
    """
    k = np.arange(count)
    z, azimuth = 1 - (2 * k + 1) / count, GOLDEN_ANGLE_RAD * (k + phase)
    level = np.sqrt(1 - z**2)
    return np.column_stack([level * np.cos(azimuth), level * np.sin(azimuth), z])
