"""The inputs that may close a failed rule, and how far each may be moved."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from dil_sim.declarations.units import J_PER_WH, ZERO_CELSIUS_K
from dil_sim.environment.body import Body
from dil_sim.inputs.mission.loader import mission_document
from dil_sim.inputs.mission.unstated import typical_text
from dil_sim.inputs.schema import units as u
from dil_sim.inputs.schema.fields import value_at
from dil_sim.inputs.schema.mission import MissionFile
from dil_sim.inputs.schema.parts import Adcs, Part, Payload, Radio, SolarPanel
from dil_sim.results.columns import records
from dil_sim.trades.review.baseline import Changes, flown_spacecraft, slot_path
from dil_sim.trades.review.compliance import Reading
from dil_sim.trades.review.mass import MassProperties

_MOST_OF_A_KIND = 2
_LARGEST_BATTERY_WH = 400.0


@dataclass(frozen=True)
class Lever:
    """An input, in `unit`, from its value `now` to the `furthest` that is worth trying.

    `changes` gives the paths and values that set it. `rating` reads it from any part for `slot`.
    `risks` are the cases that it may make worse.
    """

    label: str
    unit: str
    now: float
    furthest: float
    changes: Callable[[float], Changes]
    slot: str | None = None
    rating: Callable[[Any], float | None] | None = None
    risks: tuple[str, ...] = ()

    def text(self, value: float) -> str:
        return f"{value:,.4g} {self.unit}" if abs(value) < 1e4 else f"{value:,.0f} {self.unit}"

    @property
    def _is_a_ratio(self) -> bool:
        return self.now * self.furthest > 0 and self.unit not in ("dB", "degC", "mm")

    def at(self, fraction: float) -> float:
        """The value that is a fraction of the way to the furthest, to three figures or a tenth."""
        if self._is_a_ratio:
            return float(f"{self.now * (self.furthest / self.now) ** fraction:.3g}")
        return round(self.now + (self.furthest - self.now) * fraction, 1) + 0.0

    def fraction(self, value: float) -> float:
        if self._is_a_ratio:
            return math.log(value / self.now) / math.log(self.furthest / self.now)
        return (value - self.now) / (self.furthest - self.now)

    def fraction_of_step(self, step: float) -> float:
        """How far a step goes, as a fraction of the value; or of the range, if that is no ratio."""
        if not self._is_a_ratio:
            return step
        return min(self.fraction(self.now * (1 + math.copysign(step, self.furthest - self.now))), 1)


class Levers:
    """Those of the spacecraft for which a reading is worst."""

    def __init__(self, failed: Reading, mass: dict[str, MassProperties]) -> None:
        self._run, self._baseline = failed.run, failed.run.scenario.baseline
        mission, whose = self._baseline.mission, failed.result["satellite"]
        names = {each.name: each.spacecraft_name for each in mission.satellites}
        designs = flown_spacecraft(mission)
        self._satellite = whose if whose in names else next(iter(names))
        is_design = whose in designs and not failed.run.flight.results
        self.spacecraft = str(whose) if is_design else names[self._satellite]
        self._design, self._mass = designs[self.spacecraft], mass.get(self.spacecraft)
        self._is_one = len(designs) == 1
        stated = mission_document(self._baseline.written)["spacecraft"][self.spacecraft]
        self._stated = stated["bill_of_materials"]
        self._thermal = "thermal" if self._is_one else f"spacecraft.{self.spacecraft}.thermal"
        self._assumed_model = {} if stated.get("thermal") else {f"{self._thermal}.model": "network"}

    def of(self, metric: str) -> list[Lever]:
        metric = metric.removeprefix("fleet.")
        groups = next((own for words, own in _GROUPS if any(w in metric for w in words)), ())
        has_outage = any(own.get("outage_s") for own in self._run.flight.metrics.values())
        groups = tuple(dict.fromkeys([*groups, *[Levers.array] * has_outage]))
        found = [replace(e, risks=_RISKS.get(group, ())) for group in groups for e in group(self)]
        return [each for each in found if each.now != each.furthest]

    def _path(self, slot: str, key: str) -> str:
        is_plain = self._is_one and slot not in MissionFile.model_fields and slot != self.spacecraft
        return f"{slot if is_plain else slot_path(self.spacecraft, slot)}.{key}"

    def _swappable(self, slot: str) -> str | None:
        """The slot as `--swap` names it; None for a payload, since another is another mission."""
        return None if slot in self._design.parts(Payload) else f"{self.spacecraft}.{slot}"

    def _key(
        self, slot: str, key: str, unit: str, size: float, factor: float, most: float = math.inf
    ) -> Iterator[Lever]:
        """A part's one value. `size` is that of `unit` in SI."""

        def rating(part: Any) -> float | None:
            return None if (value := value_at(part, key)) is None else value / size

        def changes(value: float) -> Changes:
            return {path: f"{value:g} {unit}"}

        path = self._path(slot, key)
        if now := rating(self._design.bill_of_materials[slot].part):
            own = self._swappable(slot) if key in ("mass", "storage", "momentum_capacity") else None
            furthest = max(min(now * factor, most), now) if factor > 1 else now * factor
            yield Lever(path, unit, now, furthest, changes, own, rating)

    def battery(self) -> Iterator[Lever]:
        """A larger pack has larger limits, so those that are stated grow with it."""
        for slot, part in list(self._design.batteries.items())[:1]:
            now, path = (part.capacity or 0.0) / J_PER_WH, self._path(slot, "capacity")

            def changes(wh: float, slot: str = slot, part: Any = part, now: float = now) -> Changes:
                found: Changes = {self._path(slot, "capacity"): f"{wh:g} Wh"}
                for key, unit in _WITH_CAPACITY.items():
                    if self._stated[slot].get(key) is not None and wh > now:
                        value = unit and f"{getattr(part, key) * wh / now:.4g} {unit}"
                        found[self._path(slot, key)] = value
                return found

            def rating(other: Any) -> float | None:
                return other.capacity and other.capacity / J_PER_WH

            furthest = max(_LARGEST_BATTERY_WH, 4 * now)
            yield Lever(path, "Wh", now, furthest, changes, f"{self.spacecraft}.{slot}", rating)

    def array(self) -> Iterator[Lever]:
        panels = self._design.parts(SolarPanel)
        now = sum(part.rating_w * self._design.count(slot) for slot, part in panels.items())

        def changes(total_w: float) -> Changes:
            found: Changes = {}
            for slot, part in panels.items():
                found[self._path(slot, "peak_power")] = f"{part.rating_w * total_w / now:.5g} W"
                found |= {self._path(slot, "efficiency"): None} if part.peak_power is None else {}
            return found

        if now:
            yield Lever("the panels' peak_power, together", "W", now, 10 * now, changes)

    def loads(self) -> Iterator[Lever]:
        """The parts that use the most energy in the run. All states of each fall together."""
        if not (results := self._run.flight.results):
            return
        parts, used_wh = self._design.parts(Part), Counter[str]()
        for load in records(results.columns("loads")):
            is_part = load.name in parts and load.subsystem != "thermal"
            if is_part and load.satellite == self._satellite:
                used_wh[load.name] += load.load_wh
        for slot, _ in used_wh.most_common(_MOST_OF_A_KIND):
            if not ((power := parts[slot].power) and power.active):
                continue

            def changes(value: float, slot: str = slot, power: Any = power) -> Changes:
                states = {k: getattr(power, k) for k in type(power).model_fields}
                scaled = {k: v * value / power.active for k, v in states.items() if v}
                return {self._path(slot, "power"): {k: f"{v:.4g} W" for k, v in scaled.items()}}

            def rating(other: Any) -> float | None:
                return other.power.active if other.power else None

            now, own = power.active, self._swappable(slot)
            yield Lever(self._path(slot, "power"), "W", now, now / 10, changes, own, rating)

    def _transmitters(self) -> list[str]:
        radios = {s: r for s, r in self._design.parts(Radio).items() if r.transmitter}
        return sorted(radios, key=lambda slot: -radios[slot].data_rate)[:_MOST_OF_A_KIND]

    def data(self) -> Iterator[Lever]:
        for slot in self._transmitters()[:1]:
            yield from self._key(slot, "data_rate", "kbit/s", 1e3, 30)
            yield from self._key(slot, "rf_power", "W", 1, 4)
        for slot in list(self._design.parts(Payload))[:_MOST_OF_A_KIND]:
            yield from self._key(slot, "data_rate", "kbit/s", 1e3, 0.01)
            yield from self._key(slot, "sample_size", "kB", 1e3, 0.01)

    def storage(self) -> Iterator[Lever]:
        sizes = {s: getattr(p, "storage", 0) or 0 for s, p in self._design.parts(Part).items()}
        yield from self._key(max(sizes, key=lambda slot: sizes[slot]), "storage", "MB", 1e6, 1e4)

    def _margin(self, slot: str, key: str, now_db: float) -> Lever:
        path = self._path(slot, key)
        return Lever(path, "dB", now_db, now_db + 10, lambda db: {path: f"{db:g} dB"})

    def downlink(self) -> Iterator[Lever]:
        for slot in self._transmitters():
            radio = self._design.parts(Radio)[slot]
            yield self._margin(slot, "required_margin", radio.required_margin)
            yield from self._key(slot, "data_rate", "kbit/s", 1e3, 0.001)

    def uplink(self) -> Iterator[Lever]:
        for slot, radio in self._design.parts(Radio).items():
            if radio.uplink and radio.has_uplink:
                path, now = self._path(slot, "uplink.data_rate"), radio.uplink.data_rate
                now = (now or radio.data_rate) / 1e3
                yield Lever(path, "kbit/s", now, now / 1e3, partial(_set, path, "kbit/s"))
                yield self._margin(slot, "uplink.required_margin", radio.uplink.required_margin)

    def _finish(self, is_warmer: bool) -> Iterator[Lever]:
        thermal = self._design.thermal
        for key, is_up in (("absorptivity", is_warmer), ("emissivity", not is_warmer)):
            if thermal:
                now = getattr(thermal, key)
                if now is None:
                    now = u.parse_quantity(typical_text("thermal", key), u.Fraction)
                path = f"{self._thermal}.{key}"

                def changes(value: float, path: str = path) -> Changes:
                    return self._assumed_model | _set(path, "%", value)

                yield Lever(path, "%", 100 * now, 95 if is_up else 5, changes)

    def cooler(self) -> Iterator[Lever]:
        return self._finish(False)

    def warmer(self) -> Iterator[Lever]:
        yield from self._finish(True)
        for slot, part in list(self._design.batteries.items())[:1]:
            path, now = self._path(slot, "heater_power"), part.heater_power
            yield Lever(path, "W", now, max(10 * now, 5.0), partial(_set, path, "W"))

    def thermostat(self) -> Iterator[Lever]:
        if thermal := self._design.thermal:
            path, band_k = self._thermal, thermal.heater_off - thermal.heater_on

            def changes(on_c: float) -> Changes:
                ends = {"heater_on": on_c, "heater_off": on_c + band_k}
                return self._assumed_model | {f"{path}.{k}": f"{c:g} degC" for k, c in ends.items()}

            now = thermal.heater_on - ZERO_CELSIUS_K
            yield Lever(f"{path}.heater_on", "degC", now, now + 20, changes)

    def masses(self) -> Iterator[Lever]:
        if now := self._design.mass:
            path = f"spacecraft.{self.spacecraft}.mass"
            yield Lever(path, "kg", now, now / 4, partial(_set, path, "kg"))
        slots = sorted(self._design.parts(Part), key=self._design.slot_mass_kg)
        for slot in slots[:-4:-1]:
            yield from self._key(slot, "mass", "kg", 1, 0.1)

    def places(self) -> Iterator[Lever]:
        """Moving a heavy part inside the body, along the axis on which the CG is worst."""
        mass, size_m = self._mass, self._design.size_m
        if not (mass and size_m and mass.inertia and mass.offset_limits_m is not None):
            return
        centre_m = mass.inertia["stowed"][0]
        axis = int((mass.offset_limits_m - np.abs(centre_m)).argmin())
        inside = [each for each in mass.lines if each.placed_by in ("stack order", "position")]
        for line in sorted(inside, key=lambda each: -each.predicted_kg)[:3]:
            assert line.centre_m is not None
            path, now_mm = (
                self._path(line.slot, "position"),
                (1e3 * line.centre_m).round(1).tolist(),
            )

            def changes(mm: float, path: str = path, now_mm: list[float] = now_mm) -> Changes:
                return {path: [f"{mm if k == axis else v:g} mm" for k, v in enumerate(now_mm)]}

            furthest = -math.copysign(400 * size_m[axis], centre_m[axis])
            yield Lever(f"{path} along {'XYZ'[axis]}", "mm", now_mm[axis], furthest, changes)

    def _altitude(self, factor: float) -> Iterator[Lever]:
        altitudes_m = {each.orbit.altitude for each in self._baseline.mission.spec.satellites}
        if len(altitudes_m) == 1 and (now_m := altitudes_m.pop()):
            path, furthest = "orbit.altitude", max(now_m / 1e3 * factor, 300)
            yield Lever(path, "km", now_m / 1e3, furthest, partial(_set, path, "km"))

    def sooner(self) -> Iterator[Lever]:
        yield from self._altitude(0.4)
        path, now = "spacecraft.*.drag.area", Body(self._design).drag_area_m2()
        yield Lever(path, "m2", now, 100 * now, partial(_set, path, "m2"))

    def later(self) -> Iterator[Lever]:
        return self._altitude(1.6)

    def actuators(self) -> Iterator[Lever]:
        for slot in self._design.parts(Adcs):
            yield from self._key(slot, "momentum_capacity", "mNms", 1e-3, 20)
            yield from self._key(slot, "dipole", "A m2", 1, 20)


def is_of_the_battery(metric: str) -> bool:
    return "temperature" not in metric and any(word in metric for word in _BATTERY_WORDS)


def _set(path: str, unit: str, value: float) -> Changes:
    return {path: f"{value:g} {unit}"}


_WITH_CAPACITY = {
    **{"charge_limit": "W", "discharge_limit": "W", "charge_current": "A"},
    "cell_capacity": None,
}
_BATTERY_WORDS = ("battery", "discharge", "outage", "brown_out", "shedding")
_WORK, _HEAT = ("worst_power", "worst_data"), ("hot", "cold", "tumbling")
_RISKS: dict[Callable[[Levers], Iterator[Lever]], tuple[str, ...]] = {
    **dict.fromkeys([Levers.cooler, Levers.warmer, Levers.thermostat], _HEAT),
    **dict.fromkeys([Levers.sooner, Levers.later, Levers.data, Levers.downlink], _WORK),
    **{Levers.array: ("hot",), Levers.loads: ("cold",), Levers.uplink: ("tumbling",)},
}
_POWER = (Levers.array, Levers.loads)
_GROUPS: tuple[tuple[tuple[str, ...], tuple[Callable[[Levers], Iterator[Lever]], ...]], ...] = (
    (("center_of_gravity",), (Levers.places,)),
    (("mass",), (Levers.masses,)),
    (("disposal", "lifetime_max"), (Levers.sooner,)),
    (("life",), (Levers.later,)),
    (("hot_", "temperature_max"), (Levers.cooler, Levers.loads)),
    (("cold_", "temperature_min"), (Levers.warmer, Levers.thermostat)),
    (("heater",), (Levers.warmer,)),
    (("uplink",), (Levers.uplink,)),
    (("link_margin",), (Levers.downlink,)),
    (("memory", "data_lost"), (Levers.storage, Levers.data)),
    (("data_",), (Levers.data,)),
    (("momentum", "tumbling"), (Levers.actuators,)),
    (_BATTERY_WORDS, (Levers.battery, *_POWER)),
    (("power_margin", "solar", "load_m"), (*_POWER, Levers.battery)),
    (("payload",), (Levers.battery, *_POWER, Levers.data)),
)
"""The levers for a metric whose name has one of these words. The first that matches serves."""
