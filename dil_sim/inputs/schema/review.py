"""The `review` section of a mission, and the rule sets that a design review applies."""

import math
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from dil_sim.inputs.errors import quoted, suggestion
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Many, Name, Spec
from dil_sim.inputs.schema.conditions import Requirement
from dil_sim.inputs.schema.parts.base import FormFactor, Size

Phase = Literal["srr", "pdr", "cdr"]
StandardCase = Literal[
    "nominal", "worst_power", "worst_data", "hot", "cold", "tumbling", "first_day"
]
PHASES: tuple[Phase, ...] = get_args(Phase)
STANDARD_CASES: tuple[StandardCase, ...] = get_args(StandardCase)
FAILURE = "failure_"
"""The start of the name of a case in which one part has failed."""
DESIGN = "design"
"""Stands for a case, where a rule needs no day in the life."""


class OwnCase(Spec):
    """A review case of your own: a standard case with some inputs changed."""

    like: StandardCase = Field(
        "worst_power", description="The standard case whose date, state and rules it takes."
    )
    swap: dict[Name, Name] = Field({}, description="Slots and their parts, as for `--swap`.")
    set: dict[str, Any] = Field({}, description="Paths and their values, as for `--set`.")


class ReviewSettings(Spec):
    """The settings of `dil-sim review`. No other command reads them."""

    life: u.Time | None = Field(
        None,
        gt=0,
        description="The mission life, from launch. Default: `studies.lifetime.operations`, or "
        "else `age` plus one year.",
    )
    node_tolerance: u.Angle | None = Field(
        None,
        ge=0,
        le=math.pi,
        description="How far the ascending node may be from the stated one, to either side. "
        "Default: the drift of a Sun-synchronous orbit with a stated node, or else any node.",
    )
    window: u.Time | None = Field(
        None,
        ge=3600,
        description="The length of each worst case. Default: one day, or the longest period of "
        "an activity, up to seven days.",
    )
    safe_mode: Name | None = Field(
        None,
        description="The mode of the `tumbling` case. Default: one with `safe` in its name, or "
        "else one that is entered on `fault`, or else on a low battery.",
    )
    cases: dict[Name, OwnCase] = Field({}, description="Further cases, by name.")
    skip: Many[Name] = Field((), description="The cases to switch off.")
    waivers: dict[Name, Annotated[str, Field(min_length=1)]] = Field(
        {}, description="The reason for waiving each rule of the rule set."
    )

    @model_validator(mode="after")
    def _names_are_free(self) -> Self:
        for name in self.cases:
            is_standard = name.lower().split("-")[0] in STANDARD_CASES or name == DESIGN
            if is_standard or name.lower().startswith(FAILURE):
                message = f"{quoted(name)} is the name of a standard case."
                raise Invalid(message, "Give your case another name.", "cases")
        known = [*STANDARD_CASES[1:], *self.cases]
        for name in self.skip:
            if name not in known and not name.startswith(FAILURE):
                message = f"{quoted(name)} is not a case that can be switched off."
                raise Invalid(message, suggestion(name, known), "skip")
        return self


class Rule(Spec):
    """A limit that a design review applies, with its source."""

    require: dict[Phase, Requirement] = Field(
        min_length=1, description="A requirement, or one for each phase in which the rule applies."
    )
    cases: Many[StandardCase] = Field(
        (), description="Where it is judged. The first must measure it. Default: by its metric."
    )
    source: str = Field(min_length=1, description="The document that sets the limit.")
    evidence: Literal["read", "second_hand", "assumed"] = Field(
        "read", description="Whether the source's own text was seen, or only accounts of it."
    )

    @field_validator("require", mode="before")
    @classmethod
    def _one_text_serves_every_phase(cls, value: Any) -> Any:
        return dict.fromkeys(PHASES, value) if isinstance(value, str) else value


class SizeLimits(Spec):
    """What a dispenser allows a spacecraft of one standard size."""

    mass: u.Mass = Field(gt=0, description="The maximum mass.")
    center_of_gravity: Size = Field(
        description="Its largest offset along the shortest, the middle and the longest side."
    )


class RuleSet(Spec):
    """The rules of a design review."""

    name: Name = Field(description="Default: the file's name.")
    description: str = Field("", description="Shown in the pack.")
    sizes: dict[FormFactor, SizeLimits] = Field({}, description="The limits of each size.")
    rules: dict[Name, Rule] = Field(min_length=1, description="The rules, by name.")
