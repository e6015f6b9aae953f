"""The pointing laws that a satellite flew, as they are saved, and the attitudes that they give.

A run saves a row for each law, not a quaternion for each step, which costs it almost nothing. The
functions that the simulation used then give the attitude at any row of the timeline.
"""

import json
from datetime import datetime
from functools import lru_cache
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations.pointing import Alignment, PointingLaw
from dil_sim.environment.body import Body
from dil_sim.environment.pointing import Slew, attitude, attitudes
from dil_sim.environment.profiles import STEP_S
from dil_sim.environment.samples import Samples
from dil_sim.models.solar_array import SolarArray

_SUN_HEIGHTS = np.sin(np.radians(np.arange(-89.5, 90.0)))


def law_text(law: PointingLaw | Slew, body: Body, array: SolarArray) -> str:
    """A law as JSON, with all that it takes from the body and from the solar array."""
    if not isinstance(law, Slew):
        return _steady_text(body.as_flown(law), array)
    ends = None if law.first is None else [law.first.tolist(), law.last.tolist()]
    return json.dumps({"slew": {"start_s": law.start_s, "end_s": law.end_s, "attitudes": ends}})


@lru_cache(maxsize=64)
def _steady_text(law: PointingLaw, array: SolarArray) -> str:
    saved: dict[str, Any] = {
        key: getattr(law, key) for key in ("align", "constrain", "aim_itrs_m", "spin_rad_s")
    }
    if law.align and law.align.axis == "array":
        saved["align"] = array.best_direction.tolist(), law.align.direction
    if law.constrain and law.constrain.axis == "array":
        best = array.best_azimuth(_SUN_HEIGHTS).round(9)
        changes = np.flatnonzero(np.diff(best, axis=0, prepend=np.inf).any(axis=1))
        saved["yaw"] = np.column_stack([changes - 90, best[changes]]).tolist()
    return json.dumps({key: value for key, value in saved.items() if value is not None})


class SavedSamples(Samples):
    """The surroundings at some rows of a timeline, between which the orbit is not known."""

    def __init__(self, start: datetime, t_s: Array, position_m: Array, velocity_m_s: Array) -> None:
        rows: Any = SimpleNamespace(
            start=start, state=lambda _: (position_m, velocity_m_s), position=lambda _: position_m
        )
        no_atmosphere: Any = None
        super().__init__(rows, t_s, no_atmosphere, "")

    def _coarse(self, step_s: float) -> Array:
        return self.t_s

    def rows(self, which: Any) -> "SavedSamples":
        state = self.position_m[which], self.velocity_m_s[which]
        return SavedSamples(self._start, self.t_s[which], *state)


class SavedLaw(NamedTuple):
    """A saved law. It stands in for the body and the array too, as it has what they settled.

    Each row of `yaw` is an elevation of the Sun in degrees, and the best (x, y) from there up.
    """

    law: PointingLaw | Slew
    yaw: Array

    @classmethod
    def of(cls, name: str, text: str) -> "SavedLaw":
        saved = _with_tuples(json.loads(text))
        yaw = np.array(saved.pop("yaw", ()))
        if slew := saved.get("slew"):
            ends: Any = np.array(slew["attitudes"]) if slew["attitudes"] else (None, None)
            span_s = slew["start_s"], slew["end_s"]
            return cls(Slew(*span_s, ends[0], ends[1], PointingLaw(name)), yaw)
        saved |= {key: Alignment(*saved[key]) for key in ("align", "constrain") if key in saved}
        return cls(PointingLaw(name, **saved), yaw)

    def attitude(self, samples: Samples) -> Array | None:
        """The attitude at each sample; None in a tumble."""
        design: Any = self
        return attitude(self.law, samples, design, design)

    def attitudes(self, samples: Samples) -> list[Array | None]:
        """The equally likely attitudes over which the simulation averaged the sunlight."""
        design: Any = self
        return attitudes(self.law, samples, design, design, STEP_S)

    def as_flown(self, law: PointingLaw) -> PointingLaw:
        return law

    def best_azimuth(self, sun_z: Array) -> Array:
        elevation_deg = np.degrees(np.arcsin(np.clip(sun_z, -1, 1)))
        return self.yaw[self.yaw[:, 0].searchsorted(elevation_deg, "right") - 1, 1:]


def _with_tuples(value: Any) -> Any:
    """Laws are hashed, so their vectors are tuples."""
    if isinstance(value, dict):
        return {key: _with_tuples(each) for key, each in value.items()}
    return tuple(map(_with_tuples, value)) if isinstance(value, list) else value
