"""The power budget: by part, by mode and by orbit."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from dil_sim import wording as n
from dil_sim.astro.constants import HOUR_S
from dil_sim.declarations import METRICS
from dil_sim.presentation import style
from dil_sim.presentation.charts import Figure, stacked_axes
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.presentation.tables import tabulated, without_empty_columns
from dil_sim.report.budgets import subsystem_label
from dil_sim.report.chapters import shape
from dil_sim.report.run import Run
from dil_sim.report.timeline.picture import time_axis
from dil_sim.results.columns import Columns, grouped
from dil_sim.wording import mode_label

_MOST_MODE_COLUMNS = 8


def section(run: Run, satellites: Sequence[str]) -> Section:
    first = satellites[0]
    blocks: list[Table | Chart] = [*shape.charts(run, satellites)]
    for name in satellites:
        blocks += [_by_part(run, name), _by_mode(run, name)]
    if run.metrics(first).get("battery_voltage_min_v") is not None:
        caption = f"The battery in the orbits around its minimum voltage{run.of(first)}."
        blocks.append(Chart("battery", caption, partial(_draw_battery, run, first), (10, 5.2)))
    caption = f"Energy in each whole orbit, and the minimum state of charge in it{run.of(first)}."
    blocks += [
        Chart("energy-per-orbit", caption, partial(_draw_orbits, run, first), (10, 3.4)),
        _by_orbit(run, first),
    ]
    return Section("Power", _headline(run, first), blocks)


def _headline(run: Run, satellite: str) -> str:
    def of(metric: str) -> str:
        return METRICS[metric].text(run.metrics(satellite)[metric])

    def if_any(metric: str, words: str, least: float = 0.0) -> str:
        return words.format(of(metric)) if (metrics.get(metric) or 0.0) > least else ""

    metrics = run.metrics(satellite)
    least = METRICS["power_margin"].text(run.summary["fleet"]["power_margin"])
    notable_w = 1e-3 * metrics["load_mean_w"]
    return (
        f"{f'On {satellite}, the' if run.is_fleet else 'The'} array's orbit-average power is "
        f"{of('solar_mean_w')}, for a load of {of('load_mean_w')}"
        + if_any("battery_loss_mean_w", " and battery losses of {}")
        + if_any("solar_clipped_mean_w", ", with {} that the battery cannot take", notable_w)
        + f": a margin of {of('power_margin')}."
        + if_any("solar_harvested_mean_w", " It harvests {}.")
        + f" The load peaks at {of('load_max_w')}. The battery goes through "
        f"{n.counted(int(metrics['battery_cycles']), 'cycle')}, and its minimum state of charge is "
        f"{of('battery_soc_min')}, a depth of discharge (DoD) of {of('depth_of_discharge_max')}."
        + if_any("battery_voltage_min_v", " Its voltage falls to {}.")
        + (f" The fleet's minimum margin is {least}." if least != of("power_margin") else "")
    )


def _modes_flown(run: Run, satellite: str) -> list[Any]:
    """The longest first."""
    flown = (mode for mode in run.records("modes", satellite) if mode.duration_s > 0)
    return sorted(flown, key=lambda mode: -mode.duration_s)


def _load_wh(loads: Sequence[Any]) -> float:
    return math.fsum(each.load_wh for each in loads)


def _by_part(run: Run, satellite: str) -> Table:
    loads, flight_s = run.records("loads", satellite), run.metrics(satellite)["flight_s"]
    modes = _modes_flown(run, satellite)[:_MOST_MODE_COLUMNS]
    per_orbit = run.designs[satellite]["period_s"] / flight_s
    total_wh = _load_wh(loads)

    def row(name: str, subsystem: str, own: list[Any]) -> list[object]:
        in_mode, energy_wh = grouped(own, lambda each: each.mode), _load_wh(own)
        return [
            name,
            subsystem_label(subsystem),
            *(_load_wh(in_mode.get(m.mode, [])) * HOUR_S / m.duration_s for m in modes),
            100 * sum(each.active_s for each in own) / flight_s if subsystem else "",
            energy_wh * HOUR_S / flight_s,
            energy_wh * per_orbit,
            100 * energy_wh / total_wh if total_wh else None,
        ]

    parts = grouped(loads, lambda each: (each.name, each.subsystem))
    rows = [
        row(name, subsystem, parts[name, subsystem])
        for name, subsystem in sorted(parts, key=lambda part: (-_load_wh(parts[part]), part))
        if _load_wh(parts[name, subsystem]) or subsystem in ("payload", "radio")
    ]
    columns = {"Load": None, "Subsystem": None} | {f"In {mode_label(m.mode)} (W)": 2 for m in modes}
    totals = {"Duty cycle (%)": 1, "Orbit average (W)": 3, "Per orbit (Wh)": 2, "Fraction (%)": 1}
    note = (
        "Mode columns are the mean power while in that mode. The duty cycle is the fraction of the "
        "run for which a radio transmits, a payload runs, or any other load draws power."
    )
    rows.append(row("Total", "", loads))
    return tabulated(f"Power by part{run.of(satellite)}", columns | totals, rows, note)


def _by_mode(run: Run, satellite: str) -> Table:
    modes, metrics = _modes_flown(run, satellite), run.metrics(satellite)
    sums = np.array(
        [(m.entries, m.duration_s, m.solar_wh, m.load_wh, m.payload_missed_s) for m in modes]
    )
    labels = [*(mode_label(each.mode) for each in modes), "Total"]
    has_payload = metrics["payload_availability"] is not None

    def rows() -> Iterator[list[object]]:
        for label, (entries, time_s, solar_wh, load_wh, missed_s) in zip(
            labels, [*sums, sums.sum(axis=0)], strict=True
        ):
            hours = time_s / HOUR_S
            yield [
                *(label, entries, hours, 100 * time_s / metrics["flight_s"]),
                *(solar_wh / hours, load_wh / hours, (solar_wh - load_wh) / hours),
                load_wh * HOUR_S / metrics["flight_s"],
                missed_s / 60 if has_payload else None,
            ]

    columns = {"Mode": None, "Entries": 0, "Time (h)": 2, "Duty cycle (%)": 1, "Solar (W)": 2}
    columns |= {
        "Load (W)": 2,
        "Net (W)": 2,
        "Part of orbit average (W)": 3,
        "Payload missed (min)": 1,
    }
    return without_empty_columns(tabulated(f"Power by mode{run.of(satellite)}", columns, rows()))


def _by_orbit(run: Run, satellite: str) -> Table:
    rows = [
        [
            *(str(each.orbit), run.utc(each.start), (each.end - each.start) / 60),
            *(each.eclipse_s / 60, each.solar_wh, each.load_wh, each.solar_wh - each.load_wh),
            100 * each.battery_soc_min,
        ]
        for each in run.records("orbits", satellite)
    ]
    columns = {"Orbit": None, "Start (UTC)": None, "Length (min)": 1, "Eclipse (min)": 1}
    columns |= {"Solar (Wh)": 2, "Load (Wh)": 2, "Net (Wh)": 2, "Minimum SoC (%)": 1}
    note = "Solar is the energy available from the array, whether or not the battery could take it."
    return tabulated(f"Energy per orbit{run.of(satellite)}", columns, rows, note)


def _draw_battery(run: Run, satellite: str, figure: Figure) -> None:
    names = ["time", "solar_w", "solar_harvested_w", "load_w", "battery_voltage_v", "battery_soc"]
    whole, flight_s = run.curves(satellite, names), run.metrics(satellite)["flight_s"]
    length_s = min(4 * run.designs[satellite]["period_s"], flight_s)
    from_s = whole["time"][whole["battery_voltage_v"].argmin()] - length_s / 2
    from_s = min(max(from_s, 0.0), flight_s - length_s)
    span_s = (from_s, from_s + length_s)
    table: Columns = run.curves(satellite, names, span_s)
    first, last = table["time"].searchsorted(span_s)
    table = {name: values[max(first - 1, 0) : last + 1] for name, values in table.items()}
    power, voltage, depth = stacked_axes(figure, [1, 1, 1])
    filled: dict[str, Any] = {"color": style.ORANGE, "alpha": 0.35, "linewidth": 0}
    power.fill_between(table["time"], table["solar_w"], label="Available", **filled)
    power.plot(table["time"], table["solar_harvested_w"], color=style.RED, label="Harvested")
    power.step(table["time"], table["load_w"], where="post", color=style.INK, label="Load")
    power.set(ylabel="Power (W)", ylim=(0, None), xlim=span_s)
    power.legend(ncols=3, **style.LEGEND_ABOVE)
    voltage.plot(table["time"], table["battery_voltage_v"], color=style.BLUE)
    voltage.set(ylabel="Battery\nvoltage (V)")
    depth.plot(table["time"], 100 * (1 - table["battery_soc"]), color=style.GREEN)
    depth.set(ylabel="Depth of\ndischarge (%)")
    depth.invert_yaxis()
    time_axis([power, voltage, depth], run.results.start, span_s)


def _draw_orbits(run: Run, satellite: str, figure: Figure) -> None:
    orbits = run.columns("orbits", satellite)
    whole = orbits["end"] - orbits["start"] > 0.99 * run.designs[satellite]["period_s"]
    count = int(whole.sum()) or len(whole)
    edges = np.arange(count + 1) + 0.5
    energy, charge = stacked_axes(figure, [2, 1])
    solar: dict[str, Any] = {"fill": True, "color": style.ORANGE, "alpha": 0.45, "linewidth": 0}
    energy.stairs(orbits["solar_wh"][:count], edges, label="Solar", **solar)
    line: dict[str, Any] = {"baseline": None, "linewidth": 1.2}
    energy.stairs(orbits["load_wh"][:count], edges, label="Load", color=style.INK, **line)
    energy.set(ylabel="Energy (Wh)", xlim=edges[[0, -1]], ylim=(0, None))
    energy.legend(ncols=2, **style.LEGEND_ABOVE)
    charge.stairs(100 * orbits["battery_soc_min"][:count], edges, color=style.GREEN, **line)
    charge.set(xlabel="Orbit", ylabel="Minimum state\nof charge (%)", ylim=(-3, 105))
    charge.locator_params("x", integer=True, min_n_ticks=1)
