"""The small layer over SimPy that every process uses: listening, alarms and a stated order.

A process sleeps until a signal that it listens to changes, or until its alarm is due. Within one
instant, alarms come first, and woken processes then run in the order of their ranks. So a
continuous state is forecast once, after everything that feeds it has settled.
"""

import math
from typing import Any, TypeVar

import simpy

from dil_sim.engine.signal import Signal
from dil_sim.errors import InputError
from dil_sim.inputs.limits import EVENT_STRETCHES, FEWER_EVENTS, MAX_EVENTS

T = TypeVar("T")

ALARM_RANK, AGENDA_RANK, FIRST_FREE_RANK = 2, 3, 4  # SimPy keeps 0 and 1 for its own events


class RankedEvent(simpy.Event):
    """An event that takes a stated place among the others of its instant."""

    _ok = True  # as `succeed` would have it, which takes no priority

    def fire(self, rank: Any, at_s: float | None = None) -> "RankedEvent":
        delay_s = 0.0
        if at_s is not None and at_s > (now_s := self.env.now):
            delay_s = at_s - now_s
            if now_s + delay_s != at_s:
                # SimPy adds a delay to now, and rounding would part alarms set for one instant.
                # From past half way the sum is exact (Sterbenz's lemma), so go there first.
                def go_on(_: simpy.Event) -> None:
                    self.fire(rank, at_s)

                self.env.timeout(0.75 * at_s - now_s).callbacks.append(go_on)
                return self
        self._value = None
        self.env.schedule(self, rank, delay_s)
        return self


class _Sleep:
    """When one process is next to run: later in this instant if woken, and at its alarm.

    It is a class apart because Python is quicker in code that always meets the same type.
    """

    def __init__(self, process: "Process") -> None:
        self._env, self._end_s = process.env, process.end_s
        self._rank = simpy.events.EventPriority(int(process.rank))
        self._process, self._step, self._alarm_rank = process, process.step, process.alarm_rank
        self._woken, self._awake = RankedEvent(self._env), False
        self._when_woken: list[Any] = [self._on_woken]
        self._when_due: list[Any] = [self._on_alarm]
        self._alarm: RankedEvent | None = None
        self._alarm_s = math.inf
        self._steps_left, self._counted_since_s = MAX_EVENTS // EVENT_STRETCHES, self._env.now

    def wake(self) -> None:
        if not self._awake:
            self._awake, woken = True, self._woken
            woken.callbacks = self._when_woken  # SimPy clears them, so the event serves again
            self._env.schedule(woken, self._rank)

    def set_alarm(self, at_s: float) -> None:
        """Replace the alarm. One that is replaced stays in SimPy's queue and does nothing."""
        if at_s != self._alarm_s:
            self._alarm_s, self._alarm = at_s, None
            if at_s < self._end_s:
                self._alarm = alarm = RankedEvent(self._env).fire(self._alarm_rank, at_s)
                alarm.callbacks = self._when_due

    def _on_alarm(self, alarm: simpy.Event) -> None:
        if alarm is self._alarm:
            self._alarm_s, self._alarm = math.inf, None
            self._process.on_timeout()

    def _on_woken(self, _: simpy.Event) -> None:
        now_s = self._env.now
        if now_s >= self._end_s:
            return
        self._awake = False
        self._step()
        self._steps_left -= 1
        if not self._steps_left:
            if now_s - self._counted_since_s < self._end_s / EVENT_STRETCHES:
                raise self._too_many_events(self._counted_since_s)
            self._steps_left, self._counted_since_s = MAX_EVENTS // EVENT_STRETCHES, now_s

    def _too_many_events(self, since_s: float) -> InputError:
        message = (
            f"The run is on course to pass the limit of {MAX_EVENTS:,} events: the "
            f"{type(self._process).__name__} process had {MAX_EVENTS // EVENT_STRETCHES:,} between "
            f"{since_s:.0f} s and {self._env.now:.0f} s after the start."
        )
        return InputError(message, FEWER_EVENTS)


class Process:
    """A process on SimPy's clock that runs `step` whenever it is woken, until `end_s`.

    `wake()` has it run in this instant, and `set_alarm(at_s)` replaces its one alarm.
    """

    rank: int
    alarm_rank = ALARM_RANK

    def __init__(self, env: simpy.Environment, end_s: float) -> None:
        self.env, self.end_s = env, end_s
        sleep = _Sleep(self)
        self.wake, self.set_alarm = sleep.wake, sleep.set_alarm
        self.wake()

    def step(self) -> None:
        """Take in what has changed, set signals, and set the alarm."""

    def on_timeout(self) -> None:
        """The alarm has come due."""
        self.wake()

    def signal(self, value: T) -> Signal[T]:
        """A new signal that this process owns."""
        return Signal(self.env, value, self)

    def own(self, *signals: Signal[Any]) -> None:
        """Become the one process that may set these signals."""
        for signal in signals:
            assert signal.owner is None, f"{self} claims a signal of {signal.owner}"
            signal.owner = self

    def listen(self, *signals: Signal[Any]) -> None:
        for signal in signals:
            signal.listeners.append(self.wake)
