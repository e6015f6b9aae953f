"""Standalone studies: those that need no day in the life, and so can be run by themselves."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, cast

from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.requirements import judge, utc_text
from dil_sim.results.result_set import ResultSet
from dil_sim.results.store import ResultStore
from dil_sim.results.summary_format import Judged, Summary
from dil_sim.results.tables import FORMAT
from dil_sim.simulation.run import json_bytes, save_study
from dil_sim.simulation.study import StudyResult

_DETAILS = "details.json"


def details_file(details: Mapping[str, Any]) -> dict[str, bytes]:
    """What a study says beyond its metrics, as one of its `files`. It must hold `passed`."""
    return {_DETAILS: json_bytes(details)}


def read_details(results: ResultSet, name: str) -> dict[str, Any]:
    """What `details_file` saved for a study."""
    details: dict[str, Any] = json.loads(results.files.read(f"studies/{name}/{_DETAILS}"))
    return details


def judge_standalone(
    mission: Mission, name: str, metrics: Mapping[str, Any], warnings: Sequence[str], **details: Any
) -> Judged:
    """A standalone study's summary, judged by the requirements that name only its metrics.

    `details` are added to it. If their `passed` is false, the study has missed a limit of its own.
    """
    prefix = f"studies.{name}."
    own = {prefix + metric: value for metric, value in metrics.items()}
    requirements = [
        judge(each, [], own, mission.start)
        for each in mission.requirements
        if all(atom.name.startswith(prefix) for atom in each.atoms())
    ]
    summary = {
        "format": FORMAT,
        "mission": mission.name,
        "start": utc_text(mission.start),
        **details,
        "passed": details.get("passed", True) and all(each["passed"] for each in requirements),
        "requirements": requirements,
        "warnings": list(warnings),
        "studies": {name: dict(metrics)},
    }
    return cast(Judged, summary)


def standalone_results(mission: Mission, name: str, result: StudyResult) -> ResultSet:
    """A standalone study's results in memory, laid out as they are within a run."""
    files, details = ResultStore(), json.loads(result.files[_DETAILS])
    save_study(files, name, result)
    summary = judge_standalone(mission, name, result.metrics, result.warnings, **details)
    return ResultSet(files, cast(Summary, summary))


def open_standalone(directory: Path, name: str) -> ResultSet:
    """What `dil-sim lifetime` or `phase` saved, in memory again. Its summary has its details."""
    files, content = ResultStore(), (directory / f"{name}.json").read_bytes()
    files.write(f"studies/{name}/{_DETAILS}", content)
    for table in directory.glob("*.parquet"):
        files.write(f"studies/{name}/{table.name}", table.read_bytes())
    return ResultSet(files, json.loads(content))
