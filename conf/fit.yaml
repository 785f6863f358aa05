defaults:
  - problem: pods
  - parallel: local
  - regression: grid
  - _self_

data: outputs/samples    # Every shard in this folder and below it.
seed: 0                  # Chooses the held-out instances.
workers: null            # null is every core.
out: outputs/model.json

track: true  # Record the run in MLflow.
