"""Where in a run a record of telemetry belongs: by UTC, by eclipse, or from the start."""

import re
from datetime import UTC, datetime, timedelta
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.errors import InputError, Where
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.formats.telemetry import Telemetry
from dil_sim.trades.telemetry.simulated import Simulated

METHODS = ("utc", "eclipse", "start")
_DARK_POWER = 0.05  # of the record's high power, which clears a current sensor's offset
_MOST_SAMPLES, _SHIFTS = 2000, 500
_POOR_AGREEMENT = 0.9
_SETTLED = {"battery_temperature_c": 0.3, "temperature_c": 0.3, "battery_soc": 0.005}
"""The most that each may change in an orbit, in a run that has settled."""


class Alignment(NamedTuple):
    """`t_s` is each sample's time in the run, which it may lie outside. `text` says how."""

    method: str
    t_s: Array
    text: str
    notes: list[str]


def darkness(record: Telemetry) -> Array | None:
    """1 where the record shows an eclipse, 0 where it shows sunlight, and NaN in its gaps."""
    if "eclipse" in record.channels:
        return record.channels["eclipse"].values
    for name in ("solar_harvested_w", "solar_w"):
        if name in record.channels:
            watts = record.channels[name].values
            is_dark = watts <= _DARK_POWER * np.nanpercentile(watts, 98)
            return np.where(np.isfinite(watts), is_dark, np.nan)
    return None


def align(record: Telemetry, run: Simulated, method: str | None = None) -> Alignment:
    """Place a record in a run. With no `method`, the best that the record allows is used."""
    if method not in (None, *METHODS):
        fix = f"Use one of {', '.join(METHODS)}."
        raise InputError(f"There is no alignment {quoted(method)}.", fix, Where("--align"))
    if method == "utc" or (method is None and record.is_utc):
        return _by_utc(record, run)
    if method == "start":
        text = "Aligned from the start: the first sample is at the start of the run."
        return Alignment("start", record.t_s - record.t_s[0], text, [])
    return _by_eclipse(record, run)


def _by_utc(record: Telemetry, run: Simulated) -> Alignment:
    if not record.is_utc:
        raise InputError("The times have no date.", "Leave out --align utc.", Where(record.file))
    t_s = record.t_s - run.start.timestamp()
    if np.count_nonzero((t_s >= 0) & (t_s <= run.t_s[-1])) < 2:
        first, last = (datetime.fromtimestamp(record.t_s[k], UTC) for k in (0, -1))
        message = (
            f"The telemetry is from {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M} UTC, and has "
            f"nothing in the run, from {_when(run, 0)} to {_when(run, run.t_s[-1])}."
        )
        fix = f"Run the mission with --set start={first:%Y-%m-%d}, or add --align eclipse."
        raise InputError(message, fix, Where(record.file))
    return Alignment("utc", t_s, "Aligned by UTC.", [])


def _by_eclipse(record: Telemetry, run: Simulated) -> Alignment:
    """The shift, within the last orbit that leaves room, at which most samples agree on light."""
    dark, notes = darkness(record), _other_date(record, run)
    if dark is None and "battery_current_a" in record.channels:
        amps = record.channels["battery_current_a"].values
        dark = np.where(np.isfinite(amps), amps < np.nanpercentile(amps, 10) / 2, np.nan)
        notes.append("With no array power, eclipses are taken to be where the battery discharges.")
    fix = "Give the times in UTC, or add --align start if the record begins as the run does."
    if dark is None or np.nanmin(dark) == np.nanmax(dark):
        message = "The times have no date, and no power or current shows an eclipse's start or end."
        raise InputError(message, fix, Where(record.file))
    if run.period_s is None:
        message = "The run has fewer than two eclipses to align the telemetry with."
        raise InputError(message, f"Lengthen the run. Or else: {fix}", Where(record.file))
    elapsed_s, known = record.t_s - record.t_s[0], np.flatnonzero(np.isfinite(dark))
    known = known[:: -(-len(known) // _MOST_SAMPLES)]
    earliest_s = max(run.t_s[-1] - elapsed_s[-1] - run.period_s, -run.period_s / 2)
    shift_s, agreement = _best_shift(run, elapsed_s[known], dark[known], earliest_s)
    t_s = elapsed_s + shift_s
    text = (
        f"Aligned by eclipse, with orbit {max(shift_s, 0) // run.period_s + 1:.0f} of the run, "
        f"the last in which the record fits: the first sample is at {_when(run, shift_s)} UTC. "
        f"{agreement * 100:.0f} % of the samples agree on sunlight or eclipse."
    )
    if agreement < _POOR_AGREEMENT:
        notes.append("The eclipses match poorly. Check the run's orbit and date, and the times.")
    return Alignment("eclipse", t_s, text, notes + _unsettled(run, min(t_s[-1], run.t_s[-1])))


def _best_shift(run: Simulated, t_s: Array, dark: Array, earliest_s: float) -> tuple[float, float]:
    """The middle of the best shifts, and the fraction of samples that agree there."""
    assert run.period_s is not None

    def agreement(shift_s: float) -> float:
        inside = (t_s + shift_s >= 0) & (t_s + shift_s <= run.t_s[-1])
        same = run.dark[run.row_at(t_s[inside] + shift_s)] == dark[inside]
        return float(same.mean()) if inside.any() else 0.0

    def best(shifts_s: Array) -> float:
        scores = np.array([agreement(shift_s) for shift_s in shifts_s])
        tied_s = shifts_s[scores == scores.max()]
        return float(tied_s[len(tied_s) // 2])

    rough_s = best(earliest_s + np.linspace(0, run.period_s, _SHIFTS))
    shift_s = best(rough_s + np.linspace(-1, 1, _SHIFTS) * run.period_s / 50)
    return shift_s, agreement(shift_s)


def _unsettled(run: Simulated, end_s: float) -> list[str]:
    t_s = np.array([end_s - (run.period_s or 0), end_s])
    if any(run.has(c) and np.ptp(run.at(c, t_s)) > most for c, most in _SETTLED.items()):
        return ["The run's charge or temperature still drifts from orbit to orbit. Lengthen it."]
    return []


def _other_date(record: Telemetry, run: Simulated) -> list[str]:
    """A note if the file's name has a date outside the run, since eclipses change with it."""
    named = re.search(r"\d{4}-\d\d-\d\d", PurePath(record.file).name)
    if not named or _when(run, 0)[:10] <= named[0] <= _when(run, run.t_s[-1])[:10]:
        return []
    return [f"The file's name has the date {named[0]}, but the run starts {_when(run, 0)[:10]}."]


def _when(run: Simulated, t_s: float) -> str:
    return f"{run.start + timedelta(seconds=round(t_s)):%Y-%m-%d %H:%M:%S}"
