"""What a trade's page is rebuilt from."""

import gzip
import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
from pydantic import TypeAdapter

from dil_sim.errors import InputError, Where
from dil_sim.presentation.sections import Section, Table
from dil_sim.trades.cases import Case
from dil_sim.trades.plan import CASES
from dil_sim.trades.rows import Row
from dil_sim.trades.table import ALWAYS_SHOWN
from dil_sim.trades.wording import MOST_ROWS

SWEEP = "sweep.json.gz"
_VERDICT_COLUMNS = ("case", "rank", "passed", "verdict", "unmet", "error")


@dataclass(frozen=True)
class FinishedSweep:
    """A sweep's cases with their rows. `drawn` has the distribution of each input that has one."""

    cases: list[Case]
    rows: list[Row]
    metrics: list[str]
    drawn: Mapping[str, str]
    samples: int
    seed: int

    def packed(self) -> bytes:
        """The content of `SWEEP`."""
        return gzip.compress(json.dumps(asdict(self)).encode("ascii"), 3, mtime=0)

    @staticmethod
    def open(directory: Path) -> "FinishedSweep | None":
        """The sweep in a folder; None if there is none in this version's layout."""
        try:
            data = json.loads(gzip.decompress((directory / SWEEP).read_bytes()))
            return TypeAdapter(FinishedSweep).validate_python(data)
        except (OSError, EOFError, ValueError, zlib.error):
            return None


def listed_cases(directory: Path, summary: Mapping[str, Any]) -> Sequence[Section]:
    """Any trade's answer and its best cases, with no charts, from what all trades save."""
    try:
        with (directory / CASES).open("rb") as file:
            frame = pq.ParquetFile(file).read().to_pandas()
    except (OSError, pa.ArrowException):
        where = Where(str(directory / CASES))
        raise InputError(
            "This table is missing or damaged.", "Run the trade again.", where
        ) from None
    names = list(frame.columns)
    inputs = names[: names.index("passed")] if "passed" in names else []
    shown = [name for name in names if name in (*inputs, *_VERDICT_COLUMNS, *ALWAYS_SHOWN)]
    best = (frame.sort_values("rank") if "rank" in names else frame)[shown].head(MOST_ROWS)
    rows = [
        [("yes" if v else "no") if isinstance(v, bool) else v for v in row]
        for row in best.astype(object).where(best.notna(), None).to_numpy().tolist()
    ]
    note = f"Margins are fractions. {CASES} has every case. Run the trade again for its charts."
    title = str(summary["trade"]).replace("_", " ").capitalize()
    return [Section(title, summary.get("headline", ""), [Table("Cases", shown, rows, note)])]
