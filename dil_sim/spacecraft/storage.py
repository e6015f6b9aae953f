"""On-board storage: queues that share one memory, treated as fluids.

A radio sends from the most urgent queue that it may carry. When the memory is full, the excess
is dropped from the least urgent queue. Limits: there are no files or packets, and nothing is
sent twice. What an activity consumes is taken off the data collected.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from dil_sim.declarations.base import Metrics
from dil_sim.engine.forecasts import Line
from dil_sim.engine.signal import Signal
from dil_sim.engine.traces import Curve
from dil_sim.inputs.schema.activities import Activity
from dil_sim.models.latency import latency_statistics_s
from dil_sim.spacecraft.backlog import Backlog
from dil_sim.spacecraft.moves import Gauge, Lineage, Move
from dil_sim.spacecraft.state import Event, SpacecraftState
from dil_sim.spacecraft.subsystem import (
    History,
    Measured,
    Rank,
    StateSubsystem,
    Subsystem,
)

_VALUE = attrgetter("value")


class Outlet(NamedTuple):
    """A radio as storage sees it: the queues it may carry, what it could take, what it gets."""

    queues: Sequence[int]
    wanted_bytes_s: Signal[float]
    sent_bytes_s: Signal[float]


class Totals(NamedTuple):
    t_s: float
    collected_bytes: float
    downlinked_bytes: float
    lost_bytes: float


def storage_capacity_bytes(state: SpacecraftState) -> float:
    slots = state.spacecraft.bill_of_materials.items()
    sizes = {name: getattr(slot.part, "storage", None) for name, slot in slots if slot.count}
    held = [size * state.working.value[name] for name, size in sizes.items() if size]
    return sum(held) if held else math.inf


class Storage(StateSubsystem):
    """The bytes stored in all queues."""

    rank, channels = Rank.STORAGE, ("data_stored_bytes",)

    def __init__(self, state: SpacecraftState) -> None:
        super().__init__(state, 0.0)
        self.queues = sorted(state.spacecraft.all_queues, key=lambda queue: queue.priority)
        self._places = {queue.name: q for q, queue in enumerate(self.queues)}
        self._moves: list[tuple[Move, Lineage]] = []
        self._gauges: list[Gauge] = []
        self.capacity = storage_capacity_bytes(state)
        self.backlogs = [Backlog() for _ in self.queues]
        self.totals = [Totals(0.0, 0.0, 0.0, 0.0)]
        self.losing = self.signal(False)
        self.on_empty: list[Callable[[], None]] = []
        self._outlets: list[Outlet] = []
        self._sources: list[list[Signal[float]]] = [[] for _ in self.queues]
        self._held = [0.0] * len(self.queues)
        self._in = self._moved = self._out = self._dropped = self._net = [0.0] * len(self.queues)
        self._emptying: int | None = None
        self._filling = False
        self._damaged = False
        state.working.listeners.append(self._on_damage)

    def connect(self, outlets: Sequence[Outlet]) -> None:
        """Join the radios, and every source so far."""
        self._outlets = list(outlets)
        names = [queue.name for queue in self.queues]
        for source in self.state.sources:
            self._sources[names.index(source.queue)].append(source.bytes_s)
        self.listen(*(s.bytes_s for s in self.state.sources), *(o.wanted_bytes_s for o in outlets))

    def add_move(self, owner: Subsystem, activity: Activity) -> Move:
        """The signals by which an activity fills and drains queues."""
        produce = {q: owner.signal(0.0) for step in activity.steps for q in step.produce}
        consume = {q: owner.signal(0.0) for step in activity.steps for q in step.consume}
        move = Move(produce, consume, owner.signal(0), self.signal(False))
        if produce or consume:
            self._moves.append((move, Lineage()))
            self.listen(*produce.values(), *consume.values(), move.run)
        return move

    def gauge(self, queue: str, operator: str, level_bytes: float) -> Signal[bool]:
        """A signal of whether `queue operator level` holds."""
        q = self._places[queue]

        def line() -> tuple[float, float, float]:
            return self._updated_s, self._held[q], self._net[q]

        self._gauges.append(Gauge(self.state, line, operator, level_bytes))
        return self._gauges[-1].holds

    def held_bytes(self, queue: str) -> float:
        q = self._places[queue]
        return self._held[q] + self._net[q] * (self.env.now - self._updated_s)

    def has_data(self, queues: Sequence[int]) -> bool:
        dt_s = self.env.now - self._updated_s
        return any(self._held[q] + self._net[q] * dt_s > 0 for q in queues)

    def is_fed(self, queues: Sequence[int]) -> bool:
        made = (m.produce.get(self.queues[q].name) for m, _ in self._moves for q in queues)
        sources = (source for q in queues for source in self._sources[q])
        return any(source.value for source in sources) or any(s and s.value for s in made)

    def _on_damage(self) -> None:
        self._damaged = True
        self.wake()

    def on_advance(self, fraction: float) -> None:
        last, now_s = self.totals[-1], self._updated_s
        dt_s = now_s - last.t_s
        if self._moves:
            for q, backlog in enumerate(self.backlogs):
                backlog.add(last.t_s, now_s, self._in[q] * dt_s)
            for _, lineage in self._moves:
                lineage.advance(self.backlogs, last.t_s, now_s)
        for q, backlog in enumerate(self.backlogs):
            self._held[q] += self._net[q] * dt_s
            fresh = 0.0 if self._moves else self._in[q]
            oldest = self._dropped[q] if self.queues[q].drop == "oldest" else 0.0
            if kept := fresh - (self._dropped[q] - oldest):
                backlog.add(last.t_s, now_s, kept * dt_s)
            if self._out[q] or oldest:
                backlog.take(last.t_s, now_s, self._out[q] * dt_s, oldest * dt_s)
        self.totals.append(
            Totals(
                now_s,
                last.collected_bytes + (sum(self._in) + sum(self._moved)) * dt_s,
                last.downlinked_bytes + sum(self._out) * dt_s,
                last.lost_bytes + sum(self._dropped) * dt_s,
            )
        )
        arrived = fraction == 1.0
        for q, held in enumerate(self._held):
            # What a step leaves of its input through rounding would pass for old data.
            if held < 0 or held < -1e-6 * self._moved[q] or (arrived and q == self._emptying):
                self._correct(q, -held)
                self.backlogs[q].clear()
                for listener in self.on_empty:
                    listener()
        if not any(self._held):
            self.value = 0.0
        elif (arrived and self._filling) or self.value > self.capacity:
            self.snap_to(self.capacity)

    def snap_to(self, value: float, component: int = 0) -> None:
        self._correct(self._held.index(max(self._held)), value - sum(self._held))
        self.value = value

    def _correct(self, queue: int, rounding_bytes: float) -> None:
        """Book a rounding error to the flow that made it, so that the totals still balance."""
        self._held[queue] += rounding_bytes
        t_s, collected, downlinked, lost = self.totals[-1]
        if self._net[queue] < 0 and self._out[queue]:
            downlinked -= rounding_bytes
        else:
            collected += rounding_bytes
        self.totals[-1] = Totals(t_s, collected, downlinked, lost)

    def predict(self) -> Line:
        if self._damaged:
            self._shrink()
        self._allocate()
        for gauge in self._gauges:
            gauge.wake()
        now_s, net = self.env.now, sum(self._net)
        if self.value >= self.capacity and any(self._dropped):
            net = 0.0
        ahead_s, self._emptying = self.end_s - now_s, None
        for q, rate in enumerate(self._net):
            if rate < 0 and self._held[q] < -rate * ahead_s:
                ahead_s, self._emptying = self._held[q] / -rate, q
        room = self.capacity - self.value
        self._filling = net > 0 and room < net * ahead_s
        if self._filling:
            ahead_s, self._emptying = room / net, None
        last = self.capacity if self._filling else max(self.value + net * ahead_s, 0.0)
        if self._emptying is not None and self._all_else_stays_empty(self._emptying):
            last = 0.0
        until_s = self.end_s
        if self._filling or self._emptying is not None:
            until_s = max(now_s + ahead_s, math.nextafter(now_s, math.inf))
        return Line(now_s, self.value, until_s, last)

    def _all_else_stays_empty(self, queue: int) -> bool:
        return not any(self._held[q] or self._net[q] for q in range(len(self._held)) if q != queue)

    def _allocate(self) -> None:
        """The rates into, out of and dropped from each queue. An empty one passes its inflow."""
        self._in = [sum(map(_VALUE, signals)) for signals in self._sources]
        self._out, self._dropped = [0.0] * len(self._in), [0.0] * len(self._in)
        self._net = net = list(self._in)
        if self._moves:
            self._allocate_moves()
        for outlet in self._outlets:
            spare = outlet.wanted_bytes_s.value
            for q in outlet.queues if spare else ():
                taken = spare if self._held[q] > 0 else min(spare, net[q])
                self._out[q] += taken
                net[q] -= taken
                spare -= taken
            outlet.sent_bytes_s.set(outlet.wanted_bytes_s.value - spare, self)
        excess = sum(net) if self.value >= self.capacity else 0.0
        for q in reversed(range(len(net))) if excess > 0 else ():
            self._dropped[q] = excess if self._held[q] > 0 else min(excess, net[q])
            net[q] -= self._dropped[q]
            excess -= self._dropped[q]
        self.losing.set(any(self._dropped), self)

    def _allocate_moves(self) -> None:
        """Add the activities' flows. One whose input has run out is told so, and then stops."""
        net, places = self._net, self._places
        for move, lineage in self._moves:
            if lineage.run != move.run.value:
                lineage.run, lineage.origin = move.run.value, None
            lineage.made = {places[q]: s.value for q, s in move.produce.items() if s.value}
            for q, rate in lineage.made.items():
                net[q] += rate
        for move, lineage in self._moves:
            asked = {places[q]: s.value for q, s in move.consume.items() if s.value}
            lineage.taken = {
                q: r if self._held[q] > 0 else min(r, net[q]) for q, r in asked.items()
            }
            for q, rate in lineage.taken.items():
                net[q] -= rate
            move.starved.set(any(lineage.taken[q] < r * (1 - 1e-9) for q, r in asked.items()), self)
        self._moved = [after - before for after, before in zip(net, self._in, strict=True)]

    def _shrink(self) -> None:
        """A failed memory takes with it what no longer fits."""
        self._damaged, self.capacity = False, storage_capacity_bytes(self.state)
        excess = lost = max(self.value - self.capacity, 0.0)
        for q in reversed(range(len(self._held))):
            gone = min(excess, self._held[q])
            self._held[q] -= gone
            self.backlogs[q].take(0.0, 0.0, 0.0, gone)
            excess -= gone
        last = self.totals[-1]
        self.totals.append(last._replace(lost_bytes=last.lost_bytes + lost))
        self.jump(self.value - lost)

    def history(self, now_s: float) -> History:
        stored = Curve(*self.flush_history(now_s)[:2])
        first = bisect_right(self.totals, stored.t_s[0], key=lambda totals: totals.t_s) - 1
        t_s, *totals = np.array(list(zip(*self.totals[first:], strict=True)))
        curves = zip(Totals._fields[1:], totals, strict=True)
        traces = {f"data_{name}": Curve(t_s, values) for name, values in curves}
        return History(traces | {"data_stored_bytes": stored}, stored.t_s.tolist())

    def metrics(self, recorded: Metrics) -> Measured:
        oldest_s = [b.oldest_s for b in self.backlogs if b.oldest_s is not None]
        return self._latency() | {"data_age_end_s": self.end_s - min(oldest_s, default=self.end_s)}

    def _latency(self) -> dict[str, Any]:
        deliveries = np.array([each for backlog in self.backlogs for each in backlog.deliveries])
        if not len(deliveries):
            return {}
        mean_s, p95_s, _ = latency_statistics_s(deliveries)
        sent_s, collected_s = deliveries[:, 2:4].ravel(), deliveries[:, :2].ravel()
        delays = Curve.held(sent_s, np.maximum(sent_s - collected_s, 0.0))
        return {
            "data_latency_mean_s": mean_s,
            "data_latency_p95_s": p95_s,
            "data_latency_max_s": delays,
        }

    def events(self) -> Iterator[Event]:
        cause = "Storage is full: data is being lost."
        return (Event(t_s, "storage_full", cause) for t_s, _ in self.losing.windows(self.end_s))
