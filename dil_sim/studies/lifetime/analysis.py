"""Lifetimes as metrics, verdicts and tables."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from dil_sim.astro.constants import DAY_S, EARTH_RADIUS_M, YEAR_S
from dil_sim.astro.sgp4_orbit import MeanElements
from dil_sim.astro.space_weather import CASES
from dil_sim.declarations.base import Metric
from dil_sim.declarations.units import unit_by_suffix
from dil_sim.errors import InputError
from dil_sim.inputs.mission.satellites import OLD_ELEMENT_SET
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.results.frames import Frame, finite, frame, stacked
from dil_sim.results.requirements import utc_text
from dil_sim.simulation.progress import Tracker, untracked
from dil_sim.simulation.study import RunContext, Study, StudyResult, by_name
from dil_sim.studies.lifetime.bodies import area_basis
from dil_sim.studies.lifetime.decay_cases import DecayCase, find_decay_cases
from dil_sim.studies.lifetime.settings import LONGEST_HORIZON_S, LifetimeSettings
from dil_sim.studies.shared.drag import require_mass_and_area
from dil_sim.studies.standalone import details_file

YEAR_DAYS = YEAR_S / DAY_S
LIFE = replace(
    unit_by_suffix("_days"),
    shown=lambda days: ("d", 1.0) if abs(days) < 2 * YEAR_DAYS else ("yr", YEAR_DAYS),
)
# fmt: off
METRICS = by_name(
    Metric("lifetime_min_days", "Shortest orbit lifetime",
           "The shortest of any satellite, or `horizon` if none re-enters", unit=LIFE),
    Metric("lifetime_max_days", "Longest orbit lifetime",
           "Unknown if a satellite is still in orbit after `horizon`", unit=LIFE),
    Metric("lifetime_high_activity_days", "Lifetime at high solar activity",
           "The shortest of any satellite", unit=LIFE),
    Metric("lifetime_low_activity_days", "Lifetime at low solar activity",
           "The longest of any satellite", unit=LIFE),
    Metric("disposal_years", "Disposal time", "From the end of operations to the last re-entry"),
)
# fmt: on
LIFETIME_KEYS = {
    "nominal": "lifetime_days",
    "high": "lifetime_high_activity_days",
    "low": "lifetime_low_activity_days",
}
_DISPOSAL_LIMITS_S = (5 * YEAR_S, 25 * YEAR_S)
_HIGH_APOGEE_KM = 5000
_ROWS_OF_A_DECAY = 500


def check(mission: Mission, settings: LifetimeSettings) -> None:
    if settings.pointing_after and settings.operations is None:
        message = "'pointing_after' needs to know when operations end."
        raise InputError(message, "Add 'operations'.", settings.where("pointing_after"))
    for satellite in {id(each.spacecraft): each for each in mission.satellites}.values():
        after = filter(None, [settings.pointing_after])
        require_mass_and_area(satellite, settings.pointing, *after)


def find_lifetimes(
    mission: Mission, settings: LifetimeSettings, tracker: Tracker = untracked
) -> StudyResult:
    """Each satellite's lifetime at each level of solar activity, held against the limits."""
    check(mission, settings)
    settings = _looking_far_enough(settings)
    cases = find_decay_cases(mission, settings, tracker)
    case_of = {name: case for case in cases for name in case.satellites}
    satellites = {
        each.name: _entry(mission, each, case_of.get(each.name), settings)
        for each in mission.satellites
    }
    lives_s = {  # infinite for one that is still up at the horizon
        activity: [math.inf if s[key] is None else s[key] * DAY_S for s in satellites.values()]
        for activity, key in LIFETIME_KEYS.items()
    }
    checks = list(_checks(lives_s, settings))
    details = {
        "passed": all(each["met"] for each in checks if each["required"]),
        "horizon_years": settings.horizon / YEAR_S,
        "operations_days": (settings.operations or 0.0) / DAY_S,
        "space_weather": _weather_rule(mission),
        "checks": checks,
        "satellites": satellites,
    }
    tables = {"decay": _decay_table(cases), "solar_flux": _flux_table(mission, cases)}
    warnings = list(_warnings(mission, cases))
    return StudyResult(_metrics(lives_s, settings), tables, details_file(details), warnings)


def run(mission: Mission, settings: LifetimeSettings, context: RunContext) -> StudyResult:
    """The study within a run. Only requirements decide its verdict, so a missed limit warns."""
    found = find_lifetimes(mission, settings, context.options.tracker)
    return replace(found, warnings=[*found.warnings, *missed_limits(found, settings)])


def standalone(missions: Sequence[Mission]) -> list[Mapping[str, Any]]:
    pairs: list[tuple[Mission, Any]] = [(each, each.studies["lifetime"]) for each in missions]
    return [find_lifetimes(*pair).metrics for pair in pairs]


def missed_limits(found: StudyResult, settings: LifetimeSettings) -> Iterator[str]:
    advice = "To fail the run for it, add the requirement 'studies.lifetime.{} {:.4g} yr'.".format
    shortest_s, longest_s = settings.min_lifetime or settings.operations, settings.disposal_limit
    if shortest_s and found.metrics["lifetime_min_days"] * DAY_S < shortest_s * (1 - 1e-12):
        yield "A satellite re-enters too soon. " + advice("lifetime_min >=", shortest_s / YEAR_S)
    years = found.metrics["disposal_years"]
    if longest_s and (years is None or years * YEAR_S > longest_s):
        yield "Disposal takes too long. " + advice("disposal <=", longest_s / YEAR_S)


def _looking_far_enough(settings: LifetimeSettings) -> LifetimeSettings:
    """The settings, with a horizon that reaches every limit that binds."""
    disposal_s = (settings.operations or 0.0) + (settings.disposal_limit or 0.0)
    horizon_s = max(settings.horizon, settings.min_lifetime or 0.0, disposal_s)
    return settings.model_copy(update={"horizon": min(horizon_s, LONGEST_HORIZON_S)})


def _entry(
    mission: Mission, satellite: Satellite, case: DecayCase | None, settings: LifetimeSettings
) -> dict[str, Any]:
    if case is None:
        return dict.fromkeys(LIFETIME_KEYS.values(), 0.0)
    lives_s = {key: case.lifetime_s(activity) for activity, key in LIFETIME_KEYS.items()}
    life_s, body, mean = case.lifetime_s("nominal"), case.body, case.mean
    areas_m2 = [body.drag_area_m2, *(area_m2 for at_s, area_m2 in body.area_changes if at_s <= 0)]
    return {key: None if t_s is None else t_s / DAY_S for key, t_s in lives_s.items()} | {
        "reentry": None if life_s is None else utc_text(mission.start, round(life_s)),
        **_apsides_km(mean.semi_major_axis_m, mean.eccentricity),
        "spacecraft": satellite.spacecraft_name,
        "mass_kg": body.mass_kg,
        "mass_basis": "as given" if satellite.spacecraft.mass else "the sum of its parts",
        "drag_area_m2": areas_m2[-1],
        "drag_area_basis": area_basis(satellite, settings),
        "drag_coefficient": body.drag_coefficient,
        "computed_for": case.satellites[0],
    }


def _metrics(
    lives_s: dict[str, list[float]], settings: LifetimeSettings
) -> dict[str, float | None]:
    disposal_s = max(max(lives_s["nominal"]) - (settings.operations or 0.0), 0.0)
    metrics = {
        "lifetime_min_days": min(*lives_s["nominal"], settings.horizon) / DAY_S,
        "lifetime_max_days": max(lives_s["nominal"]) / DAY_S,
        "lifetime_high_activity_days": min(*lives_s["high"], settings.horizon) / DAY_S,
        "lifetime_low_activity_days": max(lives_s["low"]) / DAY_S,
        "disposal_years": disposal_s / YEAR_S,
    }
    return {name: finite(value) for name, value in metrics.items()}


def _checks(
    lives_s: dict[str, list[float]], settings: LifetimeSettings
) -> Iterator[dict[str, Any]]:
    """Each limit's verdict. `met` is for the nominal forecast, and None if past the horizon."""
    if shortest_s := settings.min_lifetime or settings.operations:
        met, sure = (min(lives_s[activity]) >= shortest_s for activity in ("nominal", "high"))
        yield _check("min_lifetime", shortest_s, shortest_s, True, met, sure)
    for limit_s in sorted({*_DISPOSAL_LIMITS_S, *filter(None, [settings.disposal_limit])}):
        due_s = (settings.operations or 0.0) + limit_s
        verdicts = [
            None if math.isinf(longest_s) and settings.horizon < due_s else longest_s <= due_s
            for longest_s in (max(lives_s[activity]) for activity in ("nominal", "low"))
        ]
        yield _check("disposal", limit_s, due_s, limit_s == settings.disposal_limit, *verdicts)


def _check(
    kind: str, limit_s: float, due_s: float, required: bool, met: bool | None, sure: bool | None
) -> dict[str, Any]:
    limit = {"check": kind, "limit_years": limit_s / YEAR_S, "due_days": due_s / DAY_S}
    return limit | {"required": required, "met": met, "met_in_worst_case": sure}


def _weather_rule(mission: Mission) -> str:
    weather = mission.weather
    if mission.spec.forces.atmosphere == "exponential":
        return "The exponential atmosphere ignores space weather, so the three cases are one."
    if weather.observed_until is None:
        return "The mission's space weather is constant for all time, so the three cases are one."
    return (
        f"Space weather is observed to {weather.observed_until} and forecast to "
        f"{weather.forecast_until}; after that, the last eleven years repeat. The low and high "
        f"cases scale forecast activity by {CASES['low']:g} and {CASES['high']:g}."
    )


def _warnings(mission: Mission, cases: Sequence[DecayCase]) -> Iterator[str]:
    if down := len(mission.satellites) - sum(len(case.satellites) for case in cases):
        yield f"By their element sets, {down} of the satellites re-enter before the start."
    epochs = [s.orbit.epoch for s in mission.satellites if isinstance(s.orbit, MeanElements)]
    age = max((abs(mission.start - epoch) for epoch in epochs), default=None)
    if age and age > OLD_ELEMENT_SET:
        yield (
            f"An element set is {age.days} days from the start, and SGP4's own drag model covers "
            "that interval. For a better lifetime, start at its epoch."
        )
    if mission.weather.observed_until is None and mission.spec.forces.atmosphere != "exponential":
        yield (
            "The lifetime assumes that the mission's constant space weather lasts for ever. "
            "For the solar cycle, use --set space_weather=null."
        )
    if not mission.spec.forces.drag:
        yield "The mission has drag switched off; its lifetime is found with drag on."
    for case in cases:
        apogee_km = _apsides_km(case.mean.semi_major_axis_m, case.mean.eccentricity)["apogee_km"]
        if apogee_km > _HIGH_APOGEE_KM and case.mean.eccentricity > 0.1:
            yield (
                f"{case.satellites[0]} climbs to {apogee_km:,.0f} km, where the Sun and Moon move "
                "its perigee. They are not modelled, so its lifetime may be far from the true "
                "value."
            )
            break


def _decay_table(cases: Sequence[DecayCase]) -> Frame:
    frames = []
    for case in cases:
        for activity, found in case.decays.items():
            rows = np.unique(np.linspace(0, len(found.t_s) - 1, _ROWS_OF_A_DECAY).astype(int))
            apsides_km = _apsides_km(found.semi_major_axis_m[rows], found.eccentricity[rows])
            labels = {"satellite": case.satellites[0], "case": activity}
            frames.append(frame(labels | {"elapsed_days": found.t_s[rows] / DAY_S} | apsides_km))
    empty = np.empty(0)
    no_rows = {"satellite": "", "case": "", "elapsed_days": empty} | _apsides_km(empty, empty)
    return stacked(frames or [frame(no_rows)])


def _apsides_km(axis_m: Any, eccentricity: Any) -> dict[str, Any]:
    """The altitudes of perigee and apogee, above the equatorial radius."""
    return {
        "perigee_km": (axis_m * (1 - eccentricity) - EARTH_RADIUS_M) / 1e3,
        "apogee_km": (axis_m * (1 + eccentricity) - EARTH_RADIUS_M) / 1e3,
    }


def _flux_table(mission: Mission, cases: Sequence[DecayCase]) -> Frame:
    """The 81-day mean of F10.7 at each level of activity, for as long as anything is up."""
    end_s = max((found.t_s[-1] for case in cases for found in case.decays.values()), default=0.0)
    t_s = np.linspace(0, end_s, _ROWS_OF_A_DECAY)
    flux = {each: mission.weather.scaled(each).indices(mission.start, t_s)[1] for each in CASES}
    return frame({"elapsed_days": t_s / DAY_S, **flux})


STUDY = Study(LifetimeSettings, METRICS, run, check, standalone=standalone)
