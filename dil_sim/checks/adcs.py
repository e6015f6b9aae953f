"""Whether the hardware could hold the attitudes that the ConOps asks for."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from dil_sim.checks.base import Design, Finding, finding, some
from dil_sim.declarations import METRICS
from dil_sim.declarations.pointing import PRESETS
from dil_sim.inputs.schema.activities import SWITCHED
from dil_sim.inputs.schema.parts import Adcs, Payload, Structure
from dil_sim.inputs.schema.pointing import Pointing, law_of
from dil_sim.wording import duration

_MOMENTUM = METRICS["momentum_max_nms"]
_ON_TARGET_COSINE = math.cos(math.radians(1))
_LIMB_COSINE = 0.25  # 75.5 deg off nadir, which is past the limb from any height over 210 km


def _laws(design: Design) -> dict[Pointing, bool]:
    """The pointing laws that need control, and whether the file names each or defaults to it."""
    laws = dict.fromkeys((mode.pointing for mode in design.modes), False)
    named = [mode.pointing for mode in design.modes if "pointing" in mode.model_fields_set]
    named += [task.pointing for mode in design.modes for task in mode.tasks if task.pointing]
    steps = [step for each in design.spacecraft.conops.activities for step in each.steps]
    named += [step.pointing for step in steps if step.pointing]
    named += [command.pointing for command in design.commands if command.pointing]
    laws |= dict.fromkeys(named, True)
    return {
        name: is_named
        for name, is_named in laws.items()
        if name != "tumble" and not design.body.magnet_holds(law_of(name))
    }


def pointing_hardware(design: Design) -> Iterator[Finding]:
    """Three wheels hold any attitude. Magnetorquers hold one coarsely, and cannot track.

    A bill of materials that has a frame is taken to be whole. One with none is a sketch, in which
    a missing part is only unverified.
    """
    spacecraft, laws = design.spacecraft, _laws(design)
    parts = spacecraft.parts(Adcs)
    wheels = sum(part.wheel_count * spacecraft.count(slot) for slot, part in parts.items())
    has_torquers = any(part.dipole for part in parts.values())
    asks = f"The ConOps holds {some([str(law) for law in laws])}"
    if not laws or (wheels >= 3 and any(part.momentum_capacity for part in parts.values())):
        return
    if all(law_of(name).is_passive for name in laws):
        fails, message = False, f"{asks}, but no ADCS part states a 'magnet'."
        fix = "Add the part generic-passive-magnetic, or state your own 'magnet'."
    elif not parts:
        fails = any(laws.values()) and bool(spacecraft.parts(Structure))
        message, fix = f"{asks}, but there is no ADCS part.", "Add one, or set 'pointing: tumble'."
    elif wheels >= 3 or not (wheels or has_torquers or all(p.wheels == 0 for p in parts.values())):
        fails, message = False, f"{asks}, but no ADCS part states a 'momentum_capacity'."
        fix = "State the reaction wheels' 'momentum_capacity' and 'torque'."
    else:
        has = [f"{wheels} reaction wheel{'s' * (wheels > 1)}"] * bool(wheels)
        has += ["magnetorquers"] * has_torquers + ["a magnet"] * bool(_rating(design, "magnet"))
        tracking = [str(name) for name in laws if law_of(name).tracks]
        fails = bool(tracking) or not has_torquers
        can = f"cannot follow {some(tracking)}" if tracking else "holds an attitude only coarsely"
        can = can if has_torquers else "cannot hold three axes"
        message = f"{asks}, but the ADCS has only {some(has or ['sensors'])}, and {can}."
        fix = "Fit three reaction wheels and magnetorquers, or set 'pointing: tumble'."
    yield finding("pointing_hardware", fails, message, fix)


def mixed_wheels(design: Design) -> Iterator[Finding]:
    """The run gives every axis the largest wheel's capacity, which takes three such wheels."""
    spacecraft = design.spacecraft
    sizes_nms = sorted(
        part.momentum_capacity
        for slot, part in spacecraft.parts(Adcs).items()
        if part.momentum_capacity
        for _ in range(min(part.wheel_count * spacecraft.count(slot), 3))
    )
    if _laws(design) and len(sizes_nms) >= 3 and sizes_nms[-3] < sizes_nms[-1]:
        message = (
            f"The run assumes that the reaction wheels store {_MOMENTUM.text(sizes_nms[-1])} on "
            f"every axis, but the third largest holds {_MOMENTUM.text(sizes_nms[-3])}."
        )
        fix = "Give every reaction wheel the 'momentum_capacity' of the weakest axis."
        yield finding("pointing_hardware", False, message, fix)


def _rating(design: Design, field: str) -> float | None:
    values = [getattr(part, field) for part in design.spacecraft.parts(Adcs).values()]
    return max(filter(None, values), default=None)


def tracking(design: Design) -> Iterator[Finding]:
    """The wheels must hold the momentum, and give the torque, of every track that was flown."""
    for key, field in (("tracking_nms", "momentum_capacity"), ("tracking_nm", "torque")):
        rated = _rating(design, field) or math.inf
        if flights := [each for each in design.flights if each.evidence.get(key, 0.0) > rated]:
            worst = max(flights, key=lambda each: each.evidence[key])
            text = _MOMENTUM.text if field == "momentum_capacity" else _torque_text
            message = (
                f"{design.on(worst, len(flights))} reaction wheels cannot follow a task's "
                f"pointing: it takes up to {text(worst.evidence[key])}, and they have "
                f"{text(rated)}. The results of that task are not valid."
            )
            fix = f"Choose reaction wheels with more '{field}', or give the task 'pointing: nadir'."
            yield finding("tracking_momentum", True, message, fix)


def weak_wheels(design: Design) -> Iterator[Finding]:
    """Wheels that need over an orbit for half a turn, 2 sqrt(pi J / torque), control nothing."""
    torque_nm, inertia = _rating(design, "torque"), float(design.body.inertia_kg_m2.max())
    period_s = min(each.period_s for each in design.satellites)
    if torque_nm and _laws(design) and torque_nm < (least := 4 * math.pi * inertia / period_s**2):
        message = (
            f"The reaction wheels' torque of {_torque_text(torque_nm)} cannot slew the spacecraft "
            f"by 180 deg within an orbit, which takes {_torque_text(least)}."
        )
        yield finding(
            "tracking_momentum", True, message, "Check 'torque', or choose other reaction wheels."
        )


def spins(design: Design) -> Iterator[Finding]:
    """The run leaves a spin's momentum, J w, out of the wheels, which must give it to start one."""
    capacity_nms = _rating(design, "momentum_capacity")
    for name in _laws(design) if capacity_nms else ():
        law = law_of(name)
        if not (law.align and law.spin_rad_s and capacity_nms):
            continue
        inertia_kg_m2 = np.abs(design.body.inertia_kg_m2 * np.array(law.align.axis)).max()
        spin_nms = float(inertia_kg_m2) * law.spin_rad_s
        if spin_nms > capacity_nms:
            message = (
                f"The spin in '{name}' has {_MOMENTUM.text(spin_nms)}, and the reaction wheels "
                f"hold {_MOMENTUM.text(capacity_nms)}. The run assumes that the attitude is held."
            )
            fix = "Spin more slowly, or choose reaction wheels with more 'momentum_capacity'."
            yield finding("tracking_momentum", False, message, fix)


def _torque_text(torque_nm: float) -> str:
    return f"{torque_nm * 1e3:.3g} mNm"


def blinded_trackers(design: Design) -> Iterator[Finding]:
    if flights := [each for each in design.flights if "blinded_s" in each.evidence]:
        worst = max(flights, key=lambda each: each.evidence["blinded_s"])
        message = (
            f"{design.on(worst, len(flights))} Sun or the Earth leaves no star tracker a clear "
            f"view for {duration(worst.evidence['blinded_s'])} in all. The run assumes that the "
            "attitude is held."
        )
        fix = "Give the tracker another 'face', or add a second one."
        yield finding("tracker_blinded", False, message, fix)


def boresights(design: Design) -> Iterator[Finding]:
    """A payload that faces the zenith in its usual mode, the least urgent, sees no ground."""
    spacecraft, spec, away = design.spacecraft, design.mission.spec, []
    for slot, fitted in spacecraft.bill_of_materials.items():
        part = fitted.part
        if not (isinstance(part, Payload) and fitted.count):
            continue
        targets = [t for t in spec.targets if part.targets is None or t.name in part.targets]
        usual = list(design.works_in(slot, "payload"))[-1:] * any(not t.beam for t in targets)
        modes = [(mode, mode.task("payload")) for mode in usual]
        laws = [task.pointing or mode.pointing for mode, task in modes if task]
        if laws and all(design.body.looks_away(fitted.direction, law) for law in laws):
            away.append(slot)
    if away:
        message = f"The attitude turns {some(away)} away from the Earth, so it sees no target."
        yield finding(
            "boresight", False, message, "Set 'face: +Z', or give the task a tracking law."
        )


def imagers(design: Design) -> Iterator[Finding]:
    """A payload with a `ground_resolution` must be held on the Earth in its usual mode.

    With a `field_of_view`, the run itself finds when it sees its targets.
    """
    for slot, part in design.spacecraft.parts(Payload).items():
        modes = list(design.works_in(slot, "payload")) if part.ground_resolution else []
        if not (modes and (task := modes[-1].task("payload"))):
            continue
        if part.field_of_view and design.mission.spec.targets and part.targets != ():
            continue
        name = task.pointing or modes[-1].pointing
        face = design.spacecraft.bill_of_materials[slot].direction
        if not design.body.looks_away(face, name):  # `boresights` has those
            yield from _off_the_earth(design, slot, name, "or state its 'field_of_view'")


def imaging_steps(design: Design) -> Iterator[Finding]:
    """The same, for a step that makes data. The run itself judges the timed step of a scene."""
    payloads = design.spacecraft.parts(Payload)
    for activity in design.spacecraft.conops.activities:
        usual = [(mode, task) for mode in design.modes if (task := mode.task(activity.name))][-1:]
        timed = activity.at_target and activity.at_target.step
        for step, (mode, task) in product(activity.steps, usual):
            for slot, part in payloads.items() if step.produce and not step.consume else ():
                works = step.parts.get(slot, "on") not in SWITCHED
                if works and part.ground_resolution and not (timed and part.field_of_view):
                    name = step.pointing or task.pointing or mode.pointing
                    yield from _off_the_earth(design, slot, name, f"in the step '{step.name}'")


def _off_the_earth(design: Design, slot: str, name: Pointing, advice: str) -> Iterator[Finding]:
    align = design.body.as_flown(law_of(name)).align
    if align and align.direction in ("nadir", "aim"):
        face = design.spacecraft.bill_of_materials[slot].direction
        on_earth = float(np.dot(face, np.array(align.axis)))
        if align.direction == "aim" and (name in PRESETS or on_earth > _ON_TARGET_COSINE):
            return
        if align.direction == "nadir" and on_earth >= _LIMB_COSINE:
            return
    message = (
        f"{slot} images the ground, but '{name}' does not hold its face on the Earth. "
        "The run still counts its images."
    )
    fix = f"Hold its 'face' on nadir or on the target, {advice}."
    yield finding("boresight", False, message, fix)


def saturation(design: Design) -> Iterator[Finding]:
    if flights := [each for each in design.flights if "saturated_s" in each.evidence]:
        first = min(flights, key=lambda each: each.evidence["saturated_s"])
        message = (
            f"{design.on(first, len(flights))} reaction wheels saturate at "
            f"{_MOMENTUM.text(first.metrics['momentum_max_nms'])} after "
            f"{duration(first.evidence['saturated_s'])}. The attitude is then lost until they "
            "are unloaded."
        )
        fix = (
            "Add a mode with the task dump_momentum, or choose larger reaction wheels or "
            "magnetorquers."
        )
        yield finding("wheel_saturation", True, message, fix)


CHECKS = (
    *(pointing_hardware, mixed_wheels, saturation, tracking, weak_wheels, spins),
    *(blinded_trackers, boresights, imagers, imaging_steps),
)
