"""The density of the atmosphere.

`nrlmsise00` (Picone et al. 2002) and `msis2.1` (Emmert et al. 2022) are empirical models. They come
from pymsis, which works in single precision and whole seconds.

`exponential` is table 8-4 of Vallado, Fundamentals of Astrodynamics and Applications: a mean
atmosphere that ignores time, place and space weather. In a layer with its base at h0,

    rho = rho0 exp(-(h - h0) / H)
"""

from datetime import datetime

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.geodesy import itrs_to_geodetic
from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.time import timestamps

_MSIS_VERSIONS = {"nrlmsise00": "0", "msis2.1": "2.1"}
MODELS = (*_MSIS_VERSIONS, "exponential")

# Density in kg/m3 by altitude in km. Each layer's scale height follows from its two ends.
_LAYERS = {
    0: 1.225, 25: 3.899e-2, 30: 1.774e-2, 40: 3.972e-3, 50: 1.057e-3, 60: 3.206e-4, 70: 8.770e-5,
    80: 1.905e-5, 90: 3.396e-6, 100: 5.297e-7, 110: 9.661e-8, 120: 2.438e-8, 130: 8.484e-9,
    140: 3.845e-9, 150: 2.070e-9, 180: 5.464e-10, 200: 2.789e-10, 250: 7.248e-11, 300: 2.418e-11,
    350: 9.518e-12, 400: 3.725e-12, 450: 1.585e-12, 500: 6.967e-13, 600: 1.454e-13,
    700: 3.614e-14, 800: 1.170e-14, 900: 5.245e-15, 1000: 3.019e-15,
}  # fmt: skip
_LAYER_BASES_M = 1e3 * np.array(list(_LAYERS))
_LAYER_LOG_DENSITIES = np.log(list(_LAYERS.values()))
_TOP_SCALE_HEIGHT_M = 268e3

# In great storms NRLMSISE-00 returns NaN or negative densities near 110 km, and prints errors.
# So ap is held below a limit that rises between these altitudes to the top of its scale.
_STORM_ALTITUDES_M = (125e3, 150e3)
_STORM_APS = (100.0, 400.0)


def density(
    start: datetime,
    t_s: Array,
    position_itrs_m: Array,
    weather: SpaceWeather,
    model: str = "nrlmsise00",
) -> Array:
    """Density in kg/m3 at Earth-fixed positions (..., 3). `t_s` broadcasts against them."""
    latitude_rad, longitude_rad, altitude_m = itrs_to_geodetic(position_itrs_m)
    if model == "exponential":
        above_top_m = np.maximum(altitude_m - _LAYER_BASES_M[-1], 0.0)
        log_density = np.interp(altitude_m, _LAYER_BASES_M, _LAYER_LOG_DENSITIES)
        return np.exp(log_density - above_top_m / _TOP_SCALE_HEIGHT_M)
    if model not in MODELS:
        raise ValueError(f"the atmosphere must be one of {', '.join(MODELS)}, not {model!r}")
    if not altitude_m.size:
        return np.zeros(altitude_m.shape)

    import pymsis

    t_s = (t_s + np.zeros(altitude_m.shape)).ravel()
    f107, f107_average, aps = weather.indices(start, t_s)  # pymsis would download any left out
    if model == "nrlmsise00" and altitude_m.min() < _STORM_ALTITUDES_M[1]:
        aps = np.minimum(aps, np.interp(altitude_m.reshape(-1, 1), _STORM_ALTITUDES_M, _STORM_APS))
    output = pymsis.calculate(
        timestamps(start, t_s),
        np.degrees(longitude_rad).ravel(),
        np.degrees(latitude_rad).ravel(),
        np.maximum(altitude_m, 0.0).ravel() / 1e3,
        f107,
        f107_average,
        aps,
        version=_MSIS_VERSIONS[model],
        geomagnetic_activity=-1 if weather.has_ap_history else 1,  # 1 reads the daily Ap alone
    )
    return output[:, pymsis.Variable.MASS_DENSITY].astype(float).reshape(altitude_m.shape)
