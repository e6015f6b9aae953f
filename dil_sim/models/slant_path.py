"""What the atmosphere takes from a radio signal between a station and a satellite.

From 2 to 40 GHz this is ITU-R P.618-13: gas, cloud, rain and scintillation, exceeded for a given
fraction of an average year. Below 2 GHz it is the table of Jan King's AMSAT link model.

Limits: a site's climate is the median of its latitude, and not read from ITU-R's maps. The methods
hold from 5 deg of elevation and for outages of 0.001 to 5 %; scintillation is not increased below
5 deg. There is no ionospheric scintillation.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from dil_sim.astro.constants import Array

Values = Array | float
_ITU_FROM_HZ = 2e9
M_S_PER_MM_H = 1e-3 / 3600
_RADIUS_KM = 8500.0  # the Earth's, with refraction
_LOWEST_RAD = math.radians(5)
_RAIN_TEMPERATURE_K = 275.0
# The nodes take in the models' corners, the rain's step at 25 deg, and its cusps at both ends.
_CUSP_DEG = np.linspace(0, 1, 400) ** 2
_MIDDLE_DEG = np.r_[1.01:24.995:0.01, 25 - 1e-9, 25 + 1e-9, 25.1:73.99:0.1]
_TABLE_RAD = np.radians(np.r_[_CUSP_DEG, _MIDDLE_DEG, 90 - 16 * _CUSP_DEG[::-1]])

# fmt: off
# The medians along each northern parallel of the maps of ITU-R P.837, P.839, P.836, P.840 and
# P.453, read with itur 0.4.0: latitude, then the fields of `Climate`, in mm/h and km.
_CLIMATES = np.array([
    (0, 87, 5.0, 64, 3.2, 125),
    (10, 96, 5.0, 64, 3.5, 126),
    (20, 58, 4.9, 56, 1.9, 109),
    (30, 47, 4.1, 51, 1.7, 80),
    (40, 36, 3.2, 46, 1.7, 56),
    (50, 26, 3.0, 39, 1.6, 35),
    (60, 19, 2.5, 31, 1.2, 26),
    (70, 10, 2.4, 26, 1.0, 14),
    (80, 7, 2.2, 20, 0.9, 10),
])
# P.676-12 at the zenith from sea level, worked out with itur 0.4.0: GHz, dB of oxygen, dB of
# 40 kg/m2 of water vapour, and the power of the vapour's mass with which that grows.
_GASES = np.array([
    (1, 0.0297, 0.000278, 1.17),
    (2, 0.0335, 0.00112, 1.17),
    (4, 0.0355, 0.00453, 1.17),
    (8, 0.0381, 0.0194, 1.16),
    (12, 0.0421, 0.0512, 1.15),
    (15, 0.0464, 0.103, 1.13),
    (18, 0.0523, 0.251, 1.09),
    (20, 0.0572, 0.55, 1.03),
    (21, 0.0601, 0.82, 0.98),
    (22.2, 0.0638, 1.1, 0.95),
    (23.5, 0.0684, 1.02, 0.98),
    (25, 0.0745, 0.726, 1.05),
    (27, 0.0842, 0.498, 1.10),
    (30, 0.1030, 0.386, 1.13),
    (35, 0.1528, 0.377, 1.16),
    (40, 0.2502, 0.433, 1.17),
])
# P.838-3, Tables 1 to 4: a, b and c of each Gaussian in log10(f), and a line's slope and constant.
_LOG_K = (
    ((-5.33980, -0.35351, -0.23789, -0.94158), (-0.10008, 1.26970, 0.86036, 0.64552),
     (1.13098, 0.45400, 0.15354, 0.16817), -0.18961, 0.71147),
    ((-3.80595, -3.44965, -0.39902, 0.50167), (0.56934, -0.22911, 0.73042, 1.07319),
     (0.81061, 0.51059, 0.11899, 0.27195), -0.16398, 0.63297),
)
_ALPHA = (
    ((-0.14318, 0.29591, 0.32177, -5.37610, 16.1721),
     (1.82442, 0.77564, 0.63773, -0.96230, -3.29980),
     (-0.55187, 0.19822, 0.13164, 1.47828, 3.43990), 0.67849, -1.95537),
    ((-0.07771, 0.56727, -0.20238, -48.2991, 48.5833),
     (2.33840, 0.95545, 1.14520, 0.791669, 0.791459),
     (-0.76284, 0.54039, 0.26809, 0.116226, 0.116479), -0.053739, 0.83433),
)
# fmt: on
_AMSAT_DEG, _AMSAT_DB = (0, 2.5, 5, 10, 30, 45, 90), (10.2, 4.6, 2.1, 1.1, 0.4, 0.3, 0.0)
# The last two are those of OreSat's AMSAT budget. That at VHF is assumed.
_IONOSPHERE_HZ, _IONOSPHERE_DB = (146e6, 436.5e6, 1265e6), (0.7, 0.4, 0.2)


class Climate(NamedTuple):
    """A site's weather. Rain is that exceeded 0.01 % of the year; vapour and cloud, 1 %."""

    rain_rate_m_s: float
    rain_height_m: float
    vapour_kg_m2: float
    cloud_kg_m2: float
    wet_refractivity: float


class Site(NamedTuple):
    """A station, as the atmosphere's losses take it. `outage` is 1 - availability."""

    latitude_rad: float
    altitude_m: float
    climate: Climate
    outage: float
    dish_m: float = 0.0


class Attenuation(NamedTuple):
    """Losses in dB that add up to the whole. `weather_db` is rain, cloud and scintillation.

    `absorbed_db` is no further loss: it is the part of the weather's that also emits noise.
    """

    gas_db: Any = 0.0
    ionosphere_db: Any = 0.0
    weather_db: Any = 0.0
    absorbed_db: Any = 0.0


def zonal_climate(latitude_rad: float) -> Climate:
    """The median climate of a latitude. The south is given that of the north."""
    at_deg, (latitudes_deg, *columns) = abs(math.degrees(latitude_rad)), _CLIMATES.T
    rain_mm_h, height_km, *rest = (float(np.interp(at_deg, latitudes_deg, c)) for c in columns)
    return Climate(rain_mm_h * M_S_PER_MM_H, height_km * 1e3, *rest)


def attenuation(frequency_hz: float, elevation_rad: Values, site: Site) -> Attenuation:
    """A = gas + sqrt((rain + cloud)^2 + scintillation^2) (P.618-13, section 2.5)."""
    elevation_rad, climate = np.maximum(elevation_rad, 0.0), site.climate
    if frequency_hz < _ITU_FROM_HZ:
        ionosphere_db = np.interp(np.log(frequency_hz), np.log(_IONOSPHERE_HZ), _IONOSPHERE_DB)
        return Attenuation(
            np.interp(np.degrees(elevation_rad), _AMSAT_DEG, _AMSAT_DB), ionosphere_db
        )
    absorbed_db = rain_db(frequency_hz, elevation_rad, site)
    absorbed_db += cloud_db(frequency_hz, elevation_rad, climate.cloud_kg_m2)
    weather_db = np.hypot(absorbed_db, scintillation_db(frequency_hz, elevation_rad, site))
    clear_db = gas_db(frequency_hz, elevation_rad, climate.vapour_kg_m2, site.altitude_m)
    return Attenuation(clear_db, 0.0, weather_db, absorbed_db)


class AttenuationTable:
    """`attenuation` against elevation, linear between nodes. It is within 0.03 % in decibels."""

    def __init__(self, frequency_hz: float, site: Site) -> None:
        self._lines = attenuation(frequency_hz, _TABLE_RAD, site)

    def __call__(self, elevation_rad: Values) -> Attenuation:
        return Attenuation._make(
            np.interp(elevation_rad, _TABLE_RAD, line) if np.ndim(line) else line
            for line in self._lines
        )


attenuation_table = lru_cache(maxsize=256)(AttenuationTable)


def _air_mass(elevation_rad: Values, height_km: float) -> Any:
    """The path through a layer over its height: 1 / sin(e), but finite at the horizon."""
    sine = np.sin(elevation_rad)
    return 2 / (np.sqrt(sine**2 + 2 * height_km / _RADIUS_KM) + sine)


def gas_db(
    frequency_hz: float, elevation_rad: Values, vapour_kg_m2: float, altitude_m: float
) -> Any:
    """Oxygen and water vapour: A = (A_o + A_w) / sin(e) (P.676-12, Annex 2).

    A_o goes with the square of the pressure. From 20 GHz, A_w has the factor 1 + a h^b.
    """
    return _zenith_gas_db(frequency_hz, vapour_kg_m2, altitude_m) * _air_mass(elevation_rad, 4.0)


@lru_cache(maxsize=256)
def _zenith_gas_db(frequency_hz: float, vapour_kg_m2: float, altitude_m: float) -> float:
    f, height_km = frequency_hz / 1e9, min(max(altitude_m / 1e3, 0.0), 4.0)
    oxygen_db, water_db, power = (
        math.exp(np.interp(math.log(f), np.log(_GASES[:, 0]), np.log(c))) for c in _GASES.T[1:]
    )
    water_db *= (vapour_kg_m2 / 40) ** power
    if f >= 20:
        a = 0.2048 * math.exp(-(((f - 22.43) / 3.097) ** 2)) - 0.1113
        water_db *= 1 + a * height_km ** (8.741e4 * math.exp(-0.587 * f) + 312.2 * f**-2.38 + 0.723)
    return oxygen_db * math.exp(-2 * height_km / 8.4) + water_db


def cloud_db(frequency_hz: float, elevation_rad: Values, liquid_kg_m2: float) -> Any:
    """A = L K / sin(e), with K from the double-Debye permittivity of water at 0 degC (P.840)."""
    f = frequency_hz / 1e9
    permittivity = 81.92 / (1 - 1j * f / 8.90) + 2.37 / (1 - 1j * f / 354.3) + 3.52
    k = 0.819 * f * permittivity.imag / abs(permittivity + 2) ** 2
    return liquid_kg_m2 * k * _air_mass(elevation_rad, 4.0)


def rain_db_km(
    frequency_hz: float, elevation_rad: Values, rain_rate_m_s: float, tilt_rad: float = math.pi / 4
) -> Any:
    """The specific attenuation, k R^alpha (P.838-3). A tilt of 45 deg is circular polarisation."""
    log_k_h, log_k_v, alpha_h, alpha_v = _rain_coefficients(frequency_hz)
    lean = np.cos(elevation_rad) ** 2 * math.cos(2 * tilt_rad)
    k_h, k_v = 10**log_k_h * (1 + lean) / 2, 10**log_k_v * (1 - lean) / 2
    alpha = (k_h * alpha_h + k_v * alpha_v) / (k_h + k_v)
    return (k_h + k_v) * (rain_rate_m_s / M_S_PER_MM_H) ** alpha


@lru_cache(maxsize=64)
def _rain_coefficients(frequency_hz: float) -> tuple[float, ...]:
    x = math.log10(frequency_hz / 1e9)
    return tuple(
        float(np.dot(a, np.exp(-(((x - np.array(b)) / c) ** 2)))) + slope * x + constant
        for a, b, c, slope, constant in (*_LOG_K, *_ALPHA)
    )


def rain_db(
    frequency_hz: float, elevation_rad: Values, site: Site, tilt_rad: float = math.pi / 4
) -> Any:
    """The rain attenuation exceeded for the site's outage (P.618-13, section 2.2.1.1)."""
    f, depth_km = frequency_hz / 1e9, (site.climate.rain_height_m - site.altitude_m) / 1e3
    if depth_km <= 0 or not site.climate.rain_rate_m_s:
        return np.zeros_like(elevation_rad)
    gamma = rain_db_km(frequency_hz, elevation_rad, site.climate.rain_rate_m_s, tilt_rad)
    sine, degrees = np.sin(elevation_rad), np.degrees(elevation_rad)
    slant_km = depth_km * _air_mass(elevation_rad, depth_km)
    ground_km = slant_km * np.cos(elevation_rad)
    horizontal = 1 + 0.78 * np.sqrt(ground_km * gamma / f) - 0.38 * (1 - np.exp(-2 * ground_km))
    path_km = slant_km / np.maximum(horizontal, 1.0)
    tropics_deg = max(36 - abs(math.degrees(site.latitude_rad)), 0.0)
    growth = 31 * (1 - np.exp(-degrees / (1 + tropics_deg))) * np.sqrt(path_km * gamma) / f**2
    at_001_db = gamma * path_km / (1 + np.sqrt(sine) * (growth - 0.45))
    p = 100 * site.outage
    beta: Values = 0.0
    if p < 1 and tropics_deg:
        beta = 0.005 * tropics_deg + (1.8 - 4.25 * sine) * (degrees < 25)
    power = 0.655 + 0.033 * math.log(p) - 0.045 * np.log(at_001_db) - beta * (1 - p) * sine
    return at_001_db * (p / 0.01) ** -power


def scintillation_db(frequency_hz: float, elevation_rad: Values, site: Site) -> Any:
    """The tropospheric fade, a(p) sigma f^(7/12) g(x) / sin(e)^1.2 (P.618-13, section 2.4.1).

    g is the averaging over a dish, whose efficiency is taken as 0.5.
    """
    f, elevation_rad = frequency_hz / 1e9, np.maximum(elevation_rad, _LOWEST_RAD)
    x = 1.22 * 0.5 * site.dish_m**2 * f / (1e3 * _air_mass(elevation_rad, 1.0))
    g2 = 3.86 * (x**2 + 1) ** (11 / 12) * np.sin(11 / 6 * np.arctan2(1, x)) - 7.08 * x ** (5 / 6)
    sigma_db = (3.6e-3 + 1e-4 * site.climate.wet_refractivity) * f ** (7 / 12)
    log_p = math.log10(100 * site.outage)
    factor = -0.061 * log_p**3 + 0.072 * log_p**2 - 1.71 * log_p + 3.0
    return factor * sigma_db * np.sqrt(np.maximum(g2, 0.0)) / np.sin(elevation_rad) ** 1.2


def sky_noise_db(absorbed_db: Values, system_temperature_k: float) -> Any:
    """The fall in G/T as rain and cloud add T = 275 K (1 - 10^(-A/10)) (P.618-13, section 3)."""
    added_k = _RAIN_TEMPERATURE_K * (1 - 10 ** (-absorbed_db / 10))
    return 10 * np.log10(1 + added_k / system_temperature_k)
