"""Link budgets against OreSat's AMSAT sheet, and the atmosphere against ITU-R."""

import math

from dil_sim.models import slant_path
from dil_sim.models.slant_path import M_S_PER_MM_H, Climate, Site, zonal_climate
from tests.bench import CAMERA, run
from tests.validation.comparison import Comparison, Kind, Reference, near, within

ORESAT = Reference(
    Kind.OUTSIDE,
    "OreSat: the AMSAT link budget",
    "The reference is OreSat's copy of Jan King's link model (oresat/oresat-c3-rf), at 10 deg and "
    "1454 km. Its hardware is entered as a mission, and the margins come from the run. Below 2 "
    "GHz, dil-sim takes its gas and ionospheric losses from that spreadsheet, so these rows check "
    "only the rest of the budget.",
)
ITU = Reference(
    Kind.OUTSIDE,
    "ITU-R: rain and gas",
    "ITU-R's validation examples for P.618-13 and P.676-12, as ITU-Rpy keeps them, with each "
    "example's own rain rate, rain height and water vapour.",
)
ITUR = Reference(
    Kind.OUTSIDE,
    "itur: the whole atmosphere",
    "The reference is itur 0.4.0 with its maps, for a 3.7 m dish. dil-sim is given the site and "
    "its rain rate. It takes the rest from its medians by latitude, which come from the same "
    "maps.",
)
# Latitude, altitude (km), GHz, elevation, tilt, % of the year, mm/h, slant path (km), and dB.
RAIN = [
    (51.5, 0.031383, 14.25, 31.076991, 0, 1, 26.48052, 4.690817, 0.495317),
    (41.9, 0.046123, 14.25, 40.232036, 0, 0.1, 33.936232, 4.646914, 2.696765),
    (33.94, 0, 14.25, 46.359693, 0, 0.001, 27.135868, 3.542007, 12.981517),
    (22.9, 0, 29, 22.278335, 0, 1, 50.639304, 10.969955, 6.813368),
    (28.717, 0.209384, 14.25, 48.241171, 90, 0.01, 63.618888, 6.768266, 14.872137),
    (9.05, 2.539862, 29, 20.143358, 90, 0.01, 42.910072, 6.516372, 35.970377),
]
# Elevation, GHz, water vapour (kg/m2), altitude (km), and dB.
GAS = [
    (31.076991, 14.25, 33.729465, 0.031383, 0.226874),
    (48.241171, 14.25, 73.574292, 0.209384, 0.297904),
    (22.278335, 29, 49.513184, 0, 1.627537),
    (20.143358, 29, 27.087127, 2.539862, 0.731314),
]
# Latitude, altitude (m), and the rain rate (mm/h) of itur's map.
SITES = {
    "Svalbard": (78.23, 450, 9.4),
    "Lawrence": (38.96, 270, 47.3),
    "Singapore": (1.35, 20, 100),
}
# GHz, elevation, % of the year, and dB at each site.
TOTALS = [
    (2.25, 5, 0.1, (1.161, 1.617, 2.87)),
    (8.2, 10, 1, (0.787, 1.672, 4.117)),
    (8.2, 30, 0.1, (0.34, 1.473, 4.404)),
]


def rain_db(latitude, altitude_km, ghz, elevation, tilt, percent, mm_h, slant_km):
    height_km = altitude_km + slant_km * math.sin(math.radians(elevation))
    climate = Climate(mm_h * M_S_PER_MM_H, height_km * 1e3, 0, 0, 0)
    site = Site(math.radians(latitude), altitude_km * 1e3, climate, percent / 100)
    return float(slant_path.rain_db(ghz * 1e9, math.radians(elevation), site, math.radians(tilt)))


def gas_db(elevation, ghz, vapour, altitude_km):
    return float(slant_path.gas_db(ghz * 1e9, math.radians(elevation), vapour, altitude_km * 1e3))


def total_db(name, ghz, elevation, percent):
    latitude, altitude_m, mm_h = SITES[name]
    climate = zonal_climate(math.radians(latitude))._replace(rain_rate_m_s=mm_h * M_S_PER_MM_H)
    site = Site(math.radians(latitude), altitude_m, climate, percent / 100, 3.7)
    return float(sum(slant_path.attenuation(ghz * 1e9, math.radians(elevation), site)[:3]))


def oresat():
    """The sheet's pointing loss on board is a fixed 1.4 dB. Its polarisation loss is that of two
    axial ratios of 1 dB, and its range is that of an orbit 405 km high."""
    signal = {"modulation": "GMSK", "implementation_loss": "0.5 dB", "losses": "1.4 dB"}
    up = {"band": "L", "frequency": "1265 MHz", "data_rate": "120 kbit/s", "line_loss": "1.698 dB"}
    radio = {"kind": "radio", "band": "UHF", "frequency": "436.5 MHz", "data_rate": "96 kbit/s"}
    radio |= signal | {"rf_power": "1 W", "line_loss": "0.824 dB"}
    radio["uplink"] = signal | up | {"noise_temperature": "235.98 K"}
    antenna = {"kind": "antenna", "gain": "1.4 dBi", "axial_ratio": "1 dB"}
    parts = {"radio": radio, "camera": CAMERA | {"data_rate": "1 Mbit/s"}}
    parts |= {band: antenna | {"band": band} for band in ("UHF", "L")}
    equipment = {
        "UHF": {"gain": "15.5 dBi", "noise_temperature": "526.8 K", "line_loss": "0.176 dB"}
        | {"pointing_loss": "0.314 dB", "axial_ratio": "1 dB"},
        "L": {"gain": "16 dBi", "rf_power": "10 W", "line_loss": "1.806 dB"}
        | {"pointing_loss": "0.361 dB", "axial_ratio": "1 dB"},
    }
    station = {"name": "site", "latitude": 0, "longitude": 90, "min_elevation": "10 deg"}
    station |= {"equipment": equipment, "availability": "99 %"}
    orbit = {"altitude": "405 km", "inclination": "0 deg", "elements": "osculating"}
    return run(parts, satellite={"orbit": orbit}, ground_stations=[station])


def comparisons():
    flown, rows = oresat(), []
    for name, metric, theirs in (
        ("Uplink", "uplink_margin_min_db", 6.198),
        ("Downlink", "link_margin_min_db", 4.773),
    ):
        ours = flown[metric]
        rows.append(Comparison(ORESAT, f"{name} margin (dB)", theirs, ours, within(theirs, 0.1)))
    for *case, theirs in RAIN:
        name = f"Rain at {case[2]} GHz, latitude {case[0]} deg, {case[5]} % (dB)"
        rows.append(Comparison(ITU, name, theirs, rain_db(*case), near(theirs, 0.05)))
    for *case, theirs in GAS:
        name = f"Gas at {case[1]} GHz, {case[0]:.0f} deg of elevation (dB)"
        rows.append(Comparison(ITU, name, theirs, gas_db(*case), near(theirs, 0.05)))
    for ghz, elevation, percent, losses_db in TOTALS:
        for site, theirs in zip(SITES, losses_db, strict=True):
            name = f"{site} at {ghz} GHz, {elevation} deg, {percent} % (dB)"
            ours, band = total_db(site, ghz, elevation, percent), max(0.2 * theirs, 0.3)
            rows.append(Comparison(ITUR, name, theirs, ours, within(theirs, band)))
    return rows
