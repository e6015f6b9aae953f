"""Solar power, torque and heat against time, for each pointing law in use.

A profile is computed ahead for a block of days, on a regular grid with extra knots through each
penumbra. Continuous states treat it as constant at its mean between two knots, which makes their
forecasts piecewise linear and their crossings exact.
"""

from bisect import bisect_right
from collections.abc import Callable
from functools import cached_property

import numpy as np

from dil_sim.astro.constants import DAY_S, SOLAR_FLUX_W_M2, Array
from dil_sim.astro.frames import rotate, rotate_back
from dil_sim.astro.time import merged_times
from dil_sim.astro.vectors import dot, norm
from dil_sim.declarations.pointing import PointingLaw
from dil_sim.environment.body import Body
from dil_sim.environment.ephemeris import time_grid
from dil_sim.environment.geometry import Geometry, Memo
from dil_sim.environment.network import ThermalLayout
from dil_sim.environment.pointing import Slew, attitude, attitudes
from dil_sim.environment.samples import Samples
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.thermal import Thermal
from dil_sim.models import torques
from dil_sim.models.radiation import (
    EARTH_INFRARED_W_M2,
    MEAN_ALBEDO,
    mean_view_factor,
    reflected_light,
    view_factor,
)
from dil_sim.models.solar_array import SolarArray
from dil_sim.models.thermal import absorbed_heat_w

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
        self._knots = self.t_s.tolist()
        self.end_s: float = self._knots[-1]
        poses = attitudes(law, samples, body, array, STEP_S)

        def mean(find: Callable[..., Array], *others: object) -> Array:
            first, *rest = (find(samples, pose, *others) for pose in poses)
            return sum(rest, first) / len(poses) if rest else first

        light = mean(_sunlight, array)
        if albedo:
            light += mean(_earth_view, array) * _reflected(samples, albedo)[:, None]
        self.solar_w = light @ array.rating_w
        self.solar_mean_w = cell_means(self.solar_w)
        self.solar_slope_w_k = light @ array.slope_w_k if array.slope_w_k.any() else None
        # A magnet that holds the attitude passes the disturbances on to the Earth's field.
        is_free = poses[0] is None or (isinstance(law, PointingLaw) and body.magnet_holds(law))
        torque_nm = np.zeros(3) if is_free else mean(disturbance_torque_nm, body)
        self.torque_mean_nm = cell_means(torque_nm) if np.abs(torque_nm).max() > 1e-18 else None
        thermal = body.spacecraft.thermal
        if layout:
            heat_w = mean(_network_heat_w, layout, albedo)
        elif thermal:
            heat_w = mean(_heat_w, body, thermal, albedo)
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


def _sunlight(samples: Samples, pose: Array | None, array: SolarArray) -> Array:
    """The direct light on each panel (columns), in solar constants."""
    lit = array.tumbling_light if pose is None else array.light(rotate(pose, samples.sun))
    return lit * samples.sunlight[:, None]


def _earth_view(samples: Samples, pose: Array | None, array: SolarArray) -> Array:
    """Each panel's view factor to the Earth. The spacecraft hides as much of it as of the sky."""
    if pose is None:
        return np.outer(mean_view_factor(samples.radius_m), array.open_sky)
    cosines = array.cosines(rotate(pose, samples.sun), rotate(pose, samples.nadir))
    return view_factor(cosines, samples.radius_m) * array.open_sky


def _network_heat_w(
    samples: Samples, pose: Array | None, layout: ThermalLayout, albedo: float | None
) -> Array:
    """The heat that each node (columns) takes in."""
    direct, seen = (find(samples, pose, layout.surfaces) for find in (_sunlight, _earth_view))
    light = direct + seen * _reflected(samples, MEAN_ALBEDO if albedo is None else albedo)[:, None]
    light_w = SOLAR_FLUX_W_M2 * light @ layout.absorbing_m2
    return light_w + EARTH_INFRARED_W_M2 * seen @ layout.emitting_m2


def _reflected(samples: Samples, albedo: float) -> Array:
    return reflected_light(albedo, samples.sun_strength, -dot(samples.nadir, samples.sun))


def _heat_w(
    samples: Samples, pose: Array | None, body: Body, thermal: Thermal, albedo: float | None
) -> Array:
    """The heat that the box takes in."""
    areas, radius_m = body.face_area_m2, samples.radius_m
    if pose is None:
        sunward_m2, earthward_m2 = areas.sum() / 2, 2 * areas.sum() * mean_view_factor(radius_m)
    else:
        sunward_m2, down = np.abs(rotate(pose, samples.sun)) @ areas, rotate(pose, samples.nadir)
        earthward_m2 = (view_factor(down, radius_m) + view_factor(-down, radius_m)) @ areas
    reflected = _reflected(samples, MEAN_ALBEDO if albedo is None else albedo)
    surface = thermal.absorptivity or 0.0, thermal.emissivity or 0.0
    return absorbed_heat_w(samples.sunlight * sunward_m2, reflected, earthward_m2, *surface)


def disturbance_torque_nm(samples: Samples, pose: Array, body: Body) -> Array:
    """The sum in GCRS of the torques that this design can feel."""
    design, total_nm = body.spacecraft, np.zeros_like(samples.nadir)
    if np.ptp(body.inertia_kg_m2):
        down = rotate(pose, samples.nadir)
        in_body_nm = torques.gravity_gradient_nm(down, samples.radius_m, body.inertia_kg_m2)
        total_nm += rotate_back(pose, in_body_nm)
    if any(design.center_of_pressure) or body.shape:
        speed = norm(samples.airspeed_m_s)
        ahead = samples.airspeed_m_s / np.maximum(speed, 1e-9)[:, None]
        drag_pa = torques.drag_pressure_pa(samples.density_kg_m3, speed, design.drag.coefficient)
        radiation_pa = torques.radiation_pressure_pa(samples.sunlight, design.reflectivity)
        for source, pressure_pa in ((ahead, drag_pa), (samples.sun, radiation_pa)):
            seen_m2, lever_m = body.pressure_area(rotate(pose, source))
            lever_m = rotate_back(pose, lever_m) if body.shape else lever_m @ pose
            force_n = pressure_pa * seen_m2
            total_nm += torques.pressure_torque_nm(lever_m, source, force_n)
    if any(design.residual_dipole):
        dipole = np.array(design.residual_dipole) @ pose
        total_nm += torques.magnetic_torque_nm(dipole, samples.field_t)
    return total_nm


class Profiles:
    """Makes and keeps the profiles of one satellite."""

    def __init__(self, mission: Mission, geometry: Geometry, body: Body) -> None:
        self._mission, self._geometry, self._body = mission, geometry, body
        self._kept, self._layouts = Memo(6), dict[frozenset[str], ThermalLayout]()

    def at(self, now_s: float, law: PointingLaw | Slew, array: SolarArray) -> Profile:
        """The profile that covers `now_s`."""
        end_s = self._geometry.ephemeris.end_s
        if isinstance(law, Slew):
            span = (law.start_s, min(law.end_s, end_s))
            return self._profile(self._samples(*span, _AGILE_STEP_S), law, array)
        block_s = BLOCK_S if law.aim_itrs_m is None else _AGILE_BLOCK_S
        first_s = now_s // block_s * block_s
        span = (first_s, min(first_s + block_s, end_s))
        if law.aim_itrs_m is not None:
            return self._profile(self._samples(*span, _AGILE_STEP_S), law, array)
        key = (span, self._mission.weather, self._mission.spec.forces.atmosphere)
        samples = self._geometry.samples.get(key, lambda: self._samples(*span, STEP_S))
        return self._kept.get((span, law, array), lambda: self._profile(samples, law, array))

    def attitude(self, t_s: float, law: PointingLaw | Slew, array: SolarArray) -> Array | None:
        at_s = np.array([min(t_s, self._geometry.ephemeris.end_s)])
        pose = attitude(law, self.sampled(at_s), self._body, array)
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
        layout = self.layout(array) if self._body.spacecraft.has_network else None
        return Profile(samples, law, self._body, array, self._mission.spec.albedo, layout)

    def _samples(self, start_s: float, end_s: float, step_s: float) -> Samples:
        extra_s = self._geometry.penumbra_s
        inside = slice(*extra_s.searchsorted([start_s, end_s]))
        return self.sampled(merged_times(time_grid(start_s, end_s, step_s), extra_s[inside]))

    def sampled(self, t_s: Array) -> Samples:
        atmosphere = self._mission.spec.forces.atmosphere
        return Samples(self._geometry.ephemeris, t_s, self._mission.weather, atmosphere)
