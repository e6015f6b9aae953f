"""KRISP's day in the life, against Miller, "Feasibility Assessment of an Uncontrolled Nanosatellite
Constellation Mission for Radar Depth Sounding of Ice Sheets" (2022), section 4.3.2 and Table 3.12.
"""

from functools import cache, partial

import dil_sim
from tests.validation.comparison import Band, Comparison, Kind, Reference, exactly, near, within
from tests.validation.independent_krisp import GB, day_in_the_life

MILLER = Reference(
    Kind.OUTSIDE,
    "Miller 2022, KRISP over 150 orbits, and Table 3.12",
    "Miller's simulator takes 28 s steps, and a contact lasts about 5 min, so his totals are "
    "taken as accurate to 1 %. Heights and masses must agree to their last digit.",
)
RECOMPUTED = Reference(
    Kind.RECOMPUTED,
    "KRISP over 150 orbits",
    "The reference is a model with fixed 2 s steps, J2 and no drag, which uses Miller's inputs "
    "(`independent_krisp.py`). The tolerance is 0.1 %, for its steps and the missing drag.",
)
TABLE_A2_G = (1800, 89, 850, 85, 90, 89, 270, 1280, 2 * 127, 254, 554, 130, 31, 20)


@cache
def as_run():
    return dil_sim.run("krisp", jobs=1)


@cache
def datasheet():
    return dil_sim.run("krisp-datasheet", jobs=1)


def entries(results, mode):
    assert (
        f"mode_share.{mode}" in results.metrics
    )  # or a misspelt mode would count as never entered
    return len(results.activities.query("kind == 'mode' and name == @mode"))


def comparisons():
    return [*_data(), *_power(), *_hardware_tables(), *_recomputed(), *_true_beam()]


def _data():
    tx, row = as_run().metrics.loc["tx"], partial(Comparison, MILLER)
    yield row("Data collected (GB)", 604, tx.data_collected_bytes / GB, near(604, 0.01))
    yield row(
        "Data downlinked (GB)",
        "up to 600",
        tx.data_downlinked_bytes / GB,
        Band(604 - 32, 600),
        "No more than the 32 GB of storage can be left on board.",
        regression=near(592.3, 1e-3),
    )
    purges = entries(as_run(), "data_purge")
    yield row("Entries to Data Purge", "each 47 orbits", purges, exactly(150 // 47))
    yield row("Entries to Low Power", 0, entries(as_run(), "low_power"), exactly(0))
    yield row("Entries to Momentum Dump", 0, entries(as_run(), "momentum_dump"), exactly(0))


def _power():
    tx, row = as_run().metrics.loc["tx"], partial(Comparison, MILLER)
    surplus_w = tx.solar_mean_w - tx.load_mean_w
    yield row(
        "Generation minus load (W)",
        "about 2",
        surplus_w,
        within(2, 0.5),
        regression=near(2.321, 0.005),
    )
    yield row(
        "Maximum wheel momentum (Nms)",
        7e-7,
        tx.momentum_max_nms,
        within(7e-7, 0.5e-7),
        "The published value is much too small. By hand, drag on a 1 cm lever arm gives about "
        "1e-3 Nms. dil-sim's value depends on that assumed lever arm.",
        regression=near(4.771e-4, 0.01),
        miss=True,
    )


def _hardware_tables():
    tx, rx = (datasheet().metrics.loc[name] for name in ("tx", "rx"))
    row, summed_g = partial(Comparison, MILLER), sum(TABLE_A2_G)
    yield row("TX stack height (mm)", 318.5, tx.stack_height_mm, within(318.5, 0.05))
    yield row("RX stack height (mm)", 258.3, rx.stack_height_mm, within(258.3, 0.05))
    note = "Table 3.12 has 5740 g, which is not the sum of these parts."
    yield row(
        "TX mass, the sum of Table A.2 (g)", summed_g, 1e3 * tx.mass_kg, within(summed_g, 0.5), note
    )


def _row(quantity, theirs, ours, note="", fraction=1e-3):
    return Comparison(RECOMPUTED, quantity, theirs, ours, near(theirs, fraction), note)


def _recomputed():
    tx, theirs = as_run().metrics.loc["tx"], day_in_the_life(as_run().summary["duration_s"], 18.5)
    short = "The capacity is less than the demand, so the data margin is negative."
    shadow = (
        "The reference uses the shadow of a sphere, which is longer by 0.2 % of an orbit. The "
        "tolerance is 0.3 %."
    )
    yield _row("Data collected (GB)", theirs["collected"], tx.data_collected_bytes / GB)
    yield _row("Data downlinked (GB)", theirs["downlinked"], tx.data_downlinked_bytes / GB)
    yield _row("Downlink capacity (GB)", theirs["capacity"], tx.data_capacity_bytes / GB, short)
    yield _row("Data demand (GB)", theirs["demand"], tx.data_demand_bytes / GB, short)
    yield _row("Orbit-average power (W)", theirs["solar_w"], tx.solar_mean_w, shadow, 3e-3)
    yield _row("Mean load (W)", theirs["load_w"], tx.load_mean_w)


def _true_beam():
    results = dil_sim.run("krisp", set={"ground_stations.*.min_elevation": "24.5 deg"}, jobs=1)
    theirs = day_in_the_life(results.summary["duration_s"], 24.5)
    collected, purges = (
        results.metrics.data_collected_bytes["tx"] / GB,
        entries(results, "data_purge"),
    )
    note = (
        "Miller draws the 131 deg beam over a flat Earth, which equals a minimum elevation of "
        "18.5 deg. On a spherical Earth it is 24.5 deg."
    )
    yield _row("Collected with a true beam (GB)", theirs["collected"], collected, note)
    yield _row("Entries to Data Purge with a true beam", theirs["purges"], purges, note, 0)
