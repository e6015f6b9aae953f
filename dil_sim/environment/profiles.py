"""Solar power, torque and heat against time, for each pointing law in use.

A profile is computed ahead for a block of days, or for as long as a slew, a track or a seldom
flown law is likely to last. It is on a regular grid with extra knots through each penumbra.
Continuous states treat it as constant at its mean between two knots, which makes their forecasts
piecewise linear and their crossings exact.
"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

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
from dil_sim.inputs.schema.pointing import law_of
from dil_sim.models.solar_array import SolarArray

BLOCK_S = 2 * DAY_S
STEP_S = 30.0
# Tracking and slewing turn the body far faster than the orbit does, and last only minutes.
_AGILE_STEP_S, _TRACK_S = 5.0, 600.0
# A law that is no default is often flown once or twice, briefly, and is not worth a whole block.
_BRIEF_S, _BRIEF_USES, _MOST_BRIEF = 7200.0, 3, 4


def cell_means(values: Array) -> Array:
    return (values[:-1] + values[1:]) / 2


class _Conditions(NamedTuple):
    """At each of some samples: the light on each panel, the torque, and the heat, if any."""

    light: Array
    torque_nm: Array | None
    heat_w: Array | None


class Profile:
    """What one pointing law meets over one span of time, which is these `rows` of the samples."""

    def __init__(
        self,
        samples: Samples,
        found: _Conditions,
        body: Body,
        array: SolarArray,
        rows: slice = slice(None),
    ) -> None:
        self.samples, self._rows = samples, rows
        self.t_s, light = samples.t_s[rows], found.light[rows]
        self._knots: Sequence[float] = self.t_s.data  # floats to bisect, with no copy
        self.start_s, self.end_s = self._knots[0], self._knots[-1]
        self.solar_w = light.dot(array.rating_w)
        self.solar_mean_w = cell_means(self.solar_w)
        self.solar_slope_w_k = light.dot(array.slope_w_k) if array.follows_nodes else None
        self.torque_mean_nm = None if found.torque_nm is None else cell_means(found.torque_nm[rows])
        if found.heat_w is not None and found.heat_w.ndim == 1:
            self.heat_mean_w = cell_means(found.heat_w[rows])
        if body.is_coupled:
            heat_w = np.zeros(len(light)) if found.heat_w is None else found.heat_w[rows]
            self._light_and_heat, self._panels = np.column_stack([light, heat_w]), light.shape[1]

    @cached_property
    def field_mean_t(self) -> Array:
        return cell_means(self.samples.field_t[self._rows])

    def ahead(self, now_s: float, count: int) -> tuple[Array, slice]:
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


def _leads_to_track(slew: Slew, block: Samples) -> bool:
    """Whether a slew and the track after it each have one attitude at a time, within a block."""
    is_steered = slew.first is not None and not slew.goal.rolls
    return is_steered and slew.goal.aim_itrs_m is not None and slew.end_s < block.t_s.item(-1)


class Profiles:
    """Makes and keeps the profiles of one satellite.

    `expected` is a slew that is likely to follow the next, and when its track should end. It
    changes no result.
    """

    def __init__(self, mission: Mission, geometry: Geometry, body: Body) -> None:
        self._mission, self._geometry, self._body = mission, geometry, body
        self._has_network = body.spacecraft.has_network
        self._kept, self._layouts = Memo(6), dict[frozenset[str], ThermalLayout]()
        self._usual = law_of(body.spacecraft.conops.default_mode.pointing)
        self._kept_block = 0.0
        self._uses = Counter[PointingLaw]()
        self._brief: dict[tuple[PointingLaw | Slew, SolarArray], Profile] = {}
        self.expected: tuple[Slew, float] | None = None

    def at(self, now_s: float, law: PointingLaw | Slew, array: SolarArray) -> Profile:
        """A profile that covers `now_s`."""
        brief = self._brief.get((law, array))
        if brief and brief.start_s <= now_s < brief.end_s:
            return brief
        if isinstance(law, Slew):
            return self._slew(law, array)
        first_s, last_s = self._block_span(now_s)
        is_long = last_s - first_s > DAY_S and now_s < last_s
        if law.aim_itrs_m is not None:
            t_s = self._knots_from(now_s, _TRACK_S, _AGILE_STEP_S)
        elif law != self._usual and self._uses[law] < _BRIEF_USES and is_long:
            self._uses[law] += 1
            t_s = self._knots_from(now_s, _BRIEF_S, STEP_S)
        else:
            return self.of_block(now_s, law, array)
        profile = self._profile(self._block(now_s).resampled(t_s), law, array)
        if len(self._brief) > _MOST_BRIEF:
            self._brief.clear()
        self._brief[law, array] = profile
        return profile

    def of_block(self, now_s: float, law: PointingLaw, array: SolarArray) -> Profile:
        """The profile of the whole block that `now_s` is in."""
        if (number := now_s // BLOCK_S) != self._kept_block:  # its memory then serves the next
            self._kept, self._kept_block = Memo(6), number
        return self._kept.get((law, array), lambda: self._profile(self._block(now_s), law, array))

    def _slew(self, slew: Slew, array: SolarArray) -> Profile:
        """A short profile's cost is mostly fixed, so what is likely to follow is found with it.

        That is the track to which it leads, or else the `expected` slew and that one's track.
        """
        block, slews = self._block(slew.start_s), [slew]
        (later, until_s), self.expected = self.expected or (None, 0.0), None
        if later and later.start_s >= slew.end_s and not slew.goal.tracks:
            slews += [later] * _leads_to_track(later, block)
        if slew.first is None or not _leads_to_track(last := slews[-1], block):
            end_s = min(slew.end_s, self._geometry.ephemeris.end_s)
            t_s = self._knots_s(slew.start_s, end_s, _AGILE_STEP_S)
            return self._profile(block.resampled(t_s), slew, array)
        times_s = [self._knots_s(each.start_s, each.end_s, _AGILE_STEP_S) for each in slews]
        track_s = _TRACK_S
        if last is later:
            steps = math.ceil(min(max(until_s - last.end_s, 0.0), 2 * _TRACK_S) / _AGILE_STEP_S) + 1
            track_s = steps * _AGILE_STEP_S
        times_s.append(self._knots_from(last.end_s, track_s, _AGILE_STEP_S))
        parts = [slice(*ends) for ends in pairwise(accumulate(map(len, times_s), initial=0))]
        samples = block.resampled(np.concatenate(times_s))
        pose = attitude(last.goal, samples, self._body, array)
        assert pose is not None
        for each, t_s, rows in zip(slews, times_s, parts, strict=False):
            pose[rows] = each.attitudes(t_s)
        found = self._conditions(samples, [pose], False, array)
        laws: list[PointingLaw | Slew] = [*slews, last.goal]
        self._brief = {
            (law, array): Profile(samples, found, self._body, array, rows)
            for law, rows in zip(laws, parts, strict=True)
        }
        return self._brief[slew, array]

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
        poses = attitudes(law, samples, self._body, array, STEP_S)
        # A magnet that holds the attitude passes the disturbances on to the Earth's field.
        is_free = poses[0] is None or (
            isinstance(law, PointingLaw) and self._body.magnet_holds(law)
        )
        return Profile(samples, self._conditions(samples, poses, is_free, array), self._body, array)

    def _conditions(
        self, samples: Samples, poses: Sequence[Array | None], is_free: bool, array: SolarArray
    ) -> _Conditions:
        """The means over equally likely attitudes."""
        body, thermal = self._body, self._body.spacecraft.thermal
        exposures = [Exposure(samples, pose, self._mission.spec.albedo) for pose in poses]

        def mean(find: Callable[..., Array], *others: object) -> Array:
            first, *rest = [find(each, *others) for each in exposures]
            return sum(rest, first) / len(poses) if rest else first

        light, heat_w = mean(Exposure.light, array), None
        torque_nm = None if is_free else mean(Exposure.torque_nm, body)
        if torque_nm is not None and largest(torque_nm) <= 1e-18:
            torque_nm = None
        if self._has_network:
            heat_w = mean(Exposure.network_heat_w, self.layout(array), thermal)
        elif thermal:
            heat_w = mean(Exposure.heat_w, body, thermal)
        if self._geometry.saves_memory:
            samples.release()
        return _Conditions(light, torque_nm, heat_w)

    def _block_span(self, now_s: float) -> tuple[float, float]:
        first_s = now_s // BLOCK_S * BLOCK_S
        return first_s, min(first_s + BLOCK_S, self._geometry.ephemeris.end_s)

    def _block(self, now_s: float) -> Samples:
        span = self._block_span(now_s)
        key = (span, self._mission.weather, self._mission.spec.forces.atmosphere)
        return self._geometry.samples.get(key, lambda: self.sampled(self._knots_s(*span, STEP_S)))

    def _knots_from(self, now_s: float, length_s: float, step_s: float) -> Array:
        """On a grid that does not depend on `now_s`, and within its block."""
        first_s = now_s // step_s * step_s
        return self._knots_s(first_s, min(first_s + length_s, self._block_span(now_s)[1]), step_s)

    def _knots_s(self, start_s: float, end_s: float, step_s: float) -> Array:
        extra_s, grid_s = self._geometry.penumbra_s, time_grid(start_s, end_s, step_s)
        first, last = extra_s.searchsorted(start_s), extra_s.searchsorted(end_s)
        return merged_times(grid_s, extra_s[first:last]) if last > first else grid_s

    def sampled(self, t_s: Array) -> Samples:
        atmosphere = self._mission.spec.forces.atmosphere
        return Samples(self._geometry.ephemeris, t_s, self._mission.weather, atmosphere)
