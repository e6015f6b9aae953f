"""Peak loads, idle parts, ageing, and whether the run tries the battery."""

import math
from collections.abc import Iterator
from datetime import timedelta

from dil_sim.astro.constants import YEAR_S
from dil_sim.checks.base import Design, Finding, finding, some, works_in
from dil_sim.declarations import TASKS
from dil_sim.declarations.units import J_PER_WH
from dil_sim.environment.eclipse import longest_eclipse_of_the_year
from dil_sim.inputs.mission.spacecraft_checks import total
from dil_sim.inputs.schema.activities import SWITCHED, Activity, Step
from dil_sim.inputs.schema.conops import Mode
from dil_sim.inputs.schema.parts import Eps, Part, Radio
from dil_sim.models.battery import remaining_after_cycles
from dil_sim.wording import number, percent

_USUAL_C_RATE = 2.0  # assumed: more than this needs cells that are made for it
_HIGHEST_C_RATE = 10.0  # a limit beyond this was more likely stated for a larger capacity
_TASK_OF_KIND = {task.part_kind: task.name for task in TASKS.values() if task.part_kind}


def _peak_w(design: Design, mode: Mode) -> float:
    """A mode's steady load with its costliest work in hand, plus the largest single short peak."""
    spacecraft, steady_w, peaks_w = design.spacecraft, 0.0, {"": [0.0]}
    work_w = dict.fromkeys(["", *_TASK_OF_KIND.values()], 0.0)
    for slot, part in spacecraft.parts(Part).items():
        state, task = mode.parts.get(slot, "on"), _TASK_OF_KIND.get(part.kind, "")
        if part.power is None or state == "off":
            continue
        scale = spacecraft.count(slot) * spacecraft.bus_factor(slot)
        works = works_in(mode, slot, task) if task else state == "on"
        steady_w += part.idle_w * scale
        if works:
            work_w[task] += max(part.power.active - part.idle_w, 0.0) * scale
            over_w = max((part.power.peak or 0.0) - part.power.active, 0.0) * scale
            peaks_w.setdefault(task, []).append(over_w)
    together = [list(work_w)] if mode.concurrent else [["", task] for task in work_w]
    return steady_w + max(
        sum(work_w[task] for task in set(tasks)) + max(max(peaks_w.get(t, [0])) for t in tasks)
        for tasks in together
    )


def _step_peak_w(design: Design, mode: Mode, activity: Activity, step: Step) -> float:
    """The peak of a mode during a step, whether or not the run came to it."""
    spacecraft, bill = design.spacecraft, design.spacecraft.bill_of_materials
    working = {slot: to for slot, to in step.parts.items() if to not in SWITCHED}
    changes: dict[str, object] = {"parts": mode.parts | step.parts | dict.fromkeys(working, "off")}
    if not (mode.concurrent or activity.concurrent):
        changes["tasks"] = ()
    total_w = spacecraft.step_power_w(step) + _peak_w(design, mode.model_copy(update=changes))
    over_w = [0.0]
    for slot, to in working.items():
        part, scale = bill[slot].part, spacecraft.count(slot) * spacecraft.bus_factor(slot)
        total_w += part.working_w(to) * scale
        if part.power and part.power.peak and to not in part.power_states:
            over_w.append((part.power.peak - part.power.active) * scale)
    return total_w + max(over_w)


def peak_load(design: Design) -> Iterator[Finding]:
    """The EPS must always carry the peak. The battery must carry it in eclipse."""
    spacecraft = design.spacecraft
    loads = {m.name: max(_peak_w(design, c) for c in design.as_commanded(m)) for m in design.modes}
    for activity in spacecraft.conops.activities:
        for each in (each for each in design.modes if each.task(activity.name)):
            for step in activity.steps:
                name = f"{each.name}, during {activity.name}: {step.name}"
                loads[name] = _step_peak_w(design, each, activity, step)
    mode = max(loads, key=lambda name: loads[name])
    simulated_w = max((each.metrics["load_max_w"] or 0.0 for each in design.flights), default=0.0)
    peak_w = max(loads[mode], simulated_w)
    peak = f"The load peaks at {number(peak_w, 3)} W" + f" in {mode}" * (peak_w == loads[mode])

    boards, packs = spacecraft.parts(Eps), spacecraft.batteries
    output_w, limit_w = total(spacecraft, "output_limit"), math.inf
    if all(part.discharge_limit is not None for part in packs.values()):
        limit_w = sum((p.discharge_limit or 0.0) * spacecraft.count(s) for s, p in packs.items())
    capacity_wh = total(spacecraft, "capacity") / J_PER_WH
    rate = f"{number(peak_w / capacity_wh, 2)} C from {number(capacity_wh, 3)} Wh"
    is_assumed = any("discharge_limit" in part.assumed for part in packs.values())
    if output_w and peak_w > output_w:
        message = f"{peak}, and the EPS gives at most {number(output_w, 3)} W."
        fix = "Lower the peak, or choose an EPS with a higher 'output_limit'."
        yield finding("peak_load", not design.is_typical(boards, "output_limit"), message, fix)
    if peak_w > limit_w:
        message = f"{peak}, which is {rate}; the battery gives at most {number(limit_w, 3)} W."
        even_in_sunlight = peak_w > limit_w + total(spacecraft, "rating_w")
        fails = even_in_sunlight and not design.is_typical(packs, "discharge_limit")
        fix = "Lower the peak, or choose a battery with a higher 'discharge_limit'."
        yield finding("peak_load", fails, message, fix)
    elif peak_w > _USUAL_C_RATE * capacity_wh and (
        is_assumed or limit_w > _HIGHEST_C_RATE * capacity_wh
    ):
        message = f"{peak}, which is {rate}; few packs give more than {_USUAL_C_RATE:g} C."
        yield finding(
            "peak_load", False, message, "Lower the peak, or state this pack's own limit."
        )


def idle_power(design: Design) -> Iterator[Finding]:
    """Computers and attitude units work while idle, and a receiver listens."""
    orders = [mode.parts for mode in design.modes] + [each.parts for each in design.commands]
    idled = {slot for parts in orders for slot, state in parts.items() if state == "idle"}
    boards = design.spacecraft.parts(Eps)
    if boards and any(all(parts.get(slot) == "off" for slot in boards) for parts in orders):
        message = (
            f"{some(list(boards))} is switched off, but still supplies the loads and draws 0 W."
        )
        yield finding("idle_power", False, message, "Leave one EPS board on or idle.")
    fix = "Give 'power' an 'idle' value from the datasheet."
    for slot, part in design.spacecraft.parts(Part).items():
        if not (part.power and part.power.active) or part.power.idle:
            continue
        if part.works_while_idle and slot in idled:
            full = f"states no idle power, so it is counted at its full {number(part.idle_w, 3)} W"
            message = f"{slot} still operates when idle, and {full if part.idle_w else 'at 0 W'}."
            yield finding("idle_power", False, message, fix)
        elif (
            isinstance(part, Radio) and part.receiver and not design.is_typical([slot], "receiver")
        ):
            yield finding("idle_power", False, f"{slot} listens for commands at 0 W.", fix)


def ageing(design: Design) -> Iterator[Finding]:
    name, age_s = design.satellites[0].spacecraft_name, design.mission.spec.age
    gaps = [g for g in design.mission.unstated if g.design == name and not g.typical]
    if slots := [gap.owner for gap in gaps if gap.key in ("degradation", "fade")]:
        message = (
            f"The mission's age of {number(age_s / YEAR_S, 3)} yr does not degrade {some(slots)}."
        )
        fix = "Give panels a 'degradation' and batteries a 'fade', or set 'unstated: typical'."
        yield finding("ageing", False, message, fix)


def cycle_ageing(design: Design) -> Iterator[Finding]:
    """Cycles before the run are estimated from the steady load, so the run may show more."""
    fade = max(part.cycle_fade for part in design.spacecraft.batteries.values())
    for flight in (each for each in design.flights if "cycles" in each.evidence):
        metrics, taken = flight.metrics, flight.evidence["cycles"]
        new_wh = total(design.spacecraft, "capacity") / J_PER_WH
        cycles = metrics["battery_full_cycles"] * metrics["battery_capacity_wh"] / new_wh
        cycles *= design.mission.spec.age / metrics["flight_s"]
        if remaining_after_cycles(fade, cycles) < remaining_after_cycles(fade, taken) - 0.02:
            message = (
                f"The battery is aged by {taken:,.0f} full cycles, but at this run's rate it "
                f"would have had {cycles:,.0f}."
            )
            yield finding("ageing", False, message, f"Give it 'full_cycles: {cycles:.0f}'.")
            return


def rail_peaks(design: Design) -> Iterator[Finding]:
    """The run trips a rail on its parts' working powers. A part's short peak is not in the run."""
    spacecraft = design.spacecraft
    for slot, part in spacecraft.parts(Part).items():
        rail = spacecraft.rails.get(part.rail or "")
        if not (rail and rail.current_limit and part.power):
            continue
        peak_w = max(part.power.peak or 0.0, part.power.active) * spacecraft.count(slot)
        amperes = (
            peak_w * spacecraft.bus_factor(slot) * spacecraft.rail_efficiency(rail) / rail.voltage
        )
        if amperes > rail.current_limit * (1 + 1e-9):
            message = (
                f"{slot} alone draws up to {number(amperes, 3)} A from the rail {rail.name}, whose "
                f"limit is {number(rail.current_limit, 3)} A."
            )
            yield finding(
                "peak_load", True, message, "Move it to another rail, or raise the limit."
            )


def eclipse_tried(design: Design) -> Iterator[Finding]:
    """A run with under half of the year's longest eclipse says little of the battery."""
    most = max((each.metrics["eclipse_share"] or 0.0 for each in design.flights), default=1.0)
    if most >= 0.25 or not design.lowest_orbit:  # no orbit is in eclipse for over half its time
        return
    start = design.mission.start
    fraction, t_s = longest_eclipse_of_the_year(start, design.lowest_orbit)
    if not most or most < fraction / 2:
        had = f"is in eclipse for only {percent(most)} of its time" if most else "has no eclipse"
        later = f" On {start + timedelta(seconds=t_s):%Y-%m-%d} this orbit has {percent(fraction)}."
        message = f"The run {had}, so it does not size the battery.{later if fraction else ''}"
        fix = "Run 'dil-sim worst-day', or move 'start' to a season with eclipses."
        yield finding("no_eclipse", False, message, fix)


CHECKS = (peak_load, rail_peaks, idle_power, ageing, cycle_ageing, eclipse_tried)
