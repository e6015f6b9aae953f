"""Drawing charts on matplotlib figures that need no pyplot, and saving them as pictures."""

import struct
import zlib
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from dil_sim.presentation.sections import Chart
from dil_sim.presentation.style import styled


class ReportFigure(Figure):
    """A figure that keeps the report's style wherever it is drawn, and shows in a notebook."""

    def draw(self, renderer: RendererBase) -> None:
        with styled():
            scales = {scale for a in self.axes for scale in (a.get_xscale(), a.get_yscale())}
            for text in self.findobj(Text) if scales - {"linear"} else ():
                # Only matplotlib's own labels, on logarithmic axes, are mathematics.
                text.set_parse_math(text.get_text().startswith(r"$\mathdefault{"))
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        return picture(self, dpi=100)


def drawn(chart: Chart) -> Figure:
    with styled():
        figure = ReportFigure(figsize=chart.size_in, layout="constrained")
        chart.draw(figure)
    return figure


def picture(figure: Figure, kind: str = "png", dpi: int = 150) -> bytes:
    """The figure as a PNG or SVG file, the same bytes each time."""
    with styled():
        if kind == "png":
            return _png(_pixels(figure, dpi), dpi)
        file = BytesIO()
        figure.savefig(file, format=kind, dpi=dpi, metadata={"Date": None})
    return file.getvalue()


def _pixels(figure: Figure, dpi: int) -> Any:
    """Rows of RGBA. `savefig` would draw the figure twice, the first time only to lay it out."""
    canvas, own_dpi = FigureCanvasAgg(figure), figure.dpi
    figure.set_dpi(dpi)
    try:
        canvas.draw()
        return np.asarray(canvas.buffer_rgba())
    finally:
        figure.set_dpi(own_dpi)


def _png(pixels: Any, dpi: int) -> bytes:
    """An opaque picture as a PNG file (ISO/IEC 15948), with no filter on its rows.

    Pillow tries every filter on every row. For flat colours that takes three times as long, and
    saves little.
    """
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 3 * width), np.uint8)
    for colour in range(3):
        rows[:, 1 + colour :: 3] = pixels[..., colour]
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0),
        b"pHYs" + struct.pack(">IIB", *[round(dpi / 0.0254)] * 2, 1),
        b"IDAT" + zlib.compress(rows.data, 3),
        b"IEND",
    )
    sealed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(sealed)
