"""The pack of a review: one list of sections, as a page, a PDF and a workbook."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from operator import call
from pathlib import Path

from dil_sim import wording as n
from dil_sim.astro.constants import YEAR_S
from dil_sim.presentation.charts import Figure
from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.report.chapters import data, hardware, links, power, thermal
from dil_sim.report.review import budgets
from dil_sim.report.review.matrix import actions_section, cases_section, conditions, matrix
from dil_sim.report.run import Run
from dil_sim.results.result_set import PAGE, ResultSet
from dil_sim.simulation.simulate import Options
from dil_sim.studies import registry
from dil_sim.trades.review.compliance import CaseRun
from dil_sim.trades.review.metrics import review_metric
from dil_sim.trades.review.outcome import Review

_DPI = 130
_DATA, _LINKS, _TIMELINES = "Data and contacts", "Links", "Timelines"
_MOST_TIMELINES = 12
Chapter = Callable[[Run], Section | None]


def pack_sections(review: Review, options: Options) -> list[Section]:
    """Every section, with its charts drawn. Workers draw them side by side, once for all forms."""
    jobs = list(_drawn_jobs(review))
    advance, found = options.tracker("Drawing the pack", len(jobs)), dict[str, Section]()
    for section in options.runner.map(call, jobs):
        advance(1)
        if section and (earlier := found.setdefault(section.title, section)) is not section:
            found[section.title] = replace(earlier, blocks=[*earlier.blocks, *section.blocks])
    for title, table in ((_DATA, budgets.contacts), (_LINKS, budgets.transmitters)):
        if own := found.get(title):
            found[title] = replace(own, blocks=[*own.blocks, table(review)])
    sections = [
        Section("Compliance matrix", review.headline, [matrix(review)]),
        *(actions_section(review), cases_section(review), budgets.mass_section(review)),
        *found.values(),
        *(budgets.findings_section(review), budgets.assumptions_section(review)),
    ]
    if nominal := review.cases.runs[0].flight.results:
        sources = [b for b in hardware.assumptions(Run(nominal)).blocks if _titled(b, "Source")]
        sections.append(
            Section("Sources", "Where the values of parts and stations come from.", sources)
        )
    return [each for each in sections if each]


def _titled(block: Block, *starts: str) -> bool:
    return isinstance(block, Table) and block.title.startswith(starts)


def _drawn_jobs(review: Review) -> Iterator[Callable[[], Section | None]]:
    flown = {run.name: run for run in review.cases.runs if run.flight.results}

    def job(chapter: Chapter, title: str, *names: str) -> Iterator[Callable[[], Section | None]]:
        for run in [flown[name] for name in names if name in flown][:1]:
            assert run.flight.results
            instead = _brown_out(run) if chapter in (_power, _safe_power) else None
            yield partial(_chapter, chapter, run.flight.results, title, run.name, instead)

    yield partial(_with_pictures, budgets.generation_section(review))
    yield from job(_power, "Power budget", "worst_power", "nominal")
    yield from job(_safe_power, "Power while tumbling", "tumbling")
    yield from job(_data, _DATA, "worst_data", "nominal")
    sending = [
        k
        for k in ("worst_data", "nominal")
        if k in flown and flown[k].flight.shared["fleet.data_downlinked_bytes"]
    ]
    sending.sort(key=lambda k: flown[k].flight.shared["fleet.link_margin_min_db"] or 0.0)
    yield from job(_links, _LINKS, *sending, "nominal")
    yield from job(_temperatures, "Hot case", "hot")
    yield from job(_temperatures, "Cold case", "cold")
    if decay := review.cases.design.decay:
        yield partial(_decay, decay)
    for run in _driving(review, flown)[:_MOST_TIMELINES]:
        assert run.flight.results
        yield partial(_timeline, run.flight.results, run.name, f"{run.name}: {conditions(run)}.")


def _driving(review: Review, flown: dict[str, CaseRun]) -> list[CaseRun]:
    """The runs that drive a rule or that fail, and always the two that test survival."""
    names = {line.worst.run.name for line in review.lines if line.worst} | {"tumbling", "first_day"}
    return [run for name, run in flown.items() if name in names or review.unmet(run)]


def _brown_out(run: CaseRun) -> str | None:
    """In place of the run's own headline, whose margin leaves out the load that is stopped."""
    dark = [own for own in run.flight.metrics.values() if own["brown_out_s"]]
    if not dark:
        return None
    longest = n.duration(max(own["brown_out_s"] or 0.0 for own in dark))
    margin = review_metric("power_margin").text(min(own["power_margin"] or 0.0 for own in dark))
    return (
        f"The battery empties, and the loads are off for {longest}, so the tables understate "
        f"them. With the whole load counted, the power margin is {margin}."
    )


def _chapter(
    chapter: Chapter, results: ResultSet, title: str, case: str, headline: str | None
) -> Section | None:
    run = Run(results)
    if not (run.examples and (section := chapter(run))):
        return None
    headline = f"In the case {case}. {headline or section.headline}"
    return _with_pictures(Section(title, headline, section.blocks))


def _only(section: Section | None, *kept: str) -> Section | None:
    """A chapter of a run's report, with only the charts and tables whose names start so."""
    if section is None:
        return None
    charts = [b for b in section.blocks if isinstance(b, Chart) and b.name in kept]
    return replace(section, blocks=[b for b in section.blocks if b in charts or _titled(b, *kept)])


def _power(run: Run) -> Section | None:
    kept = "energy-per-orbit", "Power by part", "Power by mode"
    return _only(power.section(run, run.examples), *kept)


def _safe_power(run: Run) -> Section | None:
    return _only(power.section(run, run.examples), "Power by part")


def _data(run: Run) -> Section:
    section = data.section(run)
    return replace(section, blocks=[b for b in section.blocks if isinstance(b, Table)])


def _links(run: Run) -> Section:
    section = links.section(run) or Section("", "No link has a budget.")
    return replace(section, blocks=list(map(_with_no_file, section.blocks)))


def _with_no_file(block: Block) -> Block:
    """A run's notes name its Parquet files, which are written only when a saved case is run."""
    if not (isinstance(block, Table) and ".parquet" in block.note):
        return block
    return replace(block, note=f"{block.note} Run this case's mission to get that file.")


def _temperatures(run: Run) -> Section | None:
    return _only(
        thermal.section(run), "temperature-limits", "Temperature margins", "Temperature by node"
    )


def _decay(results: ResultSet) -> Section | None:
    """Without the study's table of limits, since the rule set has its own."""
    if not (section := registry.section("lifetime", results)):
        return None
    kept = [each for each in section.blocks if not _titled(each, "Limits")]
    return _with_pictures(replace(section, blocks=kept))


def _timeline(results: ResultSet, name: str, caption: str) -> Section | None:
    from dil_sim.report.timeline.model import satellite_timeline
    from dil_sim.report.timeline.picture import draw_timeline

    run = Run(results)

    def draw(figure: Figure) -> None:
        draw_timeline(
            figure, satellite_timeline(run, run.lead), results.start, name + run.of(run.lead)
        )

    headline = "The cases that drive a rule, and those that test survival."
    return _with_pictures(Section(_TIMELINES, headline, [Chart(name, caption, draw)]))


def _with_pictures(section: Section | None) -> Section | None:
    from dil_sim.presentation.canvas import drawn, picture

    def finished(chart: Chart) -> Chart:
        width_in, height_in = (figure := drawn(chart)).get_size_inches().tolist()
        size_in, png = (width_in, height_in), picture(figure, dpi=_DPI)
        return replace(chart, draw=_drawn_already, size_in=size_in, png=png)

    if section is None:
        return None
    return replace(
        section, blocks=[finished(b) if isinstance(b, Chart) else b for b in section.blocks]
    )


def _drawn_already(figure: Figure) -> None:
    """Takes the place of a chart's own function, which could not leave a worker."""


def write_review_pack(review: Review, sections: Sequence[Section], folder: Path) -> None:
    """Write report.html, report.pdf and report.xlsx."""
    from dil_sim.report.render.html import render
    from dil_sim.report.render.xlsx import write_sheets

    plan, maker = review.plan, version("dil-sim")
    title = f"{plan.baseline.mission.name}: {plan.phase.upper()}"
    scope = f"Rule set {plan.rule_set.name}, for a life of {plan.baseline.life_s / YEAR_S:.3g} yr"
    scope += (
        f" from {plan.baseline.mission.start:%Y-%m-%d}."
        if not plan.baseline.written.spec.age
        else "."
    )
    grade = "good" if review.passed else "bad"
    page = render("review.html", title=title, scope=scope, grade=grade, sections=sections)
    (folder / PAGE).write_text(page, encoding="utf-8", errors="replace")
    _write_pdf(title, scope, grade, sections, folder / "report.pdf")
    first = replace(sections[0], headline=f"{title}. {scope} {sections[0].headline}")
    sheets = [first, *(each for each in sections[1:] if each.title != _TIMELINES)]
    write_sheets(sheets, maker, folder / "report.xlsx")


def _write_pdf(title: str, scope: str, grade: str, sections: Sequence[Section], path: Path) -> None:
    from reportlab.platypus import PageBreak

    from dil_sim.presentation import style
    from dil_sim.report.render import pdf_layout as layout
    from dil_sim.report.render.pdf import section_flowables, with_appendix

    first, *rest = sections
    (table,) = first.blocks
    assert isinstance(table, Table)
    story = [
        layout.heading(f"{n.clipped(title, 70)}. {first.title}", 15),
        layout.text(scope, 8.5, colour=style.MUTED),
        layout.text(first.headline, 10, layout.BOLD, style.GRADES[grade], spaceAfter=6),
        *layout.table(table)[1:2],
        PageBreak(),
    ]
    for section in with_appendix(rest):
        story += section_flowables(section)
    layout.write_pages(path, story, n.clipped(title, 80), f"dil-sim {version('dil-sim')}")
