"""Errors as the page shows them: each at its line, and at its field."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from dil_sim.errors import InputError, Problem, RunError

Json = dict[str, Any]


def described(problems: Iterable[Problem], file: Path | None = None, text: str = "") -> list[Json]:
    """Problems as JSON. Those in `file`, whose content is `text`, have a line and a field."""
    from dil_sim.inputs.mission.editing import field_of

    found = []
    for each in problems:
        is_here = each.where.file in ("", str(file)) and each.where.line is not None
        is_option = each.where.file.startswith("--")
        found.append(
            {
                "message": each.message,
                "fix": each.fix,
                "line": each.where.line if is_here else None,
                "field": field_of(each, text) if is_here and text else None,
                "place": "" if is_here or is_option else Path(str(each.where)).name,
            }
        )
    return found


def failure(error: BaseException) -> Json:
    """The reply for any error."""
    if isinstance(error, InputError):
        return {"problems": described(error.problems)}
    if isinstance(error, MemoryError):
        problem = Problem("Out of memory.", "Shorten the run, or lengthen its output_step.")
    elif isinstance(error, RunError | OSError):
        problem = Problem(str(error))
    else:
        problem = Problem(f"{type(error).__name__}: {error}", "This is a bug in dil-sim.")
    return {"problems": described([problem])}
