"""The search for the step between members that gathers most and is passively safe.

A pair is passively safe when its radial and cross-track separations never vanish together, so that
no error along the track can bring it together. That takes relative eccentricity and inclination
vectors that are near parallel (D'Amico and Montenbruck, Proximity Operations of Formation-Flying
Spacecraft Using an Eccentricity/Inclination Vector Separation, 2006).

Motion is linear in steps so small. So the effect of each element is propagated once, and
differential evolution tries sums of these, in four dimensions: the two vectors. The steps in
semi-major axis and anomaly are those that keep the formation shortest. The caller propagates the
winner in full.
"""

import math
from dataclasses import replace

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.elements import from_state
from dil_sim.environment.orbits import propagate
from dil_sim.errors import InputError
from dil_sim.inputs.mission.orbits import numerical_members
from dil_sim.inputs.schema.mission import Mission, Satellite, State
from dil_sim.inputs.schema.satellites import Offset, SatelliteEntry
from dil_sim.studies.formation.assessment import GroundTrack
from dil_sim.studies.formation.settings import FormationSettings
from dil_sim.studies.formation.spacing import margins
from dil_sim.studies.shared.members import members_of, names_of
from dil_sim.studies.shared.relative_motion import (
    ALONG_TRACK,
    CROSS_TRACK,
    RADIAL,
    RelativeMotion,
)

STEP_UNITS = {
    "semi_major_axis": " m",
    "eccentricity": "",
    "inclination": " rad",
    "raan": " rad",
    "argument_of_perigee": " rad",
    "true_anomaly": " rad",
}
_MAX_PERIGEE_TURN_RAD = 0.02  # over the whole formation; beyond it the motion is not linear
_CLEARANCE_ROOM = 1.05  # for what the linear model leaves out
_THINNING = 3
_MAX_PAIR_SAMPLES = 6_000_000


def stepped_entry(mission: Mission, settings: FormationSettings) -> SatelliteEntry:
    """The entry whose step is searched."""
    members = {member.name: member for member in members_of(mission, settings)}
    entries = [
        entry
        for entry in mission.spec.satellites
        if entry.formation and entry.formation.step and set(names_of(entry, mission)) & set(members)
    ]
    where = settings.where("search")
    if len(entries) != 1 or not all(isinstance(m.orbit, State) for m in members.values()):
        message = (
            "The search needs exactly one entry with 'formation: {satellites, step}', and orbits "
            "given by elements or by a state."
        )
        raise InputError(message, "Define the formation in that way, with any step.", where)
    orbits = mission.duration_s / next(iter(members.values())).period_s
    if math.comb(len(members), 2) * orbits * 100 > _MAX_PAIR_SAMPLES:
        message = f"A search over {len(members)} satellites for {orbits:.0f} orbits is too large."
        raise InputError(message, "Shorten 'duration', or use fewer.", where)
    return entries[0]


def with_step(mission: Mission, settings: FormationSettings, step: Array) -> list[Satellite]:
    """The members as first written, but for the step, which is in the order of `STEP_UNITS`."""
    entry, has_j2 = stepped_entry(mission, settings), mission.spec.forces.zonal_degree >= 2
    assert entry.formation
    offset = Offset.model_construct(None, **dict(zip(STEP_UNITS, step.tolist(), strict=True)))
    stepped = entry.formation.model_copy(update={"step": offset})
    members = {member.name: member for member in members_of(mission, settings)}
    for each in mission.spec.satellites:
        names = names_of(each, mission)
        if members.keys() & names:
            pattern = stepped if each is entry else each.pattern
            states = numerical_members(each.orbit, pattern, mission.start, has_j2)
            for name, (state, _) in zip(names, states, strict=True):
                if name in members:
                    members[name] = replace(members[name], orbit=state)
    return list(members.values())


def written(step: Array) -> dict[str, str | float]:
    """The step as a mission file takes it."""
    pairs = zip(STEP_UNITS.items(), step.tolist(), strict=True)
    return {key: f"{value!r}{unit}" if unit else value for (key, unit), value in pairs}


def best_step(mission: Mission, settings: FormationSettings, ground: GroundTrack) -> Array:
    from scipy.optimize import differential_evolution

    model = _LinearModel(mission, settings, ground)
    found = differential_evolution(
        model.cost, model.bounds_m, popsize=12, maxiter=40, tol=0.0, seed=0, polish=False
    )
    return np.array([float(f"{value:.6e}") for value in found.x @ model.steps])


class _LinearModel:
    """The members' motion for any metres of the two vectors, and how bad that formation is."""

    def __init__(self, mission: Mission, settings: FormationSettings, ground: GroundTrack) -> None:
        assert settings.search
        self._clearance_m = _CLEARANCE_ROOM * settings.search.clearance
        self._reach_m = reach_m = settings.search.reach
        self._margins = margins(settings.spacing)
        base = with_step(mission, settings, np.zeros(6))
        steps, turning_m = _metre_steps(stepped_entry(mission, settings), base[0])
        trials = [base, *(with_step(mission, settings, step) for step in steps)]
        paths = propagate(mission, [member for trial in trials for member in trial])
        count, end_s = len(base), min(path.end_s for path in paths)
        t_s = RelativeMotion.of(paths[:count]).t_s[::_THINNING]
        t_s = t_s[t_s <= end_s] if end_s > t_s[1] else t_s
        groups = (paths[k : k + count] for k in range(0, len(paths), count))
        self._base_m, *moved_m = (RelativeMotion.of(group).at(t_s) for group in groups)
        effects = np.array(moved_m) - self._base_m

        # Each of the vectors comes with the drift and the lead that cancel its own along the track.
        along = effects[:, ALONG_TRACK].reshape(len(steps), -1).T
        cancel = np.linalg.lstsq(along[:, :2], -along[:, 2:], rcond=None)[0]
        mixes = np.vstack([cancel, np.eye(len(steps) - 2)]).T
        self.steps = mixes @ steps
        self._effects = np.tensordot(mixes, effects, 1)
        sizes_m = [reach_m, reach_m, reach_m, min(turning_m, reach_m)][: len(mixes)]
        self.bounds_m = [(-size_m, size_m) for size_m in sizes_m]

        self._pairs = np.triu_indices(count, 1)
        self._wanted = ground.wanted.contains(t_s)
        self._weights = np.gradient(ground.covered_km(t_s))[self._wanted]
        self._weights /= self._weights.sum() or 1.0

    def cost(self, vectors_m: Array) -> float:
        """The objective: minus the fraction gathered, or above 1 for an unsafe formation."""
        rsw_m = self._base_m + np.tensordot(vectors_m, self._effects, 1)
        shortfall = 1 - self._passive_separation_m(rsw_m) / self._clearance_m
        if shortfall > 0:
            return 1 + shortfall
        each_m = [margin(rsw_m[axis][:, self._wanted]) for axis, margin in self._margins.items()]
        margin_m = np.min(each_m, axis=0, initial=1.0)
        # The small terms lead toward spacings that count, then toward the tightest formation.
        near = np.sum(self._weights / (1 + np.maximum(-margin_m, 0)))
        size = np.linalg.norm(vectors_m) / self._reach_m
        return float(-np.sum(self._weights * (margin_m > 0)) - 0.01 * near + 0.001 * size)

    def _passive_separation_m(self, rsw_m: Array) -> float:
        """The least separation on the chords between samples, just inside the true ellipses."""
        first, second = self._pairs
        r, w = rsw_m[[RADIAL, CROSS_TRACK]].astype(np.float32)
        r, w = r[first] - r[second], w[first] - w[second]
        dr, dw, r, w = np.diff(r), np.diff(w), r[:, :-1], w[:, :-1]
        fraction = np.clip(-(r * dr + w * dw) / (dr * dr + dw * dw + 1e-20), 0, 1)
        return math.sqrt(((r + fraction * dr) ** 2 + (w + fraction * dw) ** 2).min())


def _metre_steps(entry: SatelliteEntry, chief: Satellite) -> tuple[Array, float]:
    """Steps that move a member by about a metre, and how far turning the perigee can move one.

    They are drift, lead, eccentricity, inclination, node and, on an eccentric orbit, perigee.
    """
    assert isinstance(chief.orbit, State) and entry.formation
    orbit = from_state(np.array(chief.orbit.position_m), np.array(chief.orbit.velocity_m_s))
    eccentricity = orbit.eccentricity if entry.orbit.position else entry.orbit.eccentricity
    per_m = 1 / orbit.semi_major_axis_m
    node_rad = per_m / max(math.sin(orbit.inclination_rad), 0.01)
    steps = np.diag([1e-3, per_m, per_m, node_rad, 0.0, per_m])[[0, 5, 1, 2, 3]]
    farthest = max(abs(entry.formation.first), abs(entry.formation.first + entry.count - 1), 1)
    turning_m = _MAX_PERIGEE_TURN_RAD / farthest * eccentricity / per_m
    if turning_m < 1:
        return steps, 0.0
    turn_rad = per_m / eccentricity
    return np.vstack([steps, [0, 0, 0, 0, turn_rad, -turn_rad]]), turning_m
