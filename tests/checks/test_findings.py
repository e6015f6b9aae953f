"""Each check against designs that are spoilt in its way, and against those that only look so."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

import dil_sim
from dil_sim.checks.findings import design_findings
from dil_sim.cli.main import app
from dil_sim.declarations.rules import RULES
from dil_sim.inputs.mission import templates
from dil_sim.studies.missions import open_mission
from tests import bench

TEMPLATES = {
    size: Path(templates.__file__).with_name(f"{size}.yaml") for size in ("1u", "3u", "6u")
}
WING = {"part": "endurosat-3u-single-deployable", "face": "+Y"}
PANEL = {"kind": "solar_panel", "mass": "50 g", "face": "-Z"}
RADIO = {"kind": "radio", "band": "S", "data_rate": "1 Mbit/s", "power": "5 W", "mass": "90 g"}
RADIO |= {"stack_height": "15 mm"}
ADCS = {"kind": "adcs", "power": "1 W", "mass": "200 g", "stack_height": "30 mm"}


def one_mode(pointing, *tasks, **more):
    mode = {"name": "nominal", "priority": 1, "pointing": pointing, **more}
    return {"conops": {"modes": [mode | {"tasks": list(tasks or ("downlink", "payload"))}]}}


def static(size, changes):
    findings = design_findings(open_mission(TEMPLATES[size], changes=changes))
    return {(each.rule, each.severity) for each in findings}


def slot(name, part):
    return {f"cubesat.bill_of_materials.{name}": part}


TRACK = {"name": "payload", "pointing": "track_target"}
RESET = {"satellites.0.faults": [{"at": "1 h", "kind": "reset"}]}
U1_PANEL = {"part": "endurosat-1u-panel"}
BIG_WHEEL = {"wheels": 1, "momentum_capacity": "50 mN m s"}
HEATER = slot(
    "heater", {"kind": "other", "power": {"active": "1 W", "peak": "500 W"}, "mass": "9 g"}
)
HEATER_ON = {"satellites.0.commands": [{"at": "1 h", "parts": {"heater": "on"}}]}


def sized_panel(power, *sides_mm):
    size = [f"{side} mm" for side in (*sides_mm, 2)]
    return slot("top", PANEL | {"peak_power": power, "size": size})


def box(*sides_mm, **more):
    size = [f"{side} mm" for side in sides_mm]
    return slot("box", {"kind": "other", "mass": "100 g", "size": size, **more})


def wheels(count):
    return one_mode("nadir") | slot("adcs", {"part": "bct-rwp015", "count": count})


def failure(part, at, **more):
    return {"satellites.0.faults": [{"at": at, "kind": "part_failure", "part": part, **more}]}


@pytest.mark.parametrize(
    ("size", "changes", "expected"),
    [
        ("3u", slot("top", {"part": "endurosat-3u-panel", "face": "-Z"}), ("panel_fits", "fail")),
        ("3u", slot("more", {"part": "endurosat-3u-panel", "face": "+X"}), ("panel_fits", "fail")),
        ("1u", slot("top_panel", PANEL | {"peak_power": "30 W"}), ("panel_fits", "fail")),
        ("1u", {"top_panel.peak_power": "6 W"}, ("panel_fits", "fail")),
        ("3u", slot("top", PANEL | {"peak_power": "8 W"}), ("panel_fits", "unverified")),
        (
            "3u",
            slot("top", PANEL | {"peak_power": "8 W", "deployed": False}),
            ("panel_fits", "fail"),
        ),
        (
            "3u",
            slot("top", PANEL | {"peak_power": "8 W", "deployed": True}),
            ("deployable_area", "unverified"),
        ),
        ("3u", {"array.peak_power": "100 W"}, ("panel_fits", "fail")),
        ("3u", {"array.hinge.length": "300 mm"}, ("panel_fits", "unverified")),
        ("3u", slot("array", WING | {"peak_power": "100 W"}), ("deployable_area", "unverified")),
        ("3u", {"payload.size": ["120 mm", "120 mm", "50 mm"]}, ("part_fits", "fail")),
        ("3u", {"cubesat.size": ["100 mm", "226 mm", "340 mm"]}, ("part_fits", "unverified")),
        ("6u", {"payload.stack_height": "600 mm"}, ("stack_fits", "fail")),
        ("6u", {"payload.stack_height": "300 mm"}, None),  # it has two columns
        ("3u", {"eps.output_limit": "5 W"}, ("peak_load", "fail")),
        ("3u", {"battery.discharge_limit": "5 W"}, ("peak_load", "unverified")),
        ("1u", {"payload.power": {"active": "0.2 W", "peak": "500 W"}}, ("peak_load", "fail")),
        (
            "3u",
            one_mode("nadir", parts={"obc": "idle"})
            | {"obc.power": {"idle": "0 W", "active": "1 W"}},
            ("idle_power", "unverified"),
        ),
        ("3u", one_mode("nadir", parts={"adcs": "idle"}), None),  # it states an idle power
        ("3u", one_mode("nadir") | slot("adcs", None), ("pointing_hardware", "fail")),
        ("3u", one_mode("tumble", "downlink") | slot("adcs", None), None),
        ("3u", one_mode("tumble") | slot("adcs", None), ("boresight", "unverified")),
        ("3u", one_mode("sun"), ("boresight", "unverified")),
        ("3u", one_mode("sun", "downlink", {"name": "payload", "pointing": "nadir"}), None),
        ("3u", {"payload.face": "+X"}, ("boresight", "unverified")),
        ("3u", {"payload.normal": [1, 0, 1]}, None),
        ("3u", slot("big", ADCS | BIG_WHEEL), ("pointing_hardware", "unverified")),
        ("3u", one_mode("nadir", parts={"eps": "off"}), ("idle_power", "unverified")),
        ("3u", HEATER | one_mode("nadir", parts={"heater": "off"}), None),
        (
            "3u",
            HEATER | one_mode("nadir", parts={"heater": "off"}) | HEATER_ON,
            ("peak_load", "fail"),
        ),
        ("1u", slot("more", U1_PANEL | {"normal": [1, 0.01, 0]}), ("panel_fits", "fail")),
        ("1u", slot("top_panel", U1_PANEL | {"normal": [0.05, 0, -1]}), None),
        ("6u", sized_panel("5 W", 330, 60), ("panel_fits", "fail")),  # its face is 226 mm long
        ("6u", sized_panel("5 W", 200, 82), None),
        ("6u", sized_panel("5 W", 90, 90), ("panel_fits", "fail")),  # 45 % of its sunlight
        ("6u", box(200, 95, 300), ("stack_fits", "fail")),
        ("6u", box(95, 95, 300), None),
        ("3u", box(300, 95, 60), ("stack_fits", "fail")),
        ("3u", box(10, 10, 1000, stack_height="0 mm"), ("part_fits", "unverified")),
        ("1u", {"payload.mass": "1 kg", "cubesat.mass": "1.2 kg"}, ("mass_budget", "unverified")),
        ("1u", {"payload.mass": "20 kg"}, ("mass_budget", "unverified")),
        ("1u", {"cubesat.mass": "1.2 kg"}, None),
        ("3u", {"obc.count": 0}, ("missing_figures", "unverified")),
        ("3u", slot("obc", "generic-mass-memory"), ("missing_figures", "unverified")),
        ("1u", {"uhf.count": 0}, ("missing_figures", "unverified")),
        ("1u", failure("uhf", "71 h"), ("fault_survival", "fail")),
        ("1u", failure("uhf", "73 h"), None),
        ("3u", failure("sband", "60 h"), ("fault_survival", "unverified")),
        ("3u", failure("array", "71 h"), ("fault_survival", "unverified")),
        ("3u", failure("array", "1 h"), None),
        ("3u", wheels(3) | failure("adcs", "1 h", count=1), ("fault_survival", "unverified")),
        ("3u", wheels(4) | failure("adcs", "1 h", count=1), None),
        ("3u", one_mode("nadir") | slot("adcs", ADCS), ("pointing_hardware", "unverified")),
        (
            "3u",
            one_mode("nadir") | slot("adcs", "generic-magnetorquer-board"),
            ("pointing_hardware", "unverified"),
        ),
        (
            "3u",
            one_mode("nadir", TRACK) | slot("adcs", ADCS | {"dipole": "0.2 A m2"}),
            ("pointing_hardware", "fail"),
        ),
        ("3u", one_mode("nadir") | slot("adcs", "bct-rwp015"), ("pointing_hardware", "fail")),
        ("3u", one_mode("nadir") | slot("adcs", {"part": "bct-rwp015", "count": 3}), None),
        ("3u", {"sband_antenna.face": "-Z"}, ("boresight", "unverified")),
        ("3u", one_mode("nadir", "downlink", TRACK) | {"payload.face": "-Z"}, None),
        ("3u", slot("sband_antenna", None), ("antenna", "unverified")),
        ("3u", slot("sband_antenna", None) | {"sband.antenna_gain": "6 dBi"}, None),
        ("3u", {"sband.required_ebn0": "-2.35 dB"}, ("shannon_limit", "fail")),
        ("3u", {"sband.data_rate": "900 Mbit/s"}, ("link_closes", "unverified")),  # on typical G/T
        ("3u", slot("uhf", None) | slot("uhf_antenna", None), ("fault_recovery", "unverified")),
        ("3u", slot("uhf", None) | slot("uhf_antenna", None) | RESET, ("fault_recovery", "fail")),
        ("3u", RESET, None),
        ("3u", slot("eps", None), ("missing_figures", "unverified")),
        ("3u", {"obc.power": None}, ("missing_figures", "unverified")),
        ("3u", {"relays": [bench.RELAY | {"bands": ["S"]}]}, ("link_budget", "unverified")),
        (
            "3u",
            {"cubesat.thermal": None, "obc.operating_temperature": ["0 degC", "9 degC"]},
            ("missing_figures", "unverified"),
        ),
        (
            "3u",
            slot("structure", None)
            | slot("array", WING)
            | {"cubesat.inertia": ["0.04 kg m2"] * 3, "cubesat.thermal": None},
            ("missing_figures", "unverified"),
        ),
    ],
)
def test_what_needs_no_simulation(size, changes, expected):
    found = static(size, changes)
    assert expected in found if expected else not found
    assert not any(severity == "fail" for _, severity in found) or expected[1] == "fail"


def test_a_rate_is_past_the_shannon_limit_by_the_link_equation():
    # 1 W and 6.5 dBi at 2.2 GHz over the 1,810 km to a 10 deg mask, into 12 dB/K, give a C/N0 of
    # 82.65 dB Hz. That meets -1.59 dB at 266 Mbit/s.
    changes = {"unstated": "ideal", "ground_stations.0.g_over_t": {"S": "12 dB/K"}}
    changes |= {"ground_stations.0.availability": None}
    link = RADIO | {"frequency": "2.2 GHz", "rf_power": "1 W"}
    for rate, is_past in (("250 Mbit/s", False), ("280 Mbit/s", True)):
        found = static("3u", changes | slot("sband", link | {"data_rate": rate}))
        assert (("shannon_limit", "fail") in found, ("link_budget", "unverified") in found) == (
            is_past,
            True,
        )


def test_a_payload_with_no_window_leaves_the_run_unverified():
    changes = {"duration": "1 d", "requirements": [], "targets.0.radius": "1 km"}
    summary = dil_sim.run(TEMPLATES["3u"], set=changes, report=False, jobs=1).summary
    assert [each["rule"] for each in summary["findings"]] == ["payload_untried"]


def command(tmp_path, *arguments):
    output = ["--no-report", "-o", str(tmp_path / "out")] if arguments[0] == "run" else []
    return CliRunner().invoke(app, [*map(str, arguments), *output])


@pytest.mark.parametrize(
    "mission", [*TEMPLATES.values(), pytest.param("earth-imager", marks=pytest.mark.slow)]
)
def test_the_templates_and_the_imager_close_with_no_finding(mission, tmp_path):
    done = command(tmp_path, "run", mission, "--strict", "--json")
    summary = json.loads(done.stdout)
    assert (done.exit_code, summary["verdict"], summary["findings"]) == (0, "closes", [])


@pytest.mark.parametrize("name", ["run", "check"])
@pytest.mark.parametrize(
    ("changes", "status", "strict_status", "words"),
    [
        (["unstated=ideal"], 0, 1, "values are assumed ideal."),
        (["payload.stack_height=300 mm"], 1, 1, "FAILED stack_fits: The stack is"),
        (
            ["payload.stack_height=300 mm", "waivers.stack_fits=It protrudes."],
            0,
            0,
            "Waived: stack_fits",
        ),
    ],
)
def test_the_exit_status_and_the_first_screen(
    name, changes, status, strict_status, words, tmp_path
):
    options = [word for change in ("duration=1 d", *changes) for word in ("--set", change)]
    done = command(tmp_path, name, TEMPLATES["1u"], *options)
    assert (done.exit_code, words in done.stdout) == (status, True)
    assert command(tmp_path, name, TEMPLATES["1u"], *options, "--strict").exit_code == strict_status


def test_a_swapped_battery_with_no_voltage_keeps_the_old_ones_cells():
    mission = open_mission(TEMPLATES["3u"], {"battery": "aac-optimus-40"})
    (pack,) = mission.satellites[0].spacecraft.batteries.values()
    assert (pack.chemistry, pack.series, pack.capacity) == ("li_ion", 2, 40 * 3600)
    assert any("li_ion, 2 in series" in each.message for each in mission.warnings)


def test_a_waiver_needs_a_known_check_and_a_reason():
    for waivers, words in (
        ({"stack_fit": "So."}, "Did you mean 'stack_fits'"),
        ({"antenna": " "}, "no reason"),
    ):
        with pytest.raises(dil_sim.InputError, match=words):
            open_mission(TEMPLATES["1u"], changes={"waivers": waivers})


def test_a_waiver_covers_its_own_check_only_and_reaches_the_report(tmp_path):
    changes = {"duration": "1 d", "payload.size": ["0.3 m"] * 3, "waivers": {"stack_fits": "<b>So"}}
    results = dil_sim.run(TEMPLATES["1u"], tmp_path, set=changes)
    waived = {each["rule"]: each["waived"] for each in results.summary["findings"]}
    assert (waived, results.passed) == ({"part_fits": False, "stack_fits": True}, False)
    page = (tmp_path / "report.html").read_text("utf-8").partition('id="timeline"')[0]
    assert "part_fits" in page and "&lt;b&gt;So" in page


def test_the_manual_has_every_check():
    page = (Path(__file__).parents[2] / "docs/reference/checks.md").read_text("utf-8")
    assert [rule for rule in RULES if f"| `{rule}` " not in page] == []
