"""Opening the page in a browser, without showing its token to the computer's other users."""

import html
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory


@contextmanager
def opened_in_browser(address: str) -> Iterator[None]:
    """Open an address through a private file that redirects to it, and lasts as long as the block.

    Anyone can read a command line, so the browser is given only the file's name.
    """
    with TemporaryDirectory(prefix="dil-sim-", ignore_cleanup_errors=True) as folder:
        page, link = Path(folder, "workbench.html"), html.escape(address)
        page.write_text(
            f'<!doctype html><meta http-equiv="refresh" content="0; url={link}">'
            f'<title>dil-sim workbench</title><a href="{link}">Open the workbench</a>\n',
            encoding="utf-8",
        )
        threading.Thread(target=webbrowser.open, args=(page.as_uri(),), daemon=True).start()
        yield
