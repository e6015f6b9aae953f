"""The base of every model of the file format: frozen, strict, and aware of its source line."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cache
from typing import (
    Annotated,
    Any,
    ClassVar,
    NamedTuple,
    Self,
    TypeVar,
)

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    GetJsonSchemaHandler,
    PrivateAttr,
    TypeAdapter,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WithJsonSchema,
    model_validator,
)

from dil_sim.errors import NOWHERE, InputError, Where
from dil_sim.inputs.errors import Invalid as Invalid
from dil_sim.inputs.errors import quoted, tidied
from dil_sim.inputs.formats.located import LocatedDict, LocatedList
from dil_sim.inputs.limits import MAX_NAME_CHARACTERS
from dil_sim.inputs.schema.explain import Explained, explain
from dil_sim.inputs.schema.fields import fields_of, type_parts

T = TypeVar("T")
Schema = dict[str, Any]
"""A JSON Schema, or the schemas of a mapping's keys."""

NAME: Schema = {"title": "a name", "type": ["string", "number"], "minLength": 1}


@dataclass(frozen=True)
class _Origin:
    """Where a spec was written. All origins are equal, so that specs compare by content."""

    start: Where = field(compare=False)
    places: dict[Any, Where] = field(compare=False)

    def __deepcopy__(self, memo: Any) -> Self:
        return self  # it never changes, and pydantic would copy the default for every spec


_NO_ORIGIN = _Origin(NOWHERE, {})


class Spec(BaseModel):
    """A validated mapping of an input file.

    `short_forms` are the types that a file may write in place of the mapping, such as a bare name.
    They inform the JSON Schema only: a validator, or the loader, must expand them.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, allow_inf_nan=False)

    short_forms: ClassVar[tuple[Any, ...]] = ()
    _origin: _Origin = PrivateAttr(default=_NO_ORIGIN)

    def where(self, key: str | None = None, item: int | None = None) -> Where:
        """The file and line of this mapping, of one of its keys, or of an item of its list."""
        origin = self._origin
        return origin.places.get((key, item)) or origin.places.get(key, origin.start)

    def at_most_one(self, *keys: str) -> str | None:
        """Which of several rival keys is given, if any. Raises Invalid."""
        given = [k for k in keys if (value := getattr(self, k)) is not None and value is not False]
        if len(given) > 1:
            raise Invalid(f"Both '{given[0]}' and '{given[1]}' are given.", "Keep one.", given[1])
        return given[0] if given else None

    def __hash__(self) -> int:
        values = self.__dict__.values()
        return hash(tuple([frozenset(v) if isinstance(v, dict) else v for v in values]))

    @model_validator(mode="wrap")
    @classmethod
    def _read_mapping(cls, data: Any, handler: ValidatorFunctionWrapHandler) -> Self:
        try:
            spec = handler(_prepared(cls, data) if isinstance(data, dict) else data)
        except ValidationError as error:
            raise Explained(explain(error, data, cls)) from None
        if isinstance(data, LocatedDict):
            spec._origin = _Origin(data.start, _places(data))
        return spec


def validate(model: Any, data: Any, where: Where = NOWHERE) -> Any:
    """An instance of `model` (a Spec or any pydantic type), or one InputError with every error."""
    try:
        return _adapter(model).validate_python(data)
    except ValidationError as error:
        raise InputError(tidied(explain(error, data, where=where))) from None


@cache
def _adapter(model: Any) -> TypeAdapter[Any]:
    if isinstance(model, type) and issubclass(model, BaseModel):
        model.model_rebuild()  # so that the adapter shares the model's validator
    return TypeAdapter(model)


def _places(data: LocatedDict) -> dict[Any, Where]:
    """The place of each key, and of each item of a list of texts, which cannot know its own."""
    places = dict(data.places)
    for key, items in data.items():
        if isinstance(items, LocatedList) and items and isinstance(items[0], str):
            places |= {(key, i): at for i, at in items.places.items() if at != places.get(key)}
    return places


class _Preparation(NamedTuple):
    """The preparation that one field's value needs before pydantic sees it."""

    choices: dict[str, str]
    is_number: bool
    may_be_blank: bool  # only where leaving it out does not bring in a default value


def _prepared(model: type[Spec], data: dict[str, Any]) -> dict[str, Any]:
    """The mapping with choices in their proper case, and blank keys left out."""
    prepared, preparations = data.copy(), _preparations(model)
    for key in preparations.keys() & data.keys():
        value, needs = data[key], preparations[key]
        if value is None and needs.may_be_blank:
            del prepared[key]
        elif isinstance(value, bool) and needs.is_number:
            prepared[key] = str(value).lower()  # or else pydantic would take it for 0 or 1
        elif needs.choices:
            prepared[key] = _respelled(value, needs.choices)
    return prepared


@cache
def _preparations(model: type[Spec]) -> dict[str, _Preparation]:
    preparations = {}
    for key, info in fields_of(model).items():
        parts = list(type_parts(info))
        preparations[key] = _Preparation(
            choices={part.lower(): part for part in parts if isinstance(part, str)},
            is_number=bool not in parts and (int in parts or float in parts),
            may_be_blank=info.default in (None, (), {}, ""),
        )
    return preparations


def _respelled(value: Any, words: dict[str, str]) -> Any:
    if isinstance(value, list | tuple):
        return [_respelled(item, words) for item in value]
    return words.get(value.strip().lower(), value) if isinstance(value, str) else value


def _name(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Invalid(f"{quoted(value)} is not a name.", "Write text, in quotes if need be.")
    text = unicodedata.normalize("NFC", str(value)).replace("\N{NO-BREAK SPACE}", " ").strip()
    if not text:
        raise Invalid("The name is empty.", "Give it a name.")
    if len(text) > MAX_NAME_CHARACTERS or re.search("[\0-\x1f\x7f-\x9f\ud800-\udfff]", text):
        fix = f"Use one line of at most {MAX_NAME_CHARACTERS} ordinary characters."
        raise Invalid(f"{quoted(text)} is too long for a name, or holds a control character.", fix)
    return text


def _as_several(value: Any) -> Any:
    if value is None:
        return ()
    return value if isinstance(value, list | tuple) else (value,)


def one_or_many(array: Schema) -> Schema:
    """The schema of a list whose only item may stand by itself."""
    rules = {key: value for key, value in array.items() if key != "description"}
    return {"anyOf": [rules, array["items"]]} | {key: array[key] for key in array.keys() - rules}


class OneOrMany(BeforeValidator):
    """A validator that puts a lone item into a list, and says so in the JSON Schema."""

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> Schema:
        return one_or_many(handler(schema))


Name = Annotated[str, BeforeValidator(_name), WithJsonSchema(NAME)]
Many = Annotated[tuple[T, ...], OneOrMany(_as_several)]
"""A list whose only item may stand by itself."""
