"""The text of the output reference: every metric, and every column of a run's tables."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from dil_sim.declarations import CHANNELS, FLEET_METRICS, METRICS, unit_of
from dil_sim.declarations.activities import activity_metric, activity_metric_names
from dil_sim.declarations.units import MODE_SHARE
from dil_sim.results.rows import ROWS
from dil_sim.results.tables import FLEET_TABLES, TIME
from dil_sim.results.timeline import FleetTimeline, empty_timeline
from dil_sim.studies.missions import open_mission
from dil_sim.studies.registry import STUDIES, metric_named, study
from tools.markdown import NOTE, table

OUTPUT_INTRO = """\
This page lists every metric in `summary.json` and every column of a run's Parquet tables.
[Results](results.md) explains the margins, and how to write a requirement on a metric.

A name ends in its unit. Margins, states of charge and names with `share` are fractions, so 0.25
means 25 %. Times are UTC timestamps.

A metric that is unknown or does not apply is null in `summary.json`, such as the cost when a part
states no price. The Parquet tables below contain no null and no NaN.

| Key of `summary.json` | Contents |
|---|---|
| `format`, `version`, `mission`, `description`, `start`, `end`, `duration_s` | What was run |
| `passed`, `verdict`, `requirements`, `failures`, `negative_margins` | The verdict, and why |
| `findings`, `waivers` | The [design checks](checks.md), and the reasons for waivers |
| `worst_queues` | By satellite: the queues that set its data margin, if not all do |
| `satellites`, `fleet`, `studies` | The metrics below |
| `warnings`, `assumptions` | Lists of messages |
| `parts` | Each slot, with totals over its count. Mass and power include contingency |
| `designs` | Each spacecraft with its ConOps: satellites, budgets and modes |
| `stations`, `targets`, `keep_out` | Their names and places |
| `payload_missed_s`, `leaders` | By satellite: payload time lost by mode, and its leader |

A few things are saved only for dil-sim's own report and exports. Their layout may change, so do not
read them in a script: `typical_figures`, `designators`, each design's `shape` and `exterior`, and
`fleet/attitudes.parquet`. For the attitude, set `record_attitude: true`."""

OWN_TABLES = ("fleet/attitudes.parquet",)

_FOR_FLEET: dict[Any, str] = {min: "minimum", max: "maximum", sum: "total"}


def output_reference() -> Iterator[str]:
    """The blocks of the page."""
    yield from ("# Output reference", NOTE, OUTPUT_INTRO, "## Metrics of each satellite")
    yield "`fleet.NAME` is the value over all satellites, combined as the Fleet column says."
    rows = [
        (f"`{name}`", metric.label, metric.unit.symbol, _FOR_FLEET[metric.fleet], metric.meaning)
        for name, metric in METRICS.items()
    ]
    rows.append(
        (
            f"`{MODE_SHARE}MODE`",
            "Time in MODE",
            "",
            "mean",
            "Fraction of the flight spent in that mode",
        )
    )
    for name in activity_metric_names(["NAME"]):
        if own := activity_metric(name):
            rows.append((f"`{name}`", own.label, "", _FOR_FLEET[own.fleet], own.meaning))
    yield table(("Metric", "Label", "Unit", "Fleet", "Meaning"), rows)
    yield from ("## Metrics of the fleet only", _metrics("fleet", FLEET_METRICS))
    yield "## Metrics of studies"
    for name in STUDIES:
        if metrics := study(name).metrics:
            yield from (f"### {name}", _metrics(f"studies.{name}", metrics))
    yield "## Tables"
    for path, (about, columns) in tables().items():
        if path in OWN_TABLES:
            continue
        rows = [[f"`{c}`", _type(kind), _unit(c, kind), _meaning(c)] for c, kind in columns.items()]
        width = 4 if path.startswith("satellites") else 3
        headings = ("Column", "Type", "Unit", "Meaning")[:width]
        yield from (f"### {path}", about, table(headings, [row[:width] for row in rows]))


def tables() -> dict[str, tuple[str, dict[str, Any]]]:
    """What each table holds, and its columns' types, by its path among the results."""
    mission = open_mission("krisp")
    own = empty_timeline(mission.start, with_optional=True).schema
    fleet = next(FleetTimeline(mission).tables(["MODE"], np.empty((0, 2)))).schema
    return {
        "satellites/NAME/timeline.parquet": (
            "A row for each output step and each event.",
            {field.name: field.type for field in own},
        ),
        "fleet/timeline.parquet": (
            "A row for each output step, with the fleet's totals and a count for each mode.",
            {field.name: field.type for field in fleet},
        ),
    } | {
        f"fleet/{name}.parquet": (" ".join(ROWS[name].__doc__.split()), columns)
        for name, columns in FLEET_TABLES.items()
    }


def _metrics(prefix: str, names: Iterable[str]) -> str:
    metrics = {f"{prefix}.{name}": metric_named(f"{prefix}.{name}") for name in names}
    rows = [(f"`{name}`", m.label, m.unit.symbol, m.meaning) for name, m in metrics.items()]
    return table(("Metric", "Label", "Unit", "Meaning"), rows)


def _meaning(column: str) -> str:
    channel = CHANNELS.get(column)
    if channel is None:
        return ""
    return channel.label + (
        f"; only with {channel.needs.switch.replace(chr(39), '`')}" if channel.needs else ""
    )


def _type(kind: Any) -> str:
    words = {TIME: "time", pa.string(): "text", pa.int64(): "count", pa.bool_(): "flag"}
    return words.get(kind, "number")


def _unit(column: str, kind: Any) -> str:
    return unit_of(column).symbol if kind == pa.float64() else ""
