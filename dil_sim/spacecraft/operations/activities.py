"""The process of one activity: it waits until a run is due and allowed, and goes through it."""

import math
from bisect import bisect
from collections import Counter
from collections.abc import Generator, Iterator, Mapping
from functools import cached_property
from itertools import chain, groupby, takewhile
from typing import Any, NamedTuple

from dil_sim.declarations.activities import ACTIVITY, CAUSES, STEP
from dil_sim.declarations.base import Metrics
from dil_sim.engine.signal import Signal
from dil_sim.inputs.schema.activities import Activity, Step
from dil_sim.inputs.schema.conditions import Atom, Condition
from dil_sim.inputs.schema.parts import Payload
from dil_sim.spacecraft import subsystem
from dil_sim.spacecraft.device import Grant, Opportunity, Performer
from dil_sim.spacecraft.operations.modes import COMMANDED
from dil_sim.spacecraft.operations.scenes import Due, Quota, can_see, due_runs
from dil_sim.spacecraft.state import Event, SpacecraftState
from dil_sim.spacecraft.storage import Storage
from dil_sim.spacecraft.subsystem import Measured, Rank
from dil_sim.wording import counted

_ROUNDING = 1e-6
_NOT_DUE = Due(math.inf, math.inf)
Script = Generator[float, None, str | None]
"""It yields when to wake at the latest, and returns why it stopped short, if it did."""


class Loss(NamedTuple):
    """A run that was wanted and not done, with a key of `CAUSES`."""

    t_s: float
    cause: str
    began: bool = False


class ActivityRunner(Performer):
    """Runs one activity. It comes after the task scheduler, so it reads settled answers.

    A run that the end of the simulation cuts short is neither wanted nor done, unless it is held
    up then and had time to finish.
    """

    rank = Rank.CUSTOM

    def __init__(self, state: SpacecraftState, activity: Activity, storage: Storage) -> None:
        payloads = state.spacecraft.parts(Payload)
        slot = next((s for step in activity.steps for s in step.parts if s in payloads), None)
        facing = state.spacecraft.bill_of_materials[slot].direction if slot else (0.0, 0.0, 1.0)
        super().__init__(state, facing)
        self.activity, self.task, self._storage = activity, activity.name, storage
        self._holding = state.steps[activity.name]
        self.own(self._holding)
        self.running: Signal[Step | None] = self.signal(None)
        self.keeps_turn = self.signal(False)
        self.has_turn = Signal(state.env, False)  # the task scheduler's
        self.ruled_out = Signal(state.env, False)  # by a tumble or a commanded attitude; the same
        self.next_pointed: Signal[Opportunity | None] = self.signal(None)
        self.makes_data = any(step.produce for step in activity.steps)
        self._loads_w: dict[str | None, Signal[float]] = {}
        for rail in dict.fromkeys(step.rail for step in activity.steps if step.power):
            name = f"{activity.name} steps" + f" on {rail}" * bool(rail)
            self._loads_w[rail] = self.add_load(name, "payload" if self.makes_data else "other")
            if rail:
                state.rail_loads.setdefault(rail, []).append(self._loads_w[rail])
                self.listen(state.tripped[rail])
        self.move = storage.add_move(self, activity)
        self.done = 0
        self._starts_s: list[float] = []
        self._losses: list[Loss] = []
        self._skips: list[tuple[float, int, str]] = []  # from when, how many runs, and why
        self._cause = "busy"  # what last held it back
        self._blocked: tuple[float, str] | None = None
        self._held_by: str | None = None  # what holds up the run that has begun
        self._quota = Quota(activity, state.satellite.period_s)
        self._dues = due_runs(state, activity)
        self._due = next(self._dues, _NOT_DUE)
        self._sensors: Mapping[Atom, Signal[Any]] = {}
        self._script = self._live()
        self.listen(self.grant, self.has_turn, self.ruled_out, self.move.starved)
        self.listen(state.mode, state.commands, state.part_states, state.brown_out)
        self._inputs_bytes = activity.inputs_bytes()
        self.listen(*(storage.gauge(q, ">=", size) for q, size in self._inputs_bytes.items()))

    def sense(self, sensors: Mapping[Atom, Signal[Any]]) -> None:
        self._sensors = sensors
        for condition in self.activity.conditions.values():
            self.listen(*(sensors[atom] for atom in condition.atoms() if atom != COMMANDED))

    def step(self) -> None:
        self.set_alarm(next(self._script))

    def upcoming(self) -> Opportunity | None:
        return self.next_pointed.value

    def _live(self) -> Script:
        rested_s = 0.0
        while True:
            due = yield from self._await_start(rested_s)
            self._starts_s.append(start_s := self.env.now)
            self._quota.take(start_s)
            self.move.run.set(len(self._starts_s), self)
            self.keeps_turn.set(self.activity.on_interrupt == "wait", self)
            self.log("activity", f"{self.task} starts{f' for {due.target}' * bool(due.target)}.")
            for index in range(len(self.activity.steps)):
                if cause := (yield from self._run_step(index, due)):
                    self._losses.append(Loss(start_s, cause, began=True))
                    where = f"{self.task} is aborted in {self.activity.steps[index].name}"
                    self.log("activity_aborted", f"{where}: {CAUSES[cause]}.")
                    # Or else a run that undoes its own leave to run would restart at once.
                    rested_s = start_s + self.activity.duration_s
                    break
            else:
                self.done += 1
            self._work(None)
            self._note_held(None)
            self._holding.set(None, self)
            self.keeps_turn.set(False, self)
            yield from self._ask(None)

    def _await_start(self, rested_s: float) -> Generator[float, None, Due]:
        """Wait until a run is due and may start, and count those that pass meanwhile."""
        cause = "busy"
        while True:
            now_s = self.env.now
            while self._due.latest_s <= now_s:
                if cause != "data":  # with nothing to process, nothing was wanted
                    self._losses.append(Loss(self._due.start_s, cause))
                self._due = next(self._dues, _NOT_DUE)
            is_due = self._due.start_s <= now_s
            free_s = self._quota.free_s(now_s)
            by_condition, barred = seen = self._outlook()
            due = self._due if is_due or not by_condition else Due(now_s, math.inf)
            wanted = (is_due or by_condition) and free_s <= now_s
            barred = barred or ("busy" if now_s < rested_s else None)
            self._foresee(0, due.start_s, due, not (barred or is_due or free_s > due.start_s))
            yield from self._ask(self._opportunity(0, due) if wanted and not barred else None)
            if seen != self._outlook():  # it changed while the scheduler answered
                continue
            cause = barred or self._barred_by_scheduler() or ""
            if wanted and not cause:
                self._note_blocked(None, starts=True)
                if is_due:
                    self._due = next(self._dues, _NOT_DUE)
                return due
            cause = cause or "busy"
            self._note_blocked(cause if wanted and by_condition and cause != "data" else None)
            self._cause = cause
            times_s = self._due.start_s, self._due.latest_s, free_s, rested_s
            yield min((t_s for t_s in times_s if t_s > now_s), default=math.inf)

    def _outlook(self) -> tuple[bool, str | None]:
        when = self.activity.when
        return when is not None and self._holds(when), self._barred_from_starting()

    def _run_step(self, index: int, due: Due) -> Script:
        activity, step = self.activity, self.activity.steps[index]
        left_s, slack_s = step.duration, _ROUNDING * step.duration
        is_timed = activity.at_target and activity.at_target.step == step.name
        while left_s > slack_s:
            # At least half of the timed step must see the target.
            latest_s = due.sets_s - left_s + step.duration / 2 if is_timed else math.inf
            barred = self._barred()
            yield from self._ask(None if barred else self._opportunity(index, due))
            if barred != self._barred():
                continue
            now_s, cause = self.env.now, barred or self._barred_by_scheduler()
            if not cause and self.running.value is step and self.move.starved.value:
                return "data"
            if now_s >= latest_s:
                return cause or self._cause
            self._cause = cause or "busy"
            is_ours = not cause or (cause == "attitude" and self.has_turn.value)  # or it is slewing
            if not is_ours and activity.on_interrupt != "resume":
                return cause
            begins = not cause and self.running.value is not step
            if begins and not can_see(self.state, step, due if is_timed else None, left_s):
                return "view"
            self._holding.set(step if is_ours else None, self)
            self._work(None if cause else step)
            self._note_held(cause, is_paused=not is_ours)
            self._foresee(index + 1, now_s + left_s, due, not cause)
            end_s = now_s + left_s
            yield latest_s if cause else end_s
            if not cause:
                # A gauge trips just short of its level. To stop there would leave the level unmet.
                while 0 < end_s - self.env.now <= slack_s and not self.move.starved.value:
                    yield end_s
                left_s = end_s - self.env.now
        return None

    def _ask(self, work: Opportunity | None) -> Generator[float, None, None]:
        """Put a request to the task scheduler, and let it answer within this instant."""
        if not self.activity.concurrent:
            self.request.set(work, self)
        self.wake()
        yield math.inf

    def _opportunity(self, index: int, due: Due, start_s: float = 0.0) -> Opportunity:
        return Opportunity(start_s, math.inf, due.aim_itrs_m, self.activity.steps[index].pointing)

    def _foresee(self, first: int, start_s: float, due: Due, expected: bool) -> None:
        """Tell the scheduler of the next step that points, so that it can slew ahead."""
        work = None
        for index, step in enumerate(self.activity.steps[first:], first):
            if step.pointing and expected and start_s < self.end_s:
                work = self._opportunity(index, due, round(start_s, 6))
                break
            start_s += step.duration
        self.next_pointed.set(work, self)

    def _work(self, step: Step | None) -> None:
        self.running.set(step, self)
        for rail, load_w in self._loads_w.items():
            draws = step and step.rail == rail
            load_w.set(self.state.spacecraft.step_power_w(step) if step and draws else 0.0, self)
        self.move.flow(step, self)

    def _holds(self, condition: Condition) -> bool:
        commanded = any(self.task in each.start for each in self.state.commands.value)
        return condition.holds(lambda a: commanded if a == COMMANDED else self._sensors[a].value)

    def _barred(self) -> str | None:
        state = self.state
        commands = state.commands.value
        if not self.used_in(state.mode.value) or any(self.task in c.inhibit for c in commands):
            return "mode"
        for step in self.activity.steps:
            if step.rail and state.tripped[step.rail].value:
                return "part"
            for slot in (slot for slot, to in step.parts.items() if to not in ("idle", "off")):
                if any(each.parts.get(slot, "on") != "on" for each in commands):
                    return "mode"
                rail = state.spacecraft.bill_of_materials[slot].part.rail
                if not state.working.value[slot] or (rail and state.tripped[rail].value):
                    return "part"
        return None if state.computer_runs() else "part"

    def _barred_from_starting(self) -> str | None:
        needs, guard = self._inputs_bytes.items(), self.activity.guard
        if any(self._storage.held_bytes(queue) < size * (1 - _ROUNDING) for queue, size in needs):
            return "data"
        return self._barred() or ("guard" if guard and not self._holds(guard) else None)

    def _barred_by_scheduler(self) -> str | None:
        if self.activity.concurrent or self.grant.value is Grant.GO:
            return None
        return "attitude" if self.has_turn.value or self.ruled_out.value else "busy"

    def _note_held(self, cause: str | None, is_paused: bool = False) -> None:
        """A pause keeps further runs from starting. A wait for the attitude is part of the run."""
        self._held_by = cause
        is_wanted = self.activity.when is not None and self._holds(self.activity.when)
        self._note_blocked(cause if is_wanted and is_paused else None, starts=True)

    def _note_blocked(self, cause: str | None, starts: bool = False) -> None:
        """While `when` holds and it cannot start, it misses a run in each of its durations.

        Data that waits to be processed is not lost, so that is no miss.
        """
        now_s = self.env.now
        if self._blocked and self._blocked[1] != cause:
            (since_s, why), self._blocked = self._blocked, None
            runs = int((now_s - since_s) / self.activity.duration_s + _ROUNDING)
            self._skips.append(
                (since_s, runs or int(not (starts or cause) and now_s > since_s), why)
            )
        if cause and not self._blocked and not self._inputs_bytes:
            self._blocked = now_s, cause

    def losses(self) -> list[Loss]:
        """Aborts, and the misses that a limit would have allowed and were not made up."""
        duration_s, found = self.activity.duration_s, list(self._losses)
        skips = list(self._skips)
        if self._blocked:
            since_s, cause = self._blocked
            skips.append((since_s, int((self.end_s - since_s) / duration_s), cause))
        found += [Loss(t_s + k * duration_s, why) for t_s, runs, why in skips for k in range(runs)]
        found += [Loss(due.start_s, self._cause) for due in self._overdue]
        if self._held_by and not self._inputs_bytes:
            start_s = self._starts_s[-1]
            found += [Loss(start_s, self._held_by, True)] * (start_s + duration_s <= self.end_s)
        quota = Quota(self.activity, self.state.satellite.period_s)
        for t_s in self._starts_s:
            quota.take(t_s)
        return [each for each in sorted(found) if each.began or quota.take(each.t_s)]

    @cached_property
    def _overdue(self) -> list[Due]:
        """At the end, the runs that had time to finish and never began."""
        last_s = self.end_s - self.activity.duration_s
        dues = takewhile(lambda due: due.start_s <= last_s, chain([self._due], self._dues))
        return [] if self._cause == "data" else list(dues)

    @cached_property
    def wanted(self) -> int:
        return self.done + len(self.losses())

    def metrics(self, recorded: Metrics) -> Measured:
        losses = self.losses()
        aborted, causes = sum(each.began for each in losses), Counter(x.cause for x in losses)
        counts = {"wanted": self.wanted, "done": self.done, "aborted": aborted}
        counts |= {"missed": len(losses) - aborted} | {f"lost_to_{c}": causes[c] for c in CAUSES}
        share = {"availability": self.done / self.wanted if self.wanted else None}
        return {f"{ACTIVITY}{self.task}.{key}": value for key, value in (counts | share).items()}

    def activities(self) -> Iterator[subsystem.Activity]:
        spans = self.running.spans(self.end_s)
        return ((STEP + self.task, step.name, start, end) for start, end, step in spans if step)

    def events(self) -> Iterator[Event]:
        """One for each unbroken series of misses."""
        misses = (each for each in self.losses() if not each.began)
        for (_, cause), series in groupby(
            misses, lambda x: (bisect(self._starts_s, x.t_s), x.cause)
        ):
            times_s = [each.t_s for each in series]
            words = f"{self.task} misses {counted(len(times_s), 'run')}: {CAUSES[cause]}."
            yield Event(times_s[0], "activity_missed", words)
