"""Whether each radio has an antenna and a link that could close."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from dil_sim.astro.constants import MEAN_EARTH_RADIUS_M
from dil_sim.checks.base import Design, Finding, finding, some
from dil_sim.declarations.pointing import LOOK_DOWN, PointingLaw
from dil_sim.environment.antennas import is_directional
from dil_sim.environment.links import Budget, Link
from dil_sim.inputs.schema.ground import Station
from dil_sim.inputs.schema.parts import Antenna, Radio
from dil_sim.inputs.schema.pointing import law_of
from dil_sim.models.antenna import largest_gain_db, mean_gain_db
from dil_sim.models.link_budget import SHANNON_LIMIT_DB, slant_range_m
from dil_sim.wording import number, prefixed

_NEARER_M = 25e3  # the ellipsoid, J2 and a high site can all shorten the range
_SHANNON = f"the Shannon limit of {SHANNON_LIMIT_DB:.1f} dB"
_LOSS_KEYS = ("losses", "line_loss", "implementation_loss")
_SIGNAL_KEYS = ("frequency", "required_ebn0", "required_margin", *_LOSS_KEYS)
_DOWN_KEYS = ("rf_power", "g_over_t", "equipment.noise_temperature", *_SIGNAL_KEYS)
_UP_KEYS = ("eirp", "equipment.rf_power", "uplink.data_rate", "uplink.noise_temperature")
_MESSAGING_BIT_S = 100e3  # assumed: the most that a relay network gives a small terminal
_HEMISPHERE_DB = 3.0  # more gain than this leaves over half of all directions unlit
_WIRE_DB = 9.0  # assumed: wires that unfold from a small body can give this much
_TOO_MUCH_DB = 3.0  # assumed: more than a datasheet's rounding of gain and beamwidth explains
_NARROW_BEAM_DB = 9.0  # a beam of under 60 deg, which lights little of the Earth from low orbit


def _links(design: Design) -> Iterator[tuple[str, list[Link]]]:
    """Each direction of each radio that is used, with its links to the terminals that serve it."""
    for slot, radio in design.spacecraft.parts(Radio).items():
        heard = [each for each in design.mission.terminals if each.hears(radio.band)]
        if heard and radio.transmitter and any(design.works_in(slot, "downlink")):
            yield slot, [Link(design.spacecraft, radio, terminal) for terminal in heard]
        senders = [each for each in heard if each.transmits]
        if senders and radio.has_uplink and any(m.parts.get(slot) != "off" for m in design.modes):
            yield slot, [Link(design.spacecraft, radio, each, up=True) for each in senders]


def radios(design: Design) -> Iterator[Finding]:
    bands = {antenna.band for antenna in design.spacecraft.parts(Antenna).values()}
    for slot, links in _links(design):
        radio, waveform, band = links[0].radio, links[0].waveform, links[0].band
        if band not in bands and radio.antenna_gain is None:
            message = f"{slot} has no antenna on {band}, and is assumed to have one of 0 dBi."
            fix = "Add an antenna with that 'band', or give the radio its own 'antenna_gain'."
            yield finding("antenna", False, message, fix)
        yield from _budget_is_known(slot, links)
        yield from _relay_rate_is_modest(slot, links)
        for link in [each for each in links if each.budget][:1]:
            yield from _gain_is_possible(design, slot, link)
            yield from _first_antenna_serves(design, slot, link)
        stated_db = [waveform.required_ebn0, *(step.required_ebn0 for step in waveform.rates)]
        least_db = min((each for each in stated_db if each is not None), default=0.0)
        if least_db < SHANNON_LIMIT_DB:
            message = f"{slot} is stated to need an Eb/N0 of {least_db:.1f} dB, below {_SHANNON}."
            yield finding("shannon_limit", True, message, "Give its Eb/N0, and not its Es/N0.")
        if all(isinstance(link.terminal, Station) for link in links):
            yield from list(_closes_overhead(design, slot, links)) or _faces(design, slot, links)
        yield from _within_shannon(design, slot, links)


def _budget_is_known(slot: str, links: list[Link]) -> Iterator[Finding]:
    if not (blind := [link for link in links if link.budget is None and link.site_m is not None]):
        return
    link, radio = blind[0], blind[0].radio
    own = {"frequency": link.waveform.frequency}
    if link.up and radio.uplink:
        own["noise_temperature"], far_key = radio.uplink.noise_temperature, "eirp"
        lacking = [k.terminal.name for k in blind if not k.terminal.has_eirp(link.band)]
    else:
        own["rf_power"], far_key = radio.rf_power, "g_over_t"
        lacking = [k.terminal.name for k in blind if not k.terminal.has_g_over_t(link.band)]
    own["required_ebn0"] = link.waveform.ebn0_db
    keys = [repr(key) for key, value in own.items() if value is None]
    gaps = [f"it has no {some(keys)}"] * bool(keys)
    gaps += [f"no '{far_key}' on {link.band} is given for {some(lacking, 3)}"] * bool(lacking)
    name, rate = f"The uplink of {slot}" if link.up else slot, max(link.required_ebn0_db)
    message = (
        f"{name} is assumed to close at {prefixed(rate, 'bit/s')} at any range: "
        f"{', and '.join(gaps)}."
    )
    is_typical = any(isinstance(each.terminal, Station) for each in blind)  # a relay's are not
    fix = "State them" + ", or set 'unstated: typical'" * is_typical
    yield finding("link_budget", False, message, f"{fix}.")


def _relay_rate_is_modest(slot: str, links: list[Link]) -> Iterator[Finding]:
    """A relay network that is always in view has no range. Only a low rate is taken on trust."""
    for link in [each for each in links if each.site_m is None][:1]:
        if (rate := max(link.required_ebn0_db)) > _MESSAGING_BIT_S:
            message = (
                f"{slot} is assumed to close at {prefixed(rate, 'bit/s')} with "
                f"{link.terminal.name}, which has no position and so no link budget."
            )
            fix = "Give the relay a 'longitude' and a 'g_over_t', or leave this band out of it."
            yield finding("link_budget", False, message, fix)


def _antennas(design: Design, band: str) -> dict[str, Antenna]:
    return {s: each for s, each in design.spacecraft.parts(Antenna).items() if each.band == band}


def _gain_is_possible(design: Design, slot: str, link: Link) -> Iterator[Finding]:
    """Neither fails: a reflector may unfold, and a pattern may be one cut of a fan beam."""
    size_m, peak_db, own = design.spacecraft.size_m, link.antennas.peak_db, link.antennas.elements
    if size_m and link.budget:
        sizes_m = [size_m, *(a.size for a in _antennas(design, link.band).values() if a.size)]
        across_m = max(math.hypot(*each) for each in sizes_m)
        most_db = largest_gain_db(across_m, link.budget.frequency_hz)
        if peak_db > max(most_db, _WIRE_DB):
            message = (
                f"{slot} has {peak_db:g} dBi on {link.band}, but an antenna the size of the "
                f"spacecraft, {across_m * 1e3:,.0f} mm across, gives {most_db:.1f} dBi at most."
            )
            fix = "Correct the gain. If the antenna is deployable, say so under 'waivers'."
            yield finding("antenna_gain", False, message, fix)
    for each in (e for e in own if is_directional(design.spacecraft.bill_of_materials[e.slot])):
        if (mean_db := mean_gain_db(each.angle_rad, each.gain_db)) > _TOO_MUCH_DB:
            message = (
                f"The gain of {each.slot} averages {mean_db:+.1f} dBi over all directions, so it "
                "would radiate more power than it is fed."
            )
            fix = "Lower its 'gain', or narrow its 'beamwidth' or 'pattern'."
            yield finding("antenna_gain", False, message, fix)


def _first_antenna_serves(design: Design, slot: str, link: Link) -> Iterator[Finding]:
    """Among antennas with no direction, the first serves even if it is the weaker, or fails."""
    if link.is_directional or link.radio.antenna_gain is not None:
        return
    used_db, own = link.antennas.peak_db, _antennas(design, link.band)
    struck = {fault.part for each in design.satellites for fault in each.faults}
    left_db = [each.gain or 0.0 for name, each in own.items() if name not in struck]
    has_better = any(each.gain is not None and each.gain > used_db for each in own.values())
    if has_better or max(left_db, default=used_db) < used_db:
        message = (
            f"None of {some([*own])} has a 'face', so {slot} keeps the first one's {used_db:g} dBi"
            f"{', though another has more' if has_better else ' even after it fails'}."
        )
        yield finding("antenna", False, message, "Give each a 'face'.")


def _nearest_m(design: Design) -> float | None:
    if not (orbit := design.lowest_orbit):
        return None
    perigee_m = orbit.semi_major_axis_m * (1 - orbit.eccentricity) - MEAN_EARTH_RADIUS_M
    return max(perigee_m - _NEARER_M, 1e3)


def _best(links: list[Link], budget: Callable[[Link], Budget]) -> tuple[float, float]:
    """The largest margin of any link and rate, and that rate."""
    budgets = [(link, budget(link)) for link in links]
    return max((np.max(k.margin_db(b, r)), r) for k, b in budgets for r in k.required_ebn0_db)


def _is_guessed(design: Design, slot: str, links: list[Link]) -> bool:
    keys = [*_UP_KEYS, *(f"uplink.{k}" for k in _SIGNAL_KEYS)] if links[0].up else _DOWN_KEYS
    return design.is_typical({slot, *(k.terminal.name for k in links)}, "availability", *keys)


def _closes_overhead(design: Design, slot: str, links: list[Link]) -> Iterator[Finding]:
    if not (all(link.budget for link in links) and (nearest_m := _nearest_m(design))):
        return
    margin_db, rate = _best(links, lambda link: link.at(nearest_m))
    if margin_db < (needed_db := links[0].waveform.required_margin):
        message = (
            f"{slot} never closes its {'up' * links[0].up}link: at {prefixed(rate, 'bit/s')} and "
            f"overhead, its margin is {margin_db:+.1f} dB, and it needs {needed_db:g} dB."
        )
        far_end = "EIRP" if links[0].up else "G/T"
        fix = f"Lower 'data_rate' or add 'rates', or raise the antenna's gain or the {far_end}."
        yield finding("link_closes", not _is_guessed(design, slot, links), message, fix)


def _faces(design: Design, slot: str, links: list[Link]) -> Iterator[Finding]:
    """Whether a downlink's antennas see the ground in its usual mode, the least urgent."""
    link, spacecraft = links[0], design.spacecraft
    mode = None if link.up else list(design.works_in(slot, "downlink"))[-1]
    if not (mode and (task := mode.task("downlink"))):
        return
    law = design.body.as_flown(law_of(task.pointing or mode.pointing))
    own, bill = _antennas(design, link.band), spacecraft.bill_of_materials
    names, fix = some([*own] or [slot]), "Set 'face: +Z', or give the task a tracking law."
    if all(each.is_directional for each in links):
        if law.align == LOOK_DOWN and (nearest_m := _nearest_m(design)):
            margin_db, _ = _best(links, lambda each: _looking_down(each, nearest_m))
            if margin_db < link.waveform.required_margin:
                message = (
                    f"+Z is held on the Earth in the mode {mode.name}, and through {names} the "
                    f"margin of {slot} is then {margin_db:+.1f} dB at best."
                )
                yield finding("boresight", not _is_guessed(design, slot, links), message, fix)
        for each in link.antennas.elements:
            if not is_directional(bill[each.slot]):
                yield from _beam_counts(each.slot, each.peak_db, law)
        return
    aimed = [s for s in own if is_directional(bill[s])] or [slot]
    if law.align == LOOK_DOWN and all(bill[s].direction[2] <= -0.5 for s in aimed):
        message = (
            f"+Z is held on the Earth, so {some(aimed)} can only look away from it. With no link "
            "budget through an antenna that has a 'face', the run still counts its data."
        )
        yield finding("boresight", False, message, fix)
    elif link.budget and own:
        yield from _beam_counts(names, link.antennas.peak_db, law)


def _beam_counts(names: str, peak_db: float, law: PointingLaw) -> Iterator[Finding]:
    """An antenna with no face has its peak gain everywhere, which the attitude must justify."""
    looks_down = law.align == LOOK_DOWN
    if peak_db > (_NARROW_BEAM_DB if looks_down else _HEMISPHERE_DB) and not law.tracks:
        why = (
            "is narrow and does not track the station" if looks_down else "is not held on the Earth"
        )
        message = (
            f"{names} is assumed to give {peak_db:g} dBi in every direction, though its beam {why}."
        )
        yield finding("boresight", False, message, "Give it a 'face', so that its beam counts.")


def _looking_down(link: Link, height_m: float) -> Budget:
    """The budget at each elevation with +Z on nadir, at the best azimuth."""
    elevation_rad = np.radians(np.arange(91.0))
    return link.in_nadir_attitude(MEAN_EARTH_RADIUS_M + height_m, elevation_rad, np.min)


def _within_shannon(design: Design, slot: str, links: list[Link]) -> Iterator[Finding]:
    """With no required Eb/N0, the run sends at the full rate down to the elevation mask."""
    found, orbit = [], design.lowest_orbit
    for link in links:
        if orbit and link.terms and not link.budget and isinstance(link.terminal, Station):
            rate, mask_rad = max(link.required_ebn0_db), link.terminal.min_elevation
            range_m = slant_range_m(orbit.semi_major_axis_m, mask_rad)
            ebn0_db = float(link.at(range_m, mask_rad).ebn0_db(rate))
            found.append((ebn0_db, rate, math.degrees(mask_rad), link.terminal.name))
    if found and min(found)[0] < SHANNON_LIMIT_DB:
        ebn0_db, rate, mask_deg, name = min(found)
        message = (
            f"{slot} {'receives' if links[0].up else 'sends'} {prefixed(rate, 'bit/s')} "
            f"{'from' if links[0].up else 'to'} {name} with an Eb/N0 of {ebn0_db:.1f} dB "
            f"at {number(mask_deg, 3)} deg of elevation, below {_SHANNON}."
        )
        fix = "Lower 'data_rate', or state 'required_ebn0' so that it sends only when it can."
        yield finding("shannon_limit", True, message, fix)


def rf_power(design: Design) -> Iterator[Finding]:
    for slot, radio in design.spacecraft.parts(Radio).items():
        is_used = radio.transmitter and any(design.works_in(slot, "downlink"))
        if is_used and radio.power and radio.rf_power and radio.rf_power > radio.power.transmit:
            is_typical = design.is_typical([slot], "rf_power")
            message = (
                f"{slot} outputs {'a typical ' * is_typical}{radio.rf_power:.3g} W of RF power, "
                f"but draws only {radio.power.transmit:.3g} W while it transmits."
            )
            fix = "Correct 'rf_power', or raise 'power.transmit' to what its amplifier draws."
            yield finding("rf_power", not is_typical, message, fix)


CHECKS = (radios, rf_power)
