# @package _global_
# The keys of every study.
defaults:
  - /parallel: local
  - _self_

size: ???        # One size to generate, or a list.
count: ???       # Instances of each size.
instances: null  # A folder of your own instances, used instead.
seed: 0
jobs: null       # Runs at once. null is one for each core.
out: ???         # Run again with the same folder to resume.

track: true  # Record the study in MLflow.
