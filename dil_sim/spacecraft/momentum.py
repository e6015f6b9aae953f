"""Angular momentum in the reaction wheels, and in a tumbling body.

The wheels' state is the momentum that they store, which conditions and dumping act on. What a slew
or a track borrows is added to their record.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from dil_sim.astro.constants import MEAN_EARTH_RADIUS_M, YEAR_S, Array
from dil_sim.astro.vectors import cross, norm, unit
from dil_sim.declarations import Variable
from dil_sim.declarations.base import Metrics
from dil_sim.engine.forecasts import Forecast
from dil_sim.engine.traces import Curve, PeriodMinima, Steps
from dil_sim.environment.profiles import Profile
from dil_sim.inputs.schema.pointing import law_of
from dil_sim.models.momentum import dumping_gain_per_s, stepped_momentum
from dil_sim.models.trends import building_up
from dil_sim.spacecraft.state import Event, SpacecraftState
from dil_sim.spacecraft.subsystem import History, Measured, Rank, StateSubsystem
from dil_sim.spacecraft.turning import turns

CAPTURE_RATE_RAD_S = math.radians(0.5)
"""Below this body rate the reaction wheels take over, and the tumble is at an end."""

_EQUATORIAL_FIELD_T = 3e-5
_LONGEST_LIFE_S = 10 * YEAR_S
_RECOVERED_FILL = 0.9
_TIP_OFF_AXIS = np.full(3, 3**-0.5)
_CELLS_AHEAD, _CELLS_STEPPED = 1000, 60


def _with_length(vector_nms: Array) -> Array:
    x, y, z = vector_nms.tolist()
    return np.array([math.hypot(x, y, z), x, y, z])


def _scaled(momentum: Array, length_nms: float) -> Array:
    scaled = momentum * (length_nms / momentum[0] if momentum[0] else 0.0)
    scaled[0] = length_nms
    return scaled


class _Momentum(StateSubsystem):
    """A state of four components: the length of a vector in GCRS, and the vector.

    Its cells are the torque that saturated wheels could not take.
    """

    rank = Rank.WHEELS

    @cached_property
    def _gain_per_s(self) -> float:
        ephemeris = self.state.geometry.ephemeris
        pole = unit(cross(ephemeris.position_m[0], ephemeris.velocity_m_s[0]))
        return dumping_gain_per_s(self.state.satellite.period_s, math.hypot(*pole[:2]))

    def on_advance(self, fraction: float) -> None:
        self.value[0] = math.hypot(*self.value.tolist()[1:])

    def snap_to(self, value: float, component: int = 0) -> None:
        self.value = _scaled(self.value, value)

    def _steady(self, until_s: float) -> Forecast:
        t_s = np.array([self.env.now, until_s])
        return Forecast(t_s, np.array([self.value, self.value]), (np.zeros(1),))

    def _stepped(self, profile: Profile, torquers_on: bool) -> Forecast:
        """Cell by cell, as magnetorquers and saturation depend on the vector itself."""
        t_s, cells = profile.ahead(self.env.now, _CELLS_STEPPED)
        none = np.zeros((len(t_s) - 1, 3))
        torque_nm = none if profile.torque_mean_nm is None else profile.torque_mean_nm[cells]
        dipole = (self.state.attitude_rating("dipole") or 0.0) if torquers_on else 0.0
        field_t = profile.field_mean_t[cells] if dipole else none
        vectors_nms, refused_nm = stepped_momentum(
            self.value[1:], t_s, torque_nm, field_t, dipole, self._gain_per_s, self.capacity
        )
        length = np.minimum(norm(vectors_nms), self.capacity)
        length[0], length[1:][refused_nm > 0] = self.value[0], self.capacity
        return Forecast(t_s, np.column_stack([length, vectors_nms]), (refused_nm,))


class Wheels(_Momentum):
    """The reaction wheels, which take up the disturbance torques while the attitude is held.

    Once they saturate the attitude is lost, until magnetorquers have unloaded a tenth of their
    capacity against the torque of the attitude that is wanted.
    """

    channels = ("momentum_nms",)

    def __init__(self, state: SpacecraftState) -> None:
        super().__init__(state, np.zeros(4))
        self.capacity = state.attitude_rating("momentum_capacity") or math.inf
        self._handed_over: Array | None = None
        self._refused_nms = 0.0
        self._orbit_peaks = PeriodMinima(state.orbit_edges_s)  # of minus the momentum
        self.own(state.saturated)
        self._tracking_nms = self._tracking_nm = 0.0
        self.listen(state.law, state.array, state.dumping, state.part_states)
        if self.capacity < math.inf:
            self.detect(">=", lambda: self.capacity)  # to wake at each
            self.detect("<=", lambda: _RECOVERED_FILL * self.capacity)

    def take_over(self, vector_nms: Array) -> None:
        self._handed_over = vector_nms
        self.wake()

    def on_advance(self, fraction: float) -> None:
        held = self.value[0] >= self.capacity  # along the limit, not along the chord under it
        super().on_advance(fraction)
        if held or self.value[0] > self.capacity:
            self.snap_to(self.capacity)

    def predict(self) -> Forecast:
        if self._handed_over is not None:
            total, self._handed_over = _with_length(self.value[1:] + self._handed_over), None
            self.jump(_scaled(total, min(total[0], self.capacity)))
        profile = self._profile()
        if self.state.dumping.value:
            return self._stepped(profile, True)
        if profile.torque_mean_nm is None:
            return self._steady(profile.end_s)
        if self.state.saturated.value:  # they stay full, and refuse what would fill them further
            t_s, cells = profile.ahead(self.env.now, _CELLS_AHEAD)
            outward_nm = profile.torque_mean_nm[cells] @ unit(self.value[1:])
            return Forecast(t_s, np.tile(self.value, (len(t_s), 1)), (np.maximum(outward_nm, 0),))
        t_s, cells = profile.ahead(self.env.now, _CELLS_AHEAD)
        values = np.empty((4, len(t_s)))  # with time along the rows, for long inner loops
        values[1:, 0] = self.value[1:]
        np.multiply(profile.torque_mean_nm[cells].T, t_s[1:] - t_s[:-1], out=values[1:, 1:])
        values[0] = norm(values[1:].cumsum(axis=1, out=values[1:]).T)
        values[0, 0] = self.value[0]
        free = int((values[0] > self.capacity).argmax()) or len(t_s)
        if free < 2:
            return self._stepped(profile, False)
        return Forecast(t_s[:free], values.T[:free], (np.zeros(free - 1),))

    def _profile(self) -> Profile:
        """The profile whose torque the wheels meet, once it is settled whether they are full."""
        state, stored_nms = self.state, self.value[0]
        if state.saturated.value and stored_nms <= _RECOVERED_FILL * self.capacity:
            self.log("desaturated", "The reaction wheels are unloaded: the attitude is held again.")
            state.saturated.set(False, self)
        elif stored_nms >= self.capacity and not state.saturated.value:
            state.saturated.set(True, self)
        if not state.saturated.value:
            return state.profile()
        wanted = law_of(state.mode.value.pointing)
        return state.profiles.at(self.env.now, wanted, state.array.value)

    def _with_turns(self, t_s: Array, values: Array) -> tuple[Curve, Curve]:
        """What the wheels hold, and what they must hold: that leaves out slews, which can slow."""
        if not (found := turns(self.state, t_s.item(0), t_s.item(-1))):
            return (stored := Curve(t_s, values[:, 0].copy())), stored
        slews, tracks, missed = found
        added_s = np.concatenate([slews.t_s[1:], tracks.t_s[1:]])
        added = np.column_stack([np.interp(added_s, t_s, each) for each in values.T])
        order = np.argsort(all_s := np.concatenate([t_s, added_s]), kind="stable")
        t_s, values = all_s[order], np.vstack([values, added])[order]
        tracking_nms, slewing_nms = tracks.at(t_s), slews.at(t_s)
        is_tracking = tracking_nms.any(axis=1)
        needed_nms = np.where(is_tracking, norm(values[:, 1:] - tracking_nms), values[:, 0])
        peaks_nms = needed_nms[is_tracking].max(initial=0.0), norm(missed.momentum_nms).max()
        self._tracking_nms = max(self._tracking_nms, *peaks_nms)
        self._tracking_nm = max(self._tracking_nm, tracks.torque_nm, missed.torque_nm)
        in_slew_nms = np.minimum(norm(values[:, 1:] - slewing_nms), self.capacity)
        held_nms = np.where(slewing_nms.any(axis=1), in_slew_nms, needed_nms)
        return Curve(t_s, held_nms), Curve(t_s, needed_nms)

    def history(self, now_s: float) -> History:
        """What saturated wheels could not take counts against their margin."""
        t_s, values, (refused_nm,) = self.flush_history(now_s)
        held, needed = self._with_turns(t_s, values)
        traces = {"momentum_nms": held}
        if self.capacity < math.inf:
            refused_nms = Steps(t_s, refused_nm).running_total(self._refused_nms).value
            self._refused_nms = refused_nms.item(-1)
            self._orbit_peaks.add(Curve(t_s, -values[:, 0]))
            asked_nms = needed.value + np.interp(needed.t_s, t_s, refused_nms)
            traces["momentum_margin"] = Curve(needed.t_s, 1 - asked_nms / self.capacity)
        return History(traces, traces["momentum_nms"].extremes_s())

    def evidence(self) -> dict[str, Any]:
        tracking = {"tracking_nms": float(self._tracking_nms), "tracking_nm": self._tracking_nm}
        return self._filling() | (tracking if self._tracking_nms else {})

    def _filling(self) -> dict[str, Any]:
        """Wheels that a mode will unload are not drifting, unless that mode is losing ground."""
        t_s, peaks = self._orbit_peaks.whole()
        if len(saturated := self.state.saturated.windows(self.end_s)):
            return {"saturated_s": saturated.start_s.item(0)}
        drift = building_up(t_s, -peaks, self.capacity) if self.capacity < math.inf else None
        if not drift or drift.runs_out_s >= _LONGEST_LIFE_S or self._will_unload(drift.rate_per_s):
            return {}
        return {"momentum_drift": drift}

    def _will_unload(self, torque_nm: float) -> bool:
        """Whether a dump has run or is set on the momentum, and could outdo this torque.

        Magnetorquers are credited with a third of the dipole times the equatorial field.
        """
        state = self.state
        if state.dumping.value and state.dumping.since_s(self.end_s) < self.end_s / 2:
            return False
        modes = [mode for mode in state.spacecraft.conops.modes if mode.task("dump_momentum")]
        is_set = any("momentum" in atom.name for m in modes if m.enter for atom in m.enter.atoms())
        radius_m = float(norm(state.geometry.ephemeris.position(np.array([self.end_s]))[0]))
        field_t = _EQUATORIAL_FIELD_T * (MEAN_EARTH_RADIUS_M / radius_m) ** 3
        could = (state.attitude_rating("dipole") or 0.0) * field_t / 3 > torque_nm
        return could and (is_set or any(state.dumping.values))

    def events(self) -> Iterator[Event]:
        cause = "The reaction wheels are saturated: the attitude cannot be held."
        spans = self.state.saturated.windows(self.end_s)
        return (Event(start_s, "saturation", cause) for start_s, _ in spans)


class Tumble(_Momentum):
    """The body's spin after deployment, about its axis of greatest inertia.

    The spin's direction in space is unknown before launch; it is taken as (1, 1, 1) in GCRS.
    """

    channels = ("body_rate_rad_s",)

    def __init__(self, state: SpacecraftState, wheels: Wheels) -> None:
        self._inertia_kg_m2 = float(state.body.inertia_kg_m2.max()) or 1.0
        spin_nms = state.spacecraft.initial.body_rate * self._inertia_kg_m2
        super().__init__(state, _with_length(spin_nms * _TIP_OFF_AXIS))
        self.own(state.tumbling)
        self._wheels = wheels
        self._slow = self.detect("<=", lambda: CAPTURE_RATE_RAD_S * self._inertia_kg_m2)
        state.tumbling.set(not self._slow.value, self)
        self.listen(state.detumbling, state.part_states)

    def threshold(self, variable: Variable, value: float) -> float:
        return value * self._inertia_kg_m2

    def predict(self) -> Forecast:
        state = self.state
        if self._slow.value and self.value[0]:
            self._wheels.take_over(self.value[1:])
            self.jump(np.zeros(4))
            if state.tumbling.value:
                self.log(
                    "captured", "The tumble is slow enough for the reaction wheels to take over."
                )
                state.tumbling.set(False, self)
        if self.value[0] and state.detumbling.value:
            return self._stepped(state.profile(), True)
        return self._steady(self.end_s)

    def history(self, now_s: float) -> History:
        return History()  # its channel has no column

    def metrics(self, recorded: Metrics) -> Measured:
        return {"tumbling_s": self.state.tumbling.total(self.end_s)}
