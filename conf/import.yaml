defaults:
  - problem: pods
  - _self_

out: ???  # The instance's folder.

# The export's columns, by name or by position from 1. null goes by the usual names; none takes none.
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
inventory: null  # For pods and energy.
wave: null       # Orders in a wave. By default, 1,000 for sorting and 50 for energy.

# For pods.
pods: null
stations: null
periods: null    # The horizon. By default, enough for the orders, up to 8 hours.
start: null      # When the shift starts, such as "2026-03-04 06:00", for release and due times.
urgent: highest  # Which priority numbers matter most: highest or lowest.

# For sorting.
points: null     # Collection points, with their round trips.
pieces: null     # SKUs, in the sequence of arrival.
sortable: null   # true keeps only orders of 2 to 10 SKUs, with up to 10 pieces of each.
sample: null     # Take so many orders at random. By default, all.

# For what a file leaves in doubt.
layout: null    # table, headerless or baskets.
sheet: null     # The sheet that holds the orders.
encoding: null  # The code page of files that aren't Unicode, such as cp1250.
decimal: null   # point or comma.
dates: null     # day-first or month-first.

track: true  # Record the run in MLflow.
