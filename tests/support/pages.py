"""Opening a report in headless Chromium, and reading it."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
COLOURS_ALONG = """(canvas, y) => {
  const copy = new OffscreenCanvas(canvas.width, 1).getContext("2d");
  copy.drawImage(canvas, 0, -y);
  const pixels = copy.getImageData(0, 0, canvas.width, 1).data;
  const hex = (x) => [0, 1, 2].map((k) => pixels[4 * x + k].toString(16).padStart(2, "0"));
  return Array.from({length: canvas.width}, (_, x) => "#" + hex(x).join(""));
}"""


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        give_up = pytest.fail if os.environ.get("LTO_REQUIRE_CHROMIUM") else pytest.skip
        give_up("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        sandbox = os.geteuid() != 0
        yield playwright.chromium.launch(
            executable_path=chromium, args=QUIET, chromium_sandbox=sandbox
        )


@pytest.fixture
def open_report(browser, command):
    """Any message on the console, and any request but that for the page, fails the test."""
    page, address = browser.new_page(offline=True), Path("report/report.html").resolve().as_uri()
    complaints, requests = [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.stack))
    page.on("request", lambda request: requests.append(request.url))

    def open_it(*options, house="house"):
        assert command("report", house, "plan", *options)[0] == 0
        page.goto(address)
        return page

    yield open_it
    page.close()
    assert (complaints, requests) == ([], [address])


def figures(page):
    cards = page.locator("#figures .card").all_inner_texts()
    return {label: rest for label, *rest in map(str.splitlines, cards)}


def rows(page, holder):
    texts = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText))"
    return page.locator(f"{holder} tbody tr").evaluate_all(texts)


def colour(page, name):
    return page.evaluate("name => colour(name)", name)
