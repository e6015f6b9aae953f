"""The radios, and their contacts with the ground."""

from dil_sim.declarations.base import Metric, TaskKind
from dil_sim.declarations.units import FRACTION, MARGIN, MARGIN_DB

FLAGS = ("contact",)
TASKS = (TaskKind("downlink", "radio", "track_station"),)
# fmt: off
METRICS = (
    Metric("contacts", "Contacts", "Number of contacts", sum),
    Metric("contact_s", "Contact time", "Total duration of the contacts", sum),
    Metric("contact_gap_max_s", "Longest contact gap", "Longest time with no contact", max),
    Metric("contact_cost_usd", "Contact cost",
           "Price of the contacts; unknown if a station in use has no price", sum, needs_all=True),
    Metric("passes_lost", "Passes lost", "Whole passes given to other satellites", sum),
    Metric("contact_lost_s", "Contact time lost", "Contact time lost to other satellites", sum),
    Metric("link_margin_min_db", "Link margin",
           "Minimum of Eb/N0 - required Eb/N0, while transmitting", min, MARGIN_DB),
    Metric("link_closed_tumbling", "Link closed while tumbling",
           "Fraction of contact time while tumbling in which the downlink closes, for the worst "
           "radio with an antenna pattern", min, FRACTION),
    Metric("uplink_margin_min_db", "Uplink margin",
           "Minimum of Eb/N0 - required Eb/N0, while an uplink closes; the maximum if it never "
           "closes", min, MARGIN_DB),
    Metric("uplink_data_margin", "Uplink data margin",
           "(uplink capacity - demand) / demand, where `daily_volume` is the demand", min, MARGIN),
    Metric("data_uplinked_bytes", "Data uplinked", "Data received toward the `daily_volume`", sum),
)
FLEET_METRICS = (
    Metric("antenna_use_max", "Busiest antenna's use",
           "Fraction of the run for which the busiest ground antenna is in use", unit=FRACTION),
)
