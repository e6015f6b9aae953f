"""A satellite's saved orbit and pointing laws, which together give its attitude."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dil_sim.report.run import Run
from dil_sim.results.attitudes import SavedLaw, SavedSamples
from dil_sim.results.columns import Columns, row_numbers

STATE = ["x_m", "y_m", "z_m", "vx_m_s", "vy_m_s", "vz_m_s"]


def saved_samples(run: Run, rows: Columns) -> SavedSamples:
    """The surroundings at some rows of a timeline."""
    state = np.column_stack([rows[key] for key in STATE])
    return SavedSamples(run.results.start, rows["time"], state[:, :3], state[:, 3:])


def flown_laws(run: Run, satellite: str, t_s: Any) -> Iterator[tuple[SavedLaw, Any]]:
    """Each law that is in force at some of the times, and which of them. Release 1.0 saved none."""
    saved = run.columns("attitudes", satellite)
    if not len(saved["start"]):
        return
    spans = saved["start"].searchsorted(t_s, "right") - 1
    for (name, text), rows in row_numbers(saved["pointing"][spans], saved["law"][spans]).items():
        yield SavedLaw.of(name, text), rows


def saved_states(run: Run, satellite: str) -> Columns:
    """The time, position and velocity in every row of a timeline."""
    return run.results.timeline_arrays(satellite, ["time", *STATE])
