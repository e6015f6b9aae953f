"""What the workbench's forms are made from, and the edits that they make."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from dil_sim.api.workbench.problems import Json, described
from dil_sim.errors import InputError, Problem
from dil_sim.inputs.catalog.library import PART, Library, confined
from dil_sim.inputs.formats.yaml_edits import REMOVED
from dil_sim.inputs.formats.yaml_files import parse_yaml, scalar
from dil_sim.inputs.mission import editing


def outline(folder: Path, text: str) -> Json:
    """A mission's data in its long form, the line of each value, and what it names."""
    data = editing.written_data(text)
    with confined(folder):
        return {
            "data": editing.long_form(data, Library(folder)),
            "lines": [(path, line) for path, line, _ in editing.lines_of(text)],
            "parts": editing.named_parts(data, Library(folder)),
            "conops": editing.named_conops(data),
        }


def edited(folder: Path, text: str, path: Sequence[str | int], how: str, value: Any = None) -> Json:
    """The text after one edit, with its outline.

    `how` says what `value` is: the `value` itself, what was `typed` for one value, `yaml`, the
    `part` to fit in the slot at `path`, or nothing, to `remove` what is there.
    """
    warnings: list[Problem] = []
    before = outline(folder, text)["data"]
    with confined(folder):
        if how == "part":
            text, warnings = editing.with_part(
                text, str(path[1]), str(path[3]), value, Library(folder)
            )
        else:
            text = editing.with_field(text, path, _meant(how, value), Library(folder))
    after = outline(folder, text)
    if others := list(editing.changed_beside(before, after["data"], tuple(path))):
        first = ".".join(map(str, others[0]))
        more = f" and {len(others) - 1} more" * (len(others) > 1)
        warnings.append(Problem(f"Through a YAML anchor, this also changed {first}{more}."))
    return {"text": text, "outline": after, "warnings": described(warnings)}


def _meant(how: str, value: Any) -> Any:
    if how == "yaml":
        return parse_yaml(value, "", numbered=False)
    return REMOVED if how == "remove" else scalar(value) if how == "typed" else value


def catalog(folder: Path) -> Json:
    """The kind of each part that a new slot can name."""
    kinds, library = {}, Library(folder)
    with confined(folder):
        for name, path in library.paths(PART).items():
            with suppress(InputError):
                kinds[name] = str(library.read(path.stem, PART).get("kind"))
    return {"kinds": kinds}
