"""Read YAML 1.2 into located data, and write data back.

ruamel.yaml parses; the values are built here from its events, which keeps line numbers, bounds the
work before any is done, and constructs nothing but text, numbers, lists and mappings.
"""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import InputErrors, quoted
from dil_sim.inputs.formats.located import LocatedDict, LocatedList, place_of
from dil_sim.inputs.formats.text import read_text, refusal
from dil_sim.inputs.limits import MAX_NESTING, MAX_YAML_BYTES, MAX_YAML_VALUES

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_DECIMAL = re.compile(r"-?\d{1,18}(\.\d+)?(e[+-]\d+)?", re.ASCII)
PACKED_PREFIX = "zlib,base64,"
_PACKED = re.compile(f'"({PACKED_PREFIX}[A-Za-z0-9+/=]+)"')
_ODD_SPACE = re.compile("[\u00a0\u2007\u2009\u202f]")


def read_yaml(path: Path) -> Any:
    """The data of a file. It is shared between callers, so copy before changing it."""
    return parse_once(read_text(path), str(path))


def parse_yaml(text: str, file: str, numbered: bool = True) -> Any:
    """The one document in `text`. With `numbered` off, places carry no line."""
    text, packed = _without_packed_files(with_plain_spaces(text))
    if len(text) > MAX_YAML_BYTES:
        message = f"The file is larger than the limit of {MAX_YAML_BYTES / 1e6:g} MB for YAML."
        raise refusal(file, message, "Keep long lists in CSV or element files, and name those.")
    if text.count(",") + text.count("\n") > MAX_YAML_VALUES:  # known long before parsing would tell
        message = f"The file passes the limit of {MAX_YAML_VALUES} values."
        raise refusal(file, message, "Keep long lists in CSV or element files, and name those.")
    builder = _Builder(YAML(typ="safe", pure=True).parse(text), file, numbered, packed)
    try:
        return builder.document()
    except YAMLError as error:
        raise InputError(_syntax_problem(error, text, file, numbered)) from None
    except (AssertionError, ValueError, OverflowError):  # ruamel, on %YAML 3.0 or "\UFFFFFFFF"
        raise refusal(
            file, "This is not valid YAML 1.2.", "Check directives and escapes."
        ) from None


parse_once = lru_cache(maxsize=256)(parse_yaml)
"""`parse_yaml`, whose data is shared between callers."""


def with_plain_spaces(text: str) -> str:
    """The text with a space for each no-break or thin one, as pasted from a datasheet."""
    return _ODD_SPACE.sub(" ", text)


def _without_packed_files(text: str) -> tuple[str, dict[str, str]]:
    """The text with stand-ins for its packed files, and those files by stand-in.

    A resolved mission may carry megabytes of them, which need no parsing.
    """
    packed: dict[str, str] = {}

    def lift(match: re.Match[str]) -> str:
        stand_in = f"{PACKED_PREFIX}-{len(packed)}"
        packed[stand_in] = match[1]
        return f'"{stand_in}"'

    return _PACKED.sub(lift, text), packed


def scalar(text: str) -> Any:
    """The value of unquoted text.

    A number that Python would spell otherwise, such as 007 or 1.10, stays text: it may be a name,
    and the field that wants a number reads it as one.
    """
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if match := _DECIMAL.fullmatch(text):
        number = float(text) if match[1] or match[2] else int(text)
        if repr(number) == text:
            return number
    return text


class _Builder:
    """A builder of located data from a parser's events, within the limits on size and depth."""

    def __init__(
        self, stream: Iterator[Any], file: str, numbered: bool, packed: dict[str, str]
    ) -> None:
        self.packed = packed
        self.stream, self.file, self.numbered = stream, file, numbered
        self.anchors: dict[str, tuple[Any, int, int]] = {}  # value, size, height
        self.size = self.deepest = 0
        self.lines: dict[int, Where] = {}
        self.errors = InputErrors()

    def document(self) -> Any:
        data = None
        for event in self.stream:
            if isinstance(event, events.DocumentStartEvent):
                value = self.value(next(self.stream), 0)
                if data is not None and value is not None:
                    raise self.error(event, "A second document starts here.", "Remove the '---'.")
                data = data if value is None else value
        self.errors.raise_any()
        return data

    def value(self, event: Any, depth: int) -> Any:
        if isinstance(event, events.AliasEvent):
            return self.alias(event, depth)
        size_before, deepest_before, self.deepest = self.size, self.deepest, depth
        self.count(event, 1, depth)
        tag = str(event.tag or "").replace("tag:yaml.org,2002:", "!!")
        if tag not in ("", "!!str", "!!int", "!!float", "!!bool", "!!map", "!!seq"):
            raise self.error(event, f"The tag {quoted(tag)} is not supported.", "Remove it.")
        if isinstance(event, events.ScalarEvent):
            value = event.value if event.style or tag == "!!str" else scalar(event.value)
            value = self.packed.get(event.value, value)
        elif isinstance(event, events.SequenceStartEvent):
            value = self.sequence(event, depth + 1)
        else:
            value = self.mapping(event, depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = value, self.size - size_before, self.deepest - depth
        self.deepest = max(self.deepest, deepest_before)
        return value

    def alias(self, event: Any, depth: int) -> Any:
        if event.anchor not in self.anchors:
            message = f"The alias {quoted('*' + event.anchor)} has no finished anchor before it."
            raise self.error(event, message, "Define the anchor first, or put the text in quotes.")
        value, size, height = self.anchors[event.anchor]
        self.count(event, size, depth + height)
        return value

    def count(self, event: Any, size: int, depth: int) -> None:
        self.size += size
        self.deepest = max(self.deepest, depth)
        if depth > MAX_NESTING:
            message = f"The file is nested deeper than the limit of {MAX_NESTING} levels."
            raise self.error(event, message, "Check its brackets and indentation.")
        if self.size > MAX_YAML_VALUES:
            message = f"With its aliases, the file passes the limit of {MAX_YAML_VALUES} values."
            raise self.error(event, message, "Use fewer aliases, and tables for long lists.")

    def sequence(self, start: Any, depth: int) -> LocatedList:
        items = LocatedList((), self.where(start))
        while not isinstance(event := next(self.stream), events.SequenceEndEvent):
            items.add(self.value(event, depth), self.where(event))
        return items

    def mapping(self, start: Any, depth: int) -> LocatedDict:
        items = LocatedDict((), self.where(start))
        merged: list[Any] = []
        while not isinstance(event := next(self.stream), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise self.error(event, "A key must be text.", "Check the brackets and colons.")
            key, value = event.value, self.value(next(self.stream), depth)
            if key == "<<" and not event.style:
                merged += value if isinstance(value, list) else [value]
            elif key in items:
                first = f", first on line {items.places[key].line}" if self.numbered else ""
                message = f"The key {quoted(key)} is a duplicate: it is given twice{first}."
                self.errors.add(message, "Keep one of them.", self.where(event))
            else:
                items.put(key, value, self.where(event))
        for source in merged:
            if not isinstance(source, dict):
                raise self.error(start, "'<<' can merge only mappings.", "Give it an alias of one.")
            for key in [key for key in source if key not in items]:
                items.put(key, source[key], place_of(source, key))
        return items

    def where(self, event: Any) -> Where:
        line = event.start_mark.line + 1 if self.numbered else 0
        if line not in self.lines:
            self.lines[line] = Where(self.file, line or None)
        return self.lines[line]

    def error(self, event: Any, message: str, fix: str) -> InputError:
        return InputError(message, fix, self.where(event))


def _syntax_problem(error: Any, text: str, file: str, numbered: bool) -> Problem:
    """A parser's error as a problem, with the line that most likely caused it and a fix."""
    mark = getattr(error, "problem_mark", None)
    opened = getattr(error, "context_mark", None)
    context = getattr(error, "context", None) or ""
    reason = getattr(error, "problem", None) or getattr(error, "reason", "it cannot be parsed")
    if opened and re.search("flow (seq|map)|quoted|simple key", context):
        mark = opened
    index = mark.line if mark else text.count("\n", 0, getattr(error, "position", 0))
    line = [*text.split("\n"), ""][index]
    if "\t" in line:
        fix = "Use spaces, not tabs."
    elif re.search("flow (seq|map)|quoted", context):
        fix = "Close the bracket or quote that opens here, and put commas between items."
    else:
        fix = "Check the indentation and the colons. Put text that holds ': ' or ' #' in quotes."
    message = f"This is not valid YAML: {reason}, at {quoted(line.strip())}."
    return Problem(message, fix, Where(file, index + 1 if numbered else None))


_SAFE_TEXT = re.compile(r"(?:[\w+(]|-[\w.])(?:[\w .%/+()<>=°$^*-]|:(?=\w))*(?<! )")
# What YAML 1.1 or 1.2 readers take for a flag, a number, a time in base 60 or a date.
_TYPED_ELSEWHERE = re.compile(
    r"y|n|yes|no|on|off|[+-]?\.(inf|nan)|[+-]?0[box][\da-f_]+|[+-]?[\d_.][\d_.:]*(e[+-]?\d+)?"
    r"|\d{4}-\d\d?-\d\d?([t ].*)?",
    re.IGNORECASE,
)
_LINE_WIDTH = 100


def write_yaml(data: dict[str, Any]) -> str:
    """YAML that `parse_yaml` reads back as `data`. Short collections stand on one line."""
    return "".join(f"{line}\n" for line in block_lines(data, 0))


def block_lines(data: Any, indent: int) -> Iterator[str]:
    """The lines of a mapping or list in block style."""
    is_mapping = isinstance(data, dict)
    for key, value in data.items() if is_mapping else enumerate(data):
        lead = " " * indent + (f"{flow_text(str(key))}:" if is_mapping else "-")
        line = f"{lead} {flow_text(value)}"
        if len(line) <= _LINE_WIDTH or not value or not isinstance(value, dict | list):
            yield line
        elif is_mapping:
            yield lead
            yield from block_lines(value, indent + 2)
        else:
            first, *rest = block_lines(value, indent + 2)
            yield from (f"{lead} {first.lstrip()}", *rest)


def flow_text(value: Any) -> str:
    """A value on one line, in flow style."""
    if isinstance(value, dict):
        return (
            "{" + ", ".join(f"{flow_text(str(k))}: {flow_text(v)}" for k, v in value.items()) + "}"
        )
    if isinstance(value, list):
        return "[" + ", ".join(map(flow_text, value)) + "]"
    if value is None or isinstance(value, bool | int | float):
        return json.dumps(value)
    text = str(value)
    is_text = scalar(text) == text and not _TYPED_ELSEWHERE.fullmatch(text)
    if is_text and _SAFE_TEXT.fullmatch(text) and "  " not in text:
        return text
    escaped = json.dumps(text, ensure_ascii=False)
    if escaped.isprintable():
        return escaped
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in escaped)
