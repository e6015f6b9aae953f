import pytest

from tests.workbench.serving import serving


@pytest.fixture(scope="package")
def served(tmp_path_factory):
    """One server for all tests, in a folder with a private file beside it."""
    folder = tmp_path_factory.mktemp("served") / "work"
    folder.mkdir()
    (folder.parent / "private.html").write_text("SECRET", encoding="utf-8")
    with serving(folder) as server:
        yield server
