# @package _global_
defaults:
  - /pods/regions
  - _self_

count: 20
time_limit: 600
out: outputs/studies/pods/paper/regions
