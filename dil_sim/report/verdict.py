"""Whether a design closes and what limits it, worded from summary.json alone."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from dil_sim import wording as n
from dil_sim.declarations import CHANNELS, MARGINS, METRICS
from dil_sim.declarations.subsystems.payload import NOTABLE_FRACTION
from dil_sim.declarations.units import MODE_SHARE
from dil_sim.results.summary_format import Design, RequirementResult, Summary, Values
from dil_sim.results.verdict import (
    ALL_MARGINS,
    missed_fraction,
    misses_too_much,
    negative_margins,
    open_findings,
    verdict_of,
)
from dil_sim.studies.registry import metric_named
from dil_sim.wording import mode_label

Limit = tuple[str, str] | None
"""A kind of limit, such as Power, and the words that show it."""
_LEAST_FRACTION = 0.005
HEADLINE_METRICS = (
    *(*ALL_MARGINS, "payload_availability", "battery_soc_min", "temperature_max_c"),
    *("cold_margin_k", "hot_margin_k"),
)
_EXPLAINED = {"wheel_saturation", "link_closes"}  # a negative margin says more of these
# A requirement on one of these fails because a budget is short, which says more than it does.
_BUDGETED = re.compile(r"(fleet\.)?(power_margin|battery|depth|data|momentum|link|payload|mode)")


@dataclass(frozen=True)
class Verdict:
    """The answer of a run, graded good, warn or bad, and a sentence on what limits the design."""

    grade: str
    answer: str
    limit: str


def verdict(summary: Summary) -> Verdict:
    limit, stated, found = _limit(summary), bool(summary["requirements"]), verdict_of(summary)
    if found == "does_not_close":
        return Verdict("bad", f"Does not close: {n.listed(list(_failings(summary)))}", limit)
    if not summary["fleet"]["flight_s"] and not summary["fleet"]["load_mean_w"]:
        return Verdict("warn", "Nothing flies", limit)
    if found == "meets_requirements":
        opening = "Meets its requirements, but" if stated else "States no requirements, and"
        return Verdict("warn", f"{opening} {n.listed(list(_warnings(summary)))}", limit)
    if "findings" not in summary:
        return Verdict("warn", "Closes on paper: it was run before there were design checks", limit)
    if rules := open_findings(summary["findings"], "unverified"):
        unverified = (
            f"the {_checks(rules)} {'leaves' if len(rules) == 1 else 'leave'} it unverified"
        )
        return Verdict("warn", f"Closes on paper: {unverified}", limit)
    met = "every requirement is met, and no margin is negative"
    answer = met if stated else "no margin is negative, but it states no requirements"
    waived = list(dict.fromkeys(each["rule"] for each in summary["findings"]))
    return Verdict(
        "good", f"Closes: {answer}" + f", with the {_checks(waived)} waived" * bool(waived), limit
    )


def worst_first(summary: Summary) -> list[str]:
    """Failures, then the deepest negative margin, the most work missed and the lowest SoC.

    Satellites that never flew have nothing to show, and come last.
    """
    failed = {failure["satellite"] for failure in summary["failures"]}
    named = {each["satellite"] for each in summary["requirements"] if not each["passed"]}

    def rank(name: str) -> tuple[Any, ...]:
        metrics = summary["satellites"][name]
        missed = missed_fraction(metrics)
        return (
            not metrics["flight_s"],
            name not in failed,
            name not in named,
            round(min(0.0, *(metrics[margin] or 0.0 for margin in MARGINS)), 4),
            -round(missed, 3) if missed >= NOTABLE_FRACTION else 0.0,
            round(metrics["battery_soc_min"] or 0.0, 4),
        )

    return sorted(summary["satellites"], key=rank)


def design_of(summary: Summary, satellite: str) -> Design:
    return next(design for design in summary["designs"] if satellite in design["satellites"])


def _failings(summary: Summary) -> Iterator[str]:
    if failed := sum(not each["passed"] for each in summary["requirements"]):
        total = n.counted(len(summary["requirements"]), "requirement")
        yield f"{failed} of {total} {'fails' if failed == 1 else 'fail'}"
    if causes := [each["cause"].removeprefix("brown-out: ") for each in summary["failures"]]:
        yield "the battery runs empty" if "the battery is empty" in causes else causes[0]
    if rules := open_findings(summary.get("findings", ()), "fail"):
        yield f"the {_checks(rules)} {'fails' if len(rules) == 1 else 'fail'}"


def _checks(rules: list[str]) -> str:
    return f"check{'s' * (len(rules) > 1)} {n.listed(rules)}"


def _warnings(summary: Summary) -> Iterator[str]:
    fleet = summary["fleet"]
    if short := [name.partition("_")[0] for name in negative_margins(fleet)]:
        yield f"the {n.listed(short)} {'margin is' if len(short) == 1 else 'margins are'} negative"
    elif misses_too_much(summary):
        which = "a" if fleet["satellites"] > 1 else "the"
        yield f"{which} payload misses {_whole(missed_fraction(fleet))} of its windows"
    elif fleet["data_lost_bytes"]:
        yield f"{n.prefixed(fleet['data_lost_bytes'], 'B')} of data is lost"
    if down := fleet["satellites_reentered"]:
        yield f"{n.counted(down, 'satellite')} {'re-enters' if down == 1 else 're-enter'}"


def _limit(summary: Summary) -> str:
    """The gravest finding; of several as grave, that of the worst satellite."""
    flown = [name for name in worst_first(summary) if summary["satellites"][name]["flight_s"]]
    if not flown:
        return "Every satellite has re-entered before the start."
    failed = [each for each in summary["requirements"] if not each["passed"]]
    impossible = set(open_findings(summary.get("findings", ()), "fail")) - _EXPLAINED
    if impossible and not (failed or summary["failures"]):
        return "It cannot work as it is written, whatever its margins say."
    unexplained = [each for each in failed if not _BUDGETED.match(each["metric"])]
    if unexplained and not summary["failures"]:
        return _requirement(unexplained[0])
    for find in (_brown_out, _reentry, _shortfall, _shedding, _overflow, _operations):
        if findings := {name: found for name in flown if (found := find(summary, name))}:
            kind, _ = next(iter(findings.values()))
            alike = [name for name, found in findings.items() if found[0] == kind]
            if find is _reentry:
                alike.sort(key=lambda name: summary["satellites"][name]["flight_s"])
            elif find is not _brown_out:  # the one that sheds the most is the one to fix
                alike.sort(key=lambda name: -round(_shed(summary, name).get(kind, (0,))[0], 2))
            named = len(summary["satellites"]) > 1
            return f"{kind}-limited: {f'on {alike[0]}, ' * named}{findings[alike[0]][1]}."
    if drifting := [
        each for each in summary.get("findings", ()) if each["rule"].endswith("_drift")
    ]:
        return _requirement(failed[0]) if failed else drifting[0]["message"]
    return _requirement(failed[0]) if failed else _tightest(summary)


def _tightest(summary: Summary) -> str:
    """The budget that has the greatest fraction in use.

    The margins themselves do not compare: that of momentum is a fraction of the capacity and stops
    at 100 %, while the others are fractions of the demand. Wheels that are unloaded peak where the
    ConOps chooses, which is no limit.
    """
    fleet = summary["fleet"]
    used = {
        name: 1 - margin if name == "momentum_margin" else 1 / (1 + margin)
        for name in MARGINS
        if (margin := fleet[name]) is not None
    }
    modes = (mode for design in summary["designs"] for mode in design["modes"])
    unloaded = any("dump_momentum" in m["tasks"] and fleet[MODE_SHARE + m["name"]] for m in modes)
    wheels = used.pop("momentum_margin", 0.0) if unloaded else 0.0
    if not any(used.values()):
        return "Nothing limits it: it has no load, data or torque to budget."
    name = max(used, key=lambda name: used[name])
    tightest = f"{METRICS[name].label.lower()}, at {METRICS[name].text(fleet[name])}"
    aside = " The reaction wheels are unloaded as they fill." * (wheels > used[name])
    return f"Nothing runs short; the tightest is the {tightest}.{aside}"


def _reentry(summary: Summary, name: str) -> Limit:
    flight_s = summary["satellites"][name]["flight_s"]
    if flight_s >= summary["duration_s"] - 1e-3:
        return None
    return "Lifetime", f"the orbit decays, and it re-enters after {n.duration(flight_s)}"


def _brown_out(summary: Summary, name: str) -> Limit:
    for failure in summary["failures"]:
        if failure["satellite"] == name:
            when, off_s = n.moment(failure["time"]), summary["satellites"][name]["brown_out_s"]
            cause = failure["cause"].removeprefix("brown-out: ")
            if cause == failure["cause"]:
                return "Power", f"{cause} at {when}"
            off = f"every load is off for {n.duration(off_s)} in all"
            return "Power", f"{cause} at {when}, and {off}"
    return None


def _shortfall(summary: Summary, name: str) -> Limit:
    """A negative margin, with the work that a mode sheds because of it."""
    m = summary["satellites"][name]
    shed = _shed(summary, name)
    if (m["power_margin"] or 0) < 0:
        found = "Power", _power_shortfall(m)
    elif (m["data_margin"] or 0) < 0 and _downlink_binds(m, shed):
        can, must, queues = data_budget(summary, name)
        found = "Downlink", f"contacts carry at most {can} of the {must} it could collect{queues}"
        if m["passes_lost"]:
            lost = n.counted(int(m["passes_lost"]), "pass", "passes")
            found = "Downlink", f"{found[1]}, with {lost} lost to other satellites"
        if m["data_margin"] == -1:
            idle = ", as the ConOps lets no radio use one that closes" * bool(m["contacts"])
            found = "Downlink", f"no contact carries any of its {must}{queues}{idle}"
    elif (m["momentum_margin"] or 0) < 0:
        found = "Momentum", "the reaction wheels saturate, so the attitude cannot be held"
    elif (m["link_margin_min_db"] or 0) < 0:
        found = "Link", f"the link margin falls to {m['link_margin_min_db']:.1f} dB"
    elif (m.get("uplink_margin_min_db") or 0) < 0:
        found = "Uplink", f"its margin is {m['uplink_margin_min_db']:.1f} dB at best"
    elif (m.get("uplink_data_margin") or 0) < 0:
        found = "Uplink", f"contacts carry {n.percent(1 + m['uplink_data_margin'])} of its volume"
    else:
        return None
    kind, words = found
    return kind, f"{shed[kind][1]}; {words}" if kind in shed else words


def _power_shortfall(metrics: Values) -> str:
    clipped_w, load_w = metrics.get("solar_clipped_mean_w") or 0.0, metrics["load_mean_w"]
    supply_w = metrics["solar_mean_w"] - metrics["battery_loss_mean_w"] - clipped_w
    if supply_w >= load_w:
        return f"by the end the battery loses {n.number(-metrics['power_margin'] * load_w, 3)} W"
    lost = {"losses": metrics["battery_loss_mean_w"], "the charge limit": clipped_w}
    net = f" after {n.listed([name for name in lost if lost[name]])}" if any(lost.values()) else ""
    return f"the array gives {n.number(supply_w, 3)} W{net} for a load of {n.number(load_w, 3)} W"


def data_budget(summary: Summary, name: str) -> tuple[str, str, str]:
    """The capacity and the demand behind a satellite's data margin, and their queues in words."""
    metrics, worst = summary["satellites"][name], summary.get("worst_queues", {}).get(name)
    sizes = metrics["data_capacity_bytes"], metrics["data_demand_bytes"]
    capacity, demand = (worst["capacity_bytes"], worst["demand_bytes"]) if worst else sizes
    queues = f" for {n.listed(worst['queues'])}" if worst else ""
    return n.prefixed(capacity, "B"), n.prefixed(demand, "B"), queues


def _downlink_binds(metrics: Values, shed: Mapping[str, tuple[float, str]]) -> bool:
    """Whether the downlink would stop more of the payload's work than anything else does."""
    for_downlink = shed.get("Downlink", (0.0,))[0]
    for_others = missed_fraction(metrics) - for_downlink
    return bool(for_others <= max(for_downlink, -metrics["data_margin"]))


def _shedding(summary: Summary, name: str) -> Limit:
    if not (shed := _shed(summary, name)):
        return None
    kind = max(shed, key=lambda kind: shed[kind])
    has_downlink = (summary["satellites"][name]["data_margin"] or 0) >= 0
    return "Storage" if kind == "Downlink" and has_downlink else kind, shed[kind][1]


def _shed(summary: Summary, name: str) -> dict[str, tuple[float, str]]:
    """The fraction of windows that the payload misses in modes entered on each kind of state."""
    fractions, found = _missed_by_mode(summary, name), dict[str, dict[str, float]]()
    for mode in design_of(summary, name)["modes"] if fractions else ():
        states = [CHANNELS[t["column"]] for t in mode["thresholds"] if t["edge"] == "enter"]
        if states and "payload" not in mode["tasks"] and mode["name"] in fractions:
            kind = states[0].limits or states[0].panel or states[0].label
            found.setdefault(kind, {})[mode["name"]] = fractions[mode["name"]]
    totals = {kind: sum(modes.values()) for kind, modes in found.items()}
    return {
        kind: (totals[kind], _off(found[kind])) for kind in found if totals[kind] >= _LEAST_FRACTION
    }


def _missed_by_mode(summary: Summary, name: str) -> dict[str, float]:
    missed_s = summary["payload_missed_s"].get(name, {})
    fraction = missed_fraction(summary["satellites"][name])
    return {mode: fraction * time_s / sum(missed_s.values()) for mode, time_s in missed_s.items()}


def _off(fractions: Mapping[str, float]) -> str:
    modes = [mode_label(mode) for mode in sorted(fractions, key=lambda mode: -fractions[mode])]
    where = n.listed(modes if len(modes) <= 3 else [*modes[:2], "other modes"])
    return f"the payload is off {_whole(sum(fractions.values()))} of its windows, in {where}"


def _overflow(summary: Summary, name: str) -> Limit:
    if lost := summary["satellites"][name]["data_lost_bytes"]:
        return "Storage", f"{n.prefixed(lost, 'B')} is lost while storage is full"
    return None


def _requirement(failed: RequirementResult) -> str:
    value = (
        "no value"
        if failed["value"] is None
        else metric_named(failed["metric"]).text(failed["value"])
    )
    return f"Limited by the requirement {failed['requirement']}: the run gives {value}."


def _operations(summary: Summary, name: str) -> Limit:
    fractions = _missed_by_mode(summary, name)
    if sum(fractions.values()) < NOTABLE_FRACTION:
        return None
    most = max(fractions, key=lambda mode: fractions[mode])
    tasks = next(m["tasks"] for m in design_of(summary, name)["modes"] if m["name"] == most)
    if "payload" not in tasks:
        return "Operations", _off(fractions)
    leader = summary["leaders"].get(name)
    waits = (
        f"its leader, {leader}, or for another task"
        if leader
        else "a slew, a command or another task"
    )
    return "Operations", f"{_off(fractions)}, mostly while it waits for {waits}"


def _whole(fraction: float) -> str:
    return n.percent(fraction) if not 0.01 <= fraction <= 0.99 else f"{100 * fraction:.0f} %"
