"""The manual's diagrams, as SVG. Each has a pale background, so that it reads on a dark page."""

import math
from collections.abc import Iterable
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from dil_sim.inputs.schema.base import validate
from dil_sim.inputs.schema.mounting import Hinge, face_normal
from dil_sim.inputs.schema.parts import Face

INK, MUTED, BLUE, RED, GREEN = "#1f2328", "#59636e", "#0550ae", "#b3261e", "#116329"
Point = tuple[float, float]


def figures() -> dict[str, str]:
    """The text of each diagram, by its file's name."""
    return {
        "body-axes.svg": _svg(760, 370, _body_axes()),
        "run-flow.svg": _svg(760, 190, _run_flow()),
        "data-flow.svg": _svg(760, 290, _data_flow()),
    }


def _svg(width: int, height: int, shapes: Iterable[str]) -> str:
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" '
        'font-size="14" text-anchor="middle" stroke-linejoin="round">'
    )
    ground = f'<rect width="{width}" height="{height}" rx="8" fill="#f6f8fa"/>'
    return "\n".join([opening, ground, *shapes, "</svg>\n"])


def _text(at: Point, text: str, colour: str = INK, bold: bool = False) -> str:
    weight = ' font-weight="bold"' * bold
    return f'<text x="{at[0]:.0f}" y="{at[1]:.0f}" fill="{colour}"{weight}>{escape(text)}</text>'


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.0f},{y:.0f}" for x, y in points)


def _polygon(points: Iterable[Point], fill: str, stroke: str = INK) -> str:
    return f'<polygon points="{_points(points)}" fill="{fill}" stroke="{stroke}"/>'


def _line(points: Iterable[Point], colour: str, width: int = 2) -> str:
    style = f'fill="none" stroke="{colour}" stroke-width="{width}"'
    return f'<polyline points="{_points(points)}" {style}/>'


def _arrow(*points: Point, colour: str = MUTED) -> str:
    *_, (x0, y0), (x, y) = points
    back = math.atan2(y0 - y, x0 - x)
    barbs = [(x + 10 * math.cos(back + a), y + 10 * math.sin(back + a)) for a in (-0.4, 0.4)]
    return _line(points, colour) + _polygon([(x, y), *barbs], colour, colour)


def _box(x: int, y: int, width: int, height: int, title: str, *lines: str) -> str:
    style = f'rx="6" fill="#fff" stroke="{MUTED}"'
    frame = f'<rect x="{x}" y="{y}" width="{width}" height="{height}" {style}/>'
    texts = (_text((x + width / 2, y + 46 + 20 * k), line) for k, line in enumerate(lines))
    return "".join([frame, _text((x + width / 2, y + 23), title, BLUE, bold=True), *texts])


def _run_flow() -> Iterable[str]:
    stages = (
        ("Mission file", "Bill of materials", "ConOps", "Orbits", "Stations, targets",
         "Requirements"),
        ("Geometry", "Eclipses", "Passes (AOS, LOS)", "Target windows", "Antenna schedule"),
        ("Simulation", "Modes and tasks", "Power, battery", "Attitude, wheels", "Data, radio links",
         "Temperatures"),
        ("Results", "Verdict, findings", "Margins", "Report", "Timelines, tables"),
    )  # fmt: skip
    for k, stage in enumerate(stages):
        yield _box(20 + 190 * k, 22, 150, 146, *stage)
        if k:
            yield _arrow((190 * k - 20, 95), (190 * k + 18, 95))


def _data_flow() -> Iterable[str]:
    yield _box(20, 80, 130, 56, "Housekeeping", "at all times")
    yield _box(20, 146, 130, 56, "Payloads", "over targets")
    yield _box(240, 50, 170, 160, "Storage")
    yield _box(252, 84, 146, 54, "Queue: health", "sent first")
    yield _box(252, 146, 146, 54, "Queue: images", "discarded first")
    yield _box(470, 100, 120, 80, "Radios", "rate from the", "link budget")
    yield _box(640, 100, 100, 80, "Ground", "during", "contacts")
    yield from (_arrow((150, y), (250, y)) for y in (110, 174))
    yield from (_arrow((410, 140), (468, 140)), _arrow((590, 140), (638, 140)))
    yield from (_arrow((325, 210), (325, 248), colour=RED), _text((325, 268), "data_lost", RED))
    yield _text((410, 234), "when storage is full", RED)
    yield from (_text((195, 30), "data_collected", GREEN), _line([(195, 38), (195, 174)], GREEN, 1))
    yield _text((615, 70), "data_downlinked", GREEN)
    yield _line([(615, 78), (615, 140)], GREEN, 1)


_HALF_SIZE = np.array([48.0, 48.0, 76.0])
_SEEN: dict[Face, str] = {"+X": "#d0d7de", "+Y": "#e6eaef", "-Z": "#ffffff"}


def _seen(origin: Point, position: ArrayLike) -> Point:
    """Body axes on the page, with +Z down and the faces `_SEEN` toward the reader."""
    x, y, z = np.asarray(position, float).tolist()
    return origin[0] + 0.87 * x - 0.87 * y, origin[1] + 0.36 * x + 0.36 * y + z


def _body(origin: Point) -> Iterable[str]:
    for face, fill in _SEEN.items():
        normal = np.array(face_normal(face))
        a, b = np.diag(_HALF_SIZE)[normal == 0]
        corners = (normal * _HALF_SIZE + side for side in (a + b, a - b, -a - b, b - a))
        yield _polygon([_seen(origin, corner) for corner in corners], fill)


def _body_axes() -> Iterable[str]:
    yield _text((200, 30), "Body axes in the nadir attitude", bold=True)
    yield from _axes((200, 170))
    yield _text((565, 30), "hinge: {face: +X, edge: -Z, angle: 90 deg}", bold=True)
    yield from _hinged_panel((510, 170))


def _axes(origin: Point) -> Iterable[str]:
    yield _arrow(_seen(origin, (0, 0, 76)), _seen(origin, (0, 0, 155)), colour=BLUE)
    yield from _body(origin)
    yield _arrow(_seen(origin, (48, 0, 0)), _seen(origin, (165, 0, 0)), colour=RED)
    yield _arrow(_seen(origin, (0, 48, 0)), _seen(origin, (0, 165, 0)), colour=GREEN)
    for face in _SEEN:
        x, y = _seen(origin, np.array(face_normal(face)) * _HALF_SIZE)
        yield _text((x, y + (5 if face == "-Z" else -12)), face)
    yield _text((340, 254), "+X: velocity", RED, bold=True)
    yield from (
        _text((60, 254), "+Y: right of", GREEN, True),
        _text((60, 272), "the track", GREEN, True),
    )
    yield _text((200, 348), "+Z: nadir (to the Earth)", BLUE, bold=True)


def _hinged_panel(origin: Point) -> Iterable[str]:
    hinge = validate(Hinge, {"face": "+X", "edge": "-Z", "angle": "90 deg"})
    face, edge = (np.array(face_normal(each)) for each in (hinge.face, hinge.edge))
    middle, half_width = (face + edge) * _HALF_SIZE, np.cross(face, edge) * _HALF_SIZE
    ends = [middle + half_width, middle - half_width]

    def along(angle_rad: float, length: float = 2 * _HALF_SIZE[2]) -> ArrayLike:
        return length * (math.sin(angle_rad) * face - math.cos(angle_rad) * edge)

    yield from _body(origin)
    yield _arrow(
        *(_seen(origin, ends[1] + along(a)) for a in np.linspace(0.05, hinge.angle - 0.05, 20))
    )
    tips = [end + along(hinge.angle) for end in reversed(ends)]
    yield _polygon([_seen(origin, corner) for corner in (*ends, *tips)], "#9ec5fe")
    yield _line([_seen(origin, end) for end in ends], RED, 4)
    centre = middle + along(hinge.angle, _HALF_SIZE[2])
    tip = _seen(origin, centre + 66 * np.array(hinge.cell_normal))
    yield _arrow(_seen(origin, centre), tip, colour=BLUE)
    yield _text((tip[0] + 40, tip[1] - 8), "The outer cells face -Z", BLUE)
    yield _text(_seen(origin, (-8, -8, -68)), "edge")
    yield _text(_seen(origin, (48, 0, 36)), "face")
    yield _text((712, 256), "angle", MUTED)
    yield _text((565, 330), "The panel is stowed on the face,", INK)
    yield _text((565, 348), "and swings about the red hinge line.", INK)
