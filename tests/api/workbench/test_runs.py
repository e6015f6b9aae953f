from base64 import b64encode

import pytest

import dil_sim
from dil_sim.api.workbench import files, forms, parts, runs, sheets
from dil_sim.errors import InputError
from dil_sim.inputs.formats.yaml_edits import with_value
from dil_sim.trades.rows import Row
from tests.workbench.serving import SHORT


def replies(job, folder, *arguments):
    return list(job(folder, lambda stage, fraction: None, *arguments))


def fleet(folder, text, **options):
    (folder / "m.yaml").write_text(text, encoding="utf-8")
    return dil_sim.run(folder / "m.yaml", **options).summary["fleet"]


def test_edits_that_share_an_orbit_have_the_numbers_of_a_plain_run(tmp_path):
    first = replies(runs.assess, tmp_path, "m.yaml", SHORT)[0]["result"]
    text = with_value(SHORT, ["ground_stations", 0, "min_elevation"], "0 deg")
    text = text.replace("obc: aac-kryten-m3", "obc: {part: aac-kryten-m3, power: 2 W}")
    second = replies(runs.assess, tmp_path, "m.yaml", text, first["values"])[0]["result"]
    assert (first["values"], second["values"]) == (fleet(tmp_path, SHORT), fleet(tmp_path, text))
    power = second["margins"][0]
    points = 100 * (power["value"] - first["values"]["power_margin"])
    assert float(power["change"].removesuffix(" points")) == pytest.approx(points, abs=0.5)
    assert (power["trend"], "change" in second["totals"][0]) == ("worse", False)


def test_a_run_is_outdated_by_a_file_that_it_read_or_would_now_find(tmp_path):
    def is_outdated():
        return files.changes_on_disk(tmp_path, "m.yaml", reply["inputs"])["is_outdated"]

    (tmp_path / "m.yaml").write_text(SHORT, encoding="utf-8")
    part = tmp_path / "parts/aac-kryten-m3.yaml"  # it hides the bundled part
    for text in ("format: 1\nkind: obc\nmass: 1 W\n", "format: 1\nkind: obc\nmass: 1 kg\n"):
        reply = replies(runs.assess, tmp_path, "m.yaml", SHORT)[0]
        (tmp_path / "results").mkdir(exist_ok=True)
        (tmp_path / "m.yaml").write_text(f"{SHORT}# saved\n", encoding="utf-8")
        assert not is_outdated()
        part.parent.mkdir(exist_ok=True)
        part.write_text(text, encoding="utf-8")
        assert is_outdated()


@pytest.mark.parametrize("name", ["parts", "aac-kryten-m3.yaml", "hardware_catalog/team"])
def test_a_link_that_only_a_plain_run_would_search_is_named(tmp_path, name):
    folder = tmp_path / "work"
    (folder / "hardware_catalog").mkdir(parents=True)
    for link, target in ((name, tmp_path), ("notes", tmp_path), ("own.yaml", folder / "a.yaml")):
        (folder / link).symlink_to(target)
    (warning,) = files.unread_links(folder)
    assert f"'{name}' is outside" in warning.message


def test_an_error_has_its_line_and_its_field(tmp_path):
    text = with_value(SHORT, ["targets", 0, "radius"], "5 kg")
    (problem,) = replies(runs.assess, tmp_path, "m.yaml", text)[0]["problems"]
    assert "radius: 5 kg" in text.splitlines()[problem["line"] - 1]
    assert problem["field"] == ("targets", 0, "radius")


@pytest.mark.slow
def test_each_part_of_a_slot_has_the_numbers_of_its_swap(tmp_path):
    listing, *rows = replies(parts.candidates, tmp_path, "m.yaml", SHORT, "cubesat", "obc")
    assert listing["parts"][0]["is_fitted"] and "generic-mass-memory" in listing["left_out"]
    assert len(rows) == len(listing["parts"]) > 2
    for part, row in zip(listing["parts"], rows, strict=True):
        swapped = fleet(tmp_path, SHORT, swap={"obc": part["name"]})
        power, _, mass, cost = row["effect"]["cells"]
        assert (power["value"], mass["value"]) == (swapped["power_margin"], swapped["mass_kg"])
        assert mass["is_assumed"] == ("mass" in part["assumed"])
        assert (cost == {"text": "unknown"}) == ("cost" in part["unstated"])


def test_a_part_with_no_power_is_not_shown_to_gain_power_margin():
    def row(margin, **more):
        return Row(metrics={"power_margin": margin}, **more)

    present, silent, own = row(0.2), row(0.5, rerun=row(-0.1)), {"unstated": []}
    assert parts._cell("power_margin", row(0.5), present, {}, own)["trend"] == "better"
    cell = parts._cell("power_margin", silent, present, {}, own)
    assert (cell["value"], cell["change"], cell["trend"]) == (0.5, "lacks a value", "")
    assert "change" not in parts._cell("power_margin", present, silent, {}, own)


def test_an_edit_says_what_else_it_changes_through_an_anchor(tmp_path):
    def warnings(path, how, value=None):
        return [w["message"] for w in forms.edited(tmp_path, text, path, how, value)["warnings"]]

    text = "targets:\n  - {name: a, radius: &r 5 km}\n" + "  - {name: b, radius: *r}\n" * 2
    (message,) = warnings(["targets", 0, "radius"], "typed", "6 km")
    assert message.endswith("also changed targets.1.radius and 1 more.")
    assert not warnings(["targets", 1, "radius"], "typed", "6 km")
    assert not warnings(["targets", 0], "remove") + warnings(["review", "life"], "typed", "1 yr")


def test_a_report_is_not_written_through_a_link_that_leads_outside(tmp_path):
    for name in ("work", "outside"):
        (tmp_path / name).mkdir()
    (tmp_path / "work/results").symlink_to(tmp_path / "outside")
    with pytest.raises(InputError, match="outside the mission's folder"):
        replies(runs.report, tmp_path / "work", "m.yaml", SHORT)
    assert not list((tmp_path / "outside").iterdir())


def test_a_sheet_becomes_a_mission_once_its_columns_are_picked_and_nothing_is_written(tmp_path):
    content = b64encode(b"Component,Mass (g),Power (W),Thing\nComputer,70,0.4,2\n").decode()
    (plain,) = replies(sheets.imported, tmp_path, "../a.csv", content, [])
    column = plain["tables"][0]["columns"][3]
    options = [["--column", f"{column['key']}=count"]]
    (picked,) = replies(sheets.imported, tmp_path, "../a.csv", content, options)
    assert (column["field"], plain["parts"][0][3], picked["parts"][0][3]) == (None, 1, 2)
    assert (picked["mission"]["name"], list(tmp_path.iterdir())) == ("a.yaml", [])
    result = replies(runs.assess, tmp_path, "a.yaml", picked["mission"]["text"])[0]["result"]
    assert result["parts"][0]["mass"] == "0.140"


def test_the_columns_of_a_sheet_with_no_known_heading_can_be_picked(tmp_path):
    content, options = b64encode(b"Bauteil;Gewicht\nRechner;70\nAkku;250\n").decode(), []
    for flag, index, value in (
        ("--column", 0, "name"),
        ("--column", 1, "mass"),
        ("--unit", 1, "g"),
    ):
        (reading,) = replies(sheets.imported, tmp_path, "a.csv", content, options)
        options.append([flag, f"{reading['tables'][0]['columns'][index]['key']}={value}"])
    (reading,) = replies(sheets.imported, tmp_path, "a.csv", content, options)
    assert [(row[1], row[4]) for row in reading["parts"]] == [
        ("rechner", "mass 70 g"),
        ("akku", "mass 250 g"),
    ]
