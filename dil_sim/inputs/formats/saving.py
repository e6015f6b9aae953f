"""Write an edited text over its file: whole or not at all, and never over another's change."""

import codecs
import difflib
import hashlib
import os
import re
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from dil_sim.errors import InputError, RunError, Where
from dil_sim.inputs.formats.text import decode, encoding_of

_LINE = re.compile(r"([^\r\n]*)(\r\r\n|\r\n|\r|\n|\Z)")
_WIDE_MARKS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


class Conflict(InputError):
    """The file is not as it was when it was read."""


def version_of(data: bytes) -> str:
    """What tells this content of a file from any other."""
    return hashlib.sha256(data).hexdigest()


def save_text(path: Path, text: str, version: str | None) -> str:
    """Save a text over the file that has this `version`, or as a new file. Returns its version."""
    try:
        old = _unchanged(path, version)
        data = text.encode("utf-8", "replace") if old is None else encoded_like(old, text)
        _write(Path(os.path.realpath(path)), data, version)
    except OSError as error:
        reason = error.strerror or error
        raise RunError(f"{path.name} cannot be saved: {reason}. The file is as it was.") from None
    return version_of(data)


def _unchanged(path: Path, version: str | None) -> bytes | None:
    where = Where(path.name)
    if version is None:
        if os.path.lexists(path):
            message = "This file exists, and is never overwritten."
            raise InputError(message, "Give another name.", where)
        return None
    data = path.read_bytes() if path.is_file() else None
    if data is None or version_of(data) != version:
        message = f"The file has been {'removed' if data is None else 'changed'} outside this page."
        raise Conflict(message, "Save your version under another name, which keeps both.", where)
    if not os.access(path, os.W_OK):
        raise InputError("The file is read-only.", "Save it under another name.", where)
    return data


def _write(path: Path, data: bytes, version: str | None) -> None:
    draft = path.with_name(f".dil-sim-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _unchanged(path, version)  # again, as the disk may have been slow
        if version is not None:
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def encoded_like(old: bytes, text: str) -> bytes:
    """A text in the encoding and line ends of a file. Unchanged lines keep their very bytes."""
    with suppress(InputError, UnicodeError, IndexError):
        data = _patched(old, text)
        if decode(data, "") == decode(text.encode(), ""):
            return data
    return text.encode("utf-8", "replace")


def _patched(old: bytes, text: str) -> bytes:
    encoding = encoding_of(old).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        encoding = next(name for name in _WIDE_MARKS if old.startswith("\ufeff".encode(name)))
    raw = old.decode(encoding, "surrogateescape")
    mark = "\ufeff" * raw.startswith(codecs.BOM_UTF8.decode())
    written = _LINE.findall(raw.removeprefix(mark))
    ending = written[0][1] or "\n"
    new = text.split("\n")
    lines = [(line, ending) for line in new]
    matcher = difflib.SequenceMatcher(None, decode(old, "").split("\n"), new)
    for was, now, count in matcher.get_matching_blocks():
        lines[now : now + count] = written[was : was + count]
    body = "".join(line + (end or ending) for line, end in lines[:-1]) + lines[-1][0]
    return (mark + body).encode(encoding, "surrogateescape")
