import json
import re
import zlib
from base64 import b64decode

import numpy as np
import pytest

import dil_sim
from dil_sim.presentation.sections import Chart, Section, Table
from dil_sim.report.chapters import sections
from dil_sim.report.render.sections_page import write_page
from dil_sim.report.run import Run
from dil_sim.report.timeline import data as timeline_data
from dil_sim.report.timeline.model import satellite_panels
from dil_sim.results.result_set import ResultSet
from tests.report import samples

LOW = {"altitude": "140 km", "inclination": "50 deg"}
LONG_DOWN = [
    "1 99999U 21001A   21001.00000000  .05000000  00000-0  50000-1 0  9990",
    "2 99999  51.6000 100.0000 0001000   0.0000   0.0000 16.20000000    00",
]


def checked(line):
    total = sum(int(c) if c.isdigit() else c == "-" for c in line[:68])
    return f"{line[:68]}{total % 10}"


def tables(folder):
    found = sections(Run(ResultSet.open(folder)))
    return {b.title: b for section in found for b in section.blocks if isinstance(b, Table)}


def column(table, heading):
    return [row[table.headings.index(heading)] for row in table.rows]


def test_the_tables_add_up_to_the_summary(single):
    metrics, found = dil_sim.load_results(single).summary["satellites"]["one"], tables(single)
    for title, heading, expected in [
        ("Power by part", "Orbit average (W)", metrics["load_mean_w"]),
        ("Power by mode", "Part of orbit average (W)", metrics["load_mean_w"]),
        ("Power by mode", "Duty cycle (%)", 100),
        ("Data per day", "Collected (GB)", metrics["data_collected_bytes"] / 1e9),
        ("Data per station", "Capacity (GB)", metrics["data_capacity_bytes"] / 1e9),
    ]:
        *parts, total = column(found[title], heading)
        assert sum(parts) == pytest.approx(total) == expected
    solar_wh = sum(column(found["Energy per orbit"], "Solar (Wh)"))
    assert solar_wh == pytest.approx(8 * metrics["solar_mean_w"])
    assert len(found["Pass list"].rows) == metrics["contacts"]
    duty = dict(
        zip(*(column(found["Power by part"], h) for h in ("Load", "Duty cycle (%)")), strict=True)
    )
    assert duty["payload"] == pytest.approx(100 * metrics["payload_availability"])


def test_links_latency_and_temperature_are_reported(tmp_path):
    short = {"duration": "12 h"}
    metrics = dil_sim.run("earth-imager", tmp_path, set=short, report=False).summary["fleet"]
    found = tables(tmp_path)
    budget = {row[0]: np.array(row[1:]) for row in found["Link budget"].rows}
    lines = list(budget)
    terms = lines[lines.index("EIRP (dBW)") : lines.index("Eb/N0 (dB)")]
    assert sum(budget[line] for line in terms) == pytest.approx(budget["Eb/N0 (dB)"])
    assert budget["Margin (dB)"].min() == pytest.approx(metrics["link_margin_min_db"])
    for title in ("Downlink budget by elevation", "Uplink budget by elevation"):
        sheet = {row[0]: np.array(row[1:]) for row in found[title].rows}
        lines = list(sheet)
        terms = lines[lines.index("Eb/N0 (dB)") : lines.index("Margin (dB)")]
        assert sum(sheet[line] for line in terms) == pytest.approx(sheet["Margin (dB)"])
    worst_s = max(row[-1] for row in found["Latency by queue"].rows)
    assert worst_s * (3600 if "Worst (h)" in found["Latency by queue"].headings else 60) == (
        pytest.approx(metrics["data_latency_max_s"])
    )
    coldest = min(column(found["Temperature by mode"], "Coldest (°C)"))
    assert coldest == pytest.approx(metrics["temperature_min_c"])


def _bare():
    data = samples.mission(ground_stations=[], requirements=[], duration="20 s")
    data["spacecraft"]["imager"] = {
        "bill_of_materials": {"battery": "pack"},
        "conops": {"modes": [{"name": "idle", "priority": 1, "pointing": "nadir"}]},
    }
    return data


def _falling():
    data = samples.mission(duration="5 h", output_step="1 h")
    data["spacecraft"]["imager"]["drag"] = {"area": "0.1 m2"}
    first = data["satellites"][0]
    gone = first | {"name": "gone", "orbit": {"tle": [checked(line) for line in LONG_DOWN]}}
    data["satellites"] = [first | {"orbit": LOW}, gone]
    return data


def _never_flown():
    data = _falling()
    return data | {"satellites": data["satellites"][1:]}


@pytest.mark.parametrize(
    ("make", "words"),
    [(_bare, "No data is made"), (_falling, "2 satellites re-enter"), (_never_flown, "re-entered")],
)
def test_runs_with_little_to_show_still_have_a_report(tmp_path, make, words):
    from dil_sim.report.exports import write_exports

    dil_sim.run(make(), tmp_path, jobs=1)
    text = re.sub(
        r"(?s)<(script|style).*?</\1>|<.*?>", " ", (tmp_path / "report.html").read_text("utf-8")
    )
    assert words in text and not re.search(r"\b(nan|None|inf)\b(?![. ])", text)
    assert write_exports(Run(ResultSet.open(tmp_path)), tmp_path, ["xlsx", "csv", "oem"], False)


def test_a_page_keeps_to_its_room_and_the_worst_keep_their_extremes(fleet):
    run = Run(ResultSet.open(fleet))
    whole = len(json.dumps(timeline_data.packed_timelines(run, 10**9)))
    views = timeline_data.packed_timelines(run, whole // 2)
    assert len(json.dumps(views)) <= whole // 2 and not views[-1]["data"]
    assert [view["name"] for view in views] == ["", *run.ranked]
    for view in filter(lambda view: view["data"], views[1:]):
        battery = json.loads(zlib.decompress(b64decode(view["data"])))["panels"][0]["curves"][0]
        lowest = np.cumsum(battery["values"]).min() * battery["quantum"] / 100
        assert lowest == pytest.approx(run.metrics(view["name"])["battery_soc_min"], abs=1e-5)


def test_figures_and_the_notebook_need_no_folder():
    results = dil_sim.run(samples.fleet(duration="2 h"), jobs=1)
    name = results.metrics.index[1]
    assert name in results.figure("timeline", name).texts[0].get_text()
    assert results.figure("map")._repr_png_().startswith(b"\x89PNG")
    html = results._repr_html_()
    assert "Power margin" in html and "<img" in html and "<script" not in html
    with pytest.raises(dil_sim.InputError, match="energy-per-orbit"):
        results.figure("nothing")
    with pytest.raises(dil_sim.InputError, match="no satellite"):
        results.figure("map", "nobody")


def test_sections_make_a_page_of_plain_text(tmp_path):
    def draw(figure):
        axes = figure.subplots()
        axes.semilogy([1, 1000], label="$x^$")
        axes.legend()

    blocks = [
        "<i>",
        Table("<u>", ["a", "b"], [["<s>", 1234.56], ["c", None]]),
        Chart("c", '"', draw),
    ]
    write_page("<b>", [Section("<q>", "<em>", blocks)], tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert not re.search("<(b|i|u|s|q|em)>", page) and ">1,235<" in page and "image/png" in page


def test_a_load_too_busy_to_follow_lies_behind_solar_power_under_its_average(single, tmp_path):
    def power(folder):
        run = Run(ResultSet.open(folder))
        return run.metrics("one"), satellite_panels(run, "one")[1].curves

    mission = samples.mission()
    beacon = {"name": "beacon", "every": "1 min"}
    conops = mission["spacecraft"]["imager"]["conops"]
    conops["activities"] = [beacon | {"steps": [{"name": "a", "duration": "2 s", "power": "9 W"}]}]
    for mode in conops["modes"]:
        mode["tasks"].append("beacon")
    dil_sim.run(mission, tmp_path, report=False)
    assert [curve.label for curve in power(single)[1]] == ["Solar", "Load"]
    metrics, (load, solar, mean) = power(tmp_path)
    assert (load.label, solar.label) == ("Load", "Solar") and load.colour != mean.colour
    average_w = np.average(mean.values[:-1], weights=np.diff(mean.t_s))
    assert average_w == pytest.approx(metrics["load_mean_w"])
