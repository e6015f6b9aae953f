"""Text, tables and figures as ReportLab flowables, on A4 pages. Lengths are in points."""

import re
from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
import numpy as np
from reportlab import platypus, rl_config
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable

from dil_sim import wording as n
from dil_sim.presentation import style
from dil_sim.presentation.canvas import drawn, picture
from dil_sim.presentation.sections import Chart, Table
from dil_sim.presentation.tables import numeric_columns

_PAGE, _MARGIN = (842, 595), 36  # A4, landscape
WIDTH, HEIGHT = (side - 2 * _MARGIN for side in _PAGE)
REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"  # the PDF standard's own fonts have only Latin
_SMALL, _PAD = 7.5, 5.0
_BESIDE_TEXT = 2 * _PAD + 0.1  # a little over, so that rounding breaks no line
_MOST_UNWRAPPED = 145
_CHART_DPI = 200

for _name in (REGULAR, BOLD):
    registerFont(TTFont(_name, Path(matplotlib.get_data_path(), f"fonts/ttf/{_name}.ttf")))
rl_config.useA85 = False  # pictures written as ASCII are a quarter larger, and slow to write


def write_pages(path: Path, story: list[Flowable], title: str, maker: str) -> None:
    """Write the story, with a footer on each page. The same story gives the same bytes."""

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont(REGULAR, 7)
        canvas.setFillColor(style.MUTED)
        canvas.drawString(_MARGIN, 20, f"{title}. Made by {maker}. Times are UTC.")
        canvas.drawRightString(_MARGIN + WIDTH, 20, str(document.page))

    frame = platypus.Frame(_MARGIN, _MARGIN, WIDTH, HEIGHT, 0, 0, 0, 0)
    pages = [platypus.PageTemplate(frames=[frame], onPageEnd=footer)]
    about = {"title": title, "creator": maker, "author": "", "subject": "", "invariant": True}
    platypus.BaseDocTemplate(str(path), pagesize=_PAGE, pageTemplates=pages, **about).build(story)


def text(
    words: str, size: float = 9, font: str = REGULAR, colour: str = style.INK, **look: Any
) -> Flowable:
    """A paragraph of plain text, never read as markup. A number stays with its unit."""
    look = {"fontName": font, "fontSize": size, "leading": 1.35 * size, "spaceBefore": 3} | look
    markup = escape(re.sub(r"(?<=\d) ", "\N{NO-BREAK SPACE}", n.plain(words)))
    return platypus.Paragraph(markup, ParagraphStyle("", textColor=colour, **look))


def heading(words: str, size: float = 9.5) -> Flowable:
    return text(words, size, BOLD, spaceBefore=1.2 * size, spaceAfter=2)


def together(parts: list[Flowable]) -> list[Flowable]:
    """The parts on one page; or their first few lines, where that would waste most of a page."""
    height = sum(part.wrap(WIDTH, HEIGHT)[1] + part.getSpaceBefore() + 2 for part in parts)
    return [platypus.CondPageBreak(height if height <= 0.6 * HEIGHT else HEIGHT / 4), *parts]


def grid(rows: Iterable[Iterable[Flowable]], widths: Any, *rules: Any, **options: Any) -> Flowable:
    """Rows of flowables, with ReportLab's table `rules`."""
    cells = [list(map(_fitted, row, widths)) for row in rows]
    rules = (whole("VALIGN", "TOP"), *rules)
    return platypus.Table(cells, list(widths), style=rules, hAlign="LEFT", **options)


def _fitted(cell: Flowable, width: float) -> Flowable:
    """A row cannot break over pages, so a very tall cell is shrunk."""
    most = 0.4 * HEIGHT  # tried at half the width, to allow for padding
    return platypus.KeepInFrame(0, most, [cell]) if cell.wrap(width / 2, most)[1] > most else cell


def whole(rule: str, *values: Any) -> tuple[Any, ...]:
    """A table rule for every cell."""
    return rule, (0, 0), (-1, -1), *values


def padding(across: float, down: float) -> list[tuple[Any, ...]]:
    sides = {"LEFT": across, "RIGHT": across, "TOP": down, "BOTTOM": down}
    return [whole(f"{side}PADDING", length) for side, length in sides.items()]


def chart(block: Chart) -> list[Flowable]:
    """The picture, shrunk if need be to share a page with a heading, and its caption."""
    if block.png:
        size_in, file = np.array(block.size_in), BytesIO(block.png)
    else:
        figure = drawn(block)
        size_in, file = figure.get_size_inches(), BytesIO(picture(figure, dpi=_CHART_DPI))
    size = np.minimum(72 * size_in, (WIDTH, HEIGHT - 60))
    image = platypus.Image(file, *size, kind="bound", mask=None, hAlign="LEFT")
    return [platypus.Spacer(0, 6), image, text(block.caption, _SMALL, colour=style.MUTED)]


def table(block: Table) -> list[Flowable]:
    """The title, the rows under headings that repeat on each page, and the note."""
    rows = [list(map(n.cell, row)) for row in [block.headings, *block.rows]]
    fonts = [BOLD if k == 0 or row[0] == "Total" else REGULAR for k, row in enumerate(rows)]
    sides = [TA_RIGHT if numeric else TA_LEFT for numeric in numeric_columns(block)]
    widths = _column_widths(rows, fonts)
    scale = min(WIDTH / widths.sum(), 1)

    def cells(row: list[str], font: str) -> Iterator[Flowable]:
        for words, side in zip(row, sides, strict=True):
            colour = style.GRADES[style.STATUSES[words]] if words in style.STATUSES else style.INK
            yield text(words, scale * _SMALL, font, colour, alignment=side)

    rules = [whole("LINEBELOW", 0.4, style.RULE), ("BACKGROUND", (0, 0), (-1, 0), style.WASH)]
    rules += padding(scale * _PAD, 1.5)
    body = grid(map(cells, rows, fonts), scale * widths, *rules, repeatRows=1)
    note = block.note if block.rows else "None."
    return [heading(block.title), body, text(note, _SMALL, colour=style.MUTED)]


def _column_widths(rows: Sequence[Sequence[str]], fonts: Sequence[str]) -> np.ndarray:
    """Widths at which only headings and long text wrap. ReportLab would make them all equal."""
    pairs = zip(rows, fonts, strict=True)
    full = np.array([[stringWidth(words, font, _SMALL) for words in row] for row, font in pairs])
    word = [max(stringWidth(w, BOLD, _SMALL) for w in words.split(" ")) for words in rows[0]]
    most = full.max(axis=0) + _BESIDE_TEXT
    least = np.minimum(np.max([word, *full[1:]], axis=0), _MOST_UNWRAPPED) + _BESIDE_TEXT
    if most.sum() <= WIDTH:
        return most + min((WIDTH - most.sum()) / len(most), 50)
    return least + (most - least) * np.interp(WIDTH, [least.sum(), most.sum()], [0, 1])
