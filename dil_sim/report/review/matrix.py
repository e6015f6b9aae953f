"""The verdict of a review: the compliance matrix, the cases, and what would close each rule."""

import json
import math
import re
import shlex
from collections.abc import Iterator

from dil_sim import wording as n
from dil_sim.inputs.schema.conditions import Comparison
from dil_sim.inputs.schema.review import DESIGN
from dil_sim.presentation.sections import Block, Section, Table
from dil_sim.presentation.tables import without_empty_columns
from dil_sim.trades.review.compliance import CaseRun, Line, Reading
from dil_sim.trades.review.criteria import PART_FAILURE
from dil_sim.trades.review.metrics import review_metric
from dil_sim.trades.review.outcome import Review
from dil_sim.trades.review.remedies import Remedy

EVIDENCE = {"read": "", "second_hand": " (second-hand)", "assumed": " (assumed)"}
_WORST_FIRST = ("FAILED", "not tested", "skipped", "waived", "met")
_CASES = {
    "nominal": "The mission as it is written",
    "worst_power": "EOL hardware",
    "worst_data": "EOL hardware",
    "hot": "BOL hardware, a hot Earth",
    "cold": "EOL hardware, a cold Earth",
    "tumbling": "No attitude control, EOL hardware",
    "first_day": "Tip-off, a part-charged battery, stowed panels and the timers",
}
_WHAT_IS_MISSING = {
    "mass": "Give the spacecraft a size in the rule set, or require 'mass <= ...'",
    "center_of_gravity": "Give the spacecraft a size that is in the rule set",
    "memory": "Give a part a 'storage', and a payload a 'data_rate'",
    "uplink": "Add a receiver, and a station that transmits on its band",
    "link": "Add a radio that sends data to a station",
    "_margin_k": "Give the spacecraft a 'size' and a 'mass'",
    "heater": "Give the spacecraft a 'size' and a 'mass'",
}


def value_text(metric: str, value: float | None) -> str:
    is_beyond = value is None and metric.startswith("studies.lifetime.")
    return "over 30 yr" if is_beyond else review_metric(metric).text(value)


def matrix(review: Review, brief: bool = False) -> Table:
    is_fleet = len(review.plan.baseline.mission.satellites) > 1
    rows = [_row(line, is_fleet, brief) for line in review.lines]
    checks = review.open_checks
    cases = [c for c, own in review.findings.items() if any(not f["waived"] for f in own)]
    rows.append(
        [
            *("design_checks", "none open", f"{len(checks)} open", None),
            *(next(iter(cases), None), "FAILED" if checks else "met", "Every review"),
        ]
    )
    rows += [
        [f"case {run.name}", "can be run", None, None, run.name, "not tested", "Every review"]
        for run in review.cases.runs
        if review.gap(run)
    ]
    rows += [
        [f"check {rule}", "no finding", None, None, None, "waived", "Every review"]
        for rule in review.waived_checks
    ]
    rows += [
        [f"case {name}", "can be run", None, None, None, "skipped", "Every review"]
        for name in review.plan.baseline.settings.skip
    ]
    rows.sort(key=lambda row: _WORST_FIRST.index(str(row[5])))
    headings = ["Rule", "Limit", "Worst value", "Margin", "Driving case", "Verdict", "Source"]
    headings[2] = "Worst" if brief else headings[2]
    kept = (0, 1, 2, 4, 5) if brief else range(len(headings))
    return Table("", [headings[k] for k in kept], [[row[k] for k in kept] for row in rows])


def _row(line: Line, is_fleet: bool, brief: bool) -> list[str | None]:
    criterion, root = line.criterion, line.criterion.condition.root
    limit = criterion.condition.text
    name = "requirement" if criterion.name == limit else criterion.name
    if brief and isinstance(root, Comparison):  # so that a terminal of 80 columns folds no word
        name = limit.partition(root.operator)[0].strip() if criterion.name == limit else name
        limit = f"{root.operator} {root.written_value}"
    worst = _worst(line.worst, is_fleet) if line.worst else [None] * 3
    return [name, limit, *worst, line.status, criterion.source + EVIDENCE[criterion.evidence]]


def _worst(reading: Reading, is_fleet: bool) -> list[str]:
    """The value, its margin and its case."""
    result, unit = reading.result, review_metric(reading.result["metric"]).unit
    value, margin = value_text(result["metric"], result["value"]), result["margin"]
    if result["value"] is not None and margin and value == unit.text(result["limit"]):
        value = unit.finer_text(result["value"])
    whose = f" ({result['satellite']})" if is_fleet and result["satellite"] else ""
    return [value, unit.difference_text(margin), reading.run.name + whose]


def cases_section(review: Review) -> Section:
    rows = [_case_row(review, run) for run in review.cases.runs]
    headings = ["Case", "Verdict", "Conditions", "Start", "Beta (°)", "Node shift (°)"]
    headings += ["Power margin", "Max. DoD", "Data margin", "Interior (°C)", "Fails"]
    headings.insert(6, "Altitude (km)")
    note = (
        "BOL and EOL are beginning and end of life, and DoD is depth of discharge. Each case is "
        "saved as cases/NAME.yaml, which dil-sim run repeats."
    )
    calendar, baseline = review.cases.calendar, review.plan.baseline
    days = {index for own in review.cases.tried.values() for index in own}
    headline = (
        f"{n.counted(len(calendar), 'combination')} of date and node were screened, and "
        f"{len(days)} were run, each for {n.duration(baseline.window_s)}. {calendar.nodes}."
    )
    return Section("Cases", headline, [without_empty_columns(Table("", headings, rows, note))])


def conditions(run: CaseRun) -> str:
    if run.kind == PART_FAILURE:
        return f"As worst_power, with one {run.scenario.failed} failed"
    if run.case not in _CASES:
        return f"As {run.kind}, with your changes"
    words = _CASES[run.kind]
    if run.kind == "tumbling" and (results := run.flight.results):
        modes = (mode["name"] for each in results.summary["designs"] for mode in each["modes"])
        words += f", in the mode {n.listed(list(dict.fromkeys(modes)))}"
    return words + (f"; {run.purpose}" if run.purpose else "")


def _case_row(review: Review, run: CaseRun) -> list[str | float | None]:
    unmet, gap, waived = review.unmet(run), review.gap(run), review.waived(run)
    verdict = "FAILED" if unmet else "not tested" if gap else "waived" if waived else "met"
    first = [run.name, verdict, conditions(run)]
    if not (results := run.flight.results):
        return [*first, *[None] * 9]
    margins = [m for own in run.flight.metrics.values() if (m := own["power_margin"]) is not None]
    fleet = dict(results.summary["fleet"]) | {"power_margin": min(margins, default=None)}
    names = ["power_margin", "depth_of_discharge_max", "data_margin"]
    values = [review_metric(name).text(fleet[name]) for name in names]
    low_c, high_c = fleet["temperature_min_c"], fleet["temperature_max_c"]
    angles_rad = run.scenario.beta_rad, run.scenario.day.node_shift_rad
    return [
        *first,
        results.summary["start"][:10],
        *(n.fixed(math.degrees(each), 1) for each in angles_rad),
        n.fixed(run.scenario.altitude_m / 1e3, 0),
        *values[:2],
        values[2] if run.kind not in ("tumbling", "first_day") else None,
        None if low_c is None else f"{low_c:z.0f} to {high_c:z.0f}",
        ", ".join([*unmet, *(f"{each} (waived)" for each in waived)]) or None,
    ]


def options_text(remedy: Remedy) -> str:
    """The change as it would be typed."""
    pairs = ((k, v if isinstance(v, str) else json.dumps(v)) for k, v in remedy.changes.items())
    return " ".join(f"--set {shlex.quote(f'{key}={value}')}" for key, value in pairs)


def remedy_text(remedy: Remedy) -> str:
    if not remedy.effects:
        return "The review knows of no input to vary for this. Try `dil-sim sweep`."
    if not remedy.changes:
        strongest = n.listed([each.input for each in remedy.effects[:3]])
        return f"No single change was found that closes it. What matters most is {strongest}."
    where = "" if remedy.verified_in == [DESIGN] else f" in {n.listed(remedy.verified_in)}"
    words = (
        f"It needs {remedy.needed} for {remedy.input}, which is now {remedy.now}. That gives "
        f"{value_text(remedy.metric, remedy.value)} at worst, verified{where or ' by calculation'}."
    )
    if len(remedy.changes) > 1 and remedy.input in remedy.changes:
        words += f" It also sets {n.listed([k for k in remedy.changes if k != remedy.input])}."
    if remedy.breaks:
        words += f" It then fails {n.listed(remedy.breaks)}."
    if remedy.parts:
        words += f" These catalog parts fit, and close it too: {n.listed(remedy.parts)}."
    return words


def actions(review: Review) -> Iterator[tuple[str, str]]:
    """All that stands between the design and a pass, findings apart, with what to do."""
    for each in review.remedies:
        whose = f" ({each.spacecraft})" * (
            len(review.cases.design.mass) > 1 and "life" not in each.metric
        )
        yield each.rule + whose, remedy_text(each)
    for line in (each for each in review.lines if each.status == "FAILED"):
        if other := review.stricter(line):
            yield line.criterion.name, f"Close {other.criterion.name} first, which asks for more."
    yield from ((f"case {r.name}", gap) for r in review.cases.runs if (gap := review.gap(r)))
    for line in (each for each in review.lines if each.status == "not tested"):
        criterion, metric = line.criterion, line.criterion.metrics[0]
        fix = next((text for word, text in _WHAT_IS_MISSING.items() if word in metric), "")
        fix = f"{fix}." if fix else f"Add what {metric} needs."
        if "life" in metric and review.cases.design.no_decay:
            fix = review.cases.design.no_decay
        unknown = [slot for own in review.cases.design.mass.values() for slot in own.unknown]
        if unknown and DESIGN in criterion.cases and "life" not in metric:
            fix = f"No mass is known for {n.listed(unknown)}. Give each a 'mass'."
        where = criterion.measured_in
        lack = f"The case {where} does not measure it." if where else "Nothing measures it."
        if where in review.plan.baseline.settings.skip:
            lack, fix = f"The case {where} is switched off.", "Take it off 'review: skip'."
        elif where in review.by_case and review.by_case[where][0].flight.error:
            lack, fix = f"The case {where} did not run.", "Fix that first."
        can_waive = criterion.name != criterion.condition.text
        yield criterion.name, f"{lack} {fix}" + " Or waive it under 'review: waivers'." * can_waive


def actions_section(review: Review) -> Section | None:
    if not (rows := [list(each) for each in actions(review)]):
        return None
    blocks: list[Block] = [Table("What would close each rule", ["Rule", "Action"], rows)]
    if effects := list(_effects(review)):
        headings = ["Rule", "In case", "Input", "Now", "Tried", "Value now", "Value then"]
        blocks.append(Table("The inputs that matter most, strongest first", headings, effects))
    if changes := [[each.rule, options_text(each)] for each in review.remedies if each.changes]:
        blocks.append(Table("The changes as options", ["Rule", "Options"], changes))
    headline = (
        "Each change is verified alone, on the days that failed. It may move the worst day, so "
        "review the design again once you have made it."
    )
    return Section("Actions", headline, blocks)


def _effects(review: Review) -> Iterator[list[str]]:
    lines = {line.criterion.name: line for line in review.lines}
    for each in review.remedies:
        failed = next(r for r in lines[each.rule].failures if r.run.name == each.driver)
        before = value_text(each.metric, failed.result["value"])
        for effect in each.effects:
            after = value_text(each.metric, effect.value)
            yield [each.rule, each.driver, effect.input, effect.now, effect.tried, before, after]


def findings_rows(review: Review) -> list[list[str]]:
    """Each check's findings. Of those that many cases repeat, only the first is given in full."""
    waivers, found = review.plan.baseline.mission.spec.waivers, dict[object, list[str]]()
    for case, own in review.findings.items():
        for each in own:
            rule, fails = each["rule"], each["severity"] == "fail"
            status = "waived" if each["waived"] else "FAILED" if fails else "unverified"
            fix = waivers[rule] if each["waived"] else each["fix"]
            key = rule, re.sub(r"[-+]?\d[\d.,]*", "", each["message"])
            row = found.setdefault(key, [rule, status, "", each["message"], fix])
            row[2] = ", ".join(dict.fromkeys([*filter(None, row[2].split(", ")), case]))
    return sorted(found.values(), key=lambda row: row[1] == "waived")


def print_review(review: Review) -> None:
    from dil_sim.report.render.terminal import print_line, print_table

    print_line(review.headline, "bold green" if review.passed else "bold red")
    print()
    table = matrix(review, brief=True)
    print_table(table, len(table.rows))
    print()
    for name, text in actions(review):
        print_line(f"{name}: {text}")
    for rule, status, cases, message, fix in findings_rows(review):
        if status != "waived":
            print_line(f"{rule} ({status}, in {cases}): {message} {fix}")
