"""The settings of the lifetime study."""

from pydantic import Field, field_validator

from dil_sim.astro.constants import DAY_S, YEAR_S
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Spec
from dil_sim.inputs.schema.pointing import HeldPreset

LONGEST_HORIZON_S = 1000 * YEAR_S


class LifetimeSettings(Spec):
    """Orbit decay and disposal."""

    pointing: HeldPreset | None = Field(
        None,
        description=(
            "The attitude that sets the projected area. Default: `drag.area`, or the default "
            "mode's attitude."
        ),
    )
    operations: u.Time | None = Field(
        None, description="The mission's length. Disposal counts from its end, or from the start."
    )
    pointing_after: HeldPreset | None = Field(
        None, description="The attitude once `operations` end, such as `tumble`."
    )
    min_lifetime: u.Time | None = Field(
        None, description="The shortest acceptable lifetime. Default: `operations`."
    )
    disposal_limit: u.Time | None = Field(
        None,
        description=(
            "The disposal limit that applies. The 5-year and 25-year limits are always shown."
        ),
    )
    horizon: u.Time = Field(100 * YEAR_S, description="How far ahead to look.")

    @field_validator("horizon")
    @classmethod
    def _within_reach(cls, horizon_s: float) -> float:
        if not DAY_S <= horizon_s <= LONGEST_HORIZON_S:
            raise Invalid(
                f"A horizon of {horizon_s / YEAR_S:.4g} yr is outside the limit of 1 d to "
                f"{LONGEST_HORIZON_S / YEAR_S:g} yr.",
                "Give one such as '100 yr'.",
            )
        return horizon_s
