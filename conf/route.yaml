defaults:
  - _self_

out: routes  # A folder for paths.csv, visits.csv and summary.json.

track: true  # Record the run in MLflow.
