"""The battery, the array and the thermal network together, against a plain integration."""

import math
from itertools import combinations

import numpy as np

from dil_sim.environment.samples import Samples
from tests import bench
from tests.validation.comparison import Band, Comparison, Kind, Reference

EULER = Reference(
    Kind.RECOMPUTED,
    "Battery and thermal network: fixed steps",
    "The reference is Euler's method with 0.25 s steps, on random missions with load steps, a "
    "heater, a charge taper and each kind of regulator. It takes only the orbit, the Sun and the "
    "eclipses from dil-sim.",
)
STEP_S, DURATION_S, SIGMA, SUN_W_M2 = 0.25, 7200, 5.670374419e-8, 1361.0
FACES, PANELS = ("+X", "-X", "+Y", "-Y", "+Z", "-Z"), {"ram": 0, "wake": 1, "top": 5}
NODES = ("interior", "battery", "lens", *FACES, *PANELS)
AREAS_M2 = np.array([0.06, 0.06, 0.03, 0.03, 0.02, 0.02])
CURVE = ((0, 0.1, 0.9, 1), (3.0, 3.5, 4.0, 4.2))
RANGES = {
    "ah": (1, 4), "ohm": (0.03, 0.2), "amperes": (0.5, 2), "soc": (0.7, 1), "panel_w": (5, 8),
    "base_w": (1, 3), "work_w": (2, 8), "heater_w": (2, 4), "heater_c": (17, 21),
    "to_bus": (0.8, 0.95), "efficiency": (0.9, 1), "alpha": (0.3, 0.9), "epsilon": (0.5, 0.9),
    "face": (0.1, 1), "panel": (0.1, 2), "interior": (0.5, 3), "battery": (0.03, 0.3),
    "lens": (0.1, 1), "raan": (0, 70), "anomaly": (0, 360), "peak_v": (8.5, 10),
}  # fmt: skip


class Case:
    """A random mission, as plain numbers. The lens is light, and holds the load that steps."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        vars(self).update({key: round(rng.uniform(*ends), 3) for key, ends in RANGES.items()})
        self.regulator = ("mppt", "fixed_voltage", "direct")[seed % 3]
        lightest = np.array([800, 100, 4] + [30] * 9)
        self.capacity = (lightest * rng.uniform(1, 4, len(NODES))).round(1)

    def document(self, **top):
        cells = {"kind": "battery", "capacity": f"{self.ah} Ah", "series": 2}
        cells["cell_voltage_curve"] = [[s, f"{v} V"] for s, v in zip(*CURVE, strict=True)]
        cells |= {"cell_resistance": f"{self.ohm} ohm", "charge_current": f"{self.amperes} A"}
        cells |= dict.fromkeys(("charge_efficiency", "discharge_efficiency"), self.efficiency)
        eps = {"kind": "eps", "solar_efficiency": self.to_bus, "regulator": self.regulator}
        eps |= {"array_voltage": "8 V"} if self.regulator == "fixed_voltage" else {}
        parts = {"battery": cells | {"heater_power": f"{self.heater_w} W"}, "eps": eps}
        parts["obc"] = bench.load(f"{self.base_w} W")
        parts["work"] = bench.load(f"{self.work_w} W") | {"node": "lens"}
        panel = {"peak_power": f"{self.panel_w} W", "peak_voltage": f"{self.peak_v} V"}
        panel |= {"temperature_coefficient": "-0.25 %/K", "absorptivity": 0.9, "emissivity": 0.8}
        parts |= {name: bench.panel(FACES[k], **panel) for name, k in PANELS.items()}
        thermal = {"model": "network", "absorptivity": self.alpha, "emissivity": self.epsilon}
        for key in ("face", "panel", "interior", "battery"):
            thermal[f"{key}_conductance"] = f"{getattr(self, key)} W/K"
        thermal |= {"heater_on": f"{self.heater_c} degC", "heater_off": f"{self.heater_c + 3} degC"}
        thermal["links"] = [{"between": ["lens", "interior"], "conductance": f"{self.lens} W/K"}]
        thermal["nodes"] = [
            {"name": name, "heat_capacity": f"{j_k} J/K"}
            for name, j_k in zip(NODES, self.capacity, strict=True)
        ]
        craft = {"size": ["0.1 m", "0.2 m", "0.3 m"], "initial": {"battery_soc": self.soc}}
        craft |= {"mass": "4 kg", "thermal": thermal | {"interior_emissivity": 0.4}}
        working = {"name": "working", "priority": 1, "enter": "contact", "pointing": "nadir"}
        modes = [working, bench.NOMINAL | {"pointing": "nadir", "parts": {"work": "off"}}]
        orbit = bench.POLAR | {"raan": f"{self.raan} deg", "true_anomaly": f"{self.anomaly} deg"}
        parts["radio"] = bench.RADIO | {"power": "0 W"}
        relay = bench.RELAY | {"session_interval": "1000 s", "session_length": "250 s"}
        return bench.mission(parts, modes, craft, {"orbit": orbit}, relays=[relay], **top)

    def links(self):
        """The conductances and the radiative areas between the nodes."""
        g, r = np.zeros((2, len(NODES), len(NODES)))
        g[0, 1:9] = self.battery, self.lens, *(self.interior * AREAS_M2 / AREAS_M2.sum())
        r[0, 3:9] = 0.4 * AREAS_M2
        for a, b in combinations(range(6), 2):
            g[3 + a, 3 + b] = self.face * (a // 2 != b // 2)
        g[[3 + k for k in PANELS.values()], [9, 10, 11]] = self.panel
        return g + g.T, r + r.T

    def battery_current(self, surplus_w, soc, kelvin):
        """The current, the voltage, and the power at the bus."""
        open_v = 2 * np.interp(soc, *CURVE)
        logs = np.log([7.07, 3.79, 2.18, 1.41, 1])
        ohm = 2 * self.ohm * math.exp(np.interp(kelvin - 273.15, [-20, -10, 0, 10, 25], logs))
        factor = self.efficiency if surplus_w > 0 else 1 / self.efficiency
        current = (math.sqrt(open_v**2 + 4 * ohm * surplus_w * factor) - open_v) / (2 * ohm)
        current = min(current, self.amperes, (8.4 - open_v) / ohm)
        volts = open_v + current * ohm
        return current, volts, volts * current / factor


def _environment(document, t_s):
    """On each face of a box held to nadir: sunlight in solar constants, and W/m2 from the Earth."""
    mission, geometry = bench.geometry(document)
    at = Samples(geometry.ephemeris, t_s, mission.weather, mission.spec.forces.atmosphere)
    ahead = np.gradient(-at.nadir, t_s, axis=0, edge_order=2)
    x = ahead / np.linalg.norm(ahead, axis=1, keepdims=True)
    axes = x, np.cross(at.nadir, x), at.nadir
    cosines = np.column_stack([sign * (a * at.sun).sum(axis=1) for a in axes for sign in (1, -1)])
    half = math.asin(6371e3 / at.radius_m.mean())
    side = (half - math.sin(half) * math.cos(half)) / math.pi
    view = np.array([side] * 4 + [math.sin(half) ** 2, 0])
    albedo = 0.3 * SUN_W_M2 * at.sun_strength * np.maximum(-cosines[:, 4], 0)
    return np.maximum(cosines, 0) * at.sunlight[:, None], np.outer(albedo, view), 237 * view


def integrate(case, working_s):
    """Times, and at each the state of charge, voltage, harvested power, load and temperatures."""
    t_s, on_faces = np.arange(0, DURATION_S, STEP_S), list(PANELS.values())
    sun, albedo_w_m2, infrared_w_m2 = _environment(case.document(), t_s + STEP_S / 2)
    outer = np.zeros((6, len(NODES)))
    outer[range(6), [9, 10, 5, 6, 7, 11]] = AREAS_M2
    alpha, epsilon = (
        np.array([bare] * 9 + [cells] * 3)
        for bare, cells in ((case.alpha, 0.9), (case.epsilon, 0.8))
    )
    absorbed_w = (SUN_W_M2 * sun + albedo_w_m2) @ outer * alpha + infrared_w_m2 @ outer * epsilon
    g, r = (links - np.diag(links.sum(axis=1)) for links in case.links())
    r = SIGMA * (r - np.diag(outer.sum(axis=0) * epsilon))
    work_w = case.work_w * (np.searchsorted(working_s.ravel(), t_s + STEP_S / 2) % 2)
    kelvin, soc, volts, heating, rows = np.full(len(NODES), 293.15), case.soc, 8.0, False, []
    for heat_w, rated_w, lens_w in zip(
        absorbed_w, case.panel_w * sun[:, on_faces], work_w, strict=True
    ):
        heating = kelvin[1] - 273.15 <= case.heater_c + 3 * heating
        panel_w = rated_w * (1 - 0.0025 * (kelvin[9:] - 301.15))
        if case.regulator != "mppt":
            held_v = volts if case.regulator == "direct" else 8.0
            x = held_v / (case.peak_v * (1 - 0.0028 * (kelvin[9:] - 301.15)))
            panel_w *= np.maximum(x * (1 + (1 - np.exp(28 * (x - 1))) / 28), 0)
        load_w, array_w = case.base_w + lens_w + heating * case.heater_w, panel_w.sum()
        current, volts, bus_w = case.battery_current(array_w * case.to_bus - load_w, soc, kelvin[1])
        harvested_w = (load_w + bus_w) / case.to_bus
        rows.append((soc, volts, harvested_w, load_w, *kelvin))
        heat_w[9:] -= panel_w * harvested_w / max(array_w, 1e-9)
        heat_w[0] += case.base_w + harvested_w * (1 - case.to_bus)
        heat_w[1] += heating * case.heater_w + bus_w - current * 2 * np.interp(soc, *CURVE)
        heat_w[2] += lens_w
        kelvin = kelvin + STEP_S * (heat_w + g @ kelvin + r @ kelvin**4) / case.capacity
        soc += current * STEP_S / (3600 * case.ah)
    return t_s, np.array(rows)


def errors(seed):
    """How far a run is from the integration, and how far it is from its own two balances."""
    case = Case(seed)
    run, nodes = bench.run_with_nodes(case.document(output_step="10 s"))
    working_s = run.spans("mode", "working")
    assert len(working_s) > 5 and not run["brown_out_s"]
    t_s, rows = integrate(case, working_s)
    soc, volts, harvested_w, load_w = rows.T[:4]
    ratios = (
        run["battery_voltage_min_v"] / volts.min(),
        run["solar_harvested_mean_w"] / harvested_w.mean(),
        run["load_mean_w"] / load_w.mean(),
        *(run.at("battery_soc", t_s[::40]) / soc[::40]),
    )
    ours_k = np.column_stack([nodes[name](t_s) for name in NODES])
    stored_wh = run.at("battery_wh", [0, DURATION_S])
    stored_w, used_w = np.diff(stored_wh)[0] / 2, case.to_bus * run["solar_harvested_mean_w"]
    spent_w = run["load_mean_w"] + run["battery_loss_mean_w"]
    warming_w = case.capacity @ [nodes[name](DURATION_S) - 293.15 for name in NODES] / DURATION_S
    absorbed_w = run["heat_absorbed_mean_w"]
    return {
        "power": np.abs(np.array(ratios) - 1).max(),
        "kelvin": np.abs(ours_k - rows[:, 4:]).max(),
        "energy": abs(used_w - spent_w - stored_w) / used_w,
        "heat": abs(absorbed_w - run["heat_emitted_mean_w"] - stored_w - warming_w) / absorbed_w,
    }


LIMITS = {
    "power": ("Worst relative error in charge, lowest voltage, harvest or load", 0.005),
    "kelvin": ("Worst error of any node at any time (K)", 0.3),
    "energy": ("Relative error of the energy balance", 1e-6),
    "heat": ("Relative error of the heat balance", 1e-6),
}


def comparisons():
    found = [errors(seed) for seed in range(6)]
    return [
        Comparison(EULER, quantity, 0, max(each[key] for each in found), Band(0, limit))
        for key, (quantity, limit) in LIMITS.items()
    ]
