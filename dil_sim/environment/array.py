"""A design's solar array as the model takes it: each side that has cells, and where it is."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache

from dil_sim.environment.shape import Shape, shape_of
from dil_sim.inputs.schema.mounting import face_normal
from dil_sim.inputs.schema.parts import Eps, SolarPanel
from dil_sim.inputs.schema.spacecraft import Slot, Spacecraft
from dil_sim.models.battery import remaining_fraction
from dil_sim.models.rectangles import NO_AXIS
from dil_sim.models.shadow_tables import Surface
from dil_sim.models.shadows import Patch
from dil_sim.models.solar_array import Panel, SolarArray


def solar_array(
    spacecraft: Spacecraft,
    age_s: float,
    working: Mapping[str, int],
    stowed: frozenset[str] = frozenset(),
) -> SolarArray:
    """The working panels, as power on the bus after degradation and the EPS's losses."""
    to_bus, sides = _fraction_to_bus(spacecraft, working), []
    shape = shape_of(spacecraft, stowed) if spacecraft.has_placed_panels else None
    for name, part in spacecraft.parts(SolarPanel).items():
        aged, slot = remaining_fraction(part.degradation, age_s), spacecraft.bill_of_materials[name]
        follows_node = part.temperature is None and spacecraft.thermal
        panel = Panel(
            part.rating_w * working[name] * aged * to_bus,
            slot.direction,
            face_normal(part.tracking_axis) if part.tracking_axis else NO_AXIS,
            part.temperature_coefficient,
            part.reference_temperature,
            None if follows_node else part.temperature or part.reference_temperature,
            slot=name,
            grazing_loss=part.grazing_loss,
            peak_v=part.peak_voltage or 0.0,
            voltage_per_kelvin=part.voltage_coefficient,
        )
        for side, surface in cell_sides(panel, slot, shape, name in stowed):
            open_sky = shape.open_sky(surface[0][0]) if shape and surface[0] else 1.0
            sides.append((side._replace(open_sky=open_sky), surface))
    return _array(tuple(sides), shape, to_bus, stowed)


@lru_cache(maxsize=32)
def _array(
    sides: tuple[tuple[Panel, Surface], ...],
    shape: Shape | None,
    to_bus: float,
    stowed: frozenset[str],
) -> SolarArray:
    """Kept, since the search for its best attitudes takes a while."""
    shading = shape.shading(tuple(surface for _, surface in sides)) if shape else None
    return SolarArray([panel for panel, _ in sides], shading, to_bus, stowed)


def cell_sides(
    panel: Panel, slot: Slot, shape: Shape | None, is_stowed: bool
) -> Iterator[tuple[Panel, Surface]]:
    """Each side of a panel that has cells, and the pieces of the shape that they are on."""
    part = slot.part
    assert isinstance(part, SolarPanel)
    by_strings = part.shading == "strings"
    for side, patch, leaves in _sides(panel, slot, shape, is_stowed):
        pieces = (patch.split(leaves, part.strings) if by_strings else (patch,)) if patch else ()
        yield side, (pieces, by_strings)


def _sides(
    panel: Panel, slot: Slot, shape: Shape | None, is_stowed: bool
) -> Iterator[tuple[Panel, Patch | None, int]]:
    """Each side that has cells, where it is in the shape if that is known, and its leaves."""
    mount = slot.hinge or slot.rectangle
    if is_stowed and shape and slot.hinge and slot.hinge.cells != "inner":
        outermost = panel._replace(power_w=panel.power_w / slot.leaves, tracking_axis=NO_AXIS)
        normal = face_normal(slot.hinge.face)
        yield outermost._replace(normal=normal), Patch(shape.index(panel.slot)), 1
    elif is_stowed:
        yield panel._replace(power_w=0.0), None, 1
    elif shape and mount:
        yield panel, Patch(shape.index(panel.slot)), slot.leaves
        if mount.cells == "both":
            yield panel._replace(side=-1), Patch(shape.index(panel.slot), -1), slot.leaves
    else:
        yield panel, on_face(slot, shape) if shape else None, 1


def on_face(slot: Slot, shape: Shape) -> Patch | None:
    """A body panel is in the middle of its face. With no size, or several, they cover it."""
    index, size_m = shape.face_index(slot.direction), slot.part.size
    if index is None or not slot.is_on_body:
        return None
    if not size_m or slot.count > 1:
        return Patch(index)
    face, (_, width_m, length_m) = shape.rectangles[index], sorted(size_m)
    along, across = length_m / math.hypot(*face.length_m), width_m / math.hypot(*face.width_m)
    return Patch(index, size=(min(along, 1.0), min(across, 1.0)))


def _fraction_to_bus(spacecraft: Spacecraft, working: Mapping[str, int]) -> float:
    """The efficiency from the array to the bus: that of the least efficient EPS board that works.

    Beside a board that states a `solar_efficiency`, one that does not is taken to only distribute.
    """
    boards = spacecraft.parts(Eps)
    chargers = {s: eps for s, eps in boards.items() if "solar_efficiency" in eps.model_fields_set}
    found = [eps.solar_efficiency for slot, eps in (chargers or boards).items() if working[slot]]
    return min(found, default=0.0 if boards else 1.0)
