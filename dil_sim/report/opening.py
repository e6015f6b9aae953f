"""Opening results for a report, which needs more of them than any one table or metric."""

from collections.abc import Iterator
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from dil_sim.declarations import FLEET_METRICS, METRICS
from dil_sim.errors import InputError, Where
from dil_sim.results.result_set import RUN_AGAIN, SUMMARY, ResultSet
from dil_sim.results.summary_format import Summary
from dil_sim.results.tables import FLEET_TABLES


def open_whole(directory: Path) -> ResultSet:
    """Results that have every key and column of their format. Any that lack one were edited."""
    results = ResultSet.open(directory)
    for file, message in _damage(results):
        raise InputError(message, RUN_AGAIN, Where(str(directory / file)))
    return results


def _damage(results: ResultSet) -> Iterator[tuple[str, str]]:
    summary = results.summary
    try:
        TypeAdapter(Summary).validate_python(summary)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"]))
        yield SUMMARY, f"This {'lacks' if first['type'] == 'missing' else 'has a bad'} {key!r}."
    each = summary["satellites"].values()
    for name in METRICS:  # one that nothing has was declared after these results were saved
        if not any(name in metrics for metrics in (summary["fleet"], *each)):
            for metrics in (summary["fleet"], *each):
                metrics[name] = None
    flown = [name for design in summary["designs"] for name in design["satellites"]]
    for file, names, found in (
        (SUMMARY, (*METRICS, *FLEET_METRICS), summary["fleet"]),
        (SUMMARY, flown, summary["satellites"]),
        *((SUMMARY, METRICS, metrics) for metrics in each),
        *((f"fleet/{k}.parquet", v, results.columns(k)) for k, v in FLEET_TABLES.items()),
    ):
        yield from ((file, f"This lacks {name!r}.") for name in names if name not in found)
