"""The results in other tools' formats. Everything is written under exports/."""

from collections.abc import Collection, Iterator
from pathlib import Path

from dil_sim.presentation.canvas import drawn, picture
from dil_sim.report.chapters import sections
from dil_sim.report.exports.aem import aem_lines
from dil_sim.report.exports.czml import czml_lines
from dil_sim.report.exports.oem import oem_lines
from dil_sim.report.exports.sequence import write_sequence
from dil_sim.report.figures import section_charts, timeline_charts
from dil_sim.report.render.xlsx import write_workbook
from dil_sim.report.run import Run
from dil_sim.results.store import safe_name

_SLIDE_DPI = 200


def write_exports(run: Run, folder: Path, formats: Collection[str], only_lead: bool) -> list[str]:
    """Write the exports, and return their paths. `only_lead` is for OEM, AEM and CZML."""
    written, satellites = [], [run.lead] if only_lead else run.results.satellites

    def place(name: str) -> Path:
        written.append(f"exports/{name}")
        path = folder / written[-1]
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    for name, content in _pictures(run, [kind for kind in ("png", "svg") if kind in formats]):
        place(f"figures/{name}").write_bytes(content)
    if "pdf" in formats:
        from dil_sim.report.render.pdf import write_pdf  # ReportLab is slow to load

        write_pdf(run, place("report.pdf"))
    if "xlsx" in formats:
        write_workbook(run, place("budgets.xlsx"))
    if "csv" in formats:
        write_sequence(run, place("events.csv"))
    if "oem" in formats:
        for name in satellites:
            if run.metrics(name)["flight_s"]:
                with place(f"oem/{safe_name(name)}.oem").open("w", encoding="ascii") as file:
                    file.writelines(f"{line}\n" for line in oem_lines(run, name))
    for name in satellites if "aem" in formats else ():
        if lines := aem_lines(run, name):
            place(f"aem/{safe_name(name)}.aem").write_text("\n".join([*lines, ""]), "ascii")
    if "czml" in formats:
        with place("mission.czml").open("w", encoding="ascii") as file:
            file.writelines(f"{line}\n" for line in czml_lines(run, satellites))
    return written


def _pictures(run: Run, kinds: list[str]) -> Iterator[tuple[str, bytes]]:
    for chart in [*timeline_charts(run), *section_charts(sections(run))] if kinds else ():
        figure = drawn(chart)
        for kind in kinds:
            yield f"{safe_name(chart.name)}.{kind}", picture(figure, kind, _SLIDE_DPI)
