"""A discrete-event day-in-the-life simulator for CubeSats and their fleets."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dil_sim.errors import InputError, RunError

if TYPE_CHECKING:
    from dil_sim.api import (
        Results,
        calibrate,
        compare,
        lifetime,
        load_results,
        phase,
        review,
        run,
        size,
        sweep,
        worst_day,
    )
    from dil_sim.spacecraft.custom import Onboard

__all__ = [
    "InputError",
    "Onboard",
    "Results",
    "RunError",
    "calibrate",
    "compare",
    "lifetime",
    "load_results",
    "phase",
    "review",
    "run",
    "size",
    "sweep",
    "worst_day",
]


def __getattr__(name: str) -> Any:
    """An export, imported only once it is wanted, so that `--help` is quick."""
    if name not in __all__:
        raise AttributeError(f"module 'dil_sim' has no attribute {name!r}")
    module = "dil_sim.spacecraft.custom" if name == "Onboard" else "dil_sim.api"
    return getattr(import_module(module), name)


def __dir__() -> list[str]:
    return __all__
