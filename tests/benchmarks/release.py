"""Today's tree beside release 1.0 and Basilisk: `python -m tests.benchmarks.release [PART...]`.

The release is taken from git, and saves the missions that both trees run. The trees take turns, in
processes of their own, and medians are shown. Only ratios taken in one go compare.
"""

import compileall
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import median

from tests.benchmarks.processes import show

RELEASE = "9448665"
HERE = Path(__file__).resolve().parent
TODAY = HERE.parents[1]
HEADINGS = {
    "later_s": "CPU, warm",
    "edited_s": "file edited",
    "wall_s": "whole process",
    "cpu_s": "its CPU",
}


class Tree:
    """A version of the project, whose processes run in the folder `work`."""

    def __init__(self, root, work):
        self.root, self._work = root, work
        compileall.compile_dir(root / "dil_sim", quiet=1)  # as pip does

    def python(self, *arguments):
        """The output of a process, and its wall and CPU seconds, its workers' included."""
        env = os.environ | {"PYTHONPATH": str(self.root), "OPENBLAS_NUM_THREADS": "1"}
        command = [sys.executable, "-P", *map(str, arguments)]
        before, started_s = os.times(), time.perf_counter()
        done = subprocess.run(command, cwd=self._work, env=env, capture_output=True, text=True)
        wall_s, cpu_s = time.perf_counter() - started_s, sum(os.times()[2:4]) - sum(before[2:4])
        if done.returncode > 1 or not done.stdout:  # 1 is a requirement that is not met
            sys.exit(f"{' '.join(command)} failed in {self.root}:\n{done.stderr}")
        return done.stdout, {"wall_s": wall_s, "cpu_s": cpu_s}

    def command(self, *arguments):
        shutil.rmtree(self._work / "out", ignore_errors=True)
        return self.python("-m", "dil_sim", *arguments, "-o", "out")[1]

    def in_process(self, mission, repeats):
        found = json.loads(self.python(HERE / "timed_runs.py", mission, repeats)[0])
        assert Path(found.pop("package")).is_relative_to(self.root), "another tree was imported"
        return found

    def saved(self, mission, name):
        """The mission as this tree saves it, with its catalog's values written out."""
        self.command("run", mission, "--no-report")
        return (self._work / "out" / "mission.yaml").replace(self._work / f"{name}.yaml")


def in_turns(rounds, measures):
    """Print and return each measure's median seconds."""
    found = [{name: measure() for name, measure in measures.items()} for _ in range(rounds)]
    keys = [key for key in HEADINGS if key in found[0]["today"]]
    print(f"{f'Median of {rounds}':20}" + "".join(f"{HEADINGS[key]:>16}" for key in keys))
    medians = {n: {key: median(each[n][key] for each in found) for key in keys} for n in measures}
    for name, row in medians.items():
        print(f"{name:20}" + "".join(f"{seconds:14.3f} s" for seconds in row.values()))
    for name in list(medians)[1:]:
        ratios = (medians[name][key] / medians["today"][key] for key in keys)
        print(f"{name + ' / today':20}" + "".join(f"{ratio:16.2f}" for ratio in ratios))
    return medians


def judge(medians, other, key, aim):
    ratio = medians[other][key] / medians["today"][key]
    show(f"{other} / today, {HEADINGS[key]}", f"{ratio:.2f}", f"{aim} or more", ratio >= aim)


def conops(today, release):
    """The ConOps case for ten days with no report, beside Basilisk on the simpler peer case."""
    mission = release.saved(HERE / "conops_case.yaml", "conops")

    def ours(tree):
        return tree.in_process(mission, 3) | tree.command("run", mission, "--no-report")

    def basilisk():
        case = "-m", "tests.benchmarks.peer_case", "basilisk"
        warm_s = json.loads(today.python(*case, 1)[0])["later_s"]  # it reads no mission file
        return {"later_s": warm_s, "edited_s": warm_s} | today.python(*case)[1]

    measures = {"today": partial(ours, today), "release": partial(ours, release)}
    if not find_spec("Basilisk"):
        in_turns(5, measures)
        print("Basilisk is left out: install the `peers` extra.")
        return
    medians = in_turns(5, measures | {"Basilisk": basilisk})
    judge(medians, "Basilisk", "later_s", 25)
    judge(medians, "Basilisk", "wall_s", 5)


def imager(today, release):
    """The release's earth-imager in process."""
    mission = release.saved("earth-imager", "imager")
    trees = {"today": today, "release": release}
    measures = {name: partial(tree.in_process, mission, 1) for name, tree in trees.items()}
    judge(in_turns(3, measures), "release", "later_s", 3)


def new_imager(today, release):
    """Each tree's own earth-imager in process. Today's has every new model on."""
    measures = {
        name: partial(tree.in_process, tree.saved("earth-imager", name), 1)
        for name, tree in (("today", today), ("release", release))
    }
    judge(in_turns(3, measures), "release", "later_s", 1)


def report(today, release):
    """`dil-sim run` on the release's 3U template, with its report."""
    _whole_command("run", 3, today, release)


def worst_day(today, release):
    """`dil-sim worst-day` on the release's 3U template: 366 days on all cores, and the report."""
    _whole_command("worst-day", 2, today, release)


def _whole_command(command, rounds, today, release):
    mission = release.saved(release.root / "dil_sim/inputs/templates/3u.yaml", "3u")
    trees = {"today": today, "release": release}
    measures = {name: partial(tree.command, command, mission) for name, tree in trees.items()}
    judge(in_turns(rounds, measures), "release", "wall_s", 2)


PARTS = {each.__name__: each for each in (conops, imager, new_imager, report, worst_day)}


def released_tree(folder):
    archive, root = folder / "release.zip", folder / "release"
    if subprocess.call(["git", "archive", "-o", archive, RELEASE], cwd=TODAY):
        sys.exit(f"This needs a clone whose history has release 1.0, commit {RELEASE}.")
    shutil.unpack_archive(archive, root)
    return root


def main(names):
    if unknown := [name for name in names if name not in PARTS]:
        sys.exit(f"There is no part {unknown[0]!r}. Choose from {', '.join(PARTS)}.")
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder).resolve()
        today, release = Tree(TODAY, work), Tree(released_tree(work), work)
        for name in names or PARTS:
            print(f"\n{name}: {PARTS[name].__doc__}", flush=True)
            PARTS[name](today, release)


if __name__ == "__main__":
    main(sys.argv[1:])
