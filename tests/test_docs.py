"""The manual's examples work as written, and its links and lists are complete."""

import re
from collections import Counter

import pytest

import dil_sim
from dil_sim.errors import InputError
from tests.manual import FENCE, PAGES, ROOT, Reader

WITH_EXAMPLES = [page for page in PAGES if FENCE.search(page.read_text("utf-8"))]
INDEX = ROOT / "docs/README.md"


def name(page):
    return page.relative_to(ROOT).as_posix()


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def anchors(page):
    """The anchors that GitHub gives a page's headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    counts = Counter(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)
    return {f"{slug}-{k}" if k else slug for slug, count in counts.items() for k in range(count)}


def links(page):
    return re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page))


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=name)
@pytest.mark.slow
def test_a_pages_examples_work_in_order_in_an_empty_folder(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Reader().follow(page.read_text("utf-8"))


@pytest.mark.parametrize(
    ("markdown", "message"),
    [
        ("```\nmake demo\n```", "not tested"),
        ("```sh\nmake demo  # not tested:\n```", "not tested"),
        ("```json\n{}\n```", "not tested"),
        ("```sh\ndil-sim schema part  # exits 1\n```", "schema"),
        ("```python\nprint('12 W')\n```\n\n```text\n13 W\n```", "Not printed"),
        ("Save this as `sites.csv`:\n\n```csv\nname\n```", "No later block"),
        ("```yaml\nbill_of_materials: {battery: no-such-part}\n```", "no-such-part"),
        ("```yaml\nno_such_key: 1\n```", "no_such_key"),
    ],
)
def test_a_wrong_example_is_noticed(markdown, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises((AssertionError, InputError), match=message):
        Reader().follow(markdown)


def test_a_command_that_is_not_run_still_needs_real_options():
    Reader().follow("```sh\ndil-sim run absent.yaml --strict  # not tested: no such file\n```")
    with pytest.raises(Exception, match="--stricter"):
        Reader().follow("```sh\ndil-sim run absent.yaml --stricter  # not tested: no file\n```")


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_to_files_and_headings(page):
    def leads_somewhere(link):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        return target.exists() and (not anchor or anchor in anchors(target))

    assert [link for link in links(page) if not leads_somewhere(link)] == []


def test_the_pages_that_other_files_mention_exist():
    folders = ("dil_sim", "missions", "conops", "examples", "tools", "tests")
    files = [f for top in folders for f in (ROOT / top).rglob("*") if f.suffix in (".py", ".yaml")]
    mentioned = re.compile(r"(?<![\w/])docs/[\w/-]+\.md")
    pages = {page for file in files for page in mentioned.findall(file.read_text("utf-8"))}
    assert pages
    assert [page for page in pages if not (ROOT / page).exists()] == []


def test_the_index_lists_every_page_and_mission_and_the_api_page_every_export():
    listed = {(INDEX.parent / link).resolve() for link in links(INDEX)} | {INDEX.resolve()}
    assert [name(page) for page in PAGES[1:] if page.resolve() not in listed] == []
    missions = [file.stem for file in (ROOT / "missions").glob("*.yaml")]
    assert [mission for mission in missions if f"`{mission}`" not in prose(INDEX)] == []
    api = prose(ROOT / "docs/reference/python.md")
    assert [export for export in dil_sim.__all__ if f"`{export}`" not in api] == []


@pytest.mark.parametrize(
    ("section", "quantity", "claim", "limit", "is_relative"),
    [
        ("STK: a day", "AOS or LOS", "STK within 0.02 s", 0.02, False),
        ("GMAT", "(s)", "GMAT within 0.2 s", 0.2, False),
        ("flight: calibrated", "harvested", "6 % on mean harvested power", 0.06, True),
        ("flight: calibrated", "voltage", "0.04 V on minimum battery voltage", 0.04, False),
        ("flight: calibrated", "battery temperature", "3 K on mean battery", 3, False),
        ("flight: unfitted", "harvested", "within 18 %, 0.21 V and 3 K", 0.18, True),
        ("flight: unfitted", "voltage", "within 18 %, 0.21 V and 3 K", 0.21, False),
        ("flight: unfitted", "battery temperature", "within 18 %, 0.21 V and 3 K", 3, False),
    ],
)
def test_the_readme_claims_what_the_validation_shows(section, quantity, claim, limit, is_relative):
    assert claim in " ".join(prose(PAGES[0]).split())
    sections = prose(ROOT / "docs/models/validation.md").split("\n### ")
    table = next(text for text in sections if section in text.partition("\n")[0])
    rows = re.findall(rf"^\|[^|]*{re.escape(quantity)}[^|]*\|([^|]+)\|([^|]+)\|", table, re.M)
    errors = [abs(float(b) - float(a)) / (float(a) if is_relative else 1) for a, b in rows]
    assert max(errors) <= limit
