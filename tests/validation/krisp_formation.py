"""KRISP's formation and radar, against chapter 5 and Table 3.3 of Miller, "Feasibility Assessment
of an Uncontrolled Nanosatellite Constellation Mission for Radar Depth Sounding of Ice Sheets"
(2022).
"""

import math
from functools import partial

import numpy as np

import dil_sim
from tests.validation import independent as plain
from tests.validation.comparison import Comparison, Kind, Reference, exactly, near, within

FORMATION = Reference(
    Kind.RECOMPUTED,
    "Miller 2022, Table 5.3's formation",
    "The reference propagates the eight satellites with J2 by SciPy's LSODA, and samples them "
    "every second (`krisp_formation.py`). One orbit is the period of the mean semi-major axis. "
    "The published values do not hold in a true RSW frame: Miller's code rotates each satellite "
    "into its own perifocal frame, and checks for collisions only every 28 s.",
)
RADAR = Reference(
    Kind.OUTSIDE,
    "Miller 2022, Table 3.3's radar",
    "Each value must agree to its last published digit. The noise has a tolerance of 0.01 dB, for "
    "Miller's rounded constants.",
)
AXIS_M, ECCENTRICITY = 6940077.0, 0.001


def _run(changes):
    changes = changes | {"studies.formation.compare_drag": False}
    return dil_sim.run("krisp-formation", set=changes, jobs=1)


def comparisons():
    results = _run({"duration": "10 orbits"})  # its useful life is over by then
    return [*_formation(results), *_radar(results)]


def _first_state(k, anomaly_rad):
    plane = math.radians(90) + k * 1e-6, math.radians(97.61) + k * 2.556e-6
    anomaly_rad, p_m = anomaly_rad + k * 2.222e-8, AXIS_M * (1 - ECCENTRICITY**2)
    out, ahead = (plain.in_plane(*plane, anomaly_rad + turn) for turn in (0, math.pi / 2))
    e_cos, e_sin = ECCENTRICITY * math.cos(anomaly_rad), ECCENTRICITY * math.sin(anomaly_rad)
    return p_m / (1 + e_cos) * out, math.sqrt(plain.MU / p_m) * (e_sin * out + (1 + e_cos) * ahead)


def _recomputed(anomaly_deg):
    """Orbits until neighbours collide; their cross-track gap after a quarter of an orbit; and the
    line-km until then with every gap in 0.5 to 5 m, anywhere beyond 55 deg of latitude.
    """
    t_s = np.arange(0, 40_000.0)
    states = plain.integrate_j2([_first_state(k, math.radians(anomaly_deg)) for k in range(8)], t_s)
    r, v, apart_m = states[:, 0, :3], states[:, 0, 3:], np.diff(states[..., :3], axis=1)
    mean_axis_m = np.mean(1 / (2 / np.linalg.norm(r, axis=1) - np.sum(v * v, axis=1) / plain.MU))
    period_s = math.tau * math.sqrt(mean_axis_m**3 / plain.MU)
    life_s = np.flatnonzero((np.linalg.norm(apart_m, axis=2) < 0.25).any(axis=1))[0]
    normal = np.cross(r, v)
    gaps_m = (
        np.abs(np.einsum("tkx,tx->tk", apart_m, normal)) / np.linalg.norm(normal, axis=1)[:, None]
    )
    is_polar = np.abs(r[:, 2]) > AXIS_M * math.sin(math.radians(55))
    sounding_s = np.sum((is_polar & ((gaps_m > 0.5) & (gaps_m < 5)).all(axis=1))[:life_s])
    line_km = sounding_s / period_s * math.tau * plain.RADIUS_M / 1e3
    return life_s / period_s, np.interp(period_s / 4, t_s, gaps_m.max(axis=1)), line_km


def _formation(results):
    row = partial(Comparison, FORMATION)
    found = results.summary["studies"]["formation"]
    later = {"orbit.true_anomaly": "90 deg", "duration": "4 orbits", "requirements": []}
    from_pole = _run(later).summary["studies"]["formation"]
    spacing = results.table("formation/spacing")
    over_pole = spacing.cross_track_max_m[(spacing.elapsed_orbits - 0.25).abs().idxmin()]
    life, gap_m, line_km = _recomputed(0)
    wide = "Over the ice, the gap is always outside the required 0.5 to 5 m, so no data counts."
    yield row("Line-km", line_km, found["line_km"], exactly(line_km), wide, printed="121,500")
    yield row("Gap between neighbours over the pole (m)", gap_m, over_pole, near(gap_m, 1e-3), wide)
    for start, theirs, ours in (
        ("at the node", life, found),
        ("90 deg later, as in Miller's code", _recomputed(90)[0], from_pole),
    ):
        quantity = f"Useful life, starting {start} (orbits)"
        yield row(
            quantity, theirs, ours["useful_life_orbits"], within(theirs, 0.002), printed="21.6"
        )


def _radar(results):
    row = partial(Comparison, RADAR)
    found = results.summary["studies"]["sounder"]
    lines = results.table("sounder/budget").set_index("term").value_db
    printed = {
        "Wavelength": -26.73,
        "Cross section": 112.70,
        "Attenuation, both ways": -54.0,
        "Coherent integration": 16.43,
        "Pulse compression": 19.24,
    }
    for term, db in printed.items():
        yield row(f"{term} (dB)", db, lines[term], within(db, 0.005))
    yield row("Noise (dBW)", -133.98, found["noise_dbw"], within(-133.98, 0.01))
    yield row("Range resolution (m)", 37.5, found["range_resolution_m"], within(37.5, 0.05))
    yield row(
        "SNR (dB)",
        3.10,
        found["snr_db"],
        within(3.10, 0.02),
        "Miller's spreading loss of 229.93 dB is for 560 km. His text and dil-sim use 555 km, "
        "which is 0.156 dB better.",
        regression=near(3.255, 1e-3),
        miss=True,
    )
    yield row(
        "Mean power (W)",
        36.3,
        found["power_mean_w"],
        within(36.3, 0.05),
        "Miller computes the duty cycle from the echo time, as 21 / (21 + 77.7) µs. dil-sim uses "
        "his rounded pulse rate, 21 µs at 10.1 kHz.",
        regression=near(36.21, 1e-4),
        miss=True,
    )
