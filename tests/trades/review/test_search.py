import pytest

from tests.trades.review.brute_force import searched_and_true
from tests.trades.review.designs import decayed


@pytest.mark.slow
def test_each_worst_case_is_within_1_percent_of_brute_force():
    orbit = {"altitude": "500 km", "inclination": "65 deg"}
    found = list(searched_and_true(decayed({"orbit": orbit, "left": None}), 60))
    assert {case for case, *_ in found} == {"worst_power", "worst_data", "hot", "cold"}
    for _, metric, searched, true, runs in found:
        # 1 % of a temperature in kelvin is nearly 3 K, so temperatures are held to a third of that.
        tolerance = {"abs": 1.0} if metric.endswith(("_c", "_k")) else {"rel": 0.01}
        assert searched == pytest.approx(true, **tolerance), metric
        assert runs < 20
