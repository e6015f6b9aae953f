"""The antennas of one radio together: the gain of the best in each direction of the body."""

import math
from collections.abc import Collection
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.declarations.pointing import Vector
from dil_sim.inputs.schema.parts import Antenna, Radio
from dil_sim.inputs.schema.parts.comms import Polarized
from dil_sim.inputs.schema.spacecraft import Slot, Spacecraft
from dil_sim.models import antenna as model
from dil_sim.models.attitude import triad
from dil_sim.models.directions import sphere

_DIRECTIONS = 4000
_NO_SIGNAL_DB = -300.0
_WORTH_AIMING_DB = 0.5


class Element(NamedTuple):
    """One antenna as it is mounted, with its gain tabulated against the angle off its axis."""

    slot: str
    axis: Vector
    peak_db: float
    polarization_loss_db: float
    angle_rad: Array
    gain_db: Array


def is_directional(fitted: Slot) -> bool:
    """Whether an antenna's gain follows the attitude.

    A named part's `beamwidth` or `shape` counts only once its slot says where it faces.
    """
    part = fitted.part
    assert isinstance(part, Antenna)
    has_own_beam = part.name is None and (part.beamwidth or part.shape)
    return bool(fitted.face or fitted.normal or part.pattern or part.pointing_error or has_own_beam)


class Antennas:
    """Those of a radio on one band. Unless one is directional, the first that has a gain serves.

    `peak_db` and `polarization_loss_db` are those of the best. `far_end` is the station's antenna.
    """

    def __init__(
        self, spacecraft: Spacecraft, radio: Radio, band: str, far_end: Polarized | None = None
    ) -> None:
        parts = {slot: a for slot, a in spacecraft.parts(Antenna).items() if a.band == band}
        bill, own_db = spacecraft.bill_of_materials, radio.antenna_gain
        own_db = own_db if band == radio.band or not parts else None
        self.elements: list[Element] = []
        if any(is_directional(bill[slot]) for slot in parts):
            self.elements = [_element(slot, bill[slot], own_db, far_end) for slot in parts]
            best = _strongest(self.elements)
            self.peak_db, self.polarization_loss_db = best.peak_db, best.polarization_loss_db
        else:
            first = min(parts.values(), key=lambda part: part.gain is None, default=None)
            gains_db = own_db, first.gain if first else None, 0.0
            self.peak_db = next(each for each in gains_db if each is not None)
            self.polarization_loss_db = _mismatch_db(first, far_end)
        self._sorted: dict[Collection[str], Array] = {}

    def loss_db(self, direction: Array, failed: Collection[str] = ()) -> Array:
        """The loss from the peak along unit vectors in body axes, through the best that works."""
        if not self.elements:
            return np.zeros(len(direction))
        best_db = np.full(len(direction), _NO_SIGNAL_DB)
        for each in (each for each in self.elements if each.slot not in failed):
            angle_rad = np.arccos(np.clip(direction @ each.axis, -1, 1))
            gain_db = np.interp(angle_rad, each.angle_rad, each.gain_db)
            best_db = np.maximum(best_db, gain_db - each.polarization_loss_db)
        return self.peak_db - self.polarization_loss_db - best_db

    def tumbling_losses_db(self, failed: tuple[str, ...] = ()) -> Array:
        """The losses in equally likely attitudes, from the least."""
        if failed not in self._sorted:
            self._sorted[failed] = np.sort(self.loss_db(all_directions(), failed))
        return self._sorted[failed]

    def boresight(self, default: Vector, failed: Collection[str] = ()) -> Vector:
        """The axis to turn to a station: `default`, unless the gain is clearly higher elsewhere."""
        if not (working := [each for each in self.elements if each.slot not in failed]):
            return default
        best = _strongest(working)
        axis, angle_rad = best.axis, best.angle_rad[best.gain_db.argmax()]
        along, across, _ = triad(np.array([axis]), np.array([default]))[:, 0]
        peak = math.cos(angle_rad) * along + math.sin(angle_rad) * across
        at_default_db, at_peak_db = self.loss_db(np.array([default, peak]), failed)
        x, y, z = peak.tolist()
        return default if at_default_db - at_peak_db < _WORTH_AIMING_DB else (x, y, z)


def _strongest(elements: list[Element]) -> Element:
    return max(elements, key=lambda each: each.peak_db - each.polarization_loss_db)


@cache
def all_directions() -> Array:
    return sphere(_DIRECTIONS, phase=0.0)


def _element(slot: str, fitted: Slot, own_db: float | None, far_end: Polarized | None) -> Element:
    part = fitted.part
    assert isinstance(part, Antenna)
    directional = is_directional(fitted)
    peak_db, *table = _pattern(part, part.gain if own_db is None else own_db, directional)
    if directional and part.shape == "dipole" and not part.polarization:
        part = part.model_copy(update={"polarization": "linear"})
    return Element(slot, fitted.direction, peak_db, _mismatch_db(part, far_end), *table)


@lru_cache(maxsize=64)
def _pattern(part: Antenna, peak_db: float | None, directional: bool) -> tuple[float, Array, Array]:
    """An antenna's peak gain, and its gain at each of some angles after its pointing error."""
    angle_rad = np.linspace(0, math.pi, 721)
    if part.pattern:
        points_rad, points_db = np.array(part.pattern).T
        angle_rad = np.union1d(angle_rad, points_rad)
        gain_db = np.interp(angle_rad, points_rad, points_db)
    elif part.shape and directional:
        shape = model.dipole_gain_db if part.shape == "dipole" else model.turnstile_gain_db
        gain_db = shape(angle_rad) if peak_db is None else shape(angle_rad, peak_db)
    else:
        peak_db = peak_db or 0.0
        width_rad = part.beamwidth or model.implied_beamwidth_rad(peak_db)
        angle_rad = np.union1d(angle_rad, np.linspace(0, min(2 * width_rad, math.pi), 201))
        gain_db = model.beam_gain_db(angle_rad, peak_db, width_rad if directional else math.inf)
    peak_db = float(gain_db.max())
    if part.pointing_error:
        gain_db = model.mispointed_db(angle_rad, gain_db, part.pointing_error)
    return peak_db, angle_rad, gain_db


def _mismatch_db(*ends: Polarized | None) -> float:
    if not any(ends):
        return 0.0
    hand = next((e.polarization for e in ends if e and e.polarization in ("RHCP", "LHCP")), "RHCP")
    signs = {"RHCP": 1, "LHCP": -1, "linear": 0}
    ratios = [
        signs[end.polarization or hand] * 10 ** (-end.axial_ratio / 20) if end else signs[str(hand)]
        for end in ends
    ]
    return model.polarization_loss_db(*ratios)
