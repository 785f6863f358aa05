"""The *frame* of a report: all that is the same for every problem. It knows no warehouse.

A report is one HTML page and a workbook of pick lists. The frame draws the page's header, its
headline figures and the convergence of the search. A problem adds its own sections by returning a
`parts.Report` from its package ``report``, which has this outline::

    __init__.py     report(instance, plan, clock), which puts the parts together
    headline.py     The facts and figures at the top of the page
    page_data.py    What the page's scripts need, as JSON
    pick_lists.py   The sheets of the workbook
    assets/         report.html, report.css, and report.js, which defines draw(data)

The frame's own ``assets`` hold the page's skeleton, and the charts, timelines and tables that
those scripts draw with.
"""
