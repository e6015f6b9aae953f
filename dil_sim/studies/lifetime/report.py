"""The lifetime study in a report."""

from functools import partial
from typing import Any

from dil_sim.presentation.charts import Axes, Figure, draw_limit
from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.presentation.style import BLUE, GREEN, MUTED, RED
from dil_sim.results.frames import Frame
from dil_sim.results.result_set import ResultSet
from dil_sim.studies.lifetime.analysis import LIFE, LIFETIME_KEYS, METRICS, YEAR_DAYS
from dil_sim.studies.standalone import read_details

_COLOURS = {"high": RED, "nominal": BLUE, "low": GREEN}
_VERDICTS = {True: "met", False: "not met", None: "past the horizon"}
_MOST_IN_FULL, _MOST_CURVES = 3, 40


def section(results: ResultSet) -> Section:
    details = read_details(results, "lifetime")
    caption = (
        "Mean perigee and apogee above the equatorial radius, and the solar flux that drives the "
        "decay. An error in density, area or drag coefficient passes straight into the lifetime."
    )
    chart = Chart("lifetime", caption, partial(_draw, results, details), (10.0, 5.5))
    blocks: list[Block] = [_lifetimes(details), _designs(details), _limits(details), chart]
    return Section("Orbit lifetime", _headline(details), blocks)


def _span(days: float | None, details: dict[str, Any]) -> str:
    return f"over {details['horizon_years']:.4g} yr" if days is None else LIFE.text(days)


def _headline(details: dict[str, Any]) -> str:
    entries = list(details["satellites"].values())
    subject = next(iter(details["satellites"])) if len(entries) == 1 else "The first to re-enter"
    down = [each for each in entries if each["lifetime_days"] is not None]
    down.sort(key=lambda each: each["lifetime_days"])
    horizon = f"within the horizon of {details['horizon_years']:.4g} yr"
    if not down:
        subject = f"{subject} does not re-enter" if len(entries) == 1 else "No satellite re-enters"
        return f"{subject} {horizon}."
    first = down[0]
    if "reentry" not in first:
        return f"{subject} re-enters before the start."
    nominal, high, low = (_span(first[key], details) for key in LIFETIME_KEYS.values())
    last = _span(down[-1]["lifetime_days"], details)
    if len(entries) > 1 and len(down) == len(entries) and last == nominal:
        subject = "Each satellite"
    text = f"{subject} re-enters after {nominal}, about {first['reentry'][:10]}"
    text += "." if high == low else f" ({high} under high solar activity, {low} under low)."
    if len(down) < len(entries):
        return f"{text} Only {len(down)} of the {len(entries)} will re-enter {horizon}."
    return text if last == nominal else f"{text} The last follows after {last}."


def _lifetimes(details: dict[str, Any]) -> Table:
    groups: dict[str, list[str]] = {}
    for name, each in details["satellites"].items():
        groups.setdefault(each.get("computed_for", name), []).append(name)
    rows = []
    for name, members in groups.items():
        each = details["satellites"][name]
        label = f"{name} and {len(members) - 1} alike" if members[1:] else name
        lives = (_span(each[key], details) for key in LIFETIME_KEYS.values())
        date = (each.get("reentry") or "")[:10] or None
        rows.append((label, each.get("perigee_km"), each.get("apogee_km"), date, *lives))
    headings = ["Satellite", "Perigee (km)", "Apogee (km)", "Re-entry", "Lifetime"]
    headings += [METRICS[LIFETIME_KEYS[activity]].label for activity in ("high", "low")]
    return Table("", headings, rows, details["space_weather"])


def _designs(details: dict[str, Any]) -> Table:
    keys = ["spacecraft", "mass_kg", "mass_basis"]
    keys += ["drag_coefficient", "drag_area_m2", "drag_area_basis"]
    entries = [each for each in details["satellites"].values() if "spacecraft" in each]
    rows = list(dict.fromkeys(tuple(each[key] for key in keys) for each in entries))
    headings = ["Spacecraft", "Mass (kg)", "Source of mass", "Cd", "Area (m²)", "Source of area"]
    return Table("Mass and drag area", headings, rows)


def _limits(details: dict[str, Any]) -> Table:
    rows = []
    for each in details["checks"]:
        limit = LIFE.text(each["limit_years"] * YEAR_DAYS)
        text, worst = f"In orbit for at least {limit}", "high"
        if each["check"] == "disposal":
            text, worst = f"Re-entry within {limit} of the end of operations", "low"
        nominal = "FAILED" if each["required"] and not each["met"] else _VERDICTS[each["met"]]
        at_worst = f"{_VERDICTS[each['met_in_worst_case']]} ({worst} activity)"
        rows.append((text, "yes" if each["required"] else "no", nominal, at_worst))
    note = "Disposal is counted from the start, as the length of operations is not given."
    if details["operations_days"]:
        note = f"Operations end after {LIFE.text(details['operations_days'])}."
    return Table("Limits", ["Limit", "Required", "Nominal", "Worst case"], rows, note)


def _draw(results: ResultSet, details: dict[str, Any], figure: Figure) -> None:
    decays, flux = results.table("lifetime/decay"), results.table("lifetime/solar_flux")
    above, below = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    in_years = flux.elapsed_days.max() > 2 * YEAR_DAYS
    unit_days = YEAR_DAYS if in_years else 1.0
    cases = ["nominal"] if flux.low.equals(flux.high) else list(_COLOURS)
    for case in cases:
        label = f"{case.capitalize()} activity"
        below.plot(flux.elapsed_days / unit_days, flux[case], color=_COLOURS[case], label=label)
    if len(cases) > 1:
        figure.legend(loc="outside upper right", ncols=3)
    _draw_decays(above, decays[decays.case.isin(cases)], unit_days)
    for each in details["checks"]:
        if each["due_days"] < 1.05 * flux.elapsed_days.max():
            limit = LIFE.text(each["limit_years"] * YEAR_DAYS)
            label = f"{limit} disposal" if each["check"] == "disposal" else "shortest life"
            _draw_due(above, each["due_days"] / unit_days, label)
    above.set(ylabel="Altitude (km)", xlim=(0, None))
    unit = "Years" if in_years else "Days"
    below.set(xlabel=f"{unit} after {results.start:%Y-%m-%d}", ylabel="F10.7 (sfu)")


def _draw_decays(axes: Axes, decays: Frame, unit_days: float) -> None:
    names = list(dict.fromkeys(decays.satellite))
    in_full = len(names) <= _MOST_IN_FULL
    if not in_full:
        shown = names[:: -(-len(names) // _MOST_CURVES)]
        decays = decays[decays.satellite.isin(shown) & (decays.case == "nominal")]
        axes.set_title("Half-way between perigee and apogee, under nominal activity")
    for (_, case), rows in decays.groupby(["satellite", "case"], sort=False):
        time, colour = rows.elapsed_days / unit_days, _COLOURS[case]
        if in_full:
            axes.fill_between(time, rows.perigee_km, rows.apogee_km, alpha=0.12, color=colour)
            axes.plot(time, rows[["perigee_km", "apogee_km"]], color=colour)
        else:
            axes.plot(time, (rows.perigee_km + rows.apogee_km) / 2, color=colour, linewidth=0.8)


def _draw_due(axes: Axes, time: float, label: str) -> None:
    draw_limit(axes, time, color=MUTED, upright=True)
    place = axes.get_xaxis_transform()
    axes.text(time, 0.03, label, ha="right", va="bottom", rotation=90, color=MUTED, transform=place)
