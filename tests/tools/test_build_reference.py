import re

import pyarrow.parquet as pq
import pytest

import dil_sim
from tools.build_reference import ROOT, generated
from tools.output_reference import tables

FILES = generated()


@pytest.mark.parametrize("name", FILES)
def test_the_committed_file_is_current(name):
    is_current = (ROOT / name).read_text(encoding="utf-8") == FILES[name]
    assert is_current, "run: python -m tools.build_reference"


def test_every_link_within_the_file_reference_has_one_heading():
    page = FILES["docs/reference/file-reference.md"]
    headings = [h.lower().replace(".", "") for h in re.findall(r"^#+ (.*)", page, re.MULTILINE)]
    assert all(headings.count(link) == 1 for link in re.findall(r"\]\(#(.*?)\)", page))


def test_the_tables_described_are_those_of_a_run(tmp_path):
    changes = {"duration": "1 h", "spacecraft.imager.record_attitude": True}
    dil_sim.run("earth-imager", tmp_path / "run", set=changes, report=False)
    found = {}
    for path in (tmp_path / "run").glob("[fs][la]*/**/*.parquet"):
        name = re.sub(
            "satellites/.*/", "satellites/NAME/", path.relative_to(tmp_path / "run").as_posix()
        )
        found[name] = {
            re.sub("(?<=satellites_in_).*", "MODE", field.name): field.type
            for field in pq.read_schema(path)
        }
    assert found == {name: columns for name, (_, columns) in tables().items()}
