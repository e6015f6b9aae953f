"""Mass properties: the mass budget, the centre of gravity (CG) and the inertia.

Each part is a uniform solid. With no `position` it lies on its `face`, or on the stack's axis in
the order of the bill of materials, or else it is spread through the body as a frame is. Limit:
the stack is one column along the longest side, so its order says nothing of the other two axes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations.base import Metrics
from dil_sim.inputs.mission.layout import placed_panels
from dil_sim.inputs.schema.conditions import Comparison
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.parts import Part
from dil_sim.inputs.schema.review import RuleSet, SizeLimits
from dil_sim.inputs.schema.spacecraft import Spacecraft
from dil_sim.models.mass_properties import Solid, composite
from dil_sim.trades.fit import form_factor
from dil_sim.trades.review.baseline import flown_spacecraft

REMAINDER = "(rest of the stated mass)"


class MassLine(NamedTuple):
    """A slot's mass before growth, if it is known, and its stowed place with how that is found."""

    slot: str
    basic_kg: float | None
    growth: float
    centre_m: Array | None
    placed_by: str

    @property
    def predicted_kg(self) -> float:
        return (self.basic_kg or 0.0) * (1 + self.growth)


@dataclass(frozen=True)
class MassProperties:
    """One spacecraft's. `inertia` has the CG and the tensor about it, stowed and deployed."""

    lines: list[MassLine]
    unknown: list[str]
    size: str | None
    limits: SizeLimits | None
    allowable_kg: float | None
    inertia: dict[str, tuple[Array, Array]]
    offset_limits_m: Array | None

    @property
    def basic_kg(self) -> float:
        return sum(each.basic_kg or 0.0 for each in self.lines)

    @property
    def predicted_kg(self) -> float:
        return sum(each.predicted_kg for each in self.lines)

    def metrics(self) -> Metrics:
        """With a mass unknown, a margin is only a bound, which can fail but cannot pass."""
        found: Metrics = {}
        if self.allowable_kg and self.basic_kg:
            spare_kg = self.allowable_kg - self.predicted_kg
            found["mass_margin"] = spare_kg / self.basic_kg
            found["system_mass_margin"] = spare_kg / self.predicted_kg
        if self.limits:
            found["dispenser_mass_margin_kg"] = self.limits.mass - self.predicted_kg
        if self.unknown:
            return {name: value for name, value in found.items() if value and value < 0}
        if self.offset_limits_m is not None and self.inertia:
            spare_m = self.offset_limits_m - np.abs(self.inertia["stowed"][0])
            found["center_of_gravity_margin_mm"] = 1e3 * float(spare_m.min())
        return found


def mass_properties(mission: Mission, rule_set: RuleSet) -> dict[str, MassProperties]:
    """Those of each spacecraft. The allowable is the dispenser's, or the mission's if less."""
    roots = (each.root for each in mission.requirements)
    required_kg = [
        root.value
        for root in roots
        if isinstance(root, Comparison) and root.name == "mass_kg" and root.operator[0] == "<"
    ]
    spacecraft = flown_spacecraft(mission).items()
    return {name: _properties(each, rule_set, required_kg) for name, each in spacecraft}


def _properties(
    spacecraft: Spacecraft, rule_set: RuleSet, required_kg: list[float]
) -> MassProperties:
    size_m, size = spacecraft.size_m, form_factor(spacecraft.size_m)
    limits = next((each for name, each in rule_set.sizes.items() if name == size), None)
    allowable_kg = min([*required_kg, *([limits.mass] if limits else [])], default=None)
    stowed = dict(_places(spacecraft, True))
    lines = [
        _line(spacecraft, slot, part, stowed.get(slot))
        for slot, part in spacecraft.parts(Part).items()
    ]
    unknown = [each.slot for each in lines if each.basic_kg is None]
    # A stated mass is a prediction for the whole, so it covers the parts whose mass is not known.
    if (rest_kg := (spacecraft.mass or 0.0) - sum(each.predicted_kg for each in lines)) > 0:
        lines, unknown = [*lines, MassLine(REMAINDER, rest_kg, 0.0, np.zeros(3), "spread")], []
    inertia, offsets_m = {}, None
    if size_m and any(each.basic_kg for each in lines):
        states = {"stowed": stowed, "deployed": dict(_places(spacecraft, False))}
        spread = _Place(np.zeros(3), np.diag(size_m), "spread")
        for state, places in states.items():
            solids = [Solid(e.predicted_kg, *places.get(e.slot, spread)[:2]) for e in lines]
            inertia[state] = composite(solids)
    if size_m and limits:
        offsets_m = np.array(limits.center_of_gravity)[
            np.argsort(np.argsort(size_m, kind="stable"))
        ]
    return MassProperties(lines, unknown, size, limits, allowable_kg, inertia, offsets_m)


class _Place(NamedTuple):
    centre_m: Array
    edges_m: Array
    how: str


def _line(spacecraft: Spacecraft, slot: str, part: Part, place: _Place | None) -> MassLine:
    """A part that states no maturity grows as one that is bought off the shelf."""
    growth = getattr(spacecraft.contingency, part.maturity or "off_the_shelf")
    basic_kg = None if part.mass is None else part.mass * spacecraft.count(slot)
    return MassLine(slot, basic_kg, growth, *((place.centre_m, place.how) if place else (None, "")))


def _places(spacecraft: Spacecraft, is_stowed: bool) -> Iterator[tuple[str, _Place]]:
    if not spacecraft.size_m:
        return
    size_m, bill = np.array(spacecraft.size_m), spacecraft.bill_of_materials
    hinged = [slot for slot, each in bill.items() if each.hinge and is_stowed]
    panels, stack = placed_panels(spacecraft, hinged), dict(_stack(spacecraft, size_m))
    for slot, part in spacecraft.parts(Part).items():
        fitted = bill[slot]
        if slot in panels:
            _, centre_m, edges_m = Solid.plate(0.0, panels[slot])
            place = _Place(centre_m, edges_m, "hinge" if fitted.hinge else "rectangle")
        elif slot in stack:
            place = stack[slot]
        elif fitted.face or fitted.normal:
            toward = np.array(fitted.direction)
            reach = 0.5 / np.max(np.abs(toward) / size_m)
            place = _Place(reach * toward, np.diag(size_m * (1 - np.abs(toward))), "face")
        else:
            place = _Place(np.zeros(3), np.diag(size_m), "spread")
        if fitted.position:
            place = _Place(np.array(fitted.position), np.diag(part.size or (0, 0, 0)), "position")
        yield slot, place


def _stack(spacecraft: Spacecraft, size_m: Array) -> Iterator[tuple[str, _Place]]:
    """From the negative end of the longest side, with equal gaps; squeezed if it is taller."""
    parts, axis = spacecraft.parts(Part), 2 - int(size_m[::-1].argmax())
    heights_m = {s: p.height_m * spacecraft.count(s) for s, p in parts.items() if p.height_m}
    total_m, length_m = sum(heights_m.values()), size_m[axis]
    scale = min(length_m / total_m, 1.0) if total_m else 1.0
    gap_m, foot_m = (length_m - scale * total_m) / (len(heights_m) + 1), -length_m / 2
    for slot, height_m in heights_m.items():
        centre_m, edges_m = np.zeros(3), size_m.copy()
        edges_m[axis] = scale * height_m
        centre_m[axis] = foot_m + gap_m + edges_m[axis] / 2
        foot_m += gap_m + edges_m[axis]
        yield slot, _Place(centre_m, np.diag(edges_m), "stack order")
