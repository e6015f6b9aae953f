import errno

import pytest

import dil_sim
from dil_sim.errors import RunError
from dil_sim.trades.checkpoint import CHECKPOINT
from tests.report import samples


@pytest.fixture(autouse=True)
def charts_fail(monkeypatch):
    monkeypatch.setattr("matplotlib.figure.Figure.draw", lambda figure, renderer: 1 / 0)


def test_a_run_outlives_its_report(tmp_path):
    with pytest.raises(RunError, match=r"results are kept .* report failed: ZeroDivisionError"):
        dil_sim.run(samples.mission(duration="1 h"), tmp_path, jobs=1)
    assert len(dil_sim.load_results(tmp_path).timeline()) and not list(tmp_path.glob("*.html"))


def test_a_sweep_outlives_its_report(tmp_path):
    with pytest.raises(RunError, match="report failed"):
        dil_sim.sweep(samples.mission(duration="1 h"), {"obc.power": ["1 W", "2 W"]}, tmp_path)
    assert (tmp_path / "cases.parquet").is_file()
    assert not (tmp_path / CHECKPOINT).exists()


def test_a_standalone_study_outlives_its_report(tmp_path):
    with pytest.raises(RunError, match="report failed"):
        dil_sim.lifetime("drag-phasing", tmp_path, horizon="10 d")
    assert (tmp_path / "lifetime.json").is_file() and (tmp_path / "decay.parquet").is_file()


def test_nothing_is_kept_if_the_disk_fills_during_the_report(tmp_path, monkeypatch):
    def fill(figure, renderer):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("matplotlib.figure.Figure.draw", fill)
    with pytest.raises(RunError, match="No space left"):
        dil_sim.run(samples.mission(duration="1 h"), tmp_path, jobs=1)
    assert not list(tmp_path.iterdir())
