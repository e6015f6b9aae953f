"""A satellite's path as a CCSDS Orbit Ephemeris Message, version 2.0, in KVN (CCSDS 502.0-B-2)."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.time import timestamps
from dil_sim.report.run import Run
from dil_sim.report.scene.flight import STATE, saved_states
from dil_sim.results.columns import selected

_DEGREE = 7
_LONGEST_VALUE = 200  # a line may hold 254 characters


def oem_lines(run: Run, satellite: str) -> Iterator[str]:
    timeline = saved_states(run, satellite)
    states = selected(timeline, on_output_step(run, timeline["time"]))
    epochs = np.datetime_as_string(timestamps(run.results.start, states["time"]))
    yield from header_lines(run, "CCSDS_OEM_VERS = 2.0")
    yield from ("", "META_START", *object_lines(run, satellite))
    yield from ("CENTER_NAME = EARTH", "REF_FRAME = GCRF", "TIME_SYSTEM = UTC")
    yield from (f"START_TIME = {epochs[0]}", f"STOP_TIME = {epochs[-1]}")
    yield "INTERPOLATION = LAGRANGE"
    yield from (f"INTERPOLATION_DEGREE = {min(_DEGREE, len(epochs) - 1)}", "META_STOP", "")
    row = "{} {:.7f} {:.7f} {:.7f} {:.10f} {:.10f} {:.10f}"
    states_km = np.column_stack([states[key] for key in STATE]) / 1e3
    for epoch, state_km in zip(epochs, states_km, strict=True):
        yield row.format(epoch, *state_km)


def on_output_step(run: Run, t_s: Array) -> Any:
    """The rows to interpolate. Those at events can be microseconds apart, which would ruin it."""
    on_step = np.isin(t_s, run.columns("timeline")["time"])
    on_step[-1] |= on_step.sum() < 2
    return on_step


def header_lines(run: Run, version: str) -> Iterator[str]:
    """The header of any CCSDS navigation message."""
    yield version
    yield f"COMMENT Simulated by dil-sim {run.summary['version']}: {_ascii(run.summary['mission'])}"
    yield f"CREATION_DATE = {datetime.now(UTC):%Y-%m-%dT%H:%M:%S}"
    yield "ORIGINATOR = DIL-SIM"


def object_lines(run: Run, satellite: str) -> list[str]:
    designator = run.summary.get("designators", {}).get(satellite, "")
    return [
        f"OBJECT_NAME = {_ascii(satellite).upper()}",  # a text value keeps to one letter case
        f"OBJECT_ID = {_ascii(designator).upper() or 'UNKNOWN'}",
    ]


def _ascii(text: str) -> str:
    """The standard allows printable ASCII only."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    return re.sub("[^ -~]", "_", letters).strip()[:_LONGEST_VALUE]
