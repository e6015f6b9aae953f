"""A run and a record of telemetry at the same instants, and the error of each channel."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.errors import InputError, Where
from dil_sim.inputs.errors import InputErrors, Invalid, listed, quoted
from dil_sim.inputs.formats.quantities import split_quantity, to_si
from dil_sim.inputs.formats.telemetry import Measured, Telemetry
from dil_sim.inputs.formats.telemetry_headings import is_unit_of
from dil_sim.trades.telemetry import battery
from dil_sim.trades.telemetry.alignment import Alignment, align
from dil_sim.trades.telemetry.simulated import CHANNELS, DEPTH, STAND_INS, Simulated

_SUSPECT_RATIO = 10.0


@dataclass(frozen=True)
class Reading:
    """The options that say how to read a record, and how to place it in a run."""

    satellite: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    align: str | None = None
    current_offset: str | None = None

    def offset_a(self) -> float | None:
        if self.current_offset is None:
            return None
        errors = InputErrors()
        with errors.gathering(Where("--current-offset")):
            number, unit = split_quantity(str(self.current_offset)) or (1, "")
            if number and not is_unit_of(unit, "A"):
                message = f"{quoted(self.current_offset)} is not a current."
                raise Invalid(message, "Write one such as '-20 mA', or 0.")
        errors.raise_any()
        return to_si(number, unit)


@dataclass(frozen=True)
class Pair:
    """One channel, measured and simulated, at the times `t_s` of the run."""

    t_s: Array
    measured: Array
    simulated: Array
    source: Measured

    def errors(self) -> dict[str, Any]:
        """Simulated minus measured. Bias and RMS are over samples, and the mean is over time."""
        gaps_s = np.minimum(np.diff(self.t_s), battery.LONGEST_GAP_S)
        weights = np.append(gaps_s, 0) + np.append(0, gaps_s) if gaps_s.any() else None
        measured, simulated = (
            {"mean": np.average(each, weights=weights), "min": each.min(), "max": each.max()}
            for each in (self.measured, self.simulated)
        )
        residuals = self.simulated - self.measured
        return {
            "samples": len(residuals),
            "bias": float(residuals.mean()),
            "rms": float(np.sqrt(np.mean(residuals**2))),
            **{f"{key}_error": float(simulated[key] - measured[key]) for key in measured},
            "measured": {key: float(value) for key, value in measured.items()},
            "simulated": {key: float(value) for key, value in simulated.items()},
            "columns": self.source.headings,
            "derived": self.source.how or None,
        }


@dataclass(frozen=True)
class Overlay:
    """A record, as corrected, against one satellite of a run."""

    record: Telemetry
    run: Simulated
    alignment: Alignment
    pairs: dict[str, Pair]
    notes: list[str]

    @property
    def name(self) -> str:
        return Path(self.record.file).name

    def as_json(self) -> dict[str, Any]:
        return {
            "telemetry": self.name,
            "satellite": self.run.satellite,
            "alignment": {
                "method": self.alignment.method,
                "first_sample_s": float(self.alignment.t_s[0]),
                "text": self.alignment.text,
            },
            "channels": {name: pair.errors() for name, pair in self.pairs.items()},
            "unused_columns": self.record.unused,
            "notes": self.notes,
        }


def overlay(record: Telemetry, run: Simulated, reading: Reading) -> Overlay:
    """Correct a record, place it in a run, and pair each channel that both have."""
    record = battery.corrected(record, run.period_s, reading.offset_a())
    alignment = align(record, run, reading.align)
    pairs = paired(record, run, alignment.t_s)
    if not pairs:
        message = f"The run has nothing to compare with {listed(record.channels)} at these times."
        fix = "Give its battery a 'chemistry' and 'series', or add 'thermal: {model: network}'."
        raise InputError(message, fix, Where(record.file))
    notes = [*record.notes, *alignment.notes, *_notes(record, run, alignment.t_s, pairs)]
    if run.is_of_fleet and not reading.satellite:
        notes.append(f"The first satellite, {run.satellite}, is compared. --satellite picks one.")
    return Overlay(record, run, alignment, pairs, list(dict.fromkeys(notes)))


def paired(record: Telemetry, run: Simulated, t_s: Array) -> dict[str, Pair]:
    """The channels that both have. Depth of discharge is from the fullest sample of each."""
    pairs = {}
    for name in CHANNELS:
        source = (
            battery.state_of_charge(record, run) if name == DEPTH else record.channels.get(name)
        )
        column = run.column_for("battery_soc" if name == DEPTH else name)
        if source is None or column is None:
            continue
        kept = np.isfinite(source.values) & (t_s >= 0) & (t_s <= run.t_s[-1])
        if kept.any():
            both = [source.values[kept], run.at(column, t_s[kept])]
            measured, simulated = (each.max() - each if name == DEPTH else each for each in both)
            pairs[name] = Pair(t_s[kept], measured, simulated, source)
    return pairs


def _notes(record: Telemetry, run: Simulated, t_s: Array, pairs: Mapping[str, Pair]) -> list[str]:
    notes = [STAND_INS[name][1] for name in pairs if name in STAND_INS and not run.has(name)]
    if outside := np.count_nonzero((t_s < 0) | (t_s > run.t_s[-1])):
        notes.append(f"Samples outside the run are left out: {outside:,} of {len(t_s):,}.")
    if lacking := [c.label for n, c in CHANNELS.items() if n in record.channels and n not in pairs]:
        notes.append(f"Read, but not in the run: {', '.join(lacking).lower()}.")
    if not battery.is_unbroken(t_s):
        notes.append(
            f"The record has gaps of over {battery.LONGEST_GAP_S:.0f} s, so its means are not "
            "orbit averages, and its current gives no depth of discharge."
        )
    for name, pair in pairs.items():
        small, large = sorted(np.abs(each).max() for each in (pair.measured, pair.simulated))
        if name.endswith(("_w", "_a", "_v")) and large > _SUSPECT_RATIO * small:
            notes.append(
                f"{CHANNELS[name].label} differs by more than a factor of 10. Check its unit."
            )
    return notes
