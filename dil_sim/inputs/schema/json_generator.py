"""pydantic's JSON Schema generator, adapted to describe models as people write them.

The dialect is draft 7, which editors support best. Each value has a `title` that names its kind in
words. Models hold SI floats, so defaults and bounds are turned back into what a person would type.
The field types give their own schemas: see `units.py` and `base.py`.
"""

import json
import re
from collections.abc import Callable, Mapping
from typing import Any

from pydantic import TypeAdapter
from pydantic.fields import FieldInfo
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from dil_sim.inputs.formats.quantities import COMMON_UNITS, Kind, in_unit_of
from dil_sim.inputs.schema.base import Schema, Spec
from dil_sim.inputs.schema.fields import BOUNDS, fields_of, kinds_in, type_parts

_TITLES = {"bool": "true or false", "int": "a whole number", "float": "a number", "str": "text"}


def model_schemas(named: Mapping[type[Spec], str]) -> dict[str, Schema]:
    """The schemas of these models under the given names, and of all that they contain."""
    _, document = models_json_schema(
        [(model, "validation") for model in named],
        ref_template="{model}",
        schema_generator=_AsWritten,
    )
    schemas = document["$defs"]
    models = {key: schema.pop("model") for key, schema in schemas.items()}
    names = {key: named.get(model) or _name_of(model) for key, model in models.items()}
    if len(set(names.values())) < len(names):
        raise ValueError(f"two models share one of the names {sorted(names.values())}")

    def link(key: str) -> Schema:
        types = map(TypeAdapter, models[key].short_forms)
        short = (each.json_schema(schema_generator=_AsWritten) for each in types)
        return either(*short, reference(names[key]))

    return {names[key]: with_references(schema, link) for key, schema in schemas.items()}


def reference(name: str) -> Schema:
    """A reference to one of the document's definitions."""
    return {"$ref": f"#/definitions/{name}"}


def either(*schemas: Schema) -> Schema:
    """A schema that takes any of several forms, each listed once."""
    forms = [form for schema in schemas for form in schema.get("anyOf", [schema])]
    forms = [form for index, form in enumerate(forms) if form not in forms[:index]]
    return {"anyOf": forms} if forms[1:] else forms[0]


def closed(keys: Schema, **rest: Any) -> Schema:
    """The schema of a mapping that takes these keys and no others."""
    return {**rest, "type": "object", "properties": keys, "additionalProperties": False}


def with_references(schema: Schema, replacement: Callable[[str], Schema]) -> Schema:
    """A copy of a schema, in which each reference is replaced according to the name in it."""

    def replaced(node: Schema) -> Schema:
        if "$ref" not in node:
            return node
        new = replacement(node.pop("$ref").rpartition("/")[2])
        # Draft 7 ignores whatever stands beside a reference, such as a description.
        return ({"allOf": [new]} if node and "$ref" in new else new) | node

    return json.loads(json.dumps(schema), object_hook=replaced)


class _AsWritten(GenerateJsonSchema):
    """The changes to pydantic's output that hold for every model."""

    def generate_inner(self, schema: Any) -> Schema:
        """Name plain values in words."""
        title = {"title": _TITLES[schema["type"]]} if schema["type"] in _TITLES else {}
        return title | super().generate_inner(schema)

    def model_schema(self, schema: Any) -> Schema:
        """Keep a docstring's first paragraph, and the class by which to name the schema."""
        model, value = schema["cls"], super().model_schema(schema)
        keys = {k: _described(value["properties"][k], f) for k, f in fields_of(model).items()}
        summary = " ".join(value.get("description", "").split("\n\n")[0].split())
        return closed(keys, description=summary, required=value.get("required", []), model=model)

    def default_schema(self, schema: Any) -> Schema:
        """pydantic would show a default in SI, so `_described` adds it."""
        return self.generate_inner(schema["schema"])

    def nullable_schema(self, schema: Any) -> Schema:
        """An optional key is left out, not written as null."""
        return self.generate_inner(schema["schema"])

    def tuple_schema(self, schema: Any) -> Schema:
        """Draft 7 has no `prefixItems`."""
        value = super().tuple_schema(schema)
        if items := value.pop("prefixItems", None):
            value["items"] = items[0] if items.count(items[0]) == len(items) else items
        return value

    def dict_schema(self, schema: Any) -> Schema:
        """Keys from a fixed set are listed as properties, which editors can complete."""
        keys, values = (self.generate_inner(schema[f"{s}_schema"]) for s in ("keys", "values"))
        if "enum" in keys:
            return closed(dict.fromkeys(keys["enum"], values))
        return {"type": "object", "additionalProperties": values}

    def tagged_union_schema(self, schema: Any) -> Schema:
        """The tag picks the keys. With `oneOf`, an editor would offer those of every member."""
        key, members = schema["discriminator"], schema["choices"]
        cases = [
            {
                "if": {"properties": {key: {"const": tag}}, "required": [key]},
                "then": self.generate_inner(member),
            }
            for tag, member in members.items()
        ]
        choice = {"enum": list(members), "description": "Which other keys it takes."}
        return {"type": "object", "properties": {key: choice}, "required": [key], "allOf": cases}

    def field_title_should_be_set(self, schema: Any) -> bool:
        """A title names the kind of value, not the key."""
        return False

    def sort(self, value: Schema, parent_key: str | None = None) -> Schema:
        """Keys stay in the order of the model."""
        return value


def _name_of(model: type[Spec]) -> str:
    """Its name in snake case. Studies name their models freely, so theirs carry the study's."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", model.__name__.strip("_")).lower()
    _, layer, *module = model.__module__.split(".")
    return f"studies.{module[0]}.{name}" if layer == "studies" else name


def _described(schema: Schema, field: FieldInfo) -> Schema:
    """A key's schema with its meaning, and with its bounds and default as they would be typed.

    A quantity is text, on which JSON Schema can set no bound, so bounds are told in the title.
    """
    schema = {key: value for key, value in schema.items() if key not in BOUNDS}
    kind = next(iter(kinds_in(field)), None)
    for key, words in BOUNDS.items():
        bound = next((getattr(part, key) for part in type_parts(field) if hasattr(part, key)), None)
        if bound is not None and "title" in schema:
            schema["title"] += f", {words} {_written(bound, kind) if kind else f'{bound:,.12g}'}"
    if field.description:
        schema["description"] = field.description
    default = None if field.is_required() else field.get_default(call_default_factory=True)
    first = default[0] if isinstance(default, tuple) and default else default
    if default not in (None, (), {}, "") and not isinstance(first, Spec):
        schema["default"] = _written(default, kind)
    return schema


def _written(value: Any, kind: Kind | None) -> Any:
    """A value that a model holds, as it would stand in a file."""
    if isinstance(value, tuple):
        return [_written(item, kind) for item in value]
    if kind is None:
        return value if isinstance(value, bool | int | float) else str(value)
    # Take the first unit that gives a short number. Times and lengths span many magnitudes, so
    # the unit of their example has no precedence.
    forms = [f"1 {unit}" for unit in (kind.unit, *COMMON_UNITS.get(kind.unit, ()))]
    forms.insert(len(forms) if kind.unit in ("s", "m") else 0, kind.example)
    texts = [in_unit_of(form, value) for form in forms]
    return min(texts, key=_awkwardness)


def _awkwardness(quantity: str) -> tuple[int, bool]:
    """Numbers of up to three characters read equally well, and an exponent loses a tie."""
    number = quantity.split()[0].lstrip("-")
    return max(3, len(number)), "e" in number
