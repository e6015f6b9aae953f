"""The rows that one finished satellite adds to the fleet's tables."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import Any

import numpy as np

from dil_sim.astro.constants import DAY_S, Array
from dil_sim.declarations.subsystems.operations import ACTIVITIES
from dil_sim.declarations.units import J_PER_WH
from dil_sim.environment.ephemeris import time_grid
from dil_sim.environment.passes import peak_elevations_deg
from dil_sim.environment.schedule import span_s
from dil_sim.inputs.schema.conops import Command
from dil_sim.models.link_budget import path_loss_db
from dil_sim.results import rows
from dil_sim.results.attitudes import law_text
from dil_sim.simulation.link_budgets import link_budget_rows
from dil_sim.simulation.recorder import Recorder
from dil_sim.spacecraft.state import Event

SATELLITE_TABLES = [name for name in rows.ROWS if name != "antennas"]
_KIND_ORDER = {kind: number for number, kind in enumerate(ACTIVITIES)}


class Tabulation:
    """A method for each of `SATELLITE_TABLES`, which gives that table's rows."""

    def __init__(self, recorder: Recorder) -> None:
        self._recorder, self._model, self._state = recorder, recorder.model, recorder.state
        state = recorder.state
        self._name, self._end_s = state.satellite.name, state.end_s
        self._terminals = state.mission.terminals
        self._mode_edges_s = np.append(state.mode.times_s, state.end_s)
        self._mode_index = [recorder.modes.index(mode.name) for mode in state.mode.values]

    def tables(self, names: Iterable[str]) -> dict[str, list[Any]]:
        return {name: list(getattr(self, name)()) for name in names}

    def windows(self) -> list[rows.WindowRow]:
        geometry, spec = self._state.geometry, self._state.mission.spec
        found: list[tuple[str, str, Iterable[tuple[float, float]]]] = [
            ("eclipse", "eclipse", geometry.eclipses),
            *(("pass", *item) for item in geometry.passes(self._terminals).items()),
            *(
                ("contact", self._terminals[c.terminal].name, [(c.start_s, c.end_s)])
                for c in self._model.comms.contacts
            ),
            *(("target", each.name, geometry.over(each)) for each in spec.targets),
            *(("keep_out", each.name, geometry.over(each)) for each in spec.keep_out),
        ]
        every = (rows.WindowRow(self._name, k, n, *span) for k, n, spans in found for span in spans)
        return sorted(every, key=attrgetter("start"))

    def activities(self) -> list[rows.ActivityRow]:
        subsystems = self._model.subsystems
        every = (rows.ActivityRow(self._name, *a) for each in subsystems for a in each.activities())
        return sorted(every, key=lambda row: (row.start, _KIND_ORDER.get(row.kind, np.inf)))

    def events(self) -> Iterator[rows.EventRow]:
        in_order = sorted(self._events(), key=lambda event: event.t_s)
        return (rows.EventRow(self._name, *event) for event in in_order)

    def _events(self) -> Iterator[Event]:
        state = self._state
        for command in state.satellite.commands:
            start_s, end_s = span_s(command, state.mission)
            if start_s < min(end_s, self._end_s):
                yield Event(start_s, "command", _orders(command))
        yield from state.log
        for subsystem in self._model.subsystems:
            yield from subsystem.events()
        for contact in self._model.comms.lost_passes:
            name = self._terminals[contact.terminal].name
            yield Event(contact.start_s, "pass_lost", f"No antenna is free at {name}.")
        if state.geometry.ephemeris.reentered:
            yield Event(self._end_s, "reentry", "The satellite re-enters, and its run ends.")

    def contacts(self) -> Iterator[rows.ContactRow]:
        comms, terminals = self._model.comms, self._terminals
        capacity, sent = (
            self._model.data_budget.capacity_bytes(),
            dict.fromkeys(comms.contacts, 0.0),
        )
        for radio in comms.radios:
            totals = radio.outlet.sent_bytes_s.integral(np.append(radio.tuned.times_s, self._end_s))
            for contact, size_bytes in zip(
                radio.tuned.values, np.diff(totals).tolist(), strict=True
            ):
                if contact:
                    sent[contact] += size_bytes
        spans = [(terminals[c.terminal], c.start_s, c.end_s) for c in sent]
        highest_deg = peak_elevations_deg(self._state.geometry.ephemeris, spans)
        for c, peak_deg in zip(sent, highest_deg, strict=True):
            where = self._name, terminals[c.terminal].name, c.antenna or 0
            yield rows.ContactRow(*where, c.start_s, c.end_s, peak_deg, capacity[c], sent[c])

    def _by_mode(self, cumulative: Array) -> list[float]:
        """Split a running total, taken at each mode change and at the end, among the modes."""
        amounts = np.bincount(self._mode_index, np.diff(cumulative), len(self._recorder.modes))
        return list(amounts.tolist())

    def modes(self) -> Iterator[rows.ModeRow]:
        edges_s, payloads = self._mode_edges_s, self._model.payloads.instruments
        times_s = self._by_mode(edges_s)
        load_j = self._by_mode(self._model.power.load_w.integral(edges_s))
        missed_s = self._by_mode(sum((p.missed().elapsed(edges_s) for p in payloads), edges_s * 0))
        for k, mode in enumerate(self._recorder.modes):
            energies_wh = self._recorder.mode_solar_j.item(k) / J_PER_WH, load_j[k] / J_PER_WH
            entries = self._mode_index.count(k)
            yield rows.ModeRow(self._name, mode, entries, times_s[k], *energies_wh, missed_s[k])

    def loads(self) -> Iterator[rows.LoadRow]:
        edges_s, times_s = self._mode_edges_s, self._by_mode(self._mode_edges_s)
        for name, group, power_w, active in self._state.loads:
            energy_j = self._by_mode(power_w.integral(edges_s))
            active_s = self._by_mode(active.time_true(edges_s))
            for k, mode in enumerate(self._recorder.modes):
                if times_s[k]:
                    energy_wh = energy_j[k] / J_PER_WH
                    yield rows.LoadRow(self._name, mode, name, group, energy_wh, active_s[k])

    def orbits(self) -> Iterator[rows.OrbitRow]:
        recorder, edges_s = self._recorder, self._state.orbit_edges_s
        columns = (
            recorder.orbit_solar_j / J_PER_WH,
            np.diff(self._model.power.load_w.integral(edges_s)) / J_PER_WH,
            self._model.power.orbit_minima.values,
            np.diff(self._state.geometry.eclipses.elapsed(edges_s)),
        )
        return (rows.OrbitRow(self._name, *row) for row in _periods(edges_s, columns))

    def days(self) -> Iterator[rows.DayRow]:
        edges_s = time_grid(0.0, self._end_s, DAY_S)
        t_s, *totals = map(np.array, zip(*self._model.storage.totals, strict=True))
        columns = [np.diff(np.interp(edges_s, t_s, total)) for total in totals]
        return (rows.DayRow(self._name, *row) for row in _periods(edges_s, columns))

    def deliveries(self) -> Iterator[rows.DeliveryRow]:
        storage = self._model.storage
        for queue, backlog in zip(storage.queues, storage.backlogs, strict=True):
            yield from (rows.DeliveryRow(self._name, queue.name, *d) for d in backlog.deliveries)

    def attitudes(self) -> Iterator[rows.AttitudeRow]:
        state = self._state
        for t_s in sorted({*state.law.times_s, *state.array.times_s}):
            law = state.law.at(t_s)
            text = law_text(law, state.body, state.array.at(t_s))
            yield rows.AttitudeRow(self._name, t_s, law.name, text)

    def nodes(self) -> Iterator[rows.NodeRow]:
        return (rows.NodeRow(self._name, *each) for each in self._model.temperatures.node_ranges())

    def part_temperatures(self) -> Iterator[rows.PartTemperatureRow]:
        for each in self._model.temperatures.part_ranges():
            margins_k = each.min_c - each.lowest_c, each.highest_c - each.max_c
            yield rows.PartTemperatureRow(self._name, *each, *margins_k)

    def links(self) -> Iterator[rows.LinkRow]:
        by_margin = sorted(self._model.comms.link_uses, key=lambda use: -use.margin_db)
        worst = {(use.radio, use.link.terminal.name, use.data_rate_bit_s): use for use in by_margin}
        for radio, link, rate, t_s, budget in (worst[key] for key in sorted(worst)):
            off_peak_db = budget.spacecraft_pointing_loss_db
            yield rows.LinkRow(
                *(self._name, radio, link.terminal.name, t_s, rate, budget.frequency_hz),
                *(budget.rf_power_dbw, budget.antenna_gain_db - off_peak_db, budget.range_m / 1e3),
                float(path_loss_db(budget.range_m, budget.frequency_hz)),
                *(budget.losses_db - off_peak_db, budget.g_over_t_db, budget.ebn0_db(rate)),
                *(link.required_ebn0_db[rate], link.margin_db(budget, rate)),
            )

    def link_budgets(self) -> Iterator[rows.LinkBudgetRow]:
        """Those of the first satellite of each design in this batch, as the rest are alike."""
        design, fleet = self._state.satellite.spacecraft_name, self._state.mission.satellites
        if next(each.name for each in fleet if each.spacecraft_name == design) == self._name:
            yield from link_budget_rows(self._model.comms)


def _periods(edges_s: Array, columns: Sequence[Array]) -> Iterator[tuple[Any, ...]]:
    spans = zip(pairwise(edges_s.tolist()), np.transpose(columns).tolist(), strict=True)
    return ((number, *span, *values) for number, (span, values) in enumerate(spans, 1))


def _orders(command: Command) -> str:
    orders = [f"enter {command.mode}"] if command.mode else []
    orders += [f"hold {command.pointing}"] if command.pointing else []
    orders += [f"{slot} {state}" for slot, state in command.parts.items()]
    orders += [f"start {activity}" for activity in command.start]
    orders += [f"no {task}" for task in command.inhibit]
    return f"Command: {', '.join(orders)}" + (f" ({command.reason})." if command.reason else ".")
