"""Heat maps of KRISP's data, useful life and closest approach over its element offsets.

The broad sweep is Figure 5.1b of Miller's dissertation. In the chief's true frame only its smallest
inclination step gathers anything, so the narrow sweep looks there. Open each folder's report.html.
"""

import dil_sim

STEP = "satellites.rx.formation.step"
METRICS = ["line_km", "useful_life_orbits", "separation_min_m"]
SWEEPS = {
    "broad": ("120 orbits", "5e-7 rad..1.5e-5 rad/6", "0 rad..1.5e-6 rad/3"),
    "narrow": ("30 orbits", "1e-7 rad..7e-7 rad/4", "0 rad..1.5e-6 rad/4"),
}

for name, (duration, inclinations, nodes) in SWEEPS.items():
    cases = dil_sim.sweep(
        "krisp-formation",
        {f"{STEP}.inclination": inclinations, f"{STEP}.raan": nodes},
        f"results/formation-{name}",
        study="formation",  # no day in the life, and many cases in each call of the propagator
        metrics=[f"studies.formation.{metric}" for metric in METRICS],
        set={"duration": duration, "orbit.true_anomaly": "90 deg"},  # as in Miller's code
    )
    best = cases.loc[cases["studies.formation.line_km"].idxmax()]
    print(
        f"The {name} sweep's best gathers {best['studies.formation.line_km']:,.0f} line-km in "
        f"{best['studies.formation.useful_life_orbits']:.1f} orbits, with steps of "
        f"{best[f'{STEP}.inclination']} in inclination and {best[f'{STEP}.raan']} in the node."
    )
