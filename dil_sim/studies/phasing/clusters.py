"""The satellites that share a plane, and how they move along it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from dil_sim.astro import elements as kepler
from dil_sim.astro.constants import EARTH_MU, EARTH_RADIUS_M
from dil_sim.astro.decay import decay, mean_elements, rough_scale_height_m
from dil_sim.astro.elements import Elements
from dil_sim.astro.forces import Forces, PointMass
from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.vectors import cross, unit
from dil_sim.environment.body import Body
from dil_sim.environment.orbits import forces, point_mass
from dil_sim.errors import InputError
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.studies.phasing.schedule import DragForecast, Motion
from dil_sim.studies.phasing.settings import PhasingSettings
from dil_sim.studies.shared.drag import require_mass_and_area, with_drag
from dil_sim.studies.shared.variants import first_state, with_state

_SAME_PLANE_RAD = math.radians(3)
_SAME_ORBIT_M = 50e3
_OUTLOOK_TIMES = 2001


@dataclass(frozen=True)
class Cluster:
    """Satellites of one plane at `start`. Each body has the area that it coasts with."""

    names: tuple[str, ...]
    bodies: tuple[PointMass, ...]
    high_areas_m2: tuple[float, ...]
    start: datetime
    forces: Forces

    def elements(self) -> list[Elements]:
        degree = self.forces.zonal_degree
        return [
            mean_elements(self.start, b.position_m, b.velocity_m_s, degree) for b in self.bodies
        ]

    def motion(self) -> Motion:
        """Their mean arguments of latitude, from the first satellite's node, and their rates."""
        means, phase_rad, rate_rad_s = self.elements(), [], []
        cosine = math.cos(means[0].inclination_rad)
        for mean in means:
            axis_m, e = mean.semi_major_axis_m, mean.eccentricity
            node_rad = math.remainder(mean.raan_rad - means[0].raan_rad, math.tau)
            anomaly_rad = kepler.true_to_mean_anomaly(mean.true_anomaly_rad, e)
            phase_rad.append(node_rad * cosine + mean.argument_of_perigee_rad + anomaly_rad)
            node, perigee, anomaly = kepler.secular_rates(axis_m, e, mean.inclination_rad)
            with_j2, without = node * cosine + perigee + anomaly, math.sqrt(EARTH_MU / axis_m**3)
            rate_rad_s.append(with_j2 if self.forces.zonal_degree >= 2 else without)
        low_m2_kg = np.array([body.drag_m2_kg(0.0) for body in self.bodies])
        ratio = np.divide(self.high_areas_m2, [body.drag_area_m2 for body in self.bodies])
        return Motion(np.array(phase_rad), np.array(rate_rad_s), low_m2_kg, low_m2_kg * ratio)

    def forecast(
        self, span_s: float, weather: SpaceWeather, high_fraction: float
    ) -> DragForecast | None:
        """What drag does to the first satellite, given the fraction of its time in high drag.

        None if it re-enters first.
        """
        low_m2, high_m2 = self.bodies[0].drag_area_m2, self.high_areas_m2[0]
        body = replace(self.bodies[0], drag_area_m2=low_m2 + high_fraction * (high_m2 - low_m2))
        fall = decay(body, self.start, span_s, self.forces, weather)
        if fall.reentered:
            return None
        t_s = np.linspace(0.0, span_s, _OUTLOOK_TIMES)
        axis_m, e = (
            np.interp(t_s, fall.t_s, y) for y in (fall.semi_major_axis_m, fall.eccentricity)
        )
        rate_rad_s = np.sqrt(EARTH_MU / axis_m**3)
        # Drag on an eccentric orbit lowers the apogee, which raises the density much less.
        scale_m = rough_scale_height_m(axis_m * (1 - e) - EARTH_RADIUS_M)
        scale_m = scale_m * (1 + (axis_m * e / scale_m) ** 2 / 4)
        coasted_m = -np.diff(axis_m, prepend=axis_m[0]) * low_m2 / body.drag_area_m2
        gain = (rate_rad_s - rate_rad_s[0]) / body.drag_m2_kg(0.0)
        return DragForecast(t_s, gain, np.exp(np.cumsum(coasted_m / scale_m)))


def phased_satellites(mission: Mission, settings: PhasingSettings) -> list[Satellite]:
    """The mission's satellites, or the copies that the settings ask for, each with a state."""
    placed = [found for each in mission.satellites if (found := with_state(mission, each))]
    if not placed:
        message = "Every satellite re-enters before the start."
        raise InputError(message, "Start nearer the epoch.", mission.spec.where("start"))
    if not settings.satellites:
        return placed
    first = replace(placed[0], follows=None)
    names = (f"{first.spacecraft_name}-{k + 1}" for k in range(settings.satellites))
    return [replace(first, name=name) for name in names]


def planes(satellites: Sequence[Satellite]) -> list[list[Satellite]]:
    """Satellites with states, grouped by plane and altitude."""
    groups: list[list[Satellite]] = []
    normals, axes_m = np.empty((0, 3)), np.empty(0)
    for satellite in satellites:
        state = first_state(satellite)
        normal, axis_m = unit(cross(*state)), kepler.from_state(*state).semi_major_axis_m
        alike = normals @ normal > math.cos(_SAME_PLANE_RAD)
        alike &= np.abs(axes_m - axis_m) < _SAME_ORBIT_M
        if alike.any():
            groups[int(alike.argmax())].append(satellite)
        else:
            groups.append([satellite])
            normals, axes_m = np.vstack([normals, normal]), np.append(axes_m, axis_m)
    return groups


def find_clusters(mission: Mission, settings: PhasingSettings) -> list[Cluster]:
    """A cluster for each plane of two or more."""
    groups = [group for group in planes(phased_satellites(mission, settings)) if group[1:]]
    return [_cluster(with_drag(mission, settings.deadline), group, settings) for group in groups]


def default_satellites(mission: Mission, settings: PhasingSettings) -> int | None:
    """How many copies to plan for if the mission has nothing to spread, and else None."""
    clusters = find_clusters(mission, settings)
    for cluster in clusters:
        motion = cluster.motion()
        errors_rad = np.sort(motion.phase_rad % math.tau)
        errors_rad -= math.tau * np.arange(len(errors_rad)) / len(errors_rad)
        drifting = np.ptp(motion.rate_rad_s) / 2 > settings.stopped_drift_rad_s
        if drifting or np.ptp(errors_rad) / 2 > settings.tolerance:
            return None
    return len(clusters[0].names) if clusters else 2


def _cluster(mission: Mission, group: Sequence[Satellite], settings: PhasingSettings) -> Cluster:
    bodies, highs_m2 = [], []
    for satellite in group:
        low_m2, high_m2 = _areas_m2(satellite, settings)
        bodies.append(replace(point_mass(mission, satellite), drag_area_m2=low_m2, area_changes=()))
        highs_m2.append(high_m2)
    names = tuple(satellite.name for satellite in group)
    return Cluster(names, tuple(bodies), tuple(highs_m2), mission.start, forces(mission))


def _areas_m2(satellite: Satellite, settings: PhasingSettings) -> tuple[float, float]:
    require_mass_and_area(satellite, settings.coast_pointing, "high_drag")
    body = Body(satellite.spacecraft)
    low_m2, high_m2 = body.drag_area_m2(settings.coast_pointing), body.drag_area_m2("high_drag")
    if high_m2 <= low_m2 * (1 + 1e-6):
        message = (
            f"{quoted(satellite.spacecraft_name)} has a drag area of {high_m2:.3g} m2 in high drag "
            f"and {low_m2:.3g} m2 when it coasts, so drag cannot steer it."
        )
        fix = "Give it 'drag: {low_area: 0.01 m2, high_area: 0.03 m2}', with its own values."
        raise InputError(message, fix, satellite.spacecraft.where("drag"))
    return low_m2, high_m2
