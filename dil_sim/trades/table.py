"""cases.parquet: a row for each case, with its inputs, its verdict and its metrics."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from dil_sim.astro.constants import DAY_S, Array
from dil_sim.declarations import short_name
from dil_sim.declarations.activities import activity_metric_names
from dil_sim.declarations.base import Metric, Metrics
from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import quoted, suggestion
from dil_sim.inputs.schema.mission import Mission
from dil_sim.studies.missions import all_metric_names
from dil_sim.studies.registry import metric_named
from dil_sim.trades.cases import Case
from dil_sim.trades.reasons import assignments, reason
from dil_sim.trades.rows import Row
from dil_sim.trades.scales import Scale, common_scale, is_whole

if TYPE_CHECKING:
    import pandas as pd

_OWN_COLUMNS: tuple[str, ...] = ("case", "rank", "passed", "unmet", "error", "warnings")
_OWN_COLUMNS += ("viable", "verdict", "reason", "unverified", "lacks", "rerun_with")
# Work that is shed flatters the margins, so availability stands beside them.
ALWAYS_SHOWN = ("power_margin", "data_margin", "payload_availability")
_MOST_METRICS = 8


@dataclass(frozen=True)
class Input:
    """The value of one input in every case. `scale` is there if all are numbers."""

    key: str
    texts: list[str]
    scale: Scale | None

    @cached_property
    def numbers(self) -> Array:
        """Its numbers, or else the place of each value among `levels`."""
        if self.scale:
            return np.array([self.scale.number(text) for text in self.texts])
        places = {text: place for place, text in enumerate(dict.fromkeys(self.texts))}
        return np.array([places[text] for text in self.texts], float)

    @property
    def places(self) -> Any:
        """Where each case lies along a chart's axis: its number, or its date."""
        if self.scale and self.scale.kind == "date":
            return (self.numbers * DAY_S).round().astype(np.int64).astype("datetime64[s]")
        return self.numbers

    @cached_property
    def levels(self) -> list[str]:
        """Its distinct values, in order."""
        numbers = dict(zip(self.texts, self.numbers, strict=True))
        return sorted(numbers, key=numbers.__getitem__)

    @property
    def is_quantity(self) -> bool:
        return self.scale is not None and self.scale.kind != "date"

    @property
    def unit(self) -> str:
        return self.scale.unit if self.scale and self.is_quantity else ""

    @property
    def label(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key


@dataclass(frozen=True)
class CaseTable:
    """Cases with their rows. `declared` are metrics that a trade has added to the rows itself."""

    cases: Sequence[Case]
    rows: Sequence[Row]
    declared: Sequence[Metric] = ()

    @cached_property
    def inputs(self) -> list[Input]:
        texts = {key: [case.inputs[key] for case in self.cases] for key in self.cases[0].inputs}
        return [
            Input(key, each, None if key in self.cases[0].swaps else common_scale(each))
            for key, each in texts.items()
        ]

    @cached_property
    def ranking(self) -> list[int]:
        return sorted(range(len(self.rows)), key=lambda number: self.rows[number].rank)

    @cached_property
    def viable(self) -> np.ndarray:
        return np.array([row.viable for row in self.rows])

    @cached_property
    def requirements(self) -> dict[str, list[bool | None]]:
        """Whether each case meets each requirement."""
        met = [{r["requirement"]: r["passed"] for r in row.requirements} for row in self.rows]
        texts = dict.fromkeys(text for each in met for text in each)
        return {text: [each.get(text) for each in met] for text in texts}

    def metric(self, name: str) -> Metric:
        """The declaration of a metric in the rows."""
        return next((each for each in self.declared if each.name == name), metric_named(name))

    def values(self, metric: str) -> Array:
        """A metric in every case; NaN where there is none."""
        found = (row.metrics.get(metric) for row in self.rows)
        return np.array([v if isinstance(v, int | float) else np.nan for v in found], float)

    def limits(self, metric: str) -> list[float]:
        """The limits that requirements put on a metric."""
        judged = (each for row in self.rows for each in row.requirements)
        return sorted({r["limit"] for r in judged if r["metric"].removeprefix("fleet.") == metric})

    def part(self, numbers: Sequence[int]) -> CaseTable:
        return CaseTable([self.cases[n] for n in numbers], [self.rows[n] for n in numbers])

    def with_metrics(self, values: Sequence[Metrics], declared: Sequence[Metric]) -> CaseTable:
        """The same cases, with a trade's own metrics added to each row."""
        pairs = zip(self.rows, values, strict=True)
        rows = [replace(row, metrics={**row.metrics, **own}) for row, own in pairs]
        return CaseTable(self.cases, rows, declared)

    @cached_property
    def _required_metrics(self) -> list[str]:
        return [r["metric"].removeprefix("fleet.") for row in self.rows for r in row.requirements]

    def telling_metrics(self) -> list[str]:
        """Those that requirements name, the studies' and the margins, where they vary."""
        theirs = (name for row in self.rows for name in row.metrics if name.startswith("studies."))
        names = dict.fromkeys([*self._required_metrics, *theirs, *ALWAYS_SHOWN])
        known = [name for name in names if np.isfinite(self.values(name)).any()]
        return ([name for name in known if self.varies(name)] or known)[:_MOST_METRICS]

    def varies(self, metric: str) -> bool:
        values = self.values(metric)
        values = values[np.isfinite(values)]
        return not np.allclose(values, values[:1], rtol=1e-6, atol=1e-12)

    def frame(self, extra: Mapping[str, Any], wanted: Sequence[str]) -> pd.DataFrame:
        """The table as it is saved, with a trade's `extra` columns.

        A metric that no case has is left out, unless it is the cost or is `wanted`.
        """
        import pandas as pd

        names = dict.fromkeys(name for row in self.rows for name in row.metrics)
        columns: dict[str, Any] = {"case": range(len(self.rows))}
        for each in self.inputs:
            is_taken = each.key in (*names, *_OWN_COLUMNS, *extra)
            key = f"input.{each.key}" if is_taken else each.key
            columns[key] = each.texts
            if each.is_quantity:
                whole = all(is_whole(text) and len(text) < 16 for text in each.texts)
                numbers = each.numbers.astype(int) if whole else each.numbers
                columns[f"{each.key} [{each.unit}]" if each.unit else key] = numbers
        columns |= extra
        columns |= {
            "passed": [row.passed for row in self.rows],
            "rank": np.argsort(self.ranking) + 1,
            "unmet": ["; ".join(row.unmet) for row in self.rows],
            "error": [row.error or "" for row in self.rows],
            "warnings": ["\n".join(row.warnings) for row in self.rows],
            "viable": self.viable,
            "verdict": [row.verdict or "" for row in self.rows],
            "reason": [reason(row) for row in self.rows],
            "unverified": ["; ".join(row.unverified) for row in self.rows],
            "lacks": ["; ".join(row.lacks) for row in self.rows],
            "rerun_with": [assignments(row.stand_ins) for row in self.rows],
        }
        kept = {"cost_usd", *wanted, *self._required_metrics}
        for name in names:
            found = [row.metrics.get(name) for row in self.rows]
            if name not in kept and all(value is None for value in found):
                continue
            is_text = any(isinstance(value, str) for value in found)
            columns[name] = pd.array(found, dtype="string") if is_text else self.values(name)
        for text, met in self.requirements.items():
            columns[f"meets: {text}"] = [bool(each) for each in met]
        return pd.DataFrame(columns)


def metric_columns(mission: Mission, typed: Sequence[str]) -> list[str]:
    """The columns of metrics that are named with or without their unit suffix."""
    names = all_metric_names(mission.studies, mission.mode_names)
    tables = (each.spacecraft.conops for each in mission.satellites)
    names += activity_metric_names({a.name: None for each in tables for a in each.activities})
    full = {name: name for name in (name.removeprefix("fleet.") for name in names)}
    short = {short_name(name): name for name in full}
    for name in typed:
        if name.removeprefix("fleet.") not in short | full:
            message = f"{quoted(name)} is not a metric."
            raise InputError(Problem(message, suggestion(name, short), Where("--metric")))
    return [(short | full)[name.removeprefix("fleet.")] for name in typed]
