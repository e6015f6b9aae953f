"""The solar array: power by panel, and the direction of the Sun that gives the most.

    P = P_rated (1 + gamma (T - T_ref)) max(cos(incidence), 0) (1 - shade) (1 AU / d)^2

Source: the cosine law, with temperature as in Wertz and Larson, "Space Mission Analysis and
Design"; the Kelly cosine as in Patel, "Spacecraft Power Systems". Limits: a tracking panel turns
without limit, and light from the Earth has no loss at grazing angles.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.vectors import norm
from dil_sim.declarations.pointing import Vector
from dil_sim.models.attitude import triad
from dil_sim.models.rectangles import NO_AXIS
from dil_sim.models.shadow_tables import ALL_ROUND, Shading

BEST_CELL_EFFICIENCY = 0.35  # assumed: above that of any space cell on sale
_CLIMBS = 40
_ELEVATIONS_RAD = np.radians(np.arange(-89.5, 90.0))
_KELLY_ANGLES = np.cos(np.radians([90, 85, 80, 60, 50, 0]))
_KELLY_COSINES = np.array([0.0, 0.0, 0.10, 0.45, 0.635, 1.0])
_KNEE = 28.0  # assumed: it gives a triple-junction cell's V_oc = 1.12 V_mp and I_sc = 1.04 I_mp


class Panel(NamedTuple):
    """A flat panel's power at 1 AU, facing the Sun at `reference_k`, and how it is mounted.

    With no `temperature_k`, it is at the temperature of its thermal node. `open_sky` is the
    fraction of its view that the spacecraft leaves open.
    """

    power_w: float
    normal: Vector
    tracking_axis: Vector = NO_AXIS
    per_kelvin: float = 0.0
    reference_k: float = 0.0
    temperature_k: float | None = None
    slot: str = ""
    side: int = 1  # -1 is the back of a panel whose front has this normal
    grazing_loss: bool = False
    open_sky: float = 1.0
    peak_v: float = 0.0
    voltage_per_kelvin: float = 0.0


def kelly_cosine(cosine: Array) -> Array:
    """What a cell makes of light at an angle: under the cosine past 50 deg, and none past 85."""
    return np.interp(cosine, _KELLY_ANGLES, _KELLY_COSINES)


def off_peak_fraction(ratio: float) -> float:
    """The fraction of its peak power that a panel gives at `ratio` times its peak-power voltage.

        P / P_mp = x (1 + (1 - exp(k (x - 1))) / k),  x = V / V_mp

    This is the ideal diode's curve, scaled so that its peak is 1 at x = 1. Limit: the peak-power
    voltage does not fall in weak light.
    """
    return ratio * max(1 - math.expm1(_KNEE * (ratio - 1)) / _KNEE, 0.0) if ratio < 2 else 0.0


class SolarArray:
    """Panels, each of whose power at 1 AU is `rating_w + slope_w_k * T`.

    T is its thermal node's temperature. The slope is zero for panels that do not follow a node.
    The powers are on the bus, after the factor `to_bus`. `stowed` are the slots not yet deployed.
    """

    def __init__(
        self,
        panels: Sequence[Panel],
        shading: Shading | None = None,
        to_bus: float = 1.0,
        stowed: frozenset[str] = frozenset(),
    ) -> None:
        self.panels, self._shading, self.to_bus, self.stowed = panels, shading, to_bus, stowed
        self.has_shadows = shading is not None
        self.open_sky = np.array([panel.open_sky for panel in panels])
        self._grazing = [k for k, panel in enumerate(panels) if panel.grazing_loss]
        rows = [_with_temperature(panel) for panel in panels]
        self._nominal_w, self.rating_w, self.slope_w_k = np.array(rows).reshape(-1, 3).T
        self.follows_nodes = bool(self.slope_w_k.any())
        self._normals = np.array([panel.normal for panel in panels], float).reshape(-1, 3)
        self._normals *= np.array([[panel.side] for panel in panels]).reshape(-1, 1)
        self._tracking = [k for k, panel in enumerate(panels) if any(panel.tracking_axis)]
        self._axes = np.array([panel.tracking_axis for panel in panels], float).reshape(-1, 3)
        self._sides = np.array([[panels[k].side] for k in self._tracking])
        # Two unit vectors across each tracking axis, in whose plane that panel's normal turns.
        axes = self._axes[self._tracking]
        self._across = triad(axes, axes)[1:].reshape(-1, 3) if self._tracking else axes

    def cosines(self, sun: Array, toward: Array | None = None) -> Array:
        """The cosine between each panel's normal (columns) and `toward`, by default the Sun.

        The rows of `sun` and `toward` are directions in body axes.
        """
        toward = sun if toward is None else toward
        cosines = toward @ self._normals.T
        if self._tracking:
            x, y = (self._across @ sun.T).reshape(2, len(self._tracking), len(sun))
            u, v = (x, y) if toward is sun else (self._across @ toward.T).reshape(2, *x.shape)
            turned = (x * u + y * v) / np.maximum(np.sqrt(x * x + y * y), 1e-12)
            cosines.T[self._tracking] = self._sides * turned
        return cosines

    def light(self, sun: Array) -> Array:
        """The part of full sunlight that each panel (columns) makes use of."""
        lost = self._shading.lost(sun) if self._shading else None
        return self._used(self.cosines(sun), lost)

    def _used(self, cosines: Array, lost: Array | None) -> Array:
        light = cosines = np.maximum(cosines, 0)
        if lost is not None:
            light = np.maximum(cosines - lost, 0)
        if self._grazing:
            slanted = cosines[:, self._grazing]
            light[:, self._grazing] *= kelly_cosine(slanted) / np.maximum(slanted, 1e-12)
        return light

    @cached_property
    def tumbling_light(self) -> Array:
        """Its mean over all attitudes: a quarter, less what is lost. No panel then tracks."""
        if not (self._shading or self._grazing):
            return np.full(len(self.panels), 0.25)
        cosines = ALL_ROUND @ self._normals.T
        used = self._used(cosines, self._shading.tumbling if self._shading else None)
        return used.sum(axis=0) / np.maximum(cosines, 0).sum(axis=0) / 4

    @cached_property
    def peak_voltages(self) -> tuple[Array, Array]:
        """Each panel's peak-power voltage is the first, plus the second times its node's T."""
        as_power = (
            p._replace(power_w=p.peak_v, per_kelvin=p.voltage_per_kelvin) for p in self.panels
        )
        _, volts, slope_v_k = np.array(list(map(_with_temperature, as_power))).reshape(-1, 3).T
        return volts, slope_v_k

    def _turned_normal(self, k: int, sun: Array) -> Array:
        across = sun - np.outer(sun @ self._axes[k], self._axes[k])
        return self.panels[k].side * across / np.maximum(norm(across), 1e-12)[:, None]

    def _gradient(self, sun: Array) -> Array:
        """The sum of the lit panels' normals, weighted by power; its dot with `sun` is power."""
        lit_w = (self.cosines(sun) > 0) * self._nominal_w
        lit_w[:, self._tracking] = 0.0
        fronts = (k for k in self._tracking if self.panels[k].side > 0)
        turned = sum(self._nominal_w[k] * self._turned_normal(k, sun) for k in fronts)
        return lit_w @ self._normals + turned

    def _power_w(self, sun: Array) -> Array:
        # Rounded, so that equally good directions tie and the first is always chosen.
        return (np.maximum(self.cosines(sun), 0) @ self._nominal_w).round(9)

    def _best_in_shade(self, options: Array) -> Array:
        """Of the directions in each row, the one that gives most, with its losses."""
        power_w = (self.light(options.reshape(-1, 3)) @ self._nominal_w).round(6)
        return options[np.arange(len(options)), power_w.reshape(len(options), -1).argmax(axis=1)]

    def _is_shaded(self, sun: Array) -> Array:
        lost_w = self._shading.lost(sun) @ self._nominal_w if self._shading else np.zeros(len(sun))
        return lost_w > 1e-3 * self._nominal_w.sum()

    @cached_property
    def best_direction(self) -> Array:
        """Where in body axes the Sun gives the most power.

        Power is convex in the Sun's direction, so stepping onto the gradient never loses any.
        Climbing from all round the sphere finds the highest of the few peaks. If a shadow falls
        there, a search of the whole sphere follows, and then one in ever smaller steps.
        """
        cube = np.array(np.meshgrid(*[[0.0, -1.0, 1.0, -0.4, 0.4]] * 3)).reshape(3, -1).T[1:]
        sun = np.vstack([self._normals, cube / norm(cube)[:, None]])
        for _ in range(_CLIMBS):
            last, sun = sun, _redirected(sun, self._gradient(sun))
            if np.array_equal(last, sun):
                break
        best = sun[None, self._power_w(sun).argmax()]
        if self._is_shaded(best).any():
            best = self._best_in_shade(np.vstack([best, sun, _EVERY_10_DEG])[None])
            for step in np.radians([6.0, 4.0, 2.0, 1.0, 0.5]):
                near = best + step * np.vstack([np.zeros(3), cube[np.abs(cube).max(axis=1) == 1]])
                best = self._best_in_shade((near / norm(near)[:, None])[None])
        return best[0]

    @cached_property
    def _best_azimuths(self) -> Array:
        """The best unit (x, y) for the Sun at each of `_ELEVATIONS_RAD` above the XY plane."""
        azimuths = np.radians(np.arange(0.0, 360.0, 30.0))
        level = np.tile(
            np.column_stack([np.cos(azimuths), np.sin(azimuths)]), (len(_ELEVATIONS_RAD), 1)
        )
        height = np.repeat(np.sin(_ELEVATIONS_RAD), len(azimuths))
        for _ in range(_CLIMBS):
            last, level = level, _redirected(level, self._gradient(_raised(level, height))[:, :2])
            if np.array_equal(last, level):
                break
        best = self._power_w(_raised(level, height)).reshape(-1, len(azimuths)).argmax(axis=1)
        level = level.reshape(-1, len(azimuths), 2)[np.arange(len(best)), best]
        if len(rows := np.flatnonzero(self._is_shaded(_raised(level, np.sin(_ELEVATIONS_RAD))))):
            level[rows] = self._best_azimuths_in_shade(level[rows], _ELEVATIONS_RAD[rows])
        return level

    def _best_azimuths_in_shade(self, unshaded: Array, elevations_rad: Array) -> Array:
        def best_of(azimuths_rad: Array, at_rad: Array) -> Array:
            level = np.stack([np.cos(azimuths_rad), np.sin(azimuths_rad)], axis=-1).reshape(-1, 2)
            sun = _raised(level, np.repeat(np.sin(at_rad), azimuths_rad.shape[1]))
            x, y, _ = self._best_in_shade(sun.reshape(len(at_rad), -1, 3)).T
            return np.arctan2(y, x)

        # Whole degrees are on the nodes of the shadow table, and so cost a quarter as much.
        coarse_deg, row = np.unique(
            np.round(np.degrees(elevations_rad) / 5) * 5, return_inverse=True
        )
        around_rad = np.tile(np.radians(np.arange(0.0, 360.0, 10.0)), (len(coarse_deg), 1))
        near_rad = best_of(around_rad, np.radians(coarse_deg))[row, None] + np.radians([0, -4, 4])
        first_rad = np.arctan2(unshaded[:, 1], unshaded[:, 0])
        best_rad = best_of(np.column_stack([first_rad, near_rad]), elevations_rad)
        return np.column_stack([np.cos(best_rad), np.sin(best_rad)])

    def best_azimuth(self, sun_z: Array) -> Array:
        """The best unit (x, y) for the Sun, when only turning about Z is allowed."""
        row = (np.degrees(np.arcsin(sun_z.clip(-1, 1))) + 90).astype(np.intp)
        return self._best_azimuths.take(row, axis=0, mode="clip")

    def best_azimuth_at(self, sun_z: float) -> list[float]:
        """`best_azimuth` for one direction, as floats."""
        row = int(math.degrees(math.asin(min(max(sun_z, -1.0), 1.0))) + 90)
        return self._best_azimuths[min(row, len(_ELEVATIONS_RAD) - 1)].tolist()


def _with_temperature(panel: Panel) -> tuple[float, float, float]:
    """Its power for choosing an attitude, its rating, and its slope."""
    power_w, slope_w_k = panel.power_w, panel.power_w * panel.per_kelvin
    if panel.temperature_k is None:
        return power_w, power_w - slope_w_k * panel.reference_k, slope_w_k
    power_w = max(power_w + slope_w_k * (panel.temperature_k - panel.reference_k), 0.0)
    return power_w, power_w, 0.0


def _redirected(directions: Array, gradient: Array) -> Array:
    length = np.linalg.norm(gradient, axis=1, keepdims=True)
    return np.where(length > 1e-9, gradient / np.maximum(length, 1e-9), directions)


def _raised(level: Array, height: Array) -> Array:
    return np.column_stack([level * np.sqrt(1 - height**2)[:, None], height])


_LATITUDES, _LONGITUDES = np.radians(np.mgrid[-80:90:10, 0:360:10]).reshape(2, -1)
_EVERY_10_DEG = _raised(
    np.column_stack([np.cos(_LONGITUDES), np.sin(_LONGITUDES)]), np.sin(_LATITUDES)
)
