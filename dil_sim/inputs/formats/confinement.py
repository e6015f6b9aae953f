"""A limit on the folders that inputs may be read from, for missions that arrive from a page."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

OUTSIDE = "is outside the mission's folder and the catalogs"
BRING_INSIDE = "Copy the file into the mission's folder, and name it there."
_limit: ContextVar[tuple[Path, Sequence[Path]] | None] = ContextVar("limit", default=None)


@contextmanager
def confined_to(folder: Path, installed: Sequence[Path]) -> Iterator[None]:
    """Within the block, only files under `folder` or `installed` can be found or read.

    Links under `folder` are followed before they are judged. Those under `installed` are trusted,
    as some installers link a package's files to a store.
    """
    token = _limit.set((folder, installed))
    try:
        yield
    finally:
        _limit.reset(token)


def is_allowed(path: Path) -> bool:
    """Whether a path may be looked at. The answer is the same whether or not it exists."""
    if (limit := _limit.get()) is None:
        return True
    folder, installed = limit
    is_installed = ".." not in path.parts and any(map(path.is_relative_to, installed))
    return is_installed or is_inside(path, folder)


def is_inside(path: Path, folder: Path) -> bool:
    """Whether a path, with its links followed, is a folder or lies under it."""
    if path.drive and path.drive.lower() != folder.absolute().drive.lower():
        return False  # merely to resolve a network path would connect to its host
    try:
        return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
    except (OSError, ValueError):
        return False
