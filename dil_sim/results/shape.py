"""A design's outer surfaces as summary.json has them, for a report to draw."""

from collections.abc import Iterator
from datetime import datetime

import numpy as np

from dil_sim.environment.antennas import is_directional
from dil_sim.environment.array import cell_sides, on_face
from dil_sim.environment.shape import Shape, shape_of, shared_shape
from dil_sim.inputs.schema.mounting import face_normal
from dil_sim.inputs.schema.parts import Antenna, Payload, SolarPanel
from dil_sim.inputs.schema.spacecraft import Spacecraft
from dil_sim.inputs.schema.thermal import FACES
from dil_sim.models.rectangles import NO_AXIS
from dil_sim.models.shadows import Patch
from dil_sim.models.solar_array import Panel
from dil_sim.results.summary_format import (
    Boresight,
    CellsSummary,
    Configuration,
    Exterior,
    SurfaceSummary,
)


def describe_shape(spacecraft: Spacecraft) -> list[SurfaceSummary]:
    """The faces, then each side of each deployed panel; none where the run used no shape."""
    shape = shape_of(spacecraft)
    return [_surface(shape, *side) for side in _sides(spacecraft, shape)] if shape else []


def _sides(spacecraft: Spacecraft, shape: Shape) -> Iterator[tuple[str, Patch, bool]]:
    yield from ((face, Patch(k), False) for k, face in enumerate(FACES))
    for name in spacecraft.parts(SolarPanel):
        slot = spacecraft.bill_of_materials[name]
        if mount := slot.hinge or slot.rectangle:
            yield name, Patch(shape.index(name)), True
            yield name, Patch(shape.index(name), -1), mount.cells == "both"
        elif patch := on_face(slot, shape):
            yield name, patch, True


def _surface(shape: Shape, name: str, patch: Patch, has_cells: bool) -> SurfaceSummary:
    centre, length, width, normal = np.array(shape.rectangles[patch.rectangle][:4])
    return SurfaceSummary(
        name=name,
        has_cells=has_cells,
        center_m=centre.tolist(),
        length_m=(length * patch.size[0]).tolist(),
        width_m=(width * patch.size[1]).tolist(),
        normal=(patch.side * normal + 0.0).tolist(),
    )


def describe_exterior(spacecraft: Spacecraft, start: datetime) -> Exterior:
    """The body, its boresights, and its panels before and after each deployment."""
    panels = spacecraft.parts(SolarPanel).items()
    deploys_s = {name: part.deploys_at.seconds(start) for name, part in panels if part.deploys_at}
    return Exterior(
        size_m=list(spacecraft.size_m) if spacecraft.size_m else None,
        boresights=list(_boresights(spacecraft)),
        configurations=[
            _configuration(spacecraft, t_s, [name for name, at in deploys_s.items() if at > t_s])
            for t_s in sorted({0.0, *(max(at_s, 0.0) for at_s in deploys_s.values())})
        ],
    )


def _boresights(spacecraft: Spacecraft) -> Iterator[Boresight]:
    """An antenna whose gain is the same in every attitude has none."""
    for name, slot in spacecraft.bill_of_materials.items():
        is_aimed = isinstance(slot.part, Antenna) and is_directional(slot)
        if slot.count and (is_aimed or isinstance(slot.part, Payload)):
            yield Boresight(slot=name, kind=slot.part.kind, direction=list(slot.direction))


def _configuration(spacecraft: Spacecraft, start_s: float, stowed: list[str]) -> Configuration:
    shape = shape_of(spacecraft, stowed) if spacecraft.has_placed_panels else None
    placed = {name: shape.rectangles[shape.index(name)] for name in shape.slots} if shape else {}
    return Configuration(
        start_s=start_s,
        stowed=stowed,
        rectangles={name: [list(vector) for vector in each] for name, each in placed.items()},
        cells=list(_cells(spacecraft, shape, stowed)),
    )


def _cells(
    spacecraft: Spacecraft, shape: Shape | None, stowed: list[str]
) -> Iterator[CellsSummary]:
    # With no placed panel nothing is shaded, but a body panel is still drawn on its face.
    drawn = shape or (shared_shape(spacecraft.size_m, ()) if spacecraft.size_m else None)
    for name, part in spacecraft.parts(SolarPanel).items():
        slot = spacecraft.bill_of_materials[name]
        axis = face_normal(part.tracking_axis) if part.tracking_axis else NO_AXIS
        panel = Panel(1.0, slot.direction, axis, slot=name)
        for side, (pieces, by_strings) in cell_sides(panel, slot, drawn, name in stowed):
            if side.power_w:
                yield CellsSummary(
                    slot=name,
                    normal=list(side.normal),
                    side=side.side,
                    tracking_axis=list(side.tracking_axis),
                    grazing_loss=part.grazing_loss,
                    pieces=[[p.rectangle, p.side, *p.centre, *p.size] for p in pieces],
                    by_strings=by_strings,
                )
