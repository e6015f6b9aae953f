"""Orbits, and the patterns that turn one entry into many satellites."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from dil_sim.inputs.limits import MAX_SATELLITES
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Name, Spec
from dil_sim.inputs.schema.conops import Command, Conops, Fault

_FORM_OF_KEY = {
    "tle": "tle",
    "file": "file",
    "object": "file",
    "position": "state",
    "velocity": "state",
}
"""The form of orbit that a key belongs to. Every other key gives elements."""

_ONE_NEEDED_OF: dict[str, list[tuple[str, ...]]] = {
    "file": [("file",)],
    "state": [("position",), ("velocity",)],
    "elements": [("altitude", "semi_major_axis"), ("inclination", "sun_synchronous")],
}


class Orbit(Spec):
    """An initial orbit, as one of: `tle`; `file`; `position` and `velocity`; or elements."""

    tle: u.Tle | None = Field(
        None, description="A two-line element set (TLE), which is propagated with SGP4."
    )
    file: str | None = Field(None, description="A TLE, OMM, OEM or STK file, beside the mission.")
    object: Name | None = Field(
        None,
        description="The name or catalog number of one object in the file. Default: all objects.",
    )
    position: tuple[u.Coordinate, u.Coordinate, u.Coordinate] | None = Field(
        None, description="The position at the start, in J2000."
    )
    velocity: tuple[u.SignedSpeed, u.SignedSpeed, u.SignedSpeed] | None = Field(
        None, description="The velocity at the start, in J2000."
    )
    altitude: u.Length | None = Field(
        None, description="The semi-major axis minus the equatorial radius."
    )
    semi_major_axis: u.Length | None = Field(
        None, description="The semi-major axis, instead of `altitude`."
    )
    eccentricity: float = Field(
        0.0, ge=0, lt=1, description="The eccentricity. Zero is a circular orbit."
    )
    inclination: u.Angle | None = Field(
        None, ge=0, le=math.pi, description="The inclination to the equator."
    )
    sun_synchronous: bool = Field(
        False, description="Use the Sun-synchronous inclination, instead of `inclination`."
    )
    raan: u.Angle | None = Field(
        None, description="The right ascension of the ascending node (RAAN). Default: 0."
    )
    ltan: u.LocalTime | None = Field(
        None, description="The mean local time of the ascending node (LTAN), instead of `raan`."
    )
    argument_of_perigee: u.Angle = Field(
        0.0, description="The angle from the ascending node to the perigee."
    )
    true_anomaly: u.Angle = Field(
        0.0, description="The angle from the perigee to the satellite, at the start."
    )
    elements: Literal["mean", "osculating"] = Field(
        "mean", description="Mean: J2-averaged, on the equator of date. Osculating: in J2000."
    )

    @model_validator(mode="after")
    def _one_complete_form(self) -> Self:
        forms: dict[str, str] = {}  # the first key that is given of each
        for key, value in self:
            if key in self.model_fields_set and value is not None:
                forms.setdefault(_FORM_OF_KEY.get(key, "elements"), key)
        ways = "'tle', 'file', 'position' with 'velocity', or elements such as 'altitude'"
        if not forms:
            raise Invalid("The orbit is empty.", f"Give one of {ways}.")
        if len(forms) > 1:
            first, second, *_ = forms.values()
            raise Invalid(
                f"The orbit has both '{first}' and '{second}'.", f"Keep one of {ways}.", second
            )
        for rivals in _ONE_NEEDED_OF.get(next(iter(forms)), []):
            if not self.at_most_one(*rivals):
                keys = " or ".join(f"'{key}'" for key in rivals)
                raise Invalid(f"The orbit has no {keys}.", f"Add {keys}.")
        self.at_most_one("raan", "ltan")
        return self


class Walker(Spec):
    """A Walker pattern, whose first satellite has the entry's orbit."""

    satellites: int = Field(ge=1, description="The total number of satellites.")
    planes: int = Field(
        ge=1, description="The number of orbital planes. It must divide `satellites`."
    )
    phasing: int = Field(
        0,
        ge=0,
        description="Walker's F. Each plane leads the previous one by F x 360 deg / `satellites`.",
    )
    pattern: Literal["delta", "star"] = Field(
        "delta", description="The nodes are spread over 360 deg (`delta`) or 180 deg (`star`)."
    )
    spread: u.Angle | None = Field(
        None,
        description="The total spread of the nodes, instead of `pattern`. Planes are `spread` / "
        "`planes` apart.",
    )

    @model_validator(mode="after")
    def _divides(self) -> Self:
        if self.satellites % self.planes:
            fewer = self.satellites - self.satellites % self.planes
            counts = " or ".join(str(count) for count in (fewer, fewer + self.planes) if count)
            raise Invalid(
                f"The Walker pattern's {self.satellites} satellites do not divide into "
                f"{self.planes} planes.",
                f"Use {counts} satellites, or another number of planes.",
                "planes",
            )
        if self.phasing >= self.planes:
            message = f"A phasing of {self.phasing} is too large for {self.planes} planes."
            raise Invalid(message, f"Give 0 to {self.planes - 1}.", "phasing")
        if self.spread is not None and "pattern" in self.model_fields_set:
            raise Invalid("Both 'pattern' and 'spread' are given.", "Keep one.", "spread")
        return self


class Train(Spec):
    """Satellites one behind another on the entry's orbit. The first leads."""

    satellites: int = Field(ge=1, description="The total number of satellites.")
    spacing: u.Spacing = Field(description="The separation of neighbours along the orbit.")


class Offset(Spec):
    """A difference of orbital elements, of the kind that the entry's orbit is given in."""

    semi_major_axis: u.SignedLength = Field(0.0, description="Added to the semi-major axis.")
    eccentricity: float = Field(0.0, gt=-1, lt=1, description="Added to the eccentricity.")
    inclination: u.Angle = Field(0.0, description="Added to the inclination.")
    raan: u.Angle = Field(0.0, description="Added to the RAAN.")
    argument_of_perigee: u.Angle = Field(0.0, description="Added to the argument of perigee.")
    true_anomaly: u.Angle = Field(0.0, description="Added to the true anomaly.")


class Formation(Spec):
    """Satellites near the entry's orbit: `satellites` and `step`, or a list of `offsets`."""

    satellites: int | None = Field(
        None,
        ge=1,
        description="The number of satellites. Each is one `step` from the previous one.",
    )
    step: Offset | None = Field(None, description="From one satellite to the next.")
    first: int = Field(0, description="How many steps the first satellite is from the orbit.")
    offsets: tuple[Offset, ...] = Field((), description="One for each satellite.")

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        stepped = (self.satellites is not None, self.step is not None)
        if any(stepped) if self.offsets else not all(stepped):
            raise Invalid(
                "The formation is not given in exactly one way.",
                "Give 'satellites' and 'step', or else 'offsets'.",
            )
        return self


Pattern = Walker | Train | Formation


class SatelliteEntry(Spec):
    """One satellite, or many that are named NAME-1, NAME-2 and so on."""

    name: Name | None = Field(
        None, description="The satellite's name. Default: the name in the orbit file."
    )
    spacecraft: Name = Field(description="A key of the mission's `spacecraft`.")
    orbit: Orbit = Field(description="The orbit at the start of the run.")
    walker: Walker | None = Field(None, description="Expands this entry to a Walker constellation.")
    train: Train | None = Field(
        None, description="Expands this entry to a string of satellites on one orbit."
    )
    formation: Formation | None = Field(
        None, description="Expands this entry to a formation, by offsets of orbital elements."
    )
    conops: Conops | None = Field(None, description="A ConOps that replaces the spacecraft's.")
    priority: int = Field(
        0, description="The satellite with the lowest number gets a ground antenna first."
    )
    follows: Name | None = Field(
        None,
        description="The leader. This satellite's payload operates only while the leader's does.",
    )
    commands: tuple[Command, ...] = Field((), description="Time-tagged commands.")
    faults: tuple[Fault, ...] = Field((), description="Injected failures.")

    @model_validator(mode="after")
    def _can_be_expanded(self) -> Self:
        pattern = self.at_most_one("walker", "train", "formation")
        if self.name is None and self.orbit.file is None:
            raise Invalid("The satellite has no name.", "Add 'name'.")
        if pattern and self.count > MAX_SATELLITES:
            message = f"{self.count} satellites are more than the limit of {MAX_SATELLITES}."
            raise Invalid(message, "Fly fewer.", pattern)
        return self

    @property
    def pattern(self) -> Pattern | None:
        """The pattern that expands it, if it has one."""
        return self.walker or self.train or self.formation

    @property
    def count(self) -> int:
        """How many satellites each of its orbits expands to."""
        if self.formation and self.formation.offsets:
            return len(self.formation.offsets)
        return (self.pattern.satellites or 1) if self.pattern else 1
