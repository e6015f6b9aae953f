"""The channels that telemetry can give, and a run's values of them at any instant."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dil_sim.astro.constants import Array
from dil_sim.results.result_set import ResultSet


class Channel(NamedTuple):
    """A measured quantity. No fit trusts it to better than `resolution`."""

    label: str
    unit: str
    resolution: float


_ROUNDING_S = 1e-5  # of Unix time in a float
DEPTH = "depth_of_discharge"
CHANNELS = {
    "solar_harvested_w": Channel("Harvested power", "W", 0.005),
    "solar_w": Channel("Available power", "W", 0.005),
    "load_w": Channel("Load", "W", 0.005),
    "battery_voltage_v": Channel("Battery voltage", "V", 0.002),
    "battery_current_a": Channel("Battery current", "A", 0.001),
    "battery_soc": Channel("State of charge", "%", 0.001),
    DEPTH: Channel("Depth of discharge", "%", 0.001),
    "battery_temperature_c": Channel("Battery temperature", "°C", 0.1),
    "temperature_c": Channel("Interior temperature", "°C", 0.1),
    "panel_temperature_min_c": Channel("Coldest panel", "°C", 0.1),
    "panel_temperature_max_c": Channel("Hottest panel", "°C", 0.1),
}
_ONE_NODE = ("temperature_c", "Temperatures are compared with the run's single thermal node.")
STAND_INS = {
    "solar_harvested_w": (
        "solar_w",
        "The run has no harvested power, so its available power is compared. That is the "
        "greater whenever the battery is full.",
    ),
    "battery_temperature_c": _ONE_NODE,
    "panel_temperature_min_c": _ONE_NODE,
    "panel_temperature_max_c": _ONE_NODE,
}
"""The column that is compared where a run lacks a channel, and the note that says so."""


class Simulated:
    """One satellite's timeline, with times in seconds from the start of the run."""

    def __init__(self, results: ResultSet, satellite: str | None = None) -> None:
        self.satellite = satellite or results.satellites[0]
        self.start, self.is_of_fleet = results.start, len(results.satellites) > 1
        self._frame = frame = results.timeline(self.satellite)
        self.t_s: Array = results.seconds(frame["time"])
        self.dark = frame["eclipse"].to_numpy(bool)
        modes = frame["mode"].to_numpy()
        self._jumps = np.append((np.diff(self.dark) != 0) | (modes[1:] != modes[:-1]), False)
        dusks_s = self.t_s[1:][self.dark[1:] & ~self.dark[:-1]]
        self.period_s = float(np.median(np.diff(dusks_s))) if len(dusks_s) > 1 else None

    def has(self, name: str) -> bool:
        return name in self._frame and bool(self._frame[name].notna().any())

    def column_for(self, channel: str) -> str | None:
        """The column that a channel is compared with, if there is one."""
        names = [channel, *STAND_INS.get(channel, ())[:1]]
        return next((name for name in names if self.has(name)), None)

    def row_at(self, t_s: Array) -> NDArray[np.intp]:
        """The last row at or before each time."""
        return np.maximum(self.t_s.searchsorted(t_s + _ROUNDING_S, "right") - 1, 0)

    def at(self, name: str, t_s: Array) -> Array:
        """A column between its rows. Electrical ones are held up to a change of light or mode."""
        values, rows = self._frame[name].to_numpy(float), self.row_at(t_s)
        holds = self._jumps[rows] & name.endswith(("_w", "_a", "_v"))
        return np.where(holds, values[rows], np.interp(t_s, self.t_s, values))

    def capacity_wh(self) -> float:
        return float((self._frame["battery_wh"] / self._frame["battery_soc"]).median())

    def capacity_ah(self) -> float | None:
        """The charge that leaves the terminals for each unit of state of charge."""
        if not self.has("battery_current_a"):
            return None
        amps, soc = (self._frame[c].to_numpy(float) for c in ("battery_current_a", "battery_soc"))
        falls = (amps[:-1] < 0) & (np.diff(soc) < 0)
        each = (amps[:-1] * np.diff(self.t_s))[falls] / np.diff(soc)[falls] / 3600
        return float(np.median(each)) if falls.any() else None
