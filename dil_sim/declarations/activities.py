"""The metrics that each of a ConOps's activities has, as `activity.NAME.done` and so on."""

from collections.abc import Iterable

from dil_sim.declarations.base import Metric
from dil_sim.declarations.units import FRACTION, NUMBER

ACTIVITY = "activity."
STEP = "step:"
"""In the activities table, a step's kind is this and its activity's name."""
CAUSES = {
    "mode": "the mode or a command does not allow it",
    "busy": "another task has priority",
    "guard": "its guard does not hold",
    "part": "power or a part that it needs is unavailable",
    "attitude": "its attitude is not reached in time",
    "view": "its payload has no clear view",
    "data": "it has no input data",
}
_COUNTS = {
    "wanted": "Runs that were due, within the limits per day and per orbit",
    "done": "Runs that were completed",
    "aborted": "Runs that started but were not completed",
    "missed": "Runs that never started",
    **{
        f"lost_to_{cause}": f"Runs missed or aborted because {why}" for cause, why in CAUSES.items()
    },
}


def activity_metric_names(activities: Iterable[str]) -> list[str]:
    return [f"{ACTIVITY}{name}.{key}" for name in activities for key in (*_COUNTS, "availability")]


def activity_metric(name: str) -> Metric | None:
    activity, _, key = name.removeprefix(ACTIVITY).rpartition(".")
    label = f"{activity}: {key.replace('_', ' ')}"
    if key == "availability":
        return Metric(name, label, "Runs done / runs wanted", min, FRACTION)
    return Metric(name, label, _COUNTS[key], sum, NUMBER) if key in _COUNTS else None
