"""Typed values as numbers on one scale, and back: quantities, dates and times of day."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from dil_sim.astro.constants import DAY_S
from dil_sim.inputs.errors import Invalid, quoted
from dil_sim.inputs.formats.quantities import split_quantity, to_si, unit_scale

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d))?")
_WHOLE = re.compile(r"[+-]?\d+")
_FIGURES = 5


@dataclass(frozen=True)
class Scale:
    """A scale of numbers in `unit`. Dates are days from 1970, and times of day are hours."""

    unit: str
    kind: Literal["quantity", "date", "clock"] = "quantity"

    @classmethod
    def of(cls, text: str) -> "Scale":
        if _DATE.match(text):
            return cls("d", "date")
        if _CLOCK.fullmatch(text):
            return cls("h", "clock")
        return cls(_quantity(text)[1])

    def number(self, text: str) -> float:
        if self.kind == "date":
            try:
                moment = datetime.fromisoformat(text)
            except ValueError:
                raise Invalid(f"{quoted(text)} is not a date.", "Write 2026-03-20.") from None
            return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp() / DAY_S
        if self.kind == "clock" and (match := _CLOCK.fullmatch(text)):
            return sum(int(part or 0) / 60**k for k, part in enumerate(match.groups()))
        number, unit = _quantity(text)
        if unit == self.unit:
            return number
        self._check(unit, text)
        zero = to_si(0, self.unit)
        return (to_si(number, unit) - zero) / (to_si(1, self.unit) - zero)

    def difference(self, text: str) -> float:
        """A spread, such as a standard deviation."""
        number, unit = _quantity(text)
        if unit == self.unit:
            return number
        self._check(unit, text)
        return number * unit_scale(unit)[0] / unit_scale(self.unit)[0]

    def _check(self, unit: str, text: str) -> None:
        if unit_scale(unit)[1] != unit_scale(self.unit)[1]:
            wanted = f"in {self.unit}" if self.unit else "with no unit"
            raise Invalid(
                f"{quoted(text)} is not the same kind of quantity as the value before it.",
                f"Give it {wanted}.",
            )

    def text(self, number: float) -> str:
        if not math.isfinite(number) or (self.kind != "quantity" and abs(number) > 1e5):
            raise Invalid("The values are too large.", "Check their size and their units.")
        if self.kind == "date":
            return f"{datetime.fromtimestamp(round(number * DAY_S), UTC):%Y-%m-%dT%H:%M:%SZ}"
        if self.kind == "clock":
            minutes, seconds = divmod(round(number * 3600) % int(DAY_S), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        return f"{number + 0.0:.14g} {self.unit}".strip()


def _quantity(text: str) -> tuple[float, str]:
    if found := split_quantity(text):
        return found
    raise Invalid(f"{quoted(text)} is not a number.", "Write a number and its unit, as in 5 W.")


def rounded(number: float, spread: float) -> float:
    """A number short enough to read and to type, yet fine beside the `spread` of the values."""
    return (
        round(number, _FIGURES - math.ceil(math.log10(abs(spread))))
        if 0 < abs(spread) < math.inf
        else number
    )


def is_whole(text: str) -> bool:
    return bool(_WHOLE.fullmatch(text))


def with_last_unit(texts: Sequence[str]) -> list[str]:
    """Values that each have a unit: `10, 20, 40 Wh` means that all three are in Wh."""
    with suppress(Invalid):
        *bare, (_, unit) = (_quantity(text) for text in texts)
        if unit and Scale.of(texts[-1]).kind == "quantity" and not any(u for _, u in bare):
            if unit.lower() not in ("dbm", "dbw"):
                unit_scale(unit)  # or else it is a name that starts with a digit
            return [*(f"{text} {unit}" for text in texts[:-1]), texts[-1]]
    return list(texts)


def common_scale(texts: Sequence[str]) -> Scale | None:
    """The scale of the first value, if all are numbers on it."""
    with suppress(Invalid):
        scale = Scale.of(texts[0])
        for text in texts:
            scale.number(text)
        if len(set(texts)) > 1 or not scale.unit or unit_scale(scale.unit):
            return scale
    return None
