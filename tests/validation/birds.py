"""Power, battery and temperatures against the flight telemetry of NEPALISAT."""

import numpy as np

import dil_sim
from tests.validation.comparison import Comparison, Kind, Reference, near, within

UNFITTED = Reference(
    Kind.OUTSIDE,
    "NEPALISAT in flight: unfitted",
    "The references are three flight records of a BIRDS-3 1U, from Jara, Lepcha, Kim, Masui, "
    "Yamauchi, Maeda and Cho, Data in Brief 45 (2022) 108697 (Kyushu Institute of Technology, MIT "
    "licence). dil-sim runs `birds-3` with typical values and the published load of a sister "
    "mission, over the same part of a steady-state orbit. This is not a blind prediction: the "
    "NiMH curve and the thermal network's typical values are assumed, and were chosen with "
    "knowledge of these records. The measured depth of discharge is the integral of the current "
    "divided by 4 Ah, after an offset of 11 to 26 mA is removed. The tolerances are those of the "
    "calibrated mission.",
)
CALIBRATED = Reference(
    Kind.OUTSIDE,
    "NEPALISAT in flight: calibrated",
    "This is `birds-3` as bundled, with [six inputs fitted](../case-studies/birds-3.md) to the "
    "record of 2020-11-25. The other two records are not in the fit, but were known when those "
    "inputs were chosen. Without `panel_conductance`, the coldest panel of 2020-11-09 has an "
    "error of 10.5 K. The hottest panel reached 48 to 66 °C in flight, but only 20 to 27 °C in "
    "dil-sim, which averages a tumble over all attitudes.",
)
TYPICAL = {
    "bus.power": "0.74 W",
    "battery.cell_resistance": None,
    "battery.cell_voltage_curve": None,
    "spacecraft.birds.thermal.faces": None,
    "spacecraft.birds.thermal.battery_conductance": None,
    "spacecraft.birds.thermal.panel_conductance": None,
}
# Each record's time from its first sample to dawn, and its length, in seconds.
RECORDS_S = {"2020-11-09": (1360, 5395), "2020-11-25": (3521, 4395), "2021-04-10": (3725, 5395)}
# The band, and the flown value on each date.
FLOWN = {
    "mean harvested power (W)": (lambda flown: near(flown, 0.10), (1.133, 0.935, 1.077)),
    "depth of discharge (%)": (lambda flown: near(flown, 0.15), (3.44, 3.49, 3.14)),
    "minimum battery voltage (V)": (lambda flown: within(flown, 0.06), (3.87, 3.87, 3.87)),
    "mean battery temperature (°C)": (lambda flown: within(flown, 4), (6.6, 4.4, 2.7)),
    "coldest panel (°C)": (lambda flown: within(flown, 8), (-32.3, -28.6, -29.1)),
}
POWER, DEPTH, VOLTAGE, _, PANEL = FLOWN
LOAD = "The satellite drew more than the sister mission's budget."
POLARISATION = "The cells polarise through the eclipse, which the battery model leaves out."
TUMBLE = (
    "A real face can stay in shadow after the eclipse ends. In dil-sim's tumble, all faces get "
    "the same sunlight."
)
# The cause of each miss, and its regression value on each date that misses.
MISSES = {
    (UNFITTED, POWER): (LOAD, (0.942, 0.819, 0.915)),
    (UNFITTED, DEPTH): (LOAD, (2.81, 2.96, None)),
    (UNFITTED, VOLTAGE): (POLARISATION, (4.075, 4.069, 4.076)),
    (UNFITTED, PANEL): (TUMBLE, (-20.5, None, -20.7)),
}


def simulated(date, changes):
    """The quantities of `FLOWN`, over a record's part of the run's last orbit but one."""
    timeline = dil_sim.run("birds-3", set={"start": date, **changes}).timeline()
    run_s = (timeline.time - timeline.time[0]).dt.total_seconds().to_numpy()
    dawns_s = run_s[1:][np.diff(timeline.eclipse.astype(int)) < 0]
    to_dawn_s, length_s = RECORDS_S[date]
    t_s = dawns_s[-2] - to_dawn_s + np.arange(0, length_s + 1, 5)

    def at(column):
        return np.interp(t_s, run_s, timeline[column])

    return [
        at("solar_harvested_w").mean(),
        100 * np.ptp(at("battery_soc")),
        at("battery_voltage_v").min(),
        at("battery_temperature_c").mean(),
        at("panel_temperature_min_c").min(),
    ]


def rows(reference, changes):
    ours = zip(*(simulated(date, changes) for date in RECORDS_S), strict=True)
    for (quantity, (band, flown)), values in zip(FLOWN.items(), ours, strict=True):
        cause, missed = MISSES.get((reference, quantity), ("", [None] * 3))
        for date, theirs, value, miss in zip(RECORDS_S, flown, values, missed, strict=True):
            row = reference, f"{date}: {quantity}", theirs, float(value), band(theirs)
            if miss is None:
                yield Comparison(*row)
            else:
                yield Comparison(*row, cause, regression=near(miss, 0.02), miss=True)


def comparisons():
    return [*rows(UNFITTED, TYPICAL), *rows(CALIBRATED, {})]
