"""What can be told about a table of modes without running it."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise, product
from typing import Any

from dil_sim.declarations import TASKS, VARIABLES
from dil_sim.errors import Problem
from dil_sim.inputs.errors import quoted, repeats, unknown_names
from dil_sim.inputs.schema.conditions import Comparison, Condition
from dil_sim.inputs.schema.conops import Conops, Mode

_MOST_CASES = 2000


def conops_errors(conops: Conops) -> Iterator[Problem]:
    yield from repeats(conops.modes, "mode")
    yield from repeats(conops.activities, "activity")
    for activity in (each for each in conops.activities if each.name in TASKS):
        message = f"{quoted(activity.name)} is the name of a built-in task."
        yield Problem(message, "Give the activity another name.", activity.where("name"))
    if not any(mode.is_default for mode in conops.modes):
        yield Problem(
            "The ConOps has no default mode, so at times no mode could run.",
            "Add a mode with no 'enter' and no 'max_stay', and the highest priority number.",
            conops.where("modes"),
        )
    for mode in conops.modes:
        yield from repeats(mode.tasks, "task", mode.where("tasks"))
        names = [task.name for task in mode.tasks]
        yield from unknown_names(names, conops.task_names, "task", mode.where("tasks"))
        for task in mode.tasks:
            is_activity = task.name in conops.task_names and task.name not in TASKS
            if is_activity and (task.pointing or task.parts):
                message = f"The activity {quoted(task.name)} takes no 'pointing' or 'parts' here."
                yield Problem(message, "Set them on its steps.", mode.where("tasks"))
        if mode.enter and mode.exit and not (mode.min_stay or mode.cool_down):
            yield from _endless_switching(mode, mode.enter, mode.exit)


def conops_warnings(conops: Conops) -> Iterator[Problem]:
    for activity in conops.activities:
        if not any(mode.task(activity.name) for mode in conops.modes):
            message = f"The activity {quoted(activity.name)} can never run: no mode lists it."
            yield Problem(message, "Add it to a mode's 'tasks'.", activity.where("name"))
    default = conops.default_mode
    ranked = sorted(conops.modes, key=lambda mode: mode.priority)
    for mode in ranked[ranked.index(default) + 1 :]:
        yield Problem(
            f"Mode {quoted(mode.name)} can never run: {quoted(default.name)} is always eligible "
            "and comes first.",
            f"Give it a priority below {default.priority}.",
            mode.where("priority"),
        )
    for mode in ranked[: ranked.index(default)]:
        atoms = mode.enter.atoms() if mode.enter else ()
        variables = [atom.name for atom in atoms if atom.name in VARIABLES]
        if variables and not (mode.exit or mode.min_stay or mode.cool_down):
            yield Problem(
                f"Mode {quoted(mode.name)} starts and ends at the same {variables[0]}, so it may "
                "switch without end there.",
                "Add an 'exit' with a different threshold, or a 'min_stay'.",
                mode.where("enter"),
            )


def _endless_switching(mode: Mode, enter: Condition, exit_: Condition) -> Iterator[Problem]:
    shared = {atom.name for atom in enter.atoms()} & {atom.name for atom in exit_.atoms()}
    for variable in (name for name in VARIABLES if name in shared):
        if not _has_a_gap(variable, enter, exit_):
            yield Problem(
                f"Mode {quoted(mode.name)} would switch without end: there is no gap between "
                f"its enter, {quoted(enter)}, and its exit, {quoted(exit_)}.",
                f"Move the two {variable} thresholds apart, so that neither holds between them, "
                "or add a 'min_stay'.",
                mode.where("exit"),
            )
            return


def _has_a_gap(variable: str, enter: Condition, exit_: Condition) -> bool:
    """Whether `variable` must move some way from enter to exit, whatever the other names are."""
    samples = _samples((*enter.atoms(), *exit_.atoms()))
    along = samples.pop(variable)
    for values in islice(product(*samples.values()), _MOST_CASES):
        states = [{**dict(zip(samples, values, strict=True)), variable: value} for value in along]
        enters, exits = ([_holds(c, state) for state in states] for c in (enter, exit_))
        if len(set(enters)) == 2 and len(set(exits)) == 2:  # the level decides both
            # Odd samples are thresholds: both hold at one, or just to either side of it.
            near = (slice(i - 1, i + 2) for i in range(1, len(along), 2))
            if any(any(enters[span]) and any(exits[span]) for span in near):
                return False
    return True


def _samples(atoms: tuple[Any, ...]) -> dict[str, list[float]]:
    """For each name, values at, between and beyond its thresholds."""
    samples: dict[str, list[float]] = {}
    for name in dict.fromkeys(atom.name for atom in atoms):
        edges = sorted({a.value for a in atoms if isinstance(a, Comparison) and a.name == name})
        spans = pairwise([*edges, math.inf])
        inner = [value for low, high in spans for value in (low, (low + high) / 2)]
        samples[name] = [-math.inf, *inner] if edges else [False, True]
    return samples


def _holds(condition: Condition, state: dict[str, float]) -> bool:
    def truth(atom: Any) -> bool:
        value = state[atom.name]
        return atom.holds(value) if isinstance(atom, Comparison) else bool(value)

    return condition.holds(truth)
