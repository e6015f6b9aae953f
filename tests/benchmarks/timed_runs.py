"""Times `dil_sim.run` in whichever tree is on the path: `python timed_runs.py MISSION REPEATS`.

It prints the median CPU seconds as JSON, leaving out the first run and its imports. Every run
differs from the last and writes every Parquet table. One kind is given a change in Python, so the
file is not parsed again; for the other, the file is edited.
"""

import gc
import json
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import dil_sim


def cpu_s(mission, changes=None):
    with tempfile.TemporaryDirectory() as folder:
        gc.collect()
        started_s = time.process_time()
        dil_sim.run(mission, folder, set=changes, report=False, jobs=1)
        return time.process_time() - started_s


def main(mission, repeats):
    text, changed_s, edited_s = Path(mission).read_text("utf-8"), [], []
    cpu_s(mission)
    with tempfile.TemporaryDirectory() as folder:
        for number in range(int(repeats)):
            edited = Path(folder, "mission.yaml")
            edited.write_text(f"{text}\n# Run {number}\n", "utf-8")
            changed_s.append(cpu_s(mission, {"name": f"run-{number}"}))
            edited_s.append(cpu_s(edited))
    medians = {"later_s": median(changed_s), "edited_s": median(edited_s)}
    print(json.dumps(medians | {"package": dil_sim.__file__}))


if __name__ == "__main__":
    main(*sys.argv[1:])
