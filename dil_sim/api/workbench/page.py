"""What the workbench's page takes from the rest of dil-sim: the schema, scripts and reports."""

import json
from functools import cache
from pathlib import Path

from dil_sim.api.files import schema
from dil_sim.api.workbench.problems import Json
from dil_sim.inputs.formats.confinement import is_inside
from dil_sim.inputs.schema.review import PHASES


@cache
def setup() -> Json:
    """The JSON Schema of a mission, and the phases of a review."""
    return {"schema": json.loads(schema("mission")), "phases": PHASES}


def report_asset(name: str) -> str | None:
    """Plotly, or the script or style sheet of the report's timeline and 3D view."""
    from plotly.offline import get_plotlyjs

    from dil_sim.report.render.html import views_script, views_style

    assets = {"plotly.js": get_plotlyjs, "report.js": views_script, "report.css": views_style}
    return str(assets[name]()) if name in assets else None


def written_page(folder: Path, path: str) -> bytes | None:
    """A page under the folder's results/, if there is one at this path."""
    page = folder / "results" / path
    is_ours = (
        page.suffix == ".html" and is_inside(page, folder) and is_inside(page, folder / "results")
    )
    return page.read_bytes() if is_ours and page.is_file() else None
