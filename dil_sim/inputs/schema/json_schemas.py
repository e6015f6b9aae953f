"""JSON Schemas of the input files, for completion and checks in an editor.

pydantic generates the schema of each model: see `json_generator.py`. But the models describe a
mission after the loader has put named things inline, so pydantic cannot know the forms that only
the loader takes: a slot that names and overrides a part, places from a file or a network, and the
`format` of a file of its own. Those are composed here, from the generated schemas.

A schema checks keys, choices and shapes. Units, names and rules that span keys are left to
`dil-sim check`.
"""

import json
import re
from collections.abc import Mapping

from dil_sim.inputs.schema.base import NAME, Schema, Spec, one_or_many
from dil_sim.inputs.schema.json_generator import (
    closed,
    either,
    model_schemas,
    reference,
    with_references,
)
from dil_sim.inputs.schema.mission import MissionFile
from dil_sim.inputs.schema.parts import KINDS
from dil_sim.inputs.schema.spacecraft import MOUNTING_KEYS

FILE_KINDS = ("mission", "part", "conops", "network")
_TEXT: Schema = {"title": "text", "type": "string"}
_NULL: Schema = {"type": "null"}


def schema_text(kind: str, studies: Mapping[str, type[Spec]]) -> str:
    """`file_schema` as JSON."""
    return json.dumps(file_schema(kind, studies), indent=1) + "\n"


def file_schema(kind: str, studies: Mapping[str, type[Spec]]) -> Schema:
    """The schema of one of `FILE_KINDS`. `studies` gives the settings of each study."""
    names = {MissionFile: "mission"} | {model: f"studies.{n}" for n, model in studies.items()}
    models = _with_places(model_schemas(names))
    version = _keys(models["mission"], "format")
    mounting = _keys(models["slot"], *MOUNTING_KEYS)
    _add_slots(models, mounting)
    _complete_mission(models, list(studies))
    models["network"] = _network(models, version)
    models["conops"]["properties"] |= version
    for name in KINDS:
        keys = version if kind == "part" else mounting
        models[name]["properties"] = keys | models[name]["properties"]
    top = models[kind]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": f"A dil-sim {'ConOps' if kind == 'conops' else kind}",
        **top,
        "required": list(dict.fromkeys(["format", *top["required"]])),
        "definitions": reachable(top, models),
    }


def reachable(schema: Schema, models: Schema, found: Schema | None = None) -> Schema:
    """The models that a schema refers to, at any depth, in the order in which they are met."""
    found = {} if found is None else found
    for name in re.findall(r'"#/definitions/(.*?)"', json.dumps(schema)):
        if name not in found:
            found[name] = models[name]
            reachable(models[name], models, found)
    return found


def _with_places(models: Schema) -> Schema:
    """The models, where a named place may also be a file of them, and a station a network."""
    about = "Any other key applies to each, and overrides its value."
    only = {"type": "array", "items": NAME, "description": "The names to take. Default: all."}
    file = {
        "file": _TEXT | {"description": "CSV, xlsx, GeoJSON, KML or KMZ, beside the mission."},
        "sheet": NAME | {"description": "Of a workbook. Default: the one with such a table."},
    }
    network = {"network": NAME | {"description": "A station network's name or file."}}
    sources, forms = {}, {name: [reference(name)] for name in models}

    def add(place: str, source: str, keys: Schema, summary: str) -> None:
        keys = keys | {"only": one_or_many(only)} | models[place]["properties"]
        name = f"{place}_{source}"
        sources[name] = closed(keys, description=f"{summary} {about}", required=[source])
        forms[place].append(reference(name))

    for name, model in models.items():
        if {"name", "latitude"} <= model["properties"].keys():
            add(name, "file", file, "The places in a file.")
    add("station", "network", network, "The stations of a network.")
    forms["station"].append(NAME | {"title": "a network's name"})
    return with_references(models | sources, lambda name: either(*forms[name]))


def _add_slots(models: Schema, mounting: Schema) -> None:
    """Let a slot be a part's name, an inline part, or either with a mounting and overrides."""
    models["part"] = _bare(models["slot"]["properties"]["part"])
    part = either(NAME, reference("part")) | {"description": "The part that fills the slot."}
    about = "A part with its mounting. Any key of the part may be overridden; null removes one."
    keys = {"part": part} | mounting | _overrides(models)
    models["slot"] = closed(keys, description=about, required=["part"])
    bill = models["spacecraft"]["properties"]["bill_of_materials"]
    bill["additionalProperties"] = either(NAME, reference("slot"), reference("part"))


def _overrides(models: Schema) -> Schema:
    """The keys of all kinds of part, since a name does not tell the kind."""
    forms: dict[str, list[Schema]] = {}
    for kind in KINDS:
        for key, schema in models[kind]["properties"].items():
            forms.setdefault(key, []).append(schema)
    states = models["power_draw"]["properties"] | models["radio_power"]["properties"]
    forms["power"] = [states["active"] | {"description": "Merged by state."}, closed(states)]
    forms["radar"] = [closed(models["radar"]["properties"], description="Merged by key.")]
    return {
        key: either(*map(_bare, schemas), _NULL)
        | {"description": schemas[0].get("description", "")}
        for key, schemas in forms.items()
    }


def _complete_mission(models: Schema, studies: list[str]) -> None:
    """Add the studies, and what the loader fills in or expands at the top of a mission."""
    keys = models["mission"]["properties"]
    models["mission"]["required"].remove("name")
    unmounted = {"propertyNames": {"not": {"enum": list(MOUNTING_KEYS)}}}
    keys["parts"]["additionalProperties"] = {"allOf": [reference("part")], **unmounted}
    for key in ("ground_stations", "targets", "keep_out"):
        keys[key] = one_or_many(keys[key])
    settings = {
        name: either(reference(f"studies.{name}"), _NULL)
        | {"description": models[f"studies.{name}"]["description"]}
        for name in studies
    }
    keys["studies"] |= closed(settings)


def _network(models: Schema, version: Schema) -> Schema:
    """A station network, which has no model: the loader takes its stations into the mission."""
    shared = "It stands for each station that has none of its own."
    credit = _keys(models["station"], "source", "assumed")
    keys = {
        **version,
        "name": NAME | {"description": "For the reader; a mission uses the file's name."},
        "description": _TEXT | {"description": "What the network is."},
        **{k: v | {"description": f"{v['description']} {shared}"} for k, v in credit.items()},
        **_keys(models["mission"], "ground_stations"),
    }
    return closed(keys, description="Stations that missions share.", required=["ground_stations"])


def _keys(model: Schema, *keys: str) -> Schema:
    return {key: model["properties"][key] for key in keys}


def _bare(schema: Schema) -> Schema:
    return {key: value for key, value in schema.items() if key not in ("description", "default")}
