"""Take KRISP with its datasheet powers from failing to closing, with changes that `size` finds."""

import dil_sim

MISSION = "krisp-datasheet"


def show(label, results):
    fleet = results.summary["fleet"]
    print(
        f"{label}: {'closes' if results.passed else 'fails'}, with a power margin of "
        f"{fleet['power_margin']:+.1%}, a data margin of {fleet['data_margin']:+.1%}, "
        f"and the radar on for {fleet['payload_availability']:.0%} of its windows"
    )


def best(cases):
    summary = cases.attrs["summary"]
    print(summary["headline"])
    return summary["best"]


show("As in the datasheets", dil_sim.run(MISSION, jobs=1))

# Power first: the lightest parts that close, while a whole commercial network takes the data.
NETWORK = {"ground_stations": "ssc"}
PARTS = {
    "gnss": "all",
    "tx.top_panel": ["endurosat-6u-panel", "endurosat-6u-single-deployable"],
    "rx.top_panel": ["endurosat-3u-panel", "endurosat-3u-single-deployable"],
}
parts = best(
    dil_sim.size(MISSION, PARTS, "results/close-krisp", set=NETWORK, same_orbit=True, jobs=1)
)

# Then data: the fewest of its stations that still carry it all.
FEWEST = {"ground_stations": "subsets(2)"}
stations = best(
    dil_sim.size(MISSION, FEWEST, swap=parts["swap"], set=NETWORK, same_orbit=True, jobs=1)
)

closed = dil_sim.run(MISSION, swap=parts["swap"], set=stations["set"], jobs=1)
show("With those changes", closed)
raise SystemExit(0 if closed.passed else 1)
