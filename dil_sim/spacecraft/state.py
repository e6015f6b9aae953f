"""What the subsystems of one satellite can all read: its design, surroundings and signals."""

import math
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

import simpy

from dil_sim.declarations import VARIABLES
from dil_sim.declarations.pointing import TUMBLE, PointingLaw
from dil_sim.engine.agenda import Agenda
from dil_sim.engine.signal import Signal
from dil_sim.environment.array import solar_array
from dil_sim.environment.body import Body
from dil_sim.environment.ephemeris import time_grid
from dil_sim.environment.geometry import Geometry
from dil_sim.environment.link_rates import Aspect, LinkRates
from dil_sim.environment.pointing import Slew
from dil_sim.environment.profiles import Profile, Profiles
from dil_sim.environment.schedule import commands_in_force, in_force
from dil_sim.ground.contacts import Contact
from dil_sim.inputs.schema.activities import Step
from dil_sim.inputs.schema.conops import Command
from dil_sim.inputs.schema.mission import Mission, Satellite
from dil_sim.inputs.schema.parts import Adcs, Antenna, Obc, Radio

_DRAWN_W = attrgetter("power_w.value")


class Event(NamedTuple):
    t_s: float
    kind: str
    cause: str


class Load(NamedTuple):
    """Something that draws from the bus. `active` is true while it counts as working."""

    name: str
    group: str
    power_w: Signal[float]
    active: Signal


class Source(NamedTuple):
    """Something that fills a queue."""

    queue: str
    bytes_s: Signal[float]


class SpacecraftState:
    """The signals that pass between subsystems. Each has one owner, which alone may set it.

    `expected` is the contact plan. When antennas are granted on demand it is every usable pass,
    and the stations own `contacts`. `loads`, `sources` and `log` are only ever added to.
    """

    def __init__(
        self,
        env: simpy.Environment,
        mission: Mission,
        satellite: Satellite,
        geometry: Geometry,
        expected: Sequence[Contact],
    ) -> None:
        self.env, self.mission, self.satellite, self.geometry = env, mission, satellite, geometry
        self.spacecraft = spacecraft = satellite.spacecraft
        self.end_s, self.expected = geometry.ephemeris.end_s, expected
        self.body = Body(spacecraft)
        self.orbit_edges_s = time_grid(0.0, self.end_s, satellite.period_s)
        self.profiles = Profiles(mission, geometry, self.body)
        self.link_rates = LinkRates(mission, geometry.ephemeris, self.body)
        self.log: list[Event] = []
        self.loads: list[Load] = []
        self.rail_loads: dict[str, list[Signal[float]]] = {}  # those that are no part's
        self.sources: list[Source] = []

        self.agenda = agenda = Agenda(env, self.end_s)
        self.eclipse = agenda.schedule_windows(geometry.eclipses)
        nothing: tuple[Contact, ...] = ()
        self.in_view = agenda.schedule(nothing, in_force((c.start_s, c.end_s, c) for c in expected))
        self.contacts = self.in_view if mission.spec.booking == "ahead" else Signal(env, nothing)
        no_orders: tuple[Command, ...] = ()
        self.commands = agenda.schedule(no_orders, commands_in_force(satellite.commands, mission))

        counts = {name: slot.count for name, slot in spacecraft.bill_of_materials.items()}
        self.working = Signal(env, counts)  # Health owns this and the next three
        self.battery_health = Signal(env, 1.0)
        self.array = Signal(env, solar_array(spacecraft, mission.spec.age, counts))
        self.fault = Signal(env, False)
        self.mode = Signal(env, spacecraft.conops.default_mode)  # ModeManager
        self.part_states: Signal[dict[str, str]] = Signal(env, dict.fromkeys(counts, "on"))  # Bus
        self.part_powers_w: Signal[dict[str, float]] = Signal(env, {})  # Bus: what steps ask for
        # Each ActivityRunner: the step whose part states are in force.
        self.steps: dict[str, Signal[Step | None]] = {
            each.name: Signal(env, None) for each in spacecraft.conops.activities
        }
        self.law: Signal[PointingLaw | Slew] = Signal(env, TUMBLE)  # AttitudeControl
        self.free_law = Signal(env, TUMBLE)  # TaskScheduler: what is held if no task names a law
        # Each Receiver: the contacts in which its uplink closes.
        uplinks = [slot for slot, radio in spacecraft.parts(Radio).items() if radio.has_uplink]
        self.heard = {slot: Signal(env, nothing) for slot in uplinks}
        self.dumping, self.detumbling = Signal(env, False), Signal(env, False)  # TaskScheduler
        self.saturated = Signal(env, False)  # Wheels: full, and not yet unloaded
        self.tumbling = Signal(env, False)  # Tumble
        self.heating = Signal(env, False) if spacecraft.thermal else self.eclipse  # ThermalNode
        heaters = spacecraft.thermal.heaters if spacecraft.thermal else ()
        self.heaters = {heater.name: Signal(env, False) for heater in heaters}  # likewise
        self.tripped = {rail: Signal(env, False) for rail in spacecraft.rails}  # RailBreaker
        self.brown_out = Signal(env, False)  # PowerSystem

        self._profile: Profile | None = None
        self.law.listeners.append(self._forget_profile)
        self.array.listeners.append(self._forget_profile)
        self._computers = [slot for slot, part in spacecraft.parts(Obc).items() if part.processor]
        self._antennas = spacecraft.parts(Antenna)
        self._failed: tuple[dict[str, int], tuple[str, ...]] = {}, ()  # the antennas, by `working`
        self._antennas_by_band: dict[str | None, list[str]] = {}
        for slot, antenna in self._antennas.items():
            self._antennas_by_band.setdefault(antenna.band, []).append(slot)
        self._attitude_parts = spacecraft.parts(Adcs)

    def released_s(self, channel: str) -> float:
        """When a mode that is entered on this channel last gave way to a less urgent one.

        It is infinity if such a mode has run and has not yet, and minus infinity if none has run.
        """
        released_s, holding = -math.inf, None
        for t_s, mode in zip(self.mode.times_s, self.mode.values, strict=True):
            if holding and mode is not holding and mode.priority >= holding.priority:
                released_s, holding = t_s, None
            names = [atom.name for atom in mode.enter.atoms()] if mode.enter else []
            if any(VARIABLES[name].channel.name == channel for name in names if name in VARIABLES):
                holding = mode
        return math.inf if holding and released_s < 0 else released_s

    def has_antenna(self, band: str) -> bool:
        """Whether one works on this band. A design that lists none has it built into the radio."""
        slots = self._antennas_by_band.get(band)
        return not slots or any(map(self.working.value.get, slots))

    def aspect(self, law: PointingLaw | Slew, working: dict[str, int] | None = None) -> Aspect:
        """What a directional link would meet under a law, by default with what works now."""
        if (working := working or self.working.value) is not self._failed[0]:
            self._failed = working, tuple(slot for slot in self._antennas if not working[slot])
        failed = self._failed[1]
        return Aspect(law, self.array.value, failed)

    def computer_runs(self) -> bool:
        """Whether there is power, and one working computer if the design has any."""
        computers = [self.part_states.value[slot] != "off" for slot in self._computers]
        return not self.brown_out.value and (not computers or any(computers))

    def attitude_rating(self, field: str) -> float | None:
        """The largest value of a field among the attitude parts that are not off or failed."""
        parts, states = self._attitude_parts.items(), self.part_states.value
        values = [getattr(part, field) for slot, part in parts if states[slot] != "off"]
        return max(filter(None, values), default=None)

    def load_w(self) -> float:
        return sum(map(_DRAWN_W, self.loads))

    def profile(self) -> Profile:
        """Sunlight, torque and heat from now on, in the present attitude."""
        if self._profile is None or self.env.now >= self._profile.end_s:
            self._profile = self.profiles.at(self.env.now, self.law.value, self.array.value)
        return self._profile

    def _forget_profile(self) -> None:
        self._profile = None
