import pickle

import pytest

from dil_sim.errors import InputError
from dil_sim.inputs.mission.loader import load_mission, mission_yaml, vary


def design(mission):
    return mission.satellites[0].spacecraft


def test_a_variant_builds_its_hardware_again_only_if_it_changes_it(tmp_path):
    base = pickle.loads(pickle.dumps(load_mission("krisp")))
    shorter = vary(base, changes={"duration": "2 h"})
    assert design(shorter).bill_of_materials is design(base).bill_of_materials
    heavier = vary(shorter, changes={"spacecraft.*.mass": "9 kg"})
    assert design(heavier).mass_kg == 9 != design(base).mass_kg
    for variant in (shorter, heavier):
        (path := tmp_path / "saved.yaml").write_text(mission_yaml(variant), "utf-8")
        assert load_mission(path).spec == variant.spec


def test_a_variant_s_own_conops_is_checked_against_hardware_that_it_leaves_alone():
    conops = {"modes": [{"name": "only", "priority": 1, "parts": {"no_such_slot": "off"}}]}
    with pytest.raises(InputError, match="no_such_slot"):
        vary(load_mission("krisp"), changes={"satellites.0.conops": conops})
