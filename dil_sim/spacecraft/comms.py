"""The radios together, and the contacts that they had."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from dil_sim.declarations.base import Metrics
from dil_sim.engine.traces import Curve
from dil_sim.engine.windows import NEVER, Windows
from dil_sim.environment.link_rates import Span
from dil_sim.environment.links import Budget, Link
from dil_sim.ground.contacts import Contact
from dil_sim.inputs.schema.parts import Radio
from dil_sim.spacecraft.radio import Transmitter
from dil_sim.spacecraft.receiver import Receiver
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.storage import Storage
from dil_sim.spacecraft.subsystem import Measured, Rank, Subsystem


class LinkUse(NamedTuple):
    """One stretch of transmission at one rate, at its least margin."""

    radio: str
    link: Link
    data_rate_bit_s: float
    t_s: float
    budget: Budget

    @property
    def margin_db(self) -> float:
        return float(self.link.margin_db(self.budget, self.data_rate_bit_s))


class Comms(Subsystem):
    """The radios, fastest first. Its cached properties are for the end of the run."""

    rank = Rank.RADIO

    def __init__(
        self, state: SpacecraftState, storage: Storage, unrivalled: Sequence[Contact]
    ) -> None:
        super().__init__(state)
        radios = sorted(state.spacecraft.parts(Radio).items(), key=lambda item: -item[1].data_rate)
        receivers = {s: Receiver(state, s, radio) for s, radio in radios if radio.has_uplink}
        self.radios = [Transmitter(state, s, r, storage, receivers.get(s)) for s, r in radios]
        self.receivers = list(receivers.values())
        self._unrivalled = unrivalled

    @cached_property
    def contacts(self) -> list[Contact]:
        return sorted({contact for held in self.state.contacts.values for contact in held})

    @cached_property
    def lost_passes(self) -> list[Contact]:
        """Those of which other satellites took all."""
        if list(self._unrivalled) == self.contacts:
            return []
        had = {
            index: Windows.of((c.start_s, c.end_s) for c in self.contacts if c.terminal == index)
            for index in {contact.terminal for contact in self.contacts}
        }
        return [
            c
            for c in self._unrivalled
            if c.antenna
            and not np.ptp(had.get(c.terminal, NEVER).elapsed(np.array([c.start_s, c.end_s])))
        ]

    @cached_property
    def link_uses(self) -> list[LinkUse]:
        slots, spans = [], []
        for radio in self.radios:
            for start_s, end_s, sending in radio.transmission.spans(self.end_s):
                if sending and (link := radio.links[sending.contact.terminal]).budget:
                    slots.append(radio.slot)
                    spans.append(
                        Span(link, start_s, end_s, sending.aspect, sending.data_rate_bit_s)
                    )
        found = zip(slots, spans, self.state.link_rates.weakest(spans), strict=True)
        return [
            LinkUse(slot, span.link, span.data_rate_bit_s, *least) for slot, span, least in found
        ]

    def _tumbling_spans(self, radio: Transmitter) -> Iterator[tuple[float, float]]:
        """The length of each span of a radio's use in a tumble, and the fraction that closed."""
        state, rates = self.state, self.state.link_rates
        signals = state.law, state.mode, state.part_states, state.working
        for contact in self.contacts:
            if not ((link := radio.links.get(contact.terminal)) and link.is_directional):
                continue
            span_s = contact.start_s, contact.end_s
            cuts_s = {t_s for signal in signals for t_s in signal.changes_s(*span_s)}
            for start_s, end_s in pairwise(sorted({*span_s, *cuts_s})):
                aspect = state.aspect(state.law.at(start_s), state.working.at(start_s))
                is_on = state.part_states.at(start_s)[radio.slot] == "on"
                if is_on and radio.used_in(state.mode.at(start_s)) and rates.tumbles(aspect):
                    steps = rates.steps(link, start_s, end_s, aspect)
                    lengths_s = np.diff([step.t_s for step in steps], append=end_s)
                    yield from zip(lengths_s, (step.fraction for step in steps), strict=True)

    def _closed_while_tumbling(self) -> float | None:
        spans = filter(None, (list(self._tumbling_spans(radio)) for radio in self.radios))
        means = (sum(s * f for s, f in each) / sum(s for s, _ in each) for each in spans)
        return min(map(float, means), default=None)

    def _uplink_metrics(self) -> Measured:
        margins = sorted(each for receiver in self.receivers for each in receiver.margins_db())
        loaded = [each for each in self.receivers if each.demand_bytes]
        return {
            "uplink_margin_min_db": Curve.held(*np.array(margins).T) if margins else None,
            "uplink_data_margin": min(
                (r.rate_bytes_s.total(self.end_s) / r.demand_bytes - 1 for r in loaded),
                default=None,
            ),
            "data_uplinked_bytes": sum(r.flow_bytes_s.total(self.end_s) for r in loaded)
            if loaded
            else None,
        }

    def _unanswered_contacts(self) -> int:
        """The whole contacts with a terminal that transmits, after a fault that never clears."""
        state, mission = self.state, self.state.mission
        if not state.fault.value:
            return 0
        times_s = (fault.at.seconds(mission.start) for fault in state.satellite.faults)
        struck_s = max((t_s for t_s in times_s if t_s <= self.end_s), default=self.end_s)
        later = (c for c in self.contacts if struck_s < c.start_s and c.end_s < self.end_s)
        return sum(mission.terminals[contact.terminal].transmits for contact in later)

    def evidence(self) -> dict[str, Any]:
        return {
            "deaf_radios": [each.slot for each in self.receivers if each.is_deaf] or None,
            "unanswered_contacts": self._unanswered_contacts() or None,
        }

    def metrics(self, recorded: Metrics) -> Measured:
        lengths_s = [contact.end_s - contact.start_s for contact in self.contacts]
        prices = [self.state.mission.terminals[c.terminal].price for c in self.contacts]
        costs = [price * s for price, s in zip(prices, lengths_s, strict=True) if price is not None]
        gaps = (~self.state.contacts.windows(self.end_s)).clipped(0.0, self.end_s)
        unrivalled_s = sum(contact.end_s - contact.start_s for contact in self._unrivalled)
        margins = [(u.t_s, u.margin_db) for u in self.link_uses]
        return {
            "contacts": len(lengths_s),
            "contact_s": sum(lengths_s),
            "contact_gap_max_s": max((end - start for start, end in gaps), default=0.0),
            "contact_cost_usd": sum(costs) if len(costs) == len(prices) else None,
            "passes_lost": len(self.lost_passes),
            "contact_lost_s": max(round(unrivalled_s - sum(lengths_s), 6), 0.0),
            "link_margin_min_db": Curve.held(*np.array(margins).T) if margins else None,
            "link_closed_tumbling": self._closed_while_tumbling(),
            **self._uplink_metrics(),
        }
