defaults:
  - problem: pods
  - _self_

size: ???  # For pods: small, medium or full, followed by -tight or -moderate.
seed: 0
out: ???   # The instance's folder.

# For energy. null is the size's own.
skus: null
skus_per_pod: null
skew: null  # The paper's s: 0.067, 0.333 or 1. The lower, the more demand a few SKUs have.

track: true  # Record the run in MLflow.
