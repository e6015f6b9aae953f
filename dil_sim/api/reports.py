"""The commands `report` and `compare`, which read saved results."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dil_sim.api import reviews
from dil_sim.api.request import Reply, default_folder
from dil_sim.errors import InputError, Problem, Where
from dil_sim.wording import plain

FORMATS = ("png", "svg", "pdf", "xlsx", "csv", "oem", "aem", "czml")
_MOST_LISTED = 30
_STUDIES = {"lifetime": "lifetime", "phase": "phasing"}  # by the command that runs each alone


def report(directory: Path, export: Sequence[str], satellite: str | None) -> Reply:
    """Rebuild a report. Each of `export` lists some of `FORMATS`, or is "all"."""
    formats = _formats(export)

    from dil_sim.results.result_set import PAGE, SUMMARY, trade_summary

    if summary := trade_summary(directory):
        if formats or satellite:
            message = "These are a trade's results, which have no exports and no timelines."
            fix = "Read cases.parquet, or run one case with `dil-sim run` and report on that."
            raise InputError(message, fix, Where(str(directory)))
        return _trade_report(directory, summary)
    for command, name in _STUDIES.items():
        if (directory / f"{name}.json").is_file() and not (directory / SUMMARY).exists():
            return _study_report(directory, command, bool(formats or satellite))

    from dil_sim.report.exports import write_exports
    from dil_sim.report.opening import open_whole
    from dil_sim.report.pack import PICTURE, write_pack
    from dil_sim.report.run import Run
    from dil_sim.results.folders import staged

    results = open_whole(directory)
    with staged(directory, [PAGE, PICTURE], keep=True) as folder:
        write_pack(results, folder, satellite)
        exported = write_exports(Run(results, satellite), folder, formats, satellite is not None)
        if formats == {"aem"} and not exported:
            fix = "Set 'record_attitude: true' on a spacecraft that holds one, and run it again."
            raise InputError("These results have no attitude.", fix, Where(str(directory)))
    paths = [str(directory / name) for name in (PAGE, PICTURE, *exported)]
    lines = [plain(path) for path in paths[:_MOST_LISTED]]
    if len(paths) > _MOST_LISTED:
        lines.append(f"and {len(paths) - _MOST_LISTED:,} more files")
    return Reply({"files": paths}, lambda: print(*lines, sep="\n"))


def _study_report(directory: Path, command: str, wants_more: bool) -> Reply:
    """Rebuild the page of `lifetime` or `phase`."""
    from dil_sim.api.studies import write_study_page
    from dil_sim.results.folders import staged
    from dil_sim.results.result_set import PAGE
    from dil_sim.studies.standalone import open_standalone

    name, these = _STUDIES[command], f"These are the results of `dil-sim {command}`"
    if wants_more:
        message = f"{these}, which have no exports and no timelines."
        raise InputError(message, "Read the Parquet tables there.", Where(str(directory)))
    try:
        results = open_standalone(directory, name)
        with staged(directory, [PAGE], keep=True) as folder:
            write_study_page(name, results, folder)
    except (ValueError, LookupError, TypeError):
        fix, where = f"Run `dil-sim {command}` again.", Where(str(directory / f"{name}.json"))
        raise InputError(f"{these}, but they are damaged.", fix, where) from None
    page = str(directory / PAGE)
    return Reply({"files": [page]}, lambda: print(plain(page)))


def _trade_report(directory: Path, summary: dict[str, Any]) -> Reply:
    """Rebuild a sweep's page. Another trade's is kept, as a plain one would have less on it."""
    from dil_sim.report.render.sections_page import write_page
    from dil_sim.results.folders import staged
    from dil_sim.results.result_set import PAGE
    from dil_sim.trades.saved import FinishedSweep, listed_cases
    from dil_sim.trades.sweep import sweep_answer
    from dil_sim.trades.wording import skipped_parts

    page, sweep = directory / PAGE, FinishedSweep.open(directory)
    if sweep or not page.is_file():
        sections = sweep_answer(sweep).sections if sweep else listed_cases(directory, summary)
        sections = [*sections, *skipped_parts(summary.get("skipped", {}))]
        with staged(directory, [PAGE], keep=True) as folder:
            write_page(summary["mission"], sections, folder)
    return Reply({"files": [str(page)]}, lambda: print(plain(str(page))))


def _formats(options: Sequence[str]) -> set[str]:
    words = {word.strip().lower() for option in options for word in option.split(",")}
    fix = f"Use one of {', '.join(FORMATS)}, or all."
    if unknown := sorted(words - {*FORMATS, "all"}):
        message = "There is no such format."
        raise InputError(Problem(message, fix, Where(f"--export {word}")) for word in unknown)
    return set(FORMATS) if "all" in words else words


def compare(a: Path, b: Path, output: Path | None, satellite: str | None) -> Reply:
    """Write a page on how two runs or reviews differ, in `output` or else under results/."""
    from dil_sim.report.comparison import PAGE, Comparison, write_comparison
    from dil_sim.report.opening import open_whole
    from dil_sim.results.folders import staged

    def show() -> None:
        from dil_sim.report.render.terminal_verdict import print_comparison

        print_comparison(comparison, names, page)

    names = [a.resolve().name, b.resolve().name]
    directory = output or default_folder(f"{names[0]}-vs-{names[1]}")
    if names[0] == names[1]:
        names = [f"{path.resolve().parent.name}/{names[0]}" for path in (a, b)]
    if reviews.is_review(a) or reviews.is_review(b):
        if satellite:
            message = "A comparison of reviews has no curves."
            raise InputError(message, "Leave this out.", Where("--satellite"))
        return reviews.compare(a, b, names, directory)
    comparison, page = Comparison(open_whole(a), open_whole(b), satellite), directory / PAGE
    with staged(directory, [PAGE], keep=True) as folder:
        write_comparison(comparison, names, folder)
    return Reply(comparison.as_json() | {"page": str(page)}, show)
