"""The mission that is written round the imported parts, with placeholders for all else."""

import math
from collections.abc import Mapping, Sequence
from textwrap import indent
from typing import Any

from dil_sim.inputs.catalog.importer.headings import QUANTITIES
from dil_sim.inputs.catalog.importer.modes import Item, conops_of
from dil_sim.inputs.catalog.library import FORMAT
from dil_sim.inputs.formats.yaml_files import write_yaml

ASSUMED_FACE = "-Z"
_PEAK_PER_LOAD = 7  # a zenith panel gives about 22 % of its peak in the placeholder orbit
_INERTIA = "inertia: [0.04 kg m^2, 0.04 kg m^2, 0.007 kg m^2]  # PLACEHOLDER: a 3U of 4 kg\n"
_TEXT = """\
# Imported from a spreadsheet. Run it with `dil-sim run` and this file's name.
format: {format}
start: 2026-03-20T00:00:00Z
duration: 1 d
unstated: typical  # efficiencies, limits and link losses that are left out; the report lists them

# The spreadsheet does not give these. Enter your own values, and remove each from this list.
# Until the list is empty, the best verdict is "Closes on paper".
{placeholders}
spacecraft:
  cubesat:
{bill}
    # PLACEHOLDER: when each mode runs, and how it points (at nadir, unless `pointing` is given).
{conops}
satellites:
  - name: cubesat-1
    spacecraft: cubesat
    orbit: {{altitude: 525 km, sun_synchronous: true, ltan: "10:30"}}  # PLACEHOLDER

ground_stations:
  - {{name: Placeholder, latitude: 48, longitude: 11, min_elevation: 10 deg}}  # PLACEHOLDER

requirements:
  - power_margin >= 0 %
"""


def bill_of(items: Sequence[Item]) -> dict[str, Any]:
    """The slots of the imported parts."""
    return {item.name: item.slot if len(item.slot) > 1 else item.name for item in items}


def stand_ins(items: Sequence[Item]) -> dict[str, Any]:
    """The slots of a battery and a panel, where the sheet has none: a run needs both.

    They are ample for every load at once, so that a figure of ours does not fail the run.
    """
    fitted = [item for item in items if item.slot.get("count", 1)]
    load_w = sum(_working_w(item) * item.slot.get("count", 1) for item in fitted)
    size = 10 * math.ceil(max(load_w, 1) * _PEAK_PER_LOAD / 10)
    parts = {
        "capacity": {"kind": "battery", "capacity": f"{size} Wh"},
        "peak_power": {"kind": "solar_panel", "peak_power": f"{size} W", "face": ASSUMED_FACE},
    }
    return {
        f"placeholder_{part['kind']}": part
        for key, part in parts.items()
        if not any(key in item.fields for item in fitted)
    }


def _working_w(item: Item) -> float:
    power = item.fields.get("power", {})
    return QUANTITIES["active"].parse(power.get("active") or power.get("transmit") or "0 W")


def _needs_inertia(items: Sequence[Item]) -> bool:
    """Whether wheels state a torque, and no frame gives the body that they turn."""
    fitted = [item.fields for item in items if item.slot.get("count", 1)]
    has_body = any(f["kind"] == "structure" and {"size", "mass"} <= f.keys() for f in fitted)
    return not has_body and any("torque" in fields for fields in fitted)


def placeholders_of(items: Sequence[Item], faceless: Sequence[str]) -> list[str]:
    """What the mission states, and the sheet does not."""
    figures = [
        f"{item.name}.{key}"
        for item in items
        for key in item.fields.get("assumed", ())
        if key != "kind"
    ]
    faces = [f"{name}.face" for name in faceless]
    body = ["inertia"] * _needs_inertia(items)
    return ["orbit", "ground station", "ConOps", *body, *stand_ins(items), *figures, *faces]


def mission_text(
    items: Sequence[Item], shares: Mapping[str, float], placeholders: list[str]
) -> str:
    """A mission file that runs the parts."""
    modes, extras = conops_of(items, shares)
    bill = write_yaml({"bill_of_materials": bill_of(items) | extras | stand_ins(items)})
    bill += _INERTIA * _needs_inertia(items)
    return _TEXT.format(
        format=FORMAT,
        placeholders=write_yaml({"placeholders": placeholders}),
        bill=indent(bill, "    "),
        conops=indent(write_yaml({"conops": {"modes": modes}}), "    "),
    )
