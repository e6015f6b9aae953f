"""The settings of the formation study."""

from typing import Self

from pydantic import Field, model_validator

from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Spec
from dil_sim.studies.shared.members import Group


class Spacing(Spec):
    """The rule under which data counts. Neighbours are next to each other across the track."""

    cross_track_min: u.ShortLength = Field(
        0.0, description="The minimum cross-track gap between neighbours."
    )
    cross_track_max: u.ShortLength | None = Field(
        None, gt=0, description="The maximum cross-track gap between neighbours."
    )
    length_max: u.ShortLength | None = Field(
        None,
        gt=0,
        description="The maximum along-track distance from the first member to the last.",
    )

    @model_validator(mode="after")
    def _can_hold(self) -> Self:
        if self.cross_track_max is not None and self.cross_track_max <= self.cross_track_min:
            raise Invalid(
                "'cross_track_max' is not above 'cross_track_min', so no spacing is allowed.",
                "Make it the larger.",
                "cross_track_max",
            )
        return self


class Jettison(Spec):
    """Deployment errors. Each member's is drawn uniformly from inside a sphere."""

    position: u.ShortLength = Field(0.0, le=1e4, description="The largest position error.")
    velocity: u.Speed = Field(0.0, le=10, description="The largest velocity error.")
    seed: int = Field(0, ge=0, description="The random seed of the errors.")


class Search(Spec):
    """A search for the formation's `step` that gathers most and is passively safe."""

    clearance: u.ShortLength = Field(
        gt=0, description="The minimum distance of any pair, excluding the along-track component."
    )
    reach: u.ShortLength = Field(
        20.0, gt=0, le=1e3, description="The largest radial and cross-track step that is tried."
    )


class FormationSettings(Group):
    """Spacing, close approaches and the data that a formation gathers."""

    collision_distance: u.ShortLength = Field(
        0.25, gt=0, description="Centres closer than this have collided."
    )
    spacing: Spacing = Field(
        Spacing.model_construct(), description="The limits on spacing. Default: none."
    )
    gate_payload: bool = Field(
        False, description="Payloads run only while the spacing holds, and before a collision."
    )
    jettison: Jettison | None = Field(None, description="Errors in the members' initial states.")
    compare_drag: bool = Field(False, description="Run it both with and without drag.")
    search: Search | None = Field(None, description="Also look for a better `step`.")
