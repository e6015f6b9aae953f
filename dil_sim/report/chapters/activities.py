"""The activities: how many runs were done, why not more, and their steps over one orbit."""

from functools import partial

import numpy as np

from dil_sim import wording as n
from dil_sim.declarations.activities import ACTIVITY, CAUSES, STEP
from dil_sim.presentation import style
from dil_sim.presentation.charts import Figure
from dil_sim.presentation.sections import Block, Chart, Section
from dil_sim.presentation.tables import tabulated, without_empty_columns
from dil_sim.report.run import Run
from dil_sim.results.columns import Columns


def section(run: Run) -> Section | None:
    fleet = run.summary["fleet"]
    ends = (k.removeprefix(ACTIVITY).rpartition(".") for k in fleet if k.startswith(ACTIVITY))
    names = [name for name, _, key in ends if key == "wanted"]
    if not names:
        return None

    def count(name: str, key: str) -> int:
        return int(fleet[f"{ACTIVITY}{name}.{key}"])

    def why(name: str) -> str | None:
        lost = {words: count(name, f"lost_to_{cause}") for cause, words in CAUSES.items()}
        return "; ".join(f"{runs:,} as {words}" for words, runs in lost.items() if runs) or None

    keys = ("wanted", "done", "aborted", "missed")
    rows = [[name, *(count(name, key) for key in keys), why(name)] for name in names]
    columns = {"Activity": None} | {key.title(): 0 for key in keys} | {"Why runs were lost": None}
    blocks: list[Block] = [without_empty_columns(tabulated("Runs of each activity", columns, rows))]
    done = [f"{x} {count(x, 'done'):,} of {count(x, 'wanted'):,}" for x in names]
    return Section("Activities", f"Runs done: {n.listed(done)}.", [*_one_orbit(run), *blocks])


def _one_orbit(run: Run) -> list[Chart]:
    """The orbit about the first run of the rarest activity."""
    table = run.columns("activities", run.lead)
    kinds = [kind for kind in dict.fromkeys(table["kind"]) if kind.startswith(STEP)]
    if not kinds:
        return []
    rarest = min(kinds, key=lambda kind: (table["kind"] == kind).sum())
    period_s, end_s = run.designs[run.lead]["period_s"], run.summary["duration_s"]
    first_s = table["start"][table["kind"] == rarest].min()
    start_s = max(min(first_s - period_s / 4, end_s - period_s), 0.0)
    span_s = start_s, min(start_s + period_s, end_s)
    caption = f"The steps in one orbit{run.of(run.lead)}, from {n.duration(start_s)} into the run."
    return [Chart("one-orbit", caption, partial(_draw, run, table, kinds, span_s), (10, 5.0))]


def _draw(
    run: Run, table: Columns, kinds: list[str], span_s: tuple[float, float], figure: Figure
) -> None:
    lanes, load = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    windows = run.columns("windows", run.lead)
    rows = [
        ("Eclipse", style.NIGHT, windows, windows["kind"] == "eclipse"),
        ("Downlink", style.NAVY, table, table["kind"] == "downlink"),
        ("Slew", style.GREY, table, table["kind"] == "slew"),
    ]
    for k, kind in enumerate(kinds):
        own, colour = table["kind"] == kind, style.SERIES[(k + 1) % len(style.SERIES)]
        for step in dict.fromkeys(table["name"][own]):
            label = f"{kind.removeprefix(STEP)}: {step}"
            rows.append((label, colour, table, own & (table["name"] == step)))
    labels: list[str] = []
    for label, colour, source, chosen in rows:
        chosen = chosen & (source["end"] > span_s[0]) & (source["start"] < span_s[1])
        if chosen.any():
            start, end = ((source[key][chosen] - span_s[0]) / 60 for key in ("start", "end"))
            bars = list(zip(start, end - start, strict=True))
            lanes.broken_barh(bars, (len(labels) - 0.35, 0.7), color=colour, linewidth=0.8)
            labels.append(label)
    lanes.set_yticks(np.arange(len(labels)), labels, parse_math=False)
    lanes.set_ylim(len(labels) - 0.5, -0.5)
    curves = run.curves(run.lead, ["time", "load_w"], span_s)
    shown = slice(max(curves["time"].searchsorted(span_s[0]) - 1, 0), None)
    t_s, load_w = curves["time"][shown], curves["load_w"][shown]
    load.step((t_s - span_s[0]) / 60, load_w, where="post", color=style.INK)
    load.set(xlim=(0, (span_s[1] - span_s[0]) / 60), xlabel="Time (min)", ylabel="Load (W)")
    load.set_ylim(0, 1.1 * load_w[t_s <= span_s[1]].max() or 1)
