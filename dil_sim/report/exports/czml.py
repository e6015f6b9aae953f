"""The satellites and ground stations as CZML, the JSON that Cesium plays.

Source: the JSON Schema of Analytical Graphics' czml-writer. A sample's time is in seconds from its
`epoch`. An orientation is the quaternion [X, Y, Z, W] that takes a vector in body axes to
Earth-fixed axes, and positions here are Earth-fixed too.
"""

import json
from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import pairwise
from typing import Any

import numpy as np

from dil_sim.astro.frames import gcrs_to_itrs, rotate
from dil_sim.models.attitude import quaternions
from dil_sim.report.exports.oem import on_output_step
from dil_sim.report.run import Run
from dil_sim.report.scene.flight import saved_samples, saved_states
from dil_sim.results.attitudes import SavedLaw, SavedSamples
from dil_sim.wording import plain

Packet = dict[str, Any]
_DEGREE = 7
_SATELLITE_RGBA, _STATION_RGBA = [255, 210, 74, 255], [143, 208, 255, 255]


def czml_lines(run: Run, satellites: Sequence[str]) -> Iterator[str]:
    """The document, a packet to a line."""
    whole = _interval(run, 0.0, run.summary["duration_s"])
    clock = {"interval": whole, "currentTime": _time(run, 0.0), "multiplier": 60}
    name = plain(run.summary["mission"])
    yield "[" + json.dumps({"id": "document", "version": "1.0", "name": name, "clock": clock})
    for station in run.summary["stations"]:
        if station["kind"] == "station":
            place = [station["longitude_deg"], station["latitude_deg"], 0.0]
            packet = _marked("station", station["name"], _STATION_RGBA)
            yield "," + json.dumps(packet | {"position": {"cartographicDegrees": place}})
    for each in satellites:
        if run.metrics(each)["flight_s"]:
            yield "," + json.dumps(_satellite(run, each), separators=(",", ":"))
    yield "]"


def _time(run: Run, t_s: float) -> str:
    return f"{run.results.start + timedelta(seconds=t_s):%Y-%m-%dT%H:%M:%S.%f}Z"


def _interval(run: Run, start_s: float, end_s: float) -> str:
    return f"{_time(run, start_s)}/{_time(run, end_s)}"


def _marked(kind: str, name: str, rgba: list[int]) -> Packet:
    """Cesium shows a name and a label as text. A `description` would be HTML, so there is none."""
    label = {"text": plain(name), "font": "13px sans-serif", "horizontalOrigin": "LEFT"}
    return {
        "id": f"{kind}/{name}",
        "name": plain(name),
        "point": {"pixelSize": 7, "color": {"rgba": rgba}},
        "label": label | {"pixelOffset": {"cartesian2": [9, 0]}},
    }


def _satellite(run: Run, name: str) -> Packet:
    samples, design = saved_samples(run, saved_states(run, name)), run.designs[name]
    on_step = on_output_step(run, samples.t_s)
    t_s = samples.t_s[on_step]
    fixed_m = rotate(gcrs_to_itrs(run.results.start, t_s), samples.position_m[on_step])
    line = {"solidColor": {"color": {"rgba": _SATELLITE_RGBA}}}
    packet = _marked("satellite", name, _SATELLITE_RGBA) | {
        "availability": _interval(run, t_s[0], t_s[-1]),
        "position": {
            "referenceFrame": "FIXED",
            "epoch": _time(run, 0.0),
            "interpolationAlgorithm": "LAGRANGE",
            "interpolationDegree": min(_DEGREE, len(t_s) - 1),
            "cartesian": np.column_stack([t_s, fixed_m.round(3)]).ravel().tolist(),
        },
        "path": {"material": line, "leadTime": 0, "trailTime": round(design["period_s"])},
    }
    if orientation := list(_orientation(run, name, samples)):
        packet["orientation"] = orientation
        if (exterior := design.get("exterior")) and exterior["size_m"]:
            packet["box"] = {"dimensions": {"cartesian": exterior["size_m"]}}
    return packet


def _orientation(run: Run, satellite: str, samples: SavedSamples) -> Iterator[Packet]:
    """An interval for each pointing law, so that none is interpolated into the next."""
    saved = run.columns("attitudes", satellite)
    edges = np.append(samples.t_s.searchsorted(saved["start"]), len(samples.t_s) - 1)
    for name, text, (first, last) in zip(
        saved["pointing"], saved["law"], pairwise(edges), strict=True
    ):
        own = samples.rows(slice(first, last + 1))
        if last > first and (poses := SavedLaw.of(name, text).attitude(own)) is not None:
            turns = quaternions(poses @ gcrs_to_itrs(run.results.start, own.t_s).swapaxes(1, 2))
            yield {
                "interval": _interval(run, own.t_s[0], own.t_s[-1]),
                "epoch": _time(run, 0.0),
                "unitQuaternion": np.column_stack([own.t_s, turns.round(9)]).ravel().tolist(),
            }
