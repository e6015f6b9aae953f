"""The settings of the forces study."""

from pydantic import Field

from dil_sim.inputs.schema.base import Name, Spec


class ForcesSettings(Spec):
    """The sizes of the forces, whether or not the mission switches them on."""

    satellite: Name | None = Field(
        None, description="The satellite to analyse. Default: the first."
    )
