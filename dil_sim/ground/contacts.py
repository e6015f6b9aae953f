"""The contact plan: which part of which pass each satellite gets, booked ahead.

The booking is greedy, as a network's first plan is. Lower `priority` books first. Among equals,
passes are taken in order of time, and of those that compete for an antenna, the satellite with
the least contact time so far goes first. Each takes the longest free stretch of its pass on one
antenna, and then whatever else of it is free and worth having. Relays are booked last. The plan is
fair, not optimal, and knows nothing of storage.
"""

import heapq
import math
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dil_sim.engine.windows import Windows
from dil_sim.environment.schedule import span_s
from dil_sim.inputs.schema.ground import Relay, Terminal
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.inputs.schema.parts import Radio

Span = tuple[float, float]
_SLIVER_S = 1e-3
_HORIZON_S = 3600.0  # a busy station books no further at once, so that the others keep up with it
_LEFTOVER_S = 10.0  # assumed: a receiver would hardly lock in less


class Contact(NamedTuple):
    """Time on an antenna. `terminal` indexes `Mission.terminals`; antennas count from 1."""

    start_s: float
    end_s: float
    terminal: int
    antenna: int | None = None


def bands_heard(satellite: Satellite, terminals: Sequence[Terminal]) -> list[list[str]]:
    """The satellite's bands that each terminal receives."""
    bands = sorted({radio.band for radio in satellite.spacecraft.parts(Radio).values()})
    return [[band for band in bands if terminal.hears(band)] for terminal in terminals]


def usable_passes(
    mission: Mission, satellite: Satellite, passes: Mapping[str, Windows]
) -> list[Contact]:
    """The contacts that a satellite could have with no other satellite in the sky."""
    usable, heard = [], bands_heard(satellite, mission.terminals)
    for index, terminal in enumerate(mission.terminals):
        if not heard[index]:
            continue
        windows = passes[terminal.name]
        if terminal.outages:
            windows -= Windows.of(span_s(outage, mission) for outage in terminal.outages)
        usable += [
            Contact(start_s, end_s, index)
            for whole in windows
            for start_s, end_s in _sessions(terminal, *whole)
            if long_enough(terminal, end_s - start_s)
        ]
    return sorted(usable)


def long_enough(terminal: Terminal, duration_s: float) -> bool:
    return duration_s >= max(terminal.min_contact, _SLIVER_S)


def shortest_leftover_s(terminal: Terminal) -> float:
    """The least part of a pass worth taking when other satellites have had the rest.

    Without it, a close formation would share out the milliseconds by which its passes differ.
    """
    return max(terminal.min_contact or _LEFTOVER_S, _SLIVER_S)


def _sessions(terminal: Terminal, start_s: float, end_s: float) -> Iterator[Span]:
    interval_s = terminal.session_interval or math.inf
    while start_s < end_s:
        yield start_s, min(start_s + (terminal.session_length or interval_s), end_s)
        start_s += interval_s


class _BusyIntervals:
    """The busy spans of one antenna or radio."""

    def __init__(self) -> None:
        self._busy: list[Span] = []

    def free(self, start_s: float, end_s: float, rest_s: float = 0.0) -> list[Span]:
        """The free stretches within a span that keep `rest_s` clear of each busy one."""
        found = []
        for i in range(max(bisect_left(self._busy, (start_s,)) - 1, 0), len(self._busy)):
            busy_from, busy_to = self._busy[i]
            if busy_from - rest_s >= end_s:
                break
            if busy_from - rest_s > start_s:
                found.append((start_s, busy_from - rest_s))
            start_s = max(start_s, busy_to + rest_s)
        return [*found, (start_s, end_s)] if end_s > start_s else found

    def take(self, start_s: float, end_s: float) -> None:
        for span in self.free(start_s, end_s):
            insort(self._busy, span)


class _Plan:
    """The contacts booked so far, and the busy intervals of their antennas and radios."""

    def __init__(self, mission: Mission, satellites: Sequence[Satellite]) -> None:
        self.terminals = mission.terminals
        self.contacts: list[list[Contact]] = [[] for _ in satellites]
        self.booked_s = [0.0] * len(satellites)
        self._antennas: dict[tuple[int, int], _BusyIntervals] = defaultdict(_BusyIntervals)
        self._radios: list[list[list[_BusyIntervals]]] = []
        for satellite in satellites:
            busy: dict[str, _BusyIntervals] = defaultdict(_BusyIntervals)
            heard = bands_heard(satellite, self.terminals)
            self._radios.append([[busy[band] for band in bands] for bands in heard])

    def schedule(self, satellite: int, wanted: Contact) -> None:
        index, radios = wanted.terminal, self._radios[satellite][wanted.terminal]
        spans = _joined([s for radio in radios for s in radio.free(wanted.start_s, wanted.end_s)])
        for start_s, end_s in spans:
            if not long_enough(self.terminals[index], end_s - start_s):
                continue
            for contact in self._take_antennas(index, start_s, end_s):
                for radio in radios:
                    radio.take(contact.start_s, contact.end_s)
                self.contacts[satellite].append(contact)
                self.booked_s[satellite] += contact.end_s - contact.start_s

    def _take_antennas(self, index: int, start_s: float, end_s: float) -> Iterator[Contact]:
        """All of a span if one antenna is free for it, or else the pieces worth having."""
        terminal = self.terminals[index]
        if terminal.antennas is None:
            yield Contact(start_s, end_s, index)
            return
        leftover_s = shortest_leftover_s(terminal)
        shortest_s, spans = min(leftover_s, end_s - start_s), [(start_s, end_s)]
        while spans:
            start_s, end_s = spans.pop()
            antenna, (begin_s, finish_s) = self._longest_free(index, start_s, end_s)
            if finish_s - begin_s >= shortest_s:
                self._antennas[index, antenna].take(begin_s, finish_s)
                yield Contact(begin_s, finish_s, index, antenna)
                rest = ((start_s, begin_s), (finish_s, end_s))
                spans += [span for span in rest if span[1] - span[0] >= leftover_s]

    def _longest_free(self, index: int, start_s: float, end_s: float) -> tuple[int, Span]:
        terminal = self.terminals[index]
        best, longest_s = (0, (start_s, start_s)), 0.0
        for antenna in range(1, (terminal.antennas or 0) + 1):
            for span in self._antennas[index, antenna].free(start_s, end_s, terminal.turnaround):
                if span[1] - span[0] > longest_s:
                    best, longest_s = (antenna, span), span[1] - span[0]
            if longest_s == end_s - start_s:
                break
        return best


def _joined(spans: list[Span]) -> list[Span]:
    distinct = list(dict.fromkeys(spans))
    return distinct if len(distinct) < 2 else list(Windows.of(distinct))


class _Request(NamedTuple):
    start_s: float
    satellite: int
    wanted: Contact


def schedule_contacts(
    mission: Mission, satellites: Sequence[Satellite], usable: Sequence[Sequence[Contact]]
) -> list[list[Contact]]:
    """Each satellite's contacts, out of its `usable` passes.

    No antenna serves two satellites at once, and a satellite gets a second station at one time
    only for a band that the first leaves free.
    """
    plan = _Plan(mission, satellites)
    is_relay = [isinstance(terminal, Relay) for terminal in plan.terminals]
    rounds: dict[tuple[bool, int], list[_Request]] = defaultdict(list)
    for number, (satellite, passes) in enumerate(zip(satellites, usable, strict=True)):
        for wanted in passes:
            request = _Request(wanted.start_s, number, wanted)
            rounds[is_relay[wanted.terminal], satellite.priority].append(request)
    for key in sorted(rounds):
        for rivals in _conflict_groups(plan.terminals, rounds[key]):
            for request in _least_served_first(rivals, plan.booked_s):
                plan.schedule(request.satellite, request.wanted)
    return [sorted(contacts) for contacts in plan.contacts]


def _conflict_groups(
    terminals: Sequence[Terminal], requests: list[_Request]
) -> Iterator[list[_Request]]:
    """Runs of requests at one station, each wanting an antenna before the last are done."""
    queues: dict[int, list[_Request]] = defaultdict(list)
    for request in sorted(requests, reverse=True):
        queues[request.wanted.terminal].append(request)
    heads = sorted(queue[-1] for queue in queues.values())
    while heads:
        index = heapq.heappop(heads).wanted.terminal
        yield _pop_rivals(terminals[index], queues[index])
        if queues[index]:
            heapq.heappush(heads, queues[index][-1])


def _pop_rivals(terminal: Terminal, queue: list[_Request]) -> list[_Request]:
    rivals = [queue.pop()]
    done_s, horizon_s = rivals[0].wanted.end_s, rivals[0].start_s + _HORIZON_S
    while terminal.antennas and queue:
        if queue[-1].start_s >= min(done_s + terminal.turnaround, horizon_s):
            break
        rivals.append(queue.pop())
        done_s = max(done_s, rivals[-1].wanted.end_s)
    return rivals


def _least_served_first(rivals: list[_Request], booked_s: Sequence[float]) -> Iterator[_Request]:
    """Requests by their satellites' contact time so far, which grows as they are granted."""
    heap = sorted((booked_s[request.satellite], request) for request in rivals)
    while heap:
        served_s, request = heapq.heappop(heap)
        if served_s < booked_s[request.satellite]:
            heapq.heappush(heap, (booked_s[request.satellite], request))
        else:
            yield request
