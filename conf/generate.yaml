defaults:
  - problem: pods
  - _self_

size: ???  # Such as small-tight for pods, abc-100 (sorting), III-1 (totes), large (energy) or isg4.
seed: 0
out: ???   # The instance's folder.

# For energy. null is the size's own.
skus: null
skus_per_pod: null
skew: null  # The paper's s: 0.067, 0.333 or 1. The lower, the more demand a few SKUs have.

track: true  # Record the run in MLflow.
