"""The text of the file reference: every key of the input files, from their JSON Schemas."""

import json
from collections.abc import Iterable, Iterator

from dil_sim.inputs.schema import units
from dil_sim.inputs.schema.base import Schema
from dil_sim.inputs.schema.fields import kinds_in
from dil_sim.inputs.schema.json_schemas import reachable
from dil_sim.inputs.schema.parts import KINDS
from dil_sim.inputs.schema.spacecraft import MOUNTING_KEYS
from tools.markdown import NOTE, table

FILE_INTRO = """\
This page lists every key of a mission, a part, a ConOps and a station network.
[Input files](input-files.md) explains the syntax, and the [glossary](glossary.md) the terms.
If you omit a key that has no default, its feature is unused or
[ideal](checks.md#values-that-you-omit), unless its meaning says otherwise."""

_LENGTHS = {2: "a list of two", 3: "a list of three"}


def file_reference(mission: Schema, network: Schema) -> Iterator[str]:
    """The blocks of the page."""
    models, version = mission["definitions"], "A separate file also needs `format: 1`."
    yield from ("# File reference", NOTE, FILE_INTRO)
    topics = ("Mission", "Parts", "ConOps", "Network", "Studies", "Quantities")
    yield " · ".join(f"[{topic}](#{topic.lower()})" for topic in topics)
    parts = ["part", *reachable(models["part"], models)]
    conops = reachable(models["conops"], models)
    studies = [name for name in models if name.startswith("studies.")]
    yield from ("## Mission", _keys(mission))
    for name in models:
        if name not in (*parts, "conops", *conops, *studies):
            yield from _section(name, models, _keys_told_elsewhere(name, models))
    common = _common_part_keys(models)
    yield from ("## Parts", "### part", f"These keys apply to every kind of part. {version}")
    yield _keys({**models["part"], "properties": models["part"]["properties"] | common})
    for name in parts[1:]:
        is_kind = "kind" in models[name]["properties"]
        yield from _section(name, models, ["kind", *common, *MOUNTING_KEYS] if is_kind else ())
    yield from ("## ConOps", f"{models['conops']['description']} {version}")
    yield _keys(models["conops"], ["format"])
    for name in conops:
        yield from _section(name, models)
    yield from ("## Network", network["description"], _keys(network), "## Studies")
    yield "A study runs if its name is under the mission's `studies`, with or without settings."
    for name in studies:
        yield from _section(name, models, _keys_told_elsewhere(name, models))
    yield from ("## Quantities", "A quantity takes any unit of its kind, not only those shown.")
    yield table(("Value", "Examples"), _quantity_examples())


def _quantity_examples() -> list[tuple[str, str]]:
    examples: dict[str, list[str]] = {}
    for kind in (kind for each in vars(units).values() for kind in kinds_in(each)):
        examples.setdefault(kind.name, []).append(f"`{kind.example}`")
    return [(name, ", ".join(dict.fromkeys(texts))) for name, texts in examples.items()]


def _section(name: str, models: Schema, omitted: Iterable[str] = ()) -> Iterator[str]:
    yield from (f"### {name}", models[name]["description"], _keys(models[name], omitted))


def _keys_told_elsewhere(name: str, models: Schema) -> set[str]:
    """The keys that a slot has from its part, or a file or network from its places."""
    if name == "slot":
        return {key for model in KINDS.values() for key in model.model_fields}
    place = name.removesuffix("_file").removesuffix("_network")
    return set(models[place]["properties"]) if place != name and place in models else set()


def _common_part_keys(models: Schema) -> Schema:
    kinds = models["part"]["properties"]["kind"]["enum"]
    first, *rest = (models[kind]["properties"] for kind in kinds)
    shared = {k: v for k, v in first.items() if all(each.get(k) == v for each in rest)}
    return {key: value for key, value in shared.items() if key not in MOUNTING_KEYS}


def _target(schema: Schema) -> str:
    return str(schema["$ref"]).rpartition("/")[2]


def _keys(model: Schema, omitted: Iterable[str] = ()) -> str:
    rows = [
        (
            f"`{key}`",
            _words(value),
            "required" if key in model["required"] else _default(value),
            value.get("description", ""),
        )
        for key, value in model["properties"].items()
        if key not in omitted
    ]
    return table(("Key", "Value", "Default", "Meaning"), rows)


def _default(schema: Schema) -> str:
    return (
        "`{}`".format(json.dumps(schema["default"]).replace('"', "")) if "default" in schema else ""
    )


def _words(schema: Schema) -> str:
    """The kind of value that a schema takes."""
    if "title" in schema:
        # A quantity's example may not suit this key, so those have a table of their own.
        examples = [] if "pattern" in schema else schema.get("examples", [])
        shown = ", ".join(f"`{example}`" for example in examples)
        return schema["title"] + (f" ({shown})" if shown else "")
    if "$ref" in schema:
        return f"[{_target(schema)}](#{_target(schema).replace('.', '')})"
    if "enum" in schema or "const" in schema:
        return ", ".join(f"`{choice}`" for choice in schema.get("enum") or [schema["const"]])
    if forms := schema.get("anyOf") or schema.get("allOf"):
        if "items" in forms[0] and forms[1:] == [forms[0]["items"]]:
            return f"{_words(forms[0]['items'])}; or a list of these"
        return " or ".join(_words(form) for form in forms if form != {"type": "null"})
    if isinstance(items := schema.get("items"), list):
        return f"[{'; '.join(map(_words, items))}]"
    if items:
        return f"{_LENGTHS.get(schema.get('maxItems', 0), 'a list')}, each item {_words(items)}"
    if keys := schema.get("properties"):
        values = list(dict.fromkeys(map(_words, keys.values())))
        return ", ".join(values) if values[1:] else f"for any of {', '.join(keys)}: {values[0]}"
    if others := schema.get("additionalProperties"):
        return f"names, each mapped to {_words(others)}"
    return "a mapping" if schema.get("type") == "object" else "any value"
