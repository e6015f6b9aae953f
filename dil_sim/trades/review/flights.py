"""Running a scenario from a settled state, and running many side by side."""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from operator import call
from typing import Any, TypeVar

import numpy as np

from dil_sim.declarations.base import Metrics
from dil_sim.errors import InputError
from dil_sim.inputs.formats.located import plain
from dil_sim.inputs.mission.network_checks import node_names
from dil_sim.inputs.schema.mission import Mission
from dil_sim.results.columns import row_numbers, selected
from dil_sim.results.result_set import ResultSet
from dil_sim.results.store import ResultStore
from dil_sim.simulation.progress import Progress
from dil_sim.simulation.run import run_mission
from dil_sim.simulation.runners import Runner
from dil_sim.simulation.simulate import Options
from dil_sim.studies.missions import open_mission
from dil_sim.studies.registry import studies_of
from dil_sim.trades.case_runner import why_not_run
from dil_sim.trades.review.baseline import Changes, flown_spacecraft
from dil_sim.trades.review.metrics import run_metrics
from dil_sim.trades.review.scenarios import Scenario

T = TypeVar("T")
Job = Callable[[], Any]
Steps = Generator[Sequence[Job], list[Any], T]
"""Work that yields jobs that can run at once, is sent their results, and returns its answer."""

Temperatures = Mapping[str, Mapping[str, float]]
"""In degC, by spacecraft and node."""

_MOST_LEAD_INS, _ORBITS_WATCHED = 4, 4
_STILL_MOVING_K = 2.0
_SETTLED = {"battery_soc": 1e-3, "temperature_c": 0.2}  # the change in an orbit


@dataclass(frozen=True)
class Flight:
    """A scenario's results with each satellite's metrics, or the `error` that stopped it."""

    results: ResultSet | None = None
    metrics: Mapping[str, Metrics] = field(default_factory=dict)
    shared: Metrics = field(default_factory=dict)
    error: str | None = None


def fly(scenario: Scenario, guess: Temperatures) -> Flight:
    """Run a scenario. One that is settled starts as the orbits before it end, from `guess`."""
    try:
        changes = scenario.changes()
        if scenario.is_settled:
            changes |= _settled_state(scenario, guess)
        results = _run(open_mission(scenario.baseline.mission, None, changes))
    except Exception as error:
        return Flight(error=why_not_run(error))
    summary = results.summary
    if scenario.kind != "nominal" and summary["fleet"]["satellites_reentered"]:
        return Flight(error="A satellite re-enters within the case. Raise its orbit.")
    shared = {f"fleet.{name}": value for name, value in summary["fleet"].items()}
    for study, values in summary["studies"].items():
        shared |= {f"studies.{study}.{name}": value for name, value in values.items()}
    metrics = run_metrics(results, scenario.is_settled)
    for own in metrics.values() if scenario.kind == "first_day" else ():
        own["tumbling_s"] = own["tumbling_s"] or None  # a passive design is never detumbled
    return Flight(results, metrics, shared)


def can_derive(scenario: Scenario) -> str | None:
    """Why a scenario cannot be made from the mission, and what to add; None if it can."""
    try:
        open_mission(scenario.baseline.mission, None, scenario.changes())
    except InputError as error:
        return why_not_run(error)
    return None


def _run(mission: Mission) -> ResultSet:
    return run_mission(mission, ResultStore(), Options(), studies_of(mission))


def _settled_state(scenario: Scenario, guess: Temperatures) -> Changes:
    """The lead-in is whole orbits, so it can be repeated from its own end until that is steady."""
    mission, changes = scenario.baseline.mission, scenario.changes(lead_in=True)
    state, moved_k = dict(_initial_temperatures(mission, guess)), 0.0
    for _ in range(_MOST_LEAD_INS):
        lead_in = open_mission(mission, None, changes | state)
        results = _run(lead_in)
        before, guess = guess, end_temperatures(results)
        state = dict(_initial_temperatures(mission, guess))
        moves_k = (
            c - before.get(n, {}).get(node, c) for n in guess for node, c in guess[n].items()
        )
        moved_k = max(map(abs, moves_k), default=0.0)
        for name, members in _members(results).items():
            # Members are at different places in their orbits, so the fullest is between eclipses.
            soc = max(results.summary["satellites"][m]["battery_soc_end"] or 0.0 for m in members)
            state[f"spacecraft.{name}.initial.battery_soc"] = round(min(max(soc, 0.0), 1.0), 5)
        if not any(
            _is_drifting(results, each[0].name, each[0].period_s) for each in lead_in.designs
        ):
            return state
    # A battery that is still running down shows in the margin, but a temperature would not show.
    if scenario.kind in ("hot", "cold") and moved_k > _STILL_MOVING_K:
        message = f"Its temperatures still move by {moved_k:.2g} K after two days."
        raise InputError(message, "Set 'initial_temperature' nearer to where they are heading.")
    return state


def _is_drifting(results: ResultSet, satellite: str, period_s: float) -> bool:
    """Work comes and goes, so only a change that lasts through several orbits counts."""
    names = [name for name in _SETTLED if name in results.timeline_columns(satellite)]
    timeline = results.timeline_arrays(satellite, ["time", *names])
    t_s = timeline["time"]
    edges_s = t_s.max(initial=0.0) - period_s * np.arange(_ORBITS_WATCHED, -1, -1)
    for name in names if len(t_s) else ():
        steps = np.diff(np.interp(edges_s, t_s, timeline[name]))
        if steps.min() > _SETTLED[name] or steps.max() < -_SETTLED[name]:
            return True
    return False


def _members(results: ResultSet) -> dict[str, list[str]]:
    members: dict[str, list[str]] = {}
    for design in results.summary["designs"]:
        members.setdefault(design["spacecraft"], []).extend(design["satellites"])
    return members


def end_temperatures(results: ResultSet) -> Temperatures:
    """Each node's last temperature, as the mean over the satellites of a design."""
    nodes, found = results.columns("nodes"), {}
    for name, members in _members(results).items():
        own = selected(nodes, np.isin(nodes["satellite"], members))
        rows = row_numbers(own["node"]).items()
        found[name] = {node: float(own["temperature_end_c"][k].mean()) for node, k in rows}
    return found


def _initial_temperatures(mission: Mission, celsius: Temperatures) -> Iterator[tuple[str, Any]]:
    for name, spacecraft in flown_spacecraft(mission).items():
        known, names = celsius.get(name, {}), node_names(spacecraft) if spacecraft.thermal else []
        texts = {node: f"{known[node]:.2f} degC" for node in names if node in known}
        if texts and not spacecraft.has_network:
            yield f"spacecraft.{name}.thermal.initial_temperature", next(iter(texts.values()))
        elif texts:
            written = plain(mission.document.data["spacecraft"][name]["thermal"]).get("nodes")
            nodes = {str(each["name"]): each for each in written or ()}
            for node, text in texts.items():
                nodes[node] = nodes.get(node, {"name": node}) | {"initial_temperature": text}
            yield f"spacecraft.{name}.thermal.nodes", list(nodes.values())


def together(works: Sequence[Steps[T]], runner: Runner, progress: Progress) -> list[T]:
    """Each work's answer. Jobs run side by side, equal ones once. `progress` counts the works."""
    answers, known = dict[int, T](), dict[Job, Any]()
    replies: dict[int, Any] = dict.fromkeys(range(len(works)))
    while replies:
        wanted: dict[int, Sequence[Job]] = {}
        for number, reply in replies.items():
            try:
                wanted[number] = works[number].send(reply)
            except StopIteration as done:
                answers[number] = done.value
                progress(1)
        fresh = dict.fromkeys(job for jobs in wanted.values() for job in jobs if job not in known)
        known |= zip(fresh, runner.map(call, list(fresh)), strict=True)
        replies = {number: [known[job] for job in jobs] for number, jobs in wanted.items()}
    return [answers[number] for number in range(len(works))]
