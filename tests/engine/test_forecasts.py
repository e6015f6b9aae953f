import numpy as np
import pytest
import simpy
from pytest import approx

from dil_sim.engine.forecasts import Accrual, Forecast, Line, RunningTotal
from dil_sim.engine.process import FIRST_FREE_RANK
from dil_sim.engine.state import ContinuousState

T_S = np.arange(0.0, 201.0, 2.0)
THRESHOLDS = [("<", 0.3), ("<=", 0.6), (">", 0.8), (">=", 1.0), (">", 1.0)]


class Bucket(ContinuousState):
    """It fills and drains at `rates`, and overflows at 1."""

    rank = FIRST_FREE_RANK

    def __init__(self, rates, form):
        super().__init__(simpy.Environment(0.0), T_S[-1], 0.5)
        self.rates, self.form = rates, form
        self.total = RunningTotal(T_S, np.append(0, (rates * np.diff(T_S)).cumsum()), rates)
        self.signals = [self.detect(op, lambda level=level: level) for op, level in THRESHOLDS]

    def predict(self):
        now_s = self.env.now
        if self.form is Accrual:
            return Accrual(self.total, now_s, self.value, 1.0)
        k = T_S.searchsorted(now_s, "right")
        end_s, rate = T_S.item(k), self.rates.item(k - 1)
        last = self.value + rate * (end_s - now_s)
        if last > 1:
            end_s, last = now_s + (1 - self.value) / rate if self.value < 1 else end_s, 1.0
        if self.form is Line:
            return Line(now_s, self.value, end_s, last)
        return Forecast(np.array([now_s, end_s]), np.array([self.value, last]))

    def flown(self, stops_s):
        histories = []
        for stop_s in (*stops_s, self.end_s):
            self.env.run(until=stop_s)
            histories.append(self.flush_history(stop_s))
        return [np.concatenate([each[k] for each in histories]) for k in (0, 1)]


@pytest.mark.parametrize("form", [Accrual, Line])
def test_every_form_of_forecast_gives_the_same_path_and_crossings(form):
    rng, flips = np.random.default_rng(0), np.zeros(len(THRESHOLDS))
    for _ in range(30):
        signs = rng.choice([-1, 0, 1, 1], 20).repeat(5)
        rates, stops_s = signs * rng.uniform(0, 0.04, 100), np.sort(rng.uniform(0, 200, 6))
        found, expected = Bucket(rates, form), Bucket(rates, Forecast)
        path, (t_s, values) = found.flown(stops_s), expected.flown(stops_s)
        assert np.interp(t_s, *path) == approx(values, abs=1e-12)
        assert path[1].max() <= 1
        for signal, other in zip(found.signals, expected.signals, strict=True):
            assert signal.times_s == approx(other.times_s, abs=1e-9)
        flips += [len(signal.times_s) - 1 for signal in found.signals]
    assert flips[:-1].all() and not flips[-1]


def test_a_detector_that_is_heeded_again_is_right_from_then_on():
    rng, skipped = np.random.default_rng(1), 0
    for _ in range(30):
        rates, since_s = rng.normal(0, 0.02, 20).repeat(5), rng.uniform(50, 150)
        found, expected = Bucket(rates, Accrual), Bucket(rates, Accrual)
        found.exact, (_, signal, *_), (_, other, *_) = True, found.signals, expected.signals
        found.heed(signal.owner, False)
        found.env.run(until=since_s)
        assert len(signal.times_s) == 1
        found.heed(signal.owner, True)
        found.flown([]), expected.flown([])
        assert signal.at(since_s) == other.at(since_s)
        assert signal.changes_s(since_s + 1e-6) == approx(other.changes_s(since_s + 1e-6))
        skipped += len(other.changes_s(1e-6, since_s))
    assert skipped


def test_a_detector_that_shares_its_threshold_is_always_heeded():
    bucket = Bucket(np.full(100, 0.01), Accrual)
    bucket.exact, full = True, bucket.signals[3]
    bucket.heed(full.owner, False)
    bucket.flown([])
    assert full.times_s == approx([0, 50])
