"""On-board storage, and the data that passes through it."""

from dil_sim.declarations.base import Capacity, Channel, Metric
from dil_sim.declarations.units import MARGIN

# fmt: off
CHANNELS = (
    Channel("data_stored_bytes", "Data stored", condition=True, panel="Storage", limits="Downlink",
            capacity=Capacity("storage", "storage_bytes", "storage_fill"), fleet=sum,
            outlasts=True),
    Channel("data_collected_bytes", "Data collected so far", fleet=sum, outlasts=True),
    Channel("data_downlinked_bytes", "Data downlinked so far", fleet=sum, outlasts=True),
    Channel("data_lost_bytes", "Data lost so far", fleet=sum, outlasts=True),
)
METRICS = (
    Metric("data_margin", "Data margin",
           "(capacity - demand) / demand, for the worst-served set of queues", min, MARGIN),
    Metric("data_capacity_bytes", "Downlink capacity",
           "Data that the ConOps would send if storage were never empty", sum),
    Metric("data_demand_bytes", "Data demand",
           "Data that the payloads would collect in all their windows, plus other data", sum),
    Metric("data_collected_bytes", "Data collected", "Data produced on board, after compression",
           sum, of=("end", "data_collected_bytes")),
    Metric("data_downlinked_bytes", "Data downlinked", "Data sent to the ground",
           sum, of=("end", "data_downlinked_bytes")),
    Metric("data_lost_bytes", "Data lost", "Data discarded because storage was full",
           sum, of=("max", "data_lost_bytes")),
    Metric("data_stored_end_bytes", "Final data stored", "Data on board at the end of the run",
           sum, of=("end", "data_stored_bytes")),
    Metric("data_stored_max_bytes", "Maximum data stored", "Peak amount of data on board",
           max, of=("max", "data_stored_bytes")),
    Metric("data_latency_mean_s", "Mean latency",
           "Mean time from collection to the ground, of the data that was sent", max),
    Metric("data_latency_p95_s", "95th percentile latency",
           "Latency that 95 % of the bytes sent do not exceed", max),
    Metric("data_latency_max_s", "Maximum latency", "Longest latency of the data sent", max),
    Metric("data_age_end_s", "Age of stored data",
           "Age of the oldest data on board at the end of the run", max),
)
