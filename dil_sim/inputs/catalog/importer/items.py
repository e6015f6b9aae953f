"""Give each part its name, its file's fields and its slot."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from dil_sim.errors import InputError, Where
from dil_sim.inputs.catalog.importer import headings as h
from dil_sim.inputs.catalog.importer.choices import Choices, Question, question
from dil_sim.inputs.catalog.importer.entries import Entry
from dil_sim.inputs.catalog.importer.kinds import kind_in
from dil_sim.inputs.catalog.importer.mission import ASSUMED_FACE
from dil_sim.inputs.catalog.importer.modes import Item
from dil_sim.inputs.catalog.importer.parts import part_of
from dil_sim.inputs.errors import InputErrors, Invalid, quoted, reported_at, suggestion
from dil_sim.inputs.formats.quantities import clean
from dil_sim.inputs.schema.base import validate
from dil_sim.inputs.schema.parts import KINDS
from dil_sim.inputs.schema.spacecraft import Slot

_FACE = re.compile(r"(?<![\w/+-])([+-][XYZ]|[XYZ][+-])(?![\w/+-])")
_LONGEST_NAME = 60
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_SETTABLE = (
    "kind",
    "band",
    "face",
    *(key for key in h.QUANTITIES if key not in ("size", "rail", "on_time")),
)


def items_of(
    entries: list[Entry], choices: Choices, file_name: str
) -> tuple[list[Item], list[str]]:
    """The parts, checked as a mission would check them, and the panels that have no face."""
    items: dict[str, Item] = {}
    errors, faceless = InputErrors(), []
    for entry in entries:
        with errors.gathering(entry.where):
            name = _free_name(entry, items)
            _apply_settings(entry, name, choices)
            item = items[name] = _item(entry, name, file_name)
            _ask_if_it_generates(entry, item)
            validate(Slot, {**item.slot, "part": item.fields}, entry.where)
            if "face" in item.slot and not (entry.values.get("face") or _face_in(entry.name)):
                faceless.append(name)
    errors.raise_any()
    return list(items.values()), faceless


def _ask_if_it_generates(entry: Entry, item: Item) -> None:
    """Stop at a `Side panel` or an `Array` with a power, which may be drawn or generated."""
    is_open = "kind" in item.fields.get("assumed", ()) and not kind_in(entry.name)
    draws = any(map(h.QUANTITIES["active"].parse, item.fields.get("power", {}).values()))
    if is_open and draws and h.has("panels?|^arrays?$|wings?|cells$", h.bare_words(entry.name)):
        kinds = {"It generates it": "solar_panel", "It draws it": item.fields["kind"]}
        answers = {text: [("--set", f"{item.name}.kind={kind}")] for text, kind in kinds.items()}
        message = f"Does {quoted(entry.name)} generate its power, or draw it?"
        raise InputError(question(message, entry.where, answers))


def missing_figures(item: Item, file: str) -> list[Question]:
    """A question for each figure of a part that is a placeholder."""
    return [
        question(
            f"The {key} of {quoted(item.name)} is not given. {item.fields[key]} is used instead.",
            Where(file, item.line),
            {"For example": [("--set", f"{item.name}.{key}={item.fields[key]}")]},
            is_open=True,
        )
        for key in item.fields.get("assumed", ())
        if key != "kind"
    ]


def _apply_settings(entry: Entry, name: str, choices: Choices) -> None:
    for key, value in choices.under("--set").items():
        part, _, field = key.rpartition(".")
        if part.lower() != name:
            continue
        choices.matched.add(("--set", key))
        field = "active" if field == "power" else field
        with reported_at(Where(f"--set {key}")):
            if field not in _SETTABLE:
                raise Invalid(f"{quoted(field)} cannot be set.", suggestion(field, _SETTABLE))
            if field == "kind" and value not in KINDS:
                raise Invalid(f"There is no kind {quoted(value)}.", suggestion(value, KINDS))
            if field in h.QUANTITIES:
                h.QUANTITIES[field].parse(value)
        entry.values[field] = value


def _item(entry: Entry, name: str, file_name: str) -> Item:
    fields, modes_w = part_of(entry)
    fields["source"] = " ".join(filter(None, (f"Imported from {file_name}.", fields.get("source"))))
    slot: dict[str, Any] = {"part": name} | ({"count": entry.count} if entry.count != 1 else {})
    if face := entry.values.get("face") or _face_in(entry.name):
        slot["face"] = re.sub(r"^([XYZ])([+-])$", r"\2\1", clean(face).upper().lstrip("'"))
    elif fields["kind"] == "solar_panel":
        slot["face"] = ASSUMED_FACE
        entry.notes.append(f"It is put on the {ASSUMED_FACE} face. Set its own in the bill.")
    return Item(
        entry.where.line or 0, name, fields, slot, tuple(dict.fromkeys(entry.notes)), modes_w
    )


def _face_in(name: str) -> str | None:
    faces = _FACE.findall(clean(name))
    return faces[0] if len(faces) == 1 else None


def _free_name(entry: Entry, taken: Mapping[str, Item]) -> str:
    """A name that is safe as a file name on any system, and is not taken."""
    text = _FACE.sub(
        lambda face: f"{'plus' if '+' in face[0] else 'minus'} {face[0]}", clean(entry.name)
    )
    text = re.sub(r"(?<!\d)\.|\.(?!\d)", " ", "".join(map(_unaccented, text.lower())))
    stem = re.sub(r"[^\w.]+|_", "-", text)[:_LONGEST_NAME].strip("-.") or "part"
    stem = f"part-{stem}" if _RESERVED_ON_WINDOWS.fullmatch(stem) else stem
    name, number = stem, 1
    while name in taken:
        number += 1
        name = f"{stem}-{number}"
    if number > 1:
        entry.notes.append(
            f"Line {taken[stem].line} has a similar name. Both are kept, as two parts."
        )
    return name


def _unaccented(letter: str) -> str:
    """A letter without its accent, which file systems store differently and some cannot name."""
    base = unicodedata.normalize("NFD", letter)[0]
    return base if base.isascii() else letter
