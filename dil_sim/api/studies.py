"""The commands `lifetime` and `phase`, which run a standalone study."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dil_sim.api.request import Reply, Request, carry_out
from dil_sim.errors import InputError, Where

if TYPE_CHECKING:
    from dil_sim.inputs.schema.mission import Mission
    from dil_sim.presentation.sections import Section
    from dil_sim.results.result_set import ResultSet
    from dil_sim.results.store import ResultStore
    from dil_sim.simulation.simulate import Options
    from dil_sim.simulation.study import StudyResult

_PHASED = "phased.yaml"


def lifetime(
    request: Request,
    pointing: str | None,
    min_lifetime: str | None,
    operations: str | None,
    disposal_limit: str | None,
    horizon: str | None,
) -> Reply:
    """Predict re-entry, and check the disposal limits."""
    from dil_sim.studies.lifetime.analysis import find_lifetimes

    def analyse(files: ResultStore, options: Options) -> StudyResult:
        return find_lifetimes(mission, settings, options.tracker)

    mission = request.load()
    limits = {"min_lifetime": min_lifetime, "disposal_limit": disposal_limit, "horizon": horizon}
    settings = _settings(mission, "lifetime", pointing=pointing, operations=operations, **limits)
    return _standalone(request, mission, "lifetime", analyse, {})


def phase(
    request: Request,
    deadline: str | None,
    satellites: int | None,
    fly: bool | None,
    plane_angle: str | None,
    altitude_difference: str | None,
) -> Reply:
    """Plan a drag schedule, and fly it unless `fly` or the mission says not to."""
    from dil_sim.inputs.schema.base import validate
    from dil_sim.studies.phasing.analysis import campaign_result
    from dil_sim.studies.phasing.campaign import run_campaigns
    from dil_sim.studies.phasing.clusters import default_satellites
    from dil_sim.studies.phasing.commands import phased_yaml
    from dil_sim.studies.phasing.settings import PlaneChange

    def analyse(files: ResultStore, options: Options) -> StudyResult:
        campaigns = run_campaigns(mission, settings, options.tracker)
        if files.directory and any(campaign.plan for campaign in campaigns):
            files.write(_PHASED, phased_yaml(mission, settings, campaigns).encode("utf-8"))
        return campaign_result(mission, settings, campaigns)

    mission = request.load()
    settings = _settings(mission, "phasing", deadline=deadline, satellites=satellites, fly=fly)
    if "fly" not in settings.model_fields_set:
        settings = settings.model_copy(update={"fly": True})
    if plane_angle:
        written = {"angle": plane_angle, "altitude_difference": altitude_difference}
        change = validate(PlaneChange, written, Where("--plane-angle, --altitude-difference"))
        settings = settings.model_copy(update={"planes": (change,)})
    elif altitude_difference:
        fix = "Add --plane-angle '90 deg'."
        raise InputError("There is no plane to turn.", fix, Where("--altitude-difference"))
    if settings.satellites is None:
        settings = settings.model_copy(update={"satellites": default_satellites(mission, settings)})
    hints = {_PHASED: "For its cost in power and payload time: dil-sim run"}
    return _standalone(request, mission, "phasing", analyse, hints)


def _settings(mission: Mission, name: str, **given: object) -> Any:
    """The mission's settings for a study, or the defaults, under the options that were given."""
    from dil_sim.inputs.schema.base import validate
    from dil_sim.studies.registry import study

    model = study(name).settings
    settings = mission.studies.get(name) or validate(model, {})
    for key, value in given.items():
        if value is not None:
            checked = validate(model, {key: value}, Where(f"--{key.replace('_', '-')}"))
            settings = settings.model_copy(update={key: getattr(checked, key)})
    return settings


def _standalone(
    request: Request,
    mission: Mission,
    name: str,
    analyse: Callable[[ResultStore, Options], StudyResult],
    hints: Mapping[str, str],
) -> Reply:
    """Run a study, and reply with its `ResultSet` as the value.

    `hints` names each file that `analyse` may write, with the words that point the user to it.
    """
    from dil_sim.checks.findings import drag_area_warnings
    from dil_sim.results.result_set import PAGE
    from dil_sim.simulation.run import json_bytes
    from dil_sim.studies.standalone import standalone_results

    def work(files: ResultStore, options: Options) -> ResultSet:
        found = analyse(files, options)
        warnings = [*drag_area_warnings(mission), *found.warnings]
        results = standalone_results(mission, name, replace(found, warnings=warnings))
        for path, content in results.files.held.items():
            if path.endswith(".parquet"):
                files.write(path.rpartition("/")[2], content)
        files.write(f"{name}.json", json_bytes(results.summary))
        return results

    def report(results: ResultSet, folder: Path) -> None:
        write_study_page(name, results, folder)

    def show() -> None:
        from dil_sim.report.render.terminal import print_files, print_sections

        print_sections([_section(name, results)], _warnings(results))
        print_files(directory, {PAGE: "Report:", **hints})

    directory = request.folder(f"{mission.name}-{name}")
    results = carry_out(request, mission, directory, [f"{name}.json", PAGE, *hints], work, report)
    return Reply(results.summary, show, results.summary["passed"], results)


def write_study_page(name: str, results: ResultSet, folder: Path) -> None:
    """Write a standalone study's report.html."""
    from dil_sim.report.render.sections_page import write_page

    section = _section(name, results)
    section = replace(section, blocks=[*_warnings(results), *section.blocks])
    write_page(results.summary["mission"], [section], folder)


def _section(name: str, results: ResultSet) -> Section:
    """The study's own section, followed by its requirements."""
    from dil_sim.report.overview import requirements_table
    from dil_sim.studies.registry import section

    own, judged = section(name, results), requirements_table(results.summary)
    return replace(own, blocks=[*own.blocks, judged]) if judged.rows else own


def _warnings(results: ResultSet) -> list[str]:
    return [f"Warning: {warning}" for warning in results.summary["warnings"]]
