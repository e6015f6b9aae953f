import os

import pytest

# Tests run side by side, and small arrays gain nothing from BLAS threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _without_skips(report):
    """With NO_SKIPS set, a test that lacks its browser or library fails, and is not passed over."""
    if report.skipped and os.environ.get("NO_SKIPS") and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", report.longrepr[-1]
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _without_skips((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _without_skips((yield))


@pytest.fixture(scope="module")
def browser():
    from tests.chromium import launched  # Playwright is slow to load

    with launched() as browser:
        yield browser
