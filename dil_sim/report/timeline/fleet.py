"""A fleet's timeline: a lane for each satellite and each antenna, above the fleet's totals."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from dil_sim.declarations.units import MODE_SHARE
from dil_sim.presentation import style
from dil_sim.report.run import Run
from dil_sim.report.timeline.model import CONTACT, Curve, Lane, Panel, Timeline, mode_bars, spans
from dil_sim.results.columns import row_numbers
from dil_sim.wording import byte_unit, mode_label

SATELLITES, ANTENNAS = "Satellites, worst first", "Antennas, busiest first"


def fleet_timeline(run: Run, most_lanes: int | None = None) -> Timeline:
    """The fleet's timeline, with at most `most_lanes` satellites and as many antennas."""
    lanes = [*_satellite_lanes(run, run.ranked[:most_lanes]), *_antenna_lanes(run, most_lanes)]
    fleet = run.summary["fleet"]
    ran = [mode for mode in run.colours if fleet.get(MODE_SHARE + mode)]
    legend = {mode_label(mode): run.colours[mode] for mode in ran} | {"Contact": CONTACT}
    return Timeline(run.summary["duration_s"], lanes, _panels(run, ran), legend)


def _satellite_lanes(run: Run, names: Sequence[str]) -> Iterator[Lane]:
    for name in names:
        contacts = spans(run.columns("contacts", name), ..., "Contact", CONTACT, "station", 0.36)
        yield Lane(name, [*mode_bars(run, name), contacts], SATELLITES)


def _antenna_lanes(run: Run, most: int | None) -> Iterator[Lane]:
    table = run.columns("contacts")
    rows, antennas = row_numbers(table["station"], table["antenna"]), run.records("antennas")
    counts = Counter(each.station for each in antennas)
    for station, number, *_ in sorted(antennas, key=lambda each: -each.contact_s)[:most]:
        had = rows.get((station, number), np.empty(0, int))
        label = f"{station} {number:.0f}" if counts[station] > 1 else station
        yield Lane(label, [spans(table, had, "Contact", CONTACT, "satellite")], ANTENNAS)


def _panels(run: Run, modes: Sequence[str]) -> list[Panel]:
    table = run.curves(None)
    t_s = table["time"]
    unit, unit_bytes = byte_unit(table["data_stored_bytes"].max(initial=0))
    in_mode = [
        Curve(mode_label(mode), run.colours[mode], t_s, table[f"satellites_in_{mode}"], steps=True)
        for mode in modes
    ]
    lowest = Curve("Minimum SoC", style.GREEN, t_s, 100 * table["battery_soc_min"])
    stored = Curve("Data stored", style.BLUE, t_s, table["data_stored_bytes"] / unit_bytes)
    busy = Curve("Antennas in use", CONTACT, t_s, table["antennas_in_use"], steps=True)
    return [
        Panel("Satellites in mode", "", in_mode),
        Panel("Minimum SoC", "%", [lowest]),
        Panel("Data stored", unit, [stored]),
        Panel("Antennas in use", "", [busy]),
    ]
