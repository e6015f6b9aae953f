"""Times `dil_sim.run` in whichever tree is on the path: `python timed_runs.py MISSION REPEATS`.

It prints, as JSON, the CPU seconds of the first run after the imports and the median of the rest.
Each run reads a file with other text, as after an edit, and writes every Parquet table.
"""

import gc
import json
import statistics
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

import dil_sim


def main(mission, repeats):
    for module in ("api", "simulation.run", "studies.missions", "results.folders"):
        import_module(f"dil_sim.{module}")
    text, times_s = Path(mission).read_text("utf-8"), []
    for number in range(1 + int(repeats)):
        with tempfile.TemporaryDirectory() as folder:
            edited = Path(folder, "mission.yaml")
            edited.write_text(f"{text}\n# Run {number}\n", "utf-8")
            gc.collect()
            started_s = time.process_time()
            dil_sim.run(edited, Path(folder, "out"), report=False, jobs=1)
            times_s.append(time.process_time() - started_s)
    later_s = statistics.median(times_s[1:])
    print(json.dumps({"first_s": times_s[0], "later_s": later_s, "package": dil_sim.__file__}))


if __name__ == "__main__":
    main(*sys.argv[1:])
