"""The answer of a Monte Carlo study. With listed inputs too, there is one for each combination."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations.base import Metric
from dil_sim.declarations.units import FRACTION
from dil_sim.presentation import style
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.trades import wording
from dil_sim.trades.grid_charts import grid_charts
from dil_sim.trades.panels import FAILS, PASSES, draw_limits, panels
from dil_sim.trades.plan import Answer
from dil_sim.trades.reasons import assignments
from dil_sim.trades.rows import Row
from dil_sim.trades.statistics import CONFIDENCE, PERCENTILES, influence, noise_level, statistics
from dil_sim.trades.table import CaseTable
from dil_sim.wording import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DETAILED, _MOST_INFLUENCES, _BINS = 4, 8, 25
_CHANCE = Metric("chance", "Probability of passing", "Fraction of samples that pass", unit=FRACTION)
_INTERVAL = f"{100 * CONFIDENCE:g} % interval"


def sampled_answer(
    table: CaseTable, metrics: Sequence[str], drawn: Mapping[str, str], samples: int, seed: int
) -> Answer:
    """The statistics of each run of `samples` cases. `drawn` has each input's distribution."""
    parts = [table.part(range(k, k + samples)) for k in range(0, len(table.rows), samples)]
    found: list[dict[str, Any]] = [
        {"inputs": {key: v for key, v in part.cases[0].inputs.items() if key not in drawn}}
        | {"lacks": min((row.lacks for row in part.rows), key=len)}
        | statistics(part, list(drawn), metrics)
        for part in parts
    ]
    order = sorted(range(len(parts)), key=lambda k: _rank(parts[k]))
    sections = [_section(parts[k], found[k], metrics, k) for k in order[:_MOST_DETAILED]]
    if len(parts) > 1:
        charts = _overview_charts(parts, found, metrics)
        sections.insert(0, _overview([found[k] for k in order], charts))
    stated = Table("Distributions", ["Input", "Drawn from"], list(drawn.items()))
    headline = f"{counted(samples, 'independent draw')} of each, with seed {seed}."
    sections.append(Section("Inputs", headline, [stated, *wording.troubles(table)]))
    details = {"seed": seed, "confidence": CONFIDENCE, "distributions": dict(drawn)}
    columns = {"sample": np.arange(len(table.rows)) % samples}
    passed = any(row.passed for row in table.rows)
    closes = all(row.closes for row in parts[order[0]].rows)
    return Answer(passed, closes, table, details | {"statistics": found}, sections, columns)


def _rank(samples: CaseTable) -> tuple[bool, int, float]:
    """A sort key: by the chance of passing, but behind any combination that lacks fewer figures."""
    lacks = min(len(row.lacks) for row in samples.rows)
    return not samples.viable.any(), lacks, -samples.viable.mean()


def _percent(chance: Mapping[str, Any]) -> list[str]:
    """A chance and its interval, as text."""
    middle, low, high = (100 * chance[key] for key in ("chance", "low", "high"))
    return [f"{middle:.1f} %", f"{low:.1f} to {high:.1f} %"]


def _overview_charts(
    parts: Sequence[CaseTable], found: Sequence[Mapping[str, Any]], metrics: Sequence[str]
) -> list[Chart]:
    """The grid's own charts, with each combination's samples standing as one case."""
    cases, rows = [], []
    for part, each in zip(parts, found, strict=True):
        means = {metric: spread["mean"] for metric, spread in each["percentiles"].items()}
        judged = next((row.requirements for row in part.rows if row.requirements), [])
        cases.append(replace(part.cases[0], inputs=each["inputs"]))
        means[_CHANCE.name] = each["passed"]["chance"]
        rows.append(Row(bool(part.viable.all()), means, judged))
    charts = grid_charts(CaseTable(cases, rows, [_CHANCE]), [_CHANCE.name, *metrics])
    note = "Metrics are means over the samples, and a case fails if any of its samples does."
    return [replace(chart, caption=f"{chart.caption} {note}") for chart in charts]


def _overview(found: Sequence[Mapping[str, Any]], charts: Sequence[Chart]) -> Section:
    rows = [[*each["inputs"].values(), *_percent(each["passed"])] for each in found]
    headings = [*found[0]["inputs"], _CHANCE.label, _INTERVAL]
    chance_text, interval = _percent(found[0]["passed"])
    best = assignments(found[0]["inputs"])
    headline = f"The highest probability of passing is {chance_text} ({interval}), with {best}."
    if not found[0]["passed"]["met"]:
        headline = "No sample of any combination passes, so none is recommended."
    elif any(len(each["lacks"]) > len(found[0]["lacks"]) for each in found):
        headline += " A part ranks lower if it lacks a value that all its alternatives state."
    note = "Each uses the same samples. The best few follow in detail; summary.json has all."
    return Section("Monte Carlo", headline, [*charts, Table("Chances", headings, rows, note)])


def _section(
    table: CaseTable, found: Mapping[str, Any], metrics: Sequence[str], number: int
) -> Section:
    passed, (chance_text, interval) = found["passed"], _percent(found["passed"])
    headline = (
        f"{passed['met']:,} of {counted(passed['samples'], 'sample')} pass: a probability of "
        f"{chance_text} ({_INTERVAL}: {interval})."
    )
    headline += wording.set_aside_text(table)
    if errors := wording.not_run_text(table):
        headline += f"{errors[:-1]}, which counts as failing."
    chances = [[text, *_percent(chance)] for text, chance in found["requirements"].items()]
    chances.append(
        ["All, with no brown-out, failed check or negative margin", chance_text, interval]
    )
    blocks: list[Table | Chart] = [Table("Chances", ["Requirement", "Met", _INTERVAL], chances)]
    if metrics := [metric for metric in metrics if metric in found["percentiles"]]:
        blocks += [_percentiles(table, found), _histograms(table, metrics, number)]
    if metrics := [metric for metric in metrics if found["influence"][metric]]:
        blocks += _influences(table, found, metrics, number)
    return Section(assignments(found["inputs"]) or "Monte Carlo", headline, blocks)


def _percentiles(table: CaseTable, found: Mapping[str, Any]) -> Table:
    levels = {"mean": "Mean"} | {f"p{p}": f"{p} %" for p in PERCENTILES}
    spreads = [(table.metric(name), spread) for name, spread in found["percentiles"].items()]
    rows = [[metric.label, *(metric.text(spread[k]) for k in levels)] for metric, spread in spreads]
    return Table("Percentiles", ["Metric", *levels.values()], rows)


def _histograms(table: CaseTable, metrics: Sequence[str], number: int) -> Chart:
    def draw(axes: Axes, values: Array, limits: list[float]) -> None:
        known = np.isfinite(values)
        low, high = values[known].min(), values[known].max()
        # Beside a distant limit, a narrow spread would be too thin to see.
        pad = max(np.ptp([low, high, *limits]) / 4 - (high - low), 0.0) / 2
        if high - low + pad <= 1e-9 * abs(high):
            pad = max(0.5, 1e-3 * abs(high))
        axes.locator_params("x", nbins=5)
        axes.hist(
            [values[known & table.viable], values[known & ~table.viable]],
            np.linspace(low - pad, high + pad, _BINS + 1).tolist(),
            stacked=True,
            color=[PASSES, FAILS],
            label=["Samples that pass", "Samples that fail"],
        )
        draw_limits(axes, limits, upright=True)

    caption = "The distribution of the samples. A dashed line is a requirement's limit."
    return panels(f"spread-{number + 1}", caption, table, metrics, draw, height_in=2.3)


def _influences(
    table: CaseTable, found: Mapping[str, Any], metrics: Sequence[str], number: int
) -> list[Table | Chart]:
    noise, rows = noise_level(len(table.rows)), []
    for metric in metrics:
        strong = [
            f"{k} ({v:+.2f})" for k, v in found["influence"][metric].items() if abs(v) > noise
        ]
        rows.append([table.metric(metric).label, ", ".join(strong[:3]) or "none stands out"])
    strength = {
        key: max(abs(found["influence"][metric].get(key, 0.0)) for metric in metrics)
        for each in metrics
        for key in found["influence"][each]
    }
    keys = sorted(strength, key=lambda key: -strength[key])[:_MOST_INFLUENCES]

    def draw(axes: Axes, values: Array, limits: list[float]) -> None:
        bars = [
            influence(each, values) or 0.0 for k in keys for each in table.inputs if each.key == k
        ]
        axes.axvspan(-noise, noise, color=style.RULE, linewidth=0)
        axes.barh(range(len(keys)), bars, 0.6)
        axes.set_yticks(range(len(keys)), [wording.short(key) for key in keys])
        axes.set(xlim=(-1, 1), ylim=(len(keys) - 0.5, -0.5))

    note = f"Rank correlation. Below {noise:.2f} it is not significant."
    caption = (
        "Rank correlation of each metric with the inputs. Values in the grey band are not "
        "significant."
    )
    name, height_in = f"influence-{number + 1}", 0.8 + 0.25 * len(keys)
    return [
        Table("Inputs that matter most", ["Metric", "Inputs"], rows, note),
        panels(name, caption, table, metrics, draw, height_in, share_y=True),
    ]
