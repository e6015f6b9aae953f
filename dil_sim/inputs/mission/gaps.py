"""Which figures each part states, and which it leaves out where that could flatter it."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from dil_sim.errors import Problem, Where
from dil_sim.inputs.mission.unstated import FIGURES, Figure, Setting
from dil_sim.inputs.schema.fields import states
from dil_sim.inputs.schema.mission import MissionFile, Unstated
from dil_sim.inputs.schema.parts import Part, Payload
from dil_sim.wording import listed


def _has_wheels(at: Setting) -> object:
    return at.part.wheels != 0


def _draws_power(at: Setting) -> object:
    return at.part.kind in ("obc", "adcs", "radio", "gnss", "payload", "eps")


def _rests_when_idle(at: Setting) -> object:
    return at.part.power and not at.part.works_while_idle


def _has_no_storage(at: Setting) -> object:
    return not any(getattr(part, "storage", None) for part in at.spacecraft.parts(Part).values())


def _is_priced_in_part(at: Setting) -> object:
    return any("cost_known" in str(each) for each in at.mission.requirements)


def _has_no_samples(at: Setting) -> object:
    return isinstance(at.part, Payload) and not at.part.sample_size


# Those with no typical value. The group is a kind of part, or empty for any that has the key.
# fmt: off
_OTHERS = (
    Figure("", "mass", None, max, "It has no mass"),
    Figure("", "cost", None, max, "It costs nothing", _is_priced_in_part),
    Figure("", "size", None, max, "It takes no space", lambda at: not at.part.stack_height),
    Figure("", "maturity", None, max, "Its mass and power carry no contingency"),
    Figure("", "power", None, max, "It draws no power", _draws_power),
    Figure("", "power.idle", None, max, "It idles at 0 W", _rests_when_idle),
    Figure("", "power.peak", None, max, "Its power has no peaks", lambda at: at.part.power),
    Figure("", "storage", None, min, "Storage has no limit", _has_no_storage),
    Figure("", "heater_power", None, max, "It has no heater", lambda at: at.part.capacity),
    Figure("adcs", "momentum_capacity", None, min, "Reaction wheels never saturate", _has_wheels),
    Figure("adcs", "torque", None, min, "Slews have no torque limit", _has_wheels),
    Figure("antenna", "gain", None, min, "Its gain is 0 dBi", lambda at: at.part.band),
    Figure("payload", "data_rate", None, max, "It generates no data", _has_no_samples),
)
# fmt: on

Place = tuple[str, str]
"""A spacecraft's name and one of its slots."""


class Entry(NamedTuple):
    """One figure of one fitted part. `typical` is the value that stands for it, if one does."""

    place: Place
    figure: Figure
    is_stated: bool
    typical: str | None = None


class Replaced(NamedTuple):
    """The option that put another part in a slot, and the keys that the old part had there."""

    where: Where
    keys: frozenset[str]


def entries(spec: MissionFile, unstated: tuple[Unstated, ...]) -> Iterator[Entry]:
    """Each figure that a flown part states, or leaves out where it would have an effect."""
    gaps = {(gap.design, gap.owner, gap.key): gap.typical for gap in unstated}
    for name in dict.fromkeys(entry.spacecraft for entry in spec.satellites):
        design = spec.spacecraft[name]
        for slot, part in design.parts(Part).items():
            for figure in FIGURES:
                if (gap := (name, slot, figure.key)) in gaps:
                    yield Entry((name, slot), figure, False, gaps[gap])
                elif states(part, figure.key):
                    yield Entry((name, slot), figure, True)
            for figure in _OTHERS:
                if figure.group in ("", part.kind) and hasattr(part, figure.key.split(".")[0]):
                    is_stated = states(part, figure.key)
                    if is_stated or figure.applies(Setting(part, design, spec)):
                        yield Entry((name, slot), figure, is_stated)


def swap_warnings(
    spec: MissionFile, unstated: tuple[Unstated, ...], replaced: Mapping[Place, Replaced]
) -> Iterator[Problem]:
    """What the figures that an old part stated, and its replacement does not, now stand for."""
    lost: dict[tuple[Where, str], dict[str, list[str]]] = {}
    for place, figure, is_stated, typical in entries(spec, unstated) if replaced else ():
        if not is_stated and place in replaced and figure.key in replaced[place].keys:
            effect = f"A typical {typical} is taken" if typical else figure.ideal
            effects = lost.setdefault((replaced[place].where, place[1]), {})
            effects.setdefault(effect, []).append(f"`{figure.key}`")
    for (where, slot), effects in lost.items():
        each = (f"{text} (no {listed(list(dict.fromkeys(k)))})." for text, k in effects.items())
        message = f"The new {slot} states fewer values than the old one. {' '.join(each)}"
        yield Problem(message, f"State each with --set {slot}.KEY=VALUE.", where)
