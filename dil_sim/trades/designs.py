"""The lightest or cheapest combination of parts and stations that closes, and the Pareto front.

Mass, cost and the number of stations are known without running a design. So designs are run best
first, and one is skipped only when a design that passed already beats it. That assumes nothing
about how the verdict depends on the parts, and finds the same front as running them all.

The front is drawn among the viable designs that leave least in doubt.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from dil_sim.checks.findings import design_findings
from dil_sim.declarations.base import Metric
from dil_sim.inputs.schema.mission import Mission
from dil_sim.inputs.schema.parts import Part
from dil_sim.results.verdict import open_findings, saved_findings
from dil_sim.trades.case_runner import CaseRunner
from dil_sim.trades.cases import Case
from dil_sim.trades.rivals import Rivals, loaded
from dil_sim.trades.rows import Row

MASS, COST, STATIONS = "varied_mass_kg", "varied_cost_usd", "stations"
CONTACT_COST = "contact_cost_usd"
SCORES = (  # the cost of contacts is a metric of the run already
    Metric(MASS, "Mass of varied parts", "The sum over the slots that differ between designs"),
    Metric(COST, "Cost of varied parts", "The sum over the slots that differ between designs"),
    Metric(STATIONS, "Stations", "Number of ground stations"),
)
UNKNOWN = math.inf  # so it is never the least
_WAVE_CASES = 12  # fixed, so that every executor runs the same cases

Score = dict[str, float]
Ground = tuple[tuple[str, float | None], ...]


class _Line(NamedTuple):
    """A slot over the whole fleet. Its mass is before `growth`, which is 0 with no maturity."""

    part: str
    number: int
    mass_kg: float
    growth: float
    cost_usd: float


class Offer(NamedTuple):
    """What is known of the designs before they run. `doubts` are the least that each can have."""

    rivals: Rivals
    scores: list[Score]
    doubts: list[tuple[int, bool, int]]
    stations_vary: bool


def objectives(minimize: str, stations_vary: bool) -> list[str]:
    """The scores that the front is drawn over. Each breaks the ties of the one before."""
    if minimize == "mass":
        return [MASS, COST, *[STATIONS] * stations_vary]
    return [COST, *[CONTACT_COST, STATIONS] * stations_vary, MASS]


def beats(one: Sequence[float], other: Sequence[float]) -> bool:
    """Whether one design dominates another: no score is worse, and some score is better."""
    return one != other and all(a <= b for a, b in zip(one, other, strict=True))


def front(scores: Mapping[int, Sequence[float]]) -> list[int]:
    """The designs that no other beats, best first. Among equals, the first given stays first."""
    kept: list[int] = []
    for number in sorted(scores, key=lambda number: list(scores[number])):
        if not any(beats(scores[other], scores[number]) for other in kept):
            kept.append(number)
    return kept


def weigh(case_runner: CaseRunner, cases: Sequence[Case]) -> Offer:
    """Each design's score before it is run.

    Only slots that differ between designs count, so an unpriced part that all share does no harm.
    A part that states no maturity carries the largest contingency of its rivals.
    """
    bills, grounds = dict[int, dict[tuple[str, str], _Line]](), dict[int, Ground]()
    rivals, unverified = Rivals(cases), [0] * len(cases)
    for number, mission in loaded(case_runner, cases, "Adding up mass and cost"):
        rivals.add(number, mission)
        bills[number] = _bill(mission)
        grounds[number] = tuple((each.name, each.price) for each in mission.terminals)
        findings = saved_findings(mission, design_findings(mission))
        unverified[number] = len(open_findings(findings, "unverified"))
    slots = dict.fromkeys(slot for bill in bills.values() for slot in bill)
    varied = {
        slot: max(line.growth for line in lines if line) or 1.0
        for slot in slots
        if len(lines := {bill.get(slot) for bill in bills.values()}) > 1
    }
    scores = [dict.fromkeys((MASS, COST, STATIONS, CONTACT_COST), -UNKNOWN) for _ in cases]
    for number, bill in bills.items():
        own = [(bill[slot], growth) for slot, growth in varied.items() if slot in bill]
        unpriced = any(price is None for _, price in grounds[number])
        scores[number] = {
            MASS: round(sum(line.mass_kg * (line.growth or growth) for line, growth in own), 9),
            COST: round(sum(line.cost_usd for line, _ in own), 6),
            STATIONS: len(grounds[number]),
            CONTACT_COST: UNKNOWN if unpriced else 0.0,  # the least that it could be
        }
    doubts = [(len(rivals.lacks(n)), False, count) for n, count in enumerate(unverified)]
    return Offer(rivals, scores, doubts, len(set(grounds.values())) > 1)


def _bill(mission: Mission) -> dict[tuple[str, str], _Line]:
    bill = {}
    for name, fleet in Counter(each.spacecraft_name for each in mission.satellites).items():
        spacecraft = mission.spec.spacecraft[name]
        for slot, part in spacecraft.parts(Part).items():
            count = fleet * spacecraft.count(slot)
            mass_kg, cost_usd = (
                UNKNOWN if v is None else v * count for v in (part.mass, part.cost)
            )
            growth = spacecraft.growth(part) if part.maturity else 0.0
            bill[name, slot] = _Line(part.name or slot, count, mass_kg, growth, cost_usd)
    return bill


def contenders(rows: Sequence[Row], first_aims: Sequence[float]) -> list[int]:
    """The viable designs that leave no more unknown than any whose first aim is known."""
    viable = [number for number, row in enumerate(rows) if row.viable]
    known = [number for number in viable if first_aims[number] != UNKNOWN] or viable
    least = min((rows[number].doubts for number in known), default=(0, False, 0))
    return [number for number in viable if rows[number].doubts <= least]


def search(case_runner: CaseRunner, offer: Offer, aims: Sequence[str]) -> dict[int, Row]:
    """The rows of the designs that had to be run. Their contact costs are put into the scores."""
    scores = offer.scores
    progress = case_runner.options.tracker("Running designs", len(scores))
    rows: dict[int, Row] = {}
    leaders: dict[tuple[int, bool, int], list[int]] = {}  # the front of the viable, by their doubts

    def point(number: int) -> list[float]:
        return [scores[number][aim] for aim in aims]

    def is_worth_running(number: int) -> bool:
        surer = (
            n for doubts, own in leaders.items() if doubts <= offer.doubts[number] for n in own
        )
        if beaten := any(beats(point(other), point(number)) for other in surer):
            progress(1)
        return not beaten

    waiting = filter(is_worth_running, sorted(range(len(scores)), key=point))
    while wave := list(islice(waiting, _WAVE_CASES)):
        rows |= zip(wave, offer.rivals.run(case_runner, wave, progress), strict=True)
        for number in wave:
            if scores[number][CONTACT_COST] == 0:
                cost_usd = rows[number].metrics.get(CONTACT_COST)
                scores[number][CONTACT_COST] = UNKNOWN if cost_usd is None else cost_usd
            if (row := rows[number]).viable:
                peers = [*leaders.get(row.doubts, ()), number]
                leaders[row.doubts] = front({each: point(each) for each in peers})
    return dict(sorted(rows.items()))
