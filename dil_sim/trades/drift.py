"""A mission moved to a later day, with each orbit where J2 will have turned it.

Source: the secular rates of the node, the perigee and the mean anomaly, as in Vallado,
"Fundamentals of Astrodynamics and Applications". Limits: there is no decay, a pattern keeps its
shape, and the place along the orbit is only a typical one for that day.
"""

import math
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

import numpy as np

from dil_sim.astro import elements as kepler
from dil_sim.astro.bodies import sun_position
from dil_sim.astro.decay import mean_elements
from dil_sim.astro.elements import Elements
from dil_sim.environment.orbits import propagate
from dil_sim.errors import InputError, Problem
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.formats.located import plain
from dil_sim.inputs.mission.loader import vary
from dil_sim.inputs.schema.mission import Mission, Satellite, State

_NEED_OTHERS = ("walker", "train", "formation", "follows", "commands", "faults")


@dataclass(frozen=True)
class Drifting:
    """A satellite entry as it is written, and its mean elements of date at the mission's start."""

    entry: dict[str, Any]
    elements: Elements
    has_j2: bool

    @property
    def rates_rad_s(self) -> tuple[float, float, float]:
        """Of the node, the argument of perigee and the mean anomaly."""
        now = self.elements
        if not self.has_j2:
            return 0.0, 0.0, math.tau / kepler.period_s(now.semi_major_axis_m)
        return kepler.secular_rates(now.semi_major_axis_m, now.eccentricity, now.inclination_rad)

    def after(self, t_s: float, node_shift_rad: float) -> Elements:
        now, eccentricity = self.elements, self.elements.eccentricity
        node_rad, perigee_rad, anomaly_rad = (rate * t_s for rate in self.rates_rad_s)
        anomaly_rad += kepler.true_to_mean_anomaly(now.true_anomaly_rad, eccentricity)
        return replace(
            now,
            raan_rad=now.raan_rad + node_rad + node_shift_rad,
            argument_of_perigee_rad=now.argument_of_perigee_rad + perigee_rad,
            true_anomaly_rad=kepler.mean_to_true_anomaly(anomaly_rad % math.tau, eccentricity),
        )

    def entry_after(self, t_s: float, node_shift_rad: float) -> dict[str, Any]:
        then = self.after(t_s, node_shift_rad)
        orbit = {
            "semi_major_axis": f"{then.semi_major_axis_m / 1e3:.4f} km",
            "eccentricity": round(float(then.eccentricity), 9),
        }
        for key in ("inclination", "raan", "argument_of_perigee", "true_anomaly"):
            orbit[key] = f"{math.degrees(getattr(then, f'{key}_rad')) % 360:.6f} deg"
        return self.entry | {"orbit": orbit}


def drifting(mission: Mission) -> list[Drifting]:
    """The orbit of each satellite entry, or of each object of an entry that names many."""
    found = []
    for entry in plain(mission.document.data["satellites"]):
        bare = {key: value for key, value in entry.items() if key not in _NEED_OTHERS}
        changes = {"satellites": [bare], "start": mission.start.isoformat(), "duration": "1 s"}
        single = vary(mission, changes=changes | {"requirements": None})
        for satellite in single.satellites:
            orbit = own_orbit(single, satellite)
            found.append(replace(orbit, entry=entry | {"name": satellite.name}))
    return found


def own_orbit(mission: Mission, satellite: Satellite) -> Drifting:
    """The orbit of any one satellite, such as a member of a pattern. It has no entry."""
    has_j2 = mission.spec.forces.zonal_degree >= 2 or not isinstance(satellite.orbit, State)
    return Drifting({}, _mean_elements(replace(mission, duration_s=1.0), satellite, has_j2), has_j2)


def start_after(mission: Mission, t_s: float) -> str:
    """A later start, as a mission file writes it."""
    return (mission.start + timedelta(seconds=t_s)).isoformat().replace("+00:00", "Z")


def _mean_elements(mission: Mission, satellite: Satellite, has_j2: bool) -> Elements:
    (path,) = propagate(mission, [satellite])
    if path.end_s <= 0:
        message = f"{quoted(satellite.name)} re-enters before the start, so it has no worst day."
        raise InputError(Problem(message, "Leave it out, or move 'start'."))
    (position_m,), (velocity_m_s,) = path.state(np.zeros(1))
    return mean_elements(mission.start, position_m, velocity_m_s, 2 if has_j2 else 0)


def beta_rad(mission: Mission, orbit: Drifting, t_s: float, node_shift_rad: float) -> float:
    of_date = kepler.true_of_date_to_gcrs(mission.start + timedelta(seconds=t_s))
    sun_m = sun_position(mission.start, t_s).reshape(3) @ of_date
    return float(kepler.beta_angle(*kepler.to_state(orbit.after(t_s, node_shift_rad)), sun_m))
