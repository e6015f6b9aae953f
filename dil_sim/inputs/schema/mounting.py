"""Where a solar panel stands out from the body."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from dil_sim.declarations.pointing import Vector
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.base import Invalid, Spec
from dil_sim.inputs.schema.parts import Face

Edge = Annotated[u.Dimension, Field(ge=0.005, le=100)]


def face_normal(face: Face) -> Vector:
    """The outward unit vector of a face, in body axes."""
    sign = 1.0 if face[0] == "+" else -1.0
    x, y, z = (sign if axis == face[1] else 0.0 for axis in "XYZ")
    return x, y, z


class Hinge(Spec):
    """A panel that is stowed flat on `face`, and swings out about the line where `edge` meets it.

    The slot's `count` joins that many end to end.
    """

    face: Face = Field(description="The face on which it is stowed.")
    edge: Face = Field(
        description="The neighbouring face. The hinge lies on the edge that the two faces share."
    )
    angle: u.Angle = Field(
        description="The deployment angle. At 90 deg the panel is perpendicular to `face`."
    )
    cells: Literal["outer", "inner", "both"] = Field(
        "outer",
        description="The side that has cells, when stowed. Each such side has the part's full "
        "rating.",
    )
    length: Edge | None = Field(
        None, description="The length of one leaf, from the hinge. Default: that of the face."
    )
    width: Edge | None = Field(
        None, description="The width along the hinge. Default: that of the face."
    )
    leaves: int = Field(
        1, ge=1, le=20, description="The number of leaves in line that share the part's rating."
    )

    @model_validator(mode="after")
    def _can_swing(self) -> Self:
        if self.face[1] == self.edge[1]:
            meet = ", ".join(s + axis for axis in "XYZ" if axis != self.face[1] for s in "+-")
            message = f"The faces {self.face} and {self.edge} do not meet, so there is no hinge."
            raise Invalid(message, f"Make 'edge' one of {meet}.", key="edge")
        if not 0 <= self.angle < math.radians(270):
            message = f"At {math.degrees(self.angle):g} deg the panel would be in the body."
            raise Invalid(message, "Give an angle from 0 deg to under 270 deg.", key="angle")
        return self

    @property
    def cell_normal(self) -> Vector:
        """Where its cells face when it is deployed; with cells on both sides, the outer ones."""
        sign = -1 if self.cells == "inner" else 1
        cos, sin = (round(sign * of(self.angle), 15) for of in (math.cos, math.sin))
        pairs = zip(face_normal(self.face), face_normal(self.edge), strict=True)
        x, y, z = (cos * face + sin * edge + 0.0 for face, edge in pairs)
        return x, y, z


class Placement(Spec):
    """A rectangular panel anywhere, whose cells face the slot's `face` or `normal`."""

    center: tuple[u.Offset, u.Offset, u.Offset] = Field(
        description="The position of its centre, from the centre of the body."
    )
    length: Edge = Field(description="The length of all the slot's panels together.")
    width: Edge = Field(description="The width, perpendicular to the length.")
    along: Face | Vector = Field(description="The direction of its length: a face or a vector.")
    cells: Literal["front", "both"] = Field(
        "front",
        description="Cells on the front, or on both sides. Each such side has the part's full "
        "rating.",
    )

    @property
    def along_vector(self) -> Vector:
        return face_normal(self.along) if isinstance(self.along, str) else self.along
