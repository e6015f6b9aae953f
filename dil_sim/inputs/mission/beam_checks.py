"""Checks of a mission's spot beams: each emitter has one position, and sees its aim points."""

import math
from collections.abc import Iterator
from datetime import datetime

import numpy as np

from dil_sim.astro.vectors import dot, unit
from dil_sim.errors import InputError, Problem
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.mission.beams import beam_legs, emitter_position, emitter_trajectory
from dil_sim.inputs.schema.beams import Beam, Emitter
from dil_sim.inputs.schema.ground import Target
from dil_sim.inputs.schema.mission import MissionFile

_CHECKS_PER_LEG = 500


def beam_errors(spec: MissionFile, start: datetime, end_s: float) -> Iterator[Problem]:
    """The errors of every beam among the targets and keep-out regions."""
    emitters: dict[str, Emitter] = {}
    for target in (*spec.targets, *spec.keep_out):
        if not target.beam:
            continue
        emitter = target.beam.emitter
        first = emitters.setdefault(emitter.label, emitter)
        if (first.longitude, first.tle) != (emitter.longitude, emitter.tle):
            message = (
                f"The emitter {quoted(emitter.label)} has a different position at {first.where()}."
            )
            yield Problem(
                message, "Use the same position, or give it another name.", emitter.where()
            )
        try:
            yield from _hidden_aim(target, target.beam, start, end_s)
        except InputError as error:
            yield from error.problems


def _hidden_aim(target: Target, beam: Beam, start: datetime, end_s: float) -> Iterator[Problem]:
    """The error of a beam whose emitter decays, or is at some time below its aim's horizon."""
    name = quoted(beam.emitter.label)
    if beam.emitter.tle and emitter_trajectory(beam.emitter, start, end_s).end_s < end_s:
        message = f"The element set of the emitter {name} decays before the run ends."
        yield Problem(message, "Give one from nearer the run.", beam.emitter.where("tle"))
        return
    for leg in beam_legs(target, start, end_s):
        t_s = np.linspace(leg.start_s, leg.end_s, _CHECKS_PER_LEG)
        sight = emitter_position(beam.emitter, start, end_s, t_s) - leg.aim_m(t_s)
        sine = dot(unit(sight), leg.normal(t_s))
        if sine.min() <= 0:
            when = "" if sine.max() <= 0 else f" {t_s[sine.argmin()] / 3600:.4g} h into the run"
            yield Problem(
                f"The emitter {name} cannot see the aim point of the beam {quoted(target.name)}: "
                f"it is {-math.degrees(math.asin(sine.min())):.1f} deg below the horizon{when}.",
                "Aim within 81 deg of the point below a geostationary emitter; west is negative.",
                (leg.move or target).where("longitude"),
            )
            return
