"""When a satellite is in view of stations and relays. There is no refraction."""

from collections.abc import Sequence

import numpy as np

from dil_sim.astro.constants import EARTH_RADIUS_M, GEOSTATIONARY_RADIUS_M, Array
from dil_sim.astro.geodesy import geodetic_to_itrs, local_axes, vertical
from dil_sim.astro.vectors import dot, least_radius, norm, unit
from dil_sim.engine.search import Index, find_windows
from dil_sim.engine.windows import Windows
from dil_sim.environment.ephemeris import Ephemeris, time_grid
from dil_sim.inputs.schema.ground import Relay, Station, Terminal

_PEAKS_AT_ONCE = 5000
_RELAY_CLEARANCE_M = 80e3  # a link through the lower atmosphere is not counted on
_MASK_STEP_S = 1.0


def terminal_position(terminal: Terminal) -> Array | None:
    """Where it is in ITRS; None for a relay network that is always in view."""
    if isinstance(terminal, Station):
        return geodetic_to_itrs(terminal.latitude, terminal.longitude, terminal.altitude)
    assert isinstance(terminal, Relay)
    if terminal.longitude is None:
        return None
    return GEOSTATIONARY_RADIUS_M * vertical(0.0, terminal.longitude)


def find_passes(ephemeris: Ephemeris, terminals: Sequence[Terminal]) -> dict[str, Windows]:
    """The passes over each terminal, by name."""
    stations = [terminal for terminal in terminals if isinstance(terminal, Station)]
    sites = np.array([(s.latitude, s.longitude, s.altitude, _lowest(s)) for s in stations])
    above = zip(stations, find_above(ephemeris, *sites.reshape(-1, 4).T), strict=True)
    passes = {station.name: _above_mask(ephemeris, station, found) for station, found in above}
    relays = {t.name: _relay_in_view(ephemeris, t) for t in terminals if isinstance(t, Relay)}
    return passes | relays


def find_above(
    ephemeris: Ephemeris,
    latitude_rad: Array,
    longitude_rad: Array,
    altitude_m: Array,
    mask_rad: Array,
) -> list[Windows]:
    """When the satellite is above a level mask, for each of many sites."""
    if not len(latitude_rad):
        return []
    site = geodetic_to_itrs(latitude_rad, longitude_rad, altitude_m)
    up, sine = vertical(latitude_rad, longitude_rad), np.sin(mask_rad)

    # Height above the mask's cone, in metres: unlike elevation, its rate has a simple bound.
    def height_m(t_s: Array, k: Index) -> Array:
        sight = ephemeris.itrs_position(t_s) - site.take(k, axis=0)
        return dot(sight, up.take(k, axis=0)) - norm(sight) * sine.take(k)

    def on_grid(part: slice) -> Array:
        position = ephemeris.itrs_position_m[part]
        squared = dot(position, position) - 2 * site @ position.T + dot(site, site)[:, None]
        return up @ position.T - dot(up, site)[:, None] - np.sqrt(squared) * sine[:, None]

    rate = ephemeris.max_ground_speed_m_s * (1 + np.abs(sine))
    return find_windows(height_m, ephemeris.t_s, rate, on_grid)


def _lowest(station: Station) -> float:
    horizon = min((elevation for _, elevation in station.mask), default=-np.inf)
    return max(station.min_elevation, horizon)


def _above_mask(ephemeris: Ephemeris, station: Station, candidates: Windows) -> Windows:
    """The passes above a horizon mask, which can be as steep as a wall and so is sampled."""
    if not (station.mask and candidates):
        return candidates
    site = geodetic_to_itrs(station.latitude, station.longitude, station.altitude)
    axes = local_axes(station.latitude, station.longitude)
    azimuths, elevations = np.array(station.mask).T

    def clearance_rad(t_s: Array, _: Index) -> Array:
        east, north, up = axes @ (ephemeris.itrs_position(t_s) - site).T
        horizon = np.interp(np.arctan2(east, north), azimuths, elevations, period=2 * np.pi)
        return np.arctan2(up, np.hypot(east, north)) - np.maximum(horizon, station.min_elevation)

    spans = candidates.widened(_MASK_STEP_S, _MASK_STEP_S).clipped(0, ephemeris.end_s)
    grid = np.concatenate([time_grid(start, end, _MASK_STEP_S) for start, end in spans])
    return find_windows(clearance_rad, grid, 0.0)[0]


def _relay_in_view(ephemeris: Ephemeris, relay: Relay) -> Windows:
    site = terminal_position(relay)
    if site is None:
        return Windows.of([(0.0, ephemeris.end_s)])

    def clearance_m(position: Array) -> Array:
        return least_radius(position, site - position) - EARTH_RADIUS_M - _RELAY_CLEARANCE_M

    return ephemeris.windows(clearance_m, ephemeris.max_ground_speed_m_s)


def peak_elevations_deg(
    ephemeris: Ephemeris, spans: Sequence[tuple[Terminal, float, float]]
) -> list[float]:
    """The peak elevation at a terminal between two times, by narrowing in on it; 0 for a relay."""
    if not spans:
        return []
    if len(spans) > _PEAKS_AT_ONCE:
        half = len(spans) // 2
        return [p for s in (spans[:half], spans[half:]) for p in peak_elevations_deg(ephemeris, s)]
    places = [
        (t.latitude, t.longitude, t.altitude) if isinstance(t, Station) else None for t, *_ in spans
    ]
    latitude, longitude, altitude_m = np.array([place or (0, 0, 0) for place in places]).T
    site_m = geodetic_to_itrs(latitude, longitude, altitude_m)[:, None]
    up = vertical(latitude, longitude)[:, None]
    start_s, end_s = np.array([span[1:] for span in spans]).T
    each = np.arange(len(start_s))
    for _ in range(3):
        t_s = np.linspace(start_s, end_s, 21, axis=1)
        position_m = ephemeris.itrs_position(t_s.ravel()).reshape(-1, 21, 3)
        sine = dot(unit(position_m - site_m), up)
        best = sine.argmax(axis=1)
        start_s, end_s = t_s[each, np.maximum(best - 1, 0)], t_s[each, np.minimum(best + 1, 20)]
    highest = np.degrees(np.arcsin(np.minimum(sine.max(axis=1), 1.0))).tolist()
    return [deg if place else 0.0 for place, deg in zip(places, highest, strict=True)]
