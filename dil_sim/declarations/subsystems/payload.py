"""The payloads."""

from dil_sim.declarations.base import Metric, TaskKind
from dil_sim.declarations.units import FRACTION

NOTABLE_FRACTION = 0.05
"""Missing this much of a payload's windows, or of an activity's runs, is remarked on."""

TASKS = (TaskKind("payload", "payload", "track_target", needs_attitude=True),)
# fmt: off
METRICS = (
    Metric("payload_availability", "Payload availability",
           "Time the payloads operated / time they could have operated; or, if it is lower, the "
           "lowest availability of an activity that produces data", min, FRACTION),
    Metric("payload_s", "Payload time", "Time with a payload running", sum),
)
