"""The data budget: by day, by station, and the time that data takes to reach the ground."""

import math
from collections import Counter
from functools import partial

import numpy as np

from dil_sim import wording as n
from dil_sim.astro.constants import Array
from dil_sim.declarations import METRICS
from dil_sim.models.latency import latency_distribution, latency_statistics_s
from dil_sim.presentation import style
from dil_sim.presentation.charts import Figure, stacked_axes
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.presentation.tables import tabulated, without_empty_columns
from dil_sim.report.run import Run
from dil_sim.report.verdict import data_budget
from dil_sim.results.columns import Columns, selected

_FLOWS = {
    "data_collected_bytes": ("Collected", style.SKY),
    "data_downlinked_bytes": ("Downlinked", style.NAVY),
    "data_lost_bytes": ("Lost", style.RED),
}
_MOST_BARS = 31


def section(run: Run) -> Section:
    fleet = run.summary["fleet"]
    days = _days(run)
    blocks: list[Table | Chart] = []
    if fleet["data_collected_bytes"] and len(days["day"]) > 1:
        caption = f"Data in each day of the run{', for the whole fleet' * run.is_fleet}."
        blocks.append(Chart("data-per-day", caption, partial(_draw_days, days), (10, 2.7)))
    if fleet["data_collected_bytes"]:
        blocks.append(_by_day(run, days))
    if run.summary["stations"]:
        blocks.append(_by_station(run))
    if _queues(run):
        caption = (
            f"The fraction of data that reaches the ground within a given time{run.of(run.lead)}."
        )
        blocks += [Chart("latency", caption, partial(_draw_latency, run), (10, 2.6)), _latency(run)]
    return Section("Data", _headline(run), blocks)


def _headline(run: Run) -> str:
    fleet = run.summary["fleet"]

    def of(metric: str) -> str:
        return METRICS[metric].text(fleet[metric])

    if not fleet["data_demand_bytes"]:
        return "No data is made."
    words = (
        f"{'The fleet' if run.is_fleet else 'It'} collects {of('data_collected_bytes')}, downlinks "
        f"{of('data_downlinked_bytes')}, loses {of('data_lost_bytes')} and ends with "
        f"{of('data_stored_end_bytes')} on board. Its ConOps could send "
        f"{of('data_capacity_bytes')}, and working in every window would make "
        f"{of('data_demand_bytes')}"
    )
    if run.is_fleet:
        return f"{words}. The worst satellite's margin is {of('data_margin')}."
    capacity, demand, queues = data_budget(run.summary, run.lead)
    if queues:
        return f"{words}. The margin is {of('data_margin')}{queues}: {capacity} against {demand}."
    return f"{words}: a margin of {of('data_margin')}."


def _days(run: Run) -> Columns:
    """Each day, with the totals of all satellites."""
    table = run.columns("days")
    day, first, index = np.unique(table["day"], return_index=True, return_inverse=True)
    end_s = np.zeros(len(day))
    np.maximum.at(end_s, index, table["end"])
    flows = {key: np.bincount(index, table[key]) for key in _FLOWS}
    return {"day": day, "start": table["start"][first], "end": end_s, **flows}


def _by_day(run: Run, days: Columns) -> Table:
    flows = np.column_stack([days[key] for key in _FLOWS])
    unit, unit_bytes = n.byte_unit(flows.max())
    hours = (days["end"] - days["start"]) / 3600
    stored = np.maximum((flows @ [1, -1, -1]).cumsum(), 0) / unit_bytes
    rows = [
        [str(day), run.utc(days["start"][k]), hours[k], *flows[k] / unit_bytes, stored[k]]
        for k, day in enumerate(days["day"])
    ]
    rows.append(["Total", "", hours.sum(), *flows.sum(axis=0) / unit_bytes, ""])
    sizes = [*(label for label, _ in _FLOWS.values()), "On board at its end"]
    columns = {"Day": None, "Start (UTC)": None, "Length (h)": 1}
    return tabulated("Data per day", columns | {f"{size} ({unit})": 2 for size in sizes}, rows)


def _by_station(run: Run) -> Table:
    contacts, windows = run.contacts, run.columns("windows")
    # A relay is in view throughout, which is no count of passes.
    on_ground = [each["name"] for each in run.summary["stations"] if each["kind"] == "station"]
    counts = Counter(windows["name"][windows["kind"] == "pass"])
    passes = {name: counts[name] for name in on_ground}
    unit, unit_bytes = n.byte_unit(contacts["data_capacity_bytes"].sum())
    all_bytes = contacts["data_downlinked_bytes"].sum()

    def row(name: str, bands: str, count: int | None, had: Columns) -> list[object]:
        sent_bytes, prices = had["data_downlinked_bytes"].sum(), had["contact_cost_usd"]
        return [
            *(name, bands, count, len(prices)),
            (had["end"] - had["start"]).sum() / 60,
            *(had["data_capacity_bytes"].sum() / unit_bytes, sent_bytes / unit_bytes),
            100 * sent_bytes / all_bytes if all_bytes else None,
            n.cost(None if np.isnan(prices).any() else prices.sum(), np.nansum(prices)),
        ]

    rows = [
        row(name, ", ".join(each["bands"] or ["all"]), passes.get(name), had)
        for each in run.summary["stations"]
        for name, had in [(each["name"], selected(contacts, contacts["station"] == each["name"]))]
    ]
    rows.append(row("Total", "", sum(passes.values()), contacts))
    columns = {"Station": None, "Bands": None, "Passes": 0, "Contacts": 0, "Contact time (min)": 1}
    columns |= {
        f"Capacity ({unit})": 2,
        f"Downlinked ({unit})": 2,
        "Fraction (%)": 1,
        "Cost (USD)": 0,
    }
    return without_empty_columns(tabulated("Data per station", columns, rows))


def _queues(run: Run) -> dict[str, Array]:
    """The lead satellite's deliveries from each queue, as `models.latency` takes them."""
    table = run.columns("deliveries", run.lead)
    keys = ("collected_start", "collected_end", "delivered_start", "delivered_end")
    rows = np.column_stack([*(table[key] for key in keys), table["data_downlinked_bytes"]])
    found = {queue: rows[table["queue"] == queue] for queue in dict.fromkeys(table["queue"])}
    return {queue: own for queue, own in found.items() if own[:, -1].sum() > 0}


def _time_unit(run: Run) -> tuple[str, float]:
    return ("h", 3600.0) if run.metrics(run.lead)["data_latency_max_s"] > 7200 else ("min", 60.0)


def _latency(run: Run) -> Table:
    unit, unit_s = _time_unit(run)
    rows = []
    for queue, own in _queues(run).items():
        times_s = latency_statistics_s(own)
        rows.append([queue, n.prefixed(own[:, -1].sum(), "B"), *(t / unit_s for t in times_s)])
    columns = {f"{name} ({unit})": 2 for name in ("Mean", "95th percentile", "Worst")}
    age_s = run.metrics(run.lead)["data_age_end_s"]
    note = "Time from collection to the ground, weighted by bytes, of the data that was sent." + (
        f" The oldest data still on board at the end is {n.duration(age_s)} old." if age_s else ""
    )
    title = f"Latency by queue{run.of(run.lead)}"
    return tabulated(title, {"Queue": None, "Downlinked": None, **columns}, rows, note)


def _draw_days(days: Columns, figure: Figure) -> None:
    (daily,), day = stacked_axes(figure), days["day"]
    unit, unit_bytes = n.byte_unit(max(days[key].max() for key in _FLOWS))
    flows = [key for key in _FLOWS if key != "data_lost_bytes" or days[key].any()]
    width = 0.8 / len(flows)
    for k, key in enumerate(flows):
        (label, colour), sizes = _FLOWS[key], days[key] / unit_bytes
        if len(day) > _MOST_BARS:
            daily.plot(day, sizes, color=colour, label=label)
        else:
            daily.bar(day - 0.4 + (k + 0.5) * width, sizes, width, color=colour, label=label)
    daily.set(xlabel="Day", ylabel=f"Data ({unit})", ylim=(0, None), xlim=(0.4, len(day) + 0.6))
    daily.locator_params("x", integer=True, min_n_ticks=1)
    daily.grid(False, axis="x")
    daily.legend(ncols=3, **style.LEGEND_ABOVE)


def _draw_latency(run: Run, figure: Figure) -> None:
    queues, (unit, unit_s) = _queues(run), _time_unit(run)
    (axes,) = stacked_axes(figure, legend_rows=math.ceil(len(queues) / 6))
    t_s = np.linspace(0, 1.03 * run.metrics(run.lead)["data_latency_max_s"] + 1, 400)
    arrived = [list(map(latency_distribution(own), t_s)) for own in queues.values()]
    lines = axes.plot(t_s / unit_s, 100 * np.transpose(arrived))
    axes.set(xlabel=f"Latency ({unit})", ylabel="On the ground (%)", xlim=(0, t_s[-1] / unit_s))
    if len(lines) > 1:
        axes.legend(lines, [n.clipped(name, 16) for name in queues], ncols=6, **style.LEGEND_ABOVE)
