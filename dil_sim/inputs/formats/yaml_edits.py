"""Change one value in a YAML text, and keep its comments, order, quoting and layout.

Aliases follow a change at their anchor. A change through an alias or a merge key holds only there.
"""

import json
import re
from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from dil_sim.errors import InputError
from dil_sim.inputs.formats.yaml_files import block_lines, flow_text, parse_once
from dil_sim.inputs.formats.yaml_spans import MERGE, Span, Step, spans_of

REMOVED: Any = object()
"""The value that takes a key or an item away."""
_IN_THE_TEXT = "Make this change in the YAML."


def with_value(text: str, path: Sequence[Step], value: Any) -> str:
    """The text with a value at a path. The index one past a list's end appends to it."""
    before = parse_once(text, "")
    wanted = _put(before, path, value)
    if _same(before, wanted):
        return text
    has_aliases = any(span.alias_of for _, span in spans_of(text).walk())
    try:
        text = _matched(text, (), wanted, path)
        found = parse_once(text, "")
    except InputError:
        found = None
    scope = path[: len(path) - (value is REMOVED)] if has_aliases else ()
    if not _same(value_at(found, scope), value_at(wanted, scope)):
        raise InputError("The way that this value is written cannot be kept.", _IN_THE_TEXT)
    return text


def value_at(data: Any, path: Sequence[Step]) -> Any:
    """The value at a path, or None."""
    for step in path:
        is_item = isinstance(data, list) and isinstance(step, int) and 0 <= step < len(data)
        data = data[step] if is_item or (isinstance(data, dict) and step in data) else None
    return data


def _put(data: Any, path: Sequence[Step], value: Any) -> Any:
    """A copy of the data with the value in it, and with any containers that the path needs."""
    if not path:
        return deepcopy(value)
    step, child = path[0], value_at(data, path[:1])
    if value is REMOVED and path[1:] and child is None:
        return data
    new = [] if value is REMOVED and not path[1:] else [_put(child, path[1:], value)]
    if isinstance(step, int):
        items = [] if data is None else data
        if not isinstance(items, list) or not 0 <= step <= len(items):
            raise InputError(f"There is no item {step + 1} here.", _IN_THE_TEXT)
        return [*items[:step], *new, *items[step + 1 :]]
    if not isinstance(data, dict | None):
        raise InputError("This value has no keys inside it.", _IN_THE_TEXT)
    entries = dict(data or {})
    return entries | {step: new[0]} if new else {k: v for k, v in entries.items() if k != step}


def _same(one: Any, other: Any) -> bool:
    """Equality under which 1, 1.0 and true all differ."""
    return json.dumps(one, sort_keys=True) == json.dumps(other, sort_keys=True)


def _matched(text: str, path: tuple[Step, ...], wanted: Any, toward: Sequence[Step]) -> str:
    """The text with the value at `path` made `wanted`. The change lies along `toward`, if given."""
    span = _span_at(text, path)
    old, kind = span.value, dict if isinstance(wanted, dict) else list
    if _same(old, wanted):
        return text
    if not (isinstance(old, kind) and isinstance(wanted, kind) and wanted):
        return _replaced(text, path, wanted)
    if isinstance(wanted, list):
        return _list_matched(text, path, wanted, toward)
    gone = [key for key in old if key not in wanted]
    changed = [key for key in wanted if key not in old or not _same(old[key], wanted[key])]
    if span.alias_of and not gone:
        own = flow_text({key: wanted[key] for key in changed})
        merging = f"{{{MERGE}: {text[span.start : span.end]}, {own[1:]}"
        return _spliced(text, span.start, span.end, merging)
    if not span.children or span.style not in ("", "{"):
        return _replaced(text, path, wanted)
    if MERGE in span.children and _inherited(span.children[MERGE]) & {*gone}:
        changed = [key for key in wanted if key in changed or key not in span.children]
        gone.append(MERGE)  # no key that it brings can be taken away while it stays
    for key in changed:
        if key in _span_at(text, path).children:
            text = _matched(text, (*path, key), wanted[key], toward[1:])
        else:
            text = _appended(text, path, {key: wanted[key]})
    for key in (key for key in gone if key in span.children):
        text = _removed(text, path, key)
    return text


def _inherited(merge: Span) -> set[Step]:
    sources = merge.value if isinstance(merge.value, list) else [merge.value]
    return {key for source in sources for key in source}


def _list_matched(text: str, path: tuple[Step, ...], wanted: Any, toward: Sequence[Step]) -> str:
    span = _span_at(text, path)
    count = len(span.children)
    if not count:
        return _replaced(text, path, wanted)
    if len(toward) == 1 and len(wanted) < count:
        return _removed(text, path, toward[0])
    for index, item in enumerate(wanted):
        if index >= count:
            text = _appended(text, path, [item])
        elif not _same(span.value[index], item):
            text = _matched(text, (*path, index), item, toward[1:])
    for index in reversed(range(len(wanted), count)):
        text = _removed(text, path, index)
    return text


def _span_at(text: str, path: Sequence[Step]) -> Span:
    span = spans_of(text)
    for step in path:
        span = span.children[step]
    return span


def _replaced(text: str, path: tuple[Step, ...], value: Any) -> str:
    span = _span_at(text, path)
    if span.has_tag:  # it would force its type on the new value
        head = re.sub(r"!\S*\s*(?=(&\S+)?$)", "", text[span.opening : span.lead]).rstrip()
        span = _span_at(text := _spliced(text, span.opening, span.lead, head), path)
    may_follow = isinstance(value, dict) or not isinstance(span.value, dict)  # if they are merged
    text = _without_aliases(text, span, [inner for _, inner in span.walk()][may_follow:])
    if not path:
        return "".join(f"{line}\n" for line in block_lines(value, 0))
    written, parent = _written(value, span), _span_at(text, path[:-1])
    is_below = span.is_block and "\n" in text[span.lead : span.start]
    if parent.is_block and isinstance(path[-1], str) and isinstance(value, dict | list):
        _, *below = block_lines({path[-1]: value}, _column(text, span.opening))
        if below:
            end = _line_end(text, span.end)
            kept = (
                text[span.lead : _line_end(text, span.lead)] if is_below else text[span.end : end]
            )
            return _spliced(text, span.lead, end, "\n".join([kept, *below]))
    if is_below:  # what follows the key on its line is a comment
        text = _spliced(text, _line_end(text, span.lead), _line_end(text, span.end), "")
        return _spliced(text, span.lead, span.lead, f" {written}")
    if span.start == span.end:
        is_bare_key = text[span.lead - 1] != ":" and isinstance(path[-1], str) and not span.anchor
        written = f"{':' * is_bare_key} {written}"
    return _spliced(text, span.start, span.end, written)


def _written(value: Any, old: Span) -> str:
    """A value on one line, quoted as the one that it replaces was."""
    usual = flow_text(value)
    if not (isinstance(value, str) and isinstance(old.value, str) and value.isprintable()):
        return usual
    if old.style == "'":
        return "'" + value.replace("'", "''") + "'"
    if old.style == '"':
        return json.dumps(value, ensure_ascii=False)
    is_date = all(re.fullmatch(r"\d{4}-[\dTZ:.+-]+\w", each) for each in (value, old.value))
    return value if is_date and not old.style else usual


def _appended(text: str, path: tuple[Step, ...], entry: Any) -> str:
    """The text with the one key or item of `entry` at the end of a collection."""
    span = _span_at(text, path)
    last = list(span.children.values())[-1]
    indent = _column(text, last.opening)
    if span.is_block:
        end = _line_end(text, span.end)
        return _spliced(text, end, end, "".join(f"\n{line}" for line in block_lines(entry, indent)))
    written, end = flow_text(entry)[1:-1], _line_end(text, last.end)
    if text[last.opening - indent : last.opening].strip() or end >= span.end:
        return _spliced(text, last.end, last.end, f"{' ' * (last.start == last.end)}, {written}")
    has_comma = text[last.end : end].lstrip().startswith(",")  # it has a line for each entry
    text = _spliced(text, end, end, f"\n{' ' * indent}{written}{',' * has_comma}")
    return text if has_comma else _spliced(text, last.end, last.end, ",")


def _removed(text: str, path: tuple[Step, ...], step: Step) -> str:
    """The text without one entry of a collection that has others."""
    gone = _span_at(text, (*path, step))
    text = _without_aliases(text, gone, [inner for _, inner in gone.walk()])
    span = _span_at(text, path)
    index = list(span.children).index(step)
    others = list(span.children.values())
    line_start, end = text.rfind("\n", 0, gone.opening) + 1, _line_end(text, gone.end)
    has_own_lines = not text[line_start : gone.opening].strip()
    if has_own_lines and re.fullmatch(r"\s*,?\s*(#.*)?", text[gone.end : end]):
        return _spliced(text, line_start - 1, end, "") if line_start else text[end + 1 :]
    if index + 1 == len(others):
        between = text[others[index - 1].end : gone.opening]
        return _spliced(text, gone.opening if "#" in between else others[-2].end, gone.end, "")
    between = text[gone.end : others[index + 1].opening]
    kept = re.sub(r"^\s*,", "", between) if "#" in between else ""
    return _spliced(text, gone.opening, others[index + 1].opening, kept)


def _without_aliases(text: str, leaving: Span, anchors: Sequence[Span]) -> str:
    """The text with each later alias of these values written out, as their anchors are to go."""
    leads = {each.lead for each in anchors if each.anchor}
    for _, span in reversed(list(spans_of(text).walk())):
        if span.alias_of and span.alias_of.lead in leads and span.start >= leaving.end:
            text = _spliced(text, span.start, span.end, flow_text(span.value))
    return text


def _spliced(text: str, start: int, end: int, new: str) -> str:
    return text[:start] + new + text[end:]


def _column(text: str, index: int) -> int:
    return index - text.rfind("\n", 0, index) - 1


def _line_end(text: str, index: int) -> int:
    return end if (end := text.find("\n", index)) >= 0 else len(text)
