"""Every name that a release offered is still offered: today's may be more, and never fewer.

Each release's fixture has what that release added, and is never regenerated. Under "facts" it has
what the readers below found there, and under "names" what a mission could name. Today's side is
read only as a user could read it, so that the package's own modules are free to move.
"""

import inspect
import json
import re
from collections import defaultdict
from functools import partial
from pathlib import Path

import pyarrow.parquet as pq
import pytest
import typer
from typer.testing import CliRunner

import dil_sim
from dil_sim.cli.main import app

FIXTURES = Path(__file__).parent / "fixtures"
KEEPSAKE = FIXTURES / "format_1" / "input" / "mission.yaml"
KEEPSAKE_1_1 = FIXTURES / "format_1_release_1_1" / "input" / "mission.yaml"
RELEASES = [json.loads(p.read_text("utf-8")) for p in sorted(FIXTURES.glob("release_*.json"))]
NAMES = RELEASES[0]["names"]


def cli(*arguments):
    done = CliRunner().invoke(app, [str(each) for each in arguments], catch_exceptions=False)
    assert done.exit_code in (0, 1), done.output
    return done.stdout


def cli_json(*arguments):
    return json.loads(cli(*arguments, "--json"))


def each_command(command=None, name="dil-sim"):
    command = command or typer.main.get_command(app)
    yield name, command
    for word, inner in getattr(command, "commands", {}).items():
        yield from each_command(inner, f"{name} {word}")


def arguments_of(command):
    return [each for each in command.params if each.param_type_name == "argument"]


def commands(_):
    facts = {}
    for name, command in each_command():
        facts[name] = own = set(command.context_settings.get("help_option_names", ()))
        for place, argument in enumerate(arguments_of(command), 1):
            own.add(f"argument {place}")
            own.update([f"argument {place} repeats"] * (argument.nargs == -1))
        for option in (each for each in command.params if each.param_type_name == "option"):
            flags = [*option.opts, *option.secondary_opts]
            own.update(flag if option.is_flag else f"{flag} VALUE" for flag in flags)
            own.update(f"{flag} repeats" for flag in flags if option.multiple)
            own.update(f"{flag} is {flags[0]}" for flag in flags[1:])
    return facts


def public_members(owner):
    return {name: getattr(owner, name) for name in dir(owner) if not name.startswith("_")}


def each_signature():
    named = {name: getattr(dil_sim, name) for name in dil_sim.__all__}
    for owner in (dil_sim.Results, dil_sim.Onboard):
        named |= {f"{owner.__name__}.{name}": x for name, x in public_members(owner).items()}
    for name, member in named.items():
        if inspect.isfunction(member):
            parameters = inspect.signature(member).parameters.values()
            yield name, [each for each in parameters if each.name != "self"]


def python_names(_):
    facts = {"dil_sim": {name for name in dil_sim.__all__ if hasattr(dil_sim, name)}}
    for owner in (dil_sim.Results, dil_sim.Onboard):
        members = public_members(owner).items()
        facts[owner.__name__] = {name + "()" * callable(member) for name, member in members}
    for name, parameters in each_signature():
        facts[name] = own = set()
        for place, each in enumerate(parameters, 1):
            if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
                own.add(f"{each.name} by keyword")
            if each.kind in (each.POSITIONAL_OR_KEYWORD, each.POSITIONAL_ONLY):
                own.add(f"{each.name} at {place}")
            if each.kind is each.VAR_POSITIONAL:
                own.add(f"* at {place}")
            if each.default is not each.empty:
                own.add(f"{each.name}={each.default!r}")
    return facts


def required():
    """What a caller cannot leave out. Here it is a new name that would break a program."""
    found = set()
    for name, command in each_command():
        places = {each.name: f"argument {k}" for k, each in enumerate(arguments_of(command), 1)}
        found |= {f"{name}: {places.get(p.name, p.opts[0])}" for p in command.params if p.required}
    for name, parameters in each_signature():
        single = (p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD))
        found |= {f"{name}: {p.name}" for p in single if p.default is p.empty}
    return found


def forms(schema, root):
    """A JSON Schema, and each that it refers to or offers in its place."""
    if not isinstance(schema, dict):
        return
    yield schema
    inner = [each for key in ("anyOf", "allOf", "oneOf") for each in schema.get(key, ())]
    inner += [schema.get("then"), schema.get("else")]
    if "$ref" in schema:
        _, section, name = schema["$ref"].split("/")
        inner.append(root[section][name])
    for each in inner:
        yield from forms(each, root)


def choices(schema, root):
    for form in forms(schema, root):
        yield from form.get("enum", [form["const"]] if "const" in form else [])


def schema_keys(schema, root, path):
    """Each path with a key or a choice that it takes. One item may stand for a list of them, so
    a list adds nothing to the path.
    """
    yield from ((path, f"= {value}") for value in choices(schema, root) if value is not None)
    for form in forms(schema, root):
        other = form.get("additionalProperties")
        named = dict.fromkeys(choices(form.get("propertyNames"), root), other)
        for key, value in (named | form.get("properties", {})).items():
            yield path, key
            yield from schema_keys(value, root, f"{path}.{key}")
        for value in (other, *form.get("patternProperties", {}).values()):
            yield from schema_keys(value, root, f"{path}.*")
        items = form.get("prefixItems") or form.get("items")
        for item in items if isinstance(items, list) else [items]:
            yield from schema_keys(item, root, path)


def grouped(pairs):
    facts = defaultdict(set)
    for subject, fact in pairs:
        facts[subject].add(fact)
    return facts


def file_keys(kind, _):
    root = json.loads(cli("schema", kind))
    if kind != "part":
        return grouped(schema_keys(root, root, kind))
    facts = {}
    for form in forms(root, root):  # each kind of part has keys of its own
        kinds = set(choices(form.get("properties", {}).get("kind"), root))
        if len(kinds) == 1:
            facts |= grouped(schema_keys(form, root, *kinds))
    return facts


def catalog(_):
    return grouped((part["kind"], part["name"]) for part in cli_json("catalog", "list"))


def json_keys(value, path):
    """Each path with a key that it has. Satellites' own names are written as *."""
    if isinstance(value, dict):
        for name, inner in value.items():
            key = "*" if path.endswith((".satellites", ".payload_missed_s")) else name
            yield path, key
            yield from json_keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from json_keys(inner, path)


def saved(folder, within="."):
    """The files of a folder of results, with the columns of tables and the keys of JSON."""
    for path in (each for each in (folder / within).rglob("[!.]*") if each.is_file()):
        name = path.relative_to(folder).as_posix()
        yield "files", name
        if path.suffix == ".parquet":
            for column in pq.read_schema(path):  # how wide a text's offsets are is up to pandas
                yield name, f"{column.name}: {column.type}".replace("large_string", "string")
        elif path.suffix == ".json":
            yield from json_keys(json.loads(path.read_text(encoding="utf-8")), name)


def figures(results):
    with pytest.raises(dil_sim.InputError) as raised:  # an unknown name lists those of the run
        results.figure("?")
    for name in re.findall(r"[\w-]+", str(raised.value).rpartition(":")[2]):
        yield "figures", name


def run_outputs(folder):
    """Two days, for the daily figures; with a brown-out and a leader, for their keys."""
    changes = {
        "duration": "2 d",
        "studies": {},
        "satellites.second.follows": "lead",
        "obc.power": "20 W",
    }
    results = dil_sim.run(KEEPSAKE, folder, set=changes, report=False, jobs=1)
    checked = json_keys(cli_json("check", KEEPSAKE), "check --json")
    return grouped([*saved(folder), *figures(results), *checked])


def study_outputs(mission, changes, folder):
    results = dil_sim.run(mission, folder, set=changes, report=False, jobs=1)
    metrics = json_keys(results.summary["studies"], "studies")
    return grouped([*saved(folder, "studies"), *figures(results), *metrics])


def command_outputs(arguments, folder):
    printed = json_keys(cli_json(*arguments, "-o", folder), "--json")
    return grouped([*saved(folder), *(pair for pair in printed if pair[0] == "--json")])


def newer_outputs(command, *options):
    arguments = (command, KEEPSAKE_1_1, *options, "--no-report", "--jobs", 1)
    return partial(command_outputs, arguments)


def trade(command, *options, mission=KEEPSAKE):
    common = ("--set", "studies={}", "--no-report", "--jobs", 1)
    return partial(command_outputs, (command, mission, *options, *common))


QUICK = {
    "commands": commands,
    "python": python_names,
    **{f"{k} keys": partial(file_keys, k) for k in ("mission", "part", "conops", "network")},
    "parts": catalog,
    "run": run_outputs,
    "run, with the keys of 1.1": newer_outputs("run"),
    "sweep": trade("sweep", "--vary", "obc.power=1 W,2 W"),
}
# Between them, these missions have every study.
STUDIES = {
    "adsb-alaska": {"duration": "6 h"},
    "drag-phasing": {
        "duration": "6 h",
        "studies.phasing.planes": [{"angle": "10 deg", "altitude_difference": "300 km"}],
    },
    "emitter-location": {
        "duration": "1 d",
        "studies.emitter.cases": [],
        "studies.ground_track": {},
    },
    "krisp-formation": {
        "duration": "10 orbits",
        "studies.formation.spacing.cross_track_max": "50 m",
    },
    "spot-beam-mapper": {"satellites.mapper.walker": None},
    "pocketqube-swarm": {"duration": "12 h"},
}
# The kept mission has a negative data margin, and `size` has an answer only without one.
VIABLE = ("--set", "radio.data_rate=4 Mbit/s")
SLOW = {
    **{name: partial(study_outputs, name, changes) for name, changes in STUDIES.items()},
    "monte carlo": trade("sweep", "--vary", "obc.power=uniform(1, 2 W)", "--samples", 8),
    "size, one range": trade("size", "--vary", "obc.power=1 W..20 W/3", *VIABLE),
    "size, a choice": trade("size", "--vary", "obc.mass=100 g,200 g", *VIABLE),
    "worst-day": trade("worst-day", "--step", "120 d", mission="krisp"),
    "review": newer_outputs(
        "review", "--phase", "pdr", "--rules", KEEPSAKE_1_1.parent / "rules.yaml"
    ),
    "lifetime": partial(command_outputs, ("lifetime", "krisp")),
    "phase": partial(command_outputs, ("phase", "drag-phasing", "--no-fly")),
}
READERS = QUICK | SLOW


@pytest.mark.parametrize(
    "area",
    [pytest.param(area, marks=[pytest.mark.slow] * (area in SLOW)) for area in READERS],
)
def test_nothing_released_is_gone(area, tmp_path):
    recorded = [each["facts"][area].items() for each in RELEASES if area in each["facts"]]
    then = grouped((s, fact) for each in recorded for s, facts in each for fact in facts)
    then |= {s: set() for each in recorded for s, _ in each if s not in then}
    now = READERS[area](tmp_path / "results")
    assert then, "No release has recorded this area."
    gone = [subject for subject in then if subject not in now]
    gone += [f"{s}: {fact}" for s in then if s in now for fact in then[s] if fact not in now[s]]
    assert not gone, "\n".join(gone)


def test_each_recorded_area_has_its_reader():
    assert {area for each in RELEASES for area in each["facts"]} <= READERS.keys()


def test_no_released_call_needs_more_than_it_did():
    known = {name for r in RELEASES for area in ("commands", "python") for name in r["facts"][area]}
    now = {each for each in required() if each.partition(":")[0] in known}
    assert now <= {name for each in RELEASES for name in each["required"]}


def checked(mission, changes):
    options = (f"--set={key}={json.dumps(value)}" for key, value in changes.items())
    return cli_json("check", mission, *options)


def test_each_condition_pointing_law_and_task_can_be_named():
    tracks = [name for name in NAMES["pointing"] if name.startswith("track_")]
    wanted = [
        *({"enter": condition} for condition in NAMES["conditions"]),
        *({"enter": "fault", "tasks": [task]} for task in NAMES["tasks"]),
        *({"enter": "fault", "pointing": law} for law in NAMES["pointing"] if law not in tracks),
        *(
            {"enter": "fault", "tasks": [{"name": task, "pointing": law}]}
            for task, law in zip(("downlink", "payload"), tracks, strict=True)
        ),
        {},
    ]
    modes = [{"name": f"mode_{k}", "priority": k} | mode for k, mode in enumerate(wanted)]
    changes = {"spacecraft.cube.conops": {"modes": modes}, "studies": {}, "adcs.dipole": "1 A m2"}
    summary = dil_sim.run(KEEPSAKE, set=changes | {"duration": "10 min"}, jobs=1).summary
    assert len(summary["designs"][0]["modes"]) == len(modes)


@pytest.mark.parametrize("mission", NAMES["missions"])
def test_each_bundled_mission_loads_and_takes_a_requirement_on_each_metric(mission):
    requirements = NAMES["missions"][mission]
    changes = {"requirements": requirements} | {"studies.ground_track": {}}
    assert checked(mission, changes)["requirements"] == len(requirements)


@pytest.mark.parametrize("name", NAMES["conops"])
def test_each_bundled_conops_loads(name):
    assert checked("krisp", {"spacecraft.tx.conops": name, "requirements": []})["satellites"] == 1


@pytest.mark.parametrize("name", NAMES["networks"])
def test_each_bundled_network_loads(name):
    assert checked(KEEPSAKE, {"ground_stations": name})["stations"] > 0


@pytest.mark.parametrize("size", NAMES["templates"])
def test_each_template_is_written_and_loads(size, tmp_path):
    cli("new", tmp_path / "mission.yaml", "--size", size)
    assert checked(tmp_path / "mission.yaml", {})["satellites"] == 1
