"""What the page's script needs to draw a satellite at each time. It is all in body axes.

A frame is a row of the timeline. Fractions and unit vectors are whole thousandths, and a vector
is a list for each component, which compresses well.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dil_sim.astro.bodies import sun_position
from dil_sim.astro.constants import DAY_S, Array
from dil_sim.astro.frames import rotate
from dil_sim.astro.shadow import sunlit_fraction
from dil_sim.astro.vectors import norm, unit
from dil_sim.environment.pointing import Slew
from dil_sim.models.rectangles import Rectangle
from dil_sim.report.run import Run
from dil_sim.report.scene.flight import STATE, flown_laws, saved_samples
from dil_sim.report.scene.lighting import Lighting, pieces
from dil_sim.results.attitudes import SavedLaw, SavedSamples
from dil_sim.results.columns import Columns, selected
from dil_sim.results.summary_format import CellsSummary, Configuration, Exterior
from dil_sim.wording import plain

MOST_FRAMES = 6000
_NOT_SAVED = (
    "There is no 3D view: these results were saved with no attitude and no shape. Run the mission "
    "again to see it; its mission.yaml repeats the run."
)


def scene_data(run: Run, name: str) -> dict[str, Any]:
    """The scene of the named satellite. With nothing to draw it has only `notes`."""
    if not (exterior := run.designs[name].get("exterior")):
        return {"notes": [_NOT_SAVED]}
    if not run.metrics(name)["flight_s"]:
        return {"notes": [f"There is no 3D view: {plain(name)} re-entered before the run."]}
    rows, is_thinned = _frame_rows(run, name)
    frames = _Frames(run, name, exterior, saved_samples(run, rows))
    return {
        "label": f"{plain(name)}, " if run.is_fleet else "",
        "start": run.summary["start"],
        "radius_m": frames.radius_m,
        "configurations": frames.configurations,
        "states": [dict(state) for state in frames.states],
        "shadows": frames.shadows,
        "frames": frames.columns(),
        "notes": list(_notes(exterior, is_thinned)),
    }


def _frame_rows(run: Run, satellite: str) -> tuple[Columns, bool]:
    """Every row; or of too many, some over the run and more around the lowest state of charge."""
    whole = run.curves(satellite, ["time", "battery_soc"])
    duration_s = run.metrics(satellite)["flight_s"]
    lowest_s = whole["time"][whole["battery_soc"].argmin()]
    from_s = max(min(lowest_s - DAY_S / 2, duration_s - DAY_S), 0.0)
    spans_s = (0.0, duration_s), (from_s, min(from_s + DAY_S, duration_s))
    wanted_s = np.concatenate([np.linspace(*span_s, MOST_FRAMES // 2) for span_s in spans_s])
    kept, is_thinned = [], len(whole["time"]) > MOST_FRAMES
    for table in run.results.timeline_pieces(satellite, ["time", *STATE]):
        t_s = table["time"]
        inside_s = wanted_s[(wanted_s >= t_s[0]) & (wanted_s <= t_s[-1])]
        rows = np.unique(t_s.searchsorted(inside_s, "right") - 1) if is_thinned else slice(None)
        kept.append(selected(table, rows))
    return {key: np.concatenate([table[key] for table in kept]) for key in kept[0]}, is_thinned


def _thousandths(values: Array) -> Any:
    return np.rint(values.T * 1000).astype(int).tolist()


class _Frames:
    """Works through the frames, a configuration of the panels at a time."""

    def __init__(self, run: Run, satellite: str, exterior: Exterior, samples: SavedSamples) -> None:
        self._t_s = t_s = samples.t_s
        self._sunlit = sunlit_fraction(samples.position_m, sun_position(run.results.start, t_s))
        self._directions = np.zeros((3, len(t_s), 3))  # the Sun, nadir and the velocity
        self._state, self._is_definite = np.zeros(len(t_s), int), np.zeros(len(t_s), bool)
        self.states: dict[tuple[tuple[str, Any], ...], int] = {}
        self.shadows: list[dict[str, Any]] = []
        self.configurations: list[dict[str, Any]] = []
        saved = exterior["configurations"]
        lightings = [Lighting(exterior["size_m"], each) for each in saved]
        corners_m = [r.corners_m for each in lightings for r in each.shape.rectangles]
        self.radius_m = float(norm(np.concatenate(corners_m)).max()) or 1.0
        starts_s = np.round([each["start_s"] for each in saved], 6)
        self._configuration = starts_s.searchsorted(t_s, "right") - 1
        for k, (configuration, lighting) in enumerate(zip(saved, lightings, strict=True)):
            own = np.flatnonzero(self._configuration == k)
            light = np.zeros((3, len(own), len(configuration["cells"])))
            for law, rows in flown_laws(run, satellite, t_s[own]):
                light[:, rows] = self._fly(law, own[rows], samples.rows(own[rows]), lighting)
            self._add_shadows(own[self._is_definite[own] & (self._sunlit[own] > 0)], lighting)
            self.configurations.append(self._drawn(configuration, lighting, own, light))
            self.configurations[-1]["arrows"] = list(_arrows(exterior, configuration))

    def _fly(self, law: SavedLaw, frames: Any, samples: SavedSamples, lighting: Lighting) -> Array:
        """Note the attitude in some frames, and give the light on the cells."""
        poses = [pose for pose in law.attitudes(samples) if pose is not None]
        state = {"text": _law_text(law, len(poses)), "has_attitude": bool(poses)}
        state["is_averaged"] = len(poses) != 1
        self._state[frames] = self.states.setdefault(tuple(state.items()), len(self.states))
        self._is_definite[frames] = len(poses) == 1
        if not poses:
            return lighting.tumbling()
        inertial = samples.sun, samples.nadir, unit(samples.velocity_m_s)
        self._directions[:, frames] = [rotate(poses[0], each) for each in inertial]
        return np.mean([lighting.on_cells(rotate(pose, samples.sun)) for pose in poses], axis=0)

    def _add_shadows(self, frames: Any, lighting: Lighting) -> None:
        for patch, rows, corners, counts in lighting.shadows(self._directions[0, frames]):
            own = corners[np.arange(corners.shape[1]) < counts[:, None]]
            self.shadows.append(
                {"rectangle": patch.rectangle, "side": patch.side, "frames": frames[rows].tolist()}
                | {"counts": counts.tolist(), "corners": _thousandths(own.ravel())}
            )

    def _drawn(
        self, configuration: Configuration, lighting: Lighting, frames: Any, light: Array
    ) -> dict[str, Any]:
        used, lost, cosine = light * self._sunlit[frames, None]
        shaded = np.divide(lost, cosine, out=np.zeros_like(lost), where=cosine > 5e-4)
        stowed = ", ".join(map(plain, configuration["stowed"]))
        return {
            "first_frame": int(frames[0]) if len(frames) else 0,
            "text": f"Stowed: {stowed}." if stowed else "",
            "rectangles": [self._rectangle(each, frames) for each in lighting.shape.rectangles],
            "cells": [
                {"name": _side_name(cells), "pieces": [each._asdict() for each in pieces(cells)]}
                | {"light": _thousandths(used[:, k]), "shaded": _thousandths(shaded[:, k])}
                for k, cells in enumerate(configuration["cells"])
            ],
        }

    def _rectangle(self, rectangle: Rectangle, frames: Any) -> dict[str, Any]:
        drawn = dict[str, Any](
            zip(("centre", "length", "width", "normal"), rectangle, strict=False)
        )
        if any(rectangle.tracking_axis):  # in a tumble there is no Sun, and it stays at rest
            length, width, normal = rectangle.posed(self._directions[0, frames], len(frames))
            turned = length / self.radius_m, width / self.radius_m, normal
            drawn["turned"] = [_thousandths(each) for each in turned]
        return drawn

    def columns(self) -> dict[str, Any]:
        sun, nadir, velocity = map(_thousandths, self._directions)
        return {
            "times": self._t_s.round(3).tolist(),
            "state": self._state.tolist(),
            "configuration": self._configuration.tolist(),
            "sunlit": _thousandths(self._sunlit),
            **{"sun": sun, "nadir": nadir, "velocity": velocity},
        }


def _side_name(cells: CellsSummary) -> str:
    return plain(cells["slot"]) + (", back" if cells["side"] < 0 else "")


def _law_text(saved: SavedLaw, attitudes: int) -> str:
    law, name = saved.law, plain(saved.law.name)
    if not attitudes:
        doing = f"Leaving a tumble for {name}" if isinstance(law, Slew) else "Tumbling"
        return f"{doing}: there is no definite attitude. Illumination is the mean over all."
    if isinstance(law, Slew):
        return f"Slewing to {name}."
    if attitudes > 1:
        return f"Pointing: {name}. One roll angle is drawn; illumination is the mean over all."
    return f"Pointing: {name}."


def _arrows(exterior: Exterior, configuration: Configuration) -> Iterator[dict[str, Any]]:
    """The boresights, and the normal of each panel that has no place in the shape."""
    for each in exterior["boresights"]:
        yield {"name": plain(each["slot"]), "kind": each["kind"], "direction": each["direction"]}
    for cells in configuration["cells"]:
        if not cells["pieces"] and not any(cells["tracking_axis"]):
            yield {"name": _side_name(cells), "kind": "panel", "direction": cells["normal"]}


def _notes(exterior: Exterior, is_thinned: bool) -> Iterator[str]:
    if not exterior["size_m"]:
        yield "The spacecraft has no 'size', so it is drawn as a cube, and its panels as normals."
    elif any(not each["pieces"] for each in exterior["configurations"][-1]["cells"]):
        yield (
            "A panel with no 'hinge' or 'rectangle' has no position, and so no shadows. "
            "A fixed one is drawn as its normal."
        )
    if is_thinned:
        yield (
            "The view has frames for only some time steps, most closely spaced on the day around "
            "the minimum state of charge."
        )
