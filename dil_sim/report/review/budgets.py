"""The chapters that only a review has: mass properties, power over the life, and assumptions."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from dil_sim import wording as n
from dil_sim.astro.constants import DAY_S, YEAR_S, Array
from dil_sim.declarations.units import J_PER_WH
from dil_sim.inputs.schema.parts import Radio
from dil_sim.presentation import style
from dil_sim.presentation.charts import Figure, draw_limit
from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.presentation.tables import tabulated, without_empty_columns
from dil_sim.report.review.matrix import EVIDENCE, findings_rows
from dil_sim.trades.review import scenarios
from dil_sim.trades.review.baseline import flown_spacecraft
from dil_sim.trades.review.generation import Generation
from dil_sim.trades.review.mass import MassProperties
from dil_sim.trades.review.outcome import Review
from dil_sim.trades.review.screening import Screen

_MOST_CURVES = 3


def mass_section(review: Review) -> Section:
    blocks: list[Block] = []
    sentences, designs = [], review.cases.design.mass
    for name, own in designs.items():
        of = f" of {name}" * (len(designs) > 1)
        blocks += [_mass_budget(own, of), *_inertia(own, of), _mass_lines(own, of)]
        allowed = f", of {own.allowable_kg:g} kg allowed" if own.allowable_kg else ""
        least = "at least " * bool(own.unknown)
        sentences.append(f"The predicted mass{of} is {least}{own.predicted_kg:.3f} kg{allowed}.")
    return Section("Mass properties", " ".join(sentences), blocks)


def _mass_budget(own: MassProperties, of: str) -> Table:
    spare_kg = own.allowable_kg and own.allowable_kg - own.predicted_kg
    masses_kg = {
        "Basic mass": own.basic_kg,
        "Mass growth allowance": own.predicted_kg - own.basic_kg,
        "Predicted mass": own.predicted_kg,
        "System margin": spare_kg,
        "Allowable mass": own.allowable_kg,
    }
    rows = [
        [label, kg, 100 * kg / own.basic_kg if kg is not None and own.basic_kg else None]
        for label, kg in masses_kg.items()
    ]
    note = "The allowable is the rule set's for this size, or the mission's requirement if less."
    note += f" No mass is known for {n.listed(own.unknown)}." if own.unknown else ""
    columns = {"Item": None, "Mass (kg)": 3, "Of basic mass (%)": 1}
    return tabulated(f"Mass budget{of}", columns, rows, note)


def _inertia(own: MassProperties, of: str) -> Iterator[Table]:
    rows = [
        [state.capitalize(), *(1e3 * centre_m), *tensor.diagonal(), *tensor[[0, 0, 1], [1, 2, 2]]]
        for state, (centre_m, tensor) in own.inertia.items()
    ]
    if rows and own.offset_limits_m is not None:
        rows.append([f"Limit for a {own.size}, ±", *(1e3 * own.offset_limits_m), *[None] * 6])
    columns: dict[str, int | None] = {"State": None} | {f"CG {axis} (mm)": 1 for axis in "XYZ"}
    columns |= {f"J{axes} (kg m²)": 5 for axes in ("xx", "yy", "zz", "xy", "xz", "yz")}
    note = (
        "The centre of gravity (CG) is from the centre of the body, and the inertia tensor is "
        "about the CG. Both are estimates wherever a part is placed by stack order or is spread."
    )
    if rows:
        yield tabulated(f"Centre of gravity and inertia{of}", columns, rows, note)


def _mass_lines(own: MassProperties, of: str) -> Table:
    rows = [
        [
            *(each.slot, n.UNKNOWN if each.basic_kg is None else each.basic_kg, 100 * each.growth),
            None if each.basic_kg is None else each.predicted_kg,
            *([None] * 3 if each.centre_m is None else 1e3 * each.centre_m),
            each.placed_by,
        ]
        for each in own.lines
    ]
    rows.append(["Total", own.basic_kg, "", own.predicted_kg, "", "", "", ""])
    columns = {"Slot": None, "Basic (kg)": 3, "Growth (%)": 0, "Predicted (kg)": 3}
    columns |= {"X (mm)": 1, "Y (mm)": 1, "Z (mm)": 1, "Placed by": None}
    note = "A part with no maturity grows in mass, here only, as one that is bought off the shelf."
    return tabulated(f"Mass by part{of}", columns, rows, note)


def generation_section(review: Review) -> Section | None:
    if not (screens := review.cases.screens):
        return None
    blocks: list[Block] = []
    worst = next((r for r in review.cases.runs if r.name == "worst_power"), None)
    for screen in screens[:_MOST_CURVES]:
        whose = f", for {screen.satellite}" * (len(review.plan.baseline.mission.satellites) > 1)
        own = worst.flight.metrics.get(screen.satellite, {}) if worst else {}
        caption = (
            f"Orbit-average power against the beta angle, and the beta angle over the life{whose}. "
            "Power is on the bus, at 1 AU and the altitude of the start, in the default mode's "
            "attitude, with the cells at 28 °C."
        )
        years = review.cases.calendar.numbers / (YEAR_S / DAY_S)
        beta_deg = np.degrees(screen["beta_rad"])
        draw = partial(_draw_generation, screen.generation, years, beta_deg, own.get("load_mean_w"))
        blocks.append(Chart("generation", caption, draw, (10, 3.2)))
    low_deg, high_deg = np.degrees([of(screens[0]["beta_rad"]) for of in (np.min, np.max)])
    headline = f"The beta angle runs from {low_deg:z.0f}° to {high_deg:z.0f}° over the life."
    return Section(
        "Power over the life", headline, [*blocks, _batteries(review), _curve(screens[0])]
    )


def _curve(screen: Screen) -> Table:
    beta_rad, *powers_w = screen.generation[:4]
    columns: dict[str, int | None] = {"Beta angle (°)": 1, "BOL (W)": 2, "EOL (W)": 2}
    rows = np.column_stack([np.degrees(beta_rad), *powers_w])[:: math.ceil(len(beta_rad) / 13)]
    return tabulated("Orbit-average power", columns | {"Tumbling, EOL (W)": 2}, rows.tolist())


def _draw_generation(
    curves: Generation, years: Array, beta_deg: Array, load_w: float | None, figure: Figure
) -> None:
    power, season = figure.subplots(1, 2)
    looks = {"BOL": curves.bol_w, "EOL": curves.eol_w, "Tumbling, EOL": curves.tumbling_w}
    for label, power_w in looks.items():
        power.plot(np.degrees(curves.beta_rad), power_w, label=label)
    if load_w:
        draw_limit(power, load_w, "Worst-day load")
    power.set(xlabel="Beta angle (°)", ylabel="Orbit-average power (W)", ylim=(0, None))
    power.legend(ncols=4, columnspacing=1, **style.LEGEND_ABOVE)
    days, firsts = np.unique(years, return_index=True)
    low_deg, high_deg = (each.reduceat(beta_deg, firsts) for each in (np.minimum, np.maximum))
    season.fill_between(days, low_deg, high_deg, color=style.PALE_BLUE, edgecolor=style.BLUE)
    season.set(xlabel="Time from the start (yr)", ylabel="Beta angle (°)", xlim=(0, days[-1]))


def _batteries(review: Review) -> Table:
    rows = [
        [
            *(name, slot, part.name, part.chemistry, spacecraft.count(slot)),
            f"{part.series}s{part.parallel}p" if part.series else None,
            (part.capacity or 0.0) * spacecraft.count(slot) / J_PER_WH,
            100 * part.fade,
        ]
        for name, spacecraft in flown_spacecraft(review.plan.baseline.aged).items()
        for slot, part in spacecraft.batteries.items()
    ]
    columns = dict.fromkeys(["Spacecraft", "Slot", "Part", "Chemistry"]) | {"Count": 0}
    columns |= {"Cells": None, "Energy at BOL (Wh)": 1, "Fade (%/yr)": 1}
    note = "By an account of the CubeSat Design Specification, 100 Wh is its guideline."
    return without_empty_columns(tabulated("Batteries", columns, rows, note))


def transmitters(review: Review) -> Table:
    rows = [
        [
            *(name, slot, radio.name, radio.band, radio.frequency and radio.frequency / 1e6),
            *(radio.rf_power, radio.data_rate / 1e3, radio.modulation),
        ]
        for name, spacecraft in flown_spacecraft(review.plan.baseline.mission).items()
        for slot, radio in spacecraft.parts(Radio).items()
        if radio.transmitter
    ]
    columns = dict.fromkeys(["Spacecraft", "Slot", "Part", "Band"]) | {"Frequency (MHz)": 1}
    columns |= {"RF power (W)": 2, "Data rate (kbit/s)": 1, "Modulation": None}
    return without_empty_columns(tabulated("Transmitters", columns, rows))


def contacts(review: Review) -> Table:
    rows, names = [], ("contact_s", "contacts", "contact_gap_max_s", "flight_s")
    for run in review.cases.runs:
        flown = [
            [own[key] or 0.0 for key in names]
            for own in run.flight.metrics.values()
            if own["flight_s"]
        ]
        for time_s, count, gap_s, flight_s in sorted(flown)[:1]:
            daily = count * DAY_S / flight_s, time_s * DAY_S / flight_s
            rows.append([run.name, *daily, time_s / count if count else None, gap_s / 3600])
    columns = {"Case": None, "Contacts a day": 1, "Contact time a day (s)": 0}
    columns |= {"Mean contact (s)": 0, "Longest gap (h)": 1}
    is_fleet = len(review.plan.baseline.mission.satellites) > 1
    note = "Each is of the satellite with the least contact time." * is_fleet
    return tabulated("Contact statistics", columns, rows, note)


def findings_section(review: Review) -> Section:
    headings = ["Check", "Status", "Cases", "Finding", "Fix, or reason for the waiver"]
    waived = [
        [line.criterion.name, line.status, line.criterion.waiver]
        for line in review.lines
        if line.criterion.waiver
    ]
    own = review.plan.baseline.mission.spec.waivers
    waived += [[f"the {rule} check", "waived", reason] for rule, reason in own.items()]
    blocks: list[Block] = (
        [Table("Findings", headings, rows)] if (rows := findings_rows(review)) else []
    )
    blocks += [Table("Waivers", ["Rule", "Status", "Reason"], waived)] if waived else []
    count = len(review.open_checks)
    headline = (
        f"Open findings come from {n.counted(count, 'check')}." if count else "No finding is open."
    )
    headline += " An unverified finding counts against the design unless it is waived."
    return Section("Findings and waivers", headline + " Nothing is waived." * (not waived), blocks)


def assumptions_section(review: Review) -> Section:
    runs = (run for run in review.cases.runs if run.name in ("nominal", "worst_power"))
    summaries = [run.flight.results.summary for run in runs if run.flight.results]
    lines = dict.fromkeys(line for each in summaries[::-1][:1] for line in each["assumptions"])
    warnings = [[text] for each in summaries[:1] for text in each["warnings"]]
    blocks: list[Block] = [
        Table("Of the review", ["Assumption"], [[each] for each in _assumptions(review)]),
        Table(
            "Of the design, in its power budget",
            ["Assumption"],
            [[each.replace("`", "")] for each in lines],
        ),
        *([Table("Warnings", ["Warning"], warnings)] if warnings else []),
    ]
    rule_set = review.plan.rule_set
    headline = f"The rule set is {rule_set.name}, saved as rules.yaml. {rule_set.description}"
    return Section("Assumptions", headline.strip(), blocks)


def _assumptions(review: Review) -> Iterator[str]:
    baseline = review.plan.baseline
    yield (
        f"The life is {baseline.life_s / YEAR_S:.3g} yr. EOL hardware has that age on every date, "
        "and every value that the mission leaves out is typical."
    )
    yield f"{review.cases.calendar.nodes}."
    if review.cases.design.decay and baseline.mission.spec.forces.drag:
        yield "Each case has the altitude and the node of its date, at nominal solar activity."
    else:
        yield "The orbit keeps its altitude from one case to the next."
    yield (
        "Each worst case starts with the state of charge and the temperatures that the orbits "
        "before it leave, and with empty storage and reaction wheels. Only nominal has the "
        "mission's own commands, faults and studies."
    )
    for run in review.cases.runs:
        if run.name in ("hot", "cold") and run.flight.results:
            earth = {key.rpartition(".")[2]: v for key, v in run.scenario.changes().items()}
            yield (
                f"The {run.name} case has an albedo of {earth['albedo']:.2f} and an Earth infrared "
                f"flux of {earth['earth_infrared']}, after NASA TM-2001-211221"
                f"{EVIDENCE['second_hand']}. The solar flux is that of its date. "
                "Coatings do not age."
            )
    yield (
        f"The first day starts at {scenarios.FIRST_SOC:.0%} state of charge at most (assumed). "
        "Unless the mission states its own, the tip-off is 5 deg/s on each axis (Nanoracks, "
        f"second-hand). Nothing deploys for {scenarios.DEPLOYMENT_WAIT_S / 60:g} min or transmits "
        f"for {scenarios.TRANSMISSION_WAIT_S / 60:g} min (CubeSat Design Specification 14.1). "
        "With no mode that detumbles, a passive design tumbles all day."
    )
    given: dict[str, list[str]] = {}
    added = {k: v for run in review.cases.runs for k, v in run.scenario.baseline.added.items()}
    for path, value in added.items():
        slot = path.partition(".bill_of_materials.")[2].rpartition(".")[0]
        if not slot:
            words = "In the hot and cold cases, a thermal network with typical values"
            slot = path.removeprefix("spacecraft.").removesuffix(".thermal")
        elif isinstance(value, dict):
            words = f"A typical uplink at {value['data_rate']}"
        else:
            words = f"An operating temperature of {' to '.join(value)}".replace("degC", "°C")
        given.setdefault(words, []).append(slot)
    for words, slots in given.items():
        yield f"{words} is assumed for {n.listed(list(dict.fromkeys(slots)))}."
