"""The cases of the emitter study, run on the bearings that reached the ground."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from dil_sim.astro.constants import GEOSTATIONARY_RADIUS_M
from dil_sim.declarations.base import Metric
from dil_sim.engine.windows import Windows
from dil_sim.environment.ephemeris import time_grid
from dil_sim.errors import InputError, Problem
from dil_sim.inputs.errors import quoted, repeats, unknown_names
from dil_sim.inputs.mission.beams import emitter_position
from dil_sim.inputs.schema.beams import Emitter
from dil_sim.inputs.schema.ground import Target
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.frames import frame, utc_times
from dil_sim.simulation.study import RunContext, Study, StudyResult, by_name
from dil_sim.studies.emitter.bearings import Sightings
from dil_sim.studies.emitter.settings import Case, EmitterSettings
from dil_sim.studies.emitter.trials import Experiment, Score, nees_limits
from dil_sim.studies.shared.beam_log import Log, check_beams_are_logged, read_logs, receivers

# fmt: off
METRICS = by_name(
    Metric("position_rmse_m", "Emitter error from one pass",
           "The batch estimator's RMS position error at the end of the longest pass"),
    Metric("position_bound_m", "Cramér-Rao bound from one pass",
           "The lower bound on that RMS position error"),
    Metric("nees", "NEES of the batch fit",
           "The mean squared error divided by the estimator's own covariance, per state"),
    Metric("convergence_s", "Batch convergence time",
           "From the pass's first bearing until it stays within twice its final error"),
    Metric("filter_rmse_m", "Emitter error by Kalman filter",
           "The filter's RMS position error, on the same pass"),
    Metric("filter_nees", "NEES of the Kalman filter", "As `nees`, for the extended Kalman filter"),
    Metric("fused_rmse_m", "Emitter error from all passes",
           "The batch estimator's RMS position error from all passes of all satellites"),
    Metric("fused_bound_m", "Cramér-Rao bound from all passes",
           "The lower bound on that RMS position error"),
    Metric("time_to_goal_s", "Time to locate the emitter",
           "From the first bearing until the fused error stays within the goal"),
    Metric("goal_delivered_s", "Delivery of the emitter's location",
           "From the start of the run until the ground has the bearings that the goal needs"),
)
# fmt: on
NEAR_BOUND = 1.5
_PASS_GAP_S = 900.0  # a longer silence ends a pass
_CONVERGED = 2.0  # times the final error
_ESTIMATE_STEP_S = 600.0

_SCORES = (
    "bearing_error_deg bearings passes span_s position_rmse_m position_bound_m nees consistent "
    "convergence_s filter_rmse_m filter_nees filter_consistent filter_convergence_s "
    "time_to_goal_s goal_delivered_s"
)


def _emitters(mission: Mission) -> dict[str, Emitter]:
    return {t.beam.emitter.label: t.beam.emitter for t in mission.spec.targets if t.beam}


def _beams(mission: Mission, settings: EmitterSettings) -> tuple[str, list[Target]]:
    label = settings.emitter or next(iter(_emitters(mission)))
    return label, [t for t in mission.spec.targets if t.beam and t.beam.emitter.label == label]


def check(mission: Mission, settings: EmitterSettings) -> None:
    check_beams_are_logged(mission, settings.where())
    label, beams = _beams(mission, settings)
    problems = [*unknown_names([label], _emitters(mission), "emitter", settings.where("emitter"))]
    for setup in (settings, *settings.cases) if beams else ():
        noun, known = f"beam of {quoted(label)} named", [target.name for target in beams]
        problems += unknown_names(setup.beams or (), known, noun, setup.where("beams"))
    problems += repeats(settings.all_cases(), "case")
    payloads = [p for satellite in mission.satellites for p in receivers(satellite).values()]
    if not settings.bearing_error and not any(payload.bearing_error for payload in payloads):
        fix = "Give 'bearing_error' to the payload, or to this study."
        problems.append(Problem("No payload measures bearings.", fix, settings.where()))
    if problems:
        raise InputError(problems)


def run(mission: Mission, settings: EmitterSettings, context: RunContext) -> StudyResult:
    logs = read_logs(mission, context)
    label, beams = _beams(mission, settings)
    emitter = _emitters(mission)[label]
    emitter_m = partial(emitter_position, emitter, mission.start, mission.duration_s)
    cases: list[dict[str, Any]] = []
    curves: list[tuple[str, str, float, float]] = []
    t_s, error_m = np.empty(0), np.empty((0, 3))
    for number, case in enumerate(settings.all_cases()):
        row = {"name": case.name, "fused": case.fused, "geostationary": case.geostationary}
        cases.append(row | dict.fromkeys(_SCORES.split()) | {"bearings": 0, "passes": 0})
        if (sightings := _sightings(logs, beams, case)) is None:
            continue
        trial = Experiment(
            case, sightings, mission.start, emitter_m, settings.trials, settings.seed
        )
        cases[-1] |= _scored(trial, settings.goal, curves)
        if number == 1:
            t_s = time_grid(0.0, mission.duration_s, _ESTIMATE_STEP_S)
            error_m = trial.estimate_error_m(t_s)
    estimate = {f"error_{axis}_m": column for axis, column in zip("xyz", error_m.T, strict=True)}
    tables = {
        "curves": frame(curves, columns=["case", "estimator", "elapsed_s", "rmse_m"]),
        "estimate": frame({"time": utc_times(mission.start, t_s)} | estimate),
    }
    single, fused = cases[:2]
    metrics = {
        "emitter": label,
        "goal_m": settings.goal,
        "trials": settings.trials,
        **{name: single.get(name) for name in METRICS},
        "fused_rmse_m": fused["position_rmse_m"],
        "fused_bound_m": fused["position_bound_m"],
        **{key: fused[key] for key in ("time_to_goal_s", "goal_delivered_s")},
        "cases": cases,
    }
    return StudyResult(metrics, tables, warnings=list(_warnings(label, cases)))


def _sightings(logs: Sequence[Log], beams: Sequence[Target], case: Case) -> Sightings | None:
    """The delivered bearings of a case: of all passes, or of the pass that has the most."""
    parts, passes = [], 0
    for log in logs:
        error_rad = case.bearing_error or log.payload.bearing_error
        used = [b for b in beams if log.hears(b) and (not case.beams or b.name in case.beams)]
        t_s, _ = log.ticks(Windows.union(map(log.inside, used)) & log.running)
        delivered_s = log.delivered_s(t_s)
        t_s, delivered_s = t_s[delivered_s < np.inf], delivered_s[delivered_s < np.inf]
        if error_rad and len(t_s):
            variance = error_rad**2 + (log.gnss_error_m / GEOSTATIONARY_RADIUS_M) ** 2
            crossing = passes + np.cumsum(np.diff(t_s, prepend=t_s[0]) > _PASS_GAP_S)
            passes = crossing[-1] + 1
            position_m = log.geometry.ephemeris.position(t_s)
            weight = np.full(len(t_s), 1 / variance)
            parts.append(Sightings(t_s, position_m, weight, crossing, delivered_s))
    if not parts:
        return None
    found = Sightings.joined(parts, by="t_s")
    return found if case.fused else found[found.crossing == np.bincount(found.crossing).argmax()]


def _scored(trial: Experiment, goal_m: float, curves: list[Any]) -> dict[str, Any]:
    """A case's scores. Its curves are added to `curves`."""
    sightings, epoch_s = trial.sightings, trial.epoch_s
    low, high = nees_limits(trial.trials, len(trial.truth))
    filtered, final = trial.filter_scores(), trial.batch_scores()[-1]
    converged_s = trial.batch_reaches_s(_CONVERGED * final.rmse_m) or epoch_s
    goal_s = trial.batch_reaches_s(goal_m)
    bound_m = trial.bound_m(trial.points.t_s)
    bound = map(Score, trial.points.t_s, bound_m, bound_m * np.nan)
    for name, scores in (("filter", filtered), ("batch", trial.batch_scores()), ("bound", bound)):
        curves += [(trial.case.name, name, s.t_s - epoch_s, s.rmse_m) for s in scores]
    unsettled = [k for k, s in enumerate(filtered) if s.rmse_m > _CONVERGED * filtered[-1].rmse_m]
    needed = sightings.t_s <= (-1.0 if goal_s is None else goal_s)
    return {
        "bearing_error_deg": float(np.degrees(np.mean(sightings.weight) ** -0.5)),
        "bearings": len(sightings),
        "passes": len(np.unique(sightings.crossing)),
        "span_s": float(sightings.t_s[-1] - epoch_s),
        "position_rmse_m": final.rmse_m,
        "position_bound_m": float(bound_m[-1]),
        "nees": final.nees,
        "consistent": low <= final.nees <= high,
        "convergence_s": converged_s - epoch_s,
        "filter_rmse_m": filtered[-1].rmse_m,
        "filter_nees": filtered[-1].nees,
        "filter_consistent": low <= filtered[-1].nees <= high,
        "filter_convergence_s": filtered[max(unsettled, default=-1) + 1].t_s - epoch_s,
        "time_to_goal_s": None if goal_s is None else goal_s - epoch_s,
        "goal_delivered_s": float(sightings.delivered_s[needed].max()) if needed.any() else None,
    }


def _warnings(label: str, cases: Sequence[dict[str, Any]]) -> Iterator[str]:
    if empty := [quoted(case["name"]) for case in cases if not case["bearings"]]:
        yield f"No bearing to {quoted(label)} reached the ground for {', '.join(empty)}."
    for case in cases:
        if case["bearings"] and case["position_rmse_m"] > NEAR_BOUND * case["position_bound_m"]:
            cause = (
                "The emitter may move more than 'geostationary' assumes."
                if case["geostationary"]
                else "The geometry is too weak for so large an initial error."
            )
            ratio = case["position_rmse_m"] / case["position_bound_m"]
            name = quoted(case["name"])
            yield f"In the emitter case {name} the error is {ratio:.3g} times the bound. {cause}"


STUDY = Study(EmitterSettings, METRICS, run, check)
