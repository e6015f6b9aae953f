"""The validation page, as Markdown."""

from tests.validation.comparison import Kind

OPENING = """# Validation

<!-- Written by `python -m tests.validation`. Edit tests/validation/, not this page. -->

This page compares dil-sim with reference values. No model is tuned to any of them. The only
exception is the calibrated mission `birds-3`, which has six inputs fitted to one flight record. The
tests also compare each model with closed-form solutions, and random missions with a simple
fixed-step integrator.

| Part | The references are | Rows | Misses |
|---|---|---|---|
{contents}

| Column | Meaning |
|---|---|
| Published | The value in a publication, where the reference is a recomputed value |
| Accepted | The tolerance that the accuracy of the reference and of the model justifies |
| **miss** | dil-sim is outside the tolerance. The note gives the reason |
| Regression value | An earlier result of dil-sim. It detects changes, but proves nothing |

A test fails if a value leaves its tolerance or its regression value, if it is not a number, or if a
miss starts to agree. `make test` runs the quick rows, `make test-all` runs all of them, and
`make docs` writes this page.

The case studies introduce the publications: [Miller 2022](../case-studies/krisp.md),
[LaSarge 2015](../case-studies/spot-beam-mapping.md),
[Yang and others 2018](../case-studies/emitter-location.md),
[the ADS-B thesis](../case-studies/aircraft-tracking.md),
[Bruce Rosete and others](../case-studies/pocketqube-swarm.md) and
[BIRDS-3](../case-studies/birds-3.md).
"""
NOT_REPRODUCED = "published, but missed on every row, so they are no evidence for dil-sim"
# Each part's heading, by what its references are.
PARTS = {
    Kind.OUTSIDE.value: "Against outside references",
    NOT_REPRODUCED: "Not reproduced",
    Kind.RECOMPUTED.value: "Against recomputed values",
    Kind.OURSELVES.value: "Against ourselves",
}


def number(value):
    if value is None or isinstance(value, str):
        return value or ""
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e12 else f"{value:.5g}"


def accepted(row):
    if row.accept is None:
        return ""
    low, high = row.accept.low, row.accept.high
    half = (high - low) / 2
    if low == high:
        text = number(low)
    elif high == float("inf"):
        text = f"over {number(low)}"
    elif (
        not row.miss
        and not isinstance(row.theirs, str)
        and abs(low + half - row.theirs) < half / 1e3
    ):
        text = f"± {number(float(f'{half:.2g}'))}"
    else:
        text = f"{number(low)} to {number(high)}"
    return f"**miss**: {text}" if row.miss else text


def regression(band):
    if band is None:
        return ""
    middle, half = (band.high + band.low) / 2, (band.high - band.low) / 2
    return f"{number(middle)} ± {100 * half / abs(middle):.2g} %" if half else number(middle)


def table(rows):
    notes = list(dict.fromkeys(row.note for row in rows if row.note))
    columns = {
        "Quantity": [row.quantity for row in rows],
        "Published": [row.printed for row in rows],
        "Reference": [number(row.theirs) for row in rows],
        "dil-sim": [number(row.ours) + " **FAILS**" * (not row.holds) for row in rows],
        "Accepted": [accepted(row) for row in rows],
        "Regression value": [regression(row.regression) for row in rows],
        "Note": [str(notes.index(row.note) + 1) if row.note else "" for row in rows],
    }
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    yield "| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|"
    for cells in zip(*columns.values(), strict=True):
        yield "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"
    if notes:
        yield "\n" + "\n".join(f"{k}. {note}" for k, note in enumerate(notes, 1))


def part_of(reference, rows):
    if all(row.miss for row in rows if row.reference == reference):
        return NOT_REPRODUCED
    return reference.kind.value


def page(rows):
    contents, lines = [], []
    for part, heading in PARTS.items():
        own = [row for row in rows if part_of(row.reference, rows) == part]
        link = f"[{heading}](#{heading.lower().replace(' ', '-')})"
        misses = sum(row.miss for row in own)
        contents.append(f"| {link} | {part.capitalize()} | {len(own)} | {misses} |")
        lines.append(f"## {heading}\n")
        for reference in dict.fromkeys(row.reference for row in own):
            lines += [f"### {reference.title}\n", f"{reference.method}\n"]
            lines += [*table([row for row in own if row.reference == reference]), ""]
    return "\n".join([OPENING.format(contents="\n".join(contents)), *lines])
