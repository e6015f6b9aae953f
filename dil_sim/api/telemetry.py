"""The commands `compare`, given telemetry, and `calibrate`. Each reply's value is its JSON."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dil_sim.api.request import Reply, Request, carry_out, default_folder
from dil_sim.errors import InputError, Where

if TYPE_CHECKING:
    from dil_sim.results.result_set import ResultSet

_PAGE = "telemetry.html"


def is_telemetry(path: Path) -> bool:
    """Whether the second argument of `compare` names a table, and not a run's folder."""
    is_named_so = path.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")
    return path.is_file() or (is_named_so and not path.exists())


def compare(
    results: ResultSet | Path,
    telemetry: Path,
    output: Path | None,
    satellite: str | None,
    columns: Mapping[str, str],
    align: str | None,
    current_offset: str | None,
    from_command_line: bool = False,
) -> Reply:
    """Overlay telemetry on a run. From Python, a page is written only if there is an `output`."""
    from dil_sim.inputs.formats.telemetry import read_telemetry
    from dil_sim.results.folders import staged
    from dil_sim.results.result_set import ResultSet
    from dil_sim.trades.telemetry.overlay import Reading, overlay
    from dil_sim.trades.telemetry.sections import overlay_section
    from dil_sim.trades.telemetry.simulated import Simulated

    def show() -> None:
        from dil_sim.report.render.terminal import print_files, print_sections

        print_sections(sections)
        print_files(output, {_PAGE: "Page:"})

    if isinstance(results, Path):
        if from_command_line and output is None:
            output = default_folder(f"{results.resolve().name}-vs-{telemetry.stem}")
        results = ResultSet.open(results)
    reading = Reading(satellite, columns, align, current_offset)
    found = overlay(read_telemetry(telemetry, columns), Simulated(results, satellite), reading)
    data, sections = found.as_json(), [overlay_section(found)]
    if output:
        from dil_sim.report.render.sections_page import write_page

        with staged(output, [_PAGE], keep=True) as folder:
            write_page(results.summary["mission"], sections, folder, _PAGE)
        data["page"] = str(output / _PAGE)
    return Reply(data, show, value=data)


def calibrate(
    request: Request,
    telemetry: Sequence[str | Path],
    vary: Mapping[str, Any],
    channels: Sequence[str],
    satellite: str | None,
    columns: Mapping[str, str],
    align: str | None,
    current_offset: str | None,
) -> Reply:
    """Fit inputs to telemetry, and write the calibrated mission. It passes if the fit converges."""
    from dil_sim.results.result_set import PAGE, SUMMARY
    from dil_sim.results.store import ResultStore
    from dil_sim.simulation.run import json_bytes
    from dil_sim.simulation.simulate import Options
    from dil_sim.trades.case_runner import CaseRunner, case_cpu_s
    from dil_sim.trades.checkpoint import Checkpoint
    from dil_sim.trades.telemetry import calibration
    from dil_sim.trades.telemetry.calibration_answer import (
        CALIBRATED,
        calibrated_yaml,
        sections,
        summary,
    )
    from dil_sim.trades.telemetry.overlay import Reading

    def work(files: ResultStore, options: Options) -> calibration.Calibration:
        runner = CaseRunner(mission, options, Checkpoint(None))
        fit = calibration.calibrate(runner, axes, records, reading, channels)
        files.write(CALIBRATED, calibrated_yaml(fit).encode("utf-8", "replace"))
        files.write(SUMMARY, json_bytes(summary(fit)))
        return fit

    def report(fit: calibration.Calibration, folder: Path) -> None:
        from dil_sim.report.render.sections_page import write_page

        write_page(mission.name, sections(fit), folder)

    def show() -> None:
        from dil_sim.report.render.terminal import print_files, print_sections

        print_sections(sections(fit))
        print_files(directory, written)

    if not telemetry:
        raise InputError("There is no telemetry to fit.", "Add --telemetry FILE.")
    mission, reading = request.load(), Reading(satellite, columns, align, current_offset)
    axes = calibration.fitted_axes(mission, vary, request.changes)
    records = [calibration.read_record(each, reading) for each in telemetry]
    directory = request.folder(f"{mission.name}-calibrate")
    source = Path(request.mission).resolve() if isinstance(request.mission, str | Path) else None
    if directory and source == (directory / CALIBRATED).resolve():
        message = "The calibrated mission would replace the one that it starts from."
        raise InputError(message, "Choose another folder with -o.", Where(str(directory)))
    written = {CALIBRATED: "Mission:"} | ({PAGE: "Report:"} if request.report else {})
    cpu_s = 10 * (len(axes) + 1) * len(records) * case_cpu_s(mission)
    fit = carry_out(request, mission, directory, [SUMMARY, *written], work, report, cpu_s)
    data = summary(fit)
    return Reply(data, show, data["converged"], data)
