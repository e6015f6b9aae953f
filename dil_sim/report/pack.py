"""The files that a run leaves for people to read."""

import json
from pathlib import Path
from typing import Any

from dil_sim.presentation.canvas import drawn, picture
from dil_sim.report import overview
from dil_sim.report.chapters import sections
from dil_sim.report.figures import timeline_charts
from dil_sim.report.render.html import png_address, render
from dil_sim.report.run import Run
from dil_sim.report.scene.data import scene_data
from dil_sim.report.timeline.data import compressed, packed_timelines, with_timelines
from dil_sim.report.verdict import verdict
from dil_sim.results.result_set import ResultSet
from dil_sim.wording import mode_label, percent

PAGE, PICTURE = "report.html", "timeline.png"
_MOST_PAGE_BYTES = 14_000_000  # small enough to send by mail
_MOST_SCENES = 3


def write_pack(results: ResultSet, folder: Path, satellite: str | None = None) -> None:
    """Write report.html and timeline.png. `satellite` is shown first, in place of the worst."""
    run = Run(results, satellite)
    still = picture(drawn(timeline_charts(run)[0]))
    page = render(
        "report.html",
        **first_screen(run),
        sections=sections(run),
        still=png_address(still),
    )
    room_bytes = _MOST_PAGE_BYTES - len(page.encode("utf-8", "replace"))
    page = with_timelines(page, results.summary["start"], packed_views(run, room_bytes))
    (folder / PAGE).write_text(page, encoding="utf-8", errors="replace")
    (folder / PICTURE).write_bytes(still)


def packed_views(run: Run, room_bytes: int = _MOST_PAGE_BYTES) -> list[dict[str, str]]:
    """What `mountTimeline` takes: a fleet's view, then each satellite's, a few with a `scene`."""
    scenes: list[str] = []
    for name in run.lead_first[:_MOST_SCENES]:
        scene = compressed(scene_data(run, name))
        if scenes and len(scene) > room_bytes / 10:
            break
        scenes.append(scene)
        room_bytes -= len(json.dumps({"scene": scene}))
    views = packed_timelines(run, room_bytes)
    for view, scene in zip(views[run.is_fleet :], scenes, strict=False):
        view["scene"] = scene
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
                "share": share,
                "text": percent(share),
            }
            for mode, share in overview.mode_shares(summary).items()
        ],
    }
