"""`report` on a folder that holds no run."""

import pytest

import dil_sim
from dil_sim.api.reports import report
from dil_sim.errors import InputError
from tests.report import samples


@pytest.mark.parametrize(("command", "name"), [("lifetime", "lifetime"), ("phase", "phasing")])
def test_the_folder_of_a_study_is_named_as_one(tmp_path, command, name):
    (tmp_path / f"{name}.json").write_text("{}")
    with pytest.raises(InputError, match=f"results of `dil-sim {command}`"):
        report(tmp_path, (), None)


def test_the_page_of_a_study_is_rebuilt_as_it_was(tmp_path):
    mission = samples.mission()
    mission["spacecraft"]["imager"]["drag"] = {"area": "0.1 m2"}
    mission["satellites"][0]["orbit"]["altitude"] = "250 km"
    dil_sim.lifetime(mission, tmp_path)
    page, names = (tmp_path / "report.html").read_bytes(), set(tmp_path.iterdir())
    (tmp_path / "report.html").unlink()
    report(tmp_path, (), None)
    assert (tmp_path / "report.html").read_bytes() == page and set(tmp_path.iterdir()) == names
    with pytest.raises(InputError, match="no exports"):
        report(tmp_path, ["pdf"], None)
