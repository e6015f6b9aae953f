"""The process that sets signals at times which are known ahead, such as the edges of windows."""

import math
from collections.abc import Iterable
from operator import itemgetter
from typing import Any, TypeVar

import simpy

from dil_sim.engine.process import AGENDA_RANK, Process
from dil_sim.engine.signal import Signal
from dil_sim.engine.windows import Windows

T = TypeVar("T")


class Agenda(Process):
    """Sets signals at times that are known before the run starts."""

    rank = alarm_rank = AGENDA_RANK  # its alarm is its turn, which saves an event

    def __init__(self, env: simpy.Environment, end_s: float) -> None:
        super().__init__(env, end_s)
        self._agenda: list[tuple[float, Signal[Any], Any]] = []
        self._next = 0

    def schedule(self, first: T, steps: Iterable[tuple[float, T]]) -> Signal[T]:
        """A signal that is `first`, then each value from its time on."""
        signal = self.signal(first)
        self._agenda += [(t_s, signal, value) for t_s, value in steps]
        return signal

    def schedule_windows(self, windows: Windows) -> Signal[bool]:
        edges = (edge for start, end in windows for edge in ((start, True), (end, False)))
        return self.schedule(False, edges)

    def step(self) -> None:
        self._agenda.sort(key=itemgetter(0))
        self._agenda.append((math.inf, self.signal(None), None))
        self.on_timeout()

    def on_timeout(self) -> None:
        now_s = self.env.now
        t_s, signal, value = self._agenda[self._next]
        while t_s <= now_s:
            signal.set(value, self)
            self._next += 1
            t_s, signal, value = self._agenda[self._next]
        self.set_alarm(t_s)
