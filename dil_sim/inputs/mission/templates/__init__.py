"""Small commented missions to start from."""

from pathlib import Path

from dil_sim.errors import InputError, Where
from dil_sim.inputs.errors import listed, quoted
from dil_sim.inputs.formats.confinement import YAML_SUFFIXES
from dil_sim.inputs.formats.new_files import write_new_files

_FOLDER = Path(__file__).parent


def template_files() -> dict[str, Path]:
    """The file of each size."""
    return {file.stem.upper(): file for file in sorted(_FOLDER.glob("*.yaml"))}


def write_template(size: str, path: Path) -> Path:
    """Write the mission for a size such as `3U` to a new file, and return that file."""
    templates = template_files()
    template = templates.get(size.strip().upper())
    if template is None:
        message = f"There is no starting mission of size {quoted(size)}."
        raise InputError(message, f"Use one of: {listed(templates)}.", Where("--size"))
    if path.suffix.lower() not in YAML_SUFFIXES:
        path = path / "mission.yaml" if path.is_dir() else path.with_name(f"{path.name}.yaml")
    write_new_files({path: template.read_text(encoding="utf-8")}, "Give another name.")
    return path
