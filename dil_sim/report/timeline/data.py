"""Timelines packed for the page: thinned to a budget, compressed, and opened only on demand."""

import json
import zlib
from base64 import b64encode
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.report.run import Run
from dil_sim.report.timeline.fleet import fleet_timeline
from dil_sim.report.timeline.model import Bars, Curve, Timeline, satellite_timeline
from dil_sim.report.timeline.thinning import joined, thinned
from dil_sim.wording import plain

FINEST_BUCKETS = 12_000
_FINE_BUCKETS, _COARSEST_BUCKETS = 3000, 60
_BYTES_PER_BUCKET = 45.0  # over a satellite's five curves; its lanes may add to it
_MOST_SPANS = 200_000
_FIGURES = 5


def with_timelines(page: bytes, start: str, views: list[dict[str, str]]) -> bytes:
    """Fill the page's <timelines> mark, which no escaped text can imitate."""
    data = json.dumps({"start": start, "views": views}).replace("<", "\\u003c")
    return page.replace(b"<timelines>", data.encode("ascii"), 1)


def packed_timelines(run: Run, room_bytes: int) -> list[dict[str, str]]:
    """The fleet's, then each satellite's, the worst in the most detail, while there is room."""
    views = [{"name": plain(name), "data": ""} for name in run.lead_first]
    fleet = (
        [{"name": "", "data": packed(fleet_timeline(run), _FINE_BUCKETS)}] if run.is_fleet else []
    )
    room_bytes -= len(json.dumps([*fleet, *views]))
    bucket_bytes = _BYTES_PER_BUCKET
    for rank, name in enumerate(run.lead_first):
        fair = max(int(0.9 * room_bytes / (len(views) - rank) / bucket_bytes), _COARSEST_BUCKETS)
        buckets = min(fair, FINEST_BUCKETS if rank < 20 else _FINE_BUCKETS // 6)
        buckets = max(buckets, FINEST_BUCKETS if rank == 0 else _FINE_BUCKETS * (rank < 5))
        data = packed(satellite_timeline(run, name), buckets)
        bucket_bytes = max(len(data) / buckets, _BYTES_PER_BUCKET)
        if rank and len(data) > room_bytes:
            break
        views[rank]["data"], room_bytes = data, room_bytes - len(data)
    return [*fleet, *views]


def packed(timeline: Timeline, buckets: int) -> str:
    every = [bars for lane in timeline.lanes for bars in lane.bars]
    most_spans = _most_spans([len(bars.start_s) for bars in every])
    notes: dict[str, int] = {}
    view = {
        "duration": timeline.duration_s,
        "legend": list(timeline.legend.items()),
        "lanes": [
            {
                "label": plain(lane.label),
                "group": lane.group,
                "bars": [_bars(bars, most_spans, notes) for bars in lane.bars if len(bars.start_s)],
            }
            for lane in timeline.lanes
        ],
        "panels": [
            {
                "label": panel.label,
                "unit": panel.unit,
                "limits": panel.limits,
                "curves": [_curve(curve, buckets) for curve in panel.curves],
                "thresholds": [vars(line) for line in panel.thresholds],
            }
            for panel in timeline.panels
        ],
        "notes": list(notes),
    }
    return compressed(view)


def compressed(data: Any) -> str:
    """JSON as the page's script unpacks it."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return b64encode(zlib.compress(text.encode("ascii"), 4)).decode("ascii")


def _most_spans(counts: list[int]) -> int:
    """The limit on each set of bars that brings them all within the budget."""
    most = max(counts, default=1)
    while most > 8 and np.minimum(counts, most).sum() > _MOST_SPANS:
        most = most * 3 // 4
    return most


def _tenths(t_s: Array) -> Any:
    return np.round(t_s * 10).astype(np.int64)


def _bars(bars: Bars, most: int, notes: dict[str, int]) -> dict[str, Any]:
    """Times are tenths of a second: each start from the one before, and each length."""
    if len(bars.start_s) > most:
        (start_s, end_s), texts = joined(bars.start_s, bars.end_s, most), []
    else:
        order = np.argsort(bars.start_s, kind="stable")
        start_s, end_s = bars.start_s[order], bars.end_s[order]
        texts = [bars.notes[i] for i in order] if bars.notes else []
    return {
        "label": bars.label,
        "colour": bars.colour,
        "height": bars.height,
        "joined": len(bars.start_s) > most,
        "starts": np.diff(_tenths(start_s), prepend=0).tolist(),
        "lengths": (_tenths(end_s) - _tenths(start_s)).tolist(),
        "notes": [notes.setdefault(text, len(notes)) for text in texts],
    }


def _curve(curve: Curve, buckets: int) -> dict[str, Any]:
    """Values are whole numbers of `quantum`, each from the one before."""
    keep = thinned(curve.t_s, curve.values, buckets, curve.steps)
    largest = float(np.abs(curve.values).max(initial=0)) or 1.0
    quantum = 10.0 ** (np.ceil(np.log10(largest)) - _FIGURES)
    counts = np.round(curve.values[keep] / quantum).astype(np.int64)
    return {
        "label": curve.label,
        "colour": curve.colour,
        "steps": curve.steps,
        "filled": curve.filled,
        "quantum": quantum,
        "times": np.diff(_tenths(curve.t_s[keep]), prepend=0).tolist(),
        "values": np.diff(counts, prepend=0).tolist(),
    }
