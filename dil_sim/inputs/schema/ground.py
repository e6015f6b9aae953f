"""Ground stations, relays and targets."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Many, Name, OneOrMany, Spec
from dil_sim.inputs.schema.beams import Beam
from dil_sim.inputs.schema.parts import Band
from dil_sim.inputs.schema.parts.base import Efficiency
from dil_sim.inputs.schema.parts.comms import Polarized

_USUAL_AVAILABILITY = 0.99
_HEAVIEST_RAIN_M_S = 0.3 / 3600


def _as_rings(value: Any) -> Any:
    """The rings of a polygon, which may be written as its only ring."""
    try:
        return value if isinstance(value[0][0], list | tuple) else [value]
    except (TypeError, LookupError):
        return value


Ring = tuple[tuple[u.Latitude, u.Longitude], ...]


class Outage(Spec):
    """An interval in which a station is unavailable."""

    at: u.Moment = Field(description="A date, or a time after the start.")
    until: u.Moment | None = Field(None, description="When it ends. Default: the end of the run.")


class Equipment(Polarized):
    """A station's antenna, receiver and transmitter on one band."""

    dish: u.ShortLength | None = Field(None, gt=0, description="The diameter of the dish.")
    efficiency: Efficiency = Field(0.55, description="The aperture efficiency of the dish.")
    gain: u.Decibels | None = Field(
        None, description="The antenna gain. Default: computed from the dish."
    )
    noise_temperature: u.NoiseTemperature | None = Field(
        None, gt=0, description="The clear-sky system noise temperature, at the receiver input."
    )
    rf_power: u.RfPower | None = Field(
        None, gt=0, description="The RF power at the transmitter output."
    )
    line_loss: u.Decibels = Field(
        0.0,
        ge=0,
        description="The feed line loss. It is not applied to a stated `g_over_t` or `eirp`.",
    )
    pointing_loss: u.Decibels = Field(
        0.0, ge=0, description="The pointing loss of the station's antenna."
    )

    @property
    def has_gain(self) -> bool:
        return self.gain is not None or self.dish is not None


class Terminal(Spec):
    """The far end of a link."""

    name: Name = Field(description="Unique among stations and relays.")
    source: str = Field("", description="Where the values come from.")
    assumed: Many[Name] = Field(
        (), description="The keys whose values are assumed, because no source gives them."
    )
    bands: Many[Band] | None = Field(
        None, description="Bands of the radios it serves. Default: all."
    )
    antennas: int | None = Field(
        None,
        ge=1,
        description="The number of satellites that it can serve at once. Default: no limit.",
    )
    turnaround: u.Time = Field(
        0.0, description="The time that an antenna needs between two contacts."
    )
    min_contact: u.Time = Field(
        0.0, description="The minimum usable duration of a pass, or of part of a pass."
    )
    outages: tuple[Outage, ...] = Field((), description="Intervals in which it is unavailable.")
    price: u.MoneyPerTime | None = Field(
        None, description="The price of contact time, such as `3 USD/min`."
    )
    g_over_t: dict[Band, u.GainOverTemperature] = Field(
        {}, description="The receiving figure of merit (G/T) on each band."
    )
    eirp: dict[Band, Annotated[u.RfPower, Field(gt=0)]] = Field(
        {},
        description="The effective isotropic radiated power (EIRP) of the uplink on each band, "
        "such as `45 dBW`.",
    )
    equipment: dict[Band, Equipment] = Field(
        {},
        description="The hardware on each band, from which an omitted `g_over_t` or `eirp` is "
        "computed.",
    )
    transmits: bool = Field(True, description="Whether it sends commands.")
    max_data_rate: u.DataRate | None = Field(
        None, gt=0, description="The highest data rate that it can receive."
    )
    session_interval: u.Time | None = Field(
        None, ge=60, description="Divides long passes into contacts that start at this interval."
    )
    session_length: u.Time | None = Field(
        None, gt=0, description="The length of each such contact. Default: the interval."
    )

    @model_validator(mode="after")
    def _sessions_fit(self) -> Self:
        if self.session_length and self.session_length > (self.session_interval or 0.0):
            raise Invalid(
                "'session_length' needs a 'session_interval' at least as long.",
                "Add 'session_interval', or lengthen it.",
                key="session_length",
            )
        return self

    @model_validator(mode="after")
    def _has_antennas(self) -> Self:
        for band, each in self.equipment.items():
            receives = each.noise_temperature and band not in self.g_over_t
            if not each.has_gain and (receives or (each.rf_power and band not in self.eirp)):
                message = f"The equipment on {band} has no antenna."
                raise Invalid(message, "Give it a 'dish' or a 'gain'.", "equipment")
        return self

    def has_g_over_t(self, band: str) -> bool:
        stated = (each.noise_temperature for on, each in self.equipment.items() if on == band)
        return band in self.g_over_t or any(stated)

    def has_eirp(self, band: str) -> bool:
        stated = (each.rf_power for on, each in self.equipment.items() if on == band)
        return band in self.eirp or any(stated)

    def hears(self, band: str) -> bool:
        """Whether it receives on a band."""
        return self.bands is None or band in self.bands


class Station(Terminal):
    """A ground station."""

    latitude: u.Latitude = Field(description="Geodetic, north positive.")
    longitude: u.Longitude = Field(description="East positive.")
    altitude: u.SignedLength = Field(
        0.0, gt=-1e3, lt=1e5, description="The height above the WGS-84 ellipsoid."
    )
    min_elevation: u.Angle = Field(
        0.0,
        ge=math.radians(-10),
        lt=math.radians(90),
        description="The minimum elevation for a contact, at every azimuth.",
    )
    mask: tuple[tuple[u.Angle, u.Angle], ...] = Field(
        (), description="`[azimuth, elevation]` points of the horizon mask, joined linearly."
    )
    availability: u.Fraction | None = Field(
        None,
        ge=0.95,
        le=0.99999,
        description="The fraction of the year for which the link must tolerate the weather. "
        "Default: 99 % with a `rain_rate` or a `rain_height`; otherwise there is no atmospheric "
        "loss.",
    )
    rain_rate: u.RainRate | None = Field(
        None,
        description="The rain rate exceeded for 0.01 % of the year. Default: the median at its "
        "latitude.",
    )
    rain_height: u.Length | None = Field(
        None,
        le=1e4,
        description="The rain height above sea level. Default: the median at its latitude.",
    )

    @field_validator("rain_rate")
    @classmethod
    def _is_rain(cls, rate_m_s: float | None) -> float | None:
        if rate_m_s and rate_m_s > _HEAVIEST_RAIN_M_S:
            raise Invalid("The rain rate is over 300 mm/h.", "Write it as '42 mm/h'.")
        return rate_m_s

    @property
    def weather_outage(self) -> float | None:
        """The fraction of the year for which the atmosphere's loss is exceeded, if it has one."""
        if (self.availability, self.rain_rate, self.rain_height) == (None, None, None):
            return None
        return 1 - (self.availability or _USUAL_AVAILABILITY)


class Relay(Terminal):
    """A relay in space: one geostationary satellite, or a network that is always in view."""

    longitude: u.Longitude | None = Field(
        None, description="The longitude of a geostationary relay."
    )

    @model_validator(mode="after")
    def _has_contacts(self) -> Self:
        if self.longitude is None and self.session_interval is None:
            raise Invalid(
                f"Relay '{self.name}' is always in view, so it needs a schedule.",
                "Add 'session_interval', or the 'longitude' of a geostationary relay.",
            )
        return self


class Target(Spec):
    """A place or region: a circle, a point within an off-nadir angle, a polygon, or a beam."""

    name: Name = Field(description="Unique among targets.")
    latitude: u.Latitude | None = Field(None, description="Of the centre or the point.")
    longitude: u.Longitude | None = Field(None, description="Of the centre or the point.")
    radius: u.Length | None = Field(
        None, gt=0, description="The radius of a circular region, measured along the ground."
    )
    max_off_nadir: u.Angle | None = Field(
        None, gt=0, le=math.radians(90), description="A point is in view within this angle."
    )
    polygon: Annotated[tuple[Ring, ...], OneOrMany(_as_rings)] | None = Field(
        None,
        title="a ring of corners, or several",
        description="`[latitude, longitude]` corners joined by great circles; the smaller side "
        "is inside. A list of such rings makes islands and holes.",
    )
    ring_parts: tuple[int, ...] = Field(
        (), description="A part number for each ring. Parts may overlap. Default: all one part."
    )
    beam: Beam | None = Field(None, description="A spot beam aimed at the point, to fly through.")
    priority: int = Field(
        0,
        description="When payload time is limited, the target with the lowest number is served "
        "first.",
    )
    revisit: u.Time = Field(
        0.0, description="The minimum time between two observations of the target."
    )

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        shapes = [k for k in ("radius", "max_off_nadir", "polygon", "beam") if getattr(self, k)]
        if len(shapes) != 1:
            raise Invalid(
                f"Target '{self.name}' has {len(shapes)} shapes.",
                "Give one of 'radius', 'max_off_nadir', 'polygon' and 'beam'.",
            )
        if not self.polygon and None in (self.latitude, self.longitude):
            raise Invalid(f"Target '{self.name}' has no place.", "Give 'latitude' and 'longitude'.")
        if self.ring_parts and len(self.ring_parts) != len(self.polygon or ()):
            message = f"Target '{self.name}' does not have one of 'ring_parts' for each ring."
            raise Invalid(message, "Give as many numbers as rings.", key="ring_parts")
        if any(len(set(ring)) < 3 for ring in self.polygon or ()):
            raise Invalid(
                f"Target '{self.name}' has a ring of under three corners.",
                "List at least three different corners.",
                key="polygon",
            )
        return self
