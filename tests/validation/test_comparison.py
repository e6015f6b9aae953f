"""Every kind of validation row can fail."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

from tests.validation.comparison import (
    Band,
    Comparison,
    Kind,
    Reference,
    by_factor,
    exactly,
    near,
    regression_only,
    within,
)
from tests.validation.page import page

PAPER = Reference(Kind.OUTSIDE, "A paper", "As printed.")
PLAIN = Comparison(PAPER, "Plain", 10, 10.5, within(10, 1))
MISS = Comparison(PAPER, "Miss", 10, 20, within(10, 1), "Why.", regression=near(20, 0.1), miss=True)
# Each row, with the least and the greatest value for which it holds.
ROWS = {
    "plain": (PLAIN, 9, 11),
    "count": (Comparison(PAPER, "Count", 3, 3, exactly(3)), 3, 3),
    "negative": (Comparison(PAPER, "Loss", -8, -8, near(-8, 0.25)), -10, -6),
    "factor": (replace(PLAIN, accept=by_factor(10, 2)), 5, 20),
    "with a regression value": (replace(PLAIN, regression=within(11, 0.5)), 10.5, 11),
    "open-ended": (replace(PLAIN, accept=Band(9, math.inf), regression=within(10, 0.5)), 9.5, 10.5),
    "miss": (MISS, 18, 22),
    "regression value alone": (regression_only("Ours", 4, near(4, 0.25)), 3, 5),
}
each_kind = pytest.mark.parametrize(("row", "low", "high"), ROWS.values(), ids=ROWS)


@each_kind
def test_a_row_holds_to_its_edges_and_fails_just_outside(row, low, high):
    values = (np.nextafter(low, -np.inf), low, high, np.nextafter(high, np.inf))
    assert [replace(row, ours=value).holds for value in values] == [False, True, True, False]


@pytest.mark.parametrize("row", [row for row, *_ in ROWS.values()], ids=ROWS)
@pytest.mark.parametrize("value", [math.nan, np.float32("nan"), None, math.inf, -math.inf])
def test_a_row_fails_without_a_number_and_the_page_says_so(row, value):
    broken = replace(row, ours=value)
    assert not broken.holds
    assert "**FAILS**" in page([broken])
    assert "**FAILS**" not in page([row])


def test_a_miss_that_now_agrees_fails():
    assert "marked as a miss" in replace(MISS, ours=10, regression=near(10, 0.1)).fault


@pytest.mark.parametrize(
    ("row", "changes", "message"),
    [
        (MISS, {"regression": None}, "regression value"),
        (MISS, {"note": ""}, "a note"),
        (PLAIN, {"accept": None}, "finite band"),
        (PLAIN, {"accept": Band(9, math.inf)}, "finite band"),
        (PLAIN, {"accept": within(math.nan, 1)}, "finite band"),
        (PLAIN, {"accept": None, "regression": near(10, 0.1)}, "only ourselves"),
    ],
)
def test_a_row_that_would_check_less_than_it_shows_is_refused(row, changes, message):
    with pytest.raises(ValueError, match=message):
        replace(row, **changes)


def test_the_page_keeps_outside_references_apart_from_our_own():
    outside, own = page([ROWS["regression value alone"][0], MISS]).split("## Against ourselves")
    assert "| Miss | 10 | 20 | **miss**: 9 to 11 | 20 ± 10 % | 1 |" in outside
    assert "| Ours | 4 | 4 ± 25 % |" in own


def test_a_source_that_is_missed_on_every_row_is_not_counted_as_a_check():
    def counts(rows):
        return re.findall(r"^\| \[.* \| (\d+) \| (\d+) \|$", page(rows), re.M)[:2]

    assert counts([MISS]) == [("0", "0"), ("1", "1")]
    assert counts([MISS, PLAIN]) == [("2", "1"), ("0", "0")]
