"""The mode manager: the eligible mode with the lowest priority runs."""

import math
from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from dil_sim.declarations.base import Metrics
from dil_sim.declarations.units import MODE_SHARE
from dil_sim.engine.signal import Signal
from dil_sim.engine.thresholds import ThresholdDetector
from dil_sim.engine.traces import Curve
from dil_sim.engine.windows import Windows
from dil_sim.errors import InputError
from dil_sim.inputs.schema.conditions import Atom, Comparison, Flag
from dil_sim.inputs.schema.conops import Mode
from dil_sim.spacecraft.state import Event, SpacecraftState
from dil_sim.spacecraft.subsystem import (
    Activity,
    Measured,
    Rank,
    Subsystem,
)

_CHATTER_CHANGES, _CHATTER_S = 100, 60.0
COMMANDED = Flag("commanded")


class _Eligibility:
    """Whether one mode is eligible, and why that last changed.

    `exit_detectors` are those that only its `exit` reads.
    """

    def __init__(self, mode: Mode, exit_detectors: list[ThresholdDetector]) -> None:
        self.mode, self._exit_detectors = mode, exit_detectors
        self.eligible = False
        self.why = ""
        self.started_s: float | None = None
        self._latched = False
        self._overstayed = False
        self._commanded = False
        # A mode whose `enter` names `commanded` says for itself what else a command needs.
        self._obeys = not (mode.enter and COMMANDED in mode.enter.atoms())
        self._back_at_s = -math.inf

    def update(self, now_s: float, truth: Callable[[Atom], bool], commanded: bool) -> None:
        mode = self.mode
        enter = mode.enter is None or mode.enter.holds(truth)
        self._heed_exit(enter or self._latched)
        leave = not enter if mode.exit is None else mode.exit.holds(truth)
        # With no cool-down, a mode that has run its longest stay waits for `enter` to recur.
        self._overstayed &= enter and not mode.cool_down
        timed_out = now_s >= self._after_s(mode.max_stay)
        if leave or timed_out:
            self._latched, self._overstayed = False, self._overstayed or timed_out
        elif enter and not self._overstayed and now_s >= self._back_at_s:
            self._latched = True
        held = self.started_s is not None and now_s < self._after_s(mode.min_stay)
        eligible = (commanded and self._obeys) or self._latched or held
        if eligible and not self.eligible:
            self.why = "it is commanded" if commanded else str(mode.enter or "it is eligible")
        elif self.eligible and not eligible:
            self.why = self._why_ended(now_s, timed_out, commanded)
            if self.started_s is not None:
                self.started_s, self._back_at_s = None, now_s + mode.cool_down
        self.eligible = eligible
        self._commanded = commanded
        self._heed_exit(enter or self._latched)

    def _heed_exit(self, matters: bool) -> None:
        for detector in self._exit_detectors:
            detector.state.heed(detector, matters)

    def _why_ended(self, now_s: float, timed_out: bool, commanded: bool) -> str:
        if self._commanded and not commanded:
            return "its command has ended"
        if timed_out:
            return "its longest stay is over"
        if self.mode.min_stay and now_s == self._after_s(self.mode.min_stay):
            return "its shortest stay is over"
        return str(self.mode.exit or f"{self.mode.enter} no longer holds")

    def _after_s(self, stay_s: float | None) -> float:
        return math.inf if self.started_s is None or stay_s is None else self.started_s + stay_s

    @property
    def memory(self) -> tuple[object, ...]:
        """All that one update hands on to the next."""
        return self.eligible, self.started_s, self._latched, self._overstayed, self._back_at_s

    def next_s(self, now_s: float) -> float:
        if self.started_s is None:
            return self._back_at_s if self._back_at_s > now_s else math.inf
        stays = (self._after_s(self.mode.min_stay), self._after_s(self.mode.max_stay))
        return min((t_s for t_s in (*stays, self._back_at_s) if t_s > now_s), default=math.inf)


class ModeManager(Subsystem):
    """Chooses the mode. `sensors` holds a signal for each comparison and flag of the ConOps."""

    rank = Rank.MODES

    def __init__(self, state: SpacecraftState, sensors: Mapping[Atom, Signal[Any]]) -> None:
        super().__init__(state)
        self.own(state.mode)
        self._sensors = sensors
        by_priority = sorted(state.spacecraft.conops.modes, key=lambda mode: mode.priority)
        conditions = state.spacecraft.conops.conditions()
        uses = Counter(atom for condition, _ in conditions for atom in condition.atoms())
        self._modes: list[_Eligibility] = []
        for mode in by_priority:
            own = (a for a in mode.exit.atoms() if uses[a] == 1) if mode.exit else ()
            owners = (sensors[atom].owner for atom in own if isinstance(atom, Comparison))
            detectors = [each for each in owners if isinstance(each, ThresholdDetector)]
            self._modes.append(_Eligibility(mode, detectors))
        self._running: _Eligibility | None = None
        self._causes: dict[float, str] = {}
        self._recent: deque[tuple[float, Mode]] = deque(maxlen=_CHATTER_CHANGES)
        # A step looks only at the modes that may have changed, by their places in `_modes`.
        self._unsettled, self._eligible = set(range(len(by_priority))), set[int]()
        self._places = {mode.name: place for place, mode in enumerate(by_priority)}
        self._ordered: set[str | None] = set()
        for place, mode in enumerate(by_priority):
            atoms = {atom for each in (mode.enter, mode.exit) if each for atom in each.atoms()}
            for atom in atoms - {COMMANDED}:
                sensors[atom].listeners.append(partial(self._unsettled.add, place))
        self.listen(state.commands, *sensors.values())

    def step(self) -> None:
        now_s = self.env.now
        ordered = {command.mode for command in self.state.commands.value}
        self._unsettled.update(self._places[name] for name in ordered ^ self._ordered if name)
        self._ordered = ordered
        for place in list(self._unsettled):
            self._update(place, now_s)
        best = self._modes[place := min(self._eligible)]
        if best.started_s is None:
            best.started_s = now_s
            self._unsettled.add(place)
        if best is not self._running:
            self._causes[now_s] = self._cause(best)
            self._running = best
            self._refuse_chatter(now_s, best.mode)
            self.state.mode.set(best.mode, self)
        alarms_s = (self._modes[place].next_s(now_s) for place in self._unsettled)
        self.set_alarm(min(alarms_s, default=math.inf))

    def _update(self, place: int, now_s: float) -> None:
        each = self._modes[place]
        commanded, before = each.mode.name in self._ordered, each.memory

        def truth(atom: Atom) -> bool:
            if isinstance(atom, Comparison) and atom.name == "time_in_mode":
                leaving = each.mode.exit.atoms() if each.mode.exit else ()
                if atom in leaving and each is not self._running:  # its own clock has not begun
                    return atom.holds(0.0)
            sensor = self._sensors.get(atom)
            return bool(sensor.value) if sensor else commanded

        each.update(now_s, truth, commanded)
        (self._eligible.add if each.eligible else self._eligible.discard)(place)
        if each.memory == before and each.next_s(now_s) == math.inf:
            self._unsettled.discard(place)

    def _cause(self, best: _Eligibility) -> str:
        name, last = best.mode.name, self._running
        if last is None or not self.env.now:
            return f"The run starts in {name}" + (f": {best.why}." if best.mode.enter else ".")
        if last.eligible:
            return f"{name} takes over from {last.mode.name}: {best.why}."
        return f"{last.mode.name} ends: {last.why}. {name} is the best eligible mode."

    def _refuse_chatter(self, now_s: float, mode: Mode) -> None:
        self._recent.append((now_s, mode))
        if len(self._recent) < _CHATTER_CHANGES or now_s - self._recent[0][0] > _CHATTER_S:
            return
        involved = {mode.name: mode for _, mode in self._recent}
        culprit = min(involved.values(), key=lambda mode: mode.priority)
        raise InputError(
            f"{self.state.satellite.name} would switch without end between "
            f"{' and '.join(involved)}, {now_s:.0f} s into the run: running {culprit.name} "
            f"undoes '{culprit.enter}' at once.",
            f"Give {culprit.name} an 'exit' well apart from its 'enter', or a 'min_stay'.",
            culprit.where("enter"),
        )

    def events(self) -> list[Event]:
        """Each mode change, with its cause in words."""
        return [Event(t_s, "mode", self._causes[t_s]) for t_s in self.state.mode.times_s]

    def activities(self) -> Iterator[Activity]:
        spans = self.state.mode.spans(self.end_s)
        return (("mode", mode.name, start_s, end_s) for start_s, end_s, mode in spans)

    def metrics(self, recorded: Metrics) -> Measured:
        stays: dict[str, list[Any]] = {mode.name: [] for mode in self.state.spacecraft.conops.modes}
        for _, name, *span in self.activities():
            stays[name].append(span)
        return {MODE_SHARE + k: Curve.time_in(Windows.of(v), self.end_s) for k, v in stays.items()}
