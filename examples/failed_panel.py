"""Does the imager still close if it loses one of its two deployable panels after an hour?"""

import dil_sim

lost_panel = {"at": "1 h", "kind": "part_failure", "part": "left_wing"}
a_plain_day = {"duration": "1 d", "satellites.*.commands": []}

for label, faults in {"Both panels": [], "One panel": [lost_panel]}.items():
    results = dil_sim.run("earth-imager", set={**a_plain_day, "satellites.*.faults": faults})
    metrics = results.metrics.loc["imager-1"]
    print(
        f"{label}: {metrics.solar_mean_w:.1f} W orbit-average power, "
        f"power margin {metrics.power_margin:+.0%}, minimum SoC {metrics.battery_soc_min:.0%}"
    )
