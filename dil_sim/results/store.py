"""The files of a run, in a folder or in memory."""

import hashlib
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import pyarrow as pa
import pyarrow.parquet as pq

_PUNCTUATION = " _.,+()-"  # no brackets: Polars, DuckDB and shells read them as a pattern
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_LONGEST_NAME, _LONGEST_NAME_BYTES = 100, 240

_FEW_GROUPS, _GROUP_ROWS = 200, 50_000


def _is_plain(character: str) -> bool:
    if not character.encode(sys.getfilesystemencoding(), "ignore"):
        return False
    category = unicodedata.category(character)
    return category[0] in "LM" or category == "Nd" or character in _PUNCTUATION


def _was_plain(character: str) -> bool:
    """Whether release 1.0 left a character as it is."""
    return character.isascii() and (_is_plain(character) or character in "[]")


def safe_name(name: str, is_plain: Callable[[str], bool] = _is_plain) -> str:
    """A user's name as one path component that any system takes, and no other name shares."""

    def escaped(text: str) -> str:
        return "".join(f"%{byte:02X}" for byte in text.encode("utf-8", "replace"))

    safe = "".join(c if is_plain(c) else escaped(c) for c in name)
    safe = re.sub(r"^[. ]|[. ]$", lambda match: escaped(match[0]), safe)
    if _DEVICE.match(safe):
        safe = escaped(safe[0]) + safe[1:]
    if len(safe) > _LONGEST_NAME or len(safe.encode()) > _LONGEST_NAME_BYTES:
        head = safe.encode()[: _LONGEST_NAME - 17].decode(errors="ignore")
        safe = f"{head}~{hashlib.sha256(safe.encode()).hexdigest()[:16]}"
    return safe


def timeline_path(satellite: str, saved_in: Path | None = None) -> str:
    """Where a timeline goes; or where it is, in a folder that release 1.0 may have written."""
    path, released = (
        f"satellites/{safe_name(satellite, rule)}/timeline.parquet"
        for rule in (_is_plain, _was_plain)
    )
    if saved_in and not (saved_in / path).exists() and (saved_in / released).exists():
        return released
    return path


class TableWriter:
    """Appends tables to one Parquet file. The first one sets the schema.

    Tables are merged into large row groups, which are quicker to write. With `streams`, as when
    many files are open, the first are written at once; later ones are still merged, as Arrow holds
    the metadata of every row group until the end.
    """

    def __init__(self, sink: pa.NativeFile, streams: bool = True) -> None:
        self._sink, self._streams = sink, streams
        self._writer: pq.ParquetWriter | None = None
        self._groups, self._waiting = 0, list[pa.Table]()

    def write(self, table: pa.Table) -> None:
        if self._writer is None:
            # Dictionaries and statistics of floats cost more time than they save space.
            text = [field.name for field in table.schema if field.type == pa.string()]
            times = [field.name for field in table.schema if pa.types.is_timestamp(field.type)]
            self._writer = pq.ParquetWriter(
                self._sink, table.schema, use_dictionary=text, write_statistics=times
            )
        if table.num_rows:
            self._waiting.append(table)
            rows = sum(each.num_rows for each in self._waiting)
            if (self._streams and self._groups < _FEW_GROUPS) or rows >= _GROUP_ROWS:
                self._flush()

    def _flush(self) -> None:
        if self._writer is not None and self._waiting:
            waiting, self._waiting, self._groups = self._waiting, [], self._groups + 1
            self._writer.write_table(pa.concat_tables(waiting))

    def close(self) -> None:
        self._flush()
        if self._writer is not None:
            self._writer.close()


class ResultStore:
    """Paths are relative, with forward slashes. With no `directory`, `held` has the contents."""

    def __init__(self, directory: Path | None = None) -> None:
        self.directory = directory
        self.held: dict[str, bytes] = {}

    def _place(self, path: str) -> Path:
        assert self.directory is not None
        place = self.directory / path
        place.parent.mkdir(parents=True, exist_ok=True)
        return place

    def write(self, path: str, content: bytes) -> None:
        if self.directory is None:
            self.held[path] = content
        else:
            self._place(path).write_bytes(content)

    def read(self, path: str) -> bytes:
        if self.directory is not None:
            return (self.directory / path).read_bytes()
        if path not in self.held:
            raise FileNotFoundError(path)
        return self.held[path]

    def has(self, path: str) -> bool:
        return (self.directory / path).exists() if self.directory else path in self.held

    def open(self, path: str) -> IO[bytes] | pa.NativeFile:
        """For reading a few columns of a long table without holding all of it."""
        if self.directory is None:
            return pa.BufferReader(self.read(path))
        return (self.directory / path).open("rb")

    @contextmanager
    def table_writer(self, path: str, streams: bool = True) -> Iterator[TableWriter]:
        """A file on disk is open only while it is written to, so a fleet can have thousands."""
        sink = _Appender(self._place(path)) if self.directory else pa.BufferOutputStream()
        writer = TableWriter(sink, streams)
        try:
            yield writer
        finally:
            writer.close()
        if isinstance(sink, _Appender):
            sink.flush()
        else:
            self.held[path] = sink.getvalue().to_pybytes()

    def write_table(self, path: str, table: pa.Table) -> None:
        with self.table_writer(path) as writer:
            writer.write(table)


class _Appender:
    """The little of a file that Parquet writes through."""

    closed = False
    _BUFFER_BYTES = 200_000

    def __init__(self, path: Path) -> None:
        self._path, self._pending = path, bytearray()
        path.write_bytes(b"")

    def write(self, data: bytes) -> None:
        self._pending += data
        if len(self._pending) > self._BUFFER_BYTES:
            self.flush()

    def flush(self) -> None:
        pending, self._pending = self._pending, bytearray()
        with self._path.open("ab") as file:
            file.write(pending)
