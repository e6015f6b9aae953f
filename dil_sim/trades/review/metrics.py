"""The metrics that only a review has, and the cases in which each metric has a meaning."""

from collections.abc import Iterable

import numpy as np

from dil_sim.declarations.base import Metric, Metrics
from dil_sim.declarations.units import FRACTION, MARGIN, MODE_SHARE
from dil_sim.inputs.schema.conditions import Comparison, parse_condition
from dil_sim.results.columns import row_numbers, selected
from dil_sim.results.result_set import ResultSet
from dil_sim.simulation.study import by_name
from dil_sim.studies.registry import metric_named

# fmt: off
DESIGN_METRICS = by_name(
    Metric("mass_margin", "Mass margin", "(allowable - predicted) / basic mass", unit=MARGIN),
    Metric("system_mass_margin", "System mass margin", "(allowable - predicted) / predicted mass",
           unit=MARGIN),
    Metric("dispenser_mass_margin_kg", "Margin to the dispenser's mass limit",
           "The rule set's limit for its size - predicted mass"),
    Metric("center_of_gravity_margin_mm", "Centre of gravity margin",
           "The least distance to the rule set's limit on any axis, stowed"),
    Metric("life_margin_years", "Orbit lifetime margin", "Orbit lifetime - mission life"),
)
RUN_METRICS = by_name(
    Metric("memory_margin", "Memory margin",
           "(storage - peak) / peak, with the backlog that such a day leaves", unit=MARGIN),
    Metric("heater_duty", "Heater duty cycle", "Of the busiest heater", unit=FRACTION),
    Metric("load_shedding_share", "Time shedding load", "In modes that a low battery starts"),
    Metric("uplinks_heard", "Uplinks heard", "1 if a command gets through after a reset, or 0"),
    Metric("outage_s", "Power outage", "Time in brown-out, or past the discharge limit"),
)
# fmt: on

BATTERY_LEVELS = ("battery_soc", "battery", "battery_voltage")
_SAFETY = ("brown_out_s", "discharge_over_limit_s", "load_max_w", "outage_s")
_POWER = (
    *("power_margin", "solar_mean_w", "load_mean_w", "battery_soc_min", "battery_capacity_wh"),
    *("depth_of_discharge_max", "depth_of_discharge_mean", "load_shedding_share"),
    *("battery_voltage_min_v", "battery_voltage_max_v"),
)
_DATA = (
    *("data_margin", "memory_margin", "data_lost_bytes", "data_stored_max_bytes"),
    *("data_latency_max_s", "contact_gap_max_s", "uplink_data_margin"),
    *("link_margin_min_db", "uplink_margin_min_db"),
)
_WORK = ("payload_availability", "momentum_margin", "momentum_max_nms")
_THERMAL = (
    *("hot_margin_k", "cold_margin_k", "heater_duty"),
    *(
        f"{node}temperature_{end}_c"
        for node in ("", "battery_", "panel_")
        for end in ("min", "max")
    ),
)
_MEANINGFUL = {
    "worst_power": {*_SAFETY, *_POWER, *_WORK},
    "worst_data": {*_SAFETY, *_DATA, *_WORK},
    "hot": {*_SAFETY, *_THERMAL},
    "cold": {*_SAFETY, *_THERMAL, *_POWER},
    "tumbling": {*_SAFETY, *_THERMAL},
    "first_day": {*_SAFETY, *_THERMAL},
}


def cases_for(names: Iterable[str]) -> tuple[str, ...]:
    """The standard cases in which a requirement on these metrics makes sense.

    A total, such as the data sent, is set for the mission's own duration, so only `nominal` has it.
    """
    own = {name.removeprefix("fleet.") for name in names}
    cases = [case for case, known in _MEANINGFUL.items() if own <= known]
    if not cases and own <= set().union(*_MEANINGFUL.values()):
        cases = [case for case in list(_MEANINGFUL)[:4] if own & _MEANINGFUL[case] - {*_SAFETY}]
    return "nominal", *cases


def review_metric(name: str) -> Metric:
    """The declaration of any metric that a rule may name."""
    return DESIGN_METRICS.get(name) or RUN_METRICS.get(name) or metric_named(name)


def run_metrics(results: ResultSet, repeats: bool) -> dict[str, Metrics]:
    """Each satellite's metrics, with those of `RUN_METRICS`. `repeats`: like days come before."""
    activities, events = results.columns("activities"), results.columns("events")
    heating, on_s = selected(activities, activities["kind"] == "heater"), dict[str, float]()
    for (name, _), rows in row_numbers(heating["satellite"], heating["name"]).items():
        on_s[name] = max(on_s.get(name, 0.0), (heating["end"] - heating["start"])[rows].sum())
    heard = set(events["satellite"][events["kind"] == "fault_cleared"])
    found: dict[str, Metrics] = {}
    for design in results.summary["designs"]:
        shedding = [
            MODE_SHARE + m["name"] for m in design["modes"] if _is_for_a_low_battery(m["enter"])
        ]
        for name in design["satellites"]:
            own, room_bytes = dict(results.summary["satellites"][name]), design["storage_bytes"]
            peak_bytes = own["data_stored_max_bytes"] or 0.0
            if repeats and own["data_stored_end_bytes"]:
                peak_bytes = max(peak_bytes, _peak_after_backlog_bytes(results, name))
            peak_bytes += own["data_lost_bytes"] or 0.0
            if own["brown_out_s"] and own["power_margin"] is not None:
                # The loads draw nothing in a brown-out, which would flatter the margin.
                powered = 1 - own["brown_out_s"] / (own["flight_s"] or 1.0)
                own["power_margin"] = (1 + own["power_margin"]) * powered - 1
            found[name] = own | {
                "memory_margin": room_bytes / peak_bytes - 1 if room_bytes and peak_bytes else None,
                "heater_duty": float(on_s.get(name, 0.0)) / (own["flight_s"] or 1.0),
                "load_shedding_share": sum(own.get(mode) or 0.0 for mode in shedding),
                "uplinks_heard": int(name in heard),
                "outage_s": (own["brown_out_s"] or 0.0) + (own["discharge_over_limit_s"] or 0.0),
            }
    return found


def _is_for_a_low_battery(enter: str | None) -> bool:
    """Only if nothing else could start the mode, so that all its time is the battery's doing."""
    if enter is None:
        return False
    condition = parse_condition(enter)
    low = [
        atom
        for atom in condition.atoms()
        if isinstance(atom, Comparison) and atom.name in BATTERY_LEVELS and atom.operator[0] == "<"
    ]
    return bool(low) and not condition.holds(lambda atom: atom not in low)


def _peak_after_backlog_bytes(results: ResultSet, satellite: str) -> float:
    """The most that would be stored, had the run begun with what it ends with.

    Until storage first empties, level = backlog + collected - downlink capacity.
    """
    names = ["time", "data_collected_bytes", "data_stored_bytes"]
    timeline, contacts = results.timeline_arrays(satellite, names), results.columns("contacts")
    contacts = selected(contacts, contacts["satellite"] == satellite)
    lengths_s = np.maximum(contacts["end"] - contacts["start"], 1e-9)
    done = np.clip((timeline["time"][:, None] - contacts["start"]) / lengths_s, 0, 1)
    gain_bytes = timeline["data_collected_bytes"] - done @ contacts["data_capacity_bytes"]
    return float(timeline["data_stored_bytes"][-1] + gain_bytes.max())
