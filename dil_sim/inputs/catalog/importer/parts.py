"""Turn a spreadsheet row into a part: choose its kind, and put each value in its field."""

import math
import re
from typing import Any, get_args

from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer.entries import Entry, divided
from dil_sim.inputs.catalog.importer.kinds import kind_in, only_receives
from dil_sim.inputs.catalog.importer.modes import mode_powers_w, voltage_v, working_w
from dil_sim.inputs.errors import listed, quoted
from dil_sim.inputs.formats.quantities import clean, in_unit_of
from dil_sim.inputs.formats.tables import words_of
from dil_sim.inputs.schema.parts import KINDS, Band

_PLACEHOLDERS = {
    "battery": {"capacity": "20 Wh"},
    "solar_panel": {"peak_power": "2 W"},
    "radio": {"band": "UHF", "data_rate": "9.6 kbit/s"},
}
"""Round figures that stand for those without which a part of each kind cannot run."""
_PART_QUANTITIES = {
    key for model in KINDS.values() for key in model.model_fields if key in h.QUANTITIES
}
_POWERED = ("radio", "payload", "adcs", "obc", "gnss")
_DRAWS = (*h.POWER_STATES, "mean_power")


def part_of(entry: Entry) -> tuple[dict[str, Any], dict[str, float]]:
    """The fields of a part file, and its power in each mode. Inferences go to the entry's notes."""
    stated = words_of(entry.values.get("kind", "")).replace(" ", "_")
    kind = stated if stated in KINDS else _guessed_kind(entry)
    _per_unit(entry)
    _from_voltage(entry)
    _from_name(entry, kind)
    if kind == "solar_panel":
        _rate_panel(entry)
    modes_w = mode_powers_w(entry)
    power = _power_by_mode(entry, kind, modes_w) if modes_w else _power(entry, kind)
    for key in ("capacity", "data_rate", "peak_power", "storage"):
        if key in entry.values and not entry.si(key):
            del entry.values[key]  # a column filled with zeros where it does not apply
    missing = {k: v for k, v in _PLACEHOLDERS.get(kind, {}).items() if k not in entry.values}
    values: dict[str, Any] = {"power": power, "size": _size(entry), **entry.values, **missing}
    if kind in _POWERED and not power:
        entry.notes.append("No power is given, so it draws none.")
    if kind == "payload" and "duty" in values and not modes_w and entry.si("duty"):
        values["duty_limit"] = values["duty"]
    fields = KINDS[kind].model_fields
    if spare := [key for key in entry.values if key in _PART_QUANTITIES and key not in fields]:
        entry.notes.append(f"A part of kind {kind} has no {listed(spare)}, so that is left out.")
    values |= {"kind": kind, "assumed": ["kind"] * (stated not in KINDS) + list(missing)}
    values["description"] = ". ".join(filter(None, (entry.name, values.get("description"))))
    return {key: values[key] for key in fields if values.get(key)}, modes_w


def _guessed_kind(entry: Entry) -> str:
    by_type, by_name, by_section = map(
        kind_in, (entry.values.get("kind", ""), entry.name, entry.section)
    )
    if entry.generates:
        return "solar_panel"
    if by_section == "payload" and by_name in ("radio", "obc", "adcs", "gnss"):
        by_name = "payload"
    if by_section in ("battery", "radio"):  # such a section also lists holders and filters
        by_section = None
    kind = by_type or by_name or _kind_by_quantities(entry) or by_section or "other"
    if kind == "radio" and only_receives(entry.name):
        entry.notes.append("It only receives, so it is a steady load of kind 'other'.")
        return "other"
    return kind


def _kind_by_quantities(entry: Entry) -> str | None:
    is_link = "band" in entry.values or h.has(r"comm\w*|ttc|tt c", words_of(entry.section))
    shown = {"capacity": "battery", "peak_power": "solar_panel"}
    shown["data_rate"] = "radio" if is_link else "payload"
    return next(
        (kind for key, kind in shown.items() if entry.values.get(key, "0 ")[:2] != "0 "), None
    )


def _per_unit(entry: Entry) -> None:
    """Divide a line's total by its count, where the value for one unit is not given."""
    line_w = entry.si("voltage") * entry.si("active_current") * entry.count * entry.si("duty")
    if line_w and math.isclose(line_w, entry.si("total_power"), rel_tol=0.02):
        del entry.values["total_power"]  # it has the duty cycle in it already
    for total, each in h.LINE_TOTALS.items():
        if total in entry.values and each not in entry.values:
            entry.values[each] = divided(entry.values[total], entry.count)


def _from_voltage(entry: Entry) -> None:
    values = entry.values
    for state in h.POWER_STATES:
        if f"{state}_current" in values and state not in values:
            values[state] = f"{entry.si(f'{state}_current') * voltage_v(entry):.12g} W"
    if values.get("capacity", "").lower().endswith("ah"):
        values["capacity"] = f"{h.CHARGE.parse(values['capacity']) * voltage_v(entry):.12g} Wh"


def _from_name(entry: Entry, kind: str) -> None:
    """Take a capacity from `40 Wh pack`, and a band from `X-band transmitter`."""
    energy = re.search(r"(?<![\w.,])(\d+(?:\.\d+)?) ?Whr?s?\b", clean(entry.name), re.IGNORECASE)
    if energy and kind in ("battery", "eps") and "capacity" not in entry.values:
        entry.values["capacity"] = f"{energy[1]} Wh"
        entry.notes.append(f"Its capacity, {energy[1]} Wh, is taken from its name.")
    stated = entry.values.get("band")
    text = words_of(f"{stated} band" if stated else f"{entry.name} {entry.section}")
    bands = [b for b in get_args(Band) if h.has(b.lower() + " ?band" * (len(b) < 3), text)]
    if len(bands) == 1:
        entry.values["band"] = bands[0]
    elif stated:
        entry.notes.append(f"Its band, {quoted(entry.values.pop('band'))}, is not a known band.")


def _rate_panel(entry: Entry) -> None:
    values = entry.values
    if most_w := max((working_w(entry, mode) or 0 for mode in entry.modes), default=0):
        values.setdefault("peak", f"{most_w:.12g} W")
    entry.modes = {}
    state = next((state for state in ("peak", "active") if entry.si(state)), None)
    if state and "peak_power" not in values:
        values["peak_power"] = values[state]
        entry.notes.append(f"Its {values[state]} is read as what it gives when facing the Sun.")
    if "peak_power" not in values and "mean_power" in values:
        entry.notes.append(
            f"Its average, {values['mean_power']}, is not a rating, and is not used."
        )
    for key in _DRAWS:
        values.pop(key, None)


def _power_by_mode(entry: Entry, kind: str, modes_w: dict[str, float]) -> dict[str, str]:
    """The highest of a part's powers by mode is its working power, and the lowest its idle."""
    levels = sorted(set(modes_w.values()) - {0}) or [0.0]
    power = {KINDS[kind].working_state: levels[-1]}
    if len(levels) > 1:
        power["idle"] = levels[0]
    peak_w = max(entry.si("peak"), *(working_w(entry, m) or 0 for m in ("", *entry.modes)))
    if peak_w > levels[-1] > 0:
        power["peak"] = peak_w
    if kind == "radio":
        entry.values["beacon_duty"] = (
            "100 %"  # so that it draws the sheet's power whenever it is on
        )
    return {state: f"{watts:.12g} W" for state, watts in power.items()}


def _power(entry: Entry, kind: str) -> dict[str, str]:
    power = {state: entry.values[state] for state in h.POWER_STATES if state in entry.values}
    is_scheduled, working = kind in ("radio", "payload"), KINDS[kind].working_state
    has_better = "active" in power or ("mean_power" in entry.values and not is_scheduled)
    if "peak" in power and not has_better:
        power["active"] = power.pop("peak")
        entry.notes.append(f"Its peak, {power['active']}, is used as its active power.")
    if "active" not in power and "mean_power" in entry.values:
        mean = entry.values["mean_power"]
        entry.notes.append(f"Its average, {mean}, is drawn at all times.")
        return {**power, "idle": mean, working: mean}
    if "active" not in power and "idle" in power:
        power["active"] = power["idle"]
    _duty_from_mean(entry, power)
    if "active" in power and "duty" in entry.values:
        _apply_duty(entry, kind, power)
    elif "active" in power and kind == "radio":
        entry.notes.append(f"It draws its {power['active']} only while it transmits, in contacts.")
    return {working if state == "active" else state: text for state, text in power.items()}


def _duty_from_mean(entry: Entry, power: dict[str, str]) -> None:
    """Find the duty cycle that a working and an average power imply."""
    if "active" in power and "mean_power" in entry.values and "duty" not in entry.values:
        active_w, idle_w = h.QUANTITIES["active"].parse(power["active"]), entry.si("idle")
        if idle_w <= entry.si("mean_power") <= active_w > idle_w:
            duty = (entry.si("mean_power") - idle_w) / (active_w - idle_w)
            entry.values["duty"] = f"{100 * duty:.12g} %"
        elif entry.si("mean_power") != active_w:
            entry.notes.append(f"Its average, {entry.values['mean_power']}, is not used.")


def _apply_duty(entry: Entry, kind: str, power: dict[str, str]) -> None:
    """Replace the working power by its mean, except for the scheduled radios and payloads."""
    duty = entry.values["duty"]
    if kind == "radio":
        entry.values["beacon_duty"] = duty
        entry.notes.append(f"It transmits in contacts, and for {duty} of the other time.")
    elif entry.si("duty") < 1 and (kind != "payload" or not entry.si("duty")):
        watts = {state: h.QUANTITIES[state].parse(text) for state, text in power.items()}
        mean_w = watts["active"] * entry.si("duty") + watts.get("idle", 0) * (1 - entry.si("duty"))
        power.setdefault("peak", power["active"])
        power["active"] = in_unit_of(power["active"], mean_w)
        entry.notes.append(f"At a duty cycle of {duty}, it draws a steady {power['active']}.")


def _size(entry: Entry) -> list[str] | None:
    sides = [entry.values[key] for key in ("length", "width", "height") if key in entry.values]
    if len(sides) < 3 and "height" in entry.values:
        entry.values.setdefault("stack_height", entry.values["height"])
    return entry.size or (sides if len(sides) == 3 else None)
