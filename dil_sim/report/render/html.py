"""The templates that every page is made from. All text is escaped on its way in."""

import pkgutil
import re
from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from dil_sim import wording
from dil_sim.presentation.canvas import drawn, picture
from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.presentation.style import GRADES, STATUSES
from dil_sim.presentation.tables import (
    APPENDIX_ROWS,
    MOST_PRINTED_ROWS,
    lined_up,
    numeric_columns,
    shortened,
)

_UNBREAKABLE = re.compile(r"\d{4}-[\d :-]{5,15}|.{,12}")  # a date, or a few letters


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)


def compile_templates(*templates: str) -> None:
    for each in templates:
        _environment().get_template(each)


def render_bytes(template: str, **values: Any) -> bytes:
    """A page that has a timeline, in UTF-8, with Plotly's 5 MB put in at its <plotly> mark."""
    script = pkgutil.get_data("plotly", "package_data/plotly.min.js")
    assert script is not None
    return render(template, **values).encode("utf-8", "replace").replace(b"<plotly>", script, 1)


def with_pictures(sections: Sequence[Section], pngs: Mapping[int, bytes]) -> list[Section]:
    """The sections with their charts drawn already. `pngs` are by each chart's `id`."""

    def shown(block: Block) -> Block:
        return (
            replace(block, png=pngs[id(block)])
            if isinstance(block, Chart) and id(block) in pngs
            else block
        )

    return [replace(each, blocks=list(map(shown, each.blocks))) for each in sections]


def _image(chart: Chart) -> str:
    return png_address(chart.png or picture(drawn(chart)))


def png_address(png: bytes) -> str:
    return f"data:image/png;base64,{b64encode(png).decode('ascii')}"


def views_script() -> str:
    """The timeline and the 3D view for any page, as the global `dilSim`. It needs Plotly."""
    names = (
        "timeline_plot",
        "timeline_hover",
        "timeline",
        "scene_geometry",
        "scene_paint",
        "scene",
    )
    source = _source([f"{name}.js" for name in names])
    exports = "globalThis.dilSim = { mountTimeline, mountScene, mountViews };"
    return f'(() => {{\n"use strict";\n{source}\n{exports}\n}})();\n'


def views_style() -> str:
    """The style sheet that goes with `views_script`."""
    return _source(["views.css"])


def _source(names: Sequence[str]) -> str:
    environment = _environment()
    assert environment.loader is not None
    return "\n".join(environment.loader.get_source(environment, name)[0] for name in names)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("dil_sim.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # folding constants does not pay in a template that is used once
    )
    environment.filters |= {
        "cell": wording.cell,
        "numeric_columns": numeric_columns,
        "image": _image,
        "source": _source,
        "unbroken": lambda text: re.sub(r"(?<=\d) ", "\N{NO-BREAK SPACE}", text),
        "shortened": shortened,
        "lined_up": lined_up,
    }
    environment.tests["table"] = lambda block: isinstance(block, Table)
    environment.tests["chart"] = lambda block: isinstance(block, Chart)
    environment.tests["unbreakable"] = lambda value: bool(_UNBREAKABLE.fullmatch(str(value)))
    environment.globals |= {
        "views_script": views_script,
        "grades": GRADES,
        "most_printed_rows": MOST_PRINTED_ROWS,
        "statuses": STATUSES,
        "appendix_rows": APPENDIX_ROWS,
        "version": version("dil-sim"),
    }
    return environment
