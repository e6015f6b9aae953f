"""A review of the 3U template with its pack, beside release 1.0's `worst-day` on its own template.

The aim is to take no longer. Run as `python -m tests.benchmarks.review`.
"""

import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.release import TODAY, Tree, in_turns, judge, released_tree


def main():
    print(__doc__.splitlines()[0])
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder).resolve()
        today, release = Tree(TODAY, work), Tree(released_tree(work), work)
        ours = TODAY / "dil_sim/inputs/mission/templates/3u.yaml"
        theirs = release.root / "dil_sim/inputs/templates/3u.yaml"
        measures = {
            "today": partial(today.command, "review", ours, "--phase", "pdr"),
            "release": partial(release.command, "worst-day", theirs),
        }
        medians = in_turns(2, measures)
    judge(medians, "release", "wall_s", 1)
    judge(medians, "release", "cpu_s", 1)


if __name__ == "__main__":
    main()
