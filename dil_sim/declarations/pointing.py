"""Pointing laws as data: one body axis aligned with a direction, and a second constrained."""

from typing import Literal, NamedTuple

Vector = tuple[float, float, float]
X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


class Alignment(NamedTuple):
    """A body axis and the direction that it is turned to.

    The axis "array" is where in body axes the Sun gives the most power. The direction "aim" is the
    law's point on the ground; "north" and "equinox" are the Z and X axes of GCRS, and a vector is
    fixed in GCRS.
    """

    axis: Vector | Literal["array"]
    direction: (
        Literal["nadir", "velocity", "sun", "anti_normal", "magnetic_field"]
        | Literal["aim", "north", "equinox"]
        | Vector
    )


class PointingLaw(NamedTuple):
    """An attitude at every instant. With no `align`, all attitudes are equally likely.

    `align` is held exactly, and `constrain` as nearly as that allows. A law with `ram` is the one
    of `RAM_LAWS` that turns the least or the most area into the flow. With no `constrain` the
    body rolls about the aligned axis: at `spin_rad_s`, or else to any angle alike.
    """

    name: str
    align: Alignment | None = None
    constrain: Alignment | None = None
    ram: Literal["least", "most"] | None = None
    aim_itrs_m: Vector | None = None
    spin_rad_s: float | None = None

    @property
    def tracks(self) -> bool:
        return "aim" in (
            self.align and self.align.direction,
            self.constrain and self.constrain.direction,
        )

    @property
    def follows_field(self) -> bool:
        return "magnetic_field" in (
            self.align and self.align.direction,
            self.constrain and self.constrain.direction,
        )

    @property
    def rolls(self) -> bool:
        return self.align is not None and self.constrain is None

    @property
    def is_passive(self) -> bool:
        """Whether a permanent magnet could hold it."""
        return self.rolls and self.align is not None and self.align.direction == "magnetic_field"

    def tracking(self, aim_itrs_m: Vector, boresight: Vector) -> "PointingLaw":
        """This law on one point. A preset turns a part's boresight to it; others name an axis."""
        align = Alignment(boresight, "aim") if self.name in PRESETS else self.align
        return PointingLaw(self.name, align, self.constrain, self.ram, aim_itrs_m, self.spin_rad_s)


LOOK_DOWN, _WINGS_LEVEL = Alignment(Z, "nadir"), Alignment(Y, "anti_normal")
NADIR = PointingLaw("nadir", LOOK_DOWN, Alignment(X, "velocity"))
VELOCITY = PointingLaw("velocity", Alignment(Z, "velocity"), _WINGS_LEVEL)
TUMBLE = PointingLaw("tumble")
RAM_LAWS = (NADIR, NADIR._replace(constrain=Alignment(Y, "velocity")), VELOCITY)
"""The laws that hold body X, Y and Z along the velocity."""

PRESETS = {
    law.name: law
    for law in (
        NADIR,
        PointingLaw("nadir_sun_yaw", LOOK_DOWN, Alignment("array", "sun")),
        PointingLaw("sun", Alignment("array", "sun"), Alignment(Y, "north")),
        TUMBLE,
        VELOCITY,
        PointingLaw("inertial", Alignment(Z, "north"), Alignment(X, "equinox")),
        PointingLaw("low_drag", ram="least"),
        PointingLaw("high_drag", ram="most"),
        PointingLaw("track_station", Alignment(Z, "aim"), _WINGS_LEVEL),
        PointingLaw("track_target", Alignment(Z, "aim"), _WINGS_LEVEL),
    )
}
