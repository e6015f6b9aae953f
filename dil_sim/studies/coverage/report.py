"""The coverage study in a report."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.presentation.tables import Column, metric_table, record_table, texts
from dil_sim.results.frames import Frame
from dil_sim.results.result_set import ResultSet
from dil_sim.studies.coverage import charts
from dil_sim.studies.coverage.analysis import METRICS, OF_LINK, OF_PLACES
from dil_sim.studies.standalone import read_details
from dil_sim.wording import angle, duration

_PREFIXES = {"points": "", "regions": "region_", "flights": "flight_"}
_MOST_ROWS = 40


def section(results: ResultSet) -> Section:
    found, details = results.summary["studies"]["coverage"], read_details(results, "coverage")
    tables = {kind: results.table(f"coverage/{kind}") for kind in _PREFIXES}
    tables = {kind: rows for kind, rows in tables.items() if len(rows)}
    blocks: list[Block] = [_overview(tables, found, details)]
    blocks += _charts(results, tables, details)
    if found["link_ebn0_min_db"] is not None:
        blocks += _link(results, found, details["required_ebn0_db"])
    blocks += [_each(kind, rows) for kind, rows in tables.items()]
    return Section("Coverage", _headline(tables, found, details["revisit_limit_s"]), blocks)


def _headline(tables: Mapping[str, Frame], found: Mapping[str, Any], limit_s: float | None) -> str:
    (kind, rows), text = next(iter(tables.items())), texts(METRICS, found)
    line = f"The {kind} are covered {text['covered_share']} of the time"
    if gap_s := found["gap_max_s"]:
        worst = rows.name[rows.gap_max_s.idxmax()]
        line += f", and the longest gap is {text['gap_max_s']} ({worst})"
    if found["payload_gap_max_s"] > gap_s + 1:
        line += f", or {text['payload_gap_max_s']} counting only running payloads"
    if limit_s is not None:
        line += f"; {text['revisit_share']} meet the {duration(limit_s)} limit by geometric access"
    others = [f"{text[_PREFIXES[other] + 'gap_max_s']} for the {other}" for other in [*tables][1:]]
    return f"{line}. The longest gap is {' and '.join(others)}." if others else f"{line}."


def _overview(
    tables: Mapping[str, Frame], found: Mapping[str, Any], details: Mapping[str, Any]
) -> Table:
    kinds = {
        f"{kind.capitalize()} ({len(rows)})": {n: found[_PREFIXES[kind] + n] for n in OF_PLACES}
        for kind, rows in tables.items()
    }
    note = f"In view means above {angle(details['min_elevation_deg'])} of elevation"
    if cone_deg := details["max_off_nadir_deg"]:
        note += f", and within {angle(cone_deg)} of nadir"
    note += ". Delay is until the data is on the ground, for data that came down during the run."
    return metric_table("Figures of merit", OF_PLACES.values(), kinds, note)


def _charts(
    results: ResultSet, tables: Mapping[str, Frame], details: Mapping[str, Any]
) -> Iterator[Chart]:
    if tables.keys() & {"points", "regions"}:
        caption = "The longest gap at each point (ringed) and each cell of a region."
        yield Chart("coverage-map", caption, partial(charts.gap_maps, results), (10.0, 4.2))
    caption = "The fraction covered at each moment, and the satellites in view of each place."
    size_in = (10.0, 2.0 + 1.3 * len(tables))
    yield Chart("coverage-timeline", caption, partial(charts.timeline, results), size_in)
    named = [(kind[:-1], tables[kind]) for kind in ("points", "flights") if kind in tables]
    for kind, rows in named:
        names = list(rows.nlargest(_MOST_ROWS, "payload_gap_max_s").sort_index().name)
        caption = f"Access and gaps for each {kind}" + ", the worst only" * (len(names) < len(rows))
        draw = partial(charts.gap_bars, results, kind, names, details["revisit_limit_s"])
        yield Chart(f"coverage-{kind}s", f"{caption}.", draw, (10.0, 1.3 + 0.18 * len(names)))
    for kind, rows in named[:1]:
        name = rows.name[rows.gap_max_s.idxmax()]
        caption = f"Each satellite's access to {name}, which has the longest gap."
        size_in = (10.0, 1.3 + 0.15 * min(len(results.satellites), 30))
        draw = partial(charts.accesses, results, kind, name)
        yield Chart("coverage-access", caption, draw, size_in)
    if "flights" in tables:
        caption = "The flights, in red where no satellite is in view."
        yield Chart("coverage-routes", caption, partial(charts.routes, results), (10.0, 5.0))


def _link(results: ResultSet, found: Mapping[str, Any], required_db: float | None) -> list[Block]:
    flights = results.table("coverage/flights")
    name = flights.name[flights.duration_s.idxmax()]
    caption = f"The link from {name}, the longest flight, to its nearest satellite."
    draw = partial(charts.link, results, name, required_db)
    table = record_table("The link from the flights, at its worst", [found], [*OF_LINK.values()])
    return [table, Chart("coverage-link", caption, draw, (10.0, 5.0))]


def _each(kind: str, places: Frame) -> Table:
    worst = places.nlargest(_MOST_ROWS, "gap_max_s")
    worst = worst.assign(delay_mean_s=worst.delay_mean_s.where(worst.delivered_share > 0))
    names = "covered_share gap_mean_s gap_max_s payload_gap_max_s in_view_mean delay_mean_s"
    columns: list[Column] = [("name", "Name"), *(METRICS[name] for name in names.split())]
    note = f"The worst {len(worst)} of {len(places):,}." if len(worst) < len(places) else ""
    return record_table(f"{kind.capitalize()}, longest gap first", worst, columns, note)
