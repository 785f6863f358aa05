"""Writing a report, and reading its workbook and, in headless Chromium, its page."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from python_calamine import CalamineWorkbook

import lto

REPORT = ("report", "instance", "plan")
PAGE = Path("report/report.html")
WORKBOOK = Path("report/pick-lists.xlsx")

# Ids that a browser, a template or a spreadsheet might take for something other than text.
HOSTILE = [
    "</script><script>document.title='run'</script>",
    "<img src=x onerror=\"document.title='run'\">",
    "<!--<script>",
    "{{ 7 * 7 }} ${HOME}",
    "=1+1",
    "@SUM(A1)",
    "007",
    "1E5",
    "https://example.invalid/a?b&c",
    "<r><t>rich</t></r>",
    "bell\x07_x0041_",
    "__proto__",
    "订单 🙂",
]

_NO_NETWORK = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_COLOURS_ALONG = """(canvas, y) => {
  const pen = new OffscreenCanvas(canvas.width, 1).getContext("2d");
  pen.drawImage(canvas, 0, -y);
  const bytes = pen.getImageData(0, 0, canvas.width, 1).data;
  const hex = (byte) => byte.toString(16).padStart(2, "0");
  return Array.from({ length: canvas.width }, (_, x) => {
    const [red, green, blue] = bytes.subarray(4 * x);
    return `#${hex(red)}${hex(green)}${hex(blue)}`;
  });
}"""


@pytest.fixture(scope="module")
def browser():
    """It lasts for a module only, since Playwright keeps an event loop running in this thread."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        give_up = pytest.fail if os.environ.get("LTO_REQUIRE_CHROMIUM") else pytest.skip
        give_up("Chromium is not on the PATH")

    is_root = os.geteuid() == 0
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium, args=_NO_NETWORK, chromium_sandbox=not is_root
        )


@pytest.fixture
def open_page(browser):
    """Opens `PAGE`. Any message on the console, and any other request, fails the test."""
    page = browser.new_page(offline=True)
    address = PAGE.resolve().as_uri()
    complaints = []
    requests = []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.stack))
    page.on("request", lambda request: requests.append(request.url))

    def load():
        page.goto(address)
        return page

    yield load
    page.close()
    assert complaints == []
    assert requests == [address]


@pytest.fixture
def open_report(open_page, command):
    """Runs ``lto report`` on the folder ``plan``, with any keys, and opens the page."""

    def write_and_open(*keys, instance="instance"):
        status, printed = command("report", instance, "plan", *keys)
        assert status == 0, printed
        return open_page()

    return write_and_open


def save_result(instance, result):
    """Writes the folders ``instance`` and ``plan``."""
    lto.write_instance(instance, "instance")
    lto.write_plan(result, "plan")


def read_sheets(path=WORKBOOK):
    """By sheet: its rows of cells, with the header first."""
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def report_sheets(command, *keys):
    """Runs ``lto report`` on the folders ``instance`` and ``plan``, and reads the workbook."""
    status, printed = command(*REPORT, *keys)
    assert status == 0, printed
    return read_sheets()


def figures(page):
    """By label: a headline figure's value and its remark."""
    cards = page.locator("#figures .card").all_inner_texts()
    return {label: rest for label, *rest in map(str.splitlines, cards)}


def rows(page, holder):
    """The texts of the cells of each row, in the tables within the selector `holder`."""
    texts = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText))"
    return page.locator(f"{holder} tbody tr").evaluate_all(texts)


def column(page, holder, title):
    """The texts beneath one heading of the table within the selector `holder`."""
    index = page.locator(f"{holder} thead th").all_inner_texts().index(title)
    return [row[index] for row in rows(page, holder)]


def pixels_of(page, colour, *, y):
    """Each x at which the timeline has the colour of that name, at one height."""
    wanted = page.evaluate("name => colour(name)", colour)
    drawn = page.locator("#timeline").evaluate(_COLOURS_ALONG, y)
    return [x for x, found in enumerate(drawn) if found == wanted]


def assert_tooltip(page, text, *, colour, y):
    """Points at the timeline's first bar of a colour, at one height, and expects a text."""
    left_edge = min(pixels_of(page, colour, y=y))
    page.locator("#timeline").hover(position={"x": left_edge + 5, "y": y})
    expect(page.locator("#tooltip")).to_contain_text(text)


def assert_no_id_became_markup(page):
    """The page has no image, and only its own two scripts: the data and the code."""
    assert page.locator("img").count() == 0
    assert page.locator("script").count() == 2
