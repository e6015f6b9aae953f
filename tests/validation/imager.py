"""imager.yaml against an independent model with fixed 0.1 s steps, SGP4 and the DE421 Sun."""

import json
import math
from pathlib import Path

import numpy as np

from tests.bench import Run
from tests.validation.comparison import Band, Comparison, Kind, Reference, near, within

HERE = Path(__file__).parent
MODEL = Reference(
    Kind.RECOMPUTED,
    "A 3U imager for three days, with a battery of 20 Wh and of 40 Wh",
    "The reference is a separate model of `imager.yaml`, with fixed 0.1 s steps, SGP4 and the "
    "DE421 Sun. Its results are kept in `imager_expected.json`, but its code is not. The "
    "tolerances allow for its steps, and for the four or five digits that it kept.",
)
CREEPING = (
    "The state of charge approaches a threshold so slowly that a difference of 0.0001 is several "
    "seconds."
)


def _worst_change_s(theirs, ours):
    if [name for _, name in theirs] != [name for _, name in ours]:
        return math.nan
    return np.max([abs(a[0] - b[0]) for a, b in zip(theirs, ours, strict=True)])


def comparisons():
    expected = json.loads((HERE / "imager_expected.json").read_text(encoding="utf-8"))
    rows = []
    for key, label, swap, change_s, note in (
        ("as_written", "20 Wh", None, 3, CREEPING),
        ("swap battery=pack-40", "40 Wh", {"battery": "pack-40"}, 0.5, ""),
    ):
        result = Run(HERE / "imager.yaml", swap=swap)
        for name, value in expected[key]["metrics"].items():
            accept = within(value, 2e-4) if name.startswith("battery_soc") else near(value, 1e-4)
            rows.append(Comparison(MODEL, f"{label}: `{name}`", value, result[name], accept))
        theirs = expected[key]["mode_changes"]
        quantity = f"{label}: worst of {len(theirs)} mode changes (s)"
        worst_s = _worst_change_s(theirs, result.modes())
        rows.append(Comparison(MODEL, quantity, 0, worst_s, Band(0, change_s), note))
    for key, edges_s in expected["windows"].items():
        kind, _, name = key.partition(" ")
        worst_s = np.abs(result.windows(kind, name or None) - edges_s).max()
        rows.append(Comparison(MODEL, f"Worst edge, {key} (s)", 0, worst_s, Band(0, 0.05)))
    return rows
