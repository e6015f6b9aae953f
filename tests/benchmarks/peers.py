"""dil-sim beside Basilisk and Skyfield on one case, and the floor that its libraries set.

Each tool runs in processes of its own, taking turns, and the medians are shown. Only ratios taken
in one go compare.
"""

import compileall
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.peer_case import DAYS, MISSION, TLE

ROUNDS, REPEATS = 9, {"dil_sim": 9, "skyfield": 3, "basilisk": 1}


def wall_s(*command):
    started_s = time.perf_counter()
    output = subprocess.run([sys.executable, *command], check=True, capture_output=True).stdout
    return time.perf_counter() - started_s, output


def one_round(tool, folder):
    case = ("-m", "tests.benchmarks.peer_case", tool)
    timed = json.loads(wall_s(*case, str(REPEATS[tool]))[1])
    ours = ("-m", "dil_sim", "run", str(MISSION), "-o", folder, "--no-report")
    return timed | {"whole_s": wall_s(*(ours if tool == "dil_sim" else case))[0]}


def cpu_ms(work):
    times_s = []
    for _ in range(5):
        started_s = time.process_time()
        work()
        times_s.append(time.process_time() - started_s)
    return median(times_s) * 1e3


def floor_ms(folder):
    """What the libraries alone take for this case's samples and tables."""
    import numpy as np
    import pyarrow.parquet as pq
    from sgp4.api import Satrec

    import dil_sim
    from dil_sim.astro.atmosphere import density
    from dil_sim.astro.space_weather import SpaceWeather
    from dil_sim.results.store import ResultStore

    start = dil_sim.load_results(folder).timeline().time[0].to_pydatetime()
    orbit, days = Satrec.twoline2rv(*TLE), np.linspace(0, DAYS, DAYS * 1440 + 1)
    epochs = np.full(len(days), orbit.jdsatepoch)
    position_m = orbit.sgp4_array(epochs, days)[1][::3] * 1e3
    tables = [pq.read_table(path) for path in Path(folder).rglob("*.parquet")]
    weather, files = SpaceWeather.bundled(), ResultStore(Path(folder, "floor"))
    return {
        "SGP4, each minute": cpu_ms(lambda: orbit.sgp4_array(epochs, days)),
        "Parquet write": cpu_ms(
            lambda: [files.write_table(f"{k}", t) for k, t in enumerate(tables)]
        ),
        "MSIS, each 3 minutes (only with drag torque)": cpu_ms(
            lambda: density(start, days[::3] * 86400, position_m, weather, "nrlmsise00")
        ),
    }


def main():
    from tests.validation.peers import agreement

    compileall.compile_dir(Path(__file__).parents[2] / "dil_sim", quiet=1)  # as pip does
    with tempfile.TemporaryDirectory() as folder:
        rounds = [{tool: one_round(tool, folder) for tool in REPEATS} for _ in range(ROUNDS)]
        floor = floor_ms(folder)
    columns = {"later_s": "CPU, warm", "first_s": "CPU, first run", "whole_s": "whole process"}
    times_s = {t: {c: median(each[t][c] for each in rounds) for c in columns} for t in REPEATS}
    print(f"{'':12}" + "".join(f"{heading:>16}" for heading in columns.values()))
    for tool, row in times_s.items():
        print(f"{tool:12}" + "".join(f"{seconds:14.3f} s" for seconds in row.values()))
    for peer in ("basilisk", "skyfield"):
        ratios = (times_s[peer][column] / times_s["dil_sim"][column] for column in columns)
        print(f"{'x ' + peer:12}" + "".join(f"{ratio:16.1f}" for ratio in ratios))
    print("Floor: " + "; ".join(f"{name} {ms:.0f} ms" for name, ms in floor.items()) + ".")
    rows = agreement(*(rounds[0][tool]["answers"] for tool in REPEATS))
    if differing := [row for row in rows if not row.holds]:
        sys.exit(f"The answers differ: {differing}")
    print(f"The answers agree on all {len(rows)} checks.")


if __name__ == "__main__":
    main()
