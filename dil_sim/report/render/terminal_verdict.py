"""A verdict in the terminal: one screen, however large the fleet, with the answer last."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from rich.table import Table as Grid
from rich.text import Text

from dil_sim.presentation.sections import Table
from dil_sim.report import budgets, overview
from dil_sim.report.render.terminal import print_files, print_line, print_table, stdout
from dil_sim.report.verdict import verdict
from dil_sim.results.summary_format import Summary
from dil_sim.studies.registry import section
from dil_sim.wording import mode_label, percent, plain

if TYPE_CHECKING:
    from dil_sim.report.comparison import Comparison
    from dil_sim.results.result_set import ResultSet

_GRADES = {"good": "green", "warn": "yellow", "bad": "red", "none": "dim"}
_MOST_SATELLITES, _MOST_SPACECRAFT, _MOST_FLEET_REQUIREMENTS, _MOST_FLAGS = 3, 4, 8, 3
_MOST_COMPARED, _MOST_FINDINGS = 30, 4


def print_verdict(results: ResultSet, directory: Path | None) -> None:
    """A run's budgets, margins, requirements and answer, and where its results are."""
    summary, out = results.summary, stdout()
    out.print(Text.assemble((plain(summary["mission"]), "bold"), f": {overview.scope(summary)}"))
    _print_budgets(summary)
    _print_margins(summary)
    if summary["requirements"]:
        table = overview.requirements_table(summary)
        failed = sum(not each["passed"] for each in summary["requirements"])
        is_fleet = len(summary["satellites"]) > 1
        most = max(failed, _MOST_FLEET_REQUIREMENTS) if is_fleet else len(table.rows)
        _print_rows(table, most, "met")
    out.print()
    print_findings(
        overview.checks_table(summary), 1 if len(summary["satellites"]) > 1 else _MOST_FINDINGS
    )
    _print_remarks(results)
    _print_answer(summary)
    from dil_sim.results.result_set import PAGE  # it loads pyarrow, which `check` does without

    has_page = directory and (directory / PAGE).exists()
    print_files(directory, {PAGE: "Report:"} if has_page else {".": "Results:"})


def print_comparison(comparison: Comparison, names: Sequence[str], page: Path) -> None:
    """How two runs differ, and the answer of each. `names` say which runs A and B are."""
    tables = comparison.inputs_table(), comparison.margins_table(), comparison.requirements_table()
    for table in (*tables, comparison.remarks_table()):
        if table.rows:
            print_table(table, _MOST_COMPARED)
            stdout().print()
        elif table.note:
            stdout().print(f"{table.note}\n")
    for (side, run), name in zip(comparison.runs.items(), names, strict=True):
        _print_answer(run.summary, f"{side} ({name}). ")
    print_files(page.parent, {page.name: "Report:"})


def print_findings(checks: Table, most: int | None = None) -> None:
    """Design checks from their table: every failure, `most` of the rest, and waivers by name."""
    rows = [list(map(str, row)) for row in checks.rows]
    ideal = [row for row in rows if row[:2] == ["ideal_figures", "unverified"]]
    rest = [row for row in rows if row[1] != "waived" and row not in ideal]
    most = len(rest) if most is None else max(most, sum(row[1] == "FAILED" for row in rest))
    for rule, status, message, fix in rest[:most]:
        style = "bold red" if status == "FAILED" else "yellow"
        label = f"{'FAILED' if status == 'FAILED' else 'Unverified'} {rule}: "
        stdout().print(Text.assemble((label, style), plain(message), (f" {plain(fix)}", "dim")))
    if others := list(dict.fromkeys(row[0] for row in rest[most:])):
        print_line(f"Also unverified, in summary.json: {', '.join(others)}.", "yellow")
    for rule, _, message, fix in ideal:
        count = message.partition(". ")[0]
        stdout().print(
            Text.assemble((f"Unverified {rule}: ", "yellow"), f"{count}. ", (fix, "dim"))
        )
    if waived := list(dict.fromkeys(row[0] for row in rows if row[1] == "waived")):
        print_line(f"Waived: {', '.join(waived)}.", "dim")
    print_line(checks.note.replace("listed under Assumptions", "which the report lists"), "dim")


def _print_answer(summary: Summary, opening: str = "") -> None:
    found = verdict(summary)
    print_line(f"{opening}{found.answer}.", f"bold {_GRADES[found.grade]}")
    print_line(found.limit)


def _print_rows(table: Table, most_rows: int, rest: str) -> None:
    stdout().print()
    print_table(replace(table, title=""), most_rows, rest)


def _print_budgets(summary: Summary) -> None:
    flown = budgets.spacecraft_flown(summary)
    count = len(summary["satellites"])
    if len(flown) == 1 or len(flown) == count == 2:  # more would not fit a screen
        for name, (design, _) in flown.items():
            table = budgets.subsystem_table(summary, design)
            if len(flown) > 1:
                table = replace(table, headings=[f"Subsystem of {name}", *table.headings[1:]])
            _print_rows(table, len(table.rows), "")
    else:
        _print_rows(budgets.spacecraft_table(summary), _MOST_SPACECRAFT, "spacecraft")
    if count > 1:
        table = overview.satellites_table(summary)
        first = "Worst" if count > 2 else "Satellite"
        table = replace(table, headings=[first, *table.headings[1:]])
        _print_rows(table, _MOST_SATELLITES, "satellites")


def _print_margins(summary: Summary) -> None:
    lines = Grid.grid(padding=(0, 2))
    lines.add_column(no_wrap=True)
    lines.add_column(no_wrap=True, justify="right")
    lines.add_column(overflow="fold")
    for margin in overview.margins(summary):
        flag = "NEGATIVE  " if margin.is_negative else ""
        basis = Text.assemble((flag, "bold red"), (margin.basis, "dim"))
        lines.add_row(margin.label, Text(margin.text, f"bold {_GRADES[margin.grade]}"), basis)
    stdout().print("", lines)
    if fractions := overview.mode_shares(summary):
        times = ", ".join(f"{mode_label(mode)} {percent(f)}" for mode, f in fractions.items())
        print_line(f"Time in each mode: {times}")
    if len(summary["satellites"]) > 1:
        print_line(overview.fleet_totals(summary))
    print_line(overview.contention(summary))


def _print_remarks(results: ResultSet) -> None:
    for own in (section(name, results) for name in results.summary["studies"]):
        print_line(f"{own.title}: {own.headline}")
    flags = list(overview.flags(results.summary))
    for flag in flags[:_MOST_FLAGS]:
        print_line(f"Warning: {flag}", "yellow")
    if len(flags) > _MOST_FLAGS:
        print_line(f"and {len(flags) - _MOST_FLAGS:,} more warnings, in summary.json", "dim")
