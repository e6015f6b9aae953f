"""The settings of the sounder study."""

from typing import Self

from pydantic import Field, model_validator

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Name, Spec


class SounderSettings(Spec):
    """What a radar looks at. The radar itself is the `radar` of a payload part."""

    satellite: Name | None = Field(
        None, description="The satellite. Default: the first that has a radar."
    )
    payload: Name | None = Field(None, description="The radar's slot. Default: the first radar.")
    range: u.Length | None = Field(
        None, gt=0, description="The range. Default: the mean altitude over the payload's targets."
    )
    depth: u.ShortLength = Field(0.0, description="The depth of the bed below the ice surface.")
    attenuation: u.Attenuation = Field(0.0, description="The one-way attenuation in the ice.")
    cross_section: u.Area | None = Field(None, gt=0, description="The bed's radar cross section.")
    plate_side: u.ShortLength | None = Field(
        None,
        gt=0,
        description=(
            "The side of a flat square that represents the bed, in place of `cross_section`."
        ),
    )

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if (self.cross_section is None) == (self.plate_side is None):
            raise Invalid(
                "The sounder needs exactly one of 'cross_section' and 'plate_side'.",
                "Write, for example, 'plate_side: 500 m'.",
            )
        return self
