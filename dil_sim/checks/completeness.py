"""The parts and figures that a result rests on, and that the mission leaves out."""

from collections.abc import Iterator

from dil_sim.checks.base import Design, Finding, finding, some
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.parts import Eps, Obc, Part, Payload, Radio, Structure
from dil_sim.wording import counted, listed

POWERED = ("obc", "adcs", "radio", "gnss", "payload")


def ideal_figures(mission: Mission) -> Iterator[Finding]:
    """Any one of these, if it were stated, could fail the run. So each leaves it unverified."""
    if gaps := [gap for gap in mission.unstated if gap.typical is None]:
        keys = listed(list(dict.fromkeys(gap.key for gap in gaps)))
        count = f"{counted(len(gaps), 'value')} {'is' if len(gaps) == 1 else 'are'}"
        fix = "State them" + ", or set 'unstated: typical'" * (mission.spec.unstated == "ideal")
        yield finding(
            "ideal_figures", False, f"{count} assumed ideal. Not stated: {keys}.", f"{fix}."
        )


def missing_figures(design: Design) -> Iterator[Finding]:
    """Those that differ too much from one design to the next to have a typical value."""
    spacecraft, mission = design.spacecraft, design.mission
    parts = spacecraft.parts(Part)
    makes_data = spacecraft.housekeeping or any(
        p.stored_bytes_s for p in spacecraft.parts(Payload).values()
    )
    unpowered = [slot for slot, part in parts.items() if part.kind in POWERED and not part.power]
    flat = [slot for slot, part in parts.items() if part.height_m is None and part.kind != "other"]
    light = [slot for slot, part in parts.items() if part.mass is None]
    is_whole = bool(spacecraft.parts(Structure))  # one with no frame is a sketch
    has_computer = any(part.processor for part in spacecraft.parts(Obc).values())
    radios = spacecraft.parts(Radio).values()
    is_heard = any(each.hears(radio.band) for radio in radios for each in mission.terminals)
    limited = [slot for slot, part in parts.items() if part.operating_temperature]
    # fmt: off
    gaps = (
        (limited and not spacecraft.thermal, f"No temperature is found for {some(limited)}.",
         "Add 'thermal: {model: network}', to check each 'operating_temperature'."),
        (mission.spec.placeholders, f"These are placeholders: {some(mission.spec.placeholders)}.",
         "Enter your own values, and remove each from 'placeholders'."),
        (not spacecraft.parts(Eps), "There is no EPS, so power reaches the loads with no loss.",
         "Add a part of kind eps."),
        (is_whole and not has_computer, "There is no computer, but tasks still run.",
         "Add a part of kind obc."),
        (is_whole and not is_heard, "No station or relay can receive any radio of the spacecraft.",
         "Add a radio, and a station on its band."),
        (unpowered, f"No power is counted for {some(unpowered)}.", "Give each a 'power'."),
        (makes_data and not any(getattr(part, "storage", None) for part in parts.values()),
         "Storage has no limit.", "Give the computer or the payload a 'storage'."),
        (not spacecraft.size_m, "The spacecraft has no size, so no part's fit is checked.",
         "Add a part of kind structure, or give the spacecraft a 'size'."),
        (spacecraft.size_m and flat, f"No stack height is counted for {some(flat)}.",
         "Give each a 'size' or a 'stack_height'."),
        ("mass_kg" in mission.required_metrics and not spacecraft.mass and light,
         f"The requirement on mass is judged without {some(light)}.", "Give each a 'mass'."),
    )
    # fmt: on
    yield from (finding("missing_figures", False, *words) for applies, *words in gaps if applies)


def payload_tried(design: Design) -> Iterator[Finding]:
    """With no window, the budgets are those of the bus alone. A requirement may say so already."""
    slots, flights = list(design.spacecraft.parts(Payload)), design.flights
    steps = [step for each in design.spacecraft.conops.activities for step in each.steps]
    slots = [slot for slot in slots if not any(slot in step.parts for step in steps)]
    if not (slots and flights) or "payload_availability" in design.mission.required_metrics:
        return
    if all(f.metrics["flight_s"] and f.metrics["payload_availability"] is None for f in flights):
        message = f"The run has no window for {some(slots)}, so the margins leave out its work."
        fix = "Lengthen or move the run, or check the targets and 'lighting'."
        yield finding("payload_untried", False, message, fix)


CHECKS = (missing_figures, payload_tried)
