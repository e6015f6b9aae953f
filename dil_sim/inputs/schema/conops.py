"""The concept of operations: modes, timed commands and injected faults."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, WithJsonSchema, model_validator

from dil_sim.declarations import TASKS
from dil_sim.errors import Where
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.activities import Activity
from dil_sim.inputs.schema.base import NAME, Invalid, Many, Name, Spec
from dil_sim.inputs.schema.conditions import Condition, ConopsCondition
from dil_sim.inputs.schema.pointing import Pointing, TaskPointing, tracked


def _one_task(name: str) -> str:
    if "," in name:
        raise Invalid(f"'{name}' is read as one word.", f"For a list, write [{name}].")
    return name


_A_TASK = WithJsonSchema({"anyOf": [{"enum": list(TASKS)}, NAME | {"title": "an activity"}]})
TaskName = Annotated[Name, AfterValidator(_one_task), _A_TASK]
PartState = Literal["on", "idle", "off"]


class Task(Spec):
    """Work that a mode allows. A bare name stands for `{name: NAME}`."""

    short_forms = (TaskName,)
    name: TaskName = Field(description="The task or activity.")
    pointing: TaskPointing | None = Field(
        None, description="The attitude that the task needs. Default: that of the mode."
    )
    parts: Many[Name] | None = Field(
        None, description="Limits the task to these radio or payload slots."
    )

    @model_validator(mode="before")
    @classmethod
    def _bare_name(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _pointing_fits(self) -> Self:
        if self.name not in TASKS:
            return self  # an activity, which the ConOps checks
        owner = next(
            (t.name for t in TASKS.values() if t.tracks and t.tracks == tracked(self.pointing)),
            None,
        )
        if owner and self.name != owner:
            raise Invalid(
                f"Task '{self.name}' has nothing to track with '{self.pointing}'.",
                f"Use '{self.pointing}' on the '{owner}' task.",
                key="pointing",
            )
        if not TASKS[self.name].part_kind and (self.pointing or self.parts):
            raise Invalid(
                f"Task '{self.name}' takes no 'pointing' or 'parts'.",
                "Set 'pointing' on the mode.",
            )
        return self


class Mode(Spec):
    """One operating mode. The eligible mode with the lowest `priority` runs."""

    name: Name = Field(description="Shown on timelines.")
    description: str = Field("", description="Free text that describes its purpose.")
    priority: int = Field(
        description="The eligible mode with the lowest number runs. In a tie, the first listed "
        "runs."
    )
    enter: ConopsCondition | None = Field(
        None,
        description="The condition that makes the mode eligible. Default: it is always eligible.",
    )
    exit: ConopsCondition | None = Field(
        None,
        description="The condition that ends its eligibility. Default: when `enter` becomes false.",
    )
    pointing: Pointing = Field("nadir", description="The attitude between tasks.")
    tasks: Many[Task] = Field(
        (), description="The tasks that it allows. If two conflict, the first listed runs."
    )
    concurrent: bool = Field(False, description="Downlink and payload may run together.")
    parts: dict[Name, PartState] = Field({}, description="The state of each slot that is not `on`.")
    min_stay: u.Time = Field(
        0.0, description="The mode stays eligible for at least this long after it starts."
    )
    max_stay: u.Time | None = Field(
        None, gt=0, description="The mode ends this long after it starts."
    )
    cool_down: u.Time = Field(
        0.0, description="The mode cannot start again for this long after it ends."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.exit is not None and self.enter is None:
            raise Invalid(
                f"Mode '{self.name}' has 'exit' but no 'enter', so it is always eligible.",
                "Add 'enter', or remove 'exit'.",
                key="exit",
            )
        if self.max_stay is not None and self.max_stay < self.min_stay:
            raise Invalid(
                f"Mode '{self.name}' has a 'max_stay' below its 'min_stay'.",
                "Make 'max_stay' the longer.",
                key="max_stay",
            )
        return self

    def __eq__(self, other: object) -> bool:
        """A run compares modes often, and their names tell them apart at once."""
        return self.name == getattr(other, "name", None) and super().__eq__(other)

    __hash__ = Spec.__hash__

    @property
    def is_default(self) -> bool:
        """Whether it is eligible at all times."""
        return self.enter is None and self.max_stay is None

    def task(self, name: str) -> Task | None:
        for task in self.tasks:
            if task.name == name:
                return task
        return None


class Conops(Spec):
    """A table of modes, inline or in a file of its own."""

    short_forms = (Name,)
    name: Name | None = Field(None, description="Filled in for a named table.")
    description: str = Field("", description="Free text that describes its purpose.")
    source: str = Field("", description="Where it comes from.")
    modes: tuple[Mode, ...] = Field(
        min_length=1,
        description="The operating modes. At least one must have no `enter` condition.",
    )
    activities: tuple[Activity, ...] = Field(
        (), description="Tasks that you define as a sequence of steps."
    )

    @property
    def task_names(self) -> list[str]:
        return [*TASKS, *(activity.name for activity in self.activities)]

    def conditions(self) -> Iterator[tuple[Condition, Where]]:
        """Those of every mode and activity, with their places in the file."""
        for mode in self.modes:
            keys = (key for key in ("enter", "exit") if getattr(mode, key))
            yield from ((getattr(mode, key), mode.where(key)) for key in keys)
        for activity in self.activities:
            yield from ((each, activity.where(key)) for key, each in activity.conditions.items())

    @property
    def default_mode(self) -> Mode:
        """The mode that runs when no condition holds."""
        return min((mode for mode in self.modes if mode.is_default), key=lambda m: m.priority)


class Command(Spec):
    """A time-tagged command, which applies for an interval."""

    at: u.Moment = Field(description="A date, or a time after the start.")
    until: u.Moment | None = Field(None, description="When it ends. Default: the end of the run.")
    mode: Name | None = Field(None, description="Makes this mode eligible.")
    pointing: Pointing | None = Field(
        None,
        description="Holds this attitude in the default mode and in modes that run a payload. A "
        "task that needs another attitude waits. It also sets the drag area.",
    )
    parts: dict[Name, PartState] = Field({}, description="Overrides the mode's part states.")
    inhibit: Many[TaskName] = Field((), description="Tasks that may not run.")
    start: Many[Name] = Field((), description="Activities to run once, as soon as they may.")
    reason: str = Field("", description="Shown with the event.")

    @model_validator(mode="after")
    def _orders_something(self) -> Self:
        if not (self.mode or self.pointing or self.parts or self.inhibit or self.start):
            raise Invalid(
                "The command orders nothing.",
                "Give 'mode', 'pointing', 'parts', 'inhibit' or 'start'.",
            )
        return self


class Fault(Spec):
    """A failure. It raises the `fault` condition until the next contact; damage stays."""

    at: u.Moment = Field(description="A date, or a time after the start.")
    kind: Literal["part_failure", "capacity_drop", "reset"] = Field(
        description="The type of failure."
    )
    part: Name | None = Field(None, description="The slot that fails, such as a panel.")
    count: int | None = Field(
        None, gt=0, description="The number of units in the slot that fail. Default: all."
    )
    remaining: u.Fraction | None = Field(
        None,
        gt=0,
        description="The fraction of battery capacity that remains after a `capacity_drop`.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needed = {"part_failure": "part", "capacity_drop": "remaining"}.get(self.kind)
        if needed and getattr(self, needed) is None:
            raise Invalid(f"A '{self.kind}' needs '{needed}'.", f"Add '{needed}'.")
        return self
