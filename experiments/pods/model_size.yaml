# @package _global_
defaults:
  - /common/study
  - _self_

size: [small-tight, medium-tight, full-moderate]
count: 1
largest_built: 1000000  # Our whole model is built where the paper's has at most so many variables.
out: outputs/studies/pods/model_size
