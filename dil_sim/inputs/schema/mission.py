"""A mission, as its file states it (`MissionFile`) and resolved for running (`Mission`)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from dil_sim.astro.sgp4_orbit import MeanElements
from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.trajectory import Trajectory
from dil_sim.declarations.pointing import Vector
from dil_sim.errors import Problem
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Many, Name, Spec
from dil_sim.inputs.schema.conditions import Condition, Requirement
from dil_sim.inputs.schema.conops import Command, Fault
from dil_sim.inputs.schema.ground import Relay, Station, Target, Terminal
from dil_sim.inputs.schema.parts import AnyPart
from dil_sim.inputs.schema.review import ReviewSettings
from dil_sim.inputs.schema.satellites import SatelliteEntry
from dil_sim.inputs.schema.spacecraft import Spacecraft


class Weather(Spec):
    """Space weather, as constants or from a CelesTrak file."""

    f107: float | None = Field(
        None,
        ge=50,
        le=400,
        description="The daily 10.7 cm solar flux (F10.7), in solar flux units.",
    )
    f107_average: float | None = Field(
        None, ge=50, le=400, description="The 81-day average of F10.7. Default: `f107`."
    )
    ap: Many[float] | None = Field(
        None, description="The geomagnetic Ap index: one value, or the seven that MSIS takes."
    )
    file: str | None = Field(None, description="CelesTrak's text or CSV, beside the mission.")

    @model_validator(mode="after")
    def _constants_or_file(self) -> Self:
        constants = (self.f107, self.f107_average, self.ap)
        if self.file is not None:
            if any(value is not None for value in constants):
                raise Invalid("Space weather has both a file and constants.", "Keep one.", "file")
        elif self.f107 is None or self.ap is None:
            raise Invalid("Space weather is incomplete.", "Give 'f107' and 'ap', or a 'file'.")
        elif len(self.ap) not in (1, 7) or not all(0 <= ap <= 400 for ap in self.ap):
            raise Invalid(
                f"ap: {list(self.ap)} is not what MSIS takes.",
                "Give one value from 0 to 400, or MSIS's seven (not a day's eight).",
                "ap",
            )
        return self


class ForceModel(Spec):
    """The forces on orbits given by elements or by a state."""

    zonal_degree: int = Field(
        2,
        ge=0,
        le=6,
        description="The highest zonal harmonic: 0 for two-body motion, 2 for J2, up to 6 for J6.",
    )
    drag: bool = Field(True, description="Atmospheric drag.")
    atmosphere: Literal["nrlmsise00", "msis2.1", "exponential"] = Field(
        "nrlmsise00", description="The density model, for both the orbit and the drag torque."
    )
    solar_pressure: bool = Field(False, description="Solar radiation pressure, with eclipses.")
    sun: bool = Field(False, description="The Sun's gravity.")
    moon: bool = Field(False, description="The Moon's gravity.")


class MissionFile(Spec):
    """The top of a mission file, after the loader has put named things inline.

    `ground_stations` may name a network, or hold `{network: NAME, ...}` and `{file: F, ...}`
    items whose other keys apply to each station (`only: [names]` picks some); `targets` and
    `keep_out` take `{file: F, ...}` likewise.
    """

    format: Literal[1] = Field(description="The version of this format.")
    name: Name = Field(description="The mission's name. Default: the name of the file.")
    description: str = Field("", description="Shown in the report.")
    start: u.Instant | None = Field(
        None, description="When the run starts. Default: the epoch of the newest element set."
    )
    duration: u.Span = Field(
        description="The length of the run, as a time or in orbits of the first satellite."
    )
    output_step: u.Time = Field(60.0, ge=0.1, description="The time between rows of the timeline.")
    age: u.Time = Field(
        0.0,
        description="Time in orbit before the run, for array degradation and battery fade. Zero "
        "is beginning of life (BOL).",
    )
    parts: dict[Name, AnyPart] = Field({}, description="Parts that this file defines.")
    spacecraft: dict[Name, Spacecraft] = Field(description="The spacecraft designs, by name.")
    satellites: tuple[SatelliteEntry, ...] = Field(
        min_length=1, description="The satellites. Each has a spacecraft design and an orbit."
    )
    ground_stations: tuple[Station, ...] = Field(
        (), description="Ground stations, station networks, or files of stations."
    )
    relays: tuple[Relay, ...] = Field(
        (), description="Relay satellites, used when no ground station is available."
    )
    booking: Literal["ahead", "on_demand"] = Field(
        "ahead", description="Whether ground antennas are scheduled before the run or during it."
    )
    targets: tuple[Target, ...] = Field(
        (), description="The places over which the payloads operate."
    )
    keep_out: tuple[Target, ...] = Field(
        (), description="The regions over which the payloads must not operate."
    )
    albedo: u.Fraction | None = Field(
        None,
        description="The Earth's albedo. If it is given, reflected sunlight also reaches the "
        "solar panels.",
    )
    space_weather: Weather | None = Field(
        None, description="Solar flux and geomagnetic activity. Default: the bundled table."
    )
    forces: ForceModel = Field(
        ForceModel.model_construct(),
        description="The force model for numerically propagated orbits.",
    )
    requirements: tuple[Requirement, ...] = Field(
        (), description="Conditions on metrics. The run passes only if they hold."
    )
    unstated: Literal["ideal", "typical"] = Field(
        "ideal", description="Whether an omitted loss or limit is ideal or takes a typical value."
    )
    placeholders: tuple[Name, ...] = Field(
        (),
        description="Inputs that do not yet describe the real design. Any entry gives an "
        "unverified finding.",
    )
    waivers: dict[Name, str] = Field(
        {}, description="The design checks to waive, each with its reason."
    )
    review: ReviewSettings = Field(
        ReviewSettings.model_construct(), description="The settings of a design review."
    )
    studies: dict[Name, dict[str, Any] | None] = Field({}, description="Settings of each study.")
    files: dict[str, str | list[str]] = Field(
        {},
        description="Copies of the data files that the mission names. dil-sim writes this key in "
        "a result's mission.yaml.",
    )


@dataclass(frozen=True)
class State:
    """Position and velocity in GCRS at the start of the mission."""

    position_m: Vector
    velocity_m_s: Vector


@dataclass(frozen=True)
class Satellite:
    """One satellite, with its entry's ConOps already put into `spacecraft`."""

    name: str
    spacecraft_name: str
    spacecraft: Spacecraft
    orbit: State | MeanElements | Trajectory
    period_s: float
    priority: int = 0
    follows: str | None = None
    commands: tuple[Command, ...] = ()
    faults: tuple[Fault, ...] = ()
    propagated_as: Spacecraft | None = None  # whose mass and areas move the orbit, if not its own
    designator: str = ""  # the international one, if its orbit file or TLE gives it


class Unstated(NamedTuple):
    """A loss or a limit that is left out, and the typical value that it took, if it took one.

    `owner` is a slot of the spacecraft `design`, or nothing for the spacecraft's own figure. With
    no `design` it is a station. `ideal` says what the gap stands for when it is not filled.
    """

    design: str
    owner: str
    key: str
    ideal: str
    typical: str | None


@dataclass(frozen=True)
class Mission:
    """A checked mission, ready to run.

    `requirements` are bound to metric names and units, and `studies` holds each study's
    validated settings. `document` is the loader's own record, from which it writes
    `mission.yaml` and derives variants; jobs sent to workers leave it out.
    """

    spec: MissionFile
    start: datetime
    duration_s: float
    satellites: tuple[Satellite, ...]
    weather: SpaceWeather
    requirements: tuple[Condition, ...] = ()
    studies: Mapping[str, Spec] = field(default_factory=dict)
    warnings: tuple[Problem, ...] = ()
    unstated: tuple[Unstated, ...] = ()
    document: Any = field(default=None, compare=False, repr=False)

    @property
    def name(self) -> str:
        """The mission's name."""
        return self.spec.name

    @property
    def designs(self) -> list[list[Satellite]]:
        """The satellites, grouped by their spacecraft and their ConOps."""
        groups: dict[tuple[str, int], list[Satellite]] = {}
        for each in self.satellites:
            groups.setdefault((each.spacecraft_name, hash(each.spacecraft.conops)), []).append(each)
        return list(groups.values())

    @property
    def required_metrics(self) -> set[str]:
        """The metrics that the requirements name, of a satellite or of the fleet."""
        return {a.name.removeprefix("fleet.") for each in self.requirements for a in each.atoms()}

    @property
    def mode_names(self) -> list[str]:
        """The name of every mode of any satellite, once."""
        modes = (mode for each in self.satellites for mode in each.spacecraft.conops.modes)
        return list(dict.fromkeys(mode.name for mode in modes))

    @property
    def terminals(self) -> tuple[Terminal, ...]:
        """The ground stations, then the relays."""
        return (*self.spec.ground_stations, *self.spec.relays)
