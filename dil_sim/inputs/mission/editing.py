"""A mission's text as forms see it, and the edits that they make to it.

Forms see the long form of what a file may write in short: a slot as `{part: NAME}`, a ConOps as its
modes, a single station as a list of one. The text takes the long form only where an edit needs it.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.catalog.library import CONOPS, Library, checked_format
from dil_sim.inputs.errors import InputErrors, Invalid, quoted, reported_at
from dil_sim.inputs.formats.located import LocatedDict, plain
from dil_sim.inputs.formats.yaml_edits import REMOVED, value_at, with_value
from dil_sim.inputs.formats.yaml_files import parse_once
from dil_sim.inputs.formats.yaml_spans import Step, spans_of
from dil_sim.inputs.mission.changes import swapped
from dil_sim.inputs.mission.references import mapping_at, part_name, slots, with_named_files

KeyPath = tuple[Step, ...]
_PLACES = ("ground_stations", "targets", "keep_out")


def written_data(text: str) -> LocatedDict:
    """The mapping that a text holds."""
    return checked_format(parse_once(text, ""), Where("", 1))


def long_form(data: Any, library: Library, path: KeyPath = ()) -> Any:
    """The data with every short form opened."""
    with suppress(Invalid, InputError):  # the run says why a ConOps cannot be read
        data = _opened(data, path, library)
    if isinstance(data, dict):
        return {key: long_form(value, library, (*path, key)) for key, value in data.items()}
    if isinstance(data, list):
        return [long_form(item, library, (*path, i)) for i, item in enumerate(data)]
    return data


def _opened(value: Any, path: KeyPath, library: Library) -> Any:
    match path:
        case (key,) if key in _PLACES and isinstance(value, dict | str):
            return [value]
        case ("ground_stations", _) if isinstance(value, str):
            return {"network": value}
        case ("spacecraft", _, "bill_of_materials", _) if isinstance(value, str | int | float):
            return {"part": value}
        case ("spacecraft" | "satellites", _, "conops") if isinstance(value, str):
            return plain(library.read(value, CONOPS))
    return value


def _as_written(data: Any, path: KeyPath) -> KeyPath:
    """A path of the long form, without the index of a place that is written with no list."""
    is_alone = path[2:] and path[0] in _PLACES and isinstance(data.get(path[0]), dict)
    return (path[0], *path[2:]) if is_alone and path[1] == 0 else path


def with_field(text: str, path: Sequence[Step], value: Any, library: Library) -> str:
    """The text with a value at a path of its long form. `REMOVED` takes one away."""
    steps = _as_written(written_data(text), tuple(path))
    for depth in range(1, len(steps)):
        short = value_at(written_data(text), steps[:depth])
        if depth > 1 or not isinstance(short, dict) or isinstance(steps[1], int):
            with reported_at():
                text = with_value(text, steps[:depth], _opened(short, steps[:depth], library))
    text = with_value(text, steps, value)
    while value is REMOVED and _is_spent(written_data(text), steps := steps[:-1]):
        text = with_value(text, steps, REMOVED)
    return text


def _is_spent(data: Any, path: KeyPath) -> bool:
    """Whether a mapping is left empty. `thermal: {}` and a study's settings still switch it on."""
    is_switch = path[-1:] == ("thermal",) or (path[:1] == ("studies",) and len(path) == 2)
    return bool(path) and isinstance(path[-1], str) and value_at(data, path) == {} and not is_switch


def changed_beside(before: Any, after: Any, path: KeyPath, at: KeyPath = ()) -> Iterator[KeyPath]:
    """The values that an edit at `path` changed elsewhere, which follow it through an anchor."""
    if before == after or at == path:
        return
    if isinstance(before, dict) and isinstance(after, dict):
        steps: Iterable[Step] = before | after
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        steps = range(len(before))
    else:
        yield from [at] * (at != path[: len(at)])
        return
    for step in steps:
        yield from changed_beside(
            value_at(before, [step]), value_at(after, [step]), path, (*at, step)
        )


def with_part(
    text: str, design: str, slot: str, part: str, library: Library
) -> tuple[str, list[Problem]]:
    """The text with another part in a slot, as `--swap` fits it, and what that drops."""
    data, warnings = with_named_files(written_data(text), library, InputErrors()), list[Problem]()
    path = ("spacecraft", design, "bill_of_materials", slot)
    with reported_at():
        after = swapped(data, ".".join(path), part, library, warnings)
    return with_value(text, path, plain(value_at(after, path))), warnings


def sharing_slots(text: str, design: str, slot: str) -> list[tuple[str, str]]:
    """A slot, and those that take their part from it through an anchor."""
    path = ("spacecraft", design, "bill_of_materials", slot)
    before = written_data(text)
    is_long = isinstance(value_at(before, path), dict)
    after = written_data(with_value(text, (*path, "part") if is_long else path, mark := "\0"))
    found = [(d, name) for d, name, held, _ in slots(after) if part_name(held) == mark]
    return sorted(found, key=lambda place: place != (design, slot))


def named_parts(data: LocatedDict, library: Library) -> dict[str, Any]:
    """Each part that a mission names or defines, of those that can be read."""
    return mapping_at(with_named_files(data, library, InputErrors()), "parts")


def named_conops(data: LocatedDict) -> dict[str, str]:
    """The name of each spacecraft's ConOps that is kept in a file of its own."""
    designs = mapping_at(data, "spacecraft")
    names = {design: value_at(designs, (design, "conops")) for design in designs}
    return {design: name for design, name in names.items() if isinstance(name, str)}


def lines_of(text: str) -> Iterator[tuple[KeyPath, int, Any]]:
    """The path in the long form, the line and the value of everything that is written."""
    top, line, seen = spans_of(text), 1, 0
    for path, span in top.walk():
        line, seen = line + text.count("\n", seen, span.opening), max(seen, span.opening)
        is_alone = path[1:] and path[0] in _PLACES and isinstance(path[1], str)
        if path:
            yield (path[0], 0, *path[1:]) if is_alone else path, line, span.value


def field_of(problem: Problem, text: str) -> KeyPath | None:
    """The path of the value that a problem is about, of those that are written on its line."""
    try:
        written_data(text)
    except InputError:
        return None

    def likelihood(entry: tuple[KeyPath, int, Any]) -> tuple[int, int]:
        path, _, value = entry
        is_quoted = not isinstance(value, dict | list) and quoted(value) in problem.message
        is_named = problem.message.startswith(f"{path[-1]}: ")
        return 2 * is_named + is_quoted + (quoted(path[-1]) in problem.message), -len(path)

    on_line = [entry for entry in lines_of(text) if entry[1] == problem.where.line]
    return max(on_line, key=likelihood)[0] if on_line else None
