"""A spacecraft: its bill of materials, its body, its data queues and its ConOps."""

import math
from typing import Literal, Self, TypeVar, cast

from pydantic import Field, model_validator

from dil_sim.declarations.pointing import Vector
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.activities import Step
from dil_sim.inputs.schema.base import Invalid, Many, Name, Spec
from dil_sim.inputs.schema.conops import Conops
from dil_sim.inputs.schema.mounting import Hinge, Placement, face_normal
from dil_sim.inputs.schema.parts import (
    AnyPart,
    Band,
    EnergyStore,
    Eps,
    Face,
    Part,
    Payload,
    Radio,
    Rail,
    Size,
    SolarPanel,
    Structure,
)
from dil_sim.inputs.schema.thermal import BATTERY, INTERIOR, Thermal

MOUNTING_KEYS = ("count", "face", "normal", "hinge", "rectangle", "position")
"""The keys of a slot that are its own, and not its part's."""

P = TypeVar("P", bound=Part)


class Slot(Spec):
    """A line of the bill of materials.

    In a file it is a part's name, an inline part, or `{part: NAME, ...}` with these keys and
    any field of the part. The loader folds all three into this form.
    """

    part: AnyPart = Field(description="The part, with the slot's overrides applied.")
    count: int = Field(1, ge=0, le=10_000, description="The number of identical units.")
    face: Face | None = Field(
        None,
        description="The direction of a panel's cells, or the boresight of a payload, antenna or "
        "star tracker (default +Z).",
    )
    normal: Vector | None = Field(None, description="A direction in body axes, instead of `face`.")
    hinge: Hinge | None = Field(
        None, description="The hinge of a deployable panel, instead of `face`."
    )
    rectangle: Placement | None = Field(
        None, description="The position and size of a panel that has no hinge."
    )
    position: tuple[u.SignedLength, u.SignedLength, u.SignedLength] | None = Field(
        None,
        description="Its centre of mass, from the centre of the body, for the mass properties of "
        "a review. Default: on its `face`, or by its order in the stack.",
    )

    @model_validator(mode="after")
    def _mounted(self) -> Self:
        if self.face and self.normal:
            raise Invalid("The slot has both 'face' and 'normal'.", "Keep one.", key="normal")
        if self.normal and not 0 < math.hypot(*self.normal) < math.inf:
            raise Invalid(
                f"'normal' {list(self.normal)} has no direction.",
                "Write e.g. [0, 1, -1].",
                "normal",
            )
        self._check_placing()
        if isinstance(self.part, SolarPanel):
            if not (self.face or self.normal or self.hinge):
                raise Invalid("The panel faces nowhere.", "Write '{part: NAME, face: -Z}'.")
            axis = self.part.tracking_axis
            if axis and abs(self.direction["XYZ".index(axis[1])]) > 1e-9:
                raise Invalid(
                    f"The panel's face is not at right angles to its 'tracking_axis' {axis}.",
                    "Choose a face across the axis, such as face -Z with axis +Y.",
                )
        return self

    def _check_placing(self) -> None:
        if self.is_placed and not isinstance(self.part, SolarPanel):
            raise Invalid("Only a solar panel has a 'hinge' or a 'rectangle'.", "Remove it.")
        if self.is_placed and self.position:
            message = "The panel's 'hinge' or 'rectangle' already says where it is."
            raise Invalid(message, "Remove 'position'.", key="position")
        if self.hinge and (self.face or self.normal or self.rectangle):
            message = "The hinge already says where the panel is and which way it faces."
            raise Invalid(message, "Remove 'face', 'normal' and 'rectangle'.", key="hinge")
        if self.rectangle and (self.face or self.normal):
            along = self.rectangle.along_vector
            if abs(sum(a * b for a, b in zip(along, self.direction, strict=True))) >= (
                1e-6 * math.hypot(*along)
            ):
                message = "'along' is not at right angles to the way the panel faces."
                raise Invalid(message, "Give a direction in the panel's plane.", key="rectangle")

    @property
    def is_placed(self) -> bool:
        """Whether it stands out from the body in a known place, and so casts a shadow."""
        return bool(self.hinge or self.rectangle)

    @property
    def is_on_body(self) -> bool:
        """Whether it is a panel that lies on a face."""
        return isinstance(self.part, SolarPanel) and not (self.is_placed or self.part.is_deployable)

    @property
    def leaves(self) -> int:
        return self.count * self.hinge.leaves if self.hinge else self.count

    @property
    def direction(self) -> Vector:
        """The unit vector, in body axes, along which the part faces."""
        if self.hinge:
            return self.hinge.cell_normal
        x, y, z = self.normal or face_normal(self.face or "+Z")
        length = math.hypot(x, y, z)
        return x / length, y / length, z / length


class Drag(Spec):
    """The areas and the coefficient that set atmospheric drag."""

    area: u.Area | None = Field(
        None, description="The drag area. Default: the projected area in the default attitude."
    )
    coefficient: float = Field(2.2, gt=0, lt=10, description="The drag coefficient.")
    low_area: u.Area | None = Field(
        None, description="The drag area in the `low_drag` attitude. Default: from the size."
    )
    high_area: u.Area | None = Field(
        None, description="The drag area in the `high_drag` attitude. Default: from the size."
    )


class Queue(Spec):
    """A class of stored data. All queues share the storage."""

    name: Name = Field(description="The name by which payloads and housekeeping refer to it.")
    priority: int = Field(
        0, description="The queue with the lowest number is sent first and discarded last."
    )
    bands: Many[Band] | None = Field(None, description="Bands that may carry it. Default: all.")
    drop: Literal["newest", "oldest"] = Field(
        "newest", description="Which data is discarded when storage is full."
    )


class Housekeeping(Spec):
    """Housekeeping telemetry, which the bus produces at all times."""

    data_rate: u.DataRate = Field(description="The constant rate at which it is produced.")
    queue: Name | None = Field(
        None, description="The queue that stores it. Default: the first queue."
    )


class Contingency(Spec):
    """The fractions added to the mass and power of parts that state a `maturity`.

    The defaults are ESA's, from "Margin philosophy for science assessment studies".
    """

    off_the_shelf: u.Fraction = Field(0.05, description="For a part that is used without change.")
    modified: u.Fraction = Field(0.10, description="For a part that needs small changes.")
    new: u.Fraction = Field(0.20, description="For a new design.")


class Initial(Spec):
    """The state at the start of the run."""

    battery_soc: u.Fraction = Field(1.0, description="The battery's state of charge.")
    body_rate: u.AngularRate = Field(
        0.0, description="The tip-off rate: the angular rate after deployment."
    )


class Spacecraft(Spec):
    """A design that one or many satellites share."""

    description: str = Field("", description="Free text that describes it.")
    bill_of_materials: dict[Name, Slot] = Field(
        description="The hardware: the name of each slot, and the part in it."
    )
    conops: Conops = Field(
        description="The concept of operations (ConOps): a table of modes, or the name of one."
    )
    mass: u.Mass | None = Field(
        None, gt=0, description="The total mass. Default: the sum of the parts."
    )
    size: Size | None = Field(
        None, description="The body's dimensions along X, Y and Z. Default: those of the structure."
    )
    inertia: tuple[u.Inertia, u.Inertia, u.Inertia] | None = Field(
        None,
        description="The principal moments of inertia about X, Y and Z. Default: those of a "
        "uniform box.",
    )
    drag: Drag = Field(Drag.model_construct(), description="Its drag areas and coefficient.")
    reflectivity: float = Field(
        1.3, ge=0, le=2, description="The solar radiation pressure coefficient."
    )
    center_of_pressure: tuple[u.Offset, u.Offset, u.Offset] = Field(
        (0.0, 0.0, 0.0),
        description="The offset of the centre of pressure, for drag and solar radiation torques. "
        "Placed panels add their own offset.",
    )
    record_attitude: bool = Field(False, description="Adds quaternions to the timeline.")
    residual_dipole: tuple[u.Dipole, u.Dipole, u.Dipole] = Field(
        (0.0, 0.0, 0.0), description="The spacecraft's residual magnetic dipole, in body axes."
    )
    recovery_soc: u.Fraction = Field(
        0.1, gt=0, description="The state of charge at which the loads restart after a brown-out."
    )
    contingency: Contingency = Field(
        Contingency.model_construct(),
        description="The mass and power contingency for each `maturity`.",
    )
    initial: Initial = Field(Initial.model_construct(), description="The state at the start.")
    thermal: Thermal | None = Field(None, description="Switches the thermal model on.")
    queues: tuple[Queue, ...] = Field(
        (Queue.model_construct(name="data"),),
        min_length=1,
        description="The classes of stored data, each with a priority.",
    )
    housekeeping: Housekeeping | None = Field(
        None, description="Housekeeping telemetry, which is produced at all times."
    )

    def parts(self, kind: type[P]) -> dict[str, P]:
        """The fitted parts of one kind, by slot name."""
        slots = self.bill_of_materials.items()
        # `isinstance` is slow to refuse a pydantic model, as it asks the abstract base classes.
        found = {name: s.part for name, s in slots if kind in type(s.part).__mro__ and s.count}
        return cast(dict[str, P], found)

    def count(self, slot: str) -> int:
        """How many of a slot's part are fitted."""
        return self.bill_of_materials[slot].count

    @property
    def all_queues(self) -> list[Queue]:
        """With those that need no entry: any that a step consumes, and with no `queues`, any."""
        steps = [step for activity in self.conops.activities for step in activity.steps]
        names = [name for step in steps for name in step.consume]
        if "queues" not in self.model_fields_set:
            names += [name for step in steps for name in step.produce]
        listed = {queue.name: queue for queue in self.queues}
        last = max(queue.priority for queue in self.queues)
        added = {n: Queue.model_construct(name=n, priority=last) for n in names if n not in listed}
        return [*self.queues, *added.values()]

    @property
    def on_board_queues(self) -> frozenset[str]:
        """Those that are never sent: a step consumes them, and they name no `bands`."""
        used = {name for a in self.conops.activities for step in a.steps for name in step.consume}
        return frozenset(used - {queue.name for queue in self.queues if queue.bands})

    def step_power_w(self, step: Step) -> float:
        """A step's own draw on the bus, with the loss of its rail if it names one."""
        return step.power / (self.rail_efficiency(self.rails[step.rail]) if step.rail else 1.0)

    def growth(self, part: Part) -> float:
        """The factor by which contingency raises a part's mass and power."""
        return 1.0 + (getattr(self.contingency, part.maturity) if part.maturity else 0.0)

    def slot_mass_kg(self, slot: str) -> float:
        """The known mass of a slot's parts, with their contingency."""
        fitted = self.bill_of_materials[slot]
        return (fitted.part.mass or 0.0) * fitted.count * self.growth(fitted.part)

    def bus_factor(self, slot: str) -> float:
        """Bus power for each watt on a part's datasheet: contingency and converter loss."""
        return self.growth(self.bill_of_materials[slot].part) / self.feed_efficiency(slot)

    @property
    def steady_load_w(self) -> float:
        """The parts' draw on the bus in the default mode, with radios and payloads idle."""
        load_w, states = 0.0, self.conops.default_mode.parts
        for slot, part in self.parts(Part).items():
            if part.power and (state := states.get(slot, "on")) != "off":
                works = state == "on" and not isinstance(part, Radio | Payload)
                own_w = part.power.active if works else part.idle_w
                load_w += own_w * self.count(slot) * self.bus_factor(slot)
        return load_w

    def feed_efficiency(self, slot: str) -> float:
        """From the bus to a part. Its own converter replaces the EPS's, or follows its rail."""
        part = self.bill_of_materials[slot].part
        if part.rail and part.rail in self.rails:
            return self.rail_efficiency(self.rails[part.rail]) * (part.converter_efficiency or 1.0)
        return part.converter_efficiency or self.rail_efficiency(None)

    def rail_efficiency(self, rail: Rail | None) -> float:
        """That of a rail, or else of the EPS's converters."""
        shared = filter(None, (eps.converter_efficiency for eps in self.parts(Eps).values()))
        return (rail and rail.efficiency) or min(shared, default=1.0)

    def node_of(self, slot: str) -> str:
        """The thermal node that a part is at. A panel's has the name of its slot."""
        part = self.bill_of_materials[slot].part
        if not self.has_network:
            return INTERIOR
        if isinstance(part, SolarPanel):
            return slot
        return part.node or (BATTERY if part.kind == "battery" else INTERIOR)

    def cells_node(self, slot: str) -> str:
        """The thermal node of a battery's cells, which an EPS keeps apart from its own board."""
        is_built_in = self.bill_of_materials[slot].part.kind == "eps"
        return BATTERY if is_built_in and self.has_network else self.node_of(slot)

    @property
    def rails(self) -> dict[str, Rail]:
        return {rail.name: rail for eps in self.parts(Eps).values() for rail in eps.rails}

    @property
    def batteries(self) -> dict[str, EnergyStore]:
        return {slot: part for slot, part in self.parts(EnergyStore).items() if part.capacity}

    @property
    def regulator(self) -> Eps | None:
        """The EPS that does not track the panels' peak power, if there is one."""
        return next((eps for eps in self.parts(Eps).values() if eps.regulator != "mppt"), None)

    @property
    def has_placed_panels(self) -> bool:
        return any(slot.count and slot.is_placed for slot in self.bill_of_materials.values())

    @property
    def has_network(self) -> bool:
        return self.thermal is not None and self.thermal.model == "network"

    @property
    def has_voltage(self) -> bool:
        return any(each.chemistry or each.cell_voltage_curve for each in self.batteries.values())

    @property
    def is_coupled(self) -> bool:
        """Whether its battery and its temperatures must be advanced together, step by step."""
        return self.has_network or self.has_voltage or self.regulator is not None

    @property
    def size_m(self) -> Vector | None:
        """The stated size, or else that of the largest frame."""
        frames = [frame.size for frame in self.parts(Structure).values() if frame.size]
        return self.size or max(frames, key=math.prod, default=None)

    @property
    def mass_kg(self) -> float:
        """The stated mass, or else the known masses of the parts with their contingency."""
        return self.mass or sum(map(self.slot_mass_kg, self.bill_of_materials))
