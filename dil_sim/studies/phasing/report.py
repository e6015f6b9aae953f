"""The phasing study in a report."""

from datetime import datetime
from functools import partial
from typing import Any

from dil_sim.astro.constants import DAY_S
from dil_sim.presentation.charts import Figure, draw_intervals, label_rows
from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.presentation.style import SERIES
from dil_sim.presentation.tables import Column, record_table, texts
from dil_sim.results.result_set import ResultSet
from dil_sim.studies.phasing.analysis import METRICS
from dil_sim.studies.standalone import read_details

_MOST_NAMED = 12
_MOST_CHARTS = 4
_NO_DEADLINE = "No other deadline can be met."


def section(results: ResultSet) -> Section:
    details = read_details(results, "phasing")
    blocks: list[Block] = []
    if details["clusters"]:
        blocks.append(_costs(details))
    if details["satellites"]:
        blocks.append(_schedule(results, details))
    planned = [cluster for cluster in details["clusters"] if cluster["feasible"]]
    for number, cluster in enumerate(planned[:_MOST_CHARTS], start=1):
        caption = f"Phasing the plane of {cluster['satellites'][0]}."
        if "slot_error_max_deg" in cluster:
            caption += " Solid lines are propagated with replanning, and dotted ones planned."
        draw = partial(_draw, results, details, cluster["satellites"])
        blocks.append(Chart(f"phasing-{number}", caption, draw, (10.0, 7.5)))
    if details["planes"]:
        blocks.append(_planes(details["planes"]))
    return Section("Phasing", _headline(details), blocks)


def _headline(details: dict[str, Any]) -> str:
    clusters, deadline = details["clusters"], f"{details['deadline_days']:.4g} d"
    if not clusters:
        return "No two satellites share a plane; only the planes are spread."
    # One that failed, or else the costliest, speaks for them all.
    worst = min(clusters, key=lambda c: (c["feasible"], c["met"], -(c["planned_drop_m"] or 0)))
    count, first = len(worst["satellites"]), worst["satellites"][0]
    subject = f"The {count} satellites in the plane of {first}"
    if details["copies_of"]:
        subject = f"{count} copies of {details['copies_of']}, released together,"
    if not worst["feasible"]:
        reason = "they re-enter first" if worst["reenters"] else "there is too little drag"
        days = worst["shortest_deadline_days"]
        way = f"The shortest that they can meet is {days:g} d." if days else _NO_DEADLINE
        return f"{subject} cannot meet a deadline of {deadline}: {reason}. {way}"
    text = texts(METRICS, worst)
    plan = f"{subject} can be spread evenly in {deadline}, for as little as "
    plan += f"{text['planned_drop_m']} of altitude."
    if "slot_error_max_deg" not in worst:
        return f"{plan} The plan has not been propagated."
    if worst["reenters"]:
        return f"{plan} But when propagated, they re-enter before the deadline."
    ending = f"they end within {text['slot_error_max_deg']} of their slots, "
    ending += f"drifting by {text['drift_max_deg_per_day']}"
    if worst["met"]:
        return f"{plan} Propagated with replanning, it costs {text['flown_drop_m']}, and {ending}."
    return f"{plan} But propagated with replanning, {ending}, which is too much: allow more time."


def _costs(details: dict[str, Any]) -> Table:
    records = [
        each | {"first": each["satellites"][0], "met": "met" if each["met"] else "FAILED"}
        for each in details["clusters"]
    ]
    columns: list[Column] = [("first", "Plane of"), ("mass_kg", "Mass (kg)")]
    columns += [("low_area_m2", "Low-drag area (m²)"), ("high_area_m2", "High-drag area (m²)")]
    columns += [METRICS[f"{basis}_drop_m"] for basis in ("first_order", "planned", "flown")]
    note = (
        "A drop is the altitude lost in addition to that lost by coasting. The first-order drop "
        "assumes that all the time is spent drifting, and ends late. The planned drop meets the "
        "deadline if the space weather is known in advance, and the propagated drop if it is not."
    )
    return record_table("Cost", records, [*columns, ("met", "Deadline")], note)


def _intervals_days(
    results: ResultSet, intervals: list[dict[str, str]]
) -> list[tuple[float, float]]:
    def days(moment: str) -> float:
        return (datetime.fromisoformat(moment) - results.start).total_seconds() / DAY_S

    return [(days(interval["start"]), days(interval["end"])) for interval in intervals]


def _schedule(results: ResultSet, details: dict[str, Any]) -> Table:
    records = []
    for name, entry in details["satellites"].items():
        planned = _intervals_days(results, entry["planned_high_drag"])
        when = ", ".join(f"{start:.1f} to {end:.1f}" for start, end in planned) or "never"
        error = entry["slot_error_deg"] and round(entry["slot_error_deg"], 3)
        own = {"name": name, "when": when, "count": len(entry["high_drag"]), "error_deg": error}
        records.append(entry | own)
    columns: list[Column] = [("name", "Satellite"), ("slot_deg", "Slot")]
    columns += [("when", "High drag planned (d)"), ("count", "Intervals")]
    columns += [METRICS["high_drag_days"], METRICS["altitude_loss_km"], ("error_deg", "Slot error")]
    coast = "in low drag" if details["coast"] == "low_drag" else "as their ConOps says"
    note = f"At other times the satellites fly {coast}."
    if any(each["error_deg"] is not None for each in records):
        note += " The last four columns are as propagated."
    return record_table("Schedule", records, columns, note)


def _planes(planes: list[dict[str, Any]]) -> Table:
    columns = [("angle_deg", "Angle"), ("altitude_difference_km", "Altitude difference")]
    columns += [("time_days", "Time"), ("delta_v_each_way_m_s", "Delta-v each way")]
    columns += [("delta_v_m_s", "Delta-v in all")]
    note = "A plane waits at another altitude, reached and left by Hohmann transfers."
    if any(each["time_days"] is None for each in planes):
        note += " A dash: precession cannot turn it so far, at that altitude or in that time."
    return record_table("Spreading planes by precession", planes, columns, note)


def _draw(results: ResultSet, details: dict[str, Any], names: list[str], figure: Figure) -> None:
    phases = results.table("phasing/phases")
    leads, losses, bars = figure.subplots(3, sharex=True, height_ratios=[3, 2, 2])
    for k, name in enumerate(names):
        entry, colour = details["satellites"][name], SERIES[k % len(SERIES)]
        courses = dict(list(phases[phases.satellite == name].groupby("basis")))
        for basis, rows in courses.items():
            faint = basis == "planned" and "flown" in courses
            style: dict[str, Any] = {"linestyle": ":", "linewidth": 0.8} if faint else {}
            leads.plot(rows.elapsed_days, rows.lead_deg, color=colour, **style)
            losses.plot(rows.elapsed_days, -rows.altitude_loss_km, color=colour, **style)
        slot_deg = courses["planned"].lead_deg.iloc[-1]
        leads.plot(details["deadline_days"], slot_deg, "<", color=colour, clip_on=False)
        draw_intervals(bars, k, _intervals_days(results, entry["high_drag"]), colour)
    label_rows(bars, names, _MOST_NAMED)
    bars.set(title="High drag", xlabel=f"Days after {results.start:%Y-%m-%d}")
    bars.set_xlim(0, details["deadline_days"])
    leads.set(title="Lead on the first satellite, and each one's slot", ylabel="deg")
    losses.set(title="Change of the mean semi-major axis", ylabel="km")
