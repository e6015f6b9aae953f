"""What stores energy: a battery, or an EPS that has one built in."""

import re
from itertools import pairwise
from typing import Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from dil_sim.astro.constants import HOUR_S
from dil_sim.inputs.errors import quoted
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Name, Spec
from dil_sim.inputs.schema.materials import material
from dil_sim.inputs.schema.parts.base import Efficiency, Powered

VoltageCurve = tuple[tuple[u.Fraction, u.Voltage], ...]
_HIGHEST_CELL_V = 5.0  # above that of any cell on sale
_CIRCUIT_KEYS = (
    *("cell_capacity", "cell_resistance", "cold_resistance_factor", "cell_charge_voltage"),
    *("cell_cutoff_voltage", "charge_current", "charge_ceiling", "min_charge_temperature"),
)


def _cell_curve(chemistry: str | None, own: VoltageCurve) -> VoltageCurve:
    if own or not chemistry:
        return own
    points = material("chemistry", chemistry)["cell_voltage_curve"]
    return tuple(
        (u.parse_quantity(s, u.Fraction), u.parse_quantity(v, u.Voltage)) for s, v in points
    )


def _mean_v(curve: VoltageCurve) -> float:
    return sum((high - low) * (a + b) / 2 for (low, a), (high, b) in pairwise(curve))


class EnergyStore(Powered):
    """A part that stores energy: a battery, alone or built into an EPS.

    With a `chemistry` or a `cell_voltage_curve` it has a voltage and a resistance.
    """

    default_subsystem = "eps"
    works_while_idle = True
    chemistry: Literal["li_ion", "lifepo4", "nimh"] | None = Field(
        None,
        description="The cell chemistry. It switches on the voltage model, and supplies typical "
        "cell values.",
    )
    series: int | None = Field(None, ge=1, le=200, description="Cells in series.")
    parallel: int = Field(1, ge=1, le=200, description="Strings of cells in parallel.")
    cell_voltage_curve: VoltageCurve = Field(
        (), description="Open-circuit voltage: `[[0 %, 3 V], ..., [100 %, 4.2 V]]`."
    )
    cell_capacity: u.Charge | None = Field(
        None, gt=0, description="The capacity of one cell, instead of `capacity`."
    )
    capacity: u.Energy | None = Field(
        None,
        gt=0,
        validate_default=True,
        description="The capacity of the whole pack at BOL, in Wh. A battery with a voltage model "
        "also takes Ah.",
    )
    charge_efficiency: Efficiency = Field(
        1.0, description="The fraction of the charging power that is stored."
    )
    discharge_efficiency: Efficiency = Field(
        1.0, description="The fraction of the discharged power that reaches the bus."
    )
    charge_limit: u.Power | None = Field(None, description="The maximum charging power.")
    discharge_limit: u.Power | None = Field(
        None, description="The maximum discharge power. The run fails if the load needs more."
    )
    fade: u.FractionPerYear = Field(
        0.0, lt=1, description="Calendar fade: the fraction of capacity that is lost each year."
    )
    cycle_fade: u.Fraction = Field(
        0.0,
        lt=1,
        description="Cycle fade: the fraction of capacity that is lost in 1,000 equivalent full "
        "cycles.",
    )
    full_cycles: float | None = Field(
        None, ge=0, description="Equivalent full cycles before the run. Default: from `age`."
    )
    heater_power: u.Power = Field(
        0.0,
        description="The power of its heater, which runs in eclipse, or by thermostat if there is "
        "a thermal model.",
    )
    cell_resistance: u.Resistance | None = Field(
        None,
        description="The internal resistance of a cell at 25 degC. Default: typical of its "
        "chemistry and capacity.",
    )
    cold_resistance_factor: float | None = Field(
        None,
        ge=1,
        le=20,
        description="The resistance at 0 degC divided by that at 25 degC. Default: 2.18.",
    )
    cell_charge_voltage: u.Voltage | None = Field(
        None,
        gt=0,
        description="The cell voltage for constant-voltage charging. Default: the top of the "
        "voltage curve.",
    )
    cell_cutoff_voltage: u.Voltage | None = Field(
        None,
        description="The cell voltage at which all loads trip. Default: that of its chemistry, or "
        "the bottom of the voltage curve.",
    )
    charge_current: u.Current | None = Field(
        None, description="The current for constant-current charging."
    )
    charge_ceiling: u.Fraction = Field(
        1.0, gt=0, description="The state of charge at which charging stops."
    )
    min_charge_temperature: u.Temperature | None = Field(
        None, description="Below this temperature the battery is not charged."
    )
    temperature: u.Temperature = Field(
        293.15, gt=0, description="The cell temperature, if there is no thermal model."
    )

    @field_validator("cell_voltage_curve")
    @classmethod
    def _rises_from_empty_to_full(cls, curve: VoltageCurve) -> VoltageCurve:
        if curve and (curve[0][0] != 0 or curve[-1][0] != 1 or not curve[0][1]):
            fix = "Start it at 0 % and above 0 V, and end it at 100 %."
            raise Invalid("The voltage curve does not run from empty to full.", fix)
        for (low, low_v), (high, high_v) in pairwise(curve):
            if high <= low or high_v < low_v:
                points = f"{low_v:g} V at {100 * low:g} % to {high_v:g} V at {100 * high:g} %"
                fix = "List one cell's open-circuit voltage, by rising state of charge."
                raise Invalid(f"The voltage curve falls, from {points}.", fix)
        return curve

    @field_validator("capacity", mode="before")
    @classmethod
    def _from_charge(cls, value: Any, info: ValidationInfo) -> Any:
        """A capacity in Ah, the pack's or a cell's, times the mean open-circuit voltage."""
        known = info.data
        curve = _cell_curve(known.get("chemistry"), known.get("cell_voltage_curve", ()))
        if cell_ah := known.get("cell_capacity"):
            if value is not None:
                raise Invalid("It has a 'capacity' and a 'cell_capacity'.", "Keep one.")
            pack_ah = cell_ah * known.get("parallel", 1)
        elif re.search(r"A[ .*]?h", str(value)):
            pack_ah = u.parse_quantity(value, u.Charge)
        else:
            return value
        if not (curve and known.get("series")):
            message = (
                f"{quoted(value or f'{cell_ah:g} Ah')} is a charge, and the voltage is unknown."
            )
            raise Invalid(message, "Give 'chemistry' and 'series'; or write the pack's Wh.")
        return f"{pack_ah * HOUR_S * known['series'] * _mean_v(curve)!r} J"

    @model_validator(mode="after")
    def _is_a_whole_circuit(self) -> Self:
        if not (curve := self.cell_curve):
            for key in (key for key in _CIRCUIT_KEYS if key in self.model_fields_set):
                fix = "Add 'chemistry' and 'series', or remove it."
                raise Invalid(f"'{key}' needs a battery that has a voltage.", fix, key=key)
            return self
        if not (self.series and self.capacity):
            missing = "'capacity'" if self.series else "'series', the number of cells in series"
            raise Invalid("The battery's voltage model is not complete.", f"Add {missing}.")
        if not self.chemistry and self.cell_resistance is None:
            raise Invalid("The cells have no resistance.", "Add 'cell_resistance' or 'chemistry'.")
        (_, foot_v), (_, top_v) = curve[0], curve[-1]
        if self.series > 1 and top_v > _HIGHEST_CELL_V:
            message = f"The voltage curve reaches {top_v:g} V, which is a pack's and not a cell's."
            fix = f"Divide its voltages by the {self.series} cells in series."
            raise Invalid(message, fix, key="cell_voltage_curve")
        cell = f"Give the voltage of one cell, which runs from {foot_v:g} V to {top_v:g} V."
        if not foot_v < self.charge_v <= 1.25 * top_v:
            message = f"A cell cannot be charged to {self.charge_v:g} V."
            raise Invalid(message, cell, key="cell_charge_voltage")
        if self.cutoff_v >= min(self.charge_v, top_v):
            message = f"A cut-off at {self.cutoff_v:g} V would never let a cell discharge."
            raise Invalid(message, cell, key="cell_cutoff_voltage")
        return self

    @property
    def cell_curve(self) -> VoltageCurve:
        """One cell's open-circuit voltage against state of charge; empty if it has no voltage."""
        return _cell_curve(self.chemistry, self.cell_voltage_curve)

    @property
    def charge_v(self) -> float:
        """The voltage to which a cell is charged."""
        return self.cell_charge_voltage or self.cell_curve[-1][1]

    @property
    def cutoff_v(self) -> float:
        """The voltage of a cell at which the loads trip."""
        if self.cell_cutoff_voltage is not None:
            return self.cell_cutoff_voltage
        if self.cell_voltage_curve or not self.chemistry:
            return self.cell_curve[0][1]
        text = material("chemistry", self.chemistry)["cell_cutoff_voltage"]
        return u.parse_quantity(text, u.Voltage)

    @property
    def resistance_ohm(self) -> float:
        """Of the whole pack, at 25 degC."""
        assert self.series and self.capacity
        if self.cell_resistance is not None or not self.chemistry:
            return (self.cell_resistance or 0.0) * self.series / self.parallel
        pack_ah = self.capacity / (HOUR_S * self.series * _mean_v(self.cell_curve))
        text = material("chemistry", self.chemistry)["resistance_of_1_ah"]
        return u.parse_quantity(text, u.Resistance) * self.series / pack_ah


class Battery(EnergyStore):
    """A battery pack."""

    kind: Literal["battery"]

    @model_validator(mode="after")
    def _holds_something(self) -> Self:
        if not self.capacity:
            raise Invalid("The key 'capacity' is missing.", "Add it, as in 'capacity: 40 Wh'.")
        return self


class Rail(Spec):
    """A regulated output of the EPS."""

    name: Name = Field(description="A part names it as its `rail`.")
    voltage: u.Voltage = Field(gt=0, description="The output voltage.")
    efficiency: Efficiency | None = Field(
        None, description="The efficiency of its converter. Default: `converter_efficiency`."
    )
    current_limit: u.Current | None = Field(
        None, gt=0, description="The current above which the rail trips."
    )


class Eps(EnergyStore):
    """An electrical power system (EPS). Its `converter_efficiency` is the default for all parts."""

    kind: Literal["eps"]
    solar_efficiency: Efficiency = Field(
        1.0, description="The fraction of the array's power that reaches the bus."
    )
    output_limit: u.Power | None = Field(
        None, gt=0, description="The maximum power that it can supply to the loads."
    )
    regulator: Literal["mppt", "fixed_voltage", "direct"] = Field(
        "mppt",
        description="The array's operating point: maximum power point tracking (MPPT), "
        "`array_voltage`, or the battery voltage.",
    )
    array_voltage: u.Voltage | None = Field(
        None, gt=0, description="The array's operating voltage, for `fixed_voltage`."
    )
    rails: tuple[Rail, ...] = Field((), description="Its regulated outputs.")
    restart_delay: u.Time = Field(
        600.0, ge=1, description="The time from a trip to the next attempt to restart."
    )

    @model_validator(mode="after")
    def _holds_a_voltage(self) -> Self:
        if (self.regulator == "fixed_voltage") != (self.array_voltage is not None):
            message = "'regulator: fixed_voltage' and 'array_voltage' go together."
            raise Invalid(message, "Give both, or neither.")
        return self
