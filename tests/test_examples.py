import subprocess
import sys
from pathlib import Path

import pytest

from tests.manual import scripts_in_the_manual

# tests/test_docs.py runs the rest, and checks what they print.
EXAMPLES = sorted(
    {*(Path(__file__).parents[1] / "examples").glob("*.py")} - scripts_in_the_manual()
)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.slow
def test_an_example_runs_from_an_empty_folder(example, tmp_path):
    done = subprocess.run([sys.executable, example], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.strip()
    assert {path.name for path in tmp_path.iterdir()} <= {"results"}
