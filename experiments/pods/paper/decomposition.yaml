# @package _global_
defaults:
  - /pods/decomposition
  - _self_

count: 20
time_limit: 600  # The paper stopped its decompositions after two days.
out: outputs/studies/pods/paper/decomposition
