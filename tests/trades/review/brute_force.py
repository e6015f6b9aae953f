"""The review's search beside a run of every day, on a calendar that is thinned to save time."""

from dataclasses import replace

from dil_sim.simulation.progress import silent
from dil_sim.simulation.runners import Runner
from dil_sim.trades.review.calendar import calendar_of
from dil_sim.trades.review.flights import fly, together
from dil_sim.trades.review.scenarios import Scenario
from dil_sim.trades.review.screening import screens
from dil_sim.trades.review.search import OBJECTIVES, search


def searched_and_true(baseline, days):
    """For each case and metric: the worst that the search finds, the true worst, and its runs."""
    whole = calendar_of(baseline)
    step = len(whole) // days | 1
    calendar = replace(
        whole, numbers=whole.numbers[::step], node_shifts_rad=whole.node_shifts_rad[::step]
    )
    found, every = screens(baseline, calendar), {}
    for case in ("worst_power", "worst_data", "hot", "cold"):
        scenario, objectives = Scenario(baseline, case), list(OBJECTIVES[case].values())
        (tried,) = together([search(scenario, objectives, calendar, found, {})], Runner(), silent)
        if case != "worst_data":  # which has the same runs as worst_power
            every = [fly(replace(scenario, day=calendar[k]), {}) for k in range(len(calendar))]
        for each in objectives:
            worst = (min(flights, key=each.worst) for flights in (tried.values(), every))
            values = [flight.shared[f"fleet.{each.metric}"] for flight in worst]
            yield case, each.metric, *values, len(tried)
