"""The settings of the coverage study."""

import math
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from dil_sim.inputs.errors import quoted, suggestion
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Name, Spec
from dil_sim.inputs.schema.ground import Target


def is_point(target: Target) -> bool:
    """Whether it has no area. A beam stands for its first aim point."""
    return not (target.radius or target.polygon)


class Point(Spec):
    """A fixed place."""

    name: Name = Field(description="Unique among points; flights may name it.")
    latitude: u.Latitude = Field(description="Geodetic, north positive.")
    longitude: u.Longitude = Field(description="East positive.")
    altitude: u.SignedLength = Field(
        0.0, gt=-1e3, lt=1e5, description="The altitude above the ellipsoid."
    )


class Waypoint(Spec):
    """A place on a route. A bare name stands for `{name: NAME}`, and a pair for a position."""

    short_forms = (Name, tuple[u.Latitude, u.Longitude])
    name: Name | None = Field(None, description="One of the study's points.")
    latitude: u.Latitude | None = Field(None, description="In place of a point's name.")
    longitude: u.Longitude | None = Field(None, description="In place of a point's name.")

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        if isinstance(value, list | tuple) and len(value) == 2:
            return {"latitude": value[0], "longitude": value[1]}
        return {"name": value} if isinstance(value, str | int) else value

    @model_validator(mode="after")
    def _placed(self) -> Self:
        missing = (self.latitude is None) + (self.longitude is None)
        if missing == 1 or (missing and self.name is None):
            raise Invalid("The waypoint has no position.", "Name a point, or write [LAT, LON].")
        return self


class Flight(Spec):
    """Anything that moves along great circles at a steady speed and height."""

    name: Name = Field(description="Unique among flights.")
    route: tuple[Waypoint, ...] = Field(
        min_length=2, description="The waypoints, from departure to arrival."
    )
    departs: u.Moment = Field(u.Moment(), description="A date, or a time after the start.")
    speed: u.Speed = Field(230.0, gt=0, le=3000, description="The ground speed.")
    altitude: u.Length = Field(10e3, lt=1e5, description="The altitude above the ellipsoid.")


class Uplink(Spec):
    """The link from a target, such as an aircraft, up to a satellite."""

    frequency: u.Frequency = Field(gt=0, description="The carrier frequency.")
    eirp: u.RfPower = Field(gt=0, description="The target's power times its antenna's gain.")
    data_rate: u.DataRate = Field(gt=0, description="The transmitted bit rate.")
    antenna_gain: u.Decibels = Field(
        0.0, description="The satellite's antenna gain, the same in every direction."
    )
    noise_temperature: u.NoiseTemperature = Field(
        290.0, gt=0, description="The receiver's system noise temperature."
    )
    losses: u.Decibels = Field(
        0.0, ge=0, description="The sum of line, polarisation, atmospheric and pointing losses."
    )
    modulation: Literal["bpsk", "qpsk", "ppm", "ook", "fsk"] = Field(
        "ppm", description="The modulation, which sets the bit error rate. ADS-B uses `ppm`."
    )
    required_ebn0: u.Decibels | None = Field(
        None, description="If given, a payload serves a target only while the link has this Eb/N0."
    )


class CoverageSettings(Spec):
    """Coverage of points, regions and flights. With none listed, of the mission's targets."""

    points: tuple[Point, ...] = Field((), description="Places, or files of them.")
    regions: tuple[Target, ...] = Field((), description="Polygons or circles, or files of them.")
    flights: tuple[Flight, ...] = Field((), description="Moving targets.")
    grid_spacing: u.Length | None = Field(
        None,
        ge=100,
        description="The distance between a region's cells. Default: 200 cells to a region.",
    )
    min_elevation: u.Angle = Field(
        0.0,
        ge=math.radians(-10),
        lt=math.radians(90),
        description="The minimum elevation of a satellite, seen from the target.",
    )
    max_off_nadir: u.Angle | None = Field(
        None,
        gt=0,
        le=math.radians(90),
        description="The payload's largest off-nadir angle. Default: the Earth's limb.",
    )
    revisit_limit: u.Time | None = Field(
        None, description="The longest acceptable gap in coverage."
    )
    payload: Name | None = Field(
        None, description="The slot of the payload that must be on. Default: any."
    )
    link: Uplink | None = Field(
        None, description="The radio link from the targets to the satellites."
    )

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        for key in ("points", "regions", "flights"):
            seen: set[str] = set()
            for item in getattr(self, key):
                if item.name in seen:
                    message = f"Two of the {key} are named {quoted(item.name)}."
                    raise Invalid(message, "Rename one.", key)
                seen.add(item.name)
        points = {point.name for point in self.points}
        for flight in self.flights:
            for stop in flight.route:
                if stop.latitude is None and stop.name not in points:
                    raise Invalid(
                        f"Flight {quoted(flight.name)} has the waypoint {quoted(stop.name)}, "
                        "which is not one of the points.",
                        suggestion(stop.name or "", points) if points else "Write [LAT, LON].",
                        "flights",
                    )
        if point := next((each for each in self.regions if is_point(each)), None):
            message = f"Region {quoted(point.name)} is a point."
            raise Invalid(message, "Give it a 'radius', or list it under 'points'.", "regions")
        return self
