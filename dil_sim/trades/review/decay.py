"""Orbits that decay over the life, so that a late case has the altitude and the node of its date.

The semi-major axis a and the eccentricity e are those of the lifetime study, at nominal solar
activity. Each angle gains the integral of J2's secular rate at (a, e) minus its rate at the start.
Limit: an orbit is held from the end of life, or from shortly before a re-entry that comes first.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from dil_sim.astro.constants import DAY_S, EARTH_RADIUS_M, YEAR_S, Array
from dil_sim.astro.elements import Elements
from dil_sim.results.result_set import ResultSet
from dil_sim.studies.standalone import read_details
from dil_sim.trades.drift import Drifting

_LAST_WEEKS_S = 30 * DAY_S  # a case that began nearer to re-entry might not reach its end
_POINTS = 400


class Fall(NamedTuple):
    """How far the semi-major axis has fallen at each time, and the fraction of e that is left."""

    t_s: Array = np.array([0.0, YEAR_S])
    drop_m: Array = np.zeros(2)
    eccentricity_left: Array = np.ones(2)


Falls = Mapping[str, Fall]
"""By satellite."""


def falls_of(lifetimes: ResultSet, life_s: float, span_s: float) -> Falls:
    """Each satellite's fall for `span_s`, from the results of a lifetime study."""
    table, t_s = lifetimes.columns("lifetime/decay"), np.linspace(0, span_s, _POINTS)
    satellites = read_details(lifetimes, "lifetime")["satellites"]
    leads = {name: own["computed_for"] for name, own in satellites.items() if "computed_for" in own}
    found = {}
    for lead in set(leads.values()):
        rows = (table["satellite"] == lead) & (table["case"] == "nominal")
        known_s = table["elapsed_days"][rows] * DAY_S
        perigee_m, apogee_m = (1e3 * table[key][rows] for key in ("perigee_km", "apogee_km"))
        held_s = np.minimum(t_s, min(life_s, max(known_s[-1] - _LAST_WEEKS_S, 0.0)))
        axis_m = np.interp(held_s, known_s, EARTH_RADIUS_M + (perigee_m + apogee_m) / 2)
        e = np.interp(held_s, known_s, apogee_m - perigee_m) / 2 / axis_m
        found[lead] = Fall(t_s, axis_m[0] - axis_m, np.minimum((e + 1e-9) / (e[0] + 1e-9), 1.0))
    return {name: found[lead] for name, lead in leads.items()}


class Decayed(NamedTuple):
    """An orbit at some times. Angles and rates are the node's, the perigee's and the anomaly's.

    `gained_rad` is how far each angle is ahead of where it would be with no decay.
    """

    axis_m: Any
    eccentricity: Any
    gained_rad: list[Any]
    rates_rad_s: list[Any]


@dataclass(frozen=True)
class Decaying(Drifting):
    fall: Fall = Fall()  # noqa: RUF009 (a tuple)

    @classmethod
    def of(cls, orbit: Drifting, fall: Fall | None) -> "Decaying":
        return cls(orbit.entry, orbit.elements, orbit.has_j2, fall or Fall())

    @cached_property
    def _history(self) -> Array:
        now, (t_s, drop_m, left) = self.elements, self.fall
        axes_m, es = now.semi_major_axis_m - drop_m, now.eccentricity * left
        shapes = zip(axes_m.tolist(), es.tolist(), strict=True)
        states = (replace(now, semi_major_axis_m=a, eccentricity=e) for a, e in shapes)
        rates = np.array([Drifting({}, each, self.has_j2).rates_rad_s for each in states]).T
        extra = rates - rates[:, :1]
        gained = np.cumsum((extra[:, 1:] + extra[:, :-1]) / 2 * np.diff(t_s), axis=1)
        return np.vstack([axes_m, es, np.pad(gained, ((0, 0), (1, 0))), rates])

    def at(self, t_s: Array | float) -> Decayed:
        axis_m, e, *rest = (np.interp(t_s, self.fall.t_s, row) for row in self._history)
        return Decayed(axis_m, e, rest[:3], rest[3:])

    def after(self, t_s: float, node_shift_rad: float) -> Elements:
        then = self.at(t_s)
        node_rad, perigee_rad, anomaly_rad = map(float, then.gained_rad)
        # The anomaly's gain is the same as a later time along an orbit that keeps its size.
        along = super().after(t_s + anomaly_rad / self.rates_rad_s[2], 0.0)
        turned = super().after(t_s, node_shift_rad + node_rad)
        return replace(
            turned,
            semi_major_axis_m=float(then.axis_m),
            eccentricity=float(then.eccentricity),
            argument_of_perigee_rad=turned.argument_of_perigee_rad + perigee_rad,
            true_anomaly_rad=along.true_anomaly_rad,
        )
