"""The fields of a model: what their annotations are made of, and which values were stated."""

from collections.abc import Iterator
from functools import reduce
from typing import Any, get_args

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from dil_sim.inputs.formats.quantities import Kind

BOUNDS = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}
"""pydantic's bounds on a number, in words."""


def fields_of(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """A model's fields, by the key that a file gives them."""
    return {field.alias or name: field for name, field in model.model_fields.items()}


def value_at(spec: Any, key: str) -> Any:
    """A spec's value under a key such as `power.idle`; None if it has none."""
    return reduce(lambda owner, name: getattr(owner, name, None), key.split("."), spec)


def states(spec: BaseModel, key: str) -> bool:
    """Whether a key such as `power.idle` was given a value, and did not take its default."""
    above, _, name = key.rpartition(".")
    owner = value_at(spec, above) if above else spec
    return owner is not None and name in owner.model_fields_set and getattr(owner, name) is not None


def type_parts(of: Any) -> Iterator[Any]:
    """The types, literal values and metadata in a field or an annotation, at any depth."""
    yield of
    for part in (of.annotation, *of.metadata) if isinstance(of, FieldInfo) else get_args(of):
        yield from type_parts(part)


def kinds_in(of: Any) -> list[Kind]:
    """The kind of each quantity in a field or an annotation."""
    return [part.kind for part in type_parts(of) if isinstance(getattr(part, "kind", None), Kind)]
