"""Field types that read datasheet text and hold SI floats."""

import math
import re
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Any, ClassVar, Self, get_args

from pydantic import BeforeValidator, GetCoreSchemaHandler, GetJsonSchemaHandler, WithJsonSchema
from pydantic_core import core_schema

from dil_sim.inputs.errors import Invalid, quoted
from dil_sim.inputs.formats.dates import parse_instant
from dil_sim.inputs.formats.quantities import Kind, clean

_STARTS_WITH_A_NUMBER = r"^\s*(US ?\$|\$|USD|[NSEW])?\s*[-+\u2212]?[0-9.,]"


@dataclass(frozen=True)
class _Reads:
    """Pydantic metadata: a float field that is written as a quantity of this kind."""

    kind: Kind

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return core_schema.no_info_before_validator_function(self.kind.parse, handler(source))

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> Any:
        types = "string" if self.kind.bare_unit is None else ["string", "number"]
        return _text(self.kind.name, self.kind.example) | {
            "type": types,
            "pattern": _STARTS_WITH_A_NUMBER,
        }


def _text(title: str, *examples: str) -> dict[str, Any]:
    """The JSON Schema of a field that is written as text."""
    return {"title": title, "type": "string", "examples": list(examples)}


def _reads(name: str, unit: str, example: str, **rules: Any) -> _Reads:
    return _Reads(Kind(name, unit, example, **rules))


def _degrees(name: str, example: str, low: int, high: int, sides: str) -> _Reads:
    bounds, text = (math.radians(low), math.radians(high)), f"{low} to {high} deg"
    return _reads(
        name,
        "rad",
        example,
        signed=True,
        bare_unit="deg",
        bounds=bounds,
        bounds_text=text,
        hemispheres=sides,
    )


Mass = Annotated[float, _reads("a mass", "kg", "90 g")]
Length = Annotated[float, _reads("a length", "m", "500 km")]
SignedLength = Annotated[float, _reads("a length", "m", "30 m", signed=True)]
# These differ from the two above only in the example that editors and messages show.
ShortLength = Annotated[float, _reads("a length", "m", "3 m")]
Dimension = Annotated[float, _reads("a length", "m", "100 mm")]
Offset = Annotated[float, _reads("a length", "m", "10 mm", signed=True)]
Coordinate = Annotated[float, _reads("a length", "m", "6900 km", signed=True)]
Area = Annotated[float, _reads("an area", "m2", "0.03 m2")]
Time = Annotated[float, _reads("a time", "s", "10 min")]
Speed = Annotated[float, _reads("a speed", "m/s", "250 m/s")]
SignedSpeed = Annotated[float, _reads("a speed", "m/s", "7.6 km/s", signed=True)]
RainRate = Annotated[float, _reads("a rain rate", "m/s", "42 mm/h")]
Acceleration = Annotated[float, _reads("an acceleration", "m/s2", "0.1 m/s2")]
Angle = Annotated[float, _reads("an angle", "rad", "10 deg", signed=True)]
AngularRate = Annotated[float, _reads("an angular rate", "rad/s", "2 deg/s")]
Latitude = Annotated[float, _degrees("a latitude", "-52.93 deg", -90, 90, "NS")]
Longitude = Annotated[float, _degrees("a longitude", "-70.85 deg", -180, 360, "EW")]
Power = Annotated[float, _reads("a power", "W", "2.5 W")]
Energy = Annotated[float, _reads("an energy", "J", "40 Wh")]
Voltage = Annotated[float, _reads("a voltage", "V", "7.4 V")]
Current = Annotated[float, _reads("a current", "A", "2 A")]
Charge = Annotated[float, _reads("a charge", "Ah", "2.6 Ah")]
Resistance = Annotated[float, _reads("a resistance", "ohm", "50 mohm")]
Conductance = Annotated[float, _reads("a thermal conductance", "W/K", "0.5 W/K")]
DataSize = Annotated[float, _reads("an amount of data", "B", "4 GB")]
DataRate = Annotated[float, _reads("a data rate", "bit/s", "9.6 kbit/s")]
Momentum = Annotated[float, _reads("an angular momentum", "Nms", "15 mNms")]
Torque = Annotated[float, _reads("a torque", "Nm", "4 mNm")]
Inertia = Annotated[float, _reads("a moment of inertia", "kg m2", "0.04 kg m2")]
Dipole = Annotated[float, _reads("a magnetic dipole", "A m2", "0.2 A m2", signed=True)]
Frequency = Annotated[float, _reads("a frequency", "Hz", "437 MHz")]
Temperature = Annotated[
    float,
    _reads("a temperature", "K", "20 degC", bounds=(0, math.inf), bounds_text="more than 0 K"),
]
NoiseTemperature = Annotated[
    float,
    _reads("a temperature", "K", "150 K", bounds=(0, math.inf), bounds_text="more than 0 K"),
]
HeatFlux = Annotated[float, _reads("a heat flux", "W/m2", "237 W/m2")]
HeatCapacity = Annotated[float, _reads("a heat capacity", "J/K", "3600 J/K")]
Fraction = Annotated[
    float,
    _reads(
        "a fraction",
        "",
        "95 %",
        bare_unit="",
        bounds=(0, 1),
        bounds_text="0 % to 100 % with the % sign, or a bare number from 0 to 1",
    ),
]
Decibels = Annotated[float, _reads("a level in decibels", "dB", "3 dB", signed=True)]
GainOverTemperature = Annotated[float, _reads("a G/T", "dB/K", "12 dB/K", signed=True)]
Attenuation = Annotated[float, _reads("a loss per distance", "dB/m", "9 dB/km")]
RfPower = Annotated[float, _reads("an RF power", "W", "33 dBm", decibels=True)]
PerKelvin = Annotated[float, _reads("a change per degree", "/K", "-0.25 %/K", signed=True)]
FractionPerYear = Annotated[
    float,
    _reads("a fraction per year", "/yr", "2 %/yr", bounds=(0, 1), bounds_text="0 to 100 %/yr"),
]
Money = Annotated[float, _reads("a price in US dollars", "USD", "4500 USD")]
MoneyPerTime = Annotated[float, _reads("a price per time", "USD/s", "3 USD/min")]

_TIME = Kind("a time", "s", "3 d")
_ORBITS = Kind("a number of orbits", "orbit", "150 orbits")


def kind_of(quantity_type: Any) -> Kind:
    """The rules behind one of this module's float types."""
    return get_args(quantity_type)[1].kind


def parse_quantity(text: Any, quantity_type: Any) -> float:
    """The SI value of a text, as one of this module's float types. Raises Invalid.

    `parse_quantity("40 Wh", Energy)` is 144000.0.
    """
    return kind_of(quantity_type).parse(text)


def _local_time_h(value: Any) -> float:
    clock = re.fullmatch(r"(\d\d?):([0-5]\d)(?::([0-5]\d))? ?([ap]m)?", clean(str(value)).lower())
    if clock:
        hours = int(clock[1])
        if clock[4] and hours <= 12:
            hours = hours % 12 + (12 if clock[4] == "pm" else 0)
        time_h = hours + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    else:
        time_h = Kind("a local time", "h", "10.5 h").parse(value)
    if time_h > 24:
        raise Invalid(f"{quoted(value)} is not a time of day.", "Write one such as '10:30'.")
    return time_h


_DATE = "2026-02-01T12:00:00Z"
LocalTime = Annotated[
    float, BeforeValidator(_local_time_h), WithJsonSchema(_text("a time of day", "10:30"))
]
Instant = Annotated[
    datetime, BeforeValidator(parse_instant), WithJsonSchema(_text("a date", _DATE))
]


def _two_lines(value: Any) -> Any:
    """The lines of a TLE, which may be pasted as one block and have a name above them."""
    lines = value.strip().splitlines() if isinstance(value, str) else value
    return lines[1:] if isinstance(lines, list) and len(lines) == 3 else lines


_TLE = {
    "title": "two lines, as a list or a block of text",
    "type": ["array", "string"],
    "items": {"type": "string"},
    "minItems": 2,
    "maxItems": 3,
}
Tle = Annotated[tuple[str, str], BeforeValidator(_two_lines), WithJsonSchema(_TLE)]


class _FromText(ABC):
    """A field type that is written as text, which `parse` reads and `json_schema` describes."""

    json_schema: ClassVar[dict[str, Any]]

    @classmethod
    @abstractmethod
    def parse(cls, value: Any) -> Self:
        """The value that a text stands for. Raises Invalid."""

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return core_schema.no_info_plain_validator_function(
            lambda value: value if isinstance(value, cls) else cls.parse(value),
            serialization=core_schema.to_string_ser_schema(),
        )

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> Any:
        return dict(cls.json_schema)


@dataclass(frozen=True)
class Span(_FromText):
    """A length of time, given as a time or as a number of orbits."""

    json_schema = _text("a time or a number of orbits", "3 d", "150 orbits")

    time_s: float = 0.0
    orbits: float = 0.0

    def seconds(self, period_s: float) -> float:
        """Its length, for an orbit of this period."""
        return self.time_s + (self.orbits * period_s if self.orbits else 0.0)

    def __str__(self) -> str:
        return f"{self.orbits:g} orbits" if self.orbits else f"{self.time_s:g} s"

    @classmethod
    def parse(cls, value: Any) -> Self:
        if isinstance(value, str) and "orbit" in value.lower():
            return cls(orbits=_ORBITS.parse(value))
        return cls(time_s=_TIME.parse(value))


@dataclass(frozen=True)
class Moment(_FromText):
    """A point in a run, given as a date or as a time after the start."""

    json_schema = _text("a time after the start, or a date", "6 h", _DATE)

    date: datetime | None = None
    after_s: float = 0.0

    def seconds(self, start: datetime) -> float:
        """Seconds from `start`; negative for a date before it."""
        return self.after_s if self.date is None else (self.date - start).total_seconds()

    def __str__(self) -> str:
        return f"{self.after_s:g} s" if self.date is None else self.date.isoformat()

    @classmethod
    def parse(cls, value: Any) -> Self:
        is_time = re.fullmatch(r"[+-]?[\d., ]*\d([eE][+-]?\d+)? ?[A-Za-z]*", clean(str(value)))
        if is_time and str(value).count(".") < 2:
            return cls(after_s=_TIME.parse(value))
        return cls(date=parse_instant(value))


@dataclass(frozen=True)
class Spacing(_FromText):
    """A separation along an orbit, given as a distance, a time or an angle."""

    json_schema = _text("a distance, a time or an angle", "100 km", "30 s", "5 deg")

    distance_m: float = 0.0
    time_s: float = 0.0
    angle_rad: float = 0.0

    def radians(self, radius_m: float, period_s: float) -> float:
        """The angle that it spans, on an orbit of this radius and period."""
        return self.angle_rad + self.distance_m / radius_m + math.tau * self.time_s / period_s

    @classmethod
    def parse(cls, value: Any) -> Self:
        for field, unit in (("distance_m", "m"), ("time_s", "s"), ("angle_rad", "rad")):
            with suppress(Invalid):
                return cls(**{field: Kind("a spacing", unit, "1 km").parse(value)})
        message = f"{quoted(value)} is not a distance, a time or an angle, of zero or more."
        raise Invalid(message, "Write one such as '100 km', '30 s' or '5 deg'.")
