"""Validate a mission's resolved data, cross-check it, and build the Mission."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from operator import is_
from pathlib import Path
from typing import Any, NamedTuple

from dil_sim.declarations.activities import activity_metric_names
from dil_sim.errors import InputError, Problem
from dil_sim.inputs.catalog.library import Library
from dil_sim.inputs.errors import (
    InputErrors,
    Invalid,
    quoted,
    repeats,
    suggestion,
    tidied,
    unknown_names,
)
from dil_sim.inputs.formats.located import LocatedDict, place_of
from dil_sim.inputs.mission import checks
from dil_sim.inputs.mission.attachments import Attachment, Attachments
from dil_sim.inputs.mission.conops_checks import conops_errors
from dil_sim.inputs.mission.gaps import Place, Replaced, swap_warnings
from dil_sim.inputs.mission.orbit_files import written_tle
from dil_sim.inputs.mission.places import Places
from dil_sim.inputs.mission.references import mapping_at, with_folded_slots, with_plain_kind
from dil_sim.inputs.mission.satellites import build_fleet
from dil_sim.inputs.mission.spacecraft_checks import design_errors
from dil_sim.inputs.mission.unstated import with_unstated
from dil_sim.inputs.mission.weather import space_weather
from dil_sim.inputs.schema.base import Spec, validate
from dil_sim.inputs.schema.conditions import Condition, bind_requirement, parse_requirement
from dil_sim.inputs.schema.conops import Conops
from dil_sim.inputs.schema.ground import Station, Target
from dil_sim.inputs.schema.mission import Mission, MissionFile
from dil_sim.inputs.schema.satellites import SatelliteEntry
from dil_sim.inputs.schema.spacecraft import Spacecraft

StudySettings = Mapping[str, Callable[[], type[Spec]]]
MetricNames = Callable[[Iterable[str], Iterable[str]], Iterable[str]]


class Hardware(NamedTuple):
    """The designs and parts of a mission that has loaded: as they were written, and as built."""

    written: tuple[Any, ...]
    built: dict[str, Any]


@dataclass(frozen=True)
class Document:
    """A mission as data, with all that it names inside, and what is needed to vary it."""

    data: LocatedDict
    library: Library
    files: dict[str, Attachment]
    study_settings: StudySettings
    metric_names: MetricNames | None
    warnings: tuple[Problem, ...] = ()
    replaced: Mapping[Place, Replaced] = field(default_factory=dict)
    hardware: Hardware | None = None


def assembled(document: Document, errors: InputErrors) -> Mission:
    """The mission, or an InputError with these `errors` and all that are found here."""
    files = Attachments(document.library.folder or Path(), document.files)
    places = Places(document.library, files, errors)
    reused = _unchanged_hardware(document)
    data = document.data.updated(reused) if reused else _with_folded_parts(document.data, errors)
    earlier = len(errors.problems)
    for key in filter(data.__contains__, ("targets", "keep_out")):
        data[key] = places.targets(data[key], place_of(data, key))
    has_all_targets = len(errors.problems) == earlier
    studies = _studies(document, places, errors)
    requirements = _requirements(document, errors)
    try:
        spec: MissionFile = validate(MissionFile, data)
    except InputError as error:
        designs = reused.get("spacecraft") or _whole_designs(document.data, data, {}, errors)
        _check_satellites(document.data, designs, errors)
        _check_valid_pieces(data, errors)
        raise InputError(tidied(errors.problems + _fresh(error.problems, data))) from None
    designs = (
        spec.spacecraft if reused else _whole_designs(document.data, data, spec.spacecraft, errors)
    )
    _check_satellites(document.data, designs, errors)
    hardware = Hardware(
        _written_hardware(document.data), {"spacecraft": spec.spacecraft, "parts": spec.parts}
    )
    spec, unstated = with_unstated(spec)
    errors.problems += checks.waiver_errors(spec, mapping_at(data, "waivers"))
    if has_all_targets:
        errors.problems += checks.name_errors(spec)
    with errors.gathering(spec.where("space_weather")):
        weather = space_weather(spec.space_weather, files)
    if all(entry.spacecraft in spec.spacecraft for entry in spec.satellites):
        with errors.gathering():
            fleet = build_fleet(spec, files)
            errors.problems += checks.fleet_errors(spec, fleet)
    errors.raise_any()
    found = list(swap_warnings(spec, unstated, document.replaced))
    found += checks.mission_warnings(spec, fleet, weather)
    found += [warning for file in files.used.values() for warning in file.warnings]
    warnings = tidied([*document.warnings, *places.warnings, *fleet.warnings, *found])
    return Mission(
        spec,
        fleet.start,
        fleet.duration_s,
        fleet.satellites,
        weather,
        requirements,
        studies,
        tuple(warnings),
        unstated,
        replace(document, files=files.used, hardware=hardware),
    )


def _check_valid_pieces(mission: LocatedDict, errors: InputErrors) -> None:
    """Check the valid pieces of a mission that is not valid as a whole, to find more at once."""

    def valid(model: type[Spec], key: str) -> list[Any]:
        return list(filter(None, (_if_valid(model, item) for item in _mappings(mission.get(key)))))

    entries = valid(SatelliteEntry, "satellites")
    errors.problems += repeats(valid(Station, "ground_stations"), "station")
    errors.problems += repeats(valid(Target, "targets"), "target")
    errors.problems += repeats([e for e in entries if e.name and not e.pattern], "satellite")
    for entry in entries:
        if entry.orbit.tle:
            with errors.gathering():
                written_tle(entry.orbit)


def _fresh(problems: Iterable[Problem], mission: LocatedDict) -> list[Problem]:
    """The problems, without those that only say that an unreadable ConOps is not a mapping."""
    designs = list(mapping_at(mission, "spacecraft").values())
    owners = _mappings(designs) + _mappings(mission.get("satellites"))
    unread = {place_of(each, "conops") for each in owners if isinstance(each.get("conops"), str)}
    return [p for p in problems if not (p.where in unread and p.message.startswith("conops:"))]


def _written_hardware(mission: LocatedDict) -> tuple[Any, ...]:
    return mission.get("parts"), *chain.from_iterable(mapping_at(mission, "spacecraft").items())


def _unchanged_hardware(document: Document) -> dict[str, Any]:
    """The built designs and parts, if this is a variant that leaves them alone.

    A change copies whatever it touches, so it is enough that these are the very same objects.
    """
    before, now = document.hardware, _written_hardware(document.data)
    if before and len(now) == len(before.written) and all(map(is_, now, before.written)):
        return before.built
    return {}


def _with_folded_parts(mission: LocatedDict, errors: InputErrors) -> LocatedDict:
    """The data with each slot holding its part."""
    designs, parts = mapping_at(mission, "spacecraft"), mapping_at(mission, "parts")
    designs = designs.updated({k: with_folded_slots(v, parts, errors) for k, v in designs.items()})
    parts = parts.updated({name: with_plain_kind(part) for name, part in parts.items()})
    return mission.updated({k: v for k, v in (("spacecraft", designs), ("parts", parts)) if v})


def _whole_designs(
    mission: LocatedDict, folded: LocatedDict, built: Mapping[str, Spacecraft], errors: InputErrors
) -> dict[str, Spacecraft]:
    """Check each valid spacecraft, whatever else is wrong. Those not yet `built` are built here."""
    designs, whole = mapping_at(folded, "spacecraft"), {}
    for name, written in mapping_at(mission, "spacecraft").items():
        design = built.get(name) or _if_valid(Spacecraft, designs[name])
        slots, found = (len(mapping_at(d, "bill_of_materials")) for d in (written, designs[name]))
        if design and found == slots:  # or else it would be blamed for lacking the part not found
            whole[name] = design
        if conops := design.conops if design else _if_valid(Conops, mapping_at(written, "conops")):
            errors.problems += conops_errors(conops)
    for design in whole.values():
        errors.problems += design_errors(design)
    return whole


def _check_satellites(
    mission: LocatedDict, whole: Mapping[str, Spacecraft], errors: InputErrors
) -> None:
    """Check that each names a spacecraft, and any ConOps of its own against that design."""
    designs = mapping_at(mission, "spacecraft")
    for entry in _mappings(mission.get("satellites")):
        name = str(entry.get("spacecraft"))
        if designs and "spacecraft" in entry:
            where = place_of(entry, "spacecraft")
            errors.problems += unknown_names([name], designs, "spacecraft", where)
        if "conops" in entry and (conops := _if_valid(Conops, entry["conops"])):
            errors.problems += conops_errors(conops)
            if name in whole:
                errors.problems += design_errors(whole[name].model_copy(update={"conops": conops}))


def _if_valid(model: Any, data: Any) -> Any:
    """The model of some data, or None. Validating the whole mission reports the errors."""
    try:
        return validate(model, data)
    except InputError:
        return None


def _mappings(items: Any) -> list[LocatedDict]:
    return (
        [item for item in items if isinstance(item, LocatedDict)] if isinstance(items, list) else []
    )


def _studies(document: Document, places: Places, errors: InputErrors) -> dict[str, Spec]:
    """The validated settings of each study, by name."""
    written, studies = mapping_at(document.data, "studies"), dict[str, Spec]()
    for name in written:
        where = place_of(written, name)
        with errors.gathering(where):
            settings = places.in_settings(mapping_at(written, name))
            if name in document.study_settings:
                studies[name] = validate(document.study_settings[name](), settings, where)
            elif document.study_settings:
                fix = suggestion(name, document.study_settings)
                raise Invalid(f"There is no study {quoted(name)}.", fix)
    return studies


def _requirements(document: Document, errors: InputErrors) -> tuple[Condition, ...]:
    """The requirements, each placed at its line and bound to its metrics."""
    data, bound = document.data, []
    written = data.get("requirements")
    if not isinstance(written, list):
        return ()
    owners = [*mapping_at(data, "spacecraft").values(), *_mappings(data.get("satellites"))]
    conops = [mapping_at(owner, "conops") for owner in owners]
    tables = (each.get("modes") for each in conops)
    modes = list(dict.fromkeys(str(m.get("name")) for table in tables for m in _mappings(table)))
    studies = [name for name in mapping_at(data, "studies") if name in document.study_settings]
    metrics = list(document.metric_names(studies, modes)) if document.metric_names else None
    if metrics is not None:
        listed = (a for each in conops for a in _mappings(each.get("activities")))
        own = activity_metric_names(str(activity.get("name")) for activity in listed)
        metrics += [*own, *(f"fleet.{name}" for name in own)]
    for index, text in enumerate(written):
        try:
            requirement = replace(parse_requirement(text), where=place_of(written, index))
        except Invalid:
            continue  # validating the whole mission reports it
        with errors.gathering():
            bound.append(requirement if metrics is None else bind_requirement(requirement, metrics))
    return tuple(bound)
