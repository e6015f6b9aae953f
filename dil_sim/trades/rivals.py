"""Judging parts against each other, so that none gains by a figure that it leaves out.

A design whose part lacks a figure that a rival for the same slot states is run a second time, with
the worst value that any rival states, and is judged by the worse of its two runs. That cannot show
a part to be worse than all its rivals. So one that is alone in lacking a figure ranks below them.
"""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from dil_sim.errors import InputError
from dil_sim.inputs.mission.gaps import Entry, Place, entries
from dil_sim.inputs.mission.loader import mission_document
from dil_sim.inputs.schema.fields import value_at
from dil_sim.inputs.schema.mission import Mission
from dil_sim.simulation.progress import Progress
from dil_sim.trades.case_runner import CaseRunner
from dil_sim.trades.cases import Case
from dil_sim.trades.rows import Row

_POWERS_PER = {  # a large rival's watts say nothing of a small part's, but its ratio does
    **dict.fromkeys(("charge_limit", "discharge_limit", "heater_power"), "capacity"),
    **dict.fromkeys(("power.idle", "power.peak"), "power.active"),
}


class _Value(NamedTuple):
    """A figure as a number to compare, which is per `scale` if it has one, and as it is written."""

    number: float | None
    scale: float | None
    text: str


class _Gap(NamedTuple):
    entry: Entry
    part: str
    own: _Value


def loaded(
    case_runner: CaseRunner, cases: Sequence[Case], stage: str
) -> Iterator[tuple[int, Mission]]:
    """The number and mission of each case that loads. Any other becomes a row with its reason."""
    progress = case_runner.options.tracker(stage, len(cases))
    for number, case in enumerate(cases):
        with suppress(InputError):
            yield number, case.mission(case_runner.mission)
        progress(1)


@dataclass
class Rivals:
    """The cases of a trade, and what their parts state. `add` each mission before any is run."""

    cases: Sequence[Case]
    _gaps: dict[int, list[_Gap]] = field(default_factory=dict)
    _worst: dict[tuple[Place, str], _Value] = field(default_factory=dict)
    _lacked_by: dict[tuple[Place, str], set[str]] = field(default_factory=dict)

    @property
    def differ(self) -> bool:
        """Whether the cases choose among parts."""
        first = self.cases[0]
        return bool(first.swaps) or any(
            path.endswith(".part") for key in first.inputs for path in key.split(",")
        )

    def add(self, number: int, mission: Mission) -> None:
        if not self.differ:
            return
        written = mission_document(mission)["spacecraft"]
        for entry in entries(mission.spec, mission.unstated):
            (design, slot), figure = entry.place, entry.figure
            value = _value(mission, entry, written[design]["bill_of_materials"][slot])
            key = entry.place, figure.key
            if not entry.is_stated:
                name = mission.spec.spacecraft[design].bill_of_materials[slot].part.name or slot
                self._gaps.setdefault(number, []).append(_Gap(entry, name, value))
                self._lacked_by.setdefault(key, set()).add(name)
            elif key not in self._worst or _is_worse(entry, value, self._worst[key]):
                self._worst[key] = value

    def _stated_by_rivals(self, number: int) -> Iterator[tuple[_Gap, _Value]]:
        for gap in self._gaps.get(number, ()):
            if worst := self._worst.get((gap.entry.place, gap.entry.figure.key)):
                yield gap, worst

    def lacks(self, number: int) -> list[str]:
        """The figures that a case's parts lack, and all their rivals state."""
        alone = (
            gap.entry
            for gap, _ in self._stated_by_rivals(number)
            if len(self._lacked_by[gap.entry.place, gap.entry.figure.key]) == 1
        )
        return list(dict.fromkeys(f"{each.place[1]}.{each.figure.key}" for each in alone))

    def _stand_ins(self, number: int) -> dict[tuple[Place, str], str]:
        found = {}
        for (entry, _, own), worst in self._stated_by_rivals(number):
            if _is_worse(entry, worst, own):
                watts = own.scale and worst.number is not None and worst.number * own.scale
                found[entry.place, entry.figure.key] = f"{watts:.6g} W" if watts else worst.text
        return found

    def run(
        self,
        case_runner: CaseRunner,
        numbers: Sequence[int],
        progress: Progress | None = None,
        only: str | None = None,
    ) -> list[Row]:
        """The rows of these cases, each with what it lacks and with any second run."""
        found = case_runner.run([self.cases[number] for number in numbers], progress, only)
        rows = {n: replace(r, lacks=self.lacks(n)) for n, r in zip(numbers, found, strict=True)}
        wanted = {n: own for n in numbers if rows[n].error is None and (own := self._stand_ins(n))}
        if wanted:
            cases = [_with(self.cases[number], values) for number, values in wanted.items()]
            again = case_runner.run(cases, progress and (lambda _: None), only)
            for (number, values), row in zip(wanted.items(), again, strict=True):
                named = {f"{slot}.{key}": text for ((_, slot), key), text in values.items()}
                rows[number] = replace(rows[number], stand_ins=named, rerun=row)
        return list(rows.values())


def fair_rows(case_runner: CaseRunner, cases: Sequence[Case], only: str | None) -> list[Row]:
    """A row for each case, judged against all the others."""
    rivals = Rivals(cases)
    for number, mission in loaded(case_runner, cases, "Comparing parts") if rivals.differ else ():
        rivals.add(number, mission)
    return rivals.run(case_runner, range(len(cases)), only=only)


def _value(mission: Mission, entry: Entry, written: Any) -> _Value:
    spacecraft, key = mission.spec.spacecraft[entry.place[0]], entry.figure.key
    part = spacecraft.bill_of_materials[entry.place[1]].part
    number = value_at(part, "power.active" if key == "power" else key)
    if key == "maturity":
        number = spacecraft.growth(part)
    for step in key.split(".") if entry.is_stated else ():
        written = written.get(step)
    text = written if isinstance(written, str) else json.dumps(written) if entry.is_stated else ""
    scale = value_at(part, _POWERS_PER[key]) if key in _POWERS_PER else None
    if not isinstance(number, int | float) or scale == 0:
        return _Value(None, scale, text)
    return _Value(number / (scale or 1), scale, text)


def _is_worse(entry: Entry, one: _Value, other: _Value) -> bool:
    """Whether one value is less favourable. Any number is, beside no number at all."""
    if one.number is None or other.number is None:
        return one.number is not None
    return bool(entry.figure.worse(one.number, other.number) != other.number)


def _with(case: Case, values: dict[tuple[Place, str], str]) -> Case:
    changes = {
        f"spacecraft.{design}.bill_of_materials.{slot}.{key}": text
        for ((design, slot), key), text in values.items()
    }
    kept = {key: text for key, text in case.changes.items() if key not in changes}
    return replace(case, changes=kept | changes)
