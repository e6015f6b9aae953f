"""Attitude control: reaction wheels, magnetorquers and slews."""

from dil_sim.declarations.base import Capacity, Channel, Metric, OptionalModel, TaskKind
from dil_sim.declarations.units import MARGIN, Unit

FLAGS = ("tumbling",)
TASKS = (TaskKind("dump_momentum"), TaskKind("detumble"))
# fmt: off
CHANNELS = (
    Channel("momentum_nms", "Reaction wheel momentum", condition=True, panel="Momentum",
            capacity=Capacity("momentum_capacity", "momentum_capacity_nms", "momentum_fill")),
    Channel("body_rate_rad_s", "Tumble rate", Unit("_rad_s", "rad/s", "an angular rate", "2 deg/s"),
            column=False, condition=True),
)
QUATERNION = ("attitude_q1", "attitude_q2", "attitude_q3", "attitude_qc")
LATER_CHANNELS = tuple(
    Channel(name, f"Quaternion from GCRS to the body: {part}",
            needs=OptionalModel("record_attitude", "'record_attitude: true'"))
    for name, part in zip(QUATERNION, ("X", "Y", "Z", "scalar"), strict=True)
)
METRICS = (
    Metric("momentum_max_nms", "Maximum wheel momentum", "Peak reaction wheel momentum",
           max, of=("max", "momentum_nms")),
    Metric("momentum_margin", "Momentum margin",
           "Fraction of the reaction wheels' momentum capacity that is never used, not counting "
           "slews; negative if they saturate",
           min, MARGIN, ("min", "momentum_margin")),
    Metric("slews", "Slews", "Number of slews", sum),
    Metric("slew_s", "Slew time", "Time spent slewing", sum),
    Metric("tumbling_s", "Detumbling time", "Time until the tip-off rate is damped", max),
)
