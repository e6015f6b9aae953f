"""Orbit-average power and absorbed heat against the beta angle, with no day in the life."""

from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from dil_sim.astro import elements as kepler
from dil_sim.astro.constants import DAY_S, Array
from dil_sim.declarations.pointing import TUMBLE, PointingLaw
from dil_sim.environment.array import solar_array
from dil_sim.environment.body import Body
from dil_sim.environment.geometry import find_geometry
from dil_sim.environment.profiles import Profiles, cell_means
from dil_sim.inputs.schema.mission import Mission, Satellite, State
from dil_sim.inputs.schema.pointing import law_of
from dil_sim.models.rectangles import as_vector
from dil_sim.models.solar_array import SolarArray
from dil_sim.trades.review.baseline import Baseline
from dil_sim.trades.review.calendar import Calendar, Day
from dil_sim.trades.review.decay import Decaying

_STEP_RAD = np.radians(5)
_FEWEST_POINTS = 7
SUNLIT_HEAT = 0.75  # roughly the fraction of the absorbed heat that comes from the Sun
_PANEL_K = 301.15  # where a panel's temperature is found by the run, it is taken at its rating
_ORBITS_OF_A_MAGNET = 15  # its attitude follows the field, which differs from orbit to orbit


class Generation(NamedTuple):
    """At 1 AU and each beta angle: power on the bus in the default mode's attitude at beginning
    of life (BOL) and end of life (EOL), that of a tumble at EOL, and the heat absorbed."""

    beta_rad: Array
    bol_w: Array
    eol_w: Array
    tumbling_w: Array
    heat_w: Array


def generation(
    baseline: Baseline, satellite: Satellite, orbit: Decaying, calendar: Calendar, betas_rad: Array
) -> Generation:
    """Whole orbits on days of the calendar that span `betas_rad`, the beta angle of each day.

    All have the altitude of the start, so that the beta angle is all that differs.
    """
    count = max(int(np.ptp(betas_rad) / _STEP_RAD) + 2, _FEWEST_POINTS)
    wanted_rad = np.linspace(betas_rad.min(), betas_rad.max(), count)
    chosen = dict.fromkeys(int(np.abs(betas_rad - each).argmin()) for each in wanted_rad)
    spacecraft, body = satellite.spacecraft, Body(satellite.spacecraft)
    working = {slot: each.count for slot, each in spacecraft.bill_of_materials.items()}
    new, old = (solar_array(spacecraft, age_s, working) for age_s in (0.0, baseline.life_s))
    law = body.as_flown(law_of(spacecraft.conops.default_mode.pointing))
    rows = []
    for index in chosen:
        profiles = _profiles(baseline, satellite, orbit, calendar[index], body, law)
        means = [_means(profiles, body, *pair) for pair in ((law, new), (law, old), (TUMBLE, old))]
        rows.append([betas_rad[index], *(power_w for power_w, _ in means), means[0][1]])
    return Generation(*np.array(sorted(rows)).T)


def _profiles(
    baseline: Baseline,
    satellite: Satellite,
    orbit: Decaying,
    day: Day,
    body: Body,
    law: PointingLaw,
) -> Profiles:
    span_s = satellite.period_s * (_ORBITS_OF_A_MAGNET if law.is_passive else 1)
    span_s = min(span_s, max(DAY_S, satellite.period_s))
    t_s, mission = day.number * DAY_S + (baseline.window_s - span_s) / 2, baseline.mission
    start = mission.start + timedelta(seconds=t_s)
    to_gcrs = kepler.true_of_date_to_gcrs(start)
    now, then = orbit.elements, orbit.after(t_s, day.node_shift_rad)
    state = kepler.to_state(
        replace(then, semi_major_axis_m=now.semi_major_axis_m, eccentricity=now.eccentricity)
    )
    placed = replace(satellite, orbit=State(*(as_vector(to_gcrs @ v) for v in state)), commands=())
    forces = mission.spec.forces.model_copy(update={"drag": False, "atmosphere": "exponential"})
    spec = mission.spec.model_copy(update={"forces": forces})
    brief: Mission = replace(mission, spec=spec, start=start, duration_s=span_s)
    (geometry,) = find_geometry(brief, [placed])
    assert geometry
    return Profiles(brief, geometry, body)


def _means(
    profiles: Profiles, body: Body, law: PointingLaw, array: SolarArray
) -> tuple[float, float]:
    """The mean power and the mean heat, scaled to 1 AU."""
    profile = profiles.of_block(0.0, law, array)
    power_w, weights = profile.solar_w, np.diff(profile.t_s)
    if profile.solar_slope_w_k is not None:
        power_w = power_w + profile.solar_slope_w_k * _PANEL_K
    heat_w = np.zeros(len(weights))
    if body.spacecraft.has_network:
        heat_w = cell_means(profile.knots_ahead(0.0, len(weights))[2].sum(axis=1))
    elif body.spacecraft.thermal:
        heat_w = profile.heat_mean_w
    strength = float(profile.samples.sun_strength.mean())
    power, heat = (np.average(each, weights=weights) for each in (cell_means(power_w), heat_w))
    return float(power) / strength, float(heat) / (1 + SUNLIT_HEAT * (strength - 1))
