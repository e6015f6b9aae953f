"""The settings of the phasing study."""

import math
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from dil_sim.astro.constants import DAY_S, YEAR_S
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Spec

LONGEST_DEADLINE_S = 10 * YEAR_S
_HOLD_S = 90 * DAY_S


class PlaneChange(Spec):
    """A plane that is turned about the pole, by a wait at another altitude."""

    angle: u.Angle = Field(
        gt=0, description="The required change of RAAN, relative to the first plane."
    )
    altitude_difference: u.SignedLength | None = Field(
        None, description="The altitude of the drift orbit, minus the initial altitude."
    )
    time: u.Time | None = Field(
        None,
        gt=0,
        description=(
            "The time in the drift orbit, in place of `altitude_difference`. Default: the deadline."
        ),
    )

    @model_validator(mode="after")
    def _one_given(self) -> Self:
        self.at_most_one("altitude_difference", "time")
        return self


class PhasingSettings(Spec):
    """Spreading the satellites of each plane evenly, by differential drag."""

    deadline: u.Time = Field(
        180 * DAY_S, description="The time allowed for phasing, from the start."
    )
    satellites: int | None = Field(
        None, ge=2, le=500, description="Plan for this many copies of the first, released together."
    )
    coast: Literal["low_drag", "normal"] = Field(
        "low_drag",
        description="The attitude when not in high drag: minimum drag, or that of the ConOps.",
    )
    tolerance: u.Angle = Field(
        math.radians(3), gt=0, description="How near its slot each satellite must end."
    )
    fly: bool = Field(
        False, description="Verify the plan by propagating it. `dil-sim phase` does by default."
    )
    planes: tuple[PlaneChange, ...] = Field(
        (), description="Planes to spread by precession. Default: the mission's own."
    )

    @field_validator("deadline")
    @classmethod
    def _within_reach(cls, time_s: float) -> float:
        if not DAY_S <= time_s <= LONGEST_DEADLINE_S:
            raise Invalid(
                f"{time_s / DAY_S:.4g} d is outside the limit of 1 d to "
                f"{LONGEST_DEADLINE_S / YEAR_S:g} yr.",
                "Give a time in that range, and check its unit.",
            )
        return time_s

    @property
    def coast_pointing(self) -> str | None:
        return "low_drag" if self.coast == "low_drag" else None

    @property
    def stopped_drift_rad_s(self) -> float:
        """The drift that counts as stopped: it takes 90 days to use up the tolerance."""
        return self.tolerance / _HOLD_S
