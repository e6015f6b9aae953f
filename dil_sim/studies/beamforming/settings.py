"""The settings of the beamforming study."""

import math

from pydantic import Field

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Name, Spec
from dil_sim.studies.shared.members import Group


class Useful(Spec):
    """The limits of a useful beam. All of them must hold."""

    gain_loss_max: u.Decibels = Field(
        3.0, gt=0, description="The largest loss, relative to the gain with no errors."
    )
    beam_width_min: u.Angle | None = Field(
        None, gt=0, description="The minimum half-power beamwidth, on the narrowest cut."
    )
    beam_width_max: u.Angle | None = Field(
        None, gt=0, description="The maximum half-power beamwidth, on the widest cut."
    )
    sidelobe_max: u.Decibels | None = Field(
        None, le=0, description="The highest sidelobe level, relative to the peak."
    )
    pointing_error_max: u.Angle | None = Field(
        None, gt=0, description="The maximum RMS pointing error."
    )


class BeamformingSettings(Group):
    """A swarm as one antenna. Each error is one sigma, and independent between members."""

    frequency: u.Frequency = Field(ge=1e3, le=1e12, description="The carrier frequency.")
    aim: Name | None = Field(
        None, description="A target or a ground station. Default: the point below the chief."
    )
    min_elevation: u.Angle = Field(
        math.radians(10),
        ge=0,
        lt=math.pi / 2,
        description="The minimum elevation of the chief, seen from the aim point.",
    )
    position_error: u.ShortLength = Field(
        0.0, description="The error in each member's known position, on each axis."
    )
    baseline_error: u.Fraction = Field(
        0.0, description="A further position error, as a fraction of the distance from the chief."
    )
    phase_error: u.Angle = Field(0.0, ge=0, description="The phase error of each member's carrier.")
    useful: Useful = Field(Useful.model_construct(), description="The limits of a useful beam.")
    samples: int = Field(
        200,
        ge=2,
        le=20_000,
        description="The number of patterns, spread over the time with the aim point in view.",
    )
