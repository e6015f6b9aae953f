"""The swarm's beam at times spread over the run, held against the limits of a useful one."""

import math
from typing import Any

import numpy as np

from dil_sim.astro.constants import LIGHT_SPEED_M_S, Array
from dil_sim.astro.frames import gcrs_to_itrs, rotate, rotate_back, rsw_axes
from dil_sim.astro.geodesy import geodetic_to_itrs, itrs_to_geodetic
from dil_sim.astro.trajectory import Trajectory
from dil_sim.astro.vectors import norm
from dil_sim.declarations.base import Metric
from dil_sim.engine.windows import Windows
from dil_sim.environment.ephemeris import Ephemeris
from dil_sim.environment.orbits import propagate
from dil_sim.environment.passes import find_above, terminal_position
from dil_sim.environment.targets import target_position
from dil_sim.errors import InputError
from dil_sim.inputs.errors import quoted, suggestion
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.frames import Frame, finite, frame, stacked
from dil_sim.simulation.study import RunContext, Study, StudyResult, by_name
from dil_sim.studies.beamforming.array import FLOOR_DB, SIDELOBE_REACH, SteeredArray
from dil_sim.studies.beamforming.settings import BeamformingSettings, Useful
from dil_sim.studies.shared.members import check_group, element_set_warnings, members_of
from dil_sim.studies.shared.relative_motion import RelativeMotion, time_columns

# fmt: off
METRICS = by_name(
    Metric("gain_peak_db", "Highest array gain",
           "Toward the aim point, relative to one element with the same total power"),
    Metric("gain_min_db", "Lowest array gain", "Toward the aim point"),
    Metric("gain_ideal_db", "Ideal array gain", "With no errors: 10 log N"),
    Metric("beam_width_min_deg", "Narrowest beamwidth", "Between half-power points, on any cut"),
    Metric("beam_width_max_deg", "Widest beamwidth",
           "180 deg if the beam ever has no half-power points"),
    Metric("sidelobe_max_db", "Highest sidelobe", "Near the beam, relative to its peak"),
    Metric("pointing_error_max_deg", "Largest beam pointing error", "Root mean square"),
    Metric("size_max_m", "Largest swarm radius", "From the swarm's centre, in the whole run"),
    Metric("in_view_s", "Time with the aim point in view", "Above `min_elevation`"),
    Metric("useful_share", "Time with a useful beam", "As a fraction of the time in view"),
    Metric("useful_life_orbits", "Useful life of the beam",
           "The time of the last useful sample before the beam first fails a limit"),
)
# fmt: on
_BOUNDS = {  # each limit's column, and +1 if it is an upper bound
    "gain_loss_max": ("gain_db", -1),
    "beam_width_min": ("beam_width_min_deg", -1),
    "beam_width_max": ("beam_width_max_deg", +1),
    "sidelobe_max": ("sidelobe_db", +1),
    "pointing_error_max": ("pointing_error_deg", +1),
}
_MAP_POINTS = 161


def _aim_itrs_m(mission: Mission, settings: BeamformingSettings) -> Array | None:
    if settings.aim is None:
        return None
    stations = {station.name: station for station in mission.spec.ground_stations}
    targets = {target.name: target for target in mission.spec.targets}
    if settings.aim in targets:
        return target_position(targets[settings.aim])
    if settings.aim in stations:
        return terminal_position(stations[settings.aim])
    message = f"There is no target or ground station {quoted(settings.aim)} to aim at."
    known = [*targets, *stations]
    fix = suggestion(settings.aim, known) if known else "Add it under 'targets'."
    raise InputError(message, fix, settings.where("aim"))


def check(mission: Mission, settings: BeamformingSettings) -> None:
    check_group(mission, settings)
    _aim_itrs_m(mission, settings)


def _in_view(chief: Trajectory, aim_m: Array | None, mask_rad: float) -> Windows:
    if aim_m is None:
        return Windows.of([(0.0, chief.end_s)])
    return find_above(Ephemeris(chief), *itrs_to_geodetic(aim_m[None]), np.array([mask_rad]))[0]


def _aim_rsw_m(chief: Trajectory, aim_m: Array | None, t_s: Array) -> Array:
    position_m, velocity_m_s = chief.state(t_s)
    to_itrs = gcrs_to_itrs(chief.start, t_s)
    if aim_m is None:
        aim_m = geodetic_to_itrs(*itrs_to_geodetic(rotate(to_itrs, position_m))[:2], 0.0)
    return rotate(rsw_axes(position_m, velocity_m_s), rotate_back(to_itrs, aim_m) - position_m)


def steered(rsw_m: Array, aim_rsw_m: Array, settings: BeamformingSettings) -> SteeredArray:
    """The array of members at `rsw_m` (members, 3) from the chief."""
    wavenumber_rad_m = math.tau * settings.frequency / LIGHT_SPEED_M_S
    unknown_m = np.hypot(settings.position_error, settings.baseline_error * norm(rsw_m))
    error_rad = np.hypot(settings.phase_error, wavenumber_rad_m * unknown_m)
    centre_m = rsw_m.mean(axis=0)
    return SteeredArray(rsw_m - centre_m, aim_rsw_m - centre_m, wavenumber_rad_m, error_rad)


def _beam_row(array: SteeredArray) -> dict[str, float]:
    widths_deg = np.degrees(array.beam_widths_rad())
    return {
        "range_km": float(norm(array.aim_m)) / 1e3,
        "size_m": float(norm(array.position_m).max()),
        "gain_db": array.gain_db,
        "beam_width_min_deg": widths_deg.min(),
        "beam_width_max_deg": widths_deg.max(),
        "sidelobe_db": array.sidelobe_db(),
        "pointing_error_deg": math.degrees(array.pointing_error_rad()),
    }


def _failures(beam: Frame, limits: dict[str, float]) -> dict[str, Any]:
    """Which samples break each limit that is set."""
    return {
        key: side * beam[column].to_numpy() > side * limits[column]
        for key, (column, side) in _BOUNDS.items()
        if column in limits
    }


def _beam_metrics(beam: Frame, failures: dict[str, Any]) -> dict[str, Any]:
    good = int(np.logical_and.accumulate(beam.useful.to_numpy()).sum())
    numbers = {
        "gain_peak_db": beam.gain_db.max(),
        "gain_min_db": beam.gain_db.min(),
        "beam_width_min_deg": beam.beam_width_min_deg.min(),
        "beam_width_max_deg": beam.beam_width_max_deg.max(),
        "sidelobe_max_db": beam.sidelobe_db[beam.sidelobe_db > FLOOR_DB].max(),
        "pointing_error_max_deg": beam.pointing_error_deg.max(),
        "useful_share": beam.useful.mean(),
        "useful_life_orbits": beam.elapsed_orbits[good - 1] if good else 0.0,
    }
    metrics = {name: finite(value) for name, value in numbers.items()}
    ended_by = [name for name, failed in failures.items() if failed[good : good + 1].any()]
    return {**metrics, "ended_by": ended_by}


def _pattern(array: SteeredArray, elapsed_orbits: float) -> Frame:
    """The level on a grid about the aim, in angles along the beam's narrow and wide axes."""
    reach = np.minimum(SIDELOBE_REACH * array.scales, 1.0)
    grid = np.stack(np.meshgrid(*[np.linspace(-1, 1, _MAP_POINTS)] * 2), axis=-1)
    sines = grid.reshape(-1, 2) * reach
    narrow_deg, wide_deg = np.degrees(np.arcsin(sines)).T
    level_db = 10 * np.log10(np.fmax(array.level(sines), 10 ** (FLOOR_DB / 10)))
    columns = {"narrow_deg": narrow_deg, "wide_deg": wide_deg, "level_db": level_db}
    return frame({"elapsed_orbits": elapsed_orbits, **columns})


def run(mission: Mission, settings: BeamformingSettings, context: RunContext) -> StudyResult:
    members = members_of(mission, settings)
    paths, period_s = propagate(mission, members), members[0].period_s
    motion, aim_m = RelativeMotion.of(paths), _aim_itrs_m(mission, settings)
    in_view = _in_view(paths[0], aim_m, settings.min_elevation).clipped(0.0, motion.end_s)
    ideal_db = 10 * math.log10(len(members))
    metrics: dict[str, Any] = dict.fromkeys(METRICS) | {
        "gain_ideal_db": ideal_db,
        "size_max_m": float(norm((motion.rsw_m - motion.rsw_m.mean(1, keepdims=True)).T).max()),
        "in_view_s": in_view.duration_s,
        "chief": members[0].name,
        "elements": len(members),
        "aim": settings.aim,
        "limits": _limits(settings.useful, ideal_db),
    }
    names = [member.name for member in members]
    tables = {"positions": motion.table(names, mission.start, period_s)}
    warnings = [] if "formation" in mission.studies else element_set_warnings(members)
    if len(t_s := in_view.spread(settings.samples)):
        places = zip(motion.at(t_s).T, _aim_rsw_m(paths[0], aim_m, t_s), strict=True)
        arrays = [steered(rsw_m, aim_rsw_m, settings) for rsw_m, aim_rsw_m in places]
        beam = frame(time_columns(mission.start, t_s, period_s)).join(frame(map(_beam_row, arrays)))
        failures = _failures(beam, metrics["limits"])
        beam["useful"] = ~np.any(list(failures.values()), axis=0)
        metrics |= _beam_metrics(beam, failures)
        patterns = [_pattern(arrays[k], t_s[k] / period_s) for k in (0, -1)]
        tables |= {"beam": beam, "patterns": stacked(patterns)}
    else:
        warnings.append(f"The swarm never sees {quoted(settings.aim)}, so it forms no beam.")
    return StudyResult(metrics, tables, warnings=warnings)


def _limits(useful: Useful, ideal_db: float) -> dict[str, float]:
    """The limits that are set, by the column that each bounds."""
    angles_rad = {
        "beam_width_min_deg": useful.beam_width_min,
        "beam_width_max_deg": useful.beam_width_max,
        "pointing_error_deg": useful.pointing_error_max,
    }
    limits = {name: math.degrees(angle) for name, angle in angles_rad.items() if angle}
    sidelobe = {} if useful.sidelobe_max is None else {"sidelobe_db": useful.sidelobe_max}
    return {"gain_db": ideal_db - useful.gain_loss_max, **limits, **sidelobe}


STUDY = Study(BeamformingSettings, METRICS, run, check)
