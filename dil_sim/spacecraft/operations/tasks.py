"""The task scheduler: which radios and payloads work, and where the spacecraft points."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from dil_sim.declarations import TASKS
from dil_sim.declarations.pointing import PointingLaw
from dil_sim.engine.signal import Signal
from dil_sim.environment.geometry import Memo
from dil_sim.inputs.schema.conops import Mode, Task
from dil_sim.inputs.schema.pointing import law_of
from dil_sim.spacecraft.adcs import AttitudeControl
from dil_sim.spacecraft.device import Grant, Opportunity, Performer
from dil_sim.spacecraft.operations.activities import ActivityRunner
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.subsystem import Activity, Rank, Subsystem

DevicesByTask = list[tuple[Task, list[Performer]]]


class Turn(NamedTuple):
    """A task's chance to work, and the attitude that is settled before it is asked."""

    task: Task
    held: PointingLaw | None


class _Setting(NamedTuple):
    """What the mode and the orders allow, the attitude that is forced, and the mode's own."""

    mode: Mode
    by_task: DevicesByTask
    forced: PointingLaw | None
    idle: PointingLaw


def needed_attitude(task: Task, device: Performer, work: Opportunity) -> PointingLaw | None:
    """The attitude that a task names for some work, if it names one and has a point to track."""
    law = law_of(pointing) if (pointing := work.pointing or task.pointing) else None
    if law is None or not law.tracks:
        return law
    return law.tracking(work.aim_itrs_m, work.axis or device.boresight) if work.aim_itrs_m else None


class TaskScheduler(Subsystem):
    """Grants work to devices: the first listed task with work to do wins, and sets the attitude.

    In a concurrent mode the other runs too, if that attitude serves it. A payload always waits
    for its attitude; a downlink does so only if it names one. A slew starts ahead of its window
    when no running task holds the attitude. `downlink_turn` and `holding` are kept for the data
    budget: when a downlink would have been heard, and when the attitude was not free.
    """

    rank = Rank.TASKS

    def __init__(
        self,
        state: SpacecraftState,
        control: AttitudeControl,
        devices: Sequence[Performer],
        runners: Sequence[ActivityRunner] = (),
    ) -> None:
        super().__init__(state)
        self._runners, devices = runners, [*devices, *runners]
        for runner in runners:
            self.own(runner.has_turn, runner.ruled_out)
            self.listen(runner.next_pointed)
        self.own(
            state.free_law, state.dumping, state.detumbling, *(device.grant for device in devices)
        )
        self.control, self._devices = control, devices
        alike: dict[Task, Task] = {}  # equal tasks as one object, which is quick to compare
        self._by_task = {
            mode.name: [
                (
                    alike.setdefault(task, task),
                    [w for w in devices if w.task == task.name and w.used_in(mode)],
                )
                for task in mode.tasks
            ]
            for mode in state.spacecraft.conops.modes
        }
        self._leads_s = Memo(8)
        self.downlink_turn: Signal[Turn | None] = self.signal(None)
        self.holding = self.signal(False)
        self._setting: _Setting | None = None  # most steps are for a request alone
        orders: list[Signal[Any]] = [state.mode, state.commands, state.part_states, state.brown_out]
        for signal in (*orders, state.tumbling, state.saturated, *(r.keeps_turn for r in runners)):
            signal.listeners.append(self._on_order)
        self.listen(*(device.request for device in devices))
        if control.takes_time:
            self.listen(state.law, state.contacts)

    def _on_order(self) -> None:
        self._setting = None
        self.wake()

    def _take_orders(self) -> _Setting:
        state, mode = self.state, self.state.mode.value
        inhibited = {name for command in state.commands.value for name in command.inhibit}
        by_task = [
            (task, devices)
            for task, devices in (self._by_task[mode.name] if state.computer_runs() else ())
            if task.name not in inhibited
        ]
        if keeping := {each.task for each in self._runners if each.keeps_turn.value}:
            by_task.sort(key=lambda item: item[0].name not in keeping)
        self._setting = setting = _Setting(mode, by_task, self._forced(mode), law_of(mode.pointing))
        self._switch_torquers([task.name for task, _ in by_task])
        state.free_law.set(setting.forced or setting.idle, self)
        return setting

    def step(self) -> None:
        control = self.control
        mode, by_task, forced, idle = self._setting or self._take_orders()
        held, cleared, claims = self._arbitrate(mode, by_task, forced)
        if control.takes_time:
            self.set_alarm(math.inf)
            held = held or self._between_tasks(idle, mode, by_task)
        control.point(held or idle)
        for device in self._devices:
            if device in claims and (claims[device] is None or control.settled):
                device.grant.set(Grant.GO, self)
            else:
                device.grant.set(Grant.GET_READY if device in cleared else Grant.NO, self)
        for runner in self._runners:
            runner.has_turn.set(runner in claims, self)
            task = mode.task(runner.task)
            runner.ruled_out.set(
                bool(task and forced and self._barred(forced, mode, task, runner)), self
            )

    def _switch_torquers(self, tasks: list[str]) -> None:
        state = self.state
        dump = "dump_momentum" in tasks and self.control.in_control
        detumble = "detumble" in tasks and state.tumbling.value
        able = (dump or detumble) and state.attitude_rating("dipole") is not None
        state.dumping.set(dump and able, self)
        state.detumbling.set(detumble and able, self)

    def _arbitrate(
        self, mode: Mode, by_task: DevicesByTask, forced: PointingLaw | None
    ) -> tuple[PointingLaw | None, set[Performer], dict[Performer, PointingLaw | None]]:
        """The attitude to hold, who may get ready, and who may work and in which attitude."""
        held = forced
        cleared: set[Performer] = set()
        claims: dict[Performer, PointingLaw | None] = {}
        turn = None
        for task, devices in by_task:
            if claims and not mode.concurrent:
                break
            if task.name == "downlink":
                turn = task, held if task.pointing else None
            for device in devices:
                if forced and self._barred(forced, mode, task, device):
                    continue
                cleared.add(device)
                if (request := device.request.value) is None:
                    continue
                needed = self._needed(mode, task, device, request)
                held = held or needed
                if needed is None or (held and self.state.body.serves(held, needed)):
                    claims[device] = needed
        if turn != self.downlink_turn.value:
            self.downlink_turn.set(turn and Turn(*turn), self)
        self.holding.set(held is not None, self)
        return held, cleared, claims

    def _forced(self, mode: Mode) -> PointingLaw | None:
        """The attitude that no task can change. Safety modes do not take a commanded one."""
        if adrift := self.control.uncontrolled(law_of(mode.pointing)):
            return adrift
        orders = [command.pointing for command in self.state.commands.value if command.pointing]
        if not orders:
            return None
        observes = mode.task("payload") or any(
            each.activity.at_target and each.used_in(mode) for each in self._runners
        )
        if observes or mode == self.state.spacecraft.conops.default_mode:
            return law_of(orders[-1])
        return None

    def _barred(self, forced: PointingLaw, mode: Mode, task: Task, device: Performer) -> bool:
        """Whether a forced attitude rules out its work, so that warming up would be a waste."""
        work = device.request.value or device.upcoming()
        needed = work and self._needed(mode, task, device, work)
        return bool(needed and not self.state.body.serves(forced, needed))

    @staticmethod
    def _needed(mode: Mode, task: Task, device: Performer, work: Opportunity) -> PointingLaw | None:
        own = needed_attitude(task, device, work)
        return (
            law_of(mode.pointing)
            if own is None and task.name in TASKS and TASKS[task.name].needs_attitude
            else own
        )

    def _between_tasks(self, idle: PointingLaw, mode: Mode, by_task: DevicesByTask) -> PointingLaw:
        """The mode's attitude, unless it is time to turn to the next task's."""
        control, now_s = self.control, self.env.now
        start_s, end_s, law = math.inf, math.inf, None
        for task, devices in by_task:
            for device in devices if task.pointing or task.name not in TASKS else ():
                work = device.upcoming()
                if (
                    work
                    and work.start_s < start_s
                    and (own := self._needed(mode, task, device, work))
                ):
                    start_s, end_s, law = work.start_s, work.end_s, own
        if law is None:
            return idle
        longest_s = control.turn_s(math.pi)
        if now_s < start_s - 3 * longest_s:  # too early to settle on a plan
            if control.goal != idle:
                control.expect(idle, law, start_s, end_s)
            self.set_alarm(start_s - 3 * longest_s)
            return idle
        lead_s = self._leads_s.get((idle, law, start_s), lambda: control.lead_s(idle, law, start_s))
        no_time_to_return = control.goal != idle and start_s - now_s < lead_s + longest_s
        if now_s >= start_s - lead_s or no_time_to_return:
            return law
        if control.goal != idle:
            control.expect(idle, law, start_s, end_s)
        self.set_alarm(start_s - lead_s)
        return idle

    def activities(self) -> Iterator[Activity]:
        yield from self.intervals("dump_momentum", "torquers", self.state.dumping)
        yield from self.intervals("detumble", "torquers", self.state.detumbling)
