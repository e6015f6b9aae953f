"""Arrow tables from rows and arrays, with the format and their columns' units as metadata."""

import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from functools import cache
from itertools import pairwise
from typing import Any, get_type_hints

import numpy as np
import pyarrow as pa

from dil_sim.astro.time import timestamps
from dil_sim.declarations import unit_of
from dil_sim.results.rows import ROWS, Time

FORMAT = 1
TIME = pa.timestamp("us", tz="UTC")
_TEXT, _NUMBER, _FLAG = pa.string(), pa.float64(), pa.bool_()
_TYPES: dict[Any, Any] = {str: _TEXT, int: pa.int64(), float: _NUMBER, Time: TIME}
FIRST_TABLES = (
    *("windows", "activities", "events", "contacts", "antennas", "modes", "loads", "orbits"),
    *("days", "deliveries", "links"),
)
"""Those that all results of format 1 have."""
FLEET_TABLES = {
    name: {key: _TYPES[kind] for key, kind in get_type_hints(row, include_extras=True).items()}
    for name, row in ROWS.items()
}


def described(schema: pa.Schema) -> pa.Schema:
    """The schema with the format version and its columns' units as metadata."""
    units = {f.name: unit for f in schema if f.type == _NUMBER and (unit := unit_of(f.name).symbol)}
    fields = [f.with_metadata({"unit": units[f.name]}) if f.name in units else f for f in schema]
    return pa.schema(fields, metadata={"format": str(FORMAT), "units": json.dumps(units)})


_SCHEMAS: dict[tuple[Any, ...], pa.Schema] = {}


def arrow_table(columns: Mapping[str, Any]) -> pa.Table:
    """A described table from arrays that `column` has made."""
    arrays = list(columns.values())
    key = *columns, *[each.type.id for each in arrays]  # a type itself is slow to hash
    if key not in _SCHEMAS:
        _SCHEMAS[key] = described(pa.schema((name, each.type) for name, each in columns.items()))
    return pa.Table.from_arrays(arrays, schema=_SCHEMAS[key])


def fleet_table(name: str, rows: Sequence[Sequence[Any]], start: datetime) -> pa.Table:
    """One of `FLEET_TABLES` from rows in its column order, with times in seconds from `start`."""
    return _table(name, zip(*rows, strict=True), start) if rows else _empty_table(name)


@cache
def _empty_table(name: str) -> pa.Table:
    return _table(name, [()] * len(FLEET_TABLES[name]), datetime(2000, 1, 1, tzinfo=UTC))


def _table(name: str, cells: Iterable[Any], start: datetime) -> pa.Table:
    pairs = zip(FLEET_TABLES[name].items(), cells, strict=True)
    return arrow_table({key: column(values, kind, start) for (key, kind), values in pairs})


def column(values: Any, kind: Any = _NUMBER, start: datetime | None = None) -> pa.Array:
    """An Arrow array, built from buffers, since `pa.array` imports pandas."""
    if kind.id == _TEXT.id:
        if (whole := "".join(values)).isascii():
            return _text(whole.encode(), np.fromiter(map(len, values), int, len(values)))
        encoded = [text.encode("utf-8", "replace") for text in values]
        return _text(b"".join(encoded), np.fromiter(map(len, encoded), int, len(values)))
    if kind.id == TIME.id:
        assert start is not None
        values = timestamps(start, np.asarray(values, float)).view(np.int64)
    if kind.id == _FLAG.id:
        data = np.packbits(np.asarray(values, bool), bitorder="little")
    else:
        data = np.ascontiguousarray(values, float if kind.id == _NUMBER.id else np.int64)
    return pa.Array.from_buffers(kind, len(values), [None, pa.py_buffer(data)])


def labels(names: Sequence[str], index: Any) -> pa.Array:
    """A text column that holds `names[i]` for each i of `index`."""
    index, encoded = np.asarray(index, np.intp), [name.encode("utf-8", "replace") for name in names]
    edges = [0, *((index[1:] != index[:-1]).nonzero()[0] + 1).tolist(), len(index)]
    runs = pairwise(edges) if len(index) else ()
    content = b"".join([encoded[index.item(first)] * (last - first) for first, last in runs])
    return _text(content, np.array(list(map(len, encoded)), int).take(index))


def _text(content: bytes, lengths: Any) -> pa.Array:
    offsets = np.zeros(len(lengths) + 1, np.int32)
    lengths.cumsum(out=offsets[1:])
    return pa.StringArray.from_buffers(len(lengths), pa.py_buffer(offsets), pa.py_buffer(content))
