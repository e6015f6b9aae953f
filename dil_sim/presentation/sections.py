"""What a report shows, described without any markup. All text is plain text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dil_sim.presentation.charts import Figure


@dataclass(frozen=True)
class Table:
    """Rows under headings. A float is shown to four significant figures, and None as a dash."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str | float | None]]
    note: str = ""


@dataclass(frozen=True)
class Chart:
    """A captioned figure. `draw` fills an empty one in the report's style; `name` names files.

    `png` is its picture, if that has been drawn already.
    """

    name: str
    caption: str
    draw: Callable[[Figure], None]
    size_in: tuple[float, float] = (10.0, 4.0)
    png: bytes = b""


Block = str | Table | Chart


@dataclass(frozen=True)
class Section:
    """A titled part of a report. `headline` is its answer, which the terminal prints too."""

    title: str
    headline: str
    blocks: Sequence[Block] = ()
