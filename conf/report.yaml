defaults:
  - _self_

out: report  # A folder for report.html and pick-lists.xlsx, or a page's name that ends in .html.
start: null  # The time of day at which the plan begins, such as 06:00. null counts from 0:00.
