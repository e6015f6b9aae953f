"""A limit on the folders that inputs may be read from, for missions that arrive from a page."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

OUTSIDE = "is outside the mission's folder and the catalogs"
BRING_INSIDE = "Copy the file into the mission's folder, and name it there."
YAML_SUFFIXES = (".yaml", ".yml")
_limit: ContextVar[tuple[Path, Sequence[Path]] | None] = ContextVar("limit", default=None)
_stamps: ContextVar[dict[str, str] | None] = ContextVar("stamps", default=None)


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


@contextmanager
def watching() -> Iterator[dict[str, str]]:
    """Gather the `stamp_of` each path in the folder, as a confined block first looks at it."""
    stamps: dict[str, str] = {}
    token = _stamps.set(stamps)
    try:
        yield stamps
    finally:
        _stamps.reset(token)


def stamp_of(path: Path) -> str:
    """What changes when a file is written, made or removed, or a folder gains or loses input."""
    try:
        if path.is_dir():
            inputs = (each for each in path.iterdir() if each.is_symlink() or _is_yaml(each))
            return "/".join(sorted(each.name for each in inputs))
        status = path.stat()
    except (OSError, ValueError):
        return ""
    return f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _is_yaml(path: Path) -> bool:
    return path.suffix.lower() in YAML_SUFFIXES


def is_allowed(path: Path) -> bool:
    """Whether a path may be looked at. The answer is the same whether or not it exists."""
    if (limit := _limit.get()) is None:
        return True
    folder, installed = limit
    if ".." not in path.parts and any(map(path.is_relative_to, installed)):
        return True
    if not is_inside(path, folder):
        return False
    if (stamps := _stamps.get()) is not None and str(path) not in stamps:
        stamps[str(path)] = stamp_of(path)
    return True


def is_inside(path: Path, folder: Path) -> bool:
    """Whether a path, with its links followed, is a folder or lies under it."""
    if path.drive and path.drive.lower() != folder.absolute().drive.lower():
        return False  # merely to resolve a network path would connect to its host
    try:
        return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
    except (OSError, ValueError):
        return False
