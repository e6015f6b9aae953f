"""The light, heat and torque that a body meets in one attitude, at a run of times."""

import numpy as np

from dil_sim.astro.constants import SOLAR_FLUX_W_M2, Array
from dil_sim.astro.frames import rotate, rotate_back
from dil_sim.environment.body import Body
from dil_sim.environment.network import ThermalLayout
from dil_sim.environment.samples import Samples
from dil_sim.inputs.schema.thermal import Thermal
from dil_sim.models import torques
from dil_sim.models.radiation import (
    EARTH_INFRARED_W_M2,
    MEAN_ALBEDO,
    mean_view_factor,
    reflected_light,
    two_sided_view_factor,
    view_factor,
)
from dil_sim.models.solar_array import SolarArray
from dil_sim.models.thermal import absorbed_heat_w


def _infrared_w_m2(thermal: Thermal) -> float:
    return EARTH_INFRARED_W_M2 if thermal.earth_infrared is None else thermal.earth_infrared


class Exposure:
    """A body among its surroundings. With no `pose`, all attitudes are equally likely.

    With no `albedo`, light from the Earth makes no power, and heats as the mean albedo does.
    """

    def __init__(self, samples: Samples, pose: Array | None, albedo: float | None) -> None:
        self._samples, self._pose, self._albedo = samples, pose, albedo
        self._lit = np.count_nonzero(samples.sunlight)
        if pose is not None:
            self._sun, self._nadir = rotate(pose, samples.sun), rotate(pose, samples.nadir)

    def light(self, array: SolarArray) -> Array:
        """The light on each panel (columns), in solar constants."""
        light = self._sunlight(array)
        if self._albedo and self._lit:
            light += self._earth_view(array) * self._reflected()[:, None]
        return light

    def _sunlight(self, array: SolarArray) -> Array:
        sunlight = self._samples.sunlight[:, None]
        if self._pose is None:
            return array.tumbling_light * sunlight
        if self._lit == len(sunlight) or (self._lit and not array.has_shadows):
            return array.light(self._sun) * sunlight
        light = np.zeros((len(sunlight), len(array.panels)))
        if self._lit:  # shadows are costly, and there are none at night
            lit = self._samples.sunlight.nonzero()[0]
            light[lit] = array.light(self._sun[lit]) * sunlight[lit]
        return light

    def _earth_view(self, array: SolarArray) -> Array:
        """Each panel's view factor to the Earth. The body hides as much of it as of the sky."""
        radius_m = self._samples.radius_m
        if self._pose is None:
            return np.outer(mean_view_factor(radius_m), array.open_sky)
        return view_factor(array.cosines(self._sun, self._nadir), radius_m) * array.open_sky

    def _reflected(self, own_albedo: float | None = None) -> Array:
        samples = self._samples
        albedo = next(each for each in (own_albedo, self._albedo, MEAN_ALBEDO) if each is not None)
        return reflected_light(albedo, samples.sun_strength, samples.cos_sun_zenith)

    def network_heat_w(self, layout: ThermalLayout, thermal: Thermal) -> Array:
        """The heat that each node (columns) takes in."""
        seen = self._earth_view(layout.surfaces)
        light = self._sunlight(layout.surfaces) + seen * self._reflected(thermal.albedo)[:, None]
        light_w = SOLAR_FLUX_W_M2 * light @ layout.absorbing_m2
        return light_w + _infrared_w_m2(thermal) * seen @ layout.emitting_m2

    def heat_w(self, body: Body, thermal: Thermal) -> Array:
        """The heat that the box takes in."""
        areas_m2, radius_m = body.face_area_m2, self._samples.radius_m
        if self._pose is None:
            sunward_m2 = areas_m2.sum() / 2
            earthward_m2 = 2 * areas_m2.sum() * mean_view_factor(radius_m)
        else:
            sunward_m2 = np.abs(self._sun) @ areas_m2
            earthward_m2 = two_sided_view_factor(self._nadir, radius_m) @ areas_m2
        direct_m2 = self._samples.sunlight * sunward_m2
        surface = thermal.absorptivity or 0.0, thermal.emissivity or 0.0
        reflected = self._reflected(thermal.albedo)
        return absorbed_heat_w(
            direct_m2, reflected, earthward_m2, *surface, _infrared_w_m2(thermal)
        )

    def torque_nm(self, body: Body) -> Array:
        """The sum in GCRS of the disturbance torques that this design can feel."""
        samples, pose, design = self._samples, self._pose, body.spacecraft
        assert pose is not None
        total_nm = np.zeros(self._nadir.shape)
        if len(set(body.inertia_kg_m2.tolist())) > 1:
            total_nm += torques.gravity_gradient_nm(
                self._nadir, samples.radius_m, body.inertia_kg_m2
            )
        if any(design.center_of_pressure) or body.shape:
            ahead, speed_m_s = samples.airflow
            coefficient = design.drag.coefficient
            drag_pa = torques.drag_pressure_pa(samples.density_kg_m3, speed_m_s, coefficient)
            radiation_pa = torques.radiation_pressure_pa(samples.sunlight, design.reflectivity)
            sources = np.concatenate([rotate(pose, ahead), self._sun])
            seen_m2, lever_m = body.pressure_area(sources)
            force_n = np.concatenate([drag_pa, radiation_pa]) * seen_m2
            both_nm = torques.pressure_torque_nm(lever_m, sources, force_n)
            total_nm += both_nm[: len(pose)] + both_nm[len(pose) :]
        if any(design.residual_dipole):
            field_t = rotate(pose, samples.field_t)
            total_nm += torques.magnetic_torque_nm(np.array(design.residual_dipole), field_t)
        return rotate_back(pose, total_nm)
