"""Why a case is not viable, or what it leaves unverified, in words."""

import re
from collections.abc import Mapping

from dil_sim.studies.registry import metric_named
from dil_sim.trades.rows import Row
from dil_sim.wording import listed


def _in_sentence(metric: str) -> str:
    """A metric's label without its capital, unless it starts with an abbreviation."""
    return re.sub(r"^[A-Z](?=[a-z-]+( |$))", lambda m: m[0].lower(), metric_named(metric).label)


def assignments(values: Mapping[str, str]) -> str:
    return ", ".join(f"{key}={value}" for key, value in values.items())


def _first(names: list[str]) -> str:
    first, *others = dict.fromkeys(names)
    return first + (f" and {len(others)} more" if others else "")


def reason(row: Row, brief: bool = False) -> str:
    """A case's standing, to follow "it". If `brief`, it names only the first cause."""
    some = _first if brief else listed
    if row.error is not None:
        return "did not run"
    if not row.passed and brief:
        names = [_in_sentence(each["metric"]) for each in row.requirements if not each["passed"]]
        causes = [*row.failed_checks, *names, *filter(None, [row.failure])]
        return f"fails {_first(causes)}" if causes else "fails"
    if not row.passed:
        return f"fails {'; '.join(row.unmet)}".strip()
    if row.deficits:
        return f"has a negative {some([_in_sentence(name) for name in row.deficits])}"
    if row.reenters:
        return "re-enters"
    if row.rerun and not row.rerun.viable:
        if brief:
            return "fails with the alternatives' values"
        values = assignments(row.stand_ins)
        return f"omits values, and with those of the alternatives ({values}) {reason(row.rerun)}"
    found = doubts(row, brief)
    return f"passes, but {found[0] if brief else '; '.join(found)}" if found else "passes"


def doubts(row: Row, brief: bool = False) -> list[str]:
    """What can be said against a viable case, each to follow "it"."""
    some = _first if brief else listed
    found = [f"lacks {some(row.lacks)}"] if row.lacks else []
    if row.verdict == "meets_requirements":
        found.append(_loss(row))
    if row.unverified:
        found.append(f"leaves {some(row.unverified)} unverified")
    return found


def _loss(row: Row) -> str:
    if row.metrics["satellites_reentered"]:
        return "re-enters"
    return "loses data" if row.metrics["data_lost_bytes"] else "misses payload windows"
