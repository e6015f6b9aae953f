"""One radio: it talks to one station at a time, while it has data and the link closes.

Once its queues are empty it rests until its next contact. A beacon is drawn as its mean power.

A radio asks to work where its link would close in the attitude that its task would be given, and
sends at the rate of the attitude that is flown. Were it to ask by the flown one, winning the task
could turn the body, break the link, and lose the task again, without end.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache, partial
from itertools import groupby
from typing import Any, NamedTuple

from dil_sim.declarations.pointing import PointingLaw
from dil_sim.engine.signal import Signal
from dil_sim.environment.antennas import Antennas
from dil_sim.environment.link_rates import Aspect, Step, step_at
from dil_sim.environment.links import Link
from dil_sim.environment.pointing import Slew
from dil_sim.ground.contacts import Contact
from dil_sim.inputs.schema.parts import Radio
from dil_sim.spacecraft.device import Device, Grant, Opportunity
from dil_sim.spacecraft.operations.tasks import needed_attitude
from dil_sim.spacecraft.receiver import Receiver
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.storage import Outlet, Storage
from dil_sim.spacecraft.subsystem import (
    Activity,
    Rank,
)

_SILENT = Step(0.0, 0.0)
_Wish = tuple[Contact | None, float, Aspect | None, float]
"""The contact that a radio asks to use, its rate and aspect, and when that next changes."""


class Transmission(NamedTuple):
    contact: Contact
    data_rate_bit_s: float
    aspect: Aspect | None


class Transmitter(Device):
    """The process of one radio slot.

    `tuned` is the contact that it would use, and `rate_bytes_s` what that link carries. `offer` is
    what its `request` would be if it always had data.
    """

    rank = Rank.RADIO
    task = "downlink"

    def __init__(
        self,
        state: SpacecraftState,
        slot: str,
        radio: Radio,
        storage: Storage,
        receiver: Receiver | None,
    ) -> None:
        super().__init__(state, slot, None)
        self.radio, self._storage = radio, storage
        queues = [
            q
            for q, queue in enumerate(storage.queues)
            if radio.transmitter and (not queue.bands or radio.band in queue.bands)
            if queue.name not in state.spacecraft.on_board_queues
        ]
        self.outlet = Outlet(queues, self.signal(0.0), storage.signal(0.0))
        self.transmission: Signal[Transmission | None] = self.active
        self.tuned: Signal[Contact | None] = self.signal(None)
        self.offer: Signal[Opportunity | None] = self.signal(None)
        self.rate_bytes_s = self.signal(0.0)
        has_work = queues and any(map(self.used_in, state.spacecraft.conops.modes))
        self.links = {
            index: Link(state.spacecraft, radio, terminal)
            for index, terminal in enumerate(state.mission.terminals)
            if has_work and terminal.hears(radio.band)
        }
        self._sites_m = {
            index: None if link.site_m is None else tuple(link.site_m.tolist())
            for index, link in self.links.items()
        }
        planned = state.expected if state.contacts is state.in_view else ()
        self._plan = [contact for contact in planned if contact.terminal in self.links]
        antennas = Antennas(state.spacecraft, radio, radio.band)
        self._axis = cache(partial(antennas.boresight, self.boresight))
        self.boresight = self._axis(())
        self._is_directional = any(link.is_directional for link in self.links.values())
        self._next: Opportunity | None = None
        self._next_until_s = -math.inf
        state.contacts.listeners.append(self._forget_next)
        if self._is_directional:
            self.listen(state.law, state.free_law, state.array)
            for signal in (state.free_law, state.array, state.mode, state.working):
                signal.listeners.append(self._forget_next)
            if any(mode.concurrent for mode in state.spacecraft.conops.modes):
                state.law.listeners.append(self._forget_next)
        self._rival = receiver.flow_bytes_s if receiver and radio.duplex == "half" else None
        if self._rival:
            self.listen(self._rival)
        self._beacon_duty = radio.beacon_duty * radio.transmitter
        self._rested_in: Contact | None = None
        self._on_air: Contact | None = None
        self._wish: _Wish | None = None
        self._locked_s = math.inf
        self._data_fraction = radio.data_fraction
        self._used_in = {mode.name for mode in state.spacecraft.conops.modes if self.used_in(mode)}
        self.listen(state.contacts)
        state.mode.listeners.append(self._wake_in_contact)
        storage.on_empty.append(self._wake_in_contact)

    def _wake_in_contact(self) -> None:
        if self.state.contacts.value:
            self.on_change()

    def on_change(self) -> None:
        self._wish = None
        self.wake()

    on_timeout = on_change

    def listen(self, *signals: Signal[Any]) -> None:
        for signal in signals:
            signal.listeners.append(self.on_change)

    def on_grant(self) -> None:
        if self.request.value:
            self.wake()  # what it asks for stands

    def step(self) -> None:
        now_s = self.env.now
        self._wish = contact, rate, aspect, next_s = self._wish or self._ask(now_s)
        on_air = contact if rate and self.grant.value is Grant.GO else None
        if on_air is not self._on_air:  # data flows only once the station has locked on
            self._on_air = on_air
            self._locked_s = now_s + self.radio.acquisition_time if on_air else math.inf
        if on_air or self.transmission.value:
            self.transmission.set(Transmission(on_air, rate, aspect) if on_air else None, self)
            wanted_bytes_s = self.rate_bytes_s.value if now_s >= self._locked_s else 0.0
            self.outlet.wanted_bytes_s.set(wanted_bytes_s, self)
        self.draw(1.0 if on_air else self._beacon_duty * self.is_on)
        self.set_alarm(self._locked_s if now_s < self._locked_s < next_s else next_s)

    def _ask(self, now_s: float) -> _Wish:
        """Tune to a contact, and ask to work in it if there is data to send."""
        contact, step, next_s = self._tune(now_s)
        if contact is None and self.tuned.value is None:  # off the air before, and still
            return None, 0.0, None, next_s
        self.tuned.set(contact, self)
        aspect = None
        if contact and self.links[contact.terminal].is_directional:
            aspect = self.state.aspect(self._flown(contact))
            step, change_s = step_at(self._steps(contact, aspect), now_s)
            next_s = min(next_s, change_s)
        rate = 0.0 if self._rival and self._rival.value else step.data_rate_bit_s
        carried_bit_s = rate * step.fraction * self.count * self._data_fraction
        self.rate_bytes_s.set(carried_bit_s / 8, self)
        if not (self.is_on and self.state.mode.value.name in self._used_in):
            contact = None
        self.offer.set(self._opportunity(contact, contact.start_s) if contact else None, self)
        if contact and not self._storage.has_data(self.outlet.queues):
            self._rested_in = contact
        if contact is self._rested_in:
            contact = None
        self.request.set(self.offer.value if contact else None, self)
        return contact, rate, aspect, next_s

    def _tune(self, now_s: float) -> tuple[Contact | None, Step, float]:
        """The contact to use, its rate, and when a rate next changes. It stays while it can."""
        best, best_step, next_s = None, _SILENT, math.inf
        for contact in self.state.contacts.value:
            if contact.terminal not in self.links or not self.state.has_antenna(self.radio.band):
                continue
            step, change_s = step_at(self._planned_steps(contact), now_s)
            next_s = change_s if change_s < next_s else next_s
            if step.data_rate_bit_s and (best is None or contact is self.tuned.value):
                best, best_step = contact, step
        return best, best_step, next_s

    def _steps(self, contact: Contact, aspect: Aspect | None) -> list[Step]:
        link = self.links[contact.terminal]
        return self.state.link_rates.steps(link, contact.start_s, contact.end_s, aspect)

    def _planned_steps(self, contact: Contact) -> list[Step]:
        """The rates in the attitude that it would have. In a concurrent mode it displaces none."""
        if not self.links[contact.terminal].is_directional:
            return self._steps(contact, None)
        state = self.state
        given = state.law.value if state.mode.value.concurrent else state.free_law.value
        return self._steps(contact, state.aspect(self._named_law(contact) or given))

    def _named_law(self, contact: Contact) -> PointingLaw | None:
        task = self.state.mode.value.task(self.task)
        work = self._opportunity(contact, contact.start_s)
        return needed_attitude(task, self, work) if task else None

    def _flown(self, contact: Contact) -> PointingLaw | Slew:
        """The attitude now; but a task that names one sends only once that is reached."""
        law, named = self.state.law.value, self._named_law(contact)
        if named is None or (isinstance(law, PointingLaw) and self.state.body.serves(law, named)):
            return law
        return named

    def _opportunity(self, contact: Contact, start_s: float) -> Opportunity:
        aim_m, axis = self._sites_m[contact.terminal], None
        if self._is_directional:
            axis = self._axis(self.state.aspect(self.state.law.value).failed)
        return Opportunity(start_s, contact.end_s, aim_m, None, axis)

    def upcoming(self) -> Opportunity | None:
        now_s, queues = self.env.now, self.outlet.queues
        if not (self.is_on and self.state.has_antenna(self.radio.band)):
            return None
        if not (self._storage.has_data(queues) or self._storage.is_fed(queues)):
            return None
        if self._next_until_s <= now_s:
            self._next = self._next_opening(now_s)
            self._next_until_s = self._next.start_s if self._next else math.inf
        return self._next

    def _forget_next(self) -> None:
        self._next_until_s = -math.inf

    def _next_opening(self, now_s: float) -> Opportunity | None:
        first = bisect_right(self._plan, now_s, key=lambda contact: contact.start_s)
        under_way = [c for c in self.state.contacts.value if c.terminal in self.links]
        for contact in (*under_way, *self._plan[first : first + 4]):
            steps = self._planned_steps(contact)
            opens_s = next((step.t_s for step in steps if step.data_rate_bit_s), -math.inf)
            if opens_s > now_s:
                return self._opportunity(contact, opens_s)
        return None

    def activities(self) -> Iterator[Activity]:
        """One for each contact, however often its rate changes."""
        for contact, run in groupby(
            self.transmission.spans(self.end_s), lambda s: s[2] and s[2][0]
        ):
            if contact:
                spans = list(run)
                yield "downlink", self.slot, spans[0][0], spans[-1][1]
