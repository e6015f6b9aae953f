"""Solar power, torque and heat against time, for each pointing law in use.

A profile is computed ahead for a block of days, on a regular grid with extra knots through each
penumbra. Continuous states treat it as constant at its mean between two knots, which makes their
forecasts piecewise linear and their crossings exact.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from dil_sim.astro.constants import DAY_S, Array
from dil_sim.astro.time import merged_times
from dil_sim.astro.vectors import largest
from dil_sim.declarations.pointing import PointingLaw
from dil_sim.environment.body import Body
from dil_sim.environment.ephemeris import time_grid
from dil_sim.environment.exposure import Exposure
from dil_sim.environment.geometry import Geometry, Memo
from dil_sim.environment.instant import attitude_at
from dil_sim.environment.network import ThermalLayout
from dil_sim.environment.pointing import Slew, attitude, attitudes
from dil_sim.environment.samples import Samples
from dil_sim.inputs.schema.mission import Mission
from dil_sim.models.solar_array import SolarArray

BLOCK_S = 2 * DAY_S
STEP_S = 30.0
# Tracking and slewing turn the body far faster than the orbit does, and last only minutes.
_AGILE_BLOCK_S = 1200.0
_AGILE_STEP_S = 5.0
_CELLS_AHEAD = 240


def cell_means(values: Array) -> Array:
    return (values[:-1] + values[1:]) / 2


class Profile:
    """What one pointing law meets over one block of time."""

    def __init__(
        self,
        samples: Samples,
        law: PointingLaw | Slew,
        body: Body,
        array: SolarArray,
        albedo: float | None,
        layout: ThermalLayout | None,
    ) -> None:
        self.samples, self.t_s = samples, samples.t_s
        self._knots: Sequence[float] = self.t_s.data  # floats to bisect, with no copy
        self.end_s: float = self._knots[-1]
        poses = attitudes(law, samples, body, array, STEP_S)
        exposures = [Exposure(samples, pose, albedo) for pose in poses]

        def mean(find: Callable[..., Array], *others: object) -> Array:
            first, *rest = [find(each, *others) for each in exposures]
            return sum(rest, first) / len(poses) if rest else first

        light = mean(Exposure.light, array)
        self.solar_w = light @ array.rating_w
        self.solar_mean_w = cell_means(self.solar_w)
        self.solar_slope_w_k = light @ array.slope_w_k if array.slope_w_k.any() else None
        # A magnet that holds the attitude passes the disturbances on to the Earth's field.
        is_free = poses[0] is None or (isinstance(law, PointingLaw) and body.magnet_holds(law))
        torque_nm = np.zeros(3) if is_free else mean(Exposure.torque_nm, body)
        self.torque_mean_nm = cell_means(torque_nm) if largest(torque_nm) > 1e-18 else None
        thermal = body.spacecraft.thermal
        if layout:
            heat_w = mean(Exposure.network_heat_w, layout, thermal)
        elif thermal:
            heat_w = mean(Exposure.heat_w, body, thermal)
            self.heat_mean_w = cell_means(heat_w)
        else:
            heat_w = np.zeros(len(self.t_s))
        if body.is_coupled:
            self._light_and_heat, self._panels = np.column_stack([light, heat_w]), light.shape[1]

    @cached_property
    def field_mean_t(self) -> Array:
        return cell_means(self.samples.field_t)

    def ahead(self, now_s: float, count: int = _CELLS_AHEAD) -> tuple[Array, slice]:
        """The next knots, starting at `now_s`, and the cells between them."""
        first = min(bisect_right(self._knots, now_s), len(self._knots) - 1) - 1
        t_s = self.t_s[first : first + count + 1].copy()
        t_s[0] = now_s
        return t_s, slice(first, first + len(t_s) - 1)

    def knots_ahead(self, now_s: float, count: int) -> tuple[Array, Array, Array]:
        """Times from `now_s`, and at each the light on every panel and the heat into every node."""
        t_s, cells = self.ahead(now_s, count)
        rows = self._light_and_heat[cells.start : cells.stop + 1].copy()
        before_s = self._knots[cells.start]
        rows[0] += (rows[1] - rows[0]) * ((now_s - before_s) / (t_s.item(1) - before_s))
        return t_s, rows[:, : self._panels], rows[:, self._panels :]


class Profiles:
    """Makes and keeps the profiles of one satellite."""

    def __init__(self, mission: Mission, geometry: Geometry, body: Body) -> None:
        self._mission, self._geometry, self._body = mission, geometry, body
        self._has_network = body.spacecraft.has_network
        self._kept, self._layouts = Memo(6), dict[frozenset[str], ThermalLayout]()

    def at(self, now_s: float, law: PointingLaw | Slew, array: SolarArray) -> Profile:
        """The profile that covers `now_s`."""
        end_s = self._geometry.ephemeris.end_s
        first_s = now_s // BLOCK_S * BLOCK_S
        span = (first_s, min(first_s + BLOCK_S, end_s))
        key = (span, self._mission.weather, self._mission.spec.forces.atmosphere)
        block = self._geometry.samples.get(key, lambda: self.sampled(self._knots_s(*span, STEP_S)))
        if isinstance(law, Slew):
            first_s, last_s = law.start_s, law.end_s
        elif law.aim_itrs_m is not None:
            first_s = now_s // _AGILE_BLOCK_S * _AGILE_BLOCK_S
            last_s = first_s + _AGILE_BLOCK_S
        else:
            return self._kept.get((span, law, array), lambda: self._profile(block, law, array))
        t_s = self._knots_s(first_s, min(last_s, end_s), _AGILE_STEP_S)
        return self._profile(block.resampled(t_s), law, array)

    def attitude(self, t_s: float, law: PointingLaw | Slew, array: SolarArray) -> Array | None:
        ephemeris = self._geometry.ephemeris
        t_s = min(t_s, ephemeris.end_s)
        if isinstance(law, PointingLaw):
            pose = attitude_at(self._body.as_flown(law), t_s, ephemeris, array)
            if pose is not None:
                return pose
        pose = attitude(law, self.sampled(np.array([t_s])), self._body, array)
        return None if pose is None else pose[0]

    def attitudes(
        self, samples: Samples, law: PointingLaw | Slew, array: SolarArray, step_s: float
    ) -> list[Array]:
        """Equally likely attitudes at samples `step_s` apart; none in a tumble."""
        found = attitudes(law, samples, self._body, array, step_s)
        return [pose for pose in found if pose is not None]

    def layout(self, array: SolarArray) -> ThermalLayout:
        """The thermal network, with this array's panels stowed or deployed."""
        if array.stowed not in self._layouts:
            self._layouts[array.stowed] = ThermalLayout(self._body.spacecraft, array.stowed)
        return self._layouts[array.stowed]

    def _profile(self, samples: Samples, law: PointingLaw | Slew, array: SolarArray) -> Profile:
        layout = self.layout(array) if self._has_network else None
        profile = Profile(samples, law, self._body, array, self._mission.spec.albedo, layout)
        if self._geometry.saves_memory:
            samples.release()
        return profile

    def _knots_s(self, start_s: float, end_s: float, step_s: float) -> Array:
        extra_s, grid_s = self._geometry.penumbra_s, time_grid(start_s, end_s, step_s)
        first, last = extra_s.searchsorted(start_s), extra_s.searchsorted(end_s)
        return merged_times(grid_s, extra_s[first:last]) if last > first else grid_s

    def sampled(self, t_s: Array) -> Samples:
        atmosphere = self._mission.spec.forces.atmosphere
        return Samples(self._geometry.ephemeris, t_s, self._mission.weather, atmosphere)
