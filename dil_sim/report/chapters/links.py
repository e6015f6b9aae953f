"""The links: each budget line by line, margin and rate against elevation, and the margins flown."""

import math
from functools import partial
from itertools import zip_longest
from operator import attrgetter
from typing import Any

import numpy as np

from dil_sim import wording as n
from dil_sim.astro.constants import BOLTZMANN
from dil_sim.declarations import METRICS
from dil_sim.models.link_budget import decibels
from dil_sim.presentation import style
from dil_sim.presentation.charts import Figure, log_scale, paired_axes
from dil_sim.presentation.sections import Block, Chart, Section, Table
from dil_sim.report.run import Run
from dil_sim.results.columns import grouped

Link = list[Any]
"""The rows of `link_budgets` for one radio, direction and station, by rising elevation."""

_MOST_CASES, _MOST_LINKS = 6, 8
_case = attrgetter("radio", "station", "data_rate_bit_s")
_PATH_LOSSES = {
    "Polarisation loss (dB)": "polarization_loss_db",
    "Free-space loss (dB)": "path_loss_db",
    "Atmospheric gases (dB)": "gas_loss_db",
    "Ionosphere (dB)": "ionosphere_loss_db",
    "Rain, cloud and scintillation (dB)": "weather_loss_db",
    "Other losses (dB)": "other_losses_db",
}


def section(run: Run) -> Section | None:
    flown = sorted(run.records("links"), key=lambda each: each.link_margin_db)
    designed = _links(run)
    if not (flown or designed):
        return None
    blocks: list[Block] = []
    if designed:
        caption = (
            "Margin and data rate against elevation, for the budgets below. Each link takes the "
            "highest rate that keeps its required margin; its line is dotted where none does."
        )
        blocks.append(Chart("links", caption, partial(_draw, designed), (10, 3.2)))
        blocks.append(_overview(list(designed.values())))
    for direction in ("down", "up"):
        links = {name: rows for name, rows in designed.items() if name[1] == direction}
        blocks += [_sheet(direction, list(links.values()))] if links else []
    blocks += [_as_flown(flown, run.is_fleet)] if flown else []
    return Section("Links", _headline(run, flown), blocks)


def _links(run: Run) -> dict[tuple[str, str], Link]:
    """Each radio and direction at its weakest station. A row's `radio` is its name on the page."""
    found: dict[tuple[str, str], Link] = {}
    satellites = dict.fromkeys(run.columns("link_budgets")["satellite"])
    examples = {id(run.designs[name]): name for name in reversed(satellites)}.values()
    table = [
        r for name in satellites if name in examples for r in run.records("link_budgets", name)
    ]
    for rows in grouped(table, lambda row: (row.satellite, row.radio, row.direction)).values():
        weakest = min(
            grouped(rows, lambda row: row.station).values(),
            key=lambda link: (link[0].data_rate_bit_s, link[0].link_margin_db),
        )
        name = f"{rows[0].satellite} " * (len(examples) > 1) + rows[0].radio
        shift_hz = max(row.doppler_max_hz for row in rows)
        named = [row._replace(radio=name, doppler_max_hz=shift_hz) for row in weakest]
        found[name, rows[0].direction] = named
    return dict(list(found.items())[:_MOST_LINKS])


def _headline(run: Run, flown: list[Any]) -> str:
    fleet, words = run.summary["fleet"], "No downlink with a budget sends anything."
    for worst in flown[:1]:
        words = (
            f"The minimum margin is {worst.link_margin_db:+z.1f} dB, from {worst.radio}"
            f"{f' of {worst.satellite}' * run.is_fleet} to {worst.station}, at "
            f"{n.prefixed(worst.data_rate_bit_s, 'bit/s')} over {worst.range_km:,.0f} km."
        )
    for name, sentence in (
        ("uplink_margin_min_db", " The uplink's margin is {}."),
        ("uplink_data_margin", " The margin on its daily volume is {}."),
        ("link_closed_tumbling", " In a tumble, the downlink closes for {} of the contact time."),
    ):
        if fleet.get(name) is not None:
            words += sentence.format(METRICS[name].text(fleet[name]))
    return words


def _draw(links: dict[tuple[str, str], Link], figure: Figure) -> None:
    margins, rates = paired_axes(figure, math.ceil(len(links) / 4))
    lines = []
    for rows, colour in zip(links.values(), style.SERIES, strict=False):
        x, margin_db, required_db, rate = np.transpose(
            [
                (r.elevation_deg, r.link_margin_db, r.required_margin_db, r.data_rate_bit_s)
                for r in rows
            ]
        )
        closing = np.where(margin_db >= required_db, 1.0, np.nan)
        margins.plot(x, margin_db, color=colour, linestyle=":")
        lines += margins.plot(x, margin_db * closing, color=colour)
        rates.plot(x, rate / 1e3, color=colour, linestyle=":", drawstyle="steps-post")
        rates.plot(x, rate / 1e3 * closing, color=colour, drawstyle="steps-post")
    margins.set(xlabel="Elevation (°)", ylabel="Margin (dB)", xlim=(0, 90))
    margins.set_ylim(bottom=min(margins.get_ylim()[0], 0))
    all_bit_s = np.array([row.data_rate_bit_s for rows in links.values() for row in rows])
    log_scale(rates.yaxis, "{x:,.7g}")
    rates.minorticks_off()  # dozens of them, which take as long to draw as all the rest
    limits = all_bit_s.min() / 1e4, all_bit_s.max() / 1e2
    rates.set(xlabel="Elevation (°)", ylabel="Data rate (kbit/s)", xlim=(0, 90), ylim=limits)
    labels = [f"{n.clipped(name, 24)} {direction}" for name, direction in links]
    figure.legend(lines, labels, ncols=4, loc="upper center")


def _overview(links: list[Link]) -> Table:
    headings = ["Link", "Station", "Attitude", "Frequency (MHz)", "Maximum Doppler shift (kHz)"]
    cases = [rows[0] for rows in links]
    rows = [
        [
            *(f"{case.radio} {case.direction}", case.station, case.attitude),
            *(n.fixed(case.frequency_hz / 1e6, 1), n.fixed(case.doppler_max_hz / 1e3, 1)),
            n.fixed(case.required_margin_db, 1),
        ]
        for case in cases
    ]
    note = (
        "Each link is budgeted with its weakest station, from apogee, in "
        "the attitude of its usual mode. fleet/link_budgets.parquet has every station."
    )
    return Table("The links", [*headings, "Required margin (dB)"], rows, note)


def _sheet(direction: str, links: list[Link]) -> Table:
    cases = [case for rows in links for case in (rows[0], rows[-1])]
    columns = [_lines(case) for case in cases]
    headings = [f"{case.radio} at {case.elevation_deg:.3g}°" for case in cases]
    note = "A station that states only its EIRP has that as its power." * (direction == "up")
    rows = [[line, *(column[line] for column in columns)] for line in columns[0]]
    return Table(f"{direction.title()}link budget by elevation", ["Line", *headings], rows, note)


def _lines(case: Any) -> dict[str, Any]:
    """One budget in the order of the AMSAT link model. Each total is the sum of those above it."""
    pointing_db = case.spacecraft_pointing_loss_db, case.station_pointing_loss_db
    sending_db, receiving_db = pointing_db[:: -1 if case.direction == "up" else 1]
    eirp_dbw = case.rf_power_dbw - case.line_loss_db + case.antenna_gain_db
    path_db = {line: -getattr(case, column) for line, column in _PATH_LOSSES.items()}
    level_dbw = eirp_dbw - sending_db + sum(path_db.values())
    density_db = level_dbw - receiving_db + case.g_over_t_db - case.sky_noise_db
    density_db -= decibels(BOLTZMANN)
    numbers = {
        "Slant range (km)": case.range_km,
        "Transmitter power (dBW)": case.rf_power_dbw,
        "Line loss (dB)": -case.line_loss_db,
        "Antenna gain (dBi)": case.antenna_gain_db,
        "EIRP (dBW)": eirp_dbw,
        "Transmit pointing loss (dB)": -sending_db,
        **path_db,
        "Isotropic signal level (dBW)": level_dbw,
        "Receive pointing loss (dB)": -receiving_db,
        "G/T (dB/K)": case.g_over_t_db,
        "Noise of rain and cloud (dB)": -case.sky_noise_db,
        "Boltzmann's constant (dB)": -decibels(BOLTZMANN),
        "C/N0 (dBHz)": density_db,
        "Bit rate (dBHz)": -decibels(case.data_rate_bit_s),
        "Eb/N0 (dB)": density_db - decibels(case.data_rate_bit_s),
        "Implementation loss (dB)": -case.implementation_loss_db,
        "Required Eb/N0 (dB)": -case.required_ebn0_db,
        "Margin (dB)": case.link_margin_db,
    }
    return {
        "Data rate": n.prefixed(case.data_rate_bit_s, "bit/s"),
        **{line: n.fixed(value, 1) for line, value in numbers.items()},
    }


def _as_flown(links: list[Any], is_fleet: bool) -> Table:
    cases = [alike[0] for alike in grouped(links, _case).values()]
    # Every radio is shown, before any radio's second case.
    turns = zip_longest(*grouped(cases, lambda case: case.radio).values())
    shown = sorted([case for turn in turns for case in turn if case][:_MOST_CASES], key=_case)
    columns = [_budget(case, is_fleet) for case in shown]
    headings = [f"{case.radio} to {case.station}" for case in shown]
    rows = [[line, *(column[line] for column in columns)] for line in columns[0]]
    note = "Each column is the downlink as flown, at the minimum margin of that link and rate."
    if len(cases) > len(shown):
        note += f" These are {len(shown)} of {len(cases)} cases; fleet/links.parquet has them all."
    return Table("Link budget", ["Line", *headings], rows, note)


def _budget(case: Any, is_fleet: bool) -> dict[str, Any]:
    """The lines of one budget; those in dB from EIRP to the data rate add up to Eb/N0."""
    numbers = {
        "Frequency (MHz)": case.frequency_hz / 1e6,
        "Range (km)": case.range_km,
        "RF power (dBW)": case.rf_power_dbw,
        "Antenna gain (dBi)": case.antenna_gain_db,
        "EIRP (dBW)": case.rf_power_dbw + case.antenna_gain_db,
        "Free-space loss (dB)": -case.path_loss_db,
        "Other losses (dB)": -case.losses_db,
        "Station G/T (dB/K)": case.g_over_t_db,
        "Boltzmann's constant (dB)": -decibels(BOLTZMANN),
        "Bit rate (dB)": -decibels(case.data_rate_bit_s),
        "Eb/N0 (dB)": case.ebn0_db,
        "Required Eb/N0 (dB)": case.required_ebn0_db,
        "Margin (dB)": case.link_margin_db,
    }
    return (
        ({"Satellite": case.satellite} if is_fleet else {})
        | {"Data rate": n.prefixed(case.data_rate_bit_s, "bit/s")}
        | {line: n.fixed(value, 1) for line, value in numbers.items()}
    )
