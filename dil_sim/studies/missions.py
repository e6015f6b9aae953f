"""Loading a mission with the studies and metrics that it may name."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from dil_sim.inputs.catalog.library import Draft
from dil_sim.inputs.mission.loader import load_mission
from dil_sim.inputs.schema.base import Spec
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.metrics import metric_names
from dil_sim.studies.registry import STUDIES, study

Source = str | Path | Mapping[str, Any] | Draft | Mission


def open_mission(
    source: Source,
    swaps: Mapping[str, str] | None = None,
    changes: Mapping[str, Any] | None = None,
    catalogs: Sequence[str | Path] = (),
) -> Mission:
    """A loaded mission, with the settings of its studies checked against it."""
    mission = load_mission(
        source,
        swaps=swaps or {},
        changes=changes or {},
        catalogs=[Path(folder) for folder in catalogs],
        study_settings={name: partial(_settings, name) for name in STUDIES},
        metric_names=all_metric_names,
    )
    for name, settings in mission.studies.items():
        if check := study(name).check:
            check(mission, settings)
    return mission


def _settings(name: str) -> type[Spec]:
    return study(name).settings


def all_metric_names(studies: Iterable[str], modes: Iterable[str]) -> list[str]:
    """What a requirement may name, in a mission that has these studies and modes."""
    theirs = [f"studies.{name}.{metric}" for name in studies for metric in study(name).metrics]
    return [*metric_names(modes), *theirs]
