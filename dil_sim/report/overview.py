"""The margins and the tables that summary.json alone gives, for the terminal and the page."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

from dil_sim import wording as n
from dil_sim.declarations import MARGINS, METRICS, unit_of
from dil_sim.declarations.units import MODE_SHARE, USD
from dil_sim.presentation.sections import Table
from dil_sim.presentation.tables import tabulated, without_empty_columns
from dil_sim.report.budgets import total_mass
from dil_sim.report.verdict import HEADLINE_METRICS, data_budget, design_of, worst_first
from dil_sim.results.summary_format import (
    Judged,
    RequirementResult,
    SavedFinding,
    Summary,
)
from dil_sim.results.verdict import ALL_MARGINS, misses_too_much, status_of
from dil_sim.studies.registry import metric_named

_UNDATED = "at the end"  # a mean, a total or a study's metric has no moment of its own
_SEVERITIES = {"fail": "FAILED", "unverified": "unverified"}
_GRADES = {"fail": "bad", "unverified": "warn"}
_ABSENT = {
    "power_margin": "there is no load",
    "data_margin": "no data is made",
    "momentum_margin": "no reaction wheel capacity is given",
}


@dataclass(frozen=True)
class Margin:
    """One headline value, for a fleet its worst satellite's. `basis` says what it comes from."""

    metric: str
    label: str
    value: float | None
    text: str
    basis: str
    grade: str

    @property
    def is_negative(self) -> bool:
        return self.metric in ALL_MARGINS and (self.value or 0) < 0


def scope(summary: Summary) -> str:
    """What was run, in a line."""
    orbits = (
        summary["duration_s"] / design_of(summary, next(iter(summary["satellites"])))["period_s"]
    )
    relays = sum(each["kind"] == "relay" for each in summary["stations"])
    facts = [
        n.counted(len(summary["satellites"]), "satellite"),
        n.counted(len(summary["stations"]) - relays, "station"),
        *([n.counted(relays, "relay")] if relays else []),
        f"{n.duration(summary['duration_s'])} ({n.number(orbits, 3)} orbits)",
    ]
    return f"{', '.join(facts)} from {n.moment(summary['start'])[:16]} UTC"


def margins(summary: Summary) -> list[Margin]:
    shown = [m for m in HEADLINE_METRICS if m in MARGINS or summary["fleet"].get(m) is not None]
    return [_margin(summary, metric) for metric in shown]


def _margin(summary: Summary, metric: str) -> Margin:
    value, label = summary["fleet"][metric], METRICS[metric].label
    if value is None:
        flies = any(each["flight_s"] for each in summary["satellites"].values())
        basis = _ABSENT[metric] if flies else "nothing flies"
        return Margin(metric, label, None, n.DASH, basis, "none")
    if metric == "momentum_margin" and not summary["fleet"]["momentum_max_nms"]:
        # With nothing to store, the margin says nothing of the wheels.
        text, basis = METRICS[metric].text(value), "untested: no torque builds up"
        return Margin(metric, label, value, text, basis, "none")
    satellites, is_margin = summary["satellites"], metric in ALL_MARGINS
    name = next(name for name, metrics in satellites.items() if metrics[metric] == value)
    basis = _basis(metric, summary, name)
    if len(satellites) > 1:
        short = sum((each[metric] or 0) < 0 for each in satellites.values()) * is_margin
        basis = f"{n.clipped(name, 24)}: {basis}" + (f"; {short:,} are negative" * (short > 1))
    failed = any(not r["passed"] and r["metric"] == metric for r in summary["requirements"])
    empty = metric == "battery_soc_min" and summary["fleet"]["brown_out_s"]
    sheds = metric == "payload_availability" and misses_too_much(summary)
    is_margin |= metric in ("cold_margin_k", "hot_margin_k")
    grade = "bad" if (is_margin and value < 0) or failed or empty else "warn" if sheds else "good"
    if metric == "temperature_max_c" and grade == "good":
        grade = next(
            (
                _GRADES[f["severity"]]
                for f in summary.get("findings", ())
                if f["rule"] == "temperature_range" and not f["waived"]
            ),
            "none",
        )
    return Margin(metric, label, value, METRICS[metric].text(value), basis, grade)


def _basis(metric: str, summary: Summary, satellite: str) -> str:
    metrics, design = summary["satellites"][satellite], design_of(summary, satellite)

    def of(name: str) -> str:
        return unit_of(name).text(metrics.get(name, design.get(name)))

    if metric == "momentum_margin" and metrics[metric] < 0:
        excess = unit_of("momentum_nms").text(
            -metrics[metric] * (design["momentum_capacity_nms"] or 0)
        )
        return f"{excess} over the reaction wheels' {of('momentum_capacity_nms')}"
    losses = f", {of('battery_loss_mean_w')} lost" if metrics["battery_loss_mean_w"] else ""
    if (clipped_w := metrics.get("solar_clipped_mean_w") or 0.0) > 1e-3 * metrics["load_mean_w"]:
        losses += f", {of('solar_clipped_mean_w')} that the battery cannot take"
    spare_w = metrics["solar_mean_w"] - metrics["battery_loss_mean_w"] - metrics["load_mean_w"]
    if (metrics["power_margin"] or 0) < 0 <= spare_w - clipped_w:
        losses += ", but the battery runs down by the end"

    def if_known(name: str, words: str) -> str:
        return "" if metrics.get(name) is None else words

    battery_c = f"; battery {of('battery_temperature_min_c')} to {of('battery_temperature_max_c')}"
    harvested = if_known("solar_harvested_mean_w", f", {of('solar_harvested_mean_w')} harvested")
    supply = f"{of('solar_mean_w')} orbit average{harvested}"
    return {
        "power_margin": f"{supply}, {of('load_mean_w')} load{losses}",
        "cold_margin_k": "minimum above a part's lower limit",
        "hot_margin_k": "minimum below a part's upper limit",
        "data_margin": "{} capacity, {} demand{}".format(*data_budget(summary, satellite)),
        "temperature_max_c": f"and {of('temperature_min_c')} at its coldest"
        + if_known("battery_temperature_min_c", battery_c),
        "momentum_margin": f"peak {of('momentum_max_nms')} of {of('momentum_capacity_nms')}",
        "link_margin_min_db": "minimum while transmitting",
        "uplink_margin_min_db": "minimum while it closes, or else its best",
        "uplink_data_margin": "capacity against the daily volume",
        "payload_availability": f"runs for {of('payload_s')}",
        "battery_soc_min": f"DoD {of('depth_of_discharge_max')} of {of('battery_capacity_wh')}"
        + if_known("battery_voltage_min_v", f", down to {of('battery_voltage_min_v')}"),
    }[metric]


def mode_shares(summary: Summary) -> dict[str, float]:
    """The modes that ran, the longest first; for a fleet, the mean over its satellites."""
    fleet = summary["fleet"]
    fractions = {
        k.removeprefix(MODE_SHARE): v for k, v in fleet.items() if k.startswith(MODE_SHARE)
    }
    return {
        name: fractions[name]
        for name in sorted(fractions, key=lambda k: -fractions[k])
        if fractions[name]
    }


def requirements_table(summary: Judged) -> Table:
    """The requirements of a run or a standalone study, with those that fail first."""
    is_fleet = len(cast(Summary, summary).get("satellites", ())) > 1
    undated = _UNDATED if any(each["first_failed"] for each in summary["requirements"]) else None
    rows = [
        [
            each["requirement"],
            status_of(each),
            metric_named(each["metric"]).text(each["value"]),
            metric_named(each["metric"]).unit.difference_text(each["margin"]),
            _who(each) if is_fleet else None,
            n.moment(each["first_failed"]) if each["passed"] or each["first_failed"] else undated,
        ]
        for each in sorted(summary["requirements"], key=lambda each: each["passed"])
    ]
    headings = ["Requirement", "Status", "Value", "Margin", "Worst", "First failed (UTC)"]
    return without_empty_columns(Table("Requirements", headings, rows))


def findings_table(findings: Sequence[SavedFinding], waivers: Mapping[str, str]) -> Table:
    """Each finding and its fix, or the reason for which it is waived."""
    rows = [
        [each["rule"], "waived", each["message"], waivers.get(each["rule"], "")]
        if each["waived"]
        else [each["rule"], _SEVERITIES[each["severity"]], each["message"], each["fix"]]
        for each in findings
    ]
    fix = "Fix, or reason for the waiver" if any(each["waived"] for each in findings) else "Fix"
    return Table("Design checks", ["Check", "Status", "Finding", fix], rows)


def checks_table(summary: Summary) -> Table:
    table = findings_table(summary.get("findings", ()), summary.get("waivers", {}))
    count = summary.get("typical_figures")
    note = (
        f"Typical values stand in for {n.counted(count, 'input')}, listed under Assumptions."
        if count
        else ""
    )
    return replace(table, note=note)


def _who(requirement: RequirementResult) -> str | None:
    failed = requirement["satellites_failed"]
    return (
        f"{requirement['satellite']} ({failed:,} fail)" if failed > 1 else requirement["satellite"]
    )


def flags(summary: Summary) -> Iterator[str]:
    """What a reader must not miss, besides the margins and the requirements."""
    if failures := sorted(summary["failures"], key=lambda failure: failure["time"]):
        first, others = failures[0], len({each["satellite"] for each in failures}) - 1
        more = f" The same happens on {n.counted(others, 'more satellite')}." if others else ""
        yield f"{first['satellite']} at {n.moment(first['time'])}, {first['cause']}.{more}"
    yield from (" ".join(warning.split()) for warning in summary["warnings"])


def fleet_totals(summary: Summary) -> str:
    fleet = summary["fleet"]
    price = n.cost(fleet["cost_usd"], fleet["cost_known_usd"])
    totals = [
        total_mass(summary) or "mass unknown",
        "cost unknown" if price == n.UNKNOWN else f"{n.cell(price)} USD",
        f"{n.prefixed(fleet['data_downlinked_bytes'] or 0, 'B')} downlinked",
        f"{n.prefixed(fleet['data_lost_bytes'] or 0, 'B')} lost",
    ]
    return f"The whole fleet: {', '.join(totals)}."


def contention(summary: Summary) -> str:
    fleet = summary["fleet"]
    if not fleet["contact_lost_s"]:
        return ""
    busiest, passes = fleet["antenna_use_max"], int(fleet["passes_lost"])
    return (
        f"Sharing antennas costs {n.counted(passes, 'whole pass', 'whole passes')}"
        f" and {n.duration(fleet['contact_lost_s'])} of contact"
        + (f"; the busiest antenna has a duty cycle of {n.percent(busiest)}." if busiest else ".")
    )


def satellites_table(summary: Summary, names: Sequence[str] = ()) -> Table:
    fractions = {
        f"{METRICS[key].label} (%)": key
        for key in (*MARGINS, "battery_soc_min", "payload_availability")
    }
    rows = [
        [
            name,
            *(None if metrics[key] is None else 100 * metrics[key] for key in fractions.values()),
            metrics["contacts"],
            metrics["passes_lost"],
        ]
        for name in names or worst_first(summary)
        for metrics in [summary["satellites"][name]]
    ]
    columns = {"Satellite": None, **dict.fromkeys(fractions, 1), "Contacts": 0, "Passes lost": 0}
    return without_empty_columns(tabulated("Satellites, worst first", columns, rows))


def metrics_table(summary: Summary, satellite: str) -> Table:
    own, fleet = summary["satellites"][satellite], summary["fleet"]
    is_fleet = len(summary["satellites"]) > 1
    rows = [
        [
            *(name, metric.label, metric.text(own.get(name))),
            metric.text(fleet.get(name)) if is_fleet else None,
            metric.meaning.replace("`", ""),
        ]
        for name in (fleet if is_fleet else own)
        for metric in [metric_named(name)]
        if fleet.get(name) is not None or metric.unit is USD
    ]
    headings = ["Metric", "Label", satellite if is_fleet else "Value", "Fleet", "Meaning"]
    note = "The fleet's value is a total, or its worst satellite's." if is_fleet else ""
    return without_empty_columns(Table("Every metric", headings, rows, note))
