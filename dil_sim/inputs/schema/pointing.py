"""The `pointing` of a mode, a task, a step or a command: a preset's name, or axes and a spin."""

import math
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from dil_sim.declarations.pointing import PRESETS, Alignment, PointingLaw, Vector
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Spec
from dil_sim.inputs.schema.mounting import face_normal
from dil_sim.inputs.schema.parts import Face

Direction = Literal[
    "nadir", "zenith", "sun", "velocity", "orbit_normal", "magnetic_field", "station", "target"
]
_PARALLEL = math.cos(math.radians(0.1))


class SkyDirection(Spec):
    """A direction that is fixed among the stars, in GCRS."""

    ra: u.Angle = Field(description="Right ascension.")
    dec: u.Angle = Field(ge=-math.pi / 2, le=math.pi / 2, description="Declination.")

    @property
    def vector(self) -> Vector:
        across = math.cos(self.dec)
        return across * math.cos(self.ra), across * math.sin(self.ra), math.sin(self.dec)

    def __str__(self) -> str:
        return f"RA {math.degrees(self.ra):g} deg, Dec {math.degrees(self.dec):g} deg"


class AxisPointing(Spec):
    """A body axis, and the direction that it is turned to."""

    model_config = ConfigDict(serialize_by_alias=True)

    axis: Face | Vector = Field(description="A face, or a vector in body axes.")
    toward: Direction | SkyDirection = Field(alias="with", description="Where it points.")

    @model_validator(mode="after")
    def _has_a_direction(self) -> Self:
        if not isinstance(self.axis, str) and not 1e-100 < math.hypot(*self.axis) < 1e100:
            fix = "Give a face, such as +Z, or a vector, such as [0, 1, 1]."
            raise Invalid(f"The axis {list(self.axis)} has no direction.", fix, key="axis")
        return self

    @property
    def unit_axis(self) -> Vector:
        if isinstance(self.axis, str):
            return face_normal(self.axis)
        x, y, z = (each / math.hypot(*self.axis) for each in self.axis)
        return x, y, z

    @property
    def alignment(self) -> Alignment:
        """In the terms of the presets, so that equal attitudes compare as equal."""
        x, y, z = axis = self.unit_axis
        opposite = (0.0 - x, 0.0 - y, 0.0 - z)
        match self.toward:
            case SkyDirection():
                return Alignment(axis, self.toward.vector)
            case "zenith":
                return Alignment(opposite, "nadir")
            case "orbit_normal":
                return Alignment(opposite, "anti_normal")
            case "station" | "target":
                return Alignment(axis, "aim")
            case _:
                return Alignment(axis, self.toward)

    def __str__(self) -> str:
        axis = self.axis if isinstance(self.axis, str) else "({:g} {:g} {:g})".format(*self.axis)
        return f"{axis} on {self.toward}"


class Attitude(Spec):
    """An attitude by axes. Without `constrain` or `spin`, all roll angles are equally likely."""

    align: AxisPointing = Field(
        description="The primary axis, which points exactly in its direction."
    )
    constrain: AxisPointing | None = Field(
        None,
        description="The secondary axis, which points as close to its direction as `align` allows.",
    )
    spin: u.AngularRate | None = Field(
        None,
        le=math.radians(3600),
        description="The spin rate about the primary axis, in the right-handed sense.",
    )

    @model_validator(mode="after")
    def _fixes_one_attitude(self) -> Self:
        self.at_most_one("constrain", "spin")
        if self.constrain is None:
            return self
        both = f"'align' has {self.align} and 'constrain' has {self.constrain}"
        first, second = self.align.alignment, self.constrain.alignment
        if _are_parallel(self.align.unit_axis, self.constrain.unit_axis):
            fix = "Constrain an axis across the aligned one, or remove 'constrain'."
            raise Invalid(f"The two axes are parallel: {both}.", fix, key="constrain")
        if first.direction == second.direction or _are_parallel(first.direction, second.direction):
            fix = "Constrain with another direction, or remove 'constrain'."
            raise Invalid(f"The two directions are parallel: {both}.", fix, key="constrain")
        return self

    @property
    def law(self) -> PointingLaw:
        constrain = self.constrain.alignment if self.constrain else None
        return PointingLaw(str(self), self.align.alignment, constrain, spin_rad_s=self.spin)

    def __str__(self) -> str:
        spin = None if self.spin is None else f"spin {math.degrees(self.spin):g} deg/s"
        return "; ".join(str(each) for each in (self.align, self.constrain, spin) if each)


def _are_parallel(first: Vector | str, second: Vector | str) -> bool:
    if isinstance(first, str) or isinstance(second, str):
        return False
    return abs(sum(a * b for a, b in zip(first, second, strict=True))) > _PARALLEL


def law_of(pointing: str | Attitude) -> PointingLaw:
    """The law that a `pointing` stands for. Its `name` is the text for it."""
    return PRESETS[pointing] if isinstance(pointing, str) else pointing.law


def tracked(pointing: str | Attitude | None) -> str | None:
    """The preset that follows the same thing on the ground, if a `pointing` follows anything."""
    if not isinstance(pointing, Attitude):
        return pointing if pointing and PRESETS[pointing].tracks else None
    towards = [each.toward for each in (pointing.align, pointing.constrain) if each]
    return next((f"track_{each}" for each in towards if each in ("station", "target")), None)


def _tracks_nothing(attitude: Attitude) -> Attitude:
    if preset := tracked(attitude):
        task = "downlink" if preset == "track_station" else "payload"
        message = (
            f"Only a task has a {preset.removeprefix('track_')} to follow, as in '{attitude}'."
        )
        raise Invalid(message, f"Move this 'pointing' to the '{task}' task.")
    return attitude


if TYPE_CHECKING:
    HeldPreset = str
    Pointing = str | Attitude
    TaskPointing = str | Attitude
else:
    HeldPreset = Literal[tuple(name for name, law in PRESETS.items() if not law.tracks)]
    Pointing = HeldPreset | Annotated[Attitude, AfterValidator(_tracks_nothing)]
    TaskPointing = Literal[tuple(PRESETS)] | Attitude
