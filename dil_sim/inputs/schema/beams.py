"""Spot beams, and the satellites that emit them."""

import math
from typing import Self

from pydantic import Field, model_validator

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Name, Spec
from dil_sim.models.link_budget import beam_width_rad


class Emitter(Spec):
    """The satellite that sends a beam. Beams that give the same name share one emitter."""

    name: Name | None = Field(None, description="Default: its longitude or catalogue number.")
    longitude: u.Longitude | None = Field(None, description="Of an ideal geostationary satellite.")
    tle: u.Tle | None = Field(
        None,
        description="Its two-line element set, instead of `longitude`. It is propagated with SGP4.",
    )

    @model_validator(mode="after")
    def _placed_one_way(self) -> Self:
        if (self.longitude is None) == (self.tle is None):
            raise Invalid(
                "The emitter is not placed in exactly one way.", "Give 'longitude' or 'tle'."
            )
        return self

    @property
    def label(self) -> str:
        """Its name, or else its catalog number or its longitude."""
        if self.name or self.tle:
            return self.name or (self.tle or [""])[0].strip()[2:7]
        east_deg = math.remainder(math.degrees(self.longitude or 0.0), 360)
        return f"{abs(east_deg):g} {'W' if east_deg < 0 else 'E'}"


class Move(Spec):
    """A new aim point. The beam jumps there, or follows a ship that sails there at `speed`."""

    at: u.Moment | None = Field(
        None, description="When the move starts. Default: when the previous move ends."
    )
    latitude: u.Latitude = Field(description="Of the new aim point.")
    longitude: u.Longitude = Field(description="Of the new aim point.")
    speed: u.Speed | None = Field(
        None, gt=0, le=1e4, description="The speed of the aim point along the great circle."
    )

    @model_validator(mode="after")
    def _a_jump_has_a_time(self) -> Self:
        if self.at is None and self.speed is None:
            raise Invalid("The jump has no time.", "Give 'at', or a 'speed' to sail there.")
        return self


class Beam(Spec):
    """A circular cone from an emitter to the target's point. Its edge is at half power."""

    emitter: Emitter = Field(description="The satellite that transmits the beam.")
    width: u.Angle | None = Field(
        None, gt=0, le=math.radians(90), description="The full half-power beamwidth."
    )
    dish: u.ShortLength | None = Field(
        None, gt=0, description="The diameter of the transmitting dish, instead of `width`."
    )
    frequency: u.Frequency | None = Field(
        None, gt=0, description="The carrier frequency. Required with `dish` or `rf_power`."
    )
    rf_power: u.RfPower | None = Field(None, gt=0, description="The RF power into the dish.")
    at: u.Moment | None = Field(
        None, description="When the beam is switched on. Default: the start of the run."
    )
    until: u.Moment | None = Field(
        None, description="When the beam is switched off. Default: never."
    )
    moves: tuple[Move, ...] = Field((), description="Changes of aim, in order of time.")

    @model_validator(mode="after")
    def _sized_one_way(self) -> Self:
        if (self.width is None) == (self.dish is None):
            raise Invalid(
                "The beam's width is not given in exactly one way.",
                "Give 'width', or else 'dish' and 'frequency'.",
            )
        for key in ("dish", "rf_power"):
            if getattr(self, key) and not self.frequency:
                raise Invalid(f"The beam's '{key}' needs a frequency.", "Add 'frequency'.", key)
        if self.width_rad > math.radians(90):
            raise Invalid(
                f"This dish and frequency give a width of {math.degrees(self.width_rad):.3g} deg.",
                "Check their units: a beam is at most 90 deg wide.",
                "dish",
            )
        return self

    @property
    def width_rad(self) -> float:
        """The full half-power width, as stated or from the dish and the frequency."""
        return self.width or float(beam_width_rad(self.dish or 0.0, self.frequency or 0.0))
