"""The budget of one link, down or up, at any range, elevation and antenna gain.

Source: the link equation of Wertz and Larson, "Space Mission Analysis and Design", chapter 13, in
the lines of Jan King's AMSAT link model.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from dil_sim.astro.constants import Array
from dil_sim.astro.geodesy import vertical
from dil_sim.environment.antennas import Antennas
from dil_sim.environment.passes import terminal_position
from dil_sim.inputs.schema.ground import Equipment, Station, Terminal
from dil_sim.inputs.schema.parts import Radio
from dil_sim.inputs.schema.parts.comms import Waveform
from dil_sim.inputs.schema.spacecraft import Spacecraft
from dil_sim.models import slant_path
from dil_sim.models.link_budget import (
    decibels,
    dish_gain_db,
    ebn0_db,
    nadir_angle_rad,
    slant_range_m,
)


class Budget(NamedTuple):
    """The lines of a link budget. Those that change through a pass may be arrays.

    The gain and the G/T are at each antenna's peak. Every later line is a loss.
    """

    frequency_hz: float
    range_m: Any
    rf_power_dbw: float
    line_loss_db: float
    antenna_gain_db: float
    g_over_t_db: float
    spacecraft_pointing_loss_db: Any = 0.0
    station_pointing_loss_db: float = 0.0
    polarization_loss_db: float = 0.0
    gas_loss_db: Any = 0.0
    ionosphere_loss_db: Any = 0.0
    weather_loss_db: Any = 0.0
    sky_noise_db: Any = 0.0
    other_losses_db: float = 0.0
    implementation_loss_db: float = 0.0

    @property
    def losses_db(self) -> Any:
        """Every loss but that of free space."""
        return self.line_loss_db + sum(self[self._fields.index("g_over_t_db") + 1 :])

    def row(self, k: int) -> "Budget":
        """The budget at one index of its arrays."""
        return Budget(
            *(line.item(k) if isinstance(line, np.ndarray) else float(line) for line in self)
        )

    def ebn0_db(self, data_rate_bit_s: Any) -> Any:
        """The Eb/N0 that is left after every loss, the demodulator's included."""
        power_dbw = self.rf_power_dbw + self.antenna_gain_db
        terms = self.frequency_hz, self.g_over_t_db, self.losses_db, data_rate_bit_s
        return ebn0_db(power_dbw, self.range_m, *terms)


class Link:
    """One radio and one terminal, in one direction. With no budget, it closes in every contact.

    `terms` are the budget at 1 m, on the peak of the beam and with no atmosphere. They are known
    even where the required Eb/N0, and so the `budget`, is not.
    """

    def __init__(
        self, spacecraft: Spacecraft, radio: Radio, terminal: Terminal, up: bool = False
    ) -> None:
        self.radio, self.terminal, self.up = radio, terminal, up
        self.band = radio.uplink_band if up else radio.band
        self.waveform: Waveform = radio.uplink if up and radio.uplink else radio
        self.site_m = terminal_position(terminal)
        self._equipment = terminal.equipment.get(self.band)
        self.terms, self._site = None, None
        if self.site_m is not None and self.waveform.frequency and self._has_both_ends():
            self.antennas = Antennas(spacecraft, radio, self.band, self._equipment)
            self.terms, self._site = self._terms(self.waveform.frequency), self._atmosphere()
        self.budget = None if self.waveform.ebn0_db is None else self.terms
        self.is_directional = bool(self.budget and self.antennas.elements)
        self.is_uniform = not (self.is_directional or self._site)
        top = (up and radio.uplink and radio.uplink.data_rate) or radio.data_rate
        ceiling = min(terminal.max_data_rate or math.inf, top)
        # A terminal's ceiling slows the mode above it, which then needs that mode's Eb/N0.
        self.required_ebn0_db = {
            min(rate, ceiling): needed_db
            for rate, needed_db in sorted(self.waveform.ladder(top).items(), reverse=True)
        }

    @cached_property
    def zenith(self) -> Array | None:
        """The station's vertical, in ITRS."""
        site = self.terminal
        return vertical(site.latitude, site.longitude) if isinstance(site, Station) else None

    @cached_property
    def reach_m(self) -> Array:
        """For each rate, the longest range at which it closes with only the losses of `terms`."""
        assert self.budget
        spare_db = [self.spare_db(self.budget, rate) for rate in self.required_ebn0_db]
        return 10 ** (np.array(spare_db) / 20)

    def at(self, range_m: Any, elevation_rad: Any = math.pi / 2, off_peak_db: Any = 0.0) -> Budget:
        """The budget at a range and an elevation, with the spacecraft's antenna below its peak."""
        assert self.terms
        budget = self.terms._replace(range_m=range_m, spacecraft_pointing_loss_db=off_peak_db)
        if self._site is None:
            return budget
        return self._through(
            budget, slant_path.attenuation(budget.frequency_hz, elevation_rad, self._site)
        )

    def along_pass(self, range_m: Array, elevation_rad: Any, off_peak_db: Any) -> Budget:
        """As `at`, but quicker for many times, since the atmosphere is read from a table."""
        assert self.terms
        budget = self.terms._replace(range_m=range_m, spacecraft_pointing_loss_db=off_peak_db)
        if self._site is None:
            return budget
        return self._through(budget, self._air(elevation_rad))

    @cached_property
    def _air(self) -> slant_path.AttenuationTable:
        assert self.terms and self._site
        return slant_path.attenuation_table(self.terms.frequency_hz, self._site)

    def _through(self, budget: Budget, air: slant_path.Attenuation) -> Budget:
        noise_k = None if self.up or not self._equipment else self._equipment.noise_temperature
        return budget._replace(
            gas_loss_db=air.gas_db,
            ionosphere_loss_db=air.ionosphere_db,
            weather_loss_db=air.weather_db,
            sky_noise_db=slant_path.sky_noise_db(air.absorbed_db, noise_k) if noise_k else 0.0,
        )

    def in_nadir_attitude(
        self, radius_m: float, elevation_rad: Array, over_azimuths: Callable[..., Any]
    ) -> Budget:
        """The budget at each elevation with +Z on nadir, with the least or the greatest loss."""
        off_rad = nadir_angle_rad(radius_m, elevation_rad)[:, None]
        turn_rad = np.radians(np.arange(0, 360, 5))
        across = np.sin(off_rad) * np.cos(turn_rad), np.sin(off_rad) * np.sin(turn_rad)
        cones = np.stack(np.broadcast_arrays(*across, np.cos(off_rad)), axis=-1)
        loss_db = self.antennas.loss_db(cones.reshape(-1, 3)).reshape(cones.shape[:2])
        range_m = slant_range_m(radius_m, elevation_rad)
        return self.at(range_m, elevation_rad, over_azimuths(loss_db, axis=1))

    def margin_db(self, budget: Budget, data_rate_bit_s: float) -> Any:
        return budget.ebn0_db(data_rate_bit_s) - self.required_ebn0_db[data_rate_bit_s]

    def spare_db(self, budget: Budget, data_rate_bit_s: float) -> Any:
        """The further loss that the link could bear, and still keep its required margin."""
        return self.margin_db(budget, data_rate_bit_s) - self.waveform.required_margin

    def _has_both_ends(self) -> bool:
        if self.up:
            noise_k = self.radio.uplink and self.radio.uplink.noise_temperature
            return bool(noise_k and self.terminal.has_eirp(self.band))
        return bool(self.radio.rf_power and self.terminal.has_g_over_t(self.band))

    def _terms(self, frequency_hz: float) -> Budget:
        waveform, ground = self.waveform, self._equipment or Equipment()
        gain_db = ground.gain or 0.0
        if ground.gain is None and ground.dish:
            gain_db = float(dish_gain_db(ground.dish, frequency_hz, ground.efficiency))
        if self.up:
            assert self.radio.uplink and self.radio.uplink.noise_temperature
            eirp_w, noise_k = self.terminal.eirp.get(self.band), self.radio.uplink.noise_temperature
            sender = (eirp_w, 0.0, 0.0) if eirp_w else (ground.rf_power, ground.line_loss, gain_db)
            g_over_t_db = self.antennas.peak_db - waveform.line_loss - decibels(noise_k)
        else:
            sender = self.radio.rf_power, waveform.line_loss, self.antennas.peak_db
            g_over_t_db = self.terminal.g_over_t.get(self.band)
            if g_over_t_db is None:
                g_over_t_db = gain_db - ground.line_loss - decibels(ground.noise_temperature or 0)
        power_w, line_loss_db, gain_db = sender
        return Budget(
            *(frequency_hz, 1.0, float(decibels(power_w or 0)), line_loss_db, gain_db),
            g_over_t_db=float(g_over_t_db),
            station_pointing_loss_db=ground.pointing_loss,
            polarization_loss_db=self.antennas.polarization_loss_db,
            other_losses_db=waveform.losses,
            implementation_loss_db=waveform.implementation_loss,
        )

    def _atmosphere(self) -> slant_path.Site | None:
        station = self.terminal
        if not isinstance(station, Station) or self.band == "Optical":
            return None
        if (outage := station.weather_outage) is None:
            return None
        stated = {"rain_rate_m_s": station.rain_rate, "rain_height_m": station.rain_height}
        climate = slant_path.zonal_climate(station.latitude)._replace(
            **{key: value for key, value in stated.items() if value is not None}
        )
        dish_m = (self._equipment and self._equipment.dish) or 0.0
        return slant_path.Site(station.latitude, station.altitude, climate, outage, dish_m)
