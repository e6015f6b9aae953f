"""What every kind of part states, and the kinds that state little else."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, field_validator

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Many, Name, Spec

Face = Literal["+X", "-X", "+Y", "-Y", "+Z", "-Z"]
Band = Literal["VHF", "UHF", "L", "S", "C", "X", "Ku", "Ka", "Optical"]
FormFactor = Literal["1P", "2P", "3P", "1U", "1.5U", "2U", "3U", "6U", "12U", "16U"]
Maturity = Literal["off_the_shelf", "modified", "new"]
Efficiency = Annotated[u.Fraction, Field(gt=0)]
Size = tuple[u.Dimension, u.Dimension, u.Dimension]


class PowerDraw(Spec):
    """Electrical power by state."""

    short_forms = (u.Power,)
    idle: u.Power = Field(0.0, description="The power while it is switched on but not operating.")
    active: u.Power = Field(description="The power while it operates.")
    peak: u.Power | None = Field(
        None, description="The power of short peaks. It is used only in the peak power budget."
    )


class Part(Spec):
    """A piece of hardware, with the keys that every kind of part may state."""

    default_subsystem: ClassVar[str] = "other"
    in_stack: ClassVar[bool] = True
    working_state: ClassVar[str] = "active"
    works_while_idle: ClassVar[bool] = False

    kind: str
    name: Name | None = Field(None, description="The catalog name; filled in for named parts.")
    description: str = Field("", description="What the part is.")
    manufacturer: str = Field("", description="Who makes it.")
    source: str = Field("", description="Where the values come from.")
    assumed: Many[Name] = Field(
        (), description="The keys whose values are assumed, because no source gives them."
    )
    cost: u.Money | None = Field(
        None, description="The price of one unit. If it is omitted, the price is unknown."
    )
    mass: u.Mass | None = Field(
        None, description="The mass of one unit. If it is omitted, the mass is unknown."
    )
    size: Size | None = Field(None, description="Its dimensions along body X, Y and Z.")
    stack_height: u.Dimension | None = Field(
        None,
        description="Its height in the board stack. Default: its Z size, or none for an external "
        "part.",
    )
    suits: Many[FormFactor] | None = Field(
        None, description="The sizes of spacecraft for which `--vary SLOT=all` tries it."
    )
    power: Any = None
    power_states: dict[Name, u.Power] = Field(
        {},
        description="Its total power in each named state. A step of an activity can select a "
        "state.",
    )
    converter_efficiency: Efficiency | None = Field(
        None, description="The efficiency of the converter that feeds it. Default: that of the EPS."
    )
    rail: Name | None = Field(None, description="The rail of the EPS that feeds it.")
    node: Name | None = Field(None, description="Its thermal node. Default: the interior.")
    operating_temperature: tuple[u.Temperature, u.Temperature] | None = Field(
        None,
        description="Its minimum and maximum operating temperature. They apply unless it is off.",
    )
    maturity: Maturity | None = Field(
        None,
        description="Its design maturity, which selects the contingency on its mass and power.",
    )

    @field_validator("power", mode="before")
    @classmethod
    def _one_value_is_the_working_power(cls, value: Any) -> Any:
        if value is None or isinstance(value, dict | Spec):
            return value
        u.parse_quantity(value, u.Power)
        return {cls.working_state: value}

    @field_validator("operating_temperature")
    @classmethod
    def _lowest_first(cls, limits: tuple[float, float] | None) -> tuple[float, float] | None:
        if limits and limits[0] >= limits[1]:
            raise Invalid("The limits are out of order.", "Write e.g. [-20 degC, 60 degC].")
        return limits

    def working_w(self, state: str) -> float:
        """Its draw in one of its `power_states`, or else its working power."""
        return self.power_states.get(state, self.power.active if self.power else 0.0)

    @property
    def idle_w(self) -> float:
        """Its idle power. One that goes on working, and states none, draws its working power."""
        unknown = self.works_while_idle and "idle" not in self.power.model_fields_set
        return float(self.power.active if unknown else self.power.idle)

    @property
    def height_m(self) -> float | None:
        """Its height in the stack; None if that is not known."""
        if self.stack_height is not None or not self.in_stack:
            return self.stack_height or 0.0
        return self.size[2] if self.size else None


class Powered(Part):
    """A part whose power is given as idle, active and peak."""

    power: PowerDraw | None = Field(
        None, description="The active power, or `{idle, active, peak}`."
    )


class Structure(Powered):
    """A primary structure, or frame. The `size` of the largest is the spacecraft's size."""

    default_subsystem = "structure"
    in_stack = False
    kind: Literal["structure"]


class Obc(Powered):
    """An on-board computer (OBC) or a mass memory."""

    default_subsystem = "obc"
    works_while_idle = True
    kind: Literal["obc"]
    storage: u.DataSize | None = Field(None, gt=0, description="Its data storage capacity.")
    processor: bool = Field(True, description="False for a mass memory that has no processor.")


class Other(Powered):
    """A part of no other kind: harness, fasteners, a thruster's standby load."""

    kind: Literal["other"]
