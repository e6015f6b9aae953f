"""The small forces at an arc's nodes, smoothed so that close satellites differ only physically.

Two things would otherwise cost centimetres: the rounding noise of single-precision MSIS, and
shadow edges that fall between nodes. Arrays are shaped (nodes, bodies, ...).
"""

from collections.abc import Callable
from datetime import datetime
from typing import Any

import numpy as np
from numpy.polynomial import legendre, polynomial

from dil_sim.astro import picard
from dil_sim.astro.atmosphere import density
from dil_sim.astro.bodies import sun_position
from dil_sim.astro.constants import Array
from dil_sim.astro.forces import Forces, drag, solar_pressure, third_bodies
from dil_sim.astro.frames import gcrs_to_itrs, rotate, rsw_axes
from dil_sim.astro.shadow import shadow_angles, visible_fraction
from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.vectors import dot, largest, norm, unit

Fit = Callable[[Array], Array]

_REACH_M = 5e3  # the spacing of density samples, and how far neighbours share them
_REFIT_M = 100.0

# The scale height changes slowly along an arc, so every third node gives it well enough.
_SLOPE_NODES = np.arange(1, picard.NODE_COUNT, 3)
_ALL_THEN_SLOPE_NODES = np.append(np.arange(picard.NODE_COUNT), _SLOPE_NODES)
_FROM_SLOPE_NODES = np.transpose(
    [np.interp(picard.NODES, picard.NODES[_SLOPE_NODES], row) for row in np.eye(len(_SLOPE_NODES))]
)

# An arc is cut into panels. The shadow is sampled at five points of each, and interpolated finely
# over those in penumbra.
_PANEL_COUNT = 32
_FINE_COUNT = 1024
_POINTS, _POINT_WEIGHTS = legendre.leggauss(5)
_PANEL_TAU = ((2 * np.arange(_PANEL_COUNT)[:, None] + 1 + _POINTS) / _PANEL_COUNT - 1).ravel()
_TO_PANELS = picard.interpolation_matrix(_PANEL_TAU)
_FROM_PANELS = (_TO_PANELS / picard.WEIGHTS).T / _PANEL_COUNT
_TO_PROBES, _TO_FINE = (
    polynomial.polyvander(tau, 4) @ np.linalg.inv(polynomial.polyvander(_POINTS, 4))
    for tau in (np.linspace(-1, 1, 9), (2 * np.arange(_FINE_COUNT) + 1) / _FINE_COUNT - 1)
)


class ArcForces:
    """The perturbations over one arc: every force but the Earth's gravity.

    `t_s` has one column, or one for each body if they are on different days.
    """

    def __init__(
        self,
        start: datetime,
        t_s: Array,
        forces: Forces,
        weather: SpaceWeather,
        drag_m2_kg: Array,
        solar_m2_kg: Array,
    ) -> None:
        self._start, self._t_s, self._forces, self._weather = start, t_s, forces, weather
        self._drag_m2_kg, self._solar_m2_kg = drag_m2_kg, solar_m2_kg
        self._has_drag = forces.drag and bool(drag_m2_kg.any())
        self._has_solar_pressure = forces.solar_pressure and bool(solar_m2_kg.any())
        self._fitted_at_m: Array | None = None
        self.active = self._has_drag or self._has_solar_pressure or forces.sun or forces.moon
        if self._has_drag:
            self._to_itrs = gcrs_to_itrs(start, t_s)

    def __call__(self, position_m: Array, velocity_m_s: Array) -> tuple[Array, Array]:
        """The sum of the forces that the arc must resolve, and solar radiation pressure.

        The second is already projected on the nodes, so it needs no resolving.
        """
        smooth, radiation = np.zeros((2, *position_m.shape))
        for pull in third_bodies(self._start, self._t_s, position_m, self._forces).values():
            smooth += pull
        if self._has_drag:
            density_kg_m3 = self._density(position_m, velocity_m_s)
            spin_axis = self._to_itrs[..., 2, :]
            smooth += drag(position_m, velocity_m_s, spin_axis, density_kg_m3, self._drag_m2_kg)
        if self._has_solar_pressure:
            sun_m = sun_position(self._start, self._t_s)
            sunlit_m2_kg = self._solar_m2_kg * sunlit_weights(position_m, sun_m)
            radiation = solar_pressure(position_m, sun_m, sunlit_m2_kg)
        return smooth, radiation

    def _density(self, position_m: Array, velocity_m_s: Array) -> Array:
        if self._forces.atmosphere == "exponential":  # already in double precision
            return self._sample(position_m)
        if self._fitted_at_m is None or largest(position_m - self._fitted_at_m) > _REFIT_M:
            x_m = np.sort(position_m[0, :, 0])
            all_alone = self._t_s.shape[1] > 1 or (x_m[1:] - x_m[:-1] > _REACH_M).all()
            self._log_density = (
                self._fit_alone(position_m)
                if all_alone
                else self._fit_groups(position_m, velocity_m_s)
            )
            self._fitted_at_m = position_m
        return np.exp(self._log_density(position_m))

    def _sample(self, position_m: Array, nodes: Any = ...) -> Array:
        position_itrs_m, model = rotate(self._to_itrs[nodes], position_m), self._forces.atmosphere
        return density(self._start, self._t_s[nodes], position_itrs_m, self._weather, model)

    def _fit_alone(self, centre_m: Array) -> Fit:
        """Log density with only its slope upward, to follow the iteration's last metres."""
        up = unit(centre_m)
        at_m = np.concatenate([centre_m, (centre_m + _REACH_M * up)[_SLOPE_NODES]])
        logs = np.log(np.maximum(self._sample(at_m, _ALL_THEN_SLOPE_NODES), 1e-300))
        here, above = logs[: picard.NODE_COUNT], logs[picard.NODE_COUNT :]
        slope = _FROM_SLOPE_NODES @ (above - here[_SLOPE_NODES]) / _REACH_M
        return lambda position_m: here + slope * dot(position_m - centre_m, up)

    def _fit_groups(self, position_m: Array, velocity_m_s: Array) -> Fit:
        """Log density about each group's leader: a parabola along each of R, S and W.

        A group of one needs only the slope upward.
        """
        leaders, group = _neighbours(position_m)
        shared = np.bincount(group) > 1
        centre_m = position_m[:, leaders]
        axes = rsw_axes(centre_m, velocity_m_s[:, leaders])
        steps_m = _REACH_M * np.moveaxis(axes, 2, 0)
        stencil_m = np.concatenate([centre_m[None], centre_m + steps_m, centre_m - steps_m])
        wanted = (np.arange(7) < 2)[:, None] | shared
        logs = np.zeros((picard.NODE_COUNT, *wanted.shape))
        samples = self._sample(stencil_m.swapaxes(0, 1)[:, wanted])
        logs[:, wanted] = np.log(np.maximum(samples, 1e-300))

        rises = ((logs - logs[:, :1]) * wanted).swapaxes(1, 2)
        ahead = rises[..., 1:4]
        behind = np.where(shared[:, None], rises[..., 4:], -ahead)
        slope, bend = (ahead - behind)[:, group] / 2, (ahead + behind)[:, group] / 2
        here, axes, centre_m = logs[:, 0, group], axes[:, group], centre_m[:, group]

        def log_density(at_m: Array) -> Array:
            offset = rotate(axes, at_m - centre_m) / _REACH_M
            return here + dot(offset, slope + bend * offset)

        return log_density


def _neighbours(position_m: Array) -> tuple[list[int], np.ndarray]:
    """Groups that stay close all through the arc: each one's leader, and each body's group."""
    probes_m = position_m[[0, picard.NODE_COUNT // 2, -1]]
    leaders: list[int] = []
    group = np.zeros(position_m.shape[1], np.intp)
    left = np.arange(len(group))
    while left.size:
        distance_m = norm(probes_m[:, left] - probes_m[:, left[:1]]).max(axis=0)
        # Cut at the widest gap, so that two satellites metres apart are not separated.
        fringe_m = distance_m[(distance_m > _REACH_M / 2) & (distance_m < _REACH_M)]
        cuts_m = np.sort([_REACH_M / 2, *fringe_m, _REACH_M])
        near = distance_m <= cuts_m[np.diff(cuts_m).argmax()]
        group[left[near]] = len(leaders)
        leaders.append(int(left[0]))
        left = left[~near]
    return leaders, group


def sunlit_weights(position_m: Array, sun_m: Array) -> Array:
    """The sunlit fraction, projected on the polynomials that the nodes can hold.

    The values may stray outside 0 to 1, but give every impulse and its moments rightly, wherever
    each body's shadow edges fall.
    """
    clearance_rad, sun_radius_rad = shadow_angles(
        picard.along_nodes(_TO_PANELS, position_m), picard.along_nodes(_TO_PANELS, sun_m)
    )
    height = (clearance_rad / sun_radius_rad).T.reshape(-1, len(_POINTS))  # a row for each panel
    probes = height @ _TO_PROBES.T
    lit = probes.min(axis=1) >= 1
    partly = ~lit & (probes.max(axis=1) > -1)
    moments = lit[:, None] * _POINT_WEIGHTS
    fraction = visible_fraction(height[partly] @ _TO_FINE.T, np.ones(1))
    moments[partly] = fraction @ _TO_FINE * (2 / _FINE_COUNT)
    return _FROM_PANELS @ moments.reshape(-1, len(_PANEL_TAU)).T
