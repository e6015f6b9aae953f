"""report.html in a real browser."""

import json
from contextlib import contextmanager
from pathlib import Path

import pytest
from plotly.offline import get_plotlyjs

import dil_sim
from dil_sim.report.comparison import Comparison, write_comparison
from dil_sim.report.opening import open_whole
from dil_sim.report.pack import packed_views, write_pack
from dil_sim.report.render.html import views_script, views_style
from dil_sim.report.run import Run
from dil_sim.results.result_set import ResultSet
from tests import chromium
from tests.report import samples
from tests.report.samples import HOSTILE

pytestmark = chromium.MARKS
CURVE_ENDS = """() => [...document.querySelectorAll('#plot .subplot')].slice(1).map((panel) =>
    [...panel.querySelectorAll('path.js-line')].map((path) => path.getAttribute('d')).join())"""
OVERLAPS = """() => {
    const page = document.documentElement, plot = document.getElementById('plot');
    const texts = [...plot.querySelectorAll('text')].filter((text) => text.textContent.trim());
    const boxes = texts.map((text) => text.getBoundingClientRect());
    const frame = plot.getBoundingClientRect();
    const faults = page.scrollWidth > page.clientWidth ? ['the page is too wide'] : [];
    boxes.forEach((a, i) => {
        if (a.left < frame.left || a.right > frame.right) faults.push(texts[i].textContent);
        boxes.slice(0, i).forEach((b, k) => {
            const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
            const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
            if (across > 1 && down > 3) faults.push([texts[i].textContent, texts[k].textContent]);
        });
    });
    return faults;
}"""


@contextmanager
def opened(browser, path, *scripts):
    """On leaving, the page must have asked for nothing and complained of nothing."""
    laptop = {"width": 1366, "height": 768}
    page = browser.new_page(viewport=laptop, timezone_id="Asia/Tokyo", offline=True)
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
    page.goto(path.as_uri())
    page.locator("#zooms button").first.wait_for()
    yield page
    page.close()
    assert [url for url in requests if not url.startswith("data:")] == [
        each.as_uri() for each in (path, *scripts)
    ]
    assert not complaints


def plot_point(page, share, down_px):
    page.locator("#timeline").evaluate("(section) => section.scrollIntoView()")
    box = page.locator("#plot .nsewdrag").first.bounding_box()
    return box["x"] + share * box["width"], box["y"] + down_px


def shown(page):
    return page.evaluate("() => document.getElementById('plot').layout.xaxis.range")


def test_the_first_screen_has_the_numbers_of_the_summary(browser, single):
    summary = json.loads((single / "summary.json").read_text(encoding="utf-8"))
    with opened(browser, single / "report.html") as page:
        assert "data margin is negative" in page.inner_text(".answer")
        cards = {card.get_attribute("data-metric"): card for card in page.locator(".card").all()}
        assert {"power_margin", "data_margin", "momentum_margin"} <= set(cards)
        for metric, card in cards.items():
            value, box = summary["fleet"][metric], card.bounding_box()
            assert float(card.get_attribute("data-value")) == value
            percent = float(card.locator(".value").inner_text().removesuffix(" %"))
            assert percent == pytest.approx(100 * value, abs=0.5 if value >= 1 else 0.05)
            assert box["y"] + box["height"] < 768
        curves = page.evaluate(
            "() => Object.fromEntries(plot.data.map((t) => [t.name ?? '', t.y]))"
        )
        metrics = summary["satellites"]["one"]
        assert min(curves["Battery"]) == pytest.approx(100 * metrics["battery_soc_min"], rel=1e-4)
        assert max(curves["Load"]) == pytest.approx(metrics["load_max_w"], rel=1e-4)
        assert max(curves["Storage"]) == pytest.approx(metrics["data_stored_max_bytes"] / 1e6, 1e-4)
        assert page.evaluate(OVERLAPS) == []


def test_zooming_one_panel_moves_all_and_a_mode_gives_its_cause(browser, single):
    events = dil_sim.load_results(single).events
    purge = events[events["kind"] == "mode"].iloc[1]
    with opened(browser, single / "report.html") as page:
        assert [time[:16] for time in shown(page)] == ["2022-01-01 00:00", "2022-01-01 08:00"]
        share = (purge["time"].hour + purge["time"].minute / 60 + 0.1) / 8
        page.mouse.move(*plot_point(page, share, 8))
        tip = page.inner_text("#tip")
        assert purge["cause"] in tip and f"from {purge['time']:%Y-%m-%d %H:%M}" in tip
        before = page.evaluate(CURVE_ENDS)
        page.mouse.move(*plot_point(page, 0.25, 140))
        page.mouse.down()
        page.mouse.move(*plot_point(page, 0.5, 140), steps=4)
        page.mouse.up()
        assert [time[11:15] for time in shown(page)] in (
            [a, b] for a in ("01:5", "02:0") for b in ("03:5", "04:0")
        )
        after = page.evaluate(CURVE_ENDS)
        assert len(before) == 4 and all(a != b for a, b in zip(before[:3], after, strict=False))
        page.wait_for_timeout(400)  # or the click would count as the drag's second
        page.mouse.dblclick(*plot_point(page, 0.5, 140))
        assert shown(page)[1].startswith("2022-01-01 08:00")


def test_a_fleet_has_lanes_worst_first_and_detail_on_demand(browser, fleet):
    margins = dil_sim.load_results(fleet).metrics["data_margin"]
    with opened(browser, fleet / "report.html") as page:
        labels = page.locator("#plot .annotation-text").all_text_contents()
        lanes = [label for label in labels if label in margins]
        assert len(lanes) == 16 and margins[lanes[0]] == margins.min() and "Svalbard" in labels
        assert page.evaluate(OVERLAPS) == []
        page.get_by_title("Later lanes").click()
        last = page.locator("#view option").last.inner_text()
        page.locator("#plot .annotation", has_text=last).locator("text").click()
        page.locator("#plot[data-view='20']").wait_for()
        assert "Eclipse" in page.locator("#plot .annotation-text").all_text_contents()


def test_names_stay_text(browser, hostile):
    with opened(browser, hostile / "report.html") as page:
        assert page.inner_text("h1") == HOSTILE[0]
        assert page.locator("script").count() == 3
        assert set(HOSTILE) < set(page.locator("#view option").all_text_contents())
        labels = page.locator("#plot .annotation-text").all_text_contents()
        assert set(HOSTILE[1:]) < set(labels)
        page.mouse.move(*plot_point(page, 0.01, 22))
        assert HOSTILE[2] in page.inner_text("#tip")


def test_print_shows_the_timeline_and_cuts_off_no_table(browser, fleet):
    with opened(browser, fleet / "report.html") as page:
        page.set_viewport_size({"width": 1030, "height": 700})  # A4 landscape, less margins
        page.emulate_media(media="print")
        assert page.locator("#timeline img").is_visible() and page.locator("nav").is_hidden()
        edges = "(tables) => tables.map((table) => table.getBoundingClientRect().right)"
        assert max(page.locator("table").evaluate_all(edges)) <= 1030


def test_a_comparison_overlays_both_runs(browser, single, fleet, tmp_path):
    write_comparison(
        Comparison(ResultSet.open(single), ResultSet.open(fleet)), ["a", "b"], tmp_path
    )
    with opened(browser, tmp_path / "compare.html") as page:
        names = page.evaluate("() => plot.data.filter((t) => t.yaxis === 'y2').map((t) => t.name)")
        assert names == ["A", "B"]


PICTURE = "() => document.querySelector('#scene canvas').toDataURL()"


def test_the_3d_view_follows_the_pointer_and_the_keys(browser, tmp_path):
    dil_sim.run(samples.deployed("nadir", "1 h"), tmp_path)
    with opened(browser, tmp_path / "report.html") as page:
        page.mouse.move(*plot_point(page, 0.105, 140))
        caption, before = page.inner_text("#scene"), page.evaluate(PICTURE)
        assert "2022-01-01 00:18:00 UTC" in caption and "Stowed: fore, side." in caption
        page.mouse.click(*plot_point(page, 0.503, 140))
        page.mouse.move(*plot_point(page, 0.9, 140))
        caption = page.inner_text("#scene")
        assert (
            "01:30:00" in caption and "Stowed" not in caption and page.evaluate(PICTURE) != before
        )
        page.locator("#stage").focus()
        page.keyboard.press("Shift+ArrowRight")
        assert "01:39:00" in page.inner_text("#scene") and "01:39:" in page.inner_text("#tip")
        before = page.evaluate(PICTURE)
        page.locator("#scene canvas").press("ArrowLeft")
        assert page.evaluate(PICTURE) != before


def test_the_views_mount_again_under_a_strict_policy(browser, single, hostile, tmp_path):
    """Scripts come from files alone, and nothing may be evaluated."""
    first, second = (
        {"start": run.summary["start"], "views": packed_views(run)}
        for run in (Run(ResultSet.open(folder)) for folder in (single, hostile))
    )
    start = f"dilSim.mountViews(document.querySelector('div'), {json.dumps(first)});"
    (tmp_path / "all.js").write_text(f"{get_plotlyjs()}\n{views_script()}\n{start}", "utf-8")
    policy = "default-src 'none'; script-src file:; style-src 'unsafe-inline'; img-src data:"
    (tmp_path / "page.html").write_text(
        f'<!doctype html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" '
        f'content="{policy}"><style>{views_style()}</style>'
        '<div></div><script src="all.js"></script>'
    )
    with opened(browser, tmp_path / "page.html", tmp_path / "all.js") as page:
        page.evaluate("(d) => dilSim.mountViews(document.querySelector('div'), d).ready", second)
        page.locator("#scene", has_text=f"{second['views'][1]['name']}, 2022").wait_for()
        assert page.locator("#plot").count() == page.locator("canvas").count() == 1
        assert shown(page)[1].startswith("2022-01-01 04:00")
        page.select_option("#view", index=6)
        page.locator("#scene", has_text="no room for the 3D view").wait_for()


def test_results_of_release_1_0_say_why_they_have_no_3d_view(browser, tmp_path):
    write_pack(open_whole(Path(__file__).parents[1] / "fixtures/format_1/results"), tmp_path)
    with opened(browser, tmp_path / "report.html") as page:
        page.locator("#scene", has_text="saved with no attitude").wait_for()
        assert page.locator("#scene canvas").is_hidden()
