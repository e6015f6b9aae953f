"""Saved results, arranged for the questions that a report asks of them."""

from collections.abc import Sequence
from datetime import timedelta
from functools import cache, cached_property
from itertools import chain
from typing import Any

import numpy as np

from dil_sim.errors import InputError
from dil_sim.inputs.errors import quoted, suggestion
from dil_sim.presentation.sections import Section
from dil_sim.report.modes import mode_colours
from dil_sim.report.timeline.thinning import thinned
from dil_sim.report.verdict import worst_first
from dil_sim.results.columns import Columns, records, row_numbers, selected
from dil_sim.results.result_set import ResultSet
from dil_sim.results.summary_format import Values
from dil_sim.studies import registry
from dil_sim.wording import cell

_OUTLINE_BUCKETS = 3000  # for each piece of a long timeline, which has at least four


def _outline(table: Columns, span_s: tuple[float, float] | None) -> Columns:
    t_s = table["time"]
    keep = (t_s >= span_s[0]) & (t_s <= span_s[1]) if span_s else np.zeros(len(t_s), bool)
    for values in table.values():
        if values.dtype.kind in "fi":
            keep[thinned(t_s, values, _OUTLINE_BUCKETS, steps=True)] = True
    return selected(table, keep)


class Run:
    """A run's results for a report. `lead` is shown first: the one asked for, or else the worst."""

    def __init__(self, results: ResultSet, satellite: str | None = None) -> None:
        self.results, self.summary = results, results.summary
        self.ranked = worst_first(self.summary)
        if satellite is not None and satellite not in self.summary["satellites"]:
            fix = suggestion(satellite, self.ranked)
            raise InputError(f"There is no satellite {quoted(satellite)}.", fix)
        self.lead = satellite or self.ranked[0]
        self.is_fleet = len(self.ranked) > 1
        self.colours = mode_colours(self.summary)
        self.designs = {name: d for d in self.summary["designs"] for name in d["satellites"]}
        self.table, self._columns = cache(results.table), cache(results.columns)
        self._rows_of = cache(lambda name: row_numbers(self._columns(name)["satellite"]))

    @property
    def lead_first(self) -> list[str]:
        return [self.lead, *(name for name in self.ranked if name != self.lead)]

    @cached_property
    def examples(self) -> list[str]:
        """A satellite of each design that flew: the lead, and the worst of every other design."""
        found: dict[int, str] = {}
        for name in self.lead_first:
            if self.metrics(name)["flight_s"]:
                found.setdefault(id(self.designs[name]), name)
        return list(found.values())

    @cached_property
    def studies(self) -> list[Section]:
        return [registry.section(name, self.results) for name in self.summary["studies"]]

    def metrics(self, satellite: str) -> Values:
        return self.summary["satellites"][satellite]

    def of(self, satellite: str) -> str:
        """The end of a title, where it must say which satellite is meant."""
        return f": {satellite}" if self.is_fleet else ""

    def utc(self, t_s: float) -> str:
        """A time as a table shows it."""
        return cell(self.results.start + timedelta(seconds=t_s))

    @cached_property
    def contacts(self) -> Columns:
        """The contacts with their costs, and NaN for what is unknown or does not apply."""
        contacts = self.columns("contacts")
        stations = {station["name"]: station for station in self.summary["stations"]}
        hosts = [stations[name] for name in contacts["station"]]
        minutes = (contacts["end"] - contacts["start"]) / 60
        on_ground = np.array([host["kind"] == "station" for host in hosts], bool)
        return contacts | {
            "antenna": np.where(contacts["antenna"] > 0, contacts["antenna"], np.nan),
            "max_elevation_deg": np.where(on_ground, contacts["max_elevation_deg"], np.nan),
            "contact_cost_usd": minutes * np.array([h["price_usd_min"] for h in hosts], float),
        }

    def columns(self, name: str, satellite: str | None = None) -> Columns:
        """A fleet's table, or one satellite's rows of it. Quick for each of thousands."""
        if satellite is None:
            return self._columns(name)
        return selected(self._columns(name), self._rows_of(name).get(satellite, np.empty(0, int)))

    def records(self, name: str, satellite: str | None = None) -> list[Any]:
        return records(self.columns(name, satellite))

    def curves(
        self,
        satellite: str | None,
        columns: Sequence[str] | None = None,
        span_s: tuple[float, float] | None = None,
    ) -> Columns:
        """A satellite's timeline, or the fleet's, as arrays to draw.

        Of one that is too long to hold, only the peaks and troughs are kept, except in `span_s`.
        """
        tables = self.results.timeline_pieces(satellite, columns)
        first, second = next(tables), next(tables, None)
        if second is None:
            return first
        kept = [_outline(table, span_s) for table in chain([first, second], tables)]
        return {key: np.concatenate([table[key] for table in kept]) for key in first}
