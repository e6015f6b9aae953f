"""The command `review`. Its reply's value is the summary."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from dil_sim.api.request import Reply, Request, carry_out

if TYPE_CHECKING:
    from dil_sim.presentation.sections import Section
    from dil_sim.results.store import ResultStore
    from dil_sim.simulation.simulate import Options
    from dil_sim.trades.review.outcome import Review

_PACK = {"report.html": "Report:", "report.pdf": "PDF:", "report.xlsx": "Workbook:"}


def review(
    request: Request,
    phase: str,
    life: str | None = None,
    rules: str | Path | None = None,
    failures: bool = False,
) -> Reply:
    """Derive and judge the cases of a design review, and write its pack."""
    from dil_sim.results.result_set import MISSION, SUMMARY
    from dil_sim.trades.plan import CASES
    from dil_sim.trades.review.outcome import RULES, plan_review, run_review, save_review

    def work(files: ResultStore, options: Options) -> tuple[Review, dict[str, Any], Any]:
        found = run_review(plan, options)
        summary = save_review(found, files)
        if not (files.directory and request.report):
            return found, summary, []
        from dil_sim.report.review.pack import pack_sections

        try:  # here, while there are workers to draw the charts
            return found, summary, pack_sections(found, options)
        except Exception as error:
            return found, summary, error

    def report(
        done: tuple[Review, dict[str, Any], list[Section] | Exception], folder: Path
    ) -> None:
        from dil_sim.report.review.pack import write_review_pack

        if isinstance(done[2], Exception):
            raise done[2]
        write_review_pack(done[0], done[2], folder)

    def show() -> None:
        from dil_sim.report.render.terminal import print_files
        from dil_sim.report.review.matrix import print_review

        print_review(found)
        print_files(directory, _PACK if request.report else {SUMMARY: "Results:"})

    mission = request.load()
    plan = plan_review(mission, phase, life, rules, failures)
    directory = request.folder(f"{mission.name}-{plan.phase}")
    expected = [SUMMARY, MISSION, CASES, RULES, *(_PACK if request.report else ())]
    found, summary, _ = carry_out(request, mission, directory, expected, work, report, plan.cpu_s)
    return Reply(summary, show, summary["passed"], summary)


def is_review(directory: Path) -> bool:
    from dil_sim.results.result_set import trade_summary

    return (trade_summary(directory) or {}).get("trade") == "review"


def compare(a: Path, b: Path, names: list[str], directory: Path) -> Reply:
    """Write a page on how the margins moved from one review to another."""
    from dil_sim.report.comparison import PAGE
    from dil_sim.report.review.changes import ReviewChanges
    from dil_sim.results.folders import staged

    def show() -> None:
        from dil_sim.report.render.terminal import print_files, print_sections

        print_sections([changes.section(names)])
        print_files(directory, {PAGE: "Comparison:"})

    changes = ReviewChanges(a, b)
    with staged(directory, [PAGE], keep=True) as folder:
        changes.write(names, folder)
    return Reply(changes.as_json() | {"page": str(directory / PAGE)}, show)
