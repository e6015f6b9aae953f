"""The fleet, the ground segment and the modes."""

from collections import Counter
from collections.abc import Sequence

from dil_sim import wording as n
from dil_sim.declarations.units import MODE_SHARE
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.presentation.tables import tabulated, without_empty_columns
from dil_sim.report import overview
from dil_sim.report.ground_map import map_chart
from dil_sim.report.run import Run
from dil_sim.results.columns import records, selected
from dil_sim.wording import mode_label

_MOST_FLEET_ROWS = 600
"""A fleet with more contacts or events than this lists only its lead satellite's."""
_MOST_STARTS = 50
"""The starts of an activity that runs more often, such as a beacon, are left to the events file."""


def fleet(run: Run) -> Section | None:
    if not run.is_fleet:
        return None
    blocks = [overview.satellites_table(run.summary, run.ranked)]
    if run.summary["stations"]:
        blocks.append(_antennas(run))
    words = [overview.fleet_totals(run.summary), overview.contention(run.summary)]
    return Section("Fleet", " ".join(words).strip(), blocks)


def _antennas(run: Run) -> Table:
    antennas = run.columns("antennas")
    unit, unit_bytes = n.byte_unit(antennas["data_downlinked_bytes"].max(initial=0))
    rows = [
        [
            *(each.station, str(each.antenna or "no limit")),
            *(each.contacts, each.contact_s / 3600, 100 * each.use),
            each.data_downlinked_bytes / unit_bytes,
        ]
        for each in records(antennas)
    ]
    columns = {"Station": None, "Antenna": None, "Contacts": 0, "Contact time (h)": 2, "Use (%)": 1}
    note = "With no limit, use may pass 100 %." if (antennas["use"] > 1 + 1e-9).any() else ""
    return tabulated("Use of each antenna", columns | {f"Downlinked ({unit})": 2}, rows, note)


def ground(run: Run) -> Section:
    totals = run.summary["fleet"]
    blocks: list[Table | Chart] = [map_chart(run)]
    if not totals["contacts"]:
        return Section("Ground", "There is no contact with the ground.", blocks)
    headline = (
        f"{'The fleet' if run.is_fleet else 'It'} has "
        f"{n.counted(int(totals['contacts']), 'contact')}, of {n.duration(totals['contact_s'])} in "
        f"all. The longest gap between contacts{' of one satellite' * run.is_fleet} is "
        f"{n.duration(totals['contact_gap_max_s'])}."
    )
    whole = totals["contacts"] <= _MOST_FLEET_ROWS
    return Section("Ground", headline, [*blocks, _pass_list(run, None if whole else run.lead)])


def _pass_list(run: Run, satellite: str | None) -> Table:
    """One satellite's contacts, or all."""
    contacts = run.contacts
    if satellite:
        contacts = selected(contacts, contacts["satellite"] == satellite)
    unit, unit_bytes = n.byte_unit(max(contacts["data_capacity_bytes"], default=0))
    rows = [
        [
            *(each.satellite if run.is_fleet and not satellite else None, each.station),
            each.antenna if run.is_fleet else None,
            *(run.utc(each.start), run.utc(each.end), (each.end - each.start) / 60),
            *(each.max_elevation_deg, each.data_capacity_bytes / unit_bytes),
            *(each.data_downlinked_bytes / unit_bytes, each.contact_cost_usd),
        ]
        for each in sorted(records(contacts), key=lambda each: each.start)
    ]
    columns = {"Satellite": None, "Station": None, "Antenna": 0, "AOS (UTC)": None}
    columns |= {"LOS (UTC)": None, "Duration (min)": 1, "Max elevation (°)": 1}
    columns |= {f"Capacity ({unit})": 3, f"Downlinked ({unit})": 3, "Cost (USD)": 2}
    title = f"Pass list{run.of(satellite) if satellite else ''}"
    note = (
        "Acquisition and loss of signal (AOS, LOS) bound the part of each pass that is given to "
        "the satellite."
    )
    return without_empty_columns(tabulated(title, columns, rows, note))


def modes(run: Run, satellites: Sequence[str]) -> Section:
    fractions = overview.mode_shares(run.summary)
    times = [f"{n.percent(fraction)} in {mode_label(mode)}" for mode, fraction in fractions.items()]
    who = "The fleet" if run.is_fleet else "It"
    headline = f"{who} spends {n.listed(times)}." if times else "No mode runs."
    return Section("Modes", headline, [*(_conops(run, name) for name in satellites), _events(run)])


def _conops(run: Run, satellite: str) -> Table:
    rows = [
        [
            *(mode_label(mode["name"]), mode["priority"], mode["enter"] or "always", mode["exit"]),
            *(mode["pointing"], ", ".join(mode["tasks"]) or None),
            100 * run.metrics(satellite)[MODE_SHARE + mode["name"]],
        ]
        for mode in run.designs[satellite]["modes"]
    ]
    columns = {"Mode": None, "Priority": 0} | dict.fromkeys(["Enter", "Exit", "Pointing", "Tasks"])
    note = "Of the modes that are eligible, the one with the lowest priority number runs."
    table = tabulated(f"ConOps{run.of(satellite)}", columns | {"Time (%)": 1}, rows, note)
    return without_empty_columns(table)


def _events(run: Run) -> Table:
    table = run.columns("events")
    events = records(selected(table, table["kind"] != "pass_lost"))
    starts = Counter((e.satellite, e.cause) for e in events if e.kind == "activity")
    events = [
        e for e in events if e.kind != "activity" or starts[e.satellite, e.cause] <= _MOST_STARTS
    ]
    whole = len(events) <= _MOST_FLEET_ROWS
    rows = [
        [run.utc(e.time), e.satellite if run.is_fleet else None, e.kind.replace("_", " "), e.cause]
        for e in sorted(events, key=lambda each: each.time)
        if whole or e.satellite == run.lead
    ]
    title = f"Mode changes and events{'' if whole else run.of(run.lead)}"
    return without_empty_columns(Table(title, ["Time (UTC)", "Satellite", "Kind", "Cause"], rows))
