"""The state variable of docs/reference/architecture.md, added to a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import simpy
from pytest import approx

from dil_sim.declarations import CHANNELS, VARIABLES, Variable
from dil_sim.declarations.base import Channel
from dil_sim.engine.forecasts import Forecast
from dil_sim.inputs.schema.conditions import Comparison
from dil_sim.spacecraft.operations.sensors import sensors
from dil_sim.spacecraft.subsystem import StateSubsystem
from tests import bench

ROOT = Path(__file__).parents[1]
EDITS = re.findall(
    r"^```(python|diff)\n# (\S+)\n(.*?)^```",
    (ROOT / "docs/reference/architecture.md").read_text("utf-8"),
    re.S | re.M,
)
SAVING = {"name": "saving", "priority": 1, "enter": "propellant < 490 g"}
LIMIT = "propellant_min >= 480 g"


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """Runs Python in a folder that has the extended package."""
    folder = tmp_path_factory.mktemp("extended")
    shutil.copytree(ROOT / "dil_sim", folder / "dil_sim")
    for kind, name, text in EDITS:
        if kind == "diff":
            lines = text.splitlines(keepends=True)
            before = "".join(line[1:] for line in lines if line[0] == " ")
            old = (folder / name).read_text("utf-8")
            assert old.count(before) == 1
            text = old.replace(before, "".join(line[1:] for line in lines))
        (folder / name).write_text(text, "utf-8")

    def python(*arguments):
        settings = os.environ | {"PYTHONPATH": str(folder)}
        done = subprocess.run(
            [sys.executable, *arguments], cwd=folder, env=settings, capture_output=True, text=True
        )
        assert done.stderr == ""
        return done

    return folder, python


def test_it_takes_at_most_three_files():
    assert 1 <= len({name for _, name, _ in EDITS}) <= 3


def test_it_reaches_conditions_requirements_parquet_and_the_report(extended):
    # The run starts at noon with 500 g, and loses 10 mg/s until the eclipse, 1,836 s on.
    folder, python = extended
    orbit = {"orbit": bench.EQUATORIAL}
    mission = bench.mission(modes=[SAVING, bench.NOMINAL], satellite=orbit, requirements=[LIMIT])
    (folder / "tank.yaml").write_text(json.dumps({"format": 1} | mission), "utf-8")
    done = python("-m", "dil_sim", "run", "tank.yaml", "-o", "out")
    assert done.returncode == 1
    assert LIMIT in done.stdout

    summary = json.loads((folder / "out" / "summary.json").read_text("utf-8"))
    metrics, (judged,) = summary["satellites"]["sat"], summary["requirements"]
    eclipse_s = 7200 * metrics["eclipse_share"]
    assert metrics["mode_share.saving"] == approx(6200 / 7200)
    assert metrics["propellant_min_kg"] == approx(0.5 - 1e-5 * (7200 - eclipse_s))
    assert summary["fleet"]["propellant_min_kg"] == metrics["propellant_min_kg"]
    failed_s = (pd.Timestamp(judged["first_failed"]) - bench.START).total_seconds()
    assert failed_s == approx(2000 + eclipse_s, abs=0.01)

    timeline = pd.read_parquet(folder / "out" / "satellites" / "sat" / "timeline.parquet")
    assert timeline.propellant_kg[:3].tolist() == approx([0.5, 0.4994, 0.4988])
    assert "Propellant left" in (folder / "out" / "report.html").read_text("utf-8")
    labels = python(
        "-c",
        "import dil_sim, matplotlib.text as t\n"
        "figure = dil_sim.load_results('out').figure()\n"
        "print([text.get_text() for text in figure.findobj(t.Text)])",
    ).stdout
    assert all(words in labels for words in ("Propellant", "enter Saving", "required"))


@pytest.mark.slow
def test_results_that_were_saved_without_it_still_open(extended):
    folder, python = extended
    shutil.copytree(ROOT / "tests" / "fixtures" / "format_1" / "results", folder / "old")
    assert python("-m", "dil_sim", "report", "old").returncode == 0


def test_each_component_of_a_vector_is_a_channel(monkeypatch):
    """Two cells drain at 1 and 2 mV/s. A mode and a requirement watch the second."""
    channels = [Channel(f"{name}_v", name, condition=True) for name in ("upper", "lower")]
    for each in channels:
        monkeypatch.setitem(CHANNELS, each.name, each)
        monkeypatch.setitem(VARIABLES, each.label, Variable(each.label, each.unit, each))

    class Cells(StateSubsystem):
        channels = ("upper_v", "lower_v")

        def predict(self):
            t_s = np.array([self.env.now, self.end_s])
            return Forecast(t_s, self.value - np.outer(t_s - t_s[0], [1e-3, 2e-3]))

    state = SimpleNamespace(env=simpy.Environment(), end_s=1000.0)
    low = Comparison("lower", "<", 3.0, "lower < 3 V")
    conditions = [(SimpleNamespace(atoms=lambda: [low]), None)]
    state.spacecraft = SimpleNamespace(conops=SimpleNamespace(conditions=lambda: conditions))
    cells = Cells(state, np.array([4.0, 4.0]))
    signal = sensors(state, [cells])[low]
    state.env.run()
    assert list(signal.times_s)[-1] == approx(500) and signal.value
    traces = cells.history(1000.0).traces
    assert [traces[name](1000.0) for name in cells.channels] == approx([3.0, 2.0])
    assert channels[0].unit.text(3.7) == "3.7 V"
