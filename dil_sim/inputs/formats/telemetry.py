"""Flight or bench telemetry, as channels that are named as a timeline's columns are."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.inputs.errors import listed, quoted
from dil_sim.inputs.formats.telemetry_columns import Column, read_columns
from dil_sim.inputs.formats.text import refusal


@dataclass(frozen=True)
class Measured:
    """A channel's values, NaN in gaps, with the `headings` that gave them and `how`."""

    values: Array
    headings: list[str]
    how: str = ""


@dataclass(frozen=True)
class Telemetry:
    """A record in order of time. `t_s` is Unix time if it `is_utc`, and else starts anywhere."""

    file: str
    t_s: Array
    is_utc: bool
    time_headings: list[str]
    channels: dict[str, Measured]
    unused: list[str]
    notes: list[str]


def read_telemetry(path: Path, renamed: Mapping[str, str] | None = None) -> Telemetry:
    """Read a CSV file or a workbook. `renamed` maps its headings to ones that are understood."""
    table = read_columns(path, renamed or {})
    channels: dict[str, Measured] = {}
    for name, measured in _Sources(str(path), table.columns).channels():
        if measured and np.isfinite(measured.values).any():
            channels.setdefault(name, measured)
    used = {heading for each in channels.values() for heading in each.headings}
    unused = [c.heading for c in table.columns if c.heading not in used] + table.others
    if not channels.keys() - {"eclipse"}:
        message = f"No column gives a known channel; found {listed(unused) or 'only times'}."
        raise refusal(path, message, "Name one, as in --column 'HEADING=battery voltage (mV)'.")
    times = table.t_s, table.is_utc, table.time_headings
    return Telemetry(str(path), *times, channels, unused, table.notes)


@dataclass(frozen=True)
class _Sources:
    """The ways to get each channel from a table's columns."""

    file: str
    columns: list[Column]

    def channels(self) -> Iterator[tuple[str, Measured | None]]:
        """Each channel from each of its sources, the best first."""
        volts = self._one("battery", "voltage") or self._one(
            "bus", "voltage", "taken as the battery's, which holds only for an unregulated bus"
        )
        yield "solar_harvested_w", self._one("array", "power")
        yield "solar_harvested_w", self._power_of("array", "voltage times current")
        yield "solar_harvested_w", self._power_of("panel", "the sum of the panels' power")
        yield "solar_w", self._one("available", "power")
        yield "load_w", self._one("load", "power")
        yield "battery_voltage_v", volts
        yield "battery_current_a", self._into_battery("current")
        if volts and (watts := self._into_battery("power")):
            amps = watts.values / np.where(volts.values > 0, volts.values, np.nan)
            headings = watts.headings + volts.headings
            yield "battery_current_a", Measured(amps, headings, "power / voltage")
        yield "battery_soc", self._one("battery", "fraction")
        yield "battery_temperature_c", self._one("battery", "temperature")
        yield "battery_temperature_c", self._across("cell", np.mean, "the mean of these cells")
        yield "temperature_c", self._one("interior", "temperature")
        yield "panel_temperature_min_c", self._one("coldest", "temperature")
        yield "panel_temperature_min_c", self._across("panel", np.min, "the coldest of these")
        yield "panel_temperature_max_c", self._one("hottest", "temperature")
        yield "panel_temperature_max_c", self._across("panel", np.max, "the hottest of these")
        yield "eclipse", self._one("eclipse", "flag")

    def _all(self, subject: str, quantity: str) -> list[Column]:
        return [c for c in self.columns if c.meaning[:2] == (subject, quantity)]

    def _one(self, subject: str, quantity: str, how: str = "") -> Measured | None:
        found = self._all(subject, quantity)
        if len(found) > 1:
            first, second = (column.heading for column in found[:2])
            message = f"{quoted(first)} and {quoted(second)} both give the {subject} {quantity}."
            raise refusal(self.file, message, f"Leave one out: --column '{second}=ignore'.")
        return Measured(found[0].values, [found[0].heading], how) if found else None

    def _across(self, subject: str, combine: Callable[..., Array], how: str) -> Measured | None:
        """One temperature from several. A row that lacks any of them has none."""
        if not (found := self._all(subject, "temperature")):
            return None
        return Measured(combine([c.values for c in found], 0), [c.heading for c in found], how)

    def _into_battery(self, quantity: str) -> Measured | None:
        if net := self._one("battery", quantity):
            return net
        into, out = self._one("charge", quantity), self._one("discharge", quantity)
        if into and out:
            net_values = into.values - np.abs(out.values)
            return Measured(net_values, into.headings + out.headings, "charge minus discharge")
        return Measured(-out.values, out.headings, "with its sign reversed") if out else into

    def _power_of(self, subject: str, how: str) -> Measured | None:
        """The total power, unless a panel has a current and no voltage: a part is no total."""
        watts, volts, amps = (
            {column.meaning.name: column for column in self._all(subject, quantity)}
            for quantity in ("power", "voltage", "current")
        )
        if not (watts or amps) or amps.keys() - watts.keys() - volts.keys():
            return None
        terms = [[c] for c in watts.values()]
        terms += [[volts[name], amps[name]] for name in amps if name not in watts]
        total = np.sum([np.prod([c.values for c in term], 0) for term in terms], 0)
        return Measured(total, [c.heading for term in terms for c in term], how)
