"""Sections as one offline page, for the commands that have no timeline to show."""

from collections.abc import Sequence
from pathlib import Path

from dil_sim.presentation.sections import Section
from dil_sim.report.render.html import render
from dil_sim.results.result_set import PAGE


def write_page(title: str, sections: Sequence[Section], folder: Path, name: str = PAGE) -> None:
    """Write the page into `folder`, which should be a staged one."""
    page = render("sections.html", title=title, sections=sections)
    (folder / name).write_text(page, encoding="utf-8", errors="replace")
