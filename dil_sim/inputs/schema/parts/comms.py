"""Radios and antennas."""

import math
from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, field_validator, model_validator

from dil_sim.inputs.errors import nearest, quoted
from dil_sim.inputs.formats.located import LocatedDict
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Spec
from dil_sim.inputs.schema.parts.base import Band, Part, Powered
from dil_sim.models.waveforms import DVB_S2, FRAMINGS, MODULATIONS, slower_steps
from dil_sim.wording import prefixed

# fmt: off
# The letter bands of IEEE Std 521, widened to what satellite operators call by each letter.
BANDS_HZ = {
    "VHF": (30e6, 300e6), "UHF": (225e6, 1e9), "L": (0.95e9, 2e9), "S": (1.7e9, 4e9),
    "C": (3.4e9, 8e9), "X": (7e9, 12e9), "Ku": (10.7e9, 18e9), "Ka": (17e9, 40e9),
}
# fmt: on
Shape = Literal["dipole", "turnstile"]


def _spelled(name: object) -> str:
    return "".join(str(name).lower().replace("_", " ").replace("-", " ").split())


def _modulation(value: Any) -> str:
    known = {_spelled(name): name for name in MODULATIONS}
    if _spelled(value) in known:
        return known[_spelled(value)]
    meant = nearest(str(value), list(MODULATIONS))
    fix = f"Did you mean '{meant}'? " * bool(meant) + (
        "Write FSK, GMSK, BPSK, QPSK or DVB-S2, with any code after it, as 'QPSK CC+RS' or "
        "'DVB-S2 8PSK 3/4'. For another, give 'required_ebn0'."
    )
    raise Invalid(f"The modulation {quoted(value)} is unknown.", fix)


def _check_band(frequency_hz: float | None, band: str, key: str) -> None:
    low_hz, high_hz = BANDS_HZ.get(band, (0.0, math.inf))
    if frequency_hz and not low_hz <= frequency_hz <= high_hz:
        bands = [name for name, (low, high) in BANDS_HZ.items() if low <= frequency_hz <= high]
        raise Invalid(
            f"The frequency {prefixed(frequency_hz, 'Hz')} is outside {band} band, which is "
            f"{prefixed(low_hz, 'Hz')} to {prefixed(high_hz, 'Hz')}.",
            "Correct the frequency" + (f", or write 'band: {bands[0]}'." if bands else "."),
            key,
        )


class RadioPower(Spec):
    """A radio's electrical power by state."""

    short_forms = (u.Power,)
    idle: u.Power = Field(0.0, description="Listening or waiting.")
    transmit: u.Power = Field(description="Transmitting.")
    peak: u.Power | None = Field(
        None, description="The power of short peaks. It is used only in the peak power budget."
    )

    @property
    def active(self) -> float:
        return self.transmit


class LinkRate(Spec):
    """One step of a radio's table of rates."""

    data_rate: u.DataRate = Field(gt=0, description="The data rate, including protocol overhead.")
    required_ebn0: u.Decibels | None = Field(None, description="Default: the radio's.")


class Waveform(Spec):
    """The signal of one direction of a link, and its fixed losses."""

    frequency: u.Frequency | None = Field(
        None, gt=0, description="The carrier frequency. It must be within the band."
    )
    modulation: Annotated[str, BeforeValidator(_modulation)] | None = Field(
        None,
        description="The modulation and coding, such as `GMSK`, `QPSK CC+RS` or `DVB-S2 8PSK 3/4`.",
    )
    required_ebn0: u.Decibels | None = Field(
        None,
        description="The Eb/N0 needed for the intended bit error rate. Default: that of the "
        "modulation.",
    )
    rates: tuple[LinkRate, ...] = Field(
        (), description="Lower data rates to use when the link does not close at `data_rate`."
    )
    adaptive: bool | None = Field(
        None,
        description="Whether `rates` are derived from the modulation. Default: only for plain "
        "`DVB-S2`.",
    )
    framing: Literal["AX.25", "CCSDS"] | None = Field(
        None, description="The link protocol, which supplies a default `overhead`."
    )
    overhead: u.Fraction = Field(0.0, lt=1, description="Fraction of the rate lost to protocol.")
    line_loss: u.Decibels = Field(
        0.0, ge=0, description="The line loss between the radio and its antenna."
    )
    implementation_loss: u.Decibels = Field(
        0.0, ge=0, description="The implementation loss of the demodulator."
    )
    losses: u.Decibels = Field(0.0, ge=0, description="All losses that no other key accounts for.")
    required_margin: u.Decibels = Field(
        0.0, description="The minimum link margin at which the link closes."
    )

    @property
    def ebn0_db(self) -> float | None:
        """The required Eb/N0, stated or named."""
        named_db = MODULATIONS.get(self.modulation or "")
        return named_db if self.required_ebn0 is None else self.required_ebn0

    @property
    def data_fraction(self) -> float:
        """The fraction of the rate that is left for data."""
        is_named = self.framing and "overhead" not in self.model_fields_set
        return 1 - (FRAMINGS[str(self.framing)] if is_named else self.overhead)

    @property
    def itemises_losses(self) -> bool:
        """Whether `losses` is only a remainder, and not the sum of every loss."""
        return not self.model_fields_set.isdisjoint(("line_loss", "implementation_loss"))

    def ladder(self, top_bit_s: float) -> dict[float, float]:
        """The required Eb/N0 of each rate."""
        top_db = self.ebn0_db or 0.0
        steps = {top_bit_s: top_db}
        adapts = self.modulation == DVB_S2 if self.adaptive is None else self.adaptive
        if adapts and not self.rates:
            steps |= {top_bit_s * part: top_db + db for part, db in slower_steps(self.modulation)}
        for step in self.rates:
            steps[step.data_rate] = top_db if step.required_ebn0 is None else step.required_ebn0
        return steps


class Uplink(Waveform):
    """What a radio receives. Its budget applies at each station with an EIRP on its band."""

    band: Band | None = Field(None, description="Default: the radio's.")
    data_rate: u.DataRate | None = Field(None, gt=0, description="Default: the radio's.")
    noise_temperature: u.NoiseTemperature | None = Field(
        None, gt=0, description="The system noise temperature, at the receiver input."
    )
    daily_volume: u.DataSize | None = Field(
        None, gt=0, description="The amount of data to uplink each day."
    )


class Radio(Waveform, Part):
    """A transmitter, receiver or transceiver.

    With `rf_power`, `frequency`, and `modulation` or `required_ebn0`, its downlink has a budget,
    which applies at every station that has a G/T on its band.
    """

    default_subsystem = "radio"
    working_state = "transmit"
    kind: Literal["radio"]
    power: RadioPower | None = Field(
        None, description="One value while transmitting, or `{idle, transmit, peak}`."
    )
    band: Band = Field(description="Its frequency band. Only stations with this band serve it.")
    data_rate: u.DataRate = Field(
        gt=0, description="The highest data rate, including protocol overhead."
    )
    transmitter: bool = Field(
        True,
        description="False for a radio that only receives. Its single `power` value is then the "
        "receive power.",
    )
    receiver: bool | None = Field(None, description="Whether it can receive commands.")
    duplex: Literal["full", "half"] = Field(
        "full",
        description="A half-duplex radio cannot transmit while it receives the `daily_volume`.",
    )
    uplink: Uplink | None = Field(
        None, description="The uplink's parameters. If they are omitted, the uplink always closes."
    )
    acquisition_time: u.Time = Field(
        0.0, description="The time for which it transmits before data flows."
    )
    beacon_duty: u.Fraction = Field(
        0.0, description="The duty cycle of its beacon, as a fraction of its idle time."
    )
    rf_power: u.RfPower | None = Field(
        None, gt=0, description="The RF power at the transmitter output."
    )
    antenna_gain: u.Decibels | None = Field(
        None, description="Default: that of the antenna part on its band, or 0 dBi."
    )

    @model_validator(mode="before")
    @classmethod
    def _a_receiver_has_one_power(cls, data: Any) -> Any:
        if not (isinstance(data, dict) and data.get("transmitter") is False and data.get("power")):
            return data
        power = data["power"] if isinstance(data["power"], dict) else {"idle": data["power"]}
        one = power.get("idle", power.get("transmit"))
        changed = {"power": {**power, "idle": one, "transmit": one}}
        return data.updated(changed) if isinstance(data, LocatedDict) else data | changed

    @model_validator(mode="after")
    def _is_a_radio(self) -> Self:
        _check_band(self.frequency, self.band, "frequency")
        if self.uplink and self.has_uplink:
            _check_band(self.uplink.frequency, self.uplink_band, "uplink")
        if not self.transmitter and self.receiver is False:
            message = "The radio neither transmits nor receives."
            raise Invalid(message, "Set 'receiver: true'.", "transmitter")
        return self

    @property
    def uplink_band(self) -> Band:
        return (self.uplink and self.uplink.band) or self.band

    @property
    def has_uplink(self) -> bool:
        """Whether it receives, and says how."""
        return self.uplink is not None and self.receiver is not False


class Polarized(Spec):
    """An antenna's polarisation."""

    polarization: Literal["RHCP", "LHCP", "linear"] | None = Field(
        None,
        description="The polarisation. Default: linear for a dipole; otherwise circular, with the "
        "same sense as the other end.",
    )
    axial_ratio: u.Decibels = Field(
        0.0, ge=0, description="The axial ratio of circular polarisation."
    )


class Antenna(Polarized, Powered):
    """An antenna. It serves the radios on its band, and points along its slot's `face`."""

    default_subsystem = "radio"
    in_stack = False
    kind: Literal["antenna"]
    band: Band | None = Field(None, description="The band it serves.")
    gain: u.Decibels | None = Field(None, description="The peak gain.")
    beamwidth: u.Angle | None = Field(
        None,
        gt=0,
        le=2 * math.pi,
        description="The full half-power beamwidth. Default: estimated from the gain.",
    )
    pattern: tuple[tuple[u.Angle, u.Decibels], ...] | None = Field(
        None, description="`[angle off boresight, gain]` points from 0 to 180 deg, linear in dB."
    )
    shape: Shape | None = Field(
        None, description="A dipole's wire, or a turnstile's normal, is along the `face`."
    )
    pointing_error: u.Angle = Field(
        0.0,
        ge=0,
        le=math.pi,
        description="The pointing error. The lowest gain within this angle is used.",
    )

    @field_validator("pattern", mode="before")
    @classmethod
    def _is_a_table(cls, value: Any) -> Any:
        if isinstance(value, str):
            shape = nearest(value.lower(), get_args(Shape)) or "dipole"
            fix = f"List [angle, gain] points, or write 'shape: {shape}'."
            raise Invalid(f"The pattern {quoted(value)} is not a table.", fix)
        return value

    @model_validator(mode="after")
    def _has_a_pattern(self) -> Self:
        angles_deg = [round(math.degrees(angle), 9) for angle, _ in self.pattern or ()]
        for before, after in pairwise(angles_deg):
            if after <= before:
                message = f"The pattern's angle {after:g} deg comes after {before:g} deg."
                raise Invalid(message, "List the angles in rising order, each once.", "pattern")
        if self.pattern is not None and (angles_deg[:1], angles_deg[-1:]) != ([0], [180]):
            fix = "Start it at 0 deg and end it at 180 deg, with the gain behind the antenna."
            raise Invalid("The pattern does not run from 0 to 180 deg.", fix, "pattern")
        if self.beamwidth and self.gain is None and not (self.pattern or self.shape):
            raise Invalid("The antenna has a 'beamwidth' but no 'gain'.", "Add it.", "beamwidth")
        return self
