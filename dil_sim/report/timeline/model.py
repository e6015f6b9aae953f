"""What an operations timeline shows. The page and the picture are both drawn from this."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from dil_sim.astro.constants import DAY_S, Array
from dil_sim.declarations import CHANNELS, METRICS
from dil_sim.declarations.activities import STEP
from dil_sim.declarations.base import Channel
from dil_sim.declarations.subsystems.operations import ACTIVITIES
from dil_sim.declarations.units import FRACTION
from dil_sim.presentation import style
from dil_sim.report.run import Run
from dil_sim.results.columns import Columns
from dil_sim.results.summary_format import Design, Values
from dil_sim.wording import mode_label

CONTACT, PASS, TARGET, WORK = style.NAVY, "#c9d6e0", "#8a7248", "#6f6596"
_MOST_STATION_LANES, _MOST_TARGET_LANES = 5, 3
_MOST_ORBITS = 400
_MOST_CROSSINGS = 300  # of its panel, past which a line in ink is a solid band
_ACTIVITIES = {k: ACTIVITIES[k][0] for k in sorted(ACTIVITIES, key=lambda k: ACTIVITIES[k][1])}
_COLOURS = {"Battery": style.GREEN, "Storage": style.BLUE, "Temperature": style.RED}
_COLOURS["Voltage"] = style.GREEN


@dataclass(frozen=True)
class Bars:
    """Spans of one colour. `notes` has a text for each; `height` is a fraction of the lane."""

    label: str
    colour: str
    start_s: Array
    end_s: Array
    notes: Sequence[str] = ()
    height: float = 1.0


@dataclass(frozen=True)
class Lane:
    label: str
    bars: Sequence[Bars]
    group: str = ""


@dataclass(frozen=True)
class Curve:
    label: str
    colour: str
    t_s: Array
    values: Array
    steps: bool = False
    filled: bool = False


@dataclass(frozen=True)
class Threshold:
    label: str
    colour: str
    value: float


@dataclass(frozen=True)
class Panel:
    label: str
    unit: str
    curves: Sequence[Curve]
    thresholds: Sequence[Threshold] = ()

    @property
    def limits(self) -> tuple[float, float]:
        """Room for every curve and threshold; from zero, except for °C and V."""
        values = [each.value for each in self.thresholds] + [0.0] * (self.unit not in ("°C", "V"))
        values += [f(c.values) for c in self.curves if len(c.values) for f in (np.min, np.max)]
        low, high = float(min(values, default=0)), float(max(values, default=0))
        high = max(high, 100.0) if self.unit == "%" else high if high > low + 1e-9 else low + 1
        return low - 0.04 * (high - low), high + 0.07 * (high - low)


@dataclass(frozen=True)
class Timeline:
    """Lanes of bars above panels of curves. `legend` has the colour of each mode that appears."""

    duration_s: float
    lanes: Sequence[Lane]
    panels: Sequence[Panel]
    legend: Mapping[str, str] = field(default_factory=dict)


def satellite_timeline(
    run: Run, satellite: str, span_s: tuple[float, float] | None = None
) -> Timeline:
    """A satellite's timeline. However long the run, it has every row within `span_s`."""
    modes = mode_bars(run, satellite)
    lanes = [Lane("Mode", modes), *_window_lanes(run, satellite), *_activity_lanes(run, satellite)]
    legend = {bars.label: bars.colour for bars in modes}
    panels = satellite_panels(run, satellite, span_s=span_s)
    return Timeline(run.summary["duration_s"], lanes, panels, legend)


def spans(
    table: Columns, rows: Any, label: str, colour: str, notes: str = "", height: float = 1.0
) -> Bars:
    """The chosen rows of a table as bars, with the column `notes` as their texts."""
    texts = table[notes][rows].tolist() if notes else ()
    return Bars(label, colour, table["start"][rows], table["end"][rows], texts, height)


def mode_bars(run: Run, satellite: str) -> list[Bars]:
    table, events = run.columns("activities", satellite), run.columns("events", satellite)
    changes = events["kind"] == "mode"
    cause_at = dict(zip(events["time"][changes], events["cause"][changes], strict=True))
    table["cause"] = np.array([cause_at.get(t_s, "") for t_s in table["start"]], object)
    bars = [
        spans(table, rows, mode_label(mode), colour, "cause")
        for mode, colour in run.colours.items()
        if (rows := (table["kind"] == "mode") & (table["name"] == mode)).any()
    ]
    # The longest is drawn first, so that it cannot hide a brief one.
    return sorted(bars, key=lambda each: (each.start_s - each.end_s).sum())


def _window_lanes(run: Run, satellite: str) -> Iterator[Lane]:
    table = run.columns("windows", satellite)
    kind, name = table["kind"], table["name"]
    yield Lane("Eclipse", [spans(table, kind == "eclipse", "Eclipse", style.NIGHT)])
    stations = [station["name"] for station in run.summary["stations"]]
    for label, rows in _split(name, stations, _MOST_STATION_LANES, "Contacts"):
        passes = spans(table, rows & (kind == "pass"), "In view", PASS, "name")
        contacts = spans(table, rows & (kind == "contact"), "Contact", CONTACT, "name")
        yield Lane(label, [passes, contacts])
    targets = [target["name"] for target in run.summary["targets"]]
    for label, rows in _split(name, targets, _MOST_TARGET_LANES, "Targets"):
        yield Lane(label, [spans(table, rows & (kind == "target"), "Target", TARGET, "name")])
    if run.summary["keep_out"]:
        yield Lane("Keep-out", [spans(table, kind == "keep_out", "Keep-out", style.RED, "name")])


def _split(column: Any, names: Sequence[str], most: int, together: str) -> list[tuple[str, Any]]:
    if len(names) > most:
        return [(together, np.ones(len(column), bool))]
    return [(name, column == name) for name in names]


def _activity_lanes(run: Run, satellite: str) -> Iterator[Lane]:
    table = run.columns("activities", satellite)
    others = {
        kind: mode_label(kind.removeprefix(STEP))
        for kind in table["kind"]
        if kind not in _ACTIVITIES
    }
    lanes: dict[str, list[Bars]] = {}
    for kind, label in (_ACTIVITIES | others).items():
        if kind != "mode" and (rows := table["kind"] == kind).any():
            colour = style.RED if kind == "brown_out" else WORK
            lanes.setdefault(label, []).append(spans(table, rows, label, colour, "name"))
    return (Lane(label, bars) for label, bars in lanes.items())


def satellite_panels(
    run: Run,
    satellite: str,
    beside: Sequence[Values] = (),
    span_s: tuple[float, float] | None = None,
) -> list[Panel]:
    """A panel for each declared channel that has one and was recorded, and one for power.

    The units also suit the metrics in `beside`, so that two runs can share them.
    """
    recorded, shown = run.results.timeline_columns(satellite), (run.metrics(satellite), *beside)
    channels = [each for each in CHANNELS.values() if each.panel and each.name in recorded]
    names = ["time", "solar_w", "load_w", *(channel.name for channel in channels)]
    table, panels = run.curves(satellite, names, span_s), list[Panel]()
    for channel in channels:
        values, title = table[channel.name], channel.panel
        peaks = [name for name, metric in METRICS.items() if metric.of == ("max", channel.name)]
        largest = max([0, *(m.get(k) or 0 for m in shown for k in peaks)])
        full: Any = channel.capacity and run.designs[satellite].get(channel.capacity.design_key)
        modes = run.designs[satellite]["modes"]
        levels = [t["value"] for m in modes for t in m["thresholds"] if t["column"] == channel.name]
        unit, size = channel.unit.display(max([largest, *levels]) or full or 0)
        curve = Curve(title, _COLOURS.get(title, WORK), table["time"], values / size)
        marks = _thresholds(run, run.designs[satellite], channel, size, values)
        if full or marks or values.any() or not panels:  # not momentum, with no wheels to hold it
            panels.append(Panel(title, unit, [curve], marks))
    return [panels[0], Panel("Power", "W", _power_curves(run, satellite, table)), *panels[1:]]


def _power_curves(run: Run, satellite: str, table: Columns) -> list[Curve]:
    """Solar power and load. A load too busy to follow is pale, behind the rest, under its mean."""
    solar = Curve("Solar", style.ORANGE, table["time"], table["solar_w"], filled=True)
    load = Curve("Load", style.INK, table["time"], table["load_w"], steps=True)
    pale, orbits = replace(load, colour="#c5cbd3"), run.columns("orbits", satellite)
    if run.metrics(satellite)["flight_s"] < _MOST_ORBITS * run.designs[satellite]["period_s"]:
        highest_w = max(curve.values.max(initial=0) for curve in (solar, load))
        if np.abs(np.diff(load.values)).sum() <= _MOST_CROSSINGS * highest_w:
            return [solar, load]
        mean_w = orbits["load_wh"] * 3600 / (orbits["end"] - orbits["start"])
        edges_s, mean_w = np.append(0.0, orbits["end"]), np.append(mean_w, mean_w[-1])
        return [pale, solar, Curve("Load, orbit average", style.INK, edges_s, mean_w, steps=True)]
    middle_s = (orbits["start"] + orbits["end"]) / 2
    day = np.unique(middle_s // DAY_S, return_inverse=True)[1]
    hours = np.bincount(day, orbits["end"] - orbits["start"]) / 3600
    t_s = np.bincount(day, middle_s) / np.bincount(day)
    return [
        pale,
        solar,
        Curve("Solar, daily mean", style.RED, t_s, np.bincount(day, orbits["solar_wh"]) / hours),
        Curve("Load, daily mean", style.INK, t_s, np.bincount(day, orbits["load_wh"]) / hours),
    ]


def _thresholds(
    run: Run, design: Design, channel: Channel, size: float, values: Array
) -> list[Threshold]:
    """Where modes begin and end, capacities, and requirements. Those that coincide share a line."""
    marks = [
        (each["value"], f"{each['edge']} {mode_label(mode['name'])}", run.colours[mode["name"]])
        for mode in design["modes"]
        for each in mode["thresholds"]
        if each["column"] == channel.name
    ]
    capacity = None if channel.unit is FRACTION else channel.capacity
    full: Any = capacity and design.get(capacity.design_key)
    # A store that is never a fifth full would flatten its own curve.
    if full and (marks or values.max(initial=0) > full / 5):
        marks.append((full, "full", style.MUTED))
    for each in run.summary["requirements"]:
        metric = METRICS.get(each["metric"])
        if metric and metric.of in (("min", channel.name), ("max", channel.name)):
            marks.append((each["limit"], "required", style.MUTED))
    lines: dict[float, Threshold] = {}
    for value, label, colour in marks:
        at = float(f"{value / size:.6g}")
        if same := lines.get(at):
            label, colour = f"{same.label}, {label}", same.colour
        lines[at] = Threshold(label, colour, at)
    return sorted(lines.values(), key=lambda line: line.value)
