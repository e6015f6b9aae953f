import pytest

from dil_sim.api.workbench import files
from dil_sim.errors import InputError
from dil_sim.inputs.catalog.library import bundled_root
from dil_sim.inputs.mission.templates import template_files


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "work").mkdir()
    (tmp_path / "private.yaml").write_text("description: SECRET\nsatellites: []\n")
    (tmp_path / "work/link.yaml").symlink_to(tmp_path / "private.yaml")
    (tmp_path / "work/dangling.yaml").symlink_to(tmp_path / "new.yaml")
    return tmp_path / "work"


def test_the_folders_own_missions_are_offered_even_if_broken(folder):
    (folder / "mine.yaml").write_text("# My design. It is new.\nspacecraft: [\n")
    (folder / "part.yaml").write_text("kind: battery\n")
    starts = files.starts(folder)
    assert starts["file"] == [{"name": "mine.yaml", "about": "My design."}]
    assert [each["name"] for each in starts["template"]] == ["1U", "3U", "6U"]


@pytest.mark.parametrize("name", ["link.yaml", "dangling.yaml", "../private.yaml", "..", "{out}"])
def test_nothing_outside_the_folder_is_opened_or_written(name, folder):
    private = folder.parent / "private.yaml"
    name, before = name.format(out=private), private.read_bytes()
    with pytest.raises(InputError):
        files.opened(folder, "file", name)
    for version in (None, files.version_of(before)):
        with pytest.raises(InputError):
            files.saved(folder, name, "a: 1\n", version)
    assert sorted(path.name for path in folder.parent.iterdir()) == ["private.yaml", "work"]
    assert private.read_bytes() == before


def test_a_dropped_file_is_a_copy_unless_it_is_the_folders_own(folder):
    (folder / "m.yaml").write_bytes(b"a: 1\n")
    assert files.uploaded(folder, "m.yaml", b"a: 1\n")["version"]
    copy = {"name": "m-2.yaml", "text": "a: 2\n", "version": None}
    assert files.uploaded(folder, "../m.yaml", b"a: 2\r\n") == copy


def test_a_bundled_mission_or_template_opens_as_a_copy_in_the_working_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)
    for source in ("krisp", bundled_root() / "missions/krisp.yaml", template_files()["3U"]):
        where, start = files.first_mission(str(source))
        assert (where, files.opened(where, **start)["version"]) == (folder, None)


def test_a_bundled_file_is_not_saved_over_even_from_its_own_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(files.catalog, "bundled_folders", lambda: [tmp_path])
    (tmp_path / "krisp.yaml").write_text("a: 1\n")
    with pytest.raises(InputError, match="never changed"):
        files.saved(tmp_path, **files.opened(tmp_path, "file", "krisp.yaml") | {"text": "a: 2\n"})


def test_a_conflict_offers_a_name_that_keeps_both_versions(folder):
    first = files.saved(folder, "m", "a: 1\n", None)
    (folder / "m.yaml").write_text("a: theirs\n")
    refused = files.saved(folder, text="a: mine\n", **first)
    assert "changed outside" in refused["problems"][0]["message"]
    files.saved(folder, refused["free_name"], "a: mine\n", None)
    texts = [(folder / name).read_text() for name in ("m.yaml", "m-2.yaml")]
    assert texts == ["a: theirs\n", "a: mine\n"]
