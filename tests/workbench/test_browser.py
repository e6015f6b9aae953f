import os
import stat
from pathlib import Path
from queue import SimpleQueue
from urllib.parse import urlsplit
from urllib.request import url2pathname

from dil_sim.workbench.browser import opened_in_browser


def test_the_browser_is_given_a_private_file_and_not_the_token(monkeypatch):
    given, address = SimpleQueue(), "http://127.0.0.1:1/?token=SECRET"
    monkeypatch.setattr("webbrowser.open", given.put)
    with opened_in_browser(address):
        argument = given.get(timeout=30)
        page = Path(url2pathname(urlsplit(argument).path))
        assert "SECRET" not in argument and f'url={address}"' in page.read_text("utf-8")
        assert os.name == "nt" or stat.S_IMODE(page.parent.stat().st_mode) == 0o700
    assert not page.parent.exists()
