"""Ten days of one satellite against Skyfield and Basilisk.

Their answers are recorded from `make benchmark`, which runs both again and applies these checks.
"""

from tests.benchmarks import with_dil_sim
from tests.validation.comparison import Band, Comparison, Kind, Reference, exactly, near

SKYFIELD = {"passes": [20, 35, 15, 22], "contact_s": 20696.1, "eclipse_share": 0.36409}
BASILISK = {
    "passes": [20, 33, 15, 22],
    "contact_s": 19810.0,
    "eclipse_share": 0.36417,
    "battery_soc_min": 0.88339,
    "data_stored_max_bytes": 26_587_500,
}
PEERS = Reference(
    Kind.OUTSIDE,
    "Skyfield 1.55 and Basilisk 2.12.1",
    "One satellite is simulated for ten days with four stations, as in `make benchmark`.",
)
EDGES = (
    "Skyfield finds each of 184 edges to within 0.5 s. The tolerance is their root sum of squares."
)
SPHERE = (
    "The reference uses the shadow of a sphere, so dil-sim's eclipses must be shorter. The "
    "ellipsoid is 21 km lower at the poles, which is up to 17 s per orbit."
)
SITES = "Basilisk puts its stations on a sphere, uses J2 instead of SGP4, and takes 10 s steps."
# Each metric, how far ours may lie below and above theirs, a note, and our regression value.
AGAINST_SKYFIELD = [
    ("passes", 0, 0, "", None),
    ("contact_s", 7, 7, EDGES, None),
    ("eclipse_share", 0.003, 0, SPHERE, near(0.36205, 1e-4)),
]
AGAINST_BASILISK = [
    ("passes", 3, 3, SITES, exactly(92)),
    ("contact_s", 990, 990, SITES, near(20696, 1e-4)),
    ("eclipse_share", 0.003, 0, SPHERE, near(0.36205, 1e-4)),
    ("battery_soc_min", 0, 0.0015, SPHERE, near(0.88436, 1e-4)),
    ("data_stored_max_bytes", 1.3e6, 1.3e6, SITES, near(25.773e6, 1e-4)),
]


def agreement(ours, skyfield, basilisk):
    def row(tool, theirs, name, below, above, note, regression):
        value, mine = (
            sum(each[name]) if name == "passes" else each[name] for each in (theirs, ours)
        )
        accept = Band(value - below, value + above)
        return Comparison(
            PEERS, f"{tool}: `{name}`", value, mine, accept, note, regression=regression
        )

    return [
        *(row("Skyfield", skyfield, *each) for each in AGAINST_SKYFIELD),
        *(row("Basilisk", basilisk, *each) for each in AGAINST_BASILISK),
    ]


def comparisons():
    return agreement(with_dil_sim.work(), SKYFIELD, BASILISK)
