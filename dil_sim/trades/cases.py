"""The cases of a trade: which there are, and the mission of each."""

import math
import random
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from numbers import Integral
from typing import Any

from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.limits import MAX_CASES
from dil_sim.inputs.schema.mission import Mission
from dil_sim.studies.missions import open_mission
from dil_sim.trades.axes import Axis

_TRIED_BEFORE_REFUSING = 100


@dataclass(frozen=True)
class Case:
    """One variant of a mission.

    `inputs` are its columns in the table. The rest are the options of `dil-sim run`.
    """

    inputs: Mapping[str, str]
    swaps: Mapping[str, str] = field(default_factory=dict)
    changes: Mapping[str, Any] = field(default_factory=dict)

    def mission(self, base: Mission) -> Mission:
        return open_mission(base, self.swaps, self.changes)


def case_of(choices: Iterable[tuple[Axis, str]]) -> Case:
    """The case in which each axis takes the value that is paired with it."""
    inputs, swaps, changes = dict[str, str](), dict[str, str](), dict[str, str]()
    overrides: dict[str, str] = {}
    for axis, value in choices:
        overrides |= axis.overrides
        inputs[axis.key] = value
        meant = dict.fromkeys(axis.paths, axis.meanings.get(value, value))
        (swaps if axis.is_slot else changes).update(meant)
    return Case(inputs, swaps, overrides | changes)


def whole_number(value: object, least: int, option: str) -> int:
    """The value of an option that must be a whole number."""
    if not isinstance(value, Integral) or value < least:
        fix = f"Give a whole number of {least} or more."
        raise InputError(Problem(f"{value!r} cannot be used.", fix, Where(option)))
    return int(value)


def check_count(sizes: Sequence[int]) -> None:
    """Refuse a grid of these sizes if it has too many cases."""
    if (count := math.prod(sizes)) > MAX_CASES:
        factors = f" ({' x '.join(map(str, sizes))})" if len(sizes) > 1 else ""
        message = f"{count:,} cases{factors} are more than the limit of {MAX_CASES:,}."
        raise InputError(Problem(message, "Take fewer values, or vary fewer inputs at once."))


def grid(axes: Sequence[Axis], samples: int = 1, seed: int = 0) -> list[Case]:
    """Every combination of the listed values, each with the same `samples` draws of the rest."""
    fixed = [axis for axis in axes if not axis.distribution]
    check_count([len(axis.values) for axis in fixed] + [samples] * (samples > 1))
    draws = [(a, a.distribution.draws(a.key, seed, samples)) for a in axes if a.distribution]
    return [
        case_of([*zip(fixed, values, strict=True), *((axis, drawn[k]) for axis, drawn in draws)])
        for values in product(*(axis.values for axis in fixed))
        for k in range(samples)
    ]


def check_some_load(base: Mission, cases: Sequence[Case]) -> None:
    """Refuse a trade in which no case loads. One bad value only makes a row with its reason."""
    others = random.Random(0).sample(cases, min(len(cases), _TRIED_BEFORE_REFUSING))
    errors = []
    for case in [cases[0], *others]:
        try:
            case.mission(base)
        except InputError as error:
            errors.append(error)
        else:
            return
    raise InputError(_as_varied(problem, cases[0]) for problem in errors[0].problems)


def _as_varied(problem: Problem, case: Case) -> Problem:
    option, _, rest = problem.where.file.partition(" ")
    if option in ("--set", "--swap") and rest.partition("=")[0] in {*case.swaps, *case.changes}:
        return replace(problem, where=Where(f"--vary {rest}"))
    return problem
