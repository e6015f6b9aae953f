"""Mass, cost and stack, and everything that the run took on trust."""

from collections.abc import Iterator

from dil_sim.presentation.sections import Section, Table
from dil_sim.presentation.tables import tabulated, without_empty_columns
from dil_sim.report import budgets, overview
from dil_sim.report.run import Run
from dil_sim.wording import UNKNOWN, cell, cost, counted

_NO_SOURCE = "None is given."


def section(run: Run) -> Section:
    flown = budgets.spacecraft_flown(run.summary)
    blocks = [budgets.spacecraft_table(run.summary)] if len(flown) > 1 else []
    for name, (design, _) in flown.items():
        blocks += [budgets.subsystem_table(run.summary, design), _parts(run, name)]
    fleet = run.summary["fleet"]
    price = cell(cost(fleet["cost_usd"], fleet["cost_known_usd"])).replace("≥", "at least")
    mass = budgets.total_mass(run.summary).replace("≥", "at least")
    headline = (
        f"{'The fleet' if run.is_fleet else 'It'} "
        + (f"weighs {mass}" if mass else "has no stated mass")
        + (", and its cost is unknown." if price == UNKNOWN else f" and costs {price} USD.")
    )
    unpriced = {part["part"] for part in run.summary["parts"] if part["cost_usd"] is None}
    if unpriced and price != UNKNOWN:
        headline += f" No price is known for {counted(len(unpriced), 'part')}."
    return Section("Mass and cost", headline, blocks)


def _parts(run: Run, spacecraft: str) -> Table:
    rows = [
        [
            *(each["slot"], each["part"], budgets.subsystem_label(each["subsystem"])),
            each["count"],
            *(UNKNOWN if value is None else value for value in (each["mass_kg"], each["cost_usd"])),
            *(each["stack_height_mm"], each["power_idle_w"], each["power_active_w"]),
            each["power_peak_w"],
        ]
        for each in run.summary["parts"]
        if each["spacecraft"] == spacecraft
    ]
    columns = {"Slot": None, "Part": None, "Subsystem": None, "Count": 0, "Mass (kg)": 3}
    columns |= {"Cost (USD)": 0, "Stack (mm)": 1, "Idle (W)": 2, "Active (W)": 2, "Peak (W)": 2}
    note = "Each row is all of its slot, with any contingency and before converter losses."
    return tabulated(f"Bill of materials of {spacecraft}", columns, rows, note)


def assumptions(run: Run) -> Section:
    summary = run.summary
    headline = (
        f"Run with dil-sim {summary['version']}. What the mission leaves out is listed here. "
        "Running the mission.yaml beside these results repeats the run."
    )
    ideals = Table(
        "Assumed, typical or taken as ideal",
        ["Assumption"],
        [[line.replace("`", "")] for line in summary["assumptions"]],
    )
    blocks = [ideals, *_sources(run), overview.metrics_table(summary, run.lead)]
    return Section("Assumptions", headline, blocks)


def _sources(run: Run) -> Iterator[Table]:
    parts = dict.fromkeys(
        (each["part"], each["manufacturer"], each["assumed"], each["source"] or _NO_SOURCE)
        for each in run.summary["parts"]
    )
    rows = [[text or None for text in part] for part in parts]
    headings = ["Part", "Manufacturer", "Assumed values", "Source"]
    yield without_empty_columns(Table("Source of each part", headings, rows))
    stations: dict[str, list[str]] = {}
    for station in run.summary["stations"]:
        stations.setdefault(station["source"] or _NO_SOURCE, []).append(station["name"])
    if stations:
        rows = [[", ".join(names), source] for source, names in stations.items()]
        yield Table("Source of each station", ["Stations", "Source"], rows)
