"""A battery's measured current: its sign, its sensor's offset, and its integral."""

from dataclasses import replace

import numpy as np
from scipy.integrate import cumulative_trapezoid

from dil_sim.astro.constants import Array
from dil_sim.inputs.formats.telemetry import Measured, Telemetry
from dil_sim.trades.telemetry.alignment import darkness
from dil_sim.trades.telemetry.simulated import Simulated

CURRENT, VOLTAGE = "battery_current_a", "battery_voltage_v"
LONGEST_GAP_S = 300.0
_LEAST_OF_AN_ORBIT = 0.75
_OFFSETS = (0.01, 0.15)  # of the discharge current: less is rounding, and more is no sensor's fault
_FULL_VOLTAGE, _FULL_SAMPLES = 0.997, 0.1


def corrected(record: Telemetry, period_s: float | None, offset_a: float | None) -> Telemetry:
    """The record with its current positive in charge, and `offset_a` or an estimate removed."""
    if CURRENT not in record.channels:
        return record
    measured, dark, notes = record.channels[CURRENT], darkness(record), list(record.notes)
    amps = measured.values
    in_eclipse = amps[(dark == 1) & np.isfinite(amps)] if dark is not None else amps[:0]
    if len(in_eclipse) and np.median(in_eclipse) > 0 and np.nanmin(amps) < 0:
        amps = -amps
        notes.append("The battery current was positive in eclipse, so its sign is reversed.")
    if offset_a is None and (offset_a := _offset_a(record, amps, period_s)):
        notes.append(
            f"An offset of {offset_a * 1000:.0f} mA is removed from the battery current: the "
            "battery is recharged, but its measured discharge exceeds its charge. "
            "--current-offset sets it."
        )
    elif offset_a:
        notes.append(f"The stated offset of {offset_a * 1000:g} mA is removed from the current.")
    channels = record.channels | {CURRENT: replace(measured, values=amps - (offset_a or 0))}
    return replace(record, channels=channels, notes=notes)


def _offset_a(record: Telemetry, amps: Array, period_s: float | None) -> float:
    """The mean current over whole orbits, if it is a small discharge of a battery that refills.

    A mean charge is no evidence of an offset, since charging has losses. The rest of an orbit
    that is nearly covered is bridged by a straight line, if it holds no dawn or dusk.
    """
    t_s, dark = record.t_s[np.isfinite(amps)], darkness(record)
    amps = amps[np.isfinite(amps)]
    if not (period_s and dark is not None and is_unbroken(t_s) and _refills(record, period_s)):
        return 0.0
    orbits, ends = np.ptp(t_s) / period_s, dark[np.isfinite(dark)][[0, -1]]
    if orbits < _LEAST_OF_AN_ORBIT or (orbits < 0.98 and ends[0] != ends[1]):
        return 0.0
    if orbits < 1:
        t_s, amps = np.append(t_s, t_s[0] + period_s), np.append(amps, amps[0])
    span_s = max(int(orbits), 1) * period_s
    mean_a = np.interp(t_s[0] + span_s, t_s, cumulative_trapezoid(amps, t_s, initial=0)) / span_s
    discharge_a = np.percentile(amps, 10)
    is_offset = discharge_a < 0 and _OFFSETS[0] < mean_a / discharge_a < _OFFSETS[1]
    return float(mean_a) if is_offset else 0.0


def _refills(record: Telemetry, period_s: float) -> bool:
    """Whether the voltage dwells at one ceiling, in both the first orbit and the last."""
    if VOLTAGE not in record.channels:
        return False
    volts, t_s = record.channels[VOLTAGE].values, record.t_s
    is_full = volts >= _FULL_VOLTAGE * np.nanpercentile(volts, 98)
    orbits = t_s <= t_s[0] + period_s, t_s >= t_s[-1] - period_s
    return all(is_full[orbit].mean() > _FULL_SAMPLES for orbit in orbits)


def is_unbroken(t_s: Array) -> bool:
    return len(t_s) > 1 and bool(np.diff(t_s).max() <= LONGEST_GAP_S)


def state_of_charge(record: Telemetry, run: Simulated) -> Measured | None:
    """The state of charge, to within a constant: as reported, or else ∫ I dt / capacity."""
    if "battery_soc" in record.channels or CURRENT not in record.channels:
        return record.channels.get("battery_soc")
    current = record.channels[CURRENT]
    if capacity_ah := run.capacity_ah():
        rate, how = current.values / capacity_ah, f"its integral, over {capacity_ah:.3g} Ah"
    elif VOLTAGE in record.channels:
        rate = current.values * record.channels[VOLTAGE].values / run.capacity_wh()
        how = f"the integral of its power, over {run.capacity_wh():.3g} Wh"
    else:
        return None
    known, soc = np.isfinite(rate), np.full(len(rate), np.nan)
    if not is_unbroken(record.t_s[known]):
        return None
    soc[known] = cumulative_trapezoid(rate[known], record.t_s[known], initial=0) / 3600
    return Measured(soc, current.headings, how)
