"""The manual's commands run as written, and print what it says they do."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import dil_sim

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.S | re.M)


def python(arguments, folder):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize(
    "page", ["README.md", "docs/start/tutorial.md", "docs/reference/python.md"]
)
@pytest.mark.slow
def test_a_pages_commands_run_in_order_in_an_empty_folder(page, tmp_path):
    printed, count = "", 0
    for language, text in blocks(page):
        if language == "text":
            assert all(line in " ".join(printed.split()) for line in text.splitlines()), printed
        elif language == "python":
            done, count = python(["-c", text], tmp_path), count + 1
            assert (done.returncode, done.stderr) == (0, ""), text
        for line in text.splitlines() if language == "sh" else ():
            command, *arguments = shlex.split(line, comments=True)
            assert command == "dil-sim"
            done, count = python(["-m", "dil_sim", *arguments], tmp_path), count + 1
            assert (done.returncode, done.stderr) == (int("# exits 1" in line), ""), line
            printed = done.stdout
    assert count


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page_and_mission_and_the_api_page_every_export():
    readme, api = (
        (ROOT / page).read_text("utf-8") for page in ("README.md", "docs/reference/python.md")
    )
    assert [page.name for page in PAGES[1:] if f"/{page.name}" not in readme] == []
    assert [m.stem for m in (ROOT / "missions").glob("*.yaml") if f"`{m.stem}`" not in readme] == []
    assert [name for name in dil_sim.__all__ if f"`{name}`" not in api] == []
