"""Whether the solar panels fit the body, and could give the power that they state."""

from collections.abc import Iterator

import numpy as np

from dil_sim.astro.constants import SOLAR_FLUX_W_M2
from dil_sim.checks.base import Design, Finding, finding, some
from dil_sim.checks.structure import SLACK, in_mm
from dil_sim.declarations.pointing import Vector
from dil_sim.inputs.mission.layout import placed_panels
from dil_sim.inputs.schema.parts import SolarPanel
from dil_sim.models.solar_array import BEST_CELL_EFFICIENCY
from dil_sim.wording import number

_BEST_W_M2 = BEST_CELL_EFFICIENCY * SOLAR_FLUX_W_M2
_AT_BEST = f"of which cells convert {BEST_CELL_EFFICIENCY * 100:.0f} % at most"
_OVERHANG = 1.2  # a 3U is often written as 300 mm long, and a 6U may be 366 mm
_FIX = "Fit fewer or smaller panels; or give a deployable 'deployed: true' and a 'size'."
_FACES: dict[Vector, str] = {
    **{(1.0, 0.0, 0.0): "+X", (0.0, 1.0, 0.0): "+Y", (0.0, 0.0, 1.0): "+Z"},
    **{(-1.0, 0.0, 0.0): "-X", (0.0, -1.0, 0.0): "-Y", (0.0, 0.0, -1.0): "-Z"},
}


def panels_fit(design: Design) -> Iterator[Finding]:
    """The body panels seen from each side, together; then each of the rest by itself."""
    spacecraft, faulted = design.spacecraft, set[str]()
    bill = spacecraft.bill_of_materials
    panels = {s: p for s, p in spacecraft.parts(SolarPanel).items() if bill[s].is_on_body}
    normals = {slot: spacecraft.bill_of_materials[slot].direction for slot in panels}
    sides = dict.fromkeys([*normals.values(), *_FACES]) if design.body.face_area_m2.any() else ()
    for side in sides:
        cosines = {slot: float(np.dot(normal, side)) for slot, normal in normals.items()}
        seen = {slot: cosine for slot, cosine in cosines.items() if cosine > 1e-9}
        if not faulted & seen.keys() and (found := _seen_from(design, side, seen)):
            faulted |= seen.keys() if found.severity == "fail" else set()
            yield found
    for slot, panel in panels.items():
        if slot not in faulted:
            yield from _by_itself(slot, panel)
            yield from _within_its_face(design, slot, panel)


def _seen_from(design: Design, side: Vector, cosines: dict[str, float]) -> Finding | None:
    """Panels on a convex body show no more projected area, sum(A cos), than the box around it.

    A panel with no size that does not say whether it is `deployed` may be a deployable, or the
    file may have its axes in another order. So it fails only if no face at all would do.
    """
    spacecraft, faces_m2 = design.spacecraft, design.body.face_area_m2
    panels = {slot: p for slot, p in spacecraft.parts(SolarPanel).items() if slot in cosines}
    weights = {slot: cosine * spacecraft.count(slot) for slot, cosine in cosines.items()}
    area_m2 = sum(panel.area_m2 * weights[slot] for slot, panel in panels.items())
    power_w = sum(panel.rating_w * weights[slot] for slot, panel in panels.items())
    face_m2 = float(np.abs(side) @ faces_m2)
    too_large, too_strong = area_m2 > SLACK * face_m2, power_w > _BEST_W_M2 * face_m2
    if not (too_large or too_strong):
        return None
    found = [f"cover {number(area_m2, 3)} m2"] * too_large
    found += [f"give {number(power_w, 3)} W"] * too_strong
    face = f"the {_FACES[side]} face" if side in _FACES else "the body, seen from their side,"
    message = (
        f"The panels of {some(list(panels))} {' and '.join(found)}, but {face} is "
        f"{number(face_m2, 3)} m2 and gets {number(SOLAR_FLUX_W_M2 * face_m2, 3)} W of "
        f"sunlight, {_AT_BEST}."
    )
    on_body = all(p.area_m2 or "deployed" in p.model_fields_set for p in panels.values())
    fails = too_large or on_body or power_w > SOLAR_FLUX_W_M2 * max(faces_m2.max(), face_m2)
    return finding("panel_fits", fails, message, _FIX)


def _by_itself(slot: str, panel: SolarPanel) -> Iterator[Finding]:
    if panel.area_m2 and panel.rating_w > SLACK * _BEST_W_M2 * panel.area_m2:
        message = (
            f"{slot} gives {number(panel.rating_w, 3)} W, but its {number(panel.area_m2, 3)} m2 "
            f"get {number(SOLAR_FLUX_W_M2 * panel.area_m2, 3)} W of sunlight, {_AT_BEST}."
        )
        fix = "Correct its 'size', 'peak_power' or 'efficiency'; 'count' gives several panels."
        yield finding("panel_fits", True, message, fix)


def _within_its_face(design: Design, slot: str, panel: SolarPanel) -> Iterator[Finding]:
    frame, normal = design.spacecraft.size_m, design.spacecraft.bill_of_materials[slot].direction
    if not (frame and panel.size and normal in _FACES):
        return
    face_m = sorted(side for side, along in zip(frame, normal, strict=True) if not along)
    own_m = sorted(panel.size)[1:]
    if any(own > _OVERHANG * room for own, room in zip(own_m, face_m, strict=True)):
        message = f"{slot} is {in_mm(own_m)}, and the {_FACES[normal]} face is {in_mm(face_m)}."
        yield finding("panel_fits", True, message, _FIX)


def deployables_have_area(design: Design) -> Iterator[Finding]:
    """A deployable's `size` is what sticks out; its first leaf may lie on the body."""
    panels, bill = design.spacecraft.parts(SolarPanel).items(), design.spacecraft.bill_of_materials
    deployables = {
        slot: panel for slot, panel in panels if panel.is_deployable and not bill[slot].is_placed
    }
    fix = "Give it the 'size' of the part that extends beyond the body."
    if bare := [slot for slot, panel in deployables.items() if not panel.area_m2]:
        message = f"The deployable {some(bare)} has no area, so it adds no drag and no torque."
        yield finding("deployable_area", False, message, fix)
    for slot, panel in deployables.items():
        needed_m2 = panel.rating_w / _BEST_W_M2
        if panel.area_m2 and needed_m2 > panel.area_m2 + design.body.face_area_m2.max():
            takes = f"{number(panel.rating_w, 3)} W, which takes {number(needed_m2, 3)} m2 of cells"
            message = f"{slot} gives {takes}, but its size is {number(panel.area_m2, 3)} m2."
            yield finding("deployable_area", False, message, fix)


def placed_panels_fit(design: Design) -> Iterator[Finding]:
    """A hinged or placed panel against its own area, and a hinged leaf against its face."""
    spacecraft, panels = design.spacecraft, design.spacecraft.parts(SolarPanel)
    for slot, rectangle in placed_panels(spacecraft).items():
        power_w, area_m2 = panels[slot].rating_w * spacecraft.count(slot), rectangle.area_m2
        if power_w > SLACK * _BEST_W_M2 * area_m2:
            message = (
                f"{slot} gives {number(power_w, 3)} W, but its {number(area_m2, 3)} m2 get "
                f"{number(SOLAR_FLUX_W_M2 * area_m2, 3)} W of sunlight, {_AT_BEST}."
            )
            yield finding("panel_fits", True, message, "Correct its 'length', 'width' or 'leaves'.")
    hinged = [slot for slot in panels if spacecraft.bill_of_materials[slot].hinge]
    for slot, leaf in placed_panels(spacecraft, stowed=hinged).items():
        own_m = np.abs(leaf.length_m) + np.abs(leaf.width_m)
        if slot in hinged and (own_m > _OVERHANG * np.array(spacecraft.size_m)).any():
            message = (
                f"A leaf of {slot} is {in_mm(own_m[own_m > 0].tolist())}, larger than its face."
            )
            yield finding("panel_fits", False, message, "Fold it into more 'leaves' to stow it.")


CHECKS = (panels_fit, placed_panels_fit, deployables_have_area)
