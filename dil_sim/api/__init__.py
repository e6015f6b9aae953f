"""Every command, as a function.

This module has the functions that `dil_sim` exports. The modules beside it have the commands
behind them, which return a `Reply` that the command line can print. Each imports what it needs
when it is called, so that `--help` loads nothing numeric and no command pays for another.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dil_sim.api import reviews, runs, studies, trades
from dil_sim.api import telemetry as _telemetry
from dil_sim.api.request import MissionSource, Request
from dil_sim.api.results import Results as Results
from dil_sim.api.results import StandaloneResults

if TYPE_CHECKING:
    import pandas as pd

    from dil_sim.spacecraft.custom import SubsystemProcess


def run(
    mission: MissionSource,
    output: str | Path | None = None,
    *,
    swap: Mapping[str, str] | None = None,
    set: Mapping[str, Any] | None = None,
    catalog: Sequence[str | Path] = (),
    report: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    subsystems: Mapping[str, SubsystemProcess] | None = None,
) -> Results:
    """Run a mission: a path, a bundled name, or a mapping laid out as a mission file is.

    The options are those of `dil-sim run`. With no `output` folder, nothing is written and the
    results stay in memory. `subsystems` adds your own processes to every satellite. Bad input
    raises `InputError`.
    """
    request = Request(mission, output, swap, set, catalog, report, jobs, scheduler)
    return Results(runs.run(request, subsystems).value)


def sweep(
    mission: MissionSource,
    vary: Mapping[str, Any],
    output: str | Path | None = None,
    *,
    samples: int | None = None,
    seed: int = 0,
    metrics: Sequence[str] = (),
    study: str | None = None,
    same_orbit: bool = False,
    swap: Mapping[str, str] | None = None,
    set: Mapping[str, Any] | None = None,
    catalog: Sequence[str | Path] = (),
    report: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """Run a grid of cases or a Monte Carlo study, and return a row for each case.

    `vary` maps slots and paths to lists of values, or to text as `dil-sim sweep --vary` takes it.
    The other options are that command's too. The frame's `attrs["summary"]` is summary.json.
    """
    request = Request(mission, output, swap, set, catalog, report, jobs, scheduler)
    return trades.sweep(request, vary, samples, seed, metrics, study, same_orbit).value


def size(
    mission: MissionSource,
    vary: Mapping[str, Any],
    output: str | Path | None = None,
    *,
    minimize: str | None = None,
    metrics: Sequence[str] = (),
    same_orbit: bool = False,
    swap: Mapping[str, str] | None = None,
    set: Mapping[str, Any] | None = None,
    catalog: Sequence[str | Path] = (),
    report: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """Find one input's limit, or the best combination that closes, as `dil-sim size` does.

    Returns a row for each case that was run. The answer is in the frame's `attrs["summary"]`:
    `limits` for one range, and else `best` and `front`; or `nearest`, if nothing closes.
    """
    request = Request(mission, output, swap, set, catalog, report, jobs, scheduler)
    return trades.size(request, vary, minimize, metrics, same_orbit).value


def worst_day(
    mission: MissionSource,
    output: str | Path | None = None,
    *,
    life: str | None = None,
    step: str | None = None,
    nodes: int = 1,
    metrics: Sequence[str] = (),
    swap: Mapping[str, str] | None = None,
    set: Mapping[str, Any] | None = None,
    catalog: Sequence[str | Path] = (),
    report: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """Search for the worst days, as `dil-sim worst-day` does, and return a row for each day run.

    The frame's `attrs["summary"]["worst"]` has the worst day for power, and that for data.
    """
    request = Request(mission, output, swap, set, catalog, report, jobs, scheduler)
    return trades.worst_day(request, life, step, nodes, metrics).value


def review(
    mission: MissionSource,
    phase: str,
    output: str | Path | None = None,
    *,
    life: str | None = None,
    rules: str | Path | None = None,
    failures: bool = False,
    swap: Mapping[str, str] | None = None,
    set: Mapping[str, Any] | None = None,
    catalog: Sequence[str | Path] = (),
    report: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> dict[str, Any]:
    """Review a design for "srr", "pdr" or "cdr", as `dil-sim review` does.

    Returns its summary.json, with `passed`, `rules` and `cases`. With an `output` folder, the pack
    and the cases' missions are written there.
    """
    request = Request(mission, output, swap, set, catalog, report, jobs, scheduler)
    return dict(reviews.review(request, phase, life, rules, failures).value)


def lifetime(
    mission: MissionSource,
    output: str | Path | None = None,
    *,
    pointing: str | None = None,
    min_lifetime: str | None = None,
    operations: str | None = None,
    disposal_limit: str | None = None,
    horizon: str | None = None,
    swap: Mapping[str, str] | None = None,
    set: Mapping[str, Any] | None = None,
    catalog: Sequence[str | Path] = (),
) -> StandaloneResults:
    """Predict re-entry and check the disposal limits, as `dil-sim lifetime` does.

    A keyword that is left out keeps the mission's own setting, under `studies.lifetime`. The
    tables are "decay" and "solar_flux".
    """
    request = Request(mission, output, swap, set, catalog)
    reply = studies.lifetime(request, pointing, min_lifetime, operations, disposal_limit, horizon)
    return StandaloneResults(reply.value)


def phase(
    mission: MissionSource,
    output: str | Path | None = None,
    *,
    deadline: str | None = None,
    satellites: int | None = None,
    fly: bool | None = None,
    plane_angle: str | None = None,
    altitude_difference: str | None = None,
    swap: Mapping[str, str] | None = None,
    set: Mapping[str, Any] | None = None,
    catalog: Sequence[str | Path] = (),
) -> StandaloneResults:
    """Plan and fly a drag schedule that spreads a cluster, as `dil-sim phase` does.

    A keyword that is left out keeps the mission's own setting, under `studies.phasing`.
    `fly=False` is `--no-fly`. The table is "phases".
    """
    request = Request(mission, output, swap, set, catalog)
    reply = studies.phase(request, deadline, satellites, fly, plane_angle, altitude_difference)
    return StandaloneResults(reply.value)


def compare(
    results: Results | str | Path,
    telemetry: str | Path,
    output: str | Path | None = None,
    *,
    satellite: str | None = None,
    columns: Mapping[str, str] | None = None,
    align: str | None = None,
    current_offset: str | None = None,
) -> dict[str, Any]:
    """Compare a run, or its folder, with telemetry, and return what `compare --json` prints.

    The errors are under "channels". With an `output` folder, the page is written there.
    """
    run = results._results if isinstance(results, Results) else Path(results)
    folder = None if output is None else Path(output)
    reading = satellite, columns or {}, align, current_offset
    return dict(_telemetry.compare(run, Path(telemetry), folder, *reading).value)


def calibrate(
    mission: MissionSource,
    telemetry: str | Path | Sequence[str | Path],
    vary: Mapping[str, str],
    output: str | Path | None = None,
    *,
    channels: Sequence[str] = (),
    satellite: str | None = None,
    columns: Mapping[str, str] | None = None,
    align: str | None = None,
    current_offset: str | None = None,
    swap: Mapping[str, str] | None = None,
    set: Mapping[str, Any] | None = None,
    catalog: Sequence[str | Path] = (),
    report: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> dict[str, Any]:
    """Fit inputs to telemetry, as `dil-sim calibrate` does, and return its summary.json.

    `vary` maps paths to ranges, as in "0.5 W..2 W". The summary's "set" can be passed to `run`.
    """
    request = Request(mission, output, swap, set, catalog, report, jobs, scheduler)
    files = [telemetry] if isinstance(telemetry, str | Path) else telemetry
    reading = satellite, columns or {}, align, current_offset
    return dict(_telemetry.calibrate(request, files, vary, channels, *reading).value)


def load_results(directory: str | Path) -> Results:
    """Read back the results that a run wrote."""
    from dil_sim.results.result_set import ResultSet

    return Results(ResultSet.open(Path(directory)))
