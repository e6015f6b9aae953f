"""Saved tables as numpy arrays, and the few operations on them that a report needs.

pandas takes longer to load than a short run takes to simulate, and Arrow's own conversion to numpy
loads it too. So the arrays are made from Arrow's buffers.
"""

from collections import namedtuple
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa

from dil_sim.astro.time import timestamps

T = TypeVar("T")
Columns = dict[str, Any]
"""A table's arrays by name, with times in seconds from the start of the run."""


def as_columns(table: pa.Table | pa.RecordBatch, start: datetime) -> Columns:
    """A table that has no nulls. Text is quickest if it was read as a dictionary."""
    start_us = timestamps(start, np.zeros(1)).view(np.int64)
    found = {}
    for name, column in zip(table.schema.names, table.columns, strict=True):
        chunks = column.chunks if isinstance(column, pa.ChunkedArray) else [column]
        values = np.concatenate([*map(_values, chunks or [pa.nulls(0, column.type)])])
        found[name] = (values - start_us) / 1e6 if pa.types.is_timestamp(column.type) else values
    return found


def _values(array: pa.Array) -> Any:
    kind = array.type
    if pa.types.is_dictionary(kind):
        return _values(array.dictionary)[_values(array.indices)]
    if pa.types.is_floating(kind) or pa.types.is_integer(kind) or pa.types.is_timestamp(kind):
        numbers = f"{'f' if pa.types.is_floating(kind) else 'i'}{kind.byte_width}"
        content = array.buffers()[1] or b""
        return np.frombuffer(content, numbers, len(array), array.offset * kind.byte_width)
    return np.array(array.to_pylist(), bool if pa.types.is_boolean(kind) else object)


def selected(table: Columns, rows: Any) -> Columns:
    """Some rows, by a mask, a slice or their numbers."""
    return {name: values[rows] for name, values in table.items()}


def records(table: Columns) -> list[Any]:
    """The rows, each with the columns as its attributes."""
    row: Any = namedtuple("row", list(table))  # type: ignore[misc]
    return list(map(row, *(values.tolist() for values in table.values())))


def grouped(items: Iterable[T], key: Callable[[T], Any]) -> dict[Any, list[T]]:
    """The items that have each key, in the order in which the keys first appear."""
    groups: dict[Any, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def row_numbers(*columns: Any) -> dict[Any, Any]:
    """The rows that have each value of a column, or each tuple of the values of several."""
    values = [column.tolist() for column in columns]
    keys = list(zip(*values, strict=True)) if len(values) > 1 else values[0]
    return {k: np.array(rows) for k, rows in grouped(range(len(keys)), keys.__getitem__).items()}
