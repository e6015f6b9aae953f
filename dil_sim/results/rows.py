"""The rows of the fleet's tables. A row's fields are its table's columns, and its docstring is
what the output reference says of the table.

No cell is null or NaN. What may be unknown, such as a price, is in summary.json instead.
"""

from typing import Annotated, NamedTuple

Time = Annotated[float, "time"]
"""Seconds from the start in a row, and a UTC timestamp in a table."""


class WindowRow(NamedTuple):
    """A row for each eclipse, pass, contact, and time over a target or keep-out region."""

    satellite: str
    kind: str
    name: str
    start: Time
    end: Time


class ActivityRow(WindowRow):
    """A row for each stay in a mode, and each payload run, downlink, slew and so on."""


class EventRow(NamedTuple):
    """A row for each mode change, command, fault and so on, with its cause in words."""

    satellite: str
    time: Time
    kind: str
    cause: str


class ContactRow(NamedTuple):
    """A row for each contact, with what it could carry and what it did.

    `antenna` is 0 at a station with no limit, and `max_elevation_deg` is 0 for a relay.
    """

    satellite: str
    station: str
    antenna: int
    start: Time
    end: Time
    max_elevation_deg: float
    data_capacity_bytes: float
    data_downlinked_bytes: float


class AntennaRow(NamedTuple):
    """A row for each ground antenna. `use` is the fraction of the run for which it works."""

    station: str
    antenna: int
    contacts: int
    contact_s: float
    use: float
    data_downlinked_bytes: float


class ModeRow(NamedTuple):
    """A row for each mode of each satellite, with its totals."""

    satellite: str
    mode: str
    entries: int
    duration_s: float
    solar_wh: float
    load_wh: float
    payload_missed_s: float


class LoadRow(NamedTuple):
    """A row for each load in each mode. `active_s` is the time for which it works."""

    satellite: str
    mode: str
    name: str
    subsystem: str
    load_wh: float
    active_s: float


class OrbitRow(NamedTuple):
    """A row for each orbit of each satellite, with its energy."""

    satellite: str
    orbit: int
    start: Time
    end: Time
    solar_wh: float
    load_wh: float
    battery_soc_min: float
    eclipse_s: float


class DayRow(NamedTuple):
    """A row for each 24 hours from the start, with the data of that day."""

    satellite: str
    day: int
    start: Time
    end: Time
    data_collected_bytes: float
    data_downlinked_bytes: float
    data_lost_bytes: float


class DeliveryRow(NamedTuple):
    """A row for each stretch of data sent: when it was collected and delivered."""

    satellite: str
    queue: str
    collected_start: Time
    collected_end: Time
    delivered_start: Time
    delivered_end: Time
    data_downlinked_bytes: float


class LinkRow(NamedTuple):
    """A row for each link and rate in use: its downlink budget at its least margin.

    The gain is toward the station, and `losses_db` is every loss but that of free space.
    """

    satellite: str
    radio: str
    station: str
    time: Time
    data_rate_bit_s: float
    frequency_hz: float
    rf_power_dbw: float
    antenna_gain_db: float
    range_km: float
    path_loss_db: float
    losses_db: float
    g_over_t_db: float
    ebn0_db: float
    required_ebn0_db: float
    link_margin_db: float


class LinkBudgetRow(NamedTuple):
    """A row for each link, down or up, with each station and at each of some elevations, for one
    or more satellites of each design. It is at the highest rate that closes, or else the lowest.

    `attitude` is how the antenna is taken to point. Gain and G/T are at each antenna's peak.
    """

    satellite: str
    radio: str
    station: str
    direction: str
    attitude: str
    elevation_deg: float
    frequency_hz: float
    range_km: float
    rf_power_dbw: float
    line_loss_db: float
    antenna_gain_db: float
    g_over_t_db: float
    spacecraft_pointing_loss_db: float
    station_pointing_loss_db: float
    polarization_loss_db: float
    gas_loss_db: float
    ionosphere_loss_db: float
    weather_loss_db: float
    sky_noise_db: float
    other_losses_db: float
    implementation_loss_db: float
    path_loss_db: float
    data_rate_bit_s: float
    required_ebn0_db: float
    required_margin_db: float
    link_margin_db: float
    doppler_max_hz: float


class NodeRow(NamedTuple):
    """A row for each thermal node: its heat capacity and its range of temperature."""

    satellite: str
    node: str
    heat_capacity_j_k: float
    temperature_min_c: float
    temperature_max_c: float
    temperature_end_c: float


class PartTemperatureRow(NamedTuple):
    """A row for each part that has operating limits: its range while it was not off."""

    satellite: str
    slot: str
    node: str
    temperature_min_c: float
    temperature_max_c: float
    lowest_allowed_c: float
    highest_allowed_c: float
    cold_margin_k: float
    hot_margin_k: float


class AttitudeRow(NamedTuple):
    """A row for each pointing law or slew that is flown, until the next row's `start`.

    `law` is JSON, from which the 3D view and the CZML export find the attitude. It is not public.
    """

    satellite: str
    start: Time
    pointing: str
    law: str


ROWS: dict[str, type] = {
    **{"windows": WindowRow, "activities": ActivityRow, "events": EventRow},
    **{"contacts": ContactRow, "antennas": AntennaRow, "modes": ModeRow, "loads": LoadRow},
    **{"orbits": OrbitRow, "days": DayRow, "deliveries": DeliveryRow, "links": LinkRow},
    **{"nodes": NodeRow, "part_temperatures": PartTemperatureRow, "link_budgets": LinkBudgetRow},
    "attitudes": AttitudeRow,
}
