"""The orbit."""

from dil_sim.declarations.base import Channel, Metric

CHANNELS = (
    *(Channel(f"{axis}_m", f"Position along GCRS {axis.upper()}") for axis in "xyz"),
    *(Channel(f"v{axis}_m_s", f"Velocity along GCRS {axis.upper()}") for axis in "xyz"),
)
METRICS = (Metric("flight_s", "Flight time", "The run's length, or the time to re-entry", min),)
FLEET_METRICS = (
    Metric("satellites", "Satellites", "Number of satellites"),
    Metric("satellites_reentered", "Re-entries", "Number of satellites that re-entered"),
)
