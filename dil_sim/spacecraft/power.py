"""The electrical power system: the battery between the array and the loads."""

import math
from collections import deque
from collections.abc import Iterator
from functools import cached_property
from statistics import fmean
from typing import Any

import numpy as np

from dil_sim.astro.constants import DAY_S, Array
from dil_sim.declarations.base import Metrics
from dil_sim.declarations.units import J_PER_WH
from dil_sim.engine.forecasts import Accrual, Path, RunningTotal
from dil_sim.engine.signal import Signal
from dil_sim.engine.traces import Curve, PeriodMinima, Steps
from dil_sim.engine.windows import NEVER
from dil_sim.environment.profiles import Profile, cell_means
from dil_sim.models import battery
from dil_sim.models.trends import Drift, running_down
from dil_sim.spacecraft.pack import estimated_cycles, working_pack
from dil_sim.spacecraft.protection import Breaker
from dil_sim.spacecraft.state import Event, SpacecraftState
from dil_sim.spacecraft.subsystem import Activity, History, Measured, Rank, StateSubsystem
from dil_sim.spacecraft.thermal import NODE_CELLS_AHEAD, ThermalNode

_EMPTY = "the battery is empty"
_SUPPLY = ("solar", "solar_clipped", "battery_loss")
_FEW_CELLS, _MANY_CELLS, _MOST_TOTALS = 240, 10_000, 16


class PowerSystem(StateSubsystem):
    """The state of charge. An empty battery stops every load until it is back at `recovery_soc`.

    Its cell is the array's power. The same loads come again and again, so what each would do to
    the charge is summed once for hours ahead, and a forecast only looks it up.
    """

    rank = Rank.EPS
    channels: tuple[str, ...] = ("battery_soc",)

    def __init__(
        self, state: SpacecraftState, thermal: ThermalNode | None, value: Array | None = None
    ) -> None:
        super().__init__(state, state.spacecraft.initial.battery_soc if value is None else value)
        self.exact = thermal is None and value is None  # no temperature bears on it
        self._trips: list[tuple[Signal[bool], str, Breaker]] = []
        self._first_cause = ""
        self.own(state.brown_out)
        self.pack, self.load_w = self.signal(working_pack(state)), self.signal(0.0)
        self.capacity, self.over_limit = self.pack.value.capacity_j, NEVER
        self._thermal, self._damaged = thermal, False
        self._lit_by: list[tuple[float, Profile]] = []
        self._totals: dict[tuple[Profile, float], RunningTotal] = {}  # by profile and load
        self._loads_w: deque[float] = deque(maxlen=_MOST_TOTALS)  # those met lately
        self._turning_soc: list[float] = []
        self._full_cycles = self._last_full_s = 0.0
        self.orbit_minima = PeriodMinima(state.orbit_edges_s)
        self._empty = self.detect("<=", lambda: 0.0)
        self._recovered = self.detect(">=", lambda: state.spacecraft.recovery_soc)
        for signal in (self._empty, self._recovered):
            signal.listeners.append(self._check_supply)
        self._check_supply()
        for health in (state.working, state.battery_health):
            health.listeners.append(self._on_damage)
        self.listen(state.law, state.array, *(load.power_w for load in state.loads))
        if thermal and state.array.value.slope_w_k.any():
            thermal.on_forecast.append(self.wake)

    def add_trip(self, holds: Signal[bool], cause: str, breaker: Breaker) -> None:
        """Stop all loads when a signal holds, and keep them off while the breaker is open."""
        self._trips.append((holds, cause, breaker))
        for signal in (holds, breaker.is_open):
            signal.listeners.append(self._check_supply)

    def _check_supply(self) -> None:
        brown_out = self.state.brown_out
        if not brown_out.value:
            trips = [(self._empty, _EMPTY, None), *self._trips]
            for _, cause, breaker in [trip for trip in trips if trip[0].value][:1]:
                self.log("brown_out", f"T{cause[1:]}: all loads stop.")
                self._first_cause = self._first_cause or cause
                brown_out.set(True, self)
                if breaker:
                    breaker.trip()
        elif self._recovered.value and not any(
            on.value or b.is_open.value for on, _, b in self._trips
        ):
            soc = self.state.spacecraft.recovery_soc
            back = (
                "After the restart delay"
                if self._trips
                else f"The battery is back at {soc * 100:g} %"
            )
            self.log("recovery", f"{back}: loads restart.")
            brown_out.set(False, self)

    def _on_damage(self) -> None:
        self._damaged = True
        self.wake()

    def _take_damage(self) -> None:
        if self._damaged:  # lost cells take their charge with them, so the state of charge stays
            self.pack.set(working_pack(self.state), self)
            self._damaged, self.capacity = False, self.pack.value.capacity_j
            self._totals.clear()
            self._lose_capacity()

    def _lose_capacity(self) -> None:
        self.jump(self.value if self.capacity else 0.0)

    def predict(self) -> Path:
        if self._damaged:
            self._take_damage()
        profile, now_s = self.state.profile(), self.env.now
        if not self._lit_by or self._lit_by[-1][1] is not profile:
            self._lit_by.append((now_s, profile))
        self.load_w.set(load_w := self.state.load_w(), self)
        total = self._totals.get((profile, load_w))
        if total is None or now_s >= total.end_s:
            total = self._running_total(profile, load_w)
        return Accrual(total, now_s, self.value, 1.0)

    def _running_total(self, profile: Profile, load_w: float) -> RunningTotal:
        """The charge that this light and load would add. It is kept if it can serve again."""

        def summed(t_s: Array, solar_w: Array) -> RunningTotal:
            gained = battery.soc_gained(self.pack.value, t_s, solar_w - load_w)
            return RunningTotal(t_s, gained, solar_w)

        if self._thermal and profile.solar_slope_w_k is not None:
            t_s, cells = profile.ahead(self.env.now, NODE_CELLS_AHEAD)
            change_w = profile.solar_slope_w_k[cells.start : cells.stop + 1] * self._thermal.at(t_s)
            return summed(t_s, np.maximum(profile.solar_mean_w[cells] + cell_means(change_w), 0.0))
        is_known = load_w in self._loads_w
        is_long = is_known and not self.state.geometry.saves_memory
        _, cells = profile.ahead(self.env.now, _MANY_CELLS if is_long else _FEW_CELLS)
        if not is_known:
            self._loads_w.append(load_w)
        if len(self._totals) >= _MOST_TOTALS:
            del self._totals[next(iter(self._totals))]
        total = summed(profile.t_s[cells.start : cells.stop + 1], profile.solar_mean_w[cells])
        self._totals[profile, load_w] = total
        return total

    def history(self, now_s: float) -> History:
        t_s, soc, (solar_w,) = self.flush_history(now_s)
        lit_by, self._lit_by, self._totals = self._lit_by, [], {}
        self._last_full_s = t_s[soc >= 1.0].max(initial=self._last_full_s)
        surplus_w = solar_w - self.load_w.sample(t_s[:-1])
        terminal_w, stored_w, clipped_w = np.empty((3, len(solar_w)))
        for pack, rows in self.pack.stretches(t_s[:-1]):
            terminal_w[rows], stored_w[rows] = battery.powers_w(pack, soc[rows], surplus_w[rows])
            clipped_w[rows] = battery.over_charge_limit_w(pack.charge_limit_w, surplus_w[rows])
        traces = self._traces(t_s, soc, solar_w, terminal_w, stored_w, clipped_w)
        # What follows must not refer to `traces`: that cycle would keep each block's profiles.
        curve, drawn_w, last = traces["battery_soc"], traces["solar_drawn_w"].value, list[Array]()

        def instant_w(at_s: Array) -> Array:
            if not last or last[0] is not at_s:  # two columns ask for the same rows
                last[:] = at_s, self._solar_w(lit_by, at_s)
            return last[1]

        def harvested_w(at_s: Array) -> Array:
            cell = np.minimum(t_s.searchsorted(at_s, "right"), len(solar_w)) - 1
            return instant_w(at_s) * drawn_w[cell] / np.maximum(solar_w[cell], 1e-30)

        traces |= {
            "battery_wh": lambda t: (
                curve(t) * self.pack.sample(t, lambda p: p.capacity_j / J_PER_WH)
            ),
            "solar_w": instant_w,
            "solar_harvested_w": harvested_w,
        }
        return History(traces, curve.extremes_s())

    def _traces(self, t_s: Array, soc: Array, *powers_w: Array) -> dict[str, Any]:
        """Take in a stretch of the state of charge, and of the mean powers between its times."""
        solar_w, terminal_w, stored_w, clipped_w = powers_w
        change, curve, load_w = soc[1:] - soc[:-1], Curve(t_s, soc), self.load_w.sample(t_s[:-1])
        self.orbit_minima.add(curve)
        falling = change < 0
        self._full_cycles -= float(change[falling].sum())
        self._turning_soc += soc[
            np.concatenate([[True], falling[1:] != falling[:-1], [True]])
        ].tolist()
        limit_w = self.pack.sample(t_s[:-1], lambda pack: pack.discharge_limit_w)
        if not self._trips and (over := terminal_w < -limit_w).any():
            self.over_limit |= Steps(t_s, over).windows()
        to_bus = self.state.array.sample(t_s[:-1], lambda array: array.to_bus or 1.0)
        return {
            "battery_soc": curve,
            "depth_of_discharge": Curve(t_s, 1 - soc),
            "load_w": self.load_w.sample,
            "solar_available_w": Steps(t_s, solar_w),
            "solar_drawn_w": Steps(t_s, (load_w + terminal_w).clip(0, solar_w) / to_bus),
            "solar_unused_w": Steps(t_s, solar_w - load_w - terminal_w),
            "solar_clipped_w": Steps(t_s, clipped_w),
            "battery_loss_w": Steps(t_s, terminal_w - stored_w),
        }

    def _solar_w(self, lit_by: list[tuple[float, Profile]], t_s: Array) -> Array:
        """The array's power at the instants `t_s`, rather than its mean over a cell."""
        solar_w, slope_w_k = np.zeros((2, len(t_s)))
        bounds = [0, *t_s.searchsorted([since_s for since_s, _ in lit_by[1:]]).tolist(), len(t_s)]
        for (_, profile), first, last in zip(lit_by, bounds, bounds[1:], strict=False):
            if len(times_s := t_s[first:last]):
                solar_w[first:last] = np.interp(times_s, profile.t_s, profile.solar_w)
                if profile.solar_slope_w_k is not None:
                    slope_w_k[first:last] = np.interp(times_s, profile.t_s, profile.solar_slope_w_k)
        if self._thermal and slope_w_k.any():
            solar_w += slope_w_k * self._thermal.recorded_k(t_s)
        return np.maximum(solar_w, 0.0)

    def metrics(self, recorded: Metrics) -> Measured:
        load_w, depths = (
            self.load_w.total(self.end_s) / self.end_s,
            battery.cycle_depths(self._turning_soc),
        )
        solar_w, *lost_w = (recorded[f"{name}_mean_w"] or 0.0 for name in _SUPPLY)
        spare_w = solar_w - sum(lost_w) - load_w
        if spare_w >= 0 and self._drift:  # what was spare early on is no longer there to be had
            spare_w = self._drift.rate_per_s * self.capacity
        return {
            "power_margin": spare_w / load_w if load_w else None,
            "load_mean_w": load_w,
            "load_max_w": max(self.load_w.values),
            "solar_unused_mean_w": max(recorded["solar_unused_mean_w"] or 0.0, 0.0),
            "battery_capacity_wh": self.pack.values[0].capacity_j / J_PER_WH,
            "depth_of_discharge_mean": fmean(depths) if depths else None,
            "battery_cycles": len(depths),
            "battery_full_cycles": self._full_cycles,
            "brown_out_s": Curve.time_in(self.state.brown_out.windows(self.end_s)),
            "discharge_over_limit_s": Curve.time_in(self.over_limit),
            "eclipse_share": self.state.geometry.eclipses.duration_s / self.end_s,
        }

    @cached_property
    def _drift(self) -> Drift | None:
        """The fall of a battery that has not been full for a day, or since its first orbit.

        A fault starts the count again. A mode that has recharged it shows that the ConOps holds it.
        """
        state, full_s = self.state, self._last_full_s
        faults_s = [event.t_s for event in state.log if event.kind == "fault"]
        is_long = (
            self.end_s - full_s >= DAY_S or full_s <= max([0, *faults_s]) + state.satellite.period_s
        )
        held = max([full_s, *faults_s]) < state.released_s("battery_soc") < math.inf
        if not (is_long or self._is_shut_out()) or held or any(state.brown_out.values):
            return None
        return running_down(*self.orbit_minima.whole(full_s))

    def _is_shut_out(self) -> bool:
        """Whether it ends too cold to charge, so that having been full of late proves nothing."""
        return False

    def evidence(self) -> dict[str, Any]:
        ages = any(
            p.cycle_fade and p.full_cycles is None for p in self.state.spacecraft.batteries.values()
        )
        return {
            "battery_drift": self._drift,
            "cycles": estimated_cycles(self.state) if ages else None,
        }

    def failures(self) -> Iterator[tuple[float, str]]:
        for windows, cause in (
            (self.state.brown_out.windows(self.end_s), f"brown-out: {self._first_cause}"),
            (self.over_limit, "the battery is drawn past its discharge limit"),
        ):
            yield from ((start_s, cause) for start_s in windows.start_s[:1].tolist())

    def activities(self) -> Iterator[Activity]:
        return self.intervals("brown_out", "battery", self.state.brown_out)

    def events(self) -> Iterator[Event]:
        cause = "The battery is drawn past its discharge limit."
        return (Event(start_s, "over_limit", cause) for start_s, _ in self.over_limit)
