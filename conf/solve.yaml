defaults:
  - parallel: local
  - search: default
  - problem_keys  # Each problem declares its own, in lto/problems/NAME/__init__.py.
  - _self_

out: plan         # The plan's folder.
method: null      # null is the problem's best.
time_limit: null  # Seconds. null is 10, or no limit if iterations or stall is set.
iterations: null  # Stop after so many.
stall: null       # Stop after so many in a row that improve nothing.
seed: 0
workers: null     # null is every core. Equal seeds need equal workers to give equal plans.
start: null       # The first plan. null is the method's usual one: for the searches of pods, beam.
model: null       # A model's JSON file, or runs:/RUN_ID. null is the one that ships.
candidates: 16    # Neighbourhoods that method=enhanced compares.

warehouse: {}  # Changes to warehouse.yaml for this run, as in warehouse.robots=20.
anneal: {}     # The annealer's constants, as in anneal.first_temperature=0.3.
plugins: []    # Python files or modules with features and selectors of your own.

track: true  # Record the run in MLflow.
