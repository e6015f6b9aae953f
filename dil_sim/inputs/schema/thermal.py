"""The `thermal` section: one node, or a network made from the spacecraft's shape."""

from typing import Any, ClassVar, Literal, Self, get_args

from pydantic import Field, model_validator

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Name, Spec
from dil_sim.inputs.schema.parts import Face

FACES: tuple[Face, ...] = get_args(Face)
INTERIOR, BATTERY = "interior", "battery"
CoatingName = Literal[
    "white_paint", "black_paint", "black_anodised", "clear_anodised", "bare_aluminium",
    "silvered_teflon", "polyimide", "circuit_board",
]  # fmt: skip


class Coating(Spec):
    """An outer surface, by the name of its coating or by its optical properties."""

    short_forms: ClassVar[tuple[Any, ...]] = (CoatingName,)
    coating: CoatingName | None = Field(
        None, description="A named coating, which supplies default absorptivity and emissivity."
    )
    absorptivity: u.Fraction | None = Field(None, description="Solar absorptivity.")
    emissivity: u.Fraction | None = Field(None, gt=0, description="Infrared emissivity.")

    @model_validator(mode="before")
    @classmethod
    def _a_name_is_the_coating(cls, value: Any) -> Any:
        return {"coating": value} if isinstance(value, str) else value


class Node(Coating):
    """An additional thermal node, or new values for the built-in node of the same name."""

    short_forms = ()
    name: Name = Field(description="The name by which parts, links and heaters refer to it.")
    heat_capacity: u.HeatCapacity | None = Field(
        None,
        ge=0.1,
        description="Its heat capacity, which is subtracted from the interior's. Required for a "
        "new node.",
    )
    initial_temperature: u.Temperature | None = Field(
        None, gt=0, description="The temperature at the start. Default: that of the other nodes."
    )
    face: Face | None = Field(None, description="With `area`, it is a radiator on this face.")
    area: u.Area | None = Field(
        None, gt=0, description="The area of that face that the radiator occupies."
    )

    @model_validator(mode="after")
    def _radiates_from_somewhere(self) -> Self:
        has_finish = self.coating or self.absorptivity is not None or self.emissivity
        if (self.face or self.area or has_finish) and not (self.face and self.area):
            message = "A node's outer surface needs both a 'face' and an 'area'."
            raise Invalid(message, "Give both. For a whole face, set its coating under 'faces'.")
        return self


class Link(Spec):
    """A thermal coupling between two nodes, in addition to any built-in coupling."""

    between: tuple[Name, Name] = Field(description="The two nodes.")
    conductance: u.Conductance = Field(0.0, description="The conductive coupling.")
    radiative_area: u.Area = Field(
        0.0, description="The radiative coupling: area times view factor times emissivities."
    )

    @model_validator(mode="after")
    def _carries_heat(self) -> Self:
        if self.between[0] == self.between[1]:
            raise Invalid("The link joins a node to itself.", "Name two nodes.", key="between")
        if not (self.conductance or self.radiative_area):
            raise Invalid("The link carries no heat.", "Give 'conductance' or 'radiative_area'.")
        return self


class Heater(Spec):
    """A heater with a thermostat, fed straight from the battery."""

    name: Name = Field(description="Its name in the power budget.")
    node: Name = Field(description="The node that it heats.")
    power: u.Power = Field(gt=0, description="Its power while it is on.")
    heater_on: u.Temperature = Field(description="The heater switches on below this temperature.")
    heater_off: u.Temperature = Field(description="The heater switches off above this temperature.")
    sensor: Name | None = Field(
        None, description="The node that the thermostat measures. Default: the heated node."
    )

    @model_validator(mode="after")
    def _has_a_dead_band(self) -> Self:
        _check_dead_band(self)
        return self


NETWORK_FIGURES = (
    *("face_conductance", "interior_conductance", "panel_conductance", "hinge_conductance"),
    *("battery_conductance", "interior_emissivity", "shell_mass_fraction"),
)


class Thermal(Spec):
    """The thermal model: one lumped node, or a network of faces, panels, interior and battery."""

    model: Literal["single_node", "network"] = Field(
        "single_node", description="A single thermal node, or a network of nodes."
    )
    absorptivity: u.Fraction | None = Field(
        None,
        description="Solar absorptivity. For a single node, subtract what the cells convert. In a "
        "network, it applies to bare surfaces.",
    )
    emissivity: u.Fraction | None = Field(None, gt=0, description="Infrared emissivity.")
    heat_capacity: u.HeatCapacity | None = Field(
        None,
        gt=0,
        description="Of the whole spacecraft. Default: its mass times 900 J/kg/K, as for "
        "aluminium.",
    )
    initial_temperature: u.Temperature = Field(
        293.15, gt=0, description="The temperature at the start of the run."
    )
    albedo: u.Fraction | None = Field(
        None,
        description="The Earth's albedo, for heating only. Default: the mission's, or else 30 %.",
    )
    earth_infrared: u.HeatFlux | None = Field(
        None, le=1000, description="The Earth's outgoing infrared flux. Default: 237 W/m2."
    )
    heater_on: u.Temperature = Field(
        273.15, description="The battery heater switches on below this temperature."
    )
    heater_off: u.Temperature = Field(
        278.15, description="The heater switches off above this temperature."
    )
    heaters: tuple[Heater, ...] = Field(
        (), max_length=50, description="Heaters other than the battery's."
    )
    faces: dict[Face, Coating] = Field(
        {}, description="The coating on the part of each face that no panel covers."
    )
    nodes: tuple[Node, ...] = Field((), max_length=200, description="Additional thermal nodes.")
    links: tuple[Link, ...] = Field((), description="Additional thermal couplings between nodes.")
    face_conductance: u.Conductance | None = Field(None, description="Between neighbouring faces.")
    interior_conductance: u.Conductance | None = Field(
        None, description="From the interior to all six faces together, shared by area."
    )
    panel_conductance: u.Conductance | None = Field(
        None, description="From each body panel to its face."
    )
    hinge_conductance: u.Conductance | None = Field(
        None, description="From each deployable panel to its face."
    )
    battery_conductance: u.Conductance | None = Field(
        None, description="From the battery to the interior."
    )
    interior_emissivity: u.Fraction | None = Field(
        None, description="The effective emissivity between the faces and the interior."
    )
    shell_mass_fraction: u.Fraction | None = Field(
        None,
        gt=0,
        lt=1,
        description="The fraction of the mass that is in the six faces, not counting panels and "
        "battery.",
    )

    @model_validator(mode="after")
    def _suits_its_model(self) -> Self:
        _check_dead_band(self)
        if self.model == "network":
            return self
        for key in ("faces", "nodes", "links", *NETWORK_FIGURES):
            if key in self.model_fields_set:
                raise Invalid(f"'{key}' is for a network.", "Add 'model: network'.", key=key)
        for key in ("absorptivity", "emissivity"):
            if getattr(self, key) is None:
                fix = f"Add '{key}', or 'model: network', which has typical values."
                raise Invalid(f"The single node needs its '{key}'.", fix)
        return self


def _check_dead_band(thermostat: Heater | Thermal) -> None:
    if thermostat.heater_off <= thermostat.heater_on:
        raise Invalid(
            "'heater_off' is not above 'heater_on', so the heater would switch without end.",
            "Set 'heater_off' a few degrees higher.",
            key="heater_on",
        )
