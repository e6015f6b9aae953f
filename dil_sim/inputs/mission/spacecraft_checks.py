"""Whether a spacecraft has the parts and figures that its ConOps, commands and faults rely on."""

from collections.abc import Iterable, Iterator

from dil_sim.declarations import TASKS, VARIABLES, Variable
from dil_sim.declarations.units import FRACTION
from dil_sim.errors import Problem, Where
from dil_sim.inputs.errors import quoted, repeats, unknown_names
from dil_sim.inputs.mission.activity_checks import activity_errors
from dil_sim.inputs.mission.network_checks import electrical_errors, thermal_errors
from dil_sim.inputs.schema.conditions import Comparison
from dil_sim.inputs.schema.conops import Command, Fault, Mode
from dil_sim.inputs.schema.parts import (
    Adcs,
    EnergyStore,
    Part,
    Payload,
    Radio,
    SolarPanel,
)
from dil_sim.inputs.schema.spacecraft import Spacecraft


def total(spacecraft: Spacecraft, field: str) -> float:
    """The sum of one figure over the fitted parts that state it."""
    slots = spacecraft.bill_of_materials.values()
    return sum(slot.count * (getattr(slot.part, field, None) or 0.0) for slot in slots)


def design_errors(spacecraft: Spacecraft) -> Iterator[Problem]:
    if not any(store.capacity for store in spacecraft.parts(EnergyStore).values()):
        fix = "Add a part of kind battery, or give the EPS a 'capacity'."
        yield Problem("The spacecraft has no battery.", fix, spacecraft.where("bill_of_materials"))
    yield from repeats(spacecraft.queues, "queue")
    queues = [queue.name for queue in spacecraft.all_queues]
    for source in filter(None, (*spacecraft.parts(Payload).values(), spacecraft.housekeeping)):
        yield from unknown_names([source.queue], queues, "queue", source.where("queue"))
    yield from _missing_body(spacecraft)
    yield from thermal_errors(spacecraft)
    yield from electrical_errors(spacecraft)
    if spacecraft.has_placed_panels:
        from dil_sim.inputs.mission.layout import layout_errors  # it loads numpy

        yield from layout_errors(spacecraft)
    for mode in spacecraft.conops.modes:
        yield from unknown_names(
            mode.parts, spacecraft.bill_of_materials, "slot", mode.where("parts")
        )
        yield from _tasks_without_parts(mode, spacecraft)
    yield from _conditions_without_models(spacecraft)
    yield from activity_errors(spacecraft)


def _missing_body(spacecraft: Spacecraft) -> Iterator[Problem]:
    sized, has_mass = spacecraft.size_m, spacecraft.mass_kg > 0
    fix = "Give the spacecraft, or its structure, a 'size' and a 'mass'."
    thermal = spacecraft.thermal
    if thermal and not (
        sized and (all(sized) or not spacecraft.has_network) and (has_mass or thermal.heat_capacity)
    ):
        yield Problem(
            "The thermal model needs a size and a mass.", fix, spacecraft.where("thermal")
        )
    if not (spacecraft.inertia or (sized and has_mass)):
        fix = "Give the spacecraft an 'inertia', or a 'size' and a 'mass'."
        if spacecraft.initial.body_rate:
            yield Problem("A tip-off rate needs the inertia.", fix, spacecraft.where("initial"))
        for adcs in spacecraft.parts(Adcs).values():
            if adcs.torque:
                message = f"Slewing with {quoted(adcs.name or 'the wheels')} needs the inertia."
                yield Problem(message, fix, spacecraft.where("bill_of_materials"))


def _tasks_without_parts(mode: Mode, spacecraft: Spacecraft) -> Iterator[Problem]:
    for task in (task for task in mode.tasks if task.name in TASKS):
        if kind := TASKS[task.name].part_kind:
            slots = [n for n, s in spacecraft.bill_of_materials.items() if s.part.kind == kind]
            yield from unknown_names(task.parts or (), slots, f"{kind} slot", mode.where("tasks"))
        elif not total(spacecraft, "dipole"):
            yield Problem(
                f"Mode {quoted(mode.name)} has the task {task.name}, but no part can do it.",
                "Give an ADCS part the 'dipole' of its magnetorquers, or remove the task.",
                mode.where("tasks"),
            )


def _comparisons(spacecraft: Spacecraft) -> Iterator[tuple[Comparison, Variable, Where]]:
    """Each of the ConOps's thresholds on a continuous state."""
    for condition, where in spacecraft.conops.conditions():
        for atom in condition.atoms():
            if isinstance(atom, Comparison) and atom.name in VARIABLES:
                yield atom, VARIABLES[atom.name], where


def _conditions_without_models(spacecraft: Spacecraft) -> Iterator[Problem]:
    for atom, (name, unit, channel), where in _comparisons(spacecraft):
        capacity, need = channel.capacity, ""
        if channel.needs and not channel.is_modelled(spacecraft):
            need = channel.needs.switch
        elif capacity and name == capacity.variable and unit is FRACTION:
            need = f"a part with '{capacity.part_key}'" * (not total(spacecraft, capacity.part_key))
        if need:
            message = f"{quoted(atom.text)} cannot be known for this spacecraft."
            yield Problem(message, f"Give it {need}, or remove the comparison.", where)


def design_warnings(spacecraft: Spacecraft) -> Iterator[Problem]:
    modes, bill = spacecraft.conops.modes, spacecraft.where("bill_of_materials")
    if not spacecraft.parts(SolarPanel):
        yield Problem("The spacecraft has no solar panel.", "Add one, with a 'face'.", bill)
    kinds = {part.kind for part in spacecraft.parts(Part).values()}
    for name, kind, *_ in TASKS.values():
        mode = next((mode for mode in modes if mode.task(name)), None)
        if mode and kind and kind not in kinds:
            message = f"The task {name} does nothing: the spacecraft has no {kind}."
            yield Problem(message, "Add such a part, or remove the task.", mode.where("tasks"))
    bands = {radio.band for radio in spacecraft.parts(Radio).values()}
    for queue in spacecraft.queues:
        if queue.name in spacecraft.on_board_queues:
            continue
        if queue.bands is not None and not bands.intersection(queue.bands):
            message = f"No radio can carry the queue {quoted(queue.name)}, so it is never sent."
            fix = f"Add a radio on one of its bands, or allow one of: {', '.join(sorted(bands))}."
            yield Problem(message, fix if bands else "Add a radio.", queue.where("bands"))
    if spacecraft.initial.body_rate and not any(mode.task("detumble") for mode in modes):
        message = "The spacecraft starts tumbling, but no mode has the task detumble."
        yield Problem(message, "Add a mode with 'enter: tumbling'.", spacecraft.where("initial"))
    for slot, part in spacecraft.parts(Part).items():
        if part.power and part.power.idle > part.power.active:
            message = f"{quoted(slot)} draws more power when idle than when active."
            fix = f"Check 'idle' and '{part.working_state}': each is the whole draw in its state."
            yield Problem(message, fix, part.where("power"))
    yield from _unreachable_thresholds(spacecraft)


def _unreachable_thresholds(spacecraft: Spacecraft) -> Iterator[Problem]:
    for atom, (_, unit, channel), where in _comparisons(spacecraft):
        field = channel.capacity.part_key if channel.capacity and unit is not FRACTION else None
        full = total(spacecraft, field) if field else float(unit is FRACTION)
        if atom.name == "battery_soc":
            full = min((part.charge_ceiling for part in spacecraft.batteries.values()), default=1.0)
        if full and not (atom.holds(0.0) or atom.holds(full)):
            limit = f"the spacecraft's {field}" if field and atom.value else "its range"
            message = f"{quoted(atom.text)} can never hold: the threshold is beyond {limit}."
            yield Problem(message, "Move the threshold, or allow equality with >= or <=.", where)


def order_errors(
    spacecraft: Spacecraft, commands: Iterable[Command], faults: Iterable[Fault]
) -> Iterator[Problem]:
    """Faults in one satellite entry's commands and injected faults."""
    bill, modes = spacecraft.bill_of_materials, [mode.name for mode in spacecraft.conops.modes]
    for command in commands:
        yield from unknown_names([command.mode], modes, "mode", command.where("mode"))
        yield from unknown_names(command.parts, bill, "slot", command.where("parts"))
        tasks = spacecraft.conops.task_names
        yield from unknown_names(command.inhibit, tasks, "task", command.where("inhibit"))
        activities = [activity.name for activity in spacecraft.conops.activities]
        yield from unknown_names(command.start, activities, "activity", command.where("start"))
    for fault in faults:
        yield from unknown_names([fault.part], bill, "slot", fault.where("part"))
        if fault.part in bill and (fault.count or 0) > (fitted := bill[fault.part or ""].count):
            message = f"{fault.count} of {quoted(fault.part)} cannot fail: {fitted} are fitted."
            yield Problem(message, f"Give at most {fitted}.", fault.where("count"))
