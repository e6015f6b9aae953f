"""Write schemas/, the two reference pages and the diagrams: python -m tools.build_reference"""

from pathlib import Path

from dil_sim.inputs.schema.json_schemas import FILE_KINDS, file_schema, schema_text
from dil_sim.studies.registry import STUDIES, study
from tools.draw_figures import figures
from tools.file_reference import file_reference
from tools.markdown import page
from tools.output_reference import output_reference

ROOT = Path(__file__).resolve().parent.parent


def generated() -> dict[str, str]:
    """The text of each generated file, by its path from the top of the checkout."""
    studies = {name: study(name).settings for name in STUDIES}
    mission, network = (file_schema(kind, studies) for kind in ("mission", "network"))
    return {
        **{f"schemas/{kind}.schema.json": schema_text(kind, studies) for kind in FILE_KINDS},
        **{f"docs/images/{name}": text for name, text in figures().items()},
        "docs/reference/file-reference.md": page(file_reference(mission, network)),
        "docs/reference/output-reference.md": page(output_reference()),
    }


def main() -> None:
    for name, text in generated().items():
        (ROOT / name).parent.mkdir(exist_ok=True)
        (ROOT / name).write_text(text, encoding="utf-8", newline="\n")
        print(f"Wrote {name}")


if __name__ == "__main__":
    main()
