"""Putting results into a folder whole or not at all, and touching nothing else in it.

New files are written to a hidden work folder inside, and moved into place only once all are there.
The earlier ones step aside first, and are put back if the move is cut short. A manifest lists
the files that we wrote, and no other file is ever replaced or deleted. One that has been edited
since is the user's.
"""

import hashlib
import json
import os
import shutil
import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from dil_sim.errors import InputError, RunError, Where

MANIFEST = ".dil-sim.json"
_WORK = ".dil-sim-work"
_LOCK, _PLAN, _NEW, _OLD = "dil-sim.lock", "plan.json", "new", "old"
_OTHER_FOLDER = "Choose another folder with -o, or move that away."
_EDITABLE = (".yaml", ".xlsx", ".csv", ".oem", ".aem", ".czml", ".geojson")
_COPYING_S = 2.0  # how far apart the files of a copied folder may be dated


@contextmanager
def staged(
    directory: Path, expected: Iterable[str] = (), keep: bool = False, inputs: Collection[Path] = ()
) -> Iterator[Path]:
    """Yield an empty folder whose files, on a clean exit, replace our earlier ones in `directory`.

    With `keep` they are added to them instead. `expected` names files that will be written, so
    that a clash with a user's own is refused before the work and not after it. None of `inputs`,
    the files that the work reads, is deleted.
    """
    made = []
    try:
        made = [folder for folder in (directory, *directory.parents) if not folder.exists()]
        _make(directory)
        with _claimed(directory) as work:
            _refuse_clashes(directory, expected, _unedited(directory, inputs))
            (work / _NEW).mkdir()
            yield work / _NEW
            _commit(directory, work, keep, inputs)
    except OSError as error:
        reason = error.strerror or error
        raise RunError(f"Cannot write to {directory}: {reason}. Earlier results remain.") from error
    finally:
        for folder in made:
            with suppress(OSError):
                folder.rmdir()  # only if a failure has left it empty


def recover(directory: Path) -> None:
    """Put back the earlier results, if a run was killed as it moved its own into place."""
    if (directory / _WORK / _PLAN).exists():
        with _claimed(directory):
            pass


def _make(directory: Path) -> None:
    for place in (directory, *directory.parents):
        if place.exists() and not place.is_dir():
            where = Where(str(place))
            raise InputError("This is a file, not a folder.", _OTHER_FOLDER, where)
    directory.mkdir(parents=True, exist_ok=True)


@contextmanager
def _claimed(directory: Path) -> Iterator[Path]:
    """The work folder, empty and ours alone. The system drops the lock however we end."""
    work = directory / _WORK
    if os.path.lexists(work) and not _is_work_folder(work):
        raise _not_ours(work)
    work.mkdir(exist_ok=True)
    with (work / _LOCK).open("ab") as lock:
        if not _took(lock.fileno(), work / _LOCK):
            raise RunError(f"Another run is writing to {directory}; give each run its own folder.")
        _clear(directory, work)
        try:
            yield work
        finally:
            with suppress(OSError):  # whatever is left undone, the next run does
                _clear(directory, work)
                if sys.platform == "win32":
                    lock.close()  # an open file cannot be deleted there
                (work / _LOCK).unlink()
                work.rmdir()


def _is_work_folder(work: Path) -> bool:
    real = work.is_dir() and not work.is_symlink()
    return real and ((work / _LOCK).is_file() or not any(work.iterdir()))


def _took(descriptor: int, path: Path) -> bool:
    """Whether we have locked the file, and a run that was ending has not deleted it meanwhile.

    `FileLock` would warn and fall back to a marker file where the file system has no locks.
    """
    from filelock import lock_descriptor

    try:
        locked = lock_descriptor(descriptor, blocking=False)
        return locked and os.path.samestat(os.fstat(descriptor), path.stat())
    except (PermissionError, FileNotFoundError):
        return False
    except OSError:
        return True  # some network file systems have no locks


def _clear(directory: Path, work: Path) -> None:
    """Undo a move that was cut short, and empty the work folder. This too may be cut short."""
    arriving, leaving = (_listed(directory, work / _PLAN, key) for key in ("arriving", "leaving"))
    if arriving and (work / _NEW / arriving[-1]).exists():
        for name in reversed(arriving):
            if not (work / _NEW / name).exists() and (directory / name).is_file():
                _move(directory / name, work / _NEW / name)
        for name in reversed(leaving):
            if os.path.lexists(work / _OLD / name):
                _move(work / _OLD / name, directory / name)
    _prune(directory, [*arriving, *leaving])
    (work / _PLAN).unlink(missing_ok=True)
    for name in (_NEW, _OLD):
        shutil.rmtree(work / name, ignore_errors=True)


def _listed(directory: Path, listing: Path, key: str = "files") -> list[str]:
    """The paths in a manifest or a plan. One that could lead out of the folder is not ours."""
    try:
        names = json.loads(listing.read_text(encoding="utf-8"))[key]
        return [name for name in names if _stays_inside(directory, name)]
    except (FileNotFoundError, IsADirectoryError, ValueError, LookupError, TypeError):
        return []


def _stays_inside(directory: Path, name: str) -> bool:
    path = PurePosixPath(name)
    plain = not (path.is_absolute() or ".." in path.parts or set(name) & set("\\:"))
    return plain and not any((directory / part).is_symlink() for part in path.parents[:-1])


def _digest(path: Path) -> str:
    """A digest of a file's content. Git may change its line ends, which is no edit."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def _is_among(place: Path, paths: Collection[Path]) -> bool:
    return place.is_file() and any(path.is_file() and place.samefile(path) for path in paths)


def _unedited(directory: Path, inputs: Collection[Path]) -> list[str]:
    """The files that we wrote, without those that have been edited since."""
    manifest = directory / MANIFEST
    names = _listed(directory, manifest)
    digests = json.loads(manifest.read_bytes()).get("sha256") if names else None

    def is_edited(name: str) -> bool:
        place = directory / name
        if not (name.endswith(_EDITABLE) and place.is_file()):
            return False
        if isinstance(digests, dict):
            return digests.get(name) != _digest(place)
        # Release 1.0 kept no digests, but it wrote the manifest last.
        newer_s = place.stat().st_mtime - manifest.stat().st_mtime
        return newer_s > (0.0 if _is_among(place, inputs) else _COPYING_S)

    return [name for name in names if not is_edited(name)]


def _refuse_clashes(directory: Path, names: Iterable[str], earlier: Iterable[str]) -> None:
    # Where the file system ignores case, a file of ours may go by another spelling.
    ours = {name.casefold(): name for name in earlier}
    for name in names:
        place, own = directory / name, directory / ours.get(name.casefold(), MANIFEST)
        for folder in (directory / part for part in PurePosixPath(name).parents[:-1]):
            if folder.is_symlink() or folder.is_file():
                raise _not_ours(folder)
        replaceable = place.is_file() and own.is_file() and place.samefile(own)
        if (os.path.lexists(place) and not replaceable) or not _stays_inside(directory, name):
            if name in _listed(directory, directory / MANIFEST):
                message = "This has been edited since dil-sim wrote it, and will not be replaced."
                raise InputError(message, _OTHER_FOLDER, Where(str(place)))
            raise _not_ours(place)


def _not_ours(place: Path) -> InputError:
    message = "dil-sim did not write this, and will not replace it."
    return InputError(message, _OTHER_FOLDER, Where(str(place)))


def _commit(directory: Path, work: Path, keep: bool, inputs: Collection[Path]) -> None:
    new = work / _NEW
    files = sorted(path.relative_to(new).as_posix() for path in new.rglob("*") if path.is_file())
    earlier = _unedited(directory, inputs)
    _refuse_clashes(directory, [*files, MANIFEST], earlier)
    staying = {n for n in earlier if keep or _is_among(directory / n, inputs)}.difference(files)
    places = {name: directory / name for name in staying} | {name: new / name for name in files}
    digests = {n: _digest(p) for n, p in places.items() if n.endswith(_EDITABLE) and p.is_file()}
    manifest = json.dumps({"files": sorted(places), "sha256": digests}, indent=0, sort_keys=True)
    (new / MANIFEST).write_text(manifest, encoding="utf-8")
    # summary.json leaves first and arrives last, so a folder that has one is whole.
    arriving = sorted([*files, MANIFEST], key=lambda name: name == "summary.json")
    leaving = sorted({*earlier, MANIFEST} - staying, key=lambda n: n != "summary.json")
    leaving = [name for name in leaving if (directory / name).is_file()]
    plan = json.dumps({"arriving": arriving, "leaving": leaving})
    (work / _PLAN).write_text(plan, encoding="utf-8")
    for name in leaving:
        _move(directory / name, work / _OLD / name)
    for name in arriving:
        _move(new / name, directory / name)


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)


def _prune(directory: Path, names: Iterable[str]) -> None:
    """Remove the folders of these files, where they are now empty."""
    folders = {parent for name in names for parent in PurePosixPath(name).parents[:-1]}
    for folder in sorted(folders, reverse=True):
        with suppress(OSError):
            (directory / folder).rmdir()
