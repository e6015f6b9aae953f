"""What a released version saved must open, whole, in this one."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import dil_sim

RELEASES = sorted((Path(__file__).parent / "fixtures").glob("format_*"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def cli(*arguments, cwd):
    command = [sys.executable, "-m", "dil_sim", *arguments]
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@each_release
def test_saved_results_open_whole(release):
    folder = release / "results"
    results = dil_sim.load_results(folder)
    assert results.summary == json.loads((folder / "summary.json").read_text("utf-8"))
    paths = sorted(folder.rglob("*.parquet"))
    assert len(paths) > 10
    for path in paths:
        area, owner = path.relative_to(folder).parts[0], path.parent.name
        if area == "satellites":
            table = results.timeline(owner)
        else:
            table = results.table(path.stem if area == "fleet" else f"{owner}/{path.stem}")
        saved = pd.read_parquet(path)
        assert table[saved.columns].equals(saved), path


@each_release
def test_saved_results_can_be_reported_exported_and_compared(release, tmp_path):
    folder = shutil.copytree(release / "results", tmp_path / "old")
    dil_sim.run(release / "input" / "mission.yaml", tmp_path / "new", report=False)
    cli("report", "old", "--export", "xlsx,csv,oem", cwd=tmp_path)
    cli("compare", "old", "new", cwd=tmp_path)
    assert "keepsake" in (folder / "report.html").read_text("utf-8")


@each_release
@pytest.mark.parametrize("mission", ["input/mission.yaml", "results/mission.yaml"])
def test_a_saved_mission_runs_and_keeps_its_metrics(release, mission):
    """Regression values. A corrected model may move them, and must then say so here."""
    then, now = (
        dil_sim.load_results(release / "results").summary,
        dil_sim.run(release / mission).summary,
    )
    assert now["passed"] == then["passed"]
    assert now.keys() >= then.keys()
    is_1_0 = release.name == "format_1"
    for name, metrics in then["satellites"].items():
        for metric, value in metrics.items():
            if is_1_0 and metric in ("data_margin", "data_capacity_bytes"):
                # Release 1.0 counted the 11 s of each pass in which the radio waits for its slew.
                capacity = now["satellites"][name]["data_capacity_bytes"]
                lost = metrics["data_capacity_bytes"] - capacity
                assert lost == pytest.approx(2 * 10.7 * 2e6 / 8, rel=0.01)
                continue
            if is_1_0 and metric == "momentum_max_nms":  # release 1.0 left out slews and tracking
                assert round(now["satellites"][name][metric], 5) in (5.22e-3, 5.57e-3)
                continue
            expected = None if value is None else pytest.approx(value, rel=1e-3, abs=1e-6)
            assert now["satellites"][name][metric] == expected, metric


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda path: path.name)
def test_a_saved_review_is_repeated_from_its_own_files_and_compared(release, tmp_path):
    old = shutil.copytree(release / "review", tmp_path / "old")
    then = json.loads((old / "summary.json").read_text("utf-8"))
    now = dil_sim.review(
        old / "mission.yaml",
        "pdr",
        tmp_path / "new",
        rules=old / "rules.yaml",
        report=False,
        jobs=1,
    )
    for name, rule in then["rules"].items():
        assert now["rules"][name]["status"] == rule["status"], name
    for name, case in then["cases"].items():
        if metrics := case.get("metrics"):
            again = dil_sim.run(old / "cases" / f"{name}.yaml").metrics.iloc[0]
            assert again["battery_soc_min"] == pytest.approx(metrics["battery_soc_min"], rel=1e-3)
    cli("compare", "old", "new", cwd=tmp_path)
