import difflib
import random

import pytest

from dil_sim.errors import InputError
from dil_sim.inputs.catalog.library import bundled_root
from dil_sim.inputs.formats.located import plain
from dil_sim.inputs.formats.yaml_edits import REMOVED, value_at, with_value
from dil_sim.inputs.formats.yaml_files import parse_yaml
from dil_sim.inputs.mission.templates import template_files

SHARED = "a: &p {x: 1, y: 2}  # one\nb: *p\nc: {<<: *p, z: 3}\n"
CASES = [
    ("a:   1   # why\nb: 2\n", "a", "5 W", "a:   5 W   # why\nb: 2\n"),
    ("a: 'x'\n", "a", "it's", "a: 'it''s'\n"),
    ('a: "10:30"\n', "a", "noon", 'a: "noon"\n'),
    ("a: 2026-03-20T00:00:00Z\n", "a", "2027-01-01T00:00:00Z", "a: 2027-01-01T00:00:00Z\n"),
    ("a: x\n", "a", "b: c # d", 'a: "b: c # d"\n'),
    ("a: 1\n", "a", True, "a: true\n"),
    ("a:  # none yet\nb: 2\n", "a", 1, "a: 1  # none yet\nb: 2\n"),
    ("a: >\n  some\n  words\n\nb: 2\n", "a", "few", "a: few\n\nb: 2\n"),
    ("a: {x: 1,  y: 2}\n", "a.z", 3, "a: {x: 1,  y: 2, z: 3}\n"),
    ("a: {x: 1, y: 2}\n", "a.x", REMOVED, "a: {y: 2}\n"),
    ("a: {x: 1, y: 2}\n", "a.y", REMOVED, "a: {x: 1}\n"),
    ("a: [\n  1,  # i\n  2,  # ii\n]\n", "a.2", 3, "a: [\n  1,  # i\n  2,  # ii\n  3,\n]\n"),
    ("a: [\n  1,  # i\n  2,  # ii\n]\n", "a.0", REMOVED, "a: [\n  2,  # ii\n]\n"),
    ("a:\n  x: 1  # i\n\n# next\nb: 2", "a.z", 2, "a:\n  x: 1  # i\n  z: 2\n\n# next\nb: 2"),
    ("a:\n- 1  # i\n- 1  # ii\n- 2\n", "a.0", REMOVED, "a:\n- 1  # ii\n- 2\n"),
    ("a:  # list\n- 1\nb: 2\n", "a.0", REMOVED, "a: []  # list\nb: 2\n"),
    ("a:\n  - x: 1\n    y: 2\n", "a.0.x", REMOVED, "a:\n  - y: 2\n"),
    ("a:\n  - x: 1\n    y: 2\n", "a.1", {"x": 3}, "a:\n  - x: 1\n    y: 2\n  - {x: 3}\n"),
    ("a: 1", "b.c.0", "x", "a: 1\nb: {c: [x]}"),
    ("---\na: 😀\nb: 1\n...\n", "b", 2, "---\na: 😀\nb: 2\n...\n"),
    ('{"a": 1, "b": [1]}', "b.1", 2, '{"a": 1, "b": [1, 2]}'),
    (SHARED, "a.x", 5, SHARED.replace("x: 1", "x: 5")),
    (SHARED, "b.x", 5, SHARED.replace("b: *p", "b: {<<: *p, x: 5}")),
    (SHARED, "c.x", 5, SHARED.replace("z: 3", "z: 3, x: 5")),
    (SHARED, "c.x", REMOVED, SHARED.replace("<<: *p, z: 3", 'z: 3, "y": 2')),
    (SHARED, "a", REMOVED, 'b: {x: 1, "y": 2}\nc: {<<: {x: 1, "y": 2}, z: 3}\n'),
    ("a: &n 5\nb: *n\n", "a", 6, "a: &n 6\nb: *n\n"),
]
AWKWARD = """\
# top
base: &base
  size: &size [1, 2,
    3]  # wrapped
  note: |
    two
    lines
  empty:
items:
- &first {name: a, <<: *base, extra: }
-
  # alone
  name: b
  size: *size
- - x   # nested
  - 'y'
- *first
"odd key": !!str 12
last: {
  one: 1,  # first
  two: [a: b, {}]
}"""
VALUES = [
    REMOVED,
    REMOVED,
    7,
    "x",
    "a, b",
    "- [x] #: '\"\n",
    None,
    [],
    [1, {"k": 2}],
    {"k": "v" * 120},
]


@pytest.mark.parametrize(("text", "path", "value", "expected"), CASES)
def test_only_what_must_change_does(text, path, value, expected):
    steps = [int(step) if step.isdigit() else step for step in path.split(".")]
    assert with_value(text, steps, value) == expected


@pytest.mark.parametrize("path", [["a", "x"], ["b", 5], ["b", -1], ["b", "x"]])
def test_a_path_that_leads_nowhere_is_refused(path):
    with pytest.raises(InputError):
        with_value("a: 1\nb: [1]\n", path, 2)


def paths_in(data, path=()):
    """Every path that holds a value, and one to add to each collection."""
    if isinstance(data, dict | list):
        yield (*path, "added" if isinstance(data, dict) else len(data))
        for step in data if isinstance(data, dict) else range(len(data)):
            yield (*path, step)
            yield from paths_in(data[step], (*path, step))


def expected_parent(data, path, value):
    parent = plain(value_at(data, path[:-1]))
    if isinstance(parent, list):
        parent[path[-1] : path[-1] + 1] = [] if value is REMOVED else [value]
    elif value is REMOVED:
        parent.pop(path[-1], None)
    else:
        parent[path[-1]] = value
    return parent


@pytest.mark.parametrize("seed", range(25))
def test_any_edits_to_awkward_yaml_give_the_value_that_was_asked_for(seed):
    draw, text = random.Random(seed), AWKWARD
    for _ in range(4):
        data = parse_yaml(text, "")
        path, value = draw.choice(list(paths_in(data))), draw.choice(VALUES)
        text = with_value(text, path, value)
        found, wanted = (
            value_at(parse_yaml(text, ""), path[:-1]),
            expected_parent(data, path, value),
        )
        if value is REMOVED:
            assert len(found) == len(wanted), text
        else:
            assert found[path[-1]] == value, text
        assert text.startswith("# top\n")


@pytest.mark.parametrize("file", [template_files()["3U"], bundled_root() / "conops/standard.yaml"])
def test_any_edit_to_a_real_file_keeps_all_else_and_a_scalar_changes_one_line(file):
    draw, text = random.Random(1), file.read_text(encoding="utf-8")
    data = parse_yaml(text, "")
    for path in draw.sample(list(paths_in(data)), 20):
        value = draw.choice(VALUES)
        edited = with_value(text, path, value)
        wanted = plain(data)
        value_at(wanted, path[:-1]).__init__(expected_parent(data, path, value))
        if value is REMOVED and isinstance(path[-1], str):
            value_at(wanted, path[:-1]).pop(path[-1], None)
        assert parse_yaml(edited, "") == wanted
        blocks = difflib.SequenceMatcher(None, text.split("\n"), edited.split("\n")).get_opcodes()
        changes = [block for block in blocks if block[0] != "equal"]
        assert len(changes) <= 1
        if value is not REMOVED and not isinstance(value_at(data, path), dict | list):
            assert all(end - start <= 1 for _, start, end, _, _ in changes)
            assert edited.count("  # ") == text.count("  # ")
