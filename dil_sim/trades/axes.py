"""What `--vary KEY=VALUES` means: a list, a range, every fitting part, or a distribution."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise
from typing import Any

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import InputErrors, Invalid, quoted
from dil_sim.inputs.formats.located import plain
from dil_sim.inputs.limits import MAX_CASES
from dil_sim.inputs.mission.changes import USE_KEYS, slot_parts, swapped
from dil_sim.inputs.mission.loader import fitting_parts
from dil_sim.inputs.schema.mission import Mission, MissionFile
from dil_sim.trades.distributions import CALL, Distribution, distribution
from dil_sim.trades.scales import Scale, is_whole, rounded, with_last_unit

_RANGE = re.compile(r"([-+$.]?\d[^/]*?(?:/[A-Za-z]+)*) *\.\. *([-+$.]?\d.*?)(?: */ *(\d{1,12}))?")
_RANGE_VALUES = 5
_SUBSETS = re.compile(r"subsets(?:\( *([1-9]\d{0,5}) *\))?")


@dataclass(frozen=True)
class Span:
    """A range, `LOW..HIGH/COUNT`. It is `whole` if both ends are whole numbers with no unit."""

    scale: Scale
    low: float
    high: float
    count: int | None
    whole: bool

    def values(self) -> tuple[str, ...]:
        width = self.high - self.low
        count = self.count or (round(abs(width)) + 1 if self.whole else _RANGE_VALUES)
        if count > MAX_CASES:
            message = f"{count:,} values are more than the limit of {MAX_CASES:,} cases."
            raise Invalid(message, "End the range with a smaller count, as in 1 W..5 W/9.")
        step = width / max(count - 1, 1)
        inner = (rounded(self.low + step * k, step) for k in range(1, count - 1))
        numbers = [self.low, *inner, self.high]
        return tuple(dict.fromkeys(map(self.scale.text, numbers)))


@dataclass(frozen=True)
class Axis:
    """One thing that varies. Its `key` may list several paths or slots, which move together."""

    key: str
    is_slot: bool
    values: tuple[str, ...] = ()
    span: Span | None = None
    distribution: Distribution | None = None
    meanings: Mapping[str, str] = field(default_factory=dict)  # of values that are only labels
    overrides: Mapping[str, str] = field(default_factory=dict)  # set again after each swap
    is_all: bool = False
    skipped: Mapping[str, str] = field(default_factory=dict)  # why `all` leaves each part out

    @property
    def paths(self) -> list[str]:
        return split_values(self.key)


def read_axes(
    mission: Mission, vary: Mapping[str, Any], changes: Mapping[str, Any] | None = None
) -> list[Axis]:
    """The axes of `vary`, whose values are text as on the command line, or lists.

    `changes` are those that `mission` was loaded with. A single run makes them after its swaps,
    so any that a swap would undo are made again.
    """
    if not vary:
        fix = "Add one, as in --vary battery=all or --vary 'battery.capacity=10 Wh..40 Wh'."
        raise InputError(Problem("No input varies.", fix))
    errors, axes = InputErrors(), list[Axis]()
    for key, values in vary.items():
        with errors.gathering(Where(f"--vary {key}")):
            axes += _axes(mission, key, values)
    errors.raise_any()
    paths = [path for axis in axes for path in axis.paths]
    if twice := next((path for path in paths if paths.count(path) > 1), None):
        raise InputError(Problem(f"{quoted(twice)} is varied twice.", "Give all its values once."))
    return [replace(axis, overrides=_overrides(axis, changes or {})) for axis in axes]


def _overrides(axis: Axis, changes: Mapping[str, Any]) -> dict[str, str]:
    slots = {path.rpartition(".")[2] for path in axis.paths if axis.is_slot}

    def is_undone(key: str) -> bool:
        steps = pairwise(key.replace("bill_of_materials.*", next(iter(slots), "*")).split("."))
        return any(a in slots and b not in (*USE_KEYS, "part") for a, b in steps)

    return {key: _typed(value) for key, value in changes.items() if is_undone(key)}


def split_values(text: str) -> list[str]:
    """Split at the commas that are outside brackets and quotes."""
    items, depth = [""], 0
    for token in re.findall(r""""[^"]*"|(?<!\w)'[^']*'|.""", text, re.DOTALL):
        depth += (token in "([{") - (token in ")]}")
        if token == "," and depth <= 0:
            items.append("")
        else:
            items[-1] += token
    return [item.strip() for item in items if item.strip()]


def _axes(mission: Mission, key: str, values: Any) -> list[Axis]:
    slots = {_is_slot(mission, path) for path in split_values(key)}
    if len(slots) != 1:
        raise Invalid("Keys that move together must be all slots, or all paths.", "Vary each.")
    axis = Axis(key, slots.pop())
    if not isinstance(values, str):
        is_many = isinstance(values, Iterable) and not isinstance(values, Mapping)
        return [_listing(mission, axis, [_typed(v) for v in (values if is_many else [values])])]
    if subsets := _SUBSETS.fullmatch(values.strip()):
        return [_station_subsets(mission, axis, int(subsets[1]) if subsets[1] else None)]
    if not (call := CALL.fullmatch(values.strip())):
        return [_listing(mission, axis, split_values(values))]
    is_each, name, arguments = bool(call[1]), call[2], split_values(call[3])
    if axis.is_slot:
        _check_parts(mission, axis, arguments if name == "choice" else [values])
    keys = [item for path in axis.paths for item in _each(mission, path)] if is_each else [key]
    return [replace(axis, key=each, distribution=distribution(name, arguments)) for each in keys]


def _listing(mission: Mission, axis: Axis, texts: list[str]) -> Axis:
    if not texts:
        raise Invalid("There are no values.", "List them, as in battery.capacity='20 Wh,40 Wh'.")
    if texts == ["all"] and (axis.is_slot or not {*axis.paths} & {*MissionFile.model_fields}):
        texts, axis = fitting_parts(mission, axis.paths[0]), replace(axis, is_all=True)
    if axis.is_slot:
        _check_parts(mission, axis, texts)
        return replace(axis, values=tuple(dict.fromkeys(texts)))
    spans = [(text, _span(text)) for text in with_last_unit(texts)]
    if len(spans) == 1 and spans[0][1]:
        return replace(axis, span=spans[0][1])
    every = (value for text, span in spans for value in (span.values() if span else [text]))
    return replace(axis, values=tuple(dict.fromkeys(every)))


def _station_subsets(mission: Mission, axis: Axis, most: int | None) -> Axis:
    """Every choice of one or more of the mission's stations, up to `most` of them."""
    stations = plain(mission.document.data.get("ground_stations") or [])
    if axis.key != "ground_stations" or not stations:
        fix = "List the candidates in the mission, and write --vary ground_stations=subsets."
        raise Invalid("'subsets' chooses among the mission's ground stations.", fix)
    sizes = range(1, min(most or len(stations), len(stations)) + 1)
    if sum(math.comb(len(stations), size) for size in sizes) > MAX_CASES:
        message = f"{len(stations)} stations make more than the limit of {MAX_CASES:,} cases."
        raise Invalid(message, "List fewer, or write subsets(2) for at most two at a time.")
    meanings = {
        " + ".join(str(station["name"]) for station in chosen): _typed(chosen)
        for size in sizes
        for chosen in combinations(stations, size)
    }
    return replace(axis, values=tuple(meanings), meanings=meanings)


def listed(axis: Axis) -> Axis:
    """The axis with its range written out as values."""
    errors = InputErrors()
    with errors.gathering(Where(f"--vary {axis.key}")):
        axis = replace(axis, values=axis.span.values()) if axis.span else axis
    errors.raise_any()
    return axis


def _typed(value: Any) -> str:
    """A Python value as it would be typed; JSON is a subset of YAML."""
    if isinstance(value, str):
        return value
    if hasattr(value, "isoformat"):
        return str(value.isoformat())
    return json.dumps(value, default=lambda v: v.tolist() if hasattr(v, "tolist") else str(v))


def _is_slot(mission: Mission, path: str) -> bool:
    with suppress(Invalid):
        return path not in MissionFile.model_fields and bool(
            slot_parts(mission.document.data, path)
        )
    return False


def _check_parts(mission: Mission, axis: Axis, parts: Iterable[str]) -> None:
    for part in parts:
        for slot in axis.paths:
            swapped(mission.document.data, slot, part, mission.document.library, [])


def _span(text: str) -> Span | None:
    if not (match := _RANGE.fullmatch(text)):
        return None
    low, high = with_last_unit([match[1].strip(), match[2]])
    scale, count = Scale.of(low), match[3] and int(match[3])
    if count is not None and int(count) < 2:
        raise Invalid(f"{quoted(text)} has fewer than two values.", "Write LOW..HIGH/2 or more.")
    whole = is_whole(low) and is_whole(high)
    return Span(scale, scale.number(low), scale.number(high), int(count) if count else None, whole)


def _each(mission: Mission, path: str) -> list[str]:
    """The paths that one with `*` stands for."""
    if "*" not in path.split("."):
        return [path]
    found: list[tuple[list[str], Any]] = [([], mission.document.data)]
    for step in path.split("."):
        found = [
            ([*trail, name], child)
            for trail, node in found
            for name, child in (_children(node).items() if step == "*" else [_child(node, step)])
        ]
    if not found:
        fix = "Start the path at the top of the mission, as in satellites.*.orbit.raan."
        raise Invalid(f"The * in {quoted(path)} matches nothing.", fix)
    return [".".join(trail) for trail, _ in found]


def _children(node: Any) -> dict[str, Any]:
    if isinstance(node, list):
        return {str(index): item for index, item in enumerate(node)}
    return dict(node) if isinstance(node, dict) else {}


def _child(node: Any, step: str) -> tuple[str, Any]:
    children = _children(node)
    named = (c for c in children.values() if isinstance(c, dict) and c.get("name") == step)
    return step, children.get(step, next(named, None))
