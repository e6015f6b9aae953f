"""The first day after deployment: a tumble, a half-charged battery, and panels that open late."""

import dil_sim

results = dil_sim.run(
    "earth-imager",
    set={
        "duration": "1 d",
        "age": "0 yr",
        "imager.initial": {"battery_soc": "50 %", "body_rate": "10 deg/s"},
        "right_wing.deploys_at": "30 min",
        "left_wing.deploys_at": "30 min",
        "satellites.*.commands": [],
        "satellites.*.faults": [],
    },
)

metrics = results.metrics.loc["imager-1"]
print(f"Detumbled in {metrics.tumbling_s / 60:.0f} min")
print(f"Minimum state of charge {metrics.battery_soc_min:.0%}")
for mode in results.activities.query("kind == 'mode'").itertuples():
    print(f"{mode.start:%H:%M}  {mode.name}")
