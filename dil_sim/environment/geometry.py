"""Everything about a satellite's day that does not depend on its state."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from dil_sim.astro.constants import Array
from dil_sim.astro.trajectory import Trajectory
from dil_sim.engine.windows import Windows
from dil_sim.environment.eclipse import find_daylight, find_eclipses, penumbra_times
from dil_sim.environment.ephemeris import Ephemeris
from dil_sim.environment.orbits import orbit_key, propagate, propagate_days
from dil_sim.environment.passes import find_passes
from dil_sim.environment.targets import find_target_windows
from dil_sim.inputs.schema.ground import Target, Terminal
from dil_sim.inputs.schema.mission import Mission, Satellite

T = TypeVar("T")


class Memo:
    """The last few results of some costly work, by key."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._kept: dict[Hashable, Any] = {}  # the least recently used comes first

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        self._kept[key] = value = self._kept.pop(key) if key in self._kept else make()
        if len(self._kept) > self._size:
            del self._kept[next(iter(self._kept))]
        return value


class Geometry:
    """The windows along one track, each found when first asked for and then kept.

    With `saves_memory`, as in a large group on one clock, each profile frees its samples.
    """

    def __init__(self, ephemeris: Ephemeris, blocks_kept: int = 1) -> None:
        self.ephemeris = ephemeris
        self.samples = Memo(blocks_kept)
        self.saves_memory = False
        self._windows = Memo(10_000)

    @cached_property
    def eclipses(self) -> Windows:
        return find_eclipses(self.ephemeris)

    @cached_property
    def penumbra_s(self) -> Array:
        return penumbra_times(self.ephemeris, self.eclipses)

    def passes(self, terminals: Sequence[Terminal]) -> dict[str, Windows]:
        return self._windows.get(tuple(terminals), lambda: find_passes(self.ephemeris, terminals))

    def over(self, target: Target) -> Windows:
        return self._windows.get(target, lambda: find_target_windows(self.ephemeris, target))

    def daylight(self, sun_elevation_rad: float) -> Windows:
        return self._windows.get(
            sun_elevation_rad, lambda: find_daylight(self.ephemeris, sun_elevation_rad)
        )


def find_geometry(
    mission: Mission, satellites: Sequence[Satellite], shared: Memo | None = None
) -> list[Geometry | None]:
    """The geometry of each satellite; None for one that re-entered before the start.

    Runs that pass the same `shared` memo reuse the geometry of orbits that they have in common.
    """

    def make() -> list[Geometry | None]:
        blocks_kept = 8 if shared and len(satellites) < 10 else 1
        return [_geometry(path, blocks_kept) for path in propagate(mission, satellites)]

    return make() if shared is None else shared.get(_key(mission, satellites), make)


def geometry_of_days(missions: Sequence[Mission]) -> Memo:
    """A memo for `find_geometry` that holds the orbits of missions as in `propagate_days`."""
    shared = Memo(len(missions))
    for mission, path in zip(missions, propagate_days(missions), strict=True):
        shared.get(_key(mission, mission.satellites), [_geometry(path, 1)].copy)
    return shared


def _key(mission: Mission, satellites: Sequence[Satellite]) -> Hashable:
    return tuple(orbit_key(mission, each) for each in satellites)


def _geometry(path: Trajectory, blocks_kept: int) -> Geometry | None:
    return Geometry(Ephemeris(path), blocks_kept) if path.end_s > 0 else None
