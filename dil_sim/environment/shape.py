"""A design's shape with its shadows, which are tabulated once for all that share it."""

from collections.abc import Collection
from functools import cached_property, lru_cache, partial

from dil_sim.astro.constants import Array
from dil_sim.declarations.pointing import Vector
from dil_sim.inputs.mission.layout import placed_panels
from dil_sim.inputs.schema.spacecraft import Spacecraft
from dil_sim.models import shadows
from dil_sim.models.rectangles import Rectangle, box_faces
from dil_sim.models.shadow_tables import (
    ALL_ROUND,
    COARSE_DEG,
    FINE_DEG,
    DirectionTable,
    Shading,
    Surface,
)
from dil_sim.models.shadows import BOX_FACES, Patch
from dil_sim.models.view_factors import view_factors


class Shape:
    """The box's six faces and then the placed panels, whose slots are `slots`."""

    def __init__(self, size_m: Vector, panels: tuple[tuple[str, Rectangle], ...]) -> None:
        self.slots = [slot for slot, _ in panels]
        self.rectangles = (*box_faces(size_m), *(rectangle for _, rectangle in panels))
        self.skin = shadows.skin(self.rectangles)
        self._shadings = lru_cache(maxsize=8)(partial(Shading, self.rectangles))

    def index(self, slot: str) -> int:
        return BOX_FACES + self.slots.index(slot)

    def face_index(self, normal: Vector) -> int | None:
        """The face that has this normal, if one has."""
        return next((k for k in range(BOX_FACES) if self.rectangles[k].normal == normal), None)

    def shading(self, surfaces: tuple[Surface, ...], step_deg: int = FINE_DEG) -> Shading:
        return self._shadings(surfaces, step_deg)

    @cached_property
    def outline(self) -> DirectionTable:
        """The area seen from a direction, and its moment about the box's centre."""
        return DirectionTable(partial(shadows.outline, self._scene), 4, COARSE_DEG)

    @cached_property
    def _scene(self) -> shadows.Scene:
        return shadows.Scene(self.rectangles, self.skin)

    @cached_property
    def mean_area_m2(self) -> float:
        half = ALL_ROUND[: len(ALL_ROUND) // 2]  # an outline is the same from behind
        return float(shadows.outline(self._scene, half)[:, 0].mean())

    @cached_property
    def view_factors(self) -> Array:
        return view_factors(self.rectangles)

    def open_sky(self, patch: Patch) -> float:
        """The fraction of a side's view that the spacecraft leaves open."""
        row = self.skin.index(Patch(patch.rectangle, patch.side))
        return max(1 - float(self.view_factors[row].sum()), 0.0)


shared_shape = lru_cache(maxsize=16)(Shape)


def shape_of(spacecraft: Spacecraft, stowed: Collection[str] = ()) -> Shape | None:
    """Its shape; None if neither a placed panel nor a thermal network needs one."""
    if not (spacecraft.size_m and (spacecraft.has_placed_panels or spacecraft.has_network)):
        return None
    return shared_shape(spacecraft.size_m, tuple(placed_panels(spacecraft, stowed).items()))
