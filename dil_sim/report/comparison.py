"""Two runs side by side: the inputs that differ, and what that does to each margin."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from dil_sim import wording as n
from dil_sim.declarations.units import MODE_SHARE
from dil_sim.presentation import style
from dil_sim.presentation.sections import Chart, Table
from dil_sim.report.differences import input_differences
from dil_sim.report.modes import mode_colours
from dil_sim.report.run import Run
from dil_sim.report.timeline.model import Lane, Panel, Timeline, mode_bars, satellite_panels
from dil_sim.report.verdict import HEADLINE_METRICS, verdict
from dil_sim.results.result_set import ResultSet
from dil_sim.results.summary_format import RequirementResult
from dil_sim.results.verdict import status_of
from dil_sim.studies.registry import metric_named

PAGE = "compare.html"
_ALSO_COMPARED = (
    *("solar_mean_w", "load_mean_w", "brown_out_s", "data_downlinked_bytes", "data_lost_bytes"),
    *("data_latency_max_s", "contact_s", "passes_lost", "temperature_min_c", "temperature_max_c"),
    *("mass_kg", "cost_usd"),
)
_SIDES = {"A": style.BLUE, "B": style.RED}


class Comparison:
    """Two runs. Fleets are compared by their metrics, and by the curves of a satellite of each."""

    def __init__(self, a: ResultSet, b: ResultSet, satellite: str | None = None) -> None:
        first = Run(a, satellite)
        if not satellite:
            satellite = next(
                (name for name in first.ranked if name in b.summary["satellites"]), None
            )
        self.runs = {"A": Run(a, satellite), "B": Run(b, satellite)}
        for run in self.runs.values():
            run.colours = mode_colours(a.summary, b.summary)
        self.differences = input_differences(a.files, b.files)

    def metrics(self) -> dict[str, dict[str, float | None]]:
        a, b = (dict(_numbers(run)) for run in self.runs.values())
        pairs = {name: (a.get(name), b.get(name)) for name in a | b}
        return {
            name: {"a": x, "b": y, "change": None if x is None or y is None else y - x}
            for name, (x, y) in pairs.items()
        }

    def as_json(self) -> dict[str, Any]:
        runs = {
            side.lower(): {k: dict(run.summary)[k] for k in ("mission", "passed", "requirements")}
            for side, run in self.runs.items()
        }
        inputs = [each._asdict() for each in self.differences]
        return runs | {"inputs": inputs, "metrics": self.metrics()}

    def inputs_table(self) -> Table:
        rows = [each.cells() for each in self.differences]
        note = "" if rows else "The two runs have the same inputs."
        versions = [run.summary["version"] for run in self.runs.values()]
        if versions[0] != versions[1]:
            rows.insert(0, ["version of dil-sim", *versions])
        return Table("Inputs that differ", ["Input", "A", "B"], rows, note)

    def remarks_table(self) -> Table:
        """The findings and warnings that one run has and the other has not."""
        a, b = (
            {f"{f['rule']}: {f['message']}": f["rule"] for f in run.summary.get("findings", ())}
            | {warning: warning for warning in run.summary["warnings"]}
            for run in self.runs.values()
        )
        rows = [
            [side, " ".join(text.split())]
            for side, own, other in (("A", a, b), ("B", b, a))
            for text, kind in own.items()
            if kind not in other.values()
        ]
        return Table("Findings and warnings that differ", ["Only in", "Finding or warning"], rows)

    def margins_table(self) -> Table:
        """Every margin, and the other figures that change."""
        metrics, rows = self.metrics(), []
        others = (name for name in metrics if name.startswith(("studies.", MODE_SHARE)))
        for name in (*HEADLINE_METRICS, *_ALSO_COMPARED, *others):
            metric, (a, b, change) = metric_named(name), metrics[name].values()
            texts = metric.text(a), metric.text(b)
            always = name in HEADLINE_METRICS and (a, b) != (None, None)
            if always or (texts[0] != texts[1] and (a or b)):
                difference = metric.unit.difference_text(change and round(change, 9))
                rows.append([metric.label, *texts, difference])
        is_fleet = any(run.is_fleet for run in self.runs.values())
        note = "For a fleet, each is a total or its worst satellite's." if is_fleet else ""
        return Table("Margins, and what else changes", ["Figure", "A", "B", "Change"], rows, note)

    def requirements_table(self) -> Table:
        sides = [
            {each["requirement"]: each for each in run.summary["requirements"]}
            for run in self.runs.values()
        ]
        rows = [
            [text, *(cell for side in sides for cell in _standing(side.get(text)))]
            for text in sides[0] | sides[1]
        ]
        return Table("Requirements", ["Requirement", "A", "A's margin", "B", "B's margin"], rows)

    def timeline(self) -> Timeline:
        """Both runs from their starts, on A's clock."""
        runs = self.runs.items()
        both_leads = [run.metrics(run.lead) for _, run in runs]
        lanes = [Lane(f"Mode in {side}", mode_bars(run, run.lead)) for side, run in runs]
        panels: dict[str, Panel] = {}
        for side, run in runs:
            for panel in satellite_panels(run, run.lead, both_leads):
                for curve in panel.curves:
                    both = panels.get(curve.label, Panel(curve.label, panel.unit, []))
                    own = replace(curve, label=side, colour=_SIDES[side], filled=False)
                    panels[curve.label] = replace(both, curves=[*both.curves, own])
        legend = {bars.label: bars.colour for lane in lanes for bars in lane.bars}
        duration_s = max(run.summary["duration_s"] for _, run in runs)
        return Timeline(duration_s, lanes, list(panels.values()), legend)

    def curves_note(self) -> str:
        a, b = self.runs.values()
        words = [f"The curves are of {a.lead} in A and {b.lead} in B."] * (a.is_fleet or b.is_fleet)
        if a.summary["start"] != b.summary["start"]:
            words.append(
                f"B starts at {n.moment(b.summary['start'])}, and is drawn from A's start."
            )
        return " ".join(words)


def write_comparison(comparison: Comparison, names: list[str], folder: Path) -> None:
    """Write compare.html. `names` say which runs A and B are."""
    from dil_sim.presentation.canvas import drawn, picture
    from dil_sim.report.render.html import png_address, render_bytes
    from dil_sim.report.timeline.data import FINEST_BUCKETS, packed, with_timelines
    from dil_sim.report.timeline.picture import draw_timeline

    timeline, first = comparison.timeline(), comparison.runs["A"]
    title = f"{names[0]} (A) and {names[1]} (B)"
    chart = Chart(
        "", "", lambda figure: draw_timeline(figure, timeline, first.results.start, title)
    )
    views = [{"name": "", "data": packed(timeline, FINEST_BUCKETS)}]
    verdicts = [verdict(run.summary) for run in comparison.runs.values()]
    page = render_bytes(
        "compare.html",
        title=title,
        sides=list(zip(comparison.runs, names, verdicts, strict=True)),
        comparison=comparison,
        still=png_address(picture(drawn(chart))),
    )
    page = with_timelines(page, first.summary["start"], views)
    (folder / PAGE).write_bytes(page)


def _numbers(run: Run) -> Iterator[tuple[str, float | None]]:
    yield from run.summary["fleet"].items()
    for study, metrics in run.summary["studies"].items():
        for name, value in metrics.items():
            if value is None or type(value) in (int, float):
                yield f"studies.{study}.{name}", value


def _standing(requirement: RequirementResult | None) -> tuple[str | None, str | None]:
    if requirement is None:
        return None, None
    margin = metric_named(requirement["metric"]).unit.difference_text(requirement["margin"])
    return status_of(requirement), margin
