"""The attitude that a pointing law or a slew gives along the orbit."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import cross, dot, unit
from dil_sim.declarations.pointing import Alignment, PointingLaw, Vector, X, Z
from dil_sim.environment.body import Body
from dil_sim.environment.samples import Samples
from dil_sim.models.attitude import align_and_constrain, euler_turn, rolled, triad
from dil_sim.models.solar_array import SolarArray

_DIRECTIONS: dict[str, Callable[[Samples, PointingLaw], Array]] = {
    "nadir": lambda samples, _: samples.nadir,
    "sun": lambda samples, _: samples.sun,
    "velocity": lambda samples, _: unit(samples.velocity_m_s),
    "anti_normal": lambda samples, _: unit(cross(samples.nadir, samples.velocity_m_s)),
    "aim": lambda samples, law: unit(samples.toward(np.array(law.aim_itrs_m))),
    "magnetic_field": lambda samples, _: unit(samples.field_t),
    "north": lambda samples, _: np.broadcast_to(Z, samples.nadir.shape),
    "equinox": lambda samples, _: np.broadcast_to(X, samples.nadir.shape),
}
_ROLL_PHASES = 19  # odd, so that opposite faces meet different phases
_RESOLVED_ROLL_RAD = np.radians(10)


@dataclass(frozen=True, eq=False)
class Slew:
    """A turn about one axis, at an even pace, to the law `goal`. From a tumble, no `first`.

    For its momentum, the rate takes `ramp_s` to reach `peak_rad_s`, and as long to fall.
    """

    start_s: float
    end_s: float
    first: Array | None
    last: Array
    goal: PointingLaw
    peak_rad_s: float = np.inf
    ramp_s: float = 0.0

    @property
    def name(self) -> str:
        return self.goal.name

    @cached_property
    def turn(self) -> tuple[list[float], float]:
        """The Euler axis and the angle. From a tumble, half a turn about no particular axis."""
        return ([1.0, 0.0, 0.0], np.pi) if self.first is None else euler_turn(self.first, self.last)

    def attitudes(self, t_s: Array) -> Array:
        """The attitude at each time, of a slew that has a `first`."""
        assert self.first is not None
        axis, angle_rad = self.turn
        rate_rad_s = angle_rad / (self.end_s - self.start_s)
        return rolled(self.first, axis, (t_s - self.start_s) * rate_rad_s)


def attitude(
    law: PointingLaw | Slew, samples: Samples, body: Body, array: SolarArray
) -> Array | None:
    """The attitude at each sample; None where all attitudes are equally likely."""
    if isinstance(law, Slew):
        return None if law.first is None else law.attitudes(samples.t_s)
    law = body.as_flown(law)
    if law.align is None:
        return None
    first = _direction(law.align, samples, law)
    axis = tuple(array.best_direction) if law.align.axis == "array" else law.align.axis
    if law.constrain is None:
        # Roll is counted from a direction that the aligned one seldom comes near.
        turns = law.align.direction in ("nadir", "velocity", "aim", "magnetic_field")
        datum = _DIRECTIONS["anti_normal" if turns else "north"](samples, law)
        pose = align_and_constrain(body_triad(axis, axis), triad(first, datum))
        return rolled(pose, np.array(axis), (law.spin_rad_s or 0.0) * samples.t_s)
    hint = _direction(law.constrain, samples, law)
    if law.constrain.axis != "array":
        return align_and_constrain(body_triad(axis, law.constrain.axis), triad(first, hint))
    assert axis == Z, "the array's best azimuth is tabulated about Z"
    x, y = array.best_azimuth(dot(hint, first)).T
    turned = np.zeros((3, 3, len(x)))
    turned[0, 2], turned[1, 0], turned[1, 1], turned[2, 0], turned[2, 1] = 1.0, x, y, -y, x
    return align_and_constrain(turned.swapaxes(1, 2), triad(first, hint))


def attitudes(
    law: PointingLaw | Slew, samples: Samples, body: Body, array: SolarArray, step_s: float
) -> list[Array | None]:
    """Equally likely attitudes at each sample: one, or the phases of a roll.

    A roll has phases if its angle is unknown, or if samples `step_s` apart could not follow it.
    """
    pose = attitude(law, samples, body, array)
    if pose is None or isinstance(law, Slew) or not law.rolls or law.align is None:
        return [pose]
    if law.spin_rad_s is not None and law.spin_rad_s * step_s <= _RESOLVED_ROLL_RAD:
        return [pose]
    phases_rad = np.linspace(0, 2 * np.pi, _ROLL_PHASES, endpoint=False)
    return [rolled(pose, np.array(law.align.axis), each[None]) for each in phases_rad]


def _direction(alignment: Alignment, samples: Samples, law: PointingLaw) -> Array:
    if isinstance(alignment.direction, str):
        return _DIRECTIONS[alignment.direction](samples, law)
    return np.broadcast_to(alignment.direction, samples.nadir.shape)


@lru_cache(maxsize=64)
def body_triad(axis: Vector, hint: Vector) -> Array:
    """The triad on two fixed body axes."""
    return triad(np.array([axis]), np.array([hint]))
