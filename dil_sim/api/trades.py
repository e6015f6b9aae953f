"""The commands `sweep`, `size` and `worst-day`. Each reply's value is the frame of cases."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dil_sim.api.request import Reply, Request, carry_out

if TYPE_CHECKING:
    from dil_sim.trades.plan import Plan


def sweep(
    request: Request,
    vary: Mapping[str, Any],
    samples: int | None,
    seed: int,
    metrics: Sequence[str],
    study: str | None,
    same_orbit: bool,
    strict: bool = False,
) -> Reply:
    """Run a grid of cases or a Monte Carlo study."""
    from dil_sim.trades.sweep import plan_sweep

    plan = plan_sweep(request.load(), vary, request.changes, samples, seed, metrics, study)
    return _trade(request, plan, same_orbit, strict)


def size(
    request: Request,
    vary: Mapping[str, Any],
    minimize: str | None,
    metrics: Sequence[str],
    same_orbit: bool,
    strict: bool = False,
) -> Reply:
    """Find an input's limit, or the best design that closes."""
    from dil_sim.trades.size import plan_size

    plan = plan_size(request.load(), vary, request.changes, minimize, metrics)
    return _trade(request, plan, same_orbit, strict)


def worst_day(
    request: Request,
    life: str | None,
    step: str | None,
    nodes: int,
    metrics: Sequence[str],
    strict: bool = False,
) -> Reply:
    """Find the worst days for power and data."""
    from dil_sim.trades.worst_day import plan_worst_day

    return _trade(
        request, plan_worst_day(request.load(), life, step, nodes, metrics), strict=strict
    )


def _trade(request: Request, plan: Plan, same_orbit: bool = False, strict: bool = False) -> Reply:
    from dil_sim.results.result_set import MISSION, PAGE, SUMMARY
    from dil_sim.results.store import ResultStore
    from dil_sim.simulation.simulate import Options
    from dil_sim.trades.case_runner import CaseRunner, case_cpu_s
    from dil_sim.trades.checkpoint import CHECKPOINT, Checkpoint, discard_checkpoint
    from dil_sim.trades.plan import CASES, Trade, run_trade

    def work(files: ResultStore, options: Options) -> Trade:
        case_runner = CaseRunner(plan.mission, options, Checkpoint(directory), same_orbit)
        return run_trade(plan, case_runner, files)

    def report(trade: Trade, folder: Path) -> None:
        from dil_sim.report.render.sections_page import write_page

        write_page(plan.mission.name, trade.sections, folder)

    def show() -> None:
        from dil_sim.report.render.terminal import print_files, print_sections

        print_sections(trade.sections, brief=True)
        print_files(directory, {PAGE: "Report:"} if request.report else {CASES: "Results:"})

    directory = request.folder(f"{plan.mission.name}-{plan.kind.replace('_', '-')}")
    expected = [SUMMARY, MISSION, CASES, *[PAGE] * request.report]
    cpu_s = plan.cases * case_cpu_s(plan.mission)
    try:
        trade = carry_out(
            request, plan.mission, directory, expected, work, report, cpu_s, discard_checkpoint
        )
    except BaseException:
        if directory and (directory / CHECKPOINT).is_file():
            request.remark("The finished cases are kept. Run the same command to go on.")
        raise
    if trade.resumed:
        request.remark(f"Resumed: {trade.resumed} of the cases had already run.")
    return Reply(trade.summary, show, trade.summary["closes" if strict else "passed"], trade.cases)
