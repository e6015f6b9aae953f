"""The settings of the emitter study."""

import math
from typing import Annotated, Any

from pydantic import Field

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Many, Name, Spec

BearingError = Annotated[u.Angle, Field(ge=1e-8, le=math.radians(10))]
PositionError = Annotated[u.Length, Field(ge=1, le=1e7)]
VelocityError = Annotated[u.Speed, Field(le=500)]


class Setup(Spec):
    """Which bearings are used, and what is known beforehand."""

    beams: Many[Name] | None = Field(
        None, description="The beams whose bearings are used. Default: all of the emitter's."
    )
    bearing_error: BearingError | None = Field(
        None, description="The error of a bearing. Default: the payload's."
    )
    initial_position_error: PositionError = Field(
        1e6, description="The RMS error of the initial estimate."
    )
    initial_velocity_error: VelocityError = Field(
        100.0, description="The RMS error of the initial estimate."
    )
    geostationary: bool = Field(
        False, description="Assume that the emitter is at rest, at the geostationary radius."
    )
    process_noise: u.Acceleration = Field(
        0.0,
        le=10,
        description="The process noise that the Kalman filter assumes. The true emitter has none.",
    )


class Case(Setup):
    """A variant of the study. What it leaves out is as in the study's own settings."""

    name: Name = Field(description="Shown in the report.")
    fused: bool = Field(False, description="Use every pass of every satellite, not the longest.")


class EmitterSettings(Setup):
    """One emitter, located from the longest pass, from all passes, and in each of `cases`."""

    emitter: Name | None = Field(
        None, description="The emitter to locate. Default: that of the first beam."
    )
    goal: u.ShortLength = Field(1000.0, gt=0, description="The position error to be reached.")
    trials: int = Field(200, ge=20, le=5000, description="The number of Monte Carlo trials.")
    seed: int = Field(0, ge=0, description="The random seed of the errors.")
    cases: tuple[Case, ...] = Field((), description="Further variants.")

    def all_cases(self) -> list[Case]:
        """One pass, all passes, then the user's own."""
        shared: dict[str, Any] = {key: getattr(self, key) for key in Setup.model_fields}
        standard = [
            Case.model_construct(name="One pass", fused=False, **shared),
            Case.model_construct(name="All passes", fused=True, **shared),
        ]
        return standard + [
            case.model_copy(
                update={k: v for k, v in shared.items() if k not in case.model_fields_set}
            )
            for case in self.cases
        ]
