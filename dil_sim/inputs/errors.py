"""The wording of input errors, and ways to gather many before giving up."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from dil_sim.errors import NOWHERE, InputError, Problem, Where
from dil_sim.inputs.limits import MAX_PROBLEMS

_LONGEST_QUOTE = 70
_MOST_LISTED = 24


class Invalid(ValueError):
    """An input error whose place is not yet known, as a validator or a parser raises it.

    `key` names the key of the mapping on whose line to report it.
    """

    def __init__(self, message: str, fix: str = "", key: str | None = None) -> None:
        super().__init__(message, fix, key)
        self.message, self.fix, self.key = message, fix, key

    def __str__(self) -> str:
        return f"{self.message} {self.fix}".strip()

    def at(self, where: Where) -> Problem:
        """The problem, placed at a file and line."""
        return Problem(self.message, self.fix, where)


class InputErrors:
    """A collector of input errors, so that all of them are reported at once."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def add(self, message: str, fix: str, where: Where) -> None:
        """Note one error."""
        self.problems.append(Problem(message, fix, where))

    @contextmanager
    def gathering(self, where: Where = NOWHERE, spec: Any = None) -> Iterator[None]:
        """Note an error raised in the block, at its key of `spec` or at `where`, and go on."""
        try:
            yield
        except Invalid as error:
            self.problems.append(error.at(spec.where(error.key) if spec and error.key else where))
        except InputError as error:
            self.problems += [placed(problem, where) for problem in error.problems]

    def raise_any(self) -> None:
        """Raise one InputError with all that were noted, if any were."""
        if self.problems:
            raise InputError(tidied(self.problems))


@contextmanager
def reported_at(where: Where = NOWHERE) -> Iterator[None]:
    """Raise an Invalid from the block as an InputError at this place."""
    try:
        yield
    except Invalid as error:
        raise InputError(error.at(where)) from None


def placed(problem: Problem, where: Where) -> Problem:
    """The problem, placed at `where` unless it already names a file."""
    return problem if problem.where.file else replace(problem, where=where)


def tidied(problems: Iterable[Problem]) -> list[Problem]:
    """Problems without repeats, in file order, and no more than can be read."""
    unique = list(dict.fromkeys(problems))
    files = {file: i for i, file in enumerate(dict.fromkeys(p.where.file for p in unique))}
    unique.sort(key=lambda problem: (files[problem.where.file], problem.where.line or 0))
    if len(unique) <= MAX_PROBLEMS + 1:
        return unique
    rest = Problem(f"{len(unique) - MAX_PROBLEMS} more errors are not shown.", "Fix these first.")
    return [*unique[:MAX_PROBLEMS], rest]


def quoted(value: Any) -> str:
    """A user's value, short and printable, for a message."""
    if value is None:
        return "nothing"
    if isinstance(value, dict):
        return "a mapping"
    if isinstance(value, list | tuple):
        return "a list"
    text = str(value).lower() if isinstance(value, bool) else str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    return "'" + "".join(c if c.isprintable() else repr(c)[1:-1] for c in text) + "'"


def listed(names: Iterable[Any]) -> str:
    """Names joined by commas for a message. Those past a readable number are counted."""
    shown = [str(name) for name in names]
    more = f" and {len(shown) - _MOST_LISTED} more" if len(shown) > _MOST_LISTED else ""
    return ", ".join(shown[:_MOST_LISTED]) + more


def nearest(word: Any, known: Iterable[str]) -> str | None:
    """The known name that a word most likely misspells, if any."""
    by_lower = {name.lower(): name for name in known}
    close = difflib.get_close_matches(str(word)[:200].lower(), by_lower, n=1, cutoff=0.65)
    return by_lower[close[0]] if close else None


def suggestion(word: Any, known: Iterable[str], otherwise: str = "Use one of") -> str:
    """The fix for a name that is not known: the nearest that is, or else all of them."""
    names = list(known)
    if close := nearest(word, names):
        # Such as +Z and -Z for Z: to name only one would pick a side for the user.
        signed = [
            name for name in names if name.lower() in (f"+{word}".lower(), f"-{word}".lower())
        ]
        return f"Did you mean {' or '.join(map(repr, signed or [close]))}?"
    return f"{otherwise}: {listed(names)}." if names else "There are none to choose from."


def repeats(specs: Iterable[Any], noun: str, where: Where = NOWHERE) -> Iterator[Problem]:
    """A problem for each spec whose name an earlier one has."""
    seen: dict[str, Any] = {}
    for spec in specs:
        if spec.name in seen:
            place, first = spec.where("name"), seen[spec.name].where("name")
            message = f"The {noun} name {quoted(spec.name)} is a duplicate."
            message += f" The first is at {first}." if first != place else ""
            fix = f"Give each {noun} once, under a name of its own."
            yield placed(Problem(message, fix, place), where)
        seen.setdefault(spec.name, spec)


def unknown_names(
    names: Iterable[str | None], known: Iterable[str], noun: str, where: Where
) -> Iterator[Problem]:
    known = list(known)
    for name in names:
        if name is not None and name not in known:
            yield Problem(f"There is no {noun} {quoted(name)}.", suggestion(name, known), where)
