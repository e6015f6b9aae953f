"""The files that a run leaves for people to read."""

import json
from pathlib import Path
from typing import Any

from dil_sim.presentation.canvas import drawn, picture
from dil_sim.presentation.forks import on_two_cores
from dil_sim.presentation.sections import Chart
from dil_sim.report import overview
from dil_sim.report.chapters import sections
from dil_sim.report.figures import section_charts, timeline_charts
from dil_sim.report.render.html import compile_templates, png_address, render_bytes, with_pictures
from dil_sim.report.run import Run
from dil_sim.report.scene.data import scene_data
from dil_sim.report.timeline.data import compressed, packed_timelines, with_timelines
from dil_sim.report.verdict import verdict
from dil_sim.results.result_set import PAGE, ResultSet
from dil_sim.wording import mode_label, percent

PICTURE = "timeline.png"
_MOST_PAGE_BYTES = 14_000_000  # small enough to send by mail
_MOST_SCENES = 3


def write_pack(results: ResultSet, folder: Path, satellite: str | None = None) -> None:
    """Write report.html and timeline.png. `satellite` is shown first, in place of the worst."""
    for name, content in pack_files(results, satellite).items():
        (folder / name).write_bytes(content)


def pack_files(
    results: ResultSet, satellite: str | None = None, two_cores: bool = False
) -> dict[str, bytes]:
    """The contents of those files, by name."""
    run = Run(results, satellite)
    chapters = sections(run)
    charts = [timeline_charts(run)[0], *section_charts(chapters)]
    # The largest first, so that neither core is left with one at the end.
    charts[1:] = sorted(charts[1:], key=lambda chart: -chart.size_in[1])
    pngs = on_two_cores(_png, charts) if two_cores else list(map(_png, charts))
    page = render_bytes(
        "report.html",
        **first_screen(run),
        sections=with_pictures(chapters, dict(zip(map(id, charts), pngs, strict=True))),
        still=png_address(pngs[0]),
    )
    views = packed_views(run, _MOST_PAGE_BYTES - len(page))
    return {PAGE: with_timelines(page, results.summary["start"], views), PICTURE: pngs[0]}


def load_templates() -> None:
    """Compile the page's templates, which otherwise waits until it is made."""
    compile_templates("report.html", "base.html", "blocks.html", "parts.html")


def _png(chart: Chart) -> bytes:
    return picture(drawn(chart))


def packed_views(run: Run, room_bytes: int = _MOST_PAGE_BYTES) -> list[dict[str, str]]:
    """What `mountTimeline` takes: a fleet's view, then each satellite's, a few with a `scene`."""
    scenes: list[dict[str, str]] = []
    for name in run.lead_first[:_MOST_SCENES]:
        data = scene_data(run, name)
        scene = {"scene": compressed(data)} if "frames" in data else {"no_scene": data["notes"][0]}
        if (size_bytes := len(json.dumps(scene))) > room_bytes / 10 and scenes:
            break
        scenes.append(scene)
        room_bytes -= size_bytes
    views = packed_timelines(run, room_bytes)
    for view, scene in zip(views[run.is_fleet :], scenes, strict=False):
        view |= scene
    return views


def first_screen(run: Run) -> dict[str, Any]:
    summary, colours = run.summary, run.colours
    return {
        "title": summary["mission"],
        "description": summary["description"],
        "scope": overview.scope(summary),
        "verdict": verdict(summary),
        "margins": overview.margins(summary),
        "requirements": overview.requirements_table(summary),
        "checks": overview.checks_table(summary),
        "studies": run.studies,
        "flags": list(overview.flags(summary)),
        "modes": [
            {
                "label": mode_label(mode),
                "colour": colours[mode],
                "fraction": fraction,
                "text": percent(fraction),
            }
            for mode, fraction in overview.mode_shares(summary).items()
        ],
    }
