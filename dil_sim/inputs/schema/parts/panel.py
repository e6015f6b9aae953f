"""Solar panels."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from dil_sim.astro.constants import SOLAR_FLUX_W_M2
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid
from dil_sim.inputs.schema.parts.base import Efficiency, Face, Powered


class SolarPanel(Powered):
    """A flat panel, given by `peak_power` or by its cells."""

    default_subsystem = "eps"
    in_stack = False
    kind: Literal["solar_panel"]
    peak_power: u.Power | None = Field(
        None, description="Its output at normal incidence and 1 AU, at beginning of life (BOL)."
    )
    cells: int | None = Field(None, gt=0, description="Number of cells.")
    cell_area: u.Area | None = Field(None, description="Area of one cell.")
    efficiency: Efficiency | None = Field(None, description="The cell efficiency at BOL.")
    degradation: u.FractionPerYear = Field(
        0.0, lt=1, description="The fraction of its power that is lost each year."
    )
    temperature_coefficient: u.PerKelvin = Field(
        0.0, description="The relative change of power per kelvin."
    )
    reference_temperature: u.Temperature = Field(
        301.15, description="The temperature at which it gives its rated power."
    )
    temperature: u.Temperature | None = Field(
        None, description="A fixed working temperature. Default: the thermal model's."
    )
    deployed: bool = Field(
        False, description="Whether it is a deployable panel, whose area adds to the drag."
    )
    deploys_at: u.Moment | None = Field(
        None,
        description="When it deploys. Until then it gives no power, or lies flat on its hinge's "
        "face.",
    )
    tracking_axis: Face | None = Field(
        None, description="The body axis about which it turns to track the Sun."
    )
    grazing_loss: bool = Field(
        False, description="Whether its power follows the Kelly cosine beyond 50 deg of incidence."
    )
    shading: Literal["area", "strings"] = Field(
        "area",
        description="Whether a shadow removes the power of the shaded area, or of each string "
        "that it touches.",
    )
    strings: int = Field(
        1,
        ge=1,
        le=20,
        description="The number of cell strings on each leaf. They lie side by side, along its "
        "length.",
    )
    peak_voltage: u.Voltage | None = Field(
        None,
        gt=0,
        description="The voltage at the maximum power point. Required unless the regulator is "
        "`mppt`.",
    )
    voltage_coefficient: u.PerKelvin = Field(
        -0.0028,
        description="The relative change of `peak_voltage` per kelvin. The default is assumed, "
        "for triple-junction cells.",
    )
    absorptivity: u.Fraction | None = Field(
        None,
        description="The solar absorptivity of the cell side, with no power drawn. Default: a "
        "typical value.",
    )
    emissivity: u.Fraction | None = Field(
        None,
        gt=0,
        description="The infrared emissivity of the cell side. Default: a typical value.",
    )

    @model_validator(mode="after")
    def _rated_one_way(self) -> Self:
        by_cells = None not in (self.cells, self.cell_area, self.efficiency)
        if self.peak_power is None and not by_cells:
            raise Invalid(
                "The panel has no rating.",
                "Give 'peak_power', or all of 'cells', 'cell_area' and 'efficiency'.",
            )
        if self.peak_power is not None and by_cells:
            raise Invalid(
                "The panel is rated twice, by 'peak_power' and by its cells.",
                "Remove 'peak_power' or 'efficiency'.",
                key="peak_power",
            )
        return self

    @property
    def is_deployable(self) -> bool:
        return bool(self.deployed or self.tracking_axis or self.deploys_at)

    @property
    def area_m2(self) -> float:
        """The area of one, from its size or else its cells; zero if it has neither."""
        if self.size:
            return math.prod(sorted(self.size)[1:])
        return (self.cells or 0) * (self.cell_area or 0.0)

    @property
    def rating_w(self) -> float:
        """The power facing the Sun at 1 AU, at beginning of life."""
        if self.peak_power is not None:
            return self.peak_power
        factors = (self.cells, self.cell_area, self.efficiency)
        return SOLAR_FLUX_W_M2 * math.prod(factor or 0.0 for factor in factors)
