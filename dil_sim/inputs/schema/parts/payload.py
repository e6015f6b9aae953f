"""Payloads."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Many, Name, Spec
from dil_sim.inputs.schema.parts.base import Efficiency, Powered


class Radar(Spec):
    """A pulsed radar, for the `sounder` study. The day in the life uses the part's `power`."""

    frequency: u.Frequency = Field(gt=0, description="The centre frequency.")
    bandwidth: u.Frequency = Field(
        gt=0, description="The bandwidth of the chirp and of the receiver."
    )
    rf_power: u.RfPower = Field(gt=0, description="The peak RF power, during a pulse.")
    pulse_duration: u.Time = Field(gt=0, description="The duration of one chirp.")
    pulse_rate: u.Frequency = Field(gt=0, description="The pulse repetition frequency.")
    antenna_gain: u.Decibels = Field(0.0, description="Counted on transmit and on receive.")
    noise_figure: u.Decibels = Field(
        0.0, ge=0, description="The receiver's noise figure, at 290 K."
    )
    losses: u.Decibels = Field(0.0, ge=0, description="The total two-way system losses.")
    integrations: int = Field(1, ge=1, le=10**9, description="Echoes that are summed coherently.")
    processing_gain: u.Decibels = Field(
        0.0, description="The gain from synthetic aperture (SAR) and array processing."
    )
    efficiency: Efficiency = Field(
        1.0, description="The amplifier's efficiency: RF power divided by DC power."
    )
    receiver_power: u.Power = Field(0.0, description="Drawn whenever the radar runs.")

    @model_validator(mode="after")
    def _has_time_to_listen(self) -> Self:
        if self.pulse_duration * self.pulse_rate >= 1:
            message = "Each pulse lasts until the next, which leaves no time for the echo."
            raise Invalid(message, "Lower 'pulse_duration' or 'pulse_rate'.", "pulse_duration")
        return self


class Payload(Powered):
    """An instrument. It gathers data while it runs over its targets."""

    default_subsystem = "payload"
    kind: Literal["payload"]
    data_rate: u.DataRate = Field(
        0.0, description="The data rate while it operates, before compression."
    )
    sample_interval: u.Time | None = Field(None, ge=0.01, description="The time between samples.")
    sample_size: u.DataSize | None = Field(
        None,
        gt=0,
        description="The size of one sample. With `sample_interval`, it replaces `data_rate`.",
    )
    bearing_error: u.Angle | None = Field(
        None,
        gt=0,
        le=math.radians(10),
        description="The error of a direction finder: one standard deviation in each angle.",
    )
    antenna_gain: u.Decibels = Field(
        0.0, description="The gain of a receiver's antenna toward a beam's emitter."
    )
    compression_ratio: float = Field(
        1.0, ge=1, description="The raw size divided by the stored size."
    )
    storage: u.DataSize | None = Field(
        None, gt=0, description="Data storage that it adds to the spacecraft's."
    )
    queue: Name | None = Field(None, description="Where its data goes. Default: the last queue.")
    warm_up: u.Time = Field(0.0, description="Time at active power before it gathers data.")
    duty_limit: u.Fraction | None = Field(
        None,
        description="The maximum duty cycle: the fraction of each orbit for which it may operate.",
    )
    targets: Many[Name] | None = Field(
        None,
        description="The targets that it observes. Default: all. With an empty list it operates "
        "everywhere.",
    )
    keep_out: Many[Name] | None = Field(
        None, description="The keep-out regions that apply to it. Default: all."
    )
    lighting: Literal["any", "day", "night"] = Field(
        "any", description="Run only in daylight or at night, on the ground below."
    )
    sun_elevation: u.Angle = Field(
        0.0, description="The Sun's elevation that separates day from night."
    )
    field_of_view: u.Angle | None = Field(
        None,
        gt=0,
        le=2 * math.pi,
        description="The full cone angle about its `face`. The target must be inside this cone.",
    )
    sun_exclusion: u.Angle | None = Field(
        None,
        ge=0,
        le=math.pi,
        description="The payload waits while the Sun is within this angle of its `face`.",
    )
    earth_exclusion: u.Angle | None = Field(
        None,
        ge=0,
        le=math.pi,
        description="The exclusion angle between its `face` and the Earth's limb.",
    )
    ground_resolution: u.ShortLength | None = Field(
        None, description="The ground sample distance from 500 km."
    )
    swath: u.Length | None = Field(None, description="The swath width from 500 km, for reference.")
    radar: Radar | None = Field(None, description="Its radar parameters, if it transmits.")

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if self.sample_size and (self.data_rate or not self.sample_interval):
            raise Invalid(
                "The payload's rate is not given in exactly one way.",
                "Give 'data_rate', or else 'sample_size' and 'sample_interval'.",
                key="sample_size",
            )
        return self

    @property
    def stored_bytes_s(self) -> float:
        """The rate at which it fills storage while it runs."""
        sampled_bytes_s = (self.sample_size or 0.0) / (self.sample_interval or 1.0)
        return (self.data_rate / 8 + sampled_bytes_s) / self.compression_ratio
