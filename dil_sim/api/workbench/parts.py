"""The parts that fit a slot, and what each would do to the design."""

from collections.abc import Iterator
from pathlib import Path

from dil_sim.api.workbench.files import draft_of
from dil_sim.api.workbench.problems import Json
from dil_sim.api.workbench.runs import ORBITS, Advance, options_for
from dil_sim.inputs.catalog.library import confined
from dil_sim.inputs.catalog.search import Listing
from dil_sim.inputs.mission.changes import slot_parts
from dil_sim.inputs.mission.editing import sharing_slots
from dil_sim.inputs.schema.mission import Mission
from dil_sim.report import glance
from dil_sim.report.render.terminal_catalog import part_row
from dil_sim.studies.missions import open_mission
from dil_sim.trades.axes import read_axes
from dil_sim.trades.case_runner import CaseRunner
from dil_sim.trades.cases import Case, case_of
from dil_sim.trades.checkpoint import Checkpoint
from dil_sim.trades.fit import fitted
from dil_sim.trades.reasons import reason
from dil_sim.trades.rivals import Rivals, loaded
from dil_sim.trades.rows import Row
from dil_sim.wording import UNKNOWN

_TOTALS = {"mass_kg": "mass_kg", "cost_usd": "cost_known_usd"}  # and the sum of what is known
_COMPARED = ("power_margin", "data_margin", *_TOTALS)


def candidates(
    folder: Path, advance: Advance, name: str, text: str, design: str, slot: str
) -> Iterator[Json]:
    """Yield the parts that `--vary SLOT=all` would try, then each one's row as it is run."""
    with confined(folder):
        mission = open_mission(draft_of(folder, name, text))
        key = ",".join(f"{d}.{s}" for d, s in sharing_slots(text, design, slot))
        (axis,) = fitted(mission, read_axes(mission, {key: "all"}))
        held = slot_parts(mission.document.data, f"{design}.{slot}")[design, slot].get("name")
        names = sorted(axis.values, key=lambda each: each != held)
        rivals = Rivals([case_of([(axis, each)]) for each in names])
        options = options_for(advance, timelines=False)
        runner = CaseRunner(mission, options, Checkpoint(None), _shared=ORBITS)
        parts = [{"name": each, "is_fitted": each == held} for each in names]
        for number, variant in loaded(runner, rivals.cases, "Comparing parts"):
            rivals.add(number, variant)
            parts[number] |= _datasheet(variant, design, slot)
        columns = [glance.label_of(metric) for metric in _COMPARED]
        yield {"parts": parts, "columns": columns, "left_out": axis.skipped}
        own = _datasheet(mission, design, slot)
        present = None if held in names else runner.run([Case({})])[0]
        for number in range(len(names)):
            (row,) = rivals.run(runner, [number])
            present = present or row
            yield {"number": number, "effect": _effect(row, present, parts[number], own)}


def _datasheet(mission: Mission, design: str, slot: str) -> Json:
    """A part's main values, as `catalog list` shows them."""
    written = slot_parts(mission.document.data, f"{design}.{slot}")[design, slot]
    spacecraft = mission.spec.spacecraft[design]
    part, bill = spacecraft.bill_of_materials[slot].part, spacecraft.bill_of_materials.values()
    _, _, mass, power, cost, figures = part_row(Listing("", Path(), dict(written), part), "name")
    return {
        "about": part.description,
        "figures": ", ".join(each for each in (figures, power, mass, cost) if each.strip("?")),
        "assumed": list(part.assumed),
        "unstated": [key for key in ("mass", "cost") if getattr(part, key) is None],
        "is_weighed": bool(spacecraft.mass) or all(each.part.mass is not None for each in bill),
    }


def _effect(row: Row, present: Row, part: Json, own: Json) -> Json:
    standing = row.error or reason(row)
    grade = "good" if row.closes and not any(row.doubts) else "warn" if row.viable else "bad"
    cells = [] if row.error else [_cell(metric, row, present, part, own) for metric in _COMPARED]
    return {"grade": grade, "standing": standing, "cells": cells}


def _cell(metric: str, row: Row, present: Row, part: Json, own: Json) -> Json:
    """A metric with a part, and its change from that with the slot's `own`."""
    key = metric.partition("_")[0] if metric in _TOTALS else None
    if key in part.get("unstated", ()):  # a part with no mass or price saves neither
        return {"text": UNKNOWN}
    cell = glance.figure(metric, row.metrics, {})
    if key == "mass" and not part.get("is_weighed"):
        cell["text"] = f"≥ {cell['text']}"
    if _rests_on_gap(metric, row):
        return cell | {"change": "lacks a value", "trend": ""}
    # Other parts with no price do not alter the change.
    if key not in own["unstated"] and not _rests_on_gap(metric, present):
        now, then = (each.metrics.get(_TOTALS.get(metric, metric)) for each in (row, present))
        cell |= glance.change(metric, now, then)
    return cell | {"is_assumed": key in part.get("assumed", ())}


def _rests_on_gap(metric: str, row: Row) -> bool:
    """Whether a margin would be lower if the values that a part leaves out were its rivals'."""
    if metric in _TOTALS or row.rerun is None:
        return False
    change = glance.change(metric, row.rerun.metrics.get(metric), row.metrics.get(metric))
    return change.get("trend") == "worse"
