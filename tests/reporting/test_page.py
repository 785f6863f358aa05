"""The frame, filled by a problem from outside this package."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from lto.reporting.page import PAGE_START, render_page
from lto.reporting.parts import Figure, Report
from lto.reporting.search import Search, Step
from lto.reporting.wording import Clock
from tests.support import pages

TEMPLATE = """
{% extends "page.html" %}
{% block about_times %}Own times.{% endblock %}
{% block links %}<a href="#own">Own link</a>{% endblock %}
{% block sections %}<p id="own">{{ shelves | counted("shelf unit") }}</p>{% endblock %}
{% block reading_convergence %}Own reading.{% endblock %}
"""

# The frame has a constant of the same name.
SCRIPT = """
const DAY_S = " a day";
function draw(data) {
  document.getElementById("own").append(data.suffix, DAY_S);
}
"""


def own_page():
    assets = Path("assets")
    assets.mkdir()
    (assets / "report.html").write_text(TEMPLATE.lstrip())
    (assets / "own.js").write_text(SCRIPT)
    (assets / "own.css").write_text("#own { color: rgb(1, 2, 3); }")
    report = Report(
        title="Own plan",
        facts=["3 aisles"],
        figures=[Figure("Walking", "8 m", "in all"), Figure("Full", "50%", "of the shelves", 0.5)],
        unit="m",
        assets=assets,
        context={"shelves": 2},
        data={"suffix": " filled"},
        sheets=[],
    )
    search = Search(objective=8, steps=(Step(seconds=1, objective=8),))
    return render_page(report, search, Clock(), name="north", workbook="lists.xlsx")


def test_a_problem_fills_each_block():
    html = own_page()
    assert html.startswith(PAGE_START)
    for text in ("Own times.", "Own link", "2 shelf units", "Own reading."):
        assert text in html


@pytest.mark.slow
def test_a_problems_figures_script_and_style_take_effect(open_page):
    pages.PAGE.parent.mkdir()
    pages.PAGE.write_text(own_page(), encoding="utf-8")
    page = open_page()
    assert list(pages.figures(page)) == ["Walking", "Gap to the best", "Full"]
    expect(page.locator("#own")).to_have_text("2 shelf units filled a day")
    expect(page.locator("#own")).to_have_css("color", "rgb(1, 2, 3)")
