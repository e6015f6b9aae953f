"""The part of summary.json that tells a report what flew, and over what."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from dil_sim.astro.geodesy import itrs_to_geodetic
from dil_sim.declarations import VARIABLES
from dil_sim.declarations.base import Metrics
from dil_sim.declarations.units import FRACTION
from dil_sim.environment.beams import cones
from dil_sim.inputs.mission.spacecraft_checks import total
from dil_sim.inputs.schema.conditions import Comparison, Condition
from dil_sim.inputs.schema.conops import Mode
from dil_sim.inputs.schema.ground import Station, Target, Terminal
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.inputs.schema.parts import Adcs
from dil_sim.results.budgets import subsystem_budgets
from dil_sim.results.shape import describe_exterior, describe_shape
from dil_sim.results.summary_format import (
    Design,
    ModeSummary,
    ModeThreshold,
    RegionSummary,
    StationSummary,
)


def describe_designs(mission: Mission, metrics: Mapping[str, Metrics]) -> list[Design]:
    """Each pairing of a spacecraft and a ConOps that flies. `metrics` are by satellite."""
    return [_design(mission, members, metrics) for members in mission.designs]


def _design(mission: Mission, members: list[Satellite], metrics: Mapping[str, Metrics]) -> Design:
    spacecraft = members[0].spacecraft
    wheels = [part.momentum_capacity or 0.0 for part in spacecraft.parts(Adcs).values()]
    batteries = [metrics[member.name]["battery_capacity_wh"] or 0.0 for member in members]
    design = Design(
        spacecraft=members[0].spacecraft_name,
        satellites=[member.name for member in members],
        period_s=members[0].period_s,
        battery_capacity_wh=max(batteries) or None,
        storage_bytes=total(spacecraft, "storage") or None,
        momentum_capacity_nms=max(wheels, default=0.0) or None,
        subsystems=subsystem_budgets(spacecraft),
        modes=[],
        shape=describe_shape(spacecraft),
        exterior=describe_exterior(spacecraft, mission.start),
    )
    design["modes"] = [_mode(mode, design) for mode in spacecraft.conops.modes]
    return design


def _mode(mode: Mode, design: Design) -> ModeSummary:
    return ModeSummary(
        name=mode.name,
        priority=mode.priority,
        enter=mode.enter.text if mode.enter else None,
        exit=mode.exit.text if mode.exit else None,
        pointing=str(mode.pointing),
        tasks=[task.name for task in mode.tasks],
        thresholds=list(_thresholds(mode, design)),
    )


def _thresholds(mode: Mode, design: Design) -> Iterator[ModeThreshold]:
    """A mode's thresholds in the units of the timeline's columns."""
    edges: dict[Any, Condition | None] = {"enter": mode.enter, "exit": mode.exit}
    for edge, condition in edges.items():
        for atom in condition.atoms() if condition else ():
            variable = VARIABLES.get(atom.name)
            if not (isinstance(atom, Comparison) and variable and variable.channel.column):
                continue
            value, capacity = variable.unit.from_si(atom.value), variable.channel.capacity
            if capacity and atom.name == capacity.variable:
                full: Any = design.get(capacity.design_key) or math.nan
                value = value * full if variable.unit is FRACTION else value / full
            if not math.isnan(value):
                yield ModeThreshold(edge=edge, column=variable.channel.name, value=value)


def _degrees(angle_rad: float | None) -> Any:
    return None if angle_rad is None else round(math.degrees(angle_rad), 9)


def describe_station(terminal: Terminal) -> StationSummary:
    return {
        "name": terminal.name,
        "kind": "station" if isinstance(terminal, Station) else "relay",
        "latitude_deg": _degrees(getattr(terminal, "latitude", None)),
        "longitude_deg": _degrees(getattr(terminal, "longitude", None)),
        "min_elevation_deg": _degrees(getattr(terminal, "min_elevation", None)),
        "mask_deg": [[_degrees(a), _degrees(e)] for a, e in getattr(terminal, "mask", ())],
        "bands": None if terminal.bands is None else list(terminal.bands),
        "antennas": terminal.antennas,
        "price_usd_min": terminal.price and terminal.price * 60,
        "source": terminal.source,
    }


def _footprints(target: Target, mission: Mission) -> Iterator[Any]:
    """A beam's outline on the ground as (latitude, longitude) corners, once for each leg."""
    for cone in cones(target, mission.start, mission.duration_s) if target.beam else ():
        latitude_rad, longitude_rad, _ = itrs_to_geodetic(cone.outline_m(cone.leg.start_s, 36))
        yield zip(latitude_rad.round(5).tolist(), longitude_rad.round(5).tolist(), strict=True)


def describe_region(target: Target, mission: Mission) -> RegionSummary:
    outlines = target.polygon or _footprints(target, mission)
    rings = [[[_degrees(a), _degrees(b)] for a, b in ring] for ring in outlines]
    beam = target.beam
    return {
        "name": target.name,
        "latitude_deg": _degrees(target.latitude),
        "longitude_deg": _degrees(target.longitude),
        "radius_km": target.radius and target.radius / 1e3,
        "max_off_nadir_deg": _degrees(target.max_off_nadir),
        "polygon_deg": rings or None,
        "beam": {"emitter": beam.emitter.label, "width_deg": _degrees(beam.width_rad)}
        if beam
        else None,
    }
