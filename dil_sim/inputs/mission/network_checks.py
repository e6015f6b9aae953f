"""Whether a design's thermal nodes, rails, regulator and batteries agree with each other."""

import math
from collections.abc import Iterator
from itertools import pairwise

from dil_sim.errors import Problem, Where
from dil_sim.inputs.errors import quoted, repeats, unknown_names
from dil_sim.inputs.schema.parts import Eps, Part, SolarPanel
from dil_sim.inputs.schema.spacecraft import Spacecraft
from dil_sim.inputs.schema.thermal import BATTERY, FACES, INTERIOR, Heater, Thermal

_NARROWEST_BAND_K = 0.1


def _given_nodes(spacecraft: Spacecraft) -> list[str]:
    if not spacecraft.has_network:
        return [INTERIOR]
    return [INTERIOR, BATTERY, *FACES, *spacecraft.parts(SolarPanel)]


def node_names(spacecraft: Spacecraft) -> list[str]:
    """The thermal nodes: the interior, the battery, each face, each panel, and the user's own."""
    own = (node.name for node in spacecraft.thermal.nodes) if spacecraft.thermal else ()
    return list(dict.fromkeys([*_given_nodes(spacecraft), *own]))


def thermal_errors(spacecraft: Spacecraft) -> Iterator[Problem]:
    if not (thermal := spacecraft.thermal):
        return
    names, bill = node_names(spacecraft), spacecraft.bill_of_materials
    yield from repeats(thermal.heaters, "heater")
    for heater in thermal.heaters:
        yield from unknown_names([heater.node, heater.sensor], names, "node", heater.where())
        if heater.name in (*bill, "heater"):
            message = f"The heater's name {quoted(heater.name)} is that of another load."
            yield Problem(message, "Name it for what it heats, as in lens_heater.", heater.where())
    if not spacecraft.has_network:
        return
    thermostats: list[Thermal | Heater] = [thermal, *thermal.heaters]
    for each in thermostats:
        if (band_k := each.heater_off - each.heater_on) < _NARROWEST_BAND_K - 1e-9:
            message = f"With a dead band of {band_k:.2g} K, the heater would switch without end."
            fix = f"Set 'heater_off' at least {_NARROWEST_BAND_K:g} K above 'heater_on'."
            yield Problem(message, fix, each.where("heater_off"))
    for slot, part in spacecraft.parts(Part).items():
        where = bill[slot].where()
        yield from unknown_names([part.node], names, "node", where)
        if part.node and part.kind in ("solar_panel", "battery"):
            message = f"{quoted(slot)} has a node of its own, and cannot be put at another."
            yield Problem(message, "Remove 'node', and add one of 'links' if need be.", where)
        if part.kind == "solar_panel" and slot in (INTERIOR, BATTERY, *FACES):
            yield Problem(f"{quoted(slot)} is the name of another node.", "Rename the slot.", where)
    for link in thermal.links:
        yield from unknown_names(link.between, names, "node", link.where("between"))
    yield from _node_errors(spacecraft, thermal)


def _node_errors(spacecraft: Spacecraft, thermal: Thermal) -> Iterator[Problem]:
    yield from repeats(thermal.nodes, "node")
    given = _given_nodes(spacecraft)
    joined = set(given)
    for _ in thermal.nodes:
        joined.update(*(link.between for link in thermal.links if joined & set(link.between)))
    for node in (node for node in thermal.nodes if node.name not in given):
        name = quoted(node.name)
        if node.name not in joined:
            fix = f"Add to 'links': {{between: [{name}, interior], conductance: 0.5 W/K}}."
            yield Problem(
                f"The node {name} has no thermal link to another node.", fix, node.where()
            )
        elif not node.heat_capacity:
            fix = "Give it a 'heat_capacity': about 900 J/K for each kg."
            yield Problem(f"The node {name} has no heat capacity.", fix, node.where())
    for face in FACES if spacecraft.size_m else ():
        sides_m = zip("XYZ", spacecraft.size_m or (), strict=True)
        free_m2 = math.prod(side_m for axis, side_m in sides_m if axis != face[1])
        for slot in spacecraft.bill_of_materials.values():
            if isinstance(slot.part, SolarPanel) and slot.is_on_body and slot.face == face:
                free_m2 -= slot.count * slot.part.area_m2
        for node in (node for node in thermal.nodes if node.face == face and node.area):
            if (node.area or 0.0) > free_m2 + 1e-9:
                message = (
                    f"Only {max(free_m2, 0):.3g} m2 of the {face} face is free for a radiator."
                )
                yield Problem(
                    message, "Lower its 'area', or choose another face.", node.where("area")
                )
            free_m2 -= node.area or 0.0


def electrical_errors(spacecraft: Spacecraft) -> Iterator[Problem]:
    bill, boards = spacecraft.bill_of_materials, spacecraft.parts(Eps)
    yield from repeats([rail for eps in boards.values() for rail in eps.rails], "rail")
    for slot, part in spacecraft.parts(Part).items():
        yield from unknown_names([part.rail], spacecraft.rails, "rail", bill[slot].where())
    voltages = {
        s: p.cell_curve and (p.cell_curve, p.series) for s, p in spacecraft.batteries.items()
    }
    for first, slot in pairwise(voltages):
        if voltages[first] != voltages[slot]:
            message = f"{quoted(first)} and {quoted(slot)} are in parallel, but differ in voltage."
            fix = "Give both the same 'chemistry' and 'series'."
            yield Problem(message, fix, bill[slot].where())
    yield from _regulator_errors(spacecraft, spacecraft.where("bill_of_materials"))


def _regulator_errors(spacecraft: Spacecraft, where: Where) -> Iterator[Problem]:
    if not (eps := spacecraft.regulator):
        return
    kinds = {(each.regulator, each.array_voltage) for each in spacecraft.parts(Eps).values()}
    if len(kinds - {("mppt", None)}) > 1:
        yield Problem("Two EPS boards regulate the array in different ways.", "Keep one.", where)
    if eps.regulator == "direct" and not spacecraft.has_voltage:
        message = "Direct energy transfer needs the battery's voltage."
        yield Problem(
            message, "Give the battery a 'chemistry' and 'series'.", eps.where("regulator")
        )
    for slot, panel in spacecraft.parts(SolarPanel).items():
        if not panel.peak_voltage:
            message = f"The regulator has no MPPT, so {quoted(slot)} needs a 'peak_voltage'."
            fix = "Give the voltage of its strings at peak power, from the datasheet."
            yield Problem(message, fix, spacecraft.bill_of_materials[slot].where())
