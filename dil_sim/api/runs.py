"""The commands `run` and `check`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from dil_sim.api.request import Reply, Request, carry_out

if TYPE_CHECKING:
    from dil_sim.spacecraft.custom import SubsystemProcess


def run(
    request: Request, subsystems: Mapping[str, SubsystemProcess] | None = None, strict: bool = False
) -> Reply:
    """Simulate a mission. The reply's value is its `ResultSet`. If `strict`, only Closes passes."""
    from dil_sim.report.ahead import pack_maker
    from dil_sim.results.result_set import MISSION, SUMMARY, ResultSet
    from dil_sim.results.store import ResultStore
    from dil_sim.simulation.run import run_mission
    from dil_sim.simulation.simulate import Options, parallel_cpu_s
    from dil_sim.studies.registry import studies_of

    def work(files: ResultStore, options: Options) -> ResultSet:
        options = replace(options, subsystems=subsystems or {})
        return run_mission(mission, files, options, studies_of(mission))

    def report(results: ResultSet, folder: Path) -> None:
        for name, content in make_pack(results).items():
            (folder / name).write_bytes(content)

    def show() -> None:
        from dil_sim.report.render.terminal_verdict import print_verdict

        print_verdict(results, directory)

    mission = request.load()
    directory, cpu_s = request.folder(mission.name), parallel_cpu_s(mission)
    is_own = request.from_command_line and request.report
    with pack_maker(is_own, may_fork=request.jobs != 1) as make_pack:
        results = carry_out(request, mission, directory, [SUMMARY, MISSION], work, report, cpu_s)
    if directory:  # the files have moved there from where they were staged
        results.files = ResultStore(directory.absolute())
    passed = results.summary["verdict"] == "closes" if strict else results.summary["passed"]
    return Reply(results.summary, show, passed, results)


def check(request: Request, strict: bool = False) -> Reply:
    """Load a mission, count what is in it, and run the design checks that need no simulation."""
    from dil_sim.checks.findings import design_findings
    from dil_sim.results.verdict import open_findings, saved_findings

    def show() -> None:
        from dil_sim.report.overview import findings_table
        from dil_sim.report.render.terminal_verdict import print_findings

        print(*(f"Warning: {warning}\n" for warning in warnings), sep="", end="")
        print_findings(findings_table(findings, mission.spec.waivers))
        state = "can be run, but does not close" if failed else "is ready to run"
        print(f"{mission.name} {state}: {contents}, {mission.duration_s / 86400:.3g} d.")

    mission = request.load()
    findings = saved_findings(mission, design_findings(mission))
    failed = open_findings(findings, "fail")
    warnings = [str(warning) for warning in mission.warnings]
    counts = {
        "satellites": len(mission.satellites),
        "stations": len(mission.terminals),
        "targets": len(mission.spec.targets),
        "requirements": len(mission.requirements),
    }
    contents = ", ".join(f"{n} {noun[:-1] if n == 1 else noun}" for noun, n in counts.items())
    data = {"mission": mission.name, "duration_s": mission.duration_s, **counts}
    passed = not (failed or (strict and open_findings(findings, "unverified")))
    return Reply(data | {"warnings": warnings, "findings": findings}, show, passed)
