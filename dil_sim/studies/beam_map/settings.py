"""The settings of the beam-map study."""

from typing import Annotated

from pydantic import Field

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Spec

_Offset = Annotated[u.SignedLength, Field(ge=-1e7, le=1e7)]


class EmitterError(Spec):
    """Where the ground takes an emitter to be, minus where it is."""

    east: _Offset = Field(0.0, description="The error along the geostationary belt.")
    north: _Offset = Field(0.0, description="The error normal to the equatorial plane.")
    up: _Offset = Field(0.0, description="The radial error, positive away from the Earth.")


class BeamMapSettings(Spec):
    """A map of every beam among the targets from the samples that reached the ground."""

    emitter_error: EmitterError = Field(
        EmitterError.model_construct(),
        description="The position error of each emitter that is not estimated.",
    )
    use_estimate: bool = Field(
        False,
        description=(
            "Use the emitter position that one trial of the emitter study estimates from all "
            "passes."
        ),
    )
    tolerance: u.Fraction = Field(
        0.1,
        gt=0,
        description="A beam is mapped once its centre is known to this fraction of its width.",
    )
    seed: int = Field(0, ge=0, description="The random seed of the GNSS errors.")
