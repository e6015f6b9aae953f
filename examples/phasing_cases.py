"""Three differential-drag phasing cases, and what the first week of one costs the payload.

The cases are from the thesis in docs/case-studies/aircraft-tracking.md.
"""

import dil_sim

CASES = [(2, 6900, 120, 1265), (8, 6900, 120, 2213), (9, 6978, 180, 1499)]

print("Satellites  Axis (km)  Deadline (d)  Drop (m): printed  first-order  keeping the deadline")
for count, axis_km, days, printed_m in CASES:
    changes = {
        "satellites.sat.train.satellites": count,
        "orbit.semi_major_axis": f"{axis_km} km",
        "studies.phasing.deadline": f"{days} d",
        "duration": "1 h",
    }
    found = dil_sim.run("drag-phasing", set=changes).summary["studies"]["phasing"]
    drops = f"{printed_m:19}{found['first_order_drop_m']:13.0f}{found['planned_drop_m']:22.0f}"
    print(f"{count:10}{axis_km:11}{days:14}{drops}")

week = dil_sim.run("drag-phasing", set={"duration": "7 d"}, jobs=1)
print("\nThe first week. The satellite that is to lead starts in high drag.")
print(week.metrics[["payload_availability", "solar_mean_w", "battery_soc_min"]].round(2))
