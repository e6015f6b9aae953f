import json
from functools import cache

import pytest
from jsonschema import Draft7Validator
from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from typer.testing import CliRunner

from dil_sim.cli.main import app
from dil_sim.inputs.catalog.library import bundled_root
from dil_sim.inputs.mission.loader import mission_yaml
from dil_sim.inputs.schema.base import validate
from dil_sim.inputs.schema.json_schemas import FILE_KINDS, file_schema
from dil_sim.inputs.schema.mission import MissionFile
from dil_sim.inputs.schema.parts import KINDS
from dil_sim.studies.registry import STUDIES, study
from tests.inputs.samples import MISSION, edited, refused

ROOT = bundled_root()
FOLDERS = {
    "mission": [
        "missions/*.yaml",
        "dil_sim/inputs/mission/templates/*.yaml",
        "tests/validation/*.yaml",
    ],
    "part": ["hardware_catalog/**/*.yaml"],
    "conops": ["conops/*.yaml"],
    "network": ["missions/networks/*.yaml"],
}
STATION = "  - {name: Tromsø,"


class AsAnEditorReads(SafeConstructor):
    """YAML 1.2's core schema, in which a date is text."""


AsAnEditorReads.add_constructor("tag:yaml.org,2002:timestamp", SafeConstructor.construct_yaml_str)


@cache
def validator(kind):
    schema = file_schema(kind, {name: study(name).settings for name in STUDIES})
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema)


def faults(kind, text):
    yaml = YAML(typ="safe", pure=True)
    yaml.Constructor = AsAnEditorReads
    return [f"{e.json_path}: {e.message}" for e in validator(kind).iter_errors(yaml.load(text))]


@pytest.mark.parametrize("kind", FILE_KINDS)
def test_every_bundled_file_is_valid(kind):
    paths = [path for pattern in FOLDERS[kind] for path in ROOT.glob(pattern)]
    found = {path.name: faults(kind, path.read_text(encoding="utf-8")) for path in paths}
    assert all(any(ROOT.glob(pattern)) for pattern in FOLDERS[kind])
    assert {name: errors for name, errors in found.items() if errors} == {}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("name: test\n", ""),
        ("battery: small", "battery: {part: small, capacity: 30 Wh, mass: null}"),
        ("radio: sender", "radio: {part: sender, power: {idle: 1 W}}"),
        ("battery: small", "battery: {kind: battery, capacity: 30 Wh, count: 2}"),
        ("battery: small", "battery: {part: {kind: battery, capacity: 30 Wh}, count: 2}"),
        ("tasks: [downlink]", "tasks: downlink"),
        ("tasks: [downlink]", "tasks: [{name: downlink, pointing: track_station}]"),
        ("    spacecraft: cube\n", "    spacecraft: cube\n    conops: krisp-like\n"),
        (STATION, f"  - krisp\n{STATION}"),
        (STATION, f"  - {{network: aws, only: Ohio, antennas: 1}}\n{STATION}"),
        (STATION, f"  - {{file: sites.csv, min_elevation: 5 deg}}\n{STATION}"),
        ("requirements:", "targets: {file: sites.csv, radius: 50 km}\nrequirements:"),
        (
            "requirements:",
            "keep_out: [{name: a, polygon: [[0, 0], [0, 9], [9, 0]]}]\nrequirements:",
        ),
        ("latitude: 69.66", "latitude: N 69.66"),
        ("bands: [X]", "bands: X, g_over_t: {X: 30 dB/K}"),
    ],
)
def test_the_short_forms_that_the_loader_takes_are_valid(load, write, old, new):
    write("sites.csv", "name,lat,lon\nKiruna,67.9,21.1\n")
    write("krisp-like.yaml", "format: 1\nmodes: [{name: only, priority: 1}]")
    text = edited(old, new)
    assert faults("mission", text) == []
    assert faults("mission", mission_yaml(load(text))) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("duration:", "duraton:"),
        ("format: 1\n", ""),
        ("capacity: 20 Wh", "capacty: 20 Wh"),
        ("capacity: 20 Wh", "capacity: 20"),
        ("capacity: 20 Wh", "capacity: 20 Wh, peak_power: 2 W"),
        ("capacity: 20 Wh", "capacity: 20 Wh, count: 2"),
        ("kind: battery", "kind: batery"),
        ("face: -Z", "face: Z"),
        ("face: -Z", "fase: -Z"),
        ("count: 2", "count: -2"),
        ("active: 18 W", "activ: 18 W"),
        ("tasks: [downlink]", "tasks: [{nme: downlink}]"),
        ("priority: 2", "priority: high"),
        ("340 mm]", "340 mm, 1 mm]"),
        ("min_elevation", "min_elevaton"),
        (STATION, f"  - {{network: aws, antenas: 1}}\n{STATION}"),
        ("bands: [X]", "g_over_t: {Y: 30 dB/K}"),
    ],
)
def test_a_slip_is_invalid_to_the_schema_as_to_the_loader(load, old, new):
    text = edited(old, new)
    assert faults("mission", text)
    assert refused(load, text)


def test_a_slot_may_override_one_figure_of_a_radar():
    slot = "radio: {part: sounder, radar: {bandwidth: 5 MHz}}"
    assert faults("mission", edited("radio: sender", slot)) == []


def test_a_study_takes_its_own_settings_or_none():
    def faults_of(studies):
        return faults("mission", f"{MISSION}studies: {studies}")

    assert not faults_of("{formation: {spacing: {length_max: 1 km}}, forces: null}")
    assert faults_of("{formation: {spacing: {lenght_max: 1 km}}}")
    assert faults_of("{formaton: {}}")


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("part", "kind: battery\ncapacity: 9 Wh"),
        ("part", "format: 1\nkind: battery\ncapacity: 9 Wh\nband: X"),
        ("conops", "format: 1\nmodes: [{name: a, priority: 1, pointng: sun}]"),
        ("network", "format: 1\nground_stations: [{name: a, latitude: 1}]"),
    ],
)
def test_a_slip_in_a_named_file_is_invalid(kind, text):
    assert len(faults(kind, text)) == 1


def test_each_default_as_shown_reads_back_as_the_model_holds_it():
    mission = validator("mission").schema
    kinds = mission["definitions"]["part"]["properties"]["kind"]["enum"]
    schemas = [mission, *(mission["definitions"][kind] for kind in kinds)]
    checked = 0
    for model, schema in zip((MissionFile, *KINDS.values()), schemas, strict=True):
        for key, field in model.model_fields.items():
            if "default" in schema["properties"][key]:
                value = validate(field.rebuild_annotation(), schema["properties"][key]["default"])
                assert value == pytest.approx(field.default), key
                checked += 1
    assert checked > len(KINDS)


@pytest.mark.parametrize("kind", FILE_KINDS)
def test_the_command_prints_the_schema(kind):
    assert json.loads(CliRunner().invoke(app, ["schema", kind]).output) == validator(kind).schema


@pytest.mark.parametrize("kind", FILE_KINDS)
def test_nothing_is_written_that_draft_7_would_ignore(kind):
    def check(node):
        assert "$ref" not in node or len(node) == 1
        assert not node.keys() & {"prefixItems", "$defs", "discriminator", "gt", "ge", "lt", "le"}
        return node

    json.loads(json.dumps(validator(kind).schema), object_hook=check)


def test_a_quantity_shows_its_bounds_and_default_in_units_that_people_write():
    mask = validator("network").schema["definitions"]["station"]["properties"]["min_elevation"]
    assert mask["title"] == "an angle, at least -10 deg, less than 90 deg"
    assert (mask["default"], mask["description"]) == (
        "0 deg",
        "The minimum elevation for a contact, at every azimuth.",
    )
