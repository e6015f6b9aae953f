"""Whether the ground can command the spacecraft and clear a fault, and no command silences it."""

from collections.abc import Iterator

from dil_sim.checks.base import Design, Finding, finding, some
from dil_sim.inputs.schema.conditions import Flag
from dil_sim.inputs.schema.parts import Radio, Structure
from dil_sim.wording import counted


def fault_recovery(design: Design) -> Iterator[Finding]:
    """A mode that is entered on `fault` lasts until a radio that is not off hears the ground."""
    spacecraft, terminals = design.spacecraft, design.mission.terminals
    is_struck = any(each.faults for each in design.satellites)
    for mode in (m for m in design.modes if m.enter and Flag("fault") in m.enter.atoms()):
        radios = {s: r for s, r in spacecraft.parts(Radio).items() if mode.parts.get(s) != "off"}
        if any(
            r.receiver is not False and any(t.transmits and t.hears(r.band) for t in terminals)
            for r in radios.values()
        ):
            continue
        message = (
            f"The mode {mode.name} waits for a command after a fault, but no radio that is on in "
            "it can receive one from a station."
        )
        fix = "Add a transceiver on a band that a station has, with 'receiver: true'."
        fails = is_struck and not design.is_typical(radios, "receiver")
        yield finding("fault_recovery", fails, message, fix)


def uplinks(design: Design) -> Iterator[Finding]:
    """An uplink that closes overhead may still miss in every attitude and pass of the run."""
    if flights := [each for each in design.flights if "deaf_radios" in each.evidence]:
        slots = some(flights[0].evidence["deaf_radios"])
        message = f"{design.on(flights[0], len(flights))} uplink of {slots} closes in no contact."
        fix = "Lower its 'data_rate', raise the station's EIRP, or add an antenna on another face."
        yield finding("uplink", False, message, fix)


def fault_cleared(design: Design) -> Iterator[Finding]:
    """The margins of the time before a fault can hide that the ground never gets through again."""
    flights = [each for each in design.flights if "unanswered_contacts" in each.evidence]
    if flights and not any(fault_recovery(design)):
        contacts = counted(flights[0].evidence["unanswered_contacts"], "contact")
        message = (
            f"{design.on(flights[0], len(flights))} last fault is never cleared: no command gets "
            f"through in the {contacts} after it."
        )
        fix = (
            "Check the receiver, its antenna and the uplink in that attitude, or lengthen the run."
        )
        yield finding("fault_recovery", False, message, fix)


def receivers(design: Design) -> Iterator[Finding]:
    """A beacon can fly with no receiver, so only a volume that must come up fails."""
    radios, terminals = design.spacecraft.parts(Radio), design.mission.terminals
    for slot, radio in radios.items():
        if radio.receiver is False and radio.uplink and radio.uplink.daily_volume:
            message = f"{slot} has a 'daily_volume' to receive, but has no receiver."
            fix = "Set 'receiver: true', or move the 'uplink' to a radio that receives."
            yield finding("uplink", True, message, fix)
    pairs = [(r, t) for r in radios.values() for t in terminals if t.hears(r.band)]
    is_whole = design.spacecraft.parts(Structure)  # one with no frame is a sketch
    if is_whole and pairs and not any(r.receiver is not False and t.transmits for r, t in pairs):
        message = "Nothing can be commanded: no radio can receive from a station that transmits."
        fix = "Add a radio with 'receiver: true', on a band of a station with 'transmits: true'."
        yield finding("uplink", False, message, fix)


def _silent_from(design: Design, mode_name: str | None, slot: str) -> bool:
    """Whether a radio has no downlink task in a commanded mode, nor in any more urgent one."""
    ranks = [mode.priority for mode in design.modes if mode.name == mode_name]
    return bool(ranks) and all(m.priority > ranks[0] for m in design.works_in(slot, "downlink"))


def downlink_stopped(design: Design) -> Iterator[Finding]:
    """The data margin counts the contacts before such a command, and they will not come again."""
    start, radios = design.mission.start, design.spacecraft.parts(Radio)
    used = [s for s, r in radios.items() if r.transmitter and any(design.works_in(s, "downlink"))]
    for commands in {id(each.commands): each.commands for each in design.satellites}.values():
        endless = sorted((c for c in commands if not c.until), key=lambda c: c.at.seconds(start))
        for k, command in enumerate(endless):
            states = {slot: state for c in endless[k:] for slot, state in c.parts.items()}
            off = [s for s in used if s in command.parts and states[s] != "on"]
            off += [s for s in used if _silent_from(design, command.mode, s)]
            stopped, at_s = (
                used if "downlink" in command.inhibit else off,
                command.at.seconds(start),
            )
            if stopped and 0 < at_s < design.mission.duration_s:
                message = (
                    f"A command at {at_s / 3600:.4g} h stops the downlink of {some(stopped)} "
                    "permanently, but the data margin counts the contacts before it."
                )
                yield finding("downlink_stopped", False, message, "Give the command an 'until'.")


CHECKS = (uplinks, receivers, downlink_stopped, fault_recovery, fault_cleared)
