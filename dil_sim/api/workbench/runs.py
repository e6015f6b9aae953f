"""Running the mission that is being edited, and writing its report and its review."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from dil_sim.api import reviews, runs
from dil_sim.api.request import Request, default_folder
from dil_sim.api.workbench.files import draft_of, unread_links
from dil_sim.api.workbench.problems import Json, described
from dil_sim.environment.geometry import Memo
from dil_sim.errors import InputError, Where
from dil_sim.inputs.catalog.library import confined
from dil_sim.inputs.formats.confinement import is_inside, watching
from dil_sim.inputs.mission.templates import template_files
from dil_sim.report import glance
from dil_sim.results.result_set import PAGE
from dil_sim.results.store import ResultStore
from dil_sim.simulation.progress import Progress
from dil_sim.simulation.run import run_mission
from dil_sim.simulation.simulate import Options
from dil_sim.studies.missions import open_mission
from dil_sim.studies.registry import studies_of

Advance = Callable[[str, float], None]
"""Is told a stage and the fraction of it that is done. It may raise, to stop the run."""

ORBITS = Memo(4)
_MOST_TIMELINE_ROWS = 1_000_000  # they are held in memory


def assess(
    folder: Path, advance: Advance, name: str, text: str, baseline: Mapping[str, Any] | None = None
) -> Iterator[Json]:
    """Run a mission. Yields its verdict and margins, then its timeline and its 3D scene.

    `baseline` is the `values` of an earlier result, to show the changes from. The `inputs` that
    come with a result or with problems are for `files.changes_on_disk`.
    """
    draft = draft_of(folder, name, text)
    with confined(folder), watching() as inputs:
        try:
            mission = open_mission(draft)
            rows = len(mission.satellites) * mission.duration_s / mission.spec.output_step
            options = options_for(advance, timelines=rows <= _MOST_TIMELINE_ROWS)
            results = run_mission(mission, ResultStore(), options, studies_of(mission))
        except InputError as error:
            yield {"problems": described(error.problems, draft.path, text), "inputs": inputs}
            return
    yield {
        "result": glance.first_screen(results.summary, baseline or {}),
        "warnings": described(mission.warnings, draft.path, text),
        "caveats": described(unread_links(folder)),
        "inputs": inputs,
    }
    advance("", 1.0)
    yield {"views": glance.views(results) if options.timelines else None}


def options_for(advance: Advance, timelines: bool) -> Options:
    """How to run one edit: in this process, with the orbits of earlier edits at hand."""

    def tracker(stage: str, total: float) -> Progress:
        done = 0.0

        def progress(amount: float) -> None:
            nonlocal done
            done += amount
            advance(stage, done / (total or 1))

        advance(stage, 0.0)
        return progress

    return Options(tracker=tracker, timelines=timelines, shared=ORBITS)


def warm_up(folder: Path, advance: Advance) -> Iterator[Json]:
    """Run a few minutes of a template, so that the first edit waits for no import."""
    mission = open_mission(template_files()["3U"], changes={"duration": "10 min"})
    results = run_mission(mission, ResultStore(), Options(), {})
    yield {"result": glance.first_screen(results.summary, {})}
    advance("", 1.0)
    yield {"views": glance.views(results)}


def report(folder: Path, advance: Advance, name: str, text: str) -> Iterator[Json]:
    """Write what `dil-sim run` writes, where it would, and yield the page's path in the folder."""
    with confined(folder):
        request = _request(folder, name, text, "")
        runs.run(request)
    yield _written(folder, request)


def review(
    folder: Path, advance: Advance, name: str, text: str, phase: str, life: str | None
) -> Iterator[Json]:
    """Write what `dil-sim review` writes, where it would, and yield the page's path."""
    with confined(folder):
        request = _request(folder, name, text, f"-{phase}")
        reviews.review(request, phase, life)
    yield _written(folder, request)


def _request(folder: Path, name: str, text: str, suffix: str) -> Request:
    draft = draft_of(folder, name, text)
    output = default_folder(open_mission(draft).name + suffix)
    if not is_inside(folder / output, folder):
        message = "This is a link that leads outside the mission's folder."
        raise InputError(message, "Make it a folder.", Where(str(output)))
    return Request(draft, folder / output, jobs=1)


def _written(folder: Path, request: Request) -> Json:
    return {"page": Path(request.output or "", PAGE).relative_to(folder).as_posix()}
