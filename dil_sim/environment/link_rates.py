"""A link through a contact: its rate and its margin, in a given attitude.

A tumbling body has every attitude alike, so its link closes for a fraction of the time, and the
rate that carries most on average is used. Limits: a lobe or a null that passes in under a second
can be missed, and a tumble's fades cost no new acquisition. A roll that is unknown, or too fast to
follow, is taken at its worst angle.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from dil_sim.astro.constants import DAY_S, Array
from dil_sim.astro.frames import rotate
from dil_sim.astro.vectors import largest, norm, unit
from dil_sim.declarations.pointing import PointingLaw
from dil_sim.engine.search import find_windows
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


class Span(NamedTuple):
    """A stretch of a contact in which a link runs at one rate."""

    link: Link
    start_s: float
    end_s: float
    aspect: Aspect | None
    data_rate_bit_s: float


class _Sight:
    """The line of sight to a terminal at some times, which all its links and attitudes share."""

    def __init__(
        self, link: Link, t_s: Array, mission: Mission, ephemeris: Ephemeris, body: Body
    ) -> None:
        assert link.site_m is not None
        self._site_m, self._t_s = link.site_m, t_s
        self._mission, self._ephemeris, self._body = mission, ephemeris, body
        sight_m = ephemeris.itrs_position(t_s) - link.site_m
        self.range_m = norm(sight_m)
        self.elevation_rad: Array | float = math.pi / 2
        if link.zenith is not None:
            self.elevation_rad = np.arcsin((sight_m @ link.zenith / self.range_m).clip(-1, 1))
        self._directions = Memo(4)

    def in_body_axes(self, aspect: Aspect) -> list[Array]:
        """The terminal's directions in each equally likely attitude; none in a tumble.

        A law that tracks this terminal gives one row, which holds at every time.
        """
        law = aspect.law
        is_aimed = isinstance(law, PointingLaw) and law.aim_itrs_m == tuple(self._site_m.tolist())
        align = law.align if isinstance(law, PointingLaw) and is_aimed else None
        if align and align.direction == "aim" and align.axis != "array":
            return [np.array([align.axis])]

        def find() -> list[Array]:
            samples, sight, back = self._inertial
            poses = attitudes(aspect.law, samples, self._body, aspect.array, _PATTERN_STEP_S)
            return [rotate(pose, sight)[back] for pose in poses if pose is not None]

        return self._directions.get(aspect, find)

    @cached_property
    def _inertial(self) -> tuple[Samples, Array, Any]:
        """Samples in order of time, the direction at each, and the way back to the order given."""
        t_s, mission = self._t_s, self._mission
        is_sorted = (t_s[1:] > t_s[:-1]).all()
        sorted_s, back = (t_s, ...) if is_sorted else np.unique(t_s, return_inverse=True)
        atmosphere = mission.spec.forces.atmosphere
        samples = Samples(self._ephemeris, sorted_s, mission.weather, atmosphere)
        return samples, unit(samples.toward(self._site_m)), back


def step_at(steps: list[Step], t_s: float) -> tuple[Step, float]:
    """The step in force, and when the next begins."""
    k = bisect_right(steps, (t_s, math.inf))
    return steps[max(k - 1, 0)], steps[k].t_s if k < len(steps) else math.inf


class LinkRates:
    """The links of one satellite along its orbit. A link with no pattern needs no `aspect`."""

    def __init__(self, mission: Mission, ephemeris: Ephemeris, body: Body) -> None:
        self._mission, self._ephemeris, self._body = mission, ephemeris, body
        self._kept, self._sights = Memo(32), Memo(8)
        self._whole_run: dict[Link, list[Step]] = {}

    def steps(self, link: Link, start_s: float, end_s: float, aspect: Aspect | None) -> list[Step]:
        """Each time in a contact at which the best rate that closes changes."""
        if link.budget is None:
            return [Step(start_s, max(link.required_ebn0_db))]
        if link.is_uniform:
            return self._uniform_steps(link, start_s, end_s)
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
        site_m = link.site_m
        assert site_m is not None, "only a link with a budget has a range"
        if link.is_uniform:
            return link.at(norm(self._ephemeris.itrs_position(t_s) - site_m))
        sight = self._sights.get((site_m.tobytes(), t_s.tobytes()), lambda: self._sight(link, t_s))
        off_peak_db: Array | float = 0.0
        if aspect and link.is_directional:
            antennas, failed = link.antennas, aspect.failed
            losses_db = [antennas.loss_db(each, failed) for each in sight.in_body_axes(aspect)]
            worst_db = reduce(np.maximum, losses_db or [antennas.tumbling_losses_db(failed)[:1]])
            off_peak_db = worst_db.item() if len(worst_db) == 1 else worst_db
        return link.along_pass(sight.range_m, sight.elevation_rad, off_peak_db)

    def weakest(self, spans: Sequence[Span]) -> list[tuple[float, Budget]]:
        """For each span in which a link closes, the time and the budget of its least margin."""
        batches: dict[Hashable, list[int]] = {}
        for number, (link, start_s, _, aspect, rate) in enumerate(spans):
            # The field is sampled from end to end of a batch, so a law that follows it goes alone.
            alone = aspect and isinstance(aspect.law, PointingLaw) and aspect.law.follows_field
            key = link, aspect, rate, start_s if alone else start_s // DAY_S
            batches.setdefault(key, []).append(number)
        found: dict[int, tuple[float, Budget]] = {}
        for numbers in batches.values():
            found.update(zip(numbers, self._weakest([spans[k] for k in numbers]), strict=True))
        return [found[number] for number in range(len(spans))]

    def _weakest(self, spans: list[Span]) -> Iterator[tuple[float, Budget]]:
        """Of spans that differ only in their times."""
        link, _, _, aspect, rate = spans[0]
        grids = [self._grid(link, span.start_s, span.end_s) for span in spans]
        budgets = self.budget(link, t_s := np.concatenate(grids), aspect)
        spare_db, deepest_db = link.spare_db(budgets, rate), 0.0
        if aspect and link.is_directional and self.tumbles(aspect):
            deepest_db = float(np.ptp(link.antennas.tumbling_losses_db(aspect.failed)))
        for first, last in pairwise(accumulate(map(len, grids), initial=0)):
            k = first + int(spare_db[first:last].argmin())
            budget = budgets.row(k)
            if not link.is_uniform:
                # A tumble fades to the very edge of closing, and an interpolated end can pass it.
                fade_db = min(deepest_db, spare_db.item(k) - _ROUNDING_DB)
                loss_db = budget.spacecraft_pointing_loss_db + fade_db
                budget = budget._replace(spacecraft_pointing_loss_db=loss_db)
            yield t_s.item(k), budget

    def best_margin_db(
        self, link: Link, start_s: float, end_s: float, aspect: Aspect | None
    ) -> float:
        budget = self.budget(link, self._grid(link, start_s, end_s), aspect)
        return max(float(link.margin_db(budget, rate).max()) for rate in link.required_ebn0_db)

    def _sight(self, link: Link, t_s: Array) -> _Sight:
        return _Sight(link, t_s, self._mission, self._ephemeris, self._body)

    @staticmethod
    def _grid(link: Link, start_s: float, end_s: float) -> Array:
        return time_grid(start_s, end_s, _PATTERN_STEP_S if link.is_directional else _RANGE_STEP_S)

    def _uniform_steps(self, link: Link, start_s: float, end_s: float) -> list[Step]:
        """Range alone sets these, so those of the whole run are found at once."""
        if link not in self._whole_run:
            ephemeris, site_m = self._ephemeris, link.site_m
            assert site_m is not None
            self._whole_run[link] = self._steps_within_reach(
                link,
                ephemeris.t_s,
                lambda t_s: norm(ephemeris.itrs_position(t_s) - site_m),
                norm(ephemeris.itrs_position_m - site_m),
            )
        steps = self._whole_run[link]
        first, last = bisect_right(steps, (start_s, math.inf)), bisect_left(steps, (end_s,))
        return [Step(start_s, steps[first - 1].data_rate_bit_s), *steps[first:last]]

    def _held_steps(
        self, link: Link, start_s: float, end_s: float, aspect: Aspect | None
    ) -> list[Step]:
        assert link.budget
        fixed_db, grid_s = link.budget.losses_db, self._grid(link, start_s, end_s)

        def equivalent_range_m(t_s: Array) -> Array:
            """The range at which free space alone would lose as much."""
            budget = self.budget(link, t_s, aspect)
            return budget.range_m * np.exp((budget.losses_db - fixed_db) * (math.log(10) / 20))

        return self._steps_within_reach(
            link, grid_s, equivalent_range_m, equivalent_range_m(grid_s)
        )

    def _steps_within_reach(
        self, link: Link, grid_s: Array, range_m: Callable[[Array], Array], on_grid_m: Array
    ) -> list[Step]:
        """The steps over a grid, from the range as a function of time, and on that grid."""
        rates, reach_m = list(link.required_ebn0_db), link.reach_m
        start_s, end_s = grid_s.item(0), grid_s.item(-1)
        speed_m_s = self._ephemeris.max_ground_speed_m_s
        if largest(on_grid_m) + speed_m_s * (grid_s.item(1) - start_s) < min(reach_m.tolist()):
            return [Step(start_s, max(rates))]
        closes = find_windows(
            lambda t_s, k: reach_m[k] - range_m(t_s),
            grid_s,
            np.full(len(rates), speed_m_s),
            lambda part: reach_m[:, None] - on_grid_m[part],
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
