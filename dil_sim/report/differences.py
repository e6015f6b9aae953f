"""Which inputs differ between two runs, from the mission.yaml that each has saved."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from dil_sim.errors import InputError, Where
from dil_sim.inputs.formats.yaml_files import parse_yaml
from dil_sim.results.result_set import MISSION
from dil_sim.results.store import ResultStore
from dil_sim.wording import clipped

_PROSE = ("description", "source", "assumed", "manufacturer")


class Difference(NamedTuple):
    """An input that differs, by its `--set` path. A side is None where that run lacks it."""

    path: str
    a: str | None
    b: str | None

    def cells(self) -> list[str | None]:
        """Its row in a table, with long values cut short."""
        return [self.path, *(text and clipped(text, 160) for text in (self.a, self.b))]


def input_differences(a: ResultStore, b: ResultStore) -> list[Difference]:
    """Prose, such as a part's source, changes no result and is left out."""
    return list(_differences(_inputs(a), _inputs(b), ()))


def _inputs(files: ResultStore) -> dict[str, Any]:
    """The mission with each part written into its slot, so that a swap shows what it changed."""
    place = str((files.directory or Path()) / MISSION)
    try:
        mission = dict(parse_yaml(files.read(MISSION).decode("utf-8"), place))
        parts = mission.pop("parts", {})
        for spacecraft in mission["spacecraft"].values():
            slots = spacecraft["bill_of_materials"]
            slots.update({name: _fitted(slot, parts) for name, slot in slots.items()})
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        message, fix = "This file is missing or damaged.", "Run the mission again."
        raise InputError(message, fix, Where(place)) from None
    mission["files"] = {
        name: f"contents {hashlib.sha256(json.dumps(text).encode()).hexdigest()[:8]}"
        for name, text in mission.get("files", {}).items()
    }
    return mission


def _fitted(slot: Any, parts: dict[str, Any]) -> dict[str, Any]:
    given = {"part": slot} if isinstance(slot, str) else dict(slot)
    part = given.pop("part", {})
    fields = {"name": part, **parts.get(part, {})} if isinstance(part, str) else dict(part)
    return {"part": fields.pop("name", None)} | fields | given


def _keyed(value: Any) -> Any:
    """A list of named things is compared name by name."""
    if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        if all("name" in item for item in value):
            return {str(item["name"]): item for item in value}
        return {str(index): item for index, item in enumerate(value)}
    return value


def _differences(a: Any, b: Any, path: tuple[str, ...]) -> Iterator[Difference]:
    if a == b:
        return
    first, second = _keyed(a), _keyed(b)
    if isinstance(first, dict) and isinstance(second, dict):
        for key in first | second:
            values = first.get(key), second.get(key)
            if key not in _PROSE or any(isinstance(value, dict) for value in values):
                yield from _differences(*values, (*path, key))
        if isinstance(a, list) and set(first) == set(second) and list(first) != list(second):
            yield Difference(f"{'.'.join(path)} (order)", ", ".join(first), ", ".join(second))
    elif path == ("requirements",):
        yield from (Difference(path[0], each, None) for each in a or () if each not in (b or ()))
        yield from (Difference(path[0], None, each) for each in b or () if each not in (a or ()))
    else:
        yield Difference(".".join(path), _text(a), _text(b))


def _text(value: Any) -> str | None:
    if isinstance(value, dict):
        items = (f"{key}: {_text(each)}" for key, each in value.items() if key not in _PROSE)
        return f"{{{', '.join(items)}}}"
    if isinstance(value, list):
        return f"[{', '.join(str(_text(each)) for each in value)}]"
    return json.dumps(value) if isinstance(value, bool) else None if value is None else str(value)
