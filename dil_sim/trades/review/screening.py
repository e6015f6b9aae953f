"""Every candidate day at once, by geometry alone: sunlight, contacts and time over targets.

This only ranks the days for the search, and no verdict rests on its numbers. The orbit is a
Keplerian ellipse that J2 turns, the shadow is a cylinder, and keep-out regions, horizon masks and
link budgets are left out.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from dil_sim.astro import elements as kepler
from dil_sim.astro.bodies import sun_position
from dil_sim.astro.constants import AU_M, DAY_S, EARTH_RADIUS_M, MEAN_EARTH_RADIUS_M, Array
from dil_sim.astro.geodesy import ECCENTRICITY_SQUARED, geodetic_to_itrs, vertical
from dil_sim.astro.shadow import eclipse_fraction
from dil_sim.astro.vectors import norm, unit
from dil_sim.environment.polygons import Polygon
from dil_sim.inputs.schema.ground import Station, Target
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.inputs.schema.parts import Payload, Radio
from dil_sim.inputs.schema.spacecraft import Spacecraft
from dil_sim.trades.drift import own_orbit
from dil_sim.trades.review.baseline import Baseline
from dil_sim.trades.review.calendar import Calendar
from dil_sim.trades.review.decay import Decaying
from dil_sim.trades.review.generation import SUNLIT_HEAT, Generation, generation

_STEP_S, _SAMPLES_AT_ONCE = 60.0, 60_000
_EARTH_RATE_RAD_S = 7.2921158553e-5  # against the equinox of date
_HIGH_RAD = math.radians(15)  # above the mask, where a link with little margin closes
_BEAM_RADIUS_M = 500e3
_TURNED_AWAY = 0.6  # the fraction of power lost while a payload has an attitude of its own
_MOST_SATELLITES = 6


@dataclass(frozen=True)
class Screen:
    """One satellite's prospects on each candidate day, as arrays by name, and its generation."""

    satellite: str
    generation: Generation
    values: dict[str, Array]

    def __getitem__(self, name: str) -> Array:
        return self.values[name]


def screens(baseline: Baseline, calendar: Calendar) -> list[Screen]:
    """Those of one satellite for each design and orbit plane, up to a few."""
    return [_screen(baseline, calendar, *each) for each in _examples(baseline)]


def _examples(baseline: Baseline) -> list[tuple[Satellite, Decaying]]:
    mission = baseline.aged
    planes: list[dict[object, tuple[Satellite, Decaying]]] = []
    for members in mission.designs:
        planes.append({})
        for satellite in members[:: math.ceil(len(members) / 50)]:
            orbit = Decaying.of(own_orbit(mission, satellite), baseline.falls.get(satellite.name))
            now = orbit.elements
            plane = now.semi_major_axis_m / 20e3, 20 * now.inclination_rad, 10 * now.raan_rad
            planes[-1].setdefault(tuple(map(round, plane)), (satellite, orbit))
    most = max(_MOST_SATELLITES // len(planes), 1)
    return [e for own in planes for e in list(own.values())[:: math.ceil(len(own) / most)]]


def _screen(
    baseline: Baseline, calendar: Calendar, satellite: Satellite, orbit: Decaying
) -> Screen:
    mission, start_s = baseline.mission, calendar.numbers * DAY_S
    then = orbit.at(start_s)
    nodes_rad = orbit.elements.raan_rad + calendar.node_shifts_rad + then.gained_rad[0]
    suns = [_sun(mission, orbit, start_s + t_s, nodes_rad) for t_s in (0.0, baseline.window_s)]
    middle = (suns[0] + suns[1]) / 2
    beta_rad, strength = np.arcsin(unit(middle)[:, 2]), 4 / (norm(suns[0]) + norm(suns[1])) ** 2
    curves = generation(baseline, satellite, orbit, calendar, beta_rad)
    values = {"beta_rad": beta_rad, "strength": strength, "axis_m": then.axis_m}
    sunlit_at_start = 1 - eclipse_fraction(orbit.elements.semi_major_axis_m, beta_rad)
    light = (1 - eclipse_fraction(then.axis_m, beta_rad)) / sunlit_at_start
    for name in ("eol_w", "tumbling_w", "heat_w"):
        scale = 1 + SUNLIT_HEAT * (strength - 1) if name == "heat_w" else strength * light
        values[name] = scale * np.interp(beta_rad, curves.beta_rad, getattr(curves, name))
    t_s = np.linspace(0, baseline.window_s, math.ceil(baseline.window_s / _STEP_S) + 1)
    work, rows = _Work(mission, satellite), max(_SAMPLES_AT_ONCE // len(t_s), 1)
    found = []
    for part in (slice(first, first + rows) for first in range(0, len(calendar), rows)):
        track = _Track(mission, orbit, start_s[part], nodes_rad[part], t_s, [s[part] for s in suns])
        found.append(work.of(track, values["eol_w"][part]))
    values |= {name: np.concatenate([each[name] for each in found]) for name in found[0]}
    return Screen(satellite.name, curves, {k: v.astype(float) for k, v in values.items()})


def _sun(mission: Mission, orbit: Decaying, t_s: Array, nodes_rad: Array) -> Array:
    """The Sun in AU: toward the node, 90 deg along the orbit from there, and along its pole."""
    x, y, z = (sun_position(mission.start, t_s) @ kepler.true_of_date_to_gcrs(mission.start)).T
    node_rad, tilt_rad = nodes_rad + orbit.rates_rad_s[0] * t_s, orbit.elements.inclination_rad
    ahead = y * np.cos(node_rad) - x * np.sin(node_rad)
    cos, sin = math.cos(tilt_rad), math.sin(tilt_rad)
    along = x * np.cos(node_rad) + y * np.sin(node_rad)
    return np.column_stack([along, cos * ahead + sin * z, cos * z - sin * ahead]) / AU_M


def _angles(first_rad: Array, rate_rad_s: Array, t_s: Array) -> Array:
    """A steadily growing angle for each day (rows)."""
    return _single(first_rad[:, None] % math.tau) + _single(rate_rad_s[:, None]) * _single(t_s)


def _single(values: Array) -> Any:
    """Single precision is enough here, and its sines are far quicker."""
    return values.astype(np.float32)


class _Track:
    """Some days (rows) of an orbit: `up` in ITRS, the radius, and the Sun's cosine from `up`."""

    def __init__(
        self,
        mission: Mission,
        orbit: Decaying,
        start_s: Array,
        nodes_rad: Array,
        t_s: Array,
        suns: list[Array],
    ) -> None:
        now, (node_rate, perigee_rate, mean_rate) = orbit.elements, orbit.rates_rad_s
        then, self.step_s = orbit.at(start_s), float(t_s[1])
        e, rates = _single(then.eccentricity[:, None]), then.rates_rad_s
        first_rad = kepler.true_to_mean_anomaly(now.true_anomaly_rad, now.eccentricity)
        anomaly = mean = _angles(
            first_rad + mean_rate * start_s + then.gained_rad[2], rates[2], t_s
        )
        for _ in range(1 if now.eccentricity < 0.01 else 8):  # Newton's method on Kepler's equation
            anomaly = anomaly - (anomaly - e * np.sin(anomaly) - mean) / (1 - e * np.cos(anomaly))
        ratio, cos = e / (1 + np.sqrt(1 - e * e)), np.cos(anomaly)
        true = anomaly + 2 * np.arctan(ratio * np.sin(anomaly) / (1 - ratio * cos))
        self.radius_m = _single(then.axis_m[:, None]) * (1 - e * cos)
        perigee_rad = now.argument_of_perigee_rad + perigee_rate * start_s + then.gained_rad[1]
        from_node = true + _angles(perigee_rad, rates[1], t_s)
        along, ahead = np.cos(from_node), np.sin(from_node)
        midnight_s = mission.start.timestamp() % DAY_S
        greenwich_rad = kepler.raan_from_ltan(mission.start, midnight_s / 3600)
        east_rad = nodes_rad - greenwich_rad + (node_rate - _EARTH_RATE_RAD_S) * start_s
        longitude = _angles(east_rad, rates[0] - _EARTH_RATE_RAD_S, t_s)
        cos, sin = np.cos(longitude), np.sin(longitude)
        across, z = (ahead * of(now.inclination_rad) for of in (math.cos, math.sin))
        self.up = np.stack([along * cos - across * sin, along * sin + across * cos, z], axis=-1)
        first, last = (_single(unit(each)[:, :2, None]) for each in suns)
        sun = first + (last - first) * _single(t_s / t_s[-1])
        self.cos_sun = along * sun[:, 0] + ahead * sun[:, 1]

    def toward(self, direction: Array) -> Array:
        return self.up @ _single(direction)


def _fraction(depth: Array) -> Array:
    """The fraction of each step for which a smooth function is positive."""
    before, after = depth[:, :-1], depth[:, 1:]
    return np.clip(np.maximum(before, after) / (np.abs(after - before) + 1e-12), 0, 1)


class _Work:
    """What a spacecraft would draw, collect and send, were nothing in the way."""

    def __init__(self, mission: Mission, satellite: Satellite) -> None:
        spacecraft, self._period_s = satellite.spacecraft, satellite.period_s
        self._steady_w = spacecraft.steady_load_w + 1e-3  # the search takes its logarithm
        stations = mission.spec.ground_stations
        radios = {
            slot: radio
            for slot, radio in spacecraft.parts(Radio).items()
            if radio.transmitter and any(each.hears(radio.band) for each in stations)
        }
        self._radio_w = sum(_extra_w(spacecraft, slot) for slot in radios) / max(len(radios), 1)
        fastest = max(radios.values(), key=lambda radio: radio.data_rate, default=None)
        self._stations = [each for each in stations if fastest and each.hears(fastest.band)]
        task = spacecraft.conops.default_mode.task("payload")
        self._turns_to_work = bool(task and task.pointing)
        self._payloads = list(self._payload_work(mission, spacecraft))
        self._steady_bytes_s = (
            spacecraft.housekeeping.data_rate / 8 if spacecraft.housekeeping else 0
        )
        for each in spacecraft.conops.activities:
            made_bytes = sum(sum(step.produce.values()) for step in each.steps)
            self._steady_bytes_s += made_bytes / each.every if each.every else 0.0

    def _payload_work(
        self, mission: Mission, spacecraft: Spacecraft
    ) -> Iterator[tuple[Payload, float, float, list[Callable[[_Track], Array]]]]:
        for slot, part in spacecraft.parts(Payload).items():
            own = [
                t for t in mission.spec.targets if part.targets is None or t.name in part.targets
            ]
            rate_bytes_s = part.stored_bytes_s * spacecraft.count(slot)
            is_run = any(mode.task("payload") for mode in spacecraft.conops.modes)
            if is_run or any(each.at_target for each in spacecraft.conops.activities):
                yield part, _extra_w(spacecraft, slot), rate_bytes_s, list(map(_depth_in, own))

    def of(self, track: _Track, solar_w: Array) -> dict[str, Array]:
        horizon = np.sqrt(np.maximum(1 - (EARTH_RADIUS_M / track.radius_m) ** 2, 0))
        sunlit = _fraction(track.cos_sun + horizon)
        contact, high = self._contacts(track, sunlit)
        load_w, working = self._steady_w + self._radio_w * contact, np.zeros_like(sunlit)
        made_bytes_s = np.full(len(sunlit), self._steady_bytes_s, float)
        for part, extra_w, rate_bytes_s, depths in self._payloads:
            running = _running(track, part, depths)
            load_w, working = load_w + extra_w * running, np.maximum(working, running)
            made_bytes_s += rate_bytes_s * running.mean(axis=1)
        in_sun_w = _single(solar_w / np.maximum(sunlit.mean(axis=1), 1e-3))
        lit = sunlit * (1 - _TURNED_AWAY * working) if self._turns_to_work else sunlit
        drawn_j = np.cumsum(load_w - in_sun_w[:, None] * lit, axis=1) * track.step_s
        drawn_j -= np.minimum(np.minimum.accumulate(drawn_j, axis=1), 0)
        used_j = np.cumsum(load_w, axis=1)
        steps = min(round(self._period_s / track.step_s), used_j.shape[1] - 1)
        return {
            **{"sunlit": sunlit.mean(axis=1), "load_w": load_w.mean(axis=1)},
            **{"contact": contact.mean(axis=1), "high": high.mean(axis=1)},
            "passes": (np.diff(contact > 0, axis=1) & (contact[:, 1:] > 0)).sum(axis=1),
            "overlap": (contact * working).mean(axis=1),
            **{"working": working.mean(axis=1), "made_bytes_s": made_bytes_s},
            "drawn_j": drawn_j.max(axis=1),
            "busiest_w": (used_j[:, steps:] - used_j[:, :-steps]).max(axis=1) / steps,
        }

    def _contacts(self, track: _Track, like: Array) -> list[Array]:
        if not self._stations:
            return [np.zeros_like(like)] * 2
        clear = np.full((2, *track.radius_m.shape), -1.0, np.float32)
        for station in self._stations:
            np.maximum(clear, _clearance(track, station), out=clear)
        return [_fraction(each) for each in clear]


def _clearance(track: _Track, station: Station) -> list[Array]:
    """How far the sine of the elevation is above the mask, and above a higher one."""
    site_m = geodetic_to_itrs(station.latitude, station.longitude, station.altitude)
    up, site_radius_m = vertical(station.latitude, station.longitude), float(norm(site_m))
    ratio = track.radius_m / site_radius_m
    reach = np.sqrt(np.maximum(ratio * (ratio - 2 * track.toward(unit(site_m))) + 1, 1e-9))
    height = ratio * track.toward(up) - 1
    masks_rad = station.min_elevation, min(station.min_elevation + _HIGH_RAD, 1.5)
    return [height - reach * math.sin(each) for each in masks_rad]


def _running(track: _Track, part: Payload, depths: list[Callable[[_Track], Array]]) -> Array:
    running = np.ones_like(track.cos_sun[:, 1:])
    if depths:
        deepest = depths[0](track)
        for depth in depths[1:]:
            np.maximum(deepest, depth(track), out=deepest)
        running = _fraction(deepest)
    if part.lighting != "any":
        day = _fraction(track.cos_sun - math.sin(part.sun_elevation))
        running = np.minimum(running, day if part.lighting == "day" else 1 - day)
    return running


def _depth_in(target: Target) -> Callable[[_Track], Array]:
    """How far inside a target the satellite is, as about an angle at the Earth's centre."""
    if target.polygon:
        latitude, longitude = np.radians(np.mgrid[-90:90.1:0.5, -180:180.1:0.5])
        ups = vertical(latitude.ravel(), longitude.ravel())
        raster = Polygon(target.polygon, target.ring_parts).depth(ups).reshape(latitude.shape)
        return partial(_in_raster, _single(raster))
    assert target.latitude is not None and target.longitude is not None
    latitude_rad = math.atan((1 - ECCENTRICITY_SQUARED) * math.tan(target.latitude))
    centre = vertical(latitude_rad, target.longitude)

    def depth(track: _Track) -> Array:
        reach_rad: Any = (target.radius or _BEAM_RADIUS_M) / MEAN_EARTH_RADIUS_M
        if cone_rad := target.max_off_nadir:
            ratio = np.maximum(track.radius_m / MEAN_EARTH_RADIUS_M, 1.0)
            sine = np.minimum(ratio * math.sin(cone_rad), 1.0)  # no further than the horizon
            reach_rad = np.arcsin(sine) - np.arcsin(sine / ratio)
        chord = np.sqrt(np.maximum(2 - 2 * track.toward(centre), 0))
        return 2 * np.sin(np.minimum(reach_rad, math.pi) / 2, dtype=np.float32) - chord

    return depth


def _in_raster(raster: Array, track: _Track) -> Array:
    x, y, z = np.moveaxis(track.up, -1, 0)
    rows = np.degrees(np.arctan2(z, (1 - ECCENTRICITY_SQUARED) * np.hypot(x, y))) + 90
    columns = np.degrees(np.arctan2(y, x)) + 180
    return raster[np.rint(2 * rows).astype(int), np.rint(2 * columns).astype(int)]


def _extra_w(spacecraft: Spacecraft, slot: str) -> float:
    part = spacecraft.bill_of_materials[slot].part
    extra_w = part.power.active - part.idle_w if part.power else 0.0
    return extra_w * spacecraft.count(slot) * spacecraft.bus_factor(slot)
