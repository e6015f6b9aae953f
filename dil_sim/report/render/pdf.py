"""The report as a PDF, laid out by ReportLab."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from reportlab.graphics.shapes import Drawing, Rect
from reportlab.lib.colors import toColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.platypus import Flowable, KeepTogether

from dil_sim import wording as n
from dil_sim.presentation import style
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.presentation.tables import APPENDIX_ROWS, MOST_PRINTED_ROWS, lined_up, shortened
from dil_sim.report import overview
from dil_sim.report.chapters import sections
from dil_sim.report.figures import timeline_charts
from dil_sim.report.modes import mode_colours
from dil_sim.report.render import pdf_layout as layout
from dil_sim.report.render.pdf_layout import BOLD, heading, text, together
from dil_sim.report.run import Run
from dil_sim.report.verdict import verdict
from dil_sim.results.summary_format import Summary
from dil_sim.wording import mode_label

_MOST_CARDS = 6  # in a row: any narrower, and their values would break across lines


def write_pdf(run: Run, path: Path) -> None:
    story = list(_first_page(run))
    for section in with_appendix([Section("Timeline", "", timeline_charts(run)), *sections(run)]):
        story += section_flowables(section)
    mission, maker = n.clipped(run.summary["mission"], 80), f"dil-sim {run.summary['version']}"
    layout.write_pages(path, story, mission, maker)


def with_appendix(chapters: list[Section]) -> Iterator[Section]:
    def is_long(block: object) -> bool:
        return isinstance(block, Table) and len(block.rows) > APPENDIX_ROWS

    for section in chapters:
        yield replace(section, blocks=[block for block in section.blocks if not is_long(block)])
    if long := [block for section in chapters for block in section.blocks if is_long(block)]:
        yield Section("Appendix", "", long)


def section_flowables(section: Section) -> Iterator[Flowable]:
    """Its title and headline stay on the same page as the start of its first block."""
    lead = [heading(section.title, 14), text(section.headline, 9.5)]
    for block in section.blocks or [""]:
        if isinstance(block, Table):
            yield from together(lead + layout.table(lined_up(shortened(block, MOST_PRINTED_ROWS))))
        elif isinstance(block, Chart):
            yield KeepTogether(lead + layout.chart(block))
        else:
            yield from together([*lead, text(block)])
        lead = []


def _first_page(run: Run) -> Iterator[Flowable]:
    summary, found = run.summary, verdict(run.summary)
    yield heading(summary["mission"], 22)
    for line in filter(None, [summary["description"], overview.scope(summary)]):
        yield text(line, 9.5, colour=style.MUTED)
    answer = text(f"{found.answer}.", 14, BOLD, style.GRADES[found.grade])
    yield _cards([[answer, text(found.limit, 10.5)]], [found.grade])
    margins = overview.margins(summary)
    grades = ["bad" if margin.grade == "bad" else "none" for margin in margins]
    each = math.ceil(len(margins) / math.ceil(len(margins) / _MOST_CARDS))
    for row in (slice(first, first + each) for first in range(0, len(margins), each)):
        yield _cards(list(map(_margin, margins[row])), grades[row])
    if (checks := overview.checks_table(summary)).rows:
        yield from together(layout.table(shortened(checks, MOST_PRINTED_ROWS)))
    elif checks.note:
        yield text(checks.note, 8.5, colour=style.MUTED)
    for study in run.studies:
        yield text(f"{study.title}: {study.headline}")
    if summary["requirements"]:
        yield from together(layout.table(overview.requirements_table(summary)))
    yield from _modes(summary)
    for flag in overview.flags(summary):
        yield text(f"Warning: {flag}", 8.5, colour=style.GRADES["warn"])


def _cards(cards: list[list[Flowable]], grades: list[str]) -> Flowable:
    """Boxes side by side, each tinted for its grade, with their lines level."""
    rules = [
        layout.whole("COLBACKGROUNDS", [style.TINTS[grade] for grade in grades]),
        layout.whole("LINEAFTER", 6, "white"),
        *layout.padding(11, 1),
        ("TOPPADDING", (0, 0), (-1, 0), 8),
        ("BOTTOMPADDING", (0, -1), (-1, -1), 8),
    ]
    rows, widths = list(zip(*cards, strict=True)), [layout.WIDTH / len(cards)] * len(cards)
    return layout.grid(rows, widths, *rules, spaceBefore=10, spaceAfter=6)


def _margin(margin: overview.Margin) -> list[Flowable]:
    figure = text(margin.text, 15, BOLD, style.GRADES[margin.grade])
    return [text(margin.label, 8.5, BOLD), figure, text(margin.basis, 7.5, colour=style.MUTED)]


def _modes(summary: Summary) -> Iterator[Flowable]:
    colours, rows = mode_colours(summary), []
    for mode, fraction in overview.mode_shares(summary).items():
        bar = Drawing(280, 10)
        for length, colour in ((280, style.WASH), (max(280 * fraction, 1), colours[mode])):
            bar.add(Rect(0, 0, length, 9, fillColor=toColor(colour), strokeColor=None))
        percent = text(n.percent(fraction), 8, alignment=TA_RIGHT)
        rows.append([text(n.clipped(mode_label(mode), 22), 8), bar, percent])
    if rows:
        bars = layout.grid(rows, [120, 280, 45], *layout.padding(0, 1), spaceAfter=8)
        yield from together([heading("Time in each mode"), bars])
