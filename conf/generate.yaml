defaults:
  - problem: pods
  - _self_

size: ???  # For pods: small, medium or full, followed by -tight or -moderate.
seed: 0
out: ???   # The instance's folder.

track: true  # Record the run in MLflow.
