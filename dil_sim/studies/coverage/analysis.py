"""The coverage study's accesses and gaps, as metrics and tables."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations.base import Metric
from dil_sim.declarations.units import FRACTION, SECOND, Unit
from dil_sim.engine.windows import Windows
from dil_sim.environment.ephemeris import time_grid
from dil_sim.errors import InputError
from dil_sim.inputs.errors import quoted, suggestion
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.parts import Payload
from dil_sim.results.frames import Frame, finite, frame, place_columns, stacked, utc_times
from dil_sim.simulation.study import RunContext, Study, StudyResult, by_name
from dil_sim.studies.coverage import tally, uplink
from dil_sim.studies.coverage.access import Accesses, Limits, find_sightings, range_times
from dil_sim.studies.coverage.places import KINDS, Places, find_places
from dil_sim.studies.coverage.settings import CoverageSettings
from dil_sim.studies.shared.payload_record import Deliveries, Intervals
from dil_sim.studies.standalone import details_file
from dil_sim.wording import number


def _variant(metric: Metric, prefix: str, label: str, meaning: str) -> Metric:
    """A metric with a prefix to its name, and more words after its label and meaning."""
    name, label, meaning = prefix + metric.name, metric.label + label, metric.meaning + meaning
    return Metric(name, label, meaning, unit=metric.unit)


_COVERED = replace(FRACTION, format=lambda x: f"{number(100 * x)} %")  # 99.96 % is not 100 %
_WAIT = replace(SECOND, shown=lambda t_s: ("min", 60.0) if abs(t_s) < 36e3 else ("h", 3600.0))
_ERROR_RATE = Unit("", "", format=lambda rate: f"{rate:.1e}" if rate else "< 1e-300")
# fmt: off
_GEOMETRIC = (
    Metric("covered_share", "Time covered",
           "The fraction of the time with a satellite in view", unit=_COVERED),
    Metric("gap_mean_s", "Mean coverage gap", "The mean length of a gap", unit=_WAIT),
    Metric("gap_max_s", "Longest coverage gap", "The longest time with no satellite", unit=_WAIT),
    Metric("revisit_share", "Within the revisit limit",
           "The fraction whose longest gap meets `revisit_limit`", unit=_COVERED),
)
OF_PLACES = by_name(
    *_GEOMETRIC,
    *(_variant(m, "payload_", " with payload on", ", counting only running payloads")
      for m in _GEOMETRIC),
    Metric("in_view_mean", "Satellites in view", "The mean number of satellites in view"),
    Metric("delay_mean_s", "Mean delivery delay", "The mean time until the data is on the ground",
           unit=_WAIT),
    Metric("delay_max_s", "Longest delivery delay",
           "The longest time until the data is on the ground", unit=_WAIT),
    Metric("delivered_share", "Covered time delivered",
           "The fraction of the served time whose data came down during the run"),
)
OF_LINK = by_name(
    Metric("link_range_max_km", "Longest flight link range",
           "From a flight to its nearest satellite in view"),
    Metric("link_ebn0_min_db", "Lowest flight link Eb/N0", "At the longest link range"),
    Metric("link_margin_min_db", "Flight link margin",
           "The lowest Eb/N0 minus the link's `required_ebn0`"),
    Metric("link_bit_error_rate_max", "Flight link bit error rate",
           "Uncoded, at the longest link range", unit=_ERROR_RATE),
)
# fmt: on
_WHOSE = (
    ("", "", ", for the points; with none, the regions, or else the flights"),
    ("region_", ", regions", ", for the regions, by area"),
    ("flight_", ", flights", ", for the flights"),
)
METRICS = by_name(*(_variant(m, *whose) for whose in _WHOSE for m in OF_PLACES.values())) | OF_LINK
_MOST_TIMELINE_ROWS = 10_000


def check(mission: Mission, settings: CoverageSettings) -> None:
    find_places(mission, settings)
    slots = {slot for design in mission.spec.spacecraft.values() for slot in design.parts(Payload)}
    if settings.payload and settings.payload not in slots:
        message = f"No spacecraft has a payload in the slot {quoted(settings.payload)}."
        fix = suggestion(settings.payload, slots) if slots else "Fit a payload, or remove this."
        raise InputError(message, fix, settings.where("payload"))


def run(mission: Mission, settings: CoverageSettings, context: RunContext) -> StudyResult:
    places = find_places(mission, settings)
    in_view, served, nearest_m = _gathered(mission, settings, places, context)
    covered = [tally.covered_by(accesses, places) for accesses in (in_view, served)]
    gaps = [tally.gaps_in(each, places) for each in covered]
    columns = {
        basis + name: values
        for basis, each in zip(tally.BASES, gaps, strict=True)
        for name, values in tally.gap_columns(each, places, settings.revisit_limit).items()
    }
    columns["in_view_mean"] = tally.in_view_mean(in_view, places)
    deliveries = Deliveries(mission, context.results, settings.payload)
    columns |= tally.delay_columns(served, covered[1], deliveries)
    rows = _place_rows(places, columns)
    paths, links = uplink.flight_tables(mission.start, places, nearest_m, settings.link)
    step_s = max(mission.spec.output_step, mission.duration_s / _MOST_TIMELINE_ROWS)
    t_s = time_grid(0.0, mission.duration_s, step_s)[:-1]
    tables = _tables_by_kind(rows, mission.duration_s) | {
        "timeline": tally.timeline(mission.start, places, in_view, covered, t_s),
        "flight_paths": paths,
        "links": links,
        "accesses": _access_rows(mission, places, in_view),
        "gaps": _gap_rows(mission, places, gaps),
    }
    metrics = _metrics(rows, uplink.link_metrics(links, settings.link))
    warnings = list(_warnings(settings, places))
    return StudyResult(metrics, tables, details_file(_details(settings)), warnings)


def _gathered(
    mission: Mission, settings: CoverageSettings, places: Places, context: RunContext
) -> tuple[Accesses, Accesses, list[Array]]:
    """All accesses, those that a payload served, and each flight's range to its nearest."""
    activities = Intervals(context.results, "activities")
    slots = [settings.payload] if settings.payload else None
    limits = Limits(settings.min_elevation, uplink.max_range_m(settings.link))
    in_view, served = [Accesses.of(0, [])], [Accesses.of(0, [])]
    nearest_m = [np.full_like(range_times(places, row), np.inf) for row in places.flights]
    for satellite, found in find_sightings(mission, places, limits, context.options):
        in_view.append(found.in_view)
        running = activities.of(mission.satellites[satellite], "payload", slots)
        served.append(found.in_range.during(running))
        nearest_m = list(map(np.minimum, nearest_m, found.ranges_m))
    return Accesses.joined(in_view, by="place"), Accesses.joined(served, by="place"), nearest_m


def _place_rows(places: Places, columns: dict[str, Array]) -> Frame:
    labels = {
        "name": places.name,
        "kind": places.kind,
        **place_columns(places.latitude_rad, places.longitude_rad),
        "weight": places.weight,
        "duration_s": places.end_s - places.start_s,
    }
    return frame(labels | columns)


def _tables_by_kind(rows: Frame, duration_s: float) -> dict[str, Frame]:
    """A table for each kind of place. Where nothing came down, the delays are the whole run."""
    points, cells, flights = (rows[rows.kind == kind].drop(columns="kind") for kind in KINDS)
    regions = [
        {"name": name, "area_km2": own.weight.sum() / 1e6, **tally.combined(own)}
        for name, own in cells.groupby("name", sort=False)
    ]
    names = [name for name in OF_PLACES if name in rows]
    tables = {
        "points": points.drop(columns=["weight", "duration_s"]),
        "regions": frame(regions, columns=["name", "area_km2", *names]),
        "cells": cells.assign(area_km2=cells.weight / 1e6).drop(columns=["weight", "duration_s"]),
        "flights": flights.drop(columns=["latitude_deg", "longitude_deg", "weight"]),
    }
    unknown = dict.fromkeys(tally.DELAYS, duration_s) | {"delivered_share": 0.0}
    return {name: own.replace(np.inf, np.nan).fillna(unknown) for name, own in tables.items()}


def _metrics(rows: Frame, of_link: dict[str, float]) -> dict[str, float | None]:
    by_kind = {kind: tally.combined(own) for kind, own in rows.groupby("kind", sort=False)}
    found = next(iter(by_kind.values())) | of_link
    found |= {f"{kind}_{name}": v for kind, each in by_kind.items() for name, v in each.items()}
    return {name: finite(found.get(name, math.nan)) for name in METRICS}


def _span_rows(mission: Mission, places: Places, spans: Accesses, **more: Any) -> Frame:
    labels = {"kind": places.kind[spans.place], "name": places.name[spans.place], **more}
    start, end = (utc_times(mission.start, t_s) for t_s in (spans.start_s, spans.end_s))
    return frame(labels | {"start": start, "end": end}).astype(dict.fromkeys(labels, str))


def _named(spans: Accesses, places: Places) -> Accesses:
    """The rows of points and flights. Regions' cells are many, and have no names of their own."""
    return spans[(places.kind != "region")[spans.place]]


def _access_rows(mission: Mission, places: Places, in_view: Accesses) -> Frame:
    spans, names = _named(in_view, places), np.array([s.name for s in mission.satellites], object)
    return _span_rows(mission, places, spans, satellite=names[spans.satellite])


def _gap_rows(mission: Mission, places: Places, gaps: Sequence[list[Windows]]) -> Frame:
    frames = [
        _span_rows(mission, places, _named(Accesses.of(0, each), places), basis=basis)
        for basis, each in zip(("geometric", "payload"), gaps, strict=True)
    ]
    return stacked(frames)


def _details(settings: CoverageSettings) -> dict[str, Any]:
    return {
        "revisit_limit_s": settings.revisit_limit,
        "min_elevation_deg": math.degrees(settings.min_elevation),
        "max_off_nadir_deg": settings.max_off_nadir and math.degrees(settings.max_off_nadir),
        "required_ebn0_db": settings.link and settings.link.required_ebn0,
    }


def _warnings(settings: CoverageSettings, places: Places) -> Iterator[str]:
    airborne = set(places.name[places.fixed :])
    if idle := [flight.name for flight in settings.flights if flight.name not in airborne]:
        others = f" and {len(idle) - 1} more flights" if idle[1:] else ""
        yield f"Coverage leaves out {quoted(idle[0])}{others}: not in the air during the run."


STUDY = Study(CoverageSettings, METRICS, run, check)
