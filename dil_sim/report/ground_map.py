"""The ground track, with the stations' footprints and the targets."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from dil_sim import wording as n
from dil_sim.astro.constants import DAY_S, MEAN_EARTH_RADIUS_M
from dil_sim.astro.geodesy import latitude_longitude, vertical
from dil_sim.presentation import maps, style
from dil_sim.presentation.charts import Axes, Figure, stacked_axes
from dil_sim.presentation.sections import Chart
from dil_sim.report.run import Run
from dil_sim.report.timeline.model import CONTACT, TARGET
from dil_sim.results.columns import Columns
from dil_sim.results.frames import place_columns
from dil_sim.wording import mode_label

_PLACE = ["time", "mode", "latitude_deg", "longitude_deg", "altitude_km"]
_MOST_REGIONS = 300  # more are drawn as points
_MOST_NAMES = 40


def map_chart(run: Run) -> Chart:
    long = run.summary["duration_s"] > 1.5 * DAY_S
    caption = (
        f"Ground track{f' of {run.lead}' * run.is_fleet}{' in the first day' * long}, coloured by "
        f"mode. Station footprints are for the mean altitude. {maps.CREDIT}"
    )
    return Chart("map", caption, partial(_draw, run, DAY_S if long else np.inf), (10, 5.5))


def footprint_radius_m(altitude_m: float, elevation_rad: Any) -> Any:
    """How far along a spherical Earth a satellite is seen above an elevation."""
    ratio = MEAN_EARTH_RADIUS_M / (MEAN_EARTH_RADIUS_M + altitude_m)
    return MEAN_EARTH_RADIUS_M * (np.arccos(ratio * np.cos(elevation_rad)) - elevation_rad)


def _draw(run: Run, until_s: float, figure: Figure) -> None:
    most_keys = len(run.designs[run.lead]["modes"]) + 3
    (axes,) = stacked_axes(figure, legend_rows=math.ceil(most_keys / 7), left_in=0.5)
    maps.draw_map(axes)
    track = run.curves(run.lead, _PLACE, (0.0, until_s))
    altitude_m = 1e3 * float(track["altitude_km"].mean()) if len(track["time"]) else 0.0
    keys = _draw_track(axes, run, {k: v[track["time"] <= until_s] for k, v in track.items()})
    stations = [each for each in run.summary["stations"] if each["kind"] == "station"]
    for station in stations:
        _draw_footprint(axes, station, altitude_m)
    if stations:
        keys.append((_draw_places(axes, stations, CONTACT, "^"), "Station"))
    targets, keep_out = run.summary["targets"], run.summary["keep_out"]
    for regions, label, colour in ((targets, "Target", TARGET), (keep_out, "Keep-out", style.RED)):
        if regions:
            for region in regions if len(regions) <= _MOST_REGIONS else ():
                _draw_region(axes, region, altitude_m, colour)
            keys.append((_draw_places(axes, [_centre(r) for r in regions], colour, "o"), label))
    if keys:
        handles, labels = zip(*keys, strict=True)
        axes.legend(
            handles, labels, ncols=7, columnspacing=1.3, handlelength=1.5, **style.LEGEND_ABOVE
        )


def _draw_track(axes: Axes, run: Run, track: Columns) -> list[tuple[Any, str]]:
    # Rows far apart say nothing of the path between them, so they are drawn as dots.
    sparse = np.diff(track["time"]).max(initial=0) > run.designs[run.lead]["period_s"] / 8
    keys = []
    for mode, colour in run.colours.items():
        if (running := track["mode"] == mode).any():
            shown = running | np.append(False, running[:-1])
            latitude = np.where(shown, track["latitude_deg"], np.nan)
            if sparse:
                axes.plot(track["longitude_deg"][running], latitude[running], ".", color=colour)
            else:
                rows = shown | np.append(False, shown[:-1])  # one NaN is enough to end a line
                longitude = track["longitude_deg"][rows]
                maps.draw_track(axes, latitude[rows], longitude, color=colour, linewidth=1)
            keys.append((axes.lines[-1], n.clipped(mode_label(mode), 16)))
    return keys


def _draw_footprint(axes: Axes, station: Mapping[str, Any], altitude_m: float) -> None:
    elevation_deg = np.full(180, station["min_elevation_deg"])
    if station["mask_deg"]:
        azimuth_deg, horizon_deg = np.transpose(station["mask_deg"])
        around = np.interp(np.arange(0, 360, 2), azimuth_deg, horizon_deg, period=360)
        elevation_deg = np.maximum(elevation_deg, around)
    if altitude_m:
        radius_m = footprint_radius_m(altitude_m, np.radians(elevation_deg))
        place = station["latitude_deg"], station["longitude_deg"]
        maps.draw_circle(axes, *place, radius_m, color=CONTACT, fill=0.12, zorder=3)


def _draw_region(axes: Axes, region: Mapping[str, Any], altitude_m: float, colour: str) -> None:
    for ring in region["polygon_deg"] or ():
        latitude, longitude = np.transpose(ring)
        maps.draw_polygon(axes, latitude, longitude, color=colour, fill=0.2, zorder=3)
    radius_m = 1e3 * (region["radius_km"] or 0.0)
    if region["max_off_nadir_deg"]:
        sine = np.sin(np.radians(region["max_off_nadir_deg"]))
        elevation_rad = np.arccos(min(sine * (1 + altitude_m / MEAN_EARTH_RADIUS_M), 1.0))
        radius_m = footprint_radius_m(altitude_m, elevation_rad)
    if radius_m > 0:
        place = region["latitude_deg"], region["longitude_deg"]
        maps.draw_circle(axes, *place, radius_m, color=colour, fill=0.2, zorder=3)


def _centre(region: Mapping[str, Any]) -> Mapping[str, Any]:
    if not region["polygon_deg"]:
        return region
    corners = vertical(*np.radians(region["polygon_deg"][0]).T)
    return {"name": region["name"], **place_columns(*latitude_longitude(corners.mean(axis=0)))}


def _draw_places(axes: Axes, places: Sequence[Any], colour: str, marker: str) -> Any:
    latitude, longitude = ([each[key] for each in places] for key in _PLACE[2:4])
    names = [n.plain(each["name"]) for each in places] if len(places) <= _MOST_NAMES else []
    size = 26 if len(places) <= _MOST_NAMES else 9
    look = {"color": colour, "marker": marker, "s": size, "edgecolor": "white", "linewidth": 0.4}
    return maps.draw_points(axes, latitude, longitude, names, **look)
