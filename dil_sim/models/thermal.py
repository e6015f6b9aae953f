"""The heat balance of one isothermal node.

    C dT/dt = Q_absorbed + Q_dissipated - epsilon sigma A T^4

Source: Wertz and Larson, "Space Mission Analysis and Design", on thermal control. Limits: the
whole spacecraft has one temperature, so this is a guide to the battery's and no more; real panels
swing far wider. Deployable panels exchange no heat.
"""

import numpy as np

from dil_sim.astro.constants import SOLAR_FLUX_W_M2, STEFAN_BOLTZMANN, Array
from dil_sim.models.radiation import EARTH_INFRARED_W_M2

ALUMINIUM_J_KG_K = 900.0


def absorbed_heat_w(
    direct_m2: Array,
    reflected: Array,
    earthward_m2: Array,
    absorptivity: float,
    emissivity: float,
    infrared_w_m2: float = EARTH_INFRARED_W_M2,
) -> Array:
    """Heat taken in from the Sun, from albedo and from the Earth's infrared.

        Q = alpha S (direct + reflected A_earth) + epsilon q_IR A_earth

    `direct_m2` is the projected area times the sunlight, and `reflected` the light from the
    ground, both in solar constants S. `earthward_m2` is the sum of area times view factor.
    """
    light_w = SOLAR_FLUX_W_M2 * (direct_m2 + reflected * earthward_m2)
    return absorptivity * light_w + emissivity * infrared_w_m2 * earthward_m2


def node_temperatures_k(
    first_k: float, t_s: Array, heat_w: Array, capacity_j_k: float, emitting_m2: float
) -> Array:
    """The temperature at each of `t_s`, with `heat_w` coming in between each two.

    `emitting_m2` is emissivity times surface area. Each step is the trapezoidal rule, linearised,
    which is of second order and stable for a light node. With G = epsilon sigma A T^3:

        T' = T + (Q - G T) dt / (C + 2 G dt)
    """
    kelvin, path, radiance_w_k4 = float(first_k), [first_k], emitting_m2 * STEFAN_BOLTZMANN
    for gain_w, dt_s in zip(heat_w.tolist(), (t_s[1:] - t_s[:-1]).tolist(), strict=True):
        radiated_j_k = radiance_w_k4 * kelvin * kelvin * kelvin * dt_s
        kelvin += (gain_w * dt_s - radiated_j_k * kelvin) / (capacity_j_k + 2.0 * radiated_j_k)
        path.append(kelvin)
    return np.array(path)
