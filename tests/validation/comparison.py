"""One row of the validation page: a reference value, ours, and how near the two must be."""

import math
from dataclasses import KW_ONLY, dataclass
from enum import Enum
from numbers import Real


class Kind(Enum):
    """Where a reference comes from, which says how much agreement with it proves."""

    OUTSIDE = "published, measured, or from another tool"
    RECOMPUTED = "computed in this project, without any of dil-sim's code"
    OURSELVES = "from dil-sim's own code"


@dataclass(frozen=True)
class Reference:
    """What a table of rows is compared with. `method` says how its values were found."""

    kind: Kind
    title: str
    method: str


@dataclass(frozen=True)
class Band:
    """A closed range. Nothing but a finite number lies in it."""

    low: float
    high: float

    def __contains__(self, value):
        return isinstance(value, Real) and math.isfinite(value) and self.low <= value <= self.high


def within(value, tolerance):
    return Band(value - tolerance, value + tolerance)


def near(value, fraction):
    return within(value, fraction * abs(value))


def by_factor(value, factor):
    return Band(value / factor, value * factor)


def exactly(value):
    return Band(value, value)


@dataclass(frozen=True)
class Comparison:
    """A value of ours, which must lie in `accept`, the band about the reference's `theirs`.

    `regression` is a band about the value that dil-sim itself gave: it shows a change, and proves
    nothing right. A row has one where `accept` is coarse, and has only that where there is no
    reference value. A known `miss` must stay outside `accept` and inside `regression`, and its
    `note` gives the cause. `printed` is what a paper gives for a value that was recomputed.
    """

    reference: Reference
    quantity: str
    theirs: float | str | None
    ours: float | None
    accept: Band | None
    note: str = ""
    _: KW_ONLY
    regression: Band | None = None
    miss: bool = False
    printed: str = ""

    def __post_init__(self):
        band = self.regression or (None if self.miss else self.accept)
        if band is None or not math.isfinite(band.high - band.low):
            raise ValueError(f"{self.quantity}: it needs a finite band or a regression value")
        if self.miss and not (self.accept and self.note):
            raise ValueError(f"{self.quantity}: a miss needs the band that it misses, and a note")
        if self.accept is None and self.reference.kind is not Kind.OURSELVES:
            raise ValueError(f"{self.quantity}: a regression value alone checks only ourselves")

    @property
    def fault(self):
        """Why the row fails; empty if it holds."""
        if self.regression and self.ours not in self.regression:
            return f"{self.quantity}: {self.ours} has left its regression value, {self.regression}"
        if self.accept and (self.ours in self.accept) == self.miss:
            state = "is marked as a miss, but lies in" if self.miss else "is outside"
            return f"{self.quantity}: {self.ours} {state} {self.accept}"
        return ""

    @property
    def holds(self):
        return not self.fault


REGRESSION = Reference(
    Kind.OURSELVES,
    "Regression values alone",
    "These values have no reference. Each is an earlier result of dil-sim, which is kept to "
    "detect changes.",
)


def regression_only(quantity, ours, regression, note=""):
    return Comparison(REGRESSION, quantity, None, ours, None, note, regression=regression)
