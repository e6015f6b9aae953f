"""Choosing and feeding the propagator for each satellite."""

from collections.abc import Hashable, Sequence
from datetime import datetime, timedelta
from typing import Any

from dil_sim.astro.forces import Forces, PointMass
from dil_sim.astro.sgp4_orbit import MeanElements, Sgp4Trajectory
from dil_sim.astro.space_weather import SpaceWeather
from dil_sim.astro.trajectory import Trajectory
from dil_sim.environment.body import Body
from dil_sim.environment.schedule import commands_in_force
from dil_sim.inputs.schema.mission import Mission, Satellite, State
from dil_sim.inputs.schema.pointing import Pointing


def forces(mission: Mission) -> Forces:
    return Forces(**dict(mission.spec.forces))


def surroundings(mission: Mission) -> tuple[datetime, float, Forces, SpaceWeather]:
    """What the numerical propagator takes beside its bodies: the dates, forces and weather."""
    return mission.start, mission.duration_s, forces(mission), mission.weather


def orbit_key(mission: Mission, satellite: Satellite) -> Hashable:
    """All that a satellite's trajectory depends on, so that runs can share one."""
    is_numerical = isinstance(satellite.orbit, State)
    return surroundings(mission), point_mass(
        mission, satellite
    ) if is_numerical else satellite.orbit


def point_mass(mission: Mission, satellite: Satellite) -> PointMass:
    """What the numerical propagator needs to know, less whatever its forces ignore.

    The drag area is that of the default mode's attitude, or of a commanded one; other modes do
    not change the orbit, which keeps geometry independent of the spacecraft's state.
    """
    assert isinstance(satellite.orbit, State)
    spacecraft, model = satellite.propagated_as or satellite.spacecraft, mission.spec.forces
    body = Body(spacecraft)
    has_drag, has_light = (on and body.mass_kg > 0 for on in (model.drag, model.solar_pressure))
    changes = tuple(
        (t_s, _commanded_area_m2(body, held[-1].pointing if held else None))
        for t_s, held in commands_in_force([c for c in satellite.commands if c.pointing], mission)
    )
    return PointMass(
        position_m=satellite.orbit.position_m,
        velocity_m_s=satellite.orbit.velocity_m_s,
        mass_kg=body.mass_kg if has_drag or has_light else 1.0,
        drag_area_m2=body.drag_area_m2() if has_drag else 0.0,
        drag_coefficient=spacecraft.drag.coefficient,
        solar_area_m2=(body.mean_area_m2 or body.drag_area_m2()) if has_light else 0.0,
        reflectivity=spacecraft.reflectivity,
        area_changes=changes if has_drag else (),
    )


def _commanded_area_m2(body: Body, pointing: Pointing | None) -> float:
    """The usual area also serves for the usual attitude, and for one whose area is not known."""
    usual = pointing == body.spacecraft.conops.default_mode.pointing
    return body.drag_area_m2(None if usual else pointing) or body.drag_area_m2()


def propagate_days(missions: Sequence[Mission]) -> list[Trajectory]:
    """The trajectories of lone numerical satellites, in missions that start whole days apart.

    The missions share all their other `surroundings`. As one batch they take a third of the time.
    """
    first = min(missions, key=lambda mission: mission.start)
    days = [(mission.start - first.start) / timedelta(days=1) for mission in missions]
    assert all(each.is_integer() for each in days), "space weather must jump at the same times"
    masses = [point_mass(mission, *mission.satellites) for mission in missions]
    return _integrated(masses, *surroundings(first), list(map(int, days)))


def _integrated(masses: list[PointMass], *arguments: Any) -> list[Trajectory]:
    from dil_sim.astro import numerical  # slow to import, and element sets do without it

    return numerical.propagate(masses, *arguments)


def is_lone_and_numerical(mission: Mission) -> bool:
    return len(mission.satellites) == 1 and isinstance(mission.satellites[0].orbit, State)


def propagate(mission: Mission, satellites: Sequence[Satellite]) -> list[Trajectory]:
    """The trajectory of each satellite. Numerical ones are propagated as one batch."""
    masses = [point_mass(mission, s) for s in satellites if isinstance(s.orbit, State)]
    numerical = iter(_integrated(masses, *surroundings(mission)) if masses else ())

    def trajectory(orbit: State | MeanElements | Trajectory) -> Trajectory:
        if isinstance(orbit, MeanElements):
            return Sgp4Trajectory(orbit, mission.start, mission.duration_s)
        return next(numerical) if isinstance(orbit, State) else orbit

    return [trajectory(satellite.orbit) for satellite in satellites]
