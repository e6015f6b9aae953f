"""Turn an orbit as written, and a pattern's shifts, into each satellite's initial condition."""

import math
from dataclasses import replace
from datetime import datetime
from functools import lru_cache

import numpy as np

from dil_sim.astro import elements as kepler
from dil_sim.astro.constants import EARTH_RADIUS_M, REENTRY_ALTITUDE_M, Array
from dil_sim.astro.elements import Elements
from dil_sim.astro.sgp4_orbit import MeanElements
from dil_sim.inputs.errors import Invalid
from dil_sim.inputs.limits import MAX_APOGEE_M
from dil_sim.inputs.mission.patterns import Shift, shifts
from dil_sim.inputs.schema.mission import State
from dil_sim.inputs.schema.satellites import Formation, Orbit, Pattern, SatelliteEntry


def sgp4_members(entry: SatelliteEntry, given: MeanElements) -> list[tuple[MeanElements, float]]:
    """Each member's element set and period. Shifts apply to SGP4's mean elements at their epoch."""
    axis_m = given.semi_major_axis_m
    if entry.pattern is None:
        return [(given, kepler.period_s(axis_m))]
    members = [_shifted(given.keplerian(), s) for s in shifts(entry.pattern, axis_m)]
    return [(_as_sgp4(each, given), kepler.period_s(each.semi_major_axis_m)) for each in members]


def _as_sgp4(elements: Elements, given: MeanElements) -> MeanElements:
    anomaly_rad = kepler.true_to_mean_anomaly(elements.true_anomaly_rad, elements.eccentricity)
    speed_up = (given.semi_major_axis_m / elements.semi_major_axis_m) ** 1.5
    return replace(
        given,
        mean_motion_rev_day=given.mean_motion_rev_day * speed_up,
        eccentricity=elements.eccentricity,
        inclination_deg=math.degrees(elements.inclination_rad),
        raan_deg=math.degrees(elements.raan_rad) % 360,
        argument_of_perigee_deg=math.degrees(elements.argument_of_perigee_rad) % 360,
        mean_anomaly_deg=math.degrees(anomaly_rad) % 360,
    )


@lru_cache(maxsize=64)  # the cases of a sweep mostly share their orbits
def numerical_members(
    orbit: Orbit, pattern: Pattern | None, start: datetime, has_j2: bool
) -> list[tuple[State, float]]:
    """Each member's state and period, for an orbit given by elements or by a state."""
    of_date = kepler.true_of_date_to_gcrs(start)
    if orbit.position and orbit.velocity:
        position_m, velocity_m_s = np.array(orbit.position), np.array(orbit.velocity)
        base = _checked(_elements_of(position_m, velocity_m_s))
        if pattern is None:
            return [(State(orbit.position, orbit.velocity), _period_s(base, has_j2))]
        is_mean = not isinstance(pattern, Formation)  # equal mean elements keep a pattern in shape
        if is_mean:
            base = kepler.from_state(position_m @ of_date, velocity_m_s @ of_date)
            base = kepler.osculating_to_mean(base) if has_j2 else base
    else:
        base, is_mean = _checked(_written_elements(orbit, start)), orbit.elements == "mean"
    follows_the_sun = orbit.sun_synchronous or orbit.ltan is not None
    axes = of_date if is_mean or follows_the_sun else np.eye(3)
    members = []
    for shift in shifts(pattern, base.semi_major_axis_m):
        elements = _shifted(base, shift)
        osculating = kepler.mean_to_osculating(elements) if is_mean and has_j2 else elements
        position, velocity = (tuple((axes @ v).tolist()) for v in kepler.to_state(osculating))
        members.append((State(position, velocity), _period_s(elements, has_j2 and not is_mean)))
    return members


def _period_s(elements: Elements, remove_j2: bool) -> float:
    mean = kepler.osculating_to_mean(elements) if remove_j2 else elements
    return float(kepler.period_s(mean.semi_major_axis_m))


def _elements_of(position_m: Array, velocity_m_s: Array) -> Elements:
    radius_m, speed_m_s = math.hypot(*position_m), math.hypot(*velocity_m_s)
    if not EARTH_RADIUS_M < radius_m < MAX_APOGEE_M:
        message = f"The position is {radius_m / 1e3:g} km from the Earth's centre."
        raise Invalid(message, "Give it from the centre, and check its units.", "position")
    if speed_m_s > 12e3 or np.linalg.norm(np.cross(position_m / radius_m, velocity_m_s)) < 1:
        message = f"A velocity of {speed_m_s / 1e3:g} km/s in this direction makes no orbit."
        raise Invalid(message, "Give the inertial velocity, and check its units.", "velocity")
    return kepler.from_state(position_m, velocity_m_s)


def _written_elements(orbit: Orbit, start: datetime) -> Elements:
    axis_m = orbit.semi_major_axis
    if axis_m is None:
        axis_m = EARTH_RADIUS_M + (orbit.altitude or 0.0)
    elif axis_m < EARTH_RADIUS_M:
        message = f"A semi-major axis of {axis_m / 1e3:g} km is inside the Earth."
        raise Invalid(message, "For a height above the ground, use 'altitude'.", "semi_major_axis")
    inclination_rad = orbit.inclination
    if inclination_rad is None:
        try:
            inclination_rad = kepler.sun_synchronous_inclination(
                min(axis_m, MAX_APOGEE_M), orbit.eccentricity
            )
        except ValueError:
            message = "No inclination makes so high an orbit sun-synchronous."
            raise Invalid(
                message, "Lower it, or give an 'inclination'.", "sun_synchronous"
            ) from None
    raan_rad = (
        (orbit.raan or 0.0) if orbit.ltan is None else kepler.raan_from_ltan(start, orbit.ltan)
    )
    angles_rad = (inclination_rad, raan_rad, orbit.argument_of_perigee, orbit.true_anomaly)
    return Elements(axis_m, orbit.eccentricity, *angles_rad)


def _shifted(base: Elements, shift: Shift) -> Elements:
    """The elements of one member of a pattern."""
    offset, steps = shift.offset, shift.steps
    if not (shift.raan_rad or shift.mean_anomaly_rad or (steps and any(dict(offset).values()))):
        return base
    eccentricity = base.eccentricity + steps * offset.eccentricity
    inclination_rad = base.inclination_rad + steps * offset.inclination
    raan_rad = base.raan_rad + steps * offset.raan + shift.raan_rad
    perigee_rad = base.argument_of_perigee_rad + steps * offset.argument_of_perigee
    anomaly_rad = base.true_anomaly_rad + steps * offset.true_anomaly
    if shift.mean_anomaly_rad:
        mean_rad = kepler.true_to_mean_anomaly(anomaly_rad, eccentricity) + shift.mean_anomaly_rad
        anomaly_rad = kepler.mean_to_true_anomaly(mean_rad, eccentricity)
    # Past the end of its range, an element describes the same orbit as seen from the other side.
    if eccentricity < 0:
        eccentricity = -eccentricity
        perigee_rad, anomaly_rad = perigee_rad + math.pi, anomaly_rad - math.pi
    if (inclination_rad := inclination_rad % math.tau) > math.pi:
        inclination_rad = math.tau - inclination_rad
        raan_rad, perigee_rad = raan_rad + math.pi, perigee_rad + math.pi
    axis_m = base.semi_major_axis_m + steps * offset.semi_major_axis
    return _checked(
        Elements(axis_m, eccentricity, inclination_rad, raan_rad, perigee_rad, anomaly_rad)
    )


def _checked(elements: Elements) -> Elements:
    """The elements, if the orbit neither escapes nor re-enters at once. Raises Invalid."""
    axis_m, eccentricity = elements.semi_major_axis_m, elements.eccentricity
    if eccentricity >= 1 or axis_m * (1 + eccentricity) > MAX_APOGEE_M:
        message = f"The orbit escapes, or goes beyond the limit of {MAX_APOGEE_M / 1e3:.0f} km."
        raise Invalid(message, "Give an orbit about the Earth, and check its units.")
    perigee_m = axis_m * (1 - eccentricity) - EARTH_RADIUS_M
    if perigee_m <= REENTRY_ALTITUDE_M:
        raise Invalid(
            f"The orbit's perigee is at an altitude of {perigee_m / 1e3:.4g} km, and a satellite "
            f"re-enters at {REENTRY_ALTITUDE_M / 1e3:g} km.",
            "Raise the orbit or lower its eccentricity, and check the units.",
        )
    return elements
