"""The formation study in a report."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.presentation.tables import Column, metric_table, record_table, texts
from dil_sim.results.frames import Frame
from dil_sim.results.result_set import ResultSet
from dil_sim.studies.formation import charts
from dil_sim.studies.formation.analysis import METRICS
from dil_sim.studies.formation.settings import Spacing
from dil_sim.studies.shared.charts import motion_chart

_PAIRS_SHOWN = 10


def section(results: ResultSet) -> Section:
    found = results.summary["studies"]["formation"]
    has_rule = any(found["rule"][f"{key}_m"] for key in Spacing.model_fields)
    blocks = [*_as_given(results, found, has_rule)]
    if "with_drag" in found:
        blocks += _drag(results.table("formation/drag"), found)
    if "search" in found:
        blocks += _search(found)
    outcome = _outcome(found) if has_rule else _safety(found)
    return Section("Formation", f"The formation {outcome}.", blocks)


def _safety(found: Mapping[str, Any]) -> str:
    text = texts(METRICS, found)
    if found["collisions"]:
        return f"collides after {text['first_collision_orbits']}"
    return f"keeps every pair at least {text['separation_min_m']} apart"


def _outcome(found: Mapping[str, Any]) -> str:
    text = texts(METRICS, found)
    span = f" in {text['last_data_orbits']}" if found["line_km"] else ""
    lines = f"{text['line_km']} of {text['line_possible_km']}".replace(" km", "") + " line-km"
    return f"gathers {lines}{span}, and {_safety(found)}"


def _as_given(results: ResultSet, found: Mapping[str, Any], has_rule: bool) -> Iterator[Block]:
    note = (
        "Useful life ends at the first collision or, with none, at the last data. Centres within "
        f"{found['rule']['collision_distance_m']:g} m have collided. Passive separation does not "
        "count distance along the track."
    )
    yield metric_table("Data and safety", METRICS.values(), {"Value": found}, note)
    if has_rule:  # with no rule, all the track over targets is gathered
        columns = ("target", "Target"), METRICS["line_km"], METRICS["line_possible_km"]
        yield record_table("Line-km by target", results.table("formation/targets"), columns)
    caption = "The gaps between neighbours across the track, and the distance of the closest pair."
    draw = partial(charts.spacing, results.table("formation/spacing"), found)
    yield Chart("formation-spacing", caption, draw, (10.0, 5.5))
    yield motion_chart("formation-motion", results.table("formation/positions"), found["chief"])
    yield _pairs(results.table("formation/pairs"))
    if found["line_km"] and has_rule:
        draw = partial(charts.lines, results.table("formation/lines"), results.summary["targets"])
        yield Chart("formation-lines", "Where data is gathered.", draw, (10.0, 5.2))


def _pairs(pairs: Frame) -> Table:
    worst = pairs.sort_values(["clear_orbits", "separation_min_m"]).head(_PAIRS_SHOWN)
    worst = worst.assign(first_collision_orbits=worst.clear_orbits.where(worst.collides))
    columns: list[Column] = [("first", "Satellite"), ("second", "And"), METRICS["separation_min_m"]]
    columns += [("elapsed_orbits", "At"), METRICS["first_collision_orbits"]]
    columns += [METRICS["passive_separation_min_m"]]
    note = f"The worst {len(worst)} of {len(pairs)} pairs." if len(pairs) > len(worst) else ""
    return record_table("Close approaches", worst, columns, note)


def _drag(drag: Frame, found: Mapping[str, Any]) -> Iterator[Block]:
    last = drag.groupby("satellite", sort=False).last()
    last["ballistic"] = last.mass_kg / (last.drag_area_m2 * last.drag_coefficient)
    farthest = last.along_track_shift_m.abs().idxmax()
    shift_m = last.along_track_shift_m[farthest]
    yield (
        f"By the end, drag has moved {farthest} {'forward' if shift_m > 0 else 'back'} by "
        f"{abs(shift_m):,.1f} m along the track, as {found['chief']} sees it. "
        "A satellite with a lower ballistic coefficient decays faster, and so moves ahead."
    )
    cases = {"Without drag": found["without_drag"], "With drag": found["with_drag"]}
    yield metric_table("The effect of drag", METRICS.values(), cases)
    designs = last.groupby("spacecraft", sort=False).last().reset_index()
    rows = designs[["spacecraft", "mass_kg", "drag_area_m2", "ballistic"]].to_numpy().tolist()
    headings = ["Spacecraft", "Mass (kg)", "Drag area (m²)", "Ballistic coefficient (kg/m²)"]
    yield Table("Mass and drag area", headings, rows)
    caption = f"How far drag moves each design along the track, relative to {found['chief']}."
    yield Chart("formation-drag", caption, partial(charts.drag, drag), (10.0, 3.2))


def _search(found: Mapping[str, Any]) -> Iterator[Block]:
    best = found["search"]
    clearance = f"a passive clearance of {best['clearance_m']:g} m"
    if best["passive_separation_min_m"] >= best["clearance_m"]:
        yield f"The best formation found with {clearance} {_outcome(best)}."
    else:
        yield f"The search found no formation with {clearance}. The nearest {_outcome(best)}."
    yield metric_table("The search", METRICS.values(), {"As given": found, "Found": best})
    rows = [[key, str(value)] for key, value in best["step"].items()]
    note = f"To use it, make this the 'formation.step' of {best['entry']}. "
    yield Table("The step found", ["Element", "Step"], rows, f"{note}It assumes a perfect release.")
