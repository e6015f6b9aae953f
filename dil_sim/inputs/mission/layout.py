"""The shape that a bill of materials gives: the box, and the panels that are placed about it."""

from collections.abc import Collection, Iterator
from itertools import combinations

import numpy as np

from dil_sim.astro.vectors import cross, unit
from dil_sim.errors import Problem
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.schema.mounting import face_normal
from dil_sim.inputs.schema.parts import SolarPanel
from dil_sim.inputs.schema.spacecraft import Slot, Spacecraft
from dil_sim.models.rectangles import NO_AXIS, Rectangle, as_vector, cuts, hinged

_STOWED_GAP_M = 5e-4  # so that a stowed panel is nearer the Sun than what it lies on


def placed_panels(spacecraft: Spacecraft, stowed: Collection[str] = ()) -> dict[str, Rectangle]:
    """The rectangle of each panel that has a `hinge` or a `rectangle`, by slot.

    The front of a deployed one has its cells. A stowed hinged panel is one leaf with its outer
    side in front, and a stowed rectangle is left out.
    """
    found: dict[str, Rectangle] = {}
    for name, part in spacecraft.parts(SolarPanel).items():
        slot = spacecraft.bill_of_materials[name]
        if slot.hinge:
            found[name] = _hinged(spacecraft, slot, name in stowed, len(found) + 1)
        elif slot.rectangle and name not in stowed:
            along, place = unit(np.array(slot.rectangle.along_vector)), slot.rectangle
            edges = along * place.length, cross(np.array(slot.direction), along) * place.width
            found[name] = Rectangle.of(place.center, *edges, slot.direction)
        if name in found and name not in stowed:
            axis = face_normal(part.tracking_axis) if part.tracking_axis else NO_AXIS
            found[name] = found[name]._replace(normal=slot.direction, tracking_axis=axis)
    return found


def _hinged(spacecraft: Spacecraft, slot: Slot, is_stowed: bool, layer: int) -> Rectangle:
    hinge, size_m = slot.hinge, spacecraft.size_m
    assert hinge and size_m
    face, edge = face_normal(hinge.face), face_normal(hinge.edge)
    length_m = (hinge.length or float(np.abs(edge) @ size_m)) * (1 if is_stowed else slot.leaves)
    width_m = hinge.width or float(np.abs(np.cross(face, edge)) @ size_m)
    angle_rad = 0.0 if is_stowed else hinge.angle
    panel = hinged(size_m, face, edge, angle_rad, length_m, width_m)
    if angle_rad:
        return panel
    lifted_m = np.add(panel.centre_m, np.multiply(face, layer * _STOWED_GAP_M))
    return panel._replace(centre_m=as_vector(lifted_m))


def layout_errors(spacecraft: Spacecraft) -> Iterator[Problem]:
    """Panels that cut the body or each other, as deployed and before any tracking."""
    bill, size_m = spacecraft.bill_of_materials, spacecraft.size_m
    if not size_m or not all(size_m):
        name = next(name for name, slot in bill.items() if slot.count and slot.is_placed)
        fix = "Give the spacecraft, or its structure, a 'size'."
        yield Problem(f"Placing {quoted(name)} needs the body's size.", fix, bill[name].where())
        return
    panels = placed_panels(spacecraft)
    for name, panel in panels.items():
        if cuts(panel, size_m):
            fix = "Move its 'center', which is taken from the middle of the body, or shorten it."
            yield Problem(f"The panel {quoted(name)} intersects the body.", fix, bill[name].where())
    for first, second in combinations(panels, 2):
        if cuts(panels[first], panels[second]):
            message = f"The panels {quoted(first)} and {quoted(second)} intersect or overlap."
            fix = (
                "Change a hinge, an angle or a size. For two panels back to back, use one with "
                "'cells: both'."
            )
            yield Problem(message, fix, bill[second].where())
