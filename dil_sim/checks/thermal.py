"""Whether temperatures stay where the hardware works, and whether they have settled."""

from collections.abc import Iterator
from typing import Any

from dil_sim.checks.base import Design, Finding, Flight, finding
from dil_sim.inputs.schema.parts import Part
from dil_sim.inputs.schema.thermal import BATTERY, INTERIOR
from dil_sim.wording import number

# Assumed, as the usual ratings of industrial electronics and of lithium-ion cells in discharge.
ELECTRONICS = (-40.0, 85.0, True, "industrial electronics are rated for")
CELLS = (-20.0, 60.0, False, "lithium-ion cells work in")
_SETTLED_K = 0.5  # assumed: the mean temperature changes by less than this in an orbit
_REMAINING_K = 3.0  # assumed: and it has less than this still to go
_FIX = "Change a coating, a link, a heater or the load."


def _span(low_c: float, high_c: float) -> str:
    return f"{low_c:z.0f} to {high_c:z.0f} °C"


def _flown(design: Design) -> list[Flight]:
    return [each for each in design.flights if each.evidence.get("nodes")]


def operating_limits(design: Design) -> Iterator[Finding]:
    """Each part that states its limits, on the satellite where it passes them furthest."""
    beyond: dict[str, list[tuple[float, int, str]]] = {}
    for k, flight in enumerate(flights := _flown(design)):
        for slot, _, min_c, max_c, low_c, high_c in flight.evidence["part_temperatures"]:
            if (by_k := max(low_c - min_c, max_c - high_c)) > 0:
                limits = f"{number(by_k, 2)} K outside its limits of {_span(low_c, high_c)}"
                beyond.setdefault(slot, []).append((by_k, k, f"{_span(min_c, max_c)}, {limits}"))
    for slot, found in beyond.items():
        _, k, words = max(found)
        message = f"{design.on(flights[k], len(found))} temperature of {slot} runs from {words}."
        yield finding("temperature_range", True, message, _FIX)


def usual_limits(design: Design) -> Iterator[Finding]:
    """The nodes that hold a part with no limits of its own."""
    spacecraft, ratings = design.spacecraft, dict[str, list[tuple[float, float, bool, str]]]()
    for slot, part in spacecraft.parts(Part).items():
        if part.power and part.kind != "solar_panel" and not part.operating_temperature:
            ratings[spacecraft.node_of(slot)] = [ELECTRONICS]
    if not all(part.operating_temperature for part in spacecraft.batteries.values()):
        ratings[BATTERY if spacecraft.has_network else INTERIOR] = [ELECTRONICS, CELLS]
    for node, ranges in ratings.items():
        seen: list[Any] = [(flight, *flight.evidence["nodes"][node]) for flight in _flown(design)]
        for low_c, high_c, fails, what in ranges:
            if outside := [each for each in seen if each[1] < low_c or each[2] > high_c]:
                worst, min_c, max_c = max(outside, key=lambda e: max(low_c - e[1], e[2] - high_c))
                message = (
                    f"{design.on(worst, len(outside))} temperature"
                    f"{f' of the node {node}' * spacecraft.has_network} runs from "
                    f"{_span(min_c, max_c)}, outside the {_span(low_c, high_c)} that {what}."
                )
                yield finding("temperature_range", fails, message, _FIX)
                break


def cold_charging(design: Design) -> Iterator[Finding]:
    """Lithium plates out of a cell that is charged below freezing."""
    spacecraft = design.spacecraft
    lithium = [p for p in spacecraft.batteries.values() if p.chemistry in ("li_ion", "lifepo4")]
    if not lithium or any(part.min_charge_temperature for part in lithium):
        return
    node = BATTERY if spacecraft.has_network else INTERIOR
    if cold := [each for each in _flown(design) if each.evidence["nodes"][node][0] < -0.5]:
        worst = min(cold, key=lambda each: each.evidence["nodes"][node][0])
        low_c, _ = worst.evidence["nodes"][node]
        message = (
            f"{design.on(worst, len(cold))} battery falls to {low_c:.0f} "
            "°C and nothing stops its charging, which harms lithium cells below 0 °C."
        )
        fix = "Give it a 'heater_power', or its 'min_charge_temperature'."
        yield finding("temperature_range", False, message, fix)


def settling(design: Design) -> Iterator[Finding]:
    """A network starts at an assumed temperature, which it takes hours to forget.

    Work warms it for an orbit or two, so only a change that lasts through the last six counts.
    A heavy spacecraft changes slowly and for long: its time constant is C T / (4 Q_emitted).
    """
    fix = "Lengthen 'duration', or set 'initial_temperature' nearer to the steady state."
    for flight in _flown(design) if design.spacecraft.has_network else ():
        last_k = flight.evidence["warming_k"]
        emitted_w = flight.metrics["heat_emitted_mean_w"] or 0.0
        per_orbit = 4 * emitted_w / flight.evidence["heat_per_orbit_w"]
        settled_k = min(_SETTLED_K, _REMAINING_K * per_orbit)
        if not last_k:
            message = (
                "The run is shorter than an orbit, so its temperatures are still near their "
                "initial values."
            )
        elif min(last_k) > settled_k or max(last_k) < -settled_k:
            moves = f"{'rises' if last_k[-1] > 0 else 'falls'} by {number(abs(last_k[-1]), 2)} K"
            message = f"{design.on(flight, 1)} mean temperature still {moves} an orbit at the end."
        else:
            continue
        yield finding("temperature_drift", False, message, fix)
        return


CHECKS = (operating_limits, usual_limits, cold_charging, settling)
