"""The radar equation, term by term, for a bed under ice.

The equations are 3.1 to 3.6 of Miller, Feasibility Assessment of an Uncontrolled Nanosatellite
Constellation Mission for Radar Depth Sounding of Ice Sheets (2022). The bed is a point target. The
budget has no clutter, ionosphere or sky noise, and no loss or refraction at the surface.
"""

import math
from collections.abc import Iterator

from dil_sim.astro.constants import LIGHT_SPEED_M_S
from dil_sim.astro.geodesy import itrs_to_geodetic
from dil_sim.declarations.base import Metric
from dil_sim.engine.windows import Windows
from dil_sim.environment.geometry import find_geometry
from dil_sim.errors import InputError
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.inputs.schema.parts import Payload, Radar
from dil_sim.models.link_budget import decibels, noise_power_dbw
from dil_sim.results.frames import frame
from dil_sim.simulation.study import RunContext, Study, StudyResult, by_name
from dil_sim.studies.shared.members import satellite_named
from dil_sim.studies.sounder.settings import SounderSettings

METRICS = by_name(
    Metric("snr_db", "Radar SNR", "Signal-to-noise ratio, after processing"),
    Metric(
        "signal_dbw", "Radar signal power", "The power of the echo, including the processing gains"
    ),
    Metric("noise_dbw", "Radar noise power", "The noise power of the receiver"),
    Metric("range_km", "Radar range", "The range that the budget is for"),
    Metric("range_resolution_m", "Radar range resolution", "In free space; it is finer in ice"),
    Metric(
        "power_mean_w",
        "Mean radar power",
        "Its power consumption while it operates, averaged over pulses",
    ),
)
_REFERENCE_TEMPERATURE_K = 290.0
_POWER_MISMATCH = 0.05


def signal_lines_db(radar: Radar, scene: SounderSettings, range_m: float) -> dict[str, float]:
    """The terms that add up to the signal in dBW."""
    wavelength_db = decibels(LIGHT_SPEED_M_S / radar.frequency)
    target_db = (
        decibels(4 * math.pi) + 4 * decibels(scene.plate_side) - 2 * wavelength_db
        if scene.plate_side
        else decibels(scene.cross_section or 0.0)
    )
    lines = {
        "Peak power": decibels(radar.rf_power),
        "Transmit gain": radar.antenna_gain,
        "Receive gain": radar.antenna_gain,
        "Wavelength": 2 * wavelength_db - 3 * decibels(4 * math.pi),
        "Spreading": -4 * decibels(range_m),
        "Cross section": target_db,
        "System losses": 0.0 - radar.losses,
        "Attenuation, both ways": 0.0 - 2 * scene.attenuation * scene.depth,
        "Coherent integration": decibels(radar.integrations),
        "Pulse compression": decibels(max(radar.pulse_duration * radar.bandwidth, 1.0)),
        "Processing": radar.processing_gain,
    }
    return {name: float(value) for name, value in lines.items()}


def budget(radar: Radar, scene: SounderSettings, range_m: float) -> dict[str, float]:
    signal_dbw = sum(signal_lines_db(radar, scene, range_m).values())
    noise_dbw = noise_power_dbw(_REFERENCE_TEMPERATURE_K, radar.bandwidth) + radar.noise_figure
    duty = radar.pulse_duration * radar.pulse_rate
    return {
        "snr_db": float(signal_dbw - noise_dbw),
        "signal_dbw": signal_dbw,
        "noise_dbw": float(noise_dbw),
        "range_km": range_m / 1e3,
        "range_resolution_m": LIGHT_SPEED_M_S / (2 * radar.bandwidth),
        "power_mean_w": radar.receiver_power + duty * radar.rf_power / radar.efficiency,
    }


def _radars(mission: Mission, settings: SounderSettings) -> Iterator[tuple[Satellite, Payload]]:
    satellite_named(mission, settings.satellite, settings.where("satellite"))
    for satellite in mission.satellites:
        for slot, payload in satellite.spacecraft.parts(Payload).items():
            on_satellite = settings.satellite in (None, satellite.name)
            if payload.radar and on_satellite and settings.payload in (None, slot):
                yield satellite, payload


def check(mission: Mission, settings: SounderSettings) -> None:
    if not any(_radars(mission, settings)):
        slot = f" {quoted(settings.payload)}" if settings.payload else ""
        owner = f" on {quoted(settings.satellite)}" if settings.satellite else ""
        fix = "Give the part a 'radar', as the catalog's cresis-krisp-tx-radar has."
        message = f"There is no payload{slot}{owner} with radar parameters."
        raise InputError(message, fix, settings.where("payload"))


def _mean_height_m(mission: Mission, satellite: Satellite, payload: Payload) -> float:
    """The mean height over the targets; over the whole run if it meets none."""
    (geometry,) = find_geometry(mission, [satellite])
    if geometry is None:
        message = f"{quoted(satellite.name)} has re-entered, so the sounder has no range."
        raise InputError(message, "Give 'range'.", mission.spec.where("studies"))
    targets = [t for t in mission.spec.targets if t.name in (payload.targets or [t.name])]
    over = Windows.union(map(geometry.over, targets)).contains(geometry.ephemeris.t_s)
    heights_m = itrs_to_geodetic(geometry.ephemeris.itrs_position_m)[2]
    return float((heights_m[over] if over.any() else heights_m).mean())


def run(mission: Mission, settings: SounderSettings, context: RunContext) -> StudyResult:
    satellite, payload = next(_radars(mission, settings))
    assert payload.radar
    range_m = settings.range or _mean_height_m(mission, satellite, payload)
    metrics = budget(payload.radar, settings, range_m)
    lines = signal_lines_db(payload.radar, settings, range_m)
    stated_w, warnings = payload.power.active if payload.power else 0.0, []
    if not math.isclose(stated_w, metrics["power_mean_w"], rel_tol=_POWER_MISMATCH):
        warnings.append(
            f"The radar's parameters give a mean draw of {metrics['power_mean_w']:.1f} W, but the "
            f"day in the life uses its part's 'power', {stated_w:.1f} W."
        )
    table = frame({"term": list(lines), "value_db": list(lines.values())})
    found = {**metrics, "satellite": satellite.name}
    return StudyResult(found, {"budget": table}, warnings=warnings)


STUDY = Study(SounderSettings, METRICS, run, check)
