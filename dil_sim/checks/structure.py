"""Whether the parts fit the frame, and whether the mass adds up."""

import math
from collections.abc import Iterator, Sequence

from dil_sim.checks.base import Design, Finding, finding
from dil_sim.inputs.schema.parts import Part, Structure
from dil_sim.wording import number

SLACK = 1.01  # for rounded sizes
_COLUMN_M = 0.098  # a CubeSat unit, with room for a size that has been rounded down
_ALUMINIUM_KG_M3 = 2700.0
_ENVELOPE = 1.45  # assumed: panels and protrusions add less than this to the volume of a frame


def in_mm(size_m: Sequence[float]) -> str:
    return " x ".join(number(1e3 * each) for each in size_m) + " mm"


def parts_fit(design: Design) -> Iterator[Finding]:
    """Each part of the stack, turned whichever way suits it, against the frame's outside.

    One with a `stack_height` of zero, such as a boom, may be mounted outside or folded.
    """
    frame = design.spacecraft.size_m
    for slot, part in design.spacecraft.parts(Part).items() if frame else ():
        sides = zip(sorted(part.size or ()), sorted(frame or ()), strict=False)
        if part.in_stack and any(own > SLACK * room for own, room in sides):
            assert part.size and frame
            message = f"{slot} is {in_mm(part.size)}, and the frame is only {in_mm(frame)} outside."
            fix = "Choose a smaller part or a larger frame, or give its stowed 'size'."
            yield finding("part_fits", part.stack_height != 0, message, fix)


def size_is_the_frames(design: Design) -> Iterator[Finding]:
    """A stated `size` stands in for the frame's, so it can hide a frame that is too small."""
    spacecraft = design.spacecraft
    frames = [(slot, p.size) for slot, p in spacecraft.parts(Structure).items() if p.size]
    frames_m3 = sum(math.prod(size) * spacecraft.count(slot) for slot, size in frames)
    if spacecraft.size and 0 < frames_m3 * _ENVELOPE < math.prod(spacecraft.size):
        slot, size_m = max(frames, key=lambda each: math.prod(each[1]))
        message = (
            f"Parts are fitted to the spacecraft's 'size' of {in_mm(spacecraft.size)}, but {slot} "
            f"is only {in_mm(size_m)}."
        )
        yield finding("part_fits", False, message, "Choose a larger frame, or remove the 'size'.")


def _column_length_m(part: Part, column_m2: float) -> float:
    """Its height, times the columns that it covers if its footprint is larger than one.

    With a `stack_height` it may have been turned, so its smallest footprint counts.
    """
    sides_m = part.size or (0.0, 0.0)
    footprint_m = (sides_m if part.stack_height is None else sorted(sides_m))[:2]
    return (part.height_m or 0.0) * max(math.prod(footprint_m) / column_m2, 1.0)


def stack_fits(design: Design) -> Iterator[Finding]:
    """The stack runs along the frame's longest side, in a column for each unit of its end face."""
    spacecraft = design.spacecraft
    if not (spacecraft.size_m and all(spacecraft.size_m)):
        return
    *end_m, length_m = sorted(spacecraft.size_m)
    columns = math.prod(max(int(side_m / _COLUMN_M), 1) for side_m in end_m)
    parts, column_m2 = spacecraft.parts(Part).items(), math.prod(end_m) / columns
    stack_m = sum((part.height_m or 0.0) * spacecraft.count(slot) for slot, part in parts)
    taken_m = sum(_column_length_m(p, column_m2) * spacecraft.count(slot) for slot, p in parts)
    if taken_m > columns * length_m + 1e-9:
        room = f"{number(1e3 * length_m)} mm"
        room = f"has {columns} columns of {room}" if columns > 1 else f"is {room} long"
        tall = f"{number(1e3 * stack_m)} mm tall"
        if stack_m <= columns * length_m + 1e-9:
            tall += f", or {number(1e3 * taken_m)} mm with its wide parts counted by volume"
        message = f"The stack is {tall}, and the frame {room} outside."
        fix = "Choose thinner parts or a larger frame, or correct a part's 'stack_height'."
        yield finding("stack_fits", True, message, fix)


def mass_budget(design: Design) -> Iterator[Finding]:
    """A stated mass stands in for the parts', so it can hide them from a limit on mass."""
    spacecraft = design.spacecraft
    parts = spacecraft.parts(Part).items()
    parts_kg = sum((part.mass or 0.0) * spacecraft.count(slot) for slot, part in parts)
    solid_kg = _ALUMINIUM_KG_M3 * math.prod(spacecraft.size_m or (math.inf,))
    if spacecraft.mass and parts_kg > SLACK * spacecraft.mass:
        message = (
            f"The parts weigh {number(parts_kg, 3)} kg, but the run takes the stated 'mass' of "
            f"{number(spacecraft.mass, 3)} kg."
        )
        yield finding("mass_budget", False, message, "Raise the spacecraft's 'mass', or remove it.")
    elif spacecraft.mass_kg > solid_kg:
        message = (
            f"The mass is {number(spacecraft.mass_kg, 3)} kg, and solid aluminium of the frame's "
            f"size is {number(solid_kg, 3)} kg."
        )
        yield finding(
            "mass_budget", False, message, "Correct the masses, or choose a larger frame."
        )


CHECKS = (parts_fit, size_is_the_frames, stack_fits, mass_budget)
