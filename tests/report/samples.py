"""Small missions that the report's tests share."""

from copy import deepcopy

HOSTILE = ["<script>alert(1)</script>", "=1+1", "$x^$", "../a", "[bold]b", "</script><b>c"]

_MISSION = {
    "format": 1,
    "name": "imager",
    "start": "2022-01-01T00:00:00Z",
    "duration": "8 h",
    "spacecraft": {
        "imager": {
            "bill_of_materials": {
                "panel": {"part": "panel", "face": "-Z"},
                "battery": "pack",
                "obc": "computer",
                "adcs": "wheels",
                "radio": "radio",
                "payload": "camera",
            },
            "conops": {
                "modes": [
                    {
                        "name": "low_power",
                        "priority": 1,
                        "enter": "battery_soc < 50 %",
                        "exit": "battery_soc > 90 %",
                        "pointing": "sun",
                        "tasks": ["downlink"],
                    },
                    {
                        "name": "data_purge",
                        "priority": 2,
                        "enter": "data_stored >= 600 MB",
                        "exit": "data_stored <= 100 MB",
                        "pointing": "sun",
                        "tasks": ["downlink"],
                    },
                    {
                        "name": "nominal",
                        "priority": 3,
                        "pointing": "sun",
                        "tasks": ["downlink", "payload"],
                        "concurrent": True,
                    },
                ]
            },
        }
    },
    "parts": {
        "panel": {"kind": "solar_panel", "peak_power": "20 W", "mass": "300 g", "cost": "900 USD"},
        "pack": {"kind": "battery", "capacity": "40 Wh", "mass": "400 g"},
        "computer": {"kind": "obc", "power": "1 W", "storage": "2 GB", "mass": "100 g"},
        "wheels": {"kind": "adcs", "power": "1 W", "momentum_capacity": "10 mNms", "mass": "500 g"},
        "radio": {"kind": "radio", "band": "X", "data_rate": "10 Mbit/s", "power": "8 W"},
        "camera": {"kind": "payload", "data_rate": "1 Mbit/s", "power": "4 W"},
    },
    "satellites": [
        {
            "name": "one",
            "spacecraft": "imager",
            "orbit": {"altitude": "550 km", "inclination": "97.6 deg"},
        }
    ],
    "ground_stations": [
        {"name": "Svalbard", "latitude": 78.2, "longitude": 15.4, "min_elevation": "5 deg"}
    ],
    "requirements": ["battery_soc_min >= 30 %"],
}


def mission(**top):
    """Short of downlink, and of nothing else."""
    return deepcopy(_MISSION) | top


def fleet(count=4, **top):
    data = mission(**top)
    data["satellites"][0]["walker"] = {"satellites": count, "planes": 2, "phasing": 1}
    data["ground_stations"][0]["antennas"] = 1
    return data


def hostile():
    """Every name that a user can choose is one that could be taken for something else."""
    data = mission(name=HOSTILE[0], description=HOSTILE[5], duration="4 h")
    first, station = data["satellites"][0], data["ground_stations"][0]
    data["satellites"] = [first | {"name": name} for name in HOSTILE]
    data["ground_stations"] = [station | {"name": name} for name in HOSTILE[:4]]
    place = {"latitude": 0, "radius": "3000 km"}
    data["targets"] = [place | {"name": n, "longitude": 90 * k} for k, n in enumerate(HOSTILE[:3])]
    spacecraft = data["spacecraft"]["imager"]
    spacecraft["conops"]["modes"][0]["name"] = HOSTILE[0]
    spacecraft["conops"]["modes"][2]["name"] = HOSTILE[2]
    spacecraft["bill_of_materials"][HOSTILE[1]] = spacecraft["bill_of_materials"].pop("radio")
    data["parts"]["pack"] |= {"source": HOSTILE[1], "manufacturer": "#REF!"}
    return data


def deployed(pointing="nadir", deploys_at=None, **top):
    """A 3U body with two hinged panels, which shade it and are shaded by it."""
    data = mission(**{"duration": "3 h"} | top)
    spacecraft, late = (
        data["spacecraft"]["imager"],
        {"deploys_at": deploys_at} if deploys_at else {},
    )
    hinge = {"edge": "-Z", "angle": "90 deg"}
    spacecraft["bill_of_materials"] |= {
        "panel": {"part": "panel", "face": "+X"},
        "fore": {"part": "panel", "hinge": hinge | {"face": "+X", "cells": "both"}} | late,
        "side": {"part": "panel", "hinge": hinge | {"face": "+Y", "angle": "60 deg"}} | late,
    }
    spacecraft["size"] = ["10 cm", "10 cm", "30 cm"]
    data["satellites"][0]["orbit"]["ltan"] = "10:30"
    spacecraft["conops"]["modes"] = [
        {"name": "nominal", "priority": 1, "pointing": pointing, "tasks": ["downlink"]}
    ]
    return data
