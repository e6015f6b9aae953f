"""From Enter in a field of the workbench to the new margins on the page, for the 3U template.

The aim is under a second. It needs Chromium. Run as `python -m tests.benchmarks.workbench`.
"""

import statistics
import tempfile

from tests.chromium import launched
from tests.workbench.serving import serving

AIM_S = 1.0
EDITS = {
    ("Targets", "Radius"): [f"{km} km" for km in range(1300, 1800, 100)],
    ("Parts", "Count of battery"): ["2", "3", "4", "2", "1"],
    ("Orbit", "Altitude"): [f"{km} km" for km in range(530, 580, 10)],
}
# Timed in the page, from the key to the frame after the margins become current.
STOPWATCH = """() => {
    window.lap = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
        const bench = document.getElementById("bench");
        let hasRun = false;
        new MutationObserver((_, observer) => {
            hasRun ||= bench.dataset.status === "running";
            if (!hasRun || bench.dataset.status !== "current") return;
            observer.disconnect();
            requestAnimationFrame(() => resolve((performance.now() - timeStamp) / 1000));
        }).observe(bench, { attributeFilter: ["data-status"] });
    }, { once: true }));
}"""


def edit_s(page, label, value):
    page.wait_for_selector("#timeline-pane:not(.behind) #plot[data-view]")
    page.wait_for_timeout(500)  # as a person would, look at the timeline
    page.get_by_label(label, exact=True).fill(value)
    page.evaluate(STOPWATCH)
    page.keyboard.press("Enter")
    return page.evaluate("() => window.lap")


def main():
    print("Wall time from Enter to the margins in Chromium, for the 3U template (3 days).")
    with tempfile.TemporaryDirectory() as folder, serving(folder) as served, launched() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(served.address)
        page.locator(".template .tile", has_text="A 3U").click()
        for (tab, label), values in EDITS.items():
            page.get_by_role("tab", name=tab).click()
            times_s = [edit_s(page, label, value) for value in values]
            median_s = statistics.median(times_s)
            verdict = f"aim {AIM_S:g} s: {'met' if median_s < AIM_S else 'MISSED'}"
            print(f"{label}: median {median_s:.2f} s, longest {max(times_s):.2f} s ({verdict})")


if __name__ == "__main__":
    main()
