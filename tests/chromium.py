"""The system's Chromium, for the tests and the benchmark that need a real browser."""

import shutil
from contextlib import closing, contextmanager

import pytest
from playwright.sync_api import sync_playwright

_PATH = shutil.which("chromium") or shutil.which("chromium-browser")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--no-pings"]
MARKS = [
    pytest.mark.slow,
    pytest.mark.skipif(not _PATH, reason="Chromium is not on PATH: no browser tests"),
]


@contextmanager
def launched():
    with (
        sync_playwright() as playwright,
        closing(playwright.chromium.launch(executable_path=_PATH, args=_QUIET)) as browser,
    ):
        yield browser
