"""A link through a contact: its rate and its margin, in a given attitude.

A tumbling body has every attitude alike, so its link closes for a fraction of the time, and the
rate that carries most on average is used. Limits: a lobe or a null that passes in under a second
can be missed, and a tumble's fades cost no new acquisition. A roll that is unknown, or too fast to
follow, is taken at its worst angle.
"""

import math
from bisect import bisect_right
from functools import reduce
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.frames import rotate
from dil_sim.astro.vectors import norm, unit
from dil_sim.declarations.pointing import PointingLaw
from dil_sim.engine.search import Index, find_windows
from dil_sim.environment.body import Body
from dil_sim.environment.ephemeris import Ephemeris, time_grid
from dil_sim.environment.geometry import Memo
from dil_sim.environment.links import Budget, Link
from dil_sim.environment.pointing import Slew, attitudes
from dil_sim.environment.samples import Samples
from dil_sim.inputs.schema.mission import Mission
from dil_sim.models.solar_array import SolarArray

_RANGE_STEP_S, _PATTERN_STEP_S, _TUMBLE_STEP_S = 5.0, 1.0, 10.0
_ROUNDING_DB = 1e-9


class Aspect(NamedTuple):
    """What a directional link depends on: the attitude, and the antennas that have failed."""

    law: PointingLaw | Slew
    array: SolarArray
    failed: tuple[str, ...]


class Step(NamedTuple):
    """A rate from a time on, and the fraction of the time for which the link closes at it."""

    t_s: float
    data_rate_bit_s: float
    fraction: float = 1.0


def step_at(steps: list[Step], t_s: float) -> tuple[Step, float]:
    """The step in force, and when the next begins."""
    k = bisect_right(steps, (t_s, math.inf))
    return steps[max(k - 1, 0)], steps[k].t_s if k < len(steps) else math.inf


class LinkRates:
    """The links of one satellite along its orbit. A link with no pattern needs no `aspect`."""

    def __init__(self, mission: Mission, ephemeris: Ephemeris, body: Body) -> None:
        self._mission, self._ephemeris, self._body = mission, ephemeris, body
        self._kept, self._sights = Memo(32), Memo(8)

    def steps(self, link: Link, start_s: float, end_s: float, aspect: Aspect | None) -> list[Step]:
        """Each time in a contact at which the best rate that closes changes."""
        if link.budget is None:
            return [Step(start_s, max(link.required_ebn0_db))]
        aspect = aspect if link.is_directional else None
        if aspect and isinstance(law := aspect.law, Slew) and law.start_s < end_s:
            start_s = max(start_s, law.start_s)
            end_s = min(end_s, law.end_s) if law.end_s > start_s else end_s
        find = self._tumbling_steps if self.tumbles(aspect) else self._held_steps
        key = link, start_s, end_s, aspect
        return self._kept.get(key, lambda: find(*key))

    def tumbles(self, aspect: Aspect | None) -> bool:
        if aspect is None:
            return False
        if isinstance(aspect.law, Slew):
            return aspect.law.first is None
        return self._body.as_flown(aspect.law).align is None

    def budget(self, link: Link, t_s: Array, aspect: Aspect | None) -> Budget:
        """The budget at each time; for a tumbling body, in its best attitude."""
        assert link.site_m is not None, "only a link with a budget has a range"
        sight_m = self._ephemeris.itrs_position(t_s) - link.site_m
        range_m, off_peak_db = norm(sight_m), np.zeros(len(t_s))
        elevation_rad: Array | float = math.pi / 2
        if not link.is_uniform and link.zenith is not None:
            elevation_rad = np.arcsin((sight_m @ link.zenith / range_m).clip(-1, 1))
        if aspect and link.is_directional:
            off_peak_db += self._off_peak_db(link, t_s, aspect)
        return link.at(range_m, elevation_rad, off_peak_db)

    def weakest(
        self, link: Link, start_s: float, end_s: float, aspect: Aspect | None, rate: float
    ) -> tuple[float, Budget]:
        """The time and the budget of the least margin, in a span in which the link closes."""
        t_s = self._grid(link, start_s, end_s)
        budget = self.budget(link, t_s, aspect)
        spare_db = link.spare_db(budget, rate)
        k = int(spare_db.argmin())
        budget = budget.row(k)
        if link.is_uniform:
            return float(t_s[k]), budget
        # A tumble fades to the very edge of closing, and a span's interpolated end can pass it.
        deepest_db = 0.0
        if aspect and link.is_directional and self.tumbles(aspect):
            deepest_db = float(np.ptp(link.antennas.tumbling_losses_db(aspect.failed)))
        loss_db = budget.spacecraft_pointing_loss_db + min(deepest_db, spare_db[k] - _ROUNDING_DB)
        return float(t_s[k]), budget._replace(spacecraft_pointing_loss_db=float(loss_db))

    def best_margin_db(
        self, link: Link, start_s: float, end_s: float, aspect: Aspect | None
    ) -> float:
        budget = self.budget(link, self._grid(link, start_s, end_s), aspect)
        return max(float(link.margin_db(budget, rate).max()) for rate in link.required_ebn0_db)

    def _off_peak_db(self, link: Link, t_s: Array, aspect: Aspect) -> Array:
        site_m = link.site_m
        assert site_m is not None
        key = site_m.tobytes(), t_s.tobytes(), aspect
        if not (sights := self._sights.get(key, lambda: self._in_body_axes(site_m, t_s, aspect))):
            return link.antennas.tumbling_losses_db(aspect.failed)[:1]
        return reduce(np.maximum, (link.antennas.loss_db(each, aspect.failed) for each in sights))

    def _in_body_axes(self, site_m: Array, t_s: Array, aspect: Aspect) -> list[Array]:
        """The directions of a site in each equally likely attitude, which all its links share."""
        is_sorted, mission = (t_s[1:] > t_s[:-1]).all(), self._mission
        sorted_s, back = (t_s, ...) if is_sorted else np.unique(t_s, return_inverse=True)
        samples = Samples(
            self._ephemeris, sorted_s, mission.weather, mission.spec.forces.atmosphere
        )
        poses = attitudes(aspect.law, samples, self._body, aspect.array, _PATTERN_STEP_S)
        sight = unit(samples.toward(site_m))
        return [rotate(pose, sight)[back] for pose in poses if pose is not None]

    @staticmethod
    def _grid(link: Link, start_s: float, end_s: float) -> Array:
        return time_grid(start_s, end_s, _PATTERN_STEP_S if link.is_directional else _RANGE_STEP_S)

    def _held_steps(
        self, link: Link, start_s: float, end_s: float, aspect: Aspect | None
    ) -> list[Step]:
        site_m = link.site_m
        assert link.budget and site_m is not None
        rates, fixed_db = np.array(list(link.required_ebn0_db)), link.budget.losses_db
        reach_m = link.reach_m

        def equivalent_range_m(t_s: Array) -> Array:
            """The range at which free space alone would lose as much."""
            if link.is_uniform:
                return norm(self._ephemeris.itrs_position(t_s) - site_m)
            budget = self.budget(link, t_s, aspect)
            return budget.range_m * 10 ** ((budget.losses_db - fixed_db) / 20)

        def slack_m(t_s: Array, k: Index) -> Array:
            return reach_m[k] - equivalent_range_m(t_s)

        grid = self._grid(link, start_s, end_s)
        speeds_m_s = np.full(len(rates), self._ephemeris.max_ground_speed_m_s)
        closes = find_windows(
            slack_m,
            grid,
            speeds_m_s,
            lambda part: reach_m[:, None] - equivalent_range_m(grid[part]),
        )
        edges_s = {start_s, *(t for w in closes for span in w for t in span if t < end_s)}
        edges = np.array(sorted(edges_s))
        best = np.max([rate * w.contains(edges) for rate, w in zip(rates, closes, strict=True)], 0)
        return list(map(Step, edges.tolist(), best.tolist()))

    def _tumbling_steps(
        self, link: Link, start_s: float, end_s: float, aspect: Aspect | None
    ) -> list[Step]:
        assert aspect
        edges_s = time_grid(start_s, end_s, _TUMBLE_STEP_S)
        budget = self.budget(link, (edges_s[:-1] + edges_s[1:]) / 2, None)
        losses_db, rates = link.antennas.tumbling_losses_db(aspect.failed), [*link.required_ebn0_db]
        spare_db = np.array([link.spare_db(budget, rate) for rate in rates])
        fractions = losses_db.searchsorted(spare_db, "right") / len(losses_db)
        best = (fractions * np.array(rates)[:, None]).argmax(axis=0)
        steps: list[Step] = []
        for cell, (t_s, k) in enumerate(zip(edges_s.tolist(), best.tolist(), strict=False)):
            fraction = float(fractions[k, cell])
            step = Step(t_s, rates[k] if fraction else 0.0, fraction)
            if not steps or step[1:] != steps[-1][1:]:
                steps.append(step)
        return steps
