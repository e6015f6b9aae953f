"""How well a least-squares fit determines its values. Each is a fraction of its range."""

from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array

RANGE_SIGMA = 12**-0.5
"""The standard deviation of a value that may be anywhere in its range."""
_UNDETERMINED = 0.7 * RANGE_SIGMA  # the data then know about as much as the range did
_TRADES_OFF = 0.97
_PART_OF_A_COMBINATION = 0.3


def correlated_samples(residuals: Array) -> float:
    """How many samples are worth one independent one: τ = 1 + 2 Σ r(k), up to the first r < 0.

    This is the integrated autocorrelation time. The mean is left in, since a steady bias is one
    error however often it is sampled.
    """
    count = len(residuals)
    covariance = np.fft.irfft(np.abs(np.fft.rfft(residuals, 2 * count)) ** 2)[:count]
    if covariance[0] <= 0:
        return 1.0
    end = np.argmax(np.append(covariance, -1) < 0)
    return float(1 + 2 * covariance[1:end].sum() / covariance[0])


def weight(residuals: Array, resolution: float) -> float:
    """The factor that gives a channel's residuals the weight of its independent samples."""
    rms = max(float(np.sqrt(np.mean(residuals**2))), resolution)
    return float(1 / (rms * np.sqrt(correlated_samples(residuals))))


class Determination(NamedTuple):
    """What the data say of each value. Of a group in `trade_offs`, they give a combination."""

    sigma: Array
    correlation: Array
    has_effect: list[bool]
    trade_offs: list[list[int]]

    def is_determined(self, k: int) -> bool:
        is_alone = not any(k in group for group in self.trade_offs)
        return bool(self.has_effect[k] and is_alone and self.sigma[k] < _UNDETERMINED)


def determination(jacobian: Array) -> Determination:
    """From the weighted residuals' Jacobian J: covariance = (JᵀJ + I / RANGE_SIGMA²)⁻¹."""
    information = jacobian.T @ jacobian
    covariance = np.linalg.inv(information + np.eye(len(information)) / RANGE_SIGMA**2)
    sigma = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(sigma, sigma)
    has_effect = np.diag(information) * RANGE_SIGMA**2 > 0.1
    # The multiple correlation, since three values may trade off where no two of them do.
    multiple = np.sqrt(np.maximum(1 - 1 / np.diag(np.linalg.inv(correlation)), 0))
    is_lost = (sigma >= _UNDETERMINED) & (multiple > 2 * _PART_OF_A_COMBINATION)
    tangled = np.flatnonzero(has_effect & ((multiple > _TRADES_OFF) | is_lost))
    groups: list[set[int]] = []
    for k in tangled:
        group = {int(j) for j in tangled if abs(correlation[k, j]) > _PART_OF_A_COMBINATION}
        group.add(int(np.argsort(np.abs(correlation[k]))[-2]))
        joined = [other for other in groups if other & group]
        groups = [other for other in groups if not other & group] + [group.union(*joined)]
    return Determination(sigma, correlation, has_effect.tolist(), [sorted(g) for g in groups])
