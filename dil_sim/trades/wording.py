"""Cases in words and tables. A metric's label and number format are its declaration's."""

import re
from collections.abc import Mapping, Sequence

from dil_sim.presentation.sections import Section, Table
from dil_sim.results.frames import finite
from dil_sim.trades.cases import Case
from dil_sim.trades.reasons import assignments, doubts, reason
from dil_sim.trades.rows import Row
from dil_sim.trades.table import CaseTable
from dil_sim.wording import counted, listed

MOST_ROWS = 200
_MOST_INPUTS = 8


def short(text: str, length: int = 34) -> str:
    """An input's key or value cut for a chart, where it cannot wrap. Its end tells the most."""
    if len(text) <= length:
        return text
    tail = text[1 - length :]
    return f"…{re.sub(r'^[^.]*[.](?=[A-Za-z])', '', tail)}"


def nearest_text(table: CaseTable) -> str:
    """The case that comes nearest to being viable, where none is."""
    case, row = table.cases[table.ranking[0]], table.rows[table.ranking[0]]
    return f"The nearest is {assignments(case.inputs)}, which {reason(row)}."


def caveat_text(row: Row, subject: str = "It") -> str:
    """A sentence on what a recommended case leaves in doubt, if it leaves anything."""
    on_paper = "closes only on paper: it " * (row.verdict == "closes_on_paper")
    return f" {subject} {on_paper}{', and '.join(doubts(row))}." if doubts(row) else ""


def eclipse_text(row: Row) -> str:
    """What a case's `no_eclipse` finding says, to stand before an answer that it undermines."""
    found = (each for each in row.findings if each["rule"] == "no_eclipse" and not each["waived"])
    return next((f"{each['message']} {each['fix']} " for each in found), "")


def set_aside_text(table: CaseTable) -> str:
    """A sentence on the cases that meet their requirements, and still are not viable."""
    rows = [row for row in table.rows if row.passed and not row.viable]
    short = sum(bool(row.deficits) for row in rows)
    down = sum(row.reenters and not row.deficits for row in rows)
    causes = {"with a negative margin": short, "only until re-entry": down}
    causes["only by omitting values"] = len(rows) - short - down
    return "".join(
        f" {counted(count, 'case')} {'meets' if count == 1 else 'meet'} the requirements {cause}."
        for cause, count in causes.items()
        if count
    )


def skipped_parts(skipped: Mapping[str, Mapping[str, str]]) -> list[Section]:
    """A section on any parts that `all` left out. `skipped` has reasons by slot and part."""
    parts: dict[tuple[str, str], list[str]] = {}
    for slot, reasons in skipped.items():
        for name, why in reasons.items():
            parts.setdefault((slot, why), []).append(name)
    count = counted(sum(map(len, parts.values())), "part")
    headline = f"'all' left out {count}. To run one of them, name it."
    table = Table("", ["Slot", "Reason", "Parts"], [[*k, ", ".join(v)] for k, v in parts.items()])
    return [Section("Parts that do not fit", headline, [table])] if parts else []


def case_list(
    title: str,
    table: CaseTable,
    numbers: Sequence[int],
    metrics: Sequence[str],
    note: str = "",
) -> Table:
    """A row for each of these cases, with its inputs, its verdict and its metrics."""
    keys = list(table.cases[0].inputs)[:_MOST_INPUTS]
    columns = [(table.metric(name), _texts(table, name, numbers[:MOST_ROWS])) for name in metrics]

    def cells(number: int) -> list[str | None]:
        case, row = table.cases[number], table.rows[number]
        texts = [None if row.error else column[number] for _, column in columns]
        return [str(number), *map(case.inputs.get, keys), reason(row, brief=True), *texts]

    if len(numbers) > MOST_ROWS:
        note = f"cases.parquet has all {len(numbers):,}. {note}".strip()
    headings = ["Case", *keys, "Verdict", *(metric.label for metric, _ in columns)]
    return Table(title, headings, [cells(number) for number in numbers[:MOST_ROWS]], note)


def _texts(table: CaseTable, name: str, numbers: Sequence[int]) -> dict[int, str]:
    """A metric's values, with more digits in those that would read alike across a limit."""
    metric, values = table.metric(name), table.values(name)
    texts = {k: metric.text(finite(values[k])) for k in numbers}
    judged = [(k, r) for k in numbers for r in table.rows[k].requirements if r["metric"] == name]
    met = {texts[k] for k, each in judged if each["passed"]}
    met |= {metric.text(each["limit"]) for _, each in judged}
    unclear = met & {texts[k] for k, r in judged if not r["passed"] and r["value"] is not None}
    return {k: metric.unit.finer_text(values[k]) if t in unclear else t for k, t in texts.items()}


def troubles(table: CaseTable) -> list[Table]:
    """Tables of why cases did not run, and of their findings, gaps and warnings, if any."""
    errors = [[] if row.error is None else [row.error] for row in table.rows]
    return [
        *_tally("Cases that did not run", "Reason", table, errors),
        *_findings(table),
        *_tally("Omitted values", "How it is judged", table, _gaps(table)),
        *_tally("Warnings", "Warning", table, [row.warnings for row in table.rows]),
    ]


def _findings(table: CaseTable) -> list[Table]:
    """A row for each rule and severity, with the message of its best case."""
    found: dict[tuple[str, str], dict[int, str]] = {}
    for number in table.ranking:
        for each in (each for each in table.rows[number].findings if not each["waived"]):
            label = "Fails" if each["severity"] == "fail" else "Unverified"
            found.setdefault((label, each["rule"]), {}).setdefault(number, each["message"])
    rows = [
        [str(len(own)), assignments(table.cases[number].inputs), f"{label} ({rule}): {message}"]
        for (label, rule), own in sorted(found.items())
        for number, message in [next(iter(own.items()))]
    ]
    return [Table("Design checks", ["Cases", "The best", "Finding"], rows)] if rows else []


def _gaps(table: CaseTable) -> list[list[str]]:
    """For each case, how the figures that it leaves out were dealt with."""
    keys = list(dict.fromkeys(key for row in table.rows for key in row.stand_ins))
    rerun = (
        "Run again with the worst value of the alternatives, where it lacks any of "
        f"{', '.join(keys)}. The worse run is judged, and the first is shown."
    )
    return [
        [f"Only this part lacks {listed(row.lacks)}, so it ranks lower."] * bool(row.lacks)
        + [rerun] * bool(row.rerun)
        for row in table.rows
    ]


def _tally(title: str, noun: str, table: CaseTable, texts: Sequence[list[str]]) -> list[Table]:
    cases: dict[str, list[Case]] = {}
    for case, own in zip(table.cases, texts, strict=True):
        for text in dict.fromkeys(own):
            cases.setdefault(text, []).append(case)
    commonest = sorted(cases, key=lambda text: -len(cases[text]))[:MOST_ROWS]
    rows = [[str(len(cases[text])), assignments(cases[text][0].inputs), text] for text in commonest]
    return [Table(title, ["Cases", "The first", noun], rows)] if rows else []


def not_run_text(table: CaseTable) -> str:
    count = sum(row.error is not None for row in table.rows)
    return f" {counted(count, 'case')} did not run." if count else ""
