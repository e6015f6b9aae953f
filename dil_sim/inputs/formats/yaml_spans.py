"""Where in a YAML text each value is written, so that one can be changed and the rest kept."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from ruamel.yaml import YAML, events

from dil_sim.inputs.formats.yaml_files import scalar, with_plain_spaces

Step = str | int
MERGE = "<<"
_GAP = r"(?:\s|#.*+)*+"
_COLON, _DASH = re.compile(f"{_GAP}:"), re.compile(f"{_GAP}-")
_PROPERTIES = re.compile(rf"(?:{_GAP}[&!][^\s,\[\]{{}}]*)*")
_SPACE = re.compile(_GAP)


@dataclass
class Span:
    """One value, and its place in the text as offsets.

    It is written from `start` to `end`. Its key or its dash is at `opening`, and `lead` is just
    after that and any anchor. `style` is a scalar's quote, or a flow collection's bracket.
    """

    value: Any
    opening: int
    lead: int
    start: int
    end: int
    style: str = ""
    anchor: str | None = None
    has_tag: bool = False
    alias_of: "Span | None" = None
    children: "dict[Step, Span]" = field(default_factory=dict)

    @property
    def is_block(self) -> bool:
        return bool(self.children) and not self.style

    def walk(self, path: tuple[Step, ...] = ()) -> "Iterator[tuple[tuple[Step, ...], Span]]":
        """It and all that is written inside it, each with its path, in the order of the text."""
        yield path, self
        for step, child in self.children.items():
            yield from child.walk((*path, step))


@lru_cache(maxsize=8)
def spans_of(text: str) -> Span:
    """The top value of a text that `parse_yaml` has accepted."""
    text = with_plain_spaces(text)
    stream = YAML(typ="safe", pure=True).parse(text)
    reader = _Reader(text, stream)
    tops = (reader.span(next(stream)) for e in stream if isinstance(e, events.DocumentStartEvent))
    return next(top for top in tops if top.value is not None)


class _Reader:
    def __init__(self, text: str, stream: Iterator[Any]) -> None:
        self.text, self.stream = text, stream
        self.anchors: dict[str, Span] = {}

    def span(self, event: Any, opening: int | None = None, lead: int | None = None) -> Span:
        """The value that starts with an event. In a flow list it has no `opening` or `lead`."""
        at = event.start_mark.index
        span = Span(None, at if opening is None else opening, lead or at, at, event.end_mark.index)
        if isinstance(event, events.AliasEvent):
            span.alias_of = self.anchors[event.anchor]
            span.value = span.alias_of.value
            return span
        if event.anchor or event.tag:
            span.lead, span.has_tag = self._after(_PROPERTIES, span.lead), bool(event.tag)
        span.start = self._after(_SPACE, span.lead)
        if isinstance(event, events.ScalarEvent):
            self._scalar(span, event)
        else:
            self._collection(span, event)
        if event.anchor:
            span.anchor, self.anchors[event.anchor] = event.anchor, span
        return span

    def _scalar(self, span: Span, event: Any) -> None:
        span.style = event.style or ""
        is_text = span.style or str(event.tag).endswith("str")
        span.value = event.value if is_text else scalar(event.value)
        if not (span.style or event.value):
            span.start = span.end = span.lead
        span.end = span.start + len(self.text[span.start : span.end].rstrip())

    def _collection(self, span: Span, first: Any) -> None:
        is_list = isinstance(first, events.SequenceStartEvent)
        span.style, span.end = self.text[span.start] if first.flow_style else "", span.start
        while not isinstance(event := next(self.stream), events.CollectionEndEvent):
            if not is_list:
                lead = self._after(_COLON, event.end_mark.index)
                child = self.span(next(self.stream), event.start_mark.index, lead)
            elif first.flow_style:
                child = self.span(event)
            else:
                lead = self._after(_DASH, span.end)
                child = self.span(event, lead - 1, lead)
            span.children[len(span.children) if is_list else event.value] = child
            span.end = child.end
        if span.style in ("[", "{"):
            span.end = event.end_mark.index
        values = {step: child.value for step, child in span.children.items()}
        span.value = list(values.values()) if is_list else _merged(values)

    def _after(self, pattern: re.Pattern[str], index: int) -> int:
        match = pattern.match(self.text, index)
        return match.end() if match else index


def _merged(values: dict[Step, Any]) -> dict[Step, Any]:
    sources = values.pop(MERGE, [])
    for source in sources if isinstance(sources, list) else [sources]:
        values |= {key: value for key, value in source.items() if key not in values}
    return values
