"""The angular momentum of the body while it slews or tracks, which the wheels must give it.

Limits: the slow turning of other laws, a spin, and the step in rate at each end of a track are
left out.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.frames import rotate_back
from dil_sim.astro.vectors import cross, dot, largest, norm
from dil_sim.declarations.pointing import PointingLaw
from dil_sim.environment.pointing import Slew
from dil_sim.models.momentum import body_momentum_nms
from dil_sim.spacecraft.state import SpacecraftState

_TRACK_STEP_S = 5.0
_SLEW_FRACTIONS = np.linspace(0, 1, 13)
_EDGE_S = 1e-3


class Turning(NamedTuple):
    """The body's momentum in GCRS, linear between times, and the most torque that a track took."""

    t_s: Array
    momentum_nms: Array
    torque_nm: float = 0.0

    def at(self, t_s: Array) -> Array:
        return np.column_stack([np.interp(t_s, self.t_s, h, 0, 0) for h in self.momentum_nms.T])


def turns(state: SpacecraftState, first_s: float, last_s: float) -> list[Turning]:
    """The slews, the tracks, and the tracks that a slew never caught up with; or none at all."""
    slews, tracks, missed = [], [], []
    for start_s, end_s, law in state.law.spans(last_s) if state.body.inertia_kg_m2.any() else ():
        if end_s - (start_s := max(start_s, first_s)) < 10 * _EDGE_S:
            continue
        if isinstance(law, Slew):
            slews.append((law, start_s, end_s))
            if law.goal.tracks and end_s < law.end_s:
                missed.append((law.goal, start_s, end_s))
        elif law.tracks:
            tracks.append((law, start_s, end_s))
    if not (slews or tracks):
        return []
    slewing = _slews(state.body.inertia_kg_m2, *zip(*slews, strict=True)) if slews else []
    return [
        _joined(each, first_s) for each in (slewing, _tracks(state, tracks), _tracks(state, missed))
    ]


def _slews(
    inertia: Array, slews: Sequence[Slew], starts_s: Sequence[float], ends_s: Sequence[float]
) -> list[Turning]:
    """Each slew, between two times. Its rate rises evenly, coasts, and falls before it settles."""
    start_s, rate_rad_s, ramp_s, angle_rad = np.array(
        [(s.start_s, s.peak_rad_s, s.ramp_s, s.turn[1]) for s in slews]
    ).T[..., None]
    coast_end_s, ramp_s = angle_rad / rate_rad_s, np.maximum(ramp_s, _EDGE_S)
    rise_s, stop_s = np.minimum(ramp_s, coast_end_s), coast_end_s + ramp_s
    t_s = np.sort(start_s + np.hstack([_SLEW_FRACTIONS * stop_s, rise_s, coast_end_s]))
    t_s = t_s.clip(np.array(starts_s)[:, None] + _EDGE_S, np.array(ends_s)[:, None] - _EDGE_S)
    elapsed_s = t_s - start_s
    pace = np.minimum(elapsed_s / rise_s, (stop_s - elapsed_s) / ramp_s).clip(0, 1)
    turned = np.minimum(elapsed_s / stop_s, 1)
    momentum_nms = _per_rate_kg_m2(inertia, slews, turned) * (rate_rad_s * pace)[..., None]
    return list(map(Turning, t_s, momentum_nms))


def _per_rate_kg_m2(inertia: Array, slews: Sequence[Slew], fraction: Array) -> Array:
    """A^T J e, with e the Euler axis, at fractions (columns) of each slew.

    From an unknown attitude, it is the largest inertia.
    """
    first = np.array([each.last if each.first is None else each.first for each in slews])
    axis, angle_rad = (np.array([each.turn[k] for each in slews])[:, None] for k in (0, 1))
    in_body, turned_rad = inertia * axis, (angle_rad * fraction)[..., None]
    along = axis * dot(axis, in_body)[..., None]
    across = (in_body - along) * np.cos(turned_rad) + cross(axis, in_body) * np.sin(turned_rad)
    found = rotate_back(first[:, None], along + across)
    found[[each.first is None for each in slews]] = inertia.max(), 0.0, 0.0
    return found


def _tracks(state: SpacecraftState, spans: list[tuple[PointingLaw, float, float]]) -> list[Turning]:
    """Each track, in the order of time. All those of one law are found at once."""
    by_law: dict[tuple[PointingLaw, float], list[Array]] = {}
    for law, start_s, end_s in spans:
        count = int((end_s - start_s) / _TRACK_STEP_S) + 3
        t_s = start_s + _EDGE_S + np.arange(count) * ((end_s - start_s - 2 * _EDGE_S) / (count - 1))
        # The field is sampled from end to end of a batch, so such a track goes alone.
        by_law.setdefault((law, start_s * law.follows_field), []).append(t_s)
    found, profiles = [], state.profiles
    for (law, _), runs_s in by_law.items():
        t_s, unspun = np.concatenate(runs_s), law._replace(spin_rad_s=0.0)
        edges = list(accumulate(map(len, runs_s), initial=0))
        (poses,) = profiles.attitudes(
            profiles.sampled(t_s), unspun, state.array.value, _TRACK_STEP_S
        )
        momentum_nms = body_momentum_nms(poses, t_s, state.body.inertia_kg_m2, edges[:-1])
        torque_nm = norm(np.diff(momentum_nms, axis=0)) / np.diff(t_s)
        found += [
            Turning(t_s[first:last], momentum_nms[first:last], largest(torque_nm[first : last - 1]))
            for first, last in pairwise(edges)
        ]
    return sorted(found, key=lambda each: each.t_s[0])


def _joined(turns: list[Turning], first_s: float) -> Turning:
    """End to end, with no momentum between them."""
    t_s, momentum_nms, rest = [np.array([first_s])], [np.zeros((1, 3))], np.zeros((1, 3))
    for each in turns:
        t_s += [each.t_s[:1] - _EDGE_S / 2, each.t_s, each.t_s[-1:] + _EDGE_S / 2]
        momentum_nms += [rest, each.momentum_nms, rest]
    torque_nm = max((each.torque_nm for each in turns), default=0.0)
    return Turning(np.concatenate(t_s), np.concatenate(momentum_nms), torque_nm)
