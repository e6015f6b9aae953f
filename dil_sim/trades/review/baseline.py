"""The design under review: the mission with typical values, its life, and its orbits."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from dil_sim.astro.constants import DAY_S, YEAR_S
from dil_sim.checks.thermal import CELLS, ELECTRONICS
from dil_sim.errors import InputError, Problem, Where
from dil_sim.inputs.errors import InputErrors, unknown_names
from dil_sim.inputs.limits import YEARS
from dil_sim.inputs.mission.unstated import typical_text
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.parts import Part, Radio, SolarPanel
from dil_sim.inputs.schema.review import ReviewSettings
from dil_sim.inputs.schema.spacecraft import Spacecraft
from dil_sim.studies.missions import open_mission
from dil_sim.trades.drift import drifting
from dil_sim.trades.review.decay import Decaying, Falls
from dil_sim.trades.worst_day import YEAR_DAYS, option_seconds

Changes = dict[str, Any]
"""Values by path, as `--set` gives them."""

_LONGEST_WINDOW_S = 7 * DAY_S
_DERIVED = ("start", "duration", "age", "initial", "commands", "faults")


def slot_path(spacecraft: str, slot: str) -> str:
    return f"spacecraft.{spacecraft}.bill_of_materials.{slot}"


def flown_spacecraft(mission: Mission) -> dict[str, Spacecraft]:
    return {each.spacecraft_name: each.spacecraft for each in mission.satellites}


@dataclass(frozen=True)
class Baseline:
    """A mission as `written`, and as it is reviewed. `added` has the values that it gains.

    With no `falls`, its orbits keep their altitude.
    """

    written: Mission
    mission: Mission
    life_s: float
    added: Changes
    falls: Falls = field(default_factory=dict)

    @classmethod
    def of(cls, written: Mission, life_s: float) -> "Baseline":
        typical = {"unstated": "typical", "review": None, "start": written.start.isoformat()}
        mission = open_mission(written, None, typical)
        added = dict(_usual_limits(mission)) | dict(_usual_uplinks(mission))
        return cls(written, open_mission(mission, None, added), life_s, added)

    def varied(self, swaps: Mapping[str, str], changes: Mapping[str, Any]) -> "Baseline":
        found = self.of(open_mission(self.written, swaps, changes), self.life_s)
        return replace(found, falls=self.falls)

    @cached_property
    def with_thermal(self) -> "Baseline":
        """With the typical thermal network for each spacecraft that has no model and can have it.

        Only `hot` and `cold` use it, so that no power margin elsewhere rests on its guesses.
        """
        networks: Changes = {
            f"spacecraft.{name}.thermal": {"model": "network"}
            for name, each in flown_spacecraft(self.mission).items()
            if not each.thermal and each.size_m and all(each.size_m) and each.mass_kg > 0
        }
        if not networks:
            return self
        try:
            mission = open_mission(self.mission, None, networks)
        except InputError:
            return self
        limits = dict(_usual_limits(mission))
        mission = open_mission(mission, None, limits)
        return replace(self, mission=mission, added=self.added | networks | limits)

    def for_case(self, kind: str) -> "Baseline":
        return self.with_thermal if kind in ("hot", "cold") else self

    @property
    def settings(self) -> ReviewSettings:
        return self.written.spec.review

    @property
    def remaining_s(self) -> float:
        """From the mission's start to the end of its life."""
        return max(self.life_s - self.written.spec.age, 0.0)

    @property
    def days(self) -> int:
        """How many are searched: to the end of life, and for a year at least."""
        return max(math.ceil(self.remaining_s / DAY_S), YEAR_DAYS)

    @cached_property
    def aged(self) -> Mission:
        """The mission at end of life (EOL). Only an age brings in the typical rates of ageing."""
        return open_mission(self.mission, None, {"age": f"{self.life_s:.0f} s"})

    @cached_property
    def orbits(self) -> list[Decaying]:
        """That of each entry. A pattern keeps its shape, and falls as its first member does."""
        bare = open_mission(self.mission, None, {"studies": None, "requirements": None})
        found = []
        for orbit in drifting(bare):
            name, design = orbit.entry["name"], orbit.entry["spacecraft"]
            own = (s.name for s in self.mission.satellites if s.spacecraft_name == design)
            first = name if name in self.falls else next((s for s in own if s.startswith(name)), "")
            found.append(Decaying.of(orbit, self.falls.get(first)))
        return found

    @cached_property
    def window_s(self) -> float:
        """A shorter one would count a rare activity as if it ran every day."""
        conops = (members[0].spacecraft.conops for members in self.mission.designs)
        periods_s = [each.every or 0.0 for table in conops for each in table.activities]
        return self.settings.window or min(max([DAY_S, *periods_s]), _LONGEST_WINDOW_S)


def life_of(mission: Mission, life: str | None) -> float:
    """The mission life from launch, in seconds: from the option, or else from the mission."""
    spec, where = mission.spec, Where("--life") if life else mission.spec.review.where("life")
    operations_s = getattr(mission.studies.get("lifetime"), "operations", None)
    life_s = spec.review.life or spec.age + (operations_s or YEAR_S)
    try:
        life_s = life_s if life is None else option_seconds(life, "--life")
    except InputError as error:
        raise InputError(error.problems[0].message, "Write one such as '2 yr'.", where) from None
    if life_s < spec.age or not life_s:
        message = "The life is zero, or shorter than the mission's 'age' at its start."
        raise InputError(message, "Give the whole life, from launch.", where)
    if mission.start.year + math.ceil(max(life_s - spec.age, YEAR_S) / YEAR_S) >= YEARS[-1]:
        message = f"The review would pass the year {YEARS[-1]}."
        raise InputError(message, "Shorten the life, or start earlier.", where)
    return life_s


def check_settings(baseline: Baseline) -> None:
    """Refuse a safe mode that no ConOps has, and a case of the user's that does not load."""
    settings, errors = baseline.settings, InputErrors()
    errors.problems += unknown_names(
        [settings.safe_mode], baseline.mission.mode_names, "mode", settings.where("safe_mode")
    )
    for name, case in settings.cases.items():
        steps = (
            step for path in case.set for step in re.split(r"[.\[]", path) if "steps" not in path
        )
        if case.like != "nominal" and (key := next((s for s in steps if s in _DERIVED), None)):
            message = f"The case '{name}' sets '{key}', which {case.like} would replace."
            errors.problems.append(Problem(message, "Give it 'like: nominal'.", case.where()))
        try:
            baseline.varied(case.swap, case.set)
        except InputError as error:
            problem = error.problems[0]
            with errors.gathering():
                message = f"The case '{name}' does not load. {problem.message}"
                raise InputError(message, problem.fix, case.where()) from None
    errors.raise_any()


def _usual_limits(mission: Mission) -> Iterator[tuple[str, Any]]:
    """The design checks' temperature limits, for the parts that state none."""
    for name, spacecraft in flown_spacecraft(mission).items():
        for slot, part in spacecraft.parts(Part).items() if spacecraft.thermal else ():
            has_cells = slot in spacecraft.batteries
            is_electronic = part.power and part.power.active and not isinstance(part, SolarPanel)
            if (has_cells or is_electronic) and not part.operating_temperature:
                limits = [f"{each:g} degC" for each in (CELLS if has_cells else ELECTRONICS)[:2]]
                yield f"{slot_path(name, slot)}.operating_temperature", limits


def _usual_uplinks(mission: Mission) -> Iterator[tuple[str, Any]]:
    """An uplink for each receiver with none, which would otherwise hear every command."""
    usual_bit_s = u.parse_quantity(typical_text("uplink", "data_rate"), u.DataRate)
    for name, spacecraft in flown_spacecraft(mission).items():
        for slot, radio in spacecraft.parts(Radio).items():
            is_called = any(each.transmits and each.hears(radio.band) for each in mission.terminals)
            receives = radio.receiver
            if receives is None and radio.transmitter:
                receives = typical_text("radio", "receiver", radio.band)
            if receives and not radio.uplink and is_called:
                rate = f"{min(usual_bit_s, radio.data_rate):g} bit/s"
                yield f"{slot_path(name, slot)}.uplink", {"data_rate": rate}
