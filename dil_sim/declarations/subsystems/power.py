"""The electrical power system: the array, the loads and the battery."""

from dil_sim.declarations.base import Capacity, Channel, Metric, OptionalModel
from dil_sim.declarations.units import FRACTION, MARGIN

LOAD_GROUPS = ("structure", "eps", "thermal", "obc", "adcs", "radio", "payload", "other")
_VOLTAGE = OptionalModel("has_voltage", "a battery that has a 'chemistry' and 'series'")

# fmt: off
CHANNELS = (
    Channel("solar_w", "Array power available", fleet=sum),
    Channel("load_w", "Load", fleet=sum),
    *(Channel(f"load_{group}_w", f"Load of the {group} parts") for group in LOAD_GROUPS),
    Channel("battery_wh", "Energy in the battery"),
    Channel("battery_soc", "State of charge", FRACTION, condition=True, panel="Battery", fleet=min,
            limits="Power", capacity=Capacity("capacity", "battery_capacity_wh", "battery")),
)
LATER_CHANNELS = (
    Channel("solar_harvested_w", "Array power harvested, at the cells"),
    Channel("battery_voltage_v", "Battery voltage", condition=True, panel="Voltage", limits="Power",
            needs=_VOLTAGE),
    Channel("battery_current_a", "Battery current, positive while it charges", needs=_VOLTAGE),
)
METRICS = (
    Metric("power_margin", "Power margin",
           "(usable solar power - battery losses - load) / load; negative if the battery runs down",
           min, MARGIN),
    Metric("solar_mean_w", "Orbit-average power", "Mean array power available to the bus",
           sum, of=("mean", "solar_available_w")),
    Metric("load_mean_w", "Mean load", "Mean power drawn from the bus", sum),
    Metric("load_max_w", "Maximum load", "Highest load in the run", max),
    Metric("battery_loss_mean_w", "Battery losses", "Mean charge and discharge losses",
           sum, of=("mean", "battery_loss_w")),
    Metric("solar_unused_mean_w", "Unused solar power",
           "Mean solar power that the battery did not accept", sum, of=("mean", "solar_unused_w")),
    Metric("solar_clipped_mean_w", "Solar power over the charge limit",
           "Mean surplus that a half-charged battery could not accept, because of its charge "
           "limit, charge taper or minimum charge temperature",
           sum, of=("mean", "solar_clipped_w")),
    Metric("battery_capacity_wh", "Battery capacity", "At the start of the run, after fade", sum),
    Metric("battery_soc_min", "Minimum state of charge", "Lowest state of charge (SoC) in the run",
           min, FRACTION, ("min", "battery_soc")),
    Metric("battery_soc_end", "Final state of charge", "State of charge at the end of the run",
           min, FRACTION, ("end", "battery_soc")),
    Metric("depth_of_discharge_max", "Maximum depth of discharge", "Maximum DoD: 1 - minimum SoC",
           max, FRACTION, ("max", "depth_of_discharge")),
    Metric("depth_of_discharge_mean", "Mean depth of discharge",
           "Mean DoD at the end of each discharge", max, FRACTION),
    Metric("battery_cycles", "Battery cycles", "Discharges of 1 % of capacity or more", max),
    Metric("battery_full_cycles", "Equivalent full cycles", "Charge drawn / capacity", max),
    Metric("brown_out_s", "Time in brown-out", "Time with all loads stopped", max),
    Metric("discharge_over_limit_s", "Time over the discharge limit",
           "Time drawing more than `discharge_limit`", max),
    Metric("eclipse_share", "Eclipse fraction", "Fraction of the run in eclipse", max),
    Metric("solar_harvested_mean_w", "Harvested power", "Mean power drawn from the cells",
           sum, of=("mean", "solar_drawn_w")),
    Metric("battery_voltage_min_v", "Minimum battery voltage", "Terminal voltage, under load",
           min, of=("min", "battery_voltage_v")),
    Metric("battery_voltage_max_v", "Maximum battery voltage", "Terminal voltage",
           max, of=("max", "battery_voltage_v")),
)
