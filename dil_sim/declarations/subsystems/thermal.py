"""Temperatures: of the single node, or of a network's interior, battery and panels."""

from dil_sim.declarations.base import Channel, Metric, OptionalModel

_ANY = OptionalModel("thermal", "a 'thermal' section")
_NETWORK = OptionalModel("has_network", "'thermal: {model: network}'")

# fmt: off
CHANNELS = (
    Channel("temperature_c", "Temperature", condition=True, panel="Temperature", needs=_ANY),
    Channel("battery_temperature_c", "Battery temperature", condition=True, needs=_NETWORK),
    Channel("panel_temperature_min_c", "Temperature of the coldest panel", needs=_NETWORK),
    Channel("panel_temperature_max_c", "Temperature of the hottest panel", needs=_NETWORK),
)
METRICS = (
    Metric("temperature_min_c", "Minimum temperature", "Of the single node, or of the interior",
           min, of=("min", "temperature_c")),
    Metric("temperature_max_c", "Maximum temperature", "Of the single node, or of the interior",
           max, of=("max", "temperature_c")),
    Metric("battery_temperature_min_c", "Minimum battery temperature", "With a thermal network",
           min, of=("min", "battery_temperature_c")),
    Metric("battery_temperature_max_c", "Maximum battery temperature", "With a thermal network",
           max, of=("max", "battery_temperature_c")),
    Metric("panel_temperature_min_c", "Minimum panel temperature", "Of the coldest panel",
           min, of=("min", "panel_temperature_min_c")),
    Metric("panel_temperature_max_c", "Maximum panel temperature", "Of the hottest panel",
           max, of=("max", "panel_temperature_max_c")),
    Metric("cold_margin_k", "Cold margin", "Least margin of a part above its minimum temperature",
           min, of=("min", "cold_margin_k")),
    Metric("hot_margin_k", "Hot margin", "Least margin of a part below its maximum temperature",
           min, of=("min", "hot_margin_k")),
    Metric("heat_absorbed_mean_w", "Heat absorbed", "Mean from the Sun and the Earth, in a network",
           sum, of=("mean", "heat_absorbed_w")),
    Metric("heat_emitted_mean_w", "Heat emitted", "Mean radiated to space, in a network",
           sum, of=("mean", "heat_emitted_w")),
)
