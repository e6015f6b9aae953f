"""Find parts, ConOps, station networks and missions by name."""

import os
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import Invalid, quoted, suggestion
from dil_sim.inputs.formats.confinement import (
    BRING_INSIDE,
    OUTSIDE,
    YAML_SUFFIXES,
    confined_to,
    is_allowed,
)
from dil_sim.inputs.formats.located import LocatedDict, place_of
from dil_sim.inputs.formats.text import code_page_warnings, read_bytes, refusal
from dil_sim.inputs.formats.yaml_files import read_yaml, scalar

FORMAT = 1


@dataclass(frozen=True)
class FileType:
    """A type of file: the key that marks it, and the folders it is kept in (the first, by us)."""

    noun: str
    marker: str
    folders: tuple[str, ...]


MISSION = FileType("mission", "satellites", ("missions",))
PART = FileType("part", "kind", ("hardware_catalog", "parts"))
CONOPS = FileType("ConOps", "modes", ("conops",))
NETWORK = FileType("station network", "ground_stations", ("missions", "networks"))
RULE_SET = FileType("rule set", "rules", ("review_rules",))


@dataclass(frozen=True)
class Draft:
    """A file's content that is not on disk, to be read as if it were at `path`."""

    path: Path
    content: bytes


def file_type(data: Any) -> FileType | None:
    """The type of file that holds this data, by the key that marks it."""
    types = (MISSION, PART, CONOPS, NETWORK, RULE_SET)
    return next((t for t in types if isinstance(data, dict) and t.marker in data), None)


@cache
def bundled_root() -> Path:
    """The folder that holds the bundled folders: inside the wheel, or the top of a checkout."""
    package = Path(__file__).resolve().parents[2]
    return package / "bundled" if (package / "bundled").is_dir() else package.parent


def bundled_folders() -> list[Path]:
    """The folders of the bundled missions, parts, ConOps and rule sets."""
    return [bundled_root() / each.folders[0] for each in (MISSION, PART, CONOPS, RULE_SET)]


def confined(folder: Path) -> AbstractContextManager[None]:
    """A block in which inputs come only from a mission's folder and from what is bundled."""
    own = Path(__file__).parents[1]
    tables = [own / "mission" / "typical.yaml", own / "schema" / "materials.yaml"]
    return confined_to(folder, [*bundled_folders(), *tables])


def read_file(path: Path) -> LocatedDict:
    """One of our YAML files, with its `format` checked."""
    return checked_format(read_yaml(path), Where(str(path), 1))


def checked_format(data: Any, where: Where) -> LocatedDict:
    """The data of a file, if it is a mapping and its `format` is not newer than ours."""
    if not isinstance(data, LocatedDict):
        message = f"The file holds {quoted(data)}, not 'key: value' lines."
        raise InputError(message, f"Start it with 'format: {FORMAT}'.", where)
    version = data.get("format", FORMAT)
    if isinstance(version, str) and (version := scalar(version)) == FORMAT:  # it was in quotes
        data = data.overlaid(LocatedDict({"format": FORMAT}, place_of(data, "format")))
    if isinstance(version, int) and version > FORMAT:
        message = f"The file has format {version}, but this dil-sim reads format {FORMAT}."
        raise InputError(message, "Upgrade dil-sim.", place_of(data, "format", where))
    return data


def without_format(data: LocatedDict) -> LocatedDict:
    """The content of a part, ConOps or network file."""
    if str(data.get("format")) != str(FORMAT):
        message = f"The file does not say 'format: {FORMAT}'."
        raise InputError(message, "Add that line at the top.", place_of(data, "format"))
    return data.without("format")


@dataclass(frozen=True)
class Library:
    """The folders in which named files are looked for: `folder`, `catalogs`, then the bundled.

    `warnings` gathers what is to be said of the files that are read.
    """

    folder: Path | None = None
    catalogs: Sequence[Path] = ()
    warnings: list[Problem] = field(default_factory=list, compare=False)

    def find(self, name: str, wanted: FileType) -> Path | None:
        """The file for a name, or for a path that ends in .yaml. Only that file is parsed."""
        if name.lower().endswith(YAML_SUFFIXES):
            refuse_outside(name, self.folder or Path())
            for folder in filter(None, (self.folder, Path())):
                if is_file(folder / portable(name)):
                    return folder / portable(name)
            name = name.rpartition(".")[0]
        same_name = (path for stem, path in self._files(wanted) if stem.lower() == name.lower())
        return next((p for p in same_name if file_type(read_yaml(p)) in (wanted, None)), None)

    def read(self, name: str, wanted: FileType, also_known: Sequence[str] = ()) -> LocatedDict:
        """The content of a named file, with `name` filled in. Raises Invalid if there is none."""
        path = self.find(name, wanted)
        if path is None:
            known = dict.fromkeys([*also_known, *self.names(wanted)])
            otherwise = f"Define it, put {quoted(name + '.yaml')} beside the mission, or use one of"
            message = f"There is no {wanted.noun} named {quoted(name)}."
            raise Invalid(message, suggestion(name, known, otherwise))
        data = without_format(read_file(path))
        self.warnings.extend(code_page_warnings(read_bytes(path), str(path)))
        return LocatedDict({"name": path.stem}, data.start).overlaid(data)

    def paths(self, wanted: FileType) -> dict[str, Path]:
        """Every file of a type, by name. An earlier folder hides a later one."""
        found: dict[str, Path] = {}
        for name, path in self._files(wanted):
            if name not in found and _looks_like(path, wanted):
                found[name] = path
        return dict(sorted(found.items()))

    def names(self, wanted: FileType) -> list[str]:
        """The names of all files of a type."""
        return list(self.paths(wanted))

    def searched_links(self) -> list[Path]:
        """The links in `folder` through which a name could be found. None is followed."""
        if self.folder is None:
            return []
        names = sorted(
            {name for each in (PART, CONOPS, NETWORK, RULE_SET) for name in each.folders}
        )
        found = list(self.folder.iterdir())
        for subfolder in (self.folder / name for name in names):
            if not subfolder.is_symlink():
                for top, folders, files in os.walk(subfolder):
                    found += (Path(top, name) for name in folders + files)
        return sorted(
            path
            for path in found
            if path.is_symlink()
            and (
                path.suffix.lower() in YAML_SUFFIXES
                or path.name in names
                or (path.parent != self.folder and not path.suffix)
            )
        )

    def check_folders(self) -> None:
        """Refuse a catalog folder that does not exist."""
        for folder in self.catalogs:
            if not Path(folder).is_dir():
                raise refusal(folder, "This catalog folder does not exist.", "Check its path.")

    def _files(self, wanted: FileType) -> Iterator[tuple[str, Path]]:
        if self.folder is not None:
            yield from _yaml_files(self.folder, depth=0)
            for subfolder in wanted.folders:
                yield from _yaml_files(self.folder / subfolder)
        for folder in self.catalogs:
            yield from _yaml_files(Path(folder))
        yield from _bundled_files(wanted.folders[0])


def mission_path(source: str | Path) -> Path:
    """The file of a mission that is given by its path or by a bundled name."""
    path = Path(source)
    for candidate in (path, Path(f"{path}.yaml")):
        if is_file(candidate):
            return candidate
    if bundled := Library().find(str(source), MISSION):
        return bundled
    if is_file(path / "mission.yaml"):
        return path / "mission.yaml"
    beside = [str(p) for _, p in _yaml_files(path.parent, depth=0)]
    fix = suggestion(
        source, [*beside, *Library().names(MISSION)], "Give the path of a file, or one of"
    )
    raise InputError(f"There is no mission file or bundled mission {quoted(source)}.", fix)


def portable(name: str) -> Path:
    """A path as written in a file, which may have been written on Windows."""
    return Path(os.path.expanduser(name.replace("\\", "/")))  # noqa: PTH111 (never raises)


def is_file(path: Path) -> bool:
    """Whether a path is a file that may be read. It never raises, even for an overlong name."""
    return is_allowed(path) and os.path.isfile(path)  # noqa: PTH113


def refuse_outside(name: str, folder: Path) -> None:
    """Raise Invalid if a path that a mission names leads out of the folders that it may use."""
    if not is_allowed(folder / portable(name)):
        raise Invalid(f"{quoted(name)} {OUTSIDE}.", BRING_INSIDE)


def _yaml_files(folder: Path, depth: int = 3) -> Iterator[tuple[str, Path]]:
    try:
        entries = sorted(os.scandir(folder), key=lambda e: e.name) if is_allowed(folder) else []
    except (OSError, ValueError):
        return
    for entry in entries:
        if entry.name.startswith(".") or (entry.is_symlink() and not is_allowed(Path(entry.path))):
            continue
        if entry.name.lower().endswith(YAML_SUFFIXES) and entry.is_file():
            yield entry.name.rpartition(".")[0], Path(entry.path)
        elif depth and entry.is_dir():
            yield from _yaml_files(Path(entry.path), depth - 1)


@cache
def _bundled_files(folder: str) -> tuple[tuple[str, Path], ...]:
    return tuple(_yaml_files(bundled_root() / folder))


def _looks_like(path: Path, wanted: FileType) -> bool:
    """Whether a file is of a type. Files that cannot be read belong to someone else."""
    if wanted in (PART, CONOPS) and path.is_relative_to(bundled_root() / wanted.folders[0]):
        return True
    try:
        data = read_yaml(path)
    except InputError:
        return False
    return file_type(data) == wanted and "format" in data
