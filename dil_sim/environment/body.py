"""A spacecraft's design as the physical models take it: its shape."""

from functools import cached_property

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations.pointing import (
    LOOK_DOWN,
    PRESETS,
    RAM_LAWS,
    Alignment,
    PointingLaw,
    Vector,
    X,
    Y,
    Z,
)
from dil_sim.environment.shape import shape_of
from dil_sim.inputs.schema.parts import Adcs, SolarPanel
from dil_sim.inputs.schema.pointing import Pointing, law_of
from dil_sim.inputs.schema.spacecraft import Spacecraft
from dil_sim.models import mass_properties
from dil_sim.models.attitude import align_and_constrain, rolled, triad
from dil_sim.models.directions import sphere

_DIRECTIONS = 4000


class Body:
    """The areas and inertia of a uniform box with deployed panels; zero if no size is known."""

    def __init__(self, spacecraft: Spacecraft) -> None:
        self.spacecraft, bill = spacecraft, spacecraft.bill_of_materials
        x, y, z = size = spacecraft.size_m or (0.0, 0.0, 0.0)
        self.mass_kg, self.is_coupled = spacecraft.mass_kg, spacecraft.is_coupled
        self.face_area_m2 = np.array([y * z, x * z, x * y])
        self.shape = shape = shape_of(spacecraft) if spacecraft.has_placed_panels else None
        self._centre_m, inertia = np.zeros(3), mass_properties.box_inertia_kg_m2(self.mass_kg, size)
        if shape:
            plates = [
                (spacecraft.slot_mass_kg(s), shape.rectangles[shape.index(s)]) for s in shape.slots
            ]
            box_kg = max(self.mass_kg - sum(mass_kg for mass_kg, _ in plates), 0.0)
            self._centre_m, inertia = mass_properties.with_plates(box_kg, size, plates)
        self.inertia_kg_m2 = np.array(spacecraft.inertia) if spacecraft.inertia else inertia
        loose = [
            np.multiply(bill[slot].direction, part.area_m2 * spacecraft.count(slot))
            for slot, part in spacecraft.parts(SolarPanel).items()
            if (part.deployed or part.tracking_axis) and not bill[slot].is_placed
        ]
        self._areas_m2 = np.vstack([np.diag(self.face_area_m2 * (not shape)), *loose])

    @cached_property
    def mean_area_m2(self) -> float:
        """The area seen, averaged over all directions."""
        placed_m2 = self.shape.mean_area_m2 if self.shape else 0.0
        return placed_m2 + mass_properties.mean_projected_area_m2(self._areas_m2)

    def projected_area_m2(self, direction: Array) -> Array:
        """The area seen from each direction, given in body axes."""
        area_m2 = mass_properties.projected_area_m2(self._areas_m2, direction)
        if self.shape:
            return area_m2 + self.shape.outline(direction.reshape(-1, 3))[:, 0].reshape(
                area_m2.shape
            )
        return area_m2

    def pressure_area(self, direction: Array) -> tuple[Array | float, Array]:
        """For a flow from each direction, the area that it meets and the lever arm of its force."""
        stated_m = np.array(self.spacecraft.center_of_pressure)
        if not self.shape:
            area = self.projected_area_m2(direction) if self.mean_area_m2 else self.drag_area_m2()
            return area, stated_m
        outline = self.shape.outline(direction)
        area_m2 = outline[:, 0] + mass_properties.projected_area_m2(self._areas_m2, direction)
        return area_m2, stated_m + outline[:, 1:] / area_m2[:, None] - self._centre_m

    def as_flown(self, law: PointingLaw) -> PointingLaw:
        """A law with its axes settled, where they depend on this body's areas."""
        if law.ram is None:
            return law
        areas = self.projected_area_m2(np.eye(3))
        return RAM_LAWS[areas.argmin() if law.ram == "least" else areas.argmax()]

    def serves(self, held: PointingLaw, needed: PointingLaw) -> bool:
        """Whether a task that asks for the attitude `needed` can work in the one that is `held`."""
        if held == needed or self.as_flown(needed).align is None:
            return True
        held, needed = self.as_flown(held), self.as_flown(needed)
        if needed.name in PRESETS:
            return held.align == needed.align == LOOK_DOWN
        if needed.rolls and needed.spin_rad_s is None:
            return (held.align, held.aim_itrs_m) == (needed.align, needed.aim_itrs_m)
        return held._replace(name=needed.name) == needed

    def magnet_holds(self, law: PointingLaw) -> bool:
        """Whether a law needs no control, as a permanent magnet holds it."""
        return law.is_passive and any(p.magnet for p in self.spacecraft.parts(Adcs).values())

    def looks_away(self, boresight: Vector, pointing: Pointing) -> bool:
        """Whether a pointing law holds a boresight toward the zenith, where there is no ground."""
        align = self.as_flown(law_of(pointing)).align
        if align is None or align.direction != "nadir":
            return False
        return float(np.dot(boresight, np.array(align.axis))) <= -0.5

    def drag_area_m2(self, pointing: Pointing | None = None) -> float:
        """The area that meets the flow in a pointing law; by default, the default mode's."""
        drag = self.spacecraft.drag
        if pointing is None and drag.area is not None:
            return drag.area
        law = law_of(pointing or self.spacecraft.conops.default_mode.pointing)
        stated = {"least": drag.low_area, "most": drag.high_area, None: None}[law.ram]
        if stated is not None:
            return stated
        law = self.as_flown(law)
        if law.name not in PRESETS:
            return float(self.projected_area_m2(_flow_directions(law)).mean())
        for axis, direction in filter(None, (law.align, law.constrain)):
            if direction == "velocity":
                return float(self.projected_area_m2(np.array(axis)))
        if law.align == LOOK_DOWN:  # it yaws, so the flow comes from all round
            yaw = np.linspace(0, np.pi, 180, endpoint=False)
            level = np.column_stack([np.cos(yaw), np.sin(yaw), np.zeros_like(yaw)])
            return float(self.projected_area_m2(level).mean())
        return self.mean_area_m2


def _flow_directions(law: PointingLaw) -> Array:
    """Where the flow comes from in body axes, evenly in time, on a circular orbit.

    That is exact for a law that is fixed in the orbit's frame. The Sun, a star and the magnetic
    field are taken to lie in every direction of that frame alike, as they drift over a mission.
    """
    assert law.align
    known = {"velocity": X, "anti_normal": Y, "nadir": Z}
    k, anywhere = np.arange(_DIRECTIONS) + 0.5, np.roll(sphere(_DIRECTIONS), 1, axis=1)

    def seen(each: Alignment) -> Array:
        fixed = known.get(each.direction) if isinstance(each.direction, str) else None
        return anywhere if fixed is None else np.broadcast_to(fixed, anywhere.shape)

    first, axis = seen(law.align), np.array([law.align.axis])
    second = law.constrain or law.align
    pose = align_and_constrain(triad(axis, np.array([second.axis])), triad(first, seen(second)))
    if law.rolls or (first is anywhere and second.direction not in known):
        pose = rolled(pose, axis[0], k * 2 * np.pi * 2**0.5)
    return pose[:, :, 0]
