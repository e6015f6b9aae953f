"""No path that a mission can name leads out of its folder, or tells of what is there."""

import pytest

from dil_sim.errors import InputError
from dil_sim.inputs.catalog.library import MISSION, Draft, Library, bundled_root, confined
from dil_sim.inputs.formats.text import read_bytes
from dil_sim.inputs.formats.yaml_edits import with_value
from dil_sim.inputs.mission.templates import template_files
from dil_sim.studies.missions import open_mission

SECRET = "SECRET-CONTENT"
SMALL = """\
format: 1
start: 2026-03-20T00:00:00Z
duration: 1 h
spacecraft:
  cubesat:
    bill_of_materials:
      battery: {kind: battery, capacity: 10 Wh, mass: 1 kg}
      panel: {kind: solar_panel, peak_power: 5 W, face: -Z}
    conops: {modes: [{name: idle, priority: 1}]}
satellites: [{name: a, spacecraft: cubesat, orbit: {altitude: 600 km, inclination: 50 deg}}]
"""
DESIGN = ["spacecraft", "cubesat"]
PLACES = {
    "orbit": lambda path: (["satellites", 0, "orbit"], {"file": path}),
    "stations": lambda path: (["ground_stations"], [{"file": path}]),
    "network": lambda path: (["ground_stations"], path),
    "targets": lambda path: (["targets"], [{"file": path}]),
    "keep-out": lambda path: (["keep_out"], {"file": path}),
    "weather": lambda path: (["space_weather"], {"file": path}),
    "study": lambda path: (["studies"], {"coverage": {"points": [{"file": path}]}}),
    "conops": lambda path: ([*DESIGN, "conops"], path),
    "satellite's conops": lambda path: (["satellites", 0, "conops"], path),
    "part": lambda path: ([*DESIGN, "bill_of_materials", "obc"], path),
}


@pytest.fixture
def folder(tmp_path):
    inside, outside = tmp_path / "work", tmp_path / "work-private"
    for each in (inside, outside):
        each.mkdir()
    (outside / "private.yaml").write_text(f"format: 1\n{SECRET}: [{SECRET}\n", encoding="utf-8")
    (inside / "link.yaml").symlink_to(outside / "private.yaml")
    for name in ("door", "hardware_catalog", "conops", "networks"):
        (inside / name).symlink_to(outside)
    return inside


def refusal(folder, place, path):
    text = with_value(SMALL, *PLACES[place](path))
    with confined(folder), pytest.raises(InputError) as raised:
        open_mission(Draft(folder / "m.yaml", text.encode()))
    assert SECRET not in str(raised.value)
    return str(raised.value)


@pytest.mark.parametrize("place", PLACES)
def test_every_way_out_is_refused(place, folder, monkeypatch):
    outside = folder.with_name("work-private")
    monkeypatch.setenv("HOME", str(outside))
    monkeypatch.chdir(outside)
    ways = ["../work-private/", "..\\work-private\\", f"{outside}/", "door/", "~/"]
    for path in [*(f"{way}private.yaml" for way in ways), "link.yaml", "door/privat.yaml"]:
        assert "outside the mission's folder" in refusal(folder, place, path), path
    for name in ("private.yaml", "private", "link"):  # by the working folder, or by a search
        assert "There is no" in refusal(folder, place, name)
    for name in ("privat", "privat.yaml"):
        assert "private'" not in refusal(folder, place, name)


def test_the_catalogs_are_no_way_to_what_lies_beside_them(folder):
    catalogs = bundled_root() / "missions"
    with confined(folder):
        assert read_bytes(catalogs / "krisp.yaml")
        for path in (catalogs / ".." / "pyproject.toml", bundled_root() / "pyproject.toml"):
            with pytest.raises(InputError, match="outside"):
                read_bytes(path)


def test_files_inside_are_read_through_links_that_stay_inside(folder):
    (folder / "data").mkdir()
    (folder / "data/sites.csv").write_text("name,latitude,longitude\nKiruna,67.9,21\n")
    (folder / "sites.csv").symlink_to("data/sites.csv")
    text = with_value(SMALL, ["ground_stations"], {"file": "data/../sites.csv"})
    with confined(folder):
        mission = open_mission(Draft(folder / "m.yaml", text.encode()))
    assert [station.name for station in mission.terminals] == ["Kiruna"]


def test_the_limit_ends_with_its_block(folder):
    with confined(folder):
        pass
    assert SECRET.encode() in read_bytes(folder / "link.yaml")


@pytest.mark.slow
def test_every_bundled_mission_loads_as_a_copy_in_any_folder(folder):
    for path in [*Library().paths(MISSION).values(), *template_files().values()]:
        with confined(folder):
            assert open_mission(Draft(folder / path.name, path.read_bytes())).satellites
