"""How each standard case follows from the mission: the changes that make it, and why."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from dil_sim.astro.constants import DAY_S, EARTH_RADIUS_M
from dil_sim.errors import InputError
from dil_sim.inputs.formats.located import plain
from dil_sim.inputs.schema.base import validate
from dil_sim.inputs.schema.conops import Conops, Mode
from dil_sim.inputs.schema.parts import Radio, SolarPanel
from dil_sim.inputs.schema.pointing import law_of
from dil_sim.models.radiation import extreme_earth
from dil_sim.trades.drift import beta_rad, start_after
from dil_sim.trades.review.baseline import Baseline, Changes, flown_spacecraft, slot_path
from dil_sim.trades.review.calendar import Day
from dil_sim.trades.review.criteria import PART_FAILURE
from dil_sim.trades.review.metrics import BATTERY_LEVELS

# CubeSat Design Specification rev 14.1, 2.4.4 and 2.4.5.
DEPLOYMENT_WAIT_S, TRANSMISSION_WAIT_S = 1800.0, 2700.0
TIP_OFF_RAD_S = math.radians(5) * math.sqrt(3)  # 5 deg/s on each axis, by an account of Nanoracks
FIRST_SOC = 0.5  # assumed: after months in storage
_LEAD_IN_ORBITS = 8
_ATTITUDE_TASKS = ("detumble", "dump_momentum")


@dataclass(frozen=True)
class Scenario:
    """One run of a review: a `kind` of standard case, on a day. `failed` is a slot that fails."""

    baseline: Baseline = field(compare=False)
    kind: str
    day: Day = Day()  # noqa: RUF009 (a tuple)
    failed: str | None = None

    @property
    def is_settled(self) -> bool:
        return self.kind not in ("nominal", "first_day")

    @property
    def beta_rad(self) -> float:
        """The first satellite's beta angle, in the middle of the window."""
        baseline = self.baseline
        t_s = self.day.number * DAY_S + baseline.window_s / 2
        return beta_rad(baseline.mission, baseline.orbits[0], t_s, self.day.node_shift_rad)

    @property
    def altitude_m(self) -> float:
        """The first satellite's mean altitude."""
        return float(self.baseline.orbits[0].at(self.day.number * DAY_S).axis_m) - EARTH_RADIUS_M

    def changes(self, lead_in: bool = False) -> Changes:
        """What makes the case, or the orbits just before it. Raises InputError if nothing can."""
        if self.kind == "nominal":
            return {}
        baseline, mission = self.baseline, self.baseline.mission
        t_s, span_s = self.day.number * DAY_S, baseline.window_s
        if lead_in:
            rate_rad_s = sum(baseline.orbits[0].at(t_s).rates_rad_s[1:])
            span_s = round(_LEAD_IN_ORBITS * math.tau / rate_rad_s)
            t_s -= span_s
        entries = [
            {key: value for key, value in entry.items() if key not in ("commands", "faults")}
            for entry in (
                each.entry_after(t_s, self.day.node_shift_rad) for each in baseline.orbits
            )
        ]
        changes: Changes = {"start": start_after(mission, t_s), "duration": f"{span_s:.0f} s"}
        changes |= {"studies": None, "requirements": None, "satellites": entries}
        if mission.spec.output_step != 60:
            changes["output_step"] = None
        if self.kind == "first_day":
            return changes | dict(_first_day(baseline, entries))
        changes |= dict(_in_service(baseline, is_new=self.kind == "hot"))
        if self.kind in ("hot", "cold"):
            changes |= dict(_earth(self))
        if self.kind == "tumbling":
            _tumble(baseline, entries)
        for entry in entries:
            entry |= self._faults(entry, lead_in)
        return changes

    def _faults(self, entry: dict[str, Any], lead_in: bool) -> Changes:
        """Only a command from the ground clears a fault, so one shows if an uplink is heard."""
        if self.kind == "tumbling" and not lead_in:
            return {"faults": [{"at": "0 s", "kind": "reset"}]}
        if self.kind != PART_FAILURE or lead_in:
            return {}
        slot = self.baseline.mission.spec.spacecraft[entry["spacecraft"]].bill_of_materials.get(
            self.failed or ""
        )
        lost = {"kind": "part_failure", "part": self.failed, "count": 1}
        return {"faults": [{"at": "0 s", **(lost if slot and slot.count else {"kind": "reset"})}]}


def safe_mode(conops: Conops, name: str | None) -> Mode | None:
    """The mode of that name; or else one named as safe, or entered on a fault or a low battery."""
    modes = sorted(conops.modes, key=lambda mode: mode.priority)

    def entered_on(*words: str) -> list[Mode]:
        atoms = [(m, atom.name) for m in modes if m.enter for atom in m.enter.atoms()]
        return [m for m, atom in atoms if atom in words and not m.task("payload")]

    found = [mode for mode in modes if mode.name == name]
    found += [m for m in modes if re.search("(?<!un)safe|survival", m.name.lower())]
    found += entered_on("fault") + entered_on(*BATTERY_LEVELS)
    return found[0] if found else None


def _in_service(baseline: Baseline, is_new: bool) -> Iterator[tuple[str, Any]]:
    """Deployed and detumbled, at beginning of life (BOL) or at end of life (EOL)."""
    yield "age", f"{0 if is_new else baseline.life_s:.0f} s"
    for name, spacecraft in flown_spacecraft(baseline.mission).items():
        yield f"spacecraft.{name}.initial", None
        for slot, panel in spacecraft.parts(SolarPanel).items():
            if panel.deploys_at:
                yield f"{slot_path(name, slot)}.deploys_at", "0 s"


def _earth(scenario: Scenario) -> Iterator[tuple[str, Any]]:
    baseline, is_hot = scenario.baseline, scenario.kind == "hot"
    inclination_rad = baseline.orbits[0].elements.inclination_rad
    albedo, infrared_w_m2 = extreme_earth(inclination_rad, scenario.beta_rad, is_hot)
    for name, spacecraft in flown_spacecraft(baseline.mission).items():
        if not (thermal := spacecraft.thermal):
            fix = "Give it a 'size', a 'mass' and 'thermal: {model: network}'."
            raise InputError(f"The spacecraft '{name}' has no thermal model.", fix)
        worse = max if is_hot else min  # a stated Earth that is worse still is kept
        own_albedo = baseline.mission.spec.albedo if thermal.albedo is None else thermal.albedo
        albedos = [albedo] if own_albedo is None else [albedo, own_albedo]
        fluxes = [each for each in (infrared_w_m2, thermal.earth_infrared) if each is not None]
        yield f"spacecraft.{name}.thermal.albedo", round(worse(albedos), 4)
        yield f"spacecraft.{name}.thermal.earth_infrared", f"{worse(fluxes):g} W/m2"


def _conops_of(baseline: Baseline, entry: dict[str, Any]) -> tuple[Conops, dict[str, Any]]:
    """An entry's ConOps, and a copy of it as it is written."""
    mission, name = baseline.mission, entry["spacecraft"]
    written = plain(entry.get("conops") or mission.document.data["spacecraft"][name]["conops"])
    return validate(Conops, written), written


def _tumble(baseline: Baseline, entries: list[dict[str, Any]]) -> None:
    """Give each entry its safe mode as its only one, with no attitude control."""
    for entry in entries:
        conops, written = _conops_of(baseline, entry)
        if not (safe := safe_mode(conops, baseline.settings.safe_mode)):
            message = f"The ConOps of '{entry['spacecraft']}' has no safe mode."
            fix = "Add a mode with 'enter: fault', or name one with 'review: {safe_mode: NAME}'."
            raise InputError(message, fix)
        only = _uncontrolled(safe) | {"priority": 0}
        entry["conops"] = {"modes": [only], "activities": _unpointed(written, safe.task)}


def _uncontrolled(mode: Mode) -> dict[str, Any]:
    tasks = [
        {"name": task.name} | ({"parts": list(task.parts)} if task.parts is not None else {})
        for task in mode.tasks
        if task.name not in _ATTITUDE_TASKS
    ]
    kept = {"name": mode.name, "parts": dict(mode.parts), "concurrent": mode.concurrent}
    return kept | {"pointing": "tumble", "tasks": tasks}


def _unpointed(written: dict[str, Any], is_kept: Any) -> list[dict[str, Any]]:
    def bare(step: dict[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in step.items() if key != "pointing"}

    kept = (each for each in written.get("activities") or () if is_kept(str(each["name"])))
    return [each | {"steps": list(map(bare, each["steps"]))} for each in kept]


def _first_day(baseline: Baseline, entries: list[dict[str, Any]]) -> Iterator[tuple[str, Any]]:
    """Release from the dispenser. The reset, once the timers end, waits for the first command."""
    yield from {"age": "0 s", "duration": "1 d"}.items()
    designs, spinning = flown_spacecraft(baseline.mission), dict[str, bool]()
    for entry in entries:
        name, wait = entry["spacecraft"], f"{TRANSMISSION_WAIT_S:.0f} s"
        conops, written = _conops_of(baseline, entry)
        can_detumble = any(mode.task("detumble") for mode in conops.modes)
        spinning[name] = spinning.get(name, True) and can_detumble
        if not can_detumble:
            entry["conops"] = _left_to_tumble(name, conops, written)
        silence = {"inhibit": ["downlink", *(each.name for each in conops.activities)]}
        idle = {"parts": dict.fromkeys(designs[name].parts(Radio), "idle")}
        entry["commands"] = [
            {"at": "0 s", "until": wait, **silence, **idle, "reason": "The transmission timer"},
            {"at": "0 s", "inhibit": ["payload"], "reason": "Before commissioning"},
        ]
        entry["faults"] = [{"at": wait, "kind": "reset"}]
    for name, spacecraft in designs.items():
        own = spacecraft.initial
        initial = {"battery_soc": min(own.battery_soc, FIRST_SOC)}
        rate = {"body_rate": f"{math.degrees(own.body_rate or TIP_OFF_RAD_S):.4g} deg/s"}
        yield f"spacecraft.{name}.initial", initial | (rate if spinning[name] else {})
        for slot, panel in spacecraft.parts(SolarPanel).items():
            if panel.is_deployable or spacecraft.bill_of_materials[slot].is_placed:
                own_s = panel.deploys_at.seconds(baseline.mission.start) if panel.deploys_at else 0
                at = f"{max(own_s, DEPLOYMENT_WAIT_S):.0f} s"
                yield f"{slot_path(name, slot)}.deploys_at", at


def _left_to_tumble(name: str, conops: Conops, written: dict[str, Any]) -> dict[str, Any]:
    """A design with no active control is taken to tumble all day, as damping takes days."""
    law = law_of(conops.default_mode.pointing)
    if law.name != "tumble" and not law.is_passive:
        message = f"'{name}' holds an attitude, but no mode stops the tumble after release."
        fix = "Add a mode with 'enter: tumbling', 'pointing: tumble' and 'tasks: [detumble]'."
        raise InputError(message, fix)
    pairs = zip(written["modes"], conops.modes, strict=True)
    modes = [own | _uncontrolled(mode) for own, mode in pairs]
    return {"modes": modes, "activities": _unpointed(written, bool)}
