defaults:
  - problem: pods
  - parallel: local
  - search: default
  - problem_keys  # Each problem declares its own, in lto/problems/NAME/__init__.py.
  - _self_

methods: ${problem.evaluation_methods}  # One, or a list such as [lto,domain].
models: null                       # Such as [shipped,PATH]. null adds outputs/train to shipped.
size: ${problem.evaluation_sizes}  # One size to generate, or a list.
count: 3                           # Instances of each size.
instances: null                    # A folder of your own instances, used instead.
jobs: null                         # Runs at once. null is one, or on Dask one for each worker.
out: outputs/evaluation            # Run again with the same folder to resume.

# As in lto solve, for each run.
time_limit: 6
iterations: null
stall: null
start: null
model: null  # One model, in place of models.
candidates: 16
seed: 0
workers: null  # null is every core, or with jobs an equal share of them.

warehouse: {}  # Changes to warehouse.yaml for this run, as in warehouse.robots=20.
anneal: {}     # The annealer's constants, as in anneal.first_temperature=0.3.
plugins: []    # Python files or modules with features and selectors of your own.

track: true  # Record the run in MLflow.
