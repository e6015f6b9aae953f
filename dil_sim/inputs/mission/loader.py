"""Load a mission: find what it names, and apply swaps and changes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import Any

from dil_sim.errors import Problem, Where
from dil_sim.inputs.catalog import library as catalog
from dil_sim.inputs.catalog.library import Draft, Library
from dil_sim.inputs.errors import InputErrors, reported_at
from dil_sim.inputs.formats.located import LocatedDict, locate, place_of, plain
from dil_sim.inputs.formats.text import code_page_warnings, decode, read_bytes, refusal
from dil_sim.inputs.formats.yaml_files import parse_once, write_yaml
from dil_sim.inputs.mission.attachments import Attachments, unpacked
from dil_sim.inputs.mission.build import Document, MetricNames, StudySettings, assembled
from dil_sim.inputs.mission.changes import (
    changed,
    option_text,
    parts_like,
    replacements,
    slot_parts,
    swapped,
)
from dil_sim.inputs.mission.places import Places
from dil_sim.inputs.mission.references import mapping_at, with_folded_slots, with_named_files
from dil_sim.inputs.schema.mission import Mission

_NONE: Mapping[str, Any] = MappingProxyType({})


def load_mission(
    source: str | Path | Mapping[str, Any] | Draft | Mission,
    *,
    swaps: Mapping[str, str] = _NONE,
    changes: Mapping[str, Any] = _NONE,
    catalogs: Sequence[Path] = (),
    study_settings: StudySettings = _NONE,
    metric_names: MetricNames | None = None,
) -> Mission:
    """A checked mission from a file, a bundled name, a mapping or another mission.

    `swaps` maps `SLOT` or `SPACECRAFT.SLOT` to a part; `changes`, applied after, maps dotted paths
    to values. `catalogs` are further folders of named files. `study_settings` gives each study's
    model, and `metric_names(studies, modes)` what requirements may name; without them, studies are
    left out and requirements are left unbound. Raises InputError with every error found.
    """
    document = source.document if isinstance(source, Mission) else _opened(source)
    folders = (*(Path(folder).absolute() for folder in catalogs), *document.library.catalogs)
    Library(catalogs=catalogs).check_folders()
    document = replace(
        document,
        library=replace(document.library, catalogs=tuple(dict.fromkeys(folders))),
        study_settings=dict(study_settings) or document.study_settings,
        metric_names=metric_names or document.metric_names,
    )
    errors = InputErrors()
    return assembled(_resolved(document, swaps, changes, errors), errors)


def vary(
    mission: Mission, *, swaps: Mapping[str, str] = _NONE, changes: Mapping[str, Any] = _NONE
) -> Mission:
    """The mission with parts swapped and values changed. It reads only files it newly names."""
    return load_mission(mission, swaps=swaps, changes=changes)


def fitting_parts(mission: Mission, slot: str) -> list[str]:
    """The names of all parts of the kind, and the band, of the one in a slot."""
    document: Document = mission.document
    with reported_at():
        held = next(iter(slot_parts(document.data, slot).values()))
    return parts_like(document.data, held, document.library)


def mission_yaml(mission: Mission) -> str:
    """A mission file that repeats the run, with no other file and whatever the catalogs become."""
    data = plain(mission.document.data)
    if files := mission.document.files:
        data["files"] = {name: file.written() for name, file in files.items()}
    return "# The mission as it was run, with all that it names written out.\n" + write_yaml(data)


def mission_document(mission: Mission) -> dict[str, Any]:
    """The inputs as plain data for comparing: each slot holds its part's fields."""
    data: LocatedDict = mission.document.data
    document = plain(data.without("parts"))
    for name, spacecraft in data["spacecraft"].items():
        folded = with_folded_slots(spacecraft, mapping_at(data, "parts"), InputErrors())
        bill = plain(folded["bill_of_materials"])
        flat = {slot_name: slot.pop("part") | slot for slot_name, slot in bill.items()}
        document["spacecraft"][name]["bill_of_materials"] = flat
    if files := mission.document.files:
        document["files"] = {name: file.fingerprint for name, file in files.items()}
    return document


def _opened(source: str | Path | Mapping[str, Any] | Draft) -> Document:
    """The document of a mission as written, with the files that it carries unpacked."""
    warnings: tuple[Problem, ...] = ()
    if isinstance(source, Mapping):
        folder, name, where = Path(), "mission", Where("mission")
        data = catalog.checked_format(locate({"format": catalog.FORMAT, **source}, where), where)
    else:
        path = source.path if isinstance(source, Draft) else catalog.mission_path(source)
        content = source.content if isinstance(source, Draft) else read_bytes(path)
        folder, name, file = path.parent, path.stem, str(path)
        data = catalog.checked_format(parse_once(decode(content, file), file), Where(file, 1))
        warnings = tuple(code_page_warnings(content, file))
        found = catalog.file_type(data)
        if found not in (catalog.MISSION, None) and not {"spacecraft", "duration"} & data.keys():
            message = f"This file is a {found and found.noun}, not a mission."
            raise refusal(path, message, "Name it inside a mission, and run that.")
    if data.get("name") in (None, ""):
        data = data.overlaid(LocatedDict({"name": name}, data.start))
    errors, files = InputErrors(), {}
    for file, written in mapping_at(data, "files").items():
        with errors.gathering(place_of(data["files"], file)):
            files[file] = unpacked(file, written)
    errors.raise_any()
    return Document(data.without("files"), Library(folder), files, {}, None, warnings)


def _resolved(
    document: Document, swaps: Mapping[str, str], changes: Mapping[str, Any], errors: InputErrors
) -> Document:
    """The document with its options applied, and all named YAML files and stations put inline."""
    warnings = list(document.warnings)
    library = replace(document.library, warnings=warnings)
    files = Attachments(library.folder or Path(), document.files)

    def inlined(data: LocatedDict, errors: InputErrors) -> LocatedDict:
        data, places = with_named_files(data, library, errors), Places(library, files, errors)
        if "ground_stations" in data:
            stations = places.stations(data["ground_stations"], place_of(data, "ground_stations"))
            data = data.updated({"ground_stations": stations})
        warnings.extend(places.warnings)
        return data

    def inlined_if_whole(data: LocatedDict) -> LocatedDict:
        """The data, inlined as far as it can be. A later option may fix an error found now."""
        early = InputErrors()
        whole = inlined(data, early)
        return with_named_files(data, library, InputErrors()) if early.problems else whole

    data, replaced = document.data, dict(document.replaced)
    for key, part in swaps.items():
        with errors.gathering(where := Where(f"--swap {key}={part}")):
            before = inlined_if_whole(data)
            data = swapped(before, key, str(part), library, warnings)
            replaced |= replacements(before, data, where)
    for key, value in changes.items():
        with errors.gathering(where := option_text(key, value)):
            before = inlined_if_whole(data)
            data = changed(before, key, value, warnings)
            replaced |= replacements(before, data, where)
    data = inlined(data, errors)
    return replace(document, data=data, warnings=tuple(dict.fromkeys(warnings)), replaced=replaced)
