"""The missions that the workbench can start from, and opening and saving one."""

import itertools
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from dil_sim.api.workbench.problems import Json, failure
from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.catalog import library as catalog
from dil_sim.inputs.catalog.library import MISSION, Draft, Library, confined
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.formats.confinement import (
    BRING_INSIDE,
    OUTSIDE,
    YAML_SUFFIXES,
    is_inside,
    stamp_of,
)
from dil_sim.inputs.formats.saving import Conflict, save_text, version_of
from dil_sim.inputs.formats.text import decode, read_bytes, read_text
from dil_sim.inputs.mission.templates import template_files

_FILE_NAME = re.compile(r"[^/\\\0]{1,200}")
_NEW_NAME = re.compile(r'[^\x00-\x1f/\\:*?"<>|.][^\x00-\x1f/\\:*?"<>|]{0,120}')


def first_mission(source: str | None) -> tuple[Path, Json | None]:
    """The folder to work in for the MISSION of the command line, and what to open in it."""
    if source is None:
        return Path.cwd(), None
    path = catalog.mission_path(source).absolute()
    folder, start = Path(os.path.realpath(path.parent)), {"kind": "file", "name": path.name}
    for kind, files in _bundled().items():
        for name in (name for name, file in files.items() if file.samefile(path)):
            folder, start = Path.cwd(), {"kind": kind, "name": name}
    opened(folder, **start)
    return folder, start


def _bundled() -> dict[str, dict[str, Path]]:
    return {"template": template_files(), "bundled": Library().paths(MISSION)}


def starts(folder: Path) -> Json:
    """The templates, the bundled missions and the folder's own, each with what it says it is."""
    files = {}
    with confined(folder), suppress(OSError):
        for path in sorted(folder.iterdir()):
            with suppress(InputError):
                is_yaml = path.suffix.lower() in YAML_SUFFIXES and catalog.is_file(path)
                if is_yaml and re.search(r"(?m)^(satellites|spacecraft):", read_text(path)):
                    files[path.name] = path
    return {
        kind: [{"name": name, "about": _about(read_text(path))} for name, path in paths.items()]
        for kind, paths in (_bundled() | {"file": files}).items()
    }


def _about(text: str) -> str:
    """A mission's description, or else the first sentence of its opening comment."""
    if description := re.search(r"(?m)^description: +([^>|\n].*)", text):
        return description[1].strip("'\"")
    comment = re.match(r"(?:# .*\n)*", text)
    words = " ".join((comment[0] if comment else "").replace("# ", "").split())
    return re.split(r"(?<=[a-z)]\.) ", words)[0][:200]


def opened(folder: Path, kind: str, name: str) -> Json:
    """A mission's text. Only a file of the folder has a `version`, and can be saved over."""
    if kind == "file":
        with confined(folder):
            data = read_bytes(_place(folder, name))
        return {"name": name, "text": decode(data, name), "version": version_of(data)}
    if (path := _bundled().get(kind, {}).get(name)) is None:
        raise InputError(f"There is no mission {quoted(name)} to start from.")
    return unsaved(folder, path.name, read_text(path))


def changes_on_disk(folder: Path, name: str, inputs: Mapping[str, str]) -> Json:
    """The version of a mission's file, if it has one, and whether a run's `inputs` have changed."""
    version = None
    with confined(folder), suppress(InputError):
        if catalog.is_file(path := _place(folder, name)):
            version = version_of(read_bytes(path))
    own = {Path(each): stamp for each, stamp in inputs.items() if is_inside(Path(each), folder)}
    return {"version": version, "is_outdated": any(stamp_of(p) != s for p, s in own.items())}


def unread_links(folder: Path) -> Iterator[Problem]:
    """A warning for each link that hides from the workbench what `dil-sim run` would search."""
    for link in Library(folder).searched_links():
        if not is_inside(link, folder):
            yield Problem(
                f"The link {quoted(link.relative_to(folder).as_posix())} {OUTSIDE}, so it is not "
                "read here. `dil-sim run` reads it, and may give other results.",
                "Replace the link with a copy.",
            )


def uploaded(folder: Path, name: str, content: bytes) -> Json:
    """A mission file that was dropped on the page: the folder's own if it is that, or a copy."""
    with suppress(InputError):
        if (own := opened(folder, "file", name))["version"] == version_of(content):
            return own
    return unsaved(folder, name, decode(content, name))


def unsaved(folder: Path, name: str, text: str) -> Json:
    """A new mission, under a name like `name` that no file has."""
    return {"name": free_name(folder, name), "text": text, "version": None}


def free_name(folder: Path, name: str) -> str:
    """A file name like `name` that is not in use."""
    stem = re.sub(r"[^\w-]+", "-", Path(name).stem).strip("-")[:80] or "mission"
    names = (f"{stem}{f'-{n}' * (n > 1)}.yaml" for n in itertools.count(1))
    return next(each for each in names if not os.path.lexists(folder / each))


def saved(folder: Path, name: str, text: str, version: str | None) -> Json:
    """Save over the file that has this `version`, or with none as a new file."""
    if version is None:
        if not _NEW_NAME.fullmatch(name):
            fix = "Give a name such as my-mission.yaml, with no folder."
            raise InputError(f"{quoted(name)} cannot be the name of a mission file.", fix)
        name += ".yaml" * (not name.lower().endswith(YAML_SUFFIXES))
    path = _place(folder, name)
    if not is_inside(path, folder):
        raise InputError(f"This file {OUTSIDE}.", BRING_INSIDE, Where(name))
    installed = [*catalog.bundled_folders(), *template_files().values()]
    if any(is_inside(path, each) for each in installed):
        fix = "Start the workbench in a folder of your own."
        raise InputError("The bundled files are never changed.", fix, Where(name))
    try:
        return {"name": name, "version": save_text(path, text, version)}
    except Conflict as conflict:
        return failure(conflict) | {"free_name": free_name(folder, name)}


def draft_of(folder: Path, name: str, text: str) -> Draft:
    """A mission's text, to be read as the file of this name would be."""
    return Draft(_place(folder, name), text.encode("utf-8", "replace"))


def _place(folder: Path, name: str) -> Path:
    if not _FILE_NAME.fullmatch(name) or (folder / name).parent != folder or name == "..":
        raise InputError(f"{quoted(name)} is not a file in the mission's folder.", BRING_INSIDE)
    return folder / name
