"""Runs each benchmark in a process of its own: `python -m tests.benchmarks [NAME...]`."""

import os
import subprocess
import sys

BENCHMARKS = (
    "release",
    "peers",
    "fleet",
    "year",
    "sweep",
    "lifetime",
    "formation",
    "review",
    "workbench",
)


def main():
    failed = False
    for name in sys.argv[1:] or BENCHMARKS:
        print(f"\n== {name} ==", flush=True)
        command = [sys.executable, "-m", f"tests.benchmarks.{name}"]
        failed |= bool(subprocess.call(command, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}))
    sys.exit(failed)


if __name__ == "__main__":
    main()
