"""Writes docs/models/validation.md: `python -m tests.validation`."""

import sys
from pathlib import Path

from tests.validation.page import page
from tests.validation.topics import TOPICS, compare

PAGE = Path(__file__).parents[2] / "docs/models/validation.md"
FIRST = ("stk_and_gmat", "peers", "miller_propagation")  # the most exact references lead


def main():
    rows = [row for topic in dict.fromkeys([*FIRST, *TOPICS]) for row in compare(topic)]
    PAGE.write_text(page(rows), encoding="utf-8")
    faults = [row.fault for row in rows if not row.holds]
    print(f"Wrote {PAGE.name}.", *faults, sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
