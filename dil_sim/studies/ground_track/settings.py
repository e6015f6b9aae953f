"""The settings of the ground-track study."""

from pydantic import Field

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Spec


class GroundTrackSettings(Spec):
    """The shift of the first satellite's ground track, and the gaps between all the tracks."""

    swath: u.Length | None = Field(
        None,
        gt=0,
        description="Warn if a permanent gap between tracks is wider than this. Default: any gap.",
    )
