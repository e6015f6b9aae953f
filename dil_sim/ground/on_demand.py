"""Antennas granted as the run goes: by priority, and then to the fullest storage.

A satellite keeps an antenna to the end of its pass. One that finds none free waits, and takes
what is left of its pass when one comes free. An antenna waits a little for a more urgent
satellite that is about to come into view; otherwise a formation's leader would always win.
"""

import heapq
import math
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import simpy

from dil_sim.engine.process import FIRST_FREE_RANK, Process
from dil_sim.engine.signal import Signal
from dil_sim.ground.contacts import Contact, bands_heard, long_enough, shortest_leftover_s
from dil_sim.inputs.schema.ground import Terminal
from dil_sim.inputs.schema.mission import Mission, Satellite

_HOLD_S = 30.0  # assumed: it spans a formation about 200 km long


def requests(mission: Mission, satellite: Satellite, usable: Sequence[Contact]) -> list[Contact]:
    """The usable passes, with a relay's cut where a station that could take over comes in view."""
    stations, heard = len(mission.spec.ground_stations), bands_heard(satellite, mission.terminals)
    ground = [wanted for wanted in usable if wanted.terminal < stations]
    pieces = []
    for index in range(stations, len(heard)):
        aos_s = sorted({c.start_s for c in ground if set(heard[c.terminal]) & set(heard[index])})
        for c in (wanted for wanted in usable if wanted.terminal == index):
            cuts_s = aos_s[bisect_right(aos_s, c.start_s) : bisect_left(aos_s, c.end_s)]
            pieces += [Contact(*span, index) for span in pairwise([c.start_s, *cuts_s, c.end_s])]
    return sorted(ground + pieces)


class Customer(NamedTuple):
    """A satellite as the stations see it. `storage` gives its bytes stored and its room."""

    satellite: Satellite
    expected: Sequence[Contact]
    in_view: Signal[tuple[Contact, ...]]
    contacts: Signal[tuple[Contact, ...]]
    storage: Callable[[], tuple[float, float]]


class _Site:
    """A station or relay, with its free antennas in the order in which they came free."""

    def __init__(self, terminal: Terminal) -> None:
        self.terminal = terminal
        self.waiting: dict[int, Contact] = {}
        self.aos: list[tuple[float, int]] = []
        self.holds_until_s = -math.inf
        self.released: deque[int] = deque()
        self._used = 0

    @property
    def free(self) -> float:
        return (self.terminal.antennas or math.inf) - self._used + len(self.released)

    def take(self) -> int | None:
        if self.terminal.antennas is None:
            return None
        if self.released:
            return self.released.popleft()
        self._used += 1  # antennas are brought in as needed, however many there are
        return self._used

    def acquiring(self, after_s: float, until_s: float) -> list[tuple[float, int]]:
        first, last = (bisect_right(self.aos, (t_s, math.inf)) for t_s in (after_s, until_s))
        return self.aos[first:last]


class Stations(Process):
    """Sets the contacts of every satellite of a group."""

    rank = FIRST_FREE_RANK

    def __init__(self, env: simpy.Environment, mission: Mission, fleet: Sequence[Customer]) -> None:
        super().__init__(env, mission.duration_s)
        self.own(*(member.contacts for member in fleet))
        self._fleet = fleet
        self._sites = [_Site(terminal) for terminal in mission.terminals]
        self._bands = [bands_heard(member.satellite, mission.terminals) for member in fleet]
        self._served_s = [0.0] * len(fleet)
        self._turning: list[tuple[float, int, int]] = []
        self._changed: set[int] = set()
        for number, member in enumerate(fleet):
            member.in_view.listeners.append(partial(self._on_view, number))
            for wanted in member.expected:
                self._sites[wanted.terminal].aos.append((wanted.start_s, number))
        for site in self._sites:
            site.aos.sort()

    def _on_view(self, number: int) -> None:
        self._changed.add(number)
        self.wake()

    def step(self) -> None:
        for number in sorted(self._changed):
            self._queue(number)
        while self._turning and self._turning[0][0] <= self.env.now:
            _, index, antenna = heapq.heappop(self._turning)
            self._sites[index].released.append(antenna)
        for index, site in enumerate(self._sites):  # relays are listed, and so served, last
            if site.waiting and site.free:
                self._serve(index, site)
        self._changed.clear()
        self.set_alarm(self._turning[0][0] if self._turning else math.inf)

    def _queue(self, number: int) -> None:
        """End a satellite's finished contacts, and put it in line wherever else it is in view."""
        member = self._fleet[number]
        kept = tuple(contact for contact in member.contacts.value if contact.end_s > self.env.now)
        member.contacts.set(kept, self)
        for wanted in member.in_view.value:
            if all(contact.terminal != wanted.terminal for contact in kept):
                self._sites[wanted.terminal].waiting[number] = wanted

    def _serve(self, index: int, site: _Site) -> None:
        now_s = self.env.now
        site.waiting = {n: c for n, c in site.waiting.items() if self._worth_it(site, n, c)}
        ready = [n for n in site.waiting if self._has_radio(n, index, now_s)]
        if not ready:
            return
        until_s = site.holds_until_s if site.holds_until_s >= now_s else now_s + _HOLD_S
        rivals = {*ready, *self._near_aos(index, until_s)} if site.terminal.antennas else ready
        winners = sorted(rivals, key=self._urgency)[: int(min(site.free, len(rivals)))]
        granted = [number for number in winners if number in site.waiting]
        holding = len(granted) < min(len(ready), len(winners))
        site.holds_until_s = until_s if holding else -math.inf
        for number in granted:
            self._grant(number, index, site)

    def _worth_it(self, site: _Site, number: int, wanted: Contact) -> bool:
        left_s = wanted.end_s - self.env.now
        if number in self._changed:  # it has just come into view, or left another station
            return long_enough(site.terminal, left_s)
        return left_s >= shortest_leftover_s(site.terminal)

    def _has_radio(self, number: int, index: int, t_s: float) -> bool:
        bands, contacts = self._bands[number], self._fleet[number].contacts.value
        if not contacts:
            return bool(bands[index])
        busy = [bands[c.terminal] for c in contacts if c.end_s > t_s or c.terminal == index]
        return bool(set(bands[index]).difference(*busy))

    def _near_aos(self, index: int, until_s: float) -> Iterator[int]:
        site = self._sites[index]
        for t_s, number in site.acquiring(self.env.now, until_s):
            if number not in site.waiting and self._has_radio(number, index, t_s):
                yield number

    def _grant(self, number: int, index: int, site: _Site) -> None:
        contact = Contact(self.env.now, site.waiting.pop(number).end_s, index, site.take())
        if contact.antenna:
            free_s = contact.end_s + site.terminal.turnaround
            heapq.heappush(self._turning, (free_s, index, contact.antenna))
        self._served_s[number] += contact.end_s - contact.start_s
        contacts = self._fleet[number].contacts
        contacts.set((*contacts.value, contact), self)

    def _urgency(self, number: int) -> tuple[float, ...]:
        """Stores with no limit are compared by their contents, and equals by time served."""
        stored_bytes, capacity_bytes = self._fleet[number].storage()
        fill = round(stored_bytes / (capacity_bytes or 1.0), 6)
        backlog = round(stored_bytes) if math.isinf(capacity_bytes) else 0
        priority = self._fleet[number].satellite.priority
        return priority, -fill, -backlog, self._served_s[number], number
