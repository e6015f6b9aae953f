"""The layout of a run's summary.json, as types. Times are UTC text, and None is unknown."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict  # pydantic needs this one before Python 3.12

Values = dict[str, Any]
"""Metrics by name. They are typed loosely, since which of them are None follows from the rest."""

Outcomes = Literal["closes", "closes_on_paper", "meets_requirements", "does_not_close"]


class SavedFinding(TypedDict):
    """What a design check found."""

    rule: str
    severity: Literal["fail", "unverified"]
    message: str
    fix: str
    waived: bool


class QueueSummary(TypedDict):
    """The worst-served set of a satellite's queues, where that is not all of them."""

    queues: list[str]
    capacity_bytes: float
    demand_bytes: float
    collected_bytes: float


class RequirementResult(TypedDict):
    """A requirement, judged for its worst satellite. `metric` is the one that decides it.

    One that passed with no `value` had nothing to measure.
    """

    requirement: str
    passed: bool
    metric: str
    value: float | None
    limit: float
    margin: float | None
    satellite: str | None
    satellites_failed: int
    first_failed: str | None


class Failure(TypedDict):
    """Something that fails a run whatever its requirements say, such as a brown-out."""

    satellite: str
    time: str
    cause: str


class NegativeMargin(TypedDict):
    """The worst satellite of the `satellites` that have this margin below zero."""

    metric: str
    value: float
    satellite: str
    satellites: int


class ModeThreshold(TypedDict):
    """Where a mode starts or ends, in the unit of a timeline's column."""

    edge: Literal["enter", "exit"]
    column: str
    value: float


class ModeSummary(TypedDict):
    name: str
    priority: int
    enter: str | None
    exit: str | None
    pointing: str
    tasks: list[str]
    thresholds: list[ModeThreshold]


class SurfaceSummary(TypedDict):
    """One side of a rectangle, in body axes from the box's centre. Two vectors are its edges."""

    name: str
    has_cells: bool
    center_m: list[float]
    length_m: list[float]
    width_m: list[float]
    normal: list[float]


class CellsSummary(TypedDict):
    """One side of a panel that has solar cells. `side` is -1 for the back.

    `pieces` are where it lies in the shape, if it has a place: each is a rectangle's number, its
    side, and its centre and size as fractions of that rectangle.
    """

    slot: str
    normal: list[float]
    side: int
    tracking_axis: list[float]
    grazing_loss: bool
    pieces: list[list[float]]
    by_strings: bool


class Configuration(TypedDict):
    """The panels from `start_s` on. A rectangle is its centre, edges, normal and tracking axis."""

    start_s: float
    stowed: list[str]
    rectangles: dict[str, list[list[float]]]
    cells: list[CellsSummary]


class Boresight(TypedDict):
    slot: str
    kind: str
    direction: list[float]


class Exterior(TypedDict):
    """What the 3D view shows of a design, in body axes."""

    size_m: list[float] | None
    boresights: list[Boresight]
    configurations: list[Configuration]


class Design(TypedDict):
    """A pairing of a spacecraft and a ConOps. `subsystems` has the static budgets of each."""

    spacecraft: str
    satellites: list[str]
    period_s: float
    battery_capacity_wh: float | None
    storage_bytes: float | None
    momentum_capacity_nms: float | None
    subsystems: dict[str, Values]
    modes: list[ModeSummary]
    shape: NotRequired[list[SurfaceSummary]]
    exterior: NotRequired[Exterior]


class PartLine(TypedDict):
    """All of one slot, with contingency and before converter losses."""

    spacecraft: str
    slot: str
    part: str
    kind: str
    subsystem: str
    manufacturer: str
    source: str
    assumed: str
    count: int
    mass_kg: float | None
    cost_usd: float | None
    stack_height_mm: float
    power_idle_w: float
    power_active_w: float
    power_peak_w: float


class StationSummary(TypedDict):
    name: str
    kind: Literal["station", "relay"]
    latitude_deg: float | None
    longitude_deg: float | None
    min_elevation_deg: float | None
    mask_deg: list[list[float]]
    bands: list[str] | None
    antennas: int | None
    price_usd_min: float | None
    source: str


class RegionSummary(TypedDict):
    """A target or a keep-out region. Polygons are rings of [latitude, longitude]."""

    name: str
    latitude_deg: float | None
    longitude_deg: float | None
    radius_km: float | None
    max_off_nadir_deg: float | None
    polygon_deg: list[list[list[float]]] | None
    beam: dict[str, Any] | None


class Judged(TypedDict):
    """What the summary of a run and that of a standalone study have in common."""

    format: int
    mission: str
    start: str
    passed: bool
    requirements: list[RequirementResult]
    warnings: list[str]
    studies: dict[str, Values]


class Summary(Judged):
    """The verdict of a run, its metrics, and what a report needs to know of the mission."""

    description: str
    version: str
    end: str
    duration_s: float
    failures: list[Failure]
    negative_margins: list[NegativeMargin]
    satellites: dict[str, Values]
    fleet: Values
    payload_missed_s: dict[str, dict[str, float]]
    leaders: dict[str, str]
    assumptions: list[str]
    designs: list[Design]
    parts: list[PartLine]
    stations: list[StationSummary]
    targets: list[RegionSummary]
    keep_out: list[RegionSummary]
    verdict: NotRequired[Outcomes]  # release 1.0 saved none of these
    findings: NotRequired[list[SavedFinding]]
    waivers: NotRequired[dict[str, str]]
    typical_figures: NotRequired[int]
    designators: NotRequired[dict[str, str]]
    worst_queues: NotRequired[dict[str, QueueSummary]]
