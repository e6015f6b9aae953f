"""The payloads: each warms up, runs over its targets within its duty limit, and makes data."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from dil_sim.declarations.base import Metrics
from dil_sim.engine.signal import Signal
from dil_sim.engine.windows import NEVER, Windows
from dil_sim.environment.targets import target_position
from dil_sim.inputs.schema.ground import Target
from dil_sim.inputs.schema.parts import Payload
from dil_sim.spacecraft.device import Device, Grant, Opportunity
from dil_sim.spacecraft.sight import payload_views
from dil_sim.spacecraft.state import SpacecraftState
from dil_sim.spacecraft.subsystem import (
    Activity,
    Measured,
    Rank,
    Subsystem,
)


def allowed_windows(
    state: SpacecraftState, keep_out: Sequence[str] | None, lighting: str, sun_elevation_rad: float
) -> Windows:
    """When the light is right, outside some keep-out regions or, by default, all."""
    allowed = Windows.of([(0.0, state.end_s)])
    for region in state.mission.spec.keep_out:
        if keep_out is None or region.name in keep_out:
            allowed -= state.geometry.over(region)
    if lighting == "any":
        return allowed
    daylight = state.geometry.daylight(sun_elevation_rad)
    return allowed & daylight if lighting == "day" else allowed - daylight


def _best_visits(
    state: SpacecraftState, payload: Payload, targets: list[Target], allowed: Windows
) -> list[Opportunity]:
    """Each orbit's duty limit goes to visits by priority, and then by time."""
    period_s, taken, found = state.satellite.period_s, NEVER, []
    duty = 1.0 if payload.duty_limit is None else payload.duty_limit
    left_s: dict[int, float] = defaultdict(lambda: duty * period_s)
    seen_s: dict[str, float] = defaultdict(lambda: -math.inf)
    visits = [(t, span) for t in targets for span in state.geometry.over(t) & allowed]
    for target, span in sorted(visits, key=lambda visit: (visit[0].priority, visit[1])):
        if span[0] - seen_s[target.name] < target.revisit:
            continue
        aim, free = tuple(target_position(target).tolist()), Windows.of([span]) - taken
        for orbit in range(int(span[0] // period_s), int(span[1] // period_s) + 1):
            for start_s, end_s in free.clipped(orbit * period_s, (orbit + 1) * period_s):
                if (length_s := min(end_s - start_s, left_s[orbit])) > 1e-6:
                    found.append(Opportunity(start_s, min(start_s + length_s, end_s), aim))
                    taken |= Windows.of([found[-1][:2]])
                    left_s[orbit] -= length_s
                    seen_s[target.name] = span[0]
    return sorted(found)


def find_opportunities(state: SpacecraftState, payload: Payload) -> list[Opportunity]:
    """When a payload could run. Of equal targets that overlap, it stays on the first."""
    spec, geometry = state.mission.spec, state.geometry
    allowed = allowed_windows(state, payload.keep_out, payload.lighting, payload.sun_elevation)
    targets = [t for t in spec.targets if payload.targets is None or t.name in payload.targets]
    if not targets:
        return [Opportunity(start_s, end_s, None) for start_s, end_s in allowed]
    if any(target.revisit or target.priority != targets[0].priority for target in targets):
        return _best_visits(state, payload, targets, allowed)
    visits = []
    for target in targets:
        aim = tuple(target_position(target).tolist())
        visits += [Opportunity(*span, aim) for span in geometry.over(target) & allowed]
    found: list[Opportunity] = []
    for visit in sorted(visits):
        start_s = max(visit.start_s, found[-1].end_s if found else 0.0)
        if visit.end_s > start_s:
            found.append(visit._replace(start_s=start_s))
    return found


class Instrument(Device):
    """The process of one payload slot.

    Its duty limit is counted over orbits from the start of the run, first come first served.
    """

    rank = Rank.PAYLOAD
    task = "payload"

    def __init__(self, state: SpacecraftState, slot: str, payload: Payload) -> None:
        super().__init__(state, slot, False)
        self.payload, self._warm_up_s = payload, payload.warm_up
        conops = state.spacecraft.conops
        in_steps = any(slot in step.parts for each in conops.activities for step in each.steps)
        steps_only = in_steps and not any(map(self.used_in, conops.modes))
        self.opportunities = [] if steps_only else find_opportunities(state, payload)
        steps = (step for o in self.opportunities for step in ((o.start_s, o), (o.end_s, None)))
        self._open: Signal[Opportunity | None] = state.agenda.schedule(None, steps)
        self.running: Signal[bool] = self.active
        self.warming = self.signal(False)
        self.bytes_s = payload.stored_bytes_s
        self.output_bytes_s = self.add_source(payload.queue or state.spacecraft.queues[-1].name)
        self.due_s = self.signal(math.inf)  # when its next run should start, for followers
        self._leaders: list[Instrument] | None = None
        self._leader_end_s = math.inf
        self._warm_at_s = math.inf
        period_s, duty = state.satellite.period_s, payload.duty_limit
        self._allowance_s = math.inf if duty is None or duty == 1 else duty * period_s
        self._orbit, self._left_s, self._spent_at_s = 0, self._allowance_s, math.inf
        self._orbit_end_s = period_s if self._allowance_s < math.inf else math.inf
        self._starts_s = [each.start_s for each in self.opportunities]
        self.listen(self._open)
        targets = (t for t in state.mission.spec.targets if t.name in (payload.targets or [t.name]))
        on_ground = payload.targets != () and any(not target.beam for target in targets)
        self._may_look_away = on_ground and any(
            state.body.looks_away(self.boresight, task.pointing or mode.pointing)
            for mode in state.spacecraft.conops.modes
            if (task := mode.task(self.task))
        )
        self._views = payload_views(state, slot, payload, self.opportunities)
        if self._may_look_away or self._views:
            self.listen(state.mode, *self._views.values())

    @property
    def _can_see(self) -> bool:
        """Whether its target is in its field, and the Sun and the Earth's limb are out of it."""
        view = self._views.get(self.state.mode.value.name) if self._views else None
        return view is None or view.value

    @property
    def _can_work(self) -> bool:
        """Whether it is on, and its task's attitude does not turn it away from its targets."""
        if self._may_look_away and (task := (mode := self.state.mode.value).task(self.task)):
            away = self.state.body.looks_away(self.boresight, task.pointing or mode.pointing)
            return self.is_on and not away
        return self.is_on

    def follow(self, leaders: list["Instrument"], until_s: float) -> None:
        """Run only while one of these does. The leader re-enters, or the run ends, at `until_s`."""
        self._leaders, self._leader_end_s = leaders, until_s
        for leader in leaders:
            self.listen(leader.running, leader.due_s)

    @cached_property
    def possible_s(self) -> float:
        """How long it would run if nothing but its windows and its duty limit held it back."""
        orbits_s = self.state.orbit_edges_s
        in_windows_s = np.diff(self._open.time_true(orbits_s))
        return float(np.minimum(in_windows_s, self._allowance_s).sum())

    def missed(self) -> Windows:
        """When it could have run and did not, leaving out what it made up later in the orbit."""
        running = self.running.windows(self.end_s)
        missed = self._open.windows(self.end_s) - running
        if self._allowance_s == math.inf:
            return missed
        orbits_s = self.state.orbit_edges_s
        unused_s = self._allowance_s - np.diff(running.elapsed(orbits_s))
        spans = []
        for orbit, left_s in zip(pairwise(orbits_s), unused_s.tolist(), strict=True):
            for start_s, end_s in missed.clipped(*orbit) if left_s > 1e-6 else ():
                spans.append((start_s, min(end_s, start_s + left_s)))
                left_s -= end_s - start_s
        return Windows.of(spans)

    def upcoming(self) -> Opportunity | None:
        k = bisect_right(self._starts_s, self.env.now)
        if k == len(self.opportunities) or not self._can_work or not self._allowance_s:
            return None
        following = self.opportunities[k]
        return following if self._left_s > 0 or following.start_s >= self._orbit_end_s else None

    def step(self) -> None:
        now_s, warm_up_s = self.env.now, self._warm_up_s
        self._account(now_s)
        ready = self._open.value
        if ready and not (self._can_work and self._can_see and self._left_s > 0):
            ready = None
        led = self._leaders is None or (
            now_s < self._leader_end_s and any(leader.running.value for leader in self._leaders)
        )
        self.request.set(ready if led else None, self)

        due_s = self._work_starts_s(ready)
        heat_at_s = due_s - warm_up_s
        powered = now_s >= heat_at_s
        if not powered:
            self._warm_at_s = math.inf
        elif self._warm_at_s == math.inf:
            self._warm_at_s = due_s if now_s == heat_at_s else now_s + warm_up_s
        self.due_s.set(max(due_s, self._warm_at_s) if powered else due_s, self)
        go = self.grant.value is Grant.GO and self.request.value is not None
        running = go and now_s >= self._warm_at_s
        self.running.set(running, self)
        self.warming.set(powered and not running and warm_up_s > 0, self)
        self.output_bytes_s.set(self.bytes_s * self.count * running, self)
        self.draw(running or self.warming.value)

        self._spent_at_s = now_s + self._left_s if running else math.inf
        next_s, ends_s = math.inf, (self._spent_at_s, self._orbit_end_s, self._leader_end_s)
        for t_s in (heat_at_s, self._warm_at_s, *ends_s):
            if now_s < t_s < next_s:
                next_s = t_s
        self.set_alarm(next_s)

    def _work_starts_s(self, ready: Opportunity | None) -> float:
        """When the work in hand began or the next begins; never, if it may not get ready."""
        if self.grant.value is Grant.NO or self.env.now >= self._leader_end_s:
            return math.inf
        work = ready or self.upcoming()
        start_s = work.start_s if work else math.inf
        if self._leaders is None:
            return start_s
        return max(start_s, min((each.due_s.value for each in self._leaders), default=math.inf))

    def _account(self, now_s: float) -> None:
        if self._spent_at_s < math.inf:
            left_s = self._spent_at_s - now_s
            self._left_s = left_s if left_s > 1e-6 else 0.0
        if now_s >= self._orbit_end_s:
            self._orbit, self._left_s = self._orbit + 1, self._allowance_s
            self._orbit_end_s = (self._orbit + 1) * self.state.satellite.period_s

    def demand_bytes(self) -> float:
        """What it would collect if nothing but its windows and its duty limit held it back."""
        return self.bytes_s * self.state.spacecraft.count(self.slot) * self.possible_s

    def activities(self) -> Iterator[Activity]:
        yield from self.intervals("payload", self.slot, self.running)
        yield from self.intervals("warm_up", self.slot, self.warming)


class Payloads(Subsystem):
    """The payloads together."""

    rank = Rank.PAYLOAD

    def __init__(self, state: SpacecraftState) -> None:
        super().__init__(state)
        parts = state.spacecraft.parts(Payload).items()
        self.instruments = [Instrument(state, *part) for part in parts]
        self.shares_done: Callable[[], list[float]] = list  # of the activities that make data

    def metrics(self, recorded: Metrics) -> Measured:
        possible_s = sum(each.possible_s for each in self.instruments)
        ran = [each.running.windows(self.end_s) for each in self.instruments]
        ran_s = sum(windows.duration_s for windows in ran)
        slots, stepped = {each.slot for each in self.instruments}, self.state.part_powers_w
        ran.append(Windows.of(span[:2] for span in stepped.spans(self.end_s) if slots & {*span[2]}))
        shares = [min(ran_s / possible_s, 1.0)] if possible_s else []
        return {
            "payload_availability": min(shares + self.shares_done(), default=None),
            "payload_s": Windows.union(ran).duration_s,
        }
