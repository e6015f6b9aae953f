"""Two reviews side by side: how each margin moved, and the inputs that differ."""

from pathlib import Path
from typing import Any

from dil_sim.astro.constants import YEAR_S
from dil_sim.errors import InputError, Where
from dil_sim.presentation.sections import Section, Table
from dil_sim.report.comparison import PAGE
from dil_sim.report.differences import input_differences
from dil_sim.report.review.matrix import value_text
from dil_sim.results.result_set import SUMMARY, trade_summary
from dil_sim.results.store import ResultStore
from dil_sim.trades.review.metrics import review_metric

_STATUSES = {"failed": "FAILED", "not_tested": "not tested"}
_KEPT = ("requirement", "status", "metric", "value", "margin", "case")


def _opened(directory: Path) -> dict[str, Any]:
    summary = trade_summary(directory) or {}
    if summary.get("trade") != "review":
        message = "These are not the results of a review, as the others are."
        raise InputError(message, "Compare two reviews, or two runs.", Where(str(directory)))
    try:
        found = {key: summary[key] for key in ("mission", "phase", "rule_set", "life_s", "passed")}
        rules = {name: {k: own[k] for k in _KEPT} for name, own in summary["rules"].items()}
        cases = {name: own["passed"] for name, own in summary["cases"].items()}
    except (LookupError, TypeError, AttributeError):
        where = Where(str(directory / SUMMARY))
        raise InputError("This file is damaged.", "Run the review again.", where) from None
    return found | {"rules": rules, "cases": cases}


class ReviewChanges:
    def __init__(self, a: Path, b: Path) -> None:
        self.a, self.b = _opened(a), _opened(b)
        self.inputs = input_differences(ResultStore(a), ResultStore(b))

    def rules(self) -> dict[str, dict[str, Any]]:
        """Each rule in both reviews. Its values are compared only if they are of one metric."""
        found = {}
        for name in self.a["rules"] | self.b["rules"]:
            a, b = (side["rules"].get(name) for side in (self.a, self.b))
            is_alike = (
                a and b and a["metric"] == b["metric"] and None not in (a["value"], b["value"])
            )
            changes = [b[key] - a[key] if is_alike else None for key in ("value", "margin")]
            found[name] = {"a": a, "b": b, "change": changes[0], "margin_change": changes[1]}
        return found

    def as_json(self) -> dict[str, Any]:
        sides = {
            name: {key: value for key, value in side.items() if key != "rules"}
            for name, side in (("a", self.a), ("b", self.b))
        }
        return sides | {"inputs": [each._asdict() for each in self.inputs], "rules": self.rules()}

    def section(self, names: list[str]) -> Section:
        headline = " ".join(
            f"{letter}, {name}, {'passes' if side['passed'] else 'does not pass'} "
            f"{side['phase'].upper()} by {side['rule_set']}, for {side['life_s'] / YEAR_S:.3g} yr."
            for letter, name, side in zip("AB", names, (self.a, self.b), strict=True)
        )
        rows = [each.cells() for each in self.inputs]
        cases = [
            [
                name,
                *(
                    {True: "met", False: "FAILED"}.get(s["cases"].get(name))
                    for s in (self.a, self.b)
                ),
            ]
            for name in self.a["cases"] | self.b["cases"]
            if self.a["cases"].get(name) != self.b["cases"].get(name)
        ]
        blocks = [self._margins()]
        blocks += [Table("Cases whose verdict changes", ["Case", "A", "B"], cases)] if cases else []
        blocks += [Table("Inputs that differ", ["Input", "A", "B"], rows)] if rows else []
        return Section("Margins", headline + " The inputs are the same." * (not rows), blocks)

    def _margins(self) -> Table:
        rows = []
        for name, rule in self.rules().items():
            a, b = rule["a"], rule["b"]
            unit = review_metric((b or a)["metric"]).unit
            values = [e and e["case"] and value_text(e["metric"], e["value"]) for e in (a, b)]
            moved = [rule[key] and round(rule[key], 9) for key in ("change", "margin_change")]
            statuses = [e and _STATUSES.get(e["status"], e["status"]) for e in (a, b)]
            rows.append([name, *values, *map(unit.difference_text, moved), *statuses])
        rows.sort(key=lambda row: (row[-2] == row[-1], row[1] == row[2]))
        headings = ["Rule", "Worst in A", "Worst in B", "Change", "Margin moves", "A", "B"]
        note = (
            "The margin is to the rule's limit, so it also moves if the phase or the rules differ."
        )
        return Table("How the margins moved", headings, rows, note)

    def write(self, names: list[str], folder: Path) -> None:
        from dil_sim.report.render.sections_page import write_page

        title = f"{names[0]} (A) and {names[1]} (B)"
        write_page(title, [self.section(names)], folder, PAGE)
