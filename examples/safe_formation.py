"""Search for a passively safe KRISP formation, then see how much deployment error it tolerates.

The second part is the jettison study of Miller's dissertation (Figures 5.5 and 5.6), as heat maps
in results/formation-jettison/report.html.
"""

import dil_sim

JETTISON = "studies.formation.jettison"

searched = dil_sim.run(
    "krisp-formation",
    set={"studies.formation.search": {"clearance": "1 m"}, "studies.formation.compare_drag": False},
)
best = searched.summary["studies"]["formation"]["search"]
print(f"The step found: {best['step']}")
print(
    f"It gathers {best['line_km']:,.0f} of {best['line_possible_km']:,.0f} line-km, and no pair "
    f"comes within {best['separation_min_m']:.2f} m."
)

cases = dil_sim.sweep(
    "krisp-formation",
    {
        f"{JETTISON}.position": "0, 500 mm",
        f"{JETTISON}.velocity": "0, 0.1, 1, 10 mm/s",
        f"{JETTISON}.seed": "integer(0, 999999)",
    },
    "results/formation-jettison",
    samples=4,
    study="formation",
    metrics=[f"studies.formation.{name}" for name in ("line_km", "useful_life", "collisions")],
    set={"satellites.rx.formation.step": best["step"], "duration": "10 orbits"},
)
line_km = cases.groupby([f"{JETTISON}.position", f"{JETTISON}.velocity"], sort=False)
print("Mean line-km in 10 orbits:")
print(line_km["studies.formation.line_km"].mean().unstack(sort=False).round().to_string())
