"""KRISP transmitters in a Walker pattern share 20 one-antenna stations for a day.

Run `python -m tests.benchmarks.fleet [CASE...]` on an idle machine with two cores or more. The
cases are `ahead` and `on_demand`, which run by default, and `ten_thousand`, which takes ten minutes
and 4 GB of disk. Any options after them go to `dil-sim run` in place of `--no-report`.
"""

import sys
from itertools import takewhile

from dil_sim.inputs.mission.loader import mission_document
from dil_sim.studies.missions import open_mission
from tests.benchmarks.processes import run_command, show

STATIONS = 20


def constellation(satellites):
    network = {"network": "ksat", "antennas": 1, "turnaround": "60 s", "min_contact": "60 s"}
    entry = {
        "name": "sat",
        "spacecraft": "tx",
        "orbit": {"altitude": "550 km", "inclination": "97.6 deg"},
        "walker": {"satellites": satellites, "planes": 20, "phasing": 1},
    }
    changes = {"duration": "1 d", "satellites": [entry], "ground_stations": [network]}
    document = mission_document(open_mission("krisp", None, changes))
    return document | {"ground_stations": document["ground_stations"][:STATIONS]}


def measure(satellites, jobs, options, booking="ahead"):
    mission = constellation(satellites) | {"booking": booking}
    usage = run_command(mission, "--jobs", str(jobs), *options)
    print(f"{satellites:>6} satellites, {booking}, --jobs {jobs}: {usage}", flush=True)
    return usage


def show_memory(name, peak_mb):
    show(name, f"{peak_mb:.0f} MB", "under 1500 MB", peak_mb < 1500)


def show_growth(name, small, large):
    growth = large.cpu_s / small.cpu_s
    show(name, f"{growth:.1f} x", "11 x or less", growth <= 11)


def ahead(options):
    small, one, two = (measure(*size, options) for size in ((100, 1), (1000, 1), (1000, 2)))
    gain = one.wall_s / two.wall_s
    show_memory("Memory, all processes", max(one.peak_mb, two.peak_mb))
    show("Two cores against one", f"{gain:.2f} x", "1.6 x or more", gain >= 1.6)
    show_growth("CPU of 1,000 satellites against 100", small, one)


def on_demand(options):
    show_memory("Memory, booked on demand", measure(1000, 1, options, "on_demand").peak_mb)


def ten_thousand(options):
    small, large = measure(1000, 1, options), measure(10_000, 1, options)
    show_growth("CPU of 10,000 satellites against 1,000", small, large)


def main():
    cases = {case.__name__: case for case in (ahead, on_demand, ten_thousand)}
    names = list(takewhile(lambda word: not word.startswith("-"), sys.argv[1:]))
    if unknown := set(names) - set(cases):
        raise SystemExit(f"No such case: {', '.join(unknown)}. Choose from {', '.join(cases)}.")
    for name in names or ["ahead", "on_demand"]:
        cases[name](sys.argv[1 + len(names) :] or ["--no-report"])


if __name__ == "__main__":
    main()
