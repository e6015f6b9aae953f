"""The losses and limits that a mission leaves out: which they are, and their typical values."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from dil_sim.declarations.units import J_PER_WH
from dil_sim.inputs.formats.yaml_files import read_yaml
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Spec
from dil_sim.inputs.schema.fields import states
from dil_sim.inputs.schema.ground import Station
from dil_sim.inputs.schema.mission import MissionFile, Unstated
from dil_sim.inputs.schema.parts import Adcs, EnergyStore, Eps, Payload, Radio, SolarPanel
from dil_sim.inputs.schema.parts.comms import Uplink, Waveform
from dil_sim.inputs.schema.spacecraft import Spacecraft

S = TypeVar("S", bound=Spec)


class Setting(NamedTuple):
    """A part, and what decides whether one of its figures has any effect."""

    part: Any
    spacecraft: Spacecraft
    mission: MissionFile


class Figure(NamedTuple):
    """A loss or a limit of a kind of part. `ideal` says what leaving it out stands for.

    `worse` picks the less favourable of some values. Of a `shared` figure the best or the worst of
    a design's parts applies to all, so it is enough that one of them states it.
    """

    group: str
    key: str
    quantity: Any
    worse: Callable[..., Any]
    ideal: str
    applies: Callable[[Setting], object] = lambda _: True
    shared: bool = False


def _ages(at: Setting) -> object:
    return at.mission.age


def _has_temperature(at: Setting) -> object:
    return at.part.temperature or at.spacecraft.thermal


def _has_no_resistance(at: Setting) -> object:
    return not at.part.cell_curve


def _has_wheels(at: Setting) -> object:
    return at.part.momentum_capacity or at.part.torque


def _has_torquers(at: Setting) -> object:
    return at.part.dipole


def _has_range(at: Setting) -> object:
    """A relay network that is always in view has no range, and so no link budget."""
    located = (
        *at.mission.ground_stations,
        *(r for r in at.mission.relays if r.longitude is not None),
    )
    return at.part.transmitter and any(terminal.hears(at.part.band) for terminal in located)


def _needs_ebn0(at: Setting) -> object:
    return _has_range(at) and not at.part.modulation


def _loss_keys(waveform: Waveform, spec: MissionFile) -> tuple[str, ...]:
    """The keys that make up a link's fixed losses.

    The typical `losses` has the atmosphere in it, so it cannot stand beside a station's own.
    """
    flown = (spec.spacecraft.get(name) for name in {each.spacecraft for each in spec.satellites})
    radios = [radio for design in flown if design for radio in design.parts(Radio).values()]
    has_weather = any(each.weather_outage for each in spec.ground_stations) or any(
        each.itemises_losses for radio in radios for each in (radio, radio.uplink) if each
    )
    is_itemised = has_weather and not states(waveform, "losses")
    return ("line_loss", "implementation_loss") if is_itemised else ("losses",)


def _has_loss(key: str) -> Callable[[Setting], object]:
    return lambda at: _has_range(at) and key in _loss_keys(at.part, at.mission)


def _needs_overhead(at: Setting) -> object:
    return at.part.transmitter and not at.part.framing


def _has_faults(at: Setting) -> object:
    return any(entry.faults for entry in at.mission.satellites)


_NO_BUDGET = "A link with no budget always closes"
# fmt: off
FIGURES = (
    Figure("solar_panel", "degradation", u.FractionPerYear, max, "Panels do not degrade", _ages),
    Figure("solar_panel", "temperature_coefficient", u.PerKelvin, min,
           "Panel power does not depend on temperature", _has_temperature),
    Figure("solar_panel", "grazing_loss", None, max, "Panels lose nothing at grazing angles"),
    Figure("eps", "solar_efficiency", u.Fraction, min, "All array power reaches the bus",
           shared=True),
    Figure("eps", "converter_efficiency", u.Fraction, min, "Converters lose nothing", shared=True),
    Figure("eps", "output_limit", u.Power, min, "The EPS gives any power", shared=True),
    Figure("battery", "charge_efficiency", u.Fraction, min, "Charging loses nothing",
           _has_no_resistance),
    Figure("battery", "discharge_efficiency", u.Fraction, min, "Discharging loses nothing",
           _has_no_resistance),
    Figure("battery", "charge_limit", u.Power, min, "The battery charges at any power",
           lambda at: at.part.charge_current is None),
    Figure("battery", "discharge_limit", u.Power, min, "The battery gives any power"),
    Figure("battery", "fade", u.FractionPerYear, max, "The battery does not fade", _ages),
    Figure("adcs", "max_slew_rate", u.AngularRate, min, "Slews have no rate limit", _has_wheels,
           True),
    Figure("adcs", "settling_time", u.Time, max, "Slews need no settling", _has_wheels, True),
    Figure("adcs", "slew_power", u.Power, max, "Slews take no power", _has_wheels, True),
    Figure("adcs", "torquer_power", u.Power, max, "Magnetorquers take no power", _has_torquers),
    Figure("radio", "overhead", u.Fraction, max, "Links have no protocol overhead",
           _needs_overhead),
    Figure("radio", "acquisition_time", u.Time, max, "Links need no time to acquire",
           lambda at: at.part.transmitter),
    Figure("radio", "receiver", None, min, "Radios can hear commands",
           lambda at: _has_faults(at) and at.part.transmitter and not at.part.uplink),
    Figure("radio", "frequency", u.Frequency, max, _NO_BUDGET, _has_range),
    Figure("radio", "rf_power", u.RfPower, min, _NO_BUDGET, _has_range),
    Figure("radio", "required_ebn0", u.Decibels, max, _NO_BUDGET, _needs_ebn0),
    Figure("radio", "losses", u.Decibels, max, "Links lose nothing but by range",
           _has_loss("losses")),
    Figure("radio", "line_loss", u.Decibels, max, "Feed lines lose nothing",
           _has_loss("line_loss")),
    Figure("radio", "implementation_loss", u.Decibels, max, "Demodulators lose nothing",
           _has_loss("implementation_loss")),
    Figure("radio", "required_margin", u.Decibels, max, "Links need no margin", _has_range),
    Figure("payload", "warm_up", u.Time, max, "Payloads need no warm-up"),
)
# fmt: on
_UPLINK_FIGURES = {"frequency": u.Frequency, "noise_temperature": u.Temperature}
_BESIDE_A_GAIN = {"g_over_t": ("noise_temperature", u.Temperature), "eirp": ("rf_power", u.RfPower)}
_NO_UPLINK = "An uplink with no budget always closes"
_KINDS: dict[str, type[Any]] = {"solar_panel": SolarPanel, "eps": Eps, "battery": EnergyStore}
_KINDS |= {"adcs": Adcs, "radio": Radio, "payload": Payload}


@cache
def _typical_values() -> Any:
    return read_yaml(Path(__file__).with_name("typical.yaml"))


def typical_text(group: str, key: str, band: str | None = None) -> Any:
    """A typical value as the data file writes it; None if it has none for this band."""
    value = _typical_values()[group][key]["value"]
    return value.get(band) if isinstance(value, dict) else value


def typical_value(figure: Figure, part: Any) -> tuple[Any, str | None]:
    """A part's typical figure, in SI and in words."""
    text = typical_text(figure.group, figure.key, getattr(part, "band", None))
    if text is None or figure.quantity is None:
        return text, None if text is None else str(text).lower()
    value = u.parse_quantity(text, figure.quantity)
    if "per" in _typical_values()[figure.group][figure.key]:
        value *= part.capacity / J_PER_WH
        text = f"{value:.3g} W"
    return value, str(text)


def with_unstated(spec: MissionFile) -> tuple[MissionFile, tuple[Unstated, ...]]:
    """The mission with typical values in its gaps if it asks for them, and every such gap."""
    gaps: list[Unstated] = []
    flown = {entry.spacecraft for entry in spec.satellites}
    designs = {
        name: _design(name, design, spec, gaps) if name in flown else design
        for name, design in spec.spacecraft.items()
    }
    radios = [r for name in flown & set(designs) for r in designs[name].parts(Radio).values()]
    stations = tuple(_station(each, radios, spec, gaps) for each in spec.ground_stations)
    if spec.unstated == "typical":
        spec = spec.model_copy(update={"spacecraft": designs, "ground_stations": stations})
    return spec, tuple(gaps)


def _filled(spec: S, values: dict[str, Any]) -> S:
    known = {key: value for key, value in values.items() if value is not None}
    return spec.model_copy(update=known) if known else spec


def _lacking(design: Spacecraft, spec: MissionFile) -> Iterator[tuple[str, Figure]]:
    """Each slot and figure that has an effect and is not stated."""
    for figure in FIGURES:
        parts = design.parts(_KINDS[figure.group])
        if figure.shared and any(states(part, figure.key) for part in parts.values()):
            continue
        for slot, part in parts.items():
            is_one = figure.group != "battery" or part.capacity
            if (
                is_one
                and not states(part, figure.key)
                and figure.applies(Setting(part, design, spec))
            ):
                yield slot, figure


def _design(name: str, design: Spacecraft, spec: MissionFile, gaps: list[Unstated]) -> Spacecraft:
    bill, typical = dict(design.bill_of_materials), spec.unstated == "typical"
    for slot, figure in _lacking(design, spec):
        value, text = typical_value(figure, bill[slot].part) if typical else (None, None)
        gaps.append(Unstated(name, slot, figure.key, figure.ideal, text))
        if value is not None:
            bill[slot] = _filled(
                bill[slot], {"part": _filled(bill[slot].part, {figure.key: value})}
            )
    for slot in design.parts(Radio):
        at = Setting(bill[slot].part, design, spec)
        uplink = _uplink(name, slot, at, gaps)
        bill[slot] = _filled(bill[slot], {"part": _filled(at.part, {"uplink": uplink})})
    values: dict[str, Any] = {"bill_of_materials": bill if typical else None}
    if any(part.momentum_capacity for part in design.parts(Adcs).values()):
        for key, quantity, scale, ideal in (
            ("center_of_pressure", u.Fraction, design.size_m, "Drag and sunlight give no torque"),
            ("residual_dipole", u.Dipole, (1, 1, 1), "There is no magnetic torque"),
        ):
            if not states(design, key):
                text = typical_text("spacecraft", key) if typical and scale else None
                gaps.append(Unstated(name, "", key, ideal, text))
                if text and scale:
                    values[key] = tuple(u.parse_quantity(text, quantity) * each for each in scale)
    return _filled(design, values)


def _uplink(name: str, slot: str, at: Setting, gaps: list[Unstated]) -> Uplink | None:
    """A radio's uplink with its typical values, if it states one or a fault waits for one."""
    radio, typical = at.part, at.mission.unstated == "typical"
    commanded = any(s.transmits and s.hears(radio.band) for s in at.mission.ground_stations)
    if radio.receiver is False or not (commanded and (radio.uplink or _has_faults(at))):
        return None
    uplink, values = radio.uplink or Uplink(), dict[str, Any]()
    if not radio.uplink:
        text = typical_text("uplink", "data_rate")
        if typical and (rate := u.parse_quantity(text, u.DataRate)) < radio.data_rate:
            gaps.append(Unstated(name, slot, "uplink.data_rate", _NO_UPLINK, text))
            values["data_rate"] = rate
    losses = _loss_keys(uplink, at.mission)
    in_db = ["required_ebn0"] * (not uplink.modulation) + [*losses, "required_margin"]
    for key, quantity in (_UPLINK_FIGURES | dict.fromkeys(in_db, u.Decibels)).items():
        if not states(uplink, key):
            text = typical_text("uplink", key, radio.uplink_band) if typical else None
            ideal = "Uplinks lose nothing but by range" if key in losses else _NO_UPLINK
            ideal = "Uplinks need no margin" if key == "required_margin" else ideal
            gaps.append(Unstated(name, slot, f"uplink.{key}", ideal, text))
            values[key] = text and u.parse_quantity(text, quantity)
    return _filled(uplink, values) if typical else None


def _station(
    station: Station, radios: Sequence[Radio], spec: MissionFile, gaps: list[Unstated]
) -> Station:
    values: dict[str, Any] = {}

    def typical(key: str, quantity: Any, ideal: str, band: str | None = None) -> Any:
        text = typical_text("station", key, band) if spec.unstated == "typical" else None
        words = text and (f"{text} on {band}" if band else text)
        gaps.append(Unstated("", station.name, key, ideal, words))
        return text and u.parse_quantity(text, quantity)

    heard = [radio for radio in radios if station.hears(radio.band)]
    senders = [radio for radio in heard if radio.transmitter]
    listeners = [radio for radio in heard if radio.has_uplink and station.transmits]
    if heard and not (states(station, "min_elevation") or station.mask):
        ideal = "Passes run from horizon to horizon"
        values["min_elevation"] = typical("min_elevation", u.Angle, ideal)
    waveforms = [*senders, *(radio.uplink for radio in listeners if radio.uplink)]
    if station.weather_outage is None and any(each.itemises_losses for each in waveforms):
        values["availability"] = typical("availability", u.Fraction, "The atmosphere loses nothing")
    for key, quantity, ideal, bands, is_stated in (
        (
            "g_over_t",
            u.GainOverTemperature,
            _NO_BUDGET,
            {r.band for r in senders},
            station.has_g_over_t,
        ),
        ("eirp", u.RfPower, _NO_UPLINK, {r.uplink_band for r in listeners}, station.has_eirp),
    ):
        for band in sorted(band for band in bands if not is_stated(band)):
            fitted = values.get("equipment", station.equipment)
            if band in fitted and fitted[band].has_gain:  # a typical antenna must not replace it
                own, own_quantity = _BESIDE_A_GAIN[key]
                value = typical(f"equipment.{own}", own_quantity, ideal, band)
                values["equipment"] = fitted | {band: _filled(fitted[band], {own: value})}
            elif (value := typical(key, quantity, ideal, band)) is not None:
                values[key] = values.get(key, getattr(station, key)) | {band: value}
    return _filled(station, values)
