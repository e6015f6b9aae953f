"""The uplink of one radio: when it hears the ground, and the volume that comes up each day.

No task or slew serves the uplink, so it has whatever attitude is flown. Each day's volume is due at
that day's start, and is sent as soon as the link closes.
"""

import math
from typing import NamedTuple

from dil_sim.astro.constants import DAY_S
from dil_sim.engine.signal import Signal
from dil_sim.environment.link_rates import Aspect, Span, step_at
from dil_sim.environment.links import Link
from dil_sim.ground.contacts import Contact
from dil_sim.inputs.schema.parts import Radio
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.subsystem import Rank, Subsystem

_LEAST_FRACTION = 0.1  # assumed: a repeated command reaches a tumbling body that hears this often
_DONE_BYTES = 1e-3


class Reception(NamedTuple):
    """A contact in which the radio listens. The rate is zero while the uplink does not close."""

    contact: Contact
    data_rate_bit_s: float
    aspect: Aspect | None


class Receiver(Subsystem):
    """The process of a radio slot that has an `uplink`.

    `rate_bytes_s` is what its best link could carry, and `flow_bytes_s` what does come up.
    """

    rank = Rank.ATTITUDE

    def __init__(self, state: SpacecraftState, slot: str, radio: Radio) -> None:
        super().__init__(state)
        assert radio.uplink
        self.slot, self._band, self._uplink = slot, radio.uplink_band, radio.uplink
        self.links = {
            index: Link(state.spacecraft, radio, terminal, up=True)
            for index, terminal in enumerate(state.mission.terminals)
            if terminal.transmits and terminal.hears(radio.band)
        }
        self.own(state.heard[slot])
        self.receptions: Signal[tuple[Reception, ...]] = self.signal(())
        self.rate_bytes_s, self.flow_bytes_s = self.signal(0.0), self.signal(0.0)
        self.demand_bytes = self._owed_bytes = self._since_s = 0.0
        self._due_s = 0.0 if radio.uplink.daily_volume else math.inf
        self._is_directional = any(link.is_directional for link in self.links.values())
        self.listen(state.contacts, state.part_states, state.working)
        if self._is_directional:
            self.listen(state.law, state.array)

    def step(self) -> None:
        state, now_s = self.state, self.env.now
        is_on = state.part_states.value[self.slot] != "off" and state.has_antenna(self._band)
        contacts = [c for c in state.contacts.value if is_on and c.terminal in self.links]
        aspect = state.aspect(state.law.value) if contacts and self._is_directional else None
        receptions, heard, best_bit_s, next_s = [], [], 0.0, math.inf
        for contact in contacts:
            link = self.links[contact.terminal]
            steps = state.link_rates.steps(link, contact.start_s, contact.end_s, aspect)
            (_, rate, fraction), change_s = step_at(steps, now_s)
            receptions.append(Reception(contact, rate, aspect))
            heard += [contact] * bool(rate and fraction >= _LEAST_FRACTION)
            best_bit_s, next_s = max(best_bit_s, rate * fraction), min(next_s, change_s)
        self.receptions.set(tuple(receptions), self)
        state.heard[self.slot].set(tuple(heard), self)
        self.rate_bytes_s.set(best_bit_s * self._uplink.data_fraction / 8, self)
        self.set_alarm(min(next_s, self._take_volume(now_s)))

    def _take_volume(self, now_s: float) -> float:
        """Let what is owed flow, and say when that next changes."""
        self._owed_bytes -= self.flow_bytes_s.value * (now_s - self._since_s)
        self._since_s = now_s
        if now_s >= self._due_s:
            due_bytes = (self._uplink.daily_volume or 0.0) * min((self.end_s - now_s) / DAY_S, 1.0)
            self._owed_bytes += due_bytes
            self.demand_bytes += due_bytes
            self._due_s += DAY_S
        rate = self.rate_bytes_s.value
        done_s = now_s + self._owed_bytes / rate if rate else now_s
        is_busy = self._owed_bytes > _DONE_BYTES and done_s > now_s
        self.flow_bytes_s.set(rate * is_busy, self)
        return min(self._due_s, done_s if is_busy else math.inf)

    def margins_db(self) -> list[tuple[float, float]]:
        """The least margin of each span in which it closed, with its time; or else its best."""
        rates = self.state.link_rates
        spans = [
            Span(link, start_s, end_s, aspect, rate)
            for start_s, end_s, receptions in self.receptions.spans(self.end_s)
            for contact, rate, aspect in receptions
            if (link := self.links[contact.terminal]).budget
        ]
        if closed := [span for span in spans if span.data_rate_bit_s]:
            return [
                (t_s, float(span.link.margin_db(budget, span.data_rate_bit_s)))
                for span, (t_s, budget) in zip(closed, rates.weakest(closed), strict=True)
            ]
        missed = [
            (s.start_s, rates.best_margin_db(s.link, s.start_s, s.end_s, s.aspect)) for s in spans
        ]
        return sorted(missed, key=lambda each: each[1])[-1:]

    @property
    def is_deaf(self) -> bool:
        """Whether it listened in some contact, and heard the ground in none."""
        return any(self.receptions.values) and not any(self.state.heard[self.slot].values)
