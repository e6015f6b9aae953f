"""The satellite's surroundings at a run of times, in GCRS, each found when first needed."""

from functools import cached_property

import numpy as np

from dil_sim.astro.atmosphere import density
from dil_sim.astro.bodies import sun_position
from dil_sim.astro.constants import AU_M, Array
from dil_sim.astro.frames import corotation_m_s, gcrs_to_itrs, rotate, rotate_back
from dil_sim.astro.magnetic import magnetic_field
from dil_sim.astro.shadow import sunlit_fraction
from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.vectors import dot, norm
from dil_sim.environment.ephemeris import Ephemeris, time_grid

_DENSITY_STEP_S = 180.0  # MSIS is the costliest model here, and smooth along an orbit
_DENSITY_SAG_M = 300.0  # 1 % of the scale height at a low perigee
_FIELD_STEP_S = 60.0


class Samples:
    """Position, Sun, atmosphere and magnetic field at the sorted times `t_s`."""

    def __init__(
        self, ephemeris: Ephemeris, t_s: Array, weather: SpaceWeather, atmosphere: str
    ) -> None:
        self._start, self.t_s = ephemeris.start, t_s
        self._ephemeris, self._weather, self._atmosphere = ephemeris, weather, atmosphere
        self._wider: Samples | None = None

    def resampled(self, t_s: Array) -> "Samples":
        """Samples at other times. Within this span they share its density and magnetic field."""
        samples = Samples(self._ephemeris, t_s, self._weather, self._atmosphere)
        if self.t_s[0] <= t_s[0] and t_s[-1] <= self.t_s[-1]:
            samples._wider = self
        return samples

    def release(self) -> None:
        """Free what is quick to find again: all but the coarse density and magnetic field."""
        for name, member in vars(Samples).items():
            if isinstance(member, cached_property) and not name.startswith("_coarse"):
                vars(self).pop(name, None)

    @cached_property
    def _state(self) -> tuple[Array, Array]:
        return self._ephemeris.state(self.t_s)

    @property
    def position_m(self) -> Array:
        return self._state[0]

    @property
    def velocity_m_s(self) -> Array:
        return self._state[1]

    @cached_property
    def radius_m(self) -> Array:
        return norm(self.position_m)

    @cached_property
    def nadir(self) -> Array:
        return self.position_m / -self.radius_m[:, None]

    @cached_property
    def _sun_m(self) -> Array:
        return sun_position(self._start, self.t_s)

    @cached_property
    def _to_sun(self) -> tuple[Array, Array]:
        to_sun_m = self._sun_m - self.position_m
        range_m = norm(to_sun_m)
        return to_sun_m / range_m[:, None], np.square(AU_M / range_m)

    @property
    def sun(self) -> Array:
        return self._to_sun[0]

    @property
    def sun_strength(self) -> Array:
        return self._to_sun[1]

    @cached_property
    def cos_sun_zenith(self) -> Array:
        """At the point below."""
        return -dot(self.nadir, self.sun)

    @cached_property
    def sunlight(self) -> Array:
        """Direct sunlight as a fraction of that at 1 AU."""
        if not np.count_nonzero(self.cos_sun_zenith < 0):  # over the day side throughout
            return self.sun_strength
        return self.sun_strength * sunlit_fraction(self.position_m, self._sun_m)

    @cached_property
    def airflow(self) -> tuple[Array, Array]:
        """The direction and the speed of flight through an atmosphere that turns with the Earth."""
        airspeed_m_s = self.velocity_m_s - corotation_m_s(self.position_m)
        speed_m_s = norm(airspeed_m_s)
        return airspeed_m_s / np.maximum(speed_m_s, 1e-9)[:, None], speed_m_s

    @cached_property
    def density_kg_m3(self) -> Array:
        return np.exp(np.interp(self.t_s, *(self._wider or self)._coarse_log_density))

    @cached_property
    def _coarse_log_density(self) -> tuple[Array, Array]:
        """The step h keeps the altitude's error between samples, h^2 / 8 d2r/dt2, small."""
        bend_m_s2 = max(self._ephemeris.max_radial_acceleration_m_s2, 1e-9)
        t_s = self._coarse(min(_DENSITY_STEP_S, (8 * _DENSITY_SAG_M / bend_m_s2) ** 0.5))
        position_m = self._ephemeris.itrs_position(t_s)
        found = density(self._start, t_s, position_m, self._weather, self._atmosphere)
        return t_s, np.log(np.maximum(found, 1e-30))

    @cached_property
    def field_t(self) -> Array:
        t_s, components_t = (self._wider or self)._coarse_field_t
        return np.array([np.interp(self.t_s, t_s, each) for each in components_t]).T

    @cached_property
    def _coarse_field_t(self) -> tuple[Array, Array]:
        t_s = self._coarse(_FIELD_STEP_S)
        turn = gcrs_to_itrs(self._start, t_s)
        fixed = magnetic_field(self._start, t_s, rotate(turn, self._ephemeris.position(t_s)))
        return t_s, rotate_back(turn, fixed).T.copy()

    def toward(self, point_itrs_m: Array) -> Array:
        """The vector from the satellite to a point that turns with the Earth."""
        return rotate_back(self._to_itrs, point_itrs_m) - self.position_m

    @cached_property
    def _to_itrs(self) -> Array:
        return gcrs_to_itrs(self._start, self.t_s)

    def _coarse(self, step_s: float) -> Array:
        return time_grid(self.t_s[0], self.t_s[-1], step_s)
