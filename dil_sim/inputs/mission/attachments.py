"""The data files that a mission names. Each is read once, and is carried inside mission.yaml."""

import base64
import hashlib
import zlib
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from dil_sim.errors import InputError, Problem
from dil_sim.inputs.catalog.library import is_file, portable, refuse_outside
from dil_sim.inputs.errors import Invalid, nearest, quoted
from dil_sim.inputs.formats.confinement import is_allowed
from dil_sim.inputs.formats.text import code_page_warnings, decode, read_bytes
from dil_sim.inputs.formats.yaml_files import PACKED_PREFIX
from dil_sim.inputs.limits import MAX_FILE_BYTES

_LONGEST_READABLE_BYTES = 20_000


@dataclass(frozen=True)
class Attachment:
    """A file's content, compressed so that a mission stays small, and its name in messages."""

    file: str
    compressed: bytes

    @staticmethod
    @lru_cache(maxsize=4)
    def of(file: str, data: bytes) -> "Attachment":
        """The attachment for a file's content."""
        return Attachment(file, zlib.compress(data, 1))

    @property
    def data(self) -> bytes:
        """The file's bytes."""
        return zlib.decompress(self.compressed)

    @property
    def text(self) -> str:
        """The file's text, decoded."""
        return decode(self.data, self.file)

    @cached_property
    def warnings(self) -> tuple[Problem, ...]:
        """The warnings about its encoding."""
        return tuple(code_page_warnings(self.data, self.file))

    @property
    def fingerprint(self) -> str:
        """Short text that differs between files that differ, whatever their encoding."""
        written = self.written()
        content = "\n".join(written).encode() if isinstance(written, list) else self.data
        return f"content {hashlib.sha256(content).hexdigest()[:12]}"

    def written(self) -> str | list[str]:
        """The form it takes in mission.yaml: its lines if it is short text, or else packed."""
        if len(self.data) <= _LONGEST_READABLE_BYTES:
            with suppress(InputError):
                return self.text.removesuffix("\n").split("\n")
        return PACKED_PREFIX + base64.b64encode(self.compressed).decode("ascii")


class Attachments:
    """The data files of one mission, by the names that it gives them.

    `used` holds those that have been opened.
    """

    def __init__(self, folder: Path, known: dict[str, Attachment]) -> None:
        self.folder, self.known = folder, dict(known)
        self.used: dict[str, Attachment] = {}

    def open(self, name: Any) -> Attachment:
        """The file of this name: the copy that the mission carries, or else the one on disk."""
        if not isinstance(name, str):
            raise Invalid(f"file: {quoted(name)} is not a file's name.", "Write its path as text.")
        if name not in self.known:
            path = self._path(name)
            self.known[name] = Attachment.of(str(path), read_bytes(path))
        return self.used.setdefault(name, self.known[name])

    def _path(self, name: str) -> Path:
        refuse_outside(name, self.folder)
        path = self.folder / portable(name)
        if is_file(path):
            return path
        fix = f"Give its path from {self.folder.resolve()}."
        with suppress(OSError, ValueError):
            beside = [entry.name for entry in path.parent.iterdir() if is_allowed(entry)]
            if close := nearest(path.name, beside):
                fix = f"Did you mean '{close}'?"
        raise Invalid(f"There is no file {quoted(name)}.", fix)


def unpacked(name: str, written: Any) -> Attachment:
    """The attachment that `Attachment.written` wrote into a mission.yaml."""
    with suppress(AttributeError, ValueError, zlib.error):
        if isinstance(written, list):
            return Attachment.of(name, "".join(f"{line}\n" for line in written).encode())
        compressed = base64.b64decode(written.removeprefix(PACKED_PREFIX))
        reader = zlib.decompressobj()
        reader.decompress(compressed, MAX_FILE_BYTES)
        if reader.eof:
            return Attachment(name, compressed)
    message = f"The copy of {quoted(name)} is damaged, or is over {MAX_FILE_BYTES / 1e6:g} MB."
    raise Invalid(message, "Remove it from 'files', and put the file beside the mission.")
