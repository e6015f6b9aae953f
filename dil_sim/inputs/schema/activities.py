"""Activities: work that a team writes down step by step."""

from typing import Literal, Self

from pydantic import Field, model_validator

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Many, Name, Spec
from dil_sim.inputs.schema.conditions import ConopsCondition
from dil_sim.inputs.schema.pointing import TaskPointing, tracked

SWITCHED = ("on", "idle", "off")
"""The states that a mode can give a part too. Any other is a state in which the part works."""
_SHORTEST_S = 1e-3


class Step(Spec):
    """One step of an activity, with constant power, attitude and data rates."""

    name: Name = Field(description="Shown on timelines.")
    duration: u.Time = Field(description="The duration, not counting any wait for the attitude.")
    parts: dict[Name, Name] = Field(
        {}, description="`active`, `on`, `idle`, `off`, or one of the part's `power_states`."
    )
    power: u.Power = Field(
        0.0, description="Power drawn from the bus, in addition to that of the parts."
    )
    rail: Name | None = Field(None, description="Draws `power` through this rail of the EPS.")
    pointing: TaskPointing | None = Field(None, description="It waits for this attitude.")
    produce: dict[Name, u.DataSize] = Field(
        {}, description="Data that is added to these queues at a constant rate."
    )
    consume: dict[Name, u.DataSize] = Field(
        {}, description="Data that is removed from these queues at a constant rate."
    )

    @model_validator(mode="after")
    def _takes_time(self) -> Self:
        if self.duration < _SHORTEST_S:
            raise Invalid(
                f"Step '{self.name}' takes no time, so its activity could restart without end.",
                "Give it a 'duration' of 1 ms or more.",
                key="duration",
            )
        if tracked(self.pointing) == "track_station":
            message = f"Step '{self.name}' has no station to track."
            raise Invalid(message, "Track stations in the 'downlink' task.", key="pointing")
        return self


class Approach(Spec):
    """Times an activity so that the middle of one step falls at the closest approach."""

    step: Name = Field(description="The step that must see the target.")
    targets: Many[Name] | None = Field(None, description="Default: all.")
    lighting: Literal["any", "day", "night"] = Field(
        "any", description="The lighting that it needs at the sub-satellite point."
    )
    sun_elevation: u.Angle = Field(
        0.0, description="The Sun's elevation that separates day from night."
    )


class Activity(Spec):
    """Steps that run in order. It runs in the modes that list it among their `tasks`."""

    name: Name = Field(description="Its name as a task.")
    description: str = Field("", description="Free text that describes its purpose.")
    steps: tuple[Step, ...] = Field(
        min_length=1, description="The steps, in the order in which they run."
    )
    every: u.Time | None = Field(
        None,
        description="The period. The activity is due at `offset`, and then once in each period.",
    )
    offset: u.Time = Field(0.0, description="The time at which a periodic activity is first due.")
    when: ConopsCondition | None = Field(None, description="It repeats while this holds.")
    at_target: Approach | None = Field(None, description="It is due once in a pass over a target.")
    max_per_day: int | None = Field(
        None, ge=1, description="The maximum number of starts in each 24 h of the run."
    )
    max_per_orbit: int | None = Field(
        None, ge=1, description="The maximum number of starts in each orbit of the run."
    )
    guard: ConopsCondition | None = Field(None, description="It starts only while this holds.")
    on_interrupt: Literal["abort", "resume", "wait"] = Field(
        "abort",
        description="What happens if it is interrupted. With `wait`, other tasks wait for it, but "
        "a mode change can still abort it.",
    )
    concurrent: bool = Field(False, description="It runs beside any task, and has no `pointing`.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.at_most_one("every", "when", "at_target")
        if self.every is not None and self.every < _SHORTEST_S:
            message = f"Activity '{self.name}' would restart in zero time."
            raise Invalid(message, "Give 'every' a period, such as '2 h'.", key="every")
        if self.offset and not self.every:
            raise Invalid("'offset' needs 'every'.", "Add 'every', or remove it.", key="offset")
        names = [step.name for step in self.steps]
        if self.at_target and self.at_target.step not in names:
            message = f"Activity '{self.name}' has no step '{self.at_target.step}'."
            raise Invalid(message, f"Name one of: {', '.join(names)}.", key="at_target")
        for step in self.steps:
            if step.pointing and self.concurrent:
                message = f"Activity '{self.name}' runs beside other tasks, so it cannot point."
                raise Invalid(message, "Remove 'concurrent', or 'pointing'.", key="concurrent")
            if tracked(step.pointing) and not self.at_target:
                message = f"Step '{step.name}' has no target to track."
                raise Invalid(message, "Start the activity with 'at_target'.", key="steps")
        return self

    @property
    def duration_s(self) -> float:
        return sum(step.duration for step in self.steps)

    @property
    def conditions(self) -> dict[str, ConopsCondition]:
        return {key: each for key in ("when", "guard") if (each := getattr(self, key))}

    def produced_bytes(self, queue: str) -> float:
        return sum(step.produce.get(queue, 0.0) for step in self.steps)

    def consumed_bytes(self, queue: str) -> float:
        return sum(step.consume.get(queue, 0.0) for step in self.steps)

    def inputs_bytes(self) -> dict[str, float]:
        """What each queue must hold at the start, for the run not to run dry."""
        taken: dict[str, float] = {}
        most: dict[str, float] = {}
        for step in self.steps:
            for queue in step.consume | step.produce:
                net = step.consume.get(queue, 0.0) - step.produce.get(queue, 0.0)
                taken[queue] = taken.get(queue, 0.0) + net
                if taken[queue] > most.get(queue, 0.0):
                    most[queue] = taken[queue]
        return most
