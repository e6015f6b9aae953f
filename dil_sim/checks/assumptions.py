"""What a mission leaves out, and what the run took in its place."""

from collections.abc import Iterator

from dil_sim.checks.base import some
from dil_sim.checks.completeness import POWERED
from dil_sim.environment.antennas import is_directional
from dil_sim.environment.body import Body
from dil_sim.inputs.schema.mission import Mission, State
from dil_sim.inputs.schema.parts import Adcs, Antenna, Radio, SolarPanel
from dil_sim.inputs.schema.spacecraft import Spacecraft
from dil_sim.inputs.schema.thermal import NETWORK_FIGURES


def assumptions(mission: Mission) -> list[str]:
    found = [*_of_mission(mission), *_unstated(mission)]
    flown = dict.fromkeys(satellite.spacecraft_name for satellite in mission.satellites)
    lines = {name: list(_of_design(mission, mission.spec.spacecraft[name])) for name in flown}
    for line in dict.fromkeys(line for each in lines.values() for line in each):
        owners = [name for name, each in lines.items() if line in each]
        found.append(line if len(owners) == len(flown) else f"{', '.join(owners)}: {line}")
    return found


def _unstated(mission: Mission) -> Iterator[str]:
    """A line for each key that is left out and each value that stands for it, with its owners."""
    has_many = len({each.spacecraft_name for each in mission.satellites}) > 1
    owners: dict[tuple[str, str, str | None], list[str]] = {}
    for design, owner, key, ideal, typical in mission.unstated:
        name = f"{design}'s {owner}" if design and owner and has_many else owner or design
        owners.setdefault((key, ideal, typical), []).append(name)
    for (key, ideal, typical), names in owners.items():
        if typical:
            yield f"The `{key}` of {some(names)} is a typical {typical}."
        else:
            yield f"{ideal} (no `{key}` for {some(names)})."


def _of_mission(mission: Mission) -> Iterator[str]:
    spec = mission.spec
    if not spec.age:
        yield "The hardware is at beginning of life (no `age`)."
    if spec.albedo is None:
        yield "The Earth's albedo gives no power (no `albedo`)."
    if len(mission.satellites) > 1 and any(t.antennas is None for t in mission.terminals):
        yield "A station with no `antennas` serves any number of satellites at once."
    if wet := [s.name for s in spec.ground_stations if s.weather_outage and s.rain_rate is None]:
        yield f"The rain at {some(wet)} is the median of its latitude (no `rain_rate`)."
    for terminal in mission.terminals:
        if terminal.assumed:
            fields = ", ".join(terminal.assumed)
            yield f"Some station values are assumed, such as {terminal.name}'s {fields}."
            break


def _of_design(mission: Mission, spacecraft: Spacecraft) -> Iterator[str]:
    if not any(part.momentum_capacity for part in spacecraft.parts(Adcs).values()):
        yield "The reaction wheels never saturate (no `momentum_capacity`)."
    slots = {name: s.part for name, s in spacecraft.bill_of_materials.items() if s.count}
    body = Body(spacecraft)
    if not any(part.torque or part.max_slew_rate for part in spacecraft.parts(Adcs).values()):
        yield "Slews take no time or power (no `torque` or `max_slew_rate`)."
    if not body.inertia_kg_m2.any():
        yield "There is no gravity-gradient torque (no `size` or `inertia`)."
    numerical = any(isinstance(satellite.orbit, State) for satellite in mission.satellites)
    if (
        numerical
        and mission.spec.forces.drag
        and "coefficient" not in spacecraft.drag.model_fields_set
    ):
        yield f"The drag coefficient is {spacecraft.drag.coefficient:g} (no `drag.coefficient`)."
    yield from _of_power_and_heat(spacecraft)
    if spacecraft.thermal is None:
        yield "Temperature is not modelled, and heaters run through each eclipse (no `thermal`)."
    if not any(getattr(part, "storage", None) for part in slots.values()):
        yield "Storage has no limit (no `storage`)."
    if not any(part.maturity for part in slots.values()):
        yield "Mass and power carry no contingency (no `maturity`)."
    if unranged := [relay.name for relay in mission.spec.relays if relay.longitude is None]:
        yield f"Links always close with {some(unranged)} (no `longitude`)."
    bill = spacecraft.bill_of_materials
    antennas = [s for s, a in spacecraft.parts(Antenna).items() if a.band and (a.gain or 0) > 0]
    if even := [slot for slot in antennas if not is_directional(bill[slot])]:
        yield f"The gain of {some(even)} is the same in every direction (no `face`)."
    radios = spacecraft.parts(Radio).items()
    if sure := [slot for slot, radio in radios if radio.receiver and not radio.uplink]:
        yield f"Commands always reach {some(sure)} (no `uplink`)."
    powered = [n for n, p in slots.items() if p.kind in POWERED]
    if free := [name for name in powered if slots[name].power is None]:
        yield f"No power is counted for {some(free)} (no `power`)."
    if flat := [name for name, part in slots.items() if part.height_m is None]:
        yield f"No stack height is counted for {some(flat)} (no `size` or `stack_height`)."
    if not spacecraft.mass and (light := [n for n, part in slots.items() if part.mass is None]):
        yield f"No mass is counted for {some(light)} (no `mass`)."


def _of_power_and_heat(spacecraft: Spacecraft) -> Iterator[str]:
    bill, panels = spacecraft.bill_of_materials, spacecraft.parts(SolarPanel)
    if loose := [s for s, part in panels.items() if part.is_deployable and not bill[s].is_placed]:
        yield f"No shadow falls on or from {some(loose)} (no `hinge` or `rectangle`)."
    if not spacecraft.has_voltage:
        yield "The battery has no voltage, resistance or taper (no `chemistry`)."
    for slot, part in spacecraft.batteries.items():
        typical = [
            k for k in ("cell_voltage_curve", "cell_resistance") if k not in part.model_fields_set
        ]
        if part.chemistry and typical:
            keys = [f"`{key}`" for key in typical]
            yield f"{slot} has the {some(keys)} of a typical {part.chemistry} cell."
    if spacecraft.thermal and spacecraft.has_network:
        stated = spacecraft.thermal.model_fields_set
        if keys := [
            key for key in ("absorptivity", "emissivity", *NETWORK_FIGURES) if key not in stated
        ]:
            yield f"The thermal network has a typical {some([f'`{key}`' for key in keys], 9)}."
