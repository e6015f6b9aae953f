import json
import shutil
import subprocess

import openpyxl
import pytest
from typer.testing import CliRunner

from dil_sim import InputError
from dil_sim.cli.main import app
from tests.trades.review.designs import SMALL, only, review

pytestmark = pytest.mark.slow
HOSTILE = "=1+1 <b>sat</b>"


def cli(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("failed")
    changes = {"name": f"'{HOSTILE}'", "camera.mass": "4 kg", "review.waivers": {"data": HOSTILE}}
    review(changes | only("hot"), folder)
    return folder


def test_every_form_opens_with_the_compliance_matrix(failed):
    page = (failed / "report.html").read_text("utf-8")
    assert (
        page.index("Does not pass PDR")
        < page.index("mass_margin &gt;= 10 %")
        < page.index("<h2>Actions")
    )
    assert "(second-hand)" in page
    assert "<b>sat" not in page
    assert page.index("case tumbling") < page.index("<h2>Actions")
    book = openpyxl.load_workbook(failed / "report.xlsx")
    rows = [row[:6] for row in book.worksheets[0].iter_rows(values_only=True)]
    assert ("Rule", "Limit", "Worst value", "Margin", "Driving case", "Verdict") in rows
    assert next(row for row in rows if row[0] == "mass")[4:] == ("design", "FAILED")
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_the_whole_matrix_is_on_the_first_page_of_the_pdf(failed):
    command = ["pdftotext", "-l", "1", failed / "report.pdf", "-"]
    words = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert {*json.loads((failed / "summary.json").read_text())["rules"]} <= {*words}


def test_compare_shows_how_the_margins_moved(failed, tmp_path):
    rules = shutil.copy(failed / "rules.yaml", tmp_path / "team.yaml")
    skip = f"review.skip={only()['review.skip']}"
    options = ["--phase", "cdr", "--rules", rules, "--set", skip, "--no-report", "--jobs", 1]
    assert cli("review", SMALL, "-o", tmp_path / "b", *options).exit_code == 1
    found = json.loads(
        cli("compare", failed, tmp_path / "b", "-o", tmp_path / "c", "--json").stdout
    )
    mass = found["rules"]["mass"]
    assert (mass["a"]["status"], mass["b"]["status"]) == ("failed", "met")
    assert mass["margin_change"] == pytest.approx(mass["change"] + 0.05)
    assert any(each["path"].endswith("camera.mass") for each in found["inputs"])
    assert "How the margins moved" in (tmp_path / "c" / "compare.html").read_text("utf-8")
    with pytest.raises(InputError, match="two reviews"):
        cli("compare", failed, tmp_path)
