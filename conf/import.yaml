defaults:
  - problem: pods
  - problem_keys  # Each problem declares its own, in lto/problems/NAME/__init__.py.
  - _self_

out: ???  # The instance's folder.

# The export's columns, by name or by position from 1.
# null goes by the usual names; none takes none.
columns:
  order: null
  sku: null
  quantity: null  # Without one, each row is one unit.
  status: null    # Marks cancelled and returned rows.
  release: null
  due: null
  priority: null
  location: null  # The pod from which a line is picked.

# Your own warehouse, as tables of any kind. FILE#SHEET names a sheet. What is missing is generated.
warehouse: null  # Any keys of warehouse.yaml.
seed: 0

# For release times, due times and priorities.
start: null      # When the shift starts, such as "2026-03-04 06:00".
urgent: highest  # Which priority numbers matter most: highest or lowest.

# For what a file leaves in doubt.
layout: null    # table, headerless or baskets.
sheet: null     # The sheet that holds the orders.
encoding: null  # The code page of files that aren't Unicode, such as cp1250.
decimal: null   # point or comma.
dates: null     # day-first or month-first.

track: true  # Record the run in MLflow.
