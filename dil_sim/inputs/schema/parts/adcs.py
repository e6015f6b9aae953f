"""Attitude and navigation hardware."""

import math
from typing import Literal

from pydantic import Field

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.parts.base import Powered


class Adcs(Powered):
    """Attitude control (ADCS): an integrated unit, reaction wheels, magnetorquers or a sensor."""

    default_subsystem = "adcs"
    works_while_idle = True
    kind: Literal["adcs"]
    wheels: int | None = Field(
        None,
        ge=0,
        description="The number of reaction wheels. Default: three, if it states their momentum "
        "or torque.",
    )
    momentum_capacity: u.Momentum | None = Field(
        None, gt=0, description="The momentum that the reaction wheels can store in any direction."
    )
    torque: u.Torque | None = Field(
        None, gt=0, description="The torque of the reaction wheels about any axis."
    )
    max_slew_rate: u.AngularRate | None = Field(None, gt=0, description="The maximum slew rate.")
    settling_time: u.Time = Field(
        0.0, description="The settling time, which is added to each slew."
    )
    slew_power: u.Power = Field(0.0, description="Extra power while slewing.")
    dipole: u.Dipole | None = Field(
        None, gt=0, description="The dipole moment of the magnetorquers in any direction."
    )
    torquer_power: u.Power = Field(0.0, description="Extra power while magnetorquers work.")
    magnet: u.Dipole | None = Field(
        None,
        gt=0,
        description="The dipole moment of a permanent magnet, for passive magnetic alignment.",
    )
    sun_exclusion: u.Angle | None = Field(
        None,
        ge=0,
        le=math.pi,
        description="The star tracker's Sun exclusion angle, measured from its `face`.",
    )
    earth_exclusion: u.Angle | None = Field(
        None,
        ge=0,
        le=math.pi,
        description="The exclusion angle between its `face` and the Earth's limb.",
    )

    @property
    def wheel_count(self) -> int:
        has_figures = self.momentum_capacity or self.torque or self.max_slew_rate
        return (3 if has_figures else 0) if self.wheels is None else self.wheels


class Gnss(Powered):
    """A navigation receiver."""

    default_subsystem = "adcs"
    kind: Literal["gnss"]
    position_error: u.ShortLength | None = Field(
        None, description="The position error: one standard deviation on each axis."
    )
