"""The closed forms of antenna arrays and of relative motion. The PocketQube paper of Bruce Rosete,
Franzese and Hein prints no results to compare with.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import brentq
from scipy.special import diric

from dil_sim.astro.constants import EARTH_MU
from dil_sim.astro.frames import rsw_axes
from dil_sim.astro.vectors import norm, unit
from dil_sim.environment.orbits import propagate
from dil_sim.studies.beamforming.array import SteeredArray
from dil_sim.studies.missions import open_mission
from dil_sim.studies.shared.relative_motion import RelativeMotion
from tests.validation.comparison import Band, Comparison, Kind, Reference, near, within

CLOSED_FORMS = Reference(
    Kind.RECOMPUTED,
    "A swarm of 16, against closed forms",
    "The paper of Bruce Rosete, Franzese and Hein gives no results, so the references are closed "
    "forms (`swarm.py`). A line of $N$ elements at half a wavelength has the pattern "
    r"$\sin(N x / 2) / (N \sin(x / 2))$, with $x = \pi \sin\theta$. "
    "Phase noise $s$ gives a mean power of $N^2 e^{-s^2} + N "
    "(1 - e^{-s^2})$. Without perturbations, the deputies follow the Clohessy-Wiltshire "
    "equations.",
)
COUNT, PHASE_ERROR_RAD = 16, 0.5
BELOW_M = np.array([0.0, 0.0, 600e3])


def line_array():
    """Half a wavelength apart, at a wavelength of 1 m, steered to broadside."""
    position_m = np.outer(0.5 * (np.arange(COUNT) - (COUNT - 1) / 2), [1, 0, 0])
    return SteeredArray(position_m, BELOW_M, math.tau, np.zeros(COUNT))


def comparisons():
    return [*_arrays(), _clohessy_wiltshire()]


def _arrays():
    row = partial(Comparison, CLOSED_FORMS)
    random = np.random.default_rng(1)
    cloud = SteeredArray(
        random.normal(0, 50, (COUNT, 3)), np.array([3e5, -2e5, 5e5]), math.tau, np.zeros(COUNT)
    )
    peak = abs(cloud.fields(unit(cloud.aim_m)).sum())
    noisy = replace(cloud, phase_error_rad=np.full(COUNT, PHASE_ERROR_RAD))
    coherent = math.exp(-(PHASE_ERROR_RAD**2))
    mean = COUNT**2 * coherent + COUNT * (1 - coherent)
    null = math.tau / COUNT
    half_power = brentq(lambda x: diric(x, COUNT) ** 2 - 0.5, null / 10, null)
    width_deg = math.degrees(2 * math.asin(half_power / math.pi))
    sidelobe_db = 20 * math.log10(np.abs(diric(np.linspace(null, 2 * null, 2001), COUNT)).max())
    line, sampled = line_array(), "dil-sim samples the pattern on a grid."
    our_width_deg = math.degrees(line.beam_widths_rad()[0])
    return [
        row("Array factor of a steered cloud, at the aim", COUNT, peak, near(COUNT, 1e-6)),
        row(
            "First sidelobe of a line (dB)",
            sidelobe_db,
            line.sidelobe_db(),
            within(sidelobe_db, 0.01),
            sampled,
        ),
        row("Its half-power width (deg)", width_deg, our_width_deg, near(width_deg, 1e-3), sampled),
        row("Mean power with 0.5 rad of phase noise", mean, noisy.peak_power, near(mean, 1e-6)),
    ]


def _clohessy_wiltshire():
    changes = {"duration": "3 orbits", "forces": {"zonal_degree": 0, "drag": False}}
    mission = open_mission("pocketqube-swarm", changes=changes)
    motion = RelativeMotion.of(propagate(mission, mission.satellites))
    r, v = np.swapaxes(
        [[s.orbit.position_m, s.orbit.velocity_m_s] for s in mission.satellites], 0, 1
    )
    axes, n = rsw_axes(r[0], v[0]), math.sqrt(EARTH_MU / norm(r[0]) ** 3)
    x, y, z = (axes @ (r - r[0]).T)[..., None]
    vx, vy, vz = (axes @ (v - v[0]).T)[..., None] + n * np.array([y, -x, 0 * z])
    angle = n * motion.t_s
    sin, cos = np.sin(angle), np.cos(angle)
    expected_m = [
        (4 - 3 * cos) * x + sin * vx / n + 2 * (1 - cos) * vy / n,
        6 * (sin - angle) * x + y - 2 * (1 - cos) * vx / n + (4 * sin - 3 * angle) * vy / n,
        cos * z + sin * vz / n,
    ]
    return Comparison(
        CLOSED_FORMS,
        "Worst error in relative position in 3 orbits, over the swarm's size",
        0,
        np.abs(motion.rsw_m - expected_m).max() / np.abs(motion.rsw_m).max(),
        Band(0, 1e-4),
        "The equations drop terms in the square of the separation.",
    )
