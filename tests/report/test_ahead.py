import subprocess
import sys

import pytest

import dil_sim
from dil_sim.report.pack import PICTURE
from dil_sim.results.result_set import PAGE
from tests.report import samples

RUN = """import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
from dil_sim.cli.main import main
from dil_sim.report import ahead
ahead.can_fork = lambda: sys.platform == "linux"  # however busy the machine is
try:
    main()
finally:
    assert not {"pandas", "scipy", "plotly.graph_objs", "reportlab", "openpyxl"} & set(sys.modules)
"""


@pytest.mark.slow
@pytest.mark.parametrize("options", [[], ["--jobs", "1"]])
def test_the_command_writes_what_python_does_and_loads_no_slow_library(tmp_path, options):
    dil_sim.run(samples.deployed(), tmp_path / "a")
    command = [sys.executable, "-c", RUN, "run", tmp_path / "a/mission.yaml", "-o", tmp_path / "b"]
    assert not subprocess.run([*command, *options], capture_output=True, check=False).stderr
    for name in (PAGE, PICTURE):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()
