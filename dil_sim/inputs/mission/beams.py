"""Turn a beam as written into the legs of its aim point and the trajectory of its emitter."""

import math
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache

import numpy as np

from dil_sim.astro.constants import GEOSTATIONARY_RADIUS_M, Array
from dil_sim.astro.frames import gcrs_to_itrs, rotate
from dil_sim.astro.geodesy import great_circle, vertical
from dil_sim.astro.sgp4_orbit import Sgp4Trajectory
from dil_sim.astro.surface_path import Leg
from dil_sim.errors import InputError
from dil_sim.inputs.mission.orbit_files import written_tle
from dil_sim.inputs.schema.beams import Emitter, Move
from dil_sim.inputs.schema.ground import Target


@dataclass(frozen=True, eq=False)
class BeamLeg(Leg):
    """A leg of a beam's aim point, with the move in the file that brought it about, if any."""

    move: Move | None = None


def beam_legs(target: Target, start: datetime, end_s: float) -> list[BeamLeg]:
    """The legs for which a beam is on during the run. Raises InputError if out of order."""
    beam = target.beam
    assert beam and target.latitude is not None and target.longitude is not None
    here = vertical(target.latitude, target.longitude)
    legs = [BeamLeg(-math.inf, math.inf, 0.0, here, np.zeros(3))]
    for move in beam.moves:
        rest = legs.pop()
        at_s = move.at.seconds(start) if move.at else max(rest.start_s, 0.0)
        if at_s < rest.start_s:
            message = (
                f"This move starts before the previous one ends, {rest.start_s / 3600:.4g} h into "
                "the run."
            )
            raise InputError(message, "Make 'at' later.", move.where("at"))
        legs.append(replace(rest, end_s=at_s))
        legs += _legs_of(move, rest.up, at_s)
    on_s = beam.at.seconds(start) if beam.at else -math.inf
    off_s = beam.until.seconds(start) if beam.until else math.inf
    if off_s <= on_s:
        message = f"'until', {beam.until}, is not after 'at', {beam.at}."
        raise InputError(message, "Both count from the run's start.", beam.where("until"))
    spans = [(max(leg.start_s, on_s, 0.0), min(leg.end_s, off_s, end_s), leg) for leg in legs]
    return [replace(leg, start_s=a_s, end_s=b_s) for a_s, b_s, leg in spans if b_s > a_s]


def _legs_of(move: Move, here: Array, at_s: float) -> list[BeamLeg]:
    there = vertical(move.latitude, move.longitude)
    arrival_s, legs = at_s, []
    if move.speed:
        heading, distance_m = great_circle(here, there)
        arrival_s += float(distance_m) / move.speed
        legs.append(BeamLeg(at_s, arrival_s, at_s, here, heading, move.speed, move))
    return [*legs, BeamLeg(arrival_s, math.inf, 0.0, there, np.zeros(3), 0.0, move)]


@lru_cache(maxsize=32)
def emitter_trajectory(emitter: Emitter, start: datetime, end_s: float) -> Sgp4Trajectory:
    """The SGP4 trajectory of an emitter that is given by a TLE."""
    return Sgp4Trajectory(written_tle(emitter).elements, start, end_s)


def emitter_position(emitter: Emitter, start: datetime, end_s: float, t_s: Array) -> Array:
    """An emitter's ITRS position at each of the times, which lie in a run of `end_s`."""
    if emitter.longitude is not None:
        position_m = GEOSTATIONARY_RADIUS_M * vertical(0.0, emitter.longitude)
        return np.broadcast_to(position_m, (len(t_s), 3))
    if not len(t_s):
        return np.empty((0, 3))
    return rotate(gcrs_to_itrs(start, t_s), emitter_trajectory(emitter, start, end_s).state(t_s)[0])


def emitter_station(emitter: Emitter) -> Array:
    """One ITRS point that stands for the emitter: where an element set has it at its epoch."""
    epoch = written_tle(emitter).elements.epoch if emitter.tle else datetime.min
    return emitter_position(emitter, epoch, 1.0, np.zeros(1))[0]
