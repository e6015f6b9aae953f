"""Make one entry of the rows that describe the same part, in one table or in several."""

import re
from collections import Counter

from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer.entries import Entry
from dil_sim.inputs.catalog.importer.rows import Reading, names_a_mode
from dil_sim.inputs.errors import listed, quoted
from dil_sim.inputs.formats.quantities import clean

_OF_A_STATE = (*h.DRAWS, "duty")


def _key(entry: Entry) -> str:
    """A name without its case, spaces and plural. Signs stay, since +X is not -X."""
    name = re.sub(r"(?<=\w)-(?=\w\w)", "", clean(entry.name).lower())
    return re.sub(r"s\b|[^\w+-]|_", "", name)


def share_counts(readings: list[Reading]) -> None:
    """Give a part that has no count the one that another table states for it."""
    counts = {_key(e): e.count for r in readings for e in r.entries if e.count_from}
    for reading in readings:
        own = Counter(map(_key, reading.entries))
        for entry in reading.entries:
            if not entry.count_from and own[_key(entry)] == 1 and counts.get(_key(entry)):
                entry.count, entry.count_from = counts[_key(entry)], "another table"


def folded(reading: Reading) -> list[Entry]:
    """A table's parts, where it has a row for each part in each mode or state."""
    entries = reading.entries
    labels = [e.values.pop("in_mode", e.section * names_a_mode(e.section)) for e in entries]
    if (
        "in_mode" in reading.table.used
        and reading.table.used["in_mode"].index < reading.table.used["name"].index
    ):
        for index in range(1, len(labels)):  # a merged cell, saved as CSV
            labels[index] = labels[index] or labels[index - 1]
    names = [h.mode_in(label) or label.lower() for label in labels]
    groups: dict[str, list[tuple[str, Entry]]] = {}
    for name, entry in zip(names, entries, strict=True):
        groups.setdefault(_key(entry), []).append((name, entry))
    if not any(names):
        return entries
    if len(groups) == len(entries):
        for label, entry in zip(labels, entries, strict=True):
            entry.notes += [f"Its values for {quoted(label)} are used in every mode."] * bool(label)
        return entries
    is_shared = len(set(names)) * 3 <= len(entries) * 2 or all(map(names_a_mode, labels))
    are_modes = all(names) and is_shared and any(h.has(h.MODES, text.lower()) for text in labels)
    parts = []
    for rows in groups.values():
        if len(dict(rows)) < len(rows):
            parts += (
                [entry for _, entry in rows]
                if not are_modes
                else [_in_modes([r], names) for r in rows]
            )
        else:
            parts.append(_in_modes(rows, names) if are_modes else _in_states(rows))
    return parts


def _in_modes(rows: list[tuple[str, Entry]], modes: list[str]) -> Entry:
    part = max((entry for _, entry in rows), key=lambda entry: entry.count)
    figures: dict[str, dict[str, str]] = {mode: {} for mode in modes}
    for mode, entry in rows:
        figures[mode] = {key: entry.values.pop(key) for key in _OF_A_STATE if key in entry.values}
        figures[mode]["count"] = str(entry.count)
        part.values = entry.values | part.values
    part.modes, part.section = figures, "" if names_a_mode(part.section) else part.section
    return part


def _in_states(rows: list[tuple[str, Entry]]) -> Entry:
    """One part, which works at the power of its costliest row and idles at that of the others."""

    def watts(entry: Entry) -> float:
        by_current = entry.si("voltage") * entry.si("active_current")
        return entry.si("active") or entry.si("peak") or by_current or entry.si("mean_power")

    *others, part = sorted((entry for _, entry in rows), key=watts)
    if not others:
        return part
    idle_w, rest = watts(others[0]), 1 - part.si("duty")
    if "duty" in part.values and rest > 0 and all("duty" in e.values for e in others):
        idle_w = sum(watts(entry) * entry.si("duty") for entry in others) / rest
    for entry in others:
        part.values = {k: v for k, v in entry.values.items() if k not in _OF_A_STATE} | part.values
    part.values["idle"] = f"{idle_w:.12g} W"
    part.notes.append(f"Its rows for {listed(name for name, _ in rows)} are read as one part.")
    return part


def joined(tables: list[tuple[Reading, list[Entry]]]) -> tuple[list[Entry], list[str]]:
    """The parts of all tables, joined by name, and notes on those that found no match."""
    parts: list[Entry] = []
    matched: set[int] = set()
    for _, entries in tables:
        earlier = {(_key(part), part.count): part for part in reversed(parts)}
        for entry in entries:
            if part := earlier.pop((_key(entry), entry.count), None):
                matched |= {id(part), id(entry)}
                _merge(part, entry)
            else:
                parts.append(entry)
    if len({frozenset(reading.table.gives) for reading, _ in tables}) < 2:
        return parts, []
    alone = (
        (r, [quoted(e.name) for e in entries if id(e) not in matched]) for r, entries in tables
    )
    return parts, [
        f"No other table has the same name and count for {listed(names)} of {reading.table.place}."
        for reading, names in alone
        if names
    ]


def _merge(part: Entry, other: Entry) -> None:
    for key in (key for key in other.values if key in h.QUANTITIES):
        if part.values.get(key, other.values[key]) != other.values[key]:
            part.notes.append(
                f"{other.where} gives {other.values[key]}; {part.values[key]} is used."
            )
    part.values = other.values | part.values
    part.modes = other.modes | part.modes
    part.size, part.section = part.size or other.size, part.section or other.section
    part.notes += other.notes
