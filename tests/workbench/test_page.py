"""The workbench in a real browser."""

import json
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from dil_sim.inputs.formats.yaml_edits import with_value
from tests import chromium
from tests.workbench.serving import SHORT, TEMPLATE

pytestmark = chromium.MARKS
SKIPPED = ["worst_power", "worst_data", "hot", "cold", "tumbling", "first_day"]
MARKUP = "<img src=x onerror=alert(1)><b>$x$"
expect.set_options(timeout=60_000)


@pytest.fixture
def page(browser, served):
    """At the end, it must have asked nothing of anyone else and complained of nothing."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(60_000)
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
    yield page
    page.close()
    own = (f"http://127.0.0.1:{served.port}/", "data:")
    assert ([url for url in requests if not url.startswith(own)], complaints) == ([], [])


def open_file(page, served, name, text):
    (served.folder / name).write_bytes(text.encode())
    page.goto(served.address)
    press(page, name, exact=False)
    wait_for(page, "current")


def wait_for(page, status):
    expect(page.locator("#bench")).to_have_attribute("data-status", status)


def press(page, name, exact=True):
    page.get_by_role("button", name=name, exact=exact).click()


def enter(page, tab, label, value):
    page.get_by_role("tab", name=tab).first.click()
    page.get_by_label(label, exact=True).first.fill(value)
    page.keyboard.press("Enter")


def tab_to(page, target, key="Tab"):
    """Press a key until the target has the focus."""
    element = target.element_handle()
    for _ in range(150):
        if element.evaluate("(element) => element === document.activeElement"):
            return
        page.keyboard.press(key)
    pytest.fail(f"{key} does not reach {target}")


def margins(page):
    pairs = "(cards) => cards.map(({dataset}) => [dataset.metric, JSON.parse(dataset.value)])"
    return dict(page.locator(".card").evaluate_all(pairs))


def test_from_the_keyboard_a_wider_target_fails_and_another_radio_closes_it(page, served):
    keys, answer = page.keyboard, page.locator(".answer")
    page.goto(served.address)
    tab_to(page, page.locator(".template .tile", has_text="A 3U"))
    keys.press("Enter")
    expect(answer).to_contain_text("Closes: every")

    tab_to(page, page.get_by_role("tab", name="Targets"), "ArrowRight")
    tab_to(page, page.get_by_label("Radius"))
    keys.type("2000 km\n")
    expect(answer).to_contain_text("Does not close")
    expect(page.locator(".card[data-metric=data_margin] .change.worse")).to_contain_text("points")

    tab_to(page, page.get_by_role("tab", name="Targets"), "Shift+Tab")
    keys.press("Home")
    tab_to(page, page.get_by_label("Choose the part in sband", exact=True))
    keys.press("Enter")
    row = page.locator(".candidates tr[data-grade=good]").first
    tab_to(page, row.locator(".choose"), "ArrowDown")
    radio = row.locator(".choose").inner_text()
    promised = float(row.locator("[data-metric=data_margin]").get_attribute("data-value"))
    keys.press("Enter")
    expect(answer).to_contain_text("Closes: every")

    keys.press("Control+s")
    expect(page.get_by_label("File name")).to_be_focused()
    keys.type("wide\n")
    expect(page.locator(".saved")).to_have_text("Saved")
    wait_for(page, "current")
    command = [sys.executable, "-m", "dil_sim", "run", "wide.yaml", "--json", "--no-report"]
    summary = json.loads(subprocess.check_output(command, cwd=served.folder))
    shown = margins(page)
    assert shown == {name: summary["fleet"][name] for name in shown}
    assert (summary["verdict"], shown["data_margin"]) == ("closes", promised)
    lines = zip(TEMPLATE.split("\n"), page.input_value("#yaml-text").split("\n"), strict=True)
    radio_line, target_line = (new for old, new in lines if new != old)
    assert radio in radio_line and "radius: 2000 km" in target_line
    assert (served.folder / "wide.yaml").read_text("utf-8") == page.input_value("#yaml-text")

    expect(page.locator("#timeline-pane")).not_to_have_class("result behind")
    tab_to(page, page.locator("#stage"))
    keys.press("End")
    expect(page.locator("#scene")).not_to_have_attribute("data-frame", "0")


def test_a_broken_edit_is_stale_and_no_older_answer_passes_for_a_newer(page, served):
    open_file(page, served, "broken.yaml", SHORT)
    good = margins(page)
    enter(page, "Orbit", "Altitude", "525 kg")
    wait_for(page, "stale")
    expect(page.get_by_label("Altitude", exact=True)).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#yaml-lines .bad")).to_contain_text("525 kg")
    assert margins(page) == good

    page.fill("#yaml-text", SHORT + "oops: [1\n")
    expect(page.locator("#yaml-lines .bad")).to_have_text("oops: [1")
    expect(page.locator(".form")).to_have_attribute("inert", "true")
    press(page, "Undo")
    press(page, "Undo")
    wait_for(page, "current")
    assert page.input_value("#yaml-text") == SHORT

    held = []
    page.route("**/api/run", lambda route: held.append(route), times=1)
    enter(page, "Orbit", "Altitude", "900 km")
    wait_for(page, "running")
    with page.expect_event("requestfailed"):  # the older run is cancelled
        enter(page, "Orbit", "Altitude", "400 km")
    wait_for(page, "current")
    held[0].fulfill(body=json.dumps({"problems": [{"message": "Too late.", "fix": ""}]}) + "\n")
    direct = served.call("run", name="broken.yaml", text=page.input_value("#yaml-text"))
    assert margins(page)["power_margin"] == direct["result"]["values"]["power_margin"]
    assert page.locator(".card .change").count() and not page.locator(".errors").count()
    press(page, "Pin as baseline")
    expect(page.locator(".card .change")).to_have_count(0)


def test_neither_an_outside_change_nor_unsaved_work_is_lost(page, served):
    mine = SHORT.replace("\n", "\r\n")
    open_file(page, served, "shared.yaml", mine)
    page.get_by_role("tab", name="Targets").click()
    page.get_by_label("Radius").fill("900 km")
    page.keyboard.press("Control+s")  # with no Enter first
    file = served.folder / "shared.yaml"
    expect(page.locator("#yaml-lines")).to_contain_text("radius: 900 km")
    expect(page.locator(".saved")).to_have_text("Saved")
    assert file.read_bytes().decode() == mine.replace("radius: 1200 km", "radius: 900 km")

    file.write_text(SHORT + "# theirs\n", encoding="utf-8")
    enter(page, "Targets", "Radius", "800 km")
    expect(page.locator("#yaml-lines")).to_contain_text("radius: 800 km")
    expect(page.locator(".saved")).to_have_text("The file was changed")
    assert not page.evaluate("dispatchEvent(new Event('beforeunload', {cancelable: true}))")
    press(page, "Save")
    press(page, "Save under another name…")
    page.get_by_label("File name").press("Enter")
    expect(page.locator("#toolbar .file")).to_have_text("shared-2.yamlSaved")
    assert file.read_text("utf-8") == SHORT + "# theirs\n"
    assert "800 km" in (served.folder / "shared-2.yaml").read_text("utf-8")


def test_a_result_follows_the_files_on_disk(page, served):
    part = served.folder / "own-obc.yaml"
    part.write_text("format: 1\nkind: obc\nmass: 70 g\npower: 0.4 W\n", encoding="utf-8")
    open_file(page, served, "watched.yaml", SHORT.replace("aac-kryten-m3", "own-obc"))
    before = margins(page)["mass_kg"]
    part.write_text("format: 1\nkind: obc\nmass: 5070 g\npower: 0.4 W\n", encoding="utf-8")
    (served.folder / "watched.yaml").unlink()
    expect(page.locator(".card[data-metric=mass_kg] .change")).to_have_text("+5 kg")
    assert margins(page)["mass_kg"] == pytest.approx(before + 5)
    expect(page.locator(".saved")).to_have_text("The file was removed")
    assert not page.evaluate("dispatchEvent(new Event('beforeunload', {cancelable: true}))")


def test_a_form_neither_shows_an_edit_that_was_refused_nor_removes_another_item(page, served):
    open_file(page, served, "hasty.yaml", SHORT)
    enter(page, "Stations", "Bands", "UHF, [S")
    wait_for(page, "stale")
    enter(page, "Stations", "Longitude", "12")
    wait_for(page, "current")
    expect(page.get_by_label("Bands", exact=True)).to_have_value("UHF, S")

    page.get_by_role("tab", name="Requirements").first.click()
    page.get_by_label("Remove Requirement 1").dblclick(delay=100)
    expect(page.locator("#forms .line")).to_have_count(4)
    page.locator("#forms .remove").evaluate_all("(all) => [0, 2].forEach((i) => all[i].click())")
    expect(page.locator(".errors")).to_contain_text("The list changed")
    kept = ["data_margin >= 10 %", "payload_availability >= 90 %", "mass <= 4 kg"]
    assert page.input_value("#yaml-text").strip().split("\n  - ")[-3:] == kept
    expect(page.locator("#forms .line")).to_have_count(3)


def test_a_slot_overrides_a_catalog_value_and_a_new_item_runs(page, served):
    open_file(page, served, "forms.yaml", SHORT)
    press(page, "battery")
    expect(page.get_by_label("Capacity", exact=True)).to_have_attribute("placeholder", "30 Wh")
    enter(page, "Parts", "Capacity", "45 Wh")
    expect(page.locator("#yaml-lines .pointed")).to_contain_text("capacity: 45 Wh}")
    for tab, noun in (("Stations", "station"), ("Targets", "target"), ("Modes", "mode")):
        page.get_by_role("tab", name=tab).click()
        press(page, f"Add {noun}", exact=False)
        expect(page.locator("#forms input:focus")).to_have_value(f"new_{noun}")
    wait_for(page, "current")
    expect(page.locator(".status-words")).to_contain_text("2 stations")
    expect(page.locator("[data-metric=battery_soc_min]")).to_have_attribute(
        "title", re.compile("45 Wh")
    )


def test_names_stay_text_and_the_report_opens(page, served):
    text = SHORT + f"name: {json.dumps('../' + MARKUP)}\n"
    for name in ("Amazon", "Home", "cubesat-1", "nominal"):
        text = text.replace(f"name: {name}", f"name: {json.dumps(MARKUP + name)}")
    open_file(page, served, "names.yaml", text.replace("  sband:", f"  {json.dumps(MARKUP)}:"))
    expect(page.locator("#legend")).to_contain_text(MARKUP)
    expect(page.locator("#plot")).to_contain_text(MARKUP[:12])
    page.locator("#stage").press("End")
    expect(page.locator("#tip")).to_contain_text(MARKUP)
    for tab in page.get_by_role("tab").all():
        tab.click()
        assert page.locator("img, foreignObject").count() == 0
    press(page, "Report")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Open the report").click()
    expect(opened.value.locator("h1")).to_have_text(f"../{MARKUP}")
    expect(opened.value.locator("#plot")).to_have_attribute("data-view", "0")
    assert len(list(served.folder.glob("results/*img*/report.html"))) == 1


def test_the_review_button_writes_the_review(page, served):
    open_file(page, served, "reviewed.yaml", with_value(SHORT, ["review", "skip"], SKIPPED))
    press(page, "Review…")
    page.get_by_label("Phase").select_option("srr")
    page.get_by_label("Mission life").fill("10 d")
    press(page, "Run the review")
    expect(page.locator(".notice:not(.none)")).to_contain_text("results/reviewed-srr/report.html")
    summary = json.loads((served.folder / "results/reviewed-srr/summary.json").read_bytes())
    assert "nominal" in summary["cases"]


def test_a_dropped_spreadsheet_has_its_columns_picked_and_runs(page, served):
    sheet = "Component,Mass (g),Power (W),Thing\nComputer,70,0.4,2\nBattery,250,,1\n"
    page.goto(served.address)
    drop = """(text) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "budget.csv"));
        dispatchEvent(new DragEvent("drop", {dataTransfer}));
    }"""
    page.locator(".tile").first.wait_for()
    page.evaluate(drop, sheet)
    page.get_by_label("Field of column D").select_option("count")
    page.get_by_label("The capacity of").fill("25 Wh")
    page.keyboard.press("Enter")
    expect(page.locator(".importer")).to_contain_text("capacity 25 Wh")
    press(page, "Create the mission")
    wait_for(page, "current")
    expect(page.get_by_label("Count of computer")).to_have_value("2")
    assert margins(page)["mass_kg"] == pytest.approx(2 * 0.070 + 0.250)
