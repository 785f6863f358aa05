defaults:
  - parallel: local
  - problem_keys  # Each problem declares its own, in lto/problems/NAME/__init__.py.
  - _self_

out: plan         # The plan's folder.
method: null      # null is the problem's best.
time_limit: null  # Seconds. null is 10, or no limit if iterations or stall is set.
iterations: null  # Stop after so many.
stall: null       # Stop after so many in a row that improve nothing.
seed: 0
workers: null     # null is every core.
start: null       # The first plan. null is the problem's usual one.
model: null       # A model's JSON file, or runs:/RUN_ID. null is the one that ships.
candidates: 16    # Neighbourhoods that method=enhanced compares.

track: true  # Record the run in MLflow.
