"""The budgets that need no simulation."""

from dil_sim.declarations.base import Metric

METRICS = (
    Metric("mass_kg", "Mass", "The stated mass, or the sum of the parts with contingency", sum),
    Metric("cost_usd", "Cost", "Price of the parts; unknown if any has none", sum, needs_all=True),
    Metric("cost_known_usd", "Known cost", "Price of the parts that have one", sum),
    Metric("stack_height_mm", "Stack height", "Height of the internal stack", max),
    Metric("power_peak_w", "Peak power", "Sum of the peak powers of all parts", max),
)
