"""Apply `--swap SLOT=PART` and `--set KEY.PATH=VALUE` to a mission's data, without changing it."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.catalog.library import PART, Library
from dil_sim.inputs.errors import Invalid, listed, quoted, suggestion
from dil_sim.inputs.formats.located import Located, LocatedDict, LocatedList, locate
from dil_sim.inputs.formats.yaml_files import parse_yaml
from dil_sim.inputs.mission.gaps import Place, Replaced
from dil_sim.inputs.mission.references import (
    folded_slot,
    mapping_at,
    part_name,
    power_by_state,
    slots,
    with_part,
    with_plain_kind,
)
from dil_sim.inputs.schema.base import Spec
from dil_sim.inputs.schema.mission import MissionFile
from dil_sim.inputs.schema.spacecraft import MOUNTING_KEYS, Spacecraft

USE_KEYS = (
    *MOUNTING_KEYS,
    *("deployed", "deploys_at", "tracking_axis", "temperature", "converter_efficiency"),
    *("rail", "node", "shading"),
    *("antenna_gain", "losses", "required_ebn0", "required_margin"),
    *("line_loss", "implementation_loss", "modulation", "adaptive", "framing", "uplink"),
    *("pointing_error", "overhead", "acquisition_time", "beacon_duty"),
    *("targets", "keep_out", "queue", "lighting", "sun_elevation"),
    *("duty_limit", "compression_ratio"),
)
"""Keys of a slot that say how its part is mounted and used, and so outlast a swap."""


def slot_parts(mission: LocatedDict, key: str) -> dict[tuple[str, str], Mapping[str, Any]]:
    """The part in each (spacecraft, slot) that `SLOT` or `SPACECRAFT.SLOT` means."""
    parts: dict[tuple[str, str], Mapping[str, Any]] = {}
    for design, name, slot, where in slots(mission):
        if key in (name, f"{design}.{name}", f"spacecraft.{design}.bill_of_materials.{name}"):
            parts[design, name] = {}
            with suppress(Invalid, KeyError):  # an invalid slot may be swapped for anything
                parts[design, name] = folded_slot(slot, mapping_at(mission, "parts"), where)["part"]
    if not parts:
        known = dict.fromkeys(f"{d}.{n}" if "." in key else n for d, n, _, _ in slots(mission))
        raise Invalid(f"There is no slot {quoted(key)}.", suggestion(key, known))
    return parts


def parts_like(mission: LocatedDict, held: Mapping[str, Any], library: Library) -> list[str]:
    """The mission's own parts of the same kind and band, then those of the catalogs."""
    parts = dict(mapping_at(mission, "parts"))
    for name in library.names(PART):
        with suppress(InputError):
            parts.setdefault(name, library.read(name, PART))
    kind, band = held.get("kind"), _band(held)
    return [
        name for name, part in parts.items() if _kind(part) == kind and band in ("", _band(part))
    ]


def _band(part: Any) -> str:
    return str(part.get("band") or "").casefold() if isinstance(part, Mapping) else ""


def _kind(part: Any) -> str | None:
    return with_plain_kind(part).get("kind") if isinstance(part, dict) else None


def swapped(
    mission: LocatedDict, key: str, name: str, library: Library, warnings: list[Problem]
) -> LocatedDict:
    """The mission with the named part in each slot that `key` means."""
    where = Where(f"--swap {key}={name}")
    for (design, slot_name), held in slot_parts(mission, key).items():
        kind = held.get("kind")
        try:
            mission = with_part(mission, name, library)
        except Invalid as error:
            fix = suggestion(name, parts_like(mission, held, library), "These fit")
            raise Invalid(error.message, fix if kind else error.fix) from None
        new_kind = _kind(mission["parts"][name])
        if kind not in (None, new_kind):
            raise Invalid(
                f"{quoted(name)} is of kind {new_kind}, but slot '{slot_name}' holds kind {kind}.",
                f"These fit: {listed(parts_like(mission, held, library))}.",
            )
        old = mission["spacecraft"][design]["bill_of_materials"][slot_name]
        if part_name(old) != name:
            path = ["spacecraft", design, "bill_of_materials", slot_name]
            cells = _cells_kept(held, mission["parts"][name])
            if cells:
                message = (
                    f"{quoted(name)} states no chemistry, so it takes the old battery's: "
                    f"{cells['chemistry']}, {cells['series']} in series."
                )
                fix = f"If it differs, use --set {slot_name}.chemistry and {slot_name}.series."
                warnings.append(Problem(message, fix, where))
            slot = _new_slot(old, {"part": name} | cells, where, warnings)
            mission = _Setter(mission, slot, where).at(mission, path)
    return mission


def _cells_kept(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """The old battery's chemistry and cells in series, if the new one would have no voltage.

    Without them it would lose its resistance and its charge taper, and so flatter a trade.
    """
    keys = ("chemistry", "series")
    states_own = any(new.get(key) for key in (*keys, "cell_voltage_curve"))
    if states_own or not new.get("capacity") or not all(old.get(key) for key in keys):
        return {}
    return {key: old[key] for key in keys}


def _new_slot(old: Any, new: dict[str, Any], where: Where, warnings: list[Problem]) -> Any:
    """The slot `new`, with how the old one's part was mounted and used."""
    if not isinstance(old, LocatedDict):
        return LocatedDict(new, where) if len(new) > 1 else new["part"]
    dropped = [key for key in old if key not in USE_KEYS]
    if part_name(old) is not None and (overrides := [key for key in dropped if key not in new]):
        message = f"The slot's {listed(overrides)} described the old part, and no longer applies."
        warnings.append(Problem(message, "Use --set to give the new part the same.", where))
    return LocatedDict(new, where).overlaid(old.without(*dropped))


def _exchanged(before: LocatedDict, after: LocatedDict) -> Iterator[tuple[Place, Any, Any]]:
    """Each slot that names another part than it did, with its old content and its new."""
    old = {(design, name): slot for design, name, slot, _ in slots(before)}
    for design, name, slot, _ in slots(after):
        if (design, name) in old and part_name(old[design, name]) != part_name(slot):
            yield (design, name), old[design, name], slot


def replacements(before: LocatedDict, after: LocatedDict, where: Where) -> dict[Place, Replaced]:
    """The slots in which the option at `where` put another part."""
    found = {}
    for place, old, _ in _exchanged(before, after):
        with suppress(Invalid, KeyError):
            part = folded_slot(old, mapping_at(before, "parts"), where)["part"]
            states = (f"power.{state}" for state in mapping_at(part, "power"))
            found[place] = Replaced(where, frozenset([*part, *states]))
    return found


def option_text(key: str, value: Any) -> Where:
    """The place of a change, for messages: the option as it would be typed."""
    return Where(f"--set {key}={quoted(str(value))[1:-1]}")


def changed(mission: LocatedDict, key: str, value: Any, warnings: list[Problem]) -> LocatedDict:
    """The mission with the value at a dotted path replaced. Text is read as YAML; null removes."""
    where = option_text(key, value)
    if isinstance(value, str):
        value = parse_yaml(value, where.file, numbered=False)
    steps = re.sub(r"\[(-?\d+|\*)\]", r".\1", key.strip()).split(".")
    if "" in steps or len(steps) > 32:
        raise Invalid(f"{quoted(key)} is not a path.", "Join keys with dots: battery.capacity.")
    before, setter = mission, _Setter(mission, locate(value, where), where)
    for path in _full_paths(mission, steps):
        mission = setter.at(mission, path)
    for (_, name), old, new in _exchanged(before, mission):
        own = [k for k in old if k != "part"] if isinstance(old, dict) and part_name(old) else []
        if own and isinstance(new, str):
            message = f"This replaces the whole slot, and drops its {listed(own)}."
            fix = f"Use --swap {name}={new} to keep how the part is mounted and used."
            warnings.append(Problem(message, fix, where))
    return mission


def _full_paths(mission: LocatedDict, steps: list[str]) -> list[list[str]]:
    """The paths from the top that a path stands for. It may start at a slot, or at `starts`."""
    first, designs = steps[0], mapping_at(mission, "spacecraft")
    if first in MissionFile.model_fields:
        return [steps]
    in_slots = [design for design, name, _, _ in slots(mission) if name == first]
    if in_slots and not (first in designs and steps[1:2] and _is_in(designs[first], steps[1])):
        return [["spacecraft", design, "bill_of_materials", *steps] for design in in_slots]
    if first in designs:
        return [["spacecraft", *steps]]
    starts = {"orbit": ["satellites", "*"], "modes": ["spacecraft", "*", "conops"]}
    starts["conops"] = starts["thermal"] = ["spacecraft", "*"]
    if first in starts:
        return [[*starts[first], *steps]]
    known = [*MissionFile.model_fields, *(name for _, name, _, _ in slots(mission)), *starts]
    message = f"{quoted(first)} is not a key of the mission, nor a slot."
    raise Invalid(message, suggestion(first, dict.fromkeys(known)))


def _is_in(spacecraft: Any, key: str) -> bool:
    return key in Spacecraft.model_fields or key in mapping_at(spacecraft, "bill_of_materials")


class _Setter:
    """A setter of one value at the end of a path, which copies the containers along it."""

    def __init__(self, mission: LocatedDict, value: Any, where: Where) -> None:
        self.parts, self.value, self.where = mapping_at(mission, "parts"), value, where

    def at(self, node: Any, steps: list[str], trail: tuple[Any, ...] = ()) -> Any:
        """A copy of `node` with the value set at `steps`. `trail` is the path so far."""
        node = self._opened(node, steps, trail).copy()
        is_slot = steps[0] in mapping_at(node, "bill_of_materials")
        if is_slot and steps[0] not in Spacecraft.model_fields:
            steps = ["bill_of_materials", *steps]
        keys, rest = self._matches(node, steps, trail)
        for key in reversed(keys):  # from the end, as items may be removed
            if rest:
                node[key] = self.at(self._child(node, key), rest, (*trail, key))
            else:
                self._put(node, key, in_slot=trail[-2:-1] == ("bill_of_materials",))
        return node

    def _put(self, node: Any, key: Any, in_slot: bool) -> None:
        # Null removes a key. It stays in a slot, to remove the part's own value, and under a
        # key that no model has, so that validation reports the typo.
        is_typo = isinstance(node, dict) and key not in node and not _is_a_field(key, Spec)
        if self.value is not None or is_typo or (in_slot and key not in MOUNTING_KEYS):
            node[key], node.places[key] = self.value, self.where
        elif isinstance(node, LocatedList):
            del node[key]
            node.places = {i - (i > key): at for i, at in node.places.items() if i != key}
        else:
            node.pop(key, None)

    def _child(self, node: Any, key: Any) -> Any:
        if key == "power" and node.get(key) is not None:
            kind = node.get("kind") or _kind(self.parts.get(part_name(node) or ""))
            return power_by_state(node, kind)
        return node.get(key) if isinstance(node, dict) else node[key]

    def _opened(self, node: Any, steps: list[str], trail: tuple[Any, ...]) -> Any:
        """A container for the path to go into, where the file has a short form or nothing."""
        if isinstance(node, Located):
            return node
        if node is None:
            return LocatedDict((), self.where)
        short_form = {"bill_of_materials": "part", "tasks": "name"}.get(
            trail[-2] if trail[1:] else ""
        )
        if short_form:
            return LocatedDict({short_form: node}, self.where)
        message = f"{_dotted(trail)} is {quoted(node)}, which has no {quoted(steps[0])} inside."
        raise Invalid(message, f"Set {_dotted(trail)} as a whole.")

    def _matches(
        self, node: Any, steps: list[str], trail: tuple[Any, ...]
    ) -> tuple[list[Any], list[str]]:
        """The keys or indices that the next steps mean, and the steps left. Names may hold dots."""
        is_list = isinstance(node, list)
        names = (
            {_name_of(item): i for i, item in enumerate(node)} if is_list else {k: k for k in node}
        )
        if steps[0] == "*" and node:
            return list(range(len(node)) if is_list else node), steps[1:]
        if (
            is_list
            and re.fullmatch(r"-?\d{1,9}", steps[0])
            and -len(node) <= int(steps[0]) < len(node)
        ):
            return [int(steps[0]) % len(node)], steps[1:]
        for count in range(len(steps), 0, -1):
            if (name := ".".join(steps[:count])) in names:
                return [names[name]], steps[count:]
        known = [name for name in names if name is not None]
        holds_names = trail in (("parts",), ("spacecraft",)) or trail[-1:] == ("bill_of_materials",)
        needs_one = (
            is_list or steps[0] == "*" or (holds_names and (steps[1:] or self.value is None))
        )
        if needs_one:
            fix = suggestion(steps[0], known) if known else f"It has {len(node)} items, from 0."
            raise Invalid(f"{_dotted(trail)} has no {quoted(steps[0])}.", fix)
        return [steps[0]], steps[1:]


def _is_a_field(key: str, model: type[Spec]) -> bool:
    return key in model.model_fields or any(_is_a_field(key, m) for m in model.__subclasses__())


def _name_of(item: Any) -> str | None:
    name = item.get("name") if isinstance(item, dict) else item
    return str(name) if isinstance(name, str | int) else None


def _dotted(trail: tuple[Any, ...]) -> str:
    return "'" + ".".join(map(str, trail)) + "'" if trail else "The mission"
