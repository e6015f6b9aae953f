"""Every channel, metric, condition variable and task, gathered from the subsystems' declarations.

The input checks, the recorder, the tables, the report, the trades and the generated references
all read these. Nothing here loads a numeric library.
"""

from functools import lru_cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, NamedTuple

from dil_sim.declarations import subsystems
from dil_sim.declarations.activities import ACTIVITY, activity_metric
from dil_sim.declarations.base import Channel, Metric, TaskKind
from dil_sim.declarations.units import FRACTION, MODE_SHARE, Unit, unit_by_suffix
from dil_sim.wording import mode_label

# Format 1 has its metrics and its columns in these orders. Other subsystems follow, by name.
_METRIC_ORDER = ("power", "data", "payload", "comms", "adcs", "thermal", "budgets", "orbit")
_COLUMN_ORDER = ("operations", "ground_track", "power", "adcs", "data", "orbit", "thermal")


class Variable(NamedTuple):
    """A continuous state as a condition names it."""

    name: str
    unit: Unit
    channel: Channel


def _gathered(what: str, order: tuple[str, ...] = _METRIC_ORDER) -> list[Any]:
    names = dict.fromkeys([*order, *(each.name for each in iter_modules(subsystems.__path__))])
    modules = (import_module(f"{subsystems.__name__}.{name}") for name in names)
    return [item for module in modules for item in getattr(module, what, ())]


def _variables(channel: Channel) -> list[Variable]:
    found = [Variable(channel.name.removesuffix(channel.unit.suffix), channel.unit, channel)]
    if capacity := channel.capacity:
        unit = unit_by_suffix(capacity.design_key) if channel.unit is FRACTION else FRACTION
        found.append(Variable(capacity.variable, unit, channel))
    return found if channel.condition else []


_LATER = _gathered("LATER_CHANNELS")  # after all of format 1's columns, which keep their places
CHANNELS: dict[str, Channel] = {each.name: each for each in (*_gathered("CHANNELS"), *_LATER)}
COLUMNS: list[Channel] = [c for c in (*_gathered("CHANNELS", _COLUMN_ORDER), *_LATER) if c.column]
METRICS: dict[str, Metric] = {each.name: each for each in _gathered("METRICS")}
FLEET_METRICS: dict[str, Metric] = {each.name: each for each in _gathered("FLEET_METRICS")}
TASKS: dict[str, TaskKind] = {each.name: each for each in _gathered("TASKS")}
VARIABLES = {v.name: v for channel in CHANNELS.values() for v in _variables(channel)}
FLAGS: list[str] = _gathered("FLAGS")
MARGINS = ("power_margin", "data_margin", "momentum_margin")


def core_metric(name: str) -> Metric | None:
    """The declaration of a satellite's or the fleet's metric, with or without `fleet.`."""
    name = name.removeprefix("fleet.")
    if name.startswith(ACTIVITY):
        return activity_metric(name)
    if name.startswith(MODE_SHARE):
        mode = mode_label(name.removeprefix(MODE_SHARE))
        return Metric(name, f"Time in {mode}", f"Fraction of the flight spent in {mode}")
    return METRICS.get(name) or FLEET_METRICS.get(name)


def unit_of(name: str) -> Unit:
    """The unit of any channel, metric or column."""
    declared = CHANNELS.get(name) or core_metric(name)
    return declared.unit if declared else unit_by_suffix(name)


@lru_cache(maxsize=1024)
def short_name(metric: str) -> str:
    """A metric's name without its unit, as a requirement may write it."""
    unit = unit_of(metric)
    return metric.removesuffix(unit.suffix) if unit.quantity else metric
