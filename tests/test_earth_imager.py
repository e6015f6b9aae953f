"""The mission with every model switched on, and the examples that are built on it."""

import re
import runpy
from pathlib import Path

import pytest

import dil_sim

EXAMPLES = Path(__file__).parents[1] / "examples"


def test_it_closes_with_every_model_at_work():
    results = dil_sim.run("earth-imager")
    metrics = results.metrics.loc["imager-1"]
    assert results.passed and not results.summary["warnings"]
    assert metrics.link_margin_min_db == pytest.approx(3.5, abs=0.01)  # where a rate steps down
    assert 0 < metrics.data_latency_mean_s < metrics.data_latency_max_s
    assert 0 < metrics.temperature_min_c < metrics.temperature_max_c
    done = set(results.activities.name)
    assert done >= {"detumble", "checkout", "critical", "calibration", "momentum_dump"}
    assert metrics.slews > 0


def test_the_first_day_goes_from_a_tumble_to_nominal(capsys):
    runpy.run_path(str(EXAMPLES / "first_day.py"))
    modes = re.findall(r"\d\d:\d\d  (\w+)", capsys.readouterr().out)
    assert modes[0] == "detumble" and "nominal" in modes


def test_a_lost_wing_costs_power(capsys):
    runpy.run_path(str(EXAMPLES / "failed_panel.py"))
    both_w, one_w = map(float, re.findall(r"([\d.]+) W orbit-average", capsys.readouterr().out))
    assert 0.5 * both_w < one_w < 0.7 * both_w  # the body panels are left too
