"""Checks that span several pieces of a mission. Errors stop a run; warnings go with its results."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import chain
from typing import Any

from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.time import leap_seconds_within
from dil_sim.declarations.rules import RULES
from dil_sim.errors import Problem
from dil_sim.inputs.errors import quoted, repeats, suggestion, unknown_names
from dil_sim.inputs.formats.located import place_of
from dil_sim.inputs.limits import MAX_EVENTS, MAX_OUTPUT_STEPS, MAX_TIMELINE_ROWS
from dil_sim.inputs.mission.activity_checks import place_errors
from dil_sim.inputs.mission.beam_checks import beam_errors
from dil_sim.inputs.mission.conops_checks import conops_warnings
from dil_sim.inputs.mission.satellites import Fleet
from dil_sim.inputs.mission.spacecraft_checks import (
    design_warnings,
    order_errors,
)
from dil_sim.inputs.schema.conops import Command, Fault
from dil_sim.inputs.schema.ground import Outage, Terminal
from dil_sim.inputs.schema.mission import MissionFile, Satellite, State
from dil_sim.inputs.schema.parts import Payload, Radio
from dil_sim.inputs.schema.satellites import SatelliteEntry


def name_errors(spec: MissionFile) -> Iterator[Problem]:
    """The errors of names that are given twice, or that refer to nothing."""
    yield from repeats((*spec.ground_stations, *spec.relays), "station")
    yield from repeats(spec.targets, "target")
    yield from repeats(spec.keep_out, "keep-out region")
    for spacecraft in spec.spacecraft.values():
        for payload in spacecraft.parts(Payload).values():
            for key, noun in (("targets", "target"), ("keep_out", "keep-out region")):
                known = (place.name for place in getattr(spec, key))
                if getattr(payload, key):
                    yield from unknown_names(getattr(payload, key), known, noun, payload.where(key))


def waiver_errors(spec: MissionFile, written: Any) -> Iterator[Problem]:
    """The errors in `waivers`, which is `written` with its lines."""
    for rule, reason in spec.waivers.items():
        where = place_of(written, rule) if rule in written else spec.where("waivers")
        yield from unknown_names([rule], RULES, "design check", where)
        if not reason.strip():
            fix = f"Write why it does not apply: '{rule}: REASON'."
            yield Problem(f"The waiver of {quoted(rule)} gives no reason.", fix, where)


def fleet_errors(spec: MissionFile, fleet: Fleet) -> Iterator[Problem]:
    """The errors that show only once the satellites, the start and the duration are known."""
    yield from _satellite_names(fleet)
    yield from beam_errors(spec, fleet.start, fleet.duration_s)
    for entry, satellite in _one_of_each_entry(fleet):
        yield from order_errors(satellite.spacecraft, entry.commands, entry.faults)
        yield from place_errors(satellite.spacecraft, spec)
        yield from _leader_errors(entry, satellite, fleet)
    for span in _spans(spec):
        if span.until and span.until.seconds(fleet.start) <= span.at.seconds(fleet.start):
            message = f"'until', {span.until}, is not after 'at', {span.at}."
            yield Problem(message, "Both count from the start of the run.", span.where("until"))
    yield from _too_many_rows(spec, fleet)
    for terminal in (*spec.ground_stations, *spec.relays):
        yield from _too_many_sessions(terminal, fleet.duration_s)


def _too_many_rows(spec: MissionFile, fleet: Fleet) -> Iterator[Problem]:
    steps, count = fleet.duration_s / spec.output_step, len(fleet.satellites)
    most = min(MAX_OUTPUT_STEPS, MAX_TIMELINE_ROWS // count)
    if steps > most:
        whose = f"Each of {count} timelines" if count > 1 else "The timeline"
        yield Problem(
            f"{whose} would have {steps:,.0f} rows, over the limit of {most:,}.",
            f"Make 'output_step' at least {fleet.duration_s // most + 1:.0f} s.",
            spec.where("output_step" if "output_step" in spec.model_fields_set else "duration"),
        )


def _too_many_sessions(terminal: Terminal, duration_s: float) -> Iterator[Problem]:
    """The error of a schedule past the limit on events, as contacts are all planned ahead."""
    if terminal.session_interval and 2 * duration_s / terminal.session_interval > MAX_EVENTS:
        yield Problem(
            f"{quoted(terminal.name)} could give {duration_s / terminal.session_interval:,.0f} "
            f"contacts, whose starts and ends pass the limit of {MAX_EVENTS:,} events.",
            f"Make 'session_interval' at least {2 * duration_s // MAX_EVENTS + 1:.0f} s.",
            terminal.where("session_interval"),
        )


def _spans(spec: MissionFile) -> Iterator[Command | Outage]:
    yield from chain.from_iterable(entry.commands for entry in spec.satellites)
    yield from chain.from_iterable(end.outages for end in (*spec.ground_stations, *spec.relays))


def _one_of_each_entry(fleet: Fleet) -> list[tuple[SatelliteEntry, Satellite]]:
    pairs = zip(fleet.entries, fleet.satellites, strict=True)
    return list({id(entry): (entry, satellite) for entry, satellite in pairs}.values())


def _satellite_names(fleet: Fleet) -> Iterator[Problem]:
    """The errors of satellites that share a name, in any letter case.

    Each satellite gets a folder, and some disks ignore case.
    """
    seen: dict[str, SatelliteEntry] = {}
    reported: set[int] = set()
    for entry, satellite in zip(fleet.entries, fleet.satellites, strict=True):
        first = seen.get(satellite.name.casefold())
        if first is not None and id(entry) not in reported:
            reported.add(id(entry))
            yield Problem(
                f"The satellite name {quoted(satellite.name)} is a duplicate. "
                f"The first is at {first.where('name')}.",
                "Give each a name of its own; a pattern names its satellites NAME-1, NAME-2, ...",
                entry.where("name"),
            )
        seen.setdefault(satellite.name.casefold(), entry)


def _leader_errors(entry: SatelliteEntry, satellite: Satellite, fleet: Fleet) -> Iterator[Problem]:
    if entry.follows is None:
        return
    leaders = {each.name: each.follows for each in fleet.satellites}
    if entry.follows not in leaders:
        message = f"There is no satellite {quoted(entry.follows)} to follow."
        yield Problem(message, suggestion(entry.follows, leaders), entry.where("follows"))
    seen, name = set(), satellite.follows
    while name is not None and name not in seen:
        seen.add(name)
        name = leaders.get(name)
    if name is not None:
        message = f"Following {quoted(entry.follows)} forms a loop, so there is no leader."
        fix = "List the leader as an entry of its own, with no 'follows'."
        yield Problem(message, fix, entry.where("follows"))


def mission_warnings(spec: MissionFile, fleet: Fleet, weather: SpaceWeather) -> Iterator[Problem]:
    """The warnings about a mission that has no errors."""
    for entry, satellite in _one_of_each_entry(fleet):
        yield from conops_warnings(satellite.spacecraft.conops)
        yield from design_warnings(satellite.spacecraft)
        yield from _unheard_radios(spec, satellite)
        yield from _idle_orders(entry, satellite, fleet)
        yield from _missing_drag(spec, entry, satellite)
    yield from _weather_warnings(spec, fleet, weather)
    for midnight in leap_seconds_within(fleet.start, fleet.duration_s):
        message = (
            f"The run crosses the leap second before {midnight:%Y-%m-%d}. It is not counted, "
            "so later times may be off by one second."
        )
        yield Problem(message, "", spec.where("start"))


def _unheard_radios(spec: MissionFile, satellite: Satellite) -> Iterator[Problem]:
    terminals, spacecraft = (*spec.ground_stations, *spec.relays), satellite.spacecraft
    for slot, radio in spacecraft.parts(Radio).items():
        if not any(terminal.hears(radio.band) for terminal in terminals):
            yield Problem(
                f"No station can receive the radio {quoted(slot)}, which is on {radio.band}.",
                f"Add a station with {radio.band} among its 'bands'.",
                spacecraft.bill_of_materials[slot].where(),
            )


def _idle_orders(entry: SatelliteEntry, satellite: Satellite, fleet: Fleet) -> Iterator[Problem]:
    modes = satellite.spacecraft.conops.modes
    watched = {atom.name for mode in modes if mode.enter for atom in mode.enter.atoms()}
    if entry.faults and "fault" not in watched:
        message = "Faults are injected, but no mode responds to one."
        yield Problem(message, "Add a mode with 'enter: fault'.", entry.where("faults"))
    orders: tuple[Command | Fault, ...] = (*entry.commands, *entry.faults)
    for order in orders:
        if order.at.seconds(fleet.start) >= fleet.duration_s:
            message = f"The run is over before {order.at}, so this has no effect."
            yield Problem(message, "Move it, or lengthen the run.", order.where("at"))


def _missing_drag(
    spec: MissionFile, entry: SatelliteEntry, satellite: Satellite
) -> Iterator[Problem]:
    design = satellite.spacecraft
    is_known = design.mass_kg > 0 and (design.drag.area is not None or design.size_m)
    if spec.forces.drag and isinstance(satellite.orbit, State) and not is_known:
        yield Problem(
            f"{quoted(entry.spacecraft)} flies without drag, as its mass or area is not known.",
            "Give it a 'mass', and a 'size' or 'drag: {area: ...}'.",
            design.where(),
        )


def _weather_warnings(spec: MissionFile, fleet: Fleet, weather: SpaceWeather) -> Iterator[Problem]:
    observed, forecast = weather.observed_until, weather.forecast_until
    end = (fleet.start + timedelta(seconds=fleet.duration_s - 1e-3)).date()
    feels_drag = any(
        (spec.forces.drag and isinstance(each.orbit, State))
        or any(each.spacecraft.center_of_pressure)
        or each.spacecraft.has_placed_panels
        for each in fleet.satellites
    )
    where = spec.where("space_weather" if spec.space_weather else "start")
    if observed is None or forecast is None or not (feels_drag or spec.space_weather):
        return
    if end > observed:
        basis = (
            "a forecast"
            if end <= forecast
            else f"an extrapolation, as the forecast ends on {forecast}"
        )
        yield Problem(
            f"The run goes past the observed space weather, which ends on {observed}. "
            f"Atmospheric density after that is based on {basis}.",
            "A newer copy of CelesTrak's file may cover more."
            if spec.space_weather
            else "For newer data, give CelesTrak's file as 'space_weather: {file: SW-All.csv}'.",
            where,
        )
    if spec.space_weather and fleet.start.toordinal() < getattr(weather, "first_day", 0):
        message = (
            "The run starts before the space-weather file does; the bundled table is used for "
            "that time."
        )
        yield Problem(message, "Give a file that covers the run.", where)
