"""Reading the results of a run."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from dil_sim.errors import InputError, Where
from dil_sim.results.columns import Columns, as_columns
from dil_sim.results.folders import recover
from dil_sim.results.series import ROWS_AT_ONCE
from dil_sim.results.store import ResultStore, timeline_path
from dil_sim.results.summary_format import Summary
from dil_sim.results.tables import FIRST_TABLES, FLEET_TABLES, FORMAT, fleet_table

if TYPE_CHECKING:
    import pandas as pd

SUMMARY, MISSION, PAGE = "summary.json", "mission.yaml", "report.html"
RUN_AGAIN = "Run the mission again; its mission.yaml repeats the run."


def trade_summary(directory: Path) -> dict[str, Any] | None:
    """The summary in a folder, if a sweep or another trade wrote it."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        summary = json.loads((directory / SUMMARY).read_bytes())
        if summary["trade"] and summary["mission"] and summary["format"] == FORMAT:
            return summary
    return None


class ResultSet:
    """The summary and the tables of one run. Tables are read when asked for."""

    def __init__(self, files: ResultStore, summary: Summary) -> None:
        self.files, self.summary = files, summary

    @classmethod
    def open(cls, directory: Path) -> ResultSet:
        where = Where(str(directory))
        try:
            if not (directory / SUMMARY).exists():
                recover(directory)
            summary = json.loads((directory / SUMMARY).read_bytes())
            found, _ = summary["format"], summary["satellites"]
        except OSError:
            fix = "Name a folder that `dil-sim run` wrote."
            raise InputError(f"There is no {SUMMARY} here.", fix, where) from None
        except (ValueError, LookupError, TypeError):
            if trade_summary(directory):
                fix = "Read cases.parquet, or run one case with `dil-sim run`."
                raise InputError(
                    "These are the results of a trade, not of a run.", fix, where
                ) from None
            message = f"{SUMMARY} is damaged, or is not that of a run."
            raise InputError(message, RUN_AGAIN, where) from None
        if found != FORMAT:
            message = f"These results are in format {found}; this version reads format {FORMAT}."
            raise InputError(message, "Upgrade dil-sim.", where)
        return cls(ResultStore(directory), summary)

    @property
    def start(self) -> datetime:
        return datetime.fromisoformat(self.summary["start"])

    @property
    def satellites(self) -> list[str]:
        return list(self.summary["satellites"])

    def table(self, name: str) -> pd.DataFrame:
        """A table under fleet/, or `STUDY/TABLE` under studies/."""
        return self._table(name).to_pandas(use_threads=False)

    def columns(self, name: str) -> Columns:
        """The same as arrays, which need no pandas."""
        return as_columns(self._table(name, coded=True), self.start)

    def _table(self, name: str, coded: bool = False) -> pa.Table:
        path = f"{'studies' if '/' in name else 'fleet'}/{name}.parquet"
        if name in FLEET_TABLES and name not in FIRST_TABLES and not self.files.has(path):
            return fleet_table(name, [], self.start)  # saved before there was one
        with self._parquet(path, coded) as file:
            return file.read(use_threads=False)

    def timeline(self, satellite: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        if satellite not in self.summary["satellites"]:
            known = ", ".join(self.satellites[:5])
            raise InputError(f"There is no satellite {satellite!r}.", f"Try one of: {known}.")
        with self._parquet(timeline_path(satellite, self.files.directory)) as file:
            return file.read(columns, use_threads=False).to_pandas(use_threads=False)

    def timeline_pieces(
        self, satellite: str | None, columns: Sequence[str] | None = None
    ) -> Iterator[Columns]:
        """A satellite's timeline, or the fleet's: whole, or in pieces if it is very long."""
        path = "fleet/timeline.parquet"
        if satellite is not None:
            path = timeline_path(satellite, self.files.directory)
        with self._parquet(path, coded=True) as file:
            whole = file.metadata.num_rows <= ROWS_AT_ONCE
            batches = file.iter_batches(ROWS_AT_ONCE // 4, columns=columns, use_threads=False)
            for each in [file.read(columns, use_threads=False)] if whole else batches:
                yield as_columns(each, self.start)

    def timeline_arrays(self, satellite: str, columns: Sequence[str]) -> Columns:
        """Some columns of a satellite's timeline, with every row however long it is."""
        pieces = list(self.timeline_pieces(satellite, columns))
        return {name: np.concatenate([piece[name] for piece in pieces]) for name in columns}

    def timeline_columns(self, satellite: str) -> list[str]:
        """The columns of a timeline: optional models add some, and so may later versions."""
        with self._parquet(timeline_path(satellite, self.files.directory)) as file:
            return list(file.schema_arrow.names)

    def seconds(self, times: pd.Series) -> Any:
        """A column of timestamps as seconds from the start."""
        return (times - self.start).dt.total_seconds().to_numpy()

    @contextmanager
    def _parquet(self, path: str, coded: bool = False) -> Iterator[pq.ParquetFile]:
        """With `coded`, text is read as a dictionary: each distinct value once."""
        try:
            with self.files.open(path) as file:
                layout = pq.read_metadata(file)
                text = [c.name for c in layout.schema if coded and c.physical_type == "BYTE_ARRAY"]
                yield pq.ParquetFile(file, metadata=layout, read_dictionary=text, pre_buffer=False)
        except (OSError, pa.ArrowException):
            where = Where(str((self.files.directory or Path()) / path))
            raise InputError("This table is missing or damaged.", RUN_AGAIN, where) from None
